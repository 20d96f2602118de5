"""The Tickets tab, whose pages share one sitting."""

from functools import partial
from typing import cast

from vcfcore.titles import TICKET_TITLES
from vcfdesk.desk import Desk
from vcfdesk.late import late
from vcfdesk.tabs.page import Page
from vcfdesk.tabs.tickets.page import TicketPage
from vcfdesk.tabs.tickets.sitting import Sitting
from vcfdesk.widgets import look
from vcfdesk.widgets.lazy_tabs import LazyTabs


class TicketsTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.kinds, self._sitting = LazyTabs[TicketPage](documentMode=True), Sitting()
        for name, title in TICKET_TITLES.items():
            self.kinds.add(name, title, partial(self._make_page, name))
        self.kinds.currentChanged.connect(desk.result_changed)
        layout = look.column(self.kinds)
        layout.setContentsMargins(0, 2, 0, 0)
        self.setLayout(layout)

    def _make_page(self, name: str) -> TicketPage:
        kind = late("tabs.tickets.proving:ProvingPage") if name == "proving" else TicketPage
        return cast(TicketPage, kind(self.desk, name, self._sitting))

    @property
    def current(self) -> Page:
        return self.kinds.page()

    def select(self, name: str) -> None:
        self.kinds.select(name)

    def remember(self) -> None:
        for page in self.kinds.built.values():
            page.remember()
