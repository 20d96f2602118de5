""".xlsx, .xls and .ods. Calamine gives bare values, so the formats that change a cell's meaning are looked up here."""

import io
import re
import zipfile
from datetime import datetime, time
from decimal import Decimal
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from vcfcore.errors import FileError
from vcfcore.spreadsheets.numbers import CellNumber
from vcfcore.spreadsheets.sheet import HEADROOM_ROWS, LARGEST_MB, MOST_ROWS, Sheet, too_many_rows

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_MOST_CELLS = 50_000_000


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = f"{value:.15g}"  # a spreadsheet's own precision
        return CellNumber(f"{Decimal(text):f}" if "e" in text else text)
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def _as_percent(number: str) -> CellNumber:
    return CellNumber(f"{Decimal(number).scaleb(2):f} %")


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _sheet_xml(archive: zipfile.ZipFile, name: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(
        value for sheet in sheets if sheet.get("name") == name for key, value in sheet.items() if key.endswith("}id")
    )
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _telling_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """Style number: its format, for percentages and for numbers padded with zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        each.attrib["numFmtId"]: each.attrib["formatCode"] for each in styles.iterfind("{*}numFmts/*")
    }
    used = (codes.get(each.get("numFmtId", ""), "") for each in styles.iterfind("{*}cellXfs/*"))
    bare = (re.sub(r'"[^"]*"|\\.', "", code) for code in used)  # a quoted % is only a letter
    return {str(index).encode(): code for index, code in enumerate(bare) if re.search("%|^00+$", code)}


def _apply_xlsx_formats(rows: list[list[str]], xml: bytes, formats: dict[bytes, str]) -> None:
    wanted = b"|".join([b't="e"', *(b's="' + style + b'"' for style in formats)])
    for cell in re.finditer(rb"<(?:\w+:)?c ([^>]*?(?:" + wanted + rb")[^>]*)>", xml):
        place, style = re.search(rb'\br="([A-Z]+)([0-9]+)"', cell[1]), re.search(rb'\bs="([0-9]+)"', cell[1])
        if not place or (row := int(place[2]) - 1) >= len(rows) or (at := _column_index(place[1])) >= len(rows[row]):
            continue
        if b't="e"' in cell[1]:
            rows[row][at] = "#ERROR"  # or #REF! would pass for an empty cell
        elif style and isinstance(text := rows[row][at], CellNumber):
            code = formats[style[1]]
            rows[row][at] = _as_percent(text) if "%" in code else text.zfill(len(code))


def _apply_ods_percentages(rows: list[list[str]], xml: bytes) -> None:
    """Finding a cell's place in .ods means counting repeats, so a column is known by its values."""
    cells = re.findall(rb'<table:table-cell[^>]*office:value-type="percentage"[^>]*>', xml)
    values = {_text(float(value)) for cell in cells for value in re.findall(rb'office:value="([^"]+)"', cell)}
    for at in range(len(rows[0]) if values and rows else 0):
        numbers = [row for row in rows if isinstance(row[at], CellNumber) and row[at] != "0"]
        if all(row[at] in values for row in numbers):
            for row in numbers:
                row[at] = _as_percent(row[at])


def _read(data: bytes, source: str, wanted: str) -> Sheet:
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive and sum(member.file_size for member in archive.infolist()) > LARGEST_MB * 10**6:
        raise FileError(f"{source} unpacks to more than {LARGEST_MB} MB, the most that is read. Split it.")
    members = archive.namelist() if archive else []
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = tuple(workbook.sheet_names)
    if wanted and wanted not in names:
        raise FileError(f"{source} has no sheet “{wanted}”. Its sheets are: {', '.join(names)}.")
    for name in [wanted] if wanted else names:
        xml = _sheet_xml(archive, name) if archive and "xl/workbook.xml" in members else b""
        last = re.search(rb'<dimension ref="\w+:([A-Z]+)([0-9]+)"', xml[:5000])
        cells = int(last[2]) * (_column_index(last[1]) + 1) if last else 0
        if cells > _MOST_CELLS or xml.count(b"</row>") > MOST_ROWS + HEADROOM_ROWS:
            raise too_many_rows(source)
        sheet = workbook.get_sheet_by_name(name)
        if sheet.total_height > MOST_ROWS + HEADROOM_ROWS:
            raise too_many_rows(source)
        if sheet.height > 1 and sheet.width > 1:
            break
    rows: list[list[str]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
    for index, row in enumerate(rows):
        rows[index] = list(map(_text, row))
    if archive and xml:
        _apply_xlsx_formats(rows, xml, _telling_formats(archive))
    elif archive and "content.xml" in members:
        _apply_ods_percentages(rows, archive.read("content.xml"))
    notes = (f"Sheet “{name}” was read. The workbook has: {', '.join(names)}.",) * (len(names) > 1)
    return Sheet(rows, "", notes, names, name, bool(xml) or "content.xml" in members)


def read_workbook(data: bytes, source: str, wanted: str) -> Sheet:
    try:
        return _read(data, source, wanted)
    except (FileError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged workbook can even make the reader's Rust code panic
        raise FileError(
            f"{source} is damaged, has a password, or is not a workbook. Save it again as .xlsx or CSV."
        ) from error
