"""Counts and differences added up over several tickets."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal

from vcfcore.quantities.units import symbol
from vcfcore.worksheets.settlement import Money

NOT_CUSTODY = "This is a check. It is not a custody document."


def tickets(count: int) -> str:
    return "1 ticket" if count == 1 else f"{count} tickets"


def sums_of(amounts: Iterable[tuple[Decimal, str]]) -> list[tuple[Decimal, str]]:
    """One for each unit or currency, as unlike ones are never added to one another."""
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for number, unit in amounts:
        sums[unit] += number
    return [(number, unit) for unit, number in sums.items()]


def added(amounts: Iterable[tuple[Decimal, str]], show: Callable[[Decimal], str] = "{:f}".format) -> str:
    return " and ".join(f"{show(number)} {symbol(unit)}" for number, unit in sums_of(amounts))


def money_added(amounts: Iterable[Money]) -> str:
    return " and ".join(Money(*each).signed for each in sums_of(amounts))
