"""A prover's steel, and the statistics of its runs (after MPMS 12.2.3 and 4.8, which were not seen)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

MOST_RUNS = 20
LARGEST_SHIFT = Decimal("0.0025")  # 43 CFR 3174.11 and 30 CFR 250.1202
FEDERAL_FACTORS = (Decimal("0.9900"), Decimal("1.0100"))  # 43 CFR 3174.11
FEWEST_WHOLE_PULSES = 10_000  # 43 CFR 3174.11


class Steel(NamedTuple):
    cubical_per_f: Decimal
    area_per_f: Decimal
    elasticity_psi: Decimal | None


STEELS = {
    "mild-steel": Steel(Decimal("1.86e-5"), Decimal("1.24e-5"), Decimal("30e6")),
    "304": Steel(Decimal("2.88e-5"), Decimal("1.92e-5"), Decimal("28e6")),
    "316": Steel(Decimal("2.65e-5"), Decimal("1.77e-5"), Decimal("28e6")),
    "17-4ph": Steel(Decimal("1.80e-5"), Decimal("1.20e-5"), None),
}
# From 2 runs to 20: Student's t at 95 %, and the control-chart constant d2.
_T = (
    "12.706 4.303 3.182 2.776 2.571 2.447 2.365 2.306 2.262 2.228 2.201 2.179 2.160 2.145 2.131 2.120 2.110 2.101 2.093"
)
_D2 = (
    "1.128 1.693 2.059 2.326 2.534 2.704 2.847 2.970 3.078 3.173 3.258 3.336 3.407 3.472 3.532 3.588 3.640 3.689 3.735"
)
T_AND_D2 = {
    runs: (Decimal(t), Decimal(d2)) for runs, (t, d2) in enumerate(zip(_T.split(), _D2.split(), strict=True), 2)
}
_HUNDREDTHS_ALLOWED = {3: 2, 4: 3, 5: 5, 6: 6, 7: 8, 8: 9, 9: 10}


def range_allowed_percent(runs: int) -> Decimal | None:
    """MPMS 4.8's table for ±0.027 %.

    >>> range_allowed_percent(5), range_allowed_percent(20), range_allowed_percent(2)
    (Decimal('0.05'), Decimal('0.22'), None)
    """
    return Decimal(_HUNDREDTHS_ALLOWED.get(runs, runs + 2)).scaleb(-2) if runs > 2 else None


def cts(coefficient: Decimal, above_base: Decimal) -> Decimal:
    return 1 + coefficient * above_base


def cps(psig: Decimal, bore: Decimal, wall: Decimal, elasticity_psi: Decimal) -> Decimal:
    return 1 + psig * bore / (elasticity_psi * wall)


def repeatability_percent(values: Sequence[Decimal]) -> Decimal:
    return 100 * (max(values) - min(values)) / min(values)


def uncertainty_percent(factors: Sequence[Decimal]) -> Decimal:
    t, d2 = T_AND_D2[len(factors)]
    return 100 * t * (max(factors) - min(factors)) / (d2 * Decimal(len(factors)).sqrt())
