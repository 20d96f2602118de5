"""The cells of .ods. All its sheets stand in one part, so they are read together."""

import re
import zipfile
from datetime import datetime

from vcfcore.files import Progress
from vcfcore.formats.cells import NumberFormat, date_cell, number_cell
from vcfcore.formats.grid import Grid
from vcfcore.formats.sheet import ERROR_CELL, MOST_PLACES, UNCALCULATED, too_many_rows
from vcfcore.formats.xml_parts import Attributes, parse_part
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import unit_named

_LAST_COLUMN = 16_384
_LAST_ROW = 1_048_576
_CELL_TAGS = ("table:table-cell", "table:covered-table-cell")


def _places_shown(value: float, shown: str) -> int | None:
    """The places displayed, if the text shown is the value rounded."""
    fraction = re.search(r"[.,]([0-9]+)\D*$", shown)
    digits, places = re.sub(r"\D", "", shown.partition(" ")[0]), len(fraction[1]) if fraction else 0
    return places if digits and abs(int(digits) - abs(value) * 10**places) <= 0.5 else None


def _cell_text(cell: Attributes, shown: str) -> str:
    kind, has_formula = cell.get("office:value-type"), "table:formula" in cell
    if cell.get("calcext:value-type") == "error" or (has_formula and shown.startswith(("#", "Err:"))):
        return ERROR_CELL
    if kind == "date":
        return date_cell(datetime.fromisoformat(cell["office:date-value"]))
    if has_formula and not kind and not shown:
        return UNCALCULATED
    if kind not in ("float", "percentage", "currency") or "office:value" not in cell or re.fullmatch("0[0-9]+", shown):
        return shown
    value, parts = float(cell["office:value"]), split_number(shown)
    unit = parts[1] if parts and unit_named(parts[1]) else ""
    return number_cell(value, NumberFormat(False, kind == "percentage", unit, _places_shown(value, shown)))


class Ods:
    def __init__(self, archive: zipfile.ZipFile, source: str, progress: Progress) -> None:
        self.grids: dict[str, Grid] = {}
        self.is_visible: dict[str, bool] = {}
        self._source, self._grid = source, Grid(source)
        self._style, self._hidden_styles = "", set[str]()
        self._row = self._column = self._filled_cells = 0
        self._row_repeats = 1
        self._columns, self._texts = list[int](), list[str]()
        self._cell: Attributes = {}
        self._paragraphs: list[str] = []
        self._is_in_paragraph = self._is_in_comment = False
        parse_part(archive, "content.xml", self._start, self._end, self._text, progress)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELL_TAGS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "text:p" and not self._is_in_comment:
            self._is_in_paragraph = True
            self._paragraphs.append("")
        elif tag == "text:s":
            self._text(" ")
        elif tag == "table:table-row":
            self._row_repeats = int(attributes.get("table:number-rows-repeated", 1))
            self._column, self._columns, self._texts = 0, [], []
        elif tag == "table:table":
            name = attributes["table:name"]
            self._row, self._grid = 0, Grid(self._source)
            self.grids[name] = self._grid
            self.is_visible[name] = attributes.get("table:style-name") not in self._hidden_styles
        elif tag == "office:annotation":
            self._is_in_comment = True
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _text(self, text: str) -> None:
        if self._is_in_paragraph:
            self._paragraphs[-1] += text

    def _end(self, tag: str) -> None:
        if tag in _CELL_TAGS:
            self._end_cell()
        elif tag == "text:p":
            self._is_in_paragraph = False
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "office:annotation":
            self._is_in_comment = False

    def _end_cell(self) -> None:
        beyond = self._column + int(self._cell.get("table:number-columns-repeated", 1))
        if text := _cell_text(self._cell, "\n".join(self._paragraphs)):
            columns = range(self._column, min(beyond, _LAST_COLUMN))
            self._columns += columns
            self._texts += [text] * len(columns)
        last_row = self._row + int(self._cell.get("table:number-rows-spanned", 1)) - 1
        self._grid.merge_down(self._row, last_row, self._column)
        self._column = beyond

    def _end_row(self) -> None:
        beyond = self._row + self._row_repeats
        self._filled_cells += self._row_repeats * len(self._texts)
        if self._filled_cells > MOST_PLACES:
            raise too_many_rows(self._source)
        for number in range(self._row, min(beyond, _LAST_ROW)) if self._texts else ():
            self._grid.add_row(number, self._columns, list(self._texts))
        self._row = beyond
