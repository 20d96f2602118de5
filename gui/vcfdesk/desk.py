"""What the tabs and dialogs of one window share, and what the window asks of a tab."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from vcfcore.storage.settings import Settings

if TYPE_CHECKING:
    from vcfcore.storage.logbook import Logbook
    from vcfdesk.printing.document import Printout


class Desk(QObject):
    preferences_changed = Signal()
    logbook_changed = Signal()  # tanks or counterparties
    result_changed = Signal()
    said = Signal(str)  # for the status bar
    open_requested = Signal(str, object, object)  # a calculation, its entries, and a tank that comes with them

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings

    @cached_property
    def logbook(self) -> "Logbook":
        from vcfcore.storage.logbook import Logbook

        return Logbook()


class Page(QWidget):
    """A tab, or a dialog's contents, that may have something to print."""

    manual_page = "index"
    print_name = "VCF Desk"
    is_settled = True  # false while part of the result is still on its way

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk

    @property
    def current(self) -> "Page":
        """The page that the menus act on."""
        return self

    @property
    def can_print(self) -> bool:
        return False

    def printout(self) -> "Printout":
        raise NotImplementedError

    def after_printing(self) -> None:
        """Called when paper or a PDF has come out."""

    def select(self, name: str) -> None:
        """Shows the inner page of that name, if there is one."""

    def take_focus(self) -> None:
        """Puts the cursor where typing starts."""

    def open_file(self, path: Path) -> None:
        raise NotImplementedError

    def remember(self) -> None:
        """Puts the entries into the settings."""

    def clear(self) -> None:
        """Empties the entries."""

    def output(self, way: str, printout: "Printout | None" = None) -> bool:
        """The way is "print", "preview" or "pdf"."""
        from vcfdesk.printing.output import WAYS

        done = WAYS[way](self, printout or self.printout(), self.desk.settings, self.print_name)
        if done and printout is None:
            self.after_printing()
        return done
