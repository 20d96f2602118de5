"""Tools > Make a table."""

from collections.abc import Iterator
from functools import lru_cache

from PySide6.QtWidgets import QWidget

from vcfcore.errors import InputError
from vcfcore.files import Progress
from vcfcore.reports.table_cells import FIELDS
from vcfcore.titles import short_title
from vcfcore.tools.tables import Table, example, liquid_entries
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.printing.document import listing
from vcfdesk.printing.output import put_out
from vcfdesk.printing.printout import Document, Part
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import ask_target
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.worker import run_with_progress

_PAGE_COLUMNS, _PAGE_ROWS = 10, 44


class TablesDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget, around: Worksheet | None = None) -> None:
        """It starts with the liquid of the calculation that it is made `around`, if there is one."""
        super().__init__(parent, "Make a table", 100, 52, "tools")
        self._settings = desk.settings
        self.table: Table | None = None
        self.form = self.remembered_form(desk, "tools", FIELDS, example(self._settings.units))
        if around:
            self.form.fill(liquid_entries(around), around.entries.decimal_mark)
        self.title, self.notes = look.label(role="title", bold=True, wrap=True), look.label(role="quiet", wrap=True)
        self.grid = look.as_part(Grid("Table"), "bare")
        self.buttons = [look.button("Save as &CSV…", self._save_csv), *self.print_buttons(self._print)]
        results = Card(self.title, self.grid, self.notes, grows=self.grid)
        body = look.row(self.form.area, results, grows=results)
        self.lay_out(body, grows=body, hint=self.form.hint, buttons=self.buttons[:-1], primary=self.buttons[-1])
        self.form.changed.connect(self._make)
        self.form.focus_on()
        self._make()

    def _make(self) -> None:
        try:
            table = self.table = Table(self.form.texts())
        except InputError as error:
            self.table = None
            self.form.show_error(error)
            self.grid.show_rows([])
        else:
            self.form.show_error(None)
            headers, rows = table.labels(table.headers), table.labels(table.temperatures)
            self.grid.show_cells(headers, len(rows), lru_cache(20_000)(table.cell), range(len(headers)), rows)
        self.title.setText(self.table.title if self.table else "No table")
        self.notes.setText("\n".join(self.table.notes) if self.table else "")
        for button in self.buttons:
            button.setEnabled(self.table is not None)

    def _print(self, way: str) -> None:
        table, settings = self.table, self._settings
        assert table

        def pages(progress: Progress) -> Iterator[Document]:
            header, *rows = table.grid(progress)
            across = _PAGE_COLUMNS if header[1][-1].isdigit() else _PAGE_COLUMNS // 2 + 1
            corners = [(left, top) for left in range(1, len(header), across) for top in range(0, len(rows), _PAGE_ROWS)]
            for number, (left, top) in enumerate(corners, 1):
                progress(number, len(corners))
                cells = [[row[0], *row[left : left + across]] for row in (header, *rows[top : top + _PAGE_ROWS])]
                page = listing(table.title, settings, Part(table=cells), Part(paragraphs=table.notes))
                yield page._replace(sizes_pt=(8.5, 7.5), footer=f"{page.footer} · Page {number} of {len(corners)}")

        put_out(way, self, pages, settings, short_title(table.title))

    def _save_csv(self) -> None:
        table = self.table
        assert table
        if path := ask_target(self, self._settings, "Save as CSV", short_title(table.title), {".csv": "CSV"}):
            run_with_progress(self, "Working the table…", lambda progress: table.write_csv(path, progress))
