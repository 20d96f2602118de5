"""The tables of tickets on one sheet: their headers, and which rows are tickets, totals, captions or footers."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import NamedTuple

from vcfcore.batch.meanings import is_a_figures_header, recognise
from vcfcore.formats.sheet import HEADROOM_ROWS, Sheet
from vcfcore.importing.headers import MOST_HEADER_ROWS, is_figure, joined
from vcfcore.importing.vocabulary import CELL_PATTERNS, CELL_WORDS
from vcfcore.quantities.figures import split_number
from vcfcore.worksheets.fields import squeezed

_SCORED_COLUMNS, _SAMPLED_ROWS, _LONGEST_SUM = 120, 30, 5000
_DIGITS = frozenset("0123456789")
_NUMBERS = re.compile("[0-9]+")


class StatedTotal(NamedTuple):
    number: int
    label: str
    cells: list[str]
    rows_before: int  # in its table


@dataclass
class Table:
    sheet: str
    headers: list[str]
    numbers: list[int] = field(default_factory=list)  # of the rows, as a spreadsheet shows them
    rows: list[list[str]] = field(default_factory=list)
    totals: list[StatedTotal] = field(default_factory=list)
    captions: list[tuple[int, list[str]]] = field(default_factory=list)  # each with the count of rows before it
    left_out: dict[str, list[int]] = field(default_factory=dict)  # by what they are

    def leave_out(self, what: str, number: int) -> None:
        self.left_out.setdefault(what, []).append(number)


def number_in(cell: str) -> float | None:
    """Good enough to compare sizes, before the file's decimal mark is known."""
    parts = split_number(cell.strip(" ($").replace(")", ""), "," if cell.rfind(",") > cell.rfind(".") >= 0 else ".")
    return float(parts[0]) * (-1 if cell.lstrip().startswith("(") else 1) if parts else None


def _is_words(row: list[str]) -> bool:
    cells = [cell for cell in row[:_SCORED_COLUMNS] if cell.strip()]
    figures = [
        cell for cell in cells if is_figure(cell) and not re.search(r"°|^\s*(?:1/[48]|15|20|60)\s*[A-Za-z]*$", cell)
    ]
    return bool(cells) and not figures


def _score(headers: list[str], named: Collection[str]) -> float:
    known = sum(recognise(header)[0].merit for header in headers)
    return known + sum(squeezed(header) in named for header in headers)


def _header_at(rows: list[list[str]], starts: Iterable[int], named: Collection[str]) -> tuple[float, int, int]:
    """The score of the best header that starts at one of these rows, its first row, and the row after it."""
    found = []
    for start in starts:
        for end in range(start + 1, min(start + MOST_HEADER_ROWS, len(rows)) + 1):
            if not any(rows[end - 1]) or (end > start + 1 and not _is_words(rows[end - 1])):
                break
            headers = joined([row[:_SCORED_COLUMNS] for row in rows[start:end]])
            below = rows[end] if end < len(rows) else []
            score = _score(headers, named) - (0 if _is_words(rows[start]) else 1)
            score -= 0.6 if end > start + 1 and sum(map(bool, rows[start])) == 1 and rows[start][0] else 0  # a title
            is_whole = not _is_words(below) or sum(map(bool, below)) == 1
            found.append((round(score, 3), is_whole, sum(map(bool, headers)), start - end, -start, end))
    best = max(found, default=(0.0, False, 0, 0, 0, 0))
    return best[0], -best[4], best[5]


class _Sorter:
    """Tells a table's tickets from its other rows."""

    def __init__(self, table: Table, sample: list[list[str]]) -> None:
        self._table = table
        width = min(len(table.headers), _SCORED_COLUMNS)
        fullest = max((sum(map(is_figure, row[:width])) for row in sample), default=0)
        full = [row + [""] * width for row in sample if fullest and 3 * sum(map(is_figure, row[:width])) > 2 * fullest]
        labels = [recognise(header)[0] for header in table.headers[:width]]
        named = [
            at
            for name in ("ticket", "equipment", "tank")
            for at, each in enumerate(labels)
            if each.meanings == ((name,),)
        ]
        figures = [at for at in range(width) if 2 * sum(is_figure(row[at]) for row in full) > len(full)]
        self._figures = [at for at in figures if is_a_figures_header(table.headers[at])] or figures
        self._words = [at for at in range(width) if at not in self._figures][:8]
        self._id = next(iter(named + self._words[:1]), 0)
        self._has_ids = self._id not in self._figures and 3 * sum(bool(row[self._id]) for row in full) > 2 * len(full)
        self._shapes = {
            self._shape(row[self._id]) for row in full if not CELL_PATTERNS["total"].search(row[self._id])
        } - {""}

    @staticmethod
    def _shape(cell: str) -> str:
        """ "A-9" for both RT-4302 and M-17."""
        return re.sub(r"[^\W\d]+", "A", _NUMBERS.sub("9", cell.strip()))

    def _adds_up(self, row: list[str]) -> bool:
        rows, totals = self._table.rows, self._table.totals
        for start in {0, totals[-1].rows_before if totals else 0}:
            for at in self._figures if 1 < len(rows) - start <= _LONGEST_SUM else ():
                stated = number_in(row[at]) if at < len(row) else None
                added = sum(number_in(each[at]) or 0 for each in rows[start:] if at < len(each))
                if stated and stated > 20 and abs(added - stated) <= 0.011:
                    return True
        return False

    def kind_of(self, row: list[str]) -> str:
        """ "ticket", "totals", "averages", "headers" or "words"."""
        size = len(row)
        filled = sum([at < size and not _DIGITS.isdisjoint(row[at][:3]) for at in self._figures])
        words = [row[at].strip() for at in self._words if at < size and row[at]] if self._words else row[:1]
        name = row[self._id].strip() if self._id < size else ""
        is_full, text = 2 * filled > len(self._figures), " ".join(words if filled == len(self._figures) else row[:30])
        is_total, is_average = CELL_PATTERNS["total"].search(text), CELL_PATTERNS["not_a_sum"].search(text)
        if is_full and not is_total and not is_average and (name or not self._has_ids):
            return "ticket"
        if size == 1 and len(re.findall("[\t;,|][0-9]", row[0])) > max(len(self._figures) / 2, 2):
            return "ticket"  # which a stray quotation mark has made one cell
        if _is_words(row) and sum(is_a_figures_header(cell) for cell in row[:_SCORED_COLUMNS] if cell) > 1:
            return "headers"
        is_named = self._has_ids and self._shape(name) in self._shapes and "9" in self._shape(name)
        only_says_so = any(
            re.sub(r"\b(?:grand|sub|weighted)\b|[^\w]", "", word.lower())
            in CELL_WORDS["total"] | CELL_WORDS["not_a_sum"]
            for word in words[:1]
        )
        is_in_name = bool(CELL_PATTERNS["total"].search(name) or CELL_PATTERNS["not_a_sum"].search(name))
        if is_named and not is_in_name and not (only_says_so and name.isdigit() and not is_full):
            return "ticket"
        if filled and (is_total or is_average):
            is_numbered = self._has_ids and any("9" in shape for shape in self._shapes)
            is_a_name = is_full and not only_says_so and not (is_numbered and (is_in_name or not name))
            if not is_a_name or self._adds_up(row):
                return "averages" if is_average else "totals"
        if filled and not is_named and self._adds_up(row):
            return "totals"
        is_caption = name.endswith(":") or (
            filled <= 1 and (bool(recognise(name)[0].meanings) or self._shape(name) not in self._shapes)
        )
        if is_full or (filled and name and not is_caption):
            return "ticket"
        if filled > 1 and not is_caption:
            return "ticket" if self._table.rows[1:] == [] or not self._has_ids else "totals"
        return "ticket" if sum(map(bool, row)) > 1 and self._shape(name) in self._shapes and not is_caption else "words"


