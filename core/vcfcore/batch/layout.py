"""Where a sheet's header and its tickets are."""

import re
from collections.abc import Collection
from typing import NamedTuple

from vcfcore.batch.headers import recognise
from vcfcore.errors import FileError
from vcfcore.quantities.units import unit_named
from vcfcore.spreadsheets.sheet import HEADROOM_ROWS, MOST_ROWS, Sheet, too_many_rows
from vcfcore.worksheets.fields import squeezed

_TOTAL = re.compile(
    r"\s*(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|totaal|totale|average)\b[^\d]*$", re.IGNORECASE
)


class Layout(NamedTuple):
    headers: list[str]
    numbers: list[int]  # of the rows, as a spreadsheet shows them
    rows: list[list[str]]
    notes: list[str]


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Two header rows as one. The lower may hold units, or the second halves of the names."""
    width = max(len(upper), len(lower))
    headers, above = [], ""
    for top, bottom in zip(upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower)), strict=True):
        bottom = bottom.strip(" -–")
        above = top.strip() or above  # a merged cell reaches over the columns to its right
        unit = bottom.strip().strip("()[]")
        if top.strip() and unit_named(unit):
            headers.append(f"{top} ({unit})")
        else:
            spellings = [f"{above} {bottom}", bottom, f"{top} {bottom}"] if bottom.strip() else [top]
            headers.append(next((each for each in spellings if recognise(each)[0]), spellings[-1]))
    return headers


def _header(rows: list[list[str]], named: Collection[str]) -> tuple[list[str], int, int]:
    """The headers, and the first and last of the rows that they take up."""

    def score(cells: list[str]) -> float:
        found = [recognise(cell.strip()) for cell in cells[:300]]
        known = sum(1 + bool(unit) / 100 for meanings, unit, _ in found if meanings)
        return known + sum(squeezed(cell) in named for cell in cells)

    def is_words(cells: list[str]) -> bool:
        return any(cells) and not any(re.match(r"\s*[-+]?[0-9][0-9.,]*(?![0-9]*[a-z]{2})", cell) for cell in cells)

    def is_units(cells: list[str]) -> bool:
        said = [cell for cell in cells if cell.strip(" -–")]
        return 2 * sum(bool(unit_named(cell.strip(" ()[]"))) for cell in said) > len(said) or not said

    top = rows[:HEADROOM_ROWS]
    candidates = [(row, at, at) for at, row in enumerate(top) if any(row)]
    candidates += [
        (_joined(row, top[at + 1]), at, at + 1)
        for at, row in enumerate(top[:-1])
        if sum(map(bool, row)) > 1 and is_words(top[at + 1])
    ]
    if not candidates:
        raise FileError("There is nothing in the file. It needs a row of headers, and a row for each ticket.")

    def merit(found: tuple[list[str], int, int]) -> tuple[float, bool, int]:
        headers, first, last = found
        stands_alone = first == last and not (first + 1 < len(top) and any(top[first + 1]) and is_units(top[first + 1]))
        return (
            score(headers),
            stands_alone or (first != last and is_units(top[last])),
            is_words(headers) * sum(map(bool, headers)),
        )

    return max(candidates, key=merit)


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:20])) + f" and {len(numbers) - 20} more" * (len(numbers) > 20)


def layout_of(sheet: Sheet, named: Collection[str] = ()) -> Layout:
    """`named` holds the squeezed headers that the user has mapped, which help to find the header row."""
    cells, first, last = _header(sheet.rows, named)
    headers: list[str] = []
    for at, cell in enumerate(cells, 1):
        header = " ".join(cell.split()) or f"Column {at}"
        headers.append(header if header not in headers else f"{header} #{at}")
    left_out = {
        "above the header": [at + 1 for at in range(first) if any(sheet.rows[at])],
        "totals": [],
        "the header again": [],
    }
    numbers, rows, header_rows = [], [], sheet.rows[first : last + 1]
    for number, row in enumerate(sheet.rows[last + 1 :], last + 2):
        start = row[0] if row and row[0].strip() else next((cell for cell in row if cell.strip()), "")
        if not start:
            continue
        if _TOTAL.match(start) and not all(row):
            left_out["totals"].append(number)
        elif row in header_rows:
            left_out["the header again"].append(number)
        else:
            numbers.append(number)
            rows.append(row)
    if len(rows) > MOST_ROWS:
        raise too_many_rows("The file")
    if not rows:
        raise FileError("The file has headers but no tickets under them. Check that it is the right file and sheet.")
    while (
        len(headers) > 1
        and not cells[len(headers) - 1].strip()
        and not any(any(row[len(headers) - 1 :]) for row in rows)
    ):
        headers.pop()
    notes = [f"Not a ticket ({what}): row {_listed(found)}." for what, found in left_out.items() if found]
    return Layout(headers, numbers, rows, [*sheet.notes, *notes])
