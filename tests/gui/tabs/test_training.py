from PySide6.QtCore import Qt

from helpers import pdf_pages
from vcfcore.training.faults import closing_test, fault
from vcfcore.training.problems import problem


def turn_to(user, name):
    user.tab("training")
    tab = user.window.places.page()
    user.enter(tab.trainee, "New hire")
    tab.select(name)
    return user.window.page


def answer(user, box, text):
    user.enter(box, text)
    user.qtbot.keyClick(box, Qt.Key.Key_Return)


def test_a_lesson(user):
    page = turn_to(user, "lessons")
    assert "0.99051" in page.text.toPlainText() and "990.51 bbl" in page.live.toPlainText()
    for _ in range(20):
        user.qtbot.keyClick(page.controls[0], Qt.Key.Key_Left)
    assert "1000.00 bbl" in page.live.toPlainText()
    (_, first), ((box,), second) = page.answers
    user.click(page, "Above 1")
    answer(user, box, "980.96")  # by_hand.factors_2004("crude", 849.014, 100) is 0.980958
    assert (first.text()[:12], second.text()[:8]) == ("✗ Not right.", "✓ Right.")
    assert user.rows(turn_to(user, "trainer").record)[0][:4] == [
        "Lesson: Why volume is corrected",
        "done",
        "1",
        "1 of 2",
    ]
    course = turn_to(user, "course")
    assert "1 of 28 steps done" in course.status.text()
    user.click(course, "Continue")
    assert user.window.page.text.toPlainText().startswith("Checking your first ticket")


def test_a_practice_ticket_with_a_wrong_line(user):
    page, posed = turn_to(user, "practice"), problem("Meter ticket", "us", 1, 1)
    user.click(page, "Give a hint")
    assert "sample's temperature" in page.feedback["api60"].text()
    key = {name: str(posed.sheet[name].value) for name in posed.asked}
    for name, text in (key | {"csw": "1.00000", "nsv": key["gsv"]}).items():
        answer(user, page.boxes[name], text)
    assert page.feedback["gsv"].text() == "✓ Right."
    assert page.feedback["csw"].text().startswith("✗ Not right. Sediment and water")
    assert page.feedback["nsv"].text() == "✓ Right, given your earlier figure."
    assert page.score.text().startswith("7 of 8")
    user.click(page, "Show the worked solution")
    assert page.solution.isVisible() and any(key["nsv"] in row[1].replace(",", "") for row in page.solution.rows)
    user.click(page, "Next")
    assert not page.solution.isVisible() and page.boxes["nsv"].text() == ""


def test_a_problem_whose_answer_was_shown_does_not_raise_the_record(user):
    page, posed = turn_to(user, "practice"), problem("Meter ticket", "us", 1, 1)
    user.click(page, "Show the worked solution")
    user.window.close()
    user.start()
    page = turn_to(user, "practice")
    assert page.number.value() == 2
    page.number.setValue(1)
    for name in posed.asked:
        answer(user, page.boxes[name], str(posed.sheet[name].value))
    assert page.score.text() == "8 of 8 right at the first try. You have seen this one before, so it is not recorded."
    trainer = turn_to(user, "trainer")
    assert [(row[0], row[-1]) for row in user.rows(trainer.trainees)] == [("New hire", "Meter ticket")]
    assert user.rows(trainer.record)[0][2:4] == ["1", "0 of 8"]


def test_the_closing_test_has_right_and_wrong_tickets_and_is_marked_at_the_end(user):
    page, tickets = turn_to(user, "test"), closing_test("us", 1, 1)
    assert {bool(each.line) for each in tickets} == {True, False}
    for posed in tickets:
        assert page.feedback.text() == ""
        user.enter(page.line, posed.line)
        user.enter(page.cause, posed.causes[0] if posed.line else "")
        user.click(page, "Give my answer")
    assert page.feedback.text().startswith("You have 12 of 12.")
    assert user.rows(turn_to(user, "trainer").trainees)[0][2] == "passed, best 100%"


def test_find_the_fault(user):
    page = turn_to(user, "fault")
    number = next(number for number in range(1, 20) if fault("us", 1, number).line)
    page.number.setValue(number)
    planted = fault("us", 1, number)
    assert planted.figures["nsv"] in user.rows(page.ticket)[-1][1]
    user.enter(page.line, planted.line)
    user.enter(page.cause, planted.causes[0])
    user.click(page, "Check my answer")
    assert page.feedback.text().startswith("✓ Right. The first wrong line is")
    user.click(page, "Next")
    user.enter(page.cause, "roof-sign")
    user.click(page, "Check my answer")
    assert page.feedback.text().startswith("✗")


def test_exercises_key_and_record_are_printed_apart(user, tmp_path):
    page, printed = turn_to(user, "trainer"), {}
    user.window.places.page().set_number.setValue(12)
    page.desk.logbook.record_attempt("New hire", "LPG", 3, 4)
    for what in ("exercises", "key", "record"):
        user.enter(page.what, what)
        user.will_choose(tmp_path / "out.pdf")
        user.click(page, "Save as PDF")
        printed[what] = " ".join(pdf_pages(tmp_path / "out.pdf"))
    posed = problem("Meter ticket", "us", 12, 1)
    assert posed.fields["opening"] in printed["exercises"] and posed.fields["opening"] in printed["key"]
    assert posed.sheet["nsv"].text in printed["key"] and posed.sheet["nsv"].text not in printed["exercises"]
    assert "Round each line" in printed["exercises"] and "CPL, at this pressure" in printed["exercises"]
    assert "New hire" in printed["record"] and "3 of 4" in printed["record"]
