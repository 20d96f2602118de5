"""The entries of each kind of made-up ticket, and the lines that are asked of it."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.proving_run import RUN_LINES
from vcfcore.quantities.capacity import Tank
from vcfcore.standards import d1298, d1555
from vcfcore.training.made_up.dice import Dice
from vcfcore.training.made_up.tanks import gauge, strapped_tank
from vcfcore.training.problem import Problem


class _Oil(NamedTuple):
    name: str  # as a ticket has it
    commodity: str
    low_api: float
    high_api: float


_CRUDE = _Oil("Crude oil", "crude", 24, 46)
_FUEL_OIL = _Oil("Fuel oil, RMG 380", "products", 12, 19)
_CLEAN_PRODUCTS = (
    _Oil("Diesel fuel", "products", 32, 36),
    _Oil("Jet fuel", "products", 40, 46),
    _Oil("Gasoline, regular", "products", 56, 63),
)
_AROMATICS = ("benzene", "toluene", "styrene", "p-xylene", "cyclohexane")
_BY_HAND = {"volume_rounding": "each"}  # as a pocket calculator's working is written down
_PLAIN_METER = {"composite": "no", "compensated": "no"}
_PULSES_PER_UNIT = 8400
_SHIPS_TANKS = (("1P", "1S"), ("2P", "2S"))  # the two of a pair are alike, and share a table


def _at_base(dice: Dice, oil: _Oil) -> dict[str, str]:
    return {"commodity": oil.commodity, "density": dice.density(oil.low_api, oil.high_api)}


def _sampled(dice: Dice, oil: _Oil) -> dict[str, str]:
    return _at_base(dice, oil) | {"density_temperature": dice.temperature(68, 92)}


def _any_oil(dice: Dice) -> _Oil:
    return _CRUDE if dice.is_one_in(2) else dice.one_of(_CLEAN_PRODUCTS)


def _off_base(dice: Dice, step: str = "0.5") -> str:
    """A temperature that is far enough from the base for its correction to matter."""
    if dice.is_one_in(4):
        return dice.temperature(40, 54, step)
    return dice.temperature(66, 100, step)


def _readings(dice: Dice, low_bbl: float, high_bbl: float) -> dict[str, str]:
    opening, unit = dice.volume(10_000, 800_000).split()
    passed, _ = dice.volume(low_bbl, high_bbl).split()
    return {
        "opening": f"{opening} {unit}",
        "closing": f"{Decimal(opening) + Decimal(passed)} {unit}",
        "meter_factor": str(dice.figure(0.994, 1.006, "0.0001")),
    }


def _named(oil: _Oil) -> dict[str, str]:
    return {"product_name": oil.name}


def vcf_of_an_oil(dice: Dice) -> Problem:
    oil = _any_oil(dice)
    fields = _at_base(dice, oil) | {"temperature": _off_base(dice), "tov": dice.volume(150, 9000)}
    return Problem("tank-ticket", fields | _BY_HAND, ("ctl", "gsv"), clutter=_named(oil))


def hydrometer_test(dice: Dice) -> Problem:
    unit = "kg/m3" if dice.is_metric else "API"
    _, meniscus = dice.one_of(d1298.NOMINAL_MENISCUS[unit])
    fields = {
        "commodity": _CRUDE.commodity,
        "appearance": "opaque",
        "reading": dice.density(_CRUDE.low_api, _CRUDE.high_api),
        "temperature": _off_base(dice),
        "meniscus_correction": f"{meniscus} {unit}",
    }
    return Problem("hydrometer", fields, ("corrected_reading", dice.density_line), clutter=_named(_CRUDE))


def bill_of_lading(dice: Dice) -> Problem:
    oil = dice.one_of(_CLEAN_PRODUCTS)
    fields = _at_base(dice, oil) | {"volume": dice.truckload(), "temperature": _off_base(dice, "0.1")}
    fields |= {"volume_places": "0", "compensated": "no"}
    return Problem("meter-ticket", fields, ("ctl", "nsv"), clutter=_named(oil))


def lact_ticket(dice: Dice) -> Problem:
    fields = _readings(dice, 500, 9000) | _sampled(dice, _CRUDE) | _PLAIN_METER
    fields |= {"temperature": _off_base(dice, "0.1"), "pressure": dice.pressure(80, 400), "sw": dice.sediment()}
    asked = ("iv", dice.density_line, "ctl", "cpl", "ccf", "gsv", "csw", "nsv")
    return Problem("meter-ticket", fields, asked, clutter=_named(_CRUDE))


def proving_report(dice: Dice) -> Problem:
    oil, pressure = _any_oil(dice), dice.pressure(150, 450)
    degrees, scale = _off_base(dice).split()
    volume, unit = dice.figure(2, 9, "0.0001"), "m3" if dice.is_metric else "bbl"
    bore, wall = ("304.8 mm", "9.5 mm") if dice.is_metric else ("12.000 in", "0.375 in")
    pulses = volume * _PULSES_PER_UNIT * dice.figure(0.996, 1.004, "0.00001")
    fields = _at_base(dice, oil) | {
        "prover_volume": f"{volume} {unit}",
        "steel": "mild-steel",
        "inside_diameter": bore,
        "wall_thickness": wall,
        "k_factor": f"{_PULSES_PER_UNIT} /{unit}",
        "compensated": "no",
        "run1_pulses": str(round(pulses)),
        "run1_prover_temperature": f"{degrees} {scale}",
        "run1_meter_temperature": f"{Decimal(degrees) + dice.figure(-1, 1, '0.5')} {scale}",
        "run1_prover_pressure": pressure,
        "run1_meter_pressure": pressure,
    }
    lines = [line for line in RUN_LINES if line != "pulses"]
    return Problem("proving", fields, (*lines, "meter_factor"), clutter=_named(oil))


def run_ticket(dice: Dice) -> Problem:
    tank = strapped_tank(dice, "Lease tank", 20, dice.figure(1.15, 2.76, "0.01"))
    fields = _sampled(dice, _CRUDE) | _BY_HAND | {"sw": dice.sediment(), "tank": tank.name}
    fields |= {"gauge": gauge(dice, 12, 18), "temperature": dice.temperature(72, 92)}
    fields |= {"closing_gauge": gauge(dice, 1, 6), "closing_temperature": dice.temperature(68, 84)}
    gauged = ("tov", "ctl", "gsv", "closing_tov", "closing_ctl", "closing_gsv")
    asked = (dice.density_line, *gauged, "transferred_gsv", "csw", "transferred_nsv")
    return Problem("tank-ticket", fields, asked, (tank,), clutter=_named(_CRUDE))


def tank_gauge_report(dice: Dice) -> Problem:
    oil, tank = _any_oil(dice), strapped_tank(dice, "Shore tank", 40, dice.figure(30, 120, "0.01"))
    fields = _sampled(dice, oil) | _BY_HAND | {"sw": dice.sediment(), "tank": tank.name, "shell": "mild-steel"}
    fields |= {"gauge": gauge(dice, 8, 38), "water_gauge": gauge(dice, 0.1, 0.7, is_whole=True)}
    fields |= {"temperature": _off_base(dice), "ambient": dice.temperature(35, 95)}
    asked = (dice.density_line, "tov", "free_water", "ctsh", "gov", "ctl", "gsv", "csw", "nsv")
    return Problem("tank-ticket", fields, asked, (tank,), clutter=_named(oil))


def weight_certificate(dice: Dice) -> Problem:
    oil = dice.one_of(_CLEAN_PRODUCTS)
    fields = _at_base(dice, oil) | _BY_HAND | {"tov": dice.truckload(), "temperature": _off_base(dice)}
    # Either gives a weight per unit of volume that has few digits.
    fields |= {"air_method": "table56"} if dice.is_metric else {"weighing_density": "lb/gal-4"}
    return Problem("tank-ticket", fields, ("ctl", "gsv", "mass_vacuo", "mass_air"), clutter=_named(oil))


def bunker_note(dice: Dice) -> Problem:
    fields = _at_base(dice, _FUEL_OIL) | _BY_HAND | {"tov": dice.volume(900, 9000)}
    fields |= {"temperature": dice.temperature(95, 125), "mass_unit": "t", "survey_lines": "yes"}
    fields |= {"air_method": "table56" if dice.is_metric else "table13"}
    on_the_note = {"sulphur": f"{dice.figure(0.38, 0.5, '0.01')} %", "viscosity": f"{dice.whole(180, 375)} mm²/s"}
    return Problem("tank-ticket", fields, ("ctl", "gsv", "wcf", "mass_air"), clutter=_named(_FUEL_OIL) | on_the_note)


def _ships_tanks(dice: Dice) -> list[Tank]:
    tanks = []
    for port, starboard in _SHIPS_TANKS:
        tank = strapped_tank(dice, port, 14, dice.figure(18, 34, "0.01"), ullage=True)
        tanks += [tank, replace(tank, name=starboard)]
    return tanks


def ullage_report(dice: Dice) -> Problem:
    oil, tanks = _any_oil(dice), _ships_tanks(dice)
    fields, asked = _at_base(dice, oil) | _BY_HAND, []
    coolest_f = dice.whole(68, 92)
    for number, tank in enumerate(tanks, 1):
        prefix = f"tank{number}_"
        fields[prefix + "name"] = tank.name
        fields[prefix + "gauge"] = gauge(dice, 1.5, 6, is_whole=True)
        fields[prefix + "temperature"] = dice.temperature(coolest_f, coolest_f + 4)
        asked += [prefix + line for line in ("tov", "ctl", "gsv")]
    return Problem("survey", fields, (*asked, "tov", "gsv"), tuple(tanks), clutter=_named(oil))


def asphalt_ticket(dice: Dice) -> Problem:
    density = f"{dice.whole(930, 1040)} kg/m3" if dice.is_metric else f"{dice.figure(4, 20, '0.1')} API"
    fields = {"liquid": "asphalt", "density": density, "temperature": dice.temperature(270, 350)}
    fields |= {"tov": dice.truckload()} | _BY_HAND
    return Problem("tank-ticket", fields, ("column", "ctl", "gsv"), clutter={"product_name": "Asphalt"})


def aromatics_ticket(dice: Dice) -> Problem:
    product = dice.one_of(_AROMATICS)
    fields = {"liquid": "aromatics", "product": product, "temperature": dice.temperature(66, 100)}
    fields |= {"tov": dice.truckload()} | _BY_HAND
    return Problem("tank-ticket", fields, ("ctl", "gsv"), clutter={"product_name": d1555.PRODUCTS[product].name})


def lpg_ticket(dice: Dice) -> Problem:
    density = f"{dice.figure(503, 580, '0.1')} kg/m3" if dice.is_metric else f"{dice.figure(0.503, 0.58, '0.001')} RD"
    fields = _readings(dice, 150, 3000) | _PLAIN_METER | {"liquid": "lpg", "density": density}
    fields |= {"temperature": _off_base(dice), "pressure": dice.pressure(280, 600)}
    return Problem("meter-ticket", fields, ("iv", "ctl", "cpl", "ccf", "gsv"), clutter={"product_name": "LPG"})
