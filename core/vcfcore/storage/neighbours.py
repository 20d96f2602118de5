"""The checks across tickets, for one ticket against the logbook. What they find changes no outcome."""

import sqlite3
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.across_tickets import factor_move, usual_gravity
from vcfcore.errors import quoted
from vcfcore.quantities.dates import day_in_words
from vcfcore.storage.entries import Entry
from vcfcore.storage.particulars import Likeness, Particulars, likeness, name_key, names_agree
from vcfcore.storage.tables import day_column, entries_where

_MOST_NEIGHBOURS = 40  # of each kind


class Whereabouts(NamedTuple):
    """All that decides which checks are a ticket's neighbours."""

    number_key: str
    site_key: str
    equipment_key: str
    day: str
    opening: str
    closing: str
    day_first: bool

    @classmethod
    def of(cls, ticket: Particulars, day_first: bool) -> "Whereabouts":
        names = name_key(ticket.site), name_key(ticket.equipment)
        return cls(ticket.number_key, *names, str(ticket.day(day_first)), ticket.opening, ticket.closing, day_first)


class Neighbours(NamedTuple):
    """Only checks that count. The nearest in time come first."""

    numbered_alike: Sequence[Entry] = ()
    before: Sequence[Entry] = ()  # on the same meter, up to the ticket's day
    after: Sequence[Entry] = ()  # on later days
    adjoining: Sequence[Entry] = ()  # anywhere, that close at its opening or open at its closing
    of_the_site: Sequence[Entry] = ()


def neighbours_of(db: sqlite3.Connection, where: Whereabouts) -> Neighbours:
    day = day_column(where.day_first)

    def counted(condition: str, order: str, *values: object) -> list[Entry]:
        clauses = f"{condition} AND superseded_by = 0 ORDER BY {order} LIMIT {_MOST_NEIGHBOURS}"
        return entries_where(db, clauses, *values)

    def around(condition: str, *values: str) -> tuple[list[Entry], list[Entry]]:
        return (
            counted(f"{condition} AND {day} <= ?", f"{day} DESC, id DESC", *values, where.day),
            counted(f"{condition} AND {day} > ?", f"{day}, id", *values, where.day),
        )

    def with_reading(column: str, reading: str) -> list[Entry]:
        is_a_reading = bool(reading) and Decimal(reading) != 0
        return counted(f"CAST({column} AS REAL) = CAST(? AS REAL)", "id DESC", reading) if is_a_reading else []

    at_the_site = around("site_key = ?", where.site_key) if where.site_key else ([], [])
    before, after = at_the_site
    if where.equipment_key:
        meter = "equipment_key = ? AND (+site_key IN ('', ?) OR ? = '')"  # the plus keeps SQLite to the meter's index
        before, after = around(meter, where.equipment_key, where.site_key, where.site_key)
    return Neighbours(
        counted("identity = ?", "id DESC", where.number_key) if where.number_key else [],
        before,
        after,
        with_reading("closing", where.opening) + with_reading("opening", where.closing),
        [*at_the_site[0], *at_the_site[1]],
    )


def _number(figure: str) -> Decimal | None:
    return Decimal(figure) if figure else None


