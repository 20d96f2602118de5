"""Units: their spellings, how they are shown, and conversion within one kind of quantity."""

import math
import re
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from vcfcore.quantities.figures import rounded
from vcfcore.standards import measures


class Kind(Enum):
    """What a field or a line holds. The value is the word for it in a message."""

    TEMPERATURE = "temperature"
    DENSITY = "density"
    PRESSURE = "pressure"
    VOLUME = "volume"
    MASS = "weight"
    EXPANSION = "expansion coefficient"
    PERCENT = "percentage"
    K_FACTOR = "K-factor"
    LEVEL = "level"
    TRIM = "trim"
    LIST = "list"
    PRICE = "price"
    NUMBER = "number"
    CHOICE = "choice"
    TEXT = "text"

    __hash__ = object.__hash__  # Enum's own hash is slow, and kinds key the parser's cache


class Quantity(NamedTuple):
    number: Decimal
    unit: str

    def __str__(self) -> str:
        return f"{self.number:f} {symbol(self.unit)}".rstrip()


UNITS: dict[Kind, tuple[str, ...]] = {
    Kind.TEMPERATURE: ("F", "C"),
    Kind.DENSITY: ("API", "RD", "kg/m3", "kg/L", "g/mL", "lb/gal"),
    Kind.PRESSURE: ("psig", "psia", "kPa", "bar", "MPa", "mbar", "kg/cm2", "kPaa", "bara"),
    Kind.VOLUME: ("bbl", "gal", "m3", "L", "imp-gal"),
    Kind.MASS: ("lb", "kg", "t", "long-ton", "short-ton"),
    Kind.EXPANSION: ("/F", "/C"),
    Kind.PERCENT: ("%",),
    Kind.K_FACTOR: ("/bbl", "/gal", "/m3", "/L"),
    Kind.LEVEL: ("ft", "in", "m", "cm", "mm"),
}
KIND_OF = {unit: kind for kind, units in UNITS.items() for unit in units}
AMOUNTS = (Kind.VOLUME, Kind.MASS)  # the kinds that a ticket is sold by
METRIC_DEFAULTS = {
    "F": "C",
    "API": "kg/m3",
    "psig": "kPa",
    "bbl": "m3",
    "lb": "kg",
    "/F": "/C",
    "/bbl": "/m3",
    "ft": "m",
    "in": "mm",
}
GRAVITY_UNITS = ("API", "RD")  # defined at 60 °F, whatever the base
ABSOLUTE_PRESSURES = ("psia", "kPaa", "bara")
US_VOLUMES = ("bbl", "gal")

# fmt: off
PLACES = {
    "bbl": 2, "gal": 2, "m3": 3, "L": 0, "lb": 0, "kg": 0, "t": 3, "long-ton": 3, "short-ton": 3,
    "API": 1, "RD": 4, "kg/m3": 1, "kg/L": 4, "g/mL": 4, "lb/gal": 4, "F": 1, "C": 2,
    "psig": 1, "psia": 1, "kPa": 0, "bar": 2, "/F": 7, "/C": 7, "imp-gal": 2,
    "MPa": 3, "mbar": 0, "kg/cm2": 2, "kPaa": 0, "bara": 2,
}
_SYMBOLS = {
    "F": "°F", "C": "°C", "API": "°API", "kg/m3": "kg/m³", "m3": "m³", "/F": "/°F", "/C": "/°C", "/m3": "/m³",
    "long-ton": "long tons", "short-ton": "short tons", "imp-gal": "Imp gal", "kg/cm2": "kg/cm²", "kPaa": "kPa(a)",
}
_SPELLINGS = {
    "F": "fahrenheit", "C": "celsius centigrade", "API": "apigravity", "RD": "sg relativedensity specificgravity",
    "kg/m3": "kgm3 kgm-3 kg/cum kg/cbm kgs/m3 g/l kg/kl kg/sm3", "g/mL": "g/cm3 g/cc gm/cc gm/ml gr/cc",
    "kg/L": "kg/litre kg/liter kg/dm3 kg/ltr kg/lt t/m3 mt/m3 mts/m3 m/t/m3 tonne/m3 tonnes/m3 mt/cbm mt/kl t/kl",
    "lb/gal": "lbs/gal ppg lb/usgal lbs/usgal lb/gallon lbs/gallon #/gal", "psig": "psi psi(g)", "psia": "psi(a)",
    "kPa": "kpag kpa(g)", "bar": "barg bar(g) bars", "MPa": "mpag mpa(g)", "mbar": "mbarg mbar(g) millibar hpa",
    "kg/cm2": "kgf/cm2 kg/cm2g kg/cm2(g) kgf/cm2g kgf/cm2(g) kg/sqcm ksc", "kPaa": "kpa(a) kpaabs kpa(abs)",
    "bara": "bar(a) barabs bar(abs)",
    "bbl": "bbls barrel barrels usbbl usbbls usbarrel usbarrels bls brl barril barriles barris barils",
    "gal": "gals gallon gallons usgal usgals usg usgallon usgallons gal(us) galones",
    "imp-gal": "impgal impgals impgallon impgallons imperialgal imperialgals imperialgallon imperialgallons ukgal "
               "ukgals ukgallon ukgallons igal ig gal(imp) gal(uk) gallons(imp) gallons(imperial) gallons(uk)",
    "m3": "cum cbm cubm cubicmetre cubicmetres cubicmeter cubicmeters kl kls kltr kilolitre kilolitres kiloliter "
          "kiloliters sm3",
    "L": "litre litres liter liters ltr ltrs lts dm3 litro litros",
    "lb": "lbs pound pounds", "kg": "kgs kilogram kilograms kilos",
    "t": "mt mts m/t m/ts mton mtons m/ton m/tons tonne tonnes metricton metrictons metrictonne metrictonnes "
         "toneladas tonnen",
    "long-ton": "longton longtons long-tons lt l/t l/ts lton ltons l/ton l/tons",
    "short-ton": "shortton shorttons short-tons st s/t ston stons uston ustons",
    "%": "percent pct vol% wt% %vol %v/v %m/m %wt %v prozent",
    "ft": "foot feet", "in": "inch inches ins", "m": "metre metres meter meters",
    "cm": "centimetre centimetres centimeter centimeters", "mm": "millimetre millimetres millimeter millimeters",
}
# fmt: on
_BY_SPELLING = {word: unit for unit in KIND_OF for word in (unit.lower(), *_SPELLINGS.get(unit, "").split())}
_DECORATION = re.compile(r"degrees?|deg|[°º˚^\s.]")
_BY_KIND = {("lt", Kind.VOLUME): "L", ("lts", Kind.MASS): "long-ton", ("mt", Kind.LEVEL): "m"}  # the field settles it
_LOOKALIKES = str.maketrans({"³": "3", "²": "2", "℉": "f", "℃": "c", "ℓ": "l"})
_KGM3 = {"kg/m3": 1.0, "kg/L": 1000.0, "g/mL": 1000.0, "lb/gal": measures.KGM3_PER_LB_GAL}
_KPA = {"kPa": 1, "kPaa": 1, "bar": 100, "bara": 100, "MPa": 1000, "mbar": 0.1, "kg/cm2": measures.KPA_PER_KGF_CM2}
_PER_PSI = {"psig": 1.0, "psia": 1.0} | {unit: measures.KPA_PER_PSI / kpa for unit, kpa in _KPA.items()}
_CONVERTED_PLACES = 9
_SIZES = measures.CUBIC_METRES | measures.KILOGRAMS | measures.METRES


