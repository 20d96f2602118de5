"""A drawing of where a hydrometer is read."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from vcfdesk.widgets.theme import colour, ems

_WIDTH, _HEIGHT = 440, 190
_SURFACE, _MENISCUS_TOP = 112, 92


class MeniscusDrawing(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(ems(11))
        self.setAccessibleName(
            "A clear liquid is read at its flat surface, and an opaque one at the top of the meniscus"
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scale = min(self.width() / _WIDTH, self.height() / _HEIGHT)
            painter.translate((self.width() - scale * _WIDTH) / 2, 0)
            painter.scale(scale, scale)
            font = self.font()
            font.setPixelSize(12)
            painter.setFont(font)
            self._draw(painter, "Transparent: at the flat surface", QColor(235, 190, 80, 110), _SURFACE)
            painter.translate(_WIDTH / 2, 0)
            self._draw(painter, "Opaque: at the top of the meniscus", QColor(92, 68, 44), _MENISCUS_TOP)

    def _draw(self, painter: QPainter, caption: str, liquid: QColor, read_at: int) -> None:
        ink, stem = self.palette().text().color(), QRectF(88, 24, 34, 160)
        painter.setPen(ink)
        painter.drawText(QRectF(0, 0, 216, 20), Qt.AlignmentFlag.AlignCenter, caption)
        painter.setBrush(self.palette().base())
        painter.drawRect(stem)
        for y in range(32, 180, 10):
            painter.drawLine(QPointF(stem.left(), y), QPointF(stem.left() + (22 if y % 50 == 32 else 12), y))
        outline = QPainterPath(QPointF(10, _SURFACE))
        outline.lineTo(55, _SURFACE)
        outline.quadTo(stem.left(), _SURFACE, stem.left(), _MENISCUS_TOP)
        outline.lineTo(stem.right(), _MENISCUS_TOP)
        outline.quadTo(stem.right(), _SURFACE, 155, _SURFACE)
        for corner in ((200, _SURFACE), (200, 184), (10, 184)):
            outline.lineTo(*corner)
        painter.fillPath(outline, liquid)
        painter.setPen(QPen(colour("differs"), 1.5, Qt.PenStyle.DashLine))
        painter.drawLine(10, read_at, 200, read_at)
        painter.drawText(138, read_at - 6, "Read here")
