"""The checks under review: those of a period, narrowed by issuer, site and words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.explaining.outcomes import Outcome
from vcfcore.review.period import Period, month_of
from vcfcore.storage.entries import Entry
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.particulars import name_key
from vcfcore.storage.settings import Settings

NOT_NAMED = "(not named)"  # in place of an issuer or a site
_MOST_ISSUERS_LISTED = 20


class Filters(NamedTuple):
    """An empty one lets everything through."""

    issuer: str = ""
    site: str = ""
    words: str = ""

    @property
    def in_words(self) -> list[str]:
        return [*filter(None, (self.issuer, self.site)), *([f"search {quoted(self.words)}"] if self.words else [])]


def counted_as(entry: Entry) -> Outcome | None:
    """A proving whose runs fail is counted with what differs, whatever its arithmetic."""
    return Outcome.DIFFERS if entry.has_failed else entry.outcome


def issuer_of(entry: Entry) -> str:
    return entry.particulars.issuer or NOT_NAMED


def site_of(entry: Entry) -> str:
    return entry.particulars.site or NOT_NAMED


def distinct(names: Iterable[str]) -> list[str]:
    """In the order of the alphabet, each as it is first spelt."""
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(names):
        spellings.setdefault(name_key(name), name)
    return [spellings[key] for key in sorted(spellings, key=lambda key: (key == NOT_NAMED, key))]


def _has_the_words(entry: Entry, words: Sequence[str]) -> bool:
    ticket = entry.particulars
    heading = (ticket.ticket, ticket.date, ticket.issuer, ticket.site, ticket.equipment, entry.title)
    text = " ".join((*heading, entry.stated, entry.cause, entry.status or "", entry.note)).casefold()
    return all(word in text for word in words)


def _filtered(entries: Sequence[Entry], filters: Filters) -> Sequence[Entry]:
    issuer, site, words = name_key(filters.issuer), name_key(filters.site), filters.words.casefold().split()
    if issuer:
        entries = [each for each in entries if name_key(issuer_of(each)) == issuer]
    if site:
        entries = [each for each in entries if name_key(site_of(each)) == site]
    return [each for each in entries if _has_the_words(each, words)] if words else entries


class Review:
    """`entries` has the superseded checks too, and `counted` has each ticket once. Both are last saved first."""

    def __init__(self, period: Period, of_the_period: Sequence[Entry], filters: Filters, day_first: bool) -> None:
        self.period, self.of_the_period, self.filters, self.day_first = period, of_the_period, filters, day_first
        self.entries = _filtered(of_the_period, filters)
        self.counted = [each for each in self.entries if not each.superseded_by]
        self.counts = Counter(map(counted_as, self.counted))

    def narrowed(self, filters: Filters) -> "Review":
        """With these filters in place of its own."""
        return Review(self.period, self.of_the_period, filters, self.day_first)

    def day_of(self, entry: Entry) -> date:
        return entry.particulars.day(self.day_first)

    def by_day(self, entries: Iterable[Entry]) -> list[Entry]:
        return sorted(entries, key=lambda entry: (self.day_of(entry), entry.id))

    @cached_property
    def unsettled(self) -> list[Entry]:
        return [each for each in self.counted if each.is_unsettled]

    @property
    def title(self) -> str:
        return " · ".join([self.period.title, *self.filters.in_words])


def _last_month_worked_on(logbook: Logbook, day_first: bool) -> Period:
    last = logbook.last_saved()
    return month_of(last.particulars.day(day_first) if last else date.today())


def review_of(logbook: Logbook, period: Period | None, filters: Filters, settings: Settings) -> Review:
    """With no period, it is of the month of the check that was saved last.

    Money that was saved with no currency is in the preferred one, as any price that is typed without one is.
    """
    day_first = settings.is_day_first
    period = period or _last_month_worked_on(logbook, day_first)
    entries = logbook.saved_on(period.first) if period.is_of_saving else logbook.entries(*period[:2], day_first)
    entries = [
        each._replace(currency=settings.currency) if each.money and not each.currency else each for each in entries
    ]
    return Review(period, entries, filters, day_first)


def issuer_meant(logbook: Logbook, typed: str) -> str:
    """By its name in any letter case, or by a part of it that no other has."""
    issuers, wanted = distinct(logbook.issuers()), name_key(typed)
    named_in_full = [each for each in issuers if name_key(each) == wanted]
    found = named_in_full or [each for each in issuers if wanted in name_key(each)]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError("issuer", f"{quoted(typed)} fits several issuers. Choose one: {_listed(found)}.")
    known = f"Its issuers are: {_listed(issuers)}." if issuers else "None of its tickets names one."
    raise InputError("issuer", f"The logbook has no ticket of {quoted(typed)}. {known}")


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_ISSUERS_LISTED]) + (", and more" if len(names) > _MOST_ISSUERS_LISTED else "")
