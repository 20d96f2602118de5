"""A survey, or ship against shore, under examination; and how what is found of one tank is said of the report."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.surveys.rows import NO_DEFAULT
from vcfcore.explaining.case import Case, is_amount
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.explaining.conventions import ANY_REACH, Choice, allowed_choices, choices_for, options_for
from vcfcore.liquids.liquid import Base
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import (
    CLOSING,
    DIFFERENCE_LINES,
    TRANSFERRED,
    has_a_transfer,
    plain_name,
)
from vcfcore.worksheets.numbered import member_of
from vcfcore.worksheets.worksheet import Part, Worksheet

_TOTALS = {
    "rounded": ("the totals add the rounded rows", 1.0),
    "unrounded": ("the totals add the unrounded rows", 1.5),
}
_TRANSFERS = {
    "density": ("the volume transferred was weighed at the supplier's density", 1.0),
    "subtracted": ("the weights before and after were subtracted", 1.0),
}
_VEF_PLACES = {places: (f"the VEF was rounded to {places} places", 1.2) for places in "45"}
_DIFFERENCES = {
    "vessel-shore": ("the shore's figure was taken from the vessel's", 1.5),
    "shore-vessel": ("the vessel's figure was taken from the shore's", 1.5),
}


def lifted(assumption: Assumption, part: Part) -> Assumption:
    """An assumption about a tank's ticket, as one about that tank of the survey."""
    tank = part.prefix
    return assumption._replace(
        changes={tank + name: text or NO_DEFAULT for name, text in assumption.changes.items()},
        forced={tank + name: forced for name, forced in assumption.forced.items()},
        may_show_right=tuple(tank + side + name for side in ("", CLOSING) for name in assumption.may_show_right),
        stated_as={tank + stated: tank + ours for stated, ours in assumption.stated_as.items()},
        tolerated=tuple(tank + name for name in assumption.tolerated),
        line=assumption.line and tank + assumption.line,
        where=f"in tank {part.name}",
    )


def merged(first: Assumption, others: Iterable[Assumption]) -> Assumption:
    """The first, which also does all that the others do."""
    for other in others:
        first = first._replace(
            changes={**first.changes, **other.changes},
            forced={**first.forced, **other.forced},
            may_show_right=(*first.may_show_right, *other.may_show_right),
            stated_as={**first.stated_as, **other.stated_as},
            tolerated=(*first.tolerated, *other.tolerated),
        )
    return first


def with_conventions(method: Hypothesis, more: Sequence[Assumption]) -> Hypothesis:
    """A later choice of one setting replaces the earlier."""
    settings = {name for convention in more for name in convention.setting}
    kept = [convention for convention in method.conventions if settings.isdisjoint(convention.setting)]
    return Hypothesis((*kept, *more))


def tank_case(part: Part) -> Case:
    return Case(CALCULATIONS["tank-ticket"].run(part.entries))


class ReportCase(Case):
    def __init__(self, sheet: Worksheet) -> None:
        super().__init__(sheet)
        self.needs_weights = True
        self.filled = [part for part in sheet.parts if not part.is_empty]
        self.stated_of = {
            part.prefix: names for part in sheet.parts if (names := [*filter(self.stated.__contains__, part.lines)])
        }

    def settled(self, entries: Entries) -> Entries:
        """Each tank has its own base and table."""
        return entries

    def at_base(self, base: Base) -> dict[str, str]:
        changes = {"base": base.key}
        for part in self.filled:
            if density := tank_case(part).at_base(base).get("density"):
                changes[part.prefix + "density"] = density
        return changes

    def _again(self, texts: Mapping[str, str]) -> "ReportCase":
        return ReportCase(self.calculation.run(Entries(self.entries.fields, texts, self.entries.context)))

    def under(self, method: Hypothesis) -> "ReportCase":
        """The same report, with that method as its entries."""
        return self._again(self.entries.changed(method.adoptable).texts) if method.conventions else self

    def of_tanks(self, prefixes: Sequence[str]) -> "ReportCase":
        """A report of only those tanks, with no totals. It is quicker to search."""

        def is_kept(name: str) -> bool:
            if member := member_of(name):
                return f"{member.kind}{member.number}_" in prefixes
            return not name.startswith(STATED) and name not in ("shore", "transfer_density")

        gaugings = {"gauges": "two" if has_a_transfer(self.sheet) else "one"}
        return self._again({name: text for name, text in self.texts.items() if is_kept(name)} | gaugings)

    def fitting_tanks(self, method: Hypothesis) -> set[str]:
        worked = self.worked(method)
        return {prefix for prefix, names in self.stated_of.items() if worked.fits(names)}

    def _own_choices(self) -> Iterator[Choice]:
        def is_a_total(name: str) -> bool:
            return not name.startswith(("tank", "voyage")) and (is_amount(name) or name in DIFFERENCE_LINES)

        def is_moved(name: str) -> bool:
            return is_a_total(name) and not plain_name(name).startswith((CLOSING, "mass_", TRANSFERRED + "g"))

        if self.sheet.parts:
            yield Choice(options_for(self, "total_rounding", "rounding-order", _TOTALS), ANY_REACH, is_a_total)
        if "transfer_density" in self.texts:
            yield Choice(options_for(self, "transfer_weight", "air-method", _TRANSFERS), ANY_REACH, is_moved)
        is_compared = DIFFERENCE_LINES.__contains__
        if "qualifying" in self.sheet:
            yield Choice(options_for(self, "vef_places", "factor-places", _VEF_PLACES), ANY_REACH, is_compared)
        reversed_signs = options_for(self, "difference_as", "difference-sign", _DIFFERENCES)
        yield Choice([each._replace(needs_asking=True) for each in reversed_signs], ANY_REACH, is_compared)

    @cached_property
    def choices(self) -> list[Choice]:
        """The conventions that a whole report can be worked by."""
        of_tanks = [choice for choice in choices_for(self) if choice.options[0].changes] if self.filled else []
        return of_tanks + allowed_choices(self, self._own_choices())
