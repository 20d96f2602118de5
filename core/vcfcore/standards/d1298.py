"""ASTM D1298-12b (MPMS 9.1): corrections to a glass hydrometer's reading, and the method's precision."""

from decimal import Decimal

STABLE_WITHIN_C = 0.05  # 9.2.13
RECOMMENDED_KGM3 = (600.0, 1100.0)  # Table 1
RECOMMENDED_API = (-1.0, 101.0)

# Table 1: (scale interval, nominal meniscus correction) of each type of hydrometer
NOMINAL_MENISCUS = {
    "kg/m3": (("0.2", "+0.3"), ("0.5", "+0.7"), ("1.0", "+1.4")),
    "RD": (("0.0002", "+0.0003"), ("0.0005", "+0.0007"), ("0.001", "+0.0014")),
    "API": (("0.1", "-0.1"),),
}

# Table 3: (repeatability, reproducibility). kg/L and g/mL have the figures of RD.
PRECISION = {
    ("transparent", "kg/m3"): (Decimal("0.5"), Decimal("1.2")),
    ("transparent", "RD"): (Decimal("0.0005"), Decimal("0.0012")),
    ("transparent", "API"): (Decimal("0.1"), Decimal("0.3")),
    ("opaque", "kg/m3"): (Decimal("0.6"), Decimal("1.5")),
    ("opaque", "RD"): (Decimal("0.0006"), Decimal("0.0015")),
    ("opaque", "API"): (Decimal("0.2"), Decimal("0.5")),
}
PRECISION_LIMITS_C = (-2.0, 24.5)
PRECISION_LIMITS_API_F = (42.0, 78.0)

GLASS_COEFFICIENTS = {"F": (0.00001278, 0.0000000062), "C": (0.000023, 0.00000002)}


def glass_expansion(above_base: float, scale: str) -> float:
    """HYC for a hydrometer read so many degrees above its base temperature (Eq 4 to 6).

    >>> round(glass_expansion(25.0 - 15.0, "C"), 6)  # 10.4, Example 2
    0.999768
    """
    linear, square = GLASS_COEFFICIENTS[scale]
    return 1 - linear * above_base - square * above_base**2


def calibration_divisor(calibration_c: float, reference_c: float) -> float:
    """For a hydrometer calibrated at another temperature than the reference (10.5, Eq 10)."""
    excess_c = calibration_c - reference_c
    return 1 - (23e-6 * excess_c - 2e-8 * excess_c**2)
