"""Generated tickets with conventions and slips planted in them, worked out by `by_hand`."""

import random
import sys
from collections import Counter
from decimal import Decimal
from functools import partial
from multiprocessing import Pool

import by_hand
import vcfcore

# cause: the ways in which a ticket can have it
SLIPS = {
    "ctl-omitted": [{"no_ctl": True}, {"no_ctl": True, "shows_ctl": True}],
    "ctl-inverted": [{"ctl_inverted": True}],
    "commodity": [{"commodity": "crude"}, {"commodity": "products"}],
    "observed-as-base": [{"observed_as_base": True}],
    "sample-temperature-as-line": [{"sample_as_line": True}],
    "base-temperature": [{"base_f": 68.0}],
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


def new_ticket(rng, asphalt=False, meter=None, size=None):
    ticket = {"sw": figure(rng, 0.05, 0.95, 3 if rng.random() < 0.3 else 2)}
    if asphalt:
        column = rng.choice("AB")
        api = figure(rng, 5, 14, 1) if column == "A" else figure(rng, 16, 25, 1)
        ticket |= {"column": column, "api": api, "line_f": figure(rng, 250, 380, 0)}
    else:
        ticket |= {"commodity": rng.choice(["crude", "products"]), "api": figure(rng, 20, 62, 1)}
        ticket |= {"sample_f": figure(rng, 40, 100, 1), "line_f": figure(rng, 35, 115, 1)}
    size = size * rng.uniform(0.9, 1.1) if size else 10 ** rng.uniform(2.3, 5)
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


def rack_ticket(rng, asphalt=False):
    """A truck's load of about 7,500 gal, metered in whole gallons."""
    ticket = new_ticket(rng, asphalt, meter=True) | {"unit": "gal", "opening": figure(rng, 0, 800_000, 0)}
    return ticket | {"closing": ticket["opening"] + figure(rng, 6000, 9000, 0)}


SIZES = {
    "truck": partial(new_ticket, size=180),
    "rack": rack_ticket,
    "pipeline": partial(new_ticket, size=20_000),
}


def worked(ticket, **way):
    return (by_hand.meter_ticket if "mf" in ticket else by_hand.tank_ticket)(ticket, **way)


def entries_of(ticket, lines):
    """The calculation's name and its fields."""
    fields = dict(_ENTRIES[name].format(value).split("=") for name, value in ticket.items() if name in _ENTRIES)
    if ticket.get("unit") == "gal":
        fields = {name: text.replace(" bbl", " gal") for name, text in fields.items()}
    if "column" in ticket:
        fields["liquid"] = "asphalt"
    if "closing_tov" in ticket:
        fields["closing_free_water"] = fields["free_water"]
    stated = {f"stated_{name}": str(value) for name, value in lines.items()}
    if "column" in ticket:
        stated.pop("stated_api60", None)
    return "meter-ticket" if "mf" in ticket else "tank-ticket", fields | stated


def only_nsv(lines):
    return {name: value for name, value in lines.items() if name.endswith("nsv")}


def explained(name, fields):
    return vcfcore.explain(name, **fields)


def outcome_of(name, fields):
    return vcfcore.check(name, **fields).outcome


def is_cleared(name, fields):
    return outcome_of(name, fields) in ("agrees", "convention")


def mixed(rng):
    """Any mix of conventions."""
    way = {"places": rng.choice([4, 5, None]), "csw_places": rng.choice([4, 5])}
    way |= {name: rng.random() < 0.4 for name in ("other_rounding", "glass", "table56", "ccf_only")}
    if rng.random() < 0.4:
        way |= {"edition": "1980", "printed": rng.random() < 0.3}
    return way | {"cut": rng.random() < 0.1}


def shows(ticket, stated, way, beside=None):
    """Whether the way changes a stated line. A cause that changes nothing leaves nothing to find."""
    right, wrong = stated(worked(ticket, **beside or {})), stated(worked(ticket, **(beside or {}) | way))
    return any(by_hand.half_up(right[name], -value.as_tuple().exponent) != value for name, value in wrong.items())


# Each of the following makes one ticket, and says whether the program was right about it.


def right_ticket(rng, meter):
    ticket = new_ticket(rng, meter=meter)
    return is_cleared(*entries_of(ticket, worked(ticket, **mixed(rng))))


def right_ullage_line(rng):
    density, degrees = figure(rng, 0.72, 0.99, 4), figure(rng, 5, 55, 1)
    volume = by_hand.half_up(10 ** rng.uniform(1.3, 4), 3)
    way = rng.choice([{"printed": True}, {}, {"plain": True, "places": 5, "chained": True}, {"plain": True}])
    lines = by_hand.ullage_line(density, degrees, volume, **way)
    fields = {
        "commodity": "products",
        "density": f"{density} kg/L",
        "temperature": f"{degrees} C",
        "tov": f"{volume} m3",
    }
    return is_cleared("tank-ticket", fields | {f"stated_{name}": text for name, text in lines.items()})


def one_slip(rng, stated, with_conventions=False):
    cause = rng.choice(list(SLIPS))
    while True:
        ticket, way = new_ticket(rng, asphalt=cause == "asphalt-column"), rng.choice(SLIPS[cause])
        beside = mixed(rng) | {"printed": False, "cut": False} if with_conventions and "column" not in ticket else {}
        if shows(ticket, stated, way, beside):
            found = explained(*entries_of(ticket, stated(worked(ticket, **beside | way))))
            return any(cause in each.causes for each in found)


def two_slips(rng):
    while True:
        ticket, causes = new_ticket(rng), rng.sample([cause for cause in SLIPS if cause != "asphalt-column"], 2)
        one, other = (rng.choice(SLIPS[cause]) for cause in causes)
        if not one.keys() & other.keys() and shows(ticket, dict, one, other) and shows(ticket, dict, other, one):
            found = explained(*entries_of(ticket, worked(ticket, **one | other)))
            return any(set(causes) <= set(each.causes) for each in found)


def misread_degree(rng, stated):
    ticket = new_ticket(rng, meter=True)
    lines = stated(worked(ticket | {"line_f": ticket["line_f"] + 1}))
    return not any("base-temperature" in each.causes for each in explained(*entries_of(ticket, lines)))


def arbitrary_error(rng, stated, size=None):
    """0.03 to 3 % in the NSV."""
    ticket = new_ticket(rng, size=size)
    lines = {name: value for name, value in stated(worked(ticket)).items() if "mass" not in name}
    ((name, nsv),) = only_nsv(lines).items()
    lines[name] = by_hand.half_up(float(nsv) * (1 + rng.choice((-1, 1)) * 10 ** rng.uniform(-3.5, -1.5)), 2)
    return not any(each.kind == "slip" for each in explained(*entries_of(ticket, lines)))


# What is measured: how one ticket is made and judged, and the share that must come out right.
MEASURES = {
    "right ullage line is cleared": (right_ullage_line, 0.98),
    "right meter ticket is cleared, every line stated": (partial(right_ticket, meter=True), 0.98),
    "right tank ticket is cleared, every line stated": (partial(right_ticket, meter=False), 0.98),
    "one slip is named, every line stated": (partial(one_slip, stated=dict), 0.97),
    "one slip is named, only NSV stated": (partial(one_slip, stated=only_nsv), 0.8),
    "one slip under mixed conventions is named": (partial(one_slip, stated=dict, with_conventions=True), 0.9),
    "two slips are both named": (two_slips, 0.95),
    "1 °F misread is not called a 15 °C base, every line stated": (partial(misread_degree, stated=dict), 0.95),
    "1 °F misread is not called a 15 °C base, only NSV stated": (partial(misread_degree, stated=only_nsv), 0.95),
    "no slip is invented on 180 bbl, every line stated": (partial(arbitrary_error, stated=dict, size=180), 0.97),
    "no slip is invented on 180 bbl, only NSV stated": (partial(arbitrary_error, stated=only_nsv, size=180), 0.97),
    "no slip is invented on any size, only NSV stated": (partial(arbitrary_error, stated=only_nsv), 0.95),
}


def measured(name, count):
    rng = random.Random(name)
    return sum(MEASURES[name][0](rng) for _ in range(count)) / count


# The outcomes of whole sets of tickets: one kind, on one size, with every line stated or the net alone.

STATED = {"every line": dict, "net alone": only_nsv}
ERROR_IN_NET, ERROR_IN_CTL = "arbitrary error in the net", "arbitrary error in CTL, carried on"
FAULTS = (*SLIPS, ERROR_IN_NET, ERROR_IN_CTL)
METHODS = {
    "mixed conventions": mixed,
    "1952 tables": lambda rng: {"edition": "1952", "places": 4},
    "three-place factors": lambda rng: {"places": 3},
    "composite factor, not declared": lambda rng: mixed(rng) | {"no_cpl": True},
    "compensated meter, not declared": lambda rng: mixed(rng) | {"no_ctl": True},
}
_TRIES = 200  # for a ticket of the size that leaves room for the fault


def is_small(ticket, wrong):
    """Whether the net and the weight are within 0.02 % or one last digit, which the outcomes allow to be cleared."""
    right = worked(ticket) | only_nsv(worked(ticket | {"unit": "bbl"}))  # the net to two places, whatever is printed
    results = [name for name in wrong if name.endswith(("nsv", "mass_air"))]
    return all(
        abs(wrong[name] - right[name]) <= max(right[name] / 5000, Decimal(1).scaleb(wrong[name].as_tuple().exponent))
        for name in results
    )


def with_fault(rng, ticket, fault):
    """The ticket's lines. An arbitrary error is 0.03 to 0.3 %, up or down."""
    if fault in SLIPS:
        return worked(ticket, **rng.choice(SLIPS[fault]))
    share = Decimal(rng.choice((-3, 3)) * 10 ** rng.uniform(-4, -3))
    if fault == ERROR_IN_CTL:
        return worked(ticket, ctl_error=by_hand.half_up(share, 4))
    lines = {name: value for name, value in worked(ticket).items() if "mass" not in name}
    ((name, nsv),) = only_nsv(lines).items()
    return lines | {name: by_hand.volume_of(nsv * (1 + share), ticket, {})}


def wrong_outcomes(fault, size, stated, count, small=False):
    """The outcomes of wrong tickets whose difference is small, or is not. Empty if the fault gives no such ticket."""
    rng, outcomes = random.Random(f"{fault} {size} {stated}"), Counter()
    for _ in range(count):
        for _ in range(_TRIES):
            ticket = SIZES[size](rng, asphalt=fault == "asphalt-column")
            right, wrong = STATED[stated](worked(ticket)), STATED[stated](with_fault(rng, ticket, fault))
            if any(wrong[name] != right[name] for name in wrong) and is_small(ticket, wrong) == small:
                outcomes[outcome_of(*entries_of(ticket, wrong))] += 1
                break
        else:
            break
    return outcomes


def right_outcomes(method, size, stated, count):
    rng, outcomes = random.Random(f"{method} {size} {stated}"), Counter()
    while outcomes.total() < count:
        ticket = SIZES[size](rng)
        if "mf" in ticket or "declared" not in method:
            lines = STATED[stated](worked(ticket, **METHODS[method](rng)))
            outcomes[outcome_of(*entries_of(ticket, lines))] += 1
    return outcomes


def share(outcomes, *names):
    return sum(outcomes[name] for name in names) / outcomes.total()


def passed(outcomes):
    return share(outcomes, "agrees", "convention")


def print_table(pool, title, kinds, outcomes_of, cell):
    """As Markdown: a row for each kind of ticket, and one for all of them."""
    sets = [(size, stated) for stated in STATED for size in SIZES]
    print(f"\n| {title} |", *(f"{size}, {stated} |" for size, stated in sets))
    print("|---" * (len(sets) + 1) + "|")
    rows = {kind: pool.starmap(outcomes_of, [(kind, *each) for each in sets]) for kind in kinds}
    rows["all"] = [sum(column, Counter()) for column in zip(*rows.values(), strict=True)]
    for kind, row in rows.items():
        print(f"| {kind} |", *(f"{cell(outcomes) if outcomes else ''} |" for outcomes in row))
    print("In all:", dict(sum(rows["all"], Counter())), flush=True)


def main(count):
    """`count` tickets for each measure, and a fifth as many for each set of a table."""

    def excused(outcomes):
        return f"{100 * passed(outcomes):.1f}"

    def queried_and_accused(outcomes):
        return f"{100 * share(outcomes, 'query'):.1f} / {100 * share(outcomes, 'differs'):.1f}"

    in_a_set = count // 5
    with Pool() as pool:
        print_table(pool, "Wrong tickets excused, %", FAULTS, partial(wrong_outcomes, count=in_a_set), excused)
        small = partial(wrong_outcomes, count=in_a_set, small=True)
        print_table(pool, "Small slips excused, %", SLIPS, small, excused)
        right = partial(right_outcomes, count=in_a_set)
        print_table(pool, "Right tickets queried / called Differs, %", METHODS, right, queried_and_accused)
        for name, found in zip(MEASURES, pool.map(partial(measured, count=count), MEASURES), strict=True):
            print(f"{found:6.1%}  {name}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
