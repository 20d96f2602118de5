"""A read-only table of text, from which Ctrl+C copies cells for a spreadsheet."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from vcfcore.explaining.outcomes import Outcome
from vcfcore.formats.writing import as_text
from vcfcore.reports.report import outcome_cell
from vcfdesk.widgets import look
from vcfdesk.widgets.outcome import outcome_icon
from vcfdesk.widgets.theme import colour, ems, spacings

Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole
_DISPLAY = _ROLE.DisplayRole.value
_ALIGNMENT = _ROLE.TextAlignmentRole.value
_DECORATION = _ROLE.DecorationRole.value
_COLOUR = _ROLE.ForegroundRole.value
_MOST_MEASURED = 60  # columns, and rows of each
_WIDEST_COLUMN_EMS = 28
_LEAST_LAST_COLUMN_EMS = 11
_LEAST_YIELDING_EMS = 7
_MOST_AIR_EMS = 1.5
_SPARE_TO_AIR = 3  # the yielding column takes the rest
_TOP = QModelIndex()
_LOOKS_LIKE = {outcome.words: outcome for outcome in Outcome}
_LOOKS_LIKE |= {outcome_cell(outcome, has_failed=True): Outcome.DIFFERS for outcome in (*Outcome, None)}
_THOUSANDS = {".": re.compile(r"(?<=[0-9]),(?=[0-9]{3})"), ",": re.compile(r"(?<=[0-9])\.(?=[0-9]{3})")}


class _Cells(QAbstractTableModel):
    """Asks for a cell only when it is drawn."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.headers: Sequence[str] = ()
        self.row_labels: Sequence[str] = ()
        self.count = 0
        self.cell: Callable[[int, int], str] = lambda row, column: ""
        self.figures: Sequence[int] = ()
        self.outcome_of: Callable[[int], Outcome | None] | None = None  # by row, where a cell's words do not tell

    def rowCount(self, parent: Index = _TOP) -> int:
        return self.count

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.headers)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.cell(index.row(), index.column())
        if role == _ALIGNMENT and index.column() in self.figures:
            return look.RIGHT
        if role not in (_DECORATION, _COLOUR) or self.headers[index.column()] != "Outcome":
            return None
        row = index.row()
        outcome = self.outcome_of(row) if self.outcome_of else _LOOKS_LIKE.get(self.cell(row, index.column()))
        if outcome is None:
            return None
        return colour(outcome) if role == _COLOUR else outcome_icon(outcome)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        is_across = orientation == Qt.Orientation.Horizontal
        if role == _ALIGNMENT:
            return look.LEFT if is_across and section not in self.figures else look.RIGHT
        labels = self.headers if is_across else self.row_labels
        return labels[section] if role == _DISPLAY and section < len(labels) else None


class Grid(QTableView):
    def __init__(self, name: str, whole_rows: bool = False) -> None:
        super().__init__()
        self.grouped_with = ""  # the decimal mark, if the figures shown have their thousands marked
        self.yielding_column: int | None = None  # takes the width that the others leave, in place of the last
        self.cells, self._needed_px = _Cells(self), list[int]()
        self.setModel(self.cells)
        self.setAccessibleName(name)
        self.setFont(look.sized())
        self.setProperty("ruled", True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(ems(spacings().table_row))
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(_MOST_MEASURED)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        if whole_rows:
            self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)

    def show_cells(
        self,
        headers: Sequence[str],
        count: int,
        cell: Callable[[int, int], str],
        figures: Sequence[int] = (),
        row_labels: Sequence[str] = (),
        widest_rows: Collection[int] = (),
    ) -> None:
        """`figures` are the columns to align right. Widths come from the first rows and from the `widest_rows`."""
        cells = self.cells
        cells.beginResetModel()
        cells.headers, cells.count, cells.cell = headers, count, cell
        cells.figures, cells.row_labels = figures, row_labels
        cells.endResetModel()
        self.verticalHeader().setVisible(bool(row_labels))
        self.horizontalHeader().setStretchLastSection(len(headers) - 1 not in figures and self.yielding_column is None)
        self.ensurePolished()
        header, measured = self.horizontalHeader(), range(min(len(headers), _MOST_MEASURED))
        needed_px = (self._width_needed_px(at, widest_rows) for at in measured)
        self._needed_px = [min(width, ems(_WIDEST_COLUMN_EMS)) for width in needed_px]
        if self._needed_px and header.stretchLastSection():
            self._needed_px[-1] = min(self._needed_px[-1], ems(_LEAST_LAST_COLUMN_EMS))
        elif self._needed_px and self.yielding_column is not None:
            self._needed_px[self.yielding_column] = ems(_LEAST_YIELDING_EMS)
        self._share_the_width()

    def _width_needed_px(self, column: int, widest_rows: Collection[int]) -> int:
        header = self.horizontalHeader()
        header_px = header.sectionSizeHint(column)
        if header.isSortIndicatorShown() and column != header.sortIndicatorSection():
            header_px -= header.sizeHint().height()  # Qt leaves room for the arrow in every column
        cells_px = (self.sizeHintForIndex(self.cells.index(row, column)).width() for row in widest_rows)
        return max(header_px, self.sizeHintForColumn(column), *cells_px)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_the_width()

    def _share_the_width(self) -> None:
        """A last column of words takes most of what is left over. Otherwise the columns fill the width evenly."""
        spare_px = max(self.viewport().width() - sum(self._needed_px), 0) // max(len(self._needed_px), 1)
        if self.horizontalHeader().stretchLastSection():
            spare_px = min(spare_px, ems(_MOST_AIR_EMS))
        elif self.yielding_column is not None:
            spare_px = min(spare_px // _SPARE_TO_AIR, ems(_MOST_AIR_EMS))
        widths = [width + spare_px for width in self._needed_px]
        if widths and self.yielding_column is not None:
            widths[self.yielding_column] += max(self.viewport().width() - sum(widths), 0)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)

    def show_rows(self, rows: Sequence[Sequence[str]], figures: Sequence[int] = ()) -> None:
        """The first row is the header."""
        self.show_cells(rows[0] if rows else (), max(len(rows) - 1, 0), lambda row, at: rows[row + 1][at], figures)

    def selected_rows(self) -> list[int]:
        ranges = self.selectionModel().selection().toList()
        return sorted({row for chosen in ranges for row in range(chosen.top(), chosen.bottom() + 1)})

    def select_rows(self, rows: Sequence[int]) -> None:
        """`rows` are in order. Neighbours are selected as one range, or thousands would take minutes."""
        selection, last_column = QItemSelection(), self.cells.columnCount() - 1
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            neighbours = [row for _, row in run]
            selection.select(self.cells.index(neighbours[0], 0), self.cells.index(neighbours[-1], last_column))
        self.selectRow(rows[0])
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        ranges, cells = self.selectionModel().selection().toList(), self.cells
        columns = sorted({at for chosen in ranges for at in range(chosen.left(), chosen.right() + 1)})
        rows = self.selected_rows() or range(cells.count)

        def plain(row: int, at: int) -> str:
            text = cells.cell(row, at)
            return ungrouped(text, self.grouped_with) if self.grouped_with and at in cells.figures else text

        copy_rows([[plain(row, at) for at in columns or range(len(cells.headers))] for row in rows])


def ungrouped(text: str, decimal_mark: str) -> str:
    return _THOUSANDS[decimal_mark].sub("", text)


def copy_rows(rows: Sequence[Sequence[str]]) -> None:
    lines = ("\t".join(as_text(" ".join(text.split())) for text in row) for row in rows)
    QGuiApplication.clipboard().setText("\n".join(lines))
