"""A tank ticket's cards: the sample, the gauges side by side, and what was delivered."""

from functools import partial
from itertools import takewhile

from vcfcore.calculations.calculation import Calculation
from vcfcore.reports.report import Report
from vcfcore.reports.sections import MOVEMENTS
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.lines import CLOSING
from vcfdesk.tabs.tickets.cells import caption_of
from vcfdesk.tabs.tickets.lines import LineTable, row_caption
from vcfdesk.tabs.tickets.paper import Paper, title_row
from vcfdesk.widgets import look
from vcfdesk.widgets.captions import as_a_caption
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Stop
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.theme import ems, is_narrow

_HEAD = {"ticket": "", "date": "", "issuer": "", "site": "", "equipment": "Tank"}
_OF_THE_TABLE = ("tank", "volume_per_inch", "gauge_fraction")
_OF_A_GAUGE = ("gauge", "tov", "temperature", "ambient", "water_gauge", "free_water")
_OF_FREE_WATER = ("water_gauge", "free_water")
_COLUMNS = {"": 1, CLOSING: 4}
_HEADINGS_ROW = 1 + len(_OF_A_GAUGE)
_TABLE_BOX_EMS = 8.5


class TankPaper(Paper):
    head_captions = _HEAD

    def __init__(self, calculation: Calculation, settings: Settings) -> None:
        super().__init__(calculation, calculation.fields.values(), settings)
        self._table_entries, self._gauges = new_grid(), LineTable(self.placing, self.widths)
        self._table_entries.setHorizontalSpacing(ems(0.5))
        self._side_titles = {"": look.label("Opening", bold=True), CLOSING: look.label("Closing", bold=True)}
        self.add_water = look.link("+ Free water", self._add_free_water)
        title = title_row("Gauges", self.editors["gauges"], self.editors["tank_input"])
        gauges = Card(title, self._gauges.grid)
        if is_narrow():
            gauges.rows.insertLayout(1, look.row(self._table_entries, None))
        else:
            title.addLayout(self._table_entries)
        self.setLayout(look.column(self.head, self.sample_card(), gauges, self.results_card(), None))

    @property
    def _sides(self) -> tuple[str, ...]:
        return ("", CLOSING) if self.editors["gauges"].text == "two" else ("",)

    def title_of_results(self, report: Report | None) -> str:
        if len(self._sides) == 1:
            return "In the tank"
        movement = report.direction if report else ""
        return MOVEMENTS.get(movement, "Delivered")

    def _add_free_water(self) -> None:
        self.focus_on(next(name for name in _OF_FREE_WATER if name in self.applicable()))

    def set_out_cards(self) -> list[Stop]:
        stops = [*self.set_out_sample(), *self.take("gauges", "tank_input"), *self._set_out_the_table()]
        stops += [*self._set_out_gauges(), *self._set_out_lines()]
        return [*stops, *self.set_out_results(has_headings=False)]

    def _set_out_the_table(self) -> list[Editor]:
        editors = self.take(*_OF_THE_TABLE)
        for editor in editors:
            column = 2 * _OF_THE_TABLE.index(editor.field.name)
            if editor.field.choices:
                self.placing.put(self._table_entries, as_a_caption(editor), 0, column + 1)
            else:
                editor.box.setFixedWidth(ems(_TABLE_BOX_EMS))
                self.placing.put(self._table_entries, editor.box, 0, column + 1)
            self.placing.put(self._table_entries, caption_of(editor), 0, column)
        return editors

    def _set_out_gauges(self) -> list[Stop]:
        water = [side + name for side in self._sides for name in _OF_FREE_WATER]
        shows_water = not self.revealed.isdisjoint(water) or any(self.editors[name].text for name in water)
        stops: list[Stop] = []
        if not shows_water:
            self.take(*water)
            self._gauges.put(self.add_water, _HEADINGS_ROW, 0)
        for side in self._sides:
            if len(self._sides) > 1:
                self._gauges.put(self._side_titles[side], 0, _COLUMNS[side])
            stops += map(partial(self._put_entry, side), self.take(*(side + name for name in _OF_A_GAUGE)))
        return stops if shows_water else [*stops, self.add_water]

    def _put_entry(self, side: str, editor: Editor) -> Editor:
        name = editor.field.name.removeprefix(side)
        row, first = 1 + _OF_A_GAUGE.index(name), self.editors[name]
        editor.box.setFixedWidth(ems(self.widths.recalculated))
        self._gauges.put(editor.box, row, _COLUMNS[side])
        self._gauges.put(row_caption(first, first.field.label, self.widths), row, 0)
        return editor

    def _set_out_lines(self) -> list[Editor]:
        """With one gauge, the lines from the net volume on are its results."""
        first_result = "direction" if len(self._sides) > 1 else "csw"
        names = list(takewhile(lambda name: name != first_result, self.lines))
        rows = {name: row for row, name in enumerate(names, _HEADINGS_ROW + 1) if not name.startswith(CLOSING)}
        stops = []
        for side in self._sides:
            self._gauges.put_headings(_HEADINGS_ROW, _COLUMNS[side])
            for line in self.take_lines(side + name for name in rows):
                name = line.name.removeprefix(side)
                self._gauges.put(self.lines[name].caption, rows[name], 0)
                self._gauges.put_figures(line, rows[name], _COLUMNS[side])
                stops.append(line.editor)
        return stops
