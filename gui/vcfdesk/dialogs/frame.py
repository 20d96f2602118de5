"""The frame of a tool window."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton, QWidget

from vcfcore.worksheets.fields import Field
from vcfdesk.desk import Desk
from vcfdesk.dialogs.manual import ManualDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.card_form import CardForm
from vcfdesk.widgets.dialog import Dialog


class ToolDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, width_ems: float, height_ems: float, manual_page: str = "") -> None:
        super().__init__(parent, title, width_ems, height_ems)
        self.manual_page = manual_page
        if manual_page:
            QShortcut(QKeySequence("F1"), self, self._help)

    def _help(self) -> None:
        ManualDialog(self, self.manual_page).show()

    def remembered_form(
        self, desk: Desk, name: str, fields: Mapping[str, Field], first_time: Mapping[str, str]
    ) -> CardForm:
        form = CardForm(fields.values(), desk.settings)
        form.load(desk.settings.entries.get(name, first_time))
        form.changed.connect(lambda: desk.settings.entries.update({name: form.state()}))
        return form

    def print_buttons(self, print_out: Callable[[str], object]) -> list[QPushButton]:
        """`print_out` is given the way: "print", "preview" or "pdf". The last button is the primary one."""
        ways = {"Pre&view…": "preview", "Save as P&DF…": "pdf"}
        primary = look.primary_button("&Print…", partial(print_out, "print"))
        QShortcut(QKeySequence("Ctrl+P"), self, primary.click)
        return [*(look.button(text, partial(print_out, way)) for text, way in ways.items()), primary]
