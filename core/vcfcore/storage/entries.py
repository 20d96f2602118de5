"""A saved check as the logbook lists it. All of it is taken from what was saved, and nothing is calculated again."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from vcfcore.explaining.causes import NO_CAUSE, NOT_SEARCHED, SLIPS, capitalised
from vcfcore.explaining.diagnosis import NOT_LOOKED_FOR
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import day_of
from vcfcore.quantities.parsing import currency_in
from vcfcore.quantities.units import Quantity
from vcfcore.reports.building import failure_among
from vcfcore.reports.report import RUNS_FAIL, Report, Row
from vcfcore.storage.checks import Check
from vcfcore.storage.particulars import Particulars, digest_of, name_key, particulars_of
from vcfcore.worksheets.lines import DIFFERENCE_LINES, LINES, Sort, sort_of

LARGEST_ORIGINAL_MB = 20
BY_THE_ISSUERS_METHOD = "By the issuer's method"
# A check of format 1 to 3 has its money only in this sentence.
_WORTH_IN_WORDS = re.compile(r", worth ([0-9]+\.[0-9]+) at the price given")
_SIGNED_UNDER = ("checked_by", "remarks", "seller", "buyer")


class Status(StrEnum):
    """How far a ticket that did not pass has been followed up."""

    OPEN = "open"
    RAISED = "raised"
    SETTLED = "settled"
    ACCEPTED = "accepted"

    @property
    def words(self) -> str:
        return self.value.capitalize()

    @property
    def is_unsettled(self) -> bool:
        return self in (Status.OPEN, Status.RAISED)


class FollowUp(NamedTuple):
    day: date
    status: Status
    note: str = ""


class Original(NamedTuple):
    """The file that a ticket was read from. `read` gives its bytes, or raises FileError."""

    name: str
    digest: str
    read: Callable[[], bytes]
    page: int = 0  # that the ticket starts on, from 0


class Filing(NamedTuple):
    """A check on its way into the logbook, with what only its file knows."""

    check: Check
    original: Original | None = None
    sign: int = 1  # -1 for a reversal
    day_first: bool | None = None


class Entry(NamedTuple):
    """Its fields are the columns of the table `entries`. A figure is plain text, and empty where there is none."""

    id: int
    saved_at: str
    title: str
    particulars: Particulars
    identity: str  # shared by the checks that may be of one ticket
    fingerprint: str  # shared only by checks that say the same
    result: str = ""  # the recalculated one with its unit. Empty if the ticket could not be worked
    verdict: str = ""
    outcome: Outcome | None = None
    has_failed: bool = False  # a proving whose runs do not repeat
    line: str = ""  # the one that the ticket is sold on, and to which the next four belong
    stated: str = ""
    recalculated: str = ""
    difference: str = ""
    unit: str = ""
    money: str = ""
    currency: str = ""  # empty in a check that was saved without one
    cause: str = ""  # in a few words
    reason: str = ""  # in full
    original: str = ""  # its digest
    page: int = 0
    status: Status | None = None
    followed_on: str = ""  # the day of the last follow-up, in the ISO form
    note: str = ""  # of that follow-up
    superseded_by: int = 0

    @property
    def day_saved(self) -> date | None:
        return day_of(self.saved_at)

    @property
    def is_checked(self) -> bool:
        return self.outcome not in (None, Outcome.UNCHECKED)

    @property
    def needs_following_up(self) -> bool:
        return self.has_failed or (self.outcome is not None and not self.outcome.is_pass)

    @property
    def is_unsettled(self) -> bool:
        return not self.superseded_by and self.status is not None and self.status.is_unsettled

    def amount(self, figure: str) -> Quantity | None:
        """One of its figures, if that is a volume or a weight and so can be added to others."""
        return Quantity(Decimal(figure), self.unit) if figure and _is_an_amount(self.line) else None


def _is_an_amount(line: str) -> bool:
    """A difference between ship and shore is no quantity that was sold."""
    return (
        line.removeprefix("closing_") in LINES
        and line not in DIFFERENCE_LINES
        and sort_of(line) in (Sort.VOLUME, Sort.MASS)
    )


def _sold_row(report: Report) -> Row | None:
    """The result that is paid on, unless only a weight or the like is stated, or only that differs."""
    paid = report.paid_row
    if paid and paid.difference and not report.hides_a_fault(paid):
        return paid
    prefixes = ("transferred_mass_" if report.headline[-1].startswith("transferred_") else "mass_", "in_")
    others = [row for row in report.rows if row.verdict and row.name.startswith(prefixes)]
    differing = [row for row in others if row.verdict == "differs" and not report.hides_a_fault(row)]
    return next(iter(differing), None) or paid or next(iter(others), None)


def _signed(text: str, sign: int) -> str:
    """The figure that a text starts with."""
    figure = text.partition(" ")[0]
    return f"{sign * Decimal(figure):f}" if re.fullmatch(r"[-+]?[0-9]+(\.[0-9]+)?", figure) else ""


def _money(check: Check, row: Row) -> tuple[str, str]:
    report = check.report
    if row is not report.paid_row or not row.difference:
        return "", ""
    if report.money:
        return report.money, report.currency
    if found := _WORTH_IN_WORDS.search(report.summary):
        return row.difference[0] + found[1], currency_in(check.fields.get("price", ""))
    return "", ""


def _with_figures(entry: Entry, check: Check, sign: int) -> Entry:
    report = check.report
    final = report.row(report.headline[-1])
    entry = entry._replace(result=final.text)
    row = _sold_row(report)
    if row is None:
        unit = final.text.partition(" ")[2]
        return entry._replace(line=final.name, recalculated=_signed(final.text, sign), unit=unit)
    entry = entry._replace(line=row.name, stated=_signed(row.stated, sign), unit=row.compared.partition(" ")[2])
    if report.outcome is Outcome.UNCHECKED:  # its difference may only be that of a missing input
        return entry
    money, currency = _money(check, row)
    return entry._replace(
        recalculated=_signed(row.compared, sign),
        difference=_signed(row.difference, sign),
        money=_signed(money, sign),
        currency=currency,
    )


def _slip(report: Report) -> str:
    slips = (SLIPS[cause] for cause, _, _ in report.explanations[:1] if cause in SLIPS)
    return next(slips, NOT_SEARCHED if report.reason.startswith(NOT_LOOKED_FOR) else NO_CAUSE)


def _cause(report: Report) -> str:
    if failure_among(report.notices):
        return RUNS_FAIL
    if report.outcome is Outcome.DIFFERS:
        return capitalised(_slip(report))
    if report.outcome is Outcome.QUERY:
        return "".join(report.reason.partition("?")[:2])
    if report.outcome is Outcome.CONVENTION and report.issuers_conventions:
        return f"{BY_THE_ISSUERS_METHOD}: {report.issuers_conventions}"
    return "" if report.outcome is Outcome.AGREES else report.reason


def page_identity(original: str, page: int) -> str:
    """That of a page on which nothing could be read."""
    return f"page {page} of {original}"


def _fingerprint(filing: Filing, ticket: Particulars) -> str:
    """The name of the file is left out, and so is how a figure was written."""
    check, report = filing.check, filing.check.report
    names = [name_key(name) for name in (ticket.issuer, ticket.site, ticket.equipment)]
    lines = [(row.name, row.value, row.stated) for row in report.rows]
    said = [check.fields.get(name, "") for name in _SIGNED_UNDER]
    where = (filing.original.digest, filing.original.page) if filing.original else report.reason
    return digest_of(
        (ticket.calculation, ticket.number_key, ticket.date, names, ticket.inputs, filing.sign),
        (lines or where, str(report.outcome), report.money, said),
    )


def _identity(filing: Filing, ticket: Particulars, fingerprint: str) -> str:
    report, reversal = filing.check.report, "reversal of " if filing.sign < 0 else ""
    if ticket.number_key:
        return reversal + ticket.number_key
    if filing.original and not report.rows and not ticket.amounts:
        return page_identity(filing.original.digest, filing.original.page)
    is_a_ticket = report.outcome is not None and bool(report.rows)  # and not a calculation tried in several ways
    return reversal + (f"inputs {ticket.inputs}" if is_a_ticket else f"check {fingerprint}")


def entry_of(filing: Filing) -> Entry:
    """It has no id until it is saved."""
    check, report = filing.check, filing.check.report
    api60 = next((row.value for row in report.rows if row.name == "api60"), "")
    ticket = particulars_of(report.calculation, check.fields, api60, check.day or date.today(), filing.day_first)
    fingerprint = _fingerprint(filing, ticket)
    entry = Entry(
        id=0,
        saved_at=check.saved_at,
        title=report.title,
        particulars=ticket,
        identity=_identity(filing, ticket, fingerprint),
        fingerprint=fingerprint,
        verdict=report.verdict or "",
        outcome=report.outcome,
        has_failed=bool(failure_among(report.notices)),
        cause=_cause(report),
        reason="" if report.outcome is Outcome.AGREES and not report.failure else " ".join(report.story),
    )
    if report.rows:
        entry = _with_figures(entry, check, filing.sign)
    if filing.original:
        entry = entry._replace(original=filing.original.digest, page=filing.original.page)
    return entry._replace(status=Status.OPEN) if entry.needs_following_up else entry
