"""The work with files and the clipboard: open, paste and drop, export a check, back up and restore."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError
from vcfcore.files import Progress
from vcfcore.reading.proposing.context import is_a_proving
from vcfcore.reading.sources import Source, read_source, source_of_files, source_of_text
from vcfcore.reading.tickets import Ticket, tickets_of
from vcfcore.storage.checks import SUFFIX, Check, read_check, write_check
from vcfcore.storage.records import Records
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
        else:
            _read(desk, parent, lambda progress: read_source(path, progress=progress))


def _fill_its_form(desk: Desk, ticket: Ticket) -> None:
    if not ticket.calculation:
        raise FileError(" ".join(ticket.unread))
    fields = CALCULATIONS[ticket.calculation].fields
    said = [
        f"Read from {ticket.fields.get('source', 'the file')}. Compare the form with the marked figures.",
        *ticket.doubts,
    ]
    if needed := [fields[name].label.lower() for name in ticket.needed if name in fields]:
        said.append(f"Still needed: {', '.join(needed)}.")
    if ticket.unread:
        said.append("Type what belongs to the ticket in its field. Then press Confirm this reading.")
    desk.open_requested.emit(ticket.calculation, Handover(ticket.entries, remark=" ".join(said), ticket=ticket))


def _read(desk: Desk, parent: QWidget, find: Callable[[Progress], Source]) -> None:
    """One printed ticket fills its form. A list, or several tickets, go to Batch."""
    sources, tickets = list[Source](), list[Ticket]()

    def job(progress: Progress) -> None:
        sources.append(source := find(progress))
        if len(source.tables) == 1 and (not source.is_list or is_a_proving(source.tables[0])):
            tickets.extend(tickets_of(source, Records(desk.logbook).tank, progress))

    if not run_with_progress(parent, "Reading…", job):
        return
    if len(tickets) == 1:
        _fill_its_form(desk, tickets[0])
    else:
        desk.open_requested.emit("batch", sources[0])


def take(desk: Desk, parent: QWidget, data: QMimeData) -> None:
    """What is pasted or dropped: a file, several tickets' files, a list of tickets, or one ticket's text."""
    files, text = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()], data.text()
    with telling_errors(parent):
        if len(files) > 1:
            _read(desk, parent, lambda progress: source_of_files(files, progress=progress))
        elif files:
            open_file(desk, parent, files[0])
        else:
            _read(desk, parent, partial(source_of_text, text))


def paste(desk: Desk, parent: QWidget) -> None:
    take(desk, parent, QGuiApplication.clipboard().mimeData())


def ask_and_open(desk: Desk, parent: QWidget) -> None:
    if path := ask_source(
        parent,
        desk.settings,
        "Open",
        f"Tickets, lists and saved checks (*{SUFFIX} *.json *.pdf *.eml {TABLE_PATTERNS})",
    ):
        open_file(desk, parent, path)


def export_check(desk: Desk, parent: QWidget, check: Check) -> None:
    if path := ask_target(parent, desk.settings, "Export the check", check.file_name, {SUFFIX: "Saved check"}):
        write_check(check, path)


def back_up(desk: Desk, parent: QWidget) -> None:
    if path := ask_target(
        parent, desk.settings, "Back up the logbook", f"Logbook {date.today()}", {".sqlite": "Logbook"}
    ):
        desk.logbook.back_up(path)
        desk.said.emit(f"The logbook is backed up in {path}.")


def restore(desk: Desk, parent: QWidget) -> None:
    def put_back(backup: Path) -> None:
        kept = desk.logbook.restore(backup)
        desk.logbook_changed.emit()
        desk.checks_changed.emit()
        replaced = f" The logbook that it replaced is saved as {kept}." if kept else ""
        tell(parent, f"The backup is restored.{replaced}", QMessageBox.Icon.Information)

    if path := ask_source(parent, desk.settings, "Restore a backup", "Logbook (*.sqlite)"):
        question = f"Replace the logbook, tanks and training records with {path.name}?"
        confirm(parent, question, "Restore", partial(put_back, path))
