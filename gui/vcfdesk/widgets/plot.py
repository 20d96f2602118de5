"""pyqtgraph plots in the window's colours: the base that all share, and VCF against temperature."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication, QPalette
from PySide6.QtWidgets import QGraphicsItem, QVBoxLayout, QWidget

from vcfcore.figures import localised
from vcfcore.report import Curve, Plot
from vcfcore.units import symbol
from vcfdesk.widgets import look

_PENS = (
    ("accent", Qt.PenStyle.SolidLine),
    ("second", Qt.PenStyle.DashLine),
    ("agrees", Qt.PenStyle.DotLine),
    ("quiet", Qt.PenStyle.DashDotLine),
)
_CACHED = QGraphicsItem.CacheMode.DeviceCoordinateCache  # a keystroke mostly moves one point, and nothing else


class _Axis(pg.AxisItem):  # type: ignore[misc]
    decimal_mark = "."

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [text.replace(".", self.decimal_mark) for text in super().tickStrings(values, scale, spacing)]


class Chart(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        palette = QGuiApplication.palette()
        self.ink = palette.color(QPalette.ColorRole.Text)
        self.axes = {side: _Axis(side, pen=look.colour("quiet"), textPen=self.ink) for side in ("left", "bottom")}
        background = palette.color(QPalette.ColorRole.Base)
        self.view = pg.PlotWidget(background=background, axisItems=self.axes, enableMenu=False)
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
        self.setMinimumSize(look.ems(18), look.ems(11))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)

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
        self._labels: tuple[object, ...] = ()
        self._decimal_mark = "."
        self.legend = self.item.addLegend(offset=(6, -4), labelTextColor=self.ink, verticalSpacing=-6)
        self._lines = [pg.PlotCurveItem(antialias=True) for _ in _PENS]
        for line, (role, style) in zip(self._lines, _PENS, strict=True):
            line.setPen(look.colour(role), width=2 if role == "accent" else 1, style=style)
            line.setCacheMode(_CACHED)
        self._base = pg.ScatterPlotItem(symbol="s", size=7, pen=self.ink, brush=None)
        self.point = pg.ScatterPlotItem(size=10, pen=self.ink, brush=look.colour("differs"))
        for part in (*self._lines, self._base, self.point):
            self.item.addItem(part, ignoreBounds=True)
        self.read_out = pg.LabelItem("", color=self.ink, justify="right")
        self.read_out.setParentItem(self.item.vb)
        self.read_out.anchor((1, 0), (1, 0), (-4, 0))
        self.view.scene().sigMouseMoved.connect(self._hovered)

    def show_plot(self, plot: Plot | None, decimal_mark: str = ".") -> None:
        if (plot is None) != (self.plot is None):
            for part in (*self._lines, self._base, self.point, self.legend):
                part.setVisible(plot is not None)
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
                line.setData(*((np.array(curve.temperatures), np.array(curve.factors)) if curve else ([], [])))
            own = plot.curves[0]
            # In steps of 0.02, so that the axes stay put while a density is typed.
            heights = (min(own.factors) // 0.02 * 0.02, -(-max(own.factors) // 0.02) * 0.02)
            self.item.setRange(xRange=(own.low, own.high), yRange=heights, padding=0.02)
        self.point.setData(pos=[plot.point] if plot.point else [])

    def _relabel(self, plot: Plot) -> None:
        self.label_axes(f"Temperature, {symbol(plot.unit)}", plot.factor_label, self._decimal_mark)
        self._base.setData(pos=[(plot.base, 1.0)])
        self.legend.clear()
        named = [(line, curve.label) for line, curve in zip(self._lines, plot.curves, strict=False)]
        for part, text in (*named, (self.point, "This ticket"), (self._base, "Base")):
            self.legend.addItem(part, text)
        for sample, text in self.legend.items:
            sample.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
            sample.mouseClickEvent = lambda event: None  # a click would hide the curve
            text.item.setCacheMode(_CACHED)

    def _hovered(self, position: QPointF) -> None:
        if self.plot is None:
            return
        own, temperature = self.plot.curves[0], self.item.vb.mapSceneToView(position).x()
        at, factor = min(zip(own.temperatures, own.factors, strict=True), key=lambda point: abs(point[0] - temperature))
        self.read_out.setText(localised(f"{at:.2f} {symbol(self.plot.unit)}: {factor:.4f}", self._decimal_mark))
