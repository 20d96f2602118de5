"""A figure stated on a ticket against the recalculated line."""

import math
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.figures import as_decimal, places_of, rounded
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import AMOUNTS, KIND_OF, PLACES, US_VOLUMES, Kind, Quantity, converted, resized
from vcfcore.standards.values import FLOAT_NOISE
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED, squeezed
from vcfcore.worksheets.lines import TRANSFERRED, Line, Sort, plain_name, sort_of

# Printed with a minus sign as often as without. Ours are never negative.
_UNSIGNED = ("free_water", "sw_volume")
_AT_BASE = ("gsv", "nsv", "standard_volume")
_FEWEST_FACTOR_PLACES, _USUAL_FACTOR_PLACES = 3, 4


class Comparison(NamedTuple):
    """`ours` is in the stated figure's unit, to its places or our own if those are more. For a word, both are None."""

    line: Line
    agrees: bool
    typed: str
    stated: Quantity | None = None
    ours: Decimal | None = None
    tolerated: bool = False  # agrees only thanks to the tolerance

    @property
    def difference(self) -> Decimal:
        """The ticket's figure less ours; 0 where that is only rounding."""
        if self.stated is None or self.ours is None or (self.agrees and not self.tolerated):
            return Decimal(0)
        return self.stated.number - self.ours

    @property
    def percent(self) -> Decimal | None:
        if not self.ours or sort_of(self.line.name) is Sort.MEASURE or self.line.name.endswith("difference"):
            return None
        return 100 * self.difference / abs(self.ours)

    @property
    def ours_as_stated(self) -> Decimal:
        """Our figure to no more places than the ticket's, rounded once and as its own line is."""
        assert self.stated and self.ours is not None
        places = places_of(self.stated.number)
        if places >= places_of(self.ours):
            return self.ours
        return rounded(self.line.unrounded if self.stated.unit == self.line.unit else self.ours, places, self.line.ties)

    @property
    def last_place(self) -> Decimal:
        """One unit of the last digit typed."""
        return Decimal(1).scaleb(-places_of(self.stated.number) if self.stated else 0)


def read_stated(line: Line, entries: Entries, name: str) -> Quantity:
    """The ticket's figure for a line, with the zeros and the sign that it left out."""
    typed = entries.texts[name]
    if typed[0] == "(" and ")" in typed:  # an accountant's minus
        typed = "-" + typed[1:].replace(")", "", 1)
    try:
        number, unit = parse_quantity(typed, KIND_OF.get(line.unit, Kind.NUMBER), entries.decimal_mark, line.unit)
    except ValueError as problem:
        raise entries.error(name, f"{problem} Type the figure as it is on the ticket, or leave it empty.") from None
    if not unit:
        if places_of(number) < _FEWEST_FACTOR_PLACES and sort_of(line.name) is Sort.FACTOR:
            number = rounded(number, _USUAL_FACTOR_PLACES)
    elif line.name.endswith(_UNSIGNED) or plain_name(line.name).startswith(TRANSFERRED):
        number = abs(number)
    elif line.unrounded < 0 < number and line.name.endswith("roof") and typed[0] != "+":
        number = -number
    return Quantity(number, unit)


def _in_unit(number: Decimal | float, line: Line, unit: str, barrels_per_m3: Decimal | None) -> Decimal | float:
    if unit == line.unit:
        return number
    if KIND_OF[unit] not in AMOUNTS:
        return converted(float(number), line.unit, unit)
    if barrels_per_m3 and line.name.endswith(_AT_BASE):
        return across_bases(as_decimal(number), line.unit, unit, barrels_per_m3)
    return resized(as_decimal(number), line.unit, unit)


def across_bases(volume: Decimal, unit: str, wanted: str, barrels_per_m3: Decimal | None) -> Decimal:
    """A standard volume in another unit, where barrels and gallons are at 60 °F and the others at a metric base."""
    if not barrels_per_m3 or (unit in US_VOLUMES) == (wanted in US_VOLUMES):
        return resized(volume, unit, wanted)
    if wanted in US_VOLUMES:
        return resized(resized(volume, unit, "m3") * barrels_per_m3, "bbl", wanted)
    return resized(resized(volume, unit, "bbl") / barrels_per_m3, "m3", wanted)


def compare(line: Line, entries: Entries, barrels_per_m3: Decimal | None = None, stated_as: str = "") -> Comparison:
    """`stated_as` names another line, whose stated figure is held against this one."""
    name = STATED + (stated_as or line.name)
    typed = entries.texts[name]
    if isinstance(line.value, str):
        return Comparison(line, squeezed(typed) == squeezed(line.value), typed)
    stated = read_stated(line, entries, name)
    number, unit = stated
    if unit == line.unit and number == line.value:  # perhaps padded with zeros
        return Comparison(line, True, typed, stated, max(line.value, number, key=places_of))
    sort, places, barrels_per_m3 = sort_of(line.name), places_of(number), line.barrels_per_m3 or barrels_per_m3
    unrounded = _in_unit(line.unrounded, line, unit, barrels_per_m3)
    if not math.isfinite(unrounded):
        raise entries.error(name, "is in a unit that this line cannot be given in. Use the line's own.")
    own_places = places_of(line.value) if unit == line.unit else PLACES.get(unit, 0)
    ours = rounded(unrounded, max(places, own_places), line.ties)
    if rounded(unrounded, places, line.ties) == number:
        return Comparison(line, True, typed, stated, ours)
    if line.of_unrounded and places > own_places and rounded(line.of_unrounded, places) == number:
        return Comparison(line, True, typed, stated, number)
    # A ticket may convert the figure that it reports, or print fewer places of a factor than it is said to use.
    is_amount = sort is Sort.VOLUME or sort is Sort.MASS
    if (is_amount and unit != line.unit) or (sort is Sort.FACTOR and "factor_places" in entries):
        reported = _in_unit(line.value, line, unit, barrels_per_m3)
        if rounded(reported, places) == number:
            return Comparison(line, True, typed, stated, rounded(reported, max(places, own_places)))
    if line.slack and abs(converted(float(number), unit, line.unit) - float(line.value)) <= line.slack + FLOAT_NOISE:
        return Comparison(line, True, typed, stated, ours)
    tolerated = False
    if is_amount and "tolerance" in entries:
        miss = min(abs(number - rounded(unrounded, places, line.ties)), abs(number - as_decimal(unrounded)))
        tolerated = 0 < entries.amount("tolerance", "%").number * abs(ours) >= 100 * miss
    return Comparison(line, tolerated, typed, stated, ours, tolerated)
