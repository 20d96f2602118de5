"""Points in order, each coloured by its outcome: a batch's differences, a proving's runs, a meter's history."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from vcfcore.explaining.outcomes import Outcome
from vcfdesk.widgets import look
from vcfdesk.widgets.plot import Chart

Point = tuple[float, float, Outcome, int]  # across, up, outcome, and what it stands for
_MARKERS = {
    Outcome.AGREES: "o",
    Outcome.CONVENTION: "s",
    Outcome.QUERY: "d",
    Outcome.DIFFERS: "t1",
    Outcome.UNCHECKED: "x",
}


class PointChart(Chart):
    point_clicked = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.points = pg.ScatterPlotItem(size=8, pen=None)
        self.points.sigClicked.connect(lambda _, spots, event: self.point_clicked.emit(int(spots[0].data())))
        self._limits = [pg.PlotCurveItem() for _ in range(3)]
        for item in (*self._limits, self.points):
            self.item.addItem(item, ignoreBounds=True)
        self.item.disableAutoRange()
        self._shown: tuple[Any, ...] = ([], "", "", ".")
        self.follow_theme()

    def follow_theme(self) -> None:
        super().follow_theme()
        self._brushes = {outcome: pg.mkBrush(look.colour(outcome)) for outcome in _MARKERS}
        centre, *limits = self._limits
        centre.setPen(pg.mkPen(look.colour("quiet")))
        for line in limits:
            line.setPen(pg.mkPen(look.colour("second"), style=Qt.PenStyle.DashLine))
        self._labels: tuple[object, ...] = ()
        self.show_points(*self._shown)

    def show_points(
        self,
        points: Sequence[Point],
        across: str,
        up: str,
        decimal_mark: str,
        band: Sequence[tuple[float, float, float]] = (),
        limit: float = 0.0,
    ) -> None:
        """`band` is a centre line, in stretches of from, to and height. Dashes run `limit` above and below it."""
        self._shown = (points, across, up, decimal_mark, band, limit)
        xs, ys, outcomes, keys = zip(*points, strict=True) if points else ((), (), (), ())
        self.points.setData(
            x=list(xs),
            y=list(ys),
            data=list(keys),
            brush=[self._brushes[each] for each in outcomes],
            symbol=[_MARKERS[each] for each in outcomes],
        )
        low, high = min(xs, default=0) - 0.5, max(xs, default=0) + 0.5
        stretches = band or ([(low, high, 0.0)] if points and not limit else [])
        heights = [height for _, _, height in stretches for _ in range(2)]
        for line, offset in zip(self._limits, (0.0, limit, -limit), strict=True):
            line.setData(
                [x for start, end, _ in stretches for x in (start, end)], [height + offset for height in heights]
            )
        if (labels := (across, up, decimal_mark, low, high, bool(points))) != self._labels:  # seldom, at a keystroke
            self._labels = labels
            self.label_axes(across, up, decimal_mark)
            self.show_axes(bool(points))
            step = 10 ** max(0, len(str(int(high - low) // 3)) - 1)
            self.axes["bottom"].setTickSpacing(levels=[(step if high - low <= 12 * step else 5 * step, 0)])
        if points:
            least, most = (
                min((*ys, *(each - limit for each in heights))),
                max((*ys, *(each + limit for each in heights))),
            )
            spare = 0.12 * (most - least) or 0.01
            self.item.setRange(xRange=(low, high), yRange=(least - spare, most + spare), padding=0.01)
