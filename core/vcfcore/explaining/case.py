"""A worksheet, ready to be worked again under other assumptions and held against the ticket each time."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property

from vcfcore.calculations.answers import ISSUER_DOES_NOT_USE, ISSUER_USES, read_settings
from vcfcore.calculations.catalogue import CALCULATIONS, liquid_of
from vcfcore.calculations.tank_ticket import find_tank, with_tank_defaults
from vcfcore.errors import InputError
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.liquids.liquid import Base, Liquid
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import as_decimal, places_of, rounded
from vcfcore.quantities.units import GRAVITY_UNITS, US_VOLUMES
from vcfcore.worksheets.comparison import Comparison, compare
from vcfcore.worksheets.entries import Entries, Forced, Forcing
from vcfcore.worksheets.lines import (
    CLOSING,
    Line,
    Sort,
    at_any_gauging,
    sort_of,
)
from vcfcore.worksheets.worksheet import Steps, Worksheet

_KNOWN_RARITY = 0.1  # not 0, so that a known convention is still named only where it is needed
_ONE_DIGIT_OFF = Decimal("1.5")  # in last places, against a figure that is not yet rounded to them
NO_MATCH = Decimal("Infinity")  # the gap of a word that differs, or of a line that a recalculation does not have


def is_amount(name: str) -> bool:
    return sort_of(name) in (Sort.VOLUME, Sort.MASS)


class _Run:
    __slots__ = ("compared", "entries", "steps")

    def __init__(self, entries: Entries, steps: Steps) -> None:
        self.entries, self.steps = entries, steps
        self.compared: dict[tuple[str, str], Comparison | None] = {}


class Case:
    """One ticket under examination. Each recalculation is kept, as a search comes back to many."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.calculation = sheet, CALCULATIONS[sheet.calculation]
        self.tank: Tank | None = None
        entries = self.settled(sheet.entries)
        self.entries, self.texts = entries, entries.texts
        self.prefixes = ("", CLOSING) if CLOSING + "tov" in sheet and not sheet.parts else ("",)
        self.stated = {found.line.name: found for found in sheet.comparisons}  # in the order of the working
        self.needs_weights = any(sort_of(name) is Sort.MASS for name in self.stated)
        self.runs: dict[object, _Run | None] = {}
        self._issuer_uses = read_settings(entries, ISSUER_USES)
        self._issuer_does_not_use = read_settings(entries, ISSUER_DOES_NOT_USE)

    @cached_property
    def liquid(self) -> Liquid:
        return liquid_of(self.sheet)

    def settled(self, entries: Entries) -> Entries:
        """With the base and the tank fixed, so that they stay when other entries are tried."""
        entries = entries.changed({"base": self.liquid.base.key})
        tank = self.tank = find_tank(entries)
        if tank:
            entries = with_tank_defaults(entries, tank)
            entries.context = entries.context._replace(find_tank=lambda name: tank)
        return entries

    @cached_property
    def plain_entries(self) -> set[str]:
        """The names of the entries, without their tanks or sides."""
        return {at_any_gauging(name) for name in self.texts}

    def lines_called(self, name: str) -> list[Line]:
        """At either gauge, and in any tank."""
        return [line for line in self.sheet if at_any_gauging(line.name) == name]

    @property
    def is_in_barrels_at_15c(self) -> bool:
        """Whether only the thermometer's scale, and no entry, has put US volumes at a metric base."""
        is_by_default = "base" not in self.sheet.entries and self.liquid.base.key == "15C"
        return is_by_default and self.sheet[self.sheet.basis.headline[-1]].unit in US_VOLUMES

    def at_base(self, base: Base) -> dict[str, str]:
        """The entries that give the same liquid another base. A density at base is restated for it."""
        liquid, factor = self.liquid, self.liquid.ctl_at(base)
        is_at_base = "density" in self.texts and not liquid.observed_table and liquid.density_unit not in GRAVITY_UNITS
        if not is_at_base or not factor or not liquid.density_kgm3:
            return {"base": base.key}
        return {"base": base.key, "density": self.entries.typed(rounded(liquid.density_kgm3 * factor, 4), "kg/m3")}

    def allows(self, convention: Assumption) -> bool:
        """Whether this calculation has the convention's settings, and the issuer is not known to work otherwise."""
        is_denied = not self._issuer_does_not_use.isdisjoint(convention.setting.items())
        return all(name in self.entries.fields for name in convention.changes) and not is_denied

    def as_known(self, convention: Assumption) -> Assumption:
        """The convention as the first to be believed, if the issuer is known to use it."""
        if self._issuer_uses.isdisjoint(convention.setting.items()):
            return convention
        return convention._replace(is_known=True, rarity=_KNOWN_RARITY)

    def run(self, changes: Mapping[str, str], forced: Forced) -> _Run | None:
        key = (frozenset(changes.items()), frozenset(forced.items()))
        if key not in self.runs:
            entries = self.entries.changed(changes, forced)
            try:
                self.runs[key] = _Run(entries, self.calculation.steps_for(entries, self.needs_weights))
            except (InputError, ArithmeticError):  # a ticket's figure may be 0, or beyond the method
                self.runs[key] = None
        return self.runs[key]

    def worked(self, hypothesis: Hypothesis) -> "Recalculation":
        return Recalculation(self, hypothesis)

    def step_of(self, name: str) -> Decimal:
        """The least by which the ticket's figure can differ from ours."""
        found = self.stated[name]
        if found.stated is None or found.stated.unit != found.line.unit:
            return found.last_place
        return max(found.last_place, Decimal(1).scaleb(-places_of(found.line.number)))


