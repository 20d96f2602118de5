"""Made-up tickets: that they can be done from what is shown, and that they give nothing away."""

import re
from itertools import product

import pytest

import by_hand
import classroom
from vcfcore.quantities.figures import for_reading
from vcfcore.tools.tables import Table
from vcfcore.training.hints import advice_for, working_for
from vcfcore.training.made_up.planting import ticket_to_judge
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS, practice_problem
from vcfcore.training.papers import paper_for
from vcfcore.training.rules import rules_for
from vcfcore.training.tables.book import book_of, pages_for
from vcfcore.training.tables.excerpts import excerpts_to_work_with

SEEDS = list(product(classroom.UNITS, [9], range(1, 8)))  # `classroom.py` tries 200 when it is run


@pytest.mark.parametrize("topic", TOPICS)
def test_a_trainee_who_sees_only_the_ticket_and_the_tables_works_every_box(topic):
    assert [which for which in SEEDS if not classroom.is_worked_rightly(practice_problem(topic, *which))] == []


@pytest.mark.parametrize("topic", JUDGED_TOPICS)
def test_that_trainee_judges_every_ticket_and_the_program_marks_the_same_line(topic):
    posed = [ticket_to_judge(topic, *which) for which in SEEDS]
    assert [each.solution for each in posed if not classroom.is_judged_rightly(each)] == []
    assert [each.solution for each in posed if not classroom.is_so_by_the_program(each)] == []
    assert {bool(each.key.line) for each in posed} == {True, False}


def test_some_tickets_are_right_some_by_another_method_some_doubtful_and_some_wrong():
    outcomes = {ticket_to_judge("Bill of lading", "us", 1, number).key.outcome for number in range(1, 50)}
    assert outcomes == {"agrees", "convention", "query", "differs"}


def test_a_right_ticket_may_be_silent_on_its_meter_and_a_left_out_ctl_never_is():
    posed = [ticket_to_judge("Bill of lading", "us", 1, number) for number in range(1, 80)]

    def said(is_wanted):
        return {each.problem.fields.get("compensated") for each in posed if is_wanted(each.key)}

    assert said(lambda key: key.outcome == "agrees") == {"yes", "no", None}
    assert said(lambda key: key.reason == "ctl-omitted") == {"no"}
    assert said(lambda key: key.outcome == "query") == {None}


def test_a_lact_tickets_key_equals_a_second_working():
    for number in range(1, 40):
        problem = practice_problem("Meter ticket", "us", 5, number)
        assert problem.sheet["nsv"].value == by_hand.meter_ticket(classroom.as_by_hand_takes_it(problem))["nsv"]


def test_a_set_number_gives_the_same_ticket():
    first, again, other = (paper_for(practice_problem("LPG", "us", set_number, 2)) for set_number in (3, 3, 4))
    assert first == again != other


@pytest.mark.parametrize("units", classroom.UNITS)
@pytest.mark.parametrize("topic", TOPICS)
def test_a_paper_has_its_results_in_order_and_no_heading_rule_or_first_hint_prints_one(topic, units):
    problem = practice_problem(topic, units, 1, 1)
    paper = paper_for(problem)
    assert [(box.line, box.text) for box in paper.boxes if box.line] == [(line, "") for line in problem.asked]
    pages = pages_for(problem)
    words = [*rules_for(problem), *(advice_for(problem, line) for line in problem.asked)]
    words += [text for page in pages for text in (page.name, page.title, page.note)]
    words += [column for page in pages for column in page.columns if not re.fullmatch("[0-9.]+", column)]
    shown = set(re.findall(r"[0-9]+(?:\.[0-9]+)?", " ".join(words)))
    assert shown.isdisjoint(str(problem.sheet[line].value) for line in problem.asked)
    assert not any("exp(" in working_for(problem, line) for line in problem.asked)


def test_a_page_is_as_tools_makes_it_and_the_hint_reads_its_cells():
    problem = practice_problem("VCF of an oil", "us", 1, 1)
    assert (problem.fields["density"], problem.fields["temperature"]) == ("30.7 API", "82.0 F")
    axes = {"density_from": "30 API", "density_to": "33 API", "density_step": "0.5"}
    axes |= {"temperature_from": "80 F", "temperature_to": "90 F", "temperature_step": "0.5"}
    table, page = Table({"commodity": "crude", **axes}), book_of(problem).lookups["ctl"].page
    assert (page.title, page.cell(4, 1), len(page.rows)) == (table.title, table.cell(4, 1), len(table.temperatures))
    low, high = (by_hand.factors_2004("crude", 141.5 / (api + 131.5) * 999.016, 82)[0] for api in (30.5, 31))
    assert f"{low:.5f} + 0.4 × ({high:.5f} − {low:.5f})" in working_for(problem, "ctl")
    assert [each.name for each in pages_for(problem)] == ["Table 6A", "Table 6B"]


@pytest.mark.parametrize("topic", TOPICS)
def test_the_printed_tables_have_every_cell_that_is_needed(topic):
    problem = practice_problem(topic, "metric", 1, 2)
    printed = {(each.title, *row) for each in excerpts_to_work_with(problem) for rows in each.blocks for row in rows}
    for page, cells, *_ in book_of(problem).lookups.values():
        for row, _ in cells:
            assert (page.title, page.rows[row], *(page.cell(row, at) for at in range(len(page.columns)))) in printed


@pytest.mark.parametrize(("units", "words"), [("us", "subtract 0.1 °API"), ("metric", "add (0.3|0.7|1.4) kg/m³")])
def test_the_meniscus_correction_is_told_in_words(units, words):
    boxes = classroom.boxes_by_caption(paper_for(practice_problem("Hydrometer", units, 1, 1)))
    assert re.fullmatch(words, boxes["For the meniscus"].text)


@pytest.mark.parametrize(
    ("mark", "shape"), [(".", r"[0-9]{2,3},[0-9]{3}\.[0-9]{2} bbl"), (",", r"[0-9]{2,3}\.[0-9]{3},[0-9]{2} bbl")]
)
def test_figures_have_their_thousands_marked_and_numbers_do_not(mark, shape):
    problem = practice_problem("Meter ticket", "us", 1, 1)
    boxes = classroom.boxes_by_caption(paper_for(problem, problem.figures, mark))
    assert re.fullmatch(shape, boxes["Closing reading"].text) and boxes["Seal on"].text.isdigit()
    assert boxes["Net std."].text == for_reading(problem.sheet["nsv"].text, mark) != problem.sheet["nsv"].text
