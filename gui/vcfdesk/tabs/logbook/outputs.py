"""What comes out of the review: a check in its form again, sheets, a workbook, the report, and problems."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from vcfcore.files import Progress
from vcfcore.reading.originals import ticket_beside
from vcfcore.reading.tickets import Ticket
from vcfcore.reports.tally import tickets
from vcfcore.review.export import export_tickets
from vcfcore.review.report import title_of
from vcfcore.review.selection import Review
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Entry
from vcfcore.training.own.shelf import Shelf
from vcfdesk.desk import Desk
from vcfdesk.dialogs.files import export_a_table, open_check
from vcfdesk.printing.output import save_pdf
from vcfdesk.printing.printout import Document, Printout
from vcfdesk.printing.review import month_report, ticket_list
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.widgets.asking import tell
from vcfdesk.widgets.worker import result_with_progress

_SUPERSEDED = "A later check of this ticket supersedes this one."
_MOST_REFUSALS_TOLD = 10


def open_entry(desk: Desk, parent: QWidget, entry: Entry) -> None:
    """Beside its original, where that was kept."""

    def read(progress: Progress) -> tuple[Check, Ticket | None]:
        check, original = desk.logbook.check(entry.id), desk.logbook.original(entry)
        return check, ticket_beside(original, check, progress) if original else None

    if found := result_with_progress(parent, "Opening…", read):
        open_check(desk, parent.window(), *found)


def sheets_of(desk: Desk, review: Review, entries: Sequence[Entry]) -> Printout:
    """Several come oldest first, behind a list of them. A ticket that could not be worked is only in that list."""
    logbook, settings = desk.logbook, desk.settings
    worked = review.by_day(entry for entry in entries if entry.result)

    def sheets(progress: Progress) -> Iterator[Document]:
        if len(entries) > 1 or not worked:
            yield ticket_list(review, entries, settings)
        for done, entry in enumerate(worked):
            progress(done, len(worked))
            check = logbook.check(entry.id)
            since_saved = filter(None, (_SUPERSEDED if entry.superseded_by else "", check.changes_since()))
            yield verification_sheet(check, settings, " ".join(since_saved))

    return sheets


def export_entries(desk: Desk, parent: QWidget, review: Review, entries: list[Entry]) -> None:
    def write(path: Path, progress: Progress) -> str:
        return export_tickets(review, entries, path, desk.logbook.path, desk.settings.decimal_mark, progress)

    export_a_table(desk, parent, f"Logbook {review.period.title}", write)


def save_report(desk: Desk, parent: QWidget, review: Review) -> None:
    settings = desk.settings
    if save_pdf(parent, lambda progress: [month_report(review, settings)], settings, f"Report {review.period.title}"):
        desk.said.emit(f"{title_of(review)} saved: {review.title}, {tickets(len(review.counted))}.")


def use_for_training(desk: Desk, parent: QWidget, entries: Sequence[Entry]) -> None:
    added = result_with_progress(parent, "Hiding the names…", partial(Shelf(desk.logbook).add, entries))
    if added is None:
        return
    said = f"Added to Training, with the names hidden: {tickets(added.count_added)}."
    if not added.refusals:
        desk.said.emit(said)
        return
    lines = [said, *added.refusals[:_MOST_REFUSALS_TOLD]]
    if len(added.refusals) > _MOST_REFUSALS_TOLD:
        lines.append(f"So were {len(added.refusals) - _MOST_REFUSALS_TOLD} more.")
    tell(parent, "\n".join(lines))