def symbol(unit: str) -> str:
    return _SYMBOLS.get(unit, unit)


@lru_cache(maxsize=512)
def unit_named(spelling: str, kind: Kind | None = None) -> str | None:
    word = _DECORATION.sub("", spelling.lower().translate(_LOOKALIKES))
    if kind and (word, kind) in _BY_KIND:
        return _BY_KIND[word, kind]
    if word in _BY_SPELLING:
        return _BY_SPELLING[word]
    if word in ("of", "oc"):  # a degree sign copied as a letter
        return word[1].upper() if kind is Kind.TEMPERATURE else None
    rate = re.fullmatch(r"(?:pulses?|pls|imp|counts?|[pn1])?(?:/|per)(.+)", word)
    return _BY_SPELLING.get("/" + _BY_SPELLING.get(rate[1], "?").lower()) if rate else None


def resized(number: Decimal, unit: str, wanted: str) -> Decimal:
    """A volume, weight or length in another unit, in decimal arithmetic."""
    return number if unit == wanted else number * _SIZES[unit] / _SIZES[wanted]


def converted(number: float, unit: str, wanted: str, water_kgm3: float = measures.WATER_KGM3) -> float:
    """A quantity in another unit of its kind. A density that stands for no liquid gives NaN."""
    if unit == wanted:
        return number
    kind = KIND_OF[unit]
    if kind is Kind.TEMPERATURE:
        return measures.in_scale(number, unit, wanted)
    if kind is Kind.DENSITY:
        if number <= (-131.5 if unit == "API" else 0):
            return math.nan
        relative = measures.rd_from_api(number) if unit == "API" else number
        kgm3 = relative * _KGM3.get(unit, water_kgm3)
        result = kgm3 / _KGM3.get(wanted, water_kgm3)
        return measures.api_from_rd(result) if wanted == "API" else result
    if kind is Kind.PRESSURE:
        psig = number / _PER_PSI[unit] - (measures.ATMOSPHERE_PSI if unit in ABSOLUTE_PRESSURES else 0)
        return (psig + (measures.ATMOSPHERE_PSI if wanted in ABSOLUTE_PRESSURES else 0)) * _PER_PSI[wanted]
    if kind is Kind.EXPANSION:
        return number * 1.8 if wanted == "/C" else number / 1.8
    if kind is Kind.K_FACTOR:
        return number * float(_SIZES[wanted[1:]] / _SIZES[unit[1:]])
    return number * float(_SIZES[unit] / _SIZES[wanted])


def in_unit(quantity: Quantity, unit: str) -> Decimal:
    """The figure in another unit of its kind, without the noise of a float."""
    if quantity.unit == unit or KIND_OF[unit] is Kind.VOLUME:
        return resized(*quantity, unit)
    return rounded(converted(float(quantity.number), quantity.unit, unit), _CONVERTED_PLACES)


def reporting_unit(density_unit: str) -> str:
    """The one of API, RD and kg/m3 in which the standards state steps and limits for such a density."""
    return density_unit if density_unit in GRAVITY_UNITS else "kg/m3"
