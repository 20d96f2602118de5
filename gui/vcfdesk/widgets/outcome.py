"""An outcome as it looks everywhere: its sign, its word and its colour."""

from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfdesk.widgets import look
from vcfdesk.widgets.theme import OUTCOME, colour, ems, is_narrow, is_short, spacings

_ICON_PX = 48
_CORNER_PX = 5
_LONG_WORDS = 18  # an outcome of more letters is set in smaller type


@cache
def _sign_icon(sign: str, colour_name: str) -> QIcon:
    picture, font = QPixmap(_ICON_PX, _ICON_PX), look.sized(bold=True)
    picture.fill(Qt.GlobalColor.transparent)
    font.setPixelSize(round(0.8 * _ICON_PX))
    with QPainter(picture) as painter:
        painter.setFont(font)
        painter.setPen(QColor(colour_name))
        painter.drawText(picture.rect(), Qt.AlignmentFlag.AlignCenter, sign)
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon


def outcome_icon(outcome: Outcome) -> QIcon:
    return _sign_icon(outcome.sign, colour(outcome).name())


class OutcomeBanner(QWidget):
    """The top of a result card."""

    def __init__(self) -> None:
        super().__init__()
        self._scale = OUTCOME * (0.85 if is_narrow() else 1)
        self.sign, self.words = (look.label(scale=self._scale, bold=True) for _ in range(2))
        self.sign.setFixedWidth(ems(1.5))
        layout = look.row(self.sign, look.Steady(self.words))
        layout.setSpacing(ems(0.4))
        layout.setContentsMargins(ems(spacings().card_side), 0, ems(0.3), 0)
        self.setLayout(layout)
        self.setFixedHeight(ems(2.4 if is_short() else 3.4))

    def show_outcome(self, words: str, looks_like: Outcome | None) -> None:
        """With no outcome to look like, it is grey and has no sign."""
        sign = looks_like.sign if looks_like else ""
        if (words, sign) == (self.words.text(), self.sign.text()):
            return
        self.sign.setText(sign)
        self.sign.setVisible(bool(sign))
        self.words.setFont(look.sized(self._scale * (0.85 if len(words) > _LONG_WORDS else 1), bold=True))
        self.words.setText(words)
        for label in (self.sign, self.words):
            label.tint(looks_like or Outcome.UNCHECKED)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(f"{self.words.role or Outcome.UNCHECKED}_ground"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0, 0, 0, _CORNER_PX), _CORNER_PX, _CORNER_PX)
