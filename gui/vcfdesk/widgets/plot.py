"""pyqtgraph plots in the window's colours: the base that all share, and VCF against temperature."""

from html import escape
from typing import cast

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication, QPainterPath, QPalette
from PySide6.QtWidgets import (
    QGraphicsEllipseItem,
    QGraphicsItem,
    QGraphicsPathItem,
    QGraphicsRectItem,
    QVBoxLayout,
    QWidget,
)

from vcfcore.quantities.figures import localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.report import Curve, Plot
from vcfdesk.widgets import look

_PENS = (
    ("accent", Qt.PenStyle.SolidLine, "——"),
    ("second", Qt.PenStyle.DashLine, "– –"),
    ("agrees", Qt.PenStyle.DotLine, "····"),
    ("quiet", Qt.PenStyle.DashDotLine, "–·–"),
)
_CACHED = QGraphicsItem.CacheMode.DeviceCoordinateCache  # a keystroke mostly moves one point, and nothing else


def _path_of(curve: Curve) -> QPainterPath:
    """Every sixth point is enough, except where LPG bends down at its end."""
    count = len(curve.factors)
    path, temperatures = QPainterPath(), curve.temperatures
    for index in (*range(0, count - 7, 6), *range(count - 7, count)):
        (path.lineTo if index else path.moveTo)(temperatures[index], curve.factors[index])
    return path


def _widened(low: float, high: float, step: float) -> tuple[float, float]:
    return low // step * step, -(-high // step) * step


class _Axis(pg.AxisItem):  # type: ignore[misc]
    decimal_mark = "."

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [text.replace(".", self.decimal_mark) for text in super().tickStrings(values, scale, spacing)]


class Chart(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.axes = {side: _Axis(side) for side in ("left", "bottom")}
        self.view = pg.PlotWidget(axisItems=self.axes, enableMenu=False)
        self.view.setAccessibleName(name)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.item = self.view.getPlotItem()
        self.item.setContentsMargins(4, 6, 10, 2)
        self.item.hideButtons()
        self.item.setMouseEnabled(False, False)
        self.item.showGrid(True, True, 0.15)
        for axis in self.axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0)
            axis.setCacheMode(_CACHED)
        self.setMinimumSize(look.ems(14), look.ems(9))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.view, 1)
        Chart.follow_theme(self)

    def follow_theme(self) -> None:
        palette = QGuiApplication.palette()
        self.ink = palette.color(QPalette.ColorRole.Text)
        self.view.setBackground(palette.color(QPalette.ColorRole.Base))
        for axis in self.axes.values():
            axis.setPen(look.colour("quiet"))
            axis.setTextPen(self.ink)

    def show_axes(self, shown: bool) -> None:
        """An empty plot has none, or they would be those of the last ticket."""
        for side in self.axes:
            self.item.showAxis(side, shown)

    def label_axes(self, across: str, up: str, decimal_mark: str) -> None:
        for side, text in (("bottom", across), ("left", up)):
            self.axes[side].decimal_mark = decimal_mark
            self.axes[side].setLabel(text, color=self.ink.name())


