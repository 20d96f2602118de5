"""HTML templates laid out on pages, for a printer or a PDF file."""

import base64
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import jinja2
from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QGuiApplication,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QRawFont,
    QTextDocument,
)

from vcfassets import FOLDER, VERSION
from vcfcore.errors import FileError
from vcfcore.files import written_whole
from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading, localised
from vcfcore.reports.headline import line_cells
from vcfcore.reports.report import SIGN_MEANINGS
from vcfcore.storage.settings import Settings
from vcfdesk.printing.printout import AIR, Document, Part

_MARGIN_MM = 15
_LANDSCAPE_MARGIN_MM = 10
_SIGNATURES_INCHES = 0.7
_FOOTER_INCHES = 0.22
_MOST_AIR_PX = 5
_LONGEST_CELL = 22  # characters
_SIGNATURES_PT = 9
_ANNEX_PT = 8.5
_FOOTER_PT = 7.5
_LOGO_BOX = QSizeF(170, 46)


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(FOLDER / "templates"), autoescape=True)
    environment.filters["ours"] = jinja2.pass_context(lambda context, text: for_reading(text, context["decimal_mark"]))
    environment.filters["plain"] = jinja2.pass_context(lambda context, text: localised(text, context["decimal_mark"]))
    environment.globals |= {"AIR": AIR, "SIGN_MEANINGS": SIGN_MEANINGS, "line_cells": line_cells}
    return environment


def html_of(template: str, **values: object) -> str:
    return _templates().get_template(template).render(**values)


def filled(template: str, title: str, settings: Settings, **values: object) -> Document:
    logo = QImage.fromData(base64.b64decode(settings.logo.encode("ascii", "ignore") + b"=="))
    size = QSizeF(logo.size()).scaled(_LOGO_BOX, Qt.AspectRatioMode.KeepAspectRatio)
    box = None if logo.isNull() else (round(size.width()), round(size.height()))
    html = html_of(template, title=title, company=settings.company, logo=box, **values)
    return Document(html, {"logo": logo})


def listing(title: str, settings: Settings, *parts: Part, subtitle: str = "", when: str = "") -> Document:
    return filled("listing.html", title, settings, parts=parts, subtitle=subtitle, when=when)


def printed_today() -> str:
    return f"Printed {day_in_words(date.today())}"


def page_layout(settings: Settings) -> QPageLayout:
    size = QPageSize(QPageSize.PageSizeId.A4 if settings.paper == "A4" else QPageSize.PageSizeId.Letter)
    margins = QMarginsF(*[_MARGIN_MM] * 4)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)


def _on_its_side(layout: QPageLayout) -> QPageLayout:
    margins = QMarginsF(*[_LANDSCAPE_MARGIN_MM] * 4)
    return QPageLayout(layout.pageSize(), QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter)


def paper_font(size_pt: float) -> QFont:
    font = QFont(["Arial", "Liberation Sans", "DejaVu Sans", QGuiApplication.font().family()])
    font.setPointSizeF(size_pt)
    font.setFeature(QFont.Tag("liga"), 0)  # or text copied from the PDF holds ligatures
    font.setKerning(False)
    return font


def _set(html: str, document: Document, device: QPagedPaintDevice, size_pt: float, page: QSizeF) -> QTextDocument:
    text = QTextDocument()
    text.documentLayout().setPaintDevice(device)
    text.setDefaultFont(paper_font(size_pt))
    text.setDocumentMargin(0)
    for name, image in document.images.items():
        text.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    text.setHtml(html)
    text.setPageSize(page)
    return text


def _breaks_a_cell(text: QTextDocument) -> bool:
    """Whether a table is so tight that a figure or a short word runs on to a second line."""
    block = text.begin()
    while block.isValid():
        words, layout = block.text(), block.layout()
        ends = (layout.lineAt(at).textStart() for at in range(1, layout.lineCount()))
        if len(words) <= _LONGEST_CELL and any(words[end - 1 : end] not in " -\u2028" for end in ends):
            return True
        block = block.next()
    return False


def _with_air(text: QTextDocument, document: Document, set_out: Callable[[str], QTextDocument]) -> QTextDocument:
    for air in range(2, _MOST_AIR_PX + 1) if document.signatures else ():
        airier = set_out(document.html.replace(f"padding: {AIR}", f"padding: {air}px"))
        if airier.pageCount() > 1:
            break
        text = airier
    return text


