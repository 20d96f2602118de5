"""All the calculations. A new one needs its module, a row here and a manual page; the window follows."""

from vcfcore.calculations import aromatics, asphalt, hydrometer, lpg, meter_ticket, petroleum, tank_ticket
from vcfcore.calculations.calculation import Calculation, nearest
from vcfcore.errors import InputError, quoted

STANDARDS = tuple(module.CALCULATION for module in (petroleum, hydrometer, asphalt, aromatics, lpg))
TICKETS = (meter_ticket.CALCULATION, tank_ticket.CALCULATION)
CALCULATIONS = {calculation.name: calculation for calculation in (*STANDARDS, *TICKETS)}


def calculation_named(name: str) -> Calculation:
    if name not in CALCULATIONS:
        message = f"There is no calculation {quoted(str(name))}. {nearest(str(name), CALCULATIONS)}"
        raise InputError("calculation", f"{message} The calculations are: {', '.join(CALCULATIONS)}.")
    return CALCULATIONS[name]
