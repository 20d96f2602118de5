"""Points in order, each coloured by its outcome: a batch's differences, a proving's runs, a meter's history."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from vcfcore.explaining.outcomes import Outcome
from vcfcore.reports.views import Scale, scale_for
from vcfdesk.widgets.chart import Chart
from vcfdesk.widgets.theme import colour

_MARKERS = {
    Outcome.AGREES: "o",
    Outcome.CONVENTION: "s",
    Outcome.QUERY: "d",
    Outcome.DIFFERS: "t1",
    Outcome.UNCHECKED: "x",
}
_MOST_STEPS_ACROSS = 10
_MOST_STEPS_UP = 3
_LEAST_STEP_UP = 0.0001

Stretch = tuple[float, float, float]  # from, to and height


class ChartPoint(NamedTuple):
    across: float
    up: float
    outcome: Outcome
    key: int = 0  # what a click on it stands for


def _path_along(stretches: Sequence[Stretch], *offsets: float) -> QPainterPath:
    path = QPainterPath()
    for offset in offsets:
        for index, (start, end, height) in enumerate(stretches):
            (path.lineTo if index else path.moveTo)(start, height + offset)
            path.lineTo(end, height + offset)
    return path


class PointChart(Chart):
    point_clicked = Signal(int)

    def __init__(self, name: str, caption: str) -> None:
        super().__init__(name)
        self._caption = caption
        self.points = pg.ScatterPlotItem(size=8, pen=None)
        self.points.sigClicked.connect(lambda _, spots, event: self.point_clicked.emit(int(spots[0].data())))
        self._centre, self._limits = QGraphicsPathItem(), QGraphicsPathItem()
        for item in (self._centre, self._limits, self.points):
            self.item.vb.addItem(item, ignoreBounds=True)
        self._shown: Sequence[ChartPoint] = ()
        self.follow_theme()
        self.show_points((), ".")

    def follow_theme(self) -> None:
        super().follow_theme()
        self._brushes = {outcome: pg.mkBrush(colour(outcome)) for outcome in _MARKERS}
        self._centre.setPen(pg.mkPen(colour("edge")))
        self._limits.setPen(pg.mkPen(colour("second"), style=Qt.PenStyle.DashLine))
        self._set_points(self._shown)

    def _set_points(self, points: Sequence[ChartPoint]) -> None:
        self.points.setData(
            x=[point.across for point in points],
            y=[point.up for point in points],
            data=[point.key for point in points],
            brush=[self._brushes[point.outcome] for point in points],
            symbol=[_MARKERS[point.outcome] for point in points],
        )

    def _move_points(self, points: Sequence[ChartPoint]) -> None:
        """A keystroke mostly changes only heights, which is many times quicker than setting the points anew."""
        if [point._replace(up=0) for point in points] != [point._replace(up=0) for point in self._shown]:
            self._set_points(points)
        elif points:
            self.points.data["y"] = np.array([point.up for point in points])
            self.points.prepareGeometryChange()
            self.points.bounds = [None, None]
            self.points.update()
        self._shown = points

    def show_points(
        self, points: Sequence[ChartPoint], decimal_mark: str, band: Sequence[Stretch] = (), limit: float = 0.0
    ) -> None:
        """`band` is a centre line, at zero if none is given. Dashes run `limit` above and below it."""
        self._move_points(points)
        self.caption.setText(self._caption if points else "")
        places = [point.across for point in points]
        first, last = min(places, default=0) - 0.5, max(places, default=0) + 0.5
        stretches = (band or [(first, last, 0.0)]) if points else []
        self._centre.setPath(_path_along(stretches, 0.0))
        self._limits.setPath(_path_along(stretches, limit, -limit) if limit else QPainterPath())
        if not points:
            self.show_scales(None, decimal_mark)
            return
        heights = [point.up for point in points] + [each[2] + side for each in stretches for side in (-limit, limit)]
        across = Scale(first, last, scale_for(first, last, _MOST_STEPS_ACROSS, least_step=1).step)
        up = scale_for(min(heights), max(*heights, min(heights) + _LEAST_STEP_UP), _MOST_STEPS_UP, _LEAST_STEP_UP)
        self.show_scales((across, up), decimal_mark)
