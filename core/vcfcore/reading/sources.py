"""From a file, a folder or pasted text to its tables of labelled figures. What cannot be read is kept, and says why."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

from vcfcore.errors import FileError, quoted
from vcfcore.files import Progress, no_progress
from vcfcore.formats.opening import DOCUMENT_SUFFIXES, NOT_TEXT, PICTURE_SUFFIXES, Document, documents_in, within_memory
from vcfcore.formats.page import Line, Page, aligned, pages_of_text
from vcfcore.formats.sheet import MOST_ROWS, Book, Sheet, too_many_rows
from vcfcore.formats.text import sheet_of_text
from vcfcore.reading.labels import Label, read_label
from vcfcore.reading.pages.forms import table_of
from vcfcore.reading.pages.splitting import ticket_texts
from vcfcore.reading.sheets.header_rows import SCORED_COLUMNS
from vcfcore.reading.sheets.lists import listed, tables_on
from vcfcore.reading.tables import COLUMNS, Table, is_figure, number_in

MOST_FILES = 2000
PASTED = "pasted text"
_NO_LABELS = "holds no ticket that can be read: no volume, temperature or gravity was found beside its label."
_FIGURES_OF_A_LIST = 3
_COLUMNS_OF_UNKNOWN_TICKETS = 4  # of numbers; a narrower table under unknown headers is a cover or a list of codes
_ROWS_OF_A_LOOKUP = 12
_TALLEST_FORM = 150  # rows of a sheet
_START_OF_A_TEXT = 50_000  # characters, which are enough to tell a list from a ticket


@dataclass
class Source:
    name: str
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheet_names: tuple[str, ...] = ()  # of a workbook, whether or not they were read
    path: Path | None = None  # of the one file or folder

    @property
    def is_list(self) -> bool:
        return all(table.is_list for table in self.tables if not table.problem)

    @property
    def count(self) -> int:
        return sum(len(table.rows) for table in self.tables)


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


def _tables_of_book(document: Document, book: Book, named: Collection[str], notes: list[str]) -> list[Table]:
    notes += [*book.notes, *(note for sheet in book.sheets for note in sheet.notes)]
    found = [each for sheet in book.sheets for each in tables_on(sheet, document.name, named, len(book.sheets) > 1)]
    if not found:
        remedy = "It needs a row of headers, and a row for each ticket."
        raise FileError(" ".join([f"There is nothing in the file. {remedy}", *book.notes]))
    candidates = [table for table, _ in found if table.rows and not _is_a_lookup(table)]
    if not any(map(_figure_labels, candidates)):
        candidates = candidates[:1]
    tables = []
    for table, its_notes in found:
        where = f"sheet “{table.sheet}”, " if table.sheet else ""
        what = f"{where}under {quoted(', '.join(figure.label for figure in table.figures[:4]))}"
        if table in candidates and _holds_tickets(table, candidates):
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
    if len(book.names) > 1:
        names = dict.fromkeys(f"“{table.sheet}”" for table in tables if table.sheet)
        notes.append(f"Tickets were read from sheet {', '.join(names)}.")
    return tables


def _tables_of_pages(name: str, pages: Sequence[Page], progress: Progress) -> list[Table]:
    tables = []
    for text in ticket_texts(pages):
        progress(text.page, len(pages))
        if text.is_a_ticket:
            tables.append(table_of(text, name))
        elif text.has_picture:
            subject = f"Page {text.page} of {name}" if len(pages) > 1 else name
            tables.append(Table.unread(name, f"{subject} {NOT_TEXT}", text.page))
        elif len([value for value in text.values if not value.piece.is_words]) > _COLUMNS_OF_UNKNOWN_TICKETS + 1:
            tables.append(Table.unread(name, f"Page {text.page} of {name} {_NO_LABELS}", text.page))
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


def _tables_in(document: Document, named: Collection[str], notes: list[str], progress: Progress) -> list[Table]:
    name, text, book = document.name, document.text, document.book
    if document.problem:
        raise FileError(document.problem)
    if book and not all(map(_is_a_form, book.sheets)):
        return _tables_of_book(document, book, named, notes)
    if text is not None and not document.is_mail_body and is_a_list(text):
        return _tables_of_book(document, Book([sheet_of_text(text, name, document.notes, progress)]), named, notes)
    pages = [_as_page(sheet) for sheet in book.sheets] if book else document.pages or pages_of_text(text or "", name)
    tables = _tables_of_pages(name, pages, progress)
    if document.is_mail_body:  # which mostly only says what is attached
        return [table for table in tables if _essentials(table) > 1]
    if not tables:
        is_blank = document.pages is not None and not any(page.lines for page in pages)
        raise FileError(f"{name} {NOT_TEXT if is_blank else _NO_LABELS}")
    return tables


def _source_of(name: str, documents: Sequence[Document], named: Collection[str], progress: Progress) -> Source:
    """One bad file or attachment loses no other. Raises FileError only if nothing at all could be read."""
    source = Source(name)
    for done, document in enumerate(documents):
        progress(done, len(documents))
        try:
            with within_memory(document.name):
                source.tables += _tables_in(document, named, source.notes, progress)
        except FileError as error:
            source.tables.append(Table.unread(document.name, str(error)))
    if len(documents) == 1 and documents[0].book:
        source.sheet_names = documents[0].book.names
    if source.count > MOST_ROWS:
        raise too_many_rows(name)
    if all(table.problem for table in source.tables):
        raise FileError(" ".join(table.problem for table in source.tables[:3]) or f"{name} {_NO_LABELS}")
    return source


def source_of_text(text: str, progress: Progress = no_progress) -> Source:
    return _source_of(PASTED, [Document(PASTED, text=text)], (), progress)


def source_of_files(files: Sequence[Path], named: Collection[str] = (), progress: Progress = no_progress) -> Source:
    documents = []
    for done, file in enumerate(files):
        progress(done, len(files))
        try:
            documents += documents_in(file)
        except FileError as error:
            documents.append(Document(file.name, problem=str(error)))
    return _source_of(f"{len(files)} files", documents, named, progress)


def _files_in(folder: Path) -> list[Path]:
    try:
        files = [each for each in folder.iterdir() if each.is_file()]
    except OSError as error:
        raise FileError(f"The folder {folder} cannot be read: {error.strerror}.") from error
    files = sorted(each for each in files if each.suffix.lower() in (*DOCUMENT_SUFFIXES, *PICTURE_SUFFIXES))
    if not 0 < len(files) <= MOST_FILES:
        kinds = "PDF, text and e-mail files"
        raise FileError(f"The folder {folder.name} has {len(files)} {kinds}. From 1 to {MOST_FILES} are read.")
    return files


def read_source(
    path: Path, sheet_name: str = "", named: Collection[str] = (), progress: Progress = no_progress
) -> Source:
    """`sheet_name` picks one sheet of a workbook. `named` holds the squeezed headers that the user has mapped."""
    if path.is_dir():
        source = source_of_files(_files_in(path), named, progress)
    else:
        source = _source_of(path.name, documents_in(path, sheet_name, progress), named, progress)
    return replace(source, name=path.name, path=path)
