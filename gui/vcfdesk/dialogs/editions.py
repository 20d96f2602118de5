"""The results of each edition side by side."""

from PySide6.QtWidgets import QWidget

from vcfcore.quantities.figures import localised
from vcfcore.tools.editions import EDITIONS, compare_editions
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import table_card
from vcfdesk.widgets.grid import Grid


class EditionsDialog(ToolDialog):
    def __init__(self, parent: QWidget, sheet: Worksheet) -> None:
        super().__init__(parent, "Editions compared", 62, 34, "edition-1980")
        self.setModal(True)  # or it would go stale behind the form
        rows, notes = compare_editions(sheet)
        mark = sheet.entries.decimal_mark
        self.grid = Grid("Editions")
        self.grid.show_rows(
            [["Line", *EDITIONS], *([localised(text, mark) for text in row] for row in rows)],
            range(1, len(EDITIONS) + 1),
        )
        self.notes = look.label(localised("\n".join(notes), mark), wrap=True)
        table = table_card(self.grid)
        self.lay_out(table, self.notes, grows=table)
