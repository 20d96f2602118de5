"""All the calculations. The window, the command line and the batch follow from this list."""

from collections.abc import Mapping, Sequence
from functools import partial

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
from vcfcore.calculations.mass_meter import METERED_MASS
from vcfcore.calculations.surveys import ship_shore, survey
from vcfcore.errors import InputError, quoted
from vcfcore.liquids.catalogue import read_liquid
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.capacity import Tank, tank_among
from vcfcore.titles import REPORT_TITLES
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.worksheet import Worksheet

_MODULES = (
    petroleum,
    hydrometer,
    asphalt,
    aromatics,
    lpg,
    other,
    meter_ticket,
    tank_ticket,
    proving,
    survey,
    ship_shore,
)
CALCULATIONS: dict[str, Calculation] = {module.CALCULATION.name: module.CALCULATION for module in _MODULES}
# Those that a file's rows or a layout can be read as. A survey is made of such rows.
OF_ONE_TICKET = {name: calculation for name, calculation in CALCULATIONS.items() if name not in REPORT_TITLES}


def worked_with_tanks(calculation: str, fields: Mapping[str, str], tanks: Sequence[Tank]) -> Worksheet:
    """With these tanks in place of the saved ones, and with nothing else from the logbook."""
    return CALCULATIONS[calculation].calculate(fields, Context(find_tank=partial(tank_among, tanks)))


def has_one_liquid(sheet: Worksheet) -> bool:
    """A mass meter and ship against shore have none, and a survey may have many."""
    return METERED_MASS not in sheet and sheet.calculation not in REPORT_TITLES


def liquid_of(sheet: Worksheet) -> Liquid:
    return CALCULATIONS[sheet.calculation].liquid(sheet.entries)


def liquids_of_a_survey(sheet: Worksheet) -> list[Liquid]:
    """One for each kind, such as gasolines and fuel oils. Any other calculation has none."""
    kinds = {part.liquid_name: part for part in sheet.parts if not part.is_empty}
    return [read_liquid(part.entries) for part in kinds.values()]


def calculation_named(name: str) -> Calculation:
    if name not in CALCULATIONS:
        message = f"There is no calculation {quoted(str(name))}. {nearest(str(name), CALCULATIONS)}"
        raise InputError("calculation", f"{message} The calculations are: {', '.join(CALCULATIONS)}.")
    return CALCULATIONS[name]


def calculation_of_a_ticket(name: str) -> Calculation:
    """One that a file's rows can be read as."""
    if name in REPORT_TITLES:
        remedy = "To check a list of tanks as one report, use: vcfdesk-cli calc survey --read FILE"
        raise InputError("calculation", f"Here each row is one ticket, so it cannot be {name}. {remedy}")
    return calculation_named(name)
