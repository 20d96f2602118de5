"""Training in the real window. The answers come from the trainee of `trainee.py`, who sees only what is shown."""

from decimal import Decimal

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel, QPushButton

import classroom
from helpers import check_of, log, logbook_held, pdf_pages
from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.judging import Answer
from vcfcore.training.papers import paper_for
from vcfcore.training.set_tests import SetTest
from vcfcore.training.tables.book import book_of
from vcfdesk.logbook_work import WindowRunner

SHORT_TEST = SetTest(("Bill of lading", "Bunker note"), 3, "metric", 60, 7)


def turn_to(user, name, trainee="New hire"):
    user.tab("training")
    tab = user.window.places.page()
    if tab.trainee.text() != trainee:
        user.enter(tab.trainee, trainee)
    tab.select(name)
    user.qtbot.wait(1)
    return user.window.page


def answer(user, box, text):
    user.enter(box, text)
    user.qtbot.keyClick(box, Qt.Key.Key_Return)


def texts_on(page):
    return [each.text() for kind in (QLabel, QPushButton) for each in page.findChildren(kind) if each.isVisible()]


def click_on_the_ticket(user, view, line):
    view.bring_into_view(line)
    user.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.point_of(line))


def judge(user, judging, given):
    if given.line:
        click_on_the_ticket(user, judging.bench.ticket, given.line)
    else:
        user.click(judging, f"{given.outcome.sign} {given.outcome.words}")
    if given.reason:
        user.enter(judging.reason, given.reason)


def work(user, page, **changes):
    for line, text in (classroom.figures_for(page.problem) | changes).items():
        assert page.line.value == line
        answer(user, page.box, text)
        if page.line.value == line and line != page.problem.asked[-1]:
            user.qtbot.keyClick(page.box, Qt.Key.Key_Return)


def saved_as_pdf(user, page, tmp_path):
    user.will_choose(tmp_path / "out.pdf")
    user.click(page, "Save as PDF")
    return pdf_pages(tmp_path / "out.pdf")


def test_a_lesson_is_done_once_its_answers_are_put_right(user):
    page = turn_to(user, "lessons")
    assert "0.99051" in page.text.toPlainText() and "reads 1,000 bbl" in page.live.toPlainText()
    for _ in range(20):
        user.qtbot.keyClick(page.controls[0], Qt.Key.Key_Left)
    assert "1,000.00 bbl" in page.live.toPlainText()
    (_, first), ((box,), second) = page.answers
    user.click(page, "Above 1")
    answer(user, box, "990")
    assert first.text().startswith("✕ Not right.") and page.score.text().startswith("0 of 2 right. Answer")
    assert turn_to(user, "course").status.text() == "0 of 35 steps done"
    user.click(user.window.page, "Continue")
    user.click(page, "Below 1")
    answer(user, box, "980.96")  # by_hand.factors_2004("crude", 849.014, 100) is 0.980958
    assert second.text().startswith("✓ Right.") and page.score.text() == "2 of 2 right. This lesson is done."
    user.click(page, "Continue")
    assert page.text.toPlainText().startswith("API gravity and density")
    assert {"1 of 35 steps done", "1 of 8"} <= set(texts_on(turn_to(user, "course")))


def test_a_trainers_lesson_with_no_questions_is_done_when_it_is_read(user, home):
    (home / "lessons").mkdir(parents=True)
    (home / "lessons/ours.md").write_text('+++\ntitle = "Seals & <locks>"\n+++\nLook at the seals.')
    user.click(turn_to(user, "course"), "Seals")
    assert user.window.page.text.toPlainText().endswith("Look at the seals.")
    user.click(user.window.page, "Continue")
    assert {"From your trainer", "1 of 1"} <= set(texts_on(turn_to(user, "course")))


def test_a_hint_turns_to_the_table_and_a_second_one_shows_its_cells(user):
    page = turn_to(user, "practice")
    view, tables = page.bench.ticket, page.bench.tables
    assert all(box.text in view.toPlainText() for box in paper_for(page.problem).boxes)
    click_on_the_ticket(user, view, "tov")
    book_of.cache_clear()  # as after many other tickets
    user.click(page, "Give a hint")
    assert tables.title.text() == "Strapping table · Lease tank" and not tables.grid.selectedIndexes()
    user.click(page, "Give a hint")
    cells = [index.data() for index in tables.grid.selectedIndexes()]
    assert len(cells) == 2 and f"{cells[0]} + 0.5 × ({cells[1]} − {cells[0]})" in page.feedback.text()
    click_on_the_ticket(user, view, "api60")
    work(user, page)
    assert page.score.text().startswith("9 of 10 right")


