"""Ships' surveys: the wedge, and the vessel experience factor (after MPMS 17; no chapter of it was seen).

The figures come from real reports and inspection firms' handbooks. What has only one source is marked.
"""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

# The primary method of MPMS 17.9.
MOST_VOYAGES = 20
FEWEST_VOYAGES = 5
LOWEST_RATIO = Decimal("0.98000")
HIGHEST_RATIO = Decimal("1.02000")
BAND = Decimal("0.0030")  # on either side of the mean ratio, as a share of it
RATIO_PLACES = 5
VEF_PLACES = 4  # unconfirmed
PERCENT_PLACES = 3


def depth_at_the_aft_bulkhead(
    sounding: Decimal, slope: Decimal, gauge_to_bulkhead: Decimal, reference_height: Decimal
) -> Decimal:
    """A = S + (Y − H F) F, where the slope F is the trim over the length between perpendiculars. It has one source.

    >>> round(depth_at_the_aft_bulkhead(Decimal("0.10"), Decimal(3) / 180, Decimal(2), Decimal(18)), 4)
    Decimal('0.1283')
    """
    return sounding + (gauge_to_bulkhead - reference_height * slope) * slope


def wedge_length(depth: Decimal, slope: Decimal) -> Decimal:
    """How far forward the liquid reaches. It is a wedge only if that is within the tank."""
    return depth / slope


def wedge_volume(depth: Decimal, slope: Decimal, breadth: Decimal) -> Decimal:
    """A² B / (2 F), for a box that is trimmed by the stern and has no list."""
    return depth * depth * breadth / (2 * slope)


class Voyage(NamedTuple):
    """The two figures for one cargo, in one unit."""

    vessel: Decimal
    shore: Decimal

    @property
    def ratio(self) -> Decimal:
        return (self.vessel / self.shore).quantize(Decimal(1).scaleb(-RATIO_PLACES), ROUND_HALF_UP)


def is_gross_error(ratio: Decimal) -> bool:
    return not LOWEST_RATIO <= ratio <= HIGHEST_RATIO


def summed(voyages: Iterable[Voyage]) -> Voyage:
    """The mean ratio and the VEF are both ratios of sums, and not means of ratios."""
    vessels, shores = zip(*voyages, strict=True)
    return Voyage(sum(vessels, Decimal(0)), sum(shores, Decimal(0)))


def band_about(mean_ratio: Decimal) -> tuple[Decimal, Decimal]:
    return mean_ratio * (1 - BAND), mean_ratio * (1 + BAND)
