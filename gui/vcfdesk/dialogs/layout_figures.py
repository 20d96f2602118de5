"""A layout's labels, each with where its figure stands and what it is. The chosen one's use can be changed."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vcfcore.batch.targets import grouped_targets
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.quantities.units import symbol
from vcfcore.reading.fields import IGNORE, units_for
from vcfcore.reading.layouts.correcting import with_field, with_unit_of
from vcfcore.reading.layouts.describing import use_in_words, where_in_words
from vcfcore.reading.layouts.saved import SavedLayout
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.search_chooser import SearchChooser
from vcfdesk.widgets.theme import ems

_HEADERS = ("Label", "The figure stands", "Unit", "It is")


class LayoutFigures(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.layout_shown: SavedLayout | None = None
        self.grid = look.as_part(Grid("The layout's labels", whole_rows=True), "bare")
        self.target, self.unit = SearchChooser({}, "The chosen figure is"), Chooser({})
        self.unit.setFixedWidth(ems(11))
        caption, unit_caption = look.captioned("The chosen &figure is", self.target), look.captioned("&Unit", self.unit)
        self._correcting = look.panel(look.row(caption, self.target, unit_caption, self.unit, grows=self.target))
        self.setLayout(look.column(self.grid, self._correcting, grows=self.grid))
        self.grid.selectionModel().currentRowChanged.connect(self._show_its_use)
        self.target.activated.connect(lambda: self._change(with_field, self.target.value))
        self.unit.activated.connect(lambda: self._change(with_unit_of, self.unit.value))

    @property
    def _row(self) -> int:
        return max(self.grid.currentIndex().row(), 0)

    def show_layout(self, layout: SavedLayout | None, row: int = 0) -> None:
        self.layout_shown = layout
        can_be_corrected = layout is not None and layout.calculation in CALCULATIONS and bool(layout.figures)
        self._correcting.setVisible(can_be_corrected)
        if layout is None:
            self.grid.show_rows([])
            return
        if can_be_corrected:
            self.target.offer_groups(grouped_targets(CALCULATIONS[layout.calculation]))
        rows = [
            (each.anchor.words, where_in_words(layout, each), symbol(each.use.unit), use_in_words(layout, each))
            for each in layout.figures
        ]
        self.grid.show_rows([_HEADERS, *rows])
        self.grid.selectRow(row)
        self._show_its_use()

    def _show_its_use(self) -> None:
        layout = self.layout_shown
        if layout is None or layout.calculation not in CALCULATIONS or self._row >= len(layout.figures):
            return
        figure = layout.figures[self._row]
        units = units_for(CALCULATIONS[layout.calculation], figure.use.field)
        self.target.choose(figure.use.field if figure.is_used else IGNORE)
        self.unit.offer({"": "As printed"} | {unit: symbol(unit) for unit in units} if units else {})
        self.unit.choose(figure.use.unit)
        self.unit.setEnabled(bool(units))

    def _change(self, change: Callable[[SavedLayout, int, str], SavedLayout], value: str) -> None:
        assert self.layout_shown
        self.show_layout(change(self.layout_shown, self._row, value), self._row)
        self.changed.emit()
