"""A page of the original with its figures marked. One is chosen with the mouse, or with the arrow keys and Enter."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QPixmap, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsPixmapItem, QGraphicsScene, QGraphicsView

from vcfcore.formats.page import Place
from vcfdesk.tabs.reading.drawn import Drawn
from vcfdesk.widgets import look
from vcfdesk.widgets.theme import colour

ZOOMS = (50, 75, 100, 125, 150, 200, 300, 400)  # percent of the size at which the page's width fits
_BESIDE_THE_PAGE_PX = 20  # the frame and a scroll bar
_PADDING_PX = 2.5
_MARGIN_PX = 60  # around a figure that is brought into view
_WASH = 40  # of 255
_CLICK_PX = 4  # a longer move drags the page
_STEPS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_COST_OF_A_SIDESTEP = 3


class Marks(NamedTuple):
    used: Collection[Place] = ()
    unread: Collection[Place] = ()
    current: Collection[Place] = ()  # of the field that has the cursor


class PageView(QGraphicsView):
    picked = Signal(object)  # a Place
    zoom_requested = Signal(int)  # a step in or out

    def __init__(self) -> None:
        super().__init__()
        look.as_part(self, "bare")
        self.setAccessibleName("The original")
        self.setAccessibleDescription("The arrow keys go from figure to figure, and Enter puts one in the field.")
        self.setScene(QGraphicsScene(self))
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.setMouseTracking(True)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self._paper = QGraphicsPixmapItem()
        self._paper.setTransformationMode(Qt.TransformationMode.SmoothTransformation)
        self.scene().addItem(self._paper)
        self.drawn: Drawn | None = None
        self.page_index, self.zoom, self.degrees = 0, 100, 0
        self.marks, self.choosable = Marks(), list[Place]()
        self.pointed_at: Place | None = None
        self._pressed_at = QPointF()

    def show_page(self, drawn: Drawn | None, index: int) -> None:
        self.drawn, self.page_index, self.pointed_at, self.choosable = drawn, index, None, []
        self._paper.setPixmap(QPixmap())
        self.scene().setSceneRect(QRectF(drawn.image.rect()) if drawn else QRectF())
        self.fit()
        self.verticalScrollBar().setValue(self.verticalScrollBar().minimum())

    def fit(self) -> None:
        """The picture is first made as small as it is shown, for Qt's own shrinking breaks thin letters."""
        if not self.drawn:
            return
        image, turned = self.drawn.image, QTransform().rotate(self.degrees)
        room_px = self.width() - _BESIDE_THE_PAGE_PX
        scale = min(room_px / turned.mapRect(image.rect()).width(), self.drawn.largest_scale) * self.zoom / 100
        width_px = max(min(round(image.width() * scale * self.devicePixelRatioF()), image.width()), 1)
        if width_px != self._paper.pixmap().width():
            self._paper.setPixmap(
                QPixmap.fromImage(image.scaledToWidth(width_px, Qt.TransformationMode.SmoothTransformation))
            )
            self._paper.setScale(image.width() / width_px)
        self.setTransform(turned.scale(scale, scale))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()

    def rect_of(self, place: Place) -> QRectF:
        """In the viewport, with room for its outline. It is empty for one on another page."""
        if not self.drawn or place.page != self.page_index:
            return QRectF()
        rect = self.viewportTransform().mapRect(self.drawn.rect_of(place))
        return rect.adjusted(-_PADDING_PX, -1, _PADDING_PX, 1) if rect.isValid() else rect

    def bring_into_view(self, place: Place) -> None:
        if self.drawn and place.page == self.page_index:
            self.ensureVisible(self.drawn.rect_of(place), _MARGIN_PX, _MARGIN_PX)

    def show_marks(self, marks: Marks, choosable: Sequence[Place]) -> None:
        self.marks, self.choosable = marks, list(choosable)
        self.viewport().update()

    def _outline(self, painter: QPainter, places: Collection[Place], pen: QPen) -> None:
        wash = QColor(pen.color())
        wash.setAlpha(_WASH)
        painter.setPen(pen)
        painter.setBrush(wash)
        for rect in filter(QRectF.isValid, map(self.rect_of, places)):
            painter.drawRoundedRect(rect, 3, 3)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        """The paper is white in both themes. What is unread is dashed as well as amber."""
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._outline(painter, self.marks.used, QPen(colour("primary"), 1))
        self._outline(painter, self.marks.unread, QPen(colour("unread_mark"), 2, Qt.PenStyle.DashLine))
        self._outline(painter, self.marks.current, QPen(colour("primary"), 2.5))
        self._outline(painter, [self.pointed_at] if self.pointed_at else [], QPen(colour("rail"), 2))

    def point_at(self, place: Place | None) -> None:
        self.pointed_at = place
        self.viewport().update()

    # The mouse

    def _place_at(self, point: QPointF) -> Place | None:
        """The smallest, where a code is part of a name."""
        under = (place for place in self.choosable if self.rect_of(place).contains(point))
        return min(under, key=lambda place: place.end - place.start, default=None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not event.buttons():
            self.point_at(self._place_at(event.position()))
            self.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if self.pointed_at else Qt.CursorShape.OpenHandCursor
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        is_a_click = (event.position() - self._pressed_at).manhattanLength() <= _CLICK_PX
        if is_a_click and event.button() == Qt.MouseButton.LeftButton and (place := self._place_at(event.position())):
            self.picked.emit(place)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        elif event.angleDelta().y():
            self.zoom_requested.emit(1 if event.angleDelta().y() > 0 else -1)

    # The keyboard

    def start_pointing(self) -> None:
        """At the field's own figure, or else at one that is unread, or else at the first that is not used."""
        free = [place for place in self.choosable if place not in self.marks.used]
        likeliest = (place for place in (*self.marks.current, *self.marks.unread, *free) if place in self.choosable)
        self._move_to(next(likeliest, next(iter(self.choosable), None)))

    def _move_to(self, place: Place | None) -> None:
        if place:
            self.point_at(place)
            self.bring_into_view(place)

    def _next_towards(self, start: Place, across: int, down: int) -> Place | None:
        if across and not self.degrees:
            at = self.choosable.index(start) + across
            return self.choosable[at] if 0 <= at < len(self.choosable) else None
        here, distances = self.rect_of(start), {}
        for place in self.choosable:
            step = self.rect_of(place).center() - here.center()
            ahead, aside = step.x() * across + step.y() * down, abs(step.x() * down + step.y() * across)
            if ahead > min(here.width(), here.height()) / 2:
                distances[place] = _COST_OF_A_SIDESTEP * ahead + aside
        return min(distances, key=distances.__getitem__, default=None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """On a scan, which has nothing to choose, the arrow keys scroll."""
        key = Qt.Key(event.key())
        if key in _STEPS and self.pointed_at in self.choosable:
            assert self.pointed_at
            self._move_to(self._next_towards(self.pointed_at, *_STEPS[key]))
        elif key in _STEPS and self.choosable:
            self.start_pointing()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.pointed_at:
            self.picked.emit(self.pointed_at)
        else:
            super().keyPressEvent(event)
