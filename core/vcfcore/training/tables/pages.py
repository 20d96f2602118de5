"""A page of a table, and the reading of a figure between its rows and columns."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.figures import brief, places_of

Cell = tuple[int, int]  # row and column
_GUARD_PLACES = 3  # that an interpolated figure may have beyond those of the cells


@dataclass(frozen=True)
class TablePage:
    """A cell is worked when it is asked for. It is a plain figure, or empty where the table has none."""

    name: str  # for a tab, such as "Table 6A"
    title: str
    note: str
    corner: str  # what the rows are
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    cell: Callable[[int, int], str] = field(compare=False)  # a page that is made again is still the same page


class Lookup(NamedTuple):
    """How one line is read from a page."""

    page: TablePage
    cells: tuple[Cell, ...]
    figure: Decimal  # before it is rounded
    advice: str  # where to look, with no figure that gives the answer away
    working: str


class Place(NamedTuple):
    """Where a value lies among a table's rows or columns: this share of the way from one to the next."""

    low: int
    share: Decimal

    @property
    def indexes(self) -> tuple[int, ...]:
        return (self.low, self.low + 1) if self.share else (self.low,)

    @property
    def nearest(self) -> "Place":
        return Place(self.low + 1 if 2 * self.share >= 1 else self.low, Decimal(0))


def place_among(marks: Sequence[Decimal], value: Decimal) -> Place:
    """The marks rise. Raises LookupError beyond them.

    >>> place_among([Decimal("31.0"), Decimal("31.5")], Decimal("31.4"))
    Place(low=0, share=Decimal('0.8'))
    """
    if not marks[0] <= value <= marks[-1]:
        raise LookupError(value)
    low = bisect_right(marks, value) - 1
    if marks[low] == value:
        return Place(low, Decimal(0))
    return Place(low, (value - marks[low]) / (marks[low + 1] - marks[low]))


def figure_in(page: TablePage, cell: Cell) -> Decimal:
    """Raises LookupError if the cell is blank."""
    text = page.cell(*cell)
    if not text:
        raise LookupError(cell)
    return Decimal(text)


def interpolated(first: Decimal, second: Decimal, share: Decimal) -> tuple[Decimal, str]:
    """The figure that share of the way from the first to the second, and the arithmetic.

    >>> interpolated(Decimal("200.40"), Decimal("202.08"), Decimal("0.25"))[1]
    '200.40 + 0.25 × (202.08 − 200.40) = 200.82'
    """
    figure = first + share * (second - first)
    places_needed = max(places_of(figure.normalize()), places_of(first))
    figure = round(figure, min(places_needed, places_of(first) + _GUARD_PLACES))
    return figure, f"{first:f} + {brief(share, 4)} × ({second:f} − {first:f}) = {figure:f}"
