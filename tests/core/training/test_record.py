import pytest

import classroom
from helpers import use_the_logbook
from vcfcore.errors import FileError
from vcfcore.storage.logbook import Logbook
from vcfcore.training.course import STEPS, closing_test
from vcfcore.training.judging import Answer
from vcfcore.training.made_up.topics import TOPICS
from vcfcore.training.own.posing import posed_ticket_of
from vcfcore.training.own.shelf import Shelf
from vcfcore.training.record import Trainee, class_list
from vcfcore.training.results import MarkedTicket, OpenTest, Result
from vcfcore.training.revision import Tried
from vcfcore.training.set_tests import SetTest
from vcfcore.training.sources import Source

LESSON = "Lesson: Pressure"


@pytest.fixture
def trainee():
    return Trainee(Logbook(), "New hire")


def take(trainee, test, answered):
    tickets = [test.ticket(index) for index in range(test.length)]
    answers = [classroom.answer_to(posed) if index < answered else Answer() for index, posed in enumerate(tickets)]
    return trainee.hand_in(OpenTest(test.code, tuple(answers)), tickets)


def test_every_topic_of_practice_is_a_step_of_the_course_once():
    assert sorted(topic for topic in STEPS if topic in TOPICS) == sorted(TOPICS)


def test_a_lesson_is_done_only_with_its_answers_right_and_its_score_rises(trainee):
    seen = []
    for score in (0, 1, 0, 2, 1):
        trainee.record_lesson(LESSON, score, 2)
        step = trainee.course().step(LESSON)
        seen.append((step.score_in_words, step.is_done))
    assert seen == [("0 of 2", False), ("1 of 2", False), ("1 of 2", False), ("2 of 2", True), ("2 of 2", True)]


def test_three_good_problems_finish_a_step_and_a_poor_start_can_be_made_good(trainee):
    done = []
    for score in (0, 4, 4, 4):
        trainee.record_problem("LPG", score, 5, [])
        done.append(trainee.course().step("LPG").is_done)
    assert done == [False, False, False, True]


def test_a_slip_is_to_be_revised_until_it_is_made_good(trainee):
    slip, right = Tried("Pressure", "Pressure correction left out"), Tried("Pressure")
    counts = []
    for tries in ([slip, right], [slip, Tried("Rounding", "Other")], [right, right], [right]):
        trainee.record_problem("LPG", 0, 2, tries)
        counts.append([each[:2] for each in trainee.notes().to_revise])
    assert counts[0] == [("Pressure", 1)] and counts[1] == [("Pressure", 2), ("Rounding", 1)]
    assert counts[3] == [("Rounding", 1)]


def test_a_trainers_test_does_not_close_the_course_and_a_repeat_adds_no_score(trainee):
    short = SetTest(("Asphalt",), 2, "us", 100, 3)
    first, again = take(trainee, short, 1), take(trainee, short, 2)
    assert [(each.score, each.is_passed, each.is_a_repeat) for each in (first, again)] == [
        (2, False, False),
        (4, True, True),
    ]
    assert [step.cells[:4] for step in trainee.course().recorded_steps] == [
        ["Tests set by a trainer", "begun, weak", "1", "2 of 4"]
    ]
    take(trainee, closing_test("us", 1), 5)
    assert class_list(Logbook(), [])[1][2] == "passed, best 83 %"
    assert trainee.notes().next_closing_test("us", 1) == closing_test("us", 2)


def test_a_score_under_the_pass_mark_is_not_shown_as_the_pass_mark():
    marked = [MarkedTicket("", "", "", points) for points in [2] * 21 + [1] + [0] * 5]  # 43 of 54 is 79.6 %
    result = Result("", "", 80, None, False, (), tuple(marked))
    assert (result.score_in_words, result.verdict) == ("43 of 54 (79 %)", "Not passed")


@pytest.mark.parametrize("fixture", ["logbook-1.sqlite", "logbook-2-trainee.sqlite"])
def test_all_of_a_released_record_is_in_the_course(fixture):
    use_the_logbook(fixture)
    (name,) = Logbook().trainees()
    records = [step.record for step in Trainee(Logbook(), name).course().recorded_steps]
    assert sorted(records) == sorted(Logbook().training_record(name)) != []


def test_a_released_record_keeps_its_steps_and_the_problems_seen(trainee):
    use_the_logbook("logbook-2-trainee.sqlite")
    assert [step.cells[:4] for step in trainee.course().recorded_steps] == [
        ["Lesson: Why volume is corrected", "begun", "", "0 of 2"],
        ["Lesson: API gravity and density", "done", "", "2 of 2"],
        ["Practice: LACT meter ticket", "done", "3", "24 of 24"],
        ["Practice: LPG meter ticket", "begun, weak", "1", "0 of 4"],
        ["Closing test", "done", "1", "12 of 12"],
    ]
    assert trainee.first_unseen("Meter ticket", Source("Meter ticket", False, "us", 1).keys_in_turn()) == 4


def test_format_1_of_the_notes_and_of_our_own_tickets_opens(trainee):
    use_the_logbook("logbook-2-training-1.sqlite")
    notes = trainee.notes()
    assert [(each.score_in_words, each.marked[0].ticket) for each in notes.results] == [
        ("2 of 4 (50 %)", "Asphalt ticket")
    ]
    assert (notes.open_test.at, notes.open_test.answers[0]) == (1, ("differs", "ctl", "ctl-omitted"))
    assert notes.to_revise == [("Pressure", 1, "Pressure correction left out")]
    (shelved,) = Shelf(Logbook()).tickets()
    assert posed_ticket_of(shelved.ticket).key == ("differs", "nsv", "")


@pytest.mark.parametrize(
    ("body", "words"), [({"format": 2}, "newer version"), ({"format": 1}, "damaged"), ({}, "damaged")]
)
def test_notes_that_cannot_be_read_are_explained_and_left_as_they_are(trainee, body, words):
    Logbook().keep("training", "New hire", body)
    with pytest.raises(FileError, match=words):
        trainee.keep_open_test(None)
    assert Logbook().named("training", "New hire") == body
