"""A batch's rows with their results, as a table and as a file."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import chain
from pathlib import Path

from vcfcore.batch.meanings import IGNORE
from vcfcore.batch.run import Batch
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.files import Progress, written_whole
from vcfcore.formats.cells import date_cell
from vcfcore.formats.sheet import CellDate, CellNumber
from vcfcore.formats.writing import check_target, write_csv, write_xlsx
from vcfcore.quantities.dates import DATE, day_of

_PROGRESS_EVERY = 128
_ADDED = (
    "volume_unit",
    "mass_unit",
    "difference",
    "difference_unit",
    "money",
    "outcome",
    "causes",
    "verdict",
    "message",
)
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9]{2}:[0-9]{2}(?::[0-9]{2})?)?")


def _line_names(batch: Batch) -> list[str]:
    present = {name for lines in {result.lines for result in batch.results} for name in lines}
    lines = dict.fromkeys(name for each in (batch.plan.calculation, *CALCULATIONS.values()) for name in each.lines)
    return [name for name in lines if name in present] or list(batch.plan.calculation.lines)


def _as_date(cell: str) -> str:
    """Only where the order of day and month is beyond doubt."""
    with suppress(ValueError):
        if _ISO_DATE.fullmatch(cell):
            return date_cell(datetime.fromisoformat(cell))
    day = day_of(cell) if DATE.fullmatch(cell) else None
    return CellDate(day) if day and day == day_of(cell, day_first=True) else cell


def table_of(batch: Batch, progress: Progress, decimal_mark: str = ".", typed: bool = False) -> Iterator[list[str]]:
    """Every input row, then the lines, the difference, the verdict and the message. `typed` marks numbers and dates."""
    layout, names, dates = batch.plan.layout, _line_names(batch), batch.plan.column_for("date")
    added, width, all_lines = [*names, *_ADDED], len(layout.headers), tuple(names)
    yield [*(f"{header} (input)" if header in added else header for header in layout.headers), *added]
    for index, (cells, result) in enumerate(zip(layout.rows, batch.results, strict=True)):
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
            result.outcome or "",
            " ".join(result.causes),
            result.verdict,
            result.message,
        ]


def export(batch: Batch, path: Path, source: Path | None, progress: Progress, decimal_mark: str = ".") -> None:
    plan = batch.plan
    check_target(path)
    with written_whole(path, not_over=source) as draft:
        if path.suffix.lower() == ".xlsx":
            names = {"number", "ticket", "tank", "meter", "site"}  # a number that names something stays text
            spare = (each for each in plan.columns[:200] if each.target == IGNORE and not each.label.ideas & names)
            figures = {
                each.index for each in spare if not any(re.match("0[0-9]|[0-9]{16}", cell) for cell in plan.cells(each))
            }
            figures |= {column.index for column in plan.used if plan.is_figure(column.target)}
            write_xlsx(table_of(batch, progress, typed=True), draft, figures, plan.decimal_mark)
            return
        # Excel takes a CSV for UTF-8 only if it starts with a byte-order mark. Scripts trip over one, so plain text has
        # none.
        texts = chain(
            map("".join, (plan.layout.headers, *plan.layout.rows)), (result.message for result in batch.results)
        )
        with draft.open("w", encoding="utf-8" if all(map(str.isascii, texts)) else "utf-8-sig") as stream:
            write_csv(table_of(batch, progress, decimal_mark), stream, ";" if decimal_mark == "," else ",")
