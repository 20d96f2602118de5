"""Tickets: a tab for each kind, and the way to open a ticket's own file."""

from functools import partial

from PySide6.QtWidgets import QPushButton

from vcfcore.titles import TICKET_TITLES
from vcfdesk.desk import Desk
from vcfdesk.tabs.page import Page
from vcfdesk.tabs.place import TabbedPlace
from vcfdesk.tabs.tickets.page import TicketPage
from vcfdesk.widgets import look


def _make_page(desk: Desk, name: str) -> Page:
    if name != "proving":
        return TicketPage(desk, name)
    from vcfdesk.tabs.tickets.proving import ProvingPage  # it brings the reader's words, for runs that are pasted

    return ProvingPage(desk, name)


def tickets_place(desk: Desk) -> Page:
    def open_a_ticket() -> None:
        from vcfdesk.dialogs.files import ask_and_open

        ask_and_open(desk, opener.window())

    opener: QPushButton = look.button("&Open a ticket…", open_a_ticket)
    return TabbedPlace(desk, TICKET_TITLES, partial(_make_page, desk), corner=[opener])
