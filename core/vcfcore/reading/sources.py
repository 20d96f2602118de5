"""From a file, a folder or pasted text to its tables of labelled figures. What cannot be read is kept, and says why."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from vcfcore.errors import FileError
from vcfcore.files import Progress, no_progress
from vcfcore.formats.opening import DOCUMENT_SUFFIXES, PICTURE_SUFFIXES, Document, documents_in, within_memory
from vcfcore.formats.sheet import MOST_ROWS, too_many_rows
from vcfcore.reading.contents import NO_LABELS, NOTHING_KNOWN, Known, tables_in, with_pages
from vcfcore.reading.tables import Table
from vcfcore.sharing import in_chunks

MOST_FILES = 2000
_FILES_TO_A_CHUNK = 4
PASTED = "pasted text"


@dataclass
class Source:
    name: str
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheet_names: tuple[str, ...] = ()  # of a workbook, whether or not they were read
    path: Path | None = None  # of the one file or folder
    documents: Sequence[Document] = ()  # to be read again when a layout has been taught

    @property
    def is_list(self) -> bool:
        return all(table.is_list for table in self.tables if not table.problem)

    @property
    def is_unread(self) -> bool:
        return all(table.problem for table in self.tables)

    @property
    def count(self) -> int:
        return sum(len(table.rows) for table in self.tables)


class NothingReadError(FileError):
    """No ticket was found. The source's pages can still be shown, to be typed from or to be taught."""

    def __init__(self, message: str, source: Source) -> None:
        super().__init__(message)
        self.source = source


class _ReadDocument(NamedTuple):
    document: Document
    tables: list[Table]
    notes: list[str]


def _read_document(document: Document, known: Known, progress: Progress) -> _ReadDocument:
    """One bad file or attachment loses no other."""
    notes: list[str] = []
    try:
        with within_memory(document.name):
            return _ReadDocument(document, tables_in(document, known, notes, progress), notes)
    except FileError as error:
        return _ReadDocument(document, [Table.unread(document.name, str(error))], notes)


def _gathered(name: str, read: Sequence[_ReadDocument], path: Path | None) -> Source:
    """Raises FileError only if nothing at all could be read."""
    documents = [each.document for each in read]
    tables, notes = [table for each in read for table in each.tables], [note for each in read for note in each.notes]
    source = Source(name, tables, notes, path=path, documents=documents)
    if len(documents) == 1 and documents[0].book:
        source.sheet_names = documents[0].book.names
    if source.count > MOST_ROWS:
        raise too_many_rows(name)
    if not source.tables:  # it is a mail, with only a body
        source.tables = [Table.unread(name, f"{name} {NO_LABELS}")]
        source.tables[0].document = with_pages(documents[0]) if documents else None
    if source.is_unread:
        raise NothingReadError(" ".join(table.problem for table in source.tables[:3]), source)
    return source


def source_of(
    name: str, documents: Sequence[Document], known: Known, progress: Progress = no_progress, path: Path | None = None
) -> Source:
    read = []
    for done, document in enumerate(documents):
        progress(done, len(documents))
        read.append(_read_document(document, known, _within(done, len(documents), progress)))
    return _gathered(name, read, path)


def even_if_unread(read: Callable[[], Source]) -> Source:
    """For the window, which can show pages in which no ticket was found."""
    try:
        return read()
    except NothingReadError as error:
        if not any(table.document for table in error.source.tables):
            raise
        return error.source


def _within(done: int, count: int, progress: Progress) -> Progress:
    """Among several documents, the progress is theirs, and not that of one's pages."""
    return progress if count == 1 else lambda page, pages: progress(done, count)


def source_of_text(text: str, known: Known = NOTHING_KNOWN, progress: Progress = no_progress) -> Source:
    return source_of(PASTED, [Document(PASTED, text=text)], known, progress)


def _read_files(files: Sequence[Path], known: Known, progress: Progress) -> list[_ReadDocument]:
    def read_file(index: int) -> list[_ReadDocument]:
        progress(index, len(files))
        within = _within(index, len(files), progress)
        try:
            documents = documents_in(files[index], progress=within)
        except FileError as error:
            documents = [Document(files[index].name, problem=str(error))]
        return [_read_document(document, known, within) for document in documents]

    return [each for chunk in in_chunks(read_file, len(files), _FILES_TO_A_CHUNK) for read in chunk for each in read]


def source_of_files(files: Sequence[Path], known: Known = NOTHING_KNOWN, progress: Progress = no_progress) -> Source:
    return _gathered(f"{len(files)} files", _read_files(files, known, progress), None)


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
    path: Path, known: Known = NOTHING_KNOWN, sheet_name: str = "", progress: Progress = no_progress
) -> Source:
    """`sheet_name` picks one sheet of a workbook."""
    if path.is_dir():
        return _gathered(path.name, _read_files(_files_in(path), known, progress), path)
    return source_of(path.name, documents_in(path, sheet_name, progress), known, progress, path)
