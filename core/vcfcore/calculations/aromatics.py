"""The aromatics tab: one factor, and the volume at base."""

from vcfcore.calculations.amounts import AMOUNT_LINES, amount_fields, vcf_only
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.liquids import fields as common
from vcfcore.liquids.aromatics import Aromatic

CALCULATION = Calculation(
    "aromatics",
    (*Aromatic.FIELDS, common.TEMPERATURE, common.VOLUME, common.FACTOR_PLACES, *amount_fields("final", None)),
    ("base_density", "vcf", *AMOUNT_LINES),
    ("vcf", "standard_volume"),
    vcf_only(Aromatic, "6.1"),
    Aromatic.read,
    Example(
        "ASTM D1555M-08, 6.1.1, Example 1",
        {
            "product": "p-xylene",
            "base": "15C",
            "temperature": "31.7 C",
            "volume": "35129 L",
            "stated_vcf": "0.98341",
            "stated_standard_volume": "34546",
        },
    ),
)
