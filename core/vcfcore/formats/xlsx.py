"""The cells of .xlsx and .xlsm.

The libraries at hand either give no number formats, or cannot tell a formula that has no result from an empty cell
without reading the file twice.
"""

import posixpath
import re
import zipfile
from datetime import datetime
from functools import cache
from xml.etree import ElementTree

from vcfcore.files import Progress
from vcfcore.formats.cells import GENERAL, NumberFormat, date_cell, number_cell, number_format
from vcfcore.formats.grid import Grid
from vcfcore.formats.sheet import ERROR_CELL, UNCALCULATED
from vcfcore.formats.xml_parts import Attributes, local_name, parse_part

# The number formats that a workbook does not spell out, as far as their places and kind go.
_BUILT_IN = {
    **dict.fromkeys((1, 3, 37, 38, 41), "0"),
    **dict.fromkeys((2, 4, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((*range(14, 23), 45, 46, 47), "yyyy"),
    9: "0%",
    10: "0.00%",
}
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_DIGITS = "0123456789"


@cache
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters[:3].upper()))) - 1


def _unescaped(text: str) -> str:
    """Excel writes a control character as _x000D_, and an emoji as two such halves."""
    if "_x" not in text:
        return text
    halves = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Text:
    """Gathers the text of the <v> and <t> elements, less the phonetic guides of Japanese."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._is_open = self._is_phonetic = False

    def start(self, name: str) -> None:
        self._is_phonetic |= name == "rPh"
        self._is_open = name in ("v", "t") and not self._is_phonetic

    def end(self, name: str) -> None:
        self._is_phonetic &= name != "rPh"
        self._is_open = False

    def add(self, text: str) -> None:
        if self._is_open:
            self._parts.append(text)

    def take(self) -> str:
        text = "".join(self._parts)
        self._parts.clear()
        return text


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile, progress: Progress) -> None:
        self._archive, self._progress = archive, progress
        self._members = {name.lower(): name for name in archive.namelist()}
        book_part = self._part_of_type("", "officeDocument") or "xl/workbook.xml"
        book, targets = self._tree(book_part), {key: part for key, _, part in self._links(book_part)}
        self._parts, self.is_visible = dict[str, str](), dict[str, bool]()
        for sheet in book.iterfind(".//{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            self._parts[sheet.attrib["name"]] = targets[link]
            self.is_visible[sheet.attrib["name"]] = sheet.get("state", "visible") == "visible"
        flags = {key for part in book for key, value in part.items() if value in ("1", "true")}
        self._is_from_1904 = "date1904" in flags
        self._is_stale = "fullCalcOnLoad" in flags
        self._strings = self._read_strings(self._part_of_type(book_part, "sharedStrings") or "xl/sharedStrings.xml")
        self._formats = self._read_formats(self._part_of_type(book_part, "styles") or "xl/styles.xml")

    def _tree(self, part: str) -> ElementTree.Element:
        name = self._members.get(part.lower())
        return ElementTree.fromstring(self._archive.read(name) if name else "<none/>")

    def _links(self, part: str) -> list[tuple[str, str, str]]:
        """The parts that one part refers to, each with its key and its type."""
        folder, name = posixpath.split(part)
        links = []
        for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            links.append((link.get("Id", ""), link.get("Type", "").rpartition("/")[2], target))
        return links

    def _part_of_type(self, owner: str, wanted: str) -> str:
        return next((part for _, kind, part in self._links(owner) if kind == wanted), "")

    def _read_strings(self, part: str) -> list[str]:
        strings, text = list[str](), _Text()

        def end(tag: str) -> None:
            text.end(local_name(tag))
            if local_name(tag) == "si":
                strings.append(_unescaped(text.take()))

        if name := self._members.get(part.lower()):
            parse_part(self._archive, name, lambda tag, _: text.start(local_name(tag)), end, text.add, self._progress)
        return strings

    def _read_formats(self, part: str) -> dict[str, NumberFormat]:
        styles = self._tree(part)
        own = {int(each.attrib["numFmtId"]): each.attrib["formatCode"] for each in styles.iterfind("{*}numFmts/*")}
        codes = _BUILT_IN | own
        used = (codes.get(int(each.get("numFmtId", 0))) for each in styles.iterfind("{*}cellXfs/*"))
        return {str(index): number_format(code) for index, code in enumerate(used) if code}

    def cell_text(self, cell: Attributes, value: str, has_formula: bool) -> str:
        kind = cell.get("t", "n")
        # A program that writes a formula leaves no result, or 0 with a request to calculate on opening.
        if has_formula and ((not value and kind != "str") or (value == "0" and self._is_stale)):
            return UNCALCULATED
        if not value:
            return ""
        if kind == "n":
            return number_cell(float(value), self._formats.get(cell.get("s", "0"), GENERAL), self._is_from_1904)
        if kind == "s":
            return self._strings[int(value)]
        if kind == "d":
            return date_cell(datetime.fromisoformat(value).replace(tzinfo=None))
        if kind == "b":
            return str(value == "1")
        return ERROR_CELL if kind == "e" else _unescaped(value)

    def fill(self, name: str, grid: Grid) -> None:
        reader, part = _SheetReader(self, grid), self._members[self._parts[name].lower()]
        parse_part(self._archive, part, reader.start, reader.end, reader.text.add, self._progress)


class _SheetReader:
    """A row's number and a cell's address are both optional: without one, each follows the last."""

    def __init__(self, book: Xlsx, grid: Grid) -> None:
        self._book, self._grid, self.text = book, grid, _Text()
        self._row = self._column = -1
        self._columns: list[int] = []
        self._texts: list[str] = []
        self._cell: Attributes = {}
        self._has_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        name = local_name(tag)
        if name == "c":
            address = attributes.get("r")
            self._column = _column_index(address.rstrip(_DIGITS)) if address else self._column + 1
            self._cell, self._has_formula = attributes, False
        elif name == "f":
            self._has_formula = True
        elif name == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column, self._columns, self._texts = -1, [], []
        elif name == "mergeCell":
            self._merge(attributes["ref"])
        else:
            self.text.start(name)

    def end(self, tag: str) -> None:
        name = local_name(tag)
        if name == "c":
            if text := self._book.cell_text(self._cell, self.text.take(), self._has_formula):
                self._columns.append(self._column)
                self._texts.append(text)
        elif name == "row":
            self._grid.add_row(self._row, self._columns, self._texts)
        else:
            self.text.end(name)

    def _merge(self, cells: str) -> None:
        if corners := re.fullmatch(r"([A-Z]+)([0-9]+):[A-Z]+([0-9]+)", cells):
            self._grid.merge_down(int(corners[2]) - 1, int(corners[3]) - 1, _column_index(corners[1]))
