"""The mistakes that are made on tickets, each as a change to the entries or to one line."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import UNKNOWN, Assumption
from vcfcore.explaining.proving_slips import CAUSES_IN_PROVING, proving_slips
from vcfcore.explaining.ships_slips import CAUSES_ON_SHIPS, ships_slips
from vcfcore.explaining.typos import entry_in_prose
from vcfcore.liquids.aromatics import Aromatic
from vcfcore.liquids.asphalt import Asphalt
from vcfcore.liquids.fields import SAMPLE
from vcfcore.liquids.liquid import BASES
from vcfcore.liquids.oil import NAMES, Oil
from vcfcore.quantities.figures import as_decimal, brief, rounded
from vcfcore.quantities.units import GRAVITY_UNITS, converted, symbol
from vcfcore.standards import d1555
from vcfcore.standards.measures import ATMOSPHERE_PSI
from vcfcore.worksheets.entries import Forced, Reciprocal, Times
from vcfcore.worksheets.lines import CLOSING, name_in_prose
from vcfcore.worksheets.worksheet import CTL_AS_USED

_FOUND_FROM_SAMPLE = (*DENSITY_LINES, "rho60", "hyc", "glass_corrected_density")


def _meter(case: Case) -> Iterator[Assumption]:
    entries = case.entries
    if "meter_factor" in entries and (factor := entries.quantity("meter_factor").number) != 1:
        yield Assumption("meter-factor-omitted", f"the meter factor ({factor}) was left out", {"meter_factor": "1"})
        words = f"the volume was divided by the meter factor ({factor}), not multiplied"
        for places in (12, 4):
            yield Assumption(
                "meter-factor-inverted", words, {"meter_factor": entries.typed(rounded(1 / factor, places))}
            )


def _temperature_factor(case: Case) -> Iterator[Assumption]:
    sheet = case.sheet
    lines = [prefix + line for prefix in case.prefixes for line in ("ctl", "vcf") if prefix + line in sheet]
    if not lines:
        return
    factor = f"{name_in_prose(lines[0])} {sheet[lines[0]].text}"

    def omitted(forced: Forced, may_show_right: tuple[str, ...] = ()) -> Assumption:
        words = f"the temperature correction ({factor}) was left out"
        return Assumption("ctl-omitted", words, {}, forced, may_show_right=may_show_right)

    def inverted(forced: Forced, may_show_right: tuple[str, ...] = ()) -> Assumption:
        words = f"the volume was divided by the temperature correction ({factor}), not multiplied"
        return Assumption("ctl-inverted", words, {}, forced, may_show_right=may_show_right)

    if "gsv" in sheet:
        used = [prefix + CTL_AS_USED for prefix in case.prefixes]
        yield omitted(dict.fromkeys(used, Decimal(1)))
        yield inverted(dict.fromkeys(used, Reciprocal()))
    # The factor itself may be shown as 1, or inverted before or after it is rounded.
    shown = ("ctl", "vcf", "ctpl")
    yield omitted(dict.fromkeys(lines, Decimal(1)), shown)
    yield inverted({line: Times(1 / as_decimal(sheet[line].unrounded) ** 2) for line in lines}, shown)
    yield inverted(dict.fromkeys(lines, Reciprocal()), shown)
    if "ctpl" in sheet:
        yield inverted({"ctpl": Reciprocal()}, shown)
    if "ccf" in sheet:  # the division was the last step, and no CCF was rounded
        meter_factor = case.entries.quantity("meter_factor").number if "meter_factor" in case.texts else 1
        yield inverted({"ccf": meter_factor * sheet["cpl"].number / sheet["ctl"].number})._replace(rarity=0.5)


def _pressure(case: Case) -> Iterator[Assumption]:
    if "pressure" not in case.texts or "cpl" not in case.sheet:
        return
    words = f"the pressure correction (CPL {case.sheet['cpl'].text}) was left out"
    changes = {"pressure": "", "equilibrium_pressure": ""}
    yield Assumption("cpl-omitted", words, changes, may_show_right=("cpl", "vapour_pressure"))
    pressure = case.entries.quantity("pressure")
    psig = converted(float(pressure.number), pressure.unit, "psig")
    too_high = "the absolute pressure was used as a gauge pressure, one atmosphere too high"
    too_low = f"an atmosphere was taken off the pressure ({pressure}), as if it were absolute"
    for atmospheres, words in ((1, too_high), (-1, too_low)):
        moved = converted(max(psig + atmospheres * ATMOSPHERE_PSI, 0), "psig", pressure.unit)
        yield Assumption("psia", words, {"pressure": case.entries.typed(rounded(moved, 6), pressure.unit)}, rarity=0.3)


def _sediment(case: Case) -> Iterator[Assumption]:
    entries = case.entries
    percents = {name: entries.quantity(name).number for name in ("sw", CLOSING + "sw") if name in entries}
    typed = max(percents.values(), default=0)
    if not typed:
        return
    words = f"sediment and water ({typed} %) was not deducted"
    yield Assumption("sw-omitted", words, dict.fromkeys(percents, "0 %"), may_show_right=("csw",))
    for scale in (Decimal("0.01"), Decimal(100)):
        changes = {name: entries.typed(percent * scale, "%") for name, percent in percents.items()}
        yield Assumption("sw-as-fraction", f"S&W of {typed} % was taken as {brief(typed * scale)} %", changes)


def _tank(case: Case) -> Iterator[Assumption]:
    sheet = case.sheet
    if "tov" not in sheet:
        return
    wet = [each for each in case.prefixes if sheet[each + "free_water"].exact]
    for gauges in [wet, *([each] for each in wet if len(wet) > 1)] if wet else ():
        amounts = " and ".join(sheet[each + "free_water"].text for each in gauges)
        where = "" if gauges == wet else f" at the {'closing' if gauges[0] else 'opening'} gauge"
        changes = {each + name: "" for each in gauges for name in ("free_water", "water_gauge")}
        words = f"free water ({amounts}) was not deducted{where}"
        yield Assumption("free-water-omitted", words, changes, may_show_right=("free_water",))
    if "shell_temperature" in sheet:
        words = f"the shell correction (CTSh {sheet['ctsh'].text}) was left out"
        changes = {"shell": "none", CLOSING + "shell": ""}
        yield Assumption("shell-omitted", words, changes, may_show_right=("shell_temperature", "ctsh"))
    roofs = [each + "roof" for each in case.prefixes if sheet[each + "roof"].exact]
    if not roofs:
        return
    words = f"the roof adjustment ({sheet[roofs[0]].text}) was applied with the wrong sign"
    yield Assumption("roof-sign", words, {}, dict.fromkeys(roofs, Times(Decimal(-1))), may_show_right=("roof",))
    if "roof_weight" in case.texts and case.liquid.density_kgm3:
        ratio = as_decimal(case.liquid.density_in_air_kgm3(case.entries).unrounded / case.liquid.density_kgm3)
        words = "the roof's weight was divided by the density in vacuo, not in air"
        yield Assumption("air-vacuo", words, {}, dict.fromkeys(roofs, Times(ratio)))


def _weights(case: Case) -> Iterator[Assumption]:
    as_air = {name: name.replace("_air", "_vacuo") for name in case.stated if name.endswith("_air")}
    as_vacuo = {name: name.replace("_vacuo", "_air") for name in case.stated if name.endswith("_vacuo")}
    if as_air:
        yield Assumption("air-vacuo", "the weight in vacuo was given as the weight in air", stated_as=as_air)
    if as_vacuo:
        yield Assumption("air-vacuo", "the weight in air was given as the weight in vacuo", stated_as=as_vacuo)
    if as_air and as_vacuo:
        yield Assumption("air-vacuo", "the weights in air and in vacuo were swapped", stated_as=as_air | as_vacuo)


def _sample(case: Case) -> Iterator[Assumption]:
    entries, texts, liquid = case.entries, case.texts, case.liquid
    is_gravity = liquid.density_unit in GRAVITY_UNITS
    noun, base = ("gravity", BASES["60F"]) if is_gravity else ("density", liquid.base)
    if not liquid.observed_table:
        if "density" in texts and "temperature" in texts and any(field.name in SAMPLE for field in liquid.FIELDS):
            words = f"the {noun} at {base} ({entries.quantity('density')}) was corrected again, as if observed"
            again = {"density_basis": "", "density_temperature": texts["temperature"]}
            yield Assumption("observed-as-base", words, again, rarity=0.7)
        return
    observed, found = entries.quantity("reading" if "reading" in texts else "density"), case.sheet[liquid.density_line]
    words = f"the observed {noun} ({observed}) was used as the {noun} at {base} ({found.text})"
    if "reading" in texts or "temperature" not in texts:
        name = "temperature" if "reading" in texts else "density_temperature"
        changes = {name: str(base), "temperature_after": "", "thermometer_correction": ""}
        yield Assumption("observed-as-base", words, changes, may_show_right=("hyc",))
        return
    changes = {each + name: "" for each in case.prefixes for name in SAMPLE}
    yield Assumption("observed-as-base", words, changes, may_show_right=_FOUND_FROM_SAMPLE)

    sample, line = entries.quantity("density_temperature"), entries.quantity("temperature")
    where = "tank" if "tov" in case.sheet else "line"
    words = f"the sample temperature ({sample}) was used for CTL in place of the {where} temperature ({line})"
    sampled = {
        each + "temperature": texts.get(each + "density_temperature", texts["density_temperature"])
        for each in case.prefixes
    }
    for changes in [sampled, *({name: text} for name, text in sampled.items() if len(sampled) > 1)]:
        where_used = (
            "" if changes is sampled else f", at the {'opening' if 'temperature' in changes else 'closing'} gauge"
        )
        yield Assumption(
            "sample-temperature-as-line", words + where_used, changes, may_show_right=("shell_temperature",)
        )
    if "shell_temperature" in case.sheet:  # the shell may still have been given the tank's own temperature
        shells = {each + "ctsh": case.sheet[each + "ctsh"].number for each in case.prefixes}
        yield Assumption("sample-temperature-as-line", words, sampled, shells, may_show_right=("shell_temperature",))
    words = f"the {where} temperature ({line}) was used to correct the {noun}, in place of the sample's ({sample})"
    yield Assumption("sample-temperature-as-line", words, {"density_temperature": texts["temperature"]}, rarity=0.7)


def _liquid(case: Case) -> Iterator[Assumption]:
    liquid, groups = case.liquid, ("crude", "products", "lubes")
    if isinstance(liquid, Asphalt):
        other = "B" if liquid.column == "A" else "A"
        words = f"column {other} was read in place of column {liquid.column}"
        yield Assumption("asphalt-column", words, {"column": other}, may_show_right=("column",))
    if isinstance(liquid, Aromatic):
        for key, product in d1555.PRODUCTS.items():
            if key != liquid.key:
                words = f"the factor for {product.name} was used in place of that for {liquid.name}"
                yield Assumption("commodity", words, {"product": key})
    elif liquid.commodity if isinstance(liquid, Oil) else "liquid" in case.texts:
        for group in groups:
            if group != case.texts.get("commodity"):
                words = f"the table for {NAMES[group].lower()} was used in place of that for {liquid.name.lower()}"
                changes = {"commodity": group, "alpha": "", "liquid": ""}
                rarity = 1.0 if group == "lubes" else 0.2
                yield Assumption("commodity", words, changes, rarity=rarity, may_show_right=DENSITY_LINES)


def _bases(case: Case) -> Iterator[Assumption]:
    liquid = case.liquid
    if case.sheet.assumed:
        return
    for key, base in BASES.items():
        if base == liquid.base or (key == "60F" and case.is_in_barrels_at_15c):  # that is a convention
            continue
        words = f"the volume was corrected to {base}, not {liquid.base}"
        rarity = 0.3 if base.scale == liquid.base.scale else 1.0
        yield Assumption("base-temperature", words, {"base": key}, rarity=rarity, may_show_right=DENSITY_LINES)
        if not (to_other := liquid.ctl_at(base)):
            continue
        if factors := [each + "ctl" for each in case.prefixes if each + "gsv" in case.sheet]:
            # Only the factor came from the wrong table: the shell, the roof and the density are as they should be.
            yield Assumption(
                "base-temperature", words, {}, dict.fromkeys(factors, Times(as_decimal(1 / to_other))), rarity
            )
        if "density" in (changes := case.at_base(base)):
            yield Assumption("base-temperature", words, changes, rarity=rarity, may_show_right=DENSITY_LINES)


def _look_alikes(case: Case) -> Iterator[Assumption]:
    """Errors that have no name of their own. Where one fits, no rarer slip that gives the same figures is named."""
    entries = case.entries
    names = [each + "temperature" for each in case.prefixes if each + "temperature" in entries]
    for group in [names, *([name] for name in names if len(names) > 1)] if names else ():
        typed = [entries.quantity(name) for name in group]
        for degrees in (1, -1):
            changes = {
                name: entries.typed(each.number + degrees, each.unit) for name, each in zip(group, typed, strict=True)
            }
            which = entry_in_prose(entries, group[0]) if len(group) == 1 else "temperature at both gauges"
            words = f"the {which} was read 1 {symbol(typed[0].unit)} {'higher' if degrees > 0 else 'lower'} than typed"
            yield Assumption(UNKNOWN, words, changes, rarity=0.8, may_show_right=("shell_temperature", "ctsh"))
            if "shell_temperature" in case.sheet:
                shells = {each + "ctsh": case.sheet[each + "ctsh"].number for each in case.prefixes}
                yield Assumption(UNKNOWN, words, changes, shells, 0.8, ("shell_temperature",))
    if len(names) > 1:
        words = "the difference in volume was corrected once, at the opening temperature"
        yield Assumption(UNKNOWN, words, {names[1]: entries.texts[names[0]]}, rarity=0.5, may_show_right=("ctl",))


# Each family of trials, and the causes that it gives.
_FAMILIES = {
    _meter: ("meter-factor-omitted", "meter-factor-inverted"),
    _temperature_factor: ("ctl-omitted", "ctl-inverted"),
    _pressure: ("cpl-omitted", "psia"),
    _sediment: ("sw-omitted", "sw-as-fraction"),
    _tank: ("free-water-omitted", "shell-omitted", "roof-sign", "air-vacuo"),
    _weights: ("air-vacuo",),
    _sample: ("observed-as-base", "sample-temperature-as-line"),
    _liquid: ("asphalt-column", "commodity"),
    _bases: ("base-temperature",),
    ships_slips: CAUSES_ON_SHIPS,
    proving_slips: CAUSES_IN_PROVING,
    _look_alikes: (UNKNOWN,),
}


def possible_slips(case: Case, cause: str | None = None) -> Iterator[Assumption]:
    """All that this ticket leaves room for, or those of one cause."""
    for family, causes in _FAMILIES.items():
        if cause is None or cause in causes:
            yield from (assumption for assumption in family(case) if cause in (None, assumption.cause))
