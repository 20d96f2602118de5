"""A meter proving, after MPMS 12.2.3 and 4.8. The chapters were not seen, so no conformance is claimed."""

from collections.abc import Sequence
from decimal import Decimal

from vcfcore.calculations.amounts import places_in_words
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.calculations.proving_fields import FIELDS, PREFIXES, RUN_FIELDS
from vcfcore.calculations.proving_run import RUN_LINES, Prover, Run, proved_liquid, to_a_tenth
from vcfcore.calculations.ticket import DENSITY_LINES, METER_FACTORS, note_federal_limits, read_k_factor
from vcfcore.quantities.figures import as_decimal, brief, places_of, rounded
from vcfcore.quantities.units import Quantity, in_unit, symbol
from vcfcore.standards import proving
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Basis, Steps

DO_NOT_REPEAT = "The runs do not repeat"
_NEEDED = ("prover_temperature", "meter_temperature")
_UNCONFIRMED = {
    "small-volume": "No real figures of a small volume prover were found to check this working against.",
    "tank": "The tank prover was checked against real figures at 60 °F only.",
}


def _run(entries: Entries, prefix: str) -> Run:
    kind, run = entries.choice("prover"), dict[str, Quantity]()
    has_volume = prefix + "volume" in entries or entries.texts.get("run_input") == "volume"
    if has_volume and prefix + "pulses" in entries:
        raise entries.error(prefix + "volume", "is given as well as pulses. Give one of the two.")
    needed = (*_NEEDED, "volume" if has_volume else "pulses", "detector_temperature" if kind == "small-volume" else "")
    for field in RUN_FIELDS[:-1]:
        name = prefix + field.name
        if name in entries or field.name in needed:
            run[field.name] = to_a_tenth(entries.quantity(name))
    if "prover_volume" not in run:
        run["prover_volume"] = entries.amount(
            "prover_volume" if kind != "tank" or "prover_volume" in entries else prefix + "prover_volume"
        )
    for name in run.keys() & {"pulses", "volume", "prover_volume"}:
        if run[name].number <= 0:
            raise entries.error(prefix + name if prefix + name in entries else name, "must be above 0. Check it.")
    return run


def _runs(entries: Entries, steps: Steps) -> dict[str, Run]:
    """Those that count, by prefix."""
    begun = {name.partition("_")[0] + "_" for name in entries.texts if not name.endswith("_left_out")}
    typed = [prefix for prefix in PREFIXES if prefix in begun] or [PREFIXES[0]]
    left_out = [prefix for prefix in typed if entries.texts.get(prefix + "left_out") == "yes"]
    if left_out == typed:
        raise entries.error(typed[0] + "left_out", "leaves no run at all. Take at least one.")
    steps.notices += (f"Run {prefix[3:-1]} is left out, and counts in no result." for prefix in left_out)
    runs = {prefix: _run(entries, prefix) for prefix in typed if prefix not in left_out}
    first = next(iter(runs.values()))
    for prefix, run in runs.items():
        for name in first.keys() ^ run.keys():
            lacking = prefix if name in first else next(iter(runs))
            raise entries.missing(lacking + name, "Another run has it. Type it for every run, or for none.")
    return runs


def _averaged(runs: Sequence[Run]) -> Run:
    units = {name: quantity.unit for name, quantity in runs[0].items()}
    sums = {name: sum((in_unit(run[name], unit) for run in runs), Decimal(0)) for name, unit in units.items()}
    return {name: to_a_tenth(Quantity(total / len(runs), units[name])) for name, total in sums.items()}


