"""The days that a review covers."""

import calendar
from datetime import date, timedelta
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.quantities.dates import day_in_words, days_meant

_MONTHS_IN_A_YEAR = 12
EXAMPLES = "Type a month such as 2026-06, a year, a day, or a range such as 1 Jun 2026 to 15 Jun 2026."


class Period(NamedTuple):
    """From the first day to the last, both included. It is of the tickets' days, unless `is_of_saving`."""

    first: date = date.min
    last: date = date.max
    is_of_saving: bool = False

    @property
    def is_a_month(self) -> bool:
        return self == month_of(self.first)

    @property
    def is_a_year(self) -> bool:
        return self == year_of(self.first)

    @property
    def has_both_ends(self) -> bool:
        return self.first != date.min and self.last != date.max

    @property
    def title(self) -> str:
        """
        >>> month_of(date(2026, 6, 9)).title, Period(date(2026, 6, 1), date(2026, 6, 15)).title, Period().title
        ('June 2026', '1 Jun 2026 to 15 Jun 2026', 'All dates')
        """
        if self.is_of_saving:
            return "Saved today" if self.first == date.today() else f"Saved on {day_in_words(self.first)}"
        if self == ALL_DATES:
            return "All dates"
        if not self.has_both_ends:
            return f"From {day_in_words(self.first)}" if self.last == date.max else f"Up to {day_in_words(self.last)}"
        if self.is_a_month:
            return f"{self.first:%B %Y}"
        if self.is_a_year:
            return str(self.first.year)
        return " to ".join(dict.fromkeys(map(day_in_words, (self.first, self.last))))

    def stepped(self, step: int) -> "Period":
        """The one of the same length before it (-1) or after it (+1)."""
        day_beyond = self.last + timedelta(1) if step > 0 else self.first - timedelta(1)
        if self.is_a_month:
            return month_of(day_beyond)
        if self.is_a_year:
            return year_of(day_beyond)
        length = (self.last - self.first + timedelta(1)) * step
        return self._replace(first=self.first + length, last=self.last + length)


ALL_DATES = Period()


def month_of(day: date) -> Period:
    return Period(day.replace(day=1), day.replace(day=calendar.monthrange(day.year, day.month)[1]))


def year_of(day: date) -> Period:
    return Period(date(day.year, 1, 1), date(day.year, _MONTHS_IN_A_YEAR, 31))


def saved_today() -> Period:
    return Period(date.today(), date.today(), is_of_saving=True)


def period_meant(text: str, day_first: bool) -> Period:
    days = days_meant(text.strip(), day_first)
    if days is None:
        raise InputError("month", f"{quoted(text)} is not a month or a range of dates. {EXAMPLES}")
    if days[0] > days[1]:
        raise InputError("month", f"{quoted(text)} ends before it starts. Put the earlier date first.")
    return Period(*days)
