"""The public functions. Each imports its machinery on first use, so that importing the package costs nothing."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from vcfcore.capacity import Tank
    from vcfcore.explaining.trials import Explanation
    from vcfcore.standards.values import Array
    from vcfcore.worksheet import Worksheet


def _kept_tank(name: str) -> "Tank | None":
    from vcfcore.errors import FileError, InputError
    from vcfcore.storage.logbook import Logbook

    try:
        return Logbook().tank(name)
    except FileError as error:
        raise InputError("tank", str(error)) from error


def calculate(calculation: str, /, **fields: object) -> "Worksheet":
    """The worksheet for fields given as a person types them, with their units. Raises InputError.

    >>> calculate("petroleum", commodity="crude", density="35 API", temperature="80 F")["ctl"].value
    Decimal('0.99051')
    """
    from vcfcore.calculations.catalogue import calculation_named
    from vcfcore.entries import Context

    return calculation_named(calculation).calculate(fields, Context(_kept_tank))


def curve(calculation: str, temperatures: "ArrayLike", unit: str, **fields: object) -> "Array":
    """The unrounded VCF at each temperature, and NaN where the method does not hold."""
    from vcfcore.calculations.catalogue import calculation_named
    from vcfcore.curves import vcf_curve

    return vcf_curve(calculation_named(calculation), temperatures, unit, fields)


def explain(calculation: str, /, **fields: object) -> "list[Explanation]":
    """The causes that reproduce the stated figures, likeliest first. Empty if they agree or nothing fits."""
    from vcfcore.explaining.search import explanations_of

    return explanations_of(calculate(calculation, **fields))
