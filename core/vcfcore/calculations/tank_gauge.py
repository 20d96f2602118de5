"""One gauge of a tank, from the capacity table to net standard volume (after MPMS 12.1.1)."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.amounts import add_weight_factor, add_weights
from vcfcore.calculations.tank_fields import SHIPS_ENTRIES
from vcfcore.calculations.tank_levels import corrected_without_a_table, gauged, volume_or_gauge
from vcfcore.calculations.tank_readings import Looked, Shown, check_the_attitude, level_in
from vcfcore.calculations.ticket import TicketWorking
from vcfcore.errors import quoted
from vcfcore.liquids.liquid import ANY_LIQUID
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import TIES_AWAY, as_decimal, brief, places_of, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import PLACES, Quantity, converted, resized, symbol
from vcfcore.standards import tank_shell
from vcfcore.standards.measures import CUBIC_METRES, KILOGRAMS
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Steps

# Not from a standard: beyond these an entry is a slip.
_TYPED_VOLUMES = ("tov", "free_water", "closing_tov", "closing_free_water")
_AMBIENT = Limits(-70.0, 70.0, "C", "air temperatures that this program accepts")
_SHELL_FACTORS = Limits(0.95, 1.05, "", "tank factors that this program accepts")
_SHELL_REFERENCE = Limits(-200.0, 300.0, "C", "shell temperatures that this program accepts")


class Stock(NamedTuple):
    """Volumes as later lines use them."""

    gov: Decimal
    gsv: Decimal
    csw: Decimal
    nsv: Decimal
    unit: str


def _add_shown(working: TicketWorking, figures: Iterable[Shown]) -> None:
    for line, (number, unit), source, places in figures:
        working.steps.add(line, number, unit, "", source.__str__, working.volume_places if places is None else places)


def _check_the_gauge(working: TicketWorking, tank: Tank | None, typed: Quantity) -> None:
    """A ticket that prints a gauge and its volume is worked from the volume."""
    entries, steps = working.entries, working.steps
    level_in(entries, "gauge")
    looked = gauged(entries, steps, "gauge", tank)
    if looked is None:
        _add_shown(working, corrected_without_a_table(entries, steps))
        steps.notices.append("The volumes typed are used. With no strapping table, the gauges are not checked.")
        return
    _add_shown(working, looked.shown)
    steps.notices += looked.notices if tank and tank.tilt_tables else ()
    volume, places = resized(*looked.volume, typed.unit), places_of(typed.number)
    line = steps.add("gauged_tov", volume, typed.unit, "", looked.source.__str__, working.volume_places)
    if abs(volume - typed.number).scaleb(min(places, PLACES[typed.unit])) > 1:
        steps.notices.append(
            f"{entries.fields['gauge'].label} {quoted(entries.texts['gauge'])} gives {line.text} in the table, not the "
            f"{typed} typed, which is used. Check the gauge and the table."
        )


def _shell_factor(working: TicketWorking) -> Decimal:
    entries, steps, base = working.entries, working.steps, working.liquid.base
    steel, scale = entries.choice("shell"), base.scale
    if "shell_factor" in entries:
        typed = entries.checked("shell_factor", _SHELL_FACTORS).number
        if steel not in ("", "none"):
            steps.notices.append("The ship's tank factor is used in place of the shell correction.")
        return steps.add(
            "ctsh", typed, "", "", lambda: "The ship's tank factor, as typed", max(places_of(typed), 5)
        ).number
    if steel in ("", "none"):
        return steps.factor("ctsh", Decimal(1), "5", "", lambda: "No shell correction")

    def degrees_of(name: str, limits: Limits | None) -> Decimal:
        if limits:
            entries.within(name, limits)
        number, unit = entries.quantity(name)
        return number if unit == scale else rounded(converted(float(number), unit, scale), 6)

    if "temperature" not in entries:
        raise entries.missing("temperature", "The shell correction depends on it.")
    liquid = degrees_of("temperature", None)
    if entries.choice("insulated") == "yes":
        line = steps.add(
            "shell_temperature", liquid, scale, "", lambda: "The liquid's, being insulated", places_of(liquid)
        )
    else:
        ambient = degrees_of("ambient", _AMBIENT)
        unrounded = tank_shell.shell_temperature(liquid, ambient)
        line = steps.add(
            "shell_temperature", unrounded, scale, "", lambda: f"(7 × {brief(liquid)} + {brief(ambient)}) / 8", 0
        )
    reference = (
        degrees_of("shell_reference", _SHELL_REFERENCE) if "shell_reference" in entries else as_decimal(base.degrees)
    )
    expansion, above = tank_shell.linear_expansion(steel, scale), line.number - reference
    return steps.factor(
        "ctsh", tank_shell.ctsh(expansion, above), "5", "", lambda: f"(1 + {brief(expansion)} × {brief(above)})²"
    )


def _roof_floats(working: TicketWorking, tank: Tank | None, innage: Decimal | None) -> bool:
    if tank is None or tank.critical_zone is None:
        return True
    if innage is None:
        working.steps.notices.append(
            "The roof's critical zone is not checked: the level is beyond the table, or the tank has no "
            "reference height."
        )
        return True
    bottom, top = tank.critical_zone
    which = "closing gauge" if working.steps.prefix else "gauge"
    if innage < bottom:
        working.steps.notices.append(
            f"The {which} is below the critical zone: the roof is on its legs, so no roof adjustment is applied."
        )
    elif innage <= top:
        working.steps.notices.append(f"The {which} is in the roof's critical zone, where no gauge is valid.")
    return innage >= bottom


def _roof_adjustment(working: TicketWorking, ctl: Decimal, unit: str, floats: bool) -> Decimal:
    entries, liquid = working.entries, working.liquid
    method = entries.texts.get("roof_method")
    by_weight = "roof_weight" in entries or method == "weight"
    in_table = "roof_reference_api" in entries or "roof_volume_per_degree" in entries or method == "in-table"
    if by_weight and in_table:
        raise entries.error(
            "roof_weight", "would deduct the roof a second time. Give its weight or the table's gravity."
        )
    if not (by_weight or in_table) or not floats:
        return working.volume(
            "roof", Decimal(0), unit, lambda: "No floating roof" if floats else "The roof is on its legs"
        )
    if liquid.density_kgm3 is None:
        raise entries.missing("density", "The roof adjustment depends on it.")
    if by_weight:
        weight = entries.amount("roof_weight")
        air_kgm3 = as_decimal(liquid.density_in_air_kgm3(entries).unrounded)
        displaced = weight.number * KILOGRAMS[weight.unit] / (air_kgm3 * ctl) / CUBIC_METRES[unit]
        return working.volume(
            "roof",
            -displaced,
            unit,
            lambda: (
                f"−{weight} / ({brief(air_kgm3, 6)} kg/m³ in air × {brief(ctl, 12)}) × "
                f"{brief(KILOGRAMS[weight.unit] / CUBIC_METRES[unit], 12)}"
            ),
        )
    reference = rounded(converted(entries.within("roof_reference_api", ANY_LIQUID), "kg/m3", "API"), 6)
    per_degree = entries.amount_in("roof_volume_per_degree", unit)
    in_tank = rounded(converted(liquid.density_kgm3 * float(ctl), "kg/m3", "API", liquid.water_kgm3), 1)

    def describe() -> str:
        return f"({brief(reference)} − {in_tank} °API at tank temperature) × {brief(per_degree, 6)} {symbol(unit)}"

    return working.volume("roof", (reference - in_tank) * per_degree, unit, describe)


def _is_wanted(line: str, entries: Entries, steps: Steps) -> bool:
    """Of a line that only ships' papers have."""
    return entries.texts.get("survey_lines") == "yes" or STATED + steps.prefix + line in entries.texts


