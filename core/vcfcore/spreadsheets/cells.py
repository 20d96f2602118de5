"""A workbook's cell as text, with what its number format says: a percentage, a unit, a date, leading zeros, places."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from vcfcore.quantities.units import unit_named
from vcfcore.spreadsheets.sheet import CellDate, CellNumber

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_LARGEST_SERIAL = 2_958_465  # 31 December 9999


class NumberFormat(NamedTuple):
    is_date: bool = False
    is_percent: bool = False
    unit: str = ""
    places: int | None = None
    digits: int = 0  # of a number that is padded with zeros, as a ticket's is


GENERAL = NumberFormat()


@lru_cache(maxsize=512)
def number_format(code: str) -> NumberFormat:
    literals = "".join(found[1] or found[2] or "" for found in _LITERAL.finditer(code.partition(";")[0])).strip()
    bare = _LITERAL.sub("", code).partition(";")[0].lower()
    if re.search("[ydhs]|^m+$", bare.replace("general", "")):
        return NumberFormat(is_date=True)
    digits = re.search(r"[0#?][0#?,]*(?:\.([0#?]*))?", bare)
    places = len(digits[1] or "") if digits and not re.search("e[-+]|/", bare) else None
    unit = literals if unit_named(literals) else ""
    return NumberFormat(False, "%" in bare, unit, places, len(bare) if re.fullmatch("00+", bare) else 0)


def date_cell(moment: datetime) -> str:
    return CellDate(moment.date() if moment.time() == moment.min.time() else moment.replace(microsecond=0))


def number_cell(value: float, shown: NumberFormat = GENERAL, is_from_1904: bool = False) -> str:
    text = f"{value:.15g}"  # a spreadsheet's own precision
    if "e" in text:
        text = f"{Decimal(text):f}"
    if shown is GENERAL:
        return CellNumber(text)
    if shown.is_date and 0 <= value <= _LARGEST_SERIAL - 1462:
        moment = (datetime(1904, 1, 1) if is_from_1904 else datetime(1899, 12, 30)) + timedelta(
            seconds=round(value * 86400)
        )
        return date_cell(moment) if value >= 1 else str(moment.time())
    if shown.digits and text.isdigit():
        return text.zfill(shown.digits)
    if shown.is_percent:
        return CellNumber(f"{Decimal(text).scaleb(2):f} %")
    cell = CellNumber(f"{text} {shown.unit}" if shown.unit else text)
    if shown.places is not None:
        cell.places = shown.places
    return cell


def put(rows: list[list[str]], row: int, column: int, text: str) -> None:
    """Rows are only as long as their last cell, so that a stray cell costs next to nothing."""
    rows.extend([] for _ in range(row + 1 - len(rows)))
    cells = rows[row]
    cells.extend([""] * (column + 1 - len(cells)))
    cells[column] = text


def fill_down(rows: list[list[str]], first_row: int, last_row: int, column: int) -> None:
    """A cell that is merged down several rows holds for each of them."""
    if first_row < len(rows) and column < len(rows[first_row]) and (text := rows[first_row][column]):
        for row in range(first_row + 1, min(last_row + 1, len(rows))):
            if rows[row]:
                put(rows, row, column, text)
