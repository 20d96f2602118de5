"""What a labelled figure can be used as: a calculation's field, or one of a few things that fill one."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from vcfcore.calculations.calculation import Calculation
from vcfcore.quantities.units import UNITS, Kind
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import CLOSING, Sort, sort_of

IGNORE = "ignore"
OBSERVED = "observed_density"
AT_BASE = "density_at_base"
BOTH_TEMPERATURES = "both_temperatures"
COMPOSITE = "composite_factor"
UNIT_COLUMN = "unit_column"
PRODUCT_NAME = "product_name"
RUN = "run_"  # before a field that each run of a proving has
RUN_IS_ACCEPTED = "run_is_accepted"
# As units of S&W: 0.0035 and 3.5 are both 0.35 %.
FRACTION = "fraction"
TENTHS = "tenths"

GAUGES = ("gauge", "closing_gauge", "water_gauge", "closing_water_gauge")
INCHES_IN = {
    "feet": Decimal(12),
    "inches": Decimal(1),
    "quarters": Decimal("0.25"),
    "eighths": Decimal("0.125"),
    "sixteenths": Decimal("0.0625"),
    "fraction": Decimal(1),
}
GAUGE_PARTS = {f"{gauge}_{part}": (gauge, part) for gauge in GAUGES for part in INCHES_IN}


class Target(NamedTuple):
    label: str
    kind: Kind
    field: str  # that it fills


_BEYOND_FIELDS = {
    OBSERVED: Target("Observed gravity or density", Kind.DENSITY, "density"),
    AT_BASE: Target("Gravity or density at base", Kind.DENSITY, "density"),
    CLOSING + OBSERVED: Target("Closing observed gravity", Kind.DENSITY, "closing_density"),
    CLOSING + AT_BASE: Target("Closing gravity at base", Kind.DENSITY, "closing_density"),
    BOTH_TEMPERATURES: Target("Sample and line temperature", Kind.TEMPERATURE, "temperature"),
    COMPOSITE: Target("Composite meter factor", Kind.NUMBER, "meter_factor"),
    **{
        name: Target(name.replace("_", " ").capitalize(), Kind.NUMBER, gauge)
        for name, (gauge, _) in GAUGE_PARTS.items()
    },
}
_IN_EVERY_CALCULATION = {
    IGNORE: Target("Not used", Kind.TEXT, IGNORE),
    PRODUCT_NAME: Target("The product's name", Kind.TEXT, PRODUCT_NAME),
    UNIT_COLUMN: Target("The unit of other columns", Kind.TEXT, UNIT_COLUMN),
}
BEYOND_FIELDS = (*_BEYOND_FIELDS, PRODUCT_NAME, UNIT_COLUMN)
_NEED_A_SAMPLE = (OBSERVED, BOTH_TEMPERATURES)


def field_of(target: str) -> str:
    return _BEYOND_FIELDS[target].field if target in _BEYOND_FIELDS else target


def is_stated(target: str) -> bool:
    return target.startswith(STATED)


def _kind_of_line(line: str) -> Kind:
    if "density" in line or line.endswith(("api60", "rd60")):
        return Kind.DENSITY
    if line.endswith("temperature"):
        return Kind.TEMPERATURE
    return {Sort.VOLUME: Kind.VOLUME, Sort.MASS: Kind.MASS, Sort.WORD: Kind.TEXT}.get(sort_of(line), Kind.NUMBER)


@cache
def targets_of(calculation: Calculation) -> dict[str, Target]:
    """Everything that a figure can be used as in this calculation."""
    fields, targets = calculation.fields, dict(_IN_EVERY_CALCULATION)
    for name, field in fields.items():
        if name != "decimal" and (not field.implied or name == "density_basis"):
            kind = _kind_of_line(name.removeprefix(STATED)) if is_stated(name) else field.kind
            targets[name] = Target(field.label, kind, name)
    for name, target in _BEYOND_FIELDS.items():
        if target.field in fields and (name not in _NEED_A_SAMPLE or "density_temperature" in fields):
            targets[name] = target
    for name in [each for each in targets if "run1_" in each]:
        targets[name.replace("run1_", RUN)] = targets[name]._replace(field=name.replace("run1_", RUN))
        targets[RUN_IS_ACCEPTED] = Target("The run is accepted", Kind.TEXT, RUN_IS_ACCEPTED)
    return targets


def kind_of(calculation: Calculation, target: str) -> Kind:
    found = targets_of(calculation).get(target)
    return found.kind if found else Kind.TEXT


def holds_figures(calculation: Calculation, target: str) -> bool:
    return kind_of(calculation, target) not in (Kind.TEXT, Kind.CHOICE)


def units_for(calculation: Calculation, target: str) -> tuple[str, ...]:
    kind = kind_of(calculation, target)
    if kind is Kind.PERCENT:
        return "%", FRACTION, TENTHS
    if kind is Kind.PRICE:
        return UNITS[Kind.K_FACTOR]
    field = calculation.fields.get(target)
    return field.units if field and field.other_kind else UNITS.get(kind, ())
