"""Expansion of an upright cylindrical tank's shell (after MPMS 12.1.1; the chapter itself was not seen)."""

from decimal import Decimal

LINEAR_EXPANSION_PER_F = {
    "mild-steel": Decimal("6.20e-6"),
    "304": Decimal("9.60e-6"),
    "316": Decimal("8.83e-6"),
    "17-4ph": Decimal("6.00e-6"),
}


def shell_temperature(liquid: Decimal, ambient: Decimal) -> Decimal:
    """Of a tank that is not insulated, before rounding to a whole degree."""
    return (7 * liquid + ambient) / 8


def linear_expansion(steel: str, scale: str) -> Decimal:
    return LINEAR_EXPANSION_PER_F[steel] * (1 if scale == "F" else Decimal("1.8"))


def ctsh(expansion_per_degree: Decimal, above_reference: Decimal) -> Decimal:
    return (1 + expansion_per_degree * above_reference) ** 2
