"""How well a stated figure follows a recalculated line, and which line each figure is."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from statistics import fmean
from typing import NamedTuple

from vcfcore.quantities.figures import places_of, split_number
from vcfcore.quantities.units import KIND_OF, converted, unit_named
from vcfcore.reading.fields import is_stated
from vcfcore.reading.layout import Use
from vcfcore.reading.proposing.candidates import Candidate
from vcfcore.reading.tables import number_in
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import Line, Sort, sort_of

# How close a figure is: to its last digit, within a convention, or within a slip.
EXACT = 1.0
NEAR = 0.8
TRACKS = 0.3
_HALF_A_DIGIT = 0.51
_NEAR_SHARE = 3e-4
_TRACKING_SHARE = 0.02
# A figure with no clear label must have enough digits not to match by chance: so many units of its last one.
_TO_MATCH_EXACTLY = 200
_TO_MISS_BY_A_DIGIT = 2000
_MOST_PLACES = 6
_FINAL_VOLUMES = ("transferred_nsv", "nsv", "standard_volume")
_DEDUCTIONS = ("sw_volume", "roof")
# The line that repeats a result in another unit.
_IN_ANOTHER_UNIT = {"m3": "in_m3", "L": "in_m3", "bbl": "in_bbl", "gal": "in_gal", "long-ton": "in_long_tons"}

Lines = Mapping[str, Line]  # of one ticket; empty where it could not be worked


class Match(NamedTuple):
    use: Use
    closeness: Mapping[int, float]  # by row, where the figure has a value

    @property
    def score(self) -> float:
        return fmean(self.closeness.values()) if self.closeness else 0.0

    def mostly(self, least: float) -> bool:
        return 2 * sum(each >= least for each in self.closeness.values()) > len(self.closeness)


def _closeness(number: Decimal, unit: str, line: Line, is_labelled: bool) -> float:
    if isinstance(line.value, str) or (unit and KIND_OF.get(line.unit) is not KIND_OF[unit]):
        return 0.0
    is_converted = bool(unit) and unit != line.unit
    ours = abs(converted(line.exact, line.unit, unit) if is_converted else line.exact)
    miss = abs(abs(float(number)) - ours)
    digit = 10.0 ** -min(places_of(number), _MOST_PLACES if is_converted else places_of(line.number))
    if miss <= _HALF_A_DIGIT * digit and (is_labelled or ours > _TO_MATCH_EXACTLY * digit):
        return EXACT
    may_miss_by_a_digit = ours > (_TO_MATCH_EXACTLY if is_labelled else _TO_MISS_BY_A_DIGIT) * digit
    if miss <= _NEAR_SHARE * ours + may_miss_by_a_digit * digit:
        return NEAR
    is_a_factor = sort_of(line.name) is Sort.FACTOR  # any figure near 1 is within a slip of any factor
    return TRACKS if miss <= _TRACKING_SHARE * ours and not is_a_factor else 0.0


def _in_another_unit(line: str, unit: str) -> str:
    """The field for a result that the ticket states a second time, in another unit; or ""."""
    if "mass_vacuo" in line:
        return "stated_in_tonnes_vacuo"
    if "mass_air" in line:
        return STATED + _IN_ANOTHER_UNIT.get(unit, "in_tonnes_air")
    return STATED + _IN_ANOTHER_UNIT[unit] if line in _FINAL_VOLUMES and unit in _IN_ANOTHER_UNIT else ""


def _best(matches: Sequence[Match]) -> Match | None:
    return max(matches, key=lambda match: match.score, default=None)


class LineChooser:
    """Gives each figure that is no entry its line, the plainest labels first.

    A line that a clear label names is never refused for not fitting.
    """

    def __init__(self, rows: Sequence[Sequence[str]], worked: Sequence[Lines], mark: str) -> None:
        self._rows, self._worked, self._mark = rows, worked, mark
        self._our_units = {line.unit for lines in worked[:1] for line in lines.values()}
        self._units_taken: dict[str, str] = {}  # by the field that is stated

    def choose(self, candidates: Sequence[Candidate]) -> dict[Candidate, Match]:
        matches = {}
        for candidate in sorted(candidates, key=self._turn, reverse=True):
            if match := self._line_for(candidate):
                self._units_taken[match.use.field] = self._unit_of(match.use)
                matches[candidate] = match
        return matches

    def _turn(self, candidate: Candidate) -> tuple[bool, bool, bool, int, bool]:
        unit, fields = candidate.seen.label.unit, {use.field for use in candidate.lines}
        is_in_our_unit = not unit or unit in self._our_units
        return candidate.is_chosen, not candidate.is_someone_elses, candidate.is_clear, -len(fields), is_in_our_unit

    def _line_for(self, candidate: Candidate) -> Match | None:
        is_named = is_stated(candidate.seen.label.name)
        if candidate.is_someone_elses and not is_named:  # an estimate of the gross is nothing to check
            return None
        own = _best(self._free(candidate, candidate.lines))
        if candidate.is_clear or (own and is_named and own.mostly(TRACKS)):
            return own
        least = NEAR if len(self._rows) > 1 else EXACT
        return _best([match for match in self._free(candidate, candidate.witnessed) if match.mostly(least)])

    def _ours(self, use: Use) -> list[Line]:
        name = use.field.removeprefix(STATED)
        return [lines[name] for lines in self._worked if name in lines]

    def _unit_of(self, use: Use) -> str:
        return use.unit or next((line.unit for line in self._ours(use)), "")

    def _can_be_checked(self, candidate: Candidate, use: Use) -> bool:
        """Whether the entries give that line. A deduction needs what it is worked from, such as the percentage."""
        if candidate.is_chosen or not any(self._worked):
            return True
        if use.field.endswith(_DEDUCTIONS) and any(candidate.seen.numbers):
            return any(line.exact for line in self._ours(use))
        return bool(self._ours(use))

    def _free(self, candidate: Candidate, uses: Sequence[Use]) -> list[Match]:
        """Its matches with those of some lines that no other figure has taken."""
        matches = []
        for use in uses:
            field, unit = use.field, self._unit_of(use)
            if self._units_taken.get(field, unit) != unit:
                field = _in_another_unit(field.removeprefix(STATED), unit)
            if field and field not in self._units_taken and self._can_be_checked(candidate, use):
                matches.append(Match(Use(field, use.unit), self._closeness(candidate, use)))
        return matches

    def _closeness(self, candidate: Candidate, use: Use) -> dict[int, float]:
        name, column, closeness = use.field.removeprefix(STATED), candidate.seen.figure.column, {}
        for at, (row, lines) in enumerate(zip(self._rows, self._worked, strict=True)):
            cell = row[column] if column < len(row) else ""
            if lines and (number := number_in(cell, self._mark)):
                parts = split_number(cell.strip(), self._mark)
                unit = unit_named(parts[1] if parts else "") or use.unit
                closeness[at] = _closeness(number, unit, lines[name], candidate.is_clear) if name in lines else 0.0
        return closeness
