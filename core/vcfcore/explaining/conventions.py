"""Other accepted ways of working the same ticket. Within a cause, the usual form comes first."""

from collections.abc import Iterator

from vcfcore.explaining.trials import Case, Trial
from vcfcore.liquids.oil import Oil

_PLACES = {
    "4": "factors were rounded to 4 places",
    "5": "factors were rounded to 5 places",
    "none": "factors were not rounded",
    "5sig": "factors were rounded to 5 significant figures",
}
_ROUNDING = {"each": "each volume was rounded before the next line", "final": "volumes were chained unrounded"}
_FACTORS = {
    "each": "CTL and CPL were rounded before they were multiplied",
    "ccf": "only CCF was rounded, and not CTL and CPL",
    "never": "the base gravity was rounded but the factors were not",
}
_STEPS = {
    "printed": "the nearest cell of the printed table was read",
    "routine": "the inputs were first taken to the routine's steps (0.1 °API and 0.1 °F, or 0.5 kg/m³ and 0.05 °C)",
    "none": "the inputs were used as typed, not taken to the table's steps",
}


def _editions(case: Case, oil: Oil) -> Iterator[Trial]:
    # Only the petroleum calculation tells 2004 from 2019.
    later = ("2019", "2004") if case.calculation.name == "petroleum" else ("2019",) * (oil.edition == "1980")
    for edition in ("1980", *later):
        if edition == oil.edition:
            continue
        words = "the 1980 tables were used" if edition == "1980" else f"the {edition} edition was used"
        yield Trial("edition", words, {"edition": edition})
        if "1980" not in (edition, oil.edition):
            continue
        if "factor_places" in case.calculation.fields and "factor_places" not in case.texts:
            for places in ("5", "5sig") if edition == "1980" else ("4",):
                yield Trial("edition", f"{words} and {_PLACES[places]}", {"edition": edition, "factor_places": places})
        if edition == "1980" and "input_steps" not in case.texts:
            yield Trial("edition", f"{words} and {_STEPS['none']}", {"edition": edition, "input_steps": "none"})


def _places(case: Case) -> Iterator[Trial]:
    if "factor_places" not in case.calculation.fields:
        return
    for places, words in _PLACES.items():
        if places != case.texts.get("factor_places"):
            yield Trial("factor-places", words, {"factor_places": places})
    if rounding := case.entries.choice("factor_rounding"):
        yield from (Trial("factor-places", _FACTORS[to], {"factor_rounding": to}) for to in _FACTORS if to != rounding)
        words = "only CCF was rounded, to 5 places"
        yield Trial("factor-places", words, {"factor_rounding": "ccf", "factor_places": "5"})
    if "sw" in case.texts:
        places = "4" if case.entries.choice("csw_places") == "5" else "5"
        yield Trial("factor-places", f"the S&W factor was rounded to {places} places", {"csw_places": places})
        both = {"csw_places": places, "factor_places": places}
        yield Trial("factor-places", f"{_PLACES[places]}, the S&W factor too", both)


def _table_cells(case: Case) -> Iterator[Trial]:
    liquid = case.liquid
    if isinstance(liquid, Oil):
        yield from (Trial("table-cell", _STEPS[to], {"input_steps": to}) for to in _STEPS if to != liquid.input_steps)
        if liquid.edition != "1980":
            words = "the nearest cell of the printed 1980 table was read"
            yield Trial("table-cell", words, {"input_steps": "printed", "edition": "1980"})
    elif any(field.name == "input_steps" for field in liquid.FIELDS):
        to = "" if case.texts.get("input_steps") == "printed" else "printed"
        yield Trial("table-cell", _STEPS[to or "none"], {"input_steps": to})


def convention_trials(case: Case) -> Iterator[Trial]:
    entries, liquid = case.entries, case.liquid
    if rounding := entries.choice("volume_rounding"):
        other = "final" if rounding == "each" else "each"
        yield Trial("rounding-order", _ROUNDING[other], {"volume_rounding": other})
    if isinstance(liquid, Oil):
        yield from _editions(case, liquid)
        if liquid.observed_table:
            applied = entries.choice("glass_correction") == "yes"
            words = f"the hydrometer's glass correction was {'left out' if applied else 'applied'}"
            yield Trial("glass-correction", words, {"glass_correction": "no" if applied else "yes"})
    yield from _places(case)
    yield from _table_cells(case)
    weighed = any("mass_air" in found.line.name for found in case.differences) or "roof_weight" in entries
    if weighed and (method := entries.choice("air_method")):
        other, name = ("table56", "the Table 56 shortcut") if method == "11.5" else ("11.5", "MPMS 11.5")
        yield Trial("air-method", f"the density in air was found by {name}", {"air_method": other})
