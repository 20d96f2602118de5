"""Tools > Convert."""

from PySide6.QtWidgets import QWidget

from vcfcore.errors import InputError
from vcfcore.quantities.figures import localised
from vcfcore.reports.headline import figure_for_reading
from vcfcore.tools.convert import FIELDS, convert
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import table_card
from vcfdesk.widgets.grid import Grid

_EXAMPLES = {
    "us": {"commodity": "crude", "density": "35 API", "volume": "1000 bbl"},
    "metric": {"commodity": "crude", "base": "15C", "density": "850 kg/m3", "volume": "100 m3"},
}


class ConvertDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Convert", 76, 52, "tools")
        self.form = self.remembered_form(desk, "convert", FIELDS, _EXAMPLES[desk.settings.units])
        self.grids, self.notices = [Grid("Densities"), Grid("Weights")], look.label(wrap=True)
        results = look.column(*map(table_card, self.grids), self.notices)
        results.setStretch(0, 3)
        results.setStretch(1, 2)
        body = look.row(self.form.area, results, grows=results)
        self.lay_out(body, grows=body, hint=self.form.hint, buttons=())
        self.form.changed.connect(self._convert)
        self._convert()

    def _convert(self) -> None:
        mark = self.form.settings.decimal_mark
        try:
            tables, notices = convert(self.form.texts())
            self.form.show_error(None)
        except InputError as error:
            tables, notices = [], [str(error)]
            self.form.show_error(error)
        for grid, table in zip(self.grids, [*tables, [], []], strict=False):
            grid.grouped_with = mark
            grid.show_rows([[figure_for_reading(text, mark) for text in row] for row in table], (1, 2, 3))
        self.notices.setText(localised("\n".join(notices), mark))
