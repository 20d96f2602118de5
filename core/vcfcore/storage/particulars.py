"""What tells one ticket from another, and how alike two are."""

import datetime
import hashlib
from collections.abc import Mapping
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from vcfcore.calculations.answers import issuer_of
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.quantities.dates import day_of
from vcfcore.quantities.figures import split_number
from vcfcore.titles import REPORT_TITLES
from vcfcore.worksheets.fields import STATED, Texts
from vcfcore.worksheets.lines import plain_name

_NOT_MEASURED = ("price", "tolerance")
_AMOUNTS = ("opening", "closing", "volume", "pulses", "weight", "tov", "gauge", "closing_tov", "closing_gauge")
_LATEST_REISSUE_DAYS = 62  # after the ticket that it corrects
_DIGEST_BYTES = 12


class Particulars(NamedTuple):
    """A figure is plain text with a decimal point, and empty where the ticket has none."""

    calculation: str
    ticket: str
    date: str  # as it was typed
    issuer: str
    site: str
    equipment: str
    number_key: str  # the same however the number is written. Empty without a number
    is_dated: bool  # if not, its days are that of its saving
    # In the ISO form. The two differ only for a date such as 1/6/2026, which is then read as the user prefers.
    day_if_month_first: str
    day_if_day_first: str
    inputs: str  # a digest of every figure that goes into the calculation
    amounts: str  # a digest of the readings, gauges or volume alone
    opening: str
    closing: str
    meter_factor: str
    api60: str

    def day(self, day_first: bool) -> datetime.date:
        return datetime.date.fromisoformat(self.day_if_day_first if day_first else self.day_if_month_first)

    @property
    def days(self) -> set[str]:
        return {self.day_if_month_first, self.day_if_day_first}


def name_key(name: str) -> str:
    return " ".join(name.split()).casefold()


def digest_of(*parts: object) -> str:
    return hashlib.blake2b(repr(parts).encode(errors="replace"), digest_size=_DIGEST_BYTES).hexdigest()


def _number_key(ticket: str, calculation: str) -> str:
    """A spreadsheet drops leading zeros. Provings and surveys have numbers of their own."""
    written = "".join(ticket.casefold().split()).lstrip("#")
    if not any(map(str.isalnum, written)) or written in ("n/a", "na", "none"):
        return ""
    kind = calculation if calculation in ("proving", *REPORT_TITLES) else "ticket"
    return f"{kind} {written.lstrip('0') or '0'}"


def _figure(text: str, decimal_mark: str) -> str:
    parts = split_number(text, decimal_mark)
    return f"{parts[0]:f}" if parts else ""


def _comparable(text: str, decimal_mark: str) -> tuple[Decimal | None, str]:
    """125,000.00 bbl is 125000 BBL. The digits after a number count, as those of a gauge's inches do."""
    number, rest = split_number(text, decimal_mark) or (None, text)
    return number and number.normalize(), "".join(filter(str.isdigit, rest.replace("m3", "")))


def _measured(calculation: str, texts: Texts, decimal_mark: str) -> Mapping[str, object]:
    fields = CALCULATIONS[calculation].fields
    names = (name for name in sorted(texts) if name in fields and fields[name].holds_a_figure)
    inputs = (name for name in names if not name.startswith(STATED) and name not in _NOT_MEASURED)
    return {name: _comparable(texts[name], decimal_mark) for name in inputs}


def _days(typed: str, day_first: bool | None, saved_on: datetime.date) -> list[str]:
    orders = (False, True) if day_first is None else (day_first, day_first)
    return [(day_of(typed, order) or saved_on).isoformat() for order in orders]


def particulars_of(
    calculation: str, texts: Texts, api60: str, saved_on: datetime.date, day_first: bool | None = None
) -> Particulars:
    """`day_first` is given where the ticket's file shows the order of day and month."""
    mark, typed_date = texts.get("decimal", "."), texts.get("date", "")
    measured = _measured(calculation, texts, mark)
    amounts = {name: measured[name] for name in _AMOUNTS if name in measured}
    if calculation in REPORT_TITLES:
        amounts = {name: figure for name, figure in measured.items() if plain_name(name) in (*_AMOUNTS, "vessel")}
    day_if_month_first, day_if_day_first = _days(typed_date, day_first, saved_on)
    return Particulars(
        calculation=calculation,
        ticket=texts.get("ticket", ""),
        date=typed_date,
        issuer=issuer_of(texts).name,
        site=texts.get("site", ""),
        equipment=texts.get("equipment", ""),
        number_key=_number_key(texts.get("ticket", ""), calculation),
        is_dated=day_of(typed_date) is not None,
        day_if_month_first=day_if_month_first,
        day_if_day_first=day_if_day_first,
        inputs=digest_of(measured),
        amounts=digest_of(amounts) if amounts else "",
        opening=_figure(texts.get("opening", ""), mark),
        closing=_figure(texts.get("closing", ""), mark),
        meter_factor=_figure(texts.get("meter_factor", ""), mark),
        api60=api60,
    )


class Likeness(Enum):
    """Of two checks that have the same number, or that have none and the same inputs."""

    SAME = "only the stated results, the method or the answers differ"
    LIKELY = "one ticket corrected, or two loads under one number"
    POSSIBLE = "only the number is the same, and there are no dates to compare"
    OTHER = "two tickets"


def names_agree(one: str, other: str) -> bool:
    """A name that is left out contradicts none."""
    return not one or not other or name_key(one) == name_key(other)


def _is_in_the_same_month(one: Particulars, other: Particulars) -> bool:
    return one.day(False).replace(day=1) == other.day(False).replace(day=1)


def _may_be_reissued(one: Particulars, other: Particulars) -> bool:
    days_apart = min(abs((one.day(order) - other.day(order)).days) for order in (False, True))
    return bool(one.number_key) and days_apart <= _LATEST_REISSUE_DAYS


def likeness(one: Particulars, other: Particulars) -> Likeness:
    names = ((one.issuer, other.issuer), (one.site, other.site), (one.equipment, other.equipment))
    if not all(names_agree(*pair) for pair in names):
        return Likeness.OTHER
    are_dated = one.is_dated and other.is_dated
    has_the_same_amounts = one.amounts == other.amounts != ""
    if are_dated and one.days.isdisjoint(other.days):
        return Likeness.LIKELY if has_the_same_amounts and _may_be_reissued(one, other) else Likeness.OTHER
    if not one.number_key and not are_dated and not _is_in_the_same_month(one, other):
        return Likeness.OTHER
    if one.inputs == other.inputs:
        return Likeness.SAME
    return Likeness.LIKELY if are_dated or has_the_same_amounts else Likeness.POSSIBLE