def work_gauge(working: TicketWorking, tank: Tank | None, unit: str | None = None) -> Stock:
    """Adds the lines of one gauge. `unit` holds a closing gauge to the opening one's unit."""
    entries, steps = working.entries, working.steps
    _, thermal = working.read_temperature()
    if not SHIPS_ENTRIES.isdisjoint(entries.texts):
        check_the_attitude(entries, steps)
    total = volume_or_gauge(entries, steps, "tov", "gauge", tank)
    unit = unit or total.volume.unit
    if not steps.prefix:
        typed = (entries.quantity(name) for name in _TYPED_VOLUMES if name in entries)
        working.keep_places_of(unit, *(volume.number for volume in typed if volume.unit == unit))
    if total.is_typed and "gauge" in entries:
        _check_the_gauge(working, tank, total.volume)
    _add_shown(working, total.shown)

    def add_looked(name: str, looked: Looked) -> Decimal:
        steps.notices += looked.notices
        is_typed = looked.is_typed and looked.volume.unit == unit
        return working.volume(name, resized(*looked.volume, unit), unit, looked.source.__str__, is_typed)

    tov = add_looked("tov", total)
    water = Looked(Quantity(Decimal(0), unit), "None")
    if "free_water" in entries or "water_gauge" in entries:
        water = volume_or_gauge(entries, steps, "free_water", "water_gauge", tank)
    if resized(*water.volume, unit) > resized(*total.volume, unit):
        name = "free_water" if "free_water" in entries else "water_gauge"
        raise entries.error(
            name, f"is more than the tank holds, {steps.lines[steps.prefix + 'tov'].text}. Check both figures."
        )
    free_water = add_looked("free_water", water)
    ctsh = _shell_factor(working)
    ctl = working.add_ctl(thermal)
    roof = _roof_adjustment(working, ctl, unit, _roof_floats(working, tank, total.innage))
    observed = (tov - free_water) * ctsh + roof
    if observed < 0 and not steps.forced:
        name = "roof_weight" if "roof_weight" in entries else "roof_volume_per_degree"
        raise entries.error(
            name, "takes away more than the tank holds, so the roof cannot be afloat. Check it and the volume."
        )

    def describe_gov() -> str:
        return f"({brief(tov, 6)} − {brief(free_water, 6)}) × {ctsh:f} + {brief(roof, 6)}".replace("+ -", "− ")

    gov = working.volume("gov", observed, unit, describe_gov)
    base = working.liquid.base
    gsv = working.volume(
        "gsv", gov * steps.as_used(ctl), unit, lambda: f"{brief(gov, 6)} × {brief(ctl, 12)}, at {base}"
    )
    if _is_wanted("tcv", entries, steps):
        working.volume("tcv", gsv + free_water, unit, lambda: f"{brief(gsv, 6)} + {brief(free_water, 6)}")
    csw = working.csw()
    nsv = working.volume("nsv", gsv * csw, unit, lambda: f"{brief(gsv, 6)} × {csw:f}")
    air_scale = add_weight_factor(entries, steps, working.liquid, unit) if _is_wanted("wcf", entries, steps) else 1
    add_weights(entries, steps, working.liquid, nsv, unit, TIES_AWAY, air_scale)
    return Stock(gov, gsv, csw, nsv, unit)
