"""Saving one check in the logbook, and asking where it may be the correction of an earlier one."""

from functools import partial

from PySide6.QtWidgets import QWidget

from vcfcore.quantities.dates import day_in_words
from vcfcore.storage.entries import Entry, Filing
from vcfcore.storage.filing import Saved
from vcfdesk.desk import Desk
from vcfdesk.widgets.asking import confirm, tell


def _named(entry: Entry) -> str:
    number = entry.particulars.ticket
    return f"Ticket {number}" if number else "This check"


def _saved_on(entry: Entry) -> str:
    day = entry.day_saved
    return f"saved on {day_in_words(day)}" if day else "saved earlier"


def _in_words(saved: Saved) -> str:
    if saved.repeated:
        return f"{_named(saved.repeated[0])} is already saved in the logbook."
    said = f"{_named(saved.added[0])} is saved in the logbook."
    if saved.superseded:
        return f"{said} It supersedes the check {_saved_on(saved.superseded[0])}, which is kept."
    return said


def _supersede(desk: Desk, earlier: Entry, later: Entry) -> None:
    desk.logbook.supersede(earlier.id, later.id)
    desk.checks_changed.emit()
    desk.logbook_changed.emit()
    desk.said.emit("This check counts now. The other one is kept.")


def _ask_what_is_in_doubt(desk: Desk, parent: QWidget, saved: Saved) -> None:
    for later, earlier in saved.doubts:
        question = (
            f"{_named(later)} is saved. The logbook already has a check of it with other figures, {_saved_on(earlier)}."
            "\n\nIs this one its correction? Then both are kept, and only this one counts."
        )
        confirm(parent, question, "It is the correction", partial(_supersede, desk, earlier, later), "Count both")
    for entry in (each for each in saved.repeated if each.superseded_by):
        question = f"{_named(entry)} is in the logbook with these figures, but a later check supersedes it."
        confirm(parent, question, "Count this one instead", partial(_supersede, desk, entry, entry), "Leave it so")


def save_check(desk: Desk, parent: QWidget, filing: Filing) -> str:
    """Returns what to tell the user."""
    saved = desk.logbook.save([filing])
    _ask_what_is_in_doubt(desk, parent, saved)
    for caution in saved.cautions:
        tell(parent, f"The check is saved. {caution}")
    return _in_words(saved)
