"""A method's range for one quantity, and the words for an entry that falls outside it."""

import math
from typing import NamedTuple

from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import KIND_OF, PLACES, Kind, Quantity, converted, symbol
from vcfcore.standards.measures import WATER_KGM3
from vcfcore.standards.values import FLOAT_NOISE, Array

# Units that get mixed up, likeliest first.
_MISTAKEN_FOR = {
    "F": ("C",),
    "C": ("F",),
    "kg/m3": ("kg/L", "API"),
    "kg/L": ("kg/m3", "API"),
    "g/mL": ("kg/m3", "API"),
    "RD": ("kg/m3", "API"),
    "API": ("kg/m3",),
    "lb/gal": ("kg/m3", "kg/L"),
    "bar": ("psig", "kPa"),
    "psig": ("kPa",),
    "/F": ("/C",),
    "/C": ("/F",),
}


class Limits(NamedTuple):
    """Inclusive limits in `unit`. `source` completes the words "the range of …"."""

    low: float
    high: float
    unit: str
    source: str
    water_kgm3: float = WATER_KGM3

    def holds(self, value: float) -> bool:
        return self.low - FLOAT_NOISE <= value <= self.high + FLOAT_NOISE

    def masked(self, values: Array, results: Array) -> Array:
        """The results, with NaN put wherever the value is outside the limits."""
        results[(values < self.low - FLOAT_NOISE) | (values > self.high + FLOAT_NOISE)] = math.nan
        return results

    def value_of(self, quantity: Quantity) -> float:
        return converted(float(quantity.number), quantity.unit, self.unit, self.water_kgm3)

    def described(self, unit: str | None = None) -> str:
        """The limits in the user's unit, rounded inwards so that both ends can be typed as they stand."""
        unit = unit or self.unit
        low, high = sorted(converted(end, self.unit, unit, self.water_kgm3) for end in (self.low, self.high))
        places = PLACES.get(unit, 4)
        scale = 10**places
        low, high = math.ceil(low * scale - 1e-6) / scale, math.floor(high * scale + 1e-6) / scale
        return f"{brief(low, places)} to {brief(high, places)} {symbol(unit)}".rstrip()

    def refusal(self, quantity: Quantity) -> str:
        """Continues the sentence "Field “text” …", with the likely slip where one is evident."""
        outside = f"is outside {self.described(quantity.unit)}, the range of {self.source}."
        return f"{outside} {self._slip(quantity) or 'Check the figure and its unit.'}"

    def _slip(self, quantity: Quantity) -> str:
        number = float(quantity.number)
        for unit in _MISTAKEN_FOR.get(quantity.unit, ()):
            if self.holds(self.value_of(Quantity(quantity.number, unit))) and not (unit == "API" and number < 2):
                return f"It would fit as {brief(number)} {symbol(unit)}: if that was meant, change the unit."
        if KIND_OF.get(self.unit) is Kind.EXPANSION and self.holds(self.value_of(quantity) * 1e-6):
            return f"If it is in millionths, type {brief(number * 1e-6, 12)}."
        return ""
