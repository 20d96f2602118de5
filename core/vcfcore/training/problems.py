"""Realistic problems, the same for the same set number on any machine."""

from collections.abc import Callable
from decimal import Decimal
from random import Random
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reports.building import report_of
from vcfcore.worksheets.worksheet import Worksheet


class Dice:
    """Uses only Random.random, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: str, metric: bool) -> None:
        self._random, self.metric = Random(seed), metric

    def figure(self, low: float, high: float, step: str) -> Decimal:
        size = Decimal(step)
        return size * round((low + (high - low) * self._random.random()) / float(size))

    def index(self, count: int) -> int:
        return int(self._random.random() * count)

    def one_of(self, *options: str) -> str:
        return options[self.index(len(options))]

    def temperature(self, low_f: float, high_f: float) -> str:
        if self.metric:
            return f"{self.figure((low_f - 32) / 1.8, (high_f - 32) / 1.8, '0.5')} C"
        return f"{self.figure(low_f, high_f, '0.5')} F"

    def density(self, us: tuple[float, float], metric: tuple[float, float]) -> str:
        return f"{self.figure(*metric, '0.1')} kg/m3" if self.metric else f"{self.figure(*us, '0.1')} API"

    def volume(self, low_bbl: float, high_bbl: float) -> str:
        if self.metric:
            return f"{self.figure(low_bbl / 6, high_bbl / 6, '0.001')} m3"
        return f"{self.figure(low_bbl, high_bbl, '0.01')} bbl"

    def pressure(self, low_psig: float, high_psig: float) -> str:
        if self.metric:
            return f"{self.figure(low_psig * 7, high_psig * 7, '10')} kPa"
        return f"{self.figure(low_psig, high_psig, '1')} psig"

    @property
    def density_line(self) -> str:
        return "base_density" if self.metric else "api60"


class Problem(NamedTuple):
    topic: str
    calculation: str
    fields: dict[str, str]
    asked: tuple[str, ...]

    @property
    def sheet(self) -> Worksheet:
        return CALCULATIONS[self.calculation].calculate(self.fields)

    @property
    def given(self) -> list[tuple[str, str]]:
        report = report_of(self.sheet)
        return [*report.inputs, ("Base temperature", report.base)]


_Made = tuple[str, dict[str, str], tuple[str, ...]]


def _oil(dice: Dice, observed: bool = True) -> dict[str, str]:
    fields = {"commodity": dice.one_of("crude", "crude", "products"), "density": dice.density((22, 46), (795, 920))}
    sample = {"density_temperature": dice.temperature(68, 95)} if observed else {}
    return fields | sample | {"temperature": dice.temperature(40, 110)}


def _vcf(dice: Dice) -> _Made:
    return (
        "petroleum",
        _oil(dice, False) | {"edition": "2004", "volume": dice.volume(150, 9000)},
        ("ctpl", "standard_volume"),
    )


def _hydrometer(dice: Dice) -> _Made:
    meniscus = f"+{dice.one_of('0.3', '0.7', '1.4')} kg/m3" if dice.metric else "-0.1 API"
    fields = {"commodity": "crude", "appearance": "opaque", "reading": dice.density((22, 46), (795, 920))}
    fields |= {"temperature": dice.temperature(45, 95), "meniscus_correction": meniscus}
    return "hydrometer", fields, ("corrected_reading", dice.density_line)


def _asphalt(dice: Dice) -> _Made:
    density = f"{dice.figure(930, 1040, '1')} kg/m3" if dice.metric else f"{dice.figure(4, 20, '0.1')} API"
    fields = {"density": density, "temperature": dice.temperature(260, 360), "volume": dice.volume(120, 4000)}
    return "asphalt", fields, ("column", "vcf", "standard_volume")


def _aromatics(dice: Dice) -> _Made:
    fields = {"product": dice.one_of("benzene", "toluene", "styrene", "p-xylene", "cyclohexane")}
    return (
        "aromatics",
        fields | {"temperature": dice.temperature(63, 100), "volume": dice.volume(150, 3000)},
        ("vcf", "standard_volume"),
    )


def _lpg(dice: Dice) -> _Made:
    density = f"{dice.figure(500, 585, '0.1')} kg/m3" if dice.metric else f"{dice.figure(0.5, 0.585, '0.0001')} RD"
    fields = {"density": density, "temperature": dice.temperature(30, 95), "pressure": dice.pressure(260, 600)}
    return "lpg", fields | {"volume": dice.volume(150, 3000)}, ("ctl", "cpl", "ctpl", "standard_volume")


def _meter(dice: Dice) -> _Made:
    opening, unit = dice.volume(10_000, 800_000).split()
    closing = Decimal(opening) + Decimal(dice.volume(500, 9000).split()[0])
    fields = {
        "opening": f"{opening} {unit}",
        "closing": f"{closing} {unit}",
        "meter_factor": str(dice.figure(0.995, 1.005, "0.0001")),
    }
    fields |= _oil(dice) | {"pressure": dice.pressure(60, 500), "sw": f"{dice.figure(0.05, 0.9, '0.05')} %"}
    return "meter-ticket", fields, (dice.density_line, "iv", "ctl", "cpl", "ccf", "gsv", "csw", "nsv")


def _tank(dice: Dice) -> _Made:
    fields = {"tov": dice.volume(2000, 60_000), "free_water": dice.volume(10, 150), **_oil(dice), "shell": "mild-steel"}
    fields |= {
        "ambient": dice.temperature(30, 95),
        "sw": f"{dice.figure(0.05, 0.9, '0.05')} %",
        "volume_rounding": "each",
    }
    return "tank-ticket", fields, (dice.density_line, "ctsh", "ctl", "gov", "gsv", "csw", "nsv")


def _weight(dice: Dice) -> _Made:
    fields = {"tov": dice.volume(200, 5000), **_oil(dice, False), "volume_rounding": "each"}
    return "tank-ticket", fields, ("ctl", "nsv", "mass_vacuo", "mass_air")


TOPICS: dict[str, Callable[[Dice], _Made]] = {
    "Meter ticket": _meter,
    "Tank ticket": _tank,
    "VCF of an oil": _vcf,
    "Hydrometer": _hydrometer,
    "Asphalt": _asphalt,
    "Aromatics": _aromatics,
    "LPG": _lpg,
    "Weight": _weight,
}


def problem(topic: str, units: str, set_number: int, number: int) -> Problem:
    """`units` is "us" or "metric"."""
    return Problem(topic, *TOPICS[topic](Dice(f"{topic}/{units}/{set_number}/{number}", units == "metric")))
