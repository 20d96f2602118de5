"""File > Logbook: find a saved check, and reopen, reprint, export or delete it."""

from collections.abc import Iterator

from PySide6.QtWidgets import QLineEdit, QWidget

from vcfcore.errors import FileError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.files import Progress
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.report import outcome_cell
from vcfcore.storage.logbook import Entry
from vcfdesk.desk import Desk
from vcfdesk.dialogs.files import export_check, open_check
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.printing.output import put_out
from vcfdesk.printing.printout import Document
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.grid import Grid


class LogbookDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Logbook", 84, 42, "logbook")
        self._parent, self._desk = parent, desk
        self.entries: list[Entry] = []
        self.boxes = {name: QLineEdit() for name in ("ticket", "site", "date")}
        self.boxes["date"].setPlaceholderText("A day, 2026-03, or one to another")
        self.outcome = Chooser({"": "Any"} | {each.value: each.words for each in Outcome})
        self.grid, self.status = Grid("Saved checks", whole_rows=True), look.label(wrap=True)
        filters = look.row()
        for text, box in zip(
            ("&Ticket", "&Site", "D&ate", "O&utcome"), (*self.boxes.values(), self.outcome), strict=True
        ):
            filters.addWidget(look.captioned(text, box))
            filters.addWidget(box)
        self.buttons = [look.button("&Open", self._open), *self.print_buttons(self._reprint)]
        self.buttons += [look.button("&Export…", self._export), look.button("De&lete…", self._delete)]
        self.lay_out(filters, self.grid, self.status, grows=self.grid, buttons=[*self.buttons, None])
        self.buttons[0].setDefault(True)
        for box in self.boxes.values():
            box.textChanged.connect(self._search)
        self.outcome.currentIndexChanged.connect(self._search)
        self.grid.doubleClicked.connect(self._open)
        self.grid.selectionModel().selectionChanged.connect(self._selected)
        self._search()

    def _search(self) -> None:
        try:
            texts = {name: box.text() for name, box in self.boxes.items()}
            self.entries = self._desk.logbook.search(
                **texts, outcome=self.outcome.value, day_first=self._desk.settings.is_day_first
            )
            said = f"{len(self.entries)} found." if self.entries else "No check found. Ctrl+S or printing saves one."
        except FileError as error:
            self.entries, said = [], str(error)
        mark = self.grid.grouped_with = self._desk.settings.decimal_mark
        headers, *rows = self._desk.logbook.as_table(self.entries)
        listed = [
            [*row[:5], for_reading(entry.result, mark), outcome_cell(entry.outcome, entry.has_failed)]
            for row, entry in zip(rows, self.entries, strict=True)
        ]
        self.grid.show_rows([[*headers[:6], "Outcome"], *listed], (5,))
        self.status.setText(said)
        self.grid.selectRow(0)
        self._selected()

    def _chosen(self) -> list[int]:
        return [self.entries[row].id for row in self.grid.selected_rows()]

    def _selected(self) -> None:
        for button in self.buttons:
            button.setEnabled(bool(self._chosen()))

    def _open(self) -> None:
        with telling_errors(self):
            open_check(self._desk, self._parent, self._desk.logbook.check(self._chosen()[0]))
            self.close()

    def _reprint(self, way: str) -> None:
        logbook, settings, chosen = self._desk.logbook, self._desk.settings, self._chosen()

        def sheets(progress: Progress) -> Iterator[Document]:
            for done, check in enumerate(map(logbook.check, chosen)):
                progress(done, len(chosen))
                yield verification_sheet(check, settings, check.changes_since())

        put_out(way, self, sheets, settings, "Checks")

    def _export(self) -> None:
        with telling_errors(self):
            export_check(self, self._desk.logbook.check(self._chosen()[0]))

    def _delete(self) -> None:
        def delete() -> None:
            self._desk.logbook.delete(*chosen)
            self._search()

        chosen = self._chosen()
        what = "this check" if len(chosen) == 1 else f"these {len(chosen)} checks"
        confirm(self, f"Delete {what} from the logbook? That cannot be undone.", "Delete", delete)
