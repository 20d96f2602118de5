"""The tickets that were picked from the logbook, each as a trainee will see it."""

from functools import partial

from vcfcore.review.period import ALL_DATES
from vcfcore.storage.checks import to_the_minute
from vcfcore.training.own.posing import posed_ticket_of
from vcfcore.training.own.shelf import Shelf
from vcfcore.training.papers import paper_for
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import UNNOTICED_MS
from vcfdesk.tabs.training.ticket_view import TicketView
from vcfdesk.tabs.training.trainer.view import TrainerView
from vcfdesk.tabs.training.workbench import paper_card
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.worker import run_and_wait

_HOW_TO_PICK = "Choose the checks, and then More > Use for training."
_HOW = (
    "A check from the logbook becomes a problem under the topic “Our own tickets”, in Practice and in Find the fault. "
    "Its names, number, date and price are left out."
)


class OwnTicketsView(TrainerView):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.tickets, self.ticket = Grid("Our own tickets", whole_rows=True), TicketView()
        self._remove = look.button("Re&move…", self._ask_to_remove)
        buttons = look.row(look.button("Pic&k in the logbook", self._pick), self._remove, None)
        listed = look.column(look.label(_HOW, wrap=True), self.tickets, buttons, grows=self.tickets)
        self.setLayout(look.in_shares(look.row(listed, paper_card(self.ticket)), 2, 3))
        self.tickets.selectionModel().selectionChanged.connect(self._show_the_chosen)
        room.own_tickets_changed.connect(self._list)
        self._list()

    def _list(self) -> None:
        own = enumerate(self.room.own_tickets, 1)
        rows = [(str(number), each.title, to_the_minute(each.added_at)) for number, each in own]
        self.tickets.show_rows([("Problem", "Kind", "Added"), *rows])
        self._show_the_chosen()

    def _show_the_chosen(self) -> None:
        rows = self.tickets.selected_rows()
        self._remove.setEnabled(bool(rows))
        if not rows:
            self.ticket.setPlainText("Choose a ticket to see it." if self.room.own_tickets else "")
            return
        posing = partial(posed_ticket_of, self.room.own_tickets[rows[0]].ticket)
        posed = run_and_wait(self, "Checking the ticket…", posing, UNNOTICED_MS)
        self.ticket.show_paper(paper_for(posed.problem, posed.figures, self.room.desk.settings.decimal_mark))

    def _pick(self) -> None:
        self.room.desk.open_requested.emit("logbook", ALL_DATES)
        self.room.desk.said.emit(_HOW_TO_PICK)

    def _ask_to_remove(self) -> None:
        keys = [self.room.own_tickets[row].key for row in self.tickets.selected_rows()]
        what = "this ticket" if len(keys) == 1 else f"these {len(keys)} tickets"

        def remove() -> None:
            Shelf(self.room.desk.logbook).remove(keys)
            self.room.read_own_tickets()

        confirm(self, f"Remove {what} from training? The logbook keeps its checks.", "Remove", remove)