class VcfPlot(Chart):
    def __init__(self) -> None:
        super().__init__("Plot of the volume correction factor against temperature")
        self.item.disableAutoRange()
        self.plot: Plot | None = None
        self._curves: tuple[Curve, ...] = ()
        self._spans: tuple[tuple[float, float], ...] = ()
        self._labels: tuple[object, ...] = ()
        self._decimal_mark = "."
        self.legend = look.label(scale=0.9, wrap=True)  # under the plot, where it covers no curve
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.legend.setAlignment(Qt.AlignmentFlag.AlignCenter)
        cast(QVBoxLayout, self.layout()).addWidget(self.legend)
        # Qt's own items draw without calling into Python, which pyqtgraph's do several times per paint.
        self._lines = [QGraphicsPathItem() for _ in _PENS]
        self._base, self.point = QGraphicsRectItem(-3.5, -3.5, 7, 7), QGraphicsEllipseItem(-5, -5, 10, 10)
        for marker in (self._base, self.point):
            marker.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations)
        for part in (*self._lines, self._base, self.point):
            self.item.vb.addItem(part, ignoreBounds=True)
        self.view.setAntialiasing(True)
        self.read_out = pg.LabelItem("", color=self.ink, justify="right")
        self.read_out.setParentItem(self.item.vb)
        self.read_out.anchor((1, 0), (1, 0), (-4, 0))
        self.view.scene().sigMouseMoved.connect(self._hovered)
        self.follow_theme()
        self._show_parts(False)

    def follow_theme(self) -> None:
        super().follow_theme()
        for line, (role, style, _) in zip(self._lines, _PENS, strict=True):
            width = (2 if role == "accent" else 1) * self.devicePixelRatio()
            line.setPen(pg.mkPen(look.colour(role), width=width, style=style))
        self.point.setBrush(look.colour("differs"))
        for marker in (self._base, self.point):
            marker.setPen(pg.mkPen(self.ink))
        self.read_out.setAttr("color", self.ink)
        self._labels = ()
        if self.plot:
            self._relabel(self.plot)

    def _show_parts(self, shown: bool) -> None:
        self.show_axes(shown)
        for part in (*self._lines, self._base, self.point):
            part.setVisible(shown)
        if not shown:
            self._labels = ()
            self.legend.setText(" ")

    def show_plot(self, plot: Plot | None, decimal_mark: str = ".") -> None:
        if (plot is None) != (self.plot is None):
            self._show_parts(plot is not None)
        self.plot, self._decimal_mark = plot, decimal_mark
        if self.read_out.text:
            self.read_out.setText("")
        if plot is None:
            return
        labels = (plot.unit, plot.factor_label, decimal_mark, *(curve.label for curve in plot.curves))
        if labels != self._labels:
            self._labels = labels
            self._relabel(plot)
        if plot.curves is not self._curves:
            self._curves = plot.curves
            for index, line in enumerate(self._lines):
                curve = plot.curves[index] if index < len(plot.curves) else None
                line.setPath(_path_of(curve) if curve else QPainterPath())
            own = plot.curves[0]
            # In steps, so that the axes stay put while a density is typed.
            lowest, highest = min(own.factors), max(own.factors)
            step = 0.02 if highest - lowest < 0.3 else 0.1
            spans = (_widened(own.low, own.high, 10), _widened(lowest, highest, step))
            if spans != self._spans:
                self._spans = spans
                self.item.setRange(xRange=spans[0], yRange=spans[1], padding=0.01)
        self.point.setVisible(plot.point is not None)
        self.point.setPos(*plot.point or (0, 0))

    def _relabel(self, plot: Plot) -> None:
        self.label_axes(f"Temperature, {symbol(plot.unit)}", plot.factor_label, self._decimal_mark)
        self._base.setPos(plot.base, 1.0)
        keys = [(role, sample, curve.label) for (role, _, sample), curve in zip(_PENS, plot.curves, strict=False)]
        keys += [("differs", "●", "This ticket"), ("quiet", "□", "Base")]
        entries = (
            f'<font color="{look.colour(role).name()}"><b>{sample}</b></font> {escape(text)}'.replace("> ", ">&nbsp;")
            for role, sample, text in keys
        )
        self.legend.setText(" &nbsp; ".join(f"<nobr>{entry}</nobr>" for entry in entries))

    def _hovered(self, position: QPointF) -> None:
        if self.plot is None:
            return
        own, temperature = self.plot.curves[0], self.item.vb.mapSceneToView(position).x()
        at, factor = min(zip(own.temperatures, own.factors, strict=True), key=lambda point: abs(point[0] - temperature))
        self.read_out.setText(localised(f"{at:.2f} {symbol(self.plot.unit)}: {factor:.4f}", self._decimal_mark))
