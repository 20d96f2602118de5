"""A strapping table as a curve, on which a wrong column or a mistyped row shows at a glance."""

import pyqtgraph as pg
from PySide6.QtGui import QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.units import symbol
from vcfcore.reports.views import scale_for
from vcfdesk.widgets.chart import Chart
from vcfdesk.widgets.theme import colour

_MOST_POINTS = 2000
_MOST_STEPS = 4


class TableCurve(Chart):
    def __init__(self) -> None:
        super().__init__("Plot of the tank's volume against its level")
        self.line = QGraphicsPathItem()
        self.item.vb.addItem(self.line, ignoreBounds=True)
        self.view.setAntialiasing(True)
        self.follow_theme()
        self.show_tank(None, ".")

    def follow_theme(self) -> None:
        super().follow_theme()
        self.line.setPen(pg.mkPen(colour("accent"), width=2 * self.devicePixelRatio()))

    def show_tank(self, tank: Tank | None, decimal_mark: str) -> None:
        if tank is None:
            self.line.setPath(QPainterPath())
            self.caption.clear()
            self.show_scales(None, decimal_mark)
            return
        levels, volumes = [float(level) for level in tank.levels], [float(volume) for volume in tank.volumes]
        path = QPainterPath()
        path.moveTo(levels[0], volumes[0])
        for at in (*range(0, len(levels), len(levels) // _MOST_POINTS + 1), -1):
            path.lineTo(levels[at], volumes[at])
        self.line.setPath(path)
        level = "ullage" if tank.ullage else "innage"
        self.caption.setText(f"Volume in {symbol(tank.volume_unit)}, by {level} in {tank.level_unit}")
        across, up = (scale_for(min(values), max(values), _MOST_STEPS) for values in (levels, volumes))
        self.show_scales((across, up), decimal_mark)
