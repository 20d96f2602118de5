"""Checks from the logbook as problems. The figures are the published meter ticket's, or worked here in the comments."""

from dataclasses import replace
from decimal import Decimal

import pytest

from helpers import METER, RACK, check_of, log
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.capacity import Tank
from vcfcore.storage.logbook import Logbook
from vcfcore.training.hints import advice_for, solution_rows
from vcfcore.training.judging import Answer
from vcfcore.training.marking import mark_for
from vcfcore.training.own.posing import posed_ticket_of, problem_of
from vcfcore.training.own.shelf import Shelf
from vcfcore.training.papers import paper_for
from vcfcore.training.rules import rules_for
from vcfcore.training.tables.book import pages_for

NAMES = {name: f"Secret {name}" for name in ("ticket", "site", "equipment", "issuer", "seller", "buyer", "remarks")}
NAMES |= {"checked_by": "Secret", "source": "Secret.pdf", "date": "3 Mar 2031", "price": "71.37"}
TANK = Tank("Secret 9", (Decimal(0), Decimal(200)), (Decimal(0), Decimal(1000)), "in", "bbl")
OIL = {"commodity": "crude", "density": "35 API", "temperature": "80 F"}  # CTL 0.99051


def shelved(*checks):
    log(*checks)
    shelf = Shelf(Logbook())
    refusals = shelf.add(Logbook().entries()[::-1], lambda done, total: None).refusals
    return [each.ticket for each in shelf.tickets()], refusals


def all_that_is_shown_and_kept(ticket):
    posed = posed_ticket_of(ticket)
    shown = (paper_for(posed.problem, posed.figures), rules_for(posed.problem), pages_for(posed.problem))
    return str((*shown, posed.solution, solution_rows(posed.problem), Logbook().all_named("exercise")))


def test_a_check_becomes_a_problem_that_outlives_it_and_has_none_of_its_names():
    (ticket,), _ = shelved(check_of(**NAMES, stated_gsv="6209.77", stated_nsv="6209.77"))
    Logbook().delete(1)
    posed = posed_ticket_of(Shelf(Logbook()).tickets()[0].ticket)
    assert [word for word in ("Secret", "2031", "71.37") if word in all_that_is_shown_and_kept(ticket)] == []
    assert posed.key == ("differs", "nsv", "") and "Sediment and water" in posed.solution
    assert [posed.score(Answer(Outcome.DIFFERS, line)) for line in ("nsv", "gsv")] == [2, 1]
    assert posed.problem.asked == ("api60", "iv", "ctl", "cpl", "ccf", "gsv", "csw", "nsv")
    assert mark_for(posed.problem, "nsv", {"nsv": "6188.04"}).is_right


def test_a_surveys_vessel_tanks_and_grades_are_hidden_and_its_tables_kept():
    Logbook().keep_tanks([replace(TANK, name="Secret ship / Secret 1P")])
    tanks = {"tank1_name": "Secret 1P", "tank1_gauge": "100 in", "tank1_grade": "Secret blend"}
    tanks |= {
        "tank2_name": "Secret 2P",
        "tank2_tov": "500 bbl",
        "site": "Secret ship",
        "port": "Secret",
        "voyage": "Secret",
    }
    (ticket,), _ = shelved(check_of("survey", OIL, **tanks, stated_gsv="990.52"))  # twice 500 × 0.99051, rounded
    assert "Secret" not in all_that_is_shown_and_kept(ticket)
    assert posed_ticket_of(ticket).key.outcome == "agrees"
    assert [page.name for page in pages_for(problem_of(ticket))] == ["Table 6A", "Table 6B", "Tank 1"]


def test_a_tanks_own_roof_is_printed_and_what_no_table_gives_is_told():
    Logbook().keep_tanks([replace(TANK, defaults=(("roof_weight", "3000.5 lb"),))])
    fields = {"tank": TANK.name, "gauge": "100,5 in", "decimal": ",", "stated_nsv": "400,00"}
    (ticket,), _ = shelved(check_of("tank-ticket", OIL, **fields))
    problem = problem_of(ticket)
    assert "Secret" not in all_that_is_shown_and_kept(ticket)
    assert {"3,000.5 lb", "100.5 in"} <= {box.text for box in paper_for(problem).boxes}
    assert problem.given == ("roof",) and rules_for(problem)[-1].startswith("Take the FRA as -10.")
    assert mark_for(problem, "tov", {"tov": "502.50"}).is_right  # 100.5 / 200 × 1000


def test_an_open_query_stays_one_and_either_pass_is_right_for_another_method():
    tickets, _ = shelved(check_of(example=RACK), check_of(stated_ccf="0.99352", stated_nsv="6188.17"))
    query, method = map(posed_ticket_of, tickets)
    assert (query.key.outcome, method.key.outcome) == ("query", "convention")
    assert [method.score(Answer(outcome)) for outcome in (Outcome.AGREES, Outcome.CONVENTION, Outcome.QUERY)] == [
        2,
        2,
        0,
    ]


@pytest.mark.parametrize(
    "name", ["petroleum", "hydrometer", "asphalt", "aromatics", "lpg", "other", "tank-ticket", "survey"]
)
def test_every_worked_example_can_be_practised(name):
    (ticket,), _ = shelved(check_of(name, CALCULATIONS[name].example.fields))
    problem = problem_of(ticket)
    assert posed_ticket_of(ticket).key.outcome.is_pass
    assert set(paper_for(problem).captions) == set(problem.asked) != set()
    assert all(advice_for(problem, line) for line in problem.asked)


@pytest.mark.parametrize(
    ("calculation", "fields", "words"),
    [
        ("meter-ticket", METER, "no right answer"),
        ("meter-ticket", METER | {"stated_gsv": "6209.77"}, "no right answer"),
        ("meter-ticket", METER | {"stated_nsv": "6288.04", "reading_is": "proposed"}, "not been confirmed"),
        ("meter-ticket", {"opening": "1 t", "closing": "9 t", "stated_metered_mass": "8"}, "weighed"),
        ("proving", CALCULATIONS["proving"].example.fields, "only tickets and surveys"),
    ],
)
def test_a_check_that_cannot_be_a_problem_is_left_out_with_the_reason(calculation, fields, words):
    tickets, (refusal,) = shelved(check_of(calculation, fields, ticket="77"))
    assert tickets == [] and "77 was left out" in refusal and words in refusal


def test_the_same_figures_are_not_added_twice():
    tickets, (refusal,) = shelved(*(check_of(ticket=number, stated_nsv="6188.04") for number in "12"))
    assert len(tickets) == 1 and "there already" in refusal
