"""Applies a capacity table's layout: each row becomes a level and its volume, or is refused by its number."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from vcfcore.errors import quoted
from vcfcore.formats.numbers import without_noise
from vcfcore.formats.sheet import CellNumber
from vcfcore.quantities.figures import rounded
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import Kind, Quantity, resized
from vcfcore.reading.capacity.columns import refusal
from vcfcore.reading.capacity.proposing import COUNTED_PARTS, FEET_DOT_INCHES, FROM_LEVEL, LEVEL, VOLUME
from vcfcore.reading.cells import inches_in
from vcfcore.reading.fields import INCHES_IN
from vcfcore.reading.layout import Layout
from vcfcore.reading.tables import Table, is_figure
from vcfcore.reading.vocabulary import CELL_WORDS
from vcfcore.worksheets.entries import Entries

_REMEDY = "Correct or remove that row."


class TableRow(NamedTuple):
    number: int
    level: Quantity
    volume: Quantity


class _RowReader:
    def __init__(self, table: Table, layout: Layout, entries: Entries) -> None:
        self._layout, self._entries = layout, entries
        self._columns = {
            layout.uses[each.label].field: (each.column, layout.uses[each.label].unit) for each in table.figures
        }
        self._level_kind = Kind.NUMBER if entries.choice("shape") == "counts" else Kind.LEVEL
        # Feet, and inches before a fraction, are often written only where they change.
        self._larger_parts: dict[str, str] = {}

    def _quantity(self, number: int, text: str, kind: Kind, unit: str) -> Quantity:
        mark = "." if type(text) is CellNumber else self._layout.decimal_mark
        figure = "0" if text.lower() in CELL_WORDS["nothing"] else without_noise(text)
        try:
            quantity = parse_quantity(figure, kind, mark, unit if kind is not Kind.NUMBER else "")
        except ValueError as problem:
            raise refusal(number, f"has the {kind.value} {quoted(text)}, which {problem} {_REMEDY}") from None
        if not quantity.unit and kind is not Kind.NUMBER:
            raise self._entries.missing(f"{kind.value}_unit", "The table does not name it.")
        if quantity.number < 0:
            raise refusal(number, f"has the negative {kind.value} {quoted(text)}. {_REMEDY}")
        return quantity

    def _level(self, number: int, row: list[str], field: str) -> Quantity:
        at, unit = self._columns[field]
        if unit not in (*COUNTED_PARTS, FEET_DOT_INCHES):
            return self._quantity(number, row[at], self._level_kind, unit)
        level = self._quantity(number, row[at], Kind.LEVEL, "in")
        if not is_figure(row[at]):
            return level
        if unit == FEET_DOT_INCHES:
            return Quantity(12 * int(level.number) + level.number % 1 * 100, "in")
        return Quantity(level.number * INCHES_IN[unit], "in")

    def _level_in_parts(self, number: int, row: list[str]) -> Quantity:
        parts, inches = [part for part in INCHES_IN if part in self._columns], Decimal(0)
        for part in parts:
            text = row[self._columns[part][0]]
            if part != parts[-1]:
                text = self._larger_parts[part] = text or self._larger_parts.get(part, "")
            size = inches_in(text or ("" if part in ("feet", "inches") else "0"), part, self._layout.decimal_mark)
            if size is None:
                raise refusal(number, f"has {quoted(text)} for the {part} of its level. {_REMEDY}")
            inches += size
        return Quantity(inches, "in")

    def is_full(self, row: list[str]) -> bool:
        """A sounding pipe goes on above the tank, and its rows there have no volume."""
        return row[self._columns[VOLUME][0]].lower() in CELL_WORDS["full"]

    def start(self, number: int, row: list[str]) -> Quantity | None:
        return self._level(number, row, FROM_LEVEL) if FROM_LEVEL in self._columns else None

    def level(self, number: int, row: list[str]) -> Quantity:
        return self._level(number, row, LEVEL) if LEVEL in self._columns else self._level_in_parts(number, row)

    def read(self, number: int, row: list[str]) -> TableRow:
        level = self.level(number, row)
        at, unit = self._columns[VOLUME]
        volume = self._quantity(number, row[at], Kind.VOLUME, unit)
        if "volumes_times" in self._layout.constants:
            volume = volume._replace(number=Decimal(f"{volume.number.scaleb(3):f}"))
        return TableRow(number, level, volume)


def _rows(table: Table, reader: _RowReader) -> Iterator[TableRow]:
    top_m = Decimal(0)
    for number, cells in zip(table.numbers, table.rows, strict=True):
        if reader.is_full(cells):
            continue
        row = reader.read(number, cells)
        if start := reader.start(number, cells):
            if rounded(resized(*start, "m") - top_m, 6):
                raise refusal(number, "does not start where the run before it ends. Check both levels.")
            top_m = resized(*row.level, "m")
        yield row


def rows_of(table: Table, layout: Layout, entries: Entries) -> list[TableRow]:
    """Blocks side by side may run on page by page, so they are put in the order of their levels."""
    rows = list(_rows(table, _RowReader(table, layout, entries)))
    has_blocks = any(later < earlier for earlier, later in pairwise(table.numbers))
    return sorted(rows, key=lambda row: row.level.number) if has_blocks else rows


def levels_of(table: Table, layout: Layout, entries: Entries) -> list[tuple[int, Quantity, list[str]]]:
    """Each row's number, its level and its cells."""
    reader = _RowReader(table, layout, entries)
    return [(number, reader.level(number, row), row) for number, row in zip(table.numbers, table.rows, strict=True)]
