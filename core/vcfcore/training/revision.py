"""What a trainee should revise: the lesson that each slip points to."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from vcfcore.explaining.causes import SLIPS, capitalised
from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.judging import POINTS, Answer, PosedTicket
from vcfcore.training.problem import Problem
from vcfcore.worksheets.lines import at_any_gauging

_OUTCOMES = "The five outcomes"
_QUERIES = "When to raise a query"
_ROUNDING = "Rounding"
_SURVEY = "A survey"
_TABLES = "Reading and interpolating a table"
# Each lesson, with the lines and the causes that it teaches.
_TAUGHT_IN = {
    "Why volume is corrected": ("gsv", "standard_volume", "ctl-omitted", "ctl-inverted", "base-temperature"),
    "Choosing the commodity": ("commodity",),
    _TABLES: ("ctl", "vcf", "ctpl", "ctlm", "ctlp", "tov"),
    "Observed and base gravity": ("api60", "rd60", "base_density", "observed-as-base", "sample-temperature-as-line"),
    "Reading a hydrometer": ("corrected_reading",),
    "Pressure": ("cpl", "cplm", "cplp", "cpl-omitted", "psia"),
    "A meter ticket": (
        *("iv", "ccf", "csw", "nsv", "sw_volume"),
        *("meter-factor-omitted", "meter-factor-inverted", "sw-omitted", "sw-as-fraction"),
    ),
    "Proving a meter": ("ccfm", "isvm", "ctsp", "cpsp", "ccfp", "gsvp", "meter_factor", "cts-omitted", "cps-omitted"),
    "A tank ticket": ("free_water", "gov", "transferred_gsv", "transferred_nsv", "free-water-omitted"),
    "Shell and roof": ("ctsh", "roof", "shell-omitted", "roof-sign"),
    "Weight in air and in vacuo": ("wcf", "mass_vacuo", "mass_air", "air-vacuo"),
    _SURVEY: ("tank-omitted", "wrong-total"),
    "Asphalt, aromatics and LPG": ("column", "asphalt-column"),
    "Checking your first ticket": ("typo",),
}
_LESSON_ON = {subject: lesson for lesson, subjects in _TAUGHT_IN.items() for subject in subjects}
_LESSON_ON_AN_OUTCOME = {Outcome.QUERY: _QUERIES, Outcome.CONVENTION: _ROUNDING}
_MISSED = {
    Outcome.AGREES: "A right ticket was not passed",
    Outcome.CONVENTION: "An accepted method was not recognised",
    Outcome.QUERY: "A ticket that needed a question was decided without one",
    Outcome.DIFFERS: "A wrong figure was missed",
}


class Tried(NamedTuple):
    """One first try. `slip` says in a few words what went wrong, and is empty if nothing did."""

    lesson: str
    slip: str = ""


class Revision(NamedTuple):
    lesson: str
    slip_count: int  # that have not been made good
    last_slip: str


def _lesson_on(problem: Problem, line: str) -> str:
    if problem.is_a_total(line):
        return _SURVEY
    return _LESSON_ON.get(at_any_gauging(line), _OUTCOMES)


def tried_line(problem: Problem, line: str, is_right: bool, cause: str = "") -> Tried:
    if is_right:
        return Tried(_lesson_on(problem, line))
    if cause in _LESSON_ON:
        return Tried(_LESSON_ON[cause], capitalised(SLIPS[cause]))
    return Tried(_lesson_on(problem, line), f"{capitalised(problem.in_prose(line))} was not right at the first try")


def tried_ticket(posed: PosedTicket, answer: Answer, score: int) -> Tried:
    key = posed.key
    assert key.outcome
    lesson = _LESSON_ON.get(key.reason) or _LESSON_ON_AN_OUTCOME.get(key.outcome, _OUTCOMES)
    if score == POINTS:
        return Tried(lesson)
    if key.reason in SLIPS:
        return Tried(lesson, f"Missed on a ticket: {SLIPS[key.reason]}")
    if answer.outcome is key.outcome is Outcome.QUERY:
        return Tried(lesson, "The wrong question was asked")
    return Tried(lesson, _MISSED[key.outcome])


def revised(before: Mapping[str, Revision], tries: Iterable[Tried]) -> dict[str, Revision]:
    """After one problem. A slip adds one to its lesson, and a problem that gets that lesson right takes one off."""
    by_lesson = dict(before)
    slips: dict[str, str] = {}
    for lesson, slip in tries:
        slips[lesson] = slips.get(lesson) or slip
    for lesson, slip in slips.items():
        earlier = by_lesson.pop(lesson, Revision(lesson, 0, ""))
        count = earlier.slip_count + (1 if slip else -1)
        if count > 0:
            by_lesson[lesson] = Revision(lesson, count, slip or earlier.last_slip)
    return by_lesson
