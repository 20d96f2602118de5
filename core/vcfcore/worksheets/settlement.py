"""What a difference comes to: the figure that is paid on, and its money."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.figures import rounded
from vcfcore.quantities.parsing import currency_in
from vcfcore.quantities.units import Quantity, resized
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Worksheet

# The volumes that a ticket can be paid on, the most final first.
_PAID_ON = ("transferred_nsv", "transferred_gsv", "nsv", "standard_volume", "gsv")
# What a proving puts into the meter's register.
_PROVED = ("meter_factor", "new_meter_factor", "composite_factor", "new_k_factor", "accuracy")


class Money(NamedTuple):
    """An amount, and its currency's sign or code.

    >>> Money(Decimal("-30.80"), "$").signed, Money(Decimal("30.80"), "CAD").signed, Money(Decimal("-5.00"), "€").size
    ('-$30.80', '+CAD 30.80', '€5.00')
    """

    amount: Decimal
    currency: str

    @property
    def size(self) -> str:
        space = " " if self.currency[-1:].isalpha() else ""
        return f"{self.currency}{space}{abs(self.amount):f}"

    @property
    def signed(self) -> str:
        if not self.amount:
            return self.size
        return ("+" if self.amount > 0 else "-") + self.size


def paid_on(sheet: Worksheet) -> Comparison | None:
    """The most final volume that the ticket states. With two gauges, a stock is not what is paid on."""
    stated = {comparison.line.name: comparison for comparison in sheet.comparisons}
    headline = sheet.basis.headline
    return next((stated[name] for name in _PAID_ON if name in stated and name in headline), None)


def sold_on(sheet: Worksheet) -> list[Comparison]:
    """The stated results: the volume that is paid on, its weights, the same in other units, or a proving's factor."""
    final = sheet.basis.headline[-1]
    if "meter_factor" in sheet:
        return [found for found in sheet.comparisons if found.line.name in _PROVED]
    prefixes = ("transferred_mass_" if final.startswith("transferred_") else "mass_", "in_", "metered_mass")
    others = [found for found in sheet.comparisons if found.line.name.startswith(prefixes)]
    paid = paid_on(sheet)
    return [paid, *others] if paid else others


def is_sold_quantity_compared(sheet: Worksheet) -> bool:
    """A GSV counts only where it is the NSV too. With no volume, there is only the factor or the gravity to check."""
    final = sheet[sheet.basis.headline[-1]]
    if STATED + final.name in sheet.entries or final.name not in (*_PAID_ON, *_PROVED):
        return True
    return any(found.line.name not in _PAID_ON or found.line.value == final.value for found in sold_on(sheet))


def money_of(sheet: Worksheet, volume: Quantity) -> Money | None:
    """A difference in volume at the price typed. A price with no unit is per unit of our result."""
    if "price" not in sheet.entries:
        return None
    price, per = sheet.entries.amount("price")
    amount = rounded(price * resized(*volume, per[1:] or sheet[sheet.basis.headline[-1]].unit), 2)
    return Money(amount, currency_in(sheet.entries.texts["price"]) or sheet.entries.context.find_currency())
