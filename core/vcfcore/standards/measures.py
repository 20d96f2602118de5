"""Temperature scales, density scales and the exact sizes of units."""

from decimal import Decimal

from vcfcore.standards.values import Values

WATER_KGM3 = 999.016  # at 60 °F; MPMS 11.1-2004
KPA_PER_PSI = 6.894757
KPA_PER_KGF_CM2 = 98.0665  # by the definition of standard gravity
ATMOSPHERE_PSI = 14.696

_GALLON_M3 = Decimal("0.003785411784")
_POUND_KG = Decimal("0.45359237")
CUBIC_METRES = {
    "bbl": 42 * _GALLON_M3,
    "gal": _GALLON_M3,
    "m3": Decimal(1),
    "L": Decimal("0.001"),
    "imp-gal": Decimal("0.00454609"),
}
KILOGRAMS = {
    "kg": Decimal(1),
    "t": Decimal(1000),
    "lb": _POUND_KG,
    "long-ton": 2240 * _POUND_KG,
    "short-ton": 2000 * _POUND_KG,
}
METRES = {
    "ft": Decimal("0.3048"),
    "in": Decimal("0.0254"),
    "m": Decimal(1),
    "cm": Decimal("0.01"),
    "mm": Decimal("0.001"),
}
KGM3_PER_LB_GAL = float(_POUND_KG / _GALLON_M3)


def in_scale(degrees: Values, scale: str, wanted: str) -> Values:
    """A temperature on the scale "F" or "C", expressed on the wanted one."""
    if scale == wanted:
        return degrees
    return degrees * 1.8 + 32 if wanted == "F" else (degrees - 32) / 1.8


def kelvin(degrees: Values, scale: str) -> Values:
    return (degrees + 459.67) / 1.8 if scale == "F" else degrees + 273.15


def rd_from_api(api: float) -> float:
    return 141.5 / (api + 131.5)


def api_from_rd(rd: float) -> float:
    return 141.5 / rd - 131.5
