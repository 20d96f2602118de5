"""What a difference comes to: the figure that is paid on, and its money."""

from decimal import Decimal

from vcfcore.quantities.figures import rounded
from vcfcore.quantities.units import Quantity, resized
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.worksheet import Worksheet

# The volumes that a ticket can be paid on, the most final first.
_PAID_ON = ("transferred_nsv", "transferred_gsv", "nsv", "standard_volume", "gsv")


def paid_on(sheet: Worksheet) -> Comparison | None:
    """The most final volume that the ticket states. With two gauges, a stock is not what is paid on."""
    stated = {comparison.line.name: comparison for comparison in sheet.comparisons}
    headline = sheet.basis.headline
    return next((stated[name] for name in _PAID_ON if name in stated and name in headline), None)


def money_of(sheet: Worksheet, volume: Quantity) -> Decimal | None:
    """A difference in volume at the price typed. A price with no unit is per unit of our result."""
    if "price" not in sheet.entries:
        return None
    price, per = sheet.entries.amount("price")
    return rounded(price * resized(*volume, per[1:] or sheet[sheet.basis.headline[-1]].unit), 2)
