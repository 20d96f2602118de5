"""What a figure that was not used is like: one that was, or a quantity that the ticket may be sold on."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal

from vcfcore.quantities.units import AMOUNTS, KIND_OF, Kind, converted
from vcfcore.reading.fields import AT_BASE, holds_figures, is_stated
from vcfcore.reading.layout import Use
from vcfcore.reading.proposing.candidates import Candidate
from vcfcore.reading.proposing.trials import Trial
from vcfcore.reading.tables import Table, number_in
from vcfcore.reading.vocabulary import CELL_PATTERNS

_SAME_DENSITY = 0.001  # as a share; a gravity at 60 °F and a density at 15 °C differ by less
# How many times larger or smaller than a result a figure may be, and still be a wrong statement of it.
_REACH = 2.0
_CLOSE_REACH = 1.25  # for a whole number, which may be anything's; and in a unit that was only tried
_REACH_OF_AN_ALLOWANCE = 1.05
_IDEAS_OF_A_RESULT = {"net", "nsv", "billed", "volume", "weight"}
_SMALL_UNITS = ("gal", "L", "kg", "lb")  # in which a quantity may be a whole number
_LARGE_UNITS = ("bbl", "m3", "t", "short-ton")


def _pairs(one: Candidate, other: Candidate, table: Table, mark: str) -> Iterator[tuple[Decimal, Decimal]]:
    """Their numbers in the rows where the first has one."""
    for row in table.rows:
        if number := number_in(one.seen.figure.value_in(row), mark):
            yield number, number_in(other.seen.figure.value_in(row), mark) or Decimal(0)


def _is_the_same_density(one: Decimal, unit: str, other: Decimal, other_unit: str) -> bool:
    if not unit or not other_unit:  # its size fits no unit of density
        return False
    one_kgm3 = converted(float(one), unit, "kg/m3")
    other_kgm3 = converted(float(other), other_unit, "kg/m3")
    return math.isclose(one_kgm3, other_kgm3, rel_tol=_SAME_DENSITY)


def _says_the_same(candidate: Candidate, other: Candidate, use: Use, table: Table, mark: str) -> bool:
    pairs = _pairs(candidate, other, table, mark)
    if use.field == AT_BASE and candidate.may_be(AT_BASE):
        unit = candidate.named[0].use.unit
        return all(_is_the_same_density(own, unit, theirs, use.unit) for own, theirs in pairs)
    is_a_result = is_stated(candidate.seen.label.name) and candidate.seen.label.is_of_an_amount
    if is_a_result and not is_stated(use.field):  # a net that equals the gross is no repeat, and may be the error
        return False
    return all(own == theirs for own, theirs in pairs)


def repeats_another(candidate: Candidate, trial: Trial, table: Table) -> bool:
    """Whether it says in every row what a figure that is used says."""
    used = ((other, use) for other, use in trial.uses.items() if holds_figures(trial.calculation, use.field))
    return bool(candidate.seen.numbers) and any(_says_the_same(candidate, *each, table, trial.mark) for each in used)


def _sizes(trial: Trial, at: int, is_whole: bool) -> Iterator[tuple[float, float]]:
    """What one row's results are in the usual units, each with its reach."""
    for line in filter(None, map(trial.worked[at].lines.get, trial.result_lines)):
        kind = KIND_OF[line.unit]
        yield line.exact, _REACH if kind is Kind.VOLUME and not is_whole else _CLOSE_REACH
        for unit in _SMALL_UNITS if is_whole else (*_SMALL_UNITS, *_LARGE_UNITS):
            if KIND_OF[unit] is kind:
                yield converted(line.exact, line.unit, unit), _CLOSE_REACH


def may_be_what_is_sold(candidate: Candidate, trial: Trial) -> bool:
    """A quantity that is close to a result, such as "Net after allowance" or "Tonnes for your account"."""
    seen, ideas = candidate.seen, candidate.seen.label.ideas
    has_a_unit = any(KIND_OF.get(unit) in AMOUNTS for unit in (seen.label.unit, seen.written_unit))
    is_a_quantity = has_a_unit or "moved" in ideas or (bool(ideas & _IDEAS_OF_A_RESULT) and "money" not in ideas)
    if not is_a_quantity or not seen.is_numeric or CELL_PATTERNS["another_amount"].search(candidate.label):
        return False
    return is_like_an_amount(candidate, trial, _REACH_OF_AN_ALLOWANCE)


def is_like_an_amount(candidate: Candidate, trial: Trial, farthest: float = _REACH) -> bool:
    """In most rows. A number with a leading zero is a name."""
    seen = candidate.seen
    if re.match("0[0-9]", seen.values[0]) or KIND_OF.get(seen.label.unit, Kind.VOLUME) not in AMOUNTS:
        return False
    alike = []
    for at, row in enumerate(trial.rows):
        if size := abs(float(number_in(seen.figure.value_in(row), trial.mark) or 0)):
            reaches = ((ours, min(reach, farthest)) for ours, reach in _sizes(trial, at, seen.is_whole))
            alike.append(any(ours / reach < size < ours * reach for ours, reach in reaches))
    return 2 * sum(alike) > len(alike)
