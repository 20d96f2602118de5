"""The last steps that every calculation shares: standard volume, weight, and the same in other units."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from vcfcore.calculations.temperature import places_for, read_temperature
from vcfcore.liquids import fields as common
from vcfcore.liquids.liquid import BASES, Base, Factor, Liquid, stated_ctl_field
from vcfcore.quantities.figures import CUT, as_decimal, brief, places_of, rounded
from vcfcore.quantities.units import PLACES, US_VOLUMES, Kind, converted, resized, symbol
from vcfcore.standards import mpms_11_5
from vcfcore.standards.measures import CUBIC_METRES, KILOGRAMS
from vcfcore.worksheets.comparison import across_bases
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.worksheet import Basis, Steps

_CUT_IN_WORDS = {"volumes": "volumes cut, not rounded", "all": "volumes and weights cut, not rounded"}
OTHER_VOLUMES = {"in_m3": "m3", "in_bbl": "bbl", "in_gal": "gal"}
OTHER_WEIGHTS = {"in_tonnes_vacuo": ("vacuo", "t"), "in_tonnes_air": ("air", "t"), "in_long_tons": ("air", "long-ton")}
OTHER_UNIT_LINES = (*OTHER_VOLUMES, *OTHER_WEIGHTS)
AMOUNT_LINES = ("standard_volume", "mass_vacuo", "mass_air", *OTHER_UNIT_LINES)
_MOST_VOLUME_PLACES = 6
_WEIGHING_STEPS = {"kg/m3-1": ("kg/m3", 1), "lb/gal-4": ("lb/gal", 4), "lb/gal-3": ("lb/gal", 3)}
_Kind = TypeVar("_Kind", bound=Liquid)


def places_in_words(convention: str) -> str:
    if convention == "none":
        return "factors used unrounded"
    places = "5 significant figures" if convention == "5sig" else f"{convention} places"
    return f"factors rounded to {places} before use"


def _convention(name: str, label: str, help_text: str, choices: Mapping[str, str], default: str = "") -> Field:
    return Field(name, label, Kind.CHOICE, help_text, common.CONVENTIONS, choices, default, rare=True)


_VOLUME_PLACES = Field(
    "volume_places",
    "Volume decimals",
    Kind.CHOICE,
    "Unless chosen, 2 for barrels and gallons, 3 for m³ and 0 for litres, or as many as were typed.",
    common.CONVENTIONS,
    {"": "Auto"} | {str(places): f"{places}" for places in range(_MOST_VOLUME_PLACES + 1)},
    rare=True,
    former_labels={"As is usual": ""},
)


def amount_fields(rounding: str, air_method: Field | None = common.AIR_METHOD) -> tuple[Field, ...]:
    """The conventions of volumes and weights. `rounding` is the default of volume_rounding."""
    return (
        _convention(
            "volume_rounding",
            "Round volumes at",
            "Hand tickets round each volume before the next line uses it; many programs chain them unrounded.",
            {"each": "Each line", "final": "Final result only"},
            rounding,
        ),
        _VOLUME_PLACES,
        _convention(
            "last_digit",
            "Last digit",
            "Tank gauges' consoles and some bunker notes drop the digits that they do not print.",
            {"": "Rounded", "volumes": "Volumes are cut", "all": "Volumes and weights are cut"},
        ),
        common.DENSITY_IN,
        *filter(None, [air_method]),
        _convention(
            "weighing_density",
            "Density for weight",
            "Whether the density is rounded before it multiplies the volume.",
            {
                "": "Not rounded",
                "kg/m3-1": "To 0.1 kg/m³",
                "lb/gal-4": "To 0.0001 lb/gal",
                "lb/gal-3": "To 0.001 lb/gal",
            },
        ),
        common.MASS_UNIT,
        _convention(
            "barrels",
            "Barrels and m³",
            "On ships' papers barrels are at 60 °F while m³ are at the metric base, so the two differ by "
            "more than size.",
            {"": "At the same base", "table52": "By Table 52", "own-bases": "Each at its base"},
        ),
        replace(
            common.yes_no(
                "all_units", "Other units", "Adds m³, barrels, gallons, tonnes and long tons.", common.CONVENTIONS
            ),
            rare=True,
        ),
    )


def volume_places(entries: Entries, unit: str, typed: Iterable[Decimal] = ()) -> int:
    """Never fewer than the volume was typed with, unless they are chosen."""
    if "volume_places" in entries:
        return int(entries.texts["volume_places"])
    return min(max((PLACES[unit], *map(places_of, typed))), _MOST_VOLUME_PLACES)


def volume_ties(entries: Entries, steps: Steps, usual: str) -> str:
    """How a volume loses the digits that are not reported."""
    if "last_digit" not in entries:
        return usual
    steps.conventions.append(_CUT_IN_WORDS[entries.texts["last_digit"]])
    return CUT


@lru_cache(maxsize=32)
def _weight_per_kgm3(volume_unit: str, mass_unit: str) -> Decimal:
    return CUBIC_METRES[volume_unit] / KILOGRAMS[mass_unit]


def _as_weighed(entries: Entries, density: Factor) -> Factor:
    if "weighing_density" not in entries:
        return density
    unit, places = _WEIGHING_STEPS[entries.texts["weighing_density"]]
    figure = rounded(converted(density.unrounded, "kg/m3", unit), places)
    kgm3 = converted(float(figure), unit, "kg/m3")
    words = f"{brief(kgm3, 6)} kg/m³" + ("" if unit == "kg/m3" else f", which is {figure} {unit}")
    return Factor(kgm3, density.clause, words.__str__)


def density_in_air(entries: Entries, liquid: Liquid) -> Factor:
    return _as_weighed(entries, liquid.density_in_air_kgm3(entries))


def _weight_unit_of_a_factor(chosen: str, per: str) -> str:
    if chosen in ("long-ton", "short-ton"):
        return chosen
    return "lb" if per == "gal" and chosen in ("", "lb") else "t"


def add_weight_factor(entries: Entries, steps: Steps, liquid: Liquid, volume_unit: str) -> Decimal:
    """The weight in air of one unit of volume, as ships' papers print it: tonnes to the m³ or to the barrel.

    Returns 1, unless the line is forced to a ticket's own factor: then that as a multiple of ours.
    """
    if liquid.weighing_density_kgm3() is None:
        return Decimal(1)
    chosen, air = entries.texts.get("mass_unit", ""), density_in_air(entries, liquid)
    per = volume_unit if volume_unit in US_VOLUMES else "m3"
    weight = _weight_unit_of_a_factor(chosen, per)
    factor = as_decimal(air.unrounded) * _weight_per_kgm3(per, weight)

    def describe() -> str:
        return f"{air.describe()}, as {symbol(weight)} to the {symbol(per)}"

    line = steps.add("wcf", factor, "", air.clause, describe, 4 if per == "m3" else 5)
    return as_decimal(line.unrounded) / factor


def add_weights(
    entries: Entries, steps: Steps, liquid: Liquid, volume: Decimal, unit: str, ties: str, air_scale: Decimal | int = 1
) -> None:
    """Weight in vacuo and in air of a volume at base, where the density is known."""
    vacuo_kgm3 = liquid.weighing_density_kgm3()
    if vacuo_kgm3 is None or not steps.with_weights:
        return
    mass_unit = entries.texts.get("mass_unit") or ("lb" if unit in US_VOLUMES else "kg")
    if entries.texts.get("last_digit") == "all":
        ties = CUT
    air = density_in_air(entries, liquid)
    vacuo = _as_weighed(entries, Factor(vacuo_kgm3, "", lambda: f"{brief(vacuo_kgm3, 6)} kg/m³"))
    scaled = volume * _weight_per_kgm3(unit, mass_unit)

    def times(density: Factor) -> str:
        """With the sizes of the units written out, so that a pocket calculator gives the same."""
        figure, comma, aside = density.describe().partition(", ")
        size = "" if unit == "m3" else f" × {brief(CUBIC_METRES[unit], 12)} m³/{symbol(unit)}"
        per = "" if mass_unit == "kg" else f" / {brief(KILOGRAMS[mass_unit], 10)} kg/{symbol(mass_unit)}"
        return (
            f"{brief(volume, 7)} {symbol(unit)}{size} × "
            f"{figure}{per}{comma and '; the density '}{aside.removeprefix('which ')}"
        )

    clause = "MPMS 11.5" if air.clause.startswith("Table") else air.clause
    steps.add("mass_vacuo", scaled * as_decimal(vacuo.unrounded), mass_unit, clause, lambda: times(vacuo), None, ties)
    in_air = scaled * as_decimal(air.unrounded) * air_scale
    steps.add("mass_air", in_air, mass_unit, air.clause, lambda: times(air), None, ties)
    steps.conventions.append(f"weight in air by {air.clause}")


def _metric_base(liquid: Liquid) -> Base:
    return BASES["15C"] if liquid.base.scale == "F" else liquid.base


def barrels_per_m3(liquid: Liquid, way: str) -> Decimal | None:
    """Barrels at 60 °F to the m³ at the metric base. None where the liquid's method does not reach both."""
    at_60f, at_metric = liquid.ctl_at(BASES["60F"]), liquid.ctl_at(_metric_base(liquid))
    if not at_60f or not at_metric:
        return None
    return rounded(mpms_11_5.BARRELS_PER_M3 * at_metric / at_60f, 3 if way == "table52" else 9)


