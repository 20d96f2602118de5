"""A batch's results: counts, causes, the plot of differences, and the table."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from vcfassets import VERSION
from vcfcore.batch.run import Batch, Result
from vcfcore.files import Progress
from vcfcore.quantities.figures import localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import full_report_of, percent_text, signed
from vcfcore.reports.curves import plot_of
from vcfcore.storage.checks import Check
from vcfdesk.desk import Desk, Handover
from vcfdesk.printing.document import listing
from vcfdesk.printing.output import put_out
from vcfdesk.printing.printout import Document, Part, Printout
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import ask_target, tell, telling_errors
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.plot import Chart
from vcfdesk.widgets.worker import run_with_progress

_HEADERS = ("Row", "Ticket", "Verdict", "Recalculated", "Difference", "%", "Money", "Why")
_WHY = _HEADERS.index("Why")
_LISTED_ON_PAPER = 2000
_SORT_KEYS: tuple[Callable[[Result], Any], ...] = (
    lambda result: 0,
    lambda result: result.ticket.zfill(24),
    lambda result: result.verdict,
    lambda result: Decimal(result.final.partition(" ")[0] or 0),
    lambda result: result.difference or 0,
    lambda result: result.percent or 0,
    lambda result: result.money or 0,
    lambda result: (result.cause, result.message),
)


class ResultsPage(QWidget):
    print_requested = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.path: Path | None = None
        self.source = ""
        self.batch: Batch | None = None
        self.shown: list[int] = []
        self.summary, self.detail = look.label(scale=1.15, bold=True, wrap=True), look.label(wrap=True)
        self.detail.setFixedHeight(look.ems(4))
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.causes, self.grid = QListWidget(), Grid("Results", whole_rows=True)
        self.causes.setAccessibleName("Differences by cause")
        self.verdict = Chooser(
            {"all": "All rows", "differs": "Differ", "error": "In error", "agrees": "Agree", "": "Nothing stated"}
        )
        self.chart = Chart("Plot of the difference by row")
        self.points = pg.ScatterPlotItem(size=7, pen=None, brush=look.colour("differs"))
        self.chart.item.addItem(self.points)
        self.chart.item.addLine(y=0, pen=look.colour("quiet"))
        halves = look.row(look.column(self.summary, self.causes), self.chart)
        top = look.panel(halves)
        top.setFixedHeight(look.ems(10 if look.is_cramped() else 15))
        for side in (0, 1):
            halves.setStretch(side, 1)
        buttons = [look.button("Open the row in &its tab", self.open_row), look.button("E&xport…", self._export)]
        buttons += [
            look.button("&Print a summary…", self.print_requested.emit),
            look.button("Chosen rows' sheets as P&DF…", self._save_sheets),
        ]
        tools = look.row(look.captioned("Sho&w", self.verdict), self.verdict, None, *buttons)
        self.setLayout(look.column(top, tools, self.grid, self.detail, grows=self.grid))
        header = self.grid.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._list)
        self.verdict.activated.connect(self._filter_by_verdict)
        self.causes.currentRowChanged.connect(self._list)
        self.grid.activated.connect(self.open_row)
        self.grid.selectionModel().currentRowChanged.connect(
            lambda index: self.detail.setText(self._cells(self.shown[index.row()])[_WHY] if index.isValid() else "")
        )

    def _ours(self, text: str) -> str:
        return localised(text, self._desk.settings.decimal_mark)

    def show_batch(self, batch: Batch | None) -> None:
        self.batch = None
        self.causes.clear()
        self.batch = batch
        self.verdict.choose("all")
        if batch:
            self.summary.setText(self._ours("\n".join(batch.summary())))
            self.causes.addItems(list(batch.causes().values()))
            numbers = batch.plan.layout.numbers
            differing = [
                (number, result) for number, result in zip(numbers, batch.results, strict=True) if result.difference
            ]
            self.points.setData(
                [number for number, _ in differing], [float(each.percent or 0) for _, each in differing]
            )
            self.chart.label_axes("Row", "Difference, %", self._desk.settings.decimal_mark)
            self.chart.item.setXRange(numbers[0], numbers[-1])
        self._list()

    def _filter_by_verdict(self) -> None:
        self.causes.setCurrentRow(-1)
        self._list()

    def _list(self) -> None:
        results, header = self.batch.results if self.batch else [], self.grid.horizontalHeader()
        cause = (
            list(self.batch.causes())[self.causes.currentRow()] if self.batch and self.causes.currentRow() >= 0 else ""
        )
        if cause:
            self.verdict.choose("differs")
        verdict, key = self.verdict.value, _SORT_KEYS[header.sortIndicatorSection()]
        shown = [
            index
            for index, each in enumerate(results)
            if verdict in ("all", each.verdict) and cause in ("", each.cause)
        ]
        shown.sort(key=lambda index: key(results[index]))
        self.shown = shown[::-1] if header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder else shown
        self.grid.show_cells(_HEADERS, len(shown), self._cell, (0, 3, 4, 5, 6))
        self.detail.clear()

    def _cells(self, index: int) -> list[str]:
        assert self.batch
        result = self.batch.results[index]
        difference = "" if result.difference is None else f"{signed(result.difference)} {symbol(result.unit)}"
        figures = (
            result.final,
            difference,
            percent_text(result.percent),
            "" if result.money is None else signed(result.money),
            result.message,
        )
        return [str(self.batch.plan.layout.numbers[index]), result.ticket, result.verdict, *map(self._ours, figures)]

    def _cell(self, row: int, column: int) -> str:
        assert self.batch
        cause = self.batch.results[self.shown[row]].cause
        return cause if cause and column == _WHY else self._cells(self.shown[row])[column]

    def open_row(self) -> None:
        if self.batch and (rows := self.grid.selected_rows()):
            with telling_errors(self):
                self._desk.open_requested.emit(
                    self.batch.plan.calculation.name, Handover(self.batch.texts(self.shown[rows[0]]))
                )

    def _export(self) -> None:
        batch, source, mark = self.batch, self.path, self._desk.settings.decimal_mark
        assert batch
        path = ask_target(
            self, "Export", f"{source.stem if source else 'tickets'} checked", {".xlsx": "Excel", ".csv": "CSV"}
        )
        if path and run_with_progress(
            self, "Writing…", lambda progress: batch.export(path, source, progress, mark, True)
        ):
            self._desk.said.emit(f"Written to {path}.")

    def summary_printout(self) -> Printout:
        batch = self.batch
        assert batch
        listed = [index for index, result in enumerate(batch.results) if result.verdict in ("differs", "error")]
        rows = [[*cells[:3], cells[_WHY], cells[4], cells[6]] for cells in map(self._cells, listed[:_LISTED_ON_PAPER])]
        cut = [f"The first {_LISTED_ON_PAPER} of {len(listed)}. An export has them all."] * (len(listed) > len(rows))
        about = f"{self.source}. {batch.plan.calculation.title}. VCF Desk {VERSION}, {date.today()}."
        values = [f"For every row: {', '.join(f'{name} {text}' for name, text in batch.plan.values.items())}."] * bool(
            batch.plan.values
        )
        parts = [
            Part(
                "",
                [about, *values, *map(self._ours, batch.summary()), "This is a check. It is not a custody document."],
            ),
            Part("By cause", list(batch.causes().values()) or ["No ticket differs."]),
            Part("How the file was read", batch.plan.notes or ["Every column was used as its header says."]),
            Part(
                "Rows that differ or are in error",
                cut,
                [["Row", "Ticket", "Verdict", "Why", "Difference", "Money"], *rows],
                4,
            ),
        ]
        return lambda progress: [
            listing("Batch summary", self._desk.settings, *parts[: 4 if rows else 3])._replace(sizes_pt=(8,))
        ]

    def _save_sheets(self) -> None:
        batch, checks = self.batch, list[Check]()
        assert batch
        chosen = [self.shown[row] for row in self.grid.selected_rows()]
        printable = [index for index in chosen if batch.results[index].verdict != "error"]
        if not printable:
            tell(self, "Choose one or more rows that are not in error. Ctrl+A chooses all that are shown.")
            return

        def sheets(progress: Progress) -> Iterator[Document]:
            for done, sheet in enumerate(map(batch.sheet, printable)):
                progress(done, len(printable))
                checks.append(Check.of(sheet, full_report_of(sheet, plot_of(sheet))))
                yield verification_sheet(checks[-1].report, self._desk.settings)

        if put_out("pdf", self, sheets, self._desk.settings, "Batch"):
            with telling_errors(self):
                self._desk.logbook.add(*checks)
            left_out = f" {len(chosen) - len(printable)} rows in error have no sheet." * (len(chosen) > len(printable))
            self._desk.said.emit(f"{len(checks)} sheets written.{left_out}")
