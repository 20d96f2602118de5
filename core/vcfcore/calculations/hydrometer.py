"""A glass hydrometer's reading to base density: ASTM D1298, sections 10 to 12."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.errors import InputError
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import oil_of_edition
from vcfcore.liquids.liquid import ANY_LIQUID, BASES, read_base
from vcfcore.liquids.oil import GLASS_CORRECTION, Oil
from vcfcore.quantities.figures import TIES_EVEN, as_decimal, brief, places_of, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.parsing import trailing_unit
from vcfcore.quantities.units import GRAVITY_UNITS, PLACES, Kind, Quantity, converted, reporting_unit, symbol
from vcfcore.standards import d1298
from vcfcore.standards.measures import in_scale
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field, Texts
from vcfcore.worksheets.worksheet import Basis, Steps, Worksheet

READING, CORRECTIONS, PRECISION = "Reading", "Corrections", "Second result"
# Not from the standard: a correction larger than this is a reading typed in the wrong box.
_LARGEST_CORRECTION = {"API": 2.0, "RD": 0.02, "kg/m3": 20.0, "F": 9.0, "C": 5.0}
_CALIBRATIONS = Limits(-20.0, 102.0, "C", "the recommended thermometers (D1298 Table 2)")


def _nominal_meniscus(texts: Texts) -> Mapping[str, str]:
    unit = reporting_unit(trailing_unit(texts.get("reading", ""), Kind.DENSITY) or "API")
    return {
        f"{correction} {unit}": f"{correction} {symbol(unit)}, for a scale interval of {interval}"
        for interval, correction in d1298.NOMINAL_MENISCUS[unit]
    }


_FIELDS = (
    common.COMMODITY,
    common.ALPHA,
    common.EDITION,
    common.BASE,
    Field(
        "appearance",
        "Appearance",
        Kind.CHOICE,
        "An opaque liquid is read at the top of the meniscus, and needs a meniscus correction.",
        READING,
        {"transparent": "Transparent", "opaque": "Opaque"},
        "transparent",
    ),
    Field("reading", "Hydrometer reading", Kind.DENSITY, "The scale reading, before any correction.", READING),
    Field("temperature", "Sample temperature", Kind.TEMPERATURE, "In the cylinder, before the reading.", READING),
    Field(
        "temperature_after",
        "Temperature after",
        Kind.TEMPERATURE,
        "In the cylinder, after the reading. The two are averaged, and must agree within 0.05 °C.",
        READING,
    ),
    Field(
        "meniscus_correction",
        "Meniscus",
        Kind.DENSITY,
        "Added to the reading of an opaque liquid. The list has the nominal values of D1298 Table 1.",
        CORRECTIONS,
        suggestions=_nominal_meniscus,
    ),
    Field(
        "certificate_correction", "Certificate", Kind.DENSITY, "From the hydrometer's certificate; added.", CORRECTIONS
    ),
    Field(
        "thermometer_correction",
        "Thermometer",
        Kind.TEMPERATURE,
        "From the thermometer's certificate; added.",
        CORRECTIONS,
    ),
    Field(
        "calibration_temperature",
        "Hydrometer calibrated at",
        Kind.TEMPERATURE,
        "The temperature marked on the hydrometer, if it is not the base temperature.",
        CORRECTIONS,
    ),
    Field(
        "second_result",
        "Second result, at base",
        Kind.DENSITY,
        "Another result for the same sample, to judge against repeatability and reproducibility.",
        PRECISION,
    ),
    common.INPUT_STEPS,
    replace(
        GLASS_CORRECTION,
        help="D1298 always corrects for the glass. Choose No only to follow a ticket that left it out.",
        group=common.CONVENTIONS,
        default="yes",
        rare=True,
        applies=None,
    ),
)


def _correction(entries: Entries, name: str, unit: str) -> Decimal:
    """A correction in the unit of what it corrects. It is a difference, so a scale's zero plays no part."""
    if name not in entries:
        return Decimal(0)
    number, typed_unit = entries.quantity(name)
    if (typed_unit == "API") != (unit == "API"):
        raise entries.error(name, f"is not on the reading's scale. Type it in {symbol(unit)}.")
    if typed_unit != unit:
        size = converted(2.0, typed_unit, unit) - converted(1.0, typed_unit, unit)
        number = Decimal(brief(float(number) * size))
    scale = unit if unit in _LARGEST_CORRECTION else "kg/m3"
    largest = converted(_LARGEST_CORRECTION[scale], scale, unit)
    if abs(number) > largest:
        allowed = f"-{brief(largest, 4)} to {brief(largest, 4)} {symbol(unit)}"
        raise entries.error(name, f"is too large for a correction. Type only the amount to add, {allowed}.")
    return number


