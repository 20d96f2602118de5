"""What only the file as a whole can show. A finding changes no verdict; a wrong total is a difference."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import accumulate, islice, pairwise
from statistics import median

from vcfcore.batch.plan import Column, Plan
from vcfcore.batch.run import Batch
from vcfcore.errors import quoted
from vcfcore.formats.numbers import without_noise
from vcfcore.formats.sheet import CellNumber
from vcfcore.importing.vocabulary import COMMODITIES
from vcfcore.quantities.figures import places_of, split_number
from vcfcore.quantities.units import Kind
from vcfcore.standards.proving import LARGEST_SHIFT

_MOST_LISTED = 12  # of each kind
_FAR_API, _FAR_SPREADS, _FEWEST_FOR_A_LEASE = 3.0, 6, 4  # this program's own thresholds


def _cell(row: list[str], column: Column | None) -> str:
    return column.cell_of(row) if column else ""


def _figure(plan: Plan, row: list[str], column: Column | None) -> Decimal | None:
    text = _cell(row, column)
    is_cell_number = bool(column and text) and type(row[column.index]) is CellNumber  # type: ignore[union-attr]
    parts = split_number(without_noise(text.strip("()")), "." if is_cell_number else plan.decimal_mark)
    return None if not parts else -parts[0] if text.startswith("(") or parts[1] in ("-", "CR") else parts[0]


def _groups(batch: Batch, *fields: str) -> dict[str, list[int]]:
    """The tickets, by the cells of these fields' columns. One in error still stands between two others."""
    plan, groups = batch.plan, defaultdict(list)
    columns = [column for name in fields if (column := plan.column_for(name))]
    for index, (row, result) in enumerate(zip(plan.layout.rows, batch.results, strict=True)):
        if (result.lines or result.verdict) and result.sign > 0:
            groups[" ".join([_cell(row, column) for column in columns])].append(index)
    return groups


def _repeated(batch: Batch) -> Iterator[str]:
    for ticket, rows in _groups(batch, "ticket").items() if batch.plan.column_for("ticket") else ():
        if ticket and len(rows) > 1:
            yield f"Ticket {quoted(ticket)} is on rows {', '.join(map(batch.plan.layout.place_of, rows[:8]))}."


def _by_meter(batch: Batch) -> Iterator[tuple[int, int]]:
    """Each row with the one before it on the same meter. A file with no meter's name is taken lease by lease."""
    plan = batch.plan
    opening, closing = plan.column_for("opening"), plan.column_for("closing")

    def breaks(groups: Iterable[list[int]]) -> int:
        rows = plan.layout.rows
        return sum(
            _cell(rows[one], closing) != _cell(rows[other], opening)
            for group in groups
            for one, other in pairwise(group[:200])
        )

    choices = [_groups(batch, *fields).values() for fields in (("site", "equipment"), ("equipment",))]
    for rows in min(choices, key=breaks):
        yield from pairwise(rows)


def _meters(batch: Batch) -> Iterator[str]:
    plan, rows, place = batch.plan, batch.plan.layout.rows, batch.plan.layout.place_of
    opening, closing, factor = (plan.column_for(name) for name in ("opening", "closing", "meter_factor"))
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
        if before and after and abs(after - before) > LARGEST_SHIFT:
            yield (
                f"The meter factor moves by more than {LARGEST_SHIFT}, from {before} on row {place(one)} to "
                f"{after} on row {place(other)}."
            )


def _gravities(batch: Batch) -> Iterator[str]:
    plan = batch.plan
    for site, rows in _groups(batch, "site").items() if plan.column_for("site") else ():
        found = {index: float(text) for index in rows if (text := batch.results[index].value_of("api60"))}
        if len(found) >= _FEWEST_FOR_A_LEASE:
            usual = median(found.values())
            far = max(_FAR_API, _FAR_SPREADS * median(abs(api - usual) for api in found.values()))
            for index in (index for index, api in found.items() if abs(api - usual) > far):
                yield (
                    f"Row {plan.layout.place_of(index)} has a gravity of {found[index]:.1f} °API, far from the "
                    f"{usual:.1f} that is usual for {quoted(site)}."
                )


