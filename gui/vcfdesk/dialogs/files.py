"""The work with files and the clipboard: open, paste and drop, export a check, back up and restore."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from vcfcore.batch.sources import book_of, book_of_files, is_a_document, is_a_list
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.formats.sheet import Book
from vcfcore.formats.text import sheet_of_text
from vcfcore.importing.tickets import Reading, read_tickets
from vcfcore.storage.checks import SUFFIX, Check, read_check, write_check
from vcfdesk.desk import Desk, Handover
from vcfdesk.widgets.asking import TABLE_PATTERNS, ask_source, ask_target, confirm, tell, telling_errors
from vcfdesk.widgets.worker import run_with_progress


def open_check(desk: Desk, parent: QWidget, check: Check) -> None:
    remark = f"Reopened from the check saved on {check.when}. Ctrl+Z brings back what was in the form."
    desk.open_requested.emit(check.report.calculation, Handover(check.entries, check.tank, remark))
    if changes := check.changes_since():
        tell(parent, f"The tab shows today's figures and outcome, not the saved ones. {changes}")


def open_file(desk: Desk, parent: QWidget, path: Path) -> None:
    with telling_errors(parent):
        if path.suffix.lower() in (SUFFIX, ".json"):
            open_check(desk, parent, read_check(path))
        elif not path.is_dir() and is_a_document(path):
            _read_tickets(desk, parent, path)
        else:
            desk.open_requested.emit("batch", path)


def _read_tickets(desk: Desk, parent: QWidget, source: Path | str) -> None:
    """One ticket fills its form. Several go to Batch."""
    found: list[Reading] = []
    run_with_progress(parent, "Reading…", lambda progress: found.extend(read_tickets(source, desk.logbook, progress)))
    if len(found) > 1:
        desk.open_requested.emit("batch", book_of(found))
    elif found:
        (reading,) = found
        fields = CALCULATIONS[reading.calculation].fields
        needed = (
            f" Still needed: {', '.join(fields[name].label.lower() for name in reading.needed)}."
            if reading.needed
            else ""
        )
        remark = f"Read from {reading.fields['source']}. Compare the form with the marked figures.{needed}"
        desk.open_requested.emit(reading.calculation, Handover(reading.fields, remark=remark, reading=reading))


def take(desk: Desk, parent: QWidget, data: QMimeData) -> None:
    """What is pasted or dropped: a file, several tickets' files, a list of tickets, or one ticket's text."""
    files = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    with telling_errors(parent):
        if len(files) > 1:
            books: list[Book] = []
            if run_with_progress(
                parent, "Reading…", lambda progress: books.append(book_of_files(files, desk.logbook, progress))
            ):
                desk.open_requested.emit("batch", books[0])
        elif files:
            open_file(desk, parent, files[0])
        elif is_a_list(data.text()):
            desk.open_requested.emit("batch", Book([sheet_of_text(data.text(), "The pasted text")]))
        else:
            _read_tickets(desk, parent, data.text())


def paste(desk: Desk, parent: QWidget) -> None:
    take(desk, parent, QGuiApplication.clipboard().mimeData())


def ask_and_open(desk: Desk, parent: QWidget) -> None:
    if path := ask_source(
        parent, "Open", f"Tickets, lists and saved checks (*{SUFFIX} *.json *.pdf *.eml {TABLE_PATTERNS})"
    ):
        open_file(desk, parent, path)


def export_check(parent: QWidget, check: Check) -> None:
    name = f"Check {check.fields.get('ticket', check.report.calculation)}"
    if path := ask_target(parent, "Export the check", name, {SUFFIX: "Saved check"}):
        write_check(check, path)


def back_up(desk: Desk, parent: QWidget) -> None:
    if path := ask_target(parent, "Back up the logbook", "logbook-backup", {".sqlite": "Logbook"}):
        desk.logbook.back_up(path)
        desk.said.emit(f"The logbook is backed up in {path}.")


def restore(desk: Desk, parent: QWidget) -> None:
    def put_back(backup: Path) -> None:
        kept = desk.logbook.restore(backup)
        desk.logbook_changed.emit()
        replaced = f" The logbook that it replaced is kept as {kept}." if kept else ""
        tell(parent, f"The backup is restored.{replaced}", QMessageBox.Icon.Information)

    if path := ask_source(parent, "Restore a backup", "Logbook (*.sqlite)"):
        question = f"Replace the logbook, tanks and training records with {path.name}?"
        confirm(parent, question, "Restore", partial(put_back, path))
