"""The cells of .xls, through xlrd."""

import io
import struct
from collections.abc import Iterator
from typing import Any

from vcfcore.files import Progress
from vcfcore.formats.cells import GENERAL, number_cell, number_format
from vcfcore.formats.grid import Grid
from vcfcore.formats.sheet import ERROR_CELL, UNCALCULATED

# Record types and contents, from Microsoft's [MS-XLS].
_START_OF_STREAM = 0x0809
_A_WORKSHEET = 0x0010
_FORMULA = 0x0006
_ZERO = bytes(8)
_EMPTY_TEXT = b"\x03\x00\x00\x00\x00\x00\xff\xff"
_PROGRESS_EVERY = 1000


def _formulas(stream: bytes) -> Iterator[tuple[tuple[int, int, int], bytes]]:
    """Each formula's sheet, row and column, and its stored result. xlrd does not say which cells are formulas."""
    sheet, at = -1, 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _START_OF_STREAM and struct.unpack_from("<H", stream, at + 6)[0] == _A_WORKSHEET:
            sheet += 1
        elif kind == _FORMULA:
            row, column, _, result = struct.unpack_from("<HHH8s", stream, at + 4)
            yield (sheet, row, column), result
        at += 4 + size


def _uncalculated(stream: bytes) -> set[tuple[int, int, int]]:
    """A program that writes formulas gives them all an empty result, or 0. A spreadsheet leaves some with another."""
    results = dict(_formulas(stream))
    return set(results) if set(results.values()) <= {_ZERO, _EMPTY_TEXT} else set()


class Xls:
    def __init__(self, data: bytes, progress: Progress) -> None:
        import xlrd  # 30 ms

        self._progress = progress
        self._book = book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        self._uncalculated = _uncalculated(book.mem[book.base : book.base + book.stream_len])
        self.is_visible = dict[str, bool]()
        for index in range(book.nsheets):
            progress(index, book.nsheets)
            sheet = book.sheet_by_index(index)
            self.is_visible[sheet.name] = not sheet.visibility

    def _cell_text(self, cell: Any) -> str:
        import xlrd

        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            code = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
            shown = number_format(code.format_str or "") if code else GENERAL
            return number_cell(cell.value, shown, bool(self._book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        return ERROR_CELL if cell.ctype == xlrd.XL_CELL_ERROR else str(cell.value)

    def fill(self, name: str, grid: Grid) -> None:
        sheet = self._book.sheet_by_name(name)
        for number, cells in enumerate(sheet.get_rows()):
            if not number % _PROGRESS_EVERY:
                self._progress(number, sheet.nrows)
            texts = [
                UNCALCULATED if (sheet.number, number, column) in self._uncalculated else self._cell_text(cell)
                for column, cell in enumerate(cells)
            ]
            grid.add_cells(number, texts)
        for first_row, beyond, column, _ in sheet.merged_cells:
            grid.merge_down(first_row, beyond - 1, column)
