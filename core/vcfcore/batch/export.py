"""A batch's rows with their results, as a table and as a file."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import chain
from pathlib import Path

from vcfcore.batch.listing import Column
from vcfcore.batch.run import Batch
from vcfcore.calculations.catalogue import OF_ONE_TICKET
from vcfcore.files import Progress, written_whole
from vcfcore.formats.cells import date_cell
from vcfcore.formats.sheet import CellDate, CellNumber
from vcfcore.formats.writing import check_target, write_csv, write_xlsx
from vcfcore.quantities.dates import DATE, day_of
from vcfcore.reading.fields import IGNORE
from vcfcore.reading.labels import read_label
from vcfcore.reports.report import outcome_cell
from vcfcore.worksheets.lines import label_of

_PROGRESS_EVERY = 128
_SAMPLED_ROWS = 200
_SAMPLED_COLUMNS = 200
# By the names that scripts read, and in the words that the window writes.
_ADDED = {
    "volume_unit": "Volume unit",
    "mass_unit": "Weight unit",
    "difference": "Difference",
    "difference_unit": "Difference unit",
    "money": "Value",
    "outcome": "Outcome",
    "causes": "Cause",
    "verdict": "Figures",
    "message": "Why",
}
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9]{2}:[0-9]{2}(?::[0-9]{2})?)?")


def _line_names(batch: Batch) -> list[str]:
    present = {name for lines in {result.lines for result in batch.results} for name in lines}
    lines = dict.fromkeys(name for each in (batch.plan.calculation, *OF_ONE_TICKET.values()) for name in each.lines)
    return [name for name in lines if name in present] or list(batch.plan.calculation.lines)


def _as_date(cell: str) -> str:
    """Only where the order of day and month is beyond doubt."""
    with suppress(ValueError):
        if _ISO_DATE.fullmatch(cell):
            return date_cell(datetime.fromisoformat(cell))
    day = day_of(cell) if DATE.fullmatch(cell) else None
    return CellDate(day) if day and day == day_of(cell, day_first=True) else cell


def _headers(batch: Batch, lines: list[str], in_words: bool) -> list[str]:
    own, added = batch.plan.listing.headers, [*lines, *_ADDED]
    if in_words:
        own = [column.title for column in batch.plan.listing.columns]
        added = [*(f"{label_of(name)} (recalculated)" for name in lines), *_ADDED.values()]
    return [*(f"{header} (input)" if header in added else header for header in own), *added]


def table_of(
    batch: Batch, progress: Progress, decimal_mark: str = ".", typed: bool = False, in_words: bool = False
) -> Iterator[list[str]]:
    """Every input row, then the lines, the difference, the verdict and the message. `typed` marks numbers and dates."""
    listing, names, dates = batch.plan.listing, _line_names(batch), batch.plan.listing.column_for("date")
    width, all_lines = len(listing.headers), tuple(names)
    yield _headers(batch, names, in_words)
    for index, (cells, result) in enumerate(zip(listing.rows, batch.results, strict=True)):
        if not index % _PROGRESS_EVERY:
            progress(index, len(batch.results))
        values: list[str] = result.values.split("\t")
        if result.lines != all_lines:
            known = dict(zip(result.lines, values, strict=False))
            values = [known.get(name, "") for name in names]
        difference, money = ("" if number is None else f"{number:f}" for number in (result.difference, result.money))
        if len(cells) != width:
            cells = [*cells[:width], *[""] * (width - len(cells))]
        if typed:
            *values, difference, money = list[str](map(CellNumber, (*values, difference, money)))
            cells = [_as_date(cell) if dates and at == dates.index else cell for at, cell in enumerate(cells)]
        elif decimal_mark != ".":
            *values, difference, money = (text.replace(".", decimal_mark) for text in (*values, difference, money))
            cells = [cell.replace(".", decimal_mark) if type(cell) is CellNumber else cell for cell in cells]
        units = (result.final.partition(" ")[2], result.weight.partition(" ")[2])
        yield [
            *cells,
            *values,
            *units,
            difference,
            result.unit,
            money,
            outcome_cell(result.outcome) if in_words else result.outcome or "",
            result.cause if in_words else " ".join(result.causes),
            result.verdict,
            result.message,
        ]


def _holds_numbers(batch: Batch, column: Column) -> bool:
    """A number that names something stays text, as does one that a spreadsheet would spoil."""
    if column.field != IGNORE:
        return batch.plan.holds_figures(column.field)
    is_a_name = not read_label(column.header).ideas.isdisjoint({"number", "ticket", "tank", "meter", "site"})
    cells = map(column.cell_of, batch.plan.listing.rows[:_SAMPLED_ROWS])
    return not is_a_name and not any(re.match("0[0-9]|[0-9]{16}", cell) for cell in cells)


def export(
    batch: Batch, path: Path, source: Path | None, progress: Progress, decimal_mark: str = ".", in_words: bool = False
) -> str:
    """Returns what the user must be told of the file, if anything. `in_words` is for people, and not for scripts."""
    plan = batch.plan
    check_target(path)
    with written_whole(path, not_over=source) as draft:
        if path.suffix.lower() == ".xlsx":
            columns = (each for each in plan.listing.columns if each.index < _SAMPLED_COLUMNS or each.field != IGNORE)
            figures = {column.index for column in columns if _holds_numbers(batch, column)}
            return write_xlsx(
                table_of(batch, progress, typed=True, in_words=in_words), draft, figures, plan.decimal_mark
            )
        # Excel takes a CSV for UTF-8 only if it starts with a byte-order mark. Scripts trip over one, so plain text has
        # none.
        texts = chain(
            map("".join, (plan.listing.headers, *plan.listing.rows)), (result.message for result in batch.results)
        )
        is_plain = not in_words and all(map(str.isascii, texts))
        with draft.open("w", encoding="utf-8" if is_plain else "utf-8-sig") as stream:
            write_csv(
                table_of(batch, progress, decimal_mark, in_words=in_words), stream, ";" if decimal_mark == "," else ","
            )
    return ""
