"""What every plot shares: pyqtgraph in the theme's colours, with quiet axes and lines only across."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGraphicsItem, QWidget

from vcfcore.reports.views import Scale
from vcfdesk.widgets import look
from vcfdesk.widgets.theme import SMALL, colour, ems

_CACHED = QGraphicsItem.CacheMode.DeviceCoordinateCache  # a keystroke mostly moves one point, and nothing else
_GRID_ALPHA = 255
_LETTER_EMS = 0.62


class Chart(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.view = pg.PlotWidget(enableMenu=False)
        self.view.setAccessibleName(name)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.view.setFrameShape(QFrame.Shape.NoFrame)
        self.item = self.view.getPlotItem()
        self.item.setContentsMargins(0, 8, 14, 0)
        self.item.hideButtons()
        self.item.setMouseEnabled(False, False)
        self.item.disableAutoRange()
        self.axes = {side: self.item.getAxis(side) for side in ("left", "bottom")}
        for axis in self.axes.values():
            axis.setStyle(tickFont=look.sized(SMALL), tickLength=0, hideOverlappingLabels=False, tickTextOffset=5)
            axis.setCacheMode(_CACHED)
        self.axes["left"].setGrid(_GRID_ALPHA)
        self.axes["left"].setZValue(-1000)  # under the curves
        self.axes["bottom"].setHeight(ems(1.7))
        self.caption = look.label(role="quiet", scale=SMALL)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._scales: object = None
        self.rows = look.column(self.view, look.Steady(self.caption), grows=self.view)
        self.rows.setSpacing(0)
        self.setLayout(self.rows)
        self.setMinimumSize(ems(14), ems(7))
        Chart.follow_theme(self)

    def follow_theme(self) -> None:
        self.view.setBackground(colour("card"))
        for axis in self.axes.values():
            axis.setPen(pg.mkPen(None))
            axis.setTickPen(colour("rule"))
            axis.setTextPen(colour("quiet"))

    def show_scales(self, scales: tuple[Scale, Scale] | None, decimal_mark: str) -> bool:
        """Across and up. An empty plot has none, or they would be the last ticket's. Returns whether they changed."""
        if (scales, decimal_mark) == self._scales:
            return False
        self._scales = (scales, decimal_mark)
        for side in self.axes:
            self.item.showAxis(side, scales is not None)
        if scales:
            across, up = scales
            ticks = up.labels(decimal_mark)
            self.axes["bottom"].setTicks([across.labels(decimal_mark)])
            self.axes["left"].setTicks([ticks])
            self.axes["left"].setWidth(ems(1 + _LETTER_EMS * max(len(text) for _, text in ticks)))
            spare = (up.high - up.low) / 12  # or the first and last ticks lose their labels
            self.item.setRange(
                xRange=(across.low, across.high), yRange=(up.low - spare, up.high + spare), padding=0.002
            )
        return True
