"""The units that a figure may be in: by its label, by its size, or by the rest of its table."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median

from vcfcore.calculations.calculation import Calculation
from vcfcore.quantities.units import KIND_OF, UNITS, Kind, unit_named
from vcfcore.reading.fields import FRACTION, TENTHS, UNIT_COLUMN, is_stated, kind_of, units_for
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.proposing.context import SeenFigure

US = "us"
METRIC = "metric"
# By unit, and by base.
SYSTEM_OF = {
    **dict.fromkeys(("F", "bbl", "gal", "psig", "psia", "lb", "lb/gal", "short-ton", "/F", "/bbl", "in", "60F"), US),
    **dict.fromkeys(("C", "m3", "L", "kPa", "bar", "kg/m3", "kg/L", "kg", "/C", "/m3", "mm", "15C", "20C"), METRIC),
}
_LIKELY = {
    Kind.TEMPERATURE: ("F", "C"),
    Kind.PRESSURE: ("psig", "kPa", "bar"),
    Kind.VOLUME: ("bbl", "gal", "m3", "L"),
    Kind.MASS: ("lb", "kg", "t"),
    Kind.EXPANSION: ("/F", "/C"),
    Kind.LEVEL: ("in", "ft", "mm", "cm", "m"),
}
_TONS = {US: ("short-ton", "t", "long-ton"), METRIC: ("t", "short-ton", "long-ton")}
# The scales of density hardly overlap. Each has the sizes that a liquid which we know can have in it.
_DENSITY_SIZES = {
    "RD": (0.3, 2),
    "kg/L": (0.3, 2),
    "g/mL": (0.3, 2),
    "lb/gal": (3.5, 10),
    "API": (2, 200),
    "kg/m3": (250, 2000),
}
_LEAST_PERCENT = 0.05  # of S&W; a smaller figure may be a fraction
_LEAST_PERCENT_WITH_ITS_SIGN = 0.01
_LARGEST_LOAD_IN_GALLONS = 15_000  # of a truck


def _density_units(seen: SeenFigure) -> tuple[str, ...]:
    """Never one that the size of the figure contradicts."""
    said = seen.label.unit
    fitting = [unit for unit, (least, most) in _DENSITY_SIZES.items() if least <= seen.size <= most]
    if said in fitting or not seen.numbers:
        return (said,)
    is_a_gravity = said in ("API", "RD") or (not said and bool(re.search("grav|gty|gvt", seen.figure.label.lower())))
    if "RD" in fitting:
        return ("RD",) if is_a_gravity else ("kg/L",)
    if "kg/m3" in fitting:
        return ("kg/m3",)
    if said and said != "RD":
        return ()
    if "lb/gal" in fitting:
        return ("API", "lb/gal") if is_a_gravity else ("lb/gal",)
    return tuple(fitting)


def _percent_units(seen: SeenFigure) -> tuple[str, ...]:
    if said := seen.label.ideas & {FRACTION, TENTHS}:
        return tuple(said)[:1]
    has_sign, usual = seen.label.unit == "%", median([number for number in seen.numbers if number] or [1])
    if usual < (_LEAST_PERCENT_WITH_ITS_SIGN if has_sign else _LEAST_PERCENT):
        return "%", FRACTION
    return ("%", TENTHS) if not has_sign and seen.is_whole and any(seen.numbers) else ("%",)


class TableUnits:
    """What a table as a whole shows of its units. `system` is what the user has said, if anything."""

    def __init__(self, figures: Sequence[SeenFigure], chosen: Mapping[str, Use], system: str, is_crude: bool) -> None:
        self.is_crude = is_crude
        self._written: dict[Kind, dict[str, None]] = defaultdict(dict)  # in the order in which they come
        unit_columns = (seen for seen in figures if seen.label.name == UNIT_COLUMN)
        self._in_columns = {KIND_OF.get(unit_named(seen.values[0]) or "") for seen in unit_columns}
        signs = {use.unit for use in chosen.values()}
        for seen in (each for each in figures if each.label.is_of_a_figure and len(each.label.units) < 2):
            unit = chosen.get(seen.figure.label, NOT_USED).unit or seen.written_unit or seen.label.unit
            if "gravity" in seen.label.ideas and not unit:
                unit = next(iter(_density_units(seen)), "")
            if unit in KIND_OF and not seen.part:
                self._written[KIND_OF[unit]][unit] = None
            signs |= {unit, seen.label.base}
        systems = {SYSTEM_OF[sign] for sign in signs if sign in SYSTEM_OF} or ({US} if "API" in signs else set())
        self._system = system or (systems.pop() if len(systems) == 1 else "")

    def possible(self, seen: SeenFigure, calculation: Calculation, target: str) -> tuple[str, ...]:
        """The likeliest first. It is "" where no unit is needed, and there is none where no unit fits."""
        kind, allowed, label = kind_of(calculation, target), units_for(calculation, target), seen.label
        if not allowed:
            is_contradicted = kind is Kind.NUMBER and label.unit and not seen.part and "factor" not in label.ideas
            return () if is_contradicted else ("",)
        if kind in (Kind.PRICE, Kind.K_FACTOR) or target == "volume_per_inch":
            return self._per_unit(seen, kind, allowed)
        if {label.unit, seen.written_unit} - {"", *allowed}:
            return ()
        if seen.written_unit:  # for any of its values that lack one; a gauge may be in either feet or inches
            return ("",) if kind is Kind.LEVEL else (seen.written_unit,)
        if kind is Kind.DENSITY:
            return _density_units(seen)
        if kind is Kind.PERCENT:
            return _percent_units(seen)
        if label.units or kind in self._in_columns:
            return label.units or ("",)
        if kind is Kind.MASS and re.search(r"(?i)\btons?\b", seen.figure.label):
            return _TONS[self._system or METRIC]
        if is_stated(target):  # it is in its line's unit
            return ("", *allowed) if kind is Kind.MASS else ("",)
        return self._usual(seen, kind) if seen.numbers else ("",)

    def _usual(self, seen: SeenFigure, kind: Kind) -> tuple[str, ...]:
        """For a figure whose unit is written nowhere."""
        if kind is not Kind.LEVEL and self._written[kind]:
            return tuple(self._written[kind])
        if kind is Kind.VOLUME and self._system == US:
            is_a_truckload = seen.is_whole and not self.is_crude and seen.size < _LARGEST_LOAD_IN_GALLONS
            return ("gal",) if is_a_truckload else ("bbl",)
        likely = _LIKELY.get(kind, UNITS[kind])
        return tuple(unit for unit in likely if SYSTEM_OF.get(unit) == self._system) or likely

    def _per_unit(self, seen: SeenFigure, kind: Kind, allowed: tuple[str, ...]) -> tuple[str, ...]:
        """A price or a K-factor is per unit of volume, which its label may name without the stroke."""
        said = tuple(unit for unit in (seen.label.unit, f"/{seen.label.unit}") if unit in allowed)
        if said or seen.written_unit or kind is Kind.PRICE:
            return said or ("",)
        return ("bbl",) if kind is Kind.VOLUME else tuple(f"/{unit}" for unit in self._usual(seen, Kind.VOLUME))
