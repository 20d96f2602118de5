"""Tickets: a tab for each kind, and the way to open a ticket's own file."""

from functools import partial

from vcfcore.titles import REPORT_TITLES, TICKET_TITLES
from vcfdesk.desk import READING, Desk
from vcfdesk.tabs.page import Page
from vcfdesk.tabs.place import TabbedPlace
from vcfdesk.tabs.tickets.page import TicketPage
from vcfdesk.widgets import look

_TABS = TICKET_TITLES | REPORT_TITLES
_TAB_OF_THE_STANDARDS = "meter-ticket"  # a bill of lading is worked by its liquid's standard alone


def _make_page(desk: Desk, name: str) -> Page:
    if name.startswith(READING):
        from vcfdesk.tabs.reading.page import ReadingPage  # it brings the whole reader

        return ReadingPage(desk, name.removeprefix(READING))
    if name in REPORT_TITLES:
        from vcfdesk.tabs.surveys.page import ShipShorePage, SurveyPage

        return (SurveyPage if name == "survey" else ShipShorePage)(desk, name)
    if name != "proving":
        return TicketPage(desk, name)
    from vcfdesk.tabs.tickets.proving import ProvingPage  # it brings the reader's words, for runs that are pasted

    return ProvingPage(desk, name)


class TicketsPlace(TabbedPlace):
    """While a ticket's original is open, its tab shows that in place of the form for typing."""

    def __init__(self, desk: Desk) -> None:
        opener = look.button("&Open a ticket…", self._open_a_ticket)
        super().__init__(desk, _TABS, partial(_make_page, desk), corner=[opener])
        self._reading: dict[str, str] = {}  # the page that shows an original, by its tab

    def _open_a_ticket(self) -> None:
        from vcfdesk.dialogs.files import ask_and_open

        ask_and_open(self.desk, self.window())

    def page_under(self, tab: str) -> str:
        name = self._reading.get(tab)
        return name if name and self.pages.built[name].holds_an_original else tab

    def select(self, name: str) -> None:
        """An original in which nothing was recognised opens under the tab that is showing."""
        if name in _TABS:
            self._reading.pop(name, None)
            super().select(name)
        elif name.startswith(READING):
            showing = self.tab if self.tab in TICKET_TITLES else _TAB_OF_THE_STANDARDS
            self._show_an_original(name.removeprefix(READING) or showing)
        else:
            self.show_page(self.page_under(self.tab), self.tab)

    def _show_an_original(self, calculation: str) -> None:
        tab = calculation if calculation in TICKET_TITLES else _TAB_OF_THE_STANDARDS
        self._reading[tab] = READING + calculation
        self.show_page(READING + calculation, tab)

    def remember(self) -> None:
        """What is beside an original comes back in the form for typing, so it goes in last."""
        for name in sorted(self.pages.built, key=lambda name: name.startswith(READING)):
            self.pages.built[name].remember()
