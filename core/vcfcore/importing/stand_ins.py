"""Works a ticket that is not whole, to find what it lacks and to let its arithmetic be tried."""

from collections.abc import Mapping

from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.worksheet import Worksheet

_STAND_INS = {"commodity": "crude", "density": "35 API", "column": "A", "method": "epa-ethanol", "steel": "304"}
_STAND_INS |= {"wall_thickness": "0.3 in", "inside_diameter": "6 in", "elasticity": "28e6 psi"}
_STAND_IN_OF_KIND = {Kind.TEMPERATURE: "60 F", Kind.VOLUME: "1 bbl", Kind.LEVEL: "1 in", Kind.EXPANSION: "0.0005 /F"}


def _temperature_for(factor_line: str) -> str:
    return CLOSING + "temperature" if factor_line.startswith(CLOSING) else "temperature"


def worked_with_stand_ins(
    calculation: Calculation, fields: Mapping[str, str], context: Context
) -> tuple[Worksheet | None, list[str]]:
    """The worksheet, as far as one can be had, and the fields that are missing or cannot be used."""
    texts, needed = dict(fields), list[str]()
    while len(needed) < 8:
        try:
            sheet = calculation.calculate(texts, context)
            return sheet, needed + [_temperature_for(line) for line in sheet.assumed]
        except InputError as error:
            name = (
                "column"
                if error.field == "density" and calculation.name == "asphalt" and error.missing
                else error.field
            )
            stand_in = _STAND_INS.get(name) or _STAND_IN_OF_KIND.get(calculation.fields[name].kind)
            if name in needed:
                break
            needed.append(name)
            if name.startswith(STATED):
                del texts[needed.pop()]
                needed += ["volume"] if name == STATED + "standard_volume" and "volume" not in texts else []
            elif error.missing and stand_in:
                texts[name] = stand_in
            else:
                break
    return None, needed
