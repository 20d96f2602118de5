"""Dates as tickets write them. The text is always kept; this only finds the day that it stands for."""

import calendar
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import lru_cache

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
DATE = re.compile(
    rf"""(?<![0-9])(?:(?P<y1>[12][0-9]{{3}})[-/.](?P<m1>[0-9]{{1,2}})[-/.](?P<d1>[0-9]{{1,2}})
    |(?P<a>[0-9]{{1,2}})(?P<mark>[-/.])(?P<b>[0-9]{{1,2}})(?P=mark)(?P<y2>[0-9]{{4}}|[0-9]{{2}})
    |(?P<d3>[0-9]{{1,2}})(?:st|nd|rd|th)?[-\s/.]*(?P<m3>{_MONTH})[-\s/,]*(?P<y3>[0-9]{{4}}|[0-9]{{2}})
    |\b(?P<m4>{_MONTH})[-\s/]*(?P<d4>[0-9]{{1,2}})(?:st|nd|rd|th)?[-\s/,]+(?P<y4>[0-9]{{4}}|[0-9]{{2}}))(?![0-9])""",
    re.VERBOSE | re.IGNORECASE,
)
_PERIOD = re.compile(
    rf"([12][0-9]{{3}})(?:[-/]([0-9]{{1,2}}))?|({_MONTH}|[0-9]{{1,2}})[-\s/]+([12][0-9]{{3}})", re.IGNORECASE
)
_COMPACT = re.compile(r"(20[0-9]{2})([01][0-9])([0-3][0-9])(?:[ T]?[0-9]{4,6})?")
_FEWEST_DAYS_THAT_SHOW_A_MONTH = 3


def _month(text: str) -> int:
    return int(text) if text.isdigit() else _MONTHS.index(text[:3].lower()) + 1


@lru_cache(maxsize=4096)
def day_of(text: str, day_first: bool = False) -> date | None:
    """`day_first` settles 1/2/2021. It is overruled where only one order is a date, and by the points of 1.2.2021."""
    compact = _COMPACT.fullmatch(text.strip())
    found = DATE.search("-".join(compact.groups()) if compact else text)
    if not found:
        return None
    part = found.groupdict()
    year = int(part["y1"] or part["y2"] or part["y3"] or part["y4"])
    orders = [(part["m1"] or part["m3"] or part["m4"], part["d1"] or part["d3"] or part["d4"])]
    if part["a"]:
        orders = [(part["a"], part["b"]), (part["b"], part["a"])][:: -1 if day_first or part["mark"] == "." else 1]
    for month, day in orders:
        with suppress(ValueError):
            return date(year if year > 99 else year + (2000 if year < 70 else 1900), _month(month), int(day))
    return None


def is_day_first_among(texts: Iterable[str]) -> bool | None:
    """Whether one file's dates have the day first, or None if they do not show it.

    One date that can be read in only one order shows it. So do several that fall in one month in only one order.

    >>> is_day_first_among(["1/6/2026", "13/6/2026"]), is_day_first_among(["6/1/26", "6/2/26", "6/3/26"])
    (True, False)
    >>> print(is_day_first_among(["1/6/2026", "2026-06-13"]))
    None
    """
    dates = (found for text in set(texts) if (found := DATE.search(text)) and found["a"])
    pairs = {(int(found["a"]), int(found["b"])) for found in dates}
    firsts, seconds = {first for first, _ in pairs}, {second for _, second in pairs}
    first_is_a_day, second_is_a_day = max(firsts, default=0) > len(_MONTHS), max(seconds, default=0) > len(_MONTHS)
    if first_is_a_day and second_is_a_day:
        return None
    if first_is_a_day or second_is_a_day:
        return first_is_a_day
    if len(pairs) >= _FEWEST_DAYS_THAT_SHOW_A_MONTH and 1 in (len(firsts), len(seconds)):
        return len(seconds) == 1
    return None


def _period(text: str, day_first: bool) -> tuple[date, date] | None:
    if DATE.fullmatch(text) and (day := day_of(text, day_first)):
        return day, day
    found = _PERIOD.fullmatch(text)
    if not found:
        return None
    year, month = int(found[1] or found[4]), _month(found[2] or found[3] or "0")
    if not month:
        return date(year, 1, 1), date(year, 12, 31)
    return (date(year, month, 1), date(year, month, calendar.monthrange(year, month)[1])) if month <= 12 else None


def days_meant(text: str, day_first: bool = False) -> tuple[date, date] | None:
    """The first and last day of a date, a month, a year, or a range of them such as "1/2/2021 to Mar 2021"."""
    ends = [end.strip() for end in re.split(r"\.\.+|\s+-\s+|–|\bto\b", text)]
    periods = [_period(end, day_first) if end else (date.min, date.max) for end in ends]
    first, last = periods[0], periods[-1]
    return (first[0], last[1]) if first and last and len(ends) <= 2 and any(ends) else None


def day_in_words(day: date) -> str:
    """A form that no reader takes for another day.

    >>> day_in_words(date(2026, 6, 9))
    '9 Jun 2026'
    """
    return f"{day.day} {day:%b %Y}"
