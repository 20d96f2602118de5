"""Workbooks of every kind: which sheets are read, and the cells of .xls, .ods and .xlsb."""

import io
import re
import zipfile
from datetime import datetime
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from vcfcore.errors import FileError
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import unit_named
from vcfcore.spreadsheets.cells import GENERAL, NumberFormat, date_cell, fill_down, number_cell, number_format, put
from vcfcore.spreadsheets.sheet import (
    ERROR_CELL,
    HEADROOM_ROWS,
    LARGEST_MB,
    MOST_ROWS,
    UNCALCULATED,
    Book,
    Sheet,
    too_many_rows,
)
from vcfcore.spreadsheets.xlsx import Xlsx

_MOST_REPEATS = 16_384


class _Xls:
    def __init__(self, data: bytes) -> None:
        import xlrd  # 30 ms, for a rare kind of file

        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.is_visible = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}

    def _cell(self, cell: Any) -> str:
        if cell.ctype in (2, 3):  # a number or a date
            code = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
            return number_cell(
                cell.value, number_format(code.format_str or "") if code else GENERAL, bool(self._book.datemode)
            )
        return {4: str(bool(cell.value)), 5: ERROR_CELL}.get(cell.ctype, str(cell.value))

    def rows(self, name: str, source: str) -> list[list[str]]:
        sheet = self._book.sheet_by_name(name)
        rows = [[self._cell(cell) for cell in row] for row in sheet.get_rows()]
        for first, beyond, column, _ in sheet.merged_cells:
            fill_down(rows, first, beyond - 1, column)
        return rows


class _Ods:
    """Read with expat, which is told nothing of namespaces: programs that write .ods are lax about them."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
        parser.CharacterDataHandler = builder.data
        parser.Parse(archive.read("content.xml"), True)
        root = builder.close()
        hidden = {
            style.get("style:name")
            for style in root.iter("style:style")
            if any(part.get("table:display") == "false" for part in style)
        }
        self._tables = {table.attrib["table:name"]: table for table in root.iter("table:table")}
        self.is_visible = {
            name: table.get("table:style-name", "") not in hidden for name, table in self._tables.items()
        }

    @staticmethod
    def _cell(cell: ElementTree.Element) -> str:
        kind, shown = (
            cell.get("office:value-type"),
            "\n".join("".join(part.itertext()) for part in cell if part.tag == "text:p"),
        )
        if cell.get("calcext:value-type") == "error" or (
            "table:formula" in cell.attrib and shown.startswith(("#", "Err:"))
        ):
            return ERROR_CELL
        if kind == "date":
            return date_cell(datetime.fromisoformat(cell.attrib["office:date-value"]))
        if kind not in ("float", "percentage", "currency") or "office:value" not in cell.attrib:
            return shown or (UNCALCULATED if "table:formula" in cell.attrib and not kind else "")
        if re.fullmatch("0[0-9]+", shown):
            return shown
        parts = split_number(shown)
        unit = parts[1] if parts and unit_named(parts[1]) else ""
        return number_cell(
            float(cell.attrib["office:value"]),
            NumberFormat(False, kind == "percentage", unit, _ods_places(cell, shown)),
        )

    def rows(self, name: str, source: str) -> list[list[str]]:
        rows, number, merged = list[list[str]](), 0, list[tuple[int, int, int]]()
        for row in self._tables[name].iter("table:table-row"):
            cells, at = [list[str]()], 0
            for cell in row:
                repeats = min(int(cell.get("table:number-columns-repeated", 1)), _MOST_REPEATS)
                for column in range(at, min(at + repeats, _MOST_REPEATS)) if (text := self._cell(cell)) else ():
                    put(cells, 0, column, text)
                if (down := int(cell.get("table:number-rows-spanned", 1))) > 1:
                    merged.append((number, number + down - 1, at))
                at += repeats
            repeats = int(row.get("table:number-rows-repeated", 1))
            if cells[0]:
                if number + repeats > 2 * (MOST_ROWS + HEADROOM_ROWS):
                    raise too_many_rows(source)
                rows += [[]] * (number - len(rows)) + cells * repeats
            number += repeats
        for first, last, column in merged:
            fill_down(rows, first, last, column)
        return rows


def _ods_places(cell: ElementTree.Element, shown: str) -> int | None:
    """The places displayed, if the text shown is the value rounded."""
    found = re.search(r"[.,]([0-9]+)\D*$", shown)
    digits, places = re.sub(r"\D", "", shown.partition(" ")[0]), len(found[1]) if found else 0
    value = abs(float(cell.attrib["office:value"]))
    return places if digits and abs(int(digits) - value * 10**places) <= 0.5 else None


class _Xlsb:
    """Bare values: no reader gives this kind's number formats."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum  # only this rare kind needs it

        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.is_visible = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in self._book.sheets_metadata
        }

    def rows(self, name: str, source: str) -> list[list[str]]:
        values = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return [[number_cell(each) if type(each) is float else str(each) for each in row] for row in values]


def _opened(data: bytes, source: str) -> Xlsx | _Xls | _Ods | _Xlsb:
    if not data.startswith(b"PK"):
        return _Xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > LARGEST_MB * 10**6:
        raise FileError(f"{source} unpacks to more than {LARGEST_MB} MB, the most that is read. Split it.")
    members = archive.namelist()
    return _Ods(archive) if "content.xml" in members else _Xlsb(data) if "xl/workbook.bin" in members else Xlsx(archive)


def read_workbook(data: bytes, source: str, wanted: str) -> Book:
    try:
        workbook = _opened(data, source)
        names = tuple(workbook.is_visible)
        if wanted and wanted not in names:
            raise FileError(f"{source} has no sheet “{wanted}”. Its sheets are: {', '.join(names)}.")
        read = [wanted] if wanted else [name for name in names if workbook.is_visible[name]]
        sheets = [Sheet(workbook.rows(name, source), name=name) for name in read]
    except (FileError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged workbook can even make a reader's Rust code panic
        raise FileError(
            f"{source} is damaged, has a password, or is not a workbook. Save it again as .xlsx or CSV."
        ) from error
    hidden = [f"“{name}”" for name in names if name not in read and not wanted]
    return Book(sheets, names, (f"Not read, being hidden: sheet {', '.join(hidden)}.",) if hidden else ())
