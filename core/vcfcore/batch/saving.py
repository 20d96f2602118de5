"""A checked batch on its way into the logbook, and what is said of it afterwards."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from vcfcore.batch.run import Batch
from vcfcore.calculations.as_read import READING_IS, RIGHT, UNREAD
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.explaining.causes import Diagnosis
from vcfcore.files import Progress
from vcfcore.quantities.dates import day_in_words, is_day_first_among
from vcfcore.reading.originals import original_of
from vcfcore.reports.building import report_of
from vcfcore.reports.curves import plot_of
from vcfcore.reports.tally import tickets
from vcfcore.review.period import month_of
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Entry, Filing
from vcfcore.storage.filing import Saved
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.superseding import Saving
from vcfcore.worksheets.worksheet import Worksheet

MOST_TICKETS = 100_000  # in one save. Each takes about 10 kB
_HEADING = ("ticket", "date", "site", "equipment", "issuer", "seller")
_MOST_NAMED = 5


def check_of(sheet: Worksheet, diagnosis: Diagnosis) -> Check:
    plot = None if sheet.calculation == "proving" else plot_of(sheet)
    return Check.of(sheet, report_of(sheet, diagnosis, plot))


def _heading_of(batch: Batch, index: int) -> dict[str, str]:
    """What names a ticket of which nothing else could be read."""
    listing, reading = batch.plan.listing, batch.plan.locate(index)[0]
    heading = {name: text for name, text in reading.layout.constants.items() if name in _HEADING}
    for name in _HEADING:
        if (column := listing.column_for(name)) and (cell := column.cell_of(listing.rows[index])):
            heading[name] = cell
    return heading if reading.table.is_list else {**heading, "source": reading.table.source}


def _check_of_a_row_in_error(batch: Batch, index: int) -> Check:
    calculation, texts = batch.plan.calculation.name, {}
    with suppress(InputError, FileError):
        read = batch.read(index)
        if read.texts:
            calculation, texts = read.calculation, read.texts
    fields = {name: text for name, text in texts.items() if name in CALCULATIONS[calculation].fields}
    return Check.not_worked(calculation, fields or _heading_of(batch, index), batch.results[index].message)


def _check_of_a_row(batch: Batch, index: int) -> Check:
    """What only the file shows to be missing goes into the entries, so that the check has that outcome by itself."""
    if not batch.results[index].lines:
        return _check_of_a_row_in_error(batch, index)
    sheet = batch.sheet(index)
    check = check_of(sheet, batch.diagnosis_as_listed(index, sheet))
    if missing := batch.missing_from(index, sheet):
        fields = {name: text for name, text in check.fields.items() if (name, text) != (READING_IS, RIGHT)}
        return replace(check, fields={**fields, UNREAD: missing})
    return check


def _is_day_first(batch: Batch) -> bool | None:
    """As a list's dates show it, or else by the units that were set for it."""
    listing = batch.plan.listing
    column = listing.column_for("date")
    if column and batch.plan.source.is_list:  # a folder has several issuers, each with an order of its own
        shown = is_day_first_among(map(column.cell_of, listing.rows))
        if shown is not None:
            return shown
    units = batch.plan.choices.values.get("units", "").lower()
    return units == "metric" if units else None


def _filing(batch: Batch, index: int, check: Check, day_first: bool | None) -> Filing:
    reading, row = batch.plan.locate(index)
    original = None if reading.table.is_list else original_of(reading.table.document, reading.table.numbers[row] - 1)
    return Filing(check, original, batch.results[index].sign, day_first)


def save_batch(batch: Batch, logbook: Logbook, progress: Progress) -> Saved:
    """Every ticket, whether or not it could be checked, in one transaction."""
    rows = [index for index, result in enumerate(batch.results) if result.lines or result.outcome]
    if len(rows) > MOST_TICKETS:
        raise FileError(f"The batch has {len(rows):,} tickets, and {MOST_TICKETS:,} can be saved at once. Split it.")
    day_first = _is_day_first(batch)

    def filings() -> Iterator[Filing]:
        for done, index in enumerate(rows):
            progress(done, len(rows))
            yield _filing(batch, index, _check_of_a_row(batch, index), day_first)

    return logbook.save(filings(), Saving.WHOLE_FILE)


def save_rows(batch: Batch, logbook: Logbook, checks: Mapping[int, Check]) -> Saved:
    """Those whose sheets were printed, by their index."""
    day_first = _is_day_first(batch)
    return logbook.save((_filing(batch, index, check, day_first) for index, check in checks.items()), Saving.SOME_ROWS)


def _numbers(entries: Sequence[Entry]) -> str:
    numbers = [quoted(each.particulars.ticket) for each in entries if each.particulars.ticket]
    more = " and others" if len(numbers) > _MOST_NAMED else ""
    return f" ({', '.join(numbers[:_MOST_NAMED])}{more})" if numbers else ""


def _where_they_are(added: Sequence[Entry], day_first: bool) -> str:
    days = [each.particulars.day(day_first) for each in added]
    first, last = month_of(min(days)).title, month_of(max(days)).title
    return f"under {first}" if first == last else f"from {first} to {last}"


def _cautions_on_dates(added: Sequence[Entry], day_first: bool) -> Iterator[str]:
    if undated := sum(not each.particulars.is_dated for each in added):
        yield f"Listed under today, for want of a date that can be read: {tickets(undated)}."
    if unsure := next((each.particulars for each in added if len(each.particulars.days) > 1), None):
        yield (
            f"The file does not show whether the day or the month comes first. {quoted(unsure.date)} is listed as "
            f"{day_in_words(unsure.day(day_first))}, because {'metric' if day_first else 'US'} units are preferred."
        )


def saved_in_words(saved: Saved, day_first: bool) -> list[str]:
    said = ["Nothing new is saved in the logbook."]
    if saved.added:
        said = [f"Saved in the logbook, {_where_they_are(saved.added, day_first)}: {tickets(len(saved.added))}."]
    if saved.repeated:
        said.append(f"Already there, and not saved again: {tickets(len(saved.repeated))}.")
    if saved.superseded:
        said.append(f"Earlier checks that no longer count: {len(saved.superseded)}{_numbers(saved.superseded)}.")
    return said


def cautions_on(saved: Saved, day_first: bool) -> list[str]:
    said = [*_cautions_on_dates(saved.added, day_first), *saved.cautions[:_MOST_NAMED]]
    if doubtful := [each.later for each in saved.doubts]:
        said.append(
            f"The logbook already has the number of {tickets(len(doubtful))}{_numbers(doubtful)}, with other figures. "
            "Both count, until one is marked as the correction there."
        )
    return said
