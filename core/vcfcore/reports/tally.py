"""Differences added up over several tickets."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.units import Quantity, symbol
from vcfcore.reports.building import signed
from vcfcore.worksheets.settlement import money_of, paid_on
from vcfcore.worksheets.worksheet import Worksheet


def added(amounts: Iterable[tuple[Decimal, str]], show: Callable[[Decimal], str] = "{:f}".format) -> str:
    """Amounts in different units are never added to one another."""
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for number, unit in amounts:
        sums[unit] += number
    return " and ".join(f"{show(number)} {symbol(unit)}" for unit, number in sums.items())


class Difference(NamedTuple):
    """A ticket's final volume less ours."""

    volume: Quantity | None = None
    money: Decimal | None = None

    @classmethod
    def of(cls, sheet: Worksheet) -> "Difference":
        paid = paid_on(sheet)
        if not paid or not paid.stated or not paid.difference:
            return cls()
        volume = Quantity(paid.difference, paid.stated.unit)
        return cls(volume, money_of(sheet, volume))


def running(differences: Sequence[Difference]) -> str:
    """Their sum in words, or "" if there is none."""
    volumes, money = (
        added((each.volume for each in differences if each.volume), signed),
        [each.money for each in differences if each.money],
    )
    return f"{volumes}, worth {signed(sum(money, Decimal(0)))}" if money else volumes
