import re
import shutil
from decimal import Decimal
from itertools import product

import pytest

import by_hand
import trainee
import vcfcore
from helpers import FIXTURES
from vcfassets import FOLDER
from vcfcore.quantities.figures import places_of
from vcfcore.storage.logbook import Logbook
from vcfcore.training.aids import HINTS, extracts_for, rules_for
from vcfcore.training.faults import closing_test, fault
from vcfcore.training.lessons import all_lessons
from vcfcore.training.marking import marks_for
from vcfcore.training.problems import TOPICS, problem
from vcfcore.training.record import Trainee


def key_of(posed):
    sheet = posed.sheet
    return {name: str(sheet[name].value) for name in posed.asked}


def test_a_thousand_problems_are_in_range_and_agree_with_their_keys():
    posed = [problem(*which) for which in product(TOPICS, ("us", "metric"), (1, 77, 4001), range(1, 22))]
    assert len({str(each.fields) for each in posed}) > 1000
    for each in posed:
        key = key_of(each)
        assert (
            vcfcore.calculate(each.calculation, **each.fields, **{f"stated_{name}": key[name] for name in key}).verdict
            == "agrees"
        )
        assert {mark.result for mark in marks_for(each, key).values()} == {"right"}
        assert key.keys() <= HINTS.keys()


def by_hands_ticket(posed):
    names = {
        "density": "api",
        "density_temperature": "sample_f",
        "temperature": "line_f",
        "pressure": "psig",
        "meter_factor": "mf",
    }
    return {
        names.get(name, name): text if text.isalpha() else Decimal(text.split()[0])
        for name, text in posed.fields.items()
    }


def test_meter_keys_equal_a_second_working():
    for number in range(1, 100):
        posed = problem("Meter ticket", "us", 5, number)
        ticket = by_hands_ticket(posed)
        assert key_of(posed)["nsv"] == str(by_hand.meter_ticket(ticket)["nsv"])


def test_a_set_number_gives_the_same_problem():
    assert problem("LPG", "us", 3, 2) == problem("LPG", "us", 3, 2) != problem("LPG", "us", 4, 2)


def test_an_early_slip_is_explained_and_not_counted_again():
    posed = problem("Meter ticket", "us", 1, 1)
    key = key_of(posed)
    ccf = by_hand.half_up(Decimal(key["ctl"]) * Decimal(key["cpl"]), 4)
    gsv = by_hand.half_up(Decimal(key["iv"]) * ccf, 2)
    marks = marks_for(posed, key | {"ccf": str(ccf), "gsv": str(gsv), "nsv": "1.00"})
    assert [marks[name].result for name in ("cpl", "ccf", "gsv", "csw", "nsv")] == [
        "right",
        "wrong",
        "follows",
        "right",
        "wrong",
    ]
    assert "meter factor" in marks["ccf"].text
    assert marks_for(posed, {"ctl": "1"})["ctl"].result == "unread"


@pytest.mark.parametrize("units", ["us", "metric"])
@pytest.mark.parametrize("topic", TOPICS)
def test_a_trainee_who_follows_the_hints_gets_everything_right(topic, units):
    for number in range(1, 31):
        posed = problem(topic, units, 9, number)
        lines = [posed.sheet[name] for name in posed.asked]
        places = {line.label: None if isinstance(line.value, str) else places_of(line.value) for line in lines}
        worked = trainee.answers(dict(posed.given), rules_for(posed), dict(extracts_for(posed)), places)
        marks = marks_for(posed, {line.name: worked[line.label] for line in lines})
        assert [(name, mark) for name, mark in marks.items() if mark.result not in ("right", "follows")] == [], posed


@pytest.mark.parametrize("way", [{"places": 5}, {"edition": "1980"}, {"glass": True, "other_rounding": True}])
def test_work_under_another_convention_is_right(way):
    for number in range(1, 16):
        posed = problem("Meter ticket", "us", 2, number)
        ticket = by_hands_ticket(posed)
        marks = marks_for(posed, {name: str(value) for name, value in by_hand.meter_ticket(ticket, **way).items()})
        assert {mark.result for mark in marks.values()} <= {"right", "follows"}, marks


def test_a_factor_from_the_liquids_tab_is_right():
    for units, number in product(("us", "metric"), range(1, 30)):
        posed = problem("Tank ticket", units, 1, number)
        sample = {name: posed.fields[name] for name in ("commodity", "density", "density_temperature", "temperature")}
        assert (
            marks_for(posed, {"ctl": str(vcfcore.calculate("petroleum", **sample)["ctl"].value)})["ctl"].result
            == "right"
        )


@pytest.mark.parametrize("units", ["us", "metric"])
def test_the_closing_test_has_right_tickets_and_wrong_ones(units):
    for number in (1, 2, 3):
        assert sorted(bool(each.line) for each in closing_test(units, 1, number)) == [False] * 2 + [True] * 4


def test_records_of_the_released_version_are_part_of_the_course(home):
    home.mkdir()
    shutil.copy(FIXTURES / "logbook-1.sqlite", home / "logbook.sqlite")
    (name,) = Logbook().trainees()
    steps = Trainee(Logbook(), name).course(each.title for each in all_lessons()[0])
    assert [step.record for step in steps if step.record] == Logbook().training_record(name) != []


@pytest.mark.parametrize("units", ["us", "metric"])
def test_faults_differ_first_at_the_line_that_they_name(units):
    faults = [fault(units, 1, number) for number in range(1, 80)]
    for each in faults:
        stated = {f"stated_{name}": text for name, text in each.figures.items()}
        differences = vcfcore.calculate(each.problem.calculation, **each.problem.fields, **stated).differences
        assert (differences[0].line.name if differences else "") == each.line
    assert len({each.causes[:1] for each in faults}) > 9 and any(not each.line for each in faults)


def test_every_lesson_works_at_both_ends_of_its_controls():
    lessons, problems = all_lessons()
    assert (len(lessons), problems) == (16, [])
    for lesson in lessons:
        assert lesson.controls and lesson.questions
        for ends in product(*((each.positions[0], each.start, each.positions[-1]) for each in lesson.controls)):
            text, sheet = lesson.tried(dict(zip((each.name for each in lesson.controls), ends, strict=True)))
            assert sheet, text


def test_no_lesson_has_a_typed_in_factor():
    for path in (FOLDER / "lessons").glob("*.md"):
        assert re.findall(r"[01]\.[0-9]{4,}", path.read_text("utf-8").split("+++")[2]) == []


def test_a_trainers_own_lessons_are_added_and_a_broken_one_explained(home):
    (home / "lessons").mkdir(parents=True)
    body = '{{ calc("asphalt", column="A", temperature="135 C").vcf }} für uns'
    (home / "lessons/a.md").write_bytes(f'+++\r\ntitle = "Ours"\r\n+++\r\n{body}'.encode("utf-16"))
    (home / "lessons/b.md").write_text('+++\ntitle = "Prying"\n+++\n{{ calc.__globals__.keys() }}')
    lessons, (problem_text,) = all_lessons()
    assert lessons[-1].text == "0.9266 für uns"
    assert "b.md was left out" in problem_text
