"""The step-by-step working: each line with its result, its formula and its clause."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Report
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import copy_rows

_WIDTHS_EMS = (14.5, 9.5, 8.8)


class Working(QTreeWidget):
    """Its items are kept and only changed cells are set, so that a keystroke repaints little."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Working")
        self.setHeaderLabels(["Line", "Result  ", "Clause", "Working"])
        self.headerItem().setTextAlignment(1, Qt.AlignmentFlag.AlignRight)
        self.setFont(look.sized())
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for column, width in enumerate(_WIDTHS_EMS):
            self.setColumnWidth(column, look.ems(width))
        self._report: Report | None = None
        self.rows: list[tuple[str, ...]] = []
        self._items: list[QTreeWidgetItem] = []

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_report(self._report)

    def show_report(self, report: Report | None) -> None:
        self._report = report
        if report and not self.isVisible():
            return
        mark = report.decimal_mark if report else "."
        rows = [
            (row.label, localised(row.text, mark) + "  ", row.clause, localised(row.formula, mark))
            for row in (report.rows if report else ())
        ]
        if len(rows) != len(self.rows):
            self.clear()
            self._items, self.rows = [QTreeWidgetItem(self) for _ in rows], [("",) * 4] * len(rows)
            for item in self._items:
                item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for item, old, new in zip(self._items, self.rows, rows, strict=True):
            for column, text in enumerate(new):
                if text != old[column]:
                    item.setText(column, text)
            if new[3] != old[3]:
                item.setToolTip(3, new[3])
        self.rows = list(rows)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            copy_rows([row for row, item in zip(self.rows, self._items, strict=True) if item.isSelected()] or self.rows)
        else:
            super().keyPressEvent(event)
