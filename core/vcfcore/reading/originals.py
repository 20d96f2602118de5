"""A ticket's document as the logbook keeps it, and the way back from there to a ticket beside its original."""

from functools import partial

from vcfcore.calculations.as_read import PROPOSED, READING_IS, UNREAD
from vcfcore.errors import FileError
from vcfcore.files import Progress
from vcfcore.formats.opening import Document, bytes_of_original, digest_of_bytes, kept_document
from vcfcore.reading.contents import with_pages
from vcfcore.reading.layout import Layout
from vcfcore.reading.tickets import Printed, Ticket
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Original


def _as_it_was_read(document: Document) -> bytes:
    """A scanner may have written another ticket under the same name since."""
    data = bytes_of_original(document)
    if digest_of_bytes(data) != document.digest:
        raise FileError(f"{document.name} has changed since it was read. Open it again.")
    return data


def original_of(document: Document | None, page: int) -> Original | None:
    """A PDF, a picture, or a ticket's own text. A workbook has none."""
    if document is None:
        return None
    if document.original:
        return Original(document.name, document.digest, partial(_as_it_was_read, document), page)
    if document.text:
        data = document.text.encode(errors="replace")
        return Original(document.name, digest_of_bytes(data), partial(bytes, data), page)
    return None


def ticket_beside(original: Original, check: Check, progress: Progress) -> Ticket:
    """With the entries that were saved. The original is only shown, and is not read again."""
    document = with_pages(kept_document(original.name, original.read(), progress))
    fields = {name: text for name, text in check.entries.items() if name not in (READING_IS, UNREAD)}
    calculation = check.report.calculation if check.report.rows or fields.keys() - {"source"} else ""
    unread = [check.entries[UNREAD]] if UNREAD in check.entries else []
    is_confirmed = bool(calculation) and check.entries.get(READING_IS) != PROPOSED
    printed = Printed(document, original.page, 0, {}, {})
    return Ticket(calculation, fields, [], unread, is_confirmed, Layout(""), printed, is_as_saved=bool(calculation))
