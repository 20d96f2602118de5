"""Find the fault, and the closing test: tickets with one planted slip, or none."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.slips import possible_slips
from vcfcore.explaining.typos import typos_of
from vcfcore.quantities.figures import places_of, shown
from vcfcore.training.problems import Dice, Problem, problem
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import name_in_prose

TOPIC, TEST = "Find the fault", "Closing test"
_CLEAN_ONE_IN = 5
_TEST_TOPICS = ("Meter ticket", "Run ticket", "Tank ticket", "Meter ticket", "Proving", "Run ticket")
_RIGHT_IN_A_TEST = 2


class Posed(NamedTuple):
    """With no slip, `line` is empty and so is `causes`. Any cause that gives the same figures is accepted."""

    problem: Problem
    figures: dict[str, str]
    line: str
    causes: tuple[str, ...]
    solution: str

    def score(self, line: str, cause: str) -> int:
        """Out of 2."""
        return (line == self.line) + (cause in (self.causes or ("",)))


def _typo(dice: Dice, ticket: Problem) -> Assumption:
    name = "gsvp" if ticket.calculation == "proving" else "gsv"
    right = ticket.sheet[name].number
    typos = sorted(typo for typo in typos_of(right) if right / 400 <= abs(typo - right) <= right / 20)
    typo = typos[dice.index(len(typos))]
    return Assumption("typo", f"{name_in_prose(name)} ({right}) was written as {typo}", {}, {name: typo})


def _posed(dice: Dice, ticket: Problem, is_right: bool) -> Posed:
    sheet, final = ticket.sheet, ticket.asked[-1]
    right = {name: shown(sheet[name].value) for name in ticket.asked}
    if is_right:
        return Posed(ticket, right, "", (), "There is no fault: every line is right.")
    case, planted = Case(sheet), dict[str, tuple[Assumption, dict[str, str]]]()
    for assumption in (*possible_slips(case), _typo(dice, ticket)):
        other = case.worked(Hypothesis((), (assumption,))).lines
        figures = {name: shown(other[name].value) for name in right if name in other}
        line = next((name for name in right if figures.get(name) != right[name]), "")
        # A single last digit could not be told from the reading of an extract.
        is_plain = (
            line in figures
            and abs(Decimal(figures[line]) - sheet[line].number).scaleb(places_of(sheet[line].number)) > 1
        )
        if assumption.cause and is_plain and figures.keys() == right.keys() and figures[final] != right[final]:
            planted.setdefault(assumption.cause, (assumption, figures))
    assumption, figures = planted[dice.one_of(*planted)]
    line = next(name for name in right if figures[name] != right[name])
    found = diagnose(
        CALCULATIONS[ticket.calculation].calculate(
            ticket.fields | {STATED + name: text for name, text in figures.items()}
        )
    )
    solution = f"The first wrong line is {name_in_prose(line)}, which should be {sheet[line].text}: {assumption.words}."
    return Posed(
        ticket,
        figures,
        line,
        tuple(dict.fromkeys((assumption.cause, *(each.cause for each in found.explanations)))),
        solution,
    )


def fault(units: str, set_number: int, number: int) -> Posed:
    dice = Dice(f"{TOPIC}/{units}/{set_number}/{number}", units == "metric")
    ticket = problem(dice.one_of("Meter ticket", "Tank ticket"), units, set_number, -number)
    return _posed(dice, ticket, not dice.index(_CLEAN_ONE_IN))


def closing_test(units: str, set_number: int, number: int) -> list[Posed]:
    dice, right = Dice(f"{TEST}/{units}/{set_number}/{number}", units == "metric"), set[int]()
    while len(right) < _RIGHT_IN_A_TEST:
        right.add(dice.index(len(_TEST_TOPICS)))
    tickets = (problem(topic, units, set_number, -(10**7 + 10 * number + at)) for at, topic in enumerate(_TEST_TOPICS))
    return [_posed(dice, ticket, at in right) for at, ticket in enumerate(tickets)]
