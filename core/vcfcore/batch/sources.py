"""What Batch can be given: a table, or tickets that are read from a PDF, a text or a folder of them."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from vcfcore.batch.meanings import is_a_figures_header
from vcfcore.batch.tables import tables_on
from vcfcore.errors import FileError
from vcfcore.files import Progress, read_bytes
from vcfcore.formats.opening import read_book
from vcfcore.formats.sheet import LARGEST_MB, Book, Sheet
from vcfcore.formats.text import decoded, sheet_of_text
from vcfcore.importing.documents import DOCUMENT_SUFFIXES
from vcfcore.importing.tickets import Reading, read_tickets
from vcfcore.storage.logbook import Logbook

_MOST_FILES = 2000


class ReadTicket(str):
    """The first cell of a row that was read from a ticket's own text. The other cells only show its entries."""

    __slots__ = ("calculation", "problem", "texts")
    calculation: str
    texts: dict[str, str]
    problem: str  # why its file could not be read


def _first_cell(source: str, calculation: str, texts: dict[str, str], problem: str = "") -> ReadTicket:
    cell = ReadTicket(source)
    cell.calculation, cell.texts, cell.problem = calculation, texts, problem
    return cell


def book_of(readings: Sequence[Reading], unread: Mapping[str, str] | None = None) -> Book:
    firsts = [_first_cell(each.fields["source"], each.calculation, each.fields) for each in readings]
    firsts += [_first_cell(name, "", {}, problem) for name, problem in (unread or {}).items()]
    names = [*dict.fromkeys(name for each in firsts for name in ("source", "ticket", *each.texts) if "run" not in name)]
    return Book([Sheet([names, *([each, *(each.texts.get(name, "") for name in names[1:])] for each in firsts)])])


def is_read_from_tickets(book: Book) -> bool:
    rows = book.sheets[0].rows if book.sheets else []
    return len(rows) > 1 and bool(rows[1]) and type(rows[1][0]) is ReadTicket


def is_a_list(text: str) -> bool:
    """Whether a text is a table with a row for each ticket, and not one ticket's own text."""
    try:
        sheet = sheet_of_text(text[:50_000])
    except FileError:
        return False
    # A gauge such as "14 ft, 4 in, 0" gives a few lines of a ticket three cells.
    is_mostly_cells = 3 * sum(len(row) > 2 for row in sheet.rows) > sum(map(any, sheet.rows))
    tables = tables_on(sheet, ()) if sheet.delimiter != " " and is_mostly_cells else []
    tables = [each for each in tables if not any(re.search(r":\s+[0-9]", header) for header in each.headers[:200])]
    is_a_grid = (
        sheet.delimiter == "\t"
        and len(sheet.rows) > 1
        and len({len(row) for row in sheet.rows if row}) == 1
        and len(sheet.rows[0]) > 3
    )
    return is_a_grid or any(
        len(table.rows) > len(table.captions) / 3 and sum(map(is_a_figures_header, table.headers[:200])) > 2
        for table in tables
    )


def is_a_document(path: Path) -> bool:
    if path.suffix.lower() != ".txt":
        return path.suffix.lower() in DOCUMENT_SUFFIXES
    data = read_bytes(path, LARGEST_MB)
    return not is_a_list(decoded(data[:100_000].rpartition(b"\n")[0] or data)[0])


def _folder(path: Path, logbook: Logbook, progress: Progress) -> Book:
    try:
        files = sorted(each for each in path.iterdir() if each.suffix.lower() in DOCUMENT_SUFFIXES and each.is_file())
    except OSError as error:
        raise FileError(f"The folder {path} cannot be read: {error.strerror}.") from error
    if not 0 < len(files) <= _MOST_FILES:
        raise FileError(
            f"The folder {path.name} has {len(files)} PDF, text and e-mail files. From 1 to {_MOST_FILES} are read."
        )
    return book_of_files(files, logbook, progress)


def book_of_files(files: Sequence[Path], logbook: Logbook, progress: Progress) -> Book:
    readings, unread = list[Reading](), dict[str, str]()
    for done, file in enumerate(files):
        progress(done, len(files))
        try:
            readings += read_tickets(file, logbook)
        except FileError as error:
            unread[file.name] = str(error)
    return book_of(readings, unread)


def read_source(path: Path, sheet_name: str, logbook: Logbook, progress: Progress) -> Book:
    if path.is_dir():
        return _folder(path, logbook, progress)
    if is_a_document(path):
        try:
            return book_of(read_tickets(path, logbook, progress))
        except FileError:
            if path.suffix.lower() != ".txt":  # which may yet be a table with spaces between its columns
                raise
    return read_book(path, sheet_name)
