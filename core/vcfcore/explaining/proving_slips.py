"""The mistakes that are made on proving reports."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.calculations.proving_fields import PREFIXES
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Assumption
from vcfcore.quantities.figures import as_decimal, brief, rounded
from vcfcore.quantities.units import Quantity, symbol
from vcfcore.standards.proving import STEELS
from vcfcore.worksheets.entries import Reciprocal, Times
from vcfcore.worksheets.lines import name_in_prose

CAUSES_IN_PROVING = (
    "ctl-omitted",
    "ctl-inverted",
    "cts-omitted",
    "cps-omitted",
    "area-for-cubical",
    "meter-factor-inverted",
    "k-multiplied",
    "conditions-swapped",
)


def proving_slips(case: Case) -> Iterator[Assumption]:
    sheet, entries = case.sheet, case.entries
    if "gsvp" not in sheet:
        return
    runs = [prefix for prefix in PREFIXES if prefix + "factor" in sheet]
    for line, cause in (("ctsp", "cts-omitted"), ("cpsp", "cps-omitted")):
        names = tuple(prefix + line for prefix in ("", *runs))
        words = f"the prover's {name_in_prose(line)} ({sheet[line].text}) was left out"
        yield Assumption(cause, words, {}, dict.fromkeys(names, Decimal(1)), may_show_right=names)
    for whose, line in (("the meter's", "ctlm"), ("the prover's", "ctlp")):
        names = tuple(prefix + line for prefix in ("", *runs))
        ctl = f"{whose} CTL ({sheet[line].text})"
        omitted, reciprocal = dict.fromkeys(names, Decimal(1)), dict.fromkeys(names, Reciprocal())
        yield Assumption("ctl-omitted", f"{ctl} was left out", {}, omitted, may_show_right=names)
        yield Assumption("ctl-inverted", f"{ctl} was inverted", {}, reciprocal, may_show_right=names)
    if entries.choice("prover") != "small-volume":
        steel = STEELS.get(entries.choice("steel"))
        cubical = entries.quantity("cubical_coefficient") if "cubical_coefficient" in entries else None
        area = (
            Quantity(rounded(cubical.number * 2 / 3, 12), cubical.unit)
            if cubical
            else Quantity(steel.area_per_f, "/F")
            if steel
            else None
        )
        if area:
            words = (
                f"the steel's area coefficient ({brief(area.number, 9)} {symbol(area.unit)}) was used for CTSp in "
                "place of the cubical one"
            )
            yield Assumption("area-for-cubical", words, {"cubical_coefficient": entries.typed(*area)}, rarity=0.2)
    words = "the factor was inverted: the meter's volume over the prover's"
    inverted = {
        name: 1 / as_decimal(sheet[name].unrounded)
        for name in ("meter_factor", *(prefix + "factor" for prefix in runs))
    }
    yield Assumption("meter-factor-inverted", words, {}, inverted)
    yield Assumption("meter-factor-inverted", words, {}, {"meter_factor": inverted["meter_factor"]})
    if "new_k_factor" in sheet:
        factor = sheet["meter_factor"].number
        words = f"the K-factor was multiplied by the meter factor ({factor}), not divided"
        yield Assumption("k-multiplied", words, {}, {"new_k_factor": Times(factor * factor)})
    for what, kinds in (
        ("conditions", ("temperature", "pressure")),
        ("temperatures", ("temperature",)),
        ("pressures", ("pressure",)),
    ):
        pairs = [(f"{prefix}prover_{kind}", f"{prefix}meter_{kind}") for prefix in runs for kind in kinds]
        changes = {one: entries.texts.get(other, "") for pair in pairs for one, other in (pair, pair[::-1])}
        yield Assumption("conditions-swapped", f"the {what} of the prover and the meter were swapped", changes)
