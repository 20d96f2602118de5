"""The dialog that records how far tickets have been followed up."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QLineEdit, QWidget

from vcfcore.errors import FileError, InputError
from vcfcore.quantities.dates import day_in_words
from vcfcore.reports.tally import tickets
from vcfcore.review.following_up import LONGEST_NOTE, MEANINGS, follow_up_as_typed
from vcfcore.storage.entries import Entry, Status
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.theme import ems


def _named(entries: Sequence[Entry]) -> str:
    number = entries[0].particulars.ticket
    return f"ticket {number}" if number and len(entries) == 1 else tickets(len(entries))


class FollowUpDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget, entries: Sequence[Entry], status: Status) -> None:
        steps = desk.logbook.follow_ups(entries[0].id) if len(entries) == 1 else []
        super().__init__(parent, f"Follow-up of {_named(entries)}", 50, 30 if steps else 17, "review")
        self._desk, self._entries = desk, entries
        self.status, self.day = Chooser({each: each.words for each in Status}), QLineEdit(day_in_words(date.today()))
        self.note, self.remark = QLineEdit(maxLength=LONGEST_NOTE), look.label(wrap=True)
        self.history = Grid("Earlier follow-ups", whole_rows=True)
        rows = [(day_in_words(step.day), step.status.words, step.note) for step in reversed(steps)]
        self.history.show_rows([("Date", "Follow-up", "Note"), *rows])
        self.save_button = look.primary_button("&Save", self._save)
        self.save_button.setDefault(True)
        cards = [self._card(), *([table_card(self.history)] if steps else [])]
        self.lay_out(*cards, grows=cards[-1], primary=self.save_button, closing_word="Cancel")
        self.status.choose(status)
        self.status.currentIndexChanged.connect(self._tell_its_meaning)
        self._tell_its_meaning()
        self.note.setFocus()

    def _card(self) -> Card:
        captions = look.captioned("&Follow-up", self.status), look.captioned("&Note", self.note)
        captions[1].setFixedWidth(captions[0].sizeHint().width())
        self.status.setFixedWidth(ems(11))
        self.day.setFixedWidth(ems(11))
        first_row = look.row(captions[0], self.status, look.captioned("&Date", self.day), self.day, None)
        return Card(first_row, look.row(captions[1], self.note), self.remark, None)

    def _tell_its_meaning(self) -> None:
        self.remark.show_as(MEANINGS[Status(self.status.value)], "quiet")

    def _save(self) -> None:
        status, day_first = Status(self.status.value), self._desk.settings.is_day_first
        try:
            step = follow_up_as_typed(status, self.day.text(), self.note.text(), day_first)
            self._desk.logbook.follow_up([entry.id for entry in self._entries], step)
        except (InputError, FileError) as error:
            self.remark.show_as(str(error), "differs")
            return
        self.accept()
        self._desk.checks_changed.emit()
        self._desk.said.emit(f"Marked as {status} on {day_in_words(step.day)}: {_named(self._entries)}.")
