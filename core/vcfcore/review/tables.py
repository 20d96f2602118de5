"""Tables whose cells are still figures and days, set out for the eye or for a spreadsheet."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

from vcfcore.formats.sheet import CellDate, CellNumber
from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading
from vcfcore.quantities.units import Quantity
from vcfcore.reports.building import signed
from vcfcore.reports.headline import figure_for_reading
from vcfcore.worksheets.settlement import Money


class Difference(NamedTuple):
    """A quantity that is shown with its sign."""

    number: Decimal
    unit: str


Amount = Quantity | Difference | Money
Cell = str | int | date | Amount


class Section(NamedTuple):
    """The first `text_columns` of its table hold words, and the others figures."""

    heading: str
    paragraphs: Sequence[str] = ()
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[Cell]] = ()
    text_columns: int = 1


def rows_with_amounts(start: Sequence[Cell], *columns: Sequence[Amount]) -> Iterator[list[Cell]]:
    """A cell holds one unit or currency, so each further one takes another row."""
    amounts = list(zip_longest(*columns, fillvalue="")) or [("",) * len(columns)]
    for at, row in enumerate(amounts):
        yield [*([""] * len(start) if at else start), *row]


def cell_for_reading(cell: Cell, decimal_mark: str) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, date):
        return day_in_words(cell)
    if isinstance(cell, int):
        return figure_for_reading(str(cell), decimal_mark)
    if isinstance(cell, Money):
        return for_reading(cell.signed, decimal_mark)
    number = signed(cell.number) if isinstance(cell, Difference) else f"{cell.number:f}"
    return f"{figure_for_reading(number, decimal_mark)} {cell.unit}".rstrip()


def table_for_reading(section: Section, decimal_mark: str) -> list[list[str]]:
    """With its header. A figure is not parted from its unit at the end of a line."""

    def unbroken(cell: Cell) -> str:
        text = cell_for_reading(cell, decimal_mark)
        return text if isinstance(cell, str) else text.replace(" ", "\u00a0")

    return [list(section.headers), *([unbroken(cell) for cell in row] for row in section.rows)] if section.rows else []


def _for_a_spreadsheet(cell: Cell, has_a_unit: bool) -> list[str]:
    if isinstance(cell, tuple):
        return [CellNumber(f"{cell[0]:f}"), cell[1]]
    if isinstance(cell, date):
        return [CellDate(cell)]
    text = CellNumber(cell) if isinstance(cell, int) else cell
    return [text, ""] if has_a_unit else [text]


def table_for_a_spreadsheet(section: Section) -> list[list[str]]:
    """With its header. A unit or a currency has a column of its own, after its figure's."""
    amounts = {at: cell for row in section.rows for at, cell in enumerate(row) if isinstance(cell, tuple)}
    headers = []
    for at, header in enumerate(section.headers):
        headers.append(header)
        if at in amounts:
            headers.append("Currency" if isinstance(amounts[at], Money) else "Unit")
    rows = (
        [text for at, cell in enumerate(row) for text in _for_a_spreadsheet(cell, at in amounts)]
        for row in section.rows
    )
    return [headers, *rows] if section.rows else []
