"""A message that floats over the page for a few seconds."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QWidget

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import ems, spacings

_LEAST_MS = 3000
_MS_PER_LETTER = 50
_WIDEST_EMS = 48
_PADDING_PX = 36


class Toast(QLabel):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        look.as_part(self, "toast")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def say(self, text: str) -> None:
        """An empty text takes the last message away."""
        if not text:
            self.hide()
            return
        self.setText(text)
        self.ensurePolished()
        room = self.window().size()
        width = min(self.fontMetrics().horizontalAdvance(text) + _PADDING_PX, ems(_WIDEST_EMS), room.width())
        height = self.heightForWidth(width)
        self.setGeometry((room.width() - width) // 2, room.height() - height - ems(spacings().bar + 0.6), width, height)
        self.show()
        self.raise_()
        self._timer.start(_LEAST_MS + _MS_PER_LETTER * len(text))
