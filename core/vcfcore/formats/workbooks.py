"""Workbooks of every kind: which sheets are read, and what is said of one that cannot be."""

import io
import struct
import zipfile
import zlib
from xml.etree import ElementTree
from xml.parsers import expat

from vcfcore.errors import FileError
from vcfcore.files import Progress
from vcfcore.formats.grid import Grid
from vcfcore.formats.ods import Ods
from vcfcore.formats.sheet import LARGEST_MB, Book, Sheet
from vcfcore.formats.xls import Xls
from vcfcore.formats.xlsx import Xlsx

_ZIP_START = b"PK\x03\x04"
WORKBOOK_STARTS = (_ZIP_START, b"\xd0\xcf\x11\xe0")
# What a broken file makes the readers raise. Running out of memory, and Cancel, are neither of these.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(expat.ExpatError, ElementTree.ParseError, struct.error),
    *(LookupError, ValueError, ArithmeticError, StopIteration, AssertionError, TypeError, AttributeError),
)


def _opened(data: bytes, source: str, progress: Progress) -> Xlsx | Xls | Ods:
    if not data.startswith(_ZIP_START):
        return Xls(data, progress)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > LARGEST_MB * 10**6:
        raise FileError(f"{source} unpacks to more than {LARGEST_MB} MB, the most that is read. Split it.")
    members = archive.namelist()
    if "xl/workbook.bin" in members:
        raise FileError(f"{source} is a binary workbook (.xlsb), which is not read. Save it as .xlsx or CSV.")
    return Ods(archive, source, progress) if "content.xml" in members else Xlsx(archive, progress)


def _sheet(workbook: Xlsx | Xls | Ods, name: str, source: str) -> Sheet:
    if isinstance(workbook, Ods):
        return Sheet(workbook.grids.pop(name).rows(), name=name)
    grid = Grid(source)
    workbook.fill(name, grid)
    return Sheet(grid.rows(), name=name)


def _book(data: bytes, source: str, wanted: str, progress: Progress) -> Book:
    workbook = _opened(data, source, progress)
    names = tuple(workbook.is_visible)
    if not names:
        raise ValueError("no sheets")
    if wanted and wanted not in names:
        raise FileError(f"{source} has no sheet “{wanted}”. Its sheets are: {', '.join(names)}.")
    read = [wanted] if wanted else [name for name in names if workbook.is_visible[name]]
    hidden = [f"“{name}”" for name in names if name not in read and not wanted]
    notes = (f"Not read, being hidden: sheet {', '.join(hidden)}.",) if hidden else ()
    return Book([_sheet(workbook, name, source) for name in read], names, notes)


def read_workbook(data: bytes, source: str, wanted: str, progress: Progress) -> Book:
    """`wanted` picks one sheet. Otherwise all are read that are not hidden."""
    damage: tuple[type[Exception], ...] = _DAMAGE
    if not data.startswith(_ZIP_START):
        import xlrd.compdoc

        damage += (xlrd.XLRDError, xlrd.compdoc.CompDocError)
    try:
        return _book(data, source, wanted, progress)
    except damage as error:
        raise FileError(
            f"{source} is damaged, has a password, or is not a workbook. Save it again as .xlsx or CSV."
        ) from error
