"""What comes with a problem so that it can be worked with a pocket calculator: its rules, extracts and hints."""

import math
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS, liquid_of
from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.quantities.figures import as_decimal, brief, places_of, rounded
from vcfcore.quantities.units import Quantity, converted, symbol
from vcfcore.standards import tank_shell
from vcfcore.standards.proving import STEELS
from vcfcore.training.problems import Problem
from vcfcore.worksheets.lines import label_of

# The lines that are read from a table, and the entry whose degrees are its rows.
LOOKED_UP = {
    "api60": "density_temperature",
    "base_density": "density_temperature",
    **dict.fromkeys(("ctl", "vcf", "ctpl", "cpl"), "temperature"),
    "closing_ctl": "closing_temperature",
    "ctlm": "run1_meter_temperature",
    "cplm": "run1_meter_temperature",
    "ctlp": "run1_prover_temperature",
    "cplp": "run1_prover_temperature",
}
_READ = (
    "Read it in its extract, at the {}. Between two rows, go as far from one figure to the next as the "
    "temperature goes."
)
_TO_BASE = _READ.format("sample's temperature")
_AT_LINE = _READ.format("line or tank temperature, under the base density that you found")
HINTS = {
    "api60": _TO_BASE,
    "base_density": _TO_BASE,
    "corrected_reading": "Add the meniscus correction, with its sign, to the reading.",
    "column": "Column A is the heavier asphalt: 14.9 °API or less, or 966 kg/m³ or more.",
    "iv": "Take the opening reading from the closing one; or divide the pulses by the K-factor.",
    **dict.fromkeys(("ctl", "vcf", "cpl"), _AT_LINE),
    "ctpl": "CTL times CPL. With no pressure it is CTL, which the extract gives.",
    "closing_ctl": _READ.format("closing temperature"),
    "ccf": "CTL times CPL times the meter factor, rounded once.",
    "ctsh": "The shell is at 7 parts liquid to 1 part air temperature. Steel grows in two directions, so square.",
    **dict.fromkeys(("tov", "closing_tov"), "The gauge in inches, times the volume per inch."),
    "gov": "Take off the free water, then multiply by the shell factor.",
    **dict.fromkeys(("gsv", "closing_gsv"), "The observed volume times its factor: CCF for a meter, CTL for a tank."),
    "csw": "1 less S&W, once that is turned from a percentage into a fraction.",
    "nsv": "GSV times CSW. With no S&W, it is GSV.",
    "transferred_gsv": "The opening GSV less the closing one.",
    "transferred_nsv": "The GSV transferred times CSW.",
    "standard_volume": "The observed volume times the rounded factor.",
    "mass_vacuo": "The net standard volume times the weight in vacuo of one unit of volume, from the rules.",
    "mass_air": "The net standard volume times the weight in air of one unit of volume, from the rules.",
    **dict.fromkeys(("ctlm", "cplm"), _READ.format("meter's temperature")),
    **dict.fromkeys(("ctlp", "cplp"), _READ.format("prover's temperature")),
    "ccfm": "CTLm times CPLm.",
    "isvm": "IV times CCFm.",
    "ctsp": "1, and the cubical coefficient times the degrees that the prover is above its base.",
    "cpsp": "1, and the pressure times the bore over the elasticity times the wall.",
    "ccfp": "CTSp times CPSp times CTLp times CPLp, rounded once.",
    "gsvp": "The prover's base volume times CCFp.",
    "meter_factor": "GSVp over ISVm: what really passed, over what the meter says.",
}


class Extract(NamedTuple):
    """A piece of a table. The first row is its header, and the first column its temperatures."""

    title: str
    rows: list[list[str]]


def _columns(problem: Problem, line: str) -> dict[str, dict[str, str]]:
    """Each column's heading, and the entries that give it."""
    fields, sheet = problem.fields, problem.sheet
    if problem.calculation == "asphalt":
        return {f"Column {each}": {"column": each, "density": ""} for each in "AB"}
    if "product" in fields:
        return {liquid_of(sheet).name: {}}
    if "reading" in fields:
        return {f"Corrected reading {sheet['corrected_reading'].text}": {}}
    if "density_temperature" not in fields or line in DENSITY_LINES:
        return {str(sheet.entries.quantity("density")): {}}
    found = sheet[liquid_of(sheet).density_line]
    first = found.number - Decimal("0.1") * (
        int(found.number * 10) % 3
    )  # so that the answer is not always in the middle
    densities = (Quantity(first + Decimal("0.1") * step, found.unit) for step in range(3))
    return {str(each): {"density": f"{each.number} {each.unit}", "density_temperature": ""} for each in densities}


def _extract(problem: Problem, line: str) -> Extract:
    name = "temperature" if "reading" in problem.fields else LOOKED_UP[line]
    degrees, unit = problem.sheet.entries.quantity(name)
    columns, places = _columns(problem, line), places_of(problem.sheet[line].number) + 2
    rows = [[symbol(unit), *columns]]
    for row in (math.floor(degrees), math.floor(degrees) + 1):
        sheets = (
            CALCULATIONS[problem.calculation].calculate(problem.fields | changes | {name: f"{row} {unit}"})
            for changes in columns.values()
        )
        rows.append([str(row), *(f"{rounded(sheet[line].unrounded, places):f}" for sheet in sheets)])
    return Extract(label_of(line) + (", at this pressure" if line.startswith("cpl") else ""), rows)


def extracts_for(problem: Problem) -> list[Extract]:
    is_a_product = "cpl" in problem.asked  # then CTPL is worked, and not read
    return [
        _extract(problem, line) for line in problem.asked if line in LOOKED_UP and not (line == "ctpl" and is_a_product)
    ]


def rules_for(problem: Problem) -> list[str]:
    sheet, asked = problem.sheet, problem.asked
    liquid = liquid_of(sheet)
    scale, base = symbol(liquid.base.scale), f"{liquid.base.degrees:g}"
    rules = ["Round each line to the places shown, a half upward, and go on with the rounded figure."]
    if "reading" in problem.fields:
        rules.append("The extract already corrects for the hydrometer's glass.")
    elif "density_temperature" in problem.fields:
        rules.append("The sample was read with a density meter, so there is no glass correction.")
    if "column" in asked:
        rules.append(HINTS["column"])
    if "ctsh" in asked:
        steel = brief(tank_shell.linear_expansion("mild-steel", liquid.base.scale))
        rules.append(
            f"Shell temperature = (7 × liquid + air) / 8, to a whole degree. CTSh = (1 + {steel} × (that − {base}))²."
        )
    if "mass_air" in asked:
        net = sheet["nsv"]
        for name in ("mass_vacuo", "mass_air"):
            weight = rounded(as_decimal(sheet[name].unrounded) / net.number, 6)
            rules.append(f"{label_of(name)} of 1 {symbol(net.unit)} at base: {weight} {sheet[name].unit}.")
    if "ctsp" in asked:
        prover, is_metric = STEELS["mild-steel"], liquid.base.scale == "C"
        assert prover.elasticity_psi
        cubical = prover.cubical_per_f * (Decimal("1.8") if is_metric else 1)
        elasticity = (
            f"{converted(float(prover.elasticity_psi), 'psig', 'kPa'):.0f} kPa"
            if is_metric
            else f"{prover.elasticity_psi:f} psi"
        )
        rules.append(
            f"The cubical coefficient is {brief(cubical)} per {scale}, from {base} {scale}. The elasticity is "
            f"{elasticity}."
        )
    return rules
