"""ASTM D1250-80 (API 2540), and pressure by MPMS 11.2.1 and 11.2.1M (1984).

Each table is here twice: as the plain formula that spreadsheets use, and with the cuts and roundings of the routine.
The routine's steps are from two public programs; Volume X was not seen.
`scale` is "F" for Tables 5, 6, 23 and 24 (base 60 °F) and "C" for Tables 53 and 54 (base 15 °C).
"""

from bisect import bisect_left
from typing import NamedTuple

from vcfcore.standards.measures import KPA_PER_PSI, api_from_rd, rd_from_api
from vcfcore.standards.values import Values, cut, exp, to_step

WATER_KGM3 = 999.012
BASE_DEGREES = {"F": 60.0, "C": 15.0}


def _kgm3(api: float) -> float:
    return rd_from_api(api) * WATER_KGM3


class Group(NamedTuple):
    name: str
    k0: float
    k1: float
    k2: float
    lightest_kgm3: float
    heaviest_kgm3: float


# Lightest first. The API range of the lubricants is not confirmed.
GROUPS = {
    ("crude", "F"): (Group("A crude", 341.0957, 0, 0, _kgm3(100), _kgm3(0)),),
    ("crude", "C"): (Group("A crude", 613.9723, 0, 0, 610.5, 1075),),
    ("products", "F"): (
        Group("B gasolines", 192.4571, 0.2438, 0, _kgm3(85), _kgm3(52)),
        Group("B transition", 1489.0670, 0, -0.0018684, _kgm3(52), _kgm3(48)),
        Group("B jet fuels", 330.3010, 0, 0, _kgm3(48), _kgm3(37)),
        Group("B fuel oils", 103.8720, 0.2701, 0, _kgm3(37), _kgm3(0)),
    ),
    ("products", "C"): (
        Group("B gasolines", 346.4228, 0.4388, 0, 653, 770.5),
        Group("B transition", 2680.3206, 0, -0.00336312, 770.5, 787.5),
        Group("B jet fuels", 594.5418, 0, 0, 787.5, 839),
        Group("B fuel oils", 186.9696, 0.4862, 0, 839, 1075),
    ),
    ("lubes", "F"): (Group("D lubes", 0, 0.34878, 0, _kgm3(45), _kgm3(-10)),),
    ("lubes", "C"): (Group("D lubes", 0, 0.6278, 0, 800, 1164),),
}

# The step for relative density is not confirmed: it is the kg/m³ step carried over.
INPUT_STEPS = {
    "routine": {"API": 0.1, "RD": 0.0005, "kg/m3": 0.5, "F": 0.1, "C": 0.05},
    "printed": {"API": 0.5, "RD": 0.002, "kg/m3": 2.0, "F": 0.5, "C": 0.25},
}

LOWEST_TABLED_C = -18.0
LOWEST_C = -40.0  # Measurement Canada publishes Table 54B down to here
_MOST_PASSES = 40

PRESSURE_DENSITY_LIMITS_KGM3 = {"F": (_kgm3(90), _kgm3(0)), "C": (638.0, 1074.0)}
PRESSURE_TEMPERATURE_LIMITS = {"F": (-20.0, 200.0), "C": (-30.0, 90.0)}
MAX_PRESSURE_PSIG = {"F": 1500.0, "C": 10300 / KPA_PER_PSI}


def group_of(commodity: str, scale: str, base_kgm3: float) -> Group:
    """The transition zone owns both of its ends; the fuel oils own their light end."""
    groups = GROUPS[commodity, scale]
    if commodity != "products":
        return groups[0]
    gasolines, transition, jet_fuels, fuel_oils = groups
    if round(base_kgm3 - transition.lightest_kgm3, 9) < 0:
        return gasolines
    if round(base_kgm3 - transition.heaviest_kgm3, 9) <= 0:
        return transition
    return jet_fuels if round(base_kgm3 - fuel_oils.lightest_kgm3, 9) < 0 else fuel_oils


def alpha(group: Group, base_kgm3: float) -> float:
    """Expansion per degree of the group's own scale."""
    return (group.k0 / base_kgm3 + group.k1) / base_kgm3 + group.k2


def vcf(alpha_per_degree: float, degrees: Values, scale: str) -> Values:
    """Tables 6, 24 and 54.

    >>> round(vcf(alpha(group_of("products", "C", 884.0), 884.0), 26.0, "C"), 4)  # Table 54B
    0.9913
    """
    expansion = alpha_per_degree * (degrees - BASE_DEGREES[scale])
    return exp(-expansion * (1 + 0.8 * expansion))


def routine_alpha(group: Group, base_kgm3: float) -> float:
    density = to_step(base_kgm3, 0.01)
    if group.k2:
        return to_step(to_step(cut(group.k0 / density, 6) / density, 1e-8) + group.k2, 1e-7)
    return to_step(round(cut(cut(group.k0 / density, 8) / density, 10) + cut(group.k1 / density, 10), 10), 1e-7)


