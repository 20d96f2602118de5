"""Builds a sheet's rows from its filled cells, at a cost that does not depend on where those cells lie."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from vcfcore.errors import FileError
from vcfcore.formats.sheet import HEADROOM_ROWS, MOST_PLACES, MOST_ROWS, too_many_rows

WIDE = 64  # columns; a narrower sheet keeps every column where it stands
_LAST_ROW = 1_048_576  # of any spreadsheet


class Grid:
    """In a wide sheet, each run of empty columns closes up to one, and far cells under no header move in."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._numbers: list[int] = []  # of the filled rows, from 0
        self._columns: list[tuple[int, ...]] = []
        self._texts: list[list[str]] = []
        self._shapes: dict[tuple[int, ...], tuple[int, ...]] = {}  # most rows fill the same columns, and share a tuple
        self._merges: list[tuple[int, int, int]] = []

    def add_row(self, number: int, columns: Sequence[int], texts: list[str]) -> None:
        """Rows come in order, each with only its filled cells."""
        if not texts or number >= _LAST_ROW:
            return
        if len(self._numbers) >= MOST_ROWS + HEADROOM_ROWS:
            raise too_many_rows(self._source)
        shape = tuple(columns)
        self._numbers.append(max(number, self._numbers[-1] + 1) if self._numbers else max(number, 0))
        self._columns.append(self._shapes.setdefault(shape, shape))
        self._texts.append(texts)

    def add_cells(self, number: int, cells: Sequence[str]) -> None:
        """A row that still has its empty cells."""
        columns = [column for column, text in enumerate(cells) if text]
        self.add_row(number, columns, [cells[column] for column in columns])

    def merge_down(self, first_row: int, last_row: int, column: int) -> None:
        """A cell that is merged down several rows holds for each of them."""
        if last_row > first_row:
            self._merges.append((first_row, last_row, column))

    def _places(self) -> dict[int, int]:
        """Where each column that keeps a place of its own is put."""
        used = {column for shape in self._shapes for column in shape}
        if max(used, default=0) < WIDE:
            return {column: column for column in used}
        headed = {column for shape in self._columns[:HEADROOM_ROWS] for column in shape}
        places, place, previous = {}, -1, -1
        for column in sorted(each for each in used if each in headed or each < WIDE):
            place += min(column - previous, 2)
            places[column], previous = place, column
        return places

    def rows(self) -> list[list[str]]:
        places, rows, size = self._places(), list[list[str]](), 0
        after_the_last = max(places.values(), default=0) + 1
        for number, columns, texts in zip(self._numbers, self._columns, self._texts, strict=True):
            rows += [[]] * (number - len(rows))  # one empty list, which nothing writes to
            rows.append(_spread(columns, texts, places, after_the_last))
            size += len(rows[-1])
            if size > MOST_PLACES:
                raise FileError(
                    f"{self._source} spreads over more than {MOST_PLACES:,} cells, the most that is read. Split it."
                )
        for first_row, last_row, column in self._merges:
            if column in places and first_row < len(rows):
                self._fill_down(rows, first_row, last_row, places[column])
        return rows

    def _fill_down(self, rows: list[list[str]], first_row: int, last_row: int, place: int) -> None:
        text = rows[first_row][place] if place < len(rows[first_row]) else ""
        start, end = bisect_left(self._numbers, first_row + 1), bisect_right(self._numbers, last_row)
        for number in self._numbers[start:end] if text else ():
            row = rows[number]
            row += [""] * (place + 1 - len(row))
            row[place] = text


def _spread(columns: tuple[int, ...], texts: list[str], places: dict[int, int], after_the_last: int) -> list[str]:
    if places.get(columns[-1]) == len(texts) - 1 == columns[-1]:
        return texts
    row: list[str] = []
    for column, text in zip(columns, texts, strict=True):
        row += [""] * (places.get(column, after_the_last) - len(row))
        row.append(text)
    return row
