"""A ticket's entries for the liquid that it names. One list may hold diesel, propane and asphalt."""

from collections.abc import Mapping

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError

PETROLEUM = "petroleum"
LIQUID_ENTRIES = ("liquid", "commodity")
OF_ONE_LIQUID = (PETROLEUM, "asphalt", "aromatics", "lpg", "other")  # calculations; a ticket takes any liquid
# The temperature factor's name in another liquid's calculation.
_SAME_LINE = {"stated_ctl": "stated_vcf", "stated_ctpl": "stated_vcf", "stated_vcf": "stated_ctl"}


def for_its_liquid(
    calculation: Calculation, texts: dict[str, str], liquid: Mapping[str, str]
) -> tuple[str, dict[str, str]]:
    """The calculation's name, and the entries. Raises InputError for a figure that has no place in it."""
    wanted = liquid.get("liquid", PETROLEUM)
    if calculation.name not in OF_ONE_LIQUID:
        return calculation.name, texts | {name: text for name, text in liquid.items() if name in calculation.fields}
    texts |= {name: text for name, text in liquid.items() if name != "liquid"}
    if wanted == calculation.name:
        return wanted, texts
    known = CALCULATIONS[wanted].fields
    renamed = {name if name in known else _SAME_LINE.get(name, name): text for name, text in texts.items()}
    for name in renamed.keys() - known.keys():
        if not calculation.fields[name].choices:
            raise InputError(
                name, f"{calculation.fields[name].label} has no place in this liquid's calculation ({wanted})."
            )
    return wanted, {name: text for name, text in renamed.items() if name in known}
