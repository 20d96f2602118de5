"""Differences added up. Unlike units and currencies are never added to one another."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.units import Quantity
from vcfcore.reports.building import signed
from vcfcore.reports.tally import added, money_added, sums_of, tickets
from vcfcore.review.period import month_of
from vcfcore.review.selection import Review
from vcfcore.storage.entries import Entry
from vcfcore.worksheets.settlement import Money

_MOST_DAYS = 93  # beyond which a bar stands for a month
_MOST_MONTHS = 120  # and beyond which only the latest are shown


def money_of(entry: Entry) -> Money | None:
    return Money(Decimal(entry.money), entry.currency) if entry.money else None


class Total(NamedTuple):
    """Ticket minus recalculated, for each unit and for each currency."""

    differences: list[Quantity]
    values: list[Money]
    unpriced: int  # the tickets whose difference is in no value

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> "Total":
        differing = [(each, amount) for each in entries if (amount := each.amount(each.difference))]
        differences = sums_of(amount for _, amount in differing)
        values = sums_of(money for each, _ in differing if (money := money_of(each)))
        unpriced = sum(not each.money for each, _ in differing)
        return cls([Quantity(*each) for each in differences], [Money(*each) for each in values], unpriced)

    @property
    def difference_text(self) -> str:
        return added(self.differences, signed)

    @property
    def value_text(self) -> str:
        return money_added(self.values)

    @property
    def text(self) -> str:
        """Such as "+22.36 bbl, worth +$1596.50". Empty if there is no difference."""
        if not self.values:
            return self.difference_text
        unpriced = f" (without {tickets(self.unpriced)} with no price)" if self.unpriced else ""
        return f"{self.difference_text}, worth {self.value_text}{unpriced}"


class Measure(NamedTuple):
    """What the difference by day is drawn in: one currency, or one unit."""

    name: str
    is_money: bool

    def of(self, entry: Entry) -> Decimal | None:
        amount = money_of(entry) if self.is_money else entry.amount(entry.difference)
        return amount[0] if amount and amount[1] == self.name else None

    def left_out_of(self, entries: Iterable[Entry]) -> int:
        """How many have a difference that cannot be given in this measure."""
        return sum(self.of(each) is None for each in entries if each.amount(each.difference))

    def text(self, number: Decimal) -> str:
        return Money(number, self.name).signed if self.is_money else f"{signed(number)} {self.name}"


def measures_of(entries: Sequence[Entry]) -> list[Measure]:
    """The one that covers most of the tickets comes first, and money before a unit that covers no more."""
    total = Total.of(entries)
    measures = [Measure(each.currency, True) for each in total.values]
    measures += [Measure(each.unit, False) for each in total.differences]
    differing = [each for each in entries if each.difference]
    return sorted(measures, key=lambda measure: measure.left_out_of(differing))


class Bar(NamedTuple):
    """A day or a month. What is high and what is low are kept apart, or two wrong tickets could look like none."""

    first: date
    last: date
    high: dict[Outcome, Decimal]
    low: dict[Outcome, Decimal]

    @property
    def is_a_day(self) -> bool:
        return self.first == self.last

    @property
    def height(self) -> Decimal:
        return sum(self.high.values(), Decimal(0))

    @property
    def depth(self) -> Decimal:
        return sum(self.low.values(), Decimal(0))


def _spans(first: date, last: date) -> list[tuple[date, date]]:
    if (last - first).days < _MOST_DAYS:
        days = (first + timedelta(count) for count in range((last - first).days + 1))
        return [(day, day) for day in days]
    months = [month_of(last)]
    while months[0].first > first and len(months) < _MOST_MONTHS:
        months.insert(0, months[0].stepped(-1))
    return [(month.first, month.last) for month in months]


def bars_of(review: Review, entries: Sequence[Entry], measure: Measure | None) -> list[Bar]:
    period = review.period
    if period.has_both_ends and not period.is_of_saving:
        first, last = period.first, period.last
    elif days := [review.day_of(each) for each in entries]:
        first, last = min(days), max(days)
    else:
        return []
    bars = {start: Bar(start, end, defaultdict(Decimal), defaultdict(Decimal)) for start, end in _spans(first, last)}
    for entry in (each for each in entries if each.difference):
        number, day = measure and measure.of(entry), review.day_of(entry)
        bar = bars.get(day) or bars.get(day.replace(day=1))
        if number and bar and entry.outcome:
            (bar.high if number > 0 else bar.low)[entry.outcome] += number
    return list(bars.values())
