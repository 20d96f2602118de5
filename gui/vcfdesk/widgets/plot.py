"""The plot of the volume correction factor against temperature."""

from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainterPath
from PySide6.QtWidgets import QGraphicsEllipseItem, QGraphicsItem, QGraphicsPathItem, QGraphicsSimpleTextItem, QLabel

from vcfcore.quantities.figures import brief, localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.report import Curve, Plot, Report
from vcfcore.reports.views import (
    CLOSE_REACH_F,
    WIDE_REACH_F,
    Mark,
    MarkKind,
    Scale,
    View,
    marks_on,
    points_within,
    view_of,
)
from vcfdesk.widgets import look
from vcfdesk.widgets.chart import Chart
from vcfdesk.widgets.point_labels import Labelled, place_labels
from vcfdesk.widgets.theme import SMALL, colour, ems

# The liquid's own curve, and those that it is compared with: colour, dashes, and its key in the legend.
_PENS = (
    ("accent", Qt.PenStyle.SolidLine, "—"),
    ("second", Qt.PenStyle.DashLine, "- -"),
    ("third", Qt.PenStyle.DotLine, "···"),
    ("quiet", Qt.PenStyle.DashDotLine, "-·-"),
)
_FILLS = {MarkKind.BASE: "card", MarkKind.RECALCULATED: "accent", MarkKind.TICKET: "differs"}
_NEAR_POINTS = 8  # over a few degrees a curve is all but straight
_WHOLE_POINTS = 60
_DOT_PX = 9


def _path_of(curve: Curve, scale: Scale, count: int) -> QPainterPath:
    path = QPainterPath()
    for index, point in enumerate(points_within(curve, scale, count)):
        (path.lineTo if index else path.moveTo)(*point)
    return path


class _Dot(QGraphicsEllipseItem):
    def __init__(self) -> None:
        super().__init__(-_DOT_PX / 2, -_DOT_PX / 2, _DOT_PX, _DOT_PX)
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations)
        self.label = QGraphicsSimpleTextItem(self)
        self.label.setFont(look.sized(SMALL))


