"""Where a sheet's headers are, and which way round its table stands."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from vcfcore.formats.sheet import HEADROOM_ROWS
from vcfcore.reading.headers import MOST_HEADER_ROWS, joined
from vcfcore.reading.labels import read_label
from vcfcore.reading.tables import is_figure
from vcfcore.worksheets.fields import squeezed

SCORED_COLUMNS = 120
_FIGURE_IN_A_HEADER = re.compile(r"°|^\s*(?:1/[48]|15|20|60)\s*[A-Za-z]*$")
_COST_OF_A_TITLE = 0.6  # in merit, so that one is not taken for the top row of the headers
# The first of several tables may have poorer headers than a later one.
_SHARE_OF_THE_BEST = 0.6
_ENOUGH_MERIT = 2.5
_TALLEST_TURNED_TABLE = 150
_LABELS_OF_A_TURNED_TABLE = 3

Rows = Sequence[list[str]]


class HeaderRows(NamedTuple):
    start: int
    end: int  # the row after them
    score: float = 0.0


def is_words(row: Sequence[str]) -> bool:
    cells = [cell for cell in row[:SCORED_COLUMNS] if cell.strip()]
    return bool(cells) and not any(is_figure(cell) and not _FIGURE_IN_A_HEADER.search(cell) for cell in cells)


def filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def best_header(rows: Rows, starts: Iterable[int], named: Collection[str]) -> HeaderRows:
    """Of those that start at one of these rows. `named` holds the squeezed headers that the user has mapped."""
    ranked = [((0.0, False, 0, 0, 0), HeaderRows(0, 0))]
    for start in starts:
        for end in range(start + 1, min(start + MOST_HEADER_ROWS, len(rows)) + 1):
            if not any(rows[end - 1]) or (end > start + 1 and not is_words(rows[end - 1])):
                break
            headers = joined([row[:SCORED_COLUMNS] for row in rows[start:end]])
            score = sum(read_label(header).merit + (squeezed(header) in named) for header in headers)
            if not is_words(rows[start]):
                score -= 1
            if end > start + 1 and filled(rows[start]) == 1 and rows[start][0]:
                score -= _COST_OF_A_TITLE
            below = rows[end] if end < len(rows) else []
            is_whole = not is_words(below) or filled(below) == 1
            rank = (round(score, 3), is_whole, filled(headers), start - end, -start)
            ranked.append((rank, HeaderRows(start, end, rank[0])))
    return max(ranked[1:] or ranked)[1]


def first_header(rows: Rows, named: Collection[str]) -> HeaderRows | None:
    starts = list(islice((at for at, row in enumerate(rows) if any(row)), HEADROOM_ROWS))
    if not starts:
        return None
    found = [best_header(rows, [at], named) for at in starts if is_words(rows[at]) or at == starts[0]]
    best = max(each.score for each in found)
    if best <= 0:
        return best_header(rows, starts, named)
    enough = min(best, max(best * _SHARE_OF_THE_BEST, _ENOUGH_MERIT))
    near = next(each.start for each in found if each.score >= enough)
    return best_header(rows, [at for at in starts if near <= at < near + MOST_HEADER_ROWS], named)


def turned(rows: Rows, named: Collection[str]) -> list[list[str]]:
    """The columns as rows, if the labels run down the first column. Otherwise nothing."""
    if len(rows) > _TALLEST_TURNED_TABLE:
        return []
    labels = sum(len(row) > 1 and read_label(row[0]).is_of_a_figure and any(map(is_figure, row[1:4])) for row in rows)
    across = best_header(rows, range(min(len(rows), HEADROOM_ROWS)), named) if labels else None
    if labels < _LABELS_OF_A_TURNED_TABLE or (across and labels <= across.score):
        return []
    return [list(column) for column in zip_longest(*(row for row in rows if any(row[1:])), fillvalue="")]