def add_other_units(entries: Entries, steps: Steps, liquid: Liquid, final: str) -> None:
    """Settles how barrels go to m³, and on request repeats the final volume and its weights in the usual units."""
    is_asked = entries.texts.get("all_units") == "yes"
    way = entries.texts.get("barrels", "table52" if is_asked else "")
    if not way:
        return
    metric_base, steps.barrels_per_m3 = _metric_base(liquid), barrels_per_m3(liquid, way)
    if steps.barrels_per_m3:
        steps.conventions.append(f"{brief(steps.barrels_per_m3)} barrels at 60 °F to the m³ at {metric_base}")
    if not is_asked:
        return
    line = steps.lines[final]
    for name, unit in OTHER_VOLUMES.items():
        size = across_bases(Decimal(1), line.unit, unit, steps.barrels_per_m3)
        base = liquid.base if not steps.barrels_per_m3 else BASES["60F"] if unit in US_VOLUMES else metric_base
        steps.add(name, line.number * size, unit, "", f"{line.text} × {brief(size, 12)}, at {base}".__str__)
    for name, (where, unit) in OTHER_WEIGHTS.items():
        if weight := steps.lines.get(f"{'transferred_' if final.startswith('transferred_') else ''}mass_{where}"):
            number, size = as_decimal(weight.unrounded), resized(Decimal(1), weight.unit, unit)
            steps.add(
                name, number * size, unit, "", f"{brief(number, 4)} {symbol(weight.unit)} × {brief(size, 14)}".__str__
            )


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
        volume_places(entries, observed.unit, [observed.number]),
        volume_ties(entries, steps, liquid.ties),
    )
    # By default weight takes the unrounded volume: only so do all four weights of D1555M 6.2.1 come out.
    volume = line.number if entries.texts.get("volume_rounding") == "each" else as_decimal(line.unrounded)
    add_weights(entries, steps, liquid, volume, observed.unit, liquid.ties)
    add_other_units(entries, steps, liquid, "standard_volume")
    return ("standard_volume",)


