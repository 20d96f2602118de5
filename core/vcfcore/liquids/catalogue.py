"""All the liquids. Tickets, tables and the converter follow from this list."""

from dataclasses import replace

from vcfcore.liquids import fields as common
from vcfcore.liquids.aromatics import Aromatic
from vcfcore.liquids.asphalt import Asphalt
from vcfcore.liquids.liquid import Liquid
from vcfcore.liquids.lpg import LightHydrocarbon
from vcfcore.liquids.oil import Oil
from vcfcore.liquids.oil_1952 import Oil1952
from vcfcore.liquids.oil_1980 import Oil1980
from vcfcore.liquids.oil_2004 import Oil2004
from vcfcore.liquids.other import OtherLiquid
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field, both, is_set

DEFAULT_LIQUID = "petroleum"
LIQUIDS: dict[str, type[Liquid]] = {
    DEFAULT_LIQUID: Oil2004,
    "asphalt": Asphalt,
    "aromatics": Aromatic,
    "lpg": LightHydrocarbon,
    "other": OtherLiquid,
}
_OIL_EDITIONS: dict[str, type[Oil]] = {"1980": Oil1980, "1952": Oil1952}

LIQUID = Field(
    "liquid",
    "Liquid",
    Kind.CHOICE,
    "Decides which standard gives the factors.",
    common.LIQUID,
    {key: kind.TITLE for key, kind in LIQUIDS.items()},
    DEFAULT_LIQUID,
)


def for_its_liquids(field: Field) -> Field:
    """The field, applying only to the liquids whose method has a use for it."""
    names = {key: [own.name for own in (*kind.FIELDS, *kind.CONDITIONS)] for key, kind in LIQUIDS.items()}
    owners = [key for key in LIQUIDS if field.name in names[key]]
    if len(owners) == len(LIQUIDS):
        return field
    if DEFAULT_LIQUID in owners:
        owners.append("")
    return replace(field, applies=both(field.applies, is_set("liquid", *owners)))


def _liquid_fields() -> dict[str, Field]:
    """The fields of all the liquids, each once. What names the liquid, as the commodity does, comes first."""
    merged = {kind.FIELDS[0].name: kind.FIELDS[0] for kind in LIQUIDS.values() if kind.FIELDS[0].name != "base"}
    for kind in LIQUIDS.values():
        for field in kind.FIELDS:
            merged.setdefault(field.name, field)
    return {field.name: field for field in (LIQUID, *map(for_its_liquids, merged.values()))}


LIQUID_FIELDS = _liquid_fields()
# The entries that say which liquid it is, apart from its density.
NAMING_FIELDS = tuple(
    name
    for name, field in LIQUID_FIELDS.items()
    if field.group == common.LIQUID
    and name not in ("liquid", "edition", "base", "density", "column", "purity", *common.SAMPLE)
)


def oil_of_edition(entries: Entries) -> type[Oil]:
    return _OIL_EDITIONS.get(entries.texts.get("edition", ""), Oil2004)


def read_liquid(entries: Entries) -> Liquid:
    """As a ticket reads it: a base density found from a sample is rounded before use, unless nothing is."""
    key = entries.texts.get("liquid", DEFAULT_LIQUID)
    kind = oil_of_edition(entries) if key == DEFAULT_LIQUID else LIQUIDS[key]
    return kind.read(entries, round_base_density=entries.texts.get("factor_places") != "none")
