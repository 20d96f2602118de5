"""Generated tickets with a cause planted in them, worked out by `by_hand`."""

import random
from collections import Counter
from decimal import Decimal

import by_hand
import vcfcore

# cause: the ways in which a ticket can have it
WAYS = {
    "edition": [{"edition": "1980"}],
    "factor-places": [{"places": 4}, {"places": 5}, {"places": None}, {"csw_places": 4}],
    "rounding-order": [{"other_rounding": True}],
    "table-cell": [{"printed": True}],
    "glass-correction": [{"glass": True}],
    "air-method": [{"table56": True}],
    "commodity": [{"commodity": "crude"}, {"commodity": "products"}],
    "observed-as-base": [{"observed_as_base": True}],
    "sample-temperature-as-line": [{"sample_as_line": True}],
    "base-temperature": [{"base_f": 59.0}, {"base_f": 68.0}],
    "psia": [{"extra_psi": 14.696}, {"extra_psi": -14.696}],
    "cpl-omitted": [{"no_cpl": True}],
    "meter-factor-omitted": [{"mf_power": 0}],
    "meter-factor-inverted": [{"mf_power": -1}],
    "sw-omitted": [{"sw_times": 0}],
    "sw-as-fraction": [{"sw_times": 100}, {"sw_times": Decimal("0.01")}],
    "free-water-omitted": [{"no_water": True}],
    "shell-omitted": [{"no_shell": True}],
    "roof-sign": [{"roof_sign": -1}],
    "air-vacuo": [{"vacuo_as_air": True}, {"roof_in_vacuo": True}],
    "asphalt-column": [{"column": "A"}, {"column": "B"}],
    "typo": [{}],
}
_ENTRIES = {
    "commodity": "commodity={}",
    "api": "density={} API",
    "sample_f": "density_temperature={} F",
    "line_f": "temperature={} F",
    "psig": "pressure={} psig",
    "sw": "sw={} %",
    "mf": "meter_factor={}",
    "opening": "opening={} bbl",
    "closing": "closing={} bbl",
    "tov": "tov={} bbl",
    "water": "free_water={} bbl",
    "closing_tov": "closing_tov={} bbl",
    "closing_line_f": "closing_temperature={} F",
    "shell": "shell={}",
    "ambient_f": "ambient={} F",
    "roof_lb": "roof_weight={} lb",
    "roof_api": "roof_reference_api={} API",
    "roof_bbl": "roof_volume_per_degree={} bbl",
}


def figure(rng, low, high, places):
    return Decimal(f"{rng.uniform(low, high):.{places}f}")


def new_ticket(rng, asphalt=False, meter=None):
    ticket = {"sw": figure(rng, 0.05, 0.95, 3 if rng.random() < 0.3 else 2)}
    if asphalt:
        column = rng.choice("AB")
        api = figure(rng, 5, 14, 1) if column == "A" else figure(rng, 16, 25, 1)
        ticket |= {"column": column, "api": api, "line_f": figure(rng, 250, 380, 0)}
    else:
        ticket |= {"commodity": rng.choice(["crude", "products"]), "api": figure(rng, 20, 62, 1)}
        ticket |= {"sample_f": figure(rng, 40, 100, 1), "line_f": figure(rng, 35, 115, 1)}
    size = 10 ** rng.uniform(2.3, 5)
    if rng.random() < 0.5 if meter is None else meter:
        ticket |= {"opening": figure(rng, 0, 800_000, 2), "mf": figure(rng, 0.994, 1.006, 4)}
        ticket["closing"] = ticket["opening"] + figure(rng, size, size, 2)
        return ticket if asphalt else ticket | {"psig": figure(rng, 30, 600, 0)}
    ticket |= {"tov": figure(rng, size, size, 2), "water": figure(rng, size / 500, size / 50, 2)}
    if rng.random() < 0.4:
        ticket |= {"closing_tov": figure(rng, size / 8, size / 2, 2)}
        ticket |= {"closing_line_f": ticket["line_f"] + figure(rng, -6, 6, 0)}
    if rng.random() < 0.6:
        ticket |= {"shell": rng.choice(["mild-steel", "304"]), "ambient_f": figure(rng, 20, 100, 0)}
    roof = rng.random() if size > 5000 and not asphalt else 1
    if roof < 0.35:
        ticket["roof_lb"] = figure(rng, 2 * size, 5 * size, 0)
    elif roof < 0.7:
        ticket |= {"roof_api": Decimal("35.0"), "roof_bbl": figure(rng, size / 20000, size / 5000, 2)}
    return ticket


def worked(ticket, **way):
    return (by_hand.meter_ticket if "mf" in ticket else by_hand.tank_ticket)(ticket, **way)


def entries_of(ticket, lines):
    """The calculation's name and its fields."""
    fields = dict(_ENTRIES[name].format(value).split("=") for name, value in ticket.items() if name in _ENTRIES)
    if "column" in ticket:
        fields["liquid"] = "asphalt"
    if "closing_tov" in ticket:
        fields["closing_free_water"] = fields["free_water"]
    stated = {f"stated_{name}": str(value) for name, value in lines.items()}
    return "meter-ticket" if "mf" in ticket else "tank-ticket", fields | stated


def causes_named(ticket, lines):
    name, fields = entries_of(ticket, lines)
    return [found.cause for found in vcfcore.explain(name, **fields)]


def only_nsv(lines):
    return {name: value for name, value in lines.items() if name.endswith("nsv")}


def mistyped(rng, number):
    text = list(str(number))
    index = rng.choice([index for index, character in enumerate(text) if character.isdigit()])
    if index and text[index - 1].isdigit() and rng.random() < 0.5:
        text[index - 1], text[index] = text[index], text[index - 1]
    else:
        text[index] = rng.choice("123456789")
    return Decimal("".join(text))


def planted(rng, cause, stated):
    """A ticket whose stated lines the cause changes. A cause that changes nothing leaves nothing to find."""
    while True:
        ticket = new_ticket(rng, asphalt=cause == "asphalt-column")
        right, wrong = stated(worked(ticket)), stated(worked(ticket, **rng.choice(WAYS[cause])))
        if cause == "typo":
            name = rng.choice(list(wrong))
            wrong[name] = mistyped(rng, wrong[name])
        if any(by_hand.half_up(right[name], -value.as_tuple().exponent) != value for name, value in wrong.items()):
            name, fields = entries_of(ticket, wrong)
            if vcfcore.calculate(name, **fields).verdict == "differs":
                return ticket, wrong


def recall(stated, per_cause, seed):
    """For each cause, how often it was named and how often first."""
    rng, named, first = random.Random(seed), Counter(), Counter()
    for cause in WAYS:
        for _ in range(per_cause):
            causes = causes_named(*planted(rng, cause, stated))
            named[cause] += cause in causes
            first[cause] += causes[:1] == [cause]
    return named, first


def invented(stated, count, seed):
    """How many tickets with an arbitrary error, of 0.03 to 3 % in the NSV, are given a cause."""
    rng, offered, tried = random.Random(seed), 0, 0
    while tried < count:
        ticket = new_ticket(rng)
        lines = {name: value for name, value in stated(worked(ticket)).items() if "mass" not in name}
        ((name, nsv),) = only_nsv(lines).items()
        lines[name] = by_hand.half_up(float(nsv) * (1 + rng.choice((-1, 1)) * 10 ** rng.uniform(-3.5, -1.5)), 2)
        if lines[name] != nsv:
            tried += 1
            offered += bool(causes_named(ticket, lines))
    return offered
