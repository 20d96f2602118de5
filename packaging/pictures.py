"""Draws the manual's pictures and the README's from the real window. Run it with the Python in .venv."""

import os
import tempfile
from pathlib import Path

import pypdfium2
from PySide6.QtCore import QEventLoop, QRect, QSizeF, Qt, QTimer
from PySide6.QtGui import QImage, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication, QWidget

from start import ROOT
from vcfcore.storage.settings import Settings
from vcfdesk.desk import Handover
from vcfdesk.printing.document import write_pdf
from vcfdesk.tabs.tickets.page import TicketPage
from vcfdesk.tabs.training.practice import PracticePage
from vcfdesk.window import USUAL_SIZE, MainWindow

_WIDTH_PX = 720  # of the manual's page
_HEIGHT_OF_THE_TEACHING_PX = 430
_ORIGINALS_SIZE = QSizeF(520, 735)  # as A4 is
_ORIGINAL = (
    {"OPENING READING": "125,000.00", "CLOSING READING": "131,250.40", "ADJUSTER": "1.0012", "SEAL NO.": "771203"},
    {"GRAVITY @ 60 °F": "31.4", "LINE TEMP °F": "78", "PRESSURE PSIG": "100", "S&amp;W %": "0.35"},
    {"PRODUCT": "Crude oil", "LEASE": "Larkspur 2-14", "DATE": "18 Jun 2026", "NET BARRELS": "6,288.04"},
)
_TICKET = {
    **{"ticket": "052817", "date": "18 Jun 2026", "issuer": "Prairie Haulage", "site": "Larkspur 2-14"},
    **{"equipment": "4471", "commodity": "crude"},
    **{"density": "41.7 API", "density_temperature": "66 F", "sw": "0.3 %", "price": "70"},
    **{"tov": "287.24 bbl", "temperature": "69 F", "closing_tov": "104.38 bbl", "closing_temperature": "67 F"},
    **{"stated_api60": "41.2", "stated_ctl": "0.99694", "stated_gsv": "286.36", "stated_closing_ctl": "0.99643"},
    **{"stated_closing_gsv": "104.01", "stated_transferred_nsv": "181.81"},
}


def _pause() -> None:
    loop = QEventLoop()
    QTimer.singleShot(200, loop.quit)
    loop.exec()


def _save(image: QImage, path: Path, width_px: int = _WIDTH_PX) -> None:
    if image.width() > width_px:
        image = image.scaledToWidth(width_px, Qt.TransformationMode.SmoothTransformation)
    path.parent.mkdir(exist_ok=True)
    image.convertToFormat(QImage.Format.Format_RGB888).save(str(path))


def _of(widget: QWidget, height_px: int = 0) -> QImage:
    return widget.grab(QRect(0, 0, widget.width(), height_px or widget.height())).toImage()


def _write_an_original(path: Path) -> None:
    """A made-up ticket with the figures of the self-test's published one. One of its labels is not a known one."""
    rows = [
        "".join(f'<td width="25%"><small>{label}</small><br>{figure}</td>' for label, figure in row.items())
        for row in _ORIGINAL
    ]
    table = f'<table width="100%" border="1" cellspacing="0" cellpadding="5"><tr>{"</tr><tr>".join(rows)}</tr></table>'
    document, writer = QTextDocument(), QPdfWriter(str(path))
    document.setHtml(f"<h2>Big Basin Pipeline</h2><p>CRUDE OIL METER TICKET</p><p>Ticket no. 20931</p>{table}")
    document.setPageSize(_ORIGINALS_SIZE)  # or it gets wide margins and a page number
    document.setDocumentMargin(16)
    document.print_(writer)


def _draw_the_teaching(window: MainWindow, path: Path) -> None:
    original = Path(os.environ["VCFDESK_HOME"], "20931.pdf")
    _write_an_original(original)
    window.open_file(original)
    window.activateWindow()
    while not window.page.is_settled:
        _pause()
    _pause()
    _save(_of(window.page, _HEIGHT_OF_THE_TEACHING_PX), path)


def _draw_the_training(window: MainWindow, path: Path) -> None:
    window.show_tab("training")
    window.places.page().select("practice")
    page = window.page
    assert isinstance(page, PracticePage)
    page.line.choose("ctl")
    _pause()
    page.hint()
    page.hint()
    _pause()
    _save(_of(page), path)


def main() -> None:
    folder = ROOT / "resources/vcfassets/manual/pictures"
    window = MainWindow(Settings(), "tank-ticket", USUAL_SIZE)
    window.show()
    while not window.is_ready:
        _pause()
    page = window.page
    assert isinstance(page, TicketPage)
    page.load(Handover(_TICKET))
    while not page.is_settled:
        _pause()
    _pause()
    window.grab().save(str(ROOT / ".github/screenshot.png"))
    last_card = page.form.results_title.parentWidget()
    assert last_card
    _save(_of(page.form, last_card.geometry().bottom() + 1), folder / "ticket.png")
    _save(_of(page.result), folder / "outcome.png")
    pdf = Path(os.environ["VCFDESK_HOME"], "sheet.pdf")
    write_pdf(page.printout()(lambda done, total: None), pdf, window.desk.settings)
    with pypdfium2.PdfDocument(pdf) as document:
        drawn = document[0].render(scale=1.2, rev_byteorder=True, prefer_bgrx=True)
        _save(
            QImage(bytes(drawn.buffer), drawn.width, drawn.height, QImage.Format.Format_RGBX8888), folder / "sheet.png"
        )
    _draw_the_teaching(window, folder / "teaching.png")
    _draw_the_training(window, folder / "training.png")


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    with tempfile.TemporaryDirectory() as os.environ["VCFDESK_HOME"]:
        main()
