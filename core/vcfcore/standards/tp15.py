"""GPA TP-15 / MPMS 11.2.5 (2007): an estimate of the vapour pressure of NGL. No published example was found."""

from vcfcore.standards.measures import ATMOSPHERE_PSI
from vcfcore.standards.values import Values, at_least, exp, polynomial

RD60_LIMITS = (0.35, 0.676)

# (relative density from which the row applies, A0 to A2, B0 to B2)
_ROWS = (
    (0.35, (17.5297, -24.604, 24.373), (-6567.6, 19322.0, -24693.3)),
    (0.45, (7.9907, 7.562, 0), (1895.5, -10596.9, 0)),
    (0.49, (-6.4747, 37.083, 0), (12038.0, -31296.5, 0)),
    (0.51, (11.5454, 1.749, 0), (1378.8, -10396.1, 0)),
    (0.56, (6.4827, 10.79, 0), (3721.5, -14579.5, 0)),
    (0.585, (6.5412, 10.69, 0), (6514.5, -19353.9, 0)),
    (0.625, (20.8537, -12.21, 0), (-6765.6, 1894.3, 0)),
)


def temperature_limits_f(rd60: float) -> tuple[float, float]:
    return -50.0, 695.51 * rd60 - 155.51 if rd60 < 0.425 else 140.0


def equilibrium_pressure_psig(rd60: float, temperature_f: Values) -> Values:
    _, a, b = next((row for row in reversed(_ROWS) if rd60 >= row[0]), _ROWS[0])
    absolute_psia = exp(polynomial(a, rd60) + polynomial(b, rd60) / (temperature_f + 443))
    return at_least(absolute_psia - ATMOSPHERE_PSI, 0.0)
