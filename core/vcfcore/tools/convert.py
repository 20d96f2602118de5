"""One density on every scale and base, in vacuo and in air, and a volume as a weight."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from vcfcore.calculations.amounts import add_weights
from vcfcore.calculations.calculation import DECIMAL, read_entries
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import LIQUID_FIELDS, NAMING_FIELDS, for_its_liquids, read_liquid
from vcfcore.liquids.liquid import BASES, Liquid, in_vacuo
from vcfcore.quantities.figures import TIES_AWAY, rounded
from vcfcore.quantities.units import PLACES, UNITS, Kind, converted, symbol
from vcfcore.standards import mpms_11_5
from vcfcore.standards.measures import in_scale
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.worksheet import Steps

_ALL = (
    *(LIQUID_FIELDS[name] for name in ("liquid", *NAMING_FIELDS, "edition")),
    common.OPTIONAL_DENSITY,
    replace(
        common.BASE,
        label="Which is at",
        help="The temperature of the density and of the volume. API and RD always mean 60 °F.",
        choices={key: str(base) for key, base in BASES.items()},
        default="60F",
    ),
    Field(
        "weighed",
        "And is",
        Kind.CHOICE,
        "Whether that density is the true one, or the apparent one in air. API and RD are always in vacuo.",
        common.LIQUID,
        {"vacuo": "In vacuo", "air": "In air"},
        "vacuo",
    ),
    replace(
        common.VOLUME, label="Standard volume", help="A volume at that temperature, to weigh.", group=common.LIQUID
    ),
    replace(
        for_its_liquids(common.AIR_METHOD),
        group=common.LIQUID,
        rare=False,
        help="MPMS 11.5, or the older shortcut of taking 1.1 kg/m³ off the density.",
        choices={
            key: label for key, label in (common.AIR_METHOD.choices or {}).items() if key in mpms_11_5.AIR_METHODS
        },
    ),
    DECIMAL,
)
FIELDS = {field.name: field for field in _ALL}


class Conversion(NamedTuple):
    """Each table starts with its header row."""

    tables: list[list[list[str]]]
    notices: list[str]


def _liquid(entries: Entries) -> Liquid:
    if entries.choice("weighed") == "air":
        entries = in_vacuo(entries)
    return read_liquid(entries)


def convert(fields: Mapping[str, object]) -> Conversion:
    entries = read_entries(FIELDS, fields, Context(), "A conversion").applicable()
    entries = entries.changed({"base": entries.choice("base")})
    liquid = _liquid(entries)
    if liquid.density_kgm3 is None:
        raise entries.missing("density", "Type the density to convert.")

    def figure(kgm3: float | None, unit: str) -> str:
        if kgm3 is None:
            return "–"
        return f"{rounded(converted(kgm3, 'kg/m3', unit, liquid.water_kgm3), PLACES[unit] + (unit != 'lb/gal')):f}"

    degrees = [in_scale(base.degrees, base.scale, liquid.base.scale) for base in BASES.values()]
    vacuo = [liquid.density_kgm3 * liquid.ctl(at) if liquid.temperatures.holds(at) else None for at in degrees]
    air = [kgm3 and mpms_11_5.density_in_air(kgm3, entries.choice("air_method")) for kgm3 in vacuo]
    densities = [["Density", *(f"At {base}" for base in BASES.values())]]
    densities += [
        [label, figure(vacuo[0], unit), "", ""] for label, unit in (("°API", "API"), ("Relative density", "RD"))
    ]
    for where, row in (("in vacuo", vacuo), ("in air", air)):
        densities += [
            [f"{symbol(unit)} {where}", *(figure(kgm3, unit) for kgm3 in row)] for unit in ("kg/m3", "kg/L", "lb/gal")
        ]
    tables = [densities]
    if "volume" in entries:
        weights = [["Weight", "In vacuo", "In air"]]
        for unit in UNITS[Kind.MASS]:
            steps = Steps()
            add_weights(entries.changed({"mass_unit": unit}), steps, liquid, *entries.amount("volume"), TIES_AWAY)
            weights.append([symbol(unit), *(f"{line.value:f}" for line in steps.lines.values())])
        tables.append(weights)
    return Conversion(tables, [f"{liquid.name}, by {liquid.method}.", *liquid.steps.notices])
