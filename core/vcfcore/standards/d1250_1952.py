"""The ASTM-IP tables of 1952 (5, 6, 23, 24, 53, 54), by a formula that is good to one unit of the fourth decimal.

The form is from the 1960 report on the tables, as quoted by a vendor. The constants have one source.
"""

from vcfcore.standards.values import Values, polynomial

WATER_KGM3 = 999.042
SG_LIMITS = (0.6, 1.1)  # the formula does not hold for LPG; the upper limit and the temperatures are ours
TEMPERATURE_LIMITS_C = (-18.0, 100.0)
CHECKED_C = (0.0, 50.0)
CHECKED_SG = ((0.6, 0.62), (0.68, 0.78), (0.79, 0.93))

# (specific gravity from which the row applies, a1, a2, b1, b2)
_ROWS = (
    (0.600, -1361, 1300, -0.49, 0.6),
    (0.620, -1237, 1100, -0.49, 0.6),
    (0.640, -1077, 850, -0.49, 0.6),
    (0.660, -1011, 750, -0.49, 0.6),
    (0.680, -977, 700, -0.49, 0.6),
    (0.700, -1005, 740, -0.49, 0.6),
    (0.750, -1238, 1050, -0.49, 0.6),
    (0.770, -1084, 850, -0.49, 0.6),
    (0.790, -965, 700, -0.49, 0.6),
    (0.810, -843.5, 550, -0.49, 0.6),
    (0.830, -719, 400, -0.49, 0.6),
    (0.850, -617, 280, -0.49, 0.6),
    (0.875, -512, 160, -0.49, 0.6),
    (0.900, -394.8, 30, -0.49, 0.6),
    (1.000, -542.6, 177.8, 2.31, -2.2),
)


def coefficients(sg60: float) -> tuple[float, float]:
    """The change of specific gravity per °F, and per °F squared."""
    _, a1, a2, b1, b2 = next((row for row in reversed(_ROWS) if sg60 >= row[0]), _ROWS[0])
    return 1e-6 * (a1 + a2 * sg60), 1e-6 * (b1 + b2 * sg60)


def sg_at(sg60: float, temperature_f: Values) -> Values:
    """The specific gravity at a temperature.

    >>> round(sg_at(141.5 / 195.5, 34.0) * 195.5 / 141.5, 4)  # Table 6, in West Virginia's rule 110-14-4
    1.0168
    """
    return polynomial((sg60, *coefficients(sg60)), temperature_f - 60)


def sg60_from(sg: float, temperature_f: float) -> float:
    """By substitution: the change with temperature depends only weakly on the specific gravity."""
    sg60 = sg
    for _ in range(30):
        miss = sg - sg_at(sg60, temperature_f)
        sg60 += miss
        if abs(miss) < 1e-11:
            break
    return sg60
