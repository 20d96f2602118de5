"""The proving's page: a ticket's page with a grid of runs, their plot and the meter's history."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reports.provings import Points, control_chart, history_in_words, runs_in_their_band
from vcfcore.reports.report import Report
from vcfcore.storage.checks import Check
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.tabs.tickets.page import TicketPage
from vcfdesk.tabs.tickets.paper import Paper
from vcfdesk.tabs.tickets.proving_paper import ProvingPaper
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.point_chart import ChartPoint, PointChart


class ProvingPage(TicketPage):
    def make_paper(self) -> Paper:
        paper = ProvingPaper(self.calculation, self.desk.settings)
        self.runs, self._unplaced = paper.runs, dict[str, str]()
        self.runs.edited.connect(self.user_edited)
        self.runs.changed.connect(self.entries_changed)
        self.runs.left.connect(self._leave_the_runs)
        return paper

    def add_plots(self) -> None:
        self.run_chart = PointChart("Plot of the runs' factors", "Each run, and the range allowed")
        self.history = PointChart("This meter's saved provings", "Each proving, and 0.0025 from the one before")
        self.history_words = look.label(role="quiet", wrap=True)
        self.history.rows.addWidget(self.history_words)
        self.views.add("Runs", self.run_chart)
        self.views.add("History", self.history)
        self._drawn: object = None

    def _draw(self, chart: PointChart, found: Points) -> None:
        points = [
            ChartPoint(x, y, Outcome.AGREES if is_within else Outcome.DIFFERS) for x, y, is_within in found.points
        ]
        chart.show_points(points, self.desk.settings.decimal_mark, found.band, found.limit)

    def curves_of(self, sheet: Worksheet) -> None:
        """The runs are plotted instead."""

    def show_plot(self, report: Report | None) -> None:
        self.runs.show_result(report, self.error)
        self._draw(self.run_chart, runs_in_their_band(report) if report else Points([], [], 0))
        meter = self.form.editors["equipment"].text
        provings = self.records.provings(meter) if meter else []
        if provings != self._drawn:
            self._drawn = provings
            self._draw(self.history, control_chart(provings))
            self.history_words.setText(history_in_words(provings))
            self.history_words.tint(Outcome.DIFFERS if any(each.has_failed for each in provings) else "quiet")

    def leave_the_example(self, edited: str) -> None:
        self.runs.clear_all_but(edited)
        super().leave_the_example(edited)

    def texts(self) -> dict[str, str]:
        return self.form.texts() | self.runs.texts() | self._unplaced

    def state(self) -> dict[str, str]:
        return super().state() | self.runs.state() | self._unplaced

    def set_state(self, texts: Mapping[str, str]) -> None:
        self.runs.load(texts)
        placed = {*self.form.editors, *self.runs.state(), "decimal"}
        mark = texts.get("decimal", "."), self.desk.settings.decimal_mark
        # A script can state any line of any run. Those have no box, but are checked until the form is cleared.
        self._unplaced = {
            name: with_decimal_mark(text, *mark)
            for name, text in texts.items()
            if name.startswith(STATED) and name not in placed
        }
        super().set_state(texts)

    def follow_preferences(self) -> None:
        self.set_state(self.state())

    def _is_under_the_runs(self, box: QWidget) -> bool:
        return box is self.next_button or box.parentWidget() is self.form.results_title.parentWidget()

    def after(self, editor: Editor) -> QWidget:
        box = super().after(editor)
        if self._is_under_the_runs(editor.box) or not self._is_under_the_runs(box):
            return box
        self.runs.start()
        return self.runs.table

    def _leave_the_runs(self) -> None:
        boxes = [*(each.box for each in self.path), self.next_button]
        next(filter(self._is_under_the_runs, boxes)).setFocus()

    def go_to(self, name: str) -> None:
        if cell := self.runs.cell_of(name):
            self.runs.table.setCurrentItem(cell)
            self.runs.table.setFocus()
        else:
            super().go_to(name)

    def saved(self, check: Check) -> None:
        super().saved(check)
        self.desk.logbook_changed.emit()
