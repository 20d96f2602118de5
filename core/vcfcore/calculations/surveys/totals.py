"""A survey's totals, by grade and overall, and the quantity transferred between two gaugings."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from vcfcore.calculations.amounts import add_weights
from vcfcore.calculations.surveys.fields import SIDES, SUMMED
from vcfcore.errors import InputError
from vcfcore.liquids.catalogue import read_liquid
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.figures import TIES_AWAY, as_decimal, places_of
from vcfcore.quantities.units import PLACES, resized
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.lines import CLOSING, TRANSFERRED, Line
from vcfcore.worksheets.numbered import grade_key, numbered_grades
from vcfcore.worksheets.worksheet import Part, Steps, filled_or_all

COUNTED = "counted"  # after a tank's prefix and a side. Forced to 0, it leaves that row out of the totals
_MOST_TERMS = 8  # that a formula writes out


def by_grade(parts: Sequence[Part]) -> dict[str, tuple[str, list[Part]]]:
    """Each grade's name and tanks, by its prefix, in the order of first mention."""
    return {
        prefix: (grade, [part for part in parts if grade_key(part.grade) == grade_key(grade)])
        for prefix, grade in numbered_grades(part.grade for part in parts).items()
    }


def _in_words(rows: Sequence[Line]) -> Callable[[], str]:
    if len(rows) > _MOST_TERMS or len({row.unit for row in rows}) > 1:
        return f"The sum of {len(rows)} tanks".__str__
    return lambda: " + ".join(f"{row.value:f}" for row in rows)


class Totals:
    def __init__(self, entries: Entries, steps: Steps, parts: Sequence[Part]) -> None:
        self._entries, self._steps, self._parts = entries, steps, parts
        self._leading = filled_or_all(parts)[0]  # it gives the units
        self.sides = [side for side in SIDES if self._leading.prefix + side + "gsv" in self._leading.lines]
        self._adds_unrounded = entries.choice("total_rounding") == "unrounded"
        self.supplied = self._suppliers_liquid()

    def _suppliers_liquid(self) -> tuple[Entries, Liquid] | None:
        if "transfer_density" not in self._entries:
            return None
        if len(self.sides) == 1:
            raise self._entries.error(
                "transfer_density", "needs a gauging before and one after. Add those, or clear it."
            )
        first = self._leading.entries
        sample = {name: "" for name in ("density_basis", "density_temperature", "density_pressure") if name in first}
        own = first.changed(sample | {"density": self._entries.texts["transfer_density"], "base": self._leading.base})
        own.fields = {**own.fields, "density": self._entries.fields["transfer_density"]}
        try:
            return own, read_liquid(own)
        except InputError as error:
            raise InputError("transfer_density", error.message) from None

    @property
    def _weighs_at_the_suppliers_density(self) -> bool:
        return self.supplied is not None and self._entries.choice("transfer_weight") == "density"

    def _add_sum(self, prefix: str, parts: Sequence[Part], side: str, line: str) -> None:
        """A weight is left out unless every tank has one."""
        name = side + line
        found = [part.lines.get(part.prefix + name) for part in parts]
        rows, leading = [row for row in found if row], self._leading.lines.get(self._leading.prefix + name)
        if leading is None or len(rows) < len(parts):
            return
        if self._steps.forced:
            rows = [
                row
                for part, row in zip(parts, rows, strict=True)
                if part.prefix + side + COUNTED not in self._steps.forced
            ]
        unit, has_one_unit = leading.unit, len({leading.unit, *[row.unit for row in rows]}) == 1
        amounts = [as_decimal(row.unrounded) for row in rows] if self._adds_unrounded else [row.number for row in rows]
        if not has_one_unit:
            amounts = [resized(amount, row.unit, unit) for amount, row in zip(amounts, rows, strict=True)]
        total = sum(amounts, Decimal(0))
        is_as_added = has_one_unit and not self._adds_unrounded
        places = places_of(total) if is_as_added and rows else max(places_of(leading.number), PLACES[unit])
        self._steps.add(prefix + name, total, unit, "", _in_words(rows), places)

    def _carried(self, line: Line) -> Decimal:
        return as_decimal(line.unrounded) if self._adds_unrounded else line.number

    def _add_transfer(self, prefix: str) -> None:
        """One tank may fall while the others rise, so it is the totals that are subtracted."""
        steps, lines = self._steps, self._steps.lines
        has_risen = lines[prefix + CLOSING + "gsv"].number > lines[prefix + "gsv"].number
        word, reason = ("receipt", "The stock rose") if has_risen else ("delivery", "The stock fell")
        steps.word(prefix + "direction", word, "", reason.__str__)
        for name in (each for each in SUMMED if prefix + each in lines and prefix + CLOSING + each in lines):
            less, more = sorted((lines[prefix + name], lines[prefix + CLOSING + name]), key=self._carried)
            moved, places = self._carried(more) - self._carried(less), places_of(more.number)
            steps.add(
                prefix + TRANSFERRED + name, moved, more.unit, "", f"{more.value:f} − {less.value:f}".__str__, places
            )
        if self.supplied and self._weighs_at_the_suppliers_density:
            (entries, liquid), moved_line = self.supplied, lines[prefix + TRANSFERRED + "nsv"]
            steps.prefix = prefix + TRANSFERRED
            add_weights(entries, steps, liquid, self._carried(moved_line), moved_line.unit, TIES_AWAY)
            steps.prefix = ""

    def _add(self, prefix: str, parts: Sequence[Part]) -> None:
        for side in self.sides:
            for line in SUMMED:
                self._add_sum(prefix, parts, side, line)
        if len(self.sides) > 1:
            self._add_transfer(prefix)

    def add(self) -> None:
        steps, grades = self._steps, by_grade(self._parts)
        for prefix, (grade, parts) in grades.items():
            count = len(steps.lines)
            self._add(prefix, parts)
            for name in list(steps.lines)[count:]:
                steps.lines[name] = steps.lines[name]._replace(owner=grade)
        self._add("", self._parts)
        steps.conventions.append(f"totals add the {self._entries.choice('total_rounding')} rows")
        if len(self.sides) == 1:
            return
        is_weighed = self._weighs_at_the_suppliers_density
        steps.conventions.append("transfer weighed at the supplier's density" if is_weighed else "weights subtracted")
        moved = [prefix for prefix in grades if steps.lines[prefix + TRANSFERRED + "gsv"].number]
        if len({steps.lines[prefix + "direction"].value for prefix in moved}) > 1:
            steps.notices.append("One grade rose and another fell, so the total transferred is only their balance.")
        if is_weighed and len(moved) > 1:
            steps.notices.append("Several grades have moved, and all are weighed at the one supplier's density.")