class _Comparison:
    def __init__(self, ticket: Particulars, neighbours: Neighbours, day_first: bool) -> None:
        self._ticket, self._neighbours, self._day_first = ticket, neighbours, day_first
        self._opening, self._closing = _number(ticket.opening), _number(ticket.closing)

    def _is_itself(self, other: Particulars) -> bool:
        """As it was saved before, perhaps with a figure that is now being corrected."""
        if other.number_key != self._ticket.number_key:
            return False
        found = likeness(self._ticket, other)
        if self._ticket.number_key:
            return found is not Likeness.OTHER
        return found is not Likeness.OTHER and other.amounts == self._ticket.amounts

    def _others(self, entries: Sequence[Entry]) -> list[Particulars]:
        tickets = (entry.particulars for entry in entries)
        return [each for each in tickets if each.calculation != "proving" and not self._is_itself(each)]

    def _named(self, other: Particulars) -> str:
        name = f"ticket {quoted(other.ticket)}" if other.ticket else "the ticket"
        return f"{name} {'of' if other.is_dated else 'saved on'} {day_in_words(other.day(self._day_first))}"

    def repeated_number(self) -> Iterator[str]:
        ticket = self._ticket
        others = (entry.particulars for entry in self._neighbours.numbered_alike)
        of_the_issuer = [each for each in others if names_agree(each.issuer, ticket.issuer)]
        if any(likeness(ticket, each) is Likeness.SAME for each in of_the_issuer):
            of_the_issuer = [each for each in of_the_issuer if likeness(ticket, each) is Likeness.OTHER]
        for other in of_the_issuer[:1]:
            site = f" at {quoted(other.site)}" if other.site else ""
            figures = "the same" if other.inputs == ticket.inputs else "other"
            yield f"This number is already in the logbook: {self._named(other)}{site} has {figures} inputs."

    def _on_the_meter(self) -> list[Particulars]:
        """A ticket that names only its site is compared only where that site has one meter."""
        if self._ticket.calculation != "meter-ticket":
            return []
        found = self._others([*self._neighbours.before, *self._neighbours.after])
        found = [each for each in found if each.calculation == "meter-ticket"]
        meters = {(name_key(each.equipment), name_key(each.site)) for each in found}
        is_named_in_full = self._ticket.equipment and self._ticket.site
        return found if is_named_in_full or len(meters) == 1 else []

    def _place(self, ticket: Particulars) -> tuple[object, ...]:
        """In the meter's order: by day, and within a day by reading. Without a date there is only the reading."""
        reading = _number(ticket.opening) or 0
        return (ticket.day(self._day_first), reading) if self._ticket.is_dated else (reading,)

    def _previous_and_next(self) -> tuple[Particulars | None, Particulars | None]:
        own, others = self._place(self._ticket), self._on_the_meter()
        before = [each for each in others if self._place(each) <= own]
        after = [each for each in others if self._place(each) > own]
        return max(before, key=self._place, default=None), min(after, key=self._place, default=None)

    def _adjoining(self) -> list[Particulars]:
        tickets = (entry.particulars for entry in self._neighbours.adjoining)
        return [each for each in tickets if names_agree(each.equipment, self._ticket.equipment)]

    def _gap_before(self, previous: Particulars) -> Iterator[str]:
        """A register that starts each load at zero has no gaps."""
        closings = [_number(each.closing) for each in (previous, *self._adjoining())]
        if previous.closing and self._opening and self._opening not in closings:
            other = f"{self._named(previous)} in the logbook closed at {previous.closing}"
            yield f"This ticket opens at {self._opening}, but {other}."

    def _gap_after(self, following: Particulars) -> Iterator[str]:
        openings = [_number(each.opening) for each in (following, *self._adjoining())]
        if _number(following.opening) and self._closing and self._closing not in openings:
            other = f"{self._named(following)} in the logbook opens at {following.opening}"
            yield f"This ticket closes at {self._closing}, but {other}."

    def _moved_factor(self, previous: Particulars) -> Iterator[str]:
        factor = self._ticket.meter_factor
        if move := factor_move(_number(previous.meter_factor), _number(factor)):
            yield f"{move}, from {previous.meter_factor} on {self._named(previous)} in the logbook to {factor} here."

    def meter(self) -> Iterator[str]:
        previous, following = self._previous_and_next()
        if previous:
            yield from self._gap_before(previous)
            yield from self._moved_factor(previous)
        if following:
            yield from self._gap_after(following)

    def gravity(self) -> Iterator[str]:
        if not self._ticket.api60:
            return
        api = float(self._ticket.api60)
        others = [float(each.api60) for each in self._others(self._neighbours.of_the_site) if each.api60]
        usual = usual_gravity([api, *others])
        if usual and (oddity := usual.oddity_of(api, self._ticket.site)):
            yield f"This ticket has {oddity} in the logbook."


def findings_among(neighbours: Neighbours, ticket: Particulars, day_first: bool) -> list[str]:
    comparison = _Comparison(ticket, neighbours, day_first)
    return [*comparison.repeated_number(), *comparison.meter(), *comparison.gravity()]
