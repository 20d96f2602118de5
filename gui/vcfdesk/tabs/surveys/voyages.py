"""The voyages that a VEF is found from: their grid, and the plot of their ratios in the band."""

from PySide6.QtWidgets import QWidget

from vcfcore.calculations.surveys.voyages import VOYAGES
from vcfcore.errors import InputError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.parsing import split_unit
from vcfcore.quantities.units import UNITS, Kind, symbol
from vcfcore.reading.tables import is_figure
from vcfcore.reports.provings import Points
from vcfcore.reports.report import Report
from vcfcore.reports.surveys import voyages_in_their_band
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import STATED, Field, Texts
from vcfcore.worksheets.numbered import plain_of
from vcfdesk.tabs.surveys.entry_grid import Column, EntryGrid, Holds, compared_columns
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.form import UNIT_OF
from vcfdesk.widgets.point_chart import ChartPoint, PointChart

_UNIT = UNIT_OF + "the voyages"  # a key in a saved state
_WIDTHS_EMS = {
    "name": 5.5,
    "date": 7.0,
    "operation": 6.0,
    "vessel": 7.2,
    "on_board": 6.5,
    "shore": 7.2,
    "excluded": 6.0,
}
_RARE = ("date", "operation", "on_board")


class VoyageGrid(EntryGrid):
    def __init__(self, settings: Settings) -> None:
        super().__init__("voyage", VOYAGES, settings)
        units = {unit: symbol(unit) for unit in (*UNITS[Kind.VOLUME], *UNITS[Kind.MASS])}
        self.unit = Chooser(units, "The voyages' unit")
        self.unit.set_in_the_text()
        self.unit.activated.connect(self.unit_chosen)
        self.all_columns = look.link("Show all columns", self.set_out)
        self.all_columns.setCheckable(True)
        self.chart = PointChart("Plot of the voyages' ratios", "Ratios and their band; × is dropped")
        self._drawn = Points([], [], 0)

    def title_row(self) -> look.Piece:
        words = look.label("The latest 20 before this one, in", "quiet")
        return look.row(look.title("Voyages"), words, self.unit, None, self.all_columns)

    @property
    def stops(self) -> list[QWidget]:
        return [self.unit, self.all_columns, self.table]

    def unit_for(self, field: Field) -> str:
        return self.unit.value if field.other_kind else ""

    def columns(self) -> list[Column]:
        shows_all, filled = self.all_columns.isChecked(), set(map(plain_of, self.entries))
        self.all_columns.setText("Show the usual columns" if shows_all else "Show all columns")
        fields = [VOYAGES.fields[name] for name in _WIDTHS_EMS if shows_all or name in filled or name not in _RARE]
        columns = [
            Column(each.name, each.label, _WIDTHS_EMS[each.name], is_figures=each.holds_a_figure) for each in fields
        ]
        ratio = compared_columns("ratio", "Ratio", 5.0)[: None if shows_all or STATED + "ratio" in filled else 1]
        return [*columns, *ratio, Column("status", "In the VEF", 25, Holds.RESULT, is_figures=False)]

    def state(self) -> dict[str, str]:
        return self.texts() | {_UNIT: self.unit.value}

    def load(self, texts: Texts) -> None:
        fields = ((self.field_of(name), text) for name, text in texts.items())
        typed = (split_unit(text, field.kind_of(text))[1] for field, text in fields if field and field.other_kind)
        self.unit.choose(next(filter(None, typed), texts.get(_UNIT, "t" if self.settings.units == "metric" else "bbl")))
        super().load(texts)

    def pasted_rows(self) -> list[list[str]]:
        """A row of headers is passed over."""
        rows = super().pasted_rows()
        return rows[1:] if len(rows) > 1 and len(rows[0]) > 1 and not any(map(is_figure, rows[0])) else rows

    def go_to(self, name: str) -> None:
        if not self.cell_of(name):
            self.all_columns.setChecked(True)
            self.set_out()
        super().go_to(name)

    def show_report(self, report: Report | None, error: InputError | None) -> None:
        report = report if self.entries else None
        self.show_rows(report.rows if report else (), error)
        found = voyages_in_their_band(report) if report else Points([], [], 0)
        if found != self._drawn:
            self._drawn = found
            points = [ChartPoint(x, y, Outcome.AGREES if is_in else Outcome.UNCHECKED) for x, y, is_in in found.points]
            self.chart.show_points(points, self.settings.decimal_mark, found.band, found.limit)
