"""The tab of ethanol, biodiesel and liquids with a fixed coefficient."""

from vcfcore.calculations.amounts import AMOUNT_LINES, amount_fields, vcf_only
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.liquids import fields as common
from vcfcore.liquids.other import OtherLiquid
from vcfcore.worksheets.worksheet import Steps


def _add_line_density(liquid: OtherLiquid, degrees: float, steps: Steps) -> None:
    if base_kgm3 := liquid.density_kgm3:
        factor = liquid.ctl(degrees)
        describe = f"{base_kgm3:.6f} × {factor:.9f}".__str__
        steps.add("line_density", base_kgm3 * factor, "kg/m3", liquid.clause, describe, liquid.density_places)


CALCULATION = Calculation(
    "other",
    (*OtherLiquid.FIELDS, common.TEMPERATURE, common.VOLUME, common.FACTOR_PLACES, *amount_fields("final")),
    ("strength_mass", "strength_volume", "base_density", "vcf", "line_density", *AMOUNT_LINES),
    ("vcf", "standard_volume"),
    vcf_only(OtherLiquid, "", _add_line_density),
    OtherLiquid.read,
    Example(
        "OIML R 22, Table I",
        {
            "method": "oiml-r22",
            "strength_mass": "90 %",
            "base": "20C",
            "temperature": "10 C",
            "stated_line_density": "826.49",
        },
    ),
)
