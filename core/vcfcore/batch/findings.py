"""What only the file as a whole can show. A finding changes no verdict; a wrong total is a difference."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice, pairwise

from vcfcore.batch.listing import Column
from vcfcore.batch.plan import Plan
from vcfcore.batch.run import Batch
from vcfcore.calculations.across_tickets import factor_move, usual_gravity
from vcfcore.errors import quoted
from vcfcore.reading import totals
from vcfcore.reading.labels import read_label
from vcfcore.reading.tables import number_in
from vcfcore.reading.vocabulary import liquid_named

_MOST_LISTED = 12  # of each kind


def _cell(row: list[str], column: Column | None) -> str:
    return column.cell_of(row) if column else ""


def _figure(plan: Plan, row: list[str], column: Column | None) -> Decimal | None:
    return number_in(row[column.index], plan.decimal_mark) if column and _cell(row, column) else None


def _groups(batch: Batch, *fields: str) -> dict[str, list[int]]:
    """The tickets, by the cells of these fields' columns. One in error still stands between two others."""
    plan, groups = batch.plan, defaultdict(list)
    columns = [column for name in fields if (column := plan.listing.column_for(name))]
    for index, (row, result) in enumerate(zip(plan.listing.rows, batch.results, strict=True)):
        if (result.lines or result.verdict) and result.sign > 0:
            groups[" ".join([_cell(row, column) for column in columns])].append(index)
    return groups


def _repeated(batch: Batch) -> Iterator[str]:
    for ticket, rows in _groups(batch, "ticket").items() if batch.plan.listing.column_for("ticket") else ():
        forms = {batch.plan.locate(row)[0].table for row in rows}
        is_one_form = len(forms) == 1 and not forms.pop().is_list  # whose loads share its number
        if ticket and len(rows) > 1 and not is_one_form:
            yield f"Ticket {quoted(ticket)} is on rows {', '.join(map(batch.plan.place_of, rows[:8]))}."


def _by_meter(batch: Batch) -> Iterator[tuple[int, int]]:
    """Each row with the one before it on the same meter. A file with no meter's name is taken lease by lease."""
    plan = batch.plan
    opening, closing = plan.listing.column_for("opening"), plan.listing.column_for("closing")

    def breaks(groups: Iterable[list[int]]) -> int:
        rows = plan.listing.rows
        return sum(
            _cell(rows[one], closing) != _cell(rows[other], opening)
            for group in groups
            for one, other in pairwise(group[:200])
        )

    choices = [_groups(batch, *fields).values() for fields in (("site", "equipment"), ("equipment",))]
    for rows in min(choices, key=breaks):
        yield from pairwise(rows)


def _meters(batch: Batch) -> Iterator[str]:
    plan, rows, place = batch.plan, batch.plan.listing.rows, batch.plan.place_of
    opening, closing, factor = (plan.listing.column_for(name) for name in ("opening", "closing", "meter_factor"))
    pairs = list(_by_meter(batch)) if opening or factor else []
    gaps = (
        (one, other)
        for one, other in pairs
        if _cell(rows[one], closing) != _cell(rows[other], opening)
        and len({_figure(plan, rows[one], closing), _figure(plan, rows[other], opening)} - {None}) == 2
    )
    for one, other in gaps:
        yield (
            f"Row {place(other)} opens at {_cell(rows[other], opening)}, but row {place(one)} closed at "
            f"{_cell(rows[one], closing)}."
        )
    for one, other in (pair for pair in pairs if _cell(rows[pair[0]], factor) != _cell(rows[pair[1]], factor)):
        before, after = _figure(plan, rows[one], factor), _figure(plan, rows[other], factor)
        if move := factor_move(before, after):
            yield f"{move}, from {before} on row {place(one)} to {after} on row {place(other)}."


def _gravities(batch: Batch) -> Iterator[str]:
    plan = batch.plan
    for site, rows in _groups(batch, "site").items() if plan.listing.column_for("site") else ():
        found = {index: float(text) for index in rows if (text := batch.results[index].value_of("api60"))}
        usual = usual_gravity(list(found.values()))
        for index, api in found.items():
            if usual and (oddity := usual.oddity_of(api, site)):
                yield f"Row {plan.place_of(index)} has {oddity}."


def _other_liquids(batch: Batch) -> Iterator[str]:
    """A commodity that the user gives comes before the products' names, which may show that it does not fit."""
    listing, given = batch.plan.listing, batch.plan.choices.values.get("commodity")
    if given in (None, "special") or not batch.plan.source.is_list or listing.column_for("liquid", "commodity"):
        return
    for column in (each for each in listing.columns[:60] if "product" in read_label(each.header).ideas):
        for name, count in Counter(map(column.cell_of, listing.rows)).most_common(50):
            if liquid_named(name) not in ({}, {"commodity": given}):
                rows = "1 row is" if count == 1 else f"{count} rows are"
                yield f"{rows} of {quoted(name)}, but worked as {given}. Check that the method fits."


def findings_of(batch: Batch) -> list[str]:
    found = []
    for kind in (_repeated, _meters, _gravities, _other_liquids):
        sentences = list(islice(kind(batch), _MOST_LISTED + 1))
        found += sentences[:_MOST_LISTED] + (["There are more of that kind."] if len(sentences) > _MOST_LISTED else [])
    return found


def wrong_totals(batch: Batch) -> list[str]:
    """Of the lists. A printed ticket's own total is part of its reading."""
    found, carried, start = [], dict[str, Decimal](), 0
    has_totals = any(reading.table.totals for reading in batch.plan.readings)
    for reading in batch.plan.readings:
        results = batch.results[start : start + reading.count]
        start += reading.count
        if has_totals and reading.table.is_list and reading.count == len(reading.table.rows):
            is_counted = [bool(result.lines or result.verdict) for result in results]
            found += totals.wrong_totals(reading.table, reading.layout, is_counted, carried)
    return found
