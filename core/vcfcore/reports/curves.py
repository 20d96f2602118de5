"""The factor over a range of temperatures: for scripts, and for the plot."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import has_one_liquid, liquid_of
from vcfcore.errors import InputError, quoted
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.units import unit_named
from vcfcore.reports.report import Curve, Plot
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import FLOAT_NOISE, Array
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.worksheet import Steps, Worksheet

_CHUNK = 16384  # keeps the intermediate arrays in the processor's cache
_PLOT_POINTS = 121


def _factors(liquid: Liquid, entries: Entries, temperatures: Array, scale: str) -> Array:
    degrees = liquid.stepped(in_scale(temperatures, scale, liquid.base.scale))
    low, high = liquid.temperatures.low - FLOAT_NOISE, liquid.temperatures.high + FLOAT_NOISE
    inside = slice(None) if low <= degrees.min() and degrees.max() <= high else (degrees >= low) & (degrees <= high)
    factors = np.full(degrees.shape, math.nan)
    factors[inside] = liquid.ctl(degrees[inside])
    if "pressure" in entries or "equilibrium_pressure" in entries:
        factors[inside] *= liquid.cpl_curve(entries, degrees[inside])
    return factors


def vcf_curve(calculation: Calculation, temperatures: ArrayLike, unit: str, fields: Mapping[str, object]) -> Array:
    scale = unit_named(str(unit))
    if scale not in ("F", "C"):
        raise InputError("unit", f"The unit {quoted(str(unit))} is not a temperature's. Use F or C.")
    try:
        given = np.asarray(temperatures, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("temperatures", "The temperatures are not all numbers. Give numbers with no unit.") from None
    entries = calculation.read(fields, Context())
    if "temperature" not in entries and calculation.name != "hydrometer":
        entries = entries.changed({"temperature": f"0 {scale}"})  # for the default base, which follows its unit
    liquid, flat = calculation.liquid(entries), given.ravel()
    factors = np.empty(flat.shape)
    with np.errstate(invalid="ignore", over="ignore"):
        for start in range(0, flat.size, _CHUNK):
            factors[start : start + _CHUNK] = _factors(liquid, entries, flat[start : start + _CHUNK], scale)
    if np.isnan(factors).all():
        _refuse_the_pressure(liquid, entries, in_scale(flat, scale, liquid.base.scale))
    return factors.reshape(given.shape)


def _refuse_the_pressure(liquid: Liquid, entries: Entries, degrees: Array) -> None:
    """Raises what a single calculation would, where the pressure and not the temperature leaves a curve empty."""
    for point in degrees[~np.isnan(liquid.temperatures.masked(degrees, degrees.copy()))][-1:].tolist():
        try:
            liquid.cpl(entries, liquid.stepped(point), Steps())
        except InputError as error:
            if error.field != "temperature":
                raise


@lru_cache(maxsize=16)
def _curve_of(liquid: Liquid, label: str, scale: str) -> Curve:
    low, high = liquid.temperatures[:2]
    factors = liquid.ctl(np.linspace(low, high, _PLOT_POINTS)).round(6)
    own = liquid.base.scale
    return Curve(label, in_scale(low, own, scale), in_scale(high, own, scale), tuple(factors.tolist()))


@lru_cache(maxsize=16)
def _curves_of(liquid: Liquid, scale: str) -> tuple[Curve, ...]:
    curves = [_curve_of(liquid, liquid.name, scale)]
    for label, changes in liquid.comparisons().items():
        try:
            other = type(liquid).read(liquid.entries.changed({**changes, "base": liquid.base.key}))
        except InputError:  # that group has no liquid of this density
            continue
        curves.append(_curve_of(other, label, scale))
    return tuple(curves)


def plot_of(sheet: Worksheet) -> Plot | None:
    """The temperature factor of the sheet's liquid and of its neighbours, in the unit that the user typed."""
    if not has_one_liquid(sheet):
        return None
    liquid, degrees = liquid_of(sheet), sheet.basis.temperature
    own = liquid.base.scale
    scale = sheet.entries.unit_of("temperature") if "temperature" in sheet.entries else None
    scale = scale or own
    point = None
    if degrees is not None and liquid.temperatures.holds(degrees):
        point = (in_scale(degrees, own, scale), liquid.ctl(degrees))
    label = "CTL" if "cpl" in sheet and sheet["cpl"].exact != 1 else "VCF"
    base = in_scale(liquid.base.degrees, own, scale)
    return Plot(scale, f"{label} to {liquid.base}", _curves_of(liquid, scale), base, point)
