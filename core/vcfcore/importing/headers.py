"""A table's headers, from the one to four rows that they take up."""

import re
from collections.abc import Iterable, Sequence

from vcfcore.importing.vocabulary import label_of_text
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import unit_named

MOST_HEADER_ROWS = 4
_FIGURE = re.compile(r"\s*[-+−($]*[.,]?[0-9][0-9.,\s]*\)?-?\s*(?:[°º%]?\s?[A-Za-z/³3]{0,6})?\s*")


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, perhaps with its unit. "1st" and "1P" are names."""
    found = _FIGURE.fullmatch(cell)
    if not found:
        return False
    parts = split_number(cell.strip(" ($"))
    return not parts or parts[1].strip(")-").upper() in ("", "CR") or bool(unit_named(parts[1]))


def joined(rows: Sequence[Sequence[str]]) -> list[str]:
    """One header for each column. A cell that is merged across reaches over the columns to its right."""
    if len(rows) == 1:
        return [" ".join(cell.split()) for cell in rows[0]]
    width = max(map(len, rows))
    grid = [[" ".join(cell.strip(" -–=_").split()) for cell in row] + [""] * (width - len(row)) for row in rows]
    headers, above = [], [""] * len(grid)
    for column in zip(*grid, strict=True):
        top = next((at for at, cell in enumerate(column) if cell), len(grid))
        above = [*above[:top], *column[top:]] if top < len(grid) else [""] * len(grid)
        own, spread = (_as_one(parts) for parts in (column, above))
        is_alone = not own or label_of_text(own).merit > label_of_text(spread).merit + 0.2
        headers.append(own if is_alone else spread)
    return headers


def _as_one(parts: Iterable[str]) -> str:
    first, *rest = [*dict.fromkeys(filter(None, parts))] or [""]
    return " ".join([first, *(f"({part})" if unit_named(part) and len(part) < 6 else part for part in rest)])
