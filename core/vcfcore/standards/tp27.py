"""GPA TP-27 / MPMS 11.2.4 (2007): temperature correction for LPG and NGL at the bubble point."""

from typing import NamedTuple

from vcfcore.standards.measures import WATER_KGM3, kelvin
from vcfcore.standards.values import Values

TEMPERATURE_LIMITS = {"F": (-50.8, 199.4), "C": (-46.0, 93.0)}
TEMPERATURE_STEPS = {"F": 0.1, "C": 0.05}
RD_STEP = 0.0001
DENSITY_STEP_KGM3 = 0.1
RD60_LIMITS = (0.35, 0.688)  # 24E
UNROUNDED_RD60_LIMITS = (0.34995, 0.68805)  # 54E and 60E
BASE_LIMITS_KGM3 = {"15C": (351.7, 687.8), "20C": (331.7, 683.6)}
OBSERVED_RD_LIMITS = (0.21, 0.74)  # 23E
OBSERVED_LIMITS_KGM3 = (0.20995 * WATER_KGM3, 0.74005 * WATER_KGM3)  # 53E and 59E

_SIXTY_F_K = kelvin(60.0, "F")
_CONVERGED = 1e-8


class Fluid(NamedTuple):
    name: str
    rd60: float
    critical_k: float
    critical_z: float
    critical_mol_l: float
    k1: float
    k2: float
    k3: float
    k4: float


# fmt: off
FLUIDS = (
    Fluid("EE (68/32)", 0.325022, 298.11, 0.27998, 6.250,
          2.54616855327, -0.058244177754, 0.803398090807, -0.745720314137),
    Fluid("Ethane", 0.355994, 305.33, 0.28220, 6.870,
          1.89113042610, -0.370305782347, -0.544867288720, 0.337876634952),
    Fluid("EP (65/35)", 0.429277, 333.67, 0.28060, 5.615,
          2.20970078464, -0.294253708172, -0.405754420098, 0.319443433421),
    Fluid("EP (35/65)", 0.470381, 352.46, 0.27930, 5.110,
          2.25341981320, -0.266542138024, -0.372756711655, 0.384734185665),
    Fluid("Propane", 0.507025, 369.78, 0.27626, 5.000,
          1.96568366933, -0.327662435541, -0.417979702538, 0.303271602831),
    Fluid("i-Butane", 0.562827, 407.85, 0.28326, 3.860,
          2.04748034410, -0.289734363425, -0.330345036434, 0.291757103132),
    Fluid("n-Butane", 0.584127, 425.16, 0.27536, 3.920,
          2.03734743118, -0.299059145695, -0.418883095671, 0.380367738748),
    Fluid("i-Pentane", 0.624285, 460.44, 0.27026, 3.247,
          2.06541640707, -0.238366208840, -0.161440492247, 0.258681568613),
    Fluid("n-Pentane", 0.631054, 469.65, 0.27235, 3.200,
          2.11263474494, -0.261269413560, -0.291923445075, 0.308344290017),
    Fluid("i-Hexane", 0.657167, 498.05, 0.26706, 2.727,
          2.02382197871, -0.423550090067, -1.152810982570, 0.950139001678),
    Fluid("n-Hexane", 0.664064, 507.35, 0.26762, 2.704,
          2.17134547773, -0.232997313405, -0.267019794036, 0.378629524102),
    Fluid("n-Heptane", 0.688039, 540.15, 0.26312, 2.315,
          2.19773533433, -0.275056764147, -0.447144095029, 0.493770995799),
)
# fmt: on


def _saturated_density(fluid: Fluid, reduced_temperature: Values) -> Values:
    u = abs(1 - reduced_temperature)  # callers stop at the critical point; abs only absorbs float noise there
    density: Values = fluid.critical_mol_l * (
        1 + (fluid.k1 * u**0.35 + fluid.k3 * u**2 + fluid.k4 * u**3) / (1 + fluid.k2 * u**0.65)
    )
    return density


class Mixture(NamedTuple):
    """A liquid placed between the two reference fluids on either side of its relative density."""

    lighter: Fluid
    heavier: Fluid
    share: float
    critical_k: float

    def density(self, reduced_temperature: Values) -> Values:
        one, two = self.lighter, self.heavier
        scaling = (one.critical_z * one.critical_mol_l) / (two.critical_z * two.critical_mol_l)
        first = _saturated_density(one, reduced_temperature)
        second = _saturated_density(two, reduced_temperature)
        return first / (1 + self.share * (first / (scaling * second) - 1))

    def ctl(self, temperature_k: Values) -> Values:
        """Table 24E, unrounded, for a temperature not above the critical one.

        >>> round(mixture_of(0.4000).ctl(kelvin(25.0, "F")), 5)  # Example 24/2
        1.10076
        """
        return self.density(temperature_k / self.critical_k) / self.density(_SIXTY_F_K / self.critical_k)


