"""All the calculations. The window, the command line and the batch follow from this list."""

from vcfcore.calculations import (
    aromatics,
    asphalt,
    hydrometer,
    lpg,
    meter_ticket,
    other,
    petroleum,
    proving,
    tank_ticket,
)
from vcfcore.calculations.calculation import Calculation, nearest
from vcfcore.errors import InputError, quoted
from vcfcore.liquids.liquid import Liquid
from vcfcore.worksheets.worksheet import Worksheet

_MODULES = (petroleum, hydrometer, asphalt, aromatics, lpg, other, meter_ticket, tank_ticket, proving)
CALCULATIONS: dict[str, Calculation] = {module.CALCULATION.name: module.CALCULATION for module in _MODULES}


def liquid_of(sheet: Worksheet) -> Liquid:
    return CALCULATIONS[sheet.calculation].liquid(sheet.entries)


def calculation_named(name: str) -> Calculation:
    if name not in CALCULATIONS:
        message = f"There is no calculation {quoted(str(name))}. {nearest(str(name), CALCULATIONS)}"
        raise InputError("calculation", f"{message} The calculations are: {', '.join(CALCULATIONS)}.")
    return CALCULATIONS[name]
