"""A meter ticket's cards: the sample, the meter with its factors, and what was delivered."""

from itertools import takewhile

from vcfcore.calculations.calculation import Calculation
from vcfcore.storage.settings import Settings
from vcfdesk.tabs.tickets.cells import cell_of
from vcfdesk.tabs.tickets.lines import LineTable
from vcfdesk.tabs.tickets.paper import Paper, title_row
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.form import Stop
from vcfdesk.widgets.strip import Strip

_OF_THE_METER = (
    *("opening", "closing", "return_opening", "return_closing", "volume", "pulses", "k_factor", "weight"),
    *("volume_unit", "meter_factor", "temperature", "pressure"),
)
_FIRST_RESULT = "gsv"
_HEAD = {"ticket": "", "date": "", "issuer": "", "site": "", "equipment": "Meter"}


class MeterPaper(Paper):
    head_captions = _HEAD

    def __init__(self, calculation: Calculation, settings: Settings) -> None:
        super().__init__(calculation, calculation.fields.values(), settings)
        self._entries, self._factors = Strip(), LineTable(self.placing, self.widths)
        meter = Card(title_row("Meter", self.editors["meter_input"]), self._entries, self._factors.grid)
        self.setLayout(look.column(self.head, self.sample_card(), meter, self.results_card(), None))

    def set_out_cards(self) -> list[Stop]:
        stops = [*self.set_out_sample(), *self.take("meter_input")]
        entries = self.take(*_OF_THE_METER)
        self._entries.show_cells([cell_of(editor) for editor in entries])
        lines = self.take_lines(takewhile(lambda name: name != _FIRST_RESULT, self.lines))
        if lines:
            self._factors.put_headings(0)
        factors = [self._factors.put_line(line, row) for row, line in enumerate(lines, 1)]
        return [*stops, *entries, *factors, *self.set_out_results(has_headings=not lines)]
