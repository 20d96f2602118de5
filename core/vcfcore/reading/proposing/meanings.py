"""Proposing, step 1: the vocabulary gives each label its possible fields. Units, sizes and rivals strike some out."""

from collections.abc import Callable, Collection, Mapping, Sequence

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.mass_meter import METERED_MASS
from vcfcore.errors import InputError
from vcfcore.quantities.units import KIND_OF, Kind
from vcfcore.reading.fields import (
    AT_BASE,
    GAUGE_PARTS,
    GAUGES,
    IGNORE,
    OBSERVED,
    field_of,
    holds_figures,
    is_stated,
    kind_of,
    targets_of,
)
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.proposing.candidates import Candidate, Option
from vcfcore.reading.proposing.context import SeenFigure
from vcfcore.reading.proposing.rivals import let_the_sure_claim, settle_the_sample, settle_the_source
from vcfcore.reading.proposing.units import TableUnits
from vcfcore.reading.vocabulary import CELL_WORDS
from vcfcore.worksheets.fields import STATED, Field
from vcfcore.worksheets.lines import CLOSING

# What an entry is where another figure has its place: with two readings, the indicated volume is a line to check.
_RESTATED = {
    "volume": ("stated_iv",),
    "tov": ("stated_transferred_gov", "stated_gov"),
    "closing_tov": ("stated_closing_gov",),
}
_DENSITY_LINE_IN = {"API": "stated_api60", "RD": "stated_rd60"}
# The lines that a figure with an unclear label may be found to be, the most final first.
_WITNESSED = (
    *("transferred_nsv", "nsv", "standard_volume", "transferred_gsv", "gsv", "transferred_gov", "gov", "iv"),
    *("metered_mass", "transferred_mass_air", "mass_air", "transferred_mass_vacuo", "mass_vacuo"),
    *("ccf", "ctl", "ctpl", "vcf", "cpl", "csw"),
)
# The entries that it may be guessed to be, and whether its numbers could be that.
COULD_BE: Mapping[str, Callable[[SeenFigure], bool]] = {
    "meter_factor": lambda seen: seen.lies_between(0.9, 1.1) and not seen.is_whole,
    "sw": lambda seen: seen.lies_between(0, 100) and seen.size < 3 and not seen.is_whole,
    "pressure": lambda seen: seen.lies_between(0, 11_000) and seen.size > 2,
    "temperature": lambda seen: seen.lies_between(-60, 450) and seen.size > 2,
    "density_temperature": lambda seen: seen.lies_between(-20, 200) and seen.size > 2,
    AT_BASE: lambda seen: seen.lies_between(0.45, 1200),
    "free_water": lambda seen: min(seen.numbers) >= 0 and not seen.is_whole,
    "volume": lambda seen: seen.size > 3,
    "tov": lambda seen: seen.size > 3,
}
_MOST_GUESSED = 24  # figures that are tried as entries
_OTHER_SCALE = {"F": "C", "C": "F"}


def _is_a_choice(field: Field, seen: SeenFigure) -> bool:
    """ "Method" may head anything at all, so its values must be among our choices."""
    value = seen.values[0].strip()
    if field.name in ("commodity", "base") or value.lower() in CELL_WORDS["yes"] | CELL_WORDS["no"]:
        return True
    try:
        return bool(field.choose(value))
    except InputError:
        return False


def _may_be_guessed(candidate: Candidate) -> bool:
    seen = candidate.seen
    is_a_name = bool(seen.label.meanings) and not seen.label.is_of_a_figure
    if candidate.is_clear or is_a_name or seen.label.is_something_else or not seen.can_be_used:
        return False
    return seen.is_numeric and any(seen.numbers)


