"""A window of a size in ems, with a row of buttons at its foot."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from vcfdesk.widgets import look


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, width_ems: float, height_ems: float) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        wanted = QSize(look.ems(width_ems), look.ems(height_ems))
        self.resize(wanted.boundedTo(self.screen().availableSize() - QSize(20, 50)))

    def lay_out(self, *parts: QWidget | QLayout, grows: object, buttons: Iterable[QWidget | None] = (None,)) -> None:
        self.setLayout(look.column(*parts, look.row(*buttons, look.button("Close", self.close)), grows=grows))
