"""What is odd about a ticket only beside others: in a batch, or in the logbook."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from vcfcore.errors import quoted
from vcfcore.standards.proving import LARGEST_SHIFT

# This program's own thresholds for an odd gravity.
_FEWEST_TICKETS_OF_A_SITE = 4
_LEAST_REACH_API = 3.0
_REACH_IN_SPREADS = 6  # a spread is the median distance from the usual gravity


class UsualGravity(NamedTuple):
    api: float
    reach_api: float  # on either side

    def oddity_of(self, api: float, site: str) -> str:
        """Words that follow "has", or "" for a gravity that is within reach."""
        if abs(api - self.api) <= self.reach_api:
            return ""
        return f"a gravity of {api:.1f} °API, far from the {self.api:.1f} that is usual for {quoted(site)}"


def usual_gravity(gravities_api: Sequence[float]) -> UsualGravity | None:
    """Of one site's tickets, or None if they are too few."""
    if len(gravities_api) < _FEWEST_TICKETS_OF_A_SITE:
        return None
    usual = median(gravities_api)
    spread = median(abs(api - usual) for api in gravities_api)
    return UsualGravity(usual, max(_LEAST_REACH_API, _REACH_IN_SPREADS * spread))


def factor_move(before: Decimal | None, after: Decimal | None) -> str:
    """The start of a sentence if a meter's factor has moved too far between two tickets, or else ""."""
    if not before or not after or abs(after - before) <= LARGEST_SHIFT:
        return ""
    return f"The meter factor moves by more than {LARGEST_SHIFT}"
