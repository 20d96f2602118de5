"""All the tickets of a file as one list under one set of headers, whichever sheets and tables they stand in."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from itertools import zip_longest
from typing import NamedTuple

from vcfcore.batch.meanings import AT_BASE, COMPOSITE, OBSERVED, field_of, is_a_figures_header, recognise
from vcfcore.batch.sources import is_read_from_tickets
from vcfcore.batch.tables import StatedTotal, Table, tables_on
from vcfcore.errors import FileError, quoted
from vcfcore.formats.sheet import MOST_ROWS, Book, too_many_rows
from vcfcore.importing.headers import is_figure
from vcfcore.liquids.liquid import BASES
from vcfcore.worksheets.fields import squeezed

_PAIR = re.compile(r"\s*([^:=]{2,40}?)\s*[:=]\s*(.*)|\s*([^\d:=]{2,40}?)\s+([-+]?[.,]?[0-9].*)")
_BASE_IN_WORDS = re.compile(
    r"(?:\bat|@|\bto|\bbase|\breference)(?: temp\w*)?:? ?(60|15|20) ?(?:°|º|deg\w*)? ?([FC])\b", re.IGNORECASE
)
# What a title or a caption can give for the tickets under it.
_IN_CAPTIONS = (
    "meter_factor",
    COMPOSITE,
    "sw",
    "pressure",
    "temperature",
    AT_BASE,
    OBSERVED,
    "density",
    "k_factor",
    "alpha",
)
_NAMES_IN_CAPTIONS = ("site", "equipment", "tank")


class Section(NamedTuple):
    """One table's part of the list. Its totals have their cells under the list's headers."""

    start: int
    sheet: str
    totals: list[StatedTotal]
    has_other_headers: bool


class Layout(NamedTuple):
    headers: list[str]
    numbers: list[int]  # of the rows, as a spreadsheet shows them
    rows: list[list[str]]
    notes: list[str]
    sections: list[Section]
    base: str = ""  # as a title or a footer gives it

    def section_of(self, index: int) -> Section:
        return self.sections[bisect_right(self.sections, index, key=lambda each: each.start) - 1]

    def place(self, number: int, section: Section) -> str:
        is_several = self.sections[0].sheet != self.sections[-1].sheet
        return f"{number} of {section.sheet}" if is_several else str(number)

    def place_of(self, index: int) -> str:
        return self.place(self.numbers[index], self.section_of(index))


def _labelled(row: list[str]) -> Iterator[tuple[str, str]]:
    """The "Meter factor: 1.0034" of a caption, in one cell or in two."""
    cells = [cell for cell in row[:40] if cell.strip()]
    for cell, following in zip_longest(cells, cells[1:], fillvalue=""):
        for part in re.split(r"\s{2,}|[;|]|, ", cell.strip()):
            whole, pair = part.rstrip(":= "), _PAIR.fullmatch(part)
            if following and (part != whole or is_figure(following)) and not is_figure(part):
                yield whole, following
            elif pair and (pair[1] or is_figure(pair[4])):
                yield pair[1] or pair[3], pair[2] if pair[1] else pair[4]


def _with_captions(table: Table, notes: list[str]) -> None:
    """A figure in a title or a caption becomes a column, unless the table has one for it."""
    has = {field_of(name) for header in table.headers[:200] for each in recognise(header)[0].meanings for name in each}
    given: dict[str, tuple[str, dict[int, str]]] = {}
    for count, row in table.captions:
        for text, value in _labelled(row):
            meanings = recognise(text)[0].meanings
            name = meanings[0][0] if meanings else ""
            if (
                field_of(name) not in has
                and value
                and (name in _NAMES_IN_CAPTIONS or (name in _IN_CAPTIONS and is_figure(value)))
            ):
                given.setdefault(field_of(name), (text, {}))[1][count] = value
    for text, values in given.values():
        width, value = len(table.headers), values[len(table.rows)] if list(values) == [len(table.rows)] else ""
        for at, row in enumerate(table.rows):
            value = values.get(at, value)
            table.rows[at] = [*row[:width], *[""] * (width - len(row)), value, *row[width:]]
        table.headers.append(text)
        notes.append(f"{quoted(text)} stands outside the table, and is taken for the tickets that it heads.")


def _trim(table: Table) -> None:
    """Drops the unheaded columns at the right that hold nothing."""
    named = max((at for at, header in enumerate(table.headers, 1) if header != f"Column {at}"), default=1)
    filled = (
        len(row) - next((at for at, cell in enumerate(reversed(row)) if cell), len(row))
        for row in table.rows
        if any(row[named:])
    )
    del table.headers[max(named, max(filled, default=0)) :]


def _listed(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 20} more" if len(numbers) > 20 else ""
    return ", ".join(map(str, numbers[:20])) + more


def _of_tickets(tables: list[Table], notes: list[str]) -> list[Table]:
    """Leaves out covers, summaries and lists of codes."""

    def figures(table: Table) -> int:
        return sum(map(is_a_figures_header, table.headers[:200]))

    filled = [table for table in tables if table.rows]
    most = max(map(figures, filled), default=0)
    kept = [table for table in filled if figures(table) >= min(most, 3)][: None if most else 1]
    for table in filled:
        if not any(table is each for each in kept):
            where = f"sheet “{table.sheet}”, " if table.sheet else ""
            notes.append(
                f"Not tickets ({where}under {quoted(', '.join(table.headers[:4]))}): row {_listed(table.numbers)}."
            )
    return kept


def layout_of(book: Book, named: Collection[str] = ()) -> Layout:
    """`named` holds the squeezed headers that the user has mapped."""
    if is_read_from_tickets(book):
        headers, *rows = book.sheets[0].rows
        notes = ["The figures were read from the tickets' own text. Open a row to see them in their form."]
        return Layout(headers, list(range(1, len(rows) + 1)), rows, notes, [Section(0, "", [], False)])
    notes = [*book.notes, *(note for sheet in book.sheets for note in sheet.notes)]
    found = [table for sheet in book.sheets for table in tables_on(sheet, named)]
    if not found:
        raise FileError(
            " ".join(
                ["There is nothing in the file. It needs a row of headers, and a row for each ticket.", *book.notes]
            )
        )
    tables = _of_tickets(found, notes)
    if not tables:
        raise FileError(
            " ".join(
                [
                    "The file has headers but no tickets under them. Check that it is the right file and sheet.",
                    *book.notes,
                ]
            )
        )
    if sum(len(table.rows) for table in tables) > MOST_ROWS:
        raise too_many_rows("The file")
    if len(book.names) > 1:
        notes.append(
            f"Tickets were read from sheet {', '.join(dict.fromkeys(f'“{table.sheet}”' for table in tables))}."
        )
    said = {
        f"{match[1]}{match[2].upper()}"
        for table in tables
        for _, row in table.captions
        for match in _BASE_IN_WORDS.finditer(" ".join(row[:40]))
    }
    layout = Layout([], [], [], notes, [], said.pop() if len(said) == 1 and said <= BASES.keys() else "")
    for table in tables:
        _trim(table)
        _with_captions(table, notes)
        _append(layout, table, len(tables) > 1)
    return layout


def _append(layout: Layout, table: Table, is_one_of_several: bool) -> None:
    known = {squeezed(header) or header: at for at, header in enumerate(layout.headers)}
    new = [header for header in table.headers if (squeezed(header) or header) not in known]
    rows, totals, has_others = table.rows, table.totals, bool(layout.rows and new)
    is_in_place = not layout.headers or [squeezed(each) for each in table.headers] == [
        squeezed(each) for each in layout.headers
    ]
    if not is_in_place:
        known |= {squeezed(header) or header: len(layout.headers) + at for at, header in enumerate(new)}
        places = [known[squeezed(header) or header] for header in table.headers]

        def moved(row: list[str]) -> list[str]:
            cells = [""] * (len(layout.headers) + len(new))
            for at, cell in zip(places, row, strict=False):
                cells[at] = cell
            return cells

        rows, totals = list(map(moved, rows)), [total._replace(cells=moved(total.cells)) for total in totals]
    layout.headers.extend(new)
    layout.sections.append(Section(len(layout.rows), table.sheet, totals, has_others))
    layout.numbers.extend(table.numbers)
    layout.rows.extend(rows)
    where = f" on “{table.sheet}”" if is_one_of_several and table.sheet else ""
    for what, numbers in table.left_out.items():
        turned = "The names run down the first column, so each column is read as a ticket and counted as a row."
        layout.notes.append(f"Not a ticket ({what}){where}: row {_listed(numbers)}." if numbers else turned)
