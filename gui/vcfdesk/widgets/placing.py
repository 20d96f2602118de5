"""Widgets that come and go in a form's grids, as its choices change."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from vcfdesk.widgets.theme import ems, spacings


def new_grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(ems(spacings().between_rows))
    grid.setHorizontalSpacing(ems(spacings().between_cells))
    return grid


class Placing:
    """A widget that stays where it was is not touched, so it keeps the focus."""

    def __init__(self) -> None:
        self._places: dict[QWidget, tuple[object, ...]] = {}
        self._before: dict[QWidget, tuple[object, ...]] = {}

    @contextmanager
    def afresh(self) -> Iterator[None]:
        """What is not put again within this block is hidden."""
        self._before, self._places = self._places, {}
        yield
        for widget, (grid, *_) in self._before.items():
            if widget not in self._places and isinstance(grid, QGridLayout) and grid.indexOf(widget) >= 0:
                grid.removeWidget(widget)
                widget.hide()

    def put(
        self,
        grid: QGridLayout,
        widget: QWidget,
        row: int,
        column: int,
        span: int = 1,
        alignment: Qt.AlignmentFlag | None = None,
    ) -> None:
        place = self._places[widget] = (grid, row, column, span)
        if self._before.get(widget) != place:
            grid.addWidget(widget, row, column, 1, span, alignment or Qt.AlignmentFlag(0))
            widget.show()
