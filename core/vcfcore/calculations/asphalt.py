"""The asphalt tab: one factor, and the volume at base."""

from vcfcore.calculations.amounts import AMOUNT_LINES, amount_fields, vcf_only
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.liquids import fields as common
from vcfcore.liquids.asphalt import Asphalt

CALCULATION = Calculation(
    "asphalt",
    (*Asphalt.FIELDS, common.TEMPERATURE, common.VOLUME, common.FACTOR_PLACES, *amount_fields("final")),
    ("column", "base_density", "vcf", *AMOUNT_LINES),
    ("vcf", "standard_volume"),
    vcf_only(Asphalt, "4.4"),
    Asphalt.read,
    Example(
        "ASTM D4311-15, 5.1, Example A",
        {
            "density": "1015 kg/m3",
            "temperature": "135 C",
            "volume": "5000 m3",
            "stated_vcf": "0.9266",
            "stated_standard_volume": "4633",
        },
    ),
)
