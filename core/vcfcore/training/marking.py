"""Marks a trainee's figure for one line. One that follows from an earlier slip is not held against them."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.explaining.audit import carried_on
from vcfcore.explaining.causes import UNKNOWN, Diagnosis
from vcfcore.explaining.conventions import SELDOM
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.telling import listed
from vcfcore.quantities.figures import as_decimal, places_of, rounded, split_number
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.training.problem import Problem
from vcfcore.training.slips import case_of
from vcfcore.training.tables.book import book_of
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import Line, Sort, sort_of
from vcfcore.worksheets.worksheet import Worksheet

# In last places. Rounding on the way through an interpolation may tip a figure that lies near a half.
_READING_ERROR = Decimal("0.65")
_ERROR_OF_THE_CELLS = Decimal(1)  # where the trainee's own earlier figure leads to cells that were not tried
_LONG_FACTOR_PLACES = 5  # such a factor may be given to four
_BEYOND_THE_METHOD = (InputError, ArithmeticError)  # as a working is that goes on from a wild figure, or from 0


class Verdict(Enum):
    RIGHT = "right"
    FOLLOWS = "right, given an earlier figure"
    WRONG = "wrong"
    UNREAD = "no answer yet"


class Mark(NamedTuple):
    verdict: Verdict
    text: str
    cause: str = ""  # of a wrong figure, where it is a known slip

    @property
    def is_right(self) -> bool:
        return self.verdict in (Verdict.RIGHT, Verdict.FOLLOWS)


def _is_within(found: Comparison, last_places: Decimal) -> bool:
    if found.stated is None:
        return False
    return abs(found.stated.number - as_decimal(found.line.unrounded)) <= last_places * found.last_place


def _is_right(problem: Problem, found: Comparison) -> bool:
    if found.agrees or found.stated is None:
        return found.agrees
    name = found.line.name
    if lookup := book_of(problem).lookups.get(name):
        by_hand = rounded(lookup.figure, places_of(found.stated.number))
        return found.stated.number == by_hand or _is_within(found, _READING_ERROR)
    return sort_of(name) is Sort.MASS and _is_within(found, _READING_ERROR)  # its constant is rounded


def _follows(problem: Problem, found: Comparison) -> bool:
    """`found` is against the working from the trainee's own earlier figures."""
    name = found.line.name
    if found.line.unrounded == problem.sheet[name].unrounded:
        return False
    is_read = name in book_of(problem).lookups or sort_of(name) is Sort.MASS
    return found.agrees or (is_read and _is_within(found, _ERROR_OF_THE_CELLS))


def _is_another_method(found: Diagnosis) -> bool:
    """Whether a common method gives the line. One line seldom proves a method, so a query about it passes too."""
    method = found.hypothesis
    if found.outcome is Outcome.DIFFERS or method.facts or not method.conventions:
        return False
    return all(each.rarity < SELDOM for each in method.conventions)


def _has_too_few_places(line: Line, text: str) -> bool:
    typed = split_number(text)
    if typed is None or not isinstance(line.value, Decimal) or typed[0] == line.value:
        return False
    needed = places_of(line.value)
    if sort_of(line.name) is Sort.FACTOR and needed == _LONG_FACTOR_PLACES:
        needed -= 1
    return places_of(typed[0]) < needed


def _readable(problem: Problem, figures: Mapping[str, str]) -> dict[str, str]:
    return {line: text for line, text in figures.items() if _unread(problem, line, text) is None}


def _unread(problem: Problem, line: str, text: str) -> Mark | None:
    right = problem.sheet[line]
    try:
        problem.checked_against({line: text})
    except InputError:
        return Mark(Verdict.UNREAD, f"That is not a figure for {problem.in_prose(line)}. Type only the number.")
    if _has_too_few_places(right, text):
        return Mark(Verdict.UNREAD, f"Give it to {places_of(right.number)} decimals.")
    return None


def _held_against(problem: Problem, entries: Entries, line: str, text: str) -> Worksheet | None:
    """The worksheet with that one figure stated. None if the entries no longer give its line."""
    try:
        sheet = CALCULATIONS[problem.calculation].run(entries.changed({STATED + line: text}))
    except _BEYOND_THE_METHOD:
        return None
    return sheet if sheet.comparisons else None  # a tank that is taken as empty has no CTL


def _going_on_from(problem: Problem, earlier: Mapping[str, str]) -> Entries:
    """The entries of the working that takes over the trainee's earlier figures."""
    entries = problem.sheet.entries
    for line, text in earlier.items():
        sheet = _held_against(problem, entries, line, text)
        if sheet is None:
            continue
        found = sheet.comparisons[0]
        theirs = found.stated.number if found.stated else found.typed.upper()
        if theirs != found.line.value:
            own = carried_on(case_of(sheet), found)
            entries = entries.changed(own.changes, own.forced)
    return entries


def _of_a_figure_that_differs(problem: Problem, line: str, alone: Worksheet, so_far: Worksheet) -> Mark:
    diagnoses = []
    for sheet in (alone, so_far):
        with suppress(*_BEYOND_THE_METHOD):
            diagnoses.append(diagnose(sheet))
    for found in diagnoses:
        if _is_another_method(found):
            method, ours = listed(found.hypothesis.conventions), problem.sheet[line].text
            return Mark(Verdict.RIGHT, f"Right, as it is worked when {method}. By these rules it is {ours}.")
    for fault in (fault for found in reversed(diagnoses) for fault in found.faults):
        if fault.line == line and fault.cause not in ("typo", UNKNOWN):
            return Mark(Verdict.WRONG, f"Not right. {fault.text}", fault.cause)
    return Mark(Verdict.WRONG, "Not right. Work it again, or ask for a hint.")


def mark_for(problem: Problem, line: str, answers: Mapping[str, str], decimal_mark: str = ".") -> Mark:
    """`answers` has that line's and any others, as they were typed with the given mark. The mark's text has a point."""
    typed = {name: with_decimal_mark(text, decimal_mark, ".") for name, text in answers.items() if text}
    text = typed[line]
    if unread := _unread(problem, line, text):
        return unread
    against_the_key = problem.checked_against({line: text})
    if _is_right(problem, against_the_key.comparisons[0]):
        return Mark(Verdict.RIGHT, "Right.")
    before = problem.asked[: problem.asked.index(line)]
    earlier = _readable(problem, {name: typed[name] for name in before if name in typed})
    alone = _held_against(problem, _going_on_from(problem, earlier), line, text) or against_the_key
    if _follows(problem, alone.comparisons[0]):
        return Mark(Verdict.FOLLOWS, "Right, given your earlier figure.")
    return _of_a_figure_that_differs(problem, line, alone, problem.checked_against(earlier | {line: text}))
