"""The review's tickets, or its report, as a CSV file or a workbook."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from vcfcore.files import Progress, no_progress
from vcfcore.formats.sheet import CellDate, CellNumber
from vcfcore.formats.writing import write_table
from vcfcore.quantities.dates import day_of
from vcfcore.review.report import follow_up_in_a_word, report_sections, title_of
from vcfcore.review.selection import Review
from vcfcore.review.tables import table_for_a_spreadsheet
from vcfcore.storage.checks import to_the_minute
from vcfcore.storage.entries import Entry
from vcfcore.worksheets.lines import name_in_prose

# Scripts read these by name and by place, so a new one goes at the end.
HEADERS = (
    *("Saved", "Ticket", "Date", "Site", "Calculation", "Result", "Verdict", "Outcome", "Acceptance"),
    *("Day", "Issuer", "Tank or meter", "Figure", "Stated", "Recalculated", "Difference", "Unit", "Value", "Currency"),
    *("Cause", "Why", "Follow-up", "Followed up on", "Note"),
)


def _figures(entry: Entry) -> list[str]:
    """A superseded check has none, so that the sum of a column counts each ticket once."""
    if entry.superseded_by:
        return [""] * 6
    stated, recalculated, difference = map(CellNumber, (entry.stated, entry.recalculated, entry.difference))
    return [stated, recalculated, difference, entry.unit, CellNumber(entry.money), entry.currency]


def _row(review: Review, entry: Entry, is_for_a_workbook: bool) -> list[str]:
    ticket, saved, day = entry.particulars, to_the_minute(entry.saved_at), CellDate(review.day_of(entry))
    return [
        CellDate(saved) if day_of(saved) else saved,
        ticket.ticket,
        day if is_for_a_workbook and ticket.is_dated else ticket.date,
        ticket.site,
        entry.title,
        entry.result,
        entry.verdict,
        entry.outcome or "",
        "fail" if entry.has_failed else "",
        day,
        ticket.issuer,
        ticket.equipment,
        name_in_prose(entry.line) if entry.line else "",
        *_figures(entry),
        entry.cause,
        entry.reason,
        follow_up_in_a_word(entry).lower(),
        CellDate(entry.followed_on) if entry.followed_on else "",
        entry.note,
    ]


def export_tickets(
    review: Review, entries: list[Entry], path: Path, logbook: Path, decimal_mark: str, progress: Progress = no_progress
) -> str:
    """Returns what the user must be told of the file, if anything."""

    def rows() -> Iterator[Iterable[str]]:
        yield HEADERS
        for done, entry in enumerate(entries):
            progress(done, len(entries))
            yield _row(review, entry, path.suffix.lower() == ".xlsx")

    return write_table(map(list, rows()), path, logbook, decimal_mark=decimal_mark)


def export_report(review: Review, path: Path, logbook: Path) -> str:
    """Its sections stand under one another."""
    rows = [[title_of(review)], [review.title]]
    for section in report_sections(review, "."):
        words = [[text] for text in (section.heading, *section.paragraphs) if text]
        rows += [[], *words, *table_for_a_spreadsheet(section)]
    return write_table(rows, path, logbook)
