"""From a file's bytes to its documents. What a file holds counts for more than its name."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from vcfcore.errors import FileError
from vcfcore.files import Progress, no_progress, read_bytes
from vcfcore.formats.html_text import text_of_html
from vcfcore.formats.mail import parts_of_mail
from vcfcore.formats.page import Page
from vcfcore.formats.pdf import is_a_pdf, pages_of_pdf
from vcfcore.formats.sheet import LARGEST_MB, Book
from vcfcore.formats.text import decoded, sheet_of_text
from vcfcore.formats.workbooks import WORKBOOK_STARTS, read_workbook

LARGEST_DOCUMENT_MB = 20
DOCUMENT_SUFFIXES = (".pdf", ".eml", ".txt", ".htm", ".html")
PICTURE_SUFFIXES = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".heic")
LIST_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
NOT_TEXT = "has no text in it, so it is probably a scan. Scans are not read: type its figures."
_PICTURE_STARTS = (b"\xff\xd8\xff", b"\x89PNG", b"II*\x00", b"MM\x00*", b"GIF8")
_DEEPEST_MAIL = 5  # attached to one another


class Document(NamedTuple):
    """A file, or one part of a mail. It has pages, or sheets, or text that may be either, or a problem."""

    name: str
    pages: list[Page] | None = None
    book: Book | None = None
    text: str | None = None
    problem: str = ""  # why it could not be read
    notes: tuple[str, ...] = ()
    is_mail_body: bool = False
    original: Path | bytes | None = None  # of a PDF or a picture, to show it by: its file, or an attachment's bytes
    digest: str = ""  # of those bytes, as they were read


@contextmanager
def within_memory(source: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise FileError(f"There is not enough memory to read {source}. Close other programs, or split it.") from None


def _of_text(name: str, text: str, notes: tuple[str, ...], progress: Progress) -> Document:
    if name.lower().endswith((".htm", ".html")):
        return Document(name, text=text_of_html(text), notes=notes)
    if name.lower().endswith(LIST_SUFFIXES):
        return Document(name, book=Book([sheet_of_text(text, name, notes, progress)]))
    return Document(name, text=text, notes=notes)


def _of_mail(name: str, data: bytes, progress: Progress, depth: int = 0) -> list[Document]:
    """One bad attachment loses no other."""
    documents = []
    for part in parts_of_mail(data):
        part_name = f"{name}, {part.name}" if part.name else name
        try:
            if isinstance(part.content, str):
                documents.append(_of_text(part_name, part.content, (), progress)._replace(is_mail_body=not part.name))
            elif part.name.lower().endswith(".eml") and depth < _DEEPEST_MAIL:
                documents += _of_mail(part_name, part.content, progress, depth + 1)
            else:
                documents.append(_of_bytes(part_name, part.content, "", progress))
        except FileError as error:
            documents.append(Document(part_name, problem=str(error)))
    return documents


def digest_of_bytes(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _of_a_pdf_or_picture(name: str, data: bytes, progress: Progress) -> Document | None:
    if data.startswith(_PICTURE_STARTS) or name.lower().endswith(PICTURE_SUFFIXES):
        pages = [Page([], has_picture=True)]
    elif is_a_pdf(data) or name.lower().endswith(".pdf"):
        pages = pages_of_pdf(data, name, progress)
    else:
        return None
    return Document(name, pages=pages, original=data, digest=digest_of_bytes(data))


def kept_document(name: str, data: bytes, progress: Progress) -> Document:
    """Of an original that was kept: a PDF, a picture, or text in UTF-8."""
    return _of_a_pdf_or_picture(name, data, progress) or Document(name, text=data.decode(errors="replace"))


def _of_bytes(name: str, data: bytes, sheet_name: str, progress: Progress) -> Document:
    if data.startswith(WORKBOOK_STARTS):
        return Document(name, book=read_workbook(data, name, sheet_name, progress))
    return _of_a_pdf_or_picture(name, data, progress) or _of_text(name, *decoded(data), progress)


def documents_in(path: Path, sheet_name: str = "", progress: Progress = no_progress) -> list[Document]:
    """`sheet_name` picks one sheet of a workbook."""
    largest_mb = LARGEST_DOCUMENT_MB if path.suffix.lower() in (".pdf", ".eml") else LARGEST_MB
    with within_memory(path.name):
        data = read_bytes(path, largest_mb)
        if path.suffix.lower() == ".eml":
            return _of_mail(path.name, data, progress)
        document = _of_bytes(path.name, data, sheet_name, progress)
    # A folder's files are not all held in memory.
    return [document._replace(original=path) if document.original else document]


def bytes_of_original(document: Document) -> bytes:
    """Empty if the document is only text."""
    if isinstance(document.original, Path):
        return read_bytes(document.original, LARGEST_MB)
    return document.original or b""


def read_book(path: Path, sheet_name: str = "", progress: Progress = no_progress) -> Book:
    """A file that must be a table."""
    with within_memory(path.name):
        data = read_bytes(path, LARGEST_MB)
        if data.startswith(WORKBOOK_STARTS):
            return read_workbook(data, path.name, sheet_name, progress)
        text, notes = decoded(data)
        return Book([sheet_of_text(text, path.name, notes, progress)])