class Meanings:
    """Gives the figures of one table their options in one calculation. `chosen` is what the user has said of some."""

    def __init__(
        self, calculation: Calculation, figures: Sequence[SeenFigure], chosen: Mapping[str, Use], units: TableUnits
    ) -> None:
        self._calculation, self._figures, self._chosen, self._units = calculation, figures, chosen, units
        self._targets = targets_of(calculation)
        names = {name for seen in figures for meaning in seen.label.meanings for name in meaning}
        has_a_second_gauge = "closing_tov" in self._targets and not names.isdisjoint({"closing_tov", "closing_gauge"})
        self._has_two_gauges = has_a_second_gauge or any(use.field.startswith(CLOSING) for use in chosen.values())
        self._has_an_opening_stock = any(seen.label.side and seen.label.name in ("tov", "opening") for seen in figures)
        openings = (seen.label.unit for seen in figures if seen.label.name == "opening")
        self._has_mass_readings = Kind.MASS in map(KIND_OF.get, openings)

    def candidates(self, given: Collection[str]) -> list[Candidate]:
        """`given` are the fields that have one value for all the rows."""
        found = [self._candidate(seen) for seen in self._figures]
        known = [each for each in found if each.entries or each.lines]
        let_the_sure_claim(known)
        if self._calculation.name == "meter-ticket":
            settle_the_source(known)
        settle_the_sample(known, "density_temperature" in given)
        self._add_guesses(found, given)
        return found

    def _uses(self, seen: SeenFigure, target: str) -> list[Use]:
        """One for each unit that the figure may have as this target. There are none if it cannot be that."""
        if target not in self._targets or ("transferred" in target and not self._has_two_gauges):
            return []
        if target == STATED + METERED_MASS and not self._has_mass_readings:
            return []
        if seen.part and target in GAUGES:
            return [Use(f"{target}_{part}") for part in seen.possible_parts]
        field = self._calculation.fields.get(target)
        if field and field.choices and not _is_a_choice(field, seen):
            return []
        return [Use(target, unit) for unit in self._units.possible(seen, self._calculation, target)]

    def _first_uses(self, seen: SeenFigure, targets: Sequence[str]) -> list[Use]:
        """Those of the first of one meaning's names that this calculation has."""
        return next(filter(None, (self._uses(seen, target) for target in targets)), [])

    def _as_chosen(self, seen: SeenFigure, use: Use) -> Candidate:
        units = () if use.unit or use.field in GAUGE_PARTS else self._units.possible(seen, self._calculation, use.field)
        uses, candidate = [Use(use.field, unit) for unit in units] or [use], Candidate(seen, is_chosen=True)
        if is_stated(use.field):
            candidate.lines = uses
        elif use.field != IGNORE:
            candidate.offer(uses)
        return candidate

    def _candidate(self, seen: SeenFigure) -> Candidate:
        if chosen := self._chosen.get(seen.figure.label):
            return self._as_chosen(seen, chosen)
        candidate = Candidate(seen)
        for meaning in seen.label.meanings if seen.can_be_used else ():
            uses = self._first_uses(seen, meaning)
            if not uses or uses[0].field == IGNORE:
                continue
            if seen.is_numeric or seen.is_nothing or not holds_figures(self._calculation, uses[0].field):
                (self._add_line if is_stated(uses[0].field) else self._add_entry)(candidate, uses)
        candidate.need_not_be_an_entry |= not candidate.is_clear
        if (IGNORE,) in seen.label.meanings:
            self._let_it_be_left_out(candidate)
        if seen.label.side and is_stated(seen.label.name) and seen.label.is_of_an_amount and not self._has_two_gauges:
            return Candidate(seen, gives_way=True)  # a meter's running total of the net
        return candidate

    def _let_it_be_left_out(self, candidate: Candidate) -> None:
        """For a label that the vocabulary says may be no entry. In crude oil, water is always S&W."""
        if candidate.may_be("sw"):
            candidate.gives_way = candidate.need_not_be_an_entry = not self._units.is_crude
            return
        # The bottoms count at both gauges, or at neither.
        counted = [each._replace(terms={**each.terms, "bottoms": True}) for each in candidate.entries]
        candidate.entries, candidate.gives_way = [Option(NOT_USED, {"bottoms": False}), *counted], True

    def _add_line(self, candidate: Candidate, uses: list[Use]) -> None:
        if uses[0].field == "stated_mass_air":  # on a weigh ticket, it is where the working starts
            candidate.offer(self._uses(candidate.seen, "weight"))
        candidate.lines += [use for use in uses if use not in candidate.lines]
        candidate.need_not_be_an_entry = True

    def _add_entry(self, candidate: Candidate, uses: list[Use]) -> None:
        seen, target = candidate.seen, uses[0].field
        is_a_stock = bool(seen.label.side) or (seen.label.name == "tov" and not self._has_an_opening_stock)
        is_a_stock |= target == "closing_tov"
        if target != "tov" or is_a_stock or not self._has_two_gauges:
            candidate.offer(uses)
        if target == "temperature" and not candidate.is_clear:
            candidate.offer(self._uses(seen, "density_temperature"))
        if target == AT_BASE and len(seen.label.meanings) == 1:
            candidate.lines += self._uses(seen, _DENSITY_LINE_IN.get(uses[0].unit, "stated_base_density"))[:1]
        elif not is_a_stock and not candidate.is_someone_elses:
            candidate.lines += self._first_uses(seen, _RESTATED.get(target, ()))

    def _lacking(self, found: Sequence[Candidate], given: Collection[str]) -> list[str]:
        """The entries that no clear label gives."""
        sure = (each for each in found if each.named and each.is_clear and not each.need_not_be_an_entry)
        filled = {*given, *(field_of(each.named[0].use.field) for each in sure)}
        if not filled.isdisjoint({"opening", "pulses", "gauge"}):
            filled |= {"volume", "tov"}
        if not any(each.may_be(OBSERVED) for each in found):
            filled.add("density_temperature")
        return [target for target in COULD_BE if field_of(target) not in filled]

    def _add_guesses(self, found: Sequence[Candidate], given: Collection[str]) -> None:
        """A figure whose label is not clear may be any line, or any entry of its kind that the ticket lacks."""
        lacking = self._lacking(found, given)
        for count, each in enumerate(filter(_may_be_guessed, found)):
            seen = each.seen
            each.witnessed = [use for line in _WITNESSED for use in self._uses(seen, STATED + line)]
            kinds = {kind_of(self._calculation, name) for meaning in seen.label.meanings for name in meaning}
            for target in lacking if count < _MOST_GUESSED else ():
                is_of_its_kind = not kinds or kind_of(self._calculation, target) in kinds
                if is_of_its_kind and not each.may_be(target) and COULD_BE[target](seen):
                    each.offer(self._uses(seen, target), is_guess=True)
        for each in found:  # barrels may yet go with °C, and litres with °F
            is_bare = not each.is_chosen and not each.seen.label.unit and not each.seen.written_unit
            if is_bare and len(each.entries) == 1 and each.must_be("temperature") and each.entries[0].use.unit:
                each.offer([Use("temperature", _OTHER_SCALE[each.entries[0].use.unit])], is_guess=True)
