"""A read-only table of text, from which Ctrl+C copies cells for a spreadsheet."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from vcfcore.explaining.outcomes import Outcome
from vcfcore.formats.writing import as_text
from vcfcore.reports.report import outcome_cell
from vcfdesk.widgets import look

Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole
_DISPLAY, _ALIGNMENT, _DECORATION = (
    role.value for role in (_ROLE.DisplayRole, _ROLE.TextAlignmentRole, _ROLE.DecorationRole)
)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_TOP = QModelIndex()
_ICONS = {outcome.words: outcome.value for outcome in Outcome}
_ICONS |= {outcome_cell(outcome, has_failed=True): Outcome.DIFFERS.value for outcome in (*Outcome, None)}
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

    def rowCount(self, parent: Index = _TOP) -> int:
        return self.count

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.headers)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.cell(index.row(), index.column())
        if role == _ALIGNMENT and index.column() in self.figures:
            return _RIGHT
        if role == _DECORATION and self.headers[index.column()] == "Outcome":
            name = _ICONS.get(self.cell(index.row(), index.column()))
            return look.icon(name) if name else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        labels = self.headers if orientation == Qt.Orientation.Horizontal else self.row_labels
        return labels[section] if role == _DISPLAY and section < len(labels) else None


class Grid(QTableView):
    def __init__(self, name: str, whole_rows: bool = False) -> None:
        super().__init__()
        self.grouped_with = ""  # the decimal mark, if the figures shown have their thousands marked
        self.cells = _Cells(self)
        self.setModel(self.cells)
        self.setAccessibleName(name)
        self.setFont(look.sized())
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(look.ems(1.8))
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(60)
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
    ) -> None:
        """`figures` are the columns to align right."""
        cells = self.cells
        cells.beginResetModel()
        cells.headers, cells.count, cells.cell = headers, count, cell
        cells.figures, cells.row_labels = figures, row_labels
        cells.endResetModel()
        self.verticalHeader().setVisible(bool(row_labels))
        self.horizontalHeader().setStretchLastSection(len(headers) - 1 not in figures)
        for column in range(min(len(headers), 60)):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + look.ems(1), look.ems(28)))

    def show_rows(self, rows: Sequence[Sequence[str]], figures: Sequence[int] = ()) -> None:
        """The first row is the header."""
        self.show_cells(rows[0] if rows else (), max(len(rows) - 1, 0), lambda row, at: rows[row + 1][at], figures)

    def selected_rows(self) -> list[int]:
        ranges = self.selectionModel().selection().toList()
        return sorted({row for chosen in ranges for row in range(chosen.top(), chosen.bottom() + 1)})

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
