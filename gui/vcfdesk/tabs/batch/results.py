"""A batch's results: counts, causes and findings, the plot of differences, the tickets, and their totals."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from vcfcore.batch.export import export
from vcfcore.batch.listing import Column
from vcfcore.batch.results import Result
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import TOTAL_HEADERS, OpenQuestion, Overview
from vcfcore.calculations.answers import Owner
from vcfcore.explaining.outcomes import Outcome
from vcfcore.files import Progress
from vcfcore.quantities.figures import for_reading
from vcfcore.reading.tickets import ticket_of
from vcfcore.reports.building import report_of
from vcfcore.reports.curves import plot_of
from vcfcore.storage.checks import Check
from vcfcore.storage.records import save_answer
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
from vcfdesk.widgets.question import QuestionBar
from vcfdesk.widgets.worker import run_with_progress

_WHY = ROW_HEADERS.index("Why")
_MOST_POINTS = 20_000  # more would only cover one another, and stall the window
_SHOWN = {"all": "All rows"} | {outcome.value: outcome.words for outcome in Outcome} | {"": "Nothing to check"}
_SORT_KEYS: dict[int, Callable[[Result], Any]] = {
    1: lambda result: result.ticket.zfill(24),
    3: lambda result: result.sign * float(result.final.partition(" ")[0] or 0),
    4: lambda result: result.difference or 0,
    5: lambda result: result.percent or 0,
    6: lambda result: result.money or 0,
    7: lambda result: (result.cause, result.message),
}
_BY_OUTCOME = ROW_HEADERS.index("Outcome")


class Checked(NamedTuple):
    batch: Batch
    overview: Overview
    source: str
    path: Path | None


class ResultsPage(QWidget):
    print_requested = Signal()
    adopt_requested = Signal(dict)
    answered = Signal(object, object)  # the meter or issuer that was asked about, and the entries of the answer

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
        self._asked: OpenQuestion | None = None
        self.asking, self.question = look.label(role=Outcome.QUERY, bold=True, wrap=True), QuestionBar()
        self.question.answered.connect(self._answer)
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
        asking = look.row(self.asking, self.question, grows=self.asking)
        self.setLayout(look.column(top, asking, look.row(*choosers, None, *buttons), tables, self.detail, grows=tables))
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
        self.grid.horizontalHeader().setSortIndicator(_BY_OUTCOME, Qt.SortOrder.AscendingOrder)
        self.checked, self.grid.grouped_with, self.totals.grouped_with = checked, self._mark, self._mark
        if checked:
            batch, overview = checked.batch, checked.overview
            self.summary.setText(for_reading("\n".join(overview.counts), self._mark))
            self.conventions.setText(overview.conventions)
            for part in (self.conventions, self.adopt):
                part.setVisible(bool(overview.conventions))
            self.causes.addItems([each.counted for each in overview.questions])
            self.causes.addItems([*overview.causes.values(), *overview.wrong_totals])
            self.causes.addItems([f"Finding: {each}" for each in overview.findings])
            names = [each for each in batch.plan.listing.columns[:200] if not batch.plan.holds_figures(each.field)]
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
            (index + 1, float(each.percent or 0), each.outcome or Outcome.UNCHECKED, index)
            for index, each in zip(rows, results, strict=True)
        ]
        self.chart.show_points(points[::-1], "Ticket, in the file's order", "Difference, %", self._mark)

    @property
    def _by(self) -> Column | None:
        return (
            self.checked.batch.plan.listing.column_named(self.by.value, "by")
            if self.checked and self.by.value
            else None
        )

    def _show_totals(self) -> None:
        rows, checked, by = list[list[str]](), self.checked, self._by
        if checked and by:
            run_with_progress(
                self, "Adding up…", lambda progress: rows.extend(totals_for_reading(checked.batch, by, self._mark))
            )
        self.totals.setVisible(bool(rows))
        self.totals.show_rows(rows, range(1, 1 + len(TOTAL_HEADERS)))

    def _filter_by_verdict(self) -> None:
        self.causes.clearSelection()
        self._list()

    def _ask(self, asked: OpenQuestion | None) -> None:
        self._asked = asked
        self.asking.setText(for_reading(asked.text, self._mark) if asked else "")
        self.asking.setVisible(asked is not None)
        self.question.ask(asked.question if asked else None)

    def _answer(self, answer: Mapping[str, str], owner: Owner | None) -> None:
        assert self._asked
        asked_about = self._asked.question.owner
        with telling_errors(self):
            if owner:
                save_answer(self._desk.logbook, owner, answer)
                self._desk.logbook_changed.emit()
            self.answered.emit(asked_about, {} if owner else answer)

    def _rows_chosen(self, results: list[Result], overview: Overview) -> Callable[[int], bool]:
        """Which rows the chosen question or cause has, or else the chosen outcome. The question is then asked."""
        at = next((self.causes.row(item) for item in self.causes.selectedItems()), None)
        questions, causes = overview.questions, list(overview.causes)
        if at is not None and at < len(questions):
            self.verdict.choose(Outcome.QUERY.value)
            self._ask(questions[at])
            return set(questions[at].rows).__contains__
        self._ask(questions[0] if questions else None)
        if at is not None and at < len(questions) + len(causes):
            self.verdict.choose(Outcome.DIFFERS.value)
            cause = causes[at - len(questions)]
            return lambda index: results[index].cause == cause
        outcome = self.verdict.value
        return lambda index: outcome in ("all", results[index].outcome or "")

    def _list(self) -> None:
        self.shown = []
        if not self.checked:
            self._ask(None)
        else:
            results, overview, header = self.checked.batch.results, self.checked.overview, self.grid.horizontalHeader()
            section = header.sortIndicatorSection()
            rows = overview.worst_first if section == _BY_OUTCOME else range(len(results))
            self.shown = list(filter(self._rows_chosen(results, overview), rows))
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
                reading, row = batch.plan.locate(index)
                ticket = None if reading.table.is_list else ticket_of(reading, row)
                self._desk.open_requested.emit(read.calculation, Handover(batch.entries(index), ticket=ticket))

    def _export(self) -> None:
        assert self.checked
        batch, _, _, source = self.checked
        path = ask_target(
            self, "Export", f"{source.stem if source else 'tickets'} checked", {".xlsx": "Excel", ".csv": "CSV"}
        )
        cut: list[str] = []
        if path and run_with_progress(
            self, "Writing…", lambda progress: cut.append(export(batch, path, source, progress, self._mark))
        ):
            self._desk.said.emit(f"Written to {path}.")
            if cut[0]:
                tell(self, cut[0])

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
            tell(self, "Choose one or more rows that were checked. Ctrl+A chooses all that are shown.")
            return

        def sheets(progress: Progress) -> Iterator[Document]:
            for done, index in enumerate(printable):
                progress(done, len(printable))
                sheet = batch.sheet(index)
                checks.append(Check.of(sheet, report_of(sheet, batch.diagnosis(index), plot_of(sheet))))
                yield verification_sheet(checks[-1], self._desk.settings)

        if put_out("pdf", self, sheets, self._desk.settings, "Batch"):
            with telling_errors(self):
                self._desk.logbook.add(*checks)
            left_out = (
                f" {len(chosen) - len(printable)} rows that were not checked have no sheet."
                if chosen != printable
                else ""
            )
            self._desk.said.emit(f"{len(checks)} sheets written.{left_out}")
