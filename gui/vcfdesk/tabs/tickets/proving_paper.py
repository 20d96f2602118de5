"""A proving's cards: the prover, the meter and its sample, the runs, and the results in two columns."""

from vcfcore.calculations.calculation import Calculation
from vcfcore.reports.report import Report
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import OF_A_RUN
from vcfdesk.tabs.tickets.cells import cell_of
from vcfdesk.tabs.tickets.lines import Widths
from vcfdesk.tabs.tickets.paper import Paper, card_title
from vcfdesk.tabs.tickets.runs import Runs
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.form import Stop
from vcfdesk.widgets.strip import Strip
from vcfdesk.widgets.theme import is_narrow

_HEAD = {"ticket": "Report no.", "date": "", "site": "", "equipment": "Meter", "prover_name": ""}
_OF_THE_PROVER = ("prover", "prover_volume", "steel", "inside_diameter", "wall_thickness", "linear_coefficient")
_OF_THE_METER = ("k_factor", "previous_meter_factor")
_SECOND_COLUMN = 4


class ProvingPaper(Paper):
    head_captions = _HEAD
    liquid_choices = ("liquid", "commodity", "product", "liquid_method")
    stated_on = "On the report"

    def __init__(self, calculation: Calculation, settings: Settings) -> None:
        fields = [field for name, field in calculation.fields.items() if not OF_A_RUN.match(name.removeprefix(STATED))]
        super().__init__(calculation, fields, settings)
        self._prover, self.runs = Strip(), Runs(settings)
        entries = Card(card_title("Prover, meter and sample"), self._prover, self.sample)
        self.results.grid.addWidget(self.results_title, 0, 0)
        self.results.grid.addWidget(self.all_lines, 0, _SECOND_COLUMN)
        self.setLayout(look.column(self.head, entries, self.runs, Card(self.results.grid), grows=self.runs))

    def column_widths(self) -> Widths:
        return Widths(9.0, 6.4, 6.4, 1.3) if is_narrow() else Widths(11.0, 7.0, 7.0, 5.8)

    def title_of_results(self, report: Report | None) -> str:
        return "Results"

    def set_out_cards(self) -> list[Stop]:
        prover = self.take(*_OF_THE_PROVER)
        self._prover.show_cells([cell_of(editor) for editor in prover])
        self.runs.follow(self.all_texts())
        stops = [*prover, *self.set_out_sample(first=_OF_THE_METER), *self.runs.stops]
        lines = self.take_lines(self.lines)
        half = (len(lines) + 1) // 2
        for column, own in ((0, lines[:half]), (_SECOND_COLUMN, lines[half:])):
            self.results.put_headings(0, column + 1, self.stated_on)
            stops += [self.results.put_line(line, row, column) for row, line in enumerate(own, 1)]
        return stops
