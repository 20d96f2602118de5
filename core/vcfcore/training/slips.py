"""The slips that can be made on a problem's ticket, each with the figures that it would print."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import UNKNOWN, Assumption, Hypothesis
from vcfcore.explaining.slips import possible_slips
from vcfcore.explaining.surveys.report_case import ReportCase, lifted, tank_case
from vcfcore.explaining.surveys.totals import slips_of_a_report
from vcfcore.explaining.typos import typos_of
from vcfcore.quantities.figures import split_number
from vcfcore.training.problem import Figures, Problem
from vcfcore.worksheets.lines import Line, prefix_of
from vcfcore.worksheets.worksheet import Worksheet

_KEPT_PROBLEMS = 8


class Slipped(NamedTuple):
    """A ticket with one slip. `lines` are those that are asked, and `first` is the first of them that is wrong."""

    assumption: Assumption
    lines: dict[str, Line]
    first: str

    @property
    def cause(self) -> str:
        return self.assumption.cause

    @property
    def figures(self) -> Figures:
        return {name: line.text for name, line in self.lines.items()}


def case_of(sheet: Worksheet) -> Case:
    return ReportCase(sheet) if sheet.parts else Case(sheet)


@lru_cache(maxsize=_KEPT_PROBLEMS)
def _case_with_the_right_figures(problem: Problem) -> Case:
    """Some slips are only tried for a line that the ticket states."""
    return case_of(problem.checked_against(problem.figures))


def _assumptions(case: Case, cause: str | None) -> Iterator[Assumption]:
    if not isinstance(case, ReportCase):
        yield from possible_slips(case, cause)
        return
    for part in case.filled:
        yield from (lifted(slip, part) for slip in possible_slips(tank_case(part), cause))
    yield from (slip for slip in slips_of_a_report(case) if cause in (None, slip.cause))


def with_slip(problem: Problem, assumption: Assumption) -> Slipped | None:
    """None if the slip changes no figure on this ticket, or takes it beyond the method."""
    worked = _case_with_the_right_figures(problem).worked(Hypothesis(faults=(assumption,))).lines
    sources = {name: assumption.stated_as.get(name, name) for name in problem.asked}
    if not worked.keys() >= set(sources.values()):
        return None
    lines = {name: worked[source] for name, source in sources.items()}
    wrong = [name for name, line in lines.items() if line.value != problem.sheet[name].value]
    return Slipped(assumption, lines, wrong[0]) if wrong else None


def slips_on(problem: Problem, cause: str) -> Iterator[Slipped]:
    """Those of one cause. Typos are too many to list."""
    for assumption in _assumptions(_case_with_the_right_figures(problem), cause):
        if slipped := with_slip(problem, assumption):
            yield slipped


def causes_possible(problem: Problem) -> set[str]:
    causes = {assumption.cause for assumption in _assumptions(_case_with_the_right_figures(problem), None)}
    causes.discard(UNKNOWN)
    causes.add("typo")
    if problem.sheet.parts:
        causes.add("wrong-total")
    return causes


def mistyped(problem: Problem, line: str, number: Decimal) -> Slipped | None:
    """The ticket if that line is written as this number, and the later ones go on from it."""
    right = problem.sheet[line].number
    words = f"{problem.in_prose(line)} ({right}) was written as {number}"
    return with_slip(problem, Assumption("typo", words, {}, {line: number}))


def _is_of_another_tank(entry: str, line: str) -> bool:
    return prefix_of(entry).startswith("tank") and prefix_of(entry) != prefix_of(line)


def with_an_entry_mistyped(problem: Problem, line: str) -> Iterator[Slipped]:
    """Every such ticket whose first wrong figure is at that line."""
    fields = problem.sheet.entries.fields
    for name, text in problem.fields.items():
        figure = split_number(text) if fields[name].holds_a_figure else None
        if figure is None or _is_of_another_tank(name, line):
            continue
        for typo in typos_of(figure[0]):
            slipped = with_slip(problem, Assumption("typo", "", {name: f"{typo:f} {figure[1]}".strip()}))
            if slipped and slipped.first == line:
                yield slipped
