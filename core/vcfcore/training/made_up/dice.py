"""Seeded chance, and realistic measurements drawn from it in US or metric units."""

from collections.abc import Sequence
from decimal import Decimal
from random import Random
from typing import TypeVar

from vcfcore.quantities.units import converted

_Option = TypeVar("_Option")
# Round figures, for they only size a range.
_ABOUT_BBL_PER_M3 = 6
_ABOUT_KPA_PER_PSI = 7


class Dice:
    """Uses only Random.random, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: str, units: str) -> None:
        """`units` is "us" or "metric"."""
        self._random = Random(f"{seed}/{units}")
        self.is_metric = units == "metric"

    def index(self, count: int) -> int:
        return int(self._random.random() * count)

    def whole(self, low: int, high: int) -> int:
        return low + self.index(high - low + 1)

    def one_of(self, options: Sequence[_Option]) -> _Option:
        return options[self.index(len(options))]

    def is_one_in(self, count: int) -> bool:
        return self.index(count) == 0

    def shuffled(self, options: Sequence[_Option]) -> list[_Option]:
        left = list(options)
        return [left.pop(self.index(len(left))) for _ in options]

    def figure(self, low: float, high: float, step: str) -> Decimal:
        size = Decimal(step)
        return size * round((low + (high - low) * self._random.random()) / float(size))

    def temperature(self, low_f: float, high_f: float, step: str = "0.5") -> str:
        """The step is in the unit that comes out."""
        if not self.is_metric:
            return f"{self.figure(low_f, high_f, step)} F"
        return f"{self.figure(converted(low_f, 'F', 'C'), converted(high_f, 'F', 'C'), step)} C"

    def density(self, low_api: float, high_api: float) -> str:
        if not self.is_metric:
            return f"{self.figure(low_api, high_api, '0.1')} API"
        light_kgm3, heavy_kgm3 = (converted(api, "API", "kg/m3") for api in (high_api, low_api))
        return f"{self.figure(light_kgm3, heavy_kgm3, '0.1')} kg/m3"

    def volume(self, low_bbl: float, high_bbl: float) -> str:
        if not self.is_metric:
            return f"{self.figure(low_bbl, high_bbl, '0.01')} bbl"
        return f"{self.figure(low_bbl / _ABOUT_BBL_PER_M3, high_bbl / _ABOUT_BBL_PER_M3, '0.001')} m3"

    def truckload(self) -> str:
        if not self.is_metric:
            return f"{self.whole(4000, 8800)} gal"
        return f"{self.whole(15_000, 36_000)} L"

    def pressure(self, low_psig: float, high_psig: float) -> str:
        if not self.is_metric:
            return f"{self.figure(low_psig, high_psig, '1')} psig"
        return f"{self.figure(low_psig * _ABOUT_KPA_PER_PSI, high_psig * _ABOUT_KPA_PER_PSI, '10')} kPa"

    def sediment(self) -> str:
        return f"{self.figure(0.1, 0.9, '0.05')} %"

    @property
    def density_line(self) -> str:
        return "base_density" if self.is_metric else "api60"