def _other_liquids(batch: Batch) -> Iterator[str]:
    """A product's name never chooses the method, but it can show that the chosen one is not the product's."""
    plan = batch.plan
    is_oil = "commodity" in plan.values and not plan.column_for("liquid", "commodity")
    for column in (each for each in plan.columns[:60] if is_oil and "product" in each.label.ideas):
        for name, count in Counter(cell.strip() for cell in plan.cells(column, None)).most_common(50):
            named = [liquid for liquid, pattern in COMMODITIES.items() if pattern.search(name)]
            if len(named) == 1 and plan.values["commodity"] not in (*named, "special") and "%" not in name:
                rows = "1 row is" if count == 1 else f"{count} rows are"
                yield f"{rows} of {quoted(name)}, but worked as {plan.values['commodity']}. Check that the method fits."


def findings_of(batch: Batch) -> list[str]:
    found = []
    for kind in (_repeated, _meters, _gravities, _other_liquids):
        sentences = list(islice(kind(batch), _MOST_LISTED + 1))
        found += sentences[:_MOST_LISTED] + (["There are more of that kind."] if len(sentences) > _MOST_LISTED else [])
    return found


def wrong_totals(batch: Batch) -> list[str]:
    """A total may be of the rows since any earlier total or caption, or of those that its label names."""
    plan, layout, found = batch.plan, batch.plan.layout, []
    additive = [
        each
        for each in plan.used
        if plan.kind(each.target) in (Kind.VOLUME, Kind.MASS)
        and each.target not in ("opening", "closing", "rollover", "volume_per_inch")
    ]
    for column in additive if any(section.totals for section in layout.sections) else ():
        figures = [_figure(plan, row, column) or Decimal(0) for row in layout.rows]
        counted = [
            figure if result.lines or result.verdict else Decimal(0)
            for figure, result in zip(figures, batch.results, strict=True)
        ]
        sums = [list(accumulate(each, initial=Decimal(0))) for each in (counted, figures)]
        for section in layout.sections:
            starts = [0, section.start]
            for total in section.totals:
                end, stated = section.start + total.rows_before, _figure(plan, total.cells, column)
                spans = [(start, end) for start in starts[:2] + starts[2:][-50:] if start < end] or [(0, len(figures))]
                added = [each[last] - each[first] for first, last in reversed(spans) for each in sums]
                if (
                    stated is not None
                    and not _is_among(stated, added, end - spans[0][0], column, plan)
                    and not _is_among(stated, _named_sums(batch, total.label, counted), 1, column, plan)
                ):
                    nearest_sum = min(added, key=lambda each: abs(each - stated))
                    found.append(
                        f"The total of {quoted(column.header)} on row {layout.place(total.number, section)} "
                        f"is {stated:f}, but its rows add up to {nearest_sum:f}."
                    )
                starts.append(end)
    return found


def _is_among(stated: Decimal, sums: Iterable[Decimal], count: int, column: Column, plan: Plan) -> bool:
    """A total of unrounded rows strays from that of the rounded ones by about the root of their count."""
    step = Decimal(1).scaleb(-min(places_of(stated), 6))
    return any(abs(stated - each) <= step * Decimal(max(count, 1)).sqrt() for each in sums)


def _named_sums(batch: Batch, label: str, figures: list[Decimal]) -> Iterator[Decimal]:
    """For "Total gasoil": the sum of the rows that have "gasoil" in a cell."""
    rows, words = batch.plan.layout.rows, label.casefold()
    for column in (each for each in batch.plan.columns[:60] if not batch.plan.is_figure(each.target)):
        named = [
            figure
            for row, figure in zip(rows, figures, strict=True)
            if (cell := _cell(row, column).casefold()) and cell in words
        ]
        if named:
            yield sum(named, Decimal(0))
