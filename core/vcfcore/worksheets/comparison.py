"""A figure stated on a ticket against the recalculated line."""

import math
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.figures import as_decimal, places_of, rounded
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import KIND_OF, Kind, Quantity, converted, resized
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import squeezed
from vcfcore.worksheets.lines import Line, Sort, sort_of

STATED = "stated_"


class Comparison(NamedTuple):
    """`ours` is in the stated figure's unit. For a word, such as a column, both figures are None."""

    line: Line
    agrees: bool
    typed: str
    stated: Quantity | None = None
    ours: Decimal | None = None
    tolerated: bool = False  # agrees only thanks to the tolerance

    @property
    def difference(self) -> Decimal:
        """The ticket's figure less ours."""
        return Decimal(0) if self.stated is None or self.ours is None else self.stated.number - self.ours

    @property
    def percent(self) -> Decimal | None:
        if not self.ours or sort_of(self.line.name) is Sort.MEASURE:
            return None
        return 100 * self.difference / abs(self.ours)

    @property
    def last_place(self) -> Decimal:
        """One unit of the last digit typed."""
        return Decimal(1).scaleb(-places_of(self.stated.number) if self.stated else 0)


def compare(line: Line, entries: Entries, tolerance_percent: Decimal) -> Comparison:
    name = STATED + line.name
    typed = entries.texts[name]
    if isinstance(line.value, str):
        return Comparison(line, squeezed(typed) == squeezed(line.value), typed)
    sort = sort_of(line.name)
    try:
        stated = parse_quantity(typed, KIND_OF.get(line.unit, Kind.NUMBER), entries.decimal_mark, line.unit)
    except ValueError as problem:
        raise entries.error(name, f"{problem} Type the figure as it is on the ticket, or leave it empty.") from None
    reported, unrounded = line.value, line.unrounded
    if stated.unit == line.unit and stated.number.same_quantum(reported):
        ours = reported
    else:
        places = places_of(stated.number)
        is_amount = sort is Sort.VOLUME or sort is Sort.MASS
        if is_amount:
            unrounded = resized(as_decimal(unrounded), line.unit, stated.unit)
        else:
            unrounded = converted(float(unrounded), line.unit, stated.unit)
            if not math.isfinite(unrounded):
                raise entries.error(name, "is in a unit that this line cannot be given in. Use the line's own.")
        ours = rounded(unrounded, places, line.ties)
        padded = sort is not Sort.FACTOR and stated.unit == line.unit and places > places_of(reported)
        if padded and stated.number == reported:  # 990.510 for 990.51
            ours = stated.number
    if stated.number == ours:
        return Comparison(line, True, typed, stated, ours)
    miss = min(abs(stated.number - ours), abs(stated.number - as_decimal(unrounded)))
    tolerated = sort in (Sort.VOLUME, Sort.MASS) and 0 < tolerance_percent * abs(ours) >= 100 * miss
    return Comparison(line, tolerated, typed, stated, ours, tolerated)
