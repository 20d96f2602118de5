"""Find the fault, and the closing test: name a ticket's first wrong line and its cause."""

from PySide6.QtCore import Qt

from vcfcore.explaining.causes import SLIPS, capitalised
from vcfcore.quantities.units import symbol
from vcfcore.training.faults import TEST, TOPIC, Posed, closing_test, fault
from vcfcore.worksheets.lines import label_of
from vcfdesk.tabs.training.page import Classroom, NumberedPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.theme import ems


class FaultPage(NumberedPage):
    topic_name = TOPIC
    _ADVICE = "This ticket has one slip in it, or none. Work down it."

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.ticket, self.line, self.cause = Grid("The ticket's figures"), Chooser({}), Chooser({})
        self.ticket.setFixedWidth(ems(23))
        self.cause.offer({"": "There is no fault"} | {cause: capitalised(words) for cause, words in SLIPS.items()})
        self.cause.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.cause.view().setMinimumWidth(ems(23))
        self.answer_button, self.advice = look.primary_button("Chec&k my answer", self._answer), look.label(wrap=True)
        self.feedback = look.label(wrap=True)
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        answers = (
            look.captioned("Fi&rst wrong line", self.line),
            self.line,
            look.captioned("&Cause", self.cause),
            self.cause,
        )
        said = look.scrolled(self.feedback)
        right = Card(self.advice, *answers, said, grows=said)
        said.setMinimumWidth(ems(18))
        body = look.scrolled(look.panel(look.row(self.given, self.aids, self.ticket, right, grows=right)))
        self.lay_out(body, grows=body, actions=(*self.stepper, None, self.answer_button))
        self.pose_the_next_unseen()

    def pose(self) -> None:
        self._attempt = self.new_attempt()
        self._show(fault(*self.which), self._ADVICE)

    def _show(self, posed: Posed, advice: str) -> None:
        self.fault, sheet = posed, posed.problem.sheet
        self.show_given(posed.problem)
        rows = [
            (label_of(name).rpartition(", ")[2], self.localised(f"{text} {symbol(sheet[name].unit)}"))
            for name, text in posed.figures.items()
        ]
        self.ticket.show_rows([(posed.problem.topic, "As written"), *rows], (1,))
        self.line.offer({"": "None: all are right"} | {name: label_of(name) for name in posed.figures})
        self.cause.choose("")
        self.advice.setText(advice)
        self.feedback.clear()
        self.answer_button.setEnabled(True)

    def _answer(self) -> None:
        score = self.fault.score(self.line.value, self.cause.value)
        remark = self._attempt.end(score, 2)
        self.judge(
            self.feedback, score == 2, f"{('Not right.', 'Half right.', 'Right.')[score]} {self.fault.solution}{remark}"
        )
        self.answer_button.setEnabled(False)


class ClosingTestPage(FaultPage):
    topic_name, number_caption = TEST, "Test num&ber"

    def pose(self) -> None:
        self._attempt, self._tickets, self._scores = self.new_attempt(), closing_test(*self.which), list[int]()
        self.answer_button.setText("Gi&ve my answer")
        self._show_next()

    def _show_next(self) -> None:
        at = len(self._scores)
        advice = f"Ticket {at + 1} of {len(self._tickets)}. Some are right. You are told how you did at the end."
        self._show(self._tickets[at], advice)

    def _answer(self) -> None:
        self._scores.append(self.fault.score(self.line.value, self.cause.value))
        if len(self._scores) < len(self._tickets):
            self._show_next()
            return
        score, out_of = sum(self._scores), 2 * len(self._scores)
        remark = self._attempt.end(score, out_of)
        each = (
            f"{count}. {points} of 2. {posed.solution}"
            for count, (points, posed) in enumerate(zip(self._scores, self._tickets, strict=True), 1)
        )
        self.judge(self.feedback, None, "\n\n".join((f"You have {score} of {out_of}.{remark}", *each)))
        self.answer_button.setEnabled(False)
