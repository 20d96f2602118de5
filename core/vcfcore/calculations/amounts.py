"""The last steps that every calculation shares: standard volume and weight."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.figures import as_decimal, brief
from vcfcore.quantities.units import US_VOLUMES, symbol
from vcfcore.standards.measures import CUBIC_METRES, KILOGRAMS
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Outcome, Steps

PLACES_IN_WORDS = {
    "4": "factors rounded to 4 places before use",
    "5": "factors rounded to 5 places before use",
    "5sig": "factors rounded to 5 significant figures before use",
    "none": "factors used unrounded",
}


@lru_cache(maxsize=32)
def _weight_per_kgm3(volume_unit: str, mass_unit: str) -> Decimal:
    return CUBIC_METRES[volume_unit] / KILOGRAMS[mass_unit]


def add_weights(entries: Entries, steps: Steps, liquid: Liquid, volume: Decimal, unit: str, ties: str) -> None:
    """Weight in vacuo and in air of a volume at base, where the density is known."""
    vacuo_kgm3 = liquid.weighing_density_kgm3()
    if vacuo_kgm3 is None:
        return
    mass_unit = entries.texts.get("mass_unit") or ("lb" if unit in US_VOLUMES else "kg")
    air = liquid.density_in_air_kgm3(entries)
    scaled = volume * _weight_per_kgm3(unit, mass_unit)

    def times(density: str) -> str:
        return f"{brief(volume, 4)} {symbol(unit)} × {density}"

    vacuo, in_air = scaled * as_decimal(vacuo_kgm3), scaled * as_decimal(air.unrounded)
    clause = "MPMS 11.5" if air.clause == "Table 56" else air.clause
    steps.add("mass_vacuo", vacuo, mass_unit, clause, lambda: times(f"{brief(vacuo_kgm3, 4)} kg/m³"), None, ties)
    steps.add("mass_air", in_air, mass_unit, air.clause, lambda: times(air.describe()), None, ties)
    steps.conventions.append(f"weight in air by {air.clause}")


def add_standard_volume(
    entries: Entries, steps: Steps, liquid: Liquid, factor: Decimal, clause: str
) -> tuple[str, ...]:
    """Adds the volume at base and its weights if a volume was typed, and returns the line for the headline."""
    if "volume" not in entries:
        return ()
    observed = entries.amount("volume")
    line = steps.add(
        "standard_volume",
        observed.number * factor,
        observed.unit,
        clause,
        lambda: f"{observed} × {brief(factor, 12)}, at {liquid.base}",
        ties=liquid.ties,
    )
    # Weight takes the unrounded volume: only so do all four weights of D1555M 6.2.1 come out.
    add_weights(entries, steps, liquid, as_decimal(line.unrounded), observed.unit, liquid.ties)
    return ("standard_volume",)


def ends_at_density(entries: Entries) -> bool:
    """An observed density with nothing to correct: the base density is the answer."""
    to_correct = ("temperature", "volume", "pressure", "equilibrium_pressure")
    return "density_temperature" in entries and not any(name in entries for name in to_correct)


def vcf_only(kind: type[Liquid], volume_clause: str) -> Callable[[Entries, Steps], Outcome]:
    """The working of a method that has one factor and no pressure correction."""

    def work(entries: Entries, steps: Steps) -> Outcome:
        liquid = kind.read(entries)
        steps.take(liquid.steps)
        degrees = liquid.read_temperature(entries, steps)
        places = entries.choice("factor_places") or liquid.factor_places
        steps.conventions.append(PLACES_IN_WORDS[places])
        vcf = steps.factor(
            "vcf", liquid.ctl(degrees), places, liquid.clause, lambda: liquid.describe_ctl(degrees), liquid.ties
        )
        volume = add_standard_volume(entries, steps, liquid, vcf, volume_clause)
        return Outcome(liquid.method, liquid.tables, ("vcf", *volume), degrees)

    return work
