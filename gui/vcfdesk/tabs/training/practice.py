"""Practice: fill in a ticket's open boxes one by one, and be told at once."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLineEdit

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import localised, places_of, with_thousands
from vcfcore.quantities.units import symbol
from vcfcore.training.hints import advice_for, working_for
from vcfcore.training.marking import Mark, Verdict, mark_for
from vcfcore.training.papers import paper_for
from vcfcore.training.revision import Tried, tried_line
from vcfcore.training.sources import Source
from vcfcore.training.tables.book import book_of
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import UNNOTICED_MS, NumberedPage
from vcfdesk.tabs.training.ticket_view import Note
from vcfdesk.tabs.training.workbench import Workbench
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems, is_narrow
from vcfdesk.widgets.worker import run_and_wait

_HOW = "Find its figures on the ticket and in the tables. Type it, and press Enter."
_HOW_TO_GO_ON = " Enter goes on with your figure as it is."
_SOLVED = "The right figures are on the ticket, and their working is below."
_LONGEST_FIGURE = 24


class PracticePage(NumberedPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self._typed: dict[str, str] = {}
        self._marks: dict[str, Mark] = {}
        self._first_tries: dict[str, Tried] = {}
        self._hinted: set[str] = set()
        self._is_solved, self._is_finished = False, False
        self.bench = Workbench(self._answer_card())
        self.bench.ticket.chosen.connect(self._choose)
        hint, solve = look.button("&Give a hint", self.hint), look.button("Sho&w the solution", self.solve)
        helps = (hint, solve, self.next_button, self.primary)
        self.lay_out(self.bench, grows=self.bench, actions=(*self.steppers(), None, *helps))
        self.pose_the_next_unseen()

    def _answer_card(self) -> Card:
        self.line, self.box, self.unit = Chooser({}, "The figure to work"), QLineEdit(), look.label(role="quiet")
        self.feedback, self.score = look.label(wrap=True), look.label(role="title", bold=True, wrap=True)
        self.line.let_shrink()
        self.box.setAccessibleName("Your figure")
        self.box.setAlignment(look.RIGHT)
        self.box.setFont(look.sized())
        self.box.setMaxLength(_LONGEST_FIGURE)
        self.box.setFixedWidth(ems(9 if is_narrow() else 11))
        self.unit.setFixedWidth(ems(4.5))
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.feedback.setMinimumHeight(2 * self.feedback.fontMetrics().lineSpacing())
        self.line.currentIndexChanged.connect(self._show_the_line)
        self.box.returnPressed.connect(self._enter)
        entry = look.row(self.line, self.box, self.unit, grows=self.line)
        entry.setSpacing(ems(0.5))
        return Card(self.score, entry, self.feedback)

    def take_focus(self) -> None:
        self.box.setFocus()

    @property
    def is_begun(self) -> bool:
        return bool(self._first_tries or self._is_solved)

    def remember(self) -> None:
        self.leave()

    def leave(self) -> None:
        """A problem that is left after a wrong line counts as far as it went, or leaving would raise the score."""
        tries = list(self._first_tries.values())
        if any(each.slip for each in tries):
            self.attempt.end(sum(not each.slip for each in tries), len(tries), tries)

    def pose(self, source: Source, number: int) -> None:
        self.problem = source.problem(number)
        self._typed, self._marks, self._first_tries, self._hinted = {}, {}, {}, set()
        self._is_solved, self._is_finished = False, False
        with QSignalBlocker(self.line):
            self.line.offer(paper_for(self.problem).captions)
        self.score.setText("Work the open boxes of this ticket")
        self.lead_with("Chec&k", self._enter)
        self.show_again()
        if self.isVisible() and not self.number.hasFocus() and not self.topic.hasFocus():
            self.box.setFocus()

    def show_again(self) -> None:
        self.bench.show_problem(self.problem, None, self.decimal_mark)
        if self._is_finished:
            self.bench.tables.offer_the_solution(self.problem, opens_it=False)
        self._show_the_line()

    def _choose(self, line: str) -> None:
        self.line.choose(line)
        self.box.setFocus()

    def _note_on(self, line: str) -> Note:
        ground = "paper_chosen" if line == self.line.value else "paper_open"
        mark = self._marks.get(line)
        if self._is_solved and not (mark and mark.verdict is Verdict.RIGHT):
            return Note(self.for_reading(self.problem.sheet[line].text), ground=ground)
        if mark is None:
            return Note(ground=ground)
        figure = with_thousands(self._typed[line], self.decimal_mark)
        if mark.is_right:
            return Note(f"{figure} {Outcome.AGREES.sign}", "paper_right", ground)
        return Note(f"{figure} {Outcome.DIFFERS.sign}", "paper_wrong", ground)

    def _show_the_line(self) -> None:
        name = self.line.value
        line, mark = self.problem.sheet[name], self._marks.get(name)
        shape = "A or B" if isinstance(line.value, str) else f"{0:.{places_of(line.value)}f}"
        self.box.setPlaceholderText(localised(shape, self.decimal_mark))
        self.box.setText(self._typed.get(name, ""))
        self.box.selectAll()
        self.unit.setText(symbol(line.unit))
        if mark is None:
            self.feedback.show_as(_HOW, "quiet")
        else:
            self.judge(self.feedback, mark.is_right, mark.text + ("" if mark.is_right else _HOW_TO_GO_ON))
        self.bench.ticket.write({each: self._note_on(each) for each in self.problem.asked})
        self.bench.ticket.bring_into_view(name)

    def _go_on(self) -> None:
        """To the next box that is open, if there is one."""
        asked, at = self.problem.asked, self.problem.asked.index(self.line.value) + 1
        self.line.choose(next((line for line in (*asked[at:], *asked) if line not in self._marks), self.line.value))

    def _enter(self) -> None:
        line, text = self.line.value, self.box.text().strip()
        if self._is_finished and text == self._typed.get(line, ""):
            self.primary.setFocus()
            return
        if not text or text == self._typed.get(line):
            self._go_on()
            return
        marking = partial(mark_for, self.problem, line, self._typed | {line: text}, self.decimal_mark)
        mark = run_and_wait(self, "Marking…", marking, UNNOTICED_MS)
        if mark.verdict is Verdict.UNREAD:
            self.judge(self.feedback, None, mark.text)
            return
        self._typed[line], self._marks[line] = text, mark
        self._tried(line, mark.is_right, mark.cause)
        self._show_the_line()
        if mark.is_right:
            self._go_on()
            self.judge(self.feedback, True, f"{self.bench.paper.captions[line]}: {mark.text}")
        if len(self._marks) == len(self.problem.asked):
            self._finish()

    def _tried(self, line: str, is_right: bool, cause: str = "") -> None:
        self.attempt.begin()
        self._first_tries.setdefault(line, tried_line(self.problem, line, is_right, cause))

    def _finish(self) -> None:
        if self._is_finished:
            return
        self._is_finished = True
        tries, count = list(self._first_tries.values()), len(self.problem.asked)
        score = sum(not each.slip for each in tries)
        remark = self.attempt.end(score, count, tries)
        self.score.setText(f"{score} of {count} right at the first try.{remark}{self.lead_on()}")
        self.bench.tables.offer_the_solution(self.problem, opens_it=False)

    def hint(self) -> None:
        """In words, and when asked again with the figures put in."""
        line = self.line.value
        is_second = line in self._hinted
        self._hinted.add(line)
        if is_second:  # the working all but gives the answer
            self._tried(line, is_right=False)
        if lookup := book_of(self.problem).lookups.get(line):
            self.bench.tables.open_at(lookup, shows_the_cells=is_second)
        advice = f"{advice_for(self.problem, line)} A second hint puts the figures in, and costs this line."
        self.judge(self.feedback, None, working_for(self.problem, line) if is_second else advice)
        self.box.setFocus()

    def solve(self) -> None:
        self._is_solved = True
        self._finish()
        self._show_the_line()
        self.feedback.show_as(_SOLVED, "quiet")
        self.bench.tables.offer_the_solution(self.problem, opens_it=True)