def mixture_of(rd60: float) -> Mixture:
    index = next((i for i in range(1, len(FLUIDS)) if FLUIDS[i].rd60 >= rd60), len(FLUIDS) - 1)
    lighter, heavier = FLUIDS[index - 1], FLUIDS[index]
    share = (rd60 - lighter.rd60) / (heavier.rd60 - lighter.rd60)
    return Mixture(lighter, heavier, share, lighter.critical_k + share * (heavier.critical_k - lighter.critical_k))


class _Point(NamedTuple):
    rd60: float
    observed: float


def _point(rd60: float, temperature_k: float) -> _Point:
    return _Point(rd60, rd60 * mixture_of(rd60).ctl(temperature_k))


def _reference_point(fluid: Fluid, temperature_k: float) -> _Point | None:
    if temperature_k > fluid.critical_k:
        return None
    at_60 = _saturated_density(fluid, _SIXTY_F_K / fluid.critical_k)
    return _Point(fluid.rd60, fluid.rd60 * _saturated_density(fluid, temperature_k / fluid.critical_k) / at_60)


def _bracket(observed_rd: float, temperature_k: float) -> tuple[_Point, _Point]:
    for index in range(1, len(FLUIDS)):
        high = _reference_point(FLUIDS[index], temperature_k)
        if high and high.observed > observed_rd:
            break
    assert high, "the heaviest fluid is liquid at every allowed temperature"
    lighter, heavier = FLUIDS[index - 1], FLUIDS[index]
    low = _reference_point(lighter, temperature_k)
    if low is None:
        share = (temperature_k - lighter.critical_k) / (heavier.critical_k - lighter.critical_k)
        critical_rd60 = lighter.rd60 + share * (heavier.rd60 - lighter.rd60)
        low = _point(critical_rd60, mixture_of(critical_rd60).critical_k)
    return (_point(RD60_LIMITS[0], temperature_k) if low.rd60 < RD60_LIMITS[0] else low), high


def observed_limits(temperature_k: float) -> tuple[float, float]:
    """The observed relative densities that have a solution at this temperature."""
    return _bracket(0.0, temperature_k)[0].observed, _bracket(1.0, temperature_k)[1].observed


def _between(one: _Point, two: _Point, observed_rd: float) -> float:
    return one.rd60 + (two.rd60 - one.rd60) * (observed_rd - one.observed) / (two.observed - one.observed)


def _parabola(low: _Point, middle: _Point, high: _Point, observed_rd: float) -> float:
    rise, squares = high.rd60 - low.rd60, high.observed**2 - low.observed**2
    ratio = (high.observed - low.observed) / (middle.observed - low.observed)
    a = (rise - ratio * (middle.rd60 - low.rd60)) / (squares - ratio * (middle.observed**2 - low.observed**2))
    b = (rise - a * squares) / (high.observed - low.observed)
    c = low.rd60 - b * low.observed - a * low.observed**2
    trial = a * observed_rd**2 + b * observed_rd + c
    if trial < low.rd60:
        return _between(low, middle, observed_rd)
    return _between(middle, high, observed_rd) if trial > high.rd60 else trial


def rd60_from_observed(observed_rd: float, temperature_k: float) -> float | None:
    """Table 23E, unrounded; None where the procedure finds no liquid.

    >>> round(rd60_from_observed(0.5000, kelvin(190.0, "F")), 4)  # Example 23/3
    0.5917
    """
    low, high = _bracket(observed_rd, temperature_k)
    if not low.observed <= observed_rd <= high.observed:
        return None
    for _ in range(10):
        weight = min(max((observed_rd - low.observed) / (high.observed - low.observed), 0.001), 0.999)
        middle = _point(low.rd60 + weight * (high.rd60 - low.rd60), temperature_k)
        for end in (low, high):
            between = (end.observed - observed_rd) * (middle.observed - observed_rd) <= 0
            if between and abs(middle.rd60 - end.rd60) < _CONVERGED:
                return middle.rd60
        trial = _point(_parabola(low, middle, high, observed_rd), temperature_k)
        if abs(trial.observed - observed_rd) < _CONVERGED:
            return trial.rd60
        if trial.observed > observed_rd:
            low, high = (middle if middle.observed < observed_rd else low), trial
        else:
            low, high = trial, (middle if middle.observed > observed_rd else high)
    return None
