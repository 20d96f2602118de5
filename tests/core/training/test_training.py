import re
from decimal import Decimal
from itertools import product

import pytest

import by_hand
import vcfcore
from vcfassets import FOLDER
from vcfcore.training.faults import fault
from vcfcore.training.lessons import all_lessons
from vcfcore.training.marking import HINTS, marks_for
from vcfcore.training.problems import TOPICS, problem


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


def test_meter_keys_equal_a_second_working():
    names = {
        "density": "api",
        "density_temperature": "sample_f",
        "temperature": "line_f",
        "pressure": "psig",
        "meter_factor": "mf",
    }
    for number in range(1, 100):
        posed = problem("Meter ticket", "us", 5, number)
        ticket = {
            names.get(name, name): text if name == "commodity" else Decimal(text.split()[0])
            for name, text in posed.fields.items()
        }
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
def test_faults_differ_first_at_the_line_that_they_name(units):
    faults = [fault(units, 1, number) for number in range(1, 80)]
    for each in faults:
        stated = {f"stated_{name}": text for name, text in each.figures.items()}
        differences = vcfcore.calculate(each.problem.calculation, **each.problem.fields, **stated).differences
        assert (differences[0].line.name if differences else "") == each.line
    assert len({each.causes[:1] for each in faults}) > 9 and any(not each.line for each in faults)


def test_every_lesson_works_at_both_ends_of_its_controls():
    lessons, problems = all_lessons()
    assert (len(lessons), problems) == (11, [])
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