def test_a_slip_is_explained_carried_and_put_down_for_revision(user):
    page = turn_to(user, "practice")
    user.enter(page.topic, "Meter ticket")
    right = classroom.figures_for(page.problem)
    work(user, page, csw="1.00000", nsv=right["gsv"])
    assert page.feedback.text() == "✓ Net std.: Right, given your earlier figure."
    assert page.score.text() == "7 of 8 right at the first try." and "1.00000 ✕" in page.bench.ticket.toPlainText()
    user.click(page, "Show the solution")
    assert f"Net std.: {Decimal(right['nsv']):,} bbl" in page.bench.tables.solution.toPlainText()
    user.click(page, "Next problem")
    assert "✓" not in page.bench.ticket.toPlainText() and page.bench.tables.grid.isVisible()
    course = turn_to(user, "course")
    assert "S&W left out." in texts_on(course)
    user.click(course._revision, "A meter ticket")
    assert user.window.page.text.toPlainText().startswith("A meter ticket")


def test_three_right_problems_lead_on_to_the_next_step(user):
    user.click(turn_to(user, "course"), "VCF of an oil")
    page = user.window.page
    for button in ("Next problem", "Next problem", "Continue"):
        work(user, page)
        assert page.primary.text().replace("&", "") == button
        user.come_back()
        user.press("<Return>", "<Return>")
    assert user.window.page.text.toPlainText().startswith("Observed and base gravity")


def test_a_problem_whose_answer_was_shown_does_not_raise_the_record(user):
    user.click(turn_to(user, "practice"), "Show the solution")
    user.window.close()
    user.start()
    page = turn_to(user, "practice")
    assert page.number.value() == 2
    page.number.setValue(1)
    work(user, page)
    assert page.score.text() == "10 of 10 right at the first try. You have seen this one before, so it is not recorded."
    trainees = turn_to(user, "trainer").trainees
    assert [(row[0], row[-1]) for row in user.rows(trainees.trainees)] == [("New hire", "Run ticket")]
    assert user.rows(trainees.steps)[0][2:4] == ["1", "0 of 10"]


def test_find_the_fault_is_answered_by_a_click_on_the_ticket(user):
    page = turn_to(user, "fault")
    user.enter(page.topic, "Meter ticket")
    judging, outcomes = page.judging, set()
    user.qtbot.mouseClick(judging.bench.ticket.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(40, 70))
    assert "was worked out" in judging.feedback.text() and judging.answer == Answer()
    user.click(page, "Check my answer")
    assert judging.feedback.text() == "Choose an outcome first."
    while len(outcomes) < 3:
        given = classroom.answer_to(page.posed)
        judge(user, judging, given)
        user.click(page, "Check my answer")
        assert judging.feedback.text().startswith("✓ Right.")
        assert ("✕" in judging.bench.ticket.toPlainText()) == bool(given.line)
        outcomes.add(given.outcome)
        user.click(page, "Next problem")
    is_wrong = page.posed.key.outcome is Outcome.DIFFERS
    judge(user, judging, Answer(Outcome.AGREES) if is_wrong else Answer(Outcome.DIFFERS, "nsv", "typo"))
    user.click(page, "Check my answer")
    assert judging.feedback.text().startswith("✕ Not right.")


def start_the_test(user, code=SHORT_TEST.code):
    page = turn_to(user, "test")
    answer(user, page.start.code, code.lower())
    return page


def test_a_test_by_code_survives_closing_the_window_and_prints_as_a_record(user, tmp_path):
    page = start_the_test(user)
    first = classroom.answer_to(SHORT_TEST.ticket(0))
    judge(user, page.taking.judging, first)
    user.click(page, "Next ticket")
    user.window.close()
    user.start()
    user.click(turn_to(user, "course"), "Continue")
    page = user.window.page
    assert page.taking.judging.heading.text().startswith("Ticket 2 of 3")
    judge(user, page.taking.judging, classroom.answer_to(SHORT_TEST.ticket(1)))
    user.click(page, "Back")
    assert page.taking.judging.answer == first and not user.action("Print…").isEnabled()
    user.click(page, "Hand in")
    assert "not finished ticket 3" in user.message("Hand in")
    rows = user.rows(page.result.answers)
    assert [(row[1] == row[2], row[3]) for row in rows] == [(True, "2 of 2"), (True, "2 of 2"), (False, "0 of 2")]
    assert page.result.banner.words.text() == "Passed: 4 of 6 (66 %)" and user.action("Print…").isEnabled()
    (record,) = saved_as_pdf(user, page, tmp_path)
    wanted = ("New hire", SHORT_TEST.code, "4 of 6", "Passed", "Not answered", "Trainee, date", "Trainer, date")
    assert [words for words in (*wanted, "not a certificate") if words not in record] == []
    assert saved_as_pdf(user, turn_to(user, "trainer"), tmp_path) == [record]


def test_nothing_abandons_a_test_unasked(user):
    page, tab = start_the_test(user), user.window.places.page()
    user.click(page, "? Query")
    user.enter(tab.units, "metric")
    tab.set_number.setValue(5)
    assert turn_to(user, "test", "Someone else").start.isVisible()
    assert turn_to(user, "test").taking.judging.answer.outcome is Outcome.QUERY
    user.click(page, "Abandon")
    assert "answers are deleted" in user.message("Go on with it") and page.taking.isVisible()
    user.click(page, "Abandon")
    user.message("Abandon")
    assert page.start.isVisible() and user.rows(page.start.taken) == []


