"""Works a ticket that is not whole, to find what it lacks and to let its arithmetic be tried."""

from collections.abc import Mapping
from typing import NamedTuple

from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.lines import CLOSING, Line

_MOST_STAND_INS = 8
_STAND_INS = {
    "commodity": "products",
    "density": "35 API",
    "column": "A",
    "product": "toluene",
    "method": "epa-ethanol",
    "steel": "304",
    "wall_thickness": "0.3 in",
    "inside_diameter": "6 in",
    "elasticity": "28e6 psi",
}
_STAND_IN_OF_KIND = {Kind.TEMPERATURE: "60 F", Kind.VOLUME: "1 bbl", Kind.LEVEL: "1 in", Kind.EXPANSION: "0.0005 /F"}


class Worked(NamedTuple):
    """`lines` is empty where the ticket cannot be worked at all."""

    lines: Mapping[str, Line]
    missing: list[str]
    unusable: str = ""  # the entry that stopped the working
    assumed: tuple[str, ...] = ()  # the temperatures that are missing, where the ticket's factor stands in for them

    @property
    def needed(self) -> list[str]:
        return [*self.missing, *self.assumed, *filter(None, [self.unusable])]


def worked_with_stand_ins(calculation: Calculation, fields: Mapping[str, str], context: Context) -> Worked:
    texts, missing = dict(fields), list[str]()
    while len(missing) < _MOST_STAND_INS:
        try:
            steps = calculation.steps_for(Entries(calculation.fields, texts, context))
        except InputError as error:
            name = (
                "column"
                if error.field == "density" and calculation.name == "asphalt" and error.missing
                else error.field
            )
            field = calculation.fields.get(name)
            stand_in = _STAND_INS.get(name) or (_STAND_IN_OF_KIND.get(field.kind) if field else None)
            if not error.missing or name in missing or name == "rollover":
                return Worked({}, missing, "" if name in missing else name)
            missing.append(name)
            if not stand_in:
                break
            texts[name] = stand_in
        else:
            assumed = (CLOSING + "temperature" if line.startswith(CLOSING) else "temperature" for line in steps.assumed)
            return Worked(steps.lines, missing, assumed=tuple(assumed))
    return Worked({}, missing)
