"""The month's review on paper: its report, a list of tickets, and the query letter."""

from collections.abc import Sequence

from vcfcore.review.letter import Letter
from vcfcore.review.report import list_section, report_sections, title_of
from vcfcore.review.selection import Review
from vcfcore.review.tables import Section, table_for_reading
from vcfcore.storage.entries import Entry
from vcfcore.storage.settings import Settings
from vcfdesk.printing.document import filled, listing, printed_today
from vcfdesk.printing.printout import AIR, Document, Part

_MOST_ROWS = 2000  # of one table
_TABLE_PT = (8.0,)
_LETTER_PT = (9.5, 9.0, 8.5)


def _part(section: Section, decimal_mark: str) -> Part:
    paragraphs = list(section.paragraphs)
    if len(section.rows) > _MOST_ROWS:
        paragraphs.append(f"The first {_MOST_ROWS} of {len(section.rows)} are listed. A workbook has them all.")
    table = table_for_reading(section._replace(rows=section.rows[:_MOST_ROWS]), decimal_mark)
    return Part(section.heading, paragraphs, table, section.text_columns, keeps_figures_whole=True)


def _airy(document: Document, sizes_pt: tuple[float, ...]) -> Document:
    return document._replace(html=document.html.replace(AIR, "2px"), sizes_pt=sizes_pt)


def month_report(review: Review, settings: Settings) -> Document:
    mark = settings.decimal_mark
    parts = [_part(section, mark) for section in report_sections(review, mark)]
    document = listing(title_of(review), settings, *parts, subtitle=review.title, when=printed_today())
    signatures = filled("signatures.html", "", settings).html
    return _airy(document, _TABLE_PT)._replace(signatures=signatures, is_signed_at_the_end=True)


def ticket_list(review: Review, entries: Sequence[Entry], settings: Settings) -> Document:
    part = _part(list_section(review, entries, settings.decimal_mark), settings.decimal_mark)
    return _airy(listing("Tickets checked", settings, part, subtitle=review.title, when=printed_today()), _TABLE_PT)


def query_letter(letter: Letter, settings: Settings) -> Document:
    to = f"To {letter.issuer}" if letter.issuer else ""
    return _airy(
        filled("letter.html", letter.subject, settings, letter=letter, subtitle=to, when=letter.day), _LETTER_PT
    )
