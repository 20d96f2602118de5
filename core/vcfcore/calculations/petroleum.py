"""Crude oils, refined products and lubricants: MPMS 11.1 / D1250 in each of its editions."""

from decimal import Decimal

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
from vcfcore.liquids.catalogue import oil_of_edition
from vcfcore.liquids.oil import Oil
from vcfcore.quantities.figures import brief
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Basis, Steps


def _work(entries: Entries, steps: Steps) -> Basis:
    oil = oil_of_edition(entries).read(entries)

    steps.take(oil.steps)
    if ends_at_density(entries):
        return Basis(oil.method, f"Table {oil.observed_table}", (oil.density_line,))

    degrees, thermal = read_temperature(oil, entries, steps)
    places = places_for(thermal, entries.choice("factor_places") or oil.factor_places)
    pressure = oil.cpl(entries, degrees, steps)
    ctl = steps.factor("ctl", thermal.unrounded, places, thermal.clause, thermal.describe, oil.ties)
    if oil.rho60 is not None and not oil.pressure_objection(degrees):
        scaled = oil.compressibility(degrees)
        clause = oil.pressure_clause.removeprefix("MPMS ")
        steps.add("fp", scaled, "1e-5/psi", clause, lambda: oil.describe_compressibility(degrees), 3, oil.ties)
    cpl = steps.factor(
        "cpl", pressure.unrounded, places, pressure.clause.removeprefix("MPMS "), pressure.describe, oil.ties
    )

    if not oil.rounds_each_factor:
        ctl, cpl = (Decimal(str(steps.lines[name].unrounded)) for name in ("ctl", "cpl"))
    ctpl = steps.factor("ctpl", ctl * cpl, places, oil.clause, lambda: f"{brief(ctl)} × {brief(cpl)}", oil.ties)
    if oil.edition == "2019" and "factor_places" not in entries:
        ctpl, places = Decimal(str(steps.lines["ctpl"].unrounded)), "none"
    steps.conventions.append(places_in_words(places))

    if (base_kgm3 := oil.density_kgm3) is not None:
        factor = thermal.unrounded * pressure.unrounded
        steps.add(
            "line_density",
            base_kgm3 * factor,
            "kg/m3",
            oil.clause,
            lambda: f"{base_kgm3:.4f} × {factor:.9f}",
            ties=oil.ties,
        )
    volume = add_standard_volume(entries, steps, oil, ctpl, oil.clause if oil.rounds_each_factor else "11.1.5.4")
    return Basis(oil.method, oil.tables, ("ctpl", *volume), degrees)


CALCULATION = Calculation(
    "petroleum",
    (
        *Oil.FIELDS,
        common.TEMPERATURE,
        common.PRESSURE,
        common.EQUILIBRIUM_PRESSURE,
        common.VOLUME,
        common.FACTOR_PLACES,
        *amount_fields("final"),
    ),
    (
        *("hyc", "glass_corrected_density", "rho60", "api60", "rd60", "base_density", "group", "alpha60"),
        *("ctl", "fp", "cpl", "ctpl", "line_density", *AMOUNT_LINES),
    ),
    ("ctpl", "standard_volume"),
    _work,
    lambda entries: oil_of_edition(entries).read(entries),
    Example(
        "MPMS 11.1-2004, 11.1.6.1, Example 1",
        {
            "commodity": "crude",
            "edition": "2004",
            "density": "17.785 API",
            "temperature": "-27.7 F",
            "volume": "987.99 bbl",
            "stated_ctpl": "1.03301",
            "stated_standard_volume": "1020.60",
        },
    ),
)
