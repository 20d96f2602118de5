"""What tests of the core, the window and the command line share."""

import csv
import io
import random
import re
import shutil
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

from pypdf import PdfReader
from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QPageLayout, QPainter, QPdfWriter

import vcfcore
from vcfcore.reports.building import full_report_of
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Filing
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.main import main

FIXTURES = Path(__file__).parent / "fixtures"
# The published meter ticket of the self-test: GSV 6209.77 and NSV 6188.04 bbl.
METER = {
    "opening": "125000.00 bbl",
    "closing": "131250.40 bbl",
    "meter_factor": "1.0012",
    "commodity": "crude",
    "density": "32.5 API",
    "density_temperature": "75 F",
    "glass_correction": "yes",
    "temperature": "78 F",
    "pressure": "100 psig",
    "sw": "0.35 %",
}
# The widely printed example: CTL 0.99051.
CRUDE = {"commodity": "crude", "density": "35 API", "temperature": "80 F", "volume": "1000 bbl"}
# A rack ticket whose net is its gross. With Table 6B's 0.9851 the net is 7388.25 gal.
RACK = {
    "commodity": "products",
    "density": "35.0 API",
    "temperature": "92 F",
    "volume": "7500 gal",
    "stated_nsv": "7500",
}


def check_of(calculation="meter-ticket", example=METER, **fields):
    sheet = vcfcore.calculate(calculation, **example | fields)
    return Check.of(sheet, full_report_of(sheet))


def log(*checks):
    """Saves them one by one, and returns what became of the last."""
    return [Logbook().save([Filing(check)]) for check in checks][-1]


def use_the_logbook(fixture):
    path = Logbook().path
    path.parent.mkdir(exist_ok=True)
    shutil.copy(FIXTURES / fixture, path)


def numbers_of(entries):
    return [entry.particulars.ticket for entry in entries]


@contextmanager
def logbook_held():
    """As another program holds it."""
    with closing(sqlite3.connect(Logbook().path, isolation_level=None)) as db:
        db.execute("BEGIN EXCLUSIVE")
        yield db


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def words(fields):
    return [f"{name}={text}" for name, text in fields.items()]


def run_batch(capsys, *arguments):
    """The exit status, the rows of the output, and what was said on standard error."""
    status = main(["batch", *map(str, arguments)])
    out, err = capsys.readouterr()
    return status, list(csv.DictReader(io.StringIO(out))), err


def write_pdf(path, pages, family="Liberation Sans", shuffled=False):
    """Each cell is drawn by itself where it stands in the text, in a proportional font."""
    writer = QPdfWriter(str(path))
    writer.setResolution(72)
    writer.setPageOrientation(QPageLayout.Orientation.Landscape)
    with QPainter(writer) as painter:
        painter.setFont(QFont(family, 8))
        for number, page in enumerate(pages):
            if number:
                writer.newPage()
            cells = [
                (cell.start(), row, cell[0])
                for row, line in enumerate(page.splitlines())
                for cell in re.finditer(r"\S+(?: \S+)*", line)
            ]
            if shuffled:
                random.Random(1).shuffle(cells)
            for column, row, text in cells:
                painter.drawText(QPointF(10 + 5.4 * column, 20 + 11 * row), text)
    return path
