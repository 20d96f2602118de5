"""The review's tickets as the window lists them. A unit or a currency that all share stands in the header."""

from collections.abc import Callable
from decimal import Decimal

from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading
from vcfcore.quantities.units import Quantity
from vcfcore.review.report import follow_up_in_a_word, follow_up_in_full, outcome_and_cause
from vcfcore.review.selection import Review
from vcfcore.review.tables import Difference, cell_for_reading
from vcfcore.review.totals import money_of
from vcfcore.storage.checks import to_the_minute
from vcfcore.storage.entries import Entry
from vcfcore.worksheets.lines import name_in_prose


class Columns:
    FIGURES = (4, 5, 6)
    CAUSE = 8

    def __init__(self, review: Review, decimal_mark: str) -> None:
        self._review, self._mark = review, decimal_mark
        figures = {(each.line, each.unit) for each in review.entries if each.stated}
        currencies = {each.currency for each in review.entries if each.money}
        self._has_one_unit, self._has_one_currency = len(figures) == 1, len(currencies) == 1
        stated = "On the ticket"
        if self._has_one_unit:
            ((line, unit),) = figures
            stated = ", ".join(filter(None, (f"Ticket {name_in_prose(line)}", unit)))
        value = f"Value, {next(iter(currencies))}" if self._has_one_currency else "Value"
        self.headers = (
            "Date",
            "Ticket",
            "Issuer",
            "Site",
            stated,
            "Difference",
            value,
            "Outcome",
            "Cause",
            "Follow-up",
        )
        self._cells: tuple[Callable[[Entry], str], ...] = (
            self._day,
            lambda entry: entry.particulars.ticket,
            lambda entry: entry.particulars.issuer,
            lambda entry: entry.particulars.site,
            lambda entry: self._figure(Quantity, entry.stated, entry.unit),
            lambda entry: self._figure(Difference, entry.difference, entry.unit),
            self._value,
            lambda entry: outcome_and_cause(entry, decimal_mark)[0],
            self._cause,
            follow_up_in_a_word,
        )

    def cell(self, entry: Entry, column: int) -> str:
        return self._cells[column](entry)

    def _day(self, entry: Entry) -> str:
        day, period = self._review.day_of(entry), self._review.period
        is_of_the_periods_year = period.first.year == period.last.year == day.year
        words = f"{day.day} {day:%b}" if is_of_the_periods_year else day_in_words(day)
        return words if entry.particulars.is_dated else f"({words})"

    def _figure(self, kind: type[Quantity] | type[Difference], figure: str, unit: str) -> str:
        if not figure:
            return ""
        return cell_for_reading(kind(Decimal(figure), "" if self._has_one_unit else unit), self._mark)

    def _value(self, entry: Entry) -> str:
        if entry.money and self._has_one_currency:
            return cell_for_reading(Difference(Decimal(entry.money), ""), self._mark)
        return cell_for_reading(money_of(entry) or "", self._mark)

    def _cause(self, entry: Entry) -> str:
        """What was only calculated has no cause, and nothing else to be known by."""
        if entry.outcome is None and not entry.has_failed:
            return f"{entry.title}: {for_reading(entry.result, self._mark)}"
        return outcome_and_cause(entry, self._mark)[1]


def entry_in_words(entry: Entry, decimal_mark: str) -> str:
    """What its row has no room for."""
    said = [follow_up_in_full(entry).rstrip(".") + "." if entry.followed_on and not entry.superseded_by else ""]
    said.append(for_reading(entry.reason, decimal_mark))
    said.append(f"{entry.title}, saved {to_the_minute(entry.saved_at)}.")
    if not entry.particulars.is_dated:
        said.append("It has no date that can be read, so it is listed under that day.")
    return " ".join(filter(None, said))
