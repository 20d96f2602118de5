"""The work with files and the clipboard: open, paste and drop, export a check, back up and restore."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError
from vcfcore.files import Progress
from vcfcore.formats.opening import PICTURE_SUFFIXES
from vcfcore.reading.contents import Known
from vcfcore.reading.layout import Choices, Layout
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.proposing.context import is_a_proving
from vcfcore.reading.sources import Source, even_if_unread, read_source, source_of_files, source_of_text
from vcfcore.reading.surveys import SurveyRead, survey_of
from vcfcore.reading.tickets import Printed, Ticket, tickets_of, unread_ticket
from vcfcore.storage.checks import SUFFIX, Check, read_check, write_check
from vcfcore.storage.records import Records
from vcfdesk.desk import Desk, Handover
from vcfdesk.widgets.asking import TABLE_PATTERNS, ask_source, ask_target, confirm, tell, telling_errors
from vcfdesk.widgets.worker import result_with_progress, run_with_progress

FindSource = Callable[[Known, Progress], Source]


def open_check(desk: Desk, parent: QWidget, check: Check, beside: Ticket | None = None) -> None:
    """`beside` has its original, where that was kept."""
    remark = f"Reopened from the check saved on {check.when}."
    if beside:
        given = Handover(beside.entries if beside.calculation else beside.fields, check.tanks, remark, ticket=beside)
        desk.open_requested.emit(given.page_for(beside.calculation), given)
    else:
        given = Handover(check.entries, check.tanks, f"{remark} Ctrl+Z brings back what was in the form.")
        desk.open_requested.emit(check.report.calculation, given)
    if changes := check.changes_since():
        tell(parent, f"The tab shows today's figures and outcome, not the saved ones. {changes}")


def open_file(desk: Desk, parent: QWidget, path: Path) -> None:
    with telling_errors(parent):
        if path.suffix.lower() in (SUFFIX, ".json"):
            open_check(desk, parent, read_check(path))
        else:
            read_and_open(desk, parent, lambda known, progress: read_source(path, known, progress=progress))


def _remark_on(ticket: Ticket) -> str:
    """For the rows of a proving's list, which have no page to show."""
    fields = CALCULATIONS[ticket.calculation].fields
    said = ["Read from the list. Compare the form with it.", *ticket.doubts]
    if needed := [fields[name].label.lower() for name in ticket.needed if name in fields]:
        said.append(f"Still needed: {', '.join(needed)}.")
    if ticket.unread:
        said.append("Type what belongs to the ticket in its field. Then press Confirm this reading.")
    return " ".join(said)


def open_ticket(desk: Desk, ticket: Ticket, is_of_a_batch: bool = False) -> None:
    if not ticket.calculation and not ticket.printed:
        raise FileError(" ".join(ticket.unread))
    texts = ticket.entries if ticket.calculation else ticket.fields
    remark = "" if ticket.printed else _remark_on(ticket)
    given = Handover(texts, remark=remark, ticket=ticket, is_of_a_batch=is_of_a_batch)
    desk.open_requested.emit(given.page_for(ticket.calculation), given)


def _only_ticket(source: Source, desk: Desk, progress: Progress) -> Ticket | None:
    """A document in which nothing can be read counts as one, however many pages it has."""
    first = source.tables[0]
    if all(table.problem and table.document is first.document for table in source.tables):
        return unread_ticket(first)
    if len(source.tables) > 1 or (source.is_list and not is_a_proving(first)):
        return None
    tickets = list(islice(tickets_of(source, Records(desk.logbook).tank, progress), 2))
    return tickets[0] if len(tickets) == 1 else None


