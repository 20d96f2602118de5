"""The forms of a survey and of ship against shore: the heading, the ship's attitude, and the lines under no tank."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.surveys import ship_shore
from vcfcore.calculations.surveys.fields import IN_THE_ROWS
from vcfcore.reports.report import Report
from vcfcore.reports.sections import MOVEMENTS
from vcfcore.reports.surveys import summary_table
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.lines import CLOSING
from vcfdesk.tabs.surveys.tanks import TankGrid
from vcfdesk.tabs.surveys.voyages import VoyageGrid
from vcfdesk.tabs.tickets.cells import cell_of
from vcfdesk.tabs.tickets.lines import LineTable, Widths
from vcfdesk.tabs.tickets.paper import Paper
from vcfdesk.widgets import look
from vcfdesk.widgets.captions import as_a_caption
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.form import Stop
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.strip import Strip
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.theme import ems, is_narrow

_HEAD = {"ticket": "Report no.", "date": "", "issuer": "", "site": "Vessel or site"}
_COMPARED = ("vessel", "shore", "vef", "limit")
_SECOND_COLUMN = 4
_LEAST_GRID_EMS = 12
_LEAST_VIEWS_EMS = 19


class _ComparingPaper(Paper):
    stated_on = "On the report"

    def lay_out_the_comparison(self) -> None:
        self.voyages = VoyageGrid(self.settings)
        self._compared, self._comparison = Strip(), LineTable(self.placing, self.widths)

    def column_widths(self) -> Widths:
        return Widths(13.4, 7.2, 7.0, 1.4)

    def density_line(self, texts: Mapping[str, str]) -> str:
        return ""

    def set_out_the_comparison(self) -> list[Stop]:
        """In two columns: without the VEF, and with it. A narrow window has room for one."""
        entries = self.take(*_COMPARED)
        self._compared.show_cells([cell_of(editor) for editor in entries])
        lines, stops = self.take_lines(ship_shore.LINES), list[Stop](entries)
        with_vef = [line for line in lines if line.name.startswith(("corrected", "limit"))]
        columns = {0: [line for line in lines if line not in with_vef], _SECOND_COLUMN: with_vef}
        for column, own in ({0: lines} if is_narrow() else columns).items():
            self._comparison.put_headings(0, column + 1, self.stated_on)
            stops += [self._comparison.put_line(line, row, column) for row, line in enumerate(own, 1)]
        return stops


class ShipShorePaper(_ComparingPaper):
    head_captions = _HEAD

    def __init__(self, calculation: Calculation, settings: Settings) -> None:
        super().__init__(calculation, calculation.fields.values(), settings)
        self.lay_out_the_comparison()
        title = look.row(look.title(ship_shore.SHIP_AND_SHORE), None, self.all_lines)
        self.voyages.table.setMinimumHeight(ems(_LEAST_GRID_EMS))
        voyages = Card(self.voyages.title_row(), self.voyages.table, grows=self.voyages.table)
        self.setLayout(
            look.column(self.head, Card(title, self._compared, self._comparison.grid), voyages, grows=voyages)
        )

    def set_out_cards(self) -> list[Stop]:
        return [*self.set_out_the_comparison(), *self.voyages.stops]


class SurveyPaper(_ComparingPaper):
    """The result card stands beside its heading, so that the tanks have the whole width."""

    def __init__(self, calculation: Calculation, settings: Settings, result: QWidget) -> None:
        self.head_captions = _HEAD if is_narrow() else _HEAD | {"voyage": "", "port": ""}
        self.tanks = TankGrid(settings)
        fields = (
            each for name, each in calculation.fields.items() if name not in IN_THE_ROWS and not self.tanks.owns(name)
        )
        super().__init__(calculation, fields, settings)
        self.lay_out_the_comparison()
        self._ship, self._supplied, self._choices, self._weight = Strip(), Strip(), new_grid(), new_grid()
        self._gauge_place = new_grid()
        self._gauged_as = look.panel(self._gauge_place)
        self.tanks.is_gauged.connect(self._gauged_as.setVisible)
        self.summary = look.as_part(Grid("Summary in other units"), "bare")
        self._summarised: Report | None = None
        units: tuple[look.Piece, ...] = (look.label("In", "quiet"), *self.tanks.units.values(), self._weight)
        self._tools = look.panel(
            look.row(self.tanks.sides, self._choices, self._gauged_as, *units, self.tanks.columns_button)
        )
        self.views = Views("Views of the survey", corner=None if is_narrow() else self._tools)
        self._add_views()
        self._scale = ""
        self.tanks.changed.connect(self._follow_the_scale)
        self.views.setMinimumHeight(ems(_LEAST_VIEWS_EMS))
        heading = look.column(self.head, Card(self._ship), None)
        top = look.row(heading, look.column(result, None), grows=heading)
        self.setLayout(look.column(top, self.views, grows=self.views))

    def selected_units(self) -> dict[str, str]:
        return super().selected_units() | {"temperature": self.tanks.scale}

    def _follow_the_scale(self) -> None:
        if self.tanks.scale != self._scale:
            self._scale = self.tanks.scale
            self.arrange()
            self.head.tell_the_setup()

    def _add_views(self) -> None:
        table, voyages = self.tanks.table, self.voyages
        tanks = look.column(look.row(self._tools, None), table, grows=table) if is_narrow() else look.column(table)
        self.views.add("Tanks", look.panel(tanks))
        lines = look.column(look.row(self.results_title, None, self.all_lines), self._supplied, self.results.grid, None)
        beside = look.row(lines, self.summary, grows=self.summary)
        beside.setSpacing(ems(2.5))
        self._summary_view = look.scrolled(look.panel(beside))
        self.views.add("Summary", self._summary_view)
        self.views.add(
            ship_shore.SHIP_AND_SHORE,
            look.scrolled(look.panel(look.column(self._compared, self._comparison.grid, None))),
        )
        grid = look.column(voyages.title_row(), voyages.table, grows=voyages.table)
        beside = look.row(grid, voyages.chart)
        beside.setStretch(0, 2)
        beside.setStretch(1, 1)
        self.views.add("Voyages", look.panel(beside))
        self.views.bar.currentChanged.connect(self._view_chosen)

    def _view_chosen(self, index: int) -> None:
        self._tools.setVisible(index == 0)
        self._show_the_summary()

    def title_of_results(self, report: Report | None) -> str:
        if self.editors["gauges"].text != "two":
            return "In the tanks"
        movement = report.direction if report else ""
        return MOVEMENTS.get(movement, "Transferred")

    def _set_out_the_ship(self) -> list[Stop]:
        has_two_sides = self.editors["gauges"].text == "two"
        when = " before" if has_two_sides else ""
        captions = {"density": "Density of all tanks", "trim": "Trim" + when, "list": "List" + when}
        captions |= {CLOSING + "trim": "Trim after", CLOSING + "list": "List after"}
        editors = self.take(*captions)
        self._ship.show_cells([cell_of(editor, captions[editor.field.name]) for editor in editors])
        self.tanks.follow(has_two_sides)
        return list(editors)

    def set_out_cards(self) -> list[Stop]:
        (gaugings, gauged_as, weight), stops = self.take("gauges", "gauge_type", "mass_unit"), self._set_out_the_ship()
        for editor, place in ((gaugings, self._choices), (gauged_as, self._gauge_place), (weight, self._weight)):
            self.placing.put(place, as_a_caption(editor), 0, 0)
        *units, columns, table = self.tanks.stops
        stops += [self.views.bar, self.tanks.sides, gaugings, gauged_as, *units, weight, columns, table]
        supplied, compared = self.take("transfer_density"), self.set_out_the_comparison()
        self._supplied.show_cells([cell_of(editor) for editor in supplied])
        return [*stops, *supplied, *self.set_out_results(has_headings=True), *compared, *self.voyages.stops]

    def _show_the_summary(self) -> None:
        table = summary_table(self._summarised) if self._summarised and self.views.shows(self.summary) else None
        if table or self.summary.cells.count:
            headers = [f"{column.title}\n{column.unit}".strip() for column in table.columns] if table else []
            self.summary.grouped_with = self.settings.decimal_mark
            self.summary.show_rows([headers, *table.rows] if table else [], range(1, len(headers)))

    def show_report(self, report: Report | None) -> None:
        super().show_report(report)
        self._summarised = report
        self._show_the_summary()