def _test_temperature(entries: Entries, steps: Steps, limits: Limits) -> Quantity:
    before, unit = entries.quantity("temperature", limits)
    correction = _correction(entries, "thermometer_correction", unit)
    plus = f" + {correction:f}".replace("+ -", "− ") if correction else ""
    if "temperature_after" not in entries:
        degrees = before + correction
        steps.add(
            "test_temperature", degrees, unit, "10.1", lambda: f"{before:f}{plus or ', as typed'}", places_of(degrees)
        )
        return Quantity(degrees, unit)
    entries.within("temperature_after", limits)
    second = entries.quantity("temperature_after")
    after = as_decimal(in_scale(float(second.number), second.unit, unit))
    drift_c = abs(in_scale(float(after), unit, "C") - in_scale(float(before), unit, "C"))
    if drift_c > d1298.STABLE_WITHIN_C + 1e-9:
        steps.notices.append(
            f"The two temperatures differ by {brief(drift_c, 2)} °C, more than 0.05 °C: the test must be repeated "
            "(clause 9.2.13)."
        )
    average = (before + after) / 2 + correction
    describe = lambda: f"({before:f} + {brief(after, 4)}) / 2{plus}"  # noqa: E731
    return Quantity(steps.add("test_temperature", average, unit, "10.1", describe, 1, TIES_EVEN).number, unit)


def _corrected_reading(entries: Entries, steps: Steps) -> Quantity:
    recommended_api = Limits(*d1298.RECOMMENDED_API, "API", "")
    recommended_kgm3 = Limits(*d1298.RECOMMENDED_KGM3, "kg/m3", "")
    recommended = recommended_api if entries.unit_of("reading") == "API" else recommended_kgm3
    reading = entries.quantity("reading", recommended)
    terms = [_correction(entries, name, reading.unit) for name in ("meniscus_correction", "certificate_correction")]
    total = reading.number + sum(terms)

    def describe() -> str:
        added = "".join(f" + {term:f}" for term in terms if term).replace("+ -", "− ")
        return f"{reading.number:f}{added or ', with no correction'}"

    steps.add("corrected_reading", total, reading.unit, "10.2, 10.3", describe, places_of(total))
    if not recommended.holds(recommended.value_of(reading)):
        steps.notices.append(
            f"The reading is outside the recommended hydrometers, {recommended.described(reading.unit)}."
        )
    if entries.choice("appearance") == "opaque" and "meniscus_correction" not in entries:
        steps.notices.append("An opaque liquid needs a meniscus correction, and none is typed (clause 10.2.1).")
    if entries.choice("appearance") == "transparent" and terms[0]:
        steps.notices.append("A meniscus correction was added, although the liquid is marked as transparent.")
    if terms[0] and (terms[0] > 0) == (reading.unit == "API"):
        steps.notices.append("The meniscus correction has the opposite sign to those of D1298 Table 1. Check it.")
    return Quantity(total, reading.unit)


def _at_reference(entries: Entries, steps: Steps, reading: Quantity) -> Quantity:
    """The reading that a hydrometer calibrated at the base temperature would have given."""
    kgm3 = converted(float(reading.number), reading.unit, "kg/m3")
    if "calibration_temperature" not in entries or not ANY_LIQUID.holds(kgm3):
        return reading
    base = BASES["60F"] if reading.unit in GRAVITY_UNITS else read_base(entries)
    calibration_c = entries.within("calibration_temperature", _CALIBRATIONS)
    reference_c = in_scale(base.degrees, base.scale, "C")
    divisor, excess = d1298.calibration_divisor(calibration_c, reference_c), brief(calibration_c - reference_c, 4)
    steps.add("calibration", divisor, "", "10.5", lambda: f"1 − (0.000023 × {excess} − 0.00000002 × ({excess})²)", 9)
    return Quantity(as_decimal(converted(kgm3 / divisor, "kg/m3", reading.unit)), reading.unit)