def routine_vcf(alpha_per_degree: float, degrees: Values, scale: str) -> Values:
    """Tables 6, 24 and 54, before the result's own rounding.

    >>> round(routine_vcf(routine_alpha(group_of("products", "C", 800.0), 800.0), -39.8, "C"), 4)  # Measurement Canada
    1.05
    """
    expansion = alpha_per_degree * (degrees - BASE_DEGREES[scale])
    return exp(-cut(expansion + to_step(expansion * cut(0.8 * expansion, 9), 1e-9), 8))


def _substituted(group: Group, observed_kgm3: float, degrees: float, scale: str) -> float:
    density, settled_kgm3 = (778.84, 0.07) if group.k2 else (observed_kgm3, 0.05)
    for _ in range(_MOST_PASSES):
        factor = to_step(routine_vcf(routine_alpha(group, density), degrees, scale), 1e-6)
        last, density = density, cut(observed_kgm3 / factor, 3)
        if abs(density - last) < settled_kgm3:
            return density
    return (last + density) / 2


def routine_base(commodity: str, scale: str, observed_kgm3: float, degrees: float, root_kgm3: float) -> float:
    """Tables 5, 23 and 53. The routine's choice of group is known only for 5B; elsewhere the exact root makes it."""
    observed_kgm3 = to_step(observed_kgm3, 0.01)
    if (commodity, scale) != ("products", "F"):
        return _substituted(group_of(commodity, scale, root_kgm3), observed_kgm3, degrees, scale)
    gasolines, transition, jet_fuels, fuel_oils = GROUPS[commodity, scale]
    groups = (fuel_oils, jet_fuels, gasolines)

    def api_of(kgm3: float) -> float:
        return to_step(api_from_rd(to_step(kgm3, 0.01) / WATER_KGM3), 0.1)

    def zone_of(kgm3: float) -> int:
        return bisect_left((37.0, 50.0), api_of(kgm3))

    zone = zone_of(observed_kgm3)
    density = _substituted(groups[zone], observed_kgm3, degrees, scale)
    if zone_of(density) != zone:
        zone += 1 if zone_of(density) > zone else -1
        density = _substituted(groups[zone], observed_kgm3, degrees, scale)
    if 48.0 <= api_of(density) <= 52.0 or (zone_of(density) != zone and api_of(density) > 40):
        density = _substituted(transition, observed_kgm3, degrees, scale)
    return to_step(density, 0.01)


def temperature_limits(scale: str, base_kgm3: float | None) -> tuple[float, float]:
    """Lighter liquids stop at lower temperatures. Without a density, the widest limits."""
    if scale == "C":
        return LOWEST_C, 150.0 if base_kgm3 is None or base_kgm3 > 824 else 125.0 if base_kgm3 > 778.5 else 95.0
    api = 0.0 if base_kgm3 is None else round(api_from_rd(base_kgm3 / WATER_KGM3), 9)
    return 0.0, 300.0 if api <= 40 else 250.0 if api <= 50 else 200.0


def density_at(group: Group, base_kgm3: float, degrees: float, scale: str) -> float:
    return base_kgm3 * vcf(alpha(group, base_kgm3), degrees, scale)


def base_from_observed(commodity: str, scale: str, observed_kgm3: float, degrees: float) -> tuple[float, bool] | None:
    """Tables 5, 23 and 53: the base density and whether it is an exact root, or None where it is out of range.

    Plain substitution oscillates in the transition zone, so the root is bracketed within each group. Where the
    observed density falls between two groups, their boundary is the answer.
    """
    for index, group in enumerate(reversed(GROUPS[commodity, scale])):
        light, heavy = group.lightest_kgm3, group.heaviest_kgm3
        miss_light = density_at(group, light, degrees, scale) - observed_kgm3
        miss_heavy = density_at(group, heavy, degrees, scale) - observed_kgm3
        if miss_heavy < -1e-9:
            return (heavy, False) if index else None
        if miss_light > 1e-9:
            continue
        for _ in range(100):
            root = light - miss_light * (heavy - light) / (miss_heavy - miss_light)
            miss = density_at(group, root, degrees, scale) - observed_kgm3
            if abs(miss) < 1e-9:
                break
            if miss < 0:
                light, miss_light = root, miss
            else:
                heavy, miss_heavy = root, miss
        return root, True
    return None


def scaled_compressibility(base_kgm3: float, degrees: Values, scale: str) -> Values:
    """F of MPMS 11.2.1 (°F) or 11.2.1M (°C), in 1e-5 per psi."""
    squared = (base_kgm3 / 1000) ** 2
    if scale == "F":
        return exp(-1.99470 + 0.00013427 * degrees + (0.79392 + 0.0023260 * degrees) / squared)
    return 0.1 * KPA_PER_PSI * exp(-1.62080 + 0.00021592 * degrees + (0.87096 + 0.0042092 * degrees) / squared)
