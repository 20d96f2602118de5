"""A table's headers, from the one to four rows that they take up."""

from collections.abc import Iterable, Iterator, Sequence

from vcfcore.quantities.units import unit_named
from vcfcore.reading.labels import read_label

MOST_HEADER_ROWS = 4
_CLEARLY_BETTER = 0.2  # in merit
_LONGEST_SYMBOL = 5


def stacked(parts: Iterable[str]) -> str:
    """
    >>> stacked(["Line", "Temp", "", "°F"])
    'Line Temp (°F)'
    """
    first, *rest = [*dict.fromkeys(filter(None, parts))] or [""]
    is_unit = (bool(unit_named(part)) and len(part) <= _LONGEST_SYMBOL for part in rest)
    return " ".join([first, *(f"({part})" if unit else part for part, unit in zip(rest, is_unit, strict=True))])


def with_what_is_above(own: str, with_more: str) -> str:
    """A header takes in the words that reach over it, unless it says more by itself."""
    alone, together = read_label(own), read_label(with_more)
    is_muddled = bool(alone.meanings) and not alone.is_doubtful and len(together.unknown_words) > 1
    return own if not own or is_muddled or alone.merit > together.merit + _CLEARLY_BETTER else with_more


def _with_those_above(rows: Sequence[Sequence[str]]) -> Iterator[tuple[str, str]]:
    """Each column's own header, and the same under the cells that are merged across it from its left."""
    width = max(map(len, rows))
    grid = [[" ".join(cell.strip(" –=_").split()) for cell in row] + [""] * (width - len(row)) for row in rows]
    above = [""] * len(grid)
    for cells in zip(*grid, strict=True):
        column = [cell if cell.strip("-") else "" for cell in cells]
        top = next((at for at, cell in enumerate(column) if cell), len(grid))
        above = [*above[:top], *column[top:]] if top < len(grid) else [""] * len(grid)
        yield stacked(column), stacked(above)


def joined(rows: Sequence[Sequence[str]]) -> list[str]:
    """One header for each column. A cell that is merged across reaches over the columns to its right."""
    if len(rows) == 1:
        return [" ".join(cell.split()) for cell in rows[0]]
    return [with_what_is_above(own, with_more) for own, with_more in _with_those_above(rows)]


def joined_whole(rows: Sequence[Sequence[str]]) -> list[str]:
    """As `joined`, with every word that reaches over a column."""
    return joined(rows) if len(rows) == 1 else [with_more for _, with_more in _with_those_above(rows)]
