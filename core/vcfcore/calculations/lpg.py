"""The LPG and NGL tab: CTL, CPL and the volume at base."""

from vcfcore.calculations.amounts import (
    AMOUNT_LINES,
    add_standard_volume,
    amount_fields,
    ends_at_density,
    places_in_words,
)
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.calculations.temperature import places_for, read_temperature
from vcfcore.liquids import fields as common
from vcfcore.liquids.lpg import LightHydrocarbon
from vcfcore.quantities.figures import brief
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Basis, Steps


def _work(entries: Entries, steps: Steps) -> Basis:
    liquid = LightHydrocarbon.read(entries)
    steps.take(liquid.steps)
    if ends_at_density(entries):
        return Basis(liquid.method, f"Table {liquid.observed_table}", (liquid.density_line,))
    degrees, thermal = read_temperature(liquid, entries, steps)
    chosen = entries.choice("factor_places")
    places = places_for(thermal, chosen or liquid.factor_places)
    ctl = steps.factor("ctl", thermal.unrounded, places, thermal.clause, thermal.describe)
    pressure = liquid.cpl(entries, degrees, steps)
    # A fifth decimal of CPL would claim more than is known of MPMS 11.2.2's input rounding.
    cpl = steps.factor("cpl", pressure.unrounded, chosen or "4", pressure.clause, pressure.describe)
    ctpl = steps.factor("ctpl", ctl * cpl, places, "", lambda: f"{brief(ctl)} × {brief(cpl)}")
    steps.conventions.append(places_in_words(places) + ("" if chosen else ", CPL to 4"))
    volume = add_standard_volume(entries, steps, liquid, ctpl, liquid.clause)
    return Basis(liquid.method, liquid.tables, ("ctpl", *volume), degrees)


CALCULATION = Calculation(
    "lpg",
    (
        *LightHydrocarbon.FIELDS,
        common.TEMPERATURE,
        common.PRESSURE,
        common.EQUILIBRIUM_PRESSURE,
        common.VOLUME,
        common.FACTOR_PLACES,
        *amount_fields("final"),
    ),
    (
        *("rd60", "api60", "base_density", "ctl", "vapour_pressure", "cpl", "ctpl"),
        *AMOUNT_LINES,
    ),
    ("ctpl", "standard_volume"),
    _work,
    LightHydrocarbon.read,
    Example(
        "GPA TP-27 (2007), Example 24/5",
        {"density": "0.540020 RD", "temperature": "155.04 F", "stated_ctpl": "0.85107"},
    ),
)
