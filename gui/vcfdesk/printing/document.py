"""HTML templates laid out on pages, for a printer or a PDF file."""

import base64
from collections.abc import Iterable
from functools import cache
from itertools import zip_longest
from pathlib import Path

import jinja2
from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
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
from vcfcore.quantities.figures import for_reading, localised
from vcfcore.storage.settings import Settings
from vcfdesk.printing.printout import AIR, Document, Part

_MARGIN_MM, _FOOT_INCHES, _MOST_AIR_PX = 14, 0.85, 7
_LOGO_BOX = QSizeF(170, 46)


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(FOLDER / "templates"), autoescape=True)
    environment.filters["ours"] = jinja2.pass_context(lambda context, text: for_reading(text, context["decimal_mark"]))
    environment.filters["plain"] = jinja2.pass_context(lambda context, text: localised(text, context["decimal_mark"]))
    environment.globals["AIR"] = AIR
    environment.filters["transposed"] = lambda columns: zip_longest(*columns, fillvalue=("", ""))
    return environment


def filled(template: str, title: str, settings: Settings, **values: object) -> Document:
    logo = QImage.fromData(base64.b64decode(settings.logo.encode("ascii", "ignore") + b"=="))
    size = QSizeF(logo.size()).scaled(_LOGO_BOX, Qt.AspectRatioMode.KeepAspectRatio)
    box = None if logo.isNull() else (round(size.width()), round(size.height()))
    html = _templates().get_template(template).render(title=title, company=settings.company, logo=box, **values)
    return Document(html, {"logo": logo})


def listing(title: str, settings: Settings, *parts: Part) -> Document:
    return filled("listing.html", title, settings, parts=parts)


def page_layout(settings: Settings) -> QPageLayout:
    size = QPageSize(QPageSize.PageSizeId.A4 if settings.paper == "A4" else QPageSize.PageSizeId.Letter)
    margins = QMarginsF(*[_MARGIN_MM] * 4)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)


def _font(size_pt: float) -> QFont:
    font = QFont(["Arial", "Liberation Sans", "DejaVu Sans", QGuiApplication.font().family()])
    font.setPointSizeF(size_pt)
    font.setFeature(QFont.Tag("liga"), 0)  # or text copied from the PDF holds ligatures
    font.setKerning(False)
    return font


def _set(html: str, document: Document, device: QPagedPaintDevice, size_pt: float, page: QSizeF) -> QTextDocument:
    text = QTextDocument()
    text.documentLayout().setPaintDevice(device)
    text.setDefaultFont(_font(size_pt))
    text.setDocumentMargin(0)
    for name, image in document.images.items():
        text.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    text.setHtml(html)
    text.setPageSize(page)
    return text


def _laid_out(document: Document, device: QPagedPaintDevice, page: QSizeF) -> QTextDocument:
    for size_pt in document.sizes_pt:
        if (text := _set(document.html, document, device, size_pt, page)).pageCount() == 1:
            for air in range(2, _MOST_AIR_PX) if document.foot else ():
                airier = _set(
                    document.html.replace(f"padding: {AIR}", f"padding: {air}px"), document, device, size_pt, page
                )
                if airier.pageCount() > 1:
                    break
                text = airier
            return text
    return _set(document.html, document, device, document.sizes_pt[len(document.sizes_pt) // 2], page)


def _draw(text: QTextDocument, painter: QPainter, part: QRectF, top: float) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette = QPalette(Qt.GlobalColor.white, Qt.GlobalColor.white)  # black on white in a dark theme too
    context.clip = part
    painter.save()
    painter.translate(0, top - part.top())
    painter.setClipRect(part)
    text.documentLayout().draw(painter, context)
    painter.restore()


def paint(documents: Iterable[Document], device: QPagedPaintDevice) -> None:
    """Qt leaves it to the program to print only the pages that were asked for."""
    if not QRawFont.fromFont(_font(9)).familyName():  # Qt lists "Serif" and the like even when it has no font
        raise FileError("No font is installed, so the page would be blank. Install one, such as DejaVu Sans.")
    painter, wanted, count = QPainter(), device.pageRanges(), 0
    if not painter.begin(device):
        raise FileError("The printer or file could not be opened. Check it and try again.")
    try:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        foot = device.logicalDpiY() / 5
        page, started = QSizeF(device.width(), device.height() - foot), False
        for document in documents:
            signatures = _FOOT_INCHES * device.logicalDpiY() if document.foot else 0
            body = QSizeF(page.width(), page.height() - signatures)
            text = _laid_out(document, device, body)
            for number in range(text.pageCount()):
                count += 1
                if not wanted.isEmpty() and not wanted.contains(count):
                    continue
                if started:
                    device.newPage()
                started = True
                _draw(text, painter, QRectF(QPointF(0, number * body.height()), body), 0)
                if document.foot and not number:
                    _draw(
                        _set(document.foot, document, device, 8.5, page),
                        painter,
                        QRectF(QPointF(), page),
                        body.height(),
                    )
                if text.pageCount() > 1:
                    painter.setFont(_font(7))
                    place = QRectF(0, page.height(), page.width(), foot)
                    corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
                    painter.drawText(place, corner, f"Page {number + 1} of {text.pageCount()}")
        if not started:
            raise FileError(f"The pages chosen are beyond the last, which is {count}. Choose others.")
    except BaseException:
        if abort := getattr(device, "abort", None):  # or a printer would put out what it has been sent so far
            abort()
        raise
    finally:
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
