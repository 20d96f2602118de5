"""The proving's page: a ticket's page with a grid of runs, their plot, the kept provers and the meter's history."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import cast

from PySide6.QtWidgets import QVBoxLayout, QWidget

from vcfcore.calculations.proving import RESULT_LINES
from vcfcore.calculations.proving_fields import PROVER_FIELDS
from vcfcore.calculations.proving_run import RUN_LINES
from vcfcore.errors import FileError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reports.provings import Points, control_chart, history_in_words, runs_in_their_band
from vcfcore.reports.report import Report
from vcfcore.storage.checks import Check
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import OF_A_RUN
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.tabs.tickets.page import HEAD, NAMING, SAMPLE_STRIP, TicketPage
from vcfdesk.tabs.tickets.paper import Arrangement, Paper
from vcfdesk.tabs.tickets.runs import Runs
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form
from vcfdesk.widgets.point_chart import PointChart

_ARRANGEMENT = Arrangement(
    (
        (*HEAD, "previous_meter_factor"),
        (
            "prover_name",
            "prover",
            "prover_volume",
            "steel",
            "inside_diameter",
            "wall_thickness",
            "linear_coefficient",
            "k_factor",
            *NAMING[1:],
            *SAMPLE_STRIP,
        ),
    ),
    columns=(RUN_LINES[:6], RUN_LINES[6:], RESULT_LINES),
)


class ProvingPage(TicketPage):
    def make_paper(self) -> Paper:
        fields = [
            field for name, field in self.calculation.fields.items() if not OF_A_RUN.match(name.removeprefix(STATED))
        ]
        stated = (field.name for field in fields if field.name.startswith(STATED))
        self.form = Form(fields, self.desk.settings, {*_ARRANGEMENT.entries, *stated})
        self.runs, self._unplaced = Runs(self.desk.settings), dict[str, str]()
        self.runs.changed.connect(self.edited)
        self.runs.left.connect(self._leave_the_runs)
        self.runs.top.addWidget(look.button("Keep this prover", self._keep_prover))
        self.runs.top.addWidget(look.button("Forget it", self._forget_prover))
        self.form.choice_changed.connect(lambda: self.runs.follow(self.form.all_texts()))
        name = self.form.editors["prover_name"]
        name.suggest(lambda: {each: each for each in self.kept("prover")})
        name.changed.connect(self._prover_named)
        return Paper(self.form, self.calculation, _ARRANGEMENT, self.runs)

    def add_plots(self) -> None:
        self.run_chart = PointChart("Plot of the runs' factors within the range allowed")
        self.history = PointChart("Control chart of this meter's saved provings")
        self.history_words = look.label(role="quiet", wrap=True)
        cast(QVBoxLayout, self.history.layout()).addWidget(self.history_words)
        self.views.addTab(self.run_chart, "Pl&ot")
        self.views.addTab(self.history, "Histor&y")
        self._drawn: object = None

    def _draw(self, chart: PointChart, found: Points, across: str) -> None:
        points = [(x, y, Outcome.AGREES if is_within else Outcome.DIFFERS, 0) for x, y, is_within in found.points]
        chart.show_points(points, across, "Meter factor", self.desk.settings.decimal_mark, found.band, found.limit)

    def curves_of(self, sheet: Worksheet) -> None:
        """The runs are plotted instead."""

    def show_plot(self, report: Report | None) -> None:
        self.runs.show_result(report, self.error)
        self._draw(
            self.run_chart,
            runs_in_their_band(report) if report else Points([], [], 0),
            "Run; the dashes are the range allowed",
        )
        provings = self.records.provings(meter) if (meter := self.form.editors["equipment"].text) else []
        if provings != self._drawn:
            self._drawn = provings
            self._draw(self.history, control_chart(provings), "Proving; the dashes are 0.0025 from the one before")
            self.history_words.setText(history_in_words(provings))
            look.tint(self.history_words, Outcome.DIFFERS if any(each.has_failed for each in provings) else "quiet")

    def texts(self) -> dict[str, str]:
        return self.form.texts() | self.runs.texts() | self._unplaced

    def state(self) -> dict[str, str]:
        return self.form.state() | self.runs.state() | self._unplaced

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
        self.form.load(texts)

    def follow_preferences(self) -> None:
        self.set_state(self.state())

    def after(self, editor: Editor) -> QWidget:
        box = super().after(editor)
        if editor.field.name.startswith(STATED) or not (box is self.next_button or box.objectName().startswith(STATED)):
            return box
        self.runs.start()
        return self.runs.table

    def _leave_the_runs(self) -> None:
        next((each.box for each in self.path if each.field.name.startswith(STATED)), self.next_button).setFocus()

    def go_to(self, name: str) -> None:
        if cell := self.runs.cell_of(name):
            self.runs.table.setCurrentItem(cell)
            self.runs.setFocus()
        else:
            super().go_to(name)

    def saved(self, check: Check) -> None:
        super().saved(check)
        self.desk.logbook_changed.emit()

    def _prover_named(self) -> None:
        name = self.form.editors["prover_name"].text
        with suppress(FileError):
            if name and not self.form.is_loading and (kept := self.desk.logbook.named("prover", name)):
                self.form.fill({field.name: kept.get(field.name, "") for field in PROVER_FIELDS})

    def _keep_prover(self) -> None:
        texts, mark = self.form.texts(), self.desk.settings.decimal_mark
        if "prover_name" not in texts:
            self.desk.said.emit("Type a name for the prover first.")
            self.form.focus_on("prover_name")
            return
        with telling_errors(self):
            kept = {
                each.name: with_decimal_mark(texts[each.name], mark, ".")
                for each in PROVER_FIELDS
                if each.name in texts
            }
            self.desk.logbook.keep("prover", texts["prover_name"], kept)
            self.desk.said.emit(f"The prover is kept as {texts['prover_name']}.")

    def _forget_prover(self) -> None:
        if name := self.form.editors["prover_name"].text:
            confirm(
                self,
                f"Forget the prover {name}? Saved provings keep its figures.",
                "Forget",
                partial(self.desk.logbook.forget, "prover", name),
            )