def _add_spread(entries: Entries, steps: Steps, runs: Sequence[Run], factors: Sequence[Decimal]) -> None:
    count = len(runs)
    if count < 2:
        steps.notices.append("One run cannot show whether the meter repeats.")
        return
    counted = "pulses" if "pulses" in runs[0] else "volume"
    by_data = entries.choice("method") == "average-data" and len({run["prover_volume"] for run in runs}) == 1
    values = [in_unit(run[counted], runs[0][counted].unit) for run in runs] if by_data else factors
    words = f"100 × ({max(values):f} − {min(values):f}) / {min(values):f}"
    found = steps.add("repeatability", proving.repeatability_percent(values), "%", "", words.__str__, 3)
    allowed, rule = proving.range_allowed_percent(count), f"MPMS 4.8's table for {count} runs"
    limit_words = f"{allowed} % of {rule}"
    if "repeatability_limit" in entries:
        allowed, rule = entries.amount("repeatability_limit").number, "the limit typed"
        limit_words = f"{allowed} % limit that was typed"
    if allowed is not None:
        steps.add("repeatability_limit", allowed, "%", "", f"From {rule}".__str__, 3)
        repeats = found.number <= allowed
        reason = f"range of {found.text} is {'within' if repeats else 'over'} the {limit_words}"
        steps.word("acceptance", "pass" if repeats else "fail", "", f"Their {reason}".__str__)
        if not repeats:
            steps.notices.append(f"{DO_NOT_REPEAT}: their {reason}.")
    else:
        steps.notices.append("MPMS 4.8's table has no limit for two runs. Type the contract's.")
    t, d2 = proving.T_AND_D2[count]
    spread = f"100 × {t} × ({max(factors):f} − {min(factors):f}) / ({d2} × √{count})"
    steps.add("uncertainty", proving.uncertainty_percent(factors), "%", "", spread.__str__, 3)


def _add_results(
    entries: Entries, prover: Prover, average: Run, unrounded: Decimal, words: str, prefix: str
) -> tuple[str, ...]:
    steps = prover.steps
    factor = in_force = steps.add("meter_factor", unrounded, "", "", words.__str__, 4).number
    headline, cpl, source = ("meter_factor",), Decimal(1), "no pressure is typed for it"
    if "normal_pressure" in entries:
        names, source = (prefix + "meter_temperature", "normal_pressure"), "CPL at the pressure typed for it"
        cpl = rounded(
            prover.liquid_factors(average["meter_temperature"], entries.quantity(names[1]), names)[1].unrounded, 5
        )
        steps.notices.append(
            "No real composite factor with a CPL above 1 was found to check against. US federal leases allow "
            "none for a Coriolis meter."
        )
    steps.add("composite_factor", factor * cpl, "", "", f"{factor} × {cpl}; {source}".__str__, 4)
    steps.add("accuracy", 1 / factor, "", "", f"1 / {factor}".__str__, 4)
    if "k_factor" in entries:
        k_factor = entries.amount("k_factor")
        new = k_factor.number / factor
        to_five_figures = new if new < 10**5 else round(new, 4 - new.adjusted())
        steps.add(
            "new_k_factor",
            to_five_figures,
            k_factor.unit,
            "",
            f"{k_factor} / {factor}".__str__,
            max(4 - new.adjusted(), 0),
        )
    if "applied_meter_factor" in entries:
        applied = entries.checked("applied_meter_factor", METER_FACTORS).number
        found = as_decimal(steps.lines["meter_factor"].unrounded)
        in_force = steps.add(
            "new_meter_factor",
            applied * found,
            "",
            "",
            f"{applied} × {brief(found)}".__str__,
            max(places_of(applied), 4),
        ).number
        headline = ("new_meter_factor",)
    note_federal_limits(in_force, steps)
    if "previous_meter_factor" in entries:
        last = entries.checked("previous_meter_factor", METER_FACTORS).number
        shift = steps.add("shift", in_force - last, "", "", f"{in_force} − {last}".__str__, 4).number
        steps.add(
            "shift_percent", 100 * (in_force - last) / last, "%", "", f"100 × ({in_force} − {last}) / {last}".__str__, 3
        )
        if abs(shift) > proving.LARGEST_SHIFT:
            steps.notices.append(
                f"The factor has shifted by more than {proving.LARGEST_SHIFT}. On US federal leases the meter "
                "then goes out of "
                "service, and the mean of both factors applies back to the last proving (43 CFR 3174.11, 30 "
                "CFR 250.1202)."
            )
    return headline


