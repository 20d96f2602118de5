"""The second step: each column's unit, the file's decimal mark, and the base temperature that its headers name."""

import re
from collections import defaultdict
from collections.abc import Mapping
from statistics import median

from vcfcore.batch.meanings import IGNORE, OBSERVED, UNIT_COLUMN, field_of
from vcfcore.batch.plan import FRACTION, TENTHS, Column, Plan
from vcfcore.calculations.calculation import DECIMAL
from vcfcore.errors import InputError, quoted
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.liquids.liquid import BASES
from vcfcore.quantities.parsing import split_unit, with_decimal_mark
from vcfcore.quantities.units import GRAVITY_UNITS, KIND_OF, UNITS, US_VOLUMES, Kind, symbol, unit_named
from vcfcore.worksheets.comparison import STATED

_US_UNITS = {Kind.TEMPERATURE: "F", Kind.PRESSURE: "psig", Kind.VOLUME: "bbl", Kind.MASS: "lb", Kind.EXPANSION: "/F"}
_METRIC_UNITS = {Kind.TEMPERATURE: "C", Kind.MASS: "kg", Kind.EXPANSION: "/C"}  # m³ or L, kPa or bar: those are asked
_US_SIGNS, _METRIC_SIGNS = {"F", "bbl", "gal", "psig", "psia", "lb"}, {"C", "m3", "L", "kPa", "bar", "kg/m3", "kg/L"}
_LIKELY = {Kind.PRESSURE: ("psig", "kPa", "bar"), Kind.VOLUME: ("bbl", "gal", "m3", "L")}


class Units:
    """What the file as a whole shows of its units."""

    def __init__(self, plan: Plan, field_units: Mapping[str, str]) -> None:
        self._plan, self._field_units = plan, field_units
        self._chosen = {plan.column_named(header).index: unit for header, unit in plan.choices.units.items()}
        self._seen: dict[Kind, set[str]] = defaultdict(set)
        self._unit_columns = [
            (each, KIND_OF.get(unit_named(next(plan.cells(each), "")) or ""))
            for each in plan.used
            if each.target == UNIT_COLUMN
        ]
        for column in plan.columns:
            for target in [column.target] if column.target != IGNORE else column.options[:1]:
                kind = plan.kind(target)
                in_cells = {split_unit(cell, kind)[1] for cell in plan.cells(column, 20)} if kind in UNITS else set()
                self._seen[kind] |= {unit for unit in (self._said(column, target), *in_cells) if unit}

    def _said(self, column: Column, target: str) -> str:
        """By the user, by the header, or for a density by the size of its figures: those scales do not overlap."""
        plan, said = self._plan, column.label.unit
        kind, allowed = plan.kind(target), plan.units_for(target)
        if kind is Kind.PRICE:
            said, allowed = f"/{said.lstrip('/')}", UNITS[Kind.K_FACTOR]
        wanted = self._chosen.get(column.index) or self._field_units.get(field_of(target), "")
        if wanted and (wanted := unit_named(wanted, kind) or wanted) not in allowed:
            raise InputError(
                "map",
                f"{quoted(wanted)} is not a unit for {quoted(column.header)}. Use: {', '.join(allowed) or 'none'}.",
            )
        if kind is Kind.PERCENT and not wanted:
            said = next(iter(column.label.ideas & {FRACTION, TENTHS}), said)
        if wanted or said in allowed:
            return wanted or said
        numbers = plan.numbers(column) if kind is Kind.DENSITY else []
        if not numbers:
            return ""
        typical, is_gravity = median(numbers), bool(re.search("grav|gty|gvt|rd", column.header.lower()))
        return (
            ("RD" if is_gravity else "kg/L")
            if typical < 2
            else "kg/m3"
            if typical > 250
            else "API"
            if is_gravity or typical > 10
            else ""
        )

    def unit_column_for(self, column: Column, target: str) -> int | None:
        """The nearest column that names a unit of this kind in each row."""
        fitting = [each.index for each, kind in self._unit_columns if kind is self._plan.kind(target)]
        return min(fitting, key=lambda at: abs(at - column.index - 0.5), default=None)

    def possible(self, column: Column, target: str) -> tuple[str, ...]:
        """One unit where that is settled, which is "" where none is needed."""
        plan, kind = self._plan, self._plan.kind(target)
        said, numbers = self._said(column, target), plan.numbers(column)
        is_told = column.index in self._chosen or field_of(target) in self._field_units
        if kind is Kind.PERCENT and numbers and not is_told and said in ("", "%"):
            nonzero = median([number for number in numbers if number] or [1])
            if nonzero < (0.01 if said else 0.05):
                return "%", FRACTION
            return (
                ("%", TENTHS)
                if not said and all(number.is_integer() for number in numbers) and any(numbers)
                else ("%",)
            )
        needs_none = kind not in UNITS or target.startswith(STATED) or not numbers  # a stated figure has its line's
        if said or needs_none or self.unit_column_for(column, target) is not None:
            return (said,)
        seen, everything = self._seen[kind], set().union(*self._seen.values())
        system = plan.choices.values.get("units", "").lower()
        is_us = bool(everything & _US_SIGNS) or ("API" in everything and not everything & _METRIC_SIGNS)
        if not system and is_us != bool(everything & _METRIC_SIGNS):
            system = "us" if is_us else "metric"
        usual = {"us": _US_UNITS, "metric": _METRIC_UNITS}.get(system, {}).get(kind)
        return tuple(seen) if len(seen) == 1 else (usual,) if usual and not seen else _LIKELY.get(kind, UNITS[kind])

    def settle(self, column: Column, unit: str, reason: str = "") -> None:
        column.unit, column.unit_column = unit, None if unit else self.unit_column_for(column, column.target)
        is_told = column.index in self._chosen or field_of(column.target) in self._field_units
        if unit and not is_told and unit.lstrip("/") != column.label.unit.lstrip("/") and (reason or unit != "%"):
            reason = reason or (
                "from the size of its figures"
                if self._plan.kind(column.target) is Kind.DENSITY
                else "to go with the rest"
            )
            self._plan.notes.append(f"{quoted(column.header)} is read as {symbol(unit)}, {reason}.")


