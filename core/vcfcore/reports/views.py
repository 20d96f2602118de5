"""The part of a factor's curve that a plot shows, and where the ticket's own factor lies. Screen and sheet share it."""

import math
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Curve, Plot, Report

# How far a plot reaches below the lower of the base and the operating point, in °F. It reaches twice as far above.
CLOSE_REACH_F = 10
WIDE_REACH_F = 40
_MOST_TEMPERATURE_STEPS = 8
_MOST_CLOSE_STEPS = 5  # a close view is a small plot
_MOST_FACTOR_STEPS = 4
_FARTHEST_TICKET_FACTOR = 0.1  # from the recalculated one. A factor that is further off would flatten the curve
_MOST_SLACK = 2
_NOISE = 1e-9

Point = tuple[float, float]


class Scale(NamedTuple):
    low: float
    high: float
    step: float

    def labels(self, decimal_mark: str) -> list[tuple[float, str]]:
        """Each tick, and its text."""
        first, last = math.ceil(self.low / self.step - _NOISE), math.floor(self.high / self.step + _NOISE)
        places = max(-math.floor(math.log10(self.step) + _NOISE), 0)
        ticks = (count * self.step for count in range(first, last + 1))
        return [(tick, localised(f"{tick:.{places}f}", decimal_mark)) for tick in ticks]

    def serves_for(self, other: "Scale") -> bool:
        """Whether it shows all that the other does, without being much coarser."""
        holds_it = self.low <= other.low + _NOISE and other.high <= self.high + _NOISE
        return holds_it and self.high - self.low <= _MOST_SLACK * (other.high - other.low) + _NOISE


def scale_for(low: float, high: float, most_steps: int, least_step: float = 0.0) -> Scale:
    """A scale that ends on round steps, so that it stays put while a figure is typed.

    >>> scale_for(50, 89, 5)
    Scale(low=50.0, high=90.0, step=10.0)
    """
    rough = max((high - low) / most_steps, least_step, _NOISE)
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= rough * (1 - _NOISE))
    return Scale(math.floor(low / step + _NOISE) * step, math.ceil(high / step - _NOISE) * step, step)


class View(NamedTuple):
    temperatures: Scale
    factors: Scale


def factor_on(curve: Curve, temperature: float) -> float:
    """Interpolated between the curve's points: good for drawing, and never for a result."""
    last = len(curve.factors) - 1
    place = min(max((temperature - curve.low) / (curve.high - curve.low) * last, 0), last)
    before = min(int(place), last - 1)
    return curve.factors[before] + (place - before) * (curve.factors[before + 1] - curve.factors[before])


def points_within(curve: Curve, scale: Scale, count: int) -> list[Point]:
    low, high = max(curve.low, scale.low), min(curve.high, scale.high)
    temperatures = (low + (high - low) * step / count for step in range(count + 1)) if low < high else ()
    return [(temperature, factor_on(curve, temperature)) for temperature in temperatures]


class MarkKind(Enum):
    RECALCULATED = "recalculated"
    TICKET = "ticket"
    BASE = "base"


class Mark(NamedTuple):
    kind: MarkKind
    point: Point
    name: str
    factor: str = ""  # as it is reported or stated
    is_above: bool = True  # where its label belongs, so that it keeps clear of the curve


def _tickets_factor(plot: Plot, report: Report, recalculated: float) -> str:
    """The factor that the ticket states, if that differs from the one on the curve."""
    names = ("ctl",) if plot.factor_label.startswith("CTL") else ("ctl", "vcf", "ctpl")
    row = next((row for row in report.rows if row.name in names and row.difference), None)
    if row is None or abs(float(row.stated) - recalculated) > _FARTHEST_TICKET_FACTOR:
        return ""
    return row.stated


def marks_on(plot: Plot, report: Report | None) -> list[Mark]:
    """The recalculated point, the ticket's if it differs, and the base."""
    base = Mark(MarkKind.BASE, (plot.base, 1.0), "Base")
    if plot.point is None:
        return [base]
    temperature, factor = plot.point
    rows = report.rows if report else ()
    reported = next((row.value for row in rows if row.name in ("ctl", "vcf")), f"{factor:.5f}")
    recalculated = Mark(MarkKind.RECALCULATED, plot.point, "Recalculated", reported)
    stated = _tickets_factor(plot, report, factor) if report else ""
    if not stated:
        return [recalculated, base]
    is_higher = float(stated) > factor
    tickets = Mark(MarkKind.TICKET, (temperature, float(stated)), "Ticket", stated, is_higher)
    return [recalculated._replace(is_above=not is_higher), tickets, base]


def view_of(plot: Plot, reach_f: float | None, marks: Iterable[Mark]) -> View:
    """Around the base and the operating point; or, with no reach, the whole range."""
    own = plot.curves[0]
    low, high = own.low, own.high
    if reach_f is not None:
        reach = reach_f if plot.unit == "F" else reach_f / 2
        marked = (plot.base, plot.point[0]) if plot.point else (plot.base,)
        low, high = max(min(marked) - reach, low), min(max(marked) + 2 * reach, high)
    across = scale_for(low, high, _MOST_CLOSE_STEPS if reach_f == CLOSE_REACH_F else _MOST_TEMPERATURE_STEPS)
    factors = [factor_on(own, across.low), factor_on(own, across.high), *(mark.point[1] for mark in marks)]
    return View(across, scale_for(min(factors), max(factors), _MOST_FACTOR_STEPS, least_step=0.001))