def _judge_precision(entries: Entries, steps: Steps, oil: Oil, temperature: Quantity) -> None:
    unit = entries.unit_of("second_result" if "second_result" in entries else "reading") or "kg/m3"
    unit = "kg/m3" if unit == "lb/gal" else unit
    if unit == "API":
        valid = Limits(*d1298.PRECISION_LIMITS_API_F, "F", "")
    else:
        valid = Limits(*d1298.PRECISION_LIMITS_C, "C", "")
    applies = valid.holds(valid.value_of(temperature))
    appearance, scale = entries.choice("appearance"), unit if unit in ("API", "kg/m3") else "RD"
    difference = None
    if "second_result" in entries:
        plausible = ANY_LIQUID._replace(low=400.0)
        second = as_decimal(converted(entries.within("second_result", plausible), "kg/m3", unit))
        line = oil.steps.lines[{"API": "api60", "RD": "rd60"}.get(unit, "base_density")]
        ours = rounded(converted(line.exact, line.unit, unit), PLACES[unit], TIES_EVEN)
        places = max(PLACES[unit], min(places_of(entries.quantity("second_result").number), 9))
        describe = lambda: f"|{brief(second, places)} − {ours}|"  # noqa: E731
        difference = steps.add("second_difference", abs(second - ours), unit, "12.1", describe, places).number
        steps.notices.append(
            "D1298 calls its precision figures historical: no interlaboratory study stands behind them (clause 12.1.3)."
            if applies
            else f"The precision table does not apply: it covers tests at {valid.described(temperature.unit)}."
        )
    for name, limit in zip(("repeatability", "reproducibility"), d1298.PRECISION[appearance, scale], strict=True):
        if applies:
            steps.add(name, limit, unit, "Table 3", lambda: f"For {appearance} liquids")
        if difference is not None and applies:
            sign, word = ("≤", "within") if difference <= limit else (">", "outside")
            steps.word(f"{name}_verdict", f"{word} {name}", "12.1", f"{difference} {sign} {limit}".__str__)
        elif difference is not None:
            steps.word(name, "does not apply", "Table 3", lambda: "The test temperature is outside the table")


def _as_observed_density(entries: Entries, reading: Quantity, temperature: Quantity) -> dict[str, str]:
    """The entries of the petroleum calculation that stand for this test."""
    kept = ("commodity", "alpha", "edition", "input_steps", "decimal")
    return {name: entries.texts[name] for name in kept if name in entries} | {
        "base": read_base(entries).key,
        "density": entries.typed(*reading),
        "density_temperature": entries.typed(*temperature),
        "glass_correction": entries.choice("glass_correction"),
    }


def _tested_oil(entries: Entries, steps: Steps) -> tuple[Oil, Quantity]:
    """The oil that gives this reading, and the temperature of the test."""
    kind = oil_of_edition(entries)
    kind.read_commodity(entries)
    reading = _at_reference(entries, steps, _corrected_reading(entries, steps))
    temperature = _test_temperature(entries, steps, kind.widest_temperatures(read_base(entries).scale))
    own_names = {"density": "reading", "density_temperature": "temperature"}
    fields = {field.name: field for field in kind.FIELDS}
    fields |= {name: replace(fields[name], label=entries.fields[own].label) for name, own in own_names.items()}
    observed = Entries(fields, _as_observed_density(entries, reading, temperature), entries.context)
    try:
        return kind.read(observed), temperature
    except InputError as error:
        raise InputError(own_names.get(error.field, error.field), error.message, error.missing) from None


def _read_oil(entries: Entries) -> Oil:
    return _tested_oil(entries, Steps())[0]


def _work(entries: Entries, steps: Steps) -> Basis:
    oil, temperature = _tested_oil(entries, steps)
    steps.take(oil.steps, ("hyc", "glass_corrected_density", "group", "rho60", "base_density", "rd60", "api60"))
    _judge_precision(entries, steps, oil, temperature)
    degrees = in_scale(float(temperature.number), temperature.unit, oil.base.scale)
    headline = ("base_density", oil.density_line) if oil.density_line != "base_density" else ("api60", "base_density")
    return Basis(f"D1298-12b with {oil.method}", f"Table {oil.observed_table}", headline, degrees)


def carry_over(sheet: Worksheet) -> dict[str, str]:
    """The reported result as entries for the petroleum calculation or a ticket."""
    entries, oil = sheet.entries, _read_oil(sheet.entries)
    line = sheet[oil.density_line]
    return {
        "commodity": entries.texts.get("commodity", ""),
        "alpha": entries.texts.get("alpha", ""),
        "edition": entries.choice("edition"),
        "base": oil.base.key,
        "density": entries.typed(line.number, line.unit),
        "density_basis": "base",
    }


CALCULATION = Calculation(
    "hydrometer",
    _FIELDS,
    (
        *("corrected_reading", "calibration", "test_temperature", "hyc", "glass_corrected_density", "group", "rho60"),
        *("base_density", "rd60", "api60", "second_difference", "repeatability", "repeatability_verdict"),
        *("reproducibility", "reproducibility_verdict"),
    ),
    ("hyc", "api60", "base_density"),
    _work,
    _read_oil,
    Example(
        "ASTM D1298-12b, 10.4, Example 1",
        {"commodity": "crude", "reading": "33.2 API", "temperature": "77 F", "stated_api60": "32.0"},
    ),
)
