"""API MPMS 11.2.2 (1986): compressibility of light hydrocarbons. Its own input rounding is not confirmed."""

from vcfcore.standards.values import Values, polynomial, to_step

MAX_RD60 = 0.637
MAX_PRESSURE_PSIG = 2200.0
_RANKINE_OFFSET = 459.7  # the correlation's own figure, not 459.67


def temperature_limits_f(rd60: float) -> tuple[float, float]:
    """Up to 140 °F, or 96 % of the pseudo-critical temperature where that is lower."""
    return -50.0, min(140.0, 0.96 * polynomial((621.418, -822.686, 1737.86), rd60) - _RANKINE_OFFSET)


def coefficients(rd60: float, temperature_f: Values) -> tuple[Values, Values]:
    """A (psi, to a whole number) and B (to 0.001)."""
    g, t = rd60, temperature_f + _RANKINE_OFFSET
    a = (
        t**3 * (2.8324481e-7 * g**6 - 2.7769343e-7 * g**4 + 7.2900662e-8 * g**2)
        + t**2 * (-2.1465891e-6 + 1.5774390e-5 * g**2 - 1.0502139e-5 * g**4)
        + t * (0.03645838 * g**2 - 0.05110158 * g + 0.00795529)
        + (9.13114910 * g - 0.95495939)
    )
    b = -6.0357667e-10 * t**2 + 2.2112678e-6 * t * g**2 + 0.00088384 * g - 0.00204016 * g**2
    return to_step(1e5 * a, 1.0), to_step(1e5 * b, 0.001)


def scaled_compressibility(rd60: float, temperature_f: Values, above_equilibrium_psi: Values) -> Values:
    """F = 1 / (A + B Dp), in 1e-5 per psi."""
    a, b = coefficients(rd60, temperature_f)
    return 1e5 / (a + b * above_equilibrium_psi)
