"""What holds for every ticket of a table and stands in no figure: the liquid, the base, and the like."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vcfcore.calculations.calculation import Calculation
from vcfcore.liquids.liquid import BASES
from vcfcore.quantities.units import GRAVITY_UNITS, KIND_OF, US_VOLUMES, Kind
from vcfcore.reading.fields import OBSERVED, PRODUCT_NAME, field_of, is_stated
from vcfcore.reading.layout import Use
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.proposing.context import SeenFigure
from vcfcore.reading.tables import Table
from vcfcore.reading.vocabulary import liquid_named

Uses = Mapping[SeenFigure, Use]
Constants = dict[str, str]

_OF_THE_LIQUID = (*LIQUID_ENTRIES, "product")
_STEELS = ("mild-steel", "304", "316")
_USUAL_BASE = {"F": "60F", "C": "15C"}


class TablesLiquid(NamedTuple):
    entries: Mapping[str, str]  # of the commonest
    is_given: bool = False  # so that no product's name overrules it
    is_by_row: bool = False  # the rows name different liquids, so one that names none is not taken for the commonest

    @property
    def is_crude(self) -> bool:
        return self.entries.get("commodity", "").lower().startswith("crude")


def liquid_of(figures: Sequence[SeenFigure], table: Table, values: Mapping[str, str]) -> TablesLiquid:
    """The user's comes first for a list. A printed ticket's own words do, for a folder holds many liquids."""
    products = (seen for seen in figures if seen.label.name in (PRODUCT_NAME, "commodity"))
    named = Counter(tuple(liquid.items()) for seen in products for liquid in map(liquid_named, seen.values) if liquid)
    own = (
        dict(named.most_common(1)[0][0])
        if named
        else {name: table.said[name] for name in _OF_THE_LIQUID if name in table.said}
    )
    given = {name: values[name] for name in LIQUID_ENTRIES if name in values}
    if given and (table.is_list or not own or given.get("commodity") == "special"):
        return TablesLiquid(given, is_given=True)
    if "liquid" not in own and any(seen.label.name == "alpha" and seen.is_numeric for seen in figures):
        return TablesLiquid({"commodity": "special"}, is_given=True)  # the ticket has a coefficient of its own
    return TablesLiquid(own, is_by_row=len(named) > 1)


def _figure_for(uses: Uses, *fields: str) -> SeenFigure | None:
    return next((seen for name in fields for seen, use in uses.items() if field_of(use.field) == name), None)


def _unit_of(uses: Uses, *fields: str) -> str:
    seen = _figure_for(uses, *fields)
    return uses[seen].unit if seen else ""


def _for_a_base(base: str, density_base: str, uses: Uses) -> Constants:
    """A density that is given at another temperature than the base is a sample's, taken at that temperature."""
    constants = {} if base in ("", _USUAL_BASE.get(_unit_of(uses, "temperature"))) else {"base": base}
    if density_base not in ("", base):
        constants |= {"density_temperature": str(BASES[density_base]), "density_basis": "observed"}
    return constants


def _bases(figures: Sequence[SeenFigure], uses: Uses, said: Mapping[str, str], given: str) -> list[Constants]:
    """The base that the labels name. Barrels beside a density at 15 °C may yet be at 60 °F."""
    volume_unit, density = _unit_of(uses, "volume", "tov", "opening"), _figure_for(uses, "density")
    is_us = volume_unit in ("", *US_VOLUMES)
    density_base = density.label.base if density and uses[density].field != OBSERVED else ""
    is_gravity = _unit_of(uses, "density") in GRAVITY_UNITS  # which is at 60 °F whatever the base
    amounts = [seen.label for seen in figures if seen.label.base and seen.label.is_of_an_amount]
    by_volume = next((label.base for label in amounts if not label.unit or (label.unit in US_VOLUMES) == is_us), "")
    by_density = "" if is_gravity and volume_unit not in US_VOLUMES else density_base
    by_words = "" if any(seen.label.base for seen in figures) else said.get("base", "")
    base, sample_base = given or by_volume or by_density or by_words, "" if is_gravity else density_base
    likeliest = _for_a_base(base, sample_base, uses)
    if base and any(label.base != base for label in amounts):
        likeliest["barrels"] = "table52"
    if given or by_volume or volume_unit not in US_VOLUMES or sample_base in ("", "60F"):
        return [likeliest]
    return [likeliest, _for_a_base("60F", sample_base, uses)]


def _in_labels(figures: Sequence[SeenFigure], uses: Uses) -> Constants:
    constants, gauge, density = dict[str, str](), _figure_for(uses, "gauge"), _figure_for(uses, "density")
    if gauge and len(said := gauge.label.ideas & {"ullage", "innage"}) == 1 and not _figure_for(uses, "tov"):
        constants["gauge_type"] = next(iter(said))
    if density and "air" in density.label.ideas and _unit_of(uses, "density") not in GRAVITY_UNITS:
        constants["density_in"] = "air"
    stated_units = (seen.label.unit for seen in figures if is_stated(seen.label.name))
    volume_unit = next((unit for unit in stated_units if KIND_OF.get(unit) is Kind.VOLUME), "")
    if volume_unit and _figure_for(uses, "weight"):
        constants["volume_unit"] = volume_unit
    return constants


def possible_constants(
    calculation: Calculation,
    figures: Sequence[SeenFigure],
    uses: Uses,
    said: Mapping[str, str],
    given: Mapping[str, str],
) -> list[Constants]:
    """The sets of constants that go with some entries, the likeliest first. What the user has `given` is in each."""
    facts = {name: text for name, text in said.items() if name not in ("base", *_OF_THE_LIQUID)}
    sets = [facts | base | _in_labels(figures, uses) for base in _bases(figures, uses, said, given.get("base", ""))]
    if facts.get("compensated") == "yes" and calculation.name != "proving":  # such a register may print its gross too
        sets += [each | {"compensated": "no"} for each in sets]
    if _figure_for(uses, "ambient") and any(seen.label.name == "stated_ctsh" for seen in figures):
        sets = [each | {"shell": steel} for each in sets for steel in _STEELS]
    open_fields = calculation.fields.keys() - {field_of(use.field) for use in uses.values()}
    return [{name: text for name, text in each.items() if name in open_fields} | dict(given) for each in sets]