def _laid_out(document: Document, device: QPagedPaintDevice, page: QSizeF) -> QTextDocument:
    """A landscape page has wide tables, so its type is also as small as their cells need."""
    middle_pt, on_several_pages = document.sizes_pt[len(document.sizes_pt) // 2], None
    for size_pt in document.sizes_pt:
        set_out = partial(_set, document=document, device=device, size_pt=size_pt, page=page)
        text = set_out(document.html)
        page_count = text.pageCount()
        if document.is_landscape and _breaks_a_cell(text):
            continue
        if page_count == 1:
            return _with_air(text, document, set_out)
        if on_several_pages is None and size_pt <= middle_pt:
            on_several_pages = text
    return on_several_pages or text


def _draw(text: QTextDocument, painter: QPainter, part: QRectF, top: float) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette = QPalette(Qt.GlobalColor.white, Qt.GlobalColor.white)  # black on white in a dark theme too
    context.clip = part
    painter.save()
    painter.translate(0, top - part.top())
    painter.setClipRect(part)
    text.documentLayout().draw(painter, context)
    painter.restore()


class _Page(NamedTuple):
    text: QTextDocument
    part: QRectF  # of the text
    signatures: QTextDocument | None


def _pages_of(document: Document, device: QPagedPaintDevice, page: QSizeF) -> Iterator[_Page]:
    body, signatures = page, None
    if document.signatures:
        body = page - QSizeF(0, _SIGNATURES_INCHES * device.logicalDpiY())
        signatures = _set(document.signatures, document, device, _SIGNATURES_PT, page)
    texts = [_laid_out(document, device, body)]
    if document.annex:
        texts.append(_set(document.annex.replace(AIR, "2px"), document, device, _ANNEX_PT, page))
    signed_page = texts[0].pageCount() - 1 if document.is_signed_at_the_end else 0
    for text in texts:
        size = text.pageSize()
        for number in range(text.pageCount()):
            is_signed = text is texts[0] and number == signed_page
            yield _Page(text, QRectF(QPointF(0, number * size.height()), size), signatures if is_signed else None)


def _draw_page(page: _Page, footer: str, painter: QPainter, device: QPagedPaintDevice) -> None:
    whole = QRectF(0, 0, device.width(), device.height())
    _draw(page.text, painter, page.part, 0)
    if page.signatures:
        _draw(page.signatures, painter, whole, page.part.height())
    painter.setFont(paper_font(_FOOTER_PT))
    painter.setPen(QColor("#444"))
    painter.drawText(whole, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom, footer)


def _begin(painter: QPainter, device: QPagedPaintDevice) -> None:
    """Not before the first page is known, for that page lies as the device does now."""
    if not painter.begin(device):
        raise FileError("The printer or file could not be opened. Check it and try again.")
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)


def paint(documents: Iterable[Document], device: QPagedPaintDevice) -> None:
    """Qt leaves it to the program to print only the pages that were asked for."""
    if not QRawFont.fromFont(paper_font(9)).familyName():  # Qt lists "Serif" and the like even when it has no font
        raise FileError("No font is installed, so the page would be blank. Install one, such as DejaVu Sans.")
    painter, wanted, count, started = QPainter(), device.pageRanges(), 0, False
    chosen = device.pageLayout()
    try:
        for document in documents:
            device.setPageLayout(_on_its_side(chosen) if document.is_landscape else chosen)
            size = QSizeF(device.width(), device.height() - _FOOTER_INCHES * device.logicalDpiY())
            pages = list(_pages_of(document, device, size))
            for number, page in enumerate(pages, 1):
                count += 1
                if not wanted.isEmpty() and not wanted.contains(count):
                    continue
                if started:
                    device.newPage()
                else:
                    _begin(painter, device)
                started = True
                is_numbered = document.signatures or len(pages) > 1
                numbering = f" · Page {number} of {len(pages)}" if is_numbered else ""
                _draw_page(page, document.footer + numbering, painter, device)
        if not started:
            raise FileError(f"The pages chosen are beyond the last, which is {count}. Choose others.")
    except BaseException:
        if abort := getattr(device, "abort", None):  # or a printer would put out what it has been sent so far
            abort()
        raise
    finally:
        if painter.isActive():
            painter.end()


def write_pdf(documents: Iterable[Document], path: Path, settings: Settings, not_over: Path | None = None) -> None:
    with written_whole(path, not_over) as draft:
        writer = QPdfWriter(str(draft))
        writer.setResolution(600)
        writer.setPageLayout(page_layout(settings))
        writer.setCreator(f"VCF Desk {VERSION}")
        paint(documents, writer)
        del writer  # closes the file
        if b"%%EOF" not in draft.read_bytes()[-32:]:  # Qt says nothing when the disk fills up
            raise FileError(f"{path} was not written: the disk is full. Free some space, or choose another folder.")
