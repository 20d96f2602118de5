"""What is found on pages and on sheets alike: labelled figures, and the tickets that they belong to."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from vcfcore.formats.numbers import without_noise
from vcfcore.formats.opening import Document
from vcfcore.formats.page import Place
from vcfcore.formats.sheet import CellNumber
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import unit_named
from vcfcore.reading.layout import Match

# What repeats from ticket to ticket.
ROWS = "rows"
COLUMNS = "columns"
RUNS = "runs"  # the rows are the runs of one proving

_MOST_COMPONENTS = 6
_FIGURE = re.compile(r"\s*[-+−($]*[.,]?[0-9][0-9.,\s]*(?:[eE][-+][0-9]{1,2})?\)?-?\s*(?:[°º%]?\s?[A-Za-z/³3]{0,6})?\s*")


class LabelledFigure(NamedTuple):
    """A list's column, a box on a form, or a row across two meters. Its values are one column of its table's rows."""

    label: str  # no two in a table are the same
    column: int
    is_shared: bool = False  # it stands once for all the rows, as in a title
    is_small_print: bool = False

    def value_in(self, row: Sequence[str]) -> str:
        """A row may end before this column."""
        return row[self.column].strip() if self.column < len(row) else ""


class Total(NamedTuple):
    """A stated total. Its label is that of the figure which it adds up, where it stands under one."""

    label: str
    text: str
    name: str  # the words beside it, such as "Total gasoil"
    where: str
    rows_before: int


@dataclass(eq=False)
class Table:
    """Tickets that have the same labels, a row for each. A page with one ticket is a table of one row."""

    source: str  # the file, or the attachment
    figures: list[LabelledFigure] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # of each row: as a spreadsheet shows it, or its page
    sheet: str = ""
    is_list: bool = False  # it comes from a sheet, and not from a page
    repeats: str = ""
    delimiter: str = ""
    said: Mapping[str, str] = field(default_factory=dict)  # the entries that the words around it give
    totals: list[Total] = field(default_factory=list)
    text: str = ""  # of a sheet's titles and captions, a line for each
    whole_headers: Mapping[str, str] = field(default_factory=dict)  # by label, with all the words that reach over it
    document: Document | None = None  # whose pages it stands on
    places: list[dict[str, Place]] = field(default_factory=list)  # of each row's values on those pages, by label
    match: Match | None = None  # where a saved layout knows it
    problem: str = ""  # why it could not be read; it then has one empty row

    @classmethod
    def unread(cls, source: str, problem: str, page: int = 1) -> "Table":
        return cls(source, rows=[[]], numbers=[page], problem=problem)

    def values(self, figure: LabelledFigure, most: int | None = None) -> Iterator[str]:
        """The figure's values that are not empty."""
        at = figure.column
        return islice((row[at] for row in self.rows if at < len(row) and row[at].strip()), most)


def as_one_table(tables: Sequence[Table]) -> Table:
    """Tables that have the same labels, in any order, with all their rows."""
    first, rows = tables[0], list[list[str]]()
    for table in tables:
        if table.figures == first.figures:
            rows += table.rows
            continue
        columns = {figure.label: figure.column for figure in table.figures}
        order = [columns[figure.label] for figure in first.figures]
        rows += ([row[at] if at < len(row) else "" for at in order] for row in table.rows)
    return replace(first, rows=rows)


def unique_labels(labels: Sequence[str]) -> list[str]:
    """
    >>> unique_labels(["Temp", "", "Temp"])
    ['Temp', 'Column 2', 'Temp #3']
    """
    unique: dict[str, None] = {}
    for number, label in enumerate(labels, 1):
        label = label or f"Column {number}"
        unique[f"{label} #{number}" if label in unique else label] = None
    return list(unique)


def count_of_components(amounts: Sequence[Decimal], indents: Sequence[float], at: int) -> int:
    """Of the rows that are set in under a blend, and add up to it. They are not counted a second time."""
    for count in range(2, min(_MOST_COMPONENTS, len(amounts) - at - 1) + 1):
        parts = slice(at + 1, at + 1 + count)
        if min(indents[parts]) > indents[at] and abs(sum(amounts[parts]) - amounts[at]) <= 1:
            return count
    return 0


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, perhaps with its unit. "1st" and "1P" are names."""
    if not _FIGURE.fullmatch(cell):
        return False
    parts = split_number(cell.strip(" ($"))
    return not parts or parts[1].strip(")-").upper() in ("", "CR") or bool(unit_named(parts[1]))


def number_in(cell: str, decimal_mark: str) -> Decimal | None:
    """A cell's number, with an accountant's minus. Its unit, if any, is passed over."""
    text = cell.strip()
    parts = split_number(without_noise(text.strip("($)")), "." if type(cell) is CellNumber else decimal_mark)
    if not parts:
        return None
    return -parts[0] if text.startswith("(") or parts[1] in ("-", "CR") else parts[0]
