"""Numbers as people type and read them, and decimal rounding."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

TIES_EVEN = ROUND_HALF_EVEN
TIES_AWAY = ROUND_HALF_UP
CUT = ROUND_DOWN  # the digits beyond the last place are dropped
LARGEST = Decimal("1e12")
UNROUNDED_PLACES = 9  # how many places show a figure that is used unrounded

_WIDE = Context(prec=80)
_QUANTA = [Decimal(1).scaleb(-places) for places in range(64)]
_GROUPING = " \u00a0\u202f\u2009'’"
_NUMBER = re.compile(rf"\s*([-+−–]?)\s*((?:[0-9.,]|[{_GROUPING}](?=[0-9]{{3}}(?![0-9])))*[0-9][.]?)([eE][-+−]?[0-9]+)?")
_PLAIN = re.compile(r"-?[0-9]{1,12}(?:\.[0-9]{1,20})?")
_GROUPED = re.compile(rf"[1-9][0-9]{{0,2}}([.,{_GROUPING}])[0-9]{{3}}(?:\1[0-9]{{3}})*")
_FOUR_DIGITS = re.compile("[0-9]{4}")
# A whole number is a quantity only if a unit follows it: 1980 is a year, and 80012 may be a tank.
_LARGE_FIGURE = re.compile(
    r"“[^”]*”|CFR [0-9.]+|(?<![\w.,/])(?<!\w-)"
    r"([1-9][0-9]{3,})(?=\.[0-9]| (?:bbl|gal|Imp gal|m³|L|lb|kg|t|long tons|short tons)(?![\w-]))"
)
_LONG_DECIMAL = re.compile(r"[0-9]+\.[0-9]{6,}")
_GLANCE_FIGURES = 6
_FEWEST_GLANCE_PLACES = 5  # those of a factor
_PLAIN_FIGURE = re.compile(r"([-+]?)([1-9][0-9]{3,})((?:[.,][0-9]*)?)")
_PROSE_NUMBER = re.compile(r"“[^”]*”|(?:MPMS|CFR|clause) [0-9.]+|[0-9]+(?:\.[0-9]+){2,}|([0-9])\.(?=[0-9])")


def split_number(text: str, decimal_mark: str = ".") -> tuple[Decimal, str] | None:
    """The number that the text starts with and the rest, or None where there is no usable number.

    A mark is a thousands mark only where it can be one and is not the chosen decimal mark.
    """
    if decimal_mark == "." and (plain := _PLAIN.match(text)):
        rest = text[plain.end() :]
        if not rest or (rest[0] == " " and rest[1:2].isalpha()):
            return Decimal(plain.group()), rest.strip()
    match = _NUMBER.match(text) if len(text) <= 80 else None
    if not match:
        return None
    sign, body, exponent = match.groups()
    digits = _without_grouping(body, decimal_mark)
    if digits is None or len(exponent or "") > 4:
        return None
    number = Decimal(("-" if sign not in "+" else "") + digits + (exponent or "").replace("−", "-"))
    if abs(number) >= LARGEST or places_of(number) > 30:
        return None
    return number, text[match.end() :].strip()


def _without_grouping(body: str, decimal_mark: str) -> str | None:
    if body.isdigit():
        return body
    grouped = _GROUPED.fullmatch(body)
    if grouped and (grouped[1] != decimal_mark or body.count(decimal_mark) > 1):
        return body.replace(grouped[1], "")
    last = max(body.rfind("."), body.rfind(","))
    whole, fraction = body[:last], body[last + 1 :]
    if last < 0 or (fraction and not fraction.isdigit()):
        return None
    if whole and not whole.isdigit():
        grouped = _GROUPED.fullmatch(whole)
        if not grouped or grouped[1] == body[last]:
            return None
        whole = whole.replace(grouped[1], "")
    return f"{whole or 0}.{fraction}"


def places_of(number: Decimal) -> int:
    text = str(number)  # a quarter of the cost of as_tuple
    return len(text.partition(".")[2]) if "E" not in text else max(-int(number.as_tuple().exponent), 0)


def as_decimal(number: float | Decimal) -> Decimal:
    """A float as the decimal it stands for. Cutting at 12 places lets a converted exact half stay a half."""
    return number if isinstance(number, Decimal) else Decimal(f"{number:.12f}")


def rounded(number: float | Decimal, places: int, ties: str = TIES_AWAY) -> Decimal:
    result = (number if type(number) is Decimal else as_decimal(number)).quantize(_QUANTA[places], ties, _WIDE)
    return result if result else abs(result)  # never -0.00


def factor_places(convention: str, factor: float | Decimal) -> int:
    """Decimal places of a factor under the convention "3", "4", "5", "5sig" or "none"."""
    if convention == "5sig":
        return 4 if factor >= 0.999995 else 5
    return UNROUNDED_PLACES if convention == "none" else int(convention)


def shown(value: Decimal | str) -> str:
    text = str(value)  # quicker than a format, but it gives 1E-7 for a very small figure
    return text if "E" not in text or isinstance(value, str) else f"{value:f}"


def brief(number: float | Decimal, places: int = UNROUNDED_PLACES) -> str:
    """A figure for a formula or a message, without trailing zeros."""
    text = f"{number:.{places}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def localised(text: str, decimal_mark: str) -> str:
    """Our own text with the user's decimal mark. Clause numbers and quoted entries stay as they are."""
    if decimal_mark == ".":
        return text
    return _PROSE_NUMBER.sub(lambda match: match[1] + decimal_mark if match[1] else match[0], text)


