"""Tells a list's tickets from its other rows: totals, averages, headers and captions."""

import re
from collections.abc import Sequence
from decimal import Decimal
from enum import Enum

from vcfcore.reading.labels import read_label
from vcfcore.reading.sheets.header_rows import SCORED_COLUMNS, filled, is_words
from vcfcore.reading.tables import is_figure, number_in
from vcfcore.reading.vocabulary import CELL_PATTERNS, CELL_WORDS

_DIGITS = frozenset("0123456789")
_NAME_COLUMNS = 8  # that are looked at for a word such as "Total"
_SMALLEST_TOTAL = 20  # a smaller figure may equal a sum by chance
_A_LAST_DIGIT = Decimal("0.011")
_SUM_WORDS = CELL_WORDS["total"] | CELL_WORDS["not_a_sum"]


class RowIs(Enum):
    """Each value is what the notes call such a row."""

    TICKET = "a ticket"
    TOTALS = "totals"
    AVERAGES = "averages"
    HEADERS = "a header"
    WORDS = "a caption or a note"


def _shape(cell: str) -> str:
    """ "A-9" for both RT-4302 and M-17."""
    return re.sub(r"[^\W\d]+", "A", re.sub("[0-9]+", "9", cell.strip()))


def _size(cell: str) -> Decimal:
    """Good enough to compare, before the file's decimal mark is known."""
    return number_in(cell, "," if cell.rfind(",") > cell.rfind(".") >= 0 else ".") or Decimal(0)


def _names_a_sum(text: str) -> bool:
    return bool(CELL_PATTERNS["total"].search(text) or CELL_PATTERNS["not_a_sum"].search(text))


class RowSorter:
    """It learns what a ticket's row looks like from the fullest of the first rows."""

    def __init__(self, headers: Sequence[str], sample: Sequence[list[str]]) -> None:
        width = min(len(headers), SCORED_COLUMNS)
        counts = [sum(map(is_figure, row[:width])) for row in sample]
        full = [row + [""] * width for row, count in zip(sample, counts, strict=True) if 3 * count > 2 * max(counts)]
        labels = [read_label(header) for header in headers[:width]]
        numeric = [at for at in range(width) if 2 * sum(is_figure(row[at]) for row in full) > len(full)]
        self._figures = [at for at in numeric if labels[at].is_of_a_figure] or numeric
        self._words = [at for at in range(width) if at not in self._figures][:_NAME_COLUMNS]
        named = [at for name in ("ticket", "equipment", "tank") for at in range(width) if labels[at].name == name]
        self._id = next(iter(named + self._words), 0)
        self._has_ids = self._id not in self._figures and 3 * sum(bool(row[self._id]) for row in full) > 2 * len(full)
        self._shapes = {_shape(row[self._id]) for row in full if not CELL_PATTERNS["total"].search(row[self._id])} - {
            ""
        }
        self._count = 0  # of the tickets so far
        self._not_yet_added: list[list[str]] = []
        self._sums = dict.fromkeys(self._figures, Decimal(0))
        self._at_last_total = (0, dict(self._sums))

    def sort(self, row: list[str]) -> RowIs:
        """The rows must come in order, for a total is known by what it adds up."""
        kind = self._kind_of(row)
        if kind is RowIs.TICKET:
            self._count += 1
            self._not_yet_added.append(row)
        elif kind is RowIs.TOTALS:
            self._at_last_total = (self._count, dict(self._sums_so_far()))
        return kind

    def _sums_so_far(self) -> dict[int, Decimal]:
        """Each row is added once, and only when a sum is wanted: most lists have no total."""
        for row in self._not_yet_added:
            for at in self._figures:
                self._sums[at] += _size(row[at]) if at < len(row) else 0
        self._not_yet_added.clear()
        return self._sums

    def _is_full(self, row: list[str]) -> bool:
        return 2 * self._figures_in(row) > len(self._figures)

    def is_whole(self, row: list[str]) -> bool:
        """Whether it has every figure that a ticket has."""
        return self._figures_in(row) == len(self._figures)

    def _figures_in(self, row: list[str]) -> int:
        size = len(row)
        return sum([at < size and not _DIGITS.isdisjoint(row[at][:3]) for at in self._figures])

    def _adds_up(self, row: list[str]) -> bool:
        """Whether it has the sum of all the tickets, or of those since the last total."""
        sums, (count, earlier) = self._sums_so_far(), self._at_last_total
        for at in (at for at in self._figures if at < len(row) and _size(row[at]) > _SMALLEST_TOTAL):
            for added, rows in ((sums[at], self._count), (sums[at] - earlier[at], self._count - count)):
                if rows > 1 and abs(added - _size(row[at])) <= _A_LAST_DIGIT:
                    return True
        return False

    def _kind_of(self, row: list[str]) -> RowIs:
        size, count = len(row), self._figures_in(row)
        words = [row[at].strip() for at in self._words if at < size and row[at]] if self._words else row[:1]
        name = row[self._id].strip() if self._id < size else ""
        text = " ".join(words if count == len(self._figures) else row[:30])
        is_full, says_sum = 2 * count > len(self._figures), _names_a_sum(text)
        if is_full and not says_sum and (name or not self._has_ids):
            return RowIs.TICKET
        if size == 1 and len(re.findall("[\t;,|][0-9]", row[0])) > max(len(self._figures) / 2, 2):
            return RowIs.TICKET  # which a stray quotation mark has made one cell
        if is_words(row) and sum(read_label(cell).is_of_a_figure for cell in row[:SCORED_COLUMNS] if cell) > 1:
            return RowIs.HEADERS
        if self._is_a_sum(row, name, words[0] if words else "", says_sum):
            return RowIs.AVERAGES if CELL_PATTERNS["not_a_sum"].search(text) else RowIs.TOTALS
        return self._kind_of_a_short_row(row, name)

    def _is_a_tickets_number(self, name: str) -> bool:
        return self._has_ids and _shape(name) in self._shapes and "9" in _shape(name)

    def _is_a_sum(self, row: list[str], name: str, first_words: str, says_sum: bool) -> bool:
        """ "Total E&P" is a shipper. "Total" and "Grand total" are nobody."""
        is_full = self._is_full(row)
        says_only_sum = re.sub(r"\b(?:grand|sub|weighted)\b|[^\w]", "", first_words.lower()) in _SUM_WORDS
        is_a_count = says_only_sum and name.isdigit() and not is_full
        if self._is_a_tickets_number(name) and not _names_a_sum(name) and not is_a_count:
            return False
        if not self._figures_in(row):
            return says_only_sum
        is_numbered = self._has_ids and any("9" in shape for shape in self._shapes)
        lacks_a_number = is_numbered and (_names_a_sum(name) or not name)
        return (says_sum and (not is_full or says_only_sum or lacks_a_number)) or self._adds_up(row)

    def _kind_of_a_short_row(self, row: list[str], name: str) -> RowIs:
        count, is_like_the_others = self._figures_in(row), _shape(name) in self._shapes
        if self._is_full(row) or self._is_a_tickets_number(name):
            return RowIs.TICKET
        if name.endswith(":") or (count <= 1 and (read_label(name).meanings or not is_like_the_others)):
            return RowIs.WORDS
        if count and name:
            return RowIs.TICKET
        if count > 1:
            return RowIs.TOTALS if self._has_ids and self._count > 1 else RowIs.TICKET
        return RowIs.TICKET if filled(row) > 1 and is_like_the_others else RowIs.WORDS