def test_a_test_needs_a_name_and_a_right_code(user):
    page = turn_to(user, "test", trainee="")
    user.click(page, "Start the test")
    assert "Type your name" in page.start.refusal.text()
    start_the_test(user, "Z" + SHORT_TEST.code[1:])
    assert "wrong letter or digit" in page.start.refusal.text()
    answer(user, page.start.code, "")
    assert page.taking.judging.heading.text().startswith("Ticket 1 of 6")


def test_a_click_on_the_tab_puts_the_cursor_in_the_code_and_a_pasted_one_goes_there(user):
    turn_to(user, "trainer").take_focus()
    bar = user.window.places.page().bar
    user.qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(4).center())
    start = user.window.page.start
    assert start.code.hasFocus()
    start.start_button.setFocus()
    user.paste(f"{SHORT_TEST.code}\n")
    assert start.isVisible() and start.about.text().startswith("That test has 3 tickets in metric units")


def test_a_test_is_marked_even_while_the_logbook_is_held(user, monkeypatch):
    monkeypatch.setattr(WindowRunner, "patience_s", 0.05)
    page = start_the_test(user)
    with logbook_held():
        judge(user, page.taking.judging, classroom.answer_to(SHORT_TEST.ticket(0)))
        user.click(page, "Hand in")
        user.message("Hand in")
    assert page.result.banner.words.text() == "Not passed: 2 of 6 (33 %)" and "not saved" in page.result.about.text()


def test_the_trainer_sets_a_test_and_prints_it_apart_from_its_key(user, tmp_path):
    page = turn_to(user, "trainer")
    user.view(page, "Set a test")
    setting = page.setting
    for box in setting.topics.values():
        box.setChecked(False)
    assert setting.about.text() == "Tick at least one topic." and not page.can_print
    assert not page.what.isVisible()
    for topic in SHORT_TEST.topics:
        setting.topics[topic].setChecked(True)
    setting.length.setValue(3)
    setting.variant.setValue(7)
    user.enter(setting.units, "metric")
    assert page.what.isVisible() and "a pass mark of 80 %" in setting.about.text()
    user.enter(setting.pass_mark, "60")
    assert setting.code.text() == SHORT_TEST.code
    paper = saved_as_pdf(user, page, tmp_path)
    user.enter(page.what, "Answer key")
    (key,) = saved_as_pdf(user, page, tmp_path)
    posed = SHORT_TEST.ticket(0)
    assert len(paper) == 6 and all(posed.problem.clutter["number"] in text for text in (paper[0], key))
    assert posed.in_words(posed.key) in key and "First wrong figure" in paper[0] and "Table 54A" in paper[1]


def test_exercises_are_the_screens_tickets_with_room_to_work_and_no_answers(user, tmp_path):
    problem = turn_to(user, "practice").problem
    page = turn_to(user, "trainer")
    user.view(page, "Exercises")
    page.exercises.count.setValue(2)
    ticket, tables, second, _ = saved_as_pdf(user, page, tmp_path)
    user.enter(page.what, "Answer key")
    (key,) = saved_as_pdf(user, page, tmp_path)
    net = problem.sheet["transferred_nsv"].text
    assert [box.text for box in paper_for(problem).boxes if box.text not in ticket] == []
    assert "Your working" in ticket and "Strapping table" in tables and "LACT METER TICKET" in second
    assert net in key and net not in ticket


def test_a_check_that_is_picked_in_the_logbook_is_practised_without_its_names(user):
    log(check_of(issuer="Secret & Co", stated_gsv="6209.77", stated_nsv="6209.77"), check_of(ticket="2"))
    trainer = turn_to(user, "trainer")
    user.view(trainer, "Our own tickets")
    user.click(trainer, "Pick in the logbook")
    user.window.page.grid.selectAll()
    user.menu("Use for training")
    assert "1 ticket.\nMeter ticket 2 was left out: it was not checked" in user.message()
    page = turn_to(user, "fault")
    user.enter(page.topic, "Our own tickets")
    shown = page.judging.bench.ticket.toPlainText()
    assert "6,209.77 bbl" in shown and "Secret" not in shown
    judge(user, page.judging, Answer(Outcome.DIFFERS, "nsv"))
    user.click(page, "Check my answer")
    assert page.judging.feedback.text().startswith("✓ Right. The ticket's NSV is 21.73 bbl too high")
    turn_to(user, "trainer").own.tickets.selectRow(0)
    user.click(trainer, "Remove")
    user.message("Remove")
    assert turn_to(user, "fault").topic.currentText() == "Any ticket"


def test_no_page_widens_the_smallest_window(user):
    size = (960, 500)
    user.start(*size)
    start_the_test(user)
    for name in ("course", "lessons", "practice", "fault", "test", "trainer"):
        page = turn_to(user, name)
        for row in range(len(page.lessons) if name == "lessons" else 0):
            page.titles.setCurrentRow(row)
            user.qtbot.wait(1)
        assert (name, user.window.size().toTuple()) == (name, size)
