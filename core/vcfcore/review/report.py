"""The month's report, and the plain list of tickets, as sections."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading
from vcfcore.quantities.units import Quantity
from vcfcore.reports.report import outcome_cell
from vcfcore.reports.tally import NOT_CUSTODY, sums_of, tickets
from vcfcore.review.selection import Review, counted_as, distinct, issuer_of, site_of
from vcfcore.review.tables import Amount, Cell, Difference, Section, rows_with_amounts
from vcfcore.review.totals import Total, money_of
from vcfcore.storage.entries import BY_THE_ISSUERS_METHOD, Entry
from vcfcore.storage.particulars import name_key

SUPERSEDED = "Superseded"
_IN_ORDER = (Outcome.AGREES, Outcome.CONVENTION, Outcome.DIFFERS, Outcome.QUERY, Outcome.UNCHECKED, None)
_NOTHING_TO_CHECK = "Only calculated"
_ITEM_HEADERS = ("Date", "Ticket", "Issuer and site", "Outcome and cause", "Follow-up", "Difference", "Value")


def title_of(review: Review) -> str:
    return "Month's report" if review.period.is_a_month else "Logbook report"


def follow_up_in_a_word(entry: Entry) -> str:
    if entry.superseded_by:
        return SUPERSEDED
    return entry.status.words if entry.status else ""


def follow_up_in_full(entry: Entry) -> str:
    """Such as "Raised on 19 Jun 2026: By mail."."""
    if entry.superseded_by or not entry.followed_on:
        return follow_up_in_a_word(entry)
    step = f"{follow_up_in_a_word(entry)} on {day_in_words(date.fromisoformat(entry.followed_on))}"
    return f"{step}: {entry.note}" if entry.note else step


def outcome_and_cause(entry: Entry, decimal_mark: str) -> tuple[str, str]:
    """To be read side by side, so that nothing is said twice."""
    cause = "" if entry.has_failed else for_reading(entry.cause, decimal_mark)
    if entry.outcome is Outcome.CONVENTION and cause.startswith(BY_THE_ISSUERS_METHOD):
        return Outcome.AGREES.words, cause
    return outcome_cell(entry.outcome, entry.has_failed), cause


def _differences_and_values(entries: Iterable[Entry]) -> tuple[Sequence[Amount], Sequence[Amount]]:
    total = Total.of(entries)
    return [Difference(*each) for each in total.differences], total.values


def _unsettled_values(entries: Iterable[Entry]) -> Sequence[Amount]:
    """In money where every ticket has a price, and else in quantity."""
    total = Total.of(each for each in entries if each.is_unsettled)
    return [Difference(*each) for each in total.differences] if total.unpriced else total.values


def _grouped(entries: Iterable[Entry], key: Callable[[Entry], object]) -> list[list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[key(entry)].append(entry)
    return list(groups.values())


def _summary(review: Review, decimal_mark: str) -> Section:
    counted, unsettled = review.counted, review.unsettled
    if not counted:
        return Section("", ["The logbook has no ticket for this report."])
    said = [f"{tickets(len(counted))}, of which {len(unsettled)} {'is' if len(unsettled) == 1 else 'are'} not settled."]
    said.append(f"Unsettled difference, ticket minus recalculated: {Total.of(unsettled).text or 'none'}.")
    if superseded := len(review.entries) - len(counted):
        said.append(f"Earlier checks that a later one supersedes are not counted: {superseded}.")
    if undated := sum(not each.particulars.is_dated for each in counted):
        said.append(f"Counted on the day of saving, for want of a date: {tickets(undated)}.")
    return Section("", [*(for_reading(text, decimal_mark) for text in said), NOT_CUSTODY])


def _by_outcome(review: Review) -> Section:
    def rows(name: str, entries: Sequence[Entry]) -> Iterable[list[Cell]]:
        start = (name, len(entries), sum(each.is_unsettled for each in entries))
        return rows_with_amounts(start, *_differences_and_values(entries))

    table: list[list[Cell]] = []
    for outcome in _IN_ORDER:
        entries = [each for each in review.counted if counted_as(each) is outcome]
        if entries or outcome:
            table += rows(outcome.words if outcome else _NOTHING_TO_CHECK, entries)
    table += rows("All", review.counted)
    return Section("By outcome", (), ("Outcome", "Tickets", "Not settled", "Difference", "Value"), table)


def _by_issuer_and_site(review: Review) -> Section:
    def rows(issuer: str, site: str, entries: Sequence[Entry]) -> Iterable[list[Cell]]:
        not_passed = sum(each.needs_following_up for each in entries)
        stated = [Quantity(*each) for each in sums_of(filter(None, (each.amount(each.stated) for each in entries)))]
        amounts = (stated, *_differences_and_values(entries), _unsettled_values(entries))
        return rows_with_amounts((issuer, site, len(entries), not_passed), *amounts)

    table: list[list[Cell]] = []
    by_name = sorted(review.counted, key=lambda each: (name_key(issuer_of(each)), name_key(site_of(each))))
    for of_the_issuer in _grouped(by_name, lambda each: name_key(issuer_of(each))):
        issuer, sites = issuer_of(of_the_issuer[0]), _grouped(of_the_issuer, lambda each: name_key(site_of(each)))
        for of_the_site in sites:
            table += rows(issuer, site_of(of_the_site[0]), of_the_site)
        if len(sites) > 1:
            table += rows(issuer, "All sites", of_the_issuer)
    headers = ("Issuer", "Site", "Tickets", "Not passed", "On the tickets", "Difference", "Value", "Unsettled")
    return Section("By issuer and site", (), headers, table, text_columns=2)


def _item(review: Review, entry: Entry, decimal_mark: str) -> list[Cell]:
    ticket, (outcome, cause) = entry.particulars, outcome_and_cause(entry, decimal_mark)
    difference = None if entry.superseded_by else entry.amount(entry.difference)
    money = money_of(entry) if difference else None
    return [
        review.day_of(entry),
        ticket.ticket,
        ", ".join(filter(None, (ticket.issuer, ticket.site))),
        ". ".join(filter(None, (outcome, cause))),
        follow_up_in_full(entry),
        Difference(*difference) if difference else "",
        money or "",
    ]


def items_section(review: Review, heading: str, entries: Iterable[Entry], decimal_mark: str) -> Section:
    rows = [_item(review, entry, decimal_mark) for entry in review.by_day(entries)]
    return Section(heading, () if rows else ["None."], _ITEM_HEADERS, rows, text_columns=5)


def _recurring_causes(review: Review, decimal_mark: str) -> Section:
    wrong = [each for each in review.counted if counted_as(each) in (Outcome.DIFFERS, Outcome.QUERY)]
    recurring = [group for group in _grouped(wrong, lambda each: each.cause) if len(group) > 1]
    table: list[list[Cell]] = []
    for group in sorted(recurring, key=len, reverse=True):
        start = (for_reading(group[0].cause, decimal_mark), ", ".join(distinct(map(issuer_of, group))), len(group))
        table += rows_with_amounts(start, *_differences_and_values(group))
    said = () if table else ["No cause stands on more than one ticket."]
    return Section("Causes that recur", said, ("Cause", "Issuer", "Tickets", "Difference", "Value"), table, 2)


def report_sections(review: Review, decimal_mark: str) -> list[Section]:
    summary = _summary(review, decimal_mark)
    if not review.counted:
        return [summary]
    closed = [each for each in review.counted if each.status and not each.is_unsettled]
    return [
        summary,
        _by_outcome(review),
        _by_issuer_and_site(review),
        items_section(review, "Open items", review.unsettled, decimal_mark),
        *([items_section(review, "Settled or accepted", closed, decimal_mark)] if closed else []),
        _recurring_causes(review, decimal_mark),
    ]


def list_section(review: Review, entries: Sequence[Entry], decimal_mark: str) -> Section:
    """Any tickets of the review, with their total."""
    counted = [each for each in entries if not each.superseded_by]
    said = [f"{tickets(len(counted))}."]
    if difference := Total.of(counted).text:
        said.append(f"Ticket minus recalculated, in all: {for_reading(difference, decimal_mark)}.")
    return items_section(review, "", entries, decimal_mark)._replace(paragraphs=[" ".join(said), NOT_CUSTODY])
