"""The tables that one sheet holds: under one another, side by side, or told apart by a column of tanks' names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from vcfcore.errors import InputError
from vcfcore.formats.sheet import Sheet
from vcfcore.reading.capacity.columns import columns_of, is_number
from vcfcore.reading.capacity.tilt_tables import is_a_supplement
from vcfcore.reading.tables import number_in
from vcfcore.worksheets.fields import squeezed

_NAMES_A_TANK = re.compile(r"tanks?(?:name|no|number|id)?|compartment|name")
_MOST_BLOCKS = 400


@dataclass(frozen=True)
class Block:
    """The rows before its own are left empty, so that a row keeps its number."""

    sheet: Sheet
    titles: tuple[str, ...]

    @cached_property
    def is_a_supplement(self) -> bool:
        try:
            return is_a_supplement(columns_of(self.sheet))
        except InputError:  # reading it as a tank tells why
            return False


def _filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell.strip()]


def _is_of_figures(row: Sequence[str]) -> bool:
    cells = _filled(row)
    return len(cells) > 1 and is_number(cells[0].strip()) and sum(is_number(cell.strip()) for cell in cells) > 1


def _level_of(row: Sequence[str]) -> tuple[Decimal, ...]:
    """Its first two figures, which put rows in order even if they are feet and inches."""
    return tuple(number_in(cell, ".") or Decimal(0) for cell in _filled(row)[:2])


class _Run(NamedTuple):
    """Rows of figures, with the words above them."""

    start: int
    figures: list[int]


def _first_filled(row: Sequence[str]) -> int:
    return next(at for at, cell in enumerate(row) if cell.strip())


def _runs(rows: Sequence[Sequence[str]]) -> list[_Run]:
    runs, header = [_Run(0, [])], list[str]()
    for at, row in enumerate(rows):
        if _is_of_figures(row):
            has_the_trims = header and _first_filled(row) > _first_filled(header)  # under the words that head them
            runs[-1].figures.extend([] if has_the_trims else [at])
            header = []
        elif _filled(row):
            runs += [_Run(at, [])] if runs[-1].figures else []
            header = list(row) if len(_filled(row)) > 1 else []
    return [run for run in runs if run.figures]


def _goes_on(rows: Sequence[Sequence[str]], before: _Run, after: _Run) -> bool:
    """Whether a run is the next page of the one before it."""
    first, last, following = (_level_of(rows[at]) for at in (before.figures[0], before.figures[-1], after.figures[0]))
    is_rising = last >= first
    return following > last if is_rising else following[0] < last[0]


def _under_one_another(sheet: Sheet) -> Iterator[Sheet]:
    runs = _runs(sheet.rows)
    starts = [0] + [run.start for before, run in pairwise(runs) if not _goes_on(sheet.rows, before, run)]
    if len(starts) > _MOST_BLOCKS:
        raise InputError("table", f"The sheet has more than {_MOST_BLOCKS} tables, the most that is read. Split it.")
    for start, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        yield sheet._replace(rows=[[]] * start + sheet.rows[start:end])


def _side_by_side(sheet: Sheet) -> Iterator[Sheet]:
    """Where the level's header comes again, and its levels start again."""
    runs = _runs(sheet.rows)
    first = runs[0].figures[0] if runs else 0
    top = sheet.rows[first] if runs else []
    column = _first_filled(top) if top else 0
    header = next((row for row in reversed(sheet.rows[:first]) if _filled(row[column : column + 1])), [])
    starts = [
        at
        for at in range(column + 2, min(len(header), len(top)))
        if squeezed(header[at]) == squeezed(header[column]) and number_in(top[at], ".") == number_in(top[column], ".")
    ]
    ends: list[int | None] = [*starts, None]
    for start, end in zip([0, *starts], ends, strict=True):
        yield sheet._replace(rows=[row[start:end] for row in sheet.rows]) if starts else sheet


def _by_a_column_of_names(sheet: Sheet) -> list[Block]:
    """Empty unless such a column has several names. A name may be written only where it changes."""
    at = next((at for at, row in enumerate(sheet.rows) if len(_filled(row)) > 2), 0)
    header = sheet.rows[at] if sheet.rows else []
    column = next((place for place, cell in enumerate(header) if _NAMES_A_TANK.fullmatch(squeezed(cell))), None)
    if column is None or any(is_number(cell.strip()) for cell in header[column + 1 : column + 2]):
        return []
    groups: dict[str, dict[int, list[str]]] = {}
    name = ""
    for number, row in enumerate(sheet.rows[at + 1 :], at + 1):
        rest = row[:column] + row[column + 1 :]
        if _is_of_figures(rest):
            name = row[column].strip() or name
            groups.setdefault(name, {at: header[:column] + header[column + 1 :]})[number] = rest
    if not 1 < len(groups) <= _MOST_BLOCKS or min(map(len, groups.values())) < 3:
        return []
    return [
        Block(sheet._replace(rows=[rows.get(number, []) for number in range(max(rows) + 1)]), (name,))
        for name, rows in groups.items()
    ]


def _titles_of(sheet: Sheet) -> tuple[str, ...]:
    runs = _runs(sheet.rows)
    above = [" ".join(" ".join(row).split()) for row in sheet.rows[: runs[0].figures[0] if runs else 0] if _filled(row)]
    return tuple(above[:-1])  # the last is the header


def blocks_of(sheet: Sheet) -> list[Block]:
    if named := _by_a_column_of_names(sheet):
        return named
    parts = [part for above in _under_one_another(sheet) for part in _side_by_side(above)]
    return [Block(part, _titles_of(part)) for part in parts]