def ends_at_density(entries: Entries) -> bool:
    """An observed density with nothing to correct: the base density is the answer."""
    to_correct = ("temperature", "volume", "pressure", "equilibrium_pressure")
    if "density_temperature" not in entries:
        return False
    return not any(name in entries for name in to_correct) and not stated_ctl_field(entries)


def vcf_only(
    kind: type[_Kind], volume_clause: str, add_more: Callable[[_Kind, float, Steps], None] | None = None
) -> Callable[[Entries, Steps], Basis]:
    """The working of a method that has one factor and no pressure correction."""

    def work(entries: Entries, steps: Steps) -> Basis:
        liquid = kind.read(entries)
        steps.take(liquid.steps)
        if liquid.density_kgm3 and ends_at_density(entries):
            return Basis(liquid.method, liquid.tables, ("base_density",))
        degrees, ctl = read_temperature(liquid, entries, steps)
        places = places_for(ctl, entries.choice("factor_places") or liquid.factor_places)
        vcf = steps.factor("vcf", ctl.unrounded, places, ctl.clause, ctl.describe, liquid.ties)
        if liquid.multiplies_unrounded and "factor_places" not in entries:
            vcf, places = as_decimal(steps.lines["vcf"].unrounded), "none"
        steps.conventions.append(places_in_words(places))
        if add_more:
            add_more(liquid, degrees, steps)
        volume = add_standard_volume(entries, steps, liquid, vcf, volume_clause)
        return Basis(liquid.method, liquid.tables, ("vcf", *volume), degrees)

    return work
