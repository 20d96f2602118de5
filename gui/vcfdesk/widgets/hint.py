"""Two quiet lines, such as tell how an entry is read and what its field is for."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import SMALL, ems

_LINES = 2
_LOST_AT_A_BREAK_EMS = 7


class Hint(look.Steady):
    def __init__(self) -> None:
        self.label, self._words = look.label(role="quiet", scale=SMALL, wrap=True), ""
        super().__init__(self.label, _LINES)

    def say(self, words: str) -> None:
        """What does not fit is cut short. Its tooltip has it all."""
        self._words = words
        look.set_plain_tooltip(self, words)
        room_px = max(_LINES * self.width() - ems(_LOST_AT_A_BREAK_EMS), 0)
        self.label.setText(self.label.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, room_px))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.say(self._words)
