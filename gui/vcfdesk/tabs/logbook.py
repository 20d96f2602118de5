"""Logbook: find a saved check, and reopen, reprint, export or delete it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from vcfcore.errors import FileError
from vcfcore.files import Progress
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.report import outcome_cell
from vcfcore.reports.tally import total_difference
from vcfcore.storage.checks import to_the_minute
from vcfcore.storage.logbook import Entry
from vcfcore.storage.today import saved_today, tally_in_words
from vcfdesk.desk import Desk
from vcfdesk.dialogs.files import export_check, open_check
from vcfdesk.printing.printout import Document, Printout
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.printing.summary import cover_of
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.cards import action_bar, stacked, table_card, top_bar
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.theme import ems
from vcfdesk.widgets.tiles import OutcomeTiles

_HEADERS = ("Saved", "Ticket", "Date", "Site", "Calculation", "Recalculated", "Outcome")
_FILTERS = {"ticket": "Ticket number", "site": "Lease or site", "date": "A day, 2026-03, or one to another"}
_NONE_FOUND = "No check is found. Save, or printing, puts one in the logbook."


class LogbookPage(Page):
    manual_page = "logbook"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.entries: list[Entry] = []
        self.tiles, self.grid, self.status = OutcomeTiles(), Grid("Saved checks", whole_rows=True), OneLine("quiet")
        card = table_card(self.grid)
        body = look.with_margins(look.column(self.tiles, card, grows=card))
        self.setLayout(stacked(self._filters(), body, self._action_bar(), grows=body))
        self.tiles.chosen.connect(self._search)
        self.grid.activated.connect(self._open)
        self.grid.selectionModel().selectionChanged.connect(self._selected)
        desk.checks_changed.connect(self._search_if_shown)
        desk.logbook_changed.connect(self._search_if_shown)
        desk.preferences_changed.connect(self._search_if_shown)

    def _filters(self) -> QWidget:
        self.boxes = {name: QLineEdit(placeholderText=words) for name, words in _FILTERS.items()}
        for name, box in self.boxes.items():
            box.setAccessibleName(name.capitalize())
            box.setFixedWidth(ems(19 if name == "date" else 14))
            box.textChanged.connect(self._search)
            box.returnPressed.connect(self._open)
        self.today = QCheckBox("Saved to&day")
        self.today.toggled.connect(self._search)
        return top_bar(*self.boxes.values(), self.today, None)

    def _action_bar(self) -> QWidget:
        changes = {"&Open": self._open, "E&xport…": self._export, "De&lete…": self._delete}
        left = [look.button(text, action) for text, action in changes.items()]
        right = [
            look.button("&Save as PDF…", partial(self.output, "pdf")),
            look.primary_button("&Print sheets…", partial(self.output, "print")),
        ]
        self.buttons = left + right
        return action_bar(*left, self.status, None, *right)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._search()

    def take_focus(self) -> None:
        self.boxes["ticket"].setFocus()

    def receive(self, given: object) -> None:
        """It is asked for the day's checks."""
        self.clear()
        self.today.setChecked(True)
        self.grid.setFocus()

    def clear(self) -> None:
        self.tiles.choose(None)
        self.today.setChecked(False)
        for box in self.boxes.values():
            box.clear()
        self._search()

    def _found(self) -> list[Entry]:
        logbook, texts = self.desk.logbook, {name: box.text() for name, box in self.boxes.items()}
        found = logbook.search(texts["ticket"], texts["site"], texts["date"], day_first=self.desk.settings.is_day_first)
        if not self.today.isChecked():
            return found
        of_today = {entry.id for entry in saved_today(logbook)}
        return [entry for entry in found if entry.id in of_today]

    def _total_of(self, entries: Sequence[Entry]) -> str:
        """Only a day's checks are few enough to be read whole at each keystroke."""
        if not self.today.isChecked():
            return ""
        return total_difference([self.desk.logbook.check(entry.id).report for entry in entries]) or "None"

    def _search_if_shown(self) -> None:
        if self.isVisible():
            self._search()

    def _search(self) -> None:
        mark, chosen = self.desk.settings.decimal_mark, {entry.id for entry in self._chosen()}
        try:
            found = self._found()
            total, said = self._total_of(found), "" if found else _NONE_FOUND
        except FileError as error:
            found, total, said = [], "", str(error)
        self.entries, self.grid.grouped_with = [entry for entry in found if entry.outcome in self.tiles.outcomes], mark
        self.tiles.show_counts(Counter(entry.outcome for entry in found), mark)
        self.tiles.show_total("Ticket minus recalculated", for_reading(total, mark))
        self.grid.show_cells(_HEADERS, len(self.entries), self._cell, [_HEADERS.index("Recalculated")])
        self.status.say(said)
        self.grid.select_rows([row for row, entry in enumerate(self.entries) if entry.id in chosen] or [0])
        self._selected()

    def _cell(self, row: int, column: int) -> str:
        entry = self.entries[row]
        result = for_reading(entry.result, self.desk.settings.decimal_mark)
        saved, outcome = to_the_minute(entry.saved_at), outcome_cell(entry.outcome, entry.has_failed)
        return (saved, entry.ticket, entry.date, entry.site, entry.title, result, outcome)[column]

    def _chosen(self) -> list[Entry]:
        return [self.entries[row] for row in self.grid.selected_rows()]

    def _selected(self) -> None:
        for button in self.buttons:
            button.setEnabled(self.can_print)
        self.desk.result_changed.emit()

    def commands(self) -> Commands:
        return super().commands() | ({"export": self._export} if self.can_print else {})

    def _open(self) -> None:
        with telling_errors(self):
            for entry in self._chosen()[:1]:
                open_check(self.desk, self.window(), self.desk.logbook.check(entry.id))

    def _export(self) -> None:
        with telling_errors(self):
            export_check(self.desk, self, self.desk.logbook.check(self._chosen()[0].id))

    def _delete(self) -> None:
        def delete() -> None:
            self.desk.logbook.delete(*(entry.id for entry in chosen))
            self.desk.checks_changed.emit()
            self.desk.logbook_changed.emit()  # it may have been a meter's proving

        chosen = self._chosen()
        what = "this check" if len(chosen) == 1 else f"these {len(chosen)} checks"
        confirm(self, f"Delete {what} from the logbook? That cannot be undone.", "Delete", delete)

    @property
    def can_print(self) -> bool:
        return bool(self.grid.selected_rows())

    def printout(self) -> Printout:
        """Several sheets come oldest first, behind a list of them."""
        logbook, settings, chosen = self.desk.logbook, self.desk.settings, self._chosen()[::-1]
        self.print_name = "Tickets checked" if len(chosen) > 1 else f"{chosen[0].title} {chosen[0].ticket}"

        def sheets(progress: Progress) -> Iterator[Document]:
            checks = [logbook.check(entry.id) for entry in chosen]
            if len(checks) > 1:
                yield cover_of(checks, tally_in_words(chosen), settings)
            for done, check in enumerate(checks):
                progress(done, len(checks))
                yield verification_sheet(check, settings, check.changes_since())

        return sheets
