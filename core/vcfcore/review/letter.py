"""A letter to an issuer about the tickets that differ or are in question."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.as_read import READING_IS
from vcfcore.explaining.diagnosis import NOT_LOOKED_FOR
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading
from vcfcore.quantities.units import Quantity
from vcfcore.reports.headline import account_of, deciding_row
from vcfcore.reports.report import Report
from vcfcore.reports.tally import tickets
from vcfcore.review.selection import NOT_NAMED, Review, counted_as, distinct, issuer_of
from vcfcore.review.tables import Difference, cell_for_reading
from vcfcore.review.totals import Total, money_of
from vcfcore.storage.entries import Entry
from vcfcore.storage.particulars import name_key
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.lines import name_in_prose, numbered

MOST_TICKETS = 500
_MOST_NUMBERS_IN_THE_SUBJECT = 3
_SIGNS = "A difference is the ticket's figure minus the recalculated one."


class Queried(NamedTuple):
    entry: Entry
    report: Report


class Item(NamedTuple):
    """One ticket. All of it is ready to be read."""

    ticket: str
    day: str
    site: str
    figure: str  # its name, such as NSV
    stated: str
    recalculated: str
    difference: str
    value: str
    why: str  # with its caption: the cause, or the question
    method: str


class Letter(NamedTuple):
    issuer: str  # empty if the tickets name none
    subject: str
    day: str
    opening: list[str]
    items: list[Item]
    totals: list[str]
    closing: list[str]
    signature: list[str]

    @property
    def text(self) -> str:
        """To paste into a mail. It has no columns, as those would not stay in line there."""
        items = ("\n".join(_lines_of(item)) for item in self.items)
        blocks = (*self.opening, *items, "\n".join(self.totals), *self.closing, "\n".join(self.signature))
        return "\n\n".join(filter(None, (self.subject, *blocks))) + "\n"


def _lines_of(item: Item) -> list[str]:
    heading = ", ".join(filter(None, (f"Ticket {item.ticket or 'with no number'}", item.day, item.site)))
    worth = f", worth {item.value}" if item.value else ""
    figures = [f"Stated {item.figure}: {item.stated}", f"Recalculated: {item.recalculated}"] if item.stated else []
    difference = [f"Difference: {item.difference}{worth}"] if item.difference else []
    return [heading, *(f"  {line}" for line in (*figures, *difference, item.why, f"Method: {item.method}"))]


def may_be_raised(entry: Entry) -> bool:
    return not entry.superseded_by and counted_as(entry) in (Outcome.DIFFERS, Outcome.QUERY)


def is_for_the_issuer(report: Report) -> bool:
    """Whether the figures were read rightly is a question for the user alone."""
    return all(field != READING_IS for _, field, _ in report.answers)


def by_issuer(queried: Sequence[Queried]) -> dict[str, list[Queried]]:
    """No issuer is to see another's tickets."""
    return {
        issuer: [each for each in queried if name_key(issuer_of(each.entry)) == name_key(issuer)]
        for issuer in distinct(issuer_of(each.entry) for each in queried)
    }


def _why(report: Report) -> str:
    if report.reason.startswith(NOT_LOOKED_FOR):
        return "Cause: We have not found it."
    caption = "Question" if report.outcome is Outcome.QUERY and not report.failure else "Cause"
    account = " ".join(account_of(report).lead).replace("the issuer's", "your")
    return f"{caption}: {account}"


def _figures(entry: Entry, report: Report, mark: str) -> tuple[str, str, str, str]:
    """The name, the stated figure, the recalculated one and the difference."""
    if entry.difference:
        stated, recalculated = (Quantity(Decimal(each), entry.unit) for each in (entry.stated, entry.recalculated))
        difference = Difference(Decimal(entry.difference), entry.unit)
        return (
            name_in_prose(entry.line),
            cell_for_reading(stated, mark),
            cell_for_reading(recalculated, mark),
            cell_for_reading(difference, mark),
        )
    row = deciding_row(report)
    if row is None:
        return "", "", "", ""
    return (
        row.label if numbered(row.name) else name_in_prose(row.name),
        for_reading(row.stated, mark),
        for_reading(row.compared, mark),
        for_reading(row.difference, mark),
    )


def _item(review: Review, queried: Queried, mark: str) -> Item:
    (entry, report), ticket = queried, queried.entry.particulars
    return Item(
        ticket.ticket,
        day_in_words(review.day_of(entry)) if ticket.is_dated else ticket.date,
        ", ".join(filter(None, (ticket.site, ticket.equipment))),
        *_figures(entry, report, mark),
        cell_for_reading(money_of(entry) or "", mark),
        for_reading(_why(report), mark),
        report.basis,
    )


def _subject(entries: Sequence[Entry]) -> str:
    numbers = [each.particulars.ticket for each in entries]
    if not all(numbers) or len(numbers) > _MOST_NUMBERS_IN_THE_SUBJECT:
        return f"Query on {tickets(len(numbers))}"
    return f"Query on ticket{'s' * (len(numbers) > 1)} {', '.join(numbers)}"


def _totals(wrong: Sequence[Entry], asked: Sequence[Entry]) -> list[str]:
    """A ticket that is only in question may be right, so its difference is never simply added to the others."""
    certain, uncertain = Total.of(wrong).text, Total.of(asked).text
    said = [f"Total difference: {certain}."] if certain else []
    if uncertain:
        said.append(f"{'In question besides' if certain else 'Total in question'}: {uncertain}.")
    if certain and uncertain:
        said.append(f"Both together: {Total.of([*wrong, *asked]).text}.")
    return [*said, _SIGNS] if said else []


def _requests(wrong: Sequence[Entry], asked: Sequence[Entry]) -> str:
    said = []
    if wrong:
        correction = "a corrected ticket" if len(wrong) == 1 else "corrected tickets"
        said.append(f"Please send {correction}, or tell us what we have missed.")
    if asked:
        said.append(f"Please answer the question{'s' * (len(asked) > 1)}, which the figures alone cannot settle.")
    return " ".join(said)


def letter_of(review: Review, queried: Sequence[Queried], settings: Settings, sender: str, remark: str) -> Letter:
    """The tickets are all of one issuer."""
    mark, in_order = settings.decimal_mark, sorted(queried, key=lambda each: (review.day_of(each.entry), each.entry.id))
    entries = [each.entry for each in in_order]
    wrong, asked = ([each for each in entries if counted_as(each) is way] for way in (Outcome.DIFFERS, Outcome.QUERY))
    issuer = issuer_of(entries[0]).replace(NOT_NAMED, "")
    which = (
        "the ticket below from the figures on it" if len(entries) == 1 else "the tickets below from their own figures"
    )
    return Letter(
        issuer,
        _subject(entries),
        day_in_words(date.today()),
        [f"Dear {issuer or 'Sir or Madam'},", f"We have recalculated {which}, and our result is not the stated one."],
        [_item(review, each, mark) for each in in_order],
        [for_reading(text, mark) for text in _totals(wrong, asked)],
        [text for text in (remark.strip(), _requests(wrong, asked)) if text],
        [text for text in ("Yours faithfully,", sender.strip(), settings.company) if text],
    )
