"""What a difference comes to: the figure that is paid on, and its money."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.figures import rounded
from vcfcore.quantities.parsing import currency_in
from vcfcore.quantities.units import Quantity, resized
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import (
    DIFFERENCE_LINES,
    is_in_other_units,
    plain_name,
    prefix_of,
    result_prefix,
)
from vcfcore.worksheets.numbered import grade_key
from vcfcore.worksheets.worksheet import Worksheet

# The volumes that a ticket can be paid on, the most final first.
_PAID_ON = ("transferred_nsv", "transferred_gsv", "nsv", "standard_volume", "gsv")
# What a proving puts into the meter's register.
_PROVED = ("meter_factor", "new_meter_factor", "composite_factor", "new_k_factor", "accuracy")
_OF_THE_VOYAGES = ("qualifying", "vef")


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


def _of_a_survey(sheet: Worksheet) -> list[Comparison]:
    """The results of the whole, and then those of each grade and tank."""
    side = result_prefix(sheet)
    results = {side + name for name in ("gsv", "nsv", "mass_vacuo", "mass_air")}
    stated = [
        found
        for found in sheet.comparisons
        if plain_name(found.line.name) in results or is_in_other_units(found.line.name)
    ]
    return sorted(stated, key=lambda found: bool(found.line.owner))


def _is_a_surveys_result_compared(sheet: Worksheet) -> bool:
    """In a total, through the shore figure, or in every tank: by its own result or by its grade's."""
    side = result_prefix(sheet)
    compared: set[str] = set()
    for line in (found.line for found in _of_a_survey(sheet)):
        own = prefix_of(line.name)
        is_gross = plain_name(line.name).startswith((side + "gsv", "gsv_", "tcv_"))
        if not is_gross or sheet[own + side + "gsv"].value == sheet[own + side + "nsv"].value:
            compared.add(grade_key(line.owner) if own.startswith("grade") else own)
    if "" in compared or any(found.line.name in DIFFERENCE_LINES for found in sheet.comparisons):
        return True
    return bool(compared) and all(
        part.is_empty or part.prefix in compared or (part.grade and grade_key(part.grade) in compared)
        for part in sheet.parts
    )


def sold_on(sheet: Worksheet) -> list[Comparison]:
    """The stated results: the volume that is paid on, its weights, the same in other units, or a proving's factor."""
    final = sheet.basis.headline[-1]
    if "meter_factor" in sheet:
        return [found for found in sheet.comparisons if found.line.name in _PROVED]
    if sheet.parts:
        return _of_a_survey(sheet)
    if final in (*DIFFERENCE_LINES, *_OF_THE_VOYAGES):
        results = DIFFERENCE_LINES if final in DIFFERENCE_LINES else _OF_THE_VOYAGES
        return [found for found in sheet.comparisons if found.line.name in results]
    prefixes = ("transferred_mass_" if final.startswith("transferred_") else "mass_", "in_", "metered_mass")
    others = [found for found in sheet.comparisons if found.line.name.startswith(prefixes)]
    paid = paid_on(sheet)
    return [paid, *others] if paid else others


def is_sold_quantity_compared(sheet: Worksheet) -> bool:
    """A GSV counts only where it is the NSV too. With no volume, there is only the factor or the gravity to check."""
    final = sheet[sheet.basis.headline[-1]]
    if STATED + final.name in sheet.entries:
        return True
    if sheet.parts:
        return _is_a_surveys_result_compared(sheet)
    if final.name in (*DIFFERENCE_LINES, *_OF_THE_VOYAGES):
        return bool(sold_on(sheet)) or (STATED + "vef" in sheet.entries and "qualifying" in sheet)
    if final.name not in (*_PAID_ON, *_PROVED):
        return True
    return any(found.line.name not in _PAID_ON or found.line.value == final.value for found in sold_on(sheet))


def money_of(sheet: Worksheet, volume: Quantity) -> Money | None:
    """A difference in volume at the price typed. A price with no unit is per unit of our result."""
    if "price" not in sheet.entries:
        return None
    price, per = sheet.entries.amount("price")
    amount = rounded(price * resized(*volume, per[1:] or sheet[sheet.basis.headline[-1]].unit), 2)
    return Money(amount, currency_in(sheet.entries.texts["price"]) or sheet.entries.context.find_currency())


def telling_difference(sheet: Worksheet, by_the_method: Collection[str] = ()) -> Comparison | None:
    """What is paid on if that differs, or else the last figure that does.

    In a survey with a fault, the lines that differ only `by_the_method` would tell nothing of it.
    """
    differences = [found for found in sheet.differences if not sheet.parts or found.line.name not in by_the_method]
    differences, paid = differences or sheet.differences, paid_on(sheet)
    return paid if paid in differences else next(reversed(differences), None)
