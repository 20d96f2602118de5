"""The cells of .xlsx and .xlsm.

The readers at hand either give no number formats and allot memory for every empty cell, or take five times as long.
"""

import html
import re
import zipfile
from datetime import datetime
from functools import cache
from xml.etree import ElementTree

from vcfcore.spreadsheets.cells import GENERAL, NumberFormat, date_cell, fill_down, number_cell, number_format
from vcfcore.spreadsheets.sheet import ERROR_CELL, HEADROOM_ROWS, MOST_ROWS, UNCALCULATED, too_many_rows

_BUILT_IN = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    9: "0%",
    10: "0.00%",
    37: "0",
    38: "0",
    39: "0.00",
    40: "0.00",
}
_BUILT_IN |= {41: "0", 43: "0.00", 44: "0.00"} | dict.fromkeys((*range(14, 23), 45, 46, 47), "yyyy")
_ROW = re.compile(r"<(?:\w+:)?row\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?row>)", re.DOTALL)
_CELL = re.compile(
    r"""<(?:\w+:)?c\b(?:\s+r=["']([A-Z]+)[0-9]+["'])?([^>]*?)(?:/>|>(?:<v>([^<]*)</v>|(.*?))</(?:\w+:)?c>)""", re.DOTALL
)
_ATTRIBUTE = re.compile(r"""\b([rst])=["']([^"']*)""")
_VALUE = re.compile(r"<(?:\w+:)?v\b[^>/]*>([^<]*)")
_FORMULA = re.compile(r"<(?:\w+:)?f[\s>/]")
_TEXT = re.compile(r"<(?:\w+:)?rPh\b.*?rPh>|<(?:\w+:)?t\b[^>/]*>([^<]*)", re.DOTALL)
_STRING = re.compile(r"<(?:\w+:)?si\b[^>/]*(?:/>|>(.*?)</(?:\w+:)?si>)", re.DOTALL)
_MERGED = re.compile(r"""mergeCell\s+ref=["']([A-Z]+)([0-9]+):[A-Z]+([0-9]+)""")
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_LAST_ROW = 1_048_576


@cache
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters[:3]))) - 1


def _plain(text: str) -> str:
    text = html.unescape(text) if "&" in text else text
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower(): name for name in archive.namelist()}
        book, links = (
            ElementTree.fromstring(self._text(name)) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        targets = {link.get("Id"): link.attrib["Target"] for link in links}
        self._paths, self.is_visible = dict[str, str](), dict[str, bool]()
        for sheet in book.iterfind(".//{*}sheet"):
            target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
            self._paths[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
            self.is_visible[sheet.attrib["name"]] = sheet.get("state", "visible") == "visible"
        flags = {key: value in ("1", "true") for part in book for key, value in part.items()}
        self._is_from_1904, self._is_stale = flags.get("date1904", False), flags.get("fullCalcOnLoad", False)
        self._strings = [
            _plain("".join(_TEXT.findall(item))) for item in _STRING.findall(self._text("xl/sharedstrings.xml"))
        ]
        styles = ElementTree.fromstring(self._text("xl/styles.xml") or "<none/>")
        codes = _BUILT_IN | {
            int(each.attrib["numFmtId"]): each.attrib["formatCode"] for each in styles.iterfind("{*}numFmts/*")
        }
        used = (codes.get(int(each.get("numFmtId", 0))) for each in styles.iterfind("{*}cellXfs/*"))
        self._formats = {str(index): number_format(code) for index, code in enumerate(used) if code}
        self._attributes = cache(self._read_attributes)

    def _text(self, member: str) -> str:
        name = self._members.get(member.lower())
        return self._archive.read(name).decode("utf-8-sig", "replace") if name else ""

    def _read_attributes(self, text: str) -> tuple[str, str, NumberFormat]:
        found = dict(_ATTRIBUTE.findall(text))
        return (
            found.get("r", "").rstrip("0123456789"),
            found.get("t", "n"),
            self._formats.get(found.get("s", "0"), GENERAL),
        )

    def _cell(self, kind: str, shown: NumberFormat, value: str, body: str) -> str:
        if body:
            if kind == "inlineStr":
                return _plain("".join(_TEXT.findall(body)))
            value = found[1] if (found := _VALUE.search(body)) else ""
            # A program that writes a formula leaves no result, or 0 with a request to calculate on opening.
            if _FORMULA.search(body) and ((not value and kind != "str") or (value == "0" and self._is_stale)):
                return UNCALCULATED
        if not value:
            return ""
        if kind == "n":
            return number_cell(float(value), shown, self._is_from_1904)
        if kind == "s":
            return self._strings[int(value)]
        if kind == "d":
            return date_cell(datetime.fromisoformat(value).replace(tzinfo=None))
        return ERROR_CELL if kind == "e" else str(value == "1") if kind == "b" else _plain(value)

    def rows(self, name: str, source: str) -> list[list[str]]:
        xml, rows, number, filled = self._text(self._paths[name]), list[list[str]](), 0, 0
        for row in _ROW.finditer(xml):
            number = int(dict(_ATTRIBUTE.findall(row[1])).get("r", number + 1))
            cells, at = list[str](), -1
            for letters, attributes, value, body in _CELL.findall(row[2] or ""):
                later_letters, kind, shown = self._attributes(attributes)
                at = _column_index(letters or later_letters) if letters or later_letters else at + 1
                if (value or body) and (text := self._cell(kind, shown, value, body)):
                    cells += [""] * (at - len(cells))
                    cells.append(text)
            if cells and number <= _LAST_ROW:
                rows.extend([[]] * (number - 1 - len(rows)))  # one empty list, which nothing writes to
                rows.append(cells)
                if (filled := filled + 1) > MOST_ROWS + HEADROOM_ROWS:
                    raise too_many_rows(source)
        for letters, first, last in _MERGED.findall(xml, max(xml.rfind("sheetData"), 0)):
            fill_down(rows, int(first) - 1, int(last) - 1, _column_index(letters))
        return rows
