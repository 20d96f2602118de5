"""The tables of labelled figures in one document: by a saved layout if one knows it, and else by the vocabulary."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from vcfcore.errors import FileError, quoted
from vcfcore.files import Progress, no_progress
from vcfcore.formats.opening import NOT_TEXT, Document
from vcfcore.formats.page import Line, Page, aligned, pages_of_text
from vcfcore.formats.sheet import Book, Sheet
from vcfcore.formats.text import sheet_of_text
from vcfcore.reading.labels import Label, read_label
from vcfcore.reading.layouts.saved import Reads, SavedLayout
from vcfcore.reading.pages.forms import table_of
from vcfcore.reading.pages.splitting import ticket_texts
from vcfcore.reading.sheets.header_rows import SCORED_COLUMNS
from vcfcore.reading.sheets.lists import listed, tables_on
from vcfcore.reading.tables import COLUMNS, Table, is_figure, number_in
from vcfcore.reading.taught.documents import read_by_layouts
from vcfcore.reading.taught.earlier import match_by_column_choices, match_by_learnt_labels
from vcfcore.reading.taught.lists import best_match, headers_to_look_for

NO_LABELS = "holds no ticket that can be read: no volume, temperature or gravity was found beside its label."
_FIGURES_OF_A_LIST = 3
_COLUMNS_OF_UNKNOWN_TICKETS = 4  # of numbers; a narrower table under unknown headers is a cover or a list of codes
_ROWS_OF_A_LOOKUP = 12
_TALLEST_FORM = 150  # rows of a sheet
_START_OF_A_TEXT = 50_000  # characters, which are enough to tell a list from a ticket


class Known(NamedTuple):
    """What the user has said, before a file is read."""

    layouts: Sequence[SavedLayout] = ()
    headers: Collection[str] = ()  # those that are mapped, squeezed

    def layouts_for(self, reads: Reads) -> list[SavedLayout]:
        return [layout for layout in self.layouts if layout.reads is reads and not layout.released_key]


NOTHING_KNOWN = Known()


def _labels(table: Table) -> list[Label]:
    return [read_label(figure.label) for figure in table.figures[:SCORED_COLUMNS] if not figure.is_shared]


def _figure_labels(table: Table) -> int:
    return sum(label.is_of_a_figure for label in _labels(table))


def _essentials(table: Table) -> int:
    """How many it has of the three things that every ticket has: an amount, a temperature and a gravity."""
    labels = [label for label in _labels(table) if label.is_of_a_figure]
    has_amount = any(label.is_of_an_amount or "gauge" in label.name for label in labels)
    return has_amount + sum(any(thing in label.name for label in labels) for thing in ("temperature", "density"))


def _is_a_lookup(table: Table) -> bool:
    """A calibration table is read off by its level, which goes up or down in even steps. No list of tickets does."""
    levels = (each for each in table.figures[:SCORED_COLUMNS] if read_label(each.label).name == "gauge")
    for figure in levels:
        numbers = [number_in(value, ".") or 0 for value in table.values(figure, _ROWS_OF_A_LOOKUP)]
        steps = {after - before for before, after in pairwise(numbers)}
        if len(numbers) == _ROWS_OF_A_LOOKUP and len(steps) == 1 and any(steps):
            return True
    return False


def _holds_tickets(table: Table, others: Sequence[Table]) -> bool:
    """A cover, a summary and a list of codes have less than the file's best table has."""
    if _figure_labels(table) < min(max(map(_figure_labels, others)), _FIGURES_OF_A_LIST):
        return False
    has_numbers = any(label.name == "ticket" for label in _labels(table))
    return has_numbers or _essentials(table) == max(map(_essentials, others))


def _may_hold_tickets(table: Table) -> bool:
    numeric = sum(map(is_figure, table.rows[0][:SCORED_COLUMNS]))
    return numeric >= _COLUMNS_OF_UNKNOWN_TICKETS and not any(label.is_of_an_amount for label in _labels(table))


def _tables_of_book(document: Document, book: Book, known: Known, notes: list[str]) -> list[Table]:
    layouts = known.layouts_for(Reads.LIST)
    named = {*known.headers, *headers_to_look_for(book, layouts)}
    notes += [*book.notes, *(note for sheet in book.sheets for note in sheet.notes)]
    found = [each for sheet in book.sheets for each in tables_on(sheet, document.name, named, len(book.sheets) > 1)]
    if not found:
        remedy = "It needs a row of headers, and a row for each ticket."
        raise FileError(" ".join([f"There is nothing in the file. {remedy}", *book.notes]))
    for table, _ in found:
        table.match = best_match(table, layouts)
    candidates = [table for table, _ in found if table.rows and not _is_a_lookup(table)]
    if not any(map(_figure_labels, candidates)):
        candidates = [table for table in candidates if table.match] or candidates[:1]
    tables = []
    for table, its_notes in found:
        where = f"sheet “{table.sheet}”, " if table.sheet else ""
        what = f"{where}under {quoted(', '.join(figure.label for figure in table.figures[:4]))}"
        if table in candidates and (table.match or _holds_tickets(table, candidates)):
            tables.append(table)
            notes += its_notes
        elif table in candidates and _may_hold_tickets(table):
            problem = f"A table was not read ({what}): its headers are not known. Check it by itself, and map them."
            tables.append(Table.unread(document.name, problem))
        elif table.rows:
            notes.append(f"Not tickets ({what}): row {listed(table.numbers)}.")
    if not tables:
        remedy = "Check that it is the right file and sheet."
        raise FileError(" ".join([f"The file has headers but no tickets under them. {remedy}", *book.notes]))
    match_by_column_choices(tables, known.layouts)
    if len(book.names) > 1:
        names = dict.fromkeys(f"“{table.sheet}”" for table in tables if table.sheet)
        notes.append(f"Tickets were read from sheet {', '.join(names)}.")
    return tables


