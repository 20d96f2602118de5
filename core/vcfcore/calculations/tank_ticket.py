"""A tank ticket: one gauge, or the movement between an opening and a closing gauge."""

from collections.abc import Iterator
from dataclasses import replace

from vcfcore.calculations import tank_fields
from vcfcore.calculations.amounts import OTHER_UNIT_LINES, add_other_units, add_weights
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.calculations.tank_gauge import Stock, work_gauge
from vcfcore.calculations.tank_readings import TYPED_CORRECTIONS
from vcfcore.calculations.ticket import DENSITY_LINES, TicketWorking
from vcfcore.errors import InputError
from vcfcore.liquids.catalogue import read_liquid
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import TIES_AWAY, as_decimal, brief
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Texts
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.worksheet import Basis, Steps

_OWN_TO_A_GAUGE = ("tov", "gauge", "free_water", "water_gauge", "temperature", "wedge", *TYPED_CORRECTIONS)
_OF_THE_TRIM = ("trim", "draft_forward", "draft_aft")
_OWN_TO_A_SAMPLE = ("density", "density_basis", "density_temperature", "density_pressure")
_ROOF_ENTRIES = ("roof_method", "roof_weight", "roof_reference_api", "roof_volume_per_degree")
# The closing gauge is worked by the same code, under the opening gauge's names and its own labels.
_CLOSING_FIELDS = {
    field.name.removeprefix(CLOSING): replace(field, name=field.name.removeprefix(CLOSING))
    for field in tank_fields.FIELDS
    if field.name.startswith(CLOSING)
}


def find_tank(entries: Entries) -> Tank | None:
    if "tank" not in entries:
        return None
    tank = entries.context.find_tank(entries.texts["tank"])
    if tank is None:
        raise entries.error("tank", "is not a saved tank. Check the name, or enter the tank under Tools > Tanks.")
    return tank


def with_tank_defaults(entries: Entries, tank: Tank | None) -> Entries:
    """The tank's own shell and roof, wherever the ticket says nothing about them."""
    if tank is None:
        return entries
    has_roof = any(name in entries for name in _ROOF_ENTRIES)
    return entries.changed(
        {
            name: text.replace(".", entries.decimal_mark)
            for name, text in tank.defaults
            if name not in entries and not (has_roof and name in _ROOF_ENTRIES)
        }
    )


def _on_the_closing_attitude(entries: Entries, own: Texts) -> Iterator[str]:
    for word, names in (("trim", _OF_THE_TRIM), ("list", ("list",))):
        if "gauge" in own and own.keys().isdisjoint(names) and not entries.texts.keys().isdisjoint(names):
            yield f"No closing {word} is given, so the opening one is used for the closing gauge too."
    if own.keys().isdisjoint(TYPED_CORRECTIONS) and not entries.texts.keys().isdisjoint(TYPED_CORRECTIONS):
        yield "A correction is typed for the opening gauge and none for the closing one, so none is made there."


def _closing_gauges_own(texts: Texts) -> dict[str, str]:
    return {name.removeprefix(CLOSING): text for name, text in texts.items() if name.startswith(CLOSING)}


def at_the_closing_gauge(texts: Texts) -> dict[str, str]:
    """The entries under the opening gauge's names: the closing gauge's own, and those that the two share."""
    own = _closing_gauges_own(texts)
    not_shared = set(_OWN_TO_A_GAUGE)
    if "density" in own:
        not_shared.update(_OWN_TO_A_SAMPLE)
    if not own.keys().isdisjoint(_OF_THE_TRIM):
        not_shared.update(_OF_THE_TRIM)
    return {name: text for name, text in texts.items() if name not in not_shared} | own


def _closing_entries(entries: Entries, base: str, steps: Steps) -> Entries:
    own = _closing_gauges_own(entries.texts)
    if "density" not in own and own.keys() & set(_OWN_TO_A_SAMPLE):
        raise entries.missing(CLOSING + "density", "A closing sample has its own density.")
    if ("free_water" in entries or "water_gauge" in entries) and not own.keys() & {"free_water", "water_gauge"}:
        steps.notices.append(
            "There is free water at the opening gauge and none is typed for the closing one, so 0 is used."
        )
    if "ambient" in entries and "ambient" not in own:
        steps.notices.append("The opening ambient temperature is used for the closing gauge too.")
    if "shell_factor" in entries and "shell_factor" not in own:
        steps.notices.append("The opening tank factor is used for the closing gauge too.")
    if not tank_fields.SHIPS_ENTRIES.isdisjoint(entries.texts):
        steps.notices += _on_the_closing_attitude(entries, own)
    if "density" in own and "density_temperature" in entries and "density_temperature" not in own:
        steps.notices.append("The closing density has no sample temperature, so it is taken as a density at base.")
    texts = at_the_closing_gauge(entries.texts) | {"base": base}
    return Entries({**entries.fields, **_CLOSING_FIELDS}, texts, entries.context)


