"""What the window asks of a page."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from vcfdesk.desk import Desk
from vcfdesk.printing.printout import Printout
from vcfdesk.widgets.asking import telling_errors

Commands = dict[str, Callable[[], object]]
WAYS_OUT = ("print", "preview", "pdf")


class Page(QWidget):
    manual_page = "index"
    print_name = "VCF Desk"
    is_settled = True  # false while part of the result is still on its way
    holds_an_original = False

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk

    @property
    def current(self) -> "Page":
        """The page that the menus act on."""
        return self

    @property
    def tab_name(self) -> str:
        """That of the page to open at the next start."""
        return self.manual_page

    @property
    def can_print(self) -> bool:
        return False

    def commands(self) -> Commands:
        """What the menus can ask of this page now, by name."""
        printing: Commands = {way: partial(self.output, way) for way in WAYS_OUT if self.can_print}
        return printing | {"clear": self.clear}

    def printout(self) -> Printout:
        raise NotImplementedError

    def after_printing(self) -> None:
        """Called when paper or a PDF has come out."""

    def select(self, name: str) -> None:
        """Shows the inner page of that name, if there is one."""

    def take_focus(self) -> None:
        """Puts the cursor where typing starts."""

    def receive(self, given: object) -> None:
        raise NotImplementedError

    def remember(self) -> None:
        """Puts the entries into the settings."""

    def clear(self) -> None:
        """Empties the entries."""

    def output(self, way: str) -> None:
        from vcfdesk.printing.output import put_out  # printing is not needed to draw the window

        with telling_errors(self):
            if put_out(way, self, self.printout(), self.desk.settings, self.print_name):
                self.after_printing()
