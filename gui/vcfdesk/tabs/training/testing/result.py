"""After a test: each answer against the right one, with the ticket that is chosen. It prints as a record."""

from functools import partial

from PySide6.QtCore import Qt, Signal

from vcfcore.errors import InputError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import day_in_words
from vcfcore.training.papers import paper_for
from vcfcore.training.results import Result
from vcfcore.training.set_tests import read_code
from vcfdesk.printing.printout import Printout
from vcfdesk.printing.training import record_of_a_test
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.judging import notes_on_a_marked_ticket
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.tabs.training.ticket_view import TicketView
from vcfdesk.tabs.training.workbench import paper_card
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.outcome import OutcomeBanner

_POINTS_COLUMN = 3
_NOT_SAVED = "This result is not saved, as the logbook could not be used. Print it now."
_OF_ANOTHER_VERSION = "This test was taken with another version of VCF Desk, so its tickets cannot be shown."


class ResultPage(TrainingPage):
    closed = Signal()

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.banner, self.about = OutcomeBanner(), look.label(wrap=True)
        self.answers, self.ticket = Grid("Your answers and the right ones", whole_rows=True), TicketView()
        self.heading, self.solution = look.label(role="title", bold=True, wrap=True), look.label(wrap=True)
        self.solution.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.answers.yielding_column = 2
        said = Card(self.about, self.heading, self.solution, grows=self.solution)
        summary = Card(self.banner, look.scrolled(look.as_part(said, "")))
        summary.rows.setContentsMargins(1, 1, 1, 1)
        below = look.in_shares(look.row(paper_card(self.ticket), summary), 1, 1)
        body = look.in_shares(look.column(table_card(self.answers), below), 2, 3)
        save = look.button("Save as P&DF…", partial(self.output, "pdf"))
        print_it = look.primary_button("P&rint the record…", partial(self.output, "print"))
        self.lay_out(body, grows=body, actions=(look.button("A&nother test", self.closed.emit), None, save, print_it))
        self.answers.selectionModel().selectionChanged.connect(self.show_again)

    def take_focus(self) -> None:
        self.answers.setFocus()

    def show_result(self, result: Result, is_saved: bool) -> None:
        self._result, self._trainee = result, self.desk.settings.trainee
        looks_like = Outcome.AGREES if result.is_passed else Outcome.DIFFERS
        self.banner.show_outcome(f"{result.verdict}: {result.score_in_words}", looks_like)
        taken = f"{self._trainee} took test {result.code} on {day_in_words(result.day)}."
        said = ("" if is_saved else _NOT_SAVED, taken, f"It has {result.description}", result.remark)
        self.about.setText(" ".join(filter(None, said)))
        self.answers.show_rows(result.rows, (_POINTS_COLUMN,))
        points = [each.points for each in result.marked]
        self.answers.selectRow(points.index(min(points)))

    def show_again(self) -> None:
        result, mark = self._result, self.decimal_mark
        for at in self.answers.selected_rows()[:1]:
            self.heading.setText(f"Ticket {at + 1}. {result.marked[at].right}")
            try:
                posed = read_code(result.code).ticket(at)
            except InputError:
                self.ticket.clear()
                self.solution.setText(_OF_ANOTHER_VERSION)
                return
            self.solution.setText(self.for_reading(posed.solution))
            paper = paper_for(posed.problem, posed.figures, mark)
            self.ticket.show_paper(paper)
            self.ticket.write(notes_on_a_marked_ticket(paper, result.answers[at], posed.key))
            self.ticket.bring_into_view(posed.key.line or posed.problem.asked[-1])

    @property
    def can_print(self) -> bool:
        return True

    def printout(self) -> Printout:
        self.print_name = f"Test record {self._trainee} {self._result.code}"
        record = record_of_a_test(self._trainee, self._result, self.desk.settings)
        return lambda progress: [record]