def read_as_a_survey(
    desk: Desk,
    parent: QWidget,
    find: FindSource,
    choices: Choices | None = None,
    typed: Mapping[str, str] | None = None,
) -> None:
    """`typed` are entries with a decimal point that stay, unless the file gives others."""

    def job(progress: Progress) -> SurveyRead:
        source = find(Known(Shelf(desk.logbook).layouts()), progress)
        return survey_of(source, choices or Choices(), Records(desk.logbook).tank, progress)

    found = result_with_progress(parent, "Reading…", job)
    if found is None:
        return
    printed = found.document and Printed(found.document, 0, 0, {}, {})
    ticket = Ticket("survey", found.entries, [], [], True, Layout(""), printed)
    remark = " ".join(["Read from the file. Compare the tanks with it.", *found.doubts])
    desk.open_requested.emit("survey", Handover({**(typed or {}), **found.entries}, remark=remark, ticket=ticket))


def read_and_open(desk: Desk, parent: QWidget, find: FindSource) -> None:
    """One printed ticket opens beside its form. A list, or several tickets, go to Batch, or to a survey that shows."""
    if desk.opens_files_as_a_survey:
        read_as_a_survey(desk, parent, find)
        return

    def job(progress: Progress) -> Ticket | Source:
        source = even_if_unread(partial(find, Known(Shelf(desk.logbook).layouts()), progress))
        return _only_ticket(source, desk, progress) or source

    found = result_with_progress(parent, "Reading…", job)
    if isinstance(found, Ticket):
        open_ticket(desk, found)
    elif found is not None:
        desk.open_requested.emit("batch", found)


def take(desk: Desk, parent: QWidget, data: QMimeData) -> None:
    """What is pasted or dropped: a file, several tickets' files, a list of tickets, or one ticket's text."""
    files, text = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()], data.text()
    with telling_errors(parent):
        if len(files) > 1:
            read_and_open(desk, parent, partial(source_of_files, files))
        elif files:
            open_file(desk, parent, files[0])
        else:
            read_and_open(desk, parent, partial(source_of_text, text))


def paste(desk: Desk, parent: QWidget) -> None:
    take(desk, parent, QGuiApplication.clipboard().mimeData())


def ask_and_open(desk: Desk, parent: QWidget) -> None:
    patterns = " ".join(f"*{suffix}" for suffix in (SUFFIX, ".json", ".pdf", ".eml", *PICTURE_SUFFIXES))
    kinds = f"Tickets, scans, lists and saved checks ({patterns} {TABLE_PATTERNS})"
    if path := ask_source(parent, desk.settings, "Open", kinds):
        open_file(desk, parent, path)


def export_check(desk: Desk, parent: QWidget, check: Check) -> None:
    if path := ask_target(parent, desk.settings, "Export the check", check.file_name, {SUFFIX: "Saved check"}):
        write_check(check, path)


def export_a_table(desk: Desk, parent: QWidget, name: str, write: Callable[[Path, Progress], str]) -> None:
    """`write` returns what the user must be told of the file, if anything."""
    path = ask_target(parent, desk.settings, "Export", name, {".xlsx": "Excel", ".csv": "CSV"})
    caution = result_with_progress(parent, "Writing…", partial(write, path)) if path else None
    if caution is None:
        return
    desk.said.emit(f"Written to {path}.")
    if caution:
        tell(parent, caution)


def back_up(desk: Desk, parent: QWidget) -> None:
    path = ask_target(parent, desk.settings, "Back up the logbook", f"Logbook {date.today()}", {".sqlite": "Logbook"})
    if path and run_with_progress(parent, "Backing up…", lambda progress: desk.logbook.back_up(path)):
        desk.said.emit(f"The logbook is backed up in {path}.")


def restore(desk: Desk, parent: QWidget) -> None:
    def put_back(backup: Path) -> None:
        kept = desk.logbook.restore(backup)
        desk.logbook_changed.emit()
        desk.checks_changed.emit()
        desk.layouts_changed.emit()
        replaced = f" The logbook that it replaced is saved as {kept}." if kept else ""
        tell(parent, f"The backup is restored.{replaced}", QMessageBox.Icon.Information)

    if path := ask_source(parent, desk.settings, "Restore a backup", "Logbook (*.sqlite)"):
        question = f"Replace the logbook, tanks, layouts and training records with {path.name}?"
        confirm(parent, question, "Restore", partial(put_back, path))
