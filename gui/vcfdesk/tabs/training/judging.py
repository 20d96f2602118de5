"""Where a trainee judges a ticket: its outcome, its first wrong figure, and the reason."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QPushButton, QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.judging import OUTCOMES, REASON_NAMES, Answer, PosedTicket
from vcfcore.training.papers import Paper
from vcfdesk.tabs.training.ticket_view import Note
from vcfdesk.tabs.training.workbench import Workbench
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.theme import is_narrow

_HOW = "Check it from the top. Click the first wrong figure on the ticket, or choose another outcome."
_NO_REASON = "Cause, method or question"
_ONLY_RESULTS = "Click a figure that was worked out. What was measured or read off must be taken as it stands."


def notes_on_a_marked_ticket(paper: Paper, answer: Answer, key: Answer) -> dict[str, Note]:
    """The figure that was chosen, and the one that is really the first wrong one."""
    notes = {answer.line: Note(ground="paper_chosen")} if answer.line else {}
    for box in paper.boxes:
        if box.line and box.line == key.line:
            notes[box.line] = Note(f"{box.text} {Outcome.DIFFERS.sign}", "paper_wrong", "paper_wrong_ground")
    return notes


class JudgingBench(QWidget):
    answered = Signal()  # the trainee has changed their answer

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.feedback = look.label(role="title", bold=True, wrap=True), look.label(wrap=True)
        self.line, self.reason = Chooser({}, "First wrong figure"), Chooser({}, _NO_REASON)
        self.outcomes = {outcome: self._outcome_button(outcome) for outcome in OUTCOMES}
        self._group = QButtonGroup(self)
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.bench = Workbench(Card(self.heading, self._outcomes_grid(), self._choosers(), self.feedback))
        self.setLayout(look.column(self.bench))
        self._posed: PosedTicket | None = None
        self.answer, self._is_open = Answer(), True
        self.bench.ticket.chosen.connect(self._choose_line)
        self.bench.ticket.missed.connect(self._say_what_can_be_chosen)
        self.line.currentIndexChanged.connect(lambda: self._choose_line(self.line.value))
        self.reason.currentIndexChanged.connect(lambda: self._change(self.answer._replace(reason=self.reason.value)))

    def _outcome_button(self, outcome: Outcome) -> QPushButton:
        button = look.button(f"{outcome.sign} {outcome.words}", lambda: self._choose(outcome))
        button.setCheckable(True)
        button.setProperty("outcome", "agrees" if outcome.is_pass else outcome.value)
        button.setAccessibleName(outcome.words)
        return button

    def _outcomes_grid(self) -> QGridLayout:
        grid, across = new_grid(), 2 if is_narrow() else len(OUTCOMES)
        grid.setHorizontalSpacing(grid.verticalSpacing())
        for at, button in enumerate(self.outcomes.values()):
            self._group.addButton(button)
            grid.addWidget(button, *divmod(at, across))
        return grid

    def _choosers(self) -> QGridLayout:
        grid = new_grid()
        grid.setHorizontalSpacing(grid.verticalSpacing())
        for column, (chooser, share) in enumerate(((self.line, 2), (self.reason, 3))):
            chooser.let_shrink()
            grid.addWidget(chooser, 0, column)
            grid.setColumnStretch(column, share)
        return grid

    def take_focus(self) -> None:
        """Not on an outcome, where its ring would look like an answer."""
        self.line.setFocus()

    def show_ticket(self, posed: PosedTicket, answer: Answer, decimal_mark: str) -> None:
        self._posed, self.answer, self._is_open = posed, answer, True
        self.bench.show_problem(posed.problem, posed.figures, decimal_mark)
        with QSignalBlocker(self.line):
            self.line.offer({"": "First wrong figure…"} | self.bench.paper.captions)
        self._show_answer()

    def _show_answer(self) -> None:
        assert self._posed
        outcome, line, reason = self.answer
        reasons = self._posed.reasons_for(outcome)
        prompt = f"Choose the {REASON_NAMES[outcome]}…" if outcome and reasons else _NO_REASON
        self._group.setExclusive(False)  # or the last one could not be cleared
        for each, button in self.outcomes.items():
            button.setChecked(each is outcome)
            button.setEnabled(self._is_open)
        self._group.setExclusive(True)
        with QSignalBlocker(self.line), QSignalBlocker(self.reason):
            self.line.choose(line)
            self.reason.offer({"": prompt, **reasons})
            self.reason.choose(reason)
        self.line.setEnabled(self._is_open)
        self.reason.setEnabled(self._is_open and bool(reasons))
        self.reason.setVisible(self._posed.is_made_up)
        self.feedback.show_as(_HOW, "quiet")
        self.bench.ticket.write({line: Note(ground="paper_chosen")} if line else {})

    def _change(self, answer: Answer) -> None:
        if self._is_open and answer != self.answer:
            self.answer = answer
            self._show_answer()
            self.answered.emit()

    def _choose(self, outcome: Outcome) -> None:
        if outcome is not self.answer.outcome:
            self._change(Answer(outcome))

    def _choose_line(self, line: str) -> None:
        reason = self.answer.reason if self.answer.outcome is Outcome.DIFFERS else ""
        self._change(Answer(Outcome.DIFFERS, line, reason))

    def _say_what_can_be_chosen(self) -> None:
        if self._is_open:
            self.feedback.show_as(_ONLY_RESULTS, "quiet")

    def close_with_the_key(self) -> None:
        """The answer can no longer be changed, and the ticket shows where it is wrong."""
        assert self._posed
        self._is_open = False
        self._show_answer()
        self.bench.ticket.write(notes_on_a_marked_ticket(self.bench.paper, self.answer, self._posed.key))
        self.bench.tables.offer_the_solution(self._posed.problem, opens_it=False)
