"""The mistakes that are made on tickets, each as a change to the entries or to one line."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.explaining.trials import Case, Trial
from vcfcore.liquids.aromatics import Aromatic
from vcfcore.liquids.asphalt import Asphalt
from vcfcore.liquids.fields import SAMPLE
from vcfcore.liquids.liquid import BASES
from vcfcore.liquids.oil import NAMES, Oil
from vcfcore.quantities.figures import as_decimal, brief, places_of, rounded
from vcfcore.quantities.units import GRAVITY_UNITS, converted
from vcfcore.standards import d1555
from vcfcore.standards.measures import ATMOSPHERE_PSI, in_scale
from vcfcore.worksheets.lines import CLOSING

_FOUND_FROM_SAMPLE = (*DENSITY_LINES, "rho60", "hyc", "glass_corrected_density")


def _meter(case: Case) -> Iterator[Trial]:
    entries = case.entries
    if "meter_factor" in entries and (factor := entries.quantity("meter_factor").number) != 1:
        yield Trial("meter-factor-omitted", f"the meter factor ({factor}) was left out", {"meter_factor": "1"})
        words = f"the volume was divided by the meter factor ({factor}), not multiplied"
        for places in (12, 4):
            yield Trial("meter-factor-inverted", words, {"meter_factor": entries.typed(rounded(1 / factor, places))})


def _pressure(case: Case) -> Iterator[Trial]:
    if "pressure" not in case.texts:
        return
    words = f"the pressure correction (CPL {case.sheet['cpl'].text}) was left out"
    changes = {"pressure": "", "equilibrium_pressure": ""}
    yield Trial("cpl-omitted", words, changes, may_show_right=("cpl", "vapour_pressure"))
    pressure = case.entries.quantity("pressure")
    psig = converted(float(pressure.number), pressure.unit, "psig")
    too_high = "the absolute pressure was used as a gauge pressure, one atmosphere too high"
    too_low = f"an atmosphere was taken off the pressure ({pressure}), as if it were absolute"
    for atmospheres, words in ((1, too_high), (-1, too_low)):
        moved = converted(max(psig + atmospheres * ATMOSPHERE_PSI, 0), "psig", pressure.unit)
        yield Trial("psia", words, {"pressure": case.entries.typed(rounded(moved, 6), pressure.unit)})


def _sediment(case: Case) -> Iterator[Trial]:
    entries = case.entries
    percents = {name: entries.quantity(name).number for name in ("sw", CLOSING + "sw") if name in entries}
    typed = max(percents.values(), default=0)
    if not typed:
        return
    words = f"sediment and water ({typed} %) was not deducted"
    yield Trial("sw-omitted", words, dict.fromkeys(percents, "0 %"), may_show_right=("csw",))
    for scale in (Decimal("0.01"), Decimal(100)):
        changes = {name: entries.typed(percent * scale, "%") for name, percent in percents.items()}
        yield Trial("sw-as-fraction", f"S&W of {typed} % was taken as {brief(typed * scale)} %", changes)


def _tank(case: Case) -> Iterator[Trial]:
    sheet = case.sheet
    if "tov" not in sheet:
        return
    wet = [each for each in case.prefixes if sheet[each + "free_water"].exact]
    for gauges in [wet, *([each] for each in wet if len(wet) > 1)] if wet else ():
        amounts = " and ".join(sheet[each + "free_water"].text for each in gauges)
        where = "" if gauges == wet else f" at the {'closing' if gauges[0] else 'opening'} gauge"
        changes = {each + name: "" for each in gauges for name in ("free_water", "water_gauge")}
        words = f"free water ({amounts}) was not deducted{where}"
        yield Trial("free-water-omitted", words, changes, may_show_right=("free_water",))
    if "shell_temperature" in sheet:
        words = f"the shell correction (CTSh {sheet['ctsh'].text}) was left out"
        changes = {"shell": "none", CLOSING + "shell": ""}
        yield Trial("shell-omitted", words, changes, may_show_right=("shell_temperature", "ctsh"))
    roofs = {each: as_decimal(sheet[each + "roof"].unrounded) for each in case.prefixes if sheet[each + "roof"].exact}
    if not roofs:
        return
    words = f"the roof adjustment ({sheet[next(iter(roofs)) + 'roof'].text}) was applied with the wrong sign"
    yield Trial("roof-sign", words, {}, {each + "roof": -roof for each, roof in roofs.items()}, ("roof",))
    if "roof_weight" in case.texts and all(sheet[each + "mass_vacuo"].exact for each in roofs):
        forced = {
            each + "roof": roof * as_decimal(sheet[each + "mass_air"].exact / sheet[each + "mass_vacuo"].exact)
            for each, roof in roofs.items()
        }
        yield Trial("air-vacuo", "the roof's weight was divided by the density in vacuo, not in air", {}, forced)


def _weights(case: Case) -> Iterator[Trial]:
    if not any("mass_" in found.line.name for found in case.differences):
        return
    lines = case.sheet.lines
    pairs = [(name, name.replace("vacuo", "air")) for name in lines if name.endswith("mass_vacuo")]
    as_air = {air: as_decimal(lines[vacuo].unrounded) for vacuo, air in pairs}
    as_vacuo = {vacuo: as_decimal(lines[air].unrounded) for vacuo, air in pairs}
    yield Trial("air-vacuo", "the weight in vacuo was given as the weight in air", {}, as_air)
    yield Trial("air-vacuo", "the weight in air was given as the weight in vacuo", {}, as_vacuo)
    yield Trial("air-vacuo", "the weights in air and in vacuo were swapped", {}, as_air | as_vacuo)


def _sample(case: Case) -> Iterator[Trial]:
    entries, texts, liquid = case.entries, case.texts, case.liquid
    is_gravity = liquid.density_unit in GRAVITY_UNITS
    noun, base = ("gravity", BASES["60F"]) if is_gravity else ("density", liquid.base)
    if not liquid.observed_table:
        if "density" in texts and "temperature" in texts and any(field.name in SAMPLE for field in liquid.FIELDS):
            words = f"the {noun} at {base} ({entries.quantity('density')}) was corrected again, as if observed"
            again = {"density_basis": "", "density_temperature": texts["temperature"]}
            yield Trial("observed-as-base", words, again)
        return
    observed, found = entries.quantity("reading" if "reading" in texts else "density"), case.sheet[liquid.density_line]
    words = f"the observed {noun} ({observed}) was used as the {noun} at {base} ({found.text})"
    if "ctl" not in case.sheet:
        name = "temperature" if "reading" in texts else "density_temperature"
        changes = {name: str(base), "temperature_after": "", "thermometer_correction": ""}
        yield Trial("observed-as-base", words, changes, may_show_right=("hyc",))
        return
    changes = {each + name: "" for each in case.prefixes for name in SAMPLE}
    yield Trial("observed-as-base", words, changes, may_show_right=_FOUND_FROM_SAMPLE)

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
        yield Trial("sample-temperature-as-line", words + where_used, changes, may_show_right=("shell_temperature",))
    if "shell_temperature" in case.sheet:  # the shell may still have been given the tank's own temperature
        shells = {each + "ctsh": case.sheet[each + "ctsh"].number for each in case.prefixes}
        yield Trial("sample-temperature-as-line", words, sampled, shells, ("shell_temperature",))
    words = f"the {where} temperature ({line}) was used to correct the {noun}, in place of the sample's ({sample})"
    yield Trial("sample-temperature-as-line", words, {"density_temperature": texts["temperature"]})


def _liquid(case: Case) -> Iterator[Trial]:
    liquid, groups = case.liquid, ("crude", "products", "lubes")
    if isinstance(liquid, Asphalt):
        other = "B" if liquid.column == "A" else "A"
        words = f"column {other} was read in place of column {liquid.column}"
        yield Trial("asphalt-column", words, {"column": other}, may_show_right=("column",))
    if isinstance(liquid, Aromatic):
        for key, product in d1555.PRODUCTS.items():
            if key != liquid.key:
                words = f"the factor for {product.name} was used in place of that for {liquid.name}"
                yield Trial("commodity", words, {"product": key})
    elif isinstance(liquid, Oil) or "liquid" in case.texts:
        for group in groups:
            if group != case.texts.get("commodity"):
                words = f"the table for {NAMES[group].lower()} was used in place of that for {liquid.name.lower()}"
                changes = {"commodity": group, "alpha": "", "liquid": ""}
                yield Trial("commodity", words, changes, may_show_right=("column", *DENSITY_LINES))


def _bases(case: Case) -> Iterator[Trial]:
    liquid = case.liquid
    for key, base in BASES.items():
        if base == liquid.base:
            continue
        words = f"the volume was corrected to {base}, not {liquid.base}"
        yield Trial("base-temperature", words, {"base": key}, may_show_right=DENSITY_LINES)
        degrees = in_scale(base.degrees, base.scale, liquid.base.scale)
        if not liquid.temperatures.holds(degrees):
            continue
        to_other = liquid.ctl(degrees)
        if factors := [case.sheet[each + "ctl"] for each in case.prefixes if each + "gsv" in case.sheet]:
            # Only the factor came from the wrong table: the shell, the roof and the density are as they should be.
            forced = {line.name: rounded(line.exact / to_other, places_of(line.number)) for line in factors}
            yield Trial("base-temperature", words, {}, forced)
        at_base = "density" in case.texts and not liquid.observed_table and liquid.density_unit not in GRAVITY_UNITS
        if at_base and liquid.density_kgm3:  # the same liquid, its density restated for the other base
            kgm3 = liquid.density_kgm3 * to_other
            changes = {"base": key, "density": case.entries.typed(rounded(kgm3, 4), "kg/m3")}
            yield Trial("base-temperature", words, changes, may_show_right=DENSITY_LINES)


def slip_trials(case: Case) -> Iterator[Trial]:
    for trials in (_meter, _pressure, _sediment, _tank, _weights, _sample, _liquid, _bases):
        yield from trials(case)
