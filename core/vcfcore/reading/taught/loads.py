"""Tells the rows or columns of a form's table that are tickets from its totals, averages and components."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from functools import cache
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.quantities.units import AMOUNTS
from vcfcore.reading.fields import holds_figures, kind_of
from vcfcore.reading.layouts.saved import NOT_FIELDS, TOTAL, SavedLayout, TaughtFigure, key_of
from vcfcore.reading.tables import RUNS, count_of_components, number_in
from vcfcore.reading.taught.printed import Phrase, text_of
from vcfcore.reading.totals import NOT_ADDED_UP, is_among
from vcfcore.reading.vocabulary import CELL_PATTERNS


class LoadIs(Enum):
    TICKET = "a ticket"  # or a run of a proving
    TOTAL = "a total"
    PASSED_OVER = "an average, or a blend's component"
    UNKNOWN = "none of these, so its figures are unread"


@dataclass(eq=False)
class Load:
    """One row or one column."""

    name: str
    values: Mapping[TaughtFigure, Phrase]
    indent: float = 0.0
    kind: LoadIs = LoadIs.UNKNOWN


class StatedTotal(NamedTuple):
    name: str
    figure: Phrase
    tickets_before: int


@dataclass(eq=False)
class Sighting:
    """One place where a label stands, with its value. One that repeats has a value for each ticket, perhaps empty."""

    label: Phrase
    values: list[Phrase]
    totals: list[StatedTotal] = field(default_factory=list)


@cache
def _holds_figures(calculation: str, field: str) -> bool:
    return field in NOT_FIELDS or holds_figures(CALCULATIONS[calculation], field)


def holds_a_figure(layout: SavedLayout, figure: TaughtFigure) -> bool:
    return _holds_figures(layout.calculation, figure.use.field)


def is_added_up(layout: SavedLayout, figure: TaughtFigure) -> bool:
    return (
        kind_of(CALCULATIONS[layout.calculation], figure.use.field) in AMOUNTS and figure.use.field not in NOT_ADDED_UP
    )


class LoadSorter:
    def __init__(self, layout: SavedLayout, figures: Sequence[TaughtFigure]) -> None:
        """`figures` are those that repeat in this table."""
        self._layout = layout
        self._figures = [each for each in figures if each.is_used and holds_a_figure(layout, each)]
        self._amounts = [each for each in self._figures if is_added_up(layout, each)]
        self._other_rows = {key_of(name): use for name, use in layout.other_rows.items()}

    def _amount(self, load: Load, figure: TaughtFigure) -> Decimal:
        return number_in(text_of(load.values.get(figure, ())), self._layout.decimal_mark or ".") or Decimal(0)

    def sums_in(self, load: Load, tickets: Sequence[Load]) -> list[bool]:
        """For each amount that it has, whether that is the sum of the tickets' own."""
        return [
            is_among(stated, [sum((self._amount(each, figure) for each in tickets), Decimal(0))], len(tickets))
            for figure in self._amounts
            if (stated := self._amount(load, figure))
        ]

    def _kind_by_name(self, name: str, is_whole: bool) -> LoadIs | None:
        """ "Total E&P" is a shipper if its row is whole."""
        if use := self._other_rows.get(key_of(name)):
            return LoadIs.TOTAL if use == TOTAL else LoadIs.PASSED_OVER
        if CELL_PATTERNS["not_a_sum"].match(name):
            return LoadIs.PASSED_OVER
        names_a_total = CELL_PATTERNS["total"].fullmatch if is_whole else CELL_PATTERNS["total"].search
        return LoadIs.TOTAL if names_a_total(name) else None

    def _kind_of(self, load: Load, tickets: Sequence[Load]) -> LoadIs:
        count = sum(bool(load.values.get(figure)) for figure in self._figures)
        is_whole = count == len(self._figures)
        if tickets and (kind := self._kind_by_name(load.name, is_whole)):
            return kind
        if not is_whole and self._layout.repeats != RUNS and any(self.sums_in(load, tickets)):
            return LoadIs.TOTAL
        has_an_amount = not self._amounts or any(map(load.values.get, self._amounts))
        return LoadIs.TICKET if has_an_amount and 2 * count > len(self._figures) else LoadIs.UNKNOWN

    def sort(self, loads: Sequence[Load]) -> None:
        """Gives each its kind."""
        amounts = [self._amount(load, self._amounts[0]) for load in loads] if self._amounts else []
        indents, tickets, at = [load.indent for load in loads], list[Load](), 0
        while at < len(loads):
            load, component_count = loads[at], 0
            load.kind = self._kind_of(load, tickets)
            if load.kind is LoadIs.TICKET:
                tickets.append(load)
                component_count = count_of_components(amounts, indents, at)
            for component in loads[at + 1 : at + 1 + component_count]:
                component.kind = LoadIs.PASSED_OVER
            at += 1 + component_count

    def sighting_of(self, figure: TaughtFigure, label: Phrase, loads: Sequence[Load]) -> Sighting:
        sighting = Sighting(label, [])
        for load in loads:
            value = load.values.get(figure, ())
            if load.kind is LoadIs.TICKET:
                sighting.values.append(value)
            elif load.kind is LoadIs.TOTAL and value and figure in self._amounts:
                sighting.totals.append(StatedTotal(load.name, value, len(sighting.values)))
        return sighting
