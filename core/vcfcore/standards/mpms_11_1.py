"""API MPMS 11.1 / ASTM D1250, 2004 edition and 2019 addendum: crude oils, refined products and lubricants."""

import math
from typing import NamedTuple

from vcfcore.standards.values import FLOAT_NOISE, Values, exp, polynomial

TEMPERATURE_LIMITS_F = (-58.0, 302.0)
MAX_PRESSURE_PSIG = 1500.0
ALPHA60_LIMITS = (230e-6, 930e-6)
RHO60_LIMITS = {"crude": (610.6, 1163.5), "products": (610.6, 1163.5), "lubes": (800.9, 1163.5)}
OBSERVED_LIMITS_KGM3 = {"crude": (470.5, 1201.8), "products": (470.4, 1209.5), "lubes": (714.3, 1208.3)}

DELTA60_F = 0.01374979547
BASE_IPTS68_F = 60.0068749
_IPTS68_SHIFT = (0.0, -0.148759, -0.267408, 1.080760, 1.269056, -4.089591, -1.871251, 7.438081, -3.536296)
_MAX_PASSES = 15
_CONVERGED_KGM3 = 1e-6
_WIDEST_GAP_KGM3 = 1e-3  # the gaps between the product groups are at most 6e-5 wide


class Group(NamedTuple):
    name: str
    k0: float
    k1: float
    k2: float
    da: float


CRUDE = Group("A crude", 341.0957, 0.0, 0.0, 2.0)
GASOLINES = Group("B gasolines", 192.4571, 0.2438, 0.0, 1.5)
TRANSITION = Group("B transition", 1489.0670, 0.0, -0.00186840, 8.5)
JET_FUELS = Group("B jet fuels", 330.3010, 0.0, 0.0, 2.0)
FUEL_OILS = Group("B fuel oils", 103.8720, 0.2701, 0.0, 1.3)
LUBES = Group("D lubes", 0.0, 0.34878, 0.0, 1.0)
SPECIAL = Group("C special", 0.0, 0.0, 0.0, 0.0)


class Oil(NamedTuple):
    """A liquid after the steps of 11.1.6.1 that do not depend on temperature."""

    group: Group
    rho60: float
    rho_star: float  # rho60 on the 1968 temperature scale
    alpha60: float


def group_of(commodity: str, rho60: float) -> Group:
    """A boundary between product groups belongs to the heavier side."""
    if commodity != "products":
        return CRUDE if commodity == "crude" else LUBES
    if rho60 >= 838.3127:
        return FUEL_OILS
    if rho60 >= 787.5195:
        return JET_FUELS
    return TRANSITION if rho60 >= 770.3520 else GASOLINES


def oil_at_60(commodity: str, rho60: float, alpha60: float = 0.0) -> Oil:
    """Shifted density and expansion coefficient (11.1.6.1). alpha60 is given for "special" only.

    >>> round(oil_at_60("crude", 946.918739324112).alpha60, 12)  # 11.1.6.1, Example 1
    0.000380407044
    """
    if commodity == "special":
        shift = alpha60 * DELTA60_F
        return Oil(SPECIAL, rho60, rho60 * math.exp(0.5 * shift * (1 + 0.4 * shift)), alpha60)
    group = group_of(commodity, rho60)
    _, k0, k1, k2, _ = group
    a = DELTA60_F / 2 * ((k0 / rho60 + k1) / rho60 + k2)
    b = (2 * k0 + k1 * rho60) / (k0 + (k1 + k2 * rho60) * rho60)
    rho_star = rho60 * (1 + (math.exp(a * (1 + 0.8 * a)) - 1) / (1 + a * (1 + 1.6 * a) * b))
    return Oil(group, rho60, rho_star, (k0 / rho_star + k1) / rho_star + k2)


def ipts68_f(temperature_f: Values) -> Values:
    """Today's ITS-90 temperature on the 1968 scale, on which the correlation was fitted (11.1.5.3)."""
    return temperature_f - 1.8 * polynomial(_IPTS68_SHIFT, (temperature_f - 32) * (1 / (1.8 * 630)))


def ctl(alpha60: float, shifted_f: Values) -> Values:
    """Correction for temperature, to 60 °F (11.1.6.1). shifted_f comes from ipts68_f.

    >>> round(ctl(0.000380407044, ipts68_f(-27.7)), 9)  # 11.1.6.1, Example 1
    1.033011592
    """
    expansion = alpha60 * (shifted_f - BASE_IPTS68_F)
    return exp(expansion * (-0.8 * expansion - (1 + 0.8 * alpha60 * DELTA60_F)))


def fp(rho_star: float, shifted_f: Values) -> Values:
    """Scaled compressibility, in 1e-5 per psi (11.1.6.1; Fs in the 2019 addendum)."""
    return exp(-1.9947 + 0.00013427 * shifted_f + (793920 + 2326 * shifted_f) / (rho_star * rho_star))


def cpl(scaled_compressibility: Values, above_equilibrium_psi: "Values | float") -> Values:
    """Correction for pressure (11.1.6.1). MPMS 11.2.1 and 11.2.2 use the same form."""
    return 1 / (1 - 1e-5 * scaled_compressibility * above_equilibrium_psi)


def density_at(oil: Oil, temperature_f: float, pressure_psig: float = 0.0) -> float:
    shifted_f = ipts68_f(temperature_f)
    return oil.rho60 * ctl(oil.alpha60, shifted_f) * cpl(fp(oil.rho_star, shifted_f), pressure_psig)


def oil_from_observed(
    commodity: str, observed_kgm3: float, temperature_f: float, pressure_psig: float = 0.0, alpha60: float = 0.0
) -> tuple[Oil, bool] | None:
    """Observed to base (11.1.6.2): the oil and whether it is an exact root, or None where there is none in range.

    >>> round(oil_from_observed("crude", 823.7, 80.3)[0].rho60, 6)  # 11.1.6.2, Example 1
    832.048516
    """
    lightest, heaviest = RHO60_LIMITS.get(commodity, (observed_kgm3 / 2, observed_kgm3 * 2))
    shifted_f = ipts68_f(temperature_f)
    excess_f = temperature_f - 60
    rho60 = observed_kgm3
    for _ in range(_MAX_PASSES):
        rho60 = min(max(rho60, lightest), heaviest)
        oil = oil_at_60(commodity, rho60, alpha60)
        ctpl = ctl(oil.alpha60, shifted_f)
        pressure_term = 0.0
        if pressure_psig:
            compressibility = fp(oil.rho_star, shifted_f)
            if 1e-5 * compressibility * pressure_psig >= 1:
                return None
            pressure_factor = cpl(compressibility, pressure_psig)
            ctpl *= pressure_factor
            slope = (7.93920 + 0.02326 * temperature_f) / (rho60 * rho60)
            pressure_term = -2 * pressure_factor * pressure_psig * compressibility * slope
        miss_kgm3 = abs(observed_kgm3 - rho60 * ctpl)
        if miss_kgm3 < _CONVERGED_KGM3:
            return oil, True
        expansion = oil.alpha60 * excess_f
        temperature_term = oil.group.da * expansion * (1 + 1.6 * expansion)
        rho60 += (observed_kgm3 / ctpl - rho60) / (1 + temperature_term + pressure_term)
    inside = lightest + FLOAT_NOISE < oil.rho60 < heaviest - FLOAT_NOISE
    return (oil, False) if inside and commodity == "products" and miss_kgm3 < _WIDEST_GAP_KGM3 else None
