"""The step-by-step working: each line with its result, its formula and its clause."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from vcfcore.quantities.figures import for_reading, localised
from vcfcore.reports.report import Report
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import copy_rows, ungrouped

_WIDTHS_EMS = (14.5, 9.5, 9.6)
_CLAUSE, _FORMULA = 2, 3


class Working(QTableWidget):
    """Its items are kept and only changed cells are set, so that a keystroke repaints little."""

    def __init__(self, shows_clauses: bool = True) -> None:
        super().__init__(0, 4)
        self.setAccessibleName("Working")
        self.setHorizontalHeaderLabels(["Line", "Result", "Clause", "Working"])
        self.setFont(look.sized())
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        for column, width in enumerate(_WIDTHS_EMS):
            self.setColumnWidth(column, look.ems(width if shows_clauses else 0.92 * width))
        self.setColumnHidden(_CLAUSE, not shows_clauses)
        header.sectionResized.connect(self._fit_all, Qt.ConnectionType.QueuedConnection)  # once it has its new width
        self._report: Report | None = None
        self.rows: list[tuple[str, ...]] = []
        self._items: list[list[QTableWidgetItem]] = []

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_report(self._report)

    def _fit_all(self) -> None:
        for row in range(len(self.rows)):
            self._fit(row)

    def _fit(self, row: int) -> None:
        """A long formula or clause wraps."""
        metrics = self.fontMetrics()
        height = metrics.height()
        for column in (_CLAUSE, _FORMULA):
            room, text = self.columnWidth(column) - look.ems(1), self.rows[row][column]
            if 0 < room < metrics.horizontalAdvance(text):
                height = max(height, metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, text).height())
        self.setRowHeight(row, height + 4)

    def show_report(self, report: Report | None) -> None:
        self._report = report
        if report and not self.isVisible():
            return
        mark = report.decimal_mark if report else "."
        shown = [row for row in report.rows if not row.is_idle] if report else []
        rows = [(row.label, for_reading(row.text, mark), row.clause, localised(row.formula, mark)) for row in shown]
        if len(rows) != len(self.rows):
            self.rows = [("",) * 4] * len(rows)
            self.setRowCount(len(rows))
            self._items = [[QTableWidgetItem() for _ in row] for row in rows]
            for row, items in enumerate(self._items):
                items[1].setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                for column, item in enumerate(items):
                    self.setItem(row, column, item)
        before, self.rows = self.rows, list(rows)
        for row, (items, old, new) in enumerate(zip(self._items, before, rows, strict=True)):
            for item, was, text in zip(items, old, new, strict=True):
                if text != was:
                    item.setText(text)
            if len(new[_FORMULA]) != len(old[_FORMULA]) or new[_CLAUSE] != old[_CLAUSE]:
                self._fit(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and self._report:
            chosen = [
                row for row, items in zip(self.rows, self._items, strict=True) if items[0].isSelected()
            ] or self.rows
            copy_rows([(label, ungrouped(text, self._report.decimal_mark), *rest) for label, text, *rest in chosen])
        else:
            super().keyPressEvent(event)
