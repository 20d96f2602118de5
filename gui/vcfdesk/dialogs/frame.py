"""The frame of a tool window."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QLayout, QPushButton, QWidget

from vcfcore.fields import Field
from vcfdesk.desk import Desk
from vcfdesk.widgets import look
from vcfdesk.widgets.form import Form


class ToolDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, width_ems: float, height_ems: float, manual_page: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        wanted = QSize(look.ems(width_ems), look.ems(height_ems))
        self.resize(wanted.boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.manual_page = manual_page
        if manual_page:
            QShortcut(QKeySequence("F1"), self, self._help)

    def _help(self) -> None:
        from vcfdesk.dialogs.manual import ManualDialog

        ManualDialog(self, self.manual_page).show()

    def lay_out(self, *parts: QWidget | QLayout, grows: object, buttons: Iterable[QWidget | None] = (None,)) -> None:
        self.setLayout(look.column(*parts, look.row(*buttons, look.button("Close", self.close)), grows=grows))

    def remembered_form(self, desk: Desk, fields: Mapping[str, Field], first_time: Mapping[str, str]) -> Form:
        form, name = Form(fields.values(), desk.settings), self.manual_page
        form.load(desk.settings.entries.get(name, first_time))
        form.changed.connect(lambda: desk.settings.entries.update({name: form.state()}))
        return form

    def print_buttons(self, print_out: Callable[[str], object]) -> list[QPushButton]:
        """`print_out` is given the way: "print", "preview" or "pdf"."""
        ways = {"&Print…": "print", "Pre&view…": "preview", "Save as P&DF…": "pdf"}
        buttons = [look.button(text, partial(print_out, way)) for text, way in ways.items()]
        QShortcut(QKeySequence("Ctrl+P"), self, buttons[0].click)
        return buttons