def _tables_of_pages(name: str, pages: Sequence[Page], indices: Iterable[int], progress: Progress) -> list[Table]:
    tables = []
    for text in ticket_texts({index + 1: pages[index] for index in indices}):
        progress(text.page, len(pages))
        if text.is_a_ticket:
            tables.append(table_of(text, name))
        elif text.has_picture:
            subject = f"Page {text.page} of {name}" if len(pages) > 1 else name
            tables.append(Table.unread(name, f"{subject} {NOT_TEXT}", text.page))
        elif len([value for value in text.values if not value.piece.is_words]) > _COLUMNS_OF_UNKNOWN_TICKETS + 1:
            tables.append(Table.unread(name, f"Page {text.page} of {name} {NO_LABELS}", text.page))
    return tables


def is_a_list(text: str) -> bool:
    """Whether a text is a table with a row for each ticket, and not one ticket's own text."""
    try:
        sheet = sheet_of_text(text[:_START_OF_A_TEXT])
    except FileError:
        return False
    rows = [row for row in sheet.rows if any(row)]
    # A gauge such as "14 ft, 4 in, 0" gives a few lines of a ticket three cells.
    if sheet.delimiter == " " or 3 * sum(len(row) > 2 for row in rows) <= len(rows) or _is_a_form(sheet):
        return False
    if sheet.delimiter == "\t" and len(rows) > 1 and len({len(row) for row in rows}) == 1 and len(rows[0]) > 3:
        return True
    tables = (table for table, _ in tables_on(sheet, ""))
    tables = (each for each in tables if not any(re.search(r":\s+[0-9]", figure.label) for figure in each.figures))
    return any(4 * len(table.rows) > len(rows) - 4 and _figure_labels(table) >= _FIGURES_OF_A_LIST for table in tables)


def _is_a_form(sheet: Sheet) -> bool:
    """Whether a sheet is laid out as a paper form is, with pairs of a label and its figure across the page."""
    if len(sheet.rows) > _TALLEST_FORM:
        return False
    pairs = [
        at
        for row in sheet.rows
        for at, (cell, following) in enumerate(pairwise(cell for cell in row[:SCORED_COLUMNS] if cell.strip()))
        if is_figure(following) and not is_figure(cell) and read_label(cell).is_of_a_figure
    ]
    tables = [table for table, _ in tables_on(sheet, "")] if len(pairs) >= _FIGURES_OF_A_LIST else []
    has_a_list = any(table.repeats != COLUMNS and _figure_labels(table) >= _FIGURES_OF_A_LIST for table in tables)
    return bool(tables) and any(at > 1 for at in pairs) and not has_a_list


def _as_page(sheet: Sheet) -> Page:
    return Page([Line(text) for text in aligned([[" ".join(cell.split()) for cell in row] for row in sheet.rows])])


def is_short(document: Document) -> bool:
    """Whether a list could be a form instead."""
    if document.book:
        return all(len(sheet.rows) <= _TALLEST_FORM for sheet in document.book.sheets)
    return len(document.text or "") <= _START_OF_A_TEXT


def is_of_lists(document: Document) -> bool:
    if document.book:
        return not all(map(_is_a_form, document.book.sheets))
    return document.text is not None and not document.is_mail_body and is_a_list(document.text)


def with_pages(document: Document) -> Document:
    """A text and a workbook are set out as pages too."""
    if document.book:
        return document._replace(pages=[_as_page(sheet) for sheet in document.book.sheets])
    if document.pages is None:
        return document._replace(pages=pages_of_text(document.text or "", document.name))
    return document


def _tables_by_layouts(document: Document, known: Known) -> tuple[list[Table], set[int]]:
    """With the indices of the pages that they are on."""
    name, pages, layouts = document.name, document.pages or [], known.layouts_for(Reads.PAGES)
    if not layouts:
        return [], set()
    return read_by_layouts(
        name, pages, layouts, lambda index: bool(_tables_of_pages(name, pages, [index], no_progress))
    )


def _tables_on_pages(document: Document, known: Known, progress: Progress) -> list[Table]:
    """The pages that no saved layout knows are left to the vocabulary."""
    name, pages = document.name, document.pages or []
    taught, taken = _tables_by_layouts(document, known)
    others = _tables_of_pages(name, pages, (index for index in range(len(pages)) if index not in taken), progress)
    if document.is_mail_body:  # which mostly only says what is attached
        others = [table for table in others if _essentials(table) > 1]
    elif not taught and not others:
        is_blank = document.original is not None and not any(page.lines for page in pages)
        others = [Table.unread(name, f"{name} {NOT_TEXT if is_blank else NO_LABELS}")]
    tables = sorted([*taught, *others], key=lambda table: table.numbers[0])
    for table in tables:
        table.document = document
    for table in others:
        match_by_learnt_labels(table, pages, known.layouts)
    return tables


def _is_a_taught_form(document: Document, known: Known) -> bool:
    """One in a language that we do not know may look like a list."""
    is_worth_trying = known.layouts_for(Reads.PAGES) and is_short(document)
    return bool(is_worth_trying and _tables_by_layouts(with_pages(document), known)[0])


def tables_in(document: Document, known: Known, notes: list[str], progress: Progress) -> list[Table]:
    if document.problem:
        raise FileError(document.problem)
    if not is_of_lists(document) or _is_a_taught_form(document, known):
        return _tables_on_pages(with_pages(document), known, progress)
    book = document.book or Book([sheet_of_text(document.text or "", document.name, document.notes, progress)])
    return _tables_of_book(document, book, known, notes)
