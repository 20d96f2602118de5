"""The public functions."""

from vcfcore.calculations.catalogue import calculation_named
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.causes import Explanation
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.quantities.capacity import Tank
from vcfcore.standards.values import Array, ArrayLike
from vcfcore.storage.logbook import Logbook
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.worksheet import Worksheet


def calculate(calculation: str, /, **fields: object) -> Worksheet:
    """The worksheet for fields given as a person types them, with their units. Raises InputError.

    >>> calculate("petroleum", commodity="crude", density="35 API", temperature="80 F")["ctl"].value
    Decimal('0.99051')
    """
    return calculation_named(calculation).calculate(fields, Context(_kept_tank))


def curve(calculation: str, temperatures: ArrayLike, unit: str, **fields: object) -> Array:
    """The unrounded VCF at each temperature, and NaN where the method does not hold."""
    from vcfcore.reports.curves import vcf_curve  # NumPy doubles the start of a script that never draws a curve

    return vcf_curve(calculation_named(calculation), temperatures, unit, fields)


def explain(calculation: str, /, **fields: object) -> list[Explanation]:
    """The accounts of the stated figures, likeliest first. Empty if they agree or nothing fits."""
    return list(diagnose(calculate(calculation, **fields)).explanations)


def _kept_tank(name: str) -> Tank | None:
    try:
        return Logbook().tank(name)
    except FileError as error:
        raise InputError("tank", str(error)) from error
