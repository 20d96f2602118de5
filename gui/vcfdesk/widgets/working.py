"""The step-by-step working: each line with its result, its formula and its clause."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from vcfcore.quantities.figures import abridged, for_reading, localised
from vcfcore.reports.relevance import main_rows
from vcfcore.reports.report import Report
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import copy_rows, ungrouped
from vcfdesk.widgets.theme import colour, ems, spacings

_LABEL, _RESULT, _FORMULA, _CLAUSE = range(4)
_WIDTHS_EMS = {_LABEL: 14.5, _RESULT: 10.5, _CLAUSE: 9.0}
_MARGINS_PX = 16  # of a cell, at both sides together


class Working(QTableWidget):
    """Its items are kept and only changed cells are set, so that a keystroke repaints little."""

    def __init__(self, is_stacked: bool = False, shows_all: bool = True) -> None:
        """Where it `is_stacked`, for want of width, each formula stands under its line."""
        super().__init__(0, 2 if is_stacked else 4)
        look.as_part(self, "bare")
        self._is_stacked, self.shows_all = is_stacked, shows_all
        self.setProperty("ruled", not is_stacked)
        self.setAccessibleName("Working")
        self.setFont(look.sized())
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self._report: Report | None = None
        self.rows: list[tuple[str, str, str, str]] = []  # label, result, formula and clause
        self._cells: list[tuple[str, ...]] = []
        self._items: list[list[QTableWidgetItem]] = []
        self._height_px = 0

    def sizeHint(self) -> QSize:
        return QSize(ems(30), self._height_px + 2 * self.frameWidth())

    def minimumSizeHint(self) -> QSize:
        return QSize(ems(15), ems(3))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_report(self._report)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        widths = {column: ems(width) for column, width in _WIDTHS_EMS.items() if column < self.columnCount()}
        widest = _LABEL if self._is_stacked else _FORMULA
        widths[widest] = self.viewport().width() - sum(width for column, width in widths.items() if column != widest)
        for column, width in widths.items():
            self.setColumnWidth(column, width)
        self._fit(range(len(self._cells)))

    def follow_theme(self) -> None:
        self._cells = []
        self.show_report(self._report)

    def _is_a_formulas_row(self, row: int) -> bool:
        return self._is_stacked and row % 2 == 1

    def _fit(self, rows: range | list[int]) -> None:
        """A long text wraps."""
        metrics, air_px = self.fontMetrics(), ems(spacings().table_row) - self.fontMetrics().height()
        for row in rows:
            height = metrics.height()
            for column, text in enumerate(self._cells[row]):
                width = self.viewport().width() if self._is_a_formulas_row(row) else self.columnWidth(column)
                room = width - _MARGINS_PX
                if 0 < room < metrics.horizontalAdvance(text):
                    height = max(height, metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, text).height())
            self.setRowHeight(row, height + (air_px if self._is_a_formulas_row(row) or not self._is_stacked else 2))
        if rows and self.verticalHeader().length() != self._height_px:
            self._height_px = self.verticalHeader().length()
            self.updateGeometry()

    def _rows_of(self, report: Report) -> list[tuple[str, str, str, str]]:
        mark = report.decimal_mark
        shown = [row for row in report.rows if not row.is_idle] if self.shows_all else main_rows(report)
        formulas = (localised(row.formula if self.shows_all else abridged(row.formula), mark) for row in shown)
        return [
            (row.label, for_reading(row.text, mark), formula, row.clause)
            for row, formula in zip(shown, formulas, strict=True)
        ]

    def _make_items(self, count: int) -> None:
        self._cells = [("",) * self.columnCount()] * count
        self.setRowCount(count)
        self._items = [[QTableWidgetItem() for _ in cells] for cells in self._cells]
        for row, items in enumerate(self._items):
            for column, item in enumerate(items):
                item.setTextAlignment(look.RIGHT if column in (_RESULT, _CLAUSE) else look.LEFT)
                if column >= _FORMULA or self._is_a_formulas_row(row):
                    item.setForeground(colour("quiet"))
                self.setItem(row, column, item)
            if self._is_a_formulas_row(row):
                items[0].setTextAlignment(Qt.AlignmentFlag.AlignTop)
                if self.columnSpan(row, 0) == 1:
                    self.setSpan(row, 0, 1, 2)

    def show_report(self, report: Report | None) -> None:
        self._report = report
        if report and not self.isVisible():
            return
        self.rows = self._rows_of(report) if report else []
        cells: list[tuple[str, ...]] = list(self.rows)
        if self._is_stacked:
            cells = [
                each
                for label, result, formula, clause in self.rows
                for each in ((label, result), (f"{formula} [{clause}]" if clause else formula, ""))
            ]
        if len(cells) != len(self._cells):
            self._make_items(len(cells))
        before, self._cells, resized = self._cells, cells, []
        for row, (items, old, new) in enumerate(zip(self._items, before, cells, strict=True)):
            for item, was, text in zip(items, old, new, strict=True):
                if text != was:
                    item.setText(text)
            if list(map(len, old)) != list(map(len, new)):
                resized.append(row)
        self._fit(resized)

    def show_all(self, shows_all: bool) -> None:
        """Every line, with every digit; or the main lines, to be read at a glance."""
        self.shows_all = shows_all
        self.show_report(self._report)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy) or not self._report:
            super().keyPressEvent(event)
            return
        rows_a_line = 2 if self._is_stacked else 1
        chosen = sorted({index.row() // rows_a_line for index in self.selectedIndexes()})
        rows = [self.rows[at] for at in chosen] or self.rows
        copy_rows([(label, ungrouped(text, self._report.decimal_mark), *rest) for label, text, *rest in rows])
