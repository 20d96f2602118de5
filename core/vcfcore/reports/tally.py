"""Differences added up over several tickets."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from vcfcore.quantities.units import symbol
from vcfcore.reports.building import signed
from vcfcore.reports.report import Report
from vcfcore.worksheets.lines import Sort, sort_of
from vcfcore.worksheets.settlement import Money


def added(amounts: Iterable[tuple[Decimal, str]], show: Callable[[Decimal], str] = "{:f}".format) -> str:
    """Amounts in different units are never added to one another."""
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for number, unit in amounts:
        sums[unit] += number
    return " and ".join(f"{show(number)} {symbol(unit)}" for unit, number in sums.items())


def money_added(amounts: Iterable[Money]) -> str:
    """Amounts in different currencies are never added to one another."""
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for amount, currency in amounts:
        sums[currency] += amount
    return " and ".join(Money(amount, currency).signed for currency, amount in sums.items())


def _volume_difference(report: Report) -> tuple[Decimal, str] | None:
    paid = report.paid_row
    if not paid or not paid.difference or sort_of(paid.name) is not Sort.VOLUME:
        return None
    number, _, unit = paid.difference.partition(" ")
    return Decimal(number), unit


def total_difference(reports: Sequence[Report]) -> str:
    """The tickets' final volumes minus the recalculated ones, in words, or "" if there is no difference."""
    volumes = added(filter(None, map(_volume_difference, reports)), signed)
    money = money_added(worth for report in reports if (worth := report.worth))
    return f"{volumes}, worth {money}" if money else volumes
