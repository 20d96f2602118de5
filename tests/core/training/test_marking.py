"""Marking. The ticket is the published meter ticket of the self-test; other figures are worked by `by_hand`."""

from decimal import Decimal

import pytest

import by_hand
import classroom
import vcfcore
from helpers import METER
from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.judging import Answer, PosedTicket
from vcfcore.training.made_up.topics import practice_problem
from vcfcore.training.marking import Verdict, mark_for
from vcfcore.training.problem import Problem
from vcfcore.training.slips import slips_on

RIGHT, FOLLOWS, WRONG, UNREAD = Verdict
LACT = Problem("meter-ticket", METER, ("iv", "api60", "ctl", "cpl", "ccf", "gsv", "csw", "nsv"), template="lact")
KEY = {"iv": "6250.40", "api60": "31.4", "ctl": "0.9918", "cpl": "1.0005", "ccf": "0.9935", "gsv": "6209.77"}
KEY |= {"csw": "0.99650", "nsv": "6188.04"}


def verdicts(problem, answers, decimal_mark="."):
    return [mark_for(problem, line, answers, decimal_mark).verdict for line in answers]


def test_an_early_slip_is_explained_and_not_counted_again():
    answers = KEY | {"ccf": "0.9923", "gsv": "6202.27", "nsv": "1.00"}  # 0.9918 × 1.0005, and 6250.40 × that
    assert verdicts(LACT, answers) == [RIGHT, RIGHT, RIGHT, RIGHT, WRONG, FOLLOWS, RIGHT, WRONG]
    mark = mark_for(LACT, "ccf", answers)
    assert mark.cause == "meter-factor-omitted" and "meter factor" in mark.text


@pytest.mark.parametrize(
    ("typed", "mark"), [("6,188.04", "."), ("6 188.04", "."), ("6188.04 bbl", "."), ("6.188,04", ","), ("6188,04", ",")]
)
def test_a_figure_is_right_however_it_is_typed(typed, mark):
    assert verdicts(LACT, {"nsv": typed}, mark) == [RIGHT]


@pytest.mark.parametrize(
    ("line", "typed"), [("ctl", "1"), ("nsv", "6188"), ("nsv", "about right"), ("nsv", "6188.04 F")]
)
def test_what_is_no_answer_yet_is_not_marked(line, typed):
    assert verdicts(LACT, {line: typed}) == [UNREAD]


@pytest.mark.parametrize("way", [{"places": 5}, {"edition": "1980"}, {"glass": True, "other_rounding": True}])
def test_work_under_another_convention_is_right(way):
    for number in range(1, 7):
        problem = practice_problem("Meter ticket", "us", 2, number)
        ticket = classroom.as_by_hand_takes_it(problem)
        answers = {line: str(by_hand.meter_ticket(ticket, **way)[line]) for line in problem.asked}
        assert set(verdicts(problem, answers)) <= {RIGHT, FOLLOWS}, answers


@pytest.mark.parametrize("units", classroom.UNITS)
def test_a_factor_from_the_liquids_tab_is_right(units):
    for number in range(1, 9):
        problem = practice_problem("Tank ticket", units, 1, number)
        sample = {name: problem.fields[name] for name in ("commodity", "density", "density_temperature", "temperature")}
        assert verdicts(problem, {"ctl": str(vcfcore.calculate("petroleum", **sample)["ctl"].value)}) == [RIGHT]


def test_a_surveys_total_follows_from_a_wrong_row():
    problem = practice_problem("Ullage report", "us", 1, 1)
    answers = classroom.figures_for(problem)
    answers |= {line: str(Decimal(answers[line]) + 100) for line in ("tank2_gsv", "gsv")}
    assert [mark_for(problem, line, answers).verdict for line in ("tank2_gsv", "tov", "gsv")] == [WRONG, RIGHT, FOLLOWS]


@pytest.mark.parametrize(
    ("topic", "earlier", "wild"),
    [
        ("VCF of an oil", "ctl", "0.00000"),
        ("Proving", "isvm", "0.000000"),
        ("Ullage report", "tank1_ctl", "0.00000"),
        ("Ullage report", "tank1_tov", "0.00"),
        ("Run ticket", "api60", "9999.9"),
    ],
)
def test_marking_goes_on_after_a_wild_figure(topic, earlier, wild):
    problem = practice_problem(topic, "us", 1, 1)
    answers = classroom.figures_for(problem) | {earlier: wild, problem.asked[-1]: "5.123456"}
    assert [mark_for(problem, line, answers).verdict for line in (earlier, problem.asked[-1])] == [WRONG, WRONG]


def posed_with(cause, problem, line):
    slipped = next(each for each in slips_on(problem, cause) if each.first == line)
    return PosedTicket(problem, slipped.figures, Answer(Outcome.DIFFERS, line, cause), "")


SURVEY = Problem(
    "survey",
    {
        "commodity": "crude",
        "density": "35 API",
        "tank1_temperature": "75.0 F",
        "tank2_temperature": "80.0 F",
        "tank1_tov": "900 bbl",
        "tank2_tov": "700 bbl",
    },
    ("tank1_ctl", "tank1_gsv", "tank2_ctl", "tank2_gsv", "gsv"),
    template="ullage",
)


@pytest.mark.parametrize(
    ("problem", "line", "planted", "alike", "unlike"),
    [
        # A sample at 60 °F has a CTL of 1.
        (
            LACT.changed({"density_temperature": "60 F"}),
            "ctl",
            "ctl-omitted",
            "sample-temperature-as-line",
            "commodity",
        ),
        # 1.0005 for 1.0000 is one wrong digit.
        (LACT, "cpl", "cpl-omitted", "typo", "ctl-omitted"),
        # 88 °F keyed for 78 °F.
        (LACT.changed({"density_temperature": "88 F"}), "ctl", "sample-temperature-as-line", "typo", "psia"),
        # A table for 15 °C is entered a degree Fahrenheit off.
        (
            LACT.changed({"density_temperature": "79 F"}),
            "ctl",
            "sample-temperature-as-line",
            "base-temperature",
            "ctl-omitted",
        ),
        # 60.0 °F keyed for 80.0 °F.
        (SURVEY, "tank2_ctl", "ctl-omitted", "typo", "wrong-total"),
        (SURVEY, "gsv", "tank-omitted", "wrong-total", "ctl-omitted"),
    ],
)
def test_any_cause_that_gives_the_same_figure_is_wholly_right(problem, line, planted, alike, unlike):
    posed = posed_with(planted, problem, line)
    assert [posed.score(Answer(Outcome.DIFFERS, line, cause)) for cause in (planted, alike, unlike)] == [2, 2, 1]


def test_passing_a_wrong_ticket_or_accusing_a_right_one_gets_nothing():
    wrong = posed_with("sw-omitted", LACT, "csw")
    doubtful = PosedTicket(LACT, KEY, Answer(Outcome.QUERY, reason="composite"), "")
    right = PosedTicket(LACT, KEY, Answer(Outcome.AGREES), "")
    answers = [
        Answer(Outcome.AGREES),
        Answer(Outcome.CONVENTION, reason="table-cell"),
        Answer(Outcome.QUERY, reason="compensated"),
        Answer(Outcome.DIFFERS, "nsv", "sw-omitted"),
        Answer(),
    ]
    assert [[posed.score(answer) for answer in answers] for posed in (wrong, doubtful, right)] == [
        [0, 0, 0, 1, 0],
        [0, 0, 1, 0, 0],
        [2, 1, 0, 0, 0],
    ]
