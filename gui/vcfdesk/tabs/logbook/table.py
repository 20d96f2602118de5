"""The table of the review's tickets, which sorts by any column."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from PySide6.QtCore import Qt

from vcfcore.explaining.outcomes import Outcome
from vcfcore.reports.report import outcome_cell
from vcfcore.review.columns import Columns
from vcfcore.review.report import follow_up_in_a_word
from vcfcore.review.selection import Review, counted_as
from vcfcore.storage.entries import Entry, Status
from vcfdesk.widgets.grid import Grid

_WORST_FIRST = (Outcome.DIFFERS, Outcome.QUERY, Outcome.UNCHECKED, Outcome.CONVENTION, Outcome.AGREES, None)
_OPEN_FIRST = (*Status, None)
_LONGEST_NUMBER = 24  # a shorter one is padded with zeros, so that ticket 9 comes before ticket 10


def _sort_keys(review: Review) -> list[Callable[[Entry], Any]]:
    """One for each column."""
    return [
        review.day_of,
        lambda entry: entry.particulars.ticket.casefold().zfill(_LONGEST_NUMBER),
        lambda entry: entry.particulars.issuer.casefold(),
        lambda entry: entry.particulars.site.casefold(),
        lambda entry: (entry.unit, Decimal(entry.stated or 0)),
        lambda entry: Decimal(entry.difference or 0),
        lambda entry: Decimal(entry.money or 0),
        lambda entry: _WORST_FIRST.index(counted_as(entry)),
        lambda entry: (not entry.cause, entry.cause),
        lambda entry: (bool(entry.superseded_by), _OPEN_FIRST.index(entry.status)),
    ]


def _widest_rows(entries: Sequence[Entry]) -> set[int]:
    """So that no figure is cut short, however far down it stands."""

    def row_of_the_longest(text_of: Callable[[Entry], str]) -> int:
        lengths = [len(text_of(entry)) for entry in entries]
        return lengths.index(max(lengths))

    texts: tuple[Callable[[Entry], str], ...] = (
        lambda entry: entry.particulars.ticket,
        lambda entry: entry.particulars.issuer,
        lambda entry: entry.particulars.site,
        lambda entry: entry.stated + entry.unit,
        lambda entry: entry.difference and entry.difference + entry.unit,
        lambda entry: entry.money + entry.currency,
        lambda entry: outcome_cell(entry.outcome, entry.has_failed) if entry.needs_following_up else "",
        follow_up_in_a_word,
    )
    return set(map(row_of_the_longest, texts)) if entries else set()


class TicketTable(Grid):
    def __init__(self) -> None:
        super().__init__("Saved checks", whole_rows=True)
        self.entries: list[Entry] = []  # in the order of the rows
        self._review: Review | None = None
        self.yielding_column = Columns.CAUSE
        self.cells.outcome_of = lambda row: counted_as(self.entries[row])
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, Qt.SortOrder.DescendingOrder)
        header.sortIndicatorChanged.connect(self._sort_again)

    @property
    def chosen(self) -> list[Entry]:
        return [self.entries[row] for row in self.selected_rows()]

    def choose(self, is_wanted: Callable[[Entry], bool]) -> None:
        if rows := [row for row, entry in enumerate(self.entries) if is_wanted(entry)]:
            self.select_rows(rows)

    def show_entries(self, review: Review, entries: Sequence[Entry], decimal_mark: str) -> None:
        """Those that were chosen stay so, and the same rows stay where they were scrolled to."""
        before, scrolled_to = [entry.id for entry in self.entries], self.verticalScrollBar().value()
        chosen, header = {entry.id for entry in self.chosen}, self.horizontalHeader()
        key, columns = _sort_keys(review)[header.sortIndicatorSection()], Columns(review, decimal_mark)
        is_descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self.clearSelection()
        self._review, self.grouped_with = review, decimal_mark
        self.entries = shown = sorted(entries, key=lambda entry: (key(entry), entry.id), reverse=is_descending)
        self.show_cells(
            columns.headers,
            len(shown),
            lambda row, at: columns.cell(shown[row], at),
            Columns.FIGURES,
            widest_rows=_widest_rows(shown),
        )
        self.choose(lambda entry: entry.id in chosen)
        if not self.selected_rows():
            self.selectRow(0)
        if before == [entry.id for entry in shown]:
            self.verticalScrollBar().setValue(scrolled_to)

    def _sort_again(self) -> None:
        if self._review:
            self.show_entries(self._review, self.entries, self.grouped_with)