class Recalculation:
    """The ticket worked under one hypothesis. Where that is beyond the method, nothing matches."""

    __slots__ = ("_case", "_changes", "_forced", "_last_digit", "_run", "_stated_as", "_tolerated", "_with_margin")

    def __init__(self, case: Case, hypothesis: Hypothesis) -> None:
        self._case = case
        self._changes: dict[str, str] = {}
        self._forced: dict[str, Forcing] = {}
        self._stated_as: dict[str, str] = {}
        self._tolerated: tuple[str, ...] = ()
        self._last_digit: tuple[str, ...] = ()
        for assumption in (*hypothesis.conventions, *hypothesis.facts, *hypothesis.faults):
            self._last_digit += assumption.last_digit
            self._changes.update(assumption.changes)
            self._forced.update(assumption.forced)
            self._stated_as.update(assumption.stated_as)
            self._tolerated += assumption.tolerated
        self._with_margin = [assumption for assumption in hypothesis.faults if assumption.rounding_margin]
        self._run = case.run(self._changes, self._forced)

    @property
    def lines(self) -> Mapping[str, Line]:
        return self._run.steps.lines if self._run else {}

    @property
    def barrels_per_m3(self) -> Decimal | None:
        return self._run.steps.barrels_per_m3 if self._run else None

    def compared(self, name: str) -> Comparison | None:
        run, ours = self._run, self._stated_as.get(name, name)
        if run is None or ours not in run.steps.lines:
            return None
        if (name, ours) not in run.compared:
            try:
                run.compared[name, ours] = compare(run.steps.lines[ours], run.entries, run.steps.barrels_per_m3, name)
            except (InputError, ArithmeticError):
                run.compared[name, ours] = None
        return run.compared[name, ours]

    def gap(self, name: str) -> Decimal:
        """The ticket's figure less this working's; 0 if they match."""
        if name in self._tolerated and self._run:
            return Decimal(0)
        found = self.compared(name)
        if found is None or found.stated is None:
            return Decimal(0) if found and found.agrees else NO_MATCH
        if found.agrees or (self._with_margin and abs(found.difference) <= self._slack(found)):
            return Decimal(0)
        if name in self._last_digit and abs(found.difference) < _ONE_DIGIT_OFF * found.last_place:
            return Decimal(0)
        return found.difference

    def _slack(self, found: Comparison) -> Decimal:
        """How far this line can move while the figures carried into it stay as they are printed."""
        moved, line = 0.0, found.line
        for assumption in self._with_margin:
            figure = self._forced.get(assumption.line)
            other = isinstance(figure, Decimal) and self._case.run(
                self._changes, self._forced | {assumption.line: figure + assumption.rounding_margin}
            )
            if other and line.name in other.steps.lines:
                moved += abs(other.steps.lines[line.name].exact - line.exact)
        if not moved or not line.exact or found.ours is None:
            return Decimal(0)
        return abs(found.ours) * as_decimal(moved / abs(line.exact)) + found.last_place

    def fits(self, names: Iterable[str]) -> bool:
        return not any(self.gap(name) for name in names)
