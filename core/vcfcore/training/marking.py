"""Marks a trainee's lines. A line that follows from an earlier figure of theirs is not counted against them."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.explaining.audit import carried_on
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import UNKNOWN, Diagnosis
from vcfcore.explaining.conventions import SELDOM
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.telling import listed
from vcfcore.quantities.figures import as_decimal, places_of, split_number
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.training.aids import LOOKED_UP
from vcfcore.training.problems import Problem
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import Sort, sort_of
from vcfcore.worksheets.worksheet import Worksheet

_READING_ERROR = Decimal("0.65")  # of a last place: interpolating an extract may tip a figure that lies near a half


class Mark(NamedTuple):
    """`result` is "right", "follows", "wrong", or "unread" for what is no answer yet."""

    result: str
    text: str


def _is_right(found: Comparison) -> bool:
    if found.agrees or found.stated is None:
        return found.agrees
    is_read = found.line.name in LOOKED_UP
    return is_read and abs(found.stated.number - as_decimal(found.line.unrounded)) <= _READING_ERROR * found.last_place


def _is_another_method(found: Diagnosis) -> bool:
    """Whether a common method gives the line. One line seldom proves a method, so a query about it passes too."""
    method = found.hypothesis
    if found.outcome is Outcome.DIFFERS or method.facts or not method.conventions:
        return False
    return all(each.rarity < SELDOM for each in method.conventions)


def _judged(key: Worksheet, theirs: Worksheet, so_far: Worksheet) -> Mark:
    """The line against the key, against their own earlier figures, and with all their lines as a ticket."""
    if _is_right(key.comparisons[0]):
        return Mark("right", "Right.")
    if _is_right(theirs.comparisons[0]):
        return Mark("follows", "Right, given your earlier figure.")
    for found in (diagnose(theirs), diagnose(so_far)):
        if _is_another_method(found):
            return Mark(
                "right",
                f"Right, as it is worked when {listed(found.hypothesis.conventions)}. By these rules it is "
                f"{key.comparisons[0].line.text}.",
            )
    name = key.comparisons[0].line.name
    fault = next((each for each in found.faults if each.line == name and each.cause not in ("typo", UNKNOWN)), None)
    return Mark("wrong", f"Not right. {fault.text}" if fault else "Not right. Try the hint.")


def marks_for(problem: Problem, answers: Mapping[str, str], decimal_mark: str = ".") -> dict[str, Mark]:
    """The answers are typed with the given mark. The marks' texts use a point."""
    calculation, marks, all_stated = CALCULATIONS[problem.calculation], {}, dict[str, str]()
    correct = theirs = calculation.read(problem.fields, Context())
    for name in (name for name in problem.asked if answers.get(name)):
        stated = {STATED + name: with_decimal_mark(answers[name], decimal_mark, ".")}
        try:
            key = following = calculation.run(correct.changed(stated))
        except InputError:
            marks[name] = Mark("unread", "That is not a figure for this line. Type only the number.")
            continue
        typed, line = split_number(stated[STATED + name]), key[name]
        if (
            typed
            and isinstance(line.value, Decimal)
            and typed[0] != line.value
            and places_of(typed[0])
            < places_of(line.value) - (sort_of(name) is Sort.FACTOR and places_of(line.value) == 5)
        ):
            marks[name] = Mark("unread", f"Give it to {places_of(line.value)} decimals.")
            continue
        with suppress(InputError):  # their earlier figure may be beyond the method's range
            following = calculation.run(theirs.changed(stated))
        all_stated |= stated
        marks[name], found = (
            _judged(key, following, calculation.run(correct.changed(all_stated))),
            following.comparisons[0],
        )
        if (found.stated.number if found.stated else found.typed.upper()) != found.line.value:
            own = carried_on(Case(following), found)
            theirs = theirs.changed(own.changes, own.forced)
    return marks