def _work(entries: Entries, steps: Steps) -> Basis:
    prover = Prover(entries, steps)
    steps.take(prover.liquid.steps, DENSITY_LINES)
    runs, factors = _runs(entries, steps), []
    first_prefix, first = next(iter(runs.items()))
    if "pulses" in first or "k_factor" in entries:
        read_k_factor(entries)
    unit = entries.amount("k_factor").unit[1:] if "pulses" in first else first["volume"].unit
    for steps.prefix, run in runs.items():
        gsvp, isvm = prover.work(run, unit, steps.prefix)
        if not isvm or not METER_FACTORS.holds(float(gsvp / isvm)):
            name = steps.prefix + ("pulses" if "pulses" in run else "volume")
            raise entries.error(
                name,
                f"gives {isvm} {symbol(unit)} against the prover's {gsvp}. Check it, the K-factor and the "
                "prover's volume.",
            )
        factors.append(steps.add("factor", gsvp / isvm, "", "", f"{gsvp} / {isvm}".__str__, 5).number)
    steps.prefix = ""
    average, method = _averaged(list(runs.values())), entries.choice("method")
    gsvp, isvm = prover.work(average, unit, first_prefix)
    words = f"{sum(factors)} / {len(factors)}, the mean of the runs' factors"
    mean = as_decimal(
        steps.add("average_factor", sum(factors, Decimal(0)) / len(factors), "", "", words.__str__, 5).unrounded
    )
    _add_spread(entries, steps, list(runs.values()), factors)
    # A single run has nothing to average, and its ratio is not rounded twice.
    result = (mean, words) if method == "average-factor" and len(runs) > 1 else (gsvp / isvm, f"{gsvp} / {isvm}")
    headline = _add_results(entries, prover, average, *result, first_prefix)
    steps.conventions += (
        method.replace("-", " "),
        places_in_words(prover.places),
        "temperatures and pressures rounded to 0.1",
    )
    if any("pulses" in run and run["pulses"].number < proving.FEWEST_WHOLE_PULSES for run in runs.values()) and not any(
        places_of(run["pulses"].number) for run in runs.values()
    ):
        steps.notices.append(
            "Runs of under 10,000 whole pulses need pulse interpolation on US federal leases (43 CFR 3174.11)."
        )
    steps.notices += filter(None, [_UNCONFIRMED.get(prover.kind)])
    shown = ("repeatability",) if "repeatability" in steps.lines else ()
    return Basis(f"Proving, with {prover.liquid.method}", prover.liquid.tables, (*shown, *headline))


RESULT_LINES = (
    *("average_factor", "repeatability", "repeatability_limit", "acceptance", "uncertainty", "meter_factor"),
    *("composite_factor", "accuracy", "new_k_factor", "new_meter_factor", "shift", "shift_percent"),
)
_RUN_DATA = {
    "run1": ("7698.609", "55.6", "9.3"),
    "run2": ("7697.074", "54.5", "9.5"),
    "run3": ("7697.373", "54.2", "9.8"),
}
CALCULATION = Calculation(
    "proving",
    FIELDS,
    (
        *DENSITY_LINES,
        *(prefix + line for prefix in PREFIXES for line in (*RUN_LINES, "factor")),
        *RUN_LINES,
        *RESULT_LINES,
    ),
    (*DENSITY_LINES, *RUN_LINES, *RESULT_LINES),
    _work,
    proved_liquid,
    Example(
        "a real proving of a diesel meter, published on GitHub in joe02740/energycal",
        {"commodity": "products", "edition": "2004", "density": "37.7 API", "prover_volume": "0.955332 bbl"}
        | {"steel": "304", "inside_diameter": "6.065 in", "wall_thickness": "0.280 in", "k_factor": "200 /gal"}
        | {"previous_meter_factor": "1.0429", "stated_meter_factor": "1.0423"}
        | {
            f"{run}_{name}": text
            for run, (pulses, degrees, psig) in _RUN_DATA.items()
            for side in ("prover", "meter")
            for name, text in (
                ("pulses", pulses),
                (f"{side}_temperature", f"{degrees} F"),
                (f"{side}_pressure", f"{psig} psig"),
            )
        },
    ),
)
