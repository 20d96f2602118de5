"""Typed text to a quantity. A failure is a ValueError whose text continues the sentence "Field “text” …"."""

import math
import re
from decimal import Decimal
from functools import lru_cache

from vcfcore.quantities.attitude import DEGREES, LIST, TILTS, Tilt
from vcfcore.quantities.figures import brief, split_number
from vcfcore.quantities.units import (
    KIND_OF,
    METRIC_DEFAULTS,
    PLACES,
    UNITS,
    Kind,
    Quantity,
    converted,
    resized,
    symbol,
    unit_named,
)

_NOT_A_NUMBER = "is not a number that can be used."
_US_COUNTERPARTS = {metric: us for us, metric in METRIC_DEFAULTS.items()} | {"in": "ft", "psia": "psig", "L": "gal"}
_CURRENCY = re.compile(r"^(?:[A-Z]{0,2}[$€£¥]|[A-Z]{3}(?![A-Za-z]))\s*")
_VULGAR = {"¼": "1/4", "½": "1/2", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8"}
_GAUGE_MARKS = str.maketrans(
    {"’": "'", "′": "'", "‘": "'", "”": '"', "″": '"', "“": '"'}
    | {glyph: f" {part}" for glyph, part in _VULGAR.items()}
)
_FEET_AND_INCHES = re.compile(
    r"""(?:(?P<feet>[0-9]{1,4})\s*(?:'(?!')|feet|foot|ft\.?)[\s,-]*)?
        (?:(?P<inches>[0-9]{1,5}(?:[.,][0-9]{1,6})?)(?![0-9/])[\s-]*(?P<early>(?:"|''|inches|inch|in\.?)[\s,-]*(?=[0-9]))?)?
        (?:(?P<top>[0-9]{1,2})/(?P<bottom>[0-9]{1,2})\s*)?
        (?P<mark>"|''|inches|inch|in\.?)?""",
    re.VERBOSE | re.IGNORECASE,
)


# Feet and inches with no marks, as in 14-3, 14-3-1/4 and 14 3 1/4
_UNMARKED = re.compile(
    r"([0-9]{1,3})(?:\s*-\s*|\s+(?=[0-9]{1,2}[ -]))([0-9]{1,2}(?:\.[0-9]+)?(?:[\s-]+[0-9]+/[0-9]+)?)\"?"
)
# The same with a count of quarters or eighths, as in 14-3-1 and 14 ft, 3 in, 1
_COUNTED = re.compile(r"([0-9]{1,3})(?:\s*(?:ft|'))?[\s,-]+([0-9]{1,2})(?:\s*(?:in|\"))?[\s,-]+([0-9])", re.IGNORECASE)
_DEGREE_SIGN = re.compile(r"degrees?|degs?\.?|[°º˚]", re.IGNORECASE)
_FRACTION_OF_PERCENT = re.compile(r"([0-9]{1,3})\s*/\s*([0-9]{1,3})(?:ths?)?\s*(?:of\s*(?:1|one)?\s*)?(.*)")


@lru_cache(maxsize=2048)
def parse_quantity(text: str, kind: Kind, decimal_mark: str = ".", default_unit: str | None = None) -> Quantity:
    """A number and its unit. Without a default unit, one must be typed wherever the kind has units."""
    if kind is Kind.LEVEL and (level := _signed_feet_and_inches(text)):
        return level
    if kind is Kind.PRICE:
        return _price(text, decimal_mark)
    if kind in TILTS:
        return _tilt(text, TILTS[kind], decimal_mark)
    parts = (kind is Kind.PERCENT and _fraction(text)) or split_number(text, decimal_mark)
    if parts is None:
        raise ValueError(_NOT_A_NUMBER)
    number, rest = parts
    units = UNITS.get(kind, ())
    if rest in units:
        return Quantity(number, rest)
    if not rest and (default_unit is not None or not units):
        return Quantity(number, default_unit or "")
    unit = unit_named(rest, kind)
    if unit in units:
        return Quantity(number, unit)

    if not units:
        raise ValueError("should be a plain number, with no unit.")
    allowed = ", ".join(map(symbol, units))
    if not rest:
        raise ValueError(f"has no unit. Add one: {allowed}.")
    if unit:
        raise ValueError(f"is a {KIND_OF[unit].value}, not a {kind.value}. Use {allowed}.")
    raise ValueError(f"is not a number followed by a known unit. Use {allowed}.")


def _tilt(text: str, tilt: Tilt, decimal_mark: str) -> Quantity:
    """A sign is never taken for a direction, for ships' tables differ in it.

    >>> _tilt("1.5 deg port", LIST, ".").number
    Decimal('-1.5')
    """
    unit, example = (DEGREES, "1.5 deg") if tilt is LIST else ("m", "1.6 m")
    remedy = f"Type it as {example} {tilt.positive}, {example} {tilt.negative}, or {tilt.level}."
    size = _DEGREE_SIGN.sub("", tilt.says_level.sub("", tilt.without_direction(text))).strip(" ()")
    parts = split_number(size, decimal_mark)
    if (not size and tilt.says_level.search(text)) or (parts and not parts[0] and not re.search("[1-9]", parts[1])):
        return Quantity(Decimal(0), unit)
    if not tilt.direction_in(text) or not size or size[0] in "+-−–":
        raise ValueError(f"must give its size with no sign, and its direction in words. {remedy}")
    amount = parse_quantity(size, Kind.NUMBER if tilt is LIST else Kind.LEVEL, decimal_mark)
    return Quantity(tilt.direction_in(text) * amount.number, amount.unit or unit)


def _fraction(text: str) -> tuple[Decimal, str] | None:
    """S&W as run tickets print it: 4/10%."""
    match = _FRACTION_OF_PERCENT.fullmatch(text.strip()) if "/" in text else None
    return (Decimal(brief(int(match[1]) / int(match[2]), 6)), match[3]) if match and int(match[2]) else None


def with_fraction(text: str, parts_of_an_inch: str) -> str:
    """A gauge such as 12-3-1 with its last figure written out, once it is known to count quarters or eighths."""
    match = _COUNTED.fullmatch(text.strip())
    return f"{match[1]}' {match[2]} {match[3]}/{parts_of_an_inch}\"" if match and parts_of_an_inch else text


def _signed_feet_and_inches(text: str) -> Quantity | None:
    """A correction to a gauge has a sign, as in -1/4"."""
    text = text.strip()
    if not text.startswith(("+", "-", "−")):
        return _feet_and_inches(text)
    level = _feet_and_inches(text[1:])
    return level and Quantity(level.number if text[0] == "+" else -level.number, level.unit)


def _feet_and_inches(text: str) -> Quantity | None:
    text = text.translate(_GAUGE_MARKS).strip()
    if counted := _COUNTED.fullmatch(text):
        if counted[3] != "0":
            raise ValueError("may end in quarters or in eighths. Say which, or write the fraction out, as in 12-3-1/4.")
        text = f"{counted[1]}' {counted[2]}"
    elif unmarked := _UNMARKED.fullmatch(text):
        text = f"{unmarked[1]}' {unmarked[2]}"
    match = _FEET_AND_INCHES.fullmatch(text)
    if not match or not (match["feet"] or ((match["mark"] or match["early"]) and (match["inches"] or match["top"]))):
        return None
    inches = Decimal((match["inches"] or "0").replace(",", "."))
    if match["top"]:
        if int(match["top"]) >= int(match["bottom"]):
            raise ValueError("has a fraction of one inch or more. Put a space before the fraction, as in 3 1/4.")
        inches += Decimal(match["top"]) / Decimal(match["bottom"])
    if match["feet"] and inches >= 12:
        raise ValueError("has twelve inches or more after the feet. Check the gauge.")
    return Quantity(resized(Decimal(match["feet"] or 0), "ft", "in") + inches, "in")


def currency_in(price: str) -> str:
    """The sign or code that a price is typed with, or "".

    >>> currency_in("€70.50"), currency_in("70.50 CAD/m3"), currency_in("70.50 /bbl")
    ('€', 'CAD', '')
    """
    parts = split_number(price)
    after = parts[1] if parts else ""
    found = _CURRENCY.match(price) or (None if unit_named(after) else _CURRENCY.match(after))
    return found[0].strip() if found else ""


def _price(text: str, decimal_mark: str) -> Quantity:
    """The currency and "per volume" are both optional."""
    parts = split_number(_CURRENCY.sub("", text), decimal_mark)
    if parts is None:
        raise ValueError(_NOT_A_NUMBER)
    rest = _CURRENCY.sub("", parts[1])
    unit = unit_named(rest) if rest else ""
    if unit != "" and unit not in UNITS[Kind.K_FACTOR]:
        raise ValueError("should be a price per unit of volume, such as 70.50 or 70.50 /bbl.")
    return Quantity(parts[0], unit or "")


def trailing_unit(text: str, kind: Kind) -> str | None:
    """The unit at the end of the text, whether or not what stands before it is a number."""
    parts = split_number(text)
    unit = unit_named(parts[1] if parts else text.rpartition(" ")[2], kind)
    return unit if unit in UNITS.get(kind, ()) else None


def with_unit(text: str, unit: str) -> str:
    """An entry completed by the unit of its selector or column, unless it brings its own."""
    if not text or not unit:
        return text
    if text.replace(".", "").isdigit():
        return f"{text} {unit}"
    parts = split_number(text)
    if parts is None:
        return text
    bare_fraction = re.fullmatch(r"[-\s]*[0-9]*/[0-9]+", parts[1])
    return f"{text} {unit}" if not parts[1] or bare_fraction else text


def with_decimal_mark(text: str, mark: str, wanted: str) -> str:
    """The same entry for a reader whose decimal mark is another."""
    prefix = found[0] if (found := _CURRENCY.match(text)) else ""
    parts = split_number(text[len(prefix) :], mark) if mark != wanted else None
    if parts is None or not re.search("[.,]", text.removesuffix(parts[1])):
        return text
    return f"{prefix}{f'{parts[0]:f}'.replace('.', wanted)} {parts[1]}".rstrip()


def split_unit(text: str, kind: Kind) -> tuple[str, str | None]:
    """The number as it was typed and its unit, or the whole text where it is not just those two."""
    parts = split_number(text)
    unit = unit_named(parts[1], kind) if parts and parts[1] else None
    if parts is None or unit not in UNITS.get(kind, ()):
        return text, None
    return text.strip().removesuffix(parts[1]).strip(), unit


def understood(text: str, kind: Kind, decimal_mark: str) -> str:
    """The entry as it is read, and in the other system of units. Empty where it cannot be read."""
    try:
        quantity = parse_quantity(text, kind, decimal_mark)
    except ValueError:
        return ""
    other = METRIC_DEFAULTS.get(quantity.unit) or _US_COUNTERPARTS.get(quantity.unit)
    number = converted(float(quantity.number), quantity.unit, other) if other else math.nan
    if other is None or math.isnan(number):
        return str(quantity)
    return f"{quantity} ({brief(number, PLACES.get(other, 3) + 1)} {symbol(other)})"