def for_reading(text: str, decimal_mark: str) -> str:
    """As `localised`, with the thousands of quantities marked. Only for the eye: what is copied stays plain.

    A name that may look like a quantity must stand in quotation marks.

    >>> for_reading("16841.17 gal", "."), for_reading("16841.17 gal", ","), for_reading("the 1980 tables", ".")
    ('16,841.17 gal', '16.841,17 gal', 'the 1980 tables')
    >>> for_reading("80012 L from tank 80012, not “8001.2”", ".")
    '80,012 L from tank 80012, not “8001.2”'
    """
    if not _FOUR_DIGITS.search(text):
        return localised(text, decimal_mark)
    separator = "," if decimal_mark == "." else "."
    marked = _LARGE_FIGURE.sub(lambda match: f"{int(match[1]):,}".replace(",", "\0") if match[1] else match[0], text)
    return localised(marked, decimal_mark).replace("\0", separator)


def with_thousands(figure: str, decimal_mark: str) -> str:
    """A bare figure that is written with this decimal mark, with its thousands marked. Other text stays as it is.

    >>> with_thousands("125000.00", "."), with_thousands("1234,5", ","), with_thousands("1234,5", ".")
    ('125,000.00', '1.234,5', '1234,5')
    """
    found = _PLAIN_FIGURE.fullmatch(figure)
    if not found or found[3][:1] not in ("", decimal_mark):
        return figure
    sign, whole, fraction = found.groups()
    separator = "," if decimal_mark == "." else "."
    return sign + f"{int(whole):,}".replace(",", separator) + fraction


def mark_shown(text: str) -> str:
    """The decimal mark that a figure shows beyond doubt; "?," or "?." where it may be a thousands mark; or ""."""
    by_point, by_comma = split_number(text), split_number(text, ",")
    if not by_point or not by_comma:
        return ""
    figure = text.strip().removesuffix(by_point[1])
    last = max(".,", key=figure.rfind)
    if by_point[0] != by_comma[0]:
        return "?" + last
    return last if last in figure and places_of(by_point[0]) else ""


def abridged(formula: str) -> str:
    """A formula with its long decimals rounded to six significant figures, to be read at a glance.

    >>> abridged("exp(−0.000473142857 × 20.0069) × 131250.40")
    'exp(−0.000473143 × 20.0069) × 131250.40'
    """

    def shortened(found: re.Match[str]) -> str:
        number = Decimal(found[0])
        places = max(_GLANCE_FIGURES - 1 - number.adjusted(), _FEWEST_GLANCE_PLACES)
        return brief(number, places) if places < places_of(number) else found[0]

    return _LONG_DECIMAL.sub(shortened, formula)
