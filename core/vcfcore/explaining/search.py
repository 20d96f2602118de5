"""The search for a set of conventions that gives a ticket's figures.

The choices are made from the coarsest to the finest. A branch ends as soon as a stated line is further off than all
the choices that are left could move it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count

from vcfcore.explaining.case import Case, Recalculation, is_amount
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.explaining.conventions import SELDOM, Choice
from vcfcore.worksheets.lines import (
    CLOSING,
    DIFFERENCE_LINES,
    TRANSFERRED,
    Sort,
    is_in_other_units,
    prefix_of,
    sort_of,
)

# The order of the search: fewer lines left to correct goes first, and so does a seldom convention that corrects some.
_RANK_OF_A_LINE_LEFT = 1.0
_HIGHEST_RANK_OF_A_CHOICE = 1.5
_REACH_IN_A_WEIGHT = 6  # a step of gravity moves a weight or a roof this much more than it moves a factor


class ConventionSearch:
    def __init__(self, case: Case, choices: Sequence[Choice]) -> None:
        self._case, self._choices = case, choices
        self._has_a_roof = any(line.exact for line in case.lines_called("roof") if CLOSING not in line.name)
        self._reach = {name: self._reach_of(name) for name in case.stated}

    def _reach_of(self, name: str) -> list[float]:
        """For each choice, how far it and all later ones can move the line, in the ticket's unit."""
        sheet, found = self._case.sheet, self._case.stated[name]
        size = math.inf
        if found.ours is not None and (is_amount(name) or name.endswith(("ctl", "cpl", "ccf", "ctpl", "vcf"))):
            size = float(abs(found.ours))
            if sort_of(name) is Sort.MASS or self._has_a_roof:
                size *= _REACH_IN_A_WEIGHT
            own = prefix_of(name)  # its tank or grade
            if name.startswith(own + TRANSFERRED) and (moved := sheet[own + "transferred_gsv"].exact):
                size *= (sheet[own + "gsv"].exact + sheet[own + "closing_gsv"].exact) / moved
            if name.endswith(("sw_volume", "roof")) or is_in_other_units(name) or name in DIFFERENCE_LINES or not size:
                size = math.inf
        step = float(self._case.step_of(name))
        moves = [choice.reach * size if choice.touches(name) else 0.0 for choice in self._choices]
        moves = [0.0 if choice.reach == math.inf else move for choice, move in zip(self._choices, moves, strict=True)]
        return [rest + step if (rest := sum(moves[at:])) else 0.0 for at in range(len(moves))]

    def _options_after(
        self, chosen: Hypothesis, choices: Sequence[int], gaps: Mapping[str, float], seldom: bool
    ) -> Iterator[tuple[int, Assumption]]:
        """The conventions that could still close these gaps, each with the place of its choice."""
        taken = chosen.adoptable
        for at in choices:
            choice = self._choices[at]
            is_in_reach = all(gap <= self._reach[name][at] > 0 for name, gap in gaps.items())
            if not is_in_reach and choice.reach != math.inf:
                continue
            if any(taken.get(name, self._case.texts.get(name)) != value for name, value in choice.needs.items()):
                continue
            for option in choice.options:
                if (seldom or option.rarity < SELDOM) and taken.keys().isdisjoint(option.changes):
                    yield at, option

    def _is_idle(self, before: Recalculation, after: Recalculation, convention: Assumption) -> bool:
        """A tank's fifth place may be 0 by chance. Its survey is still tried with five, and the later choices."""
        if self._case.sheet.parts and "factor_places" in convention.changes:
            return False
        return _changes_nothing(before, after, convention)

    def fitting(
        self,
        hypothesis: Hypothesis,
        names: Sequence[str],
        most_rarity: float,
        runs: int,
        margin: float = 0.0,
        seldom: bool = True,
    ) -> list[Hypothesis]:
        """The hypothesis under each set of conventions that gives these lines, the commonest first.

        None is rarer than `most_rarity`, nor by more than `margin` than the first. The search ends after so many
        `runs`. Without `seldom`, the conventions that are seldom met stay as the hypothesis has them.
        """
        case, found, order = self._case, list[Hypothesis](), count()
        kept = () if seldom else tuple(each for each in hypothesis.conventions if each.rarity >= SELDOM)
        last_run = len(case.runs) + runs
        useful = [at for at, choice in enumerate(self._choices) if any(map(choice.touches, names))]
        start = hypothesis._replace(conventions=kept)
        waiting: list[tuple[float, int, Hypothesis, int, Recalculation | None]] = [(0.0, 0, start, 0, None)]
        while waiting and len(case.runs) <= last_run:
            _, _, chosen, first, parent = heappop(waiting)
            rarity = chosen.conventions_rarity
            if rarity > most_rarity:
                continue
            worked = case.worked(chosen)
            if not worked.lines or (parent and self._is_idle(parent, worked, chosen.conventions[-1])):
                continue
            gaps = {name: float(abs(gap)) for name in names if (gap := worked.gap(name))}
            if not gaps:
                found.append(chosen)
                most_rarity = min(most_rarity, rarity + margin)
                continue
            for at, option in self._options_after(chosen, [at for at in useful if at >= first], gaps, seldom):
                rank = rarity + min(option.rarity, _HIGHEST_RANK_OF_A_CHOICE) + _RANK_OF_A_LINE_LEFT * len(gaps)
                further = chosen._replace(conventions=(*chosen.conventions, option))
                heappush(waiting, (rank, next(order), further, at + 1, worked))
        likely = [each for each in found if each.conventions_rarity <= most_rarity]
        return sorted(likely, key=lambda each: each.conventions_rarity)


def _changes_nothing(before: Recalculation, after: Recalculation, convention: Assumption) -> bool:
    """Whether a choice changed nothing, and cannot yet do so with a later one or in the comparison."""
    if convention.last_digit or convention.changes.keys() & {"edition", "volume_places", "last_digit"}:
        return False
    if before.barrels_per_m3 != after.barrels_per_m3:
        return False
    lines = before.lines
    return all(
        line.value == old.value and (line.unrounded == old.unrounded or sort_of(name) in (Sort.MEASURE, Sort.WORD))
        for name, line in after.lines.items()
        if (old := lines.get(name))
    )
