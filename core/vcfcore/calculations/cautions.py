"""Entries that are legal but hardly meant. The thresholds are this program's own, and none stops a calculation."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal

from vcfcore.errors import quoted
from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import Kind, converted, resized, symbol
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import CLOSING, Line

_Lines = Mapping[str, Line]
_Rule = Callable[[Entries, _Lines, str], str | None]
_RULES: dict[str, list[_Rule]] = {}

_MOST_SW_PERCENT, _LEAST_SW_PERCENT = 5, Decimal("0.01")
_MOST_TOLERANCE_PERCENT = Decimal("0.5")
_LARGEST_CARGO_M3 = 800_000
# (base density in kg/m³ up to which it applies, the hottest that such an oil is handled at in °C)
_HOTTEST_C = ((780, 55), (850, 90), (math.inf, 135))
_HEAVY_KGM3 = 960


def _for(*names: str) -> Callable[[_Rule], _Rule]:
    """The rule is run for each of these entries that is present, and for a closing gauge's too."""

    def register(rule: _Rule) -> _Rule:
        for name in names:
            for each in (name, CLOSING + name):
                _RULES.setdefault(each, []).append(rule)
        return rule

    return register


def cautions(entries: Entries, lines: _Lines) -> list[str]:
    found = []
    for name in entries.texts:
        for rule in _RULES.get(name, ()):
            if complaint := rule(entries, lines, name):
                found.append(f"{entries.fields[name].label} {quoted(entries.texts[name])} {complaint}")
    return found


def _in(entries: Entries, name: str, unit: str) -> float:
    number, typed = entries.quantity(name)
    return converted(float(number), typed, unit)


def _beside(name: str, other: str) -> str:
    """The other entry or line of the same gauge."""
    return CLOSING + other if name.startswith(CLOSING) else other


@_for("sw")
def _sediment(entries: Entries, lines: _Lines, name: str) -> str | None:
    percent = entries.quantity(name).number
    if percent > _MOST_SW_PERCENT:
        return f"is far more S&W than oil is sold with. If {brief(percent / 100)} % was meant, type that."
    if 0 < percent < _LEAST_SW_PERCENT:
        return f"is less S&W than a test can show. If it is a fraction, type {brief(percent * 100)} %."
    return None


