"""Find the fault: a ticket with one planted slip, or none."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Trial, Way
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.slips import slip_trials
from vcfcore.explaining.typos import typos_of
from vcfcore.quantities.figures import shown
from vcfcore.training.problems import Dice, Problem, problem
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.lines import name_in_prose

TOPIC = "Find the fault"
_CLEAN_ONE_IN = 5


class Fault(NamedTuple):
    """With no slip, `line` is empty and so is `causes`. Any cause that gives the same figures is accepted."""

    problem: Problem
    figures: dict[str, str]
    line: str
    causes: tuple[str, ...]
    solution: str

    def score(self, line: str, cause: str) -> int:
        """Out of 2."""
        return (line == self.line) + (cause in (self.causes or ("",)))


def fault(units: str, set_number: int, number: int) -> Fault:
    dice = Dice(f"{TOPIC}/{units}/{set_number}/{number}", units == "metric")
    ticket = problem(dice.one_of("Meter ticket", "Tank ticket"), units, set_number, -number)
    sheet = ticket.sheet
    right = {name: shown(sheet[name].value) for name in ticket.asked}
    if not dice.index(_CLEAN_ONE_IN):
        return Fault(ticket, right, "", (), "There is no fault: every line is right.")
    case, gsv = Case(sheet), sheet["gsv"].number
    typos = sorted(typo for typo in typos_of(gsv) if Decimal(1) <= abs(typo - gsv) <= gsv / 20)
    typo = typos[dice.index(len(typos))]
    planted: dict[str, tuple[Trial, dict[str, str]]] = {}
    for trial in (*slip_trials(case), Trial("typo", f"GSV ({gsv}) was written as {typo}", {}, {"gsv": typo})):
        other = case.worked(Way((), (trial,))).lines
        if (
            trial.cause
            and other.keys() >= right.keys()
            and (figures := {name: shown(other[name].value) for name in right})["nsv"] != right["nsv"]
        ):
            planted.setdefault(trial.cause, (trial, figures))
    trial, figures = planted[dice.one_of(*planted)]
    line = next(name for name in right if figures[name] != right[name])
    stated = {STATED + name: text for name, text in figures.items()}
    found = diagnose(CALCULATIONS[ticket.calculation].calculate(ticket.fields | stated)).explanations
    solution = f"The first wrong line is {name_in_prose(line)}, which should be {sheet[line].text}: {trial.words}."
    return Fault(ticket, figures, line, tuple(dict.fromkeys((trial.cause, *(each.cause for each in found)))), solution)