def settle_decimal_mark(plan: Plan) -> None:
    figures = [
        each for each in plan.columns if each.is_unknown or any(map(plan.is_figure, (each.target, *each.options)))
    ]
    mark = plan.choices.values.get("decimal")
    try:
        mark = mark or decimal_mark_of(
            (cell for column in figures for cell in plan.cells(column, None)), plan.book.sheets[0].delimiter
        )
    except InputError as error:
        plan.decimal_question = str(error)
    plan.decimal_mark = DECIMAL.choose(mark or ".")
    for name, text in plan.values.items():
        if plan.is_figure(name):
            plan.values[name] = with_decimal_mark(text, ".", plan.decimal_mark)


def values_in_headers(plan: Plan) -> dict[str, str]:
    """What the headers say besides their columns' meanings and units, where the user has not said otherwise."""
    values, given = dict[str, str](), plan.given
    source, density = plan.column_for("volume", "tov", "opening"), plan.column_for("density")
    is_us = source is None or source.unit in ("", *US_VOLUMES)
    density_base = density.label.base if density and density.target != OBSERVED else ""
    if density and density.unit in GRAVITY_UNITS and not (source and source.unit in US_VOLUMES):
        density_base = ""  # a gravity is at 60 °F whatever the base
    volumes = [
        each for each in plan.columns if each.label.base and "gravity" not in each.label.ideas and each is not density
    ]
    own = [each.label.base for each in volumes if not each.label.unit or (each.label.unit in US_VOLUMES) == is_us]
    base = plan.values.get("base") or next(iter(own), "") or density_base or plan.layout.base
    if base and "base" not in given:
        values["base"] = base
    if base and any(each.label.base != base and each.target != IGNORE for each in volumes):
        values["barrels"] = "table52"
    if (
        density
        and density_base not in ("", base)
        and density.unit not in GRAVITY_UNITS
        and "density_temperature" in plan.targets
    ):
        values |= {"density_temperature": str(BASES[density_base]), "density_basis": "observed"}
    gauge = plan.column_for("gauge")
    if gauge and len(said := gauge.label.ideas & {"ullage", "innage"}) == 1 and "tov" not in given:
        values["gauge_type"] = next(iter(said))
    if density and density.unit not in GRAVITY_UNITS and "air" in density.label.ideas:
        values["density_in"] = "air"
    return {name: text for name, text in values.items() if name in plan.calculation.fields and name not in given}
