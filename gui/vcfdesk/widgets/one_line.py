"""A line of words that takes the room it needs, and is cut short where it has less. Its tooltip then has it all."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import colour


class OneLine(look.Label):
    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.setFont(look.sized())
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.tint(role)

    def say(self, words: str) -> None:
        if words != self.text():
            self.setText(words)
            look.set_plain_tooltip(self, words)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        fitting = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() + 1)
        with QPainter(self) as painter:
            painter.setPen(colour(self.role or "text"))
            painter.drawText(self.rect(), look.LEFT, fitting)
