"""A batch's results: counts, causes and findings, the plot of differences, the tickets, and their totals."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from vcfcore.batch.export import export
from vcfcore.batch.plan import Column
from vcfcore.batch.results import Result
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview
from vcfcore.files import Progress
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.building import full_report_of
from vcfcore.reports.curves import plot_of
from vcfcore.storage.checks import Check
from vcfdesk.desk import Desk, Handover
from vcfdesk.printing.output import put_out
from vcfdesk.printing.printout import Document, Printout
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.printing.summary import ROW_HEADERS, batch_summary, row_cells, totals_for_reading
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import ask_target, tell, telling_errors
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.point_chart import PointChart
from vcfdesk.widgets.worker import run_with_progress

_WHY = ROW_HEADERS.index("Why")
_MOST_POINTS = 20_000  # more would only cover one another, and stall the window
_SHOWN = {
    "all": "All rows",
    "differs": "Differ",
    "convention": "Right, their way",
    "error": "In error",
    "": "No verdict",
    "agrees": "Agree",
}
_SORT_KEYS: dict[int, Callable[[Result], Any]] = {
    1: lambda result: result.ticket.zfill(24),
    3: lambda result: result.sign * float(result.final.partition(" ")[0] or 0),
    4: lambda result: result.difference or 0,
    5: lambda result: result.percent or 0,
    6: lambda result: result.money or 0,
    7: lambda result: (result.cause, result.message),
}
_BY_VERDICT = ROW_HEADERS.index("Verdict")


class Checked(NamedTuple):
    batch: Batch
    overview: Overview
    source: str
    path: Path | None


class ResultsPage(QWidget):
    print_requested = Signal()
    adopt_requested = Signal(dict)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.checked: Checked | None = None
        self.shown: list[int] = []
        self.summary, self.detail = look.label(scale=1.1, bold=True, wrap=True), look.label(wrap=True)
        self.detail.setFixedHeight(look.ems(4))
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.conventions, self.adopt = look.label(role="accent", wrap=True), look.button("Adopt t&hem", self._adopt)
        self.causes, self.grid, self.totals = (
            QListWidget(),
            Grid("Results", whole_rows=True),
            Grid("Totals"),
        )
        self.causes.setWordWrap(True)
        self.causes.setAccessibleName("Differences by cause, and findings")
        self.verdict, self.by = Chooser(_SHOWN), Chooser({})
        self.by.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.chart = PointChart("Plot of each ticket's difference, in order. A click on a point opens its ticket.")
        self.chart.point_clicked.connect(self._open)
        words = look.column(self.summary, look.row(self.conventions, self.adopt, grows=self.conventions), self.causes)
        halves = look.row(words, self.chart)
        top = look.panel(halves)
        top.setFixedHeight(look.ems(11 if look.is_cramped() else 16))
        for side in (0, 1):
            halves.setStretch(side, 1)
        buttons = [look.button("Open the row in &its tab", self.open_row), look.button("E&xport…", self._export)]
        buttons += [
            look.button("&Print a summary…", self.print_requested.emit),
            look.button("Chosen rows' sheets as P&DF…", self._save_sheets),
        ]
        choosers = (look.captioned("Sho&w", self.verdict), self.verdict, look.captioned("Totals &by", self.by), self.by)
        tables = look.column(self.grid, self.totals)
        tables.setStretch(0, 3)
        tables.setStretch(1, 2)
        self.setLayout(look.column(top, look.row(*choosers, None, *buttons), tables, self.detail, grows=tables))
        header = self.grid.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._list)
        self.verdict.activated.connect(self._filter_by_verdict)
        self.by.activated.connect(self._show_totals)
        self.causes.itemSelectionChanged.connect(self._list)
        self.grid.activated.connect(self.open_row)
        self.grid.selectionModel().currentRowChanged.connect(
            lambda index: self.detail.setText(self._cells(index.row())[_WHY] if index.isValid() else "")
        )

    @property
    def _mark(self) -> str:
        return self._desk.settings.decimal_mark

    def show_results(self, checked: Checked | None) -> None:
        self.checked = None
        self.causes.clear()
        self.verdict.choose("all")
        self.grid.horizontalHeader().setSortIndicator(_BY_VERDICT, Qt.SortOrder.AscendingOrder)
        self.checked, self.grid.grouped_with, self.totals.grouped_with = checked, self._mark, self._mark
        if checked:
            batch, overview = checked.batch, checked.overview
            self.summary.setText(for_reading("\n".join(overview.counts), self._mark))
            self.conventions.setText(overview.conventions)
            for part in (self.conventions, self.adopt):
                part.setVisible(bool(overview.conventions))
            self.causes.addItems(
                [*overview.causes.values(), *overview.wrong_totals, *(f"Finding: {each}" for each in overview.findings)]
            )
            names = [each for each in batch.plan.columns[:200] if not batch.plan.is_figure(each.target)]
            self.by.offer({"": "Nothing"} | {each.header: each.header[:30] for each in names})
            self._plot(batch, overview)
        self._show_totals()
        self._list()

    def _plot(self, batch: Batch, overview: Overview) -> None:
        rows = [
            index
            for index in overview.worst_first[:_MOST_POINTS]
            if batch.results[index].verdict in ("agrees", "differs")
        ]
        results = [batch.results[index] for index in rows]
        points = [
            (index + 1, float(each.percent or 0), each.outcome, index)
            for index, each in zip(rows, results, strict=True)
        ]
        self.chart.show_points(points[::-1], "Ticket, in the file's order", "Difference, %", self._mark)

    @property
    def _by(self) -> Column | None:
        return self.checked.batch.plan.column_named(self.by.value) if self.checked and self.by.value else None

    def _show_totals(self) -> None:
        rows, checked, by = list[list[str]](), self.checked, self._by
        if checked and by:
            run_with_progress(
                self, "Adding up…", lambda progress: rows.extend(totals_for_reading(checked.batch, by, self._mark))
            )
        self.totals.setVisible(bool(rows))
        self.totals.show_rows(rows, range(1, 8))

    def _filter_by_verdict(self) -> None:
        self.causes.clearSelection()
        self._list()

    def _list(self) -> None:
        self.shown = []
        if self.checked:
            results, overview, header = self.checked.batch.results, self.checked.overview, self.grid.horizontalHeader()
            chosen = [self.causes.row(item) for item in self.causes.selectedItems()]
            cause = next((list(overview.causes)[at] for at in chosen if at < len(overview.causes)), "")
            if cause:
                self.verdict.choose("differs")
            outcome, section = self.verdict.value, header.sortIndicatorSection()
            rows = overview.worst_first if section == _BY_VERDICT else range(len(results))
            self.shown = [
                index
                for index in rows
                if outcome in ("all", results[index].outcome) and (not cause or cause == results[index].cause)
            ]
            if key := _SORT_KEYS.get(section):
                self.shown.sort(key=lambda index: key(results[index]))
            if header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder:
                self.shown.reverse()
        self.grid.show_cells(ROW_HEADERS, len(self.shown), self._cell, (0, 3, 4, 5, 6))
        self.detail.clear()

    def _cells(self, row: int) -> list[str]:
        assert self.checked
        return row_cells(self.checked.batch, self.shown[row], self._mark)

    def _cell(self, row: int, column: int) -> str:
        assert self.checked
        cause = self.checked.batch.results[self.shown[row]].cause
        return cause if cause and column == _WHY else self._cells(row)[column]

    def _adopt(self) -> None:
        assert self.checked and self.checked.batch.conventions
        self.adopt_requested.emit(self.checked.batch.conventions.adoptable)

    def open_row(self) -> None:
        if rows := self.grid.selected_rows():
            self._open(self.shown[rows[0]])

    def _open(self, index: int) -> None:
        assert self.checked
        batch = self.checked.batch
        with telling_errors(self):
            if (read := batch.read(index)).texts:
                self._desk.open_requested.emit(read.calculation or batch.plan.calculation.name, Handover(read.texts))

    def _export(self) -> None:
        assert self.checked
        batch, _, _, source = self.checked
        path = ask_target(
            self, "Export", f"{source.stem if source else 'tickets'} checked", {".xlsx": "Excel", ".csv": "CSV"}
        )
        if path and run_with_progress(
            self, "Writing…", lambda progress: export(batch, path, source, progress, self._mark)
        ):
            self._desk.said.emit(f"Written to {path}.")

    def summary_printout(self) -> Printout:
        assert self.checked
        (batch, overview, source, _), by = self.checked, self._by
        return lambda progress: [batch_summary(batch, overview, source, by, self._desk.settings)]

    def _save_sheets(self) -> None:
        assert self.checked
        batch, checks = self.checked.batch, list[Check]()
        chosen = [self.shown[row] for row in self.grid.selected_rows()]
        printable = [index for index in chosen if batch.results[index].is_printable]
        if not printable:
            tell(self, "Choose one or more rows that have a verdict. Ctrl+A chooses all that are shown.")
            return

        def sheets(progress: Progress) -> Iterator[Document]:
            for done, sheet in enumerate(map(batch.sheet, printable)):
                progress(done, len(printable))
                checks.append(Check.of(sheet, full_report_of(sheet, plot_of(sheet))))
                yield verification_sheet(checks[-1].report, self._desk.settings)

        if put_out("pdf", self, sheets, self._desk.settings, "Batch"):
            with telling_errors(self):
                self._desk.logbook.add(*checks)
            left_out = (
                f" {len(chosen) - len(printable)} rows with no verdict have no sheet." if chosen != printable else ""
            )
            self._desk.said.emit(f"{len(checks)} sheets written.{left_out}")
