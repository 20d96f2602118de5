"""Holds a table's stated totals against the rows that they add up."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import quoted
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import AMOUNTS
from vcfcore.reading.fields import holds_figures, kind_of
from vcfcore.reading.layout import NOT_USED, Layout
from vcfcore.reading.tables import LabelledFigure, Table, Total, number_in

NOT_ADDED_UP = ("opening", "closing", "rollover", "volume_per_inch", "return_opening", "return_closing")
_MOST_EARLIER_TOTALS = 50
_NAMING_FIGURES = 60
_MOST_PLACES = 6


class _Column:
    """One figure's sums. A void ticket may or may not be counted in them."""

    def __init__(self, table: Table, figure: LabelledFigure, mark: str, is_counted: Sequence[bool]) -> None:
        self.numbers = [
            number_in(row[figure.column], mark) or Decimal(0) if figure.column < len(row) else Decimal(0)
            for row in table.rows
        ]
        counted = [number if counts else Decimal(0) for number, counts in zip(self.numbers, is_counted, strict=True)]
        self._running = [list(accumulate(each, initial=Decimal(0))) for each in (counted, self.numbers)]

    def sums(self, starts: Sequence[int], end: int) -> list[Decimal]:
        spans = [(start, end) for start in starts if start < end] or [(0, len(self.numbers))]
        return [running[last] - running[first] for first, last in reversed(spans) for running in self._running]


def _named_sums(table: Table, layout: Layout, total: Total, column: _Column) -> Iterator[Decimal]:
    """For "Total gasoil": the sum of the rows that have "gasoil" in a cell."""
    calculation, words = CALCULATIONS[layout.calculation], total.name.casefold()
    for figure in table.figures[:_NAMING_FIGURES]:
        if not holds_figures(calculation, layout.uses.get(figure.label, NOT_USED).field):
            names = (figure.value_in(row).casefold() for row in table.rows)
            yield sum(
                (number for name, number in zip(names, column.numbers, strict=True) if name and name in words),
                Decimal(0),
            )


def is_among(stated: Decimal, sums: Sequence[Decimal], count: int) -> bool:
    """A total of unrounded rows strays from that of the rounded ones by about the root of their count."""
    step = Decimal(1).scaleb(-min(places_of(stated), _MOST_PLACES))
    return any(abs(stated - each) <= step * Decimal(max(count, 1)).sqrt() for each in sums)


def wrong_totals(table: Table, layout: Layout, is_counted: Sequence[bool], carried: dict[str, Decimal]) -> list[str]:
    """A total may be of the rows since any earlier total, or of those that its words name.

    `carried` has what earlier tables of the file came to, by label, and this table's rows are added to it.
    """
    calculation, complaints = CALCULATIONS[layout.calculation], []
    uses = {figure: layout.uses.get(figure.label, NOT_USED).field for figure in table.figures if not figure.is_shared}
    added_up = [
        each for each, name in uses.items() if kind_of(calculation, name) in AMOUNTS and name not in NOT_ADDED_UP
    ]
    columns = {figure.label: _Column(table, figure, layout.decimal_mark, is_counted) for figure in added_up}
    labels, ends = {figure.label for figure in uses}, sorted({0, *(total.rows_before for total in table.totals)})
    for total in table.totals:
        stated = number_in(total.text, layout.decimal_mark)
        # One that stands apart from the table, or in a summary under it, may be of any column.
        own = [total.label] if total.label in labels else list(columns)
        if not stated or not (own := [label for label in own if label in columns]):
            continue
        starts = [0, *[end for end in ends if end < total.rows_before][-_MOST_EARLIER_TOTALS:]]
        sums = [each for label in own for each in columns[label].sums(starts, total.rows_before)]
        sums += [carried[label] + sum(columns[label].numbers[: total.rows_before]) for label in own if label in carried]
        if is_among(stated, sums, total.rows_before):
            continue
        if not is_among(
            stated, [each for label in own for each in _named_sums(table, layout, total, columns[label])], 1
        ):
            what = f"The total of {quoted(total.label)}" if total.label else f"The figure at {quoted(total.name)}"
            nearest = min(sums, key=lambda each: abs(each - stated))
            where = total.where + (f" of {table.sheet}" if table.sheet and carried else "")
            complaints.append(f"{what} on {where} is {stated:f}, but its rows add up to {nearest:f}.")
    for label, column in columns.items():
        carried[label] = carried.get(label, Decimal(0)) + sum(column.numbers)
    return complaints
