"""During a test: one ticket at a time, forward and back. Only Hand in and Abandon end it, and both ask first."""

from functools import cache, partial

from PySide6.QtCore import Signal

from vcfcore.files import Progress
from vcfcore.training.judging import PosedTicket
from vcfcore.training.results import OpenTest, result_of
from vcfcore.training.set_tests import read_code
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.judging import JudgingBench
from vcfdesk.tabs.training.page import UNNOTICED_MS, TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm
from vcfdesk.widgets.worker import result_with_progress


class TakingPage(TrainingPage):
    handed_in = Signal(object, bool)  # the result, and whether it is saved
    abandoned = Signal()

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.judging, self.progress = JudgingBench(), look.label(role="quiet")
        self._back = look.button("&Back", partial(self._turn, -1))
        self._next = look.primary_button("&Next ticket", partial(self._turn, 1))
        self._hand_in = look.primary_button("Han&d in…", self._ask_to_hand_in)
        self._hand_in_early = look.button("Han&d in…", self._ask_to_hand_in)
        abandon = look.button("&Abandon…", self._ask_to_abandon)
        actions = (abandon, self.progress, None, self._hand_in_early, self._back, self._next, self._hand_in)
        self.lay_out(self.judging, grows=self.judging, actions=actions)
        self.judging.answered.connect(lambda: self._keep(self.open_test.answered(self.judging.answer)))

    def take_focus(self) -> None:
        self.judging.take_focus()

    def take_up(self, open_test: OpenTest) -> None:
        """Raises InputError if its code is not of this version."""
        self._test, self._trainee = read_code(open_test.code), self.room.trainee
        self.ticket = cache(self._test.ticket)
        self._keep(open_test)
        self.show_again()

    def _keep(self, open_test: OpenTest) -> None:
        self.open_test = open_test
        self.room.from_the_record(partial(self._trainee.keep_open_test, open_test), None)
        answered = sum(answer.outcome is not None for answer in open_test.answers)
        self.progress.setText(f"Test {open_test.code}: {answered} of {self._test.length} answered")

    def show_again(self) -> None:
        at, count = self.open_test.at, self._test.length
        self.judging.heading.setText(f"Ticket {at + 1} of {count}. Is it right?")
        self.judging.show_ticket(self.ticket(at), self.open_test.answers[at], self.decimal_mark)
        is_last = at + 1 == count
        self._back.setEnabled(at > 0)
        self._hand_in.setVisible(is_last)
        for button in (self._next, self._hand_in_early):
            button.setVisible(not is_last)

    def _turn(self, step: int) -> None:
        self._keep(self.open_test._replace(at=self.open_test.at + step))
        self.show_again()
        self.take_focus()

    def _unfinished(self) -> list[str]:
        """The tickets' numbers."""
        answers = enumerate(self.open_test.answers)
        return [str(at + 1) for at, answer in answers if not answer.outcome or self.ticket(at).what_is_lacking(answer)]

    def _ask_to_hand_in(self) -> None:
        question = "Hand the test in? You cannot change an answer afterwards."
        if unfinished := self._unfinished():
            which = f"ticket {unfinished[0]}" if len(unfinished) == 1 else f"tickets {', '.join(unfinished)}"
            question = f"You have not finished {which}. {question}"
        confirm(self, question, "Hand in", self._mark, "Go on with it")

    def _all_tickets(self, progress: Progress) -> list[PosedTicket]:
        tickets = []
        for at in range(self._test.length):
            progress(at, self._test.length)
            tickets.append(self.ticket(at))
        return tickets

    def _mark(self) -> None:
        tickets = result_with_progress(self, "Marking…", self._all_tickets, UNNOTICED_MS)
        if tickets is None:
            return
        saved = self.room.from_the_record(partial(self._trainee.hand_in, self.open_test, tickets), None)
        result = saved or result_of(self._test, tickets, self.open_test.answers, is_a_repeat=False)
        self.handed_in.emit(result, saved is not None)

    def _ask_to_abandon(self) -> None:
        question = "Abandon this test? Your answers are deleted, and it gets no result."
        confirm(self, question, "Abandon", self._abandon, "Go on with it")

    def _abandon(self) -> None:
        self.room.from_the_record(partial(self._trainee.keep_open_test, None), None)
        self.abandoned.emit()
