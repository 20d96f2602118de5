"""A workbook's cell as text, with what its number format says: a percentage, a unit, a date, leading zeros, places."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from vcfcore.formats.sheet import CellDate, CellNumber
from vcfcore.quantities.units import unit_named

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