class VcfPlot(Chart):
    def __init__(self, is_close: bool = False) -> None:
        """A close plot is small: it stays near its points, and names the table in place of other liquids' curves."""
        super().__init__("Plot of the volume correction factor against temperature")
        self._is_close, self._decimal_mark = is_close, "."
        self.plot: Plot | None = None
        self._report: Report | None = None
        self._marks: list[Mark] = []
        self._curves: tuple[Curve, ...] = ()
        self._view: View | None = None
        self._words: tuple[object, ...] = ()
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText)
        self.whole_range = look.link("Whole range", self._show_again)
        self.whole_range.setCheckable(True)
        self.rows.insertLayout(0, look.row(look.Steady(self.legend), self.whole_range))
        # Qt's own items draw without calling into Python, which pyqtgraph's do several times per paint.
        self._lines = [QGraphicsPathItem() for _ in _PENS[: 1 if is_close else None]]
        self.dots = {kind: _Dot() for kind in (MarkKind.BASE, MarkKind.TICKET, MarkKind.RECALCULATED)}
        for part in (*reversed(self._lines), *self.dots.values()):
            self.item.vb.addItem(part, ignoreBounds=True)
        self.view.setAntialiasing(True)
        self.read_out = QGraphicsSimpleTextItem(self.item.vb)
        self.read_out.setFont(look.sized(SMALL))
        self.view.scene().sigMouseMoved.connect(self._hovered)
        self.item.vb.sigResized.connect(self._place_labels)
        self.follow_theme()

    def follow_theme(self) -> None:
        super().follow_theme()
        for line, (role, style, _) in zip(self._lines, _PENS, strict=False):
            width = (2 if role == "accent" else 1) * self.devicePixelRatio()
            line.setPen(pg.mkPen(colour(role), width=width, style=style))
        for kind, dot in self.dots.items():
            dot.setPen(pg.mkPen(colour("text")))
            dot.setBrush(colour(_FILLS[kind]))
            dot.label.setBrush(colour("text"))
        self.read_out.setBrush(colour("quiet"))
        self._words = ()
        self._show_again()

    def _show_again(self) -> None:
        self._view = None
        self.whole_range.setText("Near the point" if self.whole_range.isChecked() else "Whole range")
        self.show_plot(self.plot, self._decimal_mark, self._report)

    def show_plot(self, plot: Plot | None, decimal_mark: str = ".", report: Report | None = None) -> None:
        """The report gives the figures that the points are labelled with."""
        self.plot, self._decimal_mark, self._report = plot, decimal_mark, report
        self._marks = marks_on(plot, report) if plot else []
        self.read_out.setText("")
        self._show_words(plot)
        self._show_curves(plot)
        self._show_marks()

    def _show_words(self, plot: Plot | None) -> None:
        table = self._report.table if self._report else ""
        words = (plot.unit, plot.factor_label, table, *(curve.label for curve in plot.curves)) if plot else (None,)
        if words == self._words:
            return
        self._words, self._view = words, None
        self.whole_range.setVisible(plot is not None)
        self.caption.setText(f"Temperature, {symbol(plot.unit)}" if plot else "")
        if plot is None:
            self.legend.setText(look.coloured("The curve is drawn with the result.", "quiet"))
        elif self._is_close:
            title = " · ".join(filter(None, (plot.factor_label, table)))
            self.legend.setText(look.coloured(escape(title), "quiet"))
        else:
            keys = (
                look.coloured(f"{key} {escape(curve.label)}", role)
                for (role, _, key), curve in zip(_PENS, plot.curves, strict=False)
            )
            title = f'<b style="color: {colour("title").name()}">{escape(plot.factor_label)}</b>'
            self.legend.setText(" &nbsp;&nbsp; ".join((title, *keys)))

    def _show_curves(self, plot: Plot | None) -> None:
        is_whole = self.whole_range.isChecked()
        reach_f = CLOSE_REACH_F if self._is_close else WIDE_REACH_F
        view = view_of(plot, None if is_whole else reach_f, self._marks) if plot else None
        if view and self._view and all(map(Scale.serves_for, self._view, view)):
            view = self._view  # so that the axes stay put while a figure is typed
        self._view, curves = view, plot.curves if plot else ()
        if not self.show_scales(view, self._decimal_mark) and curves is self._curves:
            return
        self._curves = curves
        for index, line in enumerate(self._lines):
            if view and index < len(curves):
                line.setPath(_path_of(curves[index], view.temperatures, _WHOLE_POINTS if is_whole else _NEAR_POINTS))
            else:
                line.setPath(QPainterPath())

    def _label_of(self, mark: Mark) -> str:
        assert self.plot
        if mark.kind is MarkKind.RECALCULATED and all(each.kind is not MarkKind.TICKET for each in self._marks):
            return f"{mark.factor} at {brief(mark.point[0], 2)} {symbol(self.plot.unit)}"
        return f"{mark.name} {mark.factor}".rstrip()

    def _show_marks(self) -> None:
        marks = {mark.kind: mark for mark in self._marks}
        for kind, dot in self.dots.items():
            dot.setVisible(kind in marks)
            if kind in marks:
                dot.setPos(*marks[kind].point)
                dot.label.setText(localised(self._label_of(marks[kind]), self._decimal_mark))
        self._place_labels()

    def _place_labels(self) -> None:
        box, labels = self.item.vb, [self.dots[mark.kind].label for mark in self._marks]
        box.updateMatrix()
        points = [box.childGroup.mapToParent(QPointF(*mark.point)) for mark in self._marks]
        sizes = (label.boundingRect().size() for label in labels)
        labelled = map(Labelled, points, sizes, (mark.is_above for mark in self._marks))
        for label, point, place in zip(labels, points, place_labels(labelled, box.rect()), strict=True):
            label.setPos((place.topLeft() - point).toPoint())

    def _hovered(self, position: QPointF) -> None:
        if self.plot is None:
            return
        own, temperature = self.plot.curves[0], self.item.vb.mapSceneToView(position).x()
        at, factor = min(zip(own.temperatures, own.factors, strict=True), key=lambda point: abs(point[0] - temperature))
        self.read_out.setText(localised(f"{at:.2f} {symbol(self.plot.unit)}: {factor:.4f}", self._decimal_mark))
        self.read_out.setPos(self.item.vb.width() - self.read_out.boundingRect().width() - ems(0.3), ems(0.5))