@_for("tolerance")
def _tolerance(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_wide = entries.amount(name, "%").number > _MOST_TOLERANCE_PERCENT
    return "is wide enough to hide most errors. A flow computer needs a tolerance of about 0.02 %." if is_wide else None


@_for("price")
def _price(entries: Entries, lines: _Lines, name: str) -> str | None:
    return None if entries.amount(name).number else "makes every difference worth nothing. Clear it if it is not known."


@_for("volume", "closing", "pulses", "weight", "tov", "gauge")
def _size(entries: Entries, lines: _Lines, name: str) -> str | None:
    line = lines.get(_beside(name, "tov")) or lines.get("iv") or lines.get("gsv") or lines.get("standard_volume")
    if line is None:
        return None
    if not line.unrounded and not line.name.endswith("tov"):
        return "gives no volume at all. Check it."
    if line.value > _LARGEST_CARGO_M3 and resized(line.number, line.unit, "m3") > _LARGEST_CARGO_M3:  # type: ignore[operator]
        return "gives more than the largest tanker holds. Check its unit and its decimal mark."
    is_of_a_survey = entries.texts.get("survey_lines") == "yes"  # in which many tanks stay as they were
    if name.startswith(CLOSING) and line.value == lines["tov"].value and not is_of_a_survey:
        return "is the same as at the opening, so nothing was moved. Check both."
    return None


@_for("rollover")
def _rollover(entries: Entries, lines: _Lines, name: str) -> str | None:
    iv = lines["iv"]
    is_most = entries.amount_in("closing", iv.unit) < entries.amount(
        "opening"
    ).number and 2 * iv.number > entries.amount_in(name, iv.unit)
    return "makes the delivery more than half of the register's range. Are the readings swapped?" if is_most else None


@_for("free_water", "water_gauge")
def _free_water(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_most = 2 * lines[_beside(name, "free_water")].exact > lines[_beside(name, "tov")].exact
    return "makes more than half of the tank's contents water. Check it and the gauge." if is_most else None


@_for("temperature")
def _temperature(entries: Entries, lines: _Lines, name: str) -> str | None:
    if "gsv" not in lines:  # a single method is used over its whole range
        return None
    celsius, liquid = _in(entries, name, "C"), entries.texts.get("liquid", "petroleum")
    if name.startswith(CLOSING) and "temperature" in entries and abs(celsius - _in(entries, "temperature", "C")) > 22:
        return "is more than 40 °F (22 °C) from the opening temperature. Check both."
    if liquid == "asphalt" and (celsius > 230 or (celsius < 60 and lines["column"].value == "A")):
        return "is not a temperature at which asphalt is pumped. Check its unit."
    if liquid != "petroleum" or "base_density" not in lines or 0 <= celsius <= _HOTTEST_C[0][1]:
        return None
    kgm3 = lines["base_density"].exact
    if celsius > next(hottest for lightest, hottest in _HOTTEST_C if kgm3 < lightest):
        return "is too hot for so light an oil, which may boil. Check the temperature and its unit."
    if celsius < (0 if kgm3 > _HEAVY_KGM3 else -40):
        return "is too cold for this oil to flow. Check the temperature's sign and unit."
    return None


@_for("density_temperature")
def _sample_temperature(entries: Entries, lines: _Lines, name: str) -> str | None:
    line = _beside(name, "temperature")
    if "gsv" not in lines or line not in entries:
        return None
    sample_c, line_c = _in(entries, name, "C"), _in(entries, line, "C")
    is_cooled = 50 < line_c > sample_c > 5  # a sample of heated oil is read once it has cooled
    if abs(sample_c - line_c) > 33 and not is_cooled:
        return "is more than 60 °F (33 °C) from the temperature of the oil that it was drawn from. Check both."
    return None


@_for("closing", "free_water", "tov", "density_temperature", "temperature", "ambient")
def _other_unit(entries: Entries, lines: _Lines, name: str) -> str | None:
    kind = entries.fields[name].kind
    first = "temperature" if kind is Kind.TEMPERATURE else "opening" if name == "closing" else "tov"
    if first == name or first not in entries or "gsv" not in lines:
        return None
    unit, usual = entries.unit_of(name), entries.unit_of(first) or ""
    return (
        f"is not in {symbol(usual)}, as the {entries.fields[first].label.lower()} is. Check its unit."
        if unit != usual
        else None
    )


@_for("density")
def _density(entries: Entries, lines: _Lines, name: str) -> str | None:
    if "density_in" not in entries and "mass_air" in lines and entries.unit_of(name) == "lb/gal":
        return (
            "is taken as in vacuo. US tickets mostly give lb/gal in air: if so, choose that under Rounding and weight."
        )
    line = lines.get(_beside(name, "base_density"))
    if line is None or "gsv" not in lines:
        return None
    if name.startswith(CLOSING) and "base_density" in lines and abs(line.exact - lines["base_density"].exact) > 30:
        return "is more than 30 kg/m³ (about 6 °API) from the opening sample. Check both."
    if entries.texts.get("commodity") in ("crude", "products", "lubes") and not 640 < line.exact < 1040:
        return "is within the method's range, but hardly any oil is sold with it. Check it and its unit."
    return None


@_for("ambient")
def _ambient(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_used = _beside(name, "shell_temperature") in lines and entries.choice(_beside(name, "insulated")) != "yes"
    return (
        "is hardly the temperature of the air. Check its unit."
        if is_used and not -50 <= _in(entries, name, "C") <= 52
        else None
    )


@_for("shell_reference")
def _shell_reference(entries: Entries, lines: _Lines, name: str) -> str | None:
    if "shell_temperature" not in lines or name.startswith(CLOSING):
        return None
    celsius = _in(entries, name, "C")
    is_odd = not 10 <= celsius <= 35 and abs(celsius - _in(entries, "temperature", "C")) > 25
    return "is near neither a base temperature nor the liquid's. Check its unit." if is_odd else None


@_for("shell_factor")
def _shell_factor(entries: Entries, lines: _Lines, name: str) -> str | None:
    return (
        "is more than steel can shrink or grow. Check it."
        if abs(entries.quantity(name).number - 1) > Decimal("0.01")
        else None
    )


@_for("roof_weight", "roof_volume_per_degree")
def _roof(entries: Entries, lines: _Lines, name: str) -> str | None:
    share = 0.25 if name.endswith("weight") else 0.03
    is_large = abs(lines[_beside(name, "roof")].exact) > share * lines[_beside(name, "tov")].exact
    return (
        f"makes the roof adjustment more than {share:.0%} of the tank's contents. Check it and its unit."
        if is_large
        else None
    )


@_for("roof_reference_api")
def _roof_reference(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_odd = lines[_beside(name, "roof")].exact and not 0 <= _in(entries, name, "API") <= 90
    return "is hardly the gravity that a table was made for. Check it." if is_odd else None


@_for("volume_per_inch")
def _per_inch(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_odd = "gauge" in entries and not Decimal("0.02") <= entries.amount_in(name, "bbl") <= 2500
    return "fits no tank between 1 and 400 ft across. Check it and its unit." if is_odd else None


@_for("equilibrium_pressure")
def _equilibrium(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_high = "gsv" in lines and "commodity" in entries and _in(entries, name, "psig") > 100
    return "is the vapour pressure of an LPG, not of an oil. Is it the line pressure?" if is_high else None


@_for("density_pressure")
def _sample_pressure(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_odd = (
        entries.texts.get("glass_correction") == "yes"
        and _beside(name, "density_temperature") in entries
        and _in(entries, name, "psig") > 0
    )
    return "suggests a density meter, which needs no glass correction. Check both." if is_odd else None


@_for("composite")
def _composite(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_odd = entries.texts[name] == "yes" and "meter_factor" not in entries
    return "drops the pressure correction, and no meter factor is typed to hold it." if is_odd else None


@_for("stated_roof")
def _unsigned_roof(entries: Entries, lines: _Lines, name: str) -> str | None:
    is_unsigned = lines[name.removeprefix(STATED)].exact < 0 and entries.texts[name][0].isdigit()
    return "has no sign, and is taken as a deduction." if is_unsigned else None