def _upright(sheet: Sheet, named: Collection[str]) -> tuple[list[list[str]], bool]:
    """The rows, turned if the names of the figures run down the first column, and whether they were."""
    rows = sheet.rows
    if len(rows) > 150:
        return rows, False
    labelled = [
        at
        for at, row in enumerate(rows)
        if len(row) > 1 and is_a_figures_header(row[0]) and any(map(is_figure, row[1:4]))
    ]
    if len(labelled) < 3 or len(labelled) <= _header_at(rows, range(min(len(rows), HEADROOM_ROWS)), named)[0]:
        return rows, False
    return [list(column) for column in zip_longest(*(row for row in rows if any(row[1:])), fillvalue="")], True


def _headers(rows: list[list[str]], start: int, end: int) -> list[str]:
    headers, seen = [], set[str]()
    for at, cell in enumerate(joined(rows[start:end]), 1):
        header = cell or f"Column {at}"
        headers.append(header if header not in seen else f"{header} #{at}")
        seen.add(header)
    return headers


def tables_on(sheet: Sheet, named: Collection[str]) -> list[Table]:
    """`named` holds the squeezed headers that the user has mapped, which help to find the header row."""
    rows, is_turned = _upright(sheet, named)
    starts = list(islice((at for at, row in enumerate(rows) if any(row)), HEADROOM_ROWS))
    if not starts:
        return []
    scores = [_header_at(rows, [at], named) for at in starts if _is_words(rows[at]) or at == starts[0]]
    best = max(score for score, _, _ in scores)
    # The first of several tables may have the poorer headers.
    near = next(start for score, start, _ in scores if score >= min(best, max(best * 0.6, 2.5)))
    _, start, at = _header_at(
        rows, [each for each in starts if near <= each < near + MOST_HEADER_ROWS] if best > 0 else starts, named
    )
    table = Table(sheet.name, _headers(rows, start, at))
    tables, sorter = [table], _Sorter(table, rows[at : at + _SAMPLED_ROWS])
    for above in starts[: starts.index(start)]:
        table.captions.append((0, rows[above]))
        table.leave_out("above the header", above + 1)
    if is_turned:
        table.left_out["turned"] = []
    while at < len(rows):
        row, at = rows[at], at + 1
        if not row or not (row[0].strip(" -–=_") or "".join(row).strip(" -–=_")):
            continue
        kind = sorter.kind_of(row)
        if kind == "ticket":
            table.numbers.append(at)
            table.rows.append(row)
        elif kind == "headers":
            is_stacked = at > 1 and _is_words(rows[at - 2]) and sum(map(bool, rows[at - 2])) > 1
            _, start, at = _header_at(rows, range(at - 2 if is_stacked else at - 1, at), named)
            table.leave_out("a header", at)
            if (headers := _headers(rows, start, at)) != table.headers:
                pending = [(0, cells) for count, cells in table.captions if count == len(table.rows)]
                table.captions = table.captions[: len(table.captions) - len(pending)]
                tables.append(table := Table(sheet.name, headers, captions=pending))
                sorter = _Sorter(table, rows[at : at + _SAMPLED_ROWS])
        else:
            table.leave_out("a caption or a note" if kind == "words" else kind, at)
            if kind == "totals":
                label = " ".join(cell.strip() for cell in row[:30] if cell.strip() and not is_figure(cell))
                table.totals.append(StatedTotal(at, label, row, len(table.rows)))
            elif kind == "words":
                table.captions.append((len(table.rows), row))
    return tables
