"""A window of a size in ems, with an action bar at its foot as a page has."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from vcfdesk.widgets import look
from vcfdesk.widgets.cards import action_bar, stacked
from vcfdesk.widgets.theme import ems


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, width_ems: float, height_ems: float) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        room = self.screen().availableSize().expandedTo(parent.window().size()) - QSize(20, 50)
        self.resize(QSize(ems(width_ems), ems(height_ems)).boundedTo(room))

    def lay_out(
        self,
        *pieces: look.Piece,
        grows: object,
        buttons: Iterable[look.Piece] = (None,),
        primary: QPushButton | None = None,
        closing_word: str = "Close",
        hint: QWidget | None = None,
    ) -> None:
        body = look.with_margins(look.column(*pieces, grows=grows))
        last = [look.button(closing_word, self.close), *filter(None, [primary])]
        bar = action_bar(*filter(None, [hint]), *buttons, *last, grows=hint)
        self.setLayout(stacked(body, bar, grows=body))
