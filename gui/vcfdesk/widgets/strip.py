"""Boxes side by side, each under its caption. Those that do not fit go on to another row."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from vcfdesk.widgets.theme import ems, spacings

_CAPTION_EMS = 1.45


class Cell(NamedTuple):
    caption: QWidget | None
    box: QWidget
    least_px: int
    most_px: int
    is_at_the_right: bool = False  # and so are the cells after it

    @property
    def narrowest_px(self) -> int:
        """A caption is never cut short."""
        return max(self.least_px, self.caption.sizeHint().width() if self.caption else 0)


def whole(widget: QWidget) -> Cell:
    """The cell of a button or a label, at its own width."""
    widget.ensurePolished()
    return Cell(None, widget, widget.sizeHint().width(), widget.sizeHint().width())


class Strip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._cells: Sequence[Cell] = ()
        self._gap_px = ems(spacings().between_cells)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hide()

    @staticmethod
    def _widgets(cells: Sequence[Cell]) -> list[QWidget]:
        return [widget for cell in cells for widget in (cell.caption, cell.box) if widget]

    def show_cells(self, cells: Sequence[Cell]) -> None:
        """With no cells, the strip takes no room."""
        wanted = self._widgets(cells)
        for widget in self._widgets(self._cells):
            if widget not in wanted and widget.parentWidget() is self:
                widget.hide()
        for widget in wanted:
            if widget.parentWidget() is not self:
                widget.setParent(self)
            widget.show()
        self._cells = cells
        self.place_cells()
        if self.parentWidget():
            self.setVisible(bool(cells))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.place_cells()

    def _rows(self) -> list[list[Cell]]:
        """The cells at the right move to the next row together."""
        rows: list[list[Cell]] = []
        left_px = 0
        for at, cell in enumerate(self._cells):
            together = self._cells[at:] if cell.is_at_the_right else [cell]
            needed_px = sum(each.narrowest_px + self._gap_px for each in together) - self._gap_px
            if not rows or needed_px > left_px:
                rows.append([])
                left_px = self.width()
            rows[-1].append(cell)
            left_px -= cell.narrowest_px + self._gap_px
        return rows

    def _widths(self, row: list[Cell]) -> list[int]:
        """The room that is left is shared by how much more each cell can use."""
        spare_px = max(self.width() - sum(cell.narrowest_px for cell in row) - self._gap_px * (len(row) - 1), 0)
        wishes = [max(cell.most_px - cell.narrowest_px, 0) for cell in row]
        share = min(spare_px / (sum(wishes) or 1), 1)
        return [cell.narrowest_px + int(share * wish) for cell, wish in zip(row, wishes, strict=True)]

    def place_cells(self) -> None:
        top, between_px = 0, ems(spacings().between_rows)
        for row in self._rows():
            top += self._place_row(row, top) + between_px
        self.setFixedHeight(max(top - between_px, 0))

    def _place_row(self, row: list[Cell], top: int) -> int:
        """Returns its height."""
        caption_px = ems(_CAPTION_EMS) if any(cell.caption for cell in row) else 0
        box_px = max(min(cell.box.sizeHint().height(), cell.box.maximumHeight()) for cell in row)
        widths, left = self._widths(row), 0
        for at, (cell, width) in enumerate(zip(row, widths, strict=True)):
            if cell.is_at_the_right and at:
                left = self.width() - sum(widths[at:]) - self._gap_px * (len(row) - at - 1)
            if cell.caption:
                is_a_choice = isinstance(cell.caption, QComboBox)  # whose arrow stays beside its words
                cell.caption.setGeometry(
                    left, top, cell.caption.sizeHint().width() if is_a_choice else width, caption_px
                )
            height = min(box_px, cell.box.maximumHeight())
            cell.box.setGeometry(left, top + caption_px + (box_px - height) // 2, width, height)
            left += width + self._gap_px
        return caption_px + box_px
