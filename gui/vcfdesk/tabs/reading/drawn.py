"""One page of an original as a picture, be it of a PDF, a scan, a photograph or plain text."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QByteArray, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QImage, QImageReader, QPainter

from vcfcore.errors import FileError
from vcfcore.formats.opening import Document, bytes_of_original
from vcfcore.formats.page import Page, Place
from vcfcore.formats.pdf import is_a_pdf
from vcfcore.formats.pdf_picture import picture_of_page

_TEXT_PX = 28
_MARGIN_PX = 48
_LEAST_COLUMNS = 64
_LONGEST_LINE = 250  # characters
_MOST_PX = 60_000_000  # in one picture
_LONGEST_SIDE_PX = 30_000  # that Qt can paint
_LARGEST_PHOTOGRAPH_PX = 4000
_LARGEST_SCALE_OF_A_PICTURE = 2.0
_SCALE_OF_TEXT = 0.5  # it is drawn twice as large as it is shown, so that it stays sharp when it is enlarged
_LINE_SPACING = 1.25
_SCREEN_PX_TO_A_POINT = 1.7  # at most, so that a narrow receipt is not blown up


class Drawn(NamedTuple):
    image: QImage
    page_count: int
    largest_scale: float  # at which it is first shown
    rect_of: Callable[[Place], QRectF] = lambda place: QRectF()


def _of_a_pdf(data: bytes, document: Document, index: int) -> Drawn:
    pages, picture = document.pages or [], picture_of_page(data, document.name, index)
    image = QImage(picture.pixels, picture.width, picture.height, QImage.Format.Format_RGBX8888).copy()

    def rect_of(place: Place) -> QRectF:
        box = picture.box_of(pages[index].lines[place.line], place.start, place.end)
        return QRectF(QPointF(box.left, box.top), QPointF(box.right, box.bottom)) if box else QRectF()

    return Drawn(image, len(pages), _SCREEN_PX_TO_A_POINT / picture.px_per_point, rect_of)


def _read_picture(buffer: QBuffer, index: int) -> tuple[QImage, int]:
    """One page, and how many there are: a TIFF may have several. A camera notes which way up it was held."""
    reader, largest = QImageReader(buffer), QSize(_LARGEST_PHOTOGRAPH_PX, _LARGEST_PHOTOGRAPH_PX)
    reader.setAutoTransform(True)
    count = max(reader.imageCount(), 1)
    reader.jumpToImage(index)
    if reader.size().boundedTo(largest) != reader.size():
        reader.setScaledSize(reader.size().scaled(largest, Qt.AspectRatioMode.KeepAspectRatio))
    return reader.read(), count


def _of_a_picture(data: bytes, name: str, index: int) -> Drawn:
    buffer = QBuffer()  # it must outlive its reader, or the TIFF plugin crashes as it closes
    buffer.setData(QByteArray(data))
    image, count = _read_picture(buffer, index)
    if image.isNull():
        remedy = "Save it as JPEG, PNG or TIFF."
        raise FileError(f"{name} is damaged, or is too large or of a kind that cannot be shown. {remedy}")
    return Drawn(image, count, _LARGEST_SCALE_OF_A_PICTURE)


def _of_text(page: Page, page_count: int) -> Drawn:
    """A very long text is set smaller, for it must fit one picture."""
    lines = [line.text[:_LONGEST_LINE] for line in page.lines] or [""]
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPixelSize(_TEXT_PX)
    metrics = QFontMetricsF(font)
    line_px = _LINE_SPACING * metrics.height()
    width = max(map(metrics.horizontalAdvance, [max(lines, key=len), "0" * _LEAST_COLUMNS])) + 2 * _MARGIN_PX
    height = len(lines) * line_px + 2 * _MARGIN_PX
    scale = min(1.0, _LONGEST_SIDE_PX / height, (_MOST_PX / (width * height)) ** 0.5)
    image = QImage(max(round(width * scale), 1), round(height * scale), QImage.Format.Format_Grayscale8)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.setFont(font)
        painter.setPen(Qt.GlobalColor.black)
        for at, text in enumerate(lines):
            painter.drawText(QPointF(_MARGIN_PX, _MARGIN_PX + at * line_px + metrics.ascent()), text)

    def rect_of(place: Place) -> QRectF:
        left, right = (
            _MARGIN_PX + metrics.horizontalAdvance(lines[place.line][:at]) for at in (place.start, place.end)
        )
        top = _MARGIN_PX + place.line * line_px
        return QRectF(scale * left, scale * top, scale * (right - left), scale * metrics.height())

    return Drawn(image, page_count, _SCALE_OF_TEXT / scale, rect_of)


def drawn_page(document: Document, index: int) -> Drawn:
    """If a PDF's file has gone, the words that were read from it are shown. Raises FileError for a picture's."""
    pages = document.pages or [Page([])]
    has_words = any(page.lines for page in pages)
    try:
        data = bytes_of_original(document)
        if data and is_a_pdf(data):
            return _of_a_pdf(data, document, index)
    except FileError:
        if not has_words:
            raise
        data = b""
    return _of_a_picture(data, document.name, index) if data and not has_words else _of_text(pages[index], len(pages))
