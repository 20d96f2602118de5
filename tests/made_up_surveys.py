"""Made-up ships' reports, worked without the product (see by_hand.py), and the faults that are planted in them.

Run it to measure how they are judged: python tests/made_up_surveys.py [COUNT]
"""

import random
import sys
from collections import Counter
from decimal import Decimal

import by_hand
import vcfcore
from vcfcore.explaining.diagnosis import diagnose

# The ways of three real reports: nearest printed cell; the routine's steps; the plain formula, chained.
METHODS = ({"printed": True}, {}, {"plain": True, "places": 5, "chained": True})
GRADES = {"Gasoline": (7200, 7600), "Gasoil": (8400, 8700), "Fuel oil": (9400, 9900)}
LINES = ("ctl", "gsv", "mass_air")


def new_tanks(rng, count):
    grades = rng.sample(list(GRADES), rng.choice((1, 1, 2)))
    densities = {grade: Decimal(rng.randint(*GRADES[grade])) / 10_000 for grade in grades}
    tanks = []
    for at in range(count):
        grade = grades[at * len(grades) // count]
        tov, water = Decimal(rng.randint(60_000, 4_000_000)) / 1000, Decimal(rng.randint(500, 9000)) / 1000
        tank = {"name": f"{at // 2 + 1}{'PS'[at % 2]}", "grade": grade, "density": densities[grade], "tov": tov}
        tanks.append(tank | {"water": water, "celsius": Decimal(rng.randint(220, 480)) / 10})
    return tanks


def row_of(tank, method):
    figures = by_hand.ullage_line(tank["density"], tank["celsius"], tank["tov"] - tank["water"], **method)
    return {line: Decimal(text.split()[0]) for line, text in figures.items()}


def totals_of(rows):
    return {line: sum(row[line] for row in rows) for line in LINES[1:]}


def fields_of(tanks, rows, totals, lines=LINES):
    """With nothing said of the method."""
    fields = {"commodity": "products", "mass_unit": "t"}
    for number, (tank, row) in enumerate(zip(tanks, rows, strict=True), 1):
        own = {"name": tank["name"], "grade": tank["grade"], "tov": f"{tank['tov']} m3"}
        own |= {"free_water": f"{tank['water']} m3", "temperature": f"{tank['celsius']} C"}
        fields |= {
            f"tank{number}_{name}": text for name, text in (own | {"density": f"{tank['density']} kg/L"}).items()
        }
        fields |= {f"stated_tank{number}_{line}": str(row[line]) for line in lines}
    return fields | {f"stated_{line}": str(total) for line, total in totals.items()}


def swapped(figure):
    """Its first two unlike neighbours before the decimal point, the other way round."""
    text = str(figure)
    at = next(at for at in range(len(text)) if text[at + 1] not in (text[at], "0" if not at else ""))
    return Decimal(text[:at] + text[at + 1] + text[at] + text[at + 2 :]) if "." not in text[at : at + 2] else figure + 7


def report(seed, fault="", count=8, lines=LINES):
    """Its fields, and the line at which the fault enters."""
    rng = random.Random(seed)
    tanks, method = new_tanks(rng, count), METHODS[seed % len(METHODS)]
    rows, at = [row_of(tank, method) for tank in tanks], rng.randrange(count)
    totals, line = None, f"tank{at + 1}_gsv"
    if fault == "free-water-omitted":
        rows[at] = row_of(tanks[at] | {"water": 0}, method)
    elif fault == "ctl-omitted":
        rows[at] = row_of(tanks[at] | {"celsius": 15}, method) | {"ctl": rows[at]["ctl"]}
    elif fault == "typo":
        rows[at]["mass_air"], line = swapped(rows[at]["mass_air"]), f"tank{at + 1}_mass_air"
    elif fault == "tank-omitted":
        totals, line = totals_of(rows[:at] + rows[at + 1 :]), "gsv"
    elif fault == "wrong-total":
        totals, line = totals_of(rows), "mass_air"
        totals[line] += Decimal(rng.randint(1345, 9987)) / 1000
    elif fault == "water in every tank":
        rows, line = [row_of(tank | {"water": 0}, method) for tank in tanks], "tank1_gsv"
    return fields_of(tanks, rows, totals or totals_of(rows), lines), line


FAULTS = ("free-water-omitted", "ctl-omitted", "typo", "tank-omitted", "wrong-total", "water in every tank")


def cause_of(fault):
    return "free-water-omitted" if fault == "water in every tank" else fault


def judged(seed, fault, count, lines):
    fields, line = report(seed, fault, count, lines)
    found = diagnose(vcfcore.calculate("survey", **fields))
    is_told = [(each.line, each.cause) for each in found.faults] == [(line, cause_of(fault))]
    return f"{found.outcome}{', told alone at its line' if is_told else ''}"


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 60)
    for stated in (LINES, LINES[1:], ()):
        print(f"Each tank states: {', '.join(stated) or 'nothing'}")
        for planted in ("", *FAULTS):
            if stated or planted != "typo":
                outcomes = Counter(judged(seed, planted, 4 + seed % 13, stated) for seed in seeds)
                print(f"  {planted or 'right':22}", dict(outcomes.most_common()), flush=True)
