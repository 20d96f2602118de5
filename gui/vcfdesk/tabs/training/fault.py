"""Find the fault: judge one ticket at a time, and be told at once."""

from functools import partial

from vcfcore.training.judging import POINTS, Answer
from vcfcore.training.revision import tried_ticket
from vcfcore.training.sources import Source
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.judging import JudgingBench
from vcfdesk.tabs.training.page import UNNOTICED_MS, NumberedPage
from vcfdesk.widgets.worker import run_and_wait

_BY_SCORE = ("Not right.", "Half right.", "Right.")


class FaultPage(NumberedPage):
    is_judged = True

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.judging = JudgingBench()
        self._score: int | None = None  # until the answer is checked
        self._remark = ""
        buttons = (self.next_button, self.primary)
        self.lay_out(self.judging, grows=self.judging, actions=(*self.steppers(), None, *buttons))
        self.pose_the_next_unseen()

    def take_focus(self) -> None:
        self.judging.take_focus()

    @property
    def is_begun(self) -> bool:
        return self._score is not None

    def pose(self, source: Source, number: int) -> None:
        self.posed = run_and_wait(self, "Checking the ticket…", partial(source.ticket, number), UNNOTICED_MS)
        self._score, self.judging.answer = None, Answer()
        self.lead_with("Chec&k my answer", self._check)
        self.show_again()

    def show_again(self) -> None:
        judging = self.judging
        judging.heading.setText("Is this ticket right?")
        judging.show_ticket(self.posed, judging.answer, self.decimal_mark)
        if self._score is not None:
            self._show_the_key(self._score)

    def _show_the_key(self, score: int) -> None:
        posed = self.posed
        self.judging.close_with_the_key()
        self.judging.heading.setText(posed.in_words(posed.key))
        self.judge(self.judging.feedback, score == POINTS, f"{_BY_SCORE[score]} {posed.solution}{self._remark}")

    def _check(self) -> None:
        posed, answer = self.posed, self.judging.answer
        if lacking := posed.what_is_lacking(answer):
            self.judging.feedback.show_as(lacking, "query")
            return
        score = self._score = posed.score(answer)
        self._remark = self.attempt.end(score, POINTS, [tried_ticket(posed, answer, score)]) + self.lead_on()
        self.primary.setFocus()
        self._show_the_key(score)
