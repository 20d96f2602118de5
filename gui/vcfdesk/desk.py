"""What the tabs and dialogs of one window share. Anything that goes upward is one of its signals."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal

from vcfcore.quantities.capacity import Tank
from vcfcore.storage.settings import Settings
from vcfcore.titles import REPORT_TITLES

if TYPE_CHECKING:
    from vcfcore.reading.tickets import Ticket
    from vcfcore.storage.entries import Original
    from vcfcore.storage.logbook import Logbook


# A batch's row is told of corrections to it: the form's entries as they were given, and as they are now.
TakeBack = Callable[[Mapping[str, str], Mapping[str, str]], object]
READING = "reading "  # before a calculation's name, or alone, it names the page that shows an original


class Handover(NamedTuple):
    """Entries on their way to another page. They replace its own, unless they are only `partial`."""

    texts: Mapping[str, str]
    tanks: tuple[Tank, ...] = ()  # of a saved check, in place of the saved tanks of those names
    remark: str = ""
    partial: bool = False
    ticket: "Ticket | None" = None  # where the entries were read from a ticket's own text
    take_back: TakeBack | None = None
    is_of_a_batch: bool = False
    original: "Original | None" = None  # to keep with the check, on a page that does not show it

    def page_for(self, calculation: str) -> str:
        """Entries that have an original are shown beside it. A survey has it among its own views."""
        has_an_original = self.ticket and self.ticket.printed and calculation not in REPORT_TITLES
        return READING + calculation if has_an_original else calculation


class Desk(QObject):
    preferences_changed = Signal()
    logbook_changed = Signal()  # tanks, provers, provings or what is saved for a meter or an issuer
    layouts_changed = Signal()
    checks_changed = Signal()  # one was saved, followed up or deleted
    result_changed = Signal()
    said = Signal(str)  # a passing message. An empty one takes the last away
    open_requested = Signal(str, object)  # a page's name, and what it is to receive

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        self.opens_files_as_a_survey = False  # while that page is showing

    @cached_property
    def logbook(self) -> "Logbook":
        """Its modules bring every calculation, which must not delay the first paint."""
        from vcfcore.storage.logbook import Logbook
        from vcfdesk.logbook_work import WindowRunner

        return Logbook(runner=WindowRunner())
