"""A batch's results: the counts by outcome, then the tickets, with those that need attention first."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from vcfcore.batch.corrections import CORRECTED
from vcfcore.batch.listing import Column
from vcfcore.batch.results import Result
from vcfcore.batch.summary import TOTAL_HEADERS, OpenQuestion, Overview
from vcfcore.calculations.answers import Owner
from vcfcore.explaining.causes import capitalised
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading
from vcfcore.storage.records import save_answer
from vcfdesk.desk import Desk
from vcfdesk.printing.printout import Printout
from vcfdesk.printing.summary import ROW_HEADERS, batch_summary, row_cells, totals_for_reading
from vcfdesk.tabs.batch.outputs import Checked, export_rows, save_in_the_logbook, save_sheets
from vcfdesk.tabs.batch.overview import OverviewPanel
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.cards import Card, action_bar, stacked
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.hint import Hint
from vcfdesk.widgets.question import QuestionBar
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.theme import ems, is_short
from vcfdesk.widgets.tiles import OutcomeTiles
from vcfdesk.widgets.worker import result_with_progress

_WHY, _BY_OUTCOME = ROW_HEADERS.index("Why"), ROW_HEADERS.index("Outcome")
_FIGURES = [ROW_HEADERS.index(header) for header in ("Row", "Recalculated", "Difference", "%", "Value")]
_SORT_KEYS: dict[str, Callable[[Result], Any]] = {
    "Ticket": lambda result: result.ticket.zfill(24),
    "Recalculated": lambda result: result.sign * float(result.final.partition(" ")[0] or 0),
    "Difference": lambda result: result.difference or 0,
    "%": lambda result: result.percent or 0,
    "Value": lambda result: result.money or 0,
    "Why": lambda result: (result.cause, result.message),
}
_MOST_COLUMNS_OFFERED = 200
_OVERVIEW_EMS = 11.5


class ResultsPage(QWidget):
    print_requested = Signal()
    adopt_requested = Signal(dict)
    answered = Signal(object, object)  # the meter or issuer that was asked about, and the entries of the answer
    open_requested = Signal(int)  # a ticket's index in the batch
    undo_requested = Signal(int)  # of the correction to it

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.checked: Checked | None = None
        self.shown: list[int] = []
        self._asked: OpenQuestion | None = None
        self.tiles, self.overview, self.views = OutcomeTiles(), OverviewPanel(), Views("Views of the batch")
        self.asking, self.question = look.label(role=Outcome.QUERY, bold=True, wrap=True), QuestionBar()
        self._question_card = Card(look.row(self.asking, self.question, grows=self.asking))
        self.caution = look.label(role=Outcome.QUERY, wrap=True)
        self.views.add("Tickets", self._tickets_view())
        self.views.add("Totals", self._totals_view())
        body = look.with_margins(look.column(self.tiles, self._question_card, self.views, grows=self.views))
        if is_short():
            self.views.add("Causes and findings", self.overview)
        else:
            self.overview.setFixedHeight(ems(_OVERVIEW_EMS))
            body.insertWidget(2, Card(self.overview))
        body.insertWidget(1, self.caution)
        self.setLayout(stacked(body, self._action_bar(), grows=body))
        self.tiles.chosen.connect(self._filter_by_outcome)
        self.question.answered.connect(self._answer)
        self.overview.causes.itemSelectionChanged.connect(self._list)
        self.overview.chart.point_clicked.connect(self.open_requested)
        self.overview.adopt_requested.connect(self._adopt)

    def _tickets_view(self) -> QWidget:
        self.grid, self.detail = look.as_part(Grid("Results", whole_rows=True), "bare"), Hint()
        header = self.grid.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._list)
        self.grid.activated.connect(self.open_row)
        self.grid.selectionModel().currentRowChanged.connect(lambda index: self._tell_of_row(index.row()))
        rows = look.column(self.grid, self.detail, grows=self.grid)
        rows.setSpacing(2)
        return look.panel(rows)

    def _totals_view(self) -> QWidget:
        self.totals, self.by = look.as_part(Grid("Totals"), "bare"), Chooser({})
        self.by.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.by.activated.connect(self._show_totals)
        self.summary = look.label(role="quiet", wrap=True)
        top = look.row(look.captioned("Totals &by", self.by), self.by, self.summary, grows=self.summary)
        self.views.bar.currentChanged.connect(self._show_totals)
        return look.panel(look.column(top, self.totals, grows=self.totals))

    def _action_bar(self) -> QWidget:
        self.undo = look.button("Un&do the correction", lambda: self.undo_requested.emit(self._chosen()[0]))
        return action_bar(
            look.button("Open the t&icket", self.open_row),
            look.button("&Sheets as PDF…", self._save_sheets),
            self.undo,
            None,
            look.button("Save in the &logbook", self.save),
            look.button("E&xport…", self._export),
            look.primary_button("&Print a summary…", self.print_requested.emit),
        )

    @property
    def _mark(self) -> str:
        return self._desk.settings.decimal_mark

    def show_results(self, checked: Checked | None) -> None:
        self.checked = None
        self.overview.causes.clear()
        self.tiles.choose(None)
        self.views.bar.setCurrentIndex(0)
        self.grid.horizontalHeader().setSortIndicator(_BY_OUTCOME, Qt.SortOrder.AscendingOrder)
        if checked is None:
            self._list()
            return
        plan = checked.batch.plan
        names = [each for each in plan.listing.columns[:_MOST_COLUMNS_OFFERED] if not plan.holds_figures(each.field)]
        self.by.offer({"": "The whole file"} | {each.header: each.title[:30] for each in names})
        self.show_again(checked)

    def show_again(self, checked: Checked, at_row: int | None = None) -> None:
        """After a row has changed, the filter and the order stay."""
        self.checked, self.grid.grouped_with, self.totals.grouped_with = checked, self._mark, self._mark
        batch, overview = checked.batch, checked.overview
        self.tiles.show_counts(Counter(result.outcome for result in batch.results), self._mark)
        self._show_the_difference(overview)
        self.summary.setText(for_reading(" ".join(overview.counts), self._mark))
        self.caution.setText(batch.logbook_trouble)
        self.caution.setVisible(bool(batch.logbook_trouble))
        self.overview.show_overview(batch, overview, self._mark)
        self._show_totals()
        self._list()
        if at_row in self.shown:
            self.grid.selectRow(self.shown.index(at_row))

    def _show_the_difference(self, overview: Overview) -> None:
        volume, worth = (for_reading(text, self._mark) for text in (overview.difference, overview.worth))
        if worth:
            self.tiles.show_total(f"Difference, {volume}", worth)
        else:
            self.tiles.show_total("Difference", volume or "None")

    @property
    def _by(self) -> Column | None:
        if not self.checked or not self.by.value:
            return None
        return self.checked.batch.plan.listing.column_named(self.by.value, "by")

    def _show_totals(self) -> None:
        """They are added up only when they are looked at."""
        rows, checked, by = None, self.checked, self._by
        if checked and self.views.shows(self.totals):
            rows = result_with_progress(self, "Adding up…", lambda _: totals_for_reading(checked.batch, by, self._mark))
        self.totals.show_rows(rows or [], range(1, 1 + len(TOTAL_HEADERS)))

    def _filter_by_outcome(self) -> None:
        self.overview.causes.clearSelection()
        self.views.bar.setCurrentIndex(0)
        self._list()

    def _ask(self, asked: OpenQuestion | None) -> None:
        self._asked = asked
        self.asking.setText(for_reading(asked.text, self._mark) if asked else "")
        self._question_card.setVisible(asked is not None)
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
        at = next(map(self.overview.causes.row, self.overview.causes.selectedItems()), None)
        questions, causes = overview.questions, list(overview.causes)
        if at is not None and at < len(questions):
            self.tiles.choose(Outcome.QUERY)
            self._ask(questions[at])
            return set(questions[at].rows).__contains__
        self._ask(questions[0] if questions else None)
        if at is not None and at < len(questions) + len(causes):
            self.tiles.choose(Outcome.DIFFERS)
            cause = causes[at - len(questions)]
            return lambda index: results[index].cause == cause
        outcomes = self.tiles.outcomes
        return lambda index: results[index].outcome in outcomes

    def _rows_in_order(self, checked: Checked) -> list[int]:
        results, header = checked.batch.results, self.grid.horizontalHeader()
        section = header.sortIndicatorSection()
        rows = checked.overview.worst_first if section == _BY_OUTCOME else range(len(results))
        shown = list(filter(self._rows_chosen(results, checked.overview), rows))
        if key := _SORT_KEYS.get(ROW_HEADERS[section]):
            shown.sort(key=lambda index: key(results[index]))
        return shown[::-1] if header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder else shown

    def _list(self) -> None:
        if not self.checked:
            self._ask(None)
        self.shown = self._rows_in_order(self.checked) if self.checked else []
        self.grid.show_cells(ROW_HEADERS, len(self.shown), partial(self._cell, self.shown), _FIGURES)
        self._tell_of_row(-1)
        self.grid.selectRow(0)

    def _cell(self, shown: list[int], row: int, column: int) -> str:
        if not self.checked:
            return ""
        batch, index = self.checked.batch, shown[row]
        cause = batch.results[index].cause
        if cause and column == _WHY:
            return f"{CORRECTED}; {cause}" if index in batch.corrections else capitalised(cause)
        return row_cells(batch, index, self._mark)[column]

    def _tell_of_row(self, row: int) -> None:
        batch = self.checked.batch if self.checked and row >= 0 else None
        self.detail.say(row_cells(batch, self.shown[row], self._mark)[_WHY] if batch else "")
        self.undo.setVisible(batch is not None and self.shown[row] in batch.corrections)

    def _chosen(self) -> list[int]:
        return [self.shown[row] for row in self.grid.selected_rows() or [self.grid.currentIndex().row()] if row >= 0]

    def _adopt(self) -> None:
        assert self.checked and self.checked.batch.conventions
        self.adopt_requested.emit(self.checked.batch.conventions.adoptable)

    def open_row(self) -> None:
        for index in self._chosen()[:1]:
            self.open_requested.emit(index)

    def save(self) -> None:
        assert self.checked
        save_in_the_logbook(self._desk, self, self.checked)

    def _export(self) -> None:
        assert self.checked
        export_rows(self._desk, self, self.checked)

    def _save_sheets(self) -> None:
        assert self.checked
        save_sheets(self._desk, self, self.checked, self._chosen())

    def summary_printout(self) -> Printout:
        assert self.checked
        (batch, overview, source, _), by = self.checked, self._by
        return lambda progress: [batch_summary(batch, overview, source, by, self._desk.settings)]
