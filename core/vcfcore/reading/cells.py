"""One value of a labelled figure as the text of an entry."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from statistics import median_low

from vcfcore.errors import InputError, quoted
from vcfcore.formats.numbers import without_noise
from vcfcore.formats.page import PLAIN_CHARACTERS
from vcfcore.formats.sheet import ERROR_CELL, UNCALCULATED, CellNumber
from vcfcore.quantities.figures import places_of, rounded, split_number
from vcfcore.quantities.parsing import parse_quantity, with_unit
from vcfcore.quantities.units import AMOUNTS, PLACES, Kind, unit_named
from vcfcore.reading.fields import FRACTION, INCHES_IN, TENTHS, field_of, is_stated
from vcfcore.reading.layout import Use
from vcfcore.reading.vocabulary import CELL_WORDS

_MOST_REAL_PLACES = 6  # of an amount; one with more was never rounded
_MOST_REAL_PLACES_OF_A_FACTOR = 9
_PLACES_OF_A_FACTOR = 5
_PLACES_OF_AN_AMOUNT = 2
_SHIFT_TO_PERCENT = {FRACTION: 2, TENTHS: -1}
_METRIC_DENSITIES = ("kg/m3", "kg/L", "g/mL")
_DENSEST_KG_PER_LITRE = 2
_NEGATIVE = re.compile(r"\(([^()]*[0-9][^()]*)\)(.*)|[-−](.+)|([0-9.,]+) ?(?:-|CR)(.*)", re.IGNORECASE)
NO_RESULT = "holds a formula with no stored result. Open the workbook in a spreadsheet program and save it."
_AN_ERROR = "is an error cell, such as #REF!. Correct its formula."


def unwrapped(text: str) -> str:
    """Without the ="007" by which spreadsheets are told to keep text as it is."""
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _places(text: str, mark: str) -> int:
    found = re.search(rf"[{'.' if type(text) is CellNumber else mark}]([0-9]+)", text)
    return len(found[1]) if found else 0


def _own_places(use: Use, kind: Kind, volume_unit: str) -> int:
    """To how many places we report such a line."""
    if kind in AMOUNTS:
        return PLACES.get(use.unit or (volume_unit if kind is Kind.VOLUME else ""), _PLACES_OF_AN_AMOUNT)
    return PLACES["API"] if "api" in use.field else _PLACES_OF_A_FACTOR


class CellReader:
    """`values` are the first of the figure's own, which show to how many places it is written."""

    def __init__(self, label: str, use: Use, kind: Kind, values: Sequence[str], mark: str, volume_unit: str) -> None:
        self._label, self._use, self._kind, self._mark = label, use, kind, mark
        self._is_stated, self._own_places = is_stated(use.field), _own_places(use, kind, volume_unit)
        cells = [
            type(cell)(without_noise(cell)) if type(cell) is CellNumber else without_noise(cell) for cell in values
        ]
        places = [count for cell in cells if (count := _places(cell, mark)) <= _MOST_REAL_PLACES]
        # A spreadsheet shows 990.50 as 990.5, which would be checked less closely.
        has_lost_zeros = not any(cell.endswith("0") and _places(cell, mark) for cell in cells)
        self._usual_places = max(places, default=0) if has_lost_zeros else median_low(places or [0])
        # A database pads 2237.91 to 2237.910000, which would set the places of every later line.
        self._kept_places = 0
        if kind is Kind.VOLUME and not self._is_stated and max(places, default=0) > PLACES.get(use.unit, 9):
            needed = (_places(cell.rstrip("0"), "." if type(cell) is CellNumber else mark) for cell in cells)
            self._kept_places = max(PLACES[use.unit], *needed)

    def read(self, cell: str) -> str:
        text = self._cleaned(cell)
        if not text:
            return ""
        if (
            self._kind in AMOUNTS
            and not (text[0].isdigit() and text[-1].isdigit())
            and (minus := _NEGATIVE.fullmatch(text))
        ):
            text = "-" + "".join(filter(None, minus.groups()))
        if self._is_stated:
            text = self._as_stated(cell, text)
        elif self._kept_places and text[-1] == "0":
            text = re.sub(rf"([{self._mark}][0-9]{{{self._kept_places}}}[0-9]*?)0+$", r"\1", text)
        return self._with_unit(text)

    def _cleaned(self, cell: str) -> str:
        text = cell.strip()
        if type(cell) is CellNumber:
            return without_noise(text).replace(".", self._mark)
        if "0" <= text[:1] <= "9":
            return without_noise(text)
        text = unwrapped(text).removeprefix("'").translate(PLAIN_CHARACTERS)
        if text.startswith(("#", ERROR_CELL)):
            complaint = NO_RESULT if text == UNCALCULATED else _AN_ERROR
            raise InputError(field_of(self._use.field), f"{quoted(self._label)} {complaint}")
        if text.lower() in CELL_WORDS["blank"]:
            return ""
        return "0" if text.lower() in CELL_WORDS["nothing"] and self._kind is not Kind.TEMPERATURE else text

    def _places_to_compare(self, cell: str, places: int) -> int:
        """Those that are displayed; or our own, where the figure was never rounded."""
        displayed: int | None = getattr(cell, "places", None)
        most = _MOST_REAL_PLACES_OF_A_FACTOR if self._own_places == _PLACES_OF_A_FACTOR else _MOST_REAL_PLACES
        if displayed is not None and places > max(self._own_places, _PLACES_OF_AN_AMOUNT):
            return displayed
        if places > most:
            return self._own_places
        return max(places, self._usual_places if displayed is None else min(displayed, self._own_places))

    def _as_stated(self, cell: str, text: str) -> str:
        parts = split_number(text, self._mark)
        if not parts or (wanted := self._places_to_compare(cell, places_of(parts[0]))) == places_of(parts[0]):
            return text
        return f"{rounded(parts[0], min(wanted, 12)):f} {parts[1]}".rstrip().replace(".", self._mark)

    def _with_unit(self, text: str) -> str:
        unit = self._use.unit
        if self._kind is Kind.DENSITY and (parts := split_number(text, self._mark)):
            # Forms say kg/m³ where people write kg/L. The two scales do not overlap, so the size tells which it is.
            written = unit_named(parts[1]) if parts[1] else unit
            is_per_litre = parts[0] < _DENSEST_KG_PER_LITRE
            if written in _METRIC_DENSITIES and is_per_litre == (written == "kg/m3"):
                return f"{text.removesuffix(parts[1]).strip()} {'kg/L' if is_per_litre else 'kg/m3'}"
        if unit not in _SHIFT_TO_PERCENT:
            return with_unit(text, unit)
        parts = split_number(text, self._mark)
        if not parts or parts[1]:
            return text
        return f"{parts[0].scaleb(_SHIFT_TO_PERCENT[unit]):f} %".replace(".", self._mark)


def inches_in(cell: str, part: str, mark: str) -> Decimal | None:
    """One part of a gauge, in inches: its feet, its inches, or its fraction as a count, a decimal or 3/4."""
    text, size = cell.strip().rstrip("'\""), INCHES_IN[part]
    figure = split_number(text, "." if type(cell) is CellNumber else mark)
    if figure and not figure[1] and figure[0] >= 0:
        if part in ("feet", "inches"):
            return figure[0] * size
        if figure[0] < 1:
            return figure[0]
        return figure[0] * size if figure[0] * size < 1 else None
    if part != "feet":
        with suppress(ValueError):
            return parse_quantity(text + '"', Kind.LEVEL, mark).number
    return None


def gauge_text(inches: Decimal) -> str:
    """
    >>> print(gauge_text(Decimal("166.75")))
    13' 10 3/4"
    """
    feet, rest = divmod(inches, 12)
    top, bottom = (rest % 1).as_integer_ratio()
    if 16 % bottom:
        return f"{feet}' {rest:f}\""
    return f"{feet}' {int(rest)}{f' {top}/{bottom}' if top else ''}\""