def _add_movement(entries: Entries, working: TicketWorking, opening: Stock, closing: Stock) -> None:
    steps, unit = working.steps, opening.unit
    two_samples = CLOSING + "density" in entries or CLOSING + "sw" in entries
    delivery = opening.gsv >= closing.gsv
    more, less = (opening, closing) if delivery else (closing, opening)
    word, reason = ("delivery", "The stock fell") if delivery else ("receipt", "The stock rose")
    steps.word("direction", word, "", reason.__str__)
    working.volume(
        "transferred_gov",
        abs(more.gov - less.gov),
        unit,
        lambda: f"{brief(max(more.gov, less.gov), 6)} − {brief(min(more.gov, less.gov), 6)}",
    )
    gsv = working.volume(
        "transferred_gsv", more.gsv - less.gsv, unit, lambda: f"{brief(more.gsv, 6)} − {brief(less.gsv, 6)}"
    )
    if not two_samples:
        nsv = working.volume("transferred_nsv", gsv * opening.csw, unit, lambda: f"{brief(gsv, 6)} × {opening.csw:f}")
        steps.prefix = "transferred_"
        add_weights(entries, steps, working.liquid, nsv, unit, TIES_AWAY)
        steps.prefix = ""
        return
    working.volume("transferred_nsv", more.nsv - less.nsv, unit, lambda: f"{brief(more.nsv, 6)} − {brief(less.nsv, 6)}")
    for name in ("mass_vacuo", "mass_air"):
        if name in steps.lines and CLOSING + name in steps.lines:
            lines = (steps.lines[name], steps.lines[CLOSING + name])[:: 1 if delivery else -1]
            first, second = (line.number if working.each else as_decimal(line.unrounded) for line in lines)
            steps.add(
                f"transferred_{name}",
                first - second,
                lines[0].unit,
                "",
                f"{brief(first, 4)} − {brief(second, 4)}".__str__,
            )


def _work(entries: Entries, steps: Steps) -> Basis:
    tank = find_tank(entries)
    entries = with_tank_defaults(entries, tank)
    working = TicketWorking(entries, steps)
    liquid, opening = working.liquid, work_gauge(working, tank)
    headline = ("gsv", "nsv")
    if entries.texts.get("gauges") == "two" or tank_fields.has_second_gauge(entries.texts):
        second = _closing_entries(entries, liquid.base.key, steps)
        steps.prefix = CLOSING
        try:
            later = TicketWorking(second, steps)
            later.volume_places = working.volume_places
            closing = work_gauge(later, tank, opening.unit)
        except InputError as error:
            name = CLOSING + error.field if error.field in _CLOSING_FIELDS else error.field
            raise InputError(name, error.message, error.missing) from None
        steps.prefix = ""
        _add_movement(entries, working, opening, closing)
        headline = ("transferred_gsv", "transferred_nsv")
    add_other_units(entries, steps, liquid, headline[-1])
    return Basis(f"Tank ticket, with {liquid.method}", liquid.tables, headline, working.degrees)


SHIPS_LINES = ("corrected_gauge", "trim_correction", "list_correction", "wedge_depth")
GAUGE_LINES = (
    *DENSITY_LINES,
    *SHIPS_LINES,
    *("gauged_tov", "tov", "free_water", "shell_temperature", "ctsh", "ctl", "roof", "gov", "gsv", "tcv", "csw"),
    *("nsv", "wcf", "mass_vacuo", "mass_air"),
)
_LINES = (
    *GAUGE_LINES,
    *(CLOSING + line for line in GAUGE_LINES),
    *("direction", "transferred_gov", "transferred_gsv", "transferred_nsv"),
    *("transferred_mass_vacuo", "transferred_mass_air", *OTHER_UNIT_LINES),
)
CALCULATION = Calculation(
    "tank-ticket",
    tank_fields.FIELDS,
    _LINES,
    _LINES,
    _work,
    read_liquid,
    Example(
        "US Army course QM5097, a gasoline tank with free water",
        {
            "tov": "17181.4 gal",
            "free_water": "255.6 gal",
            "temperature": "67.5 F",
            "commodity": "products",
            "edition": "1980",
            "density": "56.3 API",
            "stated_ctl": "0.9950",
            "stated_gsv": "16841.2",
        },
    ),
)
