"""A trainee with a pocket calculator. They know only what a practice page shows, and do as each hint says."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import prod

from by_hand import half_up


def figure(text):
    return Decimal(re.search(r"[-+]?[0-9.]*[0-9]", text)[0])


def inches(gauge):
    feet, whole, quarters = re.fullmatch(r"([0-9]+)' ([0-9]+)(?: ([0-9]/[0-9]))?\"", gauge).groups()
    return 12 * int(feet) + int(whole) + Decimal(float(Fraction(quarters or 0)))


def answers(given, rules, extracts, places):
    """`extracts` are by title, and `places` by the label of each line that is asked, in order."""
    done, rules = {}, " ".join(rules)

    def of(*labels):
        return next(
            (done[each] if each in done else figure(given[each]) for each in labels if each in done | given), None
        )

    def rule(before):
        return figure(re.split(before, rules, maxsplit=1)[1])

    def read(label, *temperatures):
        header, low, high = next(rows for title, rows in extracts.items() if title.startswith(label))
        mine = done.get("Column") or str(done.get("API gravity at 60 °F", done.get("Density at base")))
        at = 1 if len(header) == 2 else next(at for at, text in enumerate(header) if mine in text.split())
        return Decimal(low[at]) + (of(*temperatures) - Decimal(low[0])) * (Decimal(high[at]) - Decimal(low[at]))

    def shell():
        degrees = half_up((7 * of("Tank temperature") + of("Ambient temperature")) / 8, 0)
        return (1 + rule(r"\(1 \+") * (degrees - rule("that −"))) ** 2

    def column():
        density = given["Gravity or density"]
        return "A" if (figure(density) <= Decimal("14.9") if "API" in density else figure(density) >= 966) else "B"

    line = ("Line temperature", "Tank temperature", "Line or tank temperature")
    sample = ("Sample temperature", "Temperature", "Test temperature", "Temperature before")
    ways = {
        **{label: partial(read, label, *sample) for label in ("API gravity at 60 °F", "Density at base")},
        **{label: partial(read, label, *line) for label in ("CTL", "CPL", "VCF")},
        **{
            f"{side} liquid, {name}{side[0].lower()}": partial(read, f"{side} liquid, {name}", f"{side} temperature")
            for side in ("Meter", "Prover")
            for name in ("CTL", "CPL")
        },
        "Closing CTL": partial(read, "Closing CTL", "Closing tank temperature"),
        "VCF (CTPL)": lambda: of("CTL") * of("CPL") if "CPL" in done else read("VCF (CTPL)", *line),
        "Corrected reading": lambda: of("Reading", "Hydrometer reading") + of("Meniscus"),
        "Column": column,
        "Indicated volume, IV": lambda: (
            of("Pulses") / of("K-factor") if "Pulses" in given else of("Closing reading") - of("Opening reading")
        ),
        "Combined factor, CCF": lambda: of("CTL") * of("CPL") * of("Meter factor"),
        "Shell factor, CTSh": shell,
        "Total observed, TOV": lambda: inches(given["Gauge"]) * of("Volume per inch"),
        "Closing TOV": lambda: inches(given["Closing gauge"]) * of("Volume per inch"),
        "Gross observed, GOV": lambda: (of("Table volume, TOV") - of("Free water")) * of("Shell factor, CTSh"),
        "Gross standard, GSV": lambda: (
            of("Indicated volume, IV", "Gross observed, GOV", "Total observed, TOV", "Table volume, TOV")
            * of("Combined factor, CCF", "CTL")
        ),
        "Closing GSV": lambda: of("Closing TOV") * of("Closing CTL"),
        "GSV transferred": lambda: of("Gross standard, GSV") - of("Closing GSV"),
        "S&W factor, CSW": lambda: 1 - of("Sediment and water") / 100,
        "Net standard, NSV": lambda: (
            of("Gross standard, GSV") * of("S&W factor, CSW")
            if "S&W factor, CSW" in done
            else of("Table volume, TOV") * of("CTL")
        ),
        "NSV transferred": lambda: of("GSV transferred") * of("S&W factor, CSW"),
        "Standard volume": lambda: of("Observed volume") * of("VCF (CTPL)", "VCF"),
        "Weight in vacuo": lambda: of("Net standard, NSV") * rule("in vacuo of .*? base:"),
        "Weight in air": lambda: of("Net standard, NSV") * rule("in air of .*? base:"),
        "Meter combined, CCFm": lambda: of("Meter liquid, CTLm") * of("Meter liquid, CPLm"),
        "Meter standard, ISVm": lambda: of("Indicated volume, IV") * of("Meter combined, CCFm"),
        "Prover steel, CTSp": lambda: 1 + rule("coefficient is") * (of("Prover temperature") - rule(", from")),
        "Prover steel, CPSp": lambda: (
            1 + of("Prover pressure") * of("Inside diameter") / (rule("elasticity is") * of("Wall thickness"))
        ),
        "Prover combined, CCFp": lambda: prod(value for label, value in done.items() if label.startswith("Prover")),
        "Prover standard, GSVp": lambda: of("Base volume") * of("Prover combined, CCFp"),
        "Meter factor": lambda: of("Prover standard, GSVp") / of("Meter standard, ISVm"),
    }
    for label, count in places.items():
        done[label] = ways[label]() if count is None else half_up(ways[label](), count)
    return {label: str(value) for label, value in done.items()}
