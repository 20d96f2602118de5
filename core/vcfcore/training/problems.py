"""Realistic problems, the same for the same set number on any machine."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from random import Random

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.proving_run import RUN_LINES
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


@dataclass(frozen=True)
class Problem:
    topic: str
    calculation: str
    fields: dict[str, str]
    asked: tuple[str, ...]

    @cached_property
    def sheet(self) -> Worksheet:
        return CALCULATIONS[self.calculation].calculate(self.fields)

    @property
    def given(self) -> list[tuple[str, str]]:
        report = report_of(self.sheet)
        run = zip(*(row[1:-1] for row in report.runs), strict=True)
        return [*report.inputs, *run, ("Base temperature", report.base)]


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
    fields |= {"composite": "no", "compensated": "no"}  # or a correction that is left out could only be queried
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


def _run_ticket(dice: Dice) -> _Made:
    fields = _oil(dice) | {"commodity": "crude", "sw": f"{dice.figure(0.1, 0.9, '0.1')} %", "volume_rounding": "each"}
    fields |= {"temperature": dice.temperature(72, 90), "closing_temperature": dice.temperature(68, 84)}
    asked = ("ctl", "gsv", "closing_ctl", "closing_gsv", "transferred_gsv", "csw", "transferred_nsv")
    if dice.metric:
        return (
            "tank-ticket",
            fields | {"tov": dice.volume(250, 390), "closing_tov": dice.volume(30, 110)},
            (dice.density_line, *asked),
        )
    for name, lowest in (("gauge", 12), ("closing_gauge", 1)):
        fields[name] = f"{lowest + dice.index(5)}' {dice.index(12)}{dice.one_of('', ' 1/4', ' 1/2', ' 3/4')}\""
    fields["volume_per_inch"] = f"{dice.one_of('1.16', '1.67', '2.76')} bbl"
    return "tank-ticket", fields, (dice.density_line, "tov", *asked[:2], "closing_tov", *asked[2:])


def _proving(dice: Dice) -> _Made:
    oil, pressure = _oil(dice, False), dice.pressure(60, 400)
    degrees, scale = oil.pop("temperature").split()
    volume, unit = dice.figure(2, 9, "0.0001"), "m3" if dice.metric else "bbl"
    bore, wall = ("304.8 mm", "9.5 mm") if dice.metric else ("12.000 in", "0.375 in")
    fields = oil | {
        "prover_volume": f"{volume} {unit}",
        "steel": "mild-steel",
        "inside_diameter": bore,
        "wall_thickness": wall,
    }
    fields |= {
        "k_factor": f"8400 /{unit}",
        "run1_pulses": str(dice.figure(8370 * float(volume), 8430 * float(volume), "1")),
    }
    fields |= {
        "run1_prover_temperature": f"{degrees} {scale}",
        "run1_prover_pressure": pressure,
        "run1_meter_pressure": pressure,
    }
    fields["run1_meter_temperature"] = f"{Decimal(degrees) + dice.figure(-1, 1, '0.5')} {scale}"
    fields["compensated"] = "no"
    return "proving", fields, (*RUN_LINES[1:], "meter_factor")


TOPICS: dict[str, Callable[[Dice], _Made]] = {
    "Meter ticket": _meter,
    "Tank ticket": _tank,
    "VCF of an oil": _vcf,
    "Hydrometer": _hydrometer,
    "Asphalt": _asphalt,
    "Aromatics": _aromatics,
    "LPG": _lpg,
    "Weight": _weight,
    "Run ticket": _run_ticket,
    "Proving": _proving,
}


def problem(topic: str, units: str, set_number: int, number: int) -> Problem:
    """`units` is "us" or "metric"."""
    return Problem(topic, *TOPICS[topic](Dice(f"{topic}/{units}/{set_number}/{number}", units == "metric")))
