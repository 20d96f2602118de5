"""The tables on a sheet, with each column as a labelled figure. A value in a title or a caption is one too."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from vcfcore.errors import quoted
from vcfcore.formats.page import Line
from vcfcore.formats.sheet import Sheet
from vcfcore.reading.fields import PRODUCT_NAME, field_of
from vcfcore.reading.headers import joined
from vcfcore.reading.labels import read_label
from vcfcore.reading.pages.values import values_on
from vcfcore.reading.sheets.header_rows import HeaderRows, Rows, best_header, filled, first_header, is_words, turned
from vcfcore.reading.sheets.rows import RowIs, RowSorter
from vcfcore.reading.tables import COLUMNS, ROWS, LabelledFigure, Table, Total, is_figure, number_in, unique_labels
from vcfcore.reading.vocabulary import said_in

_SAMPLED_ROWS = 30
_CELLS_OF_A_CAPTION = 40
_MOST_CAPTIONS = 5000
_MOST_LISTED = 20
_NAMES_IN_CAPTIONS = ("site", "equipment", "tank", PRODUCT_NAME)
_LEAST_FACTOR = 0.9
_GREATEST_FACTOR = 1.1
_IS_TURNED = "The names run down the first column, so each column is read as a ticket and counted as a row."


@dataclass
class _Found:
    """A table as its rows are met."""

    table: Table
    headers: list[str]
    sorter: RowSorter
    captions: list[tuple[int, list[str]]] = field(default_factory=list)  # each with the count of rows before it
    left_out: dict[str, list[int]] = field(default_factory=dict)  # the rows' numbers, by what they are
    is_in_another_block: bool = False  # such as a small table of stores, under the tickets

    def leave_out(self, what: str, number: int) -> None:
        self.left_out.setdefault(what, []).append(number)

    def add(self, row: list[str], number: int, kind: RowIs, follows_a_gap: bool) -> None:
        table = self.table
        if kind is RowIs.WORDS and follows_a_gap and table.rows and is_words(row) and filled(row) > 2:
            self.is_in_another_block = True
        elif kind is RowIs.TICKET and self.sorter.is_whole(row):
            self.is_in_another_block = False
        if self.is_in_another_block:
            self.leave_out("another block", number)
            return
        if kind is RowIs.TICKET:
            table.numbers.append(number)
            table.rows.append(row)
            return
        self.leave_out(kind.value, number)
        if kind is RowIs.TOTALS:
            name = " ".join(cell.strip() for cell in row[:_CELLS_OF_A_CAPTION] if cell.strip() and not is_figure(cell))
            stated = ((header, cell) for header, cell in zip(self.headers, row, strict=False) if is_figure(cell))
            table.totals += [Total(header, cell, name, f"row {number}", len(table.rows)) for header, cell in stated]
        elif kind is RowIs.WORDS:
            self.captions.append((len(table.rows), row))


def listed(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - _MOST_LISTED} more" if len(numbers) > _MOST_LISTED else ""
    return ", ".join(map(str, numbers[:_MOST_LISTED])) + more


def _as_line(row: list[str]) -> str:
    return "   ".join(
        " ".join(cell.split()) if len(row) > 1 else cell for cell in row[:_CELLS_OF_A_CAPTION] if cell.strip()
    )


def _can_head_tickets(label_text: str, value: str) -> bool:
    """What a caption can give for the tickets under it. An amount there is a total, and never each ticket's."""
    label, number = read_label(label_text), number_in(value, ".")
    if label.name in _NAMES_IN_CAPTIONS:
        return True
    if not is_figure(value) or number is None or label.is_of_an_amount or label.is_something_else:
        return False
    return label.is_of_a_figure or (_LEAST_FACTOR < number < _GREATEST_FACTOR and number != 1)


def _values_in_captions(found: _Found) -> dict[str, dict[int, str]]:
    """By label, each value with the count of rows before it. A column for the same field comes first."""
    labels = map(read_label, found.headers[:200])
    in_columns = {field_of(name) for label in labels for meaning in label.meanings for name in meaning}
    given: dict[str, dict[int, str]] = {}
    for count, row in found.captions[:_MOST_CAPTIONS]:
        for value in values_on([Line(_as_line(row))]).values:
            has_a_column = field_of(read_label(value.label).name) in in_columns
            if not has_a_column and _can_head_tickets(value.label, value.piece.text):
                given.setdefault(value.label, {})[count] = value.piece.text
    return given


def _add_caption(table: Table, label: str, values: dict[int, str]) -> None:
    """A value holds from its caption on. One in a footer alone holds for every row."""
    width, value = len(table.figures), values.get(len(table.rows), "") if len(values) == 1 else ""
    for at, row in enumerate(table.rows):
        value = values.get(at, value)
        table.rows[at] = [*row[:width], *[""] * (width - len(row)), value, *row[width:]]
    table.figures.append(LabelledFigure(label, width, is_shared=True))


def _width(headers: list[str], rows: Rows) -> int:
    """Less the columns at the right that have no header and hold nothing."""
    named = max((at for at, header in enumerate(headers, 1) if header != f"Column {at}"), default=1)
    lengths = (
        len(row) - len(list(takewhile(lambda cell: not cell, reversed(row)))) for row in rows if any(row[named:])
    )
    return min(len(headers), max(named, max(lengths, default=0)))


def _finished(found: _Found, notes: list[str], sheet_name: str) -> Table:
    table, headers = found.table, found.headers[: _width(found.headers, found.table.rows)]
    table.figures = [LabelledFigure(header, at) for at, header in enumerate(headers)]
    table.text = "\n".join(_as_line(row) for _, row in found.captions[:_MOST_CAPTIONS])
    table.said = said_in(table.text)
    for label, values in _values_in_captions(found).items():
        if label not in headers and table.rows:
            _add_caption(table, label, values)
            notes.append(f"{quoted(label)} stands outside the table, and is taken for the tickets that it heads.")
    where = f" on “{sheet_name}”" if sheet_name else ""
    notes += [f"Not a ticket ({what}){where}: row {listed(numbers)}." for what, numbers in found.left_out.items()]
    return table


def _started(sheet: Sheet, source: str, rows: Rows, header: HeaderRows) -> _Found:
    headers = unique_labels(joined(rows[header.start : header.end]))
    repeats = ROWS if rows is sheet.rows else COLUMNS
    table = Table(source, sheet=sheet.name, is_list=True, repeats=repeats, delimiter=sheet.delimiter)
    return _Found(table, headers, RowSorter(headers, rows[header.end : header.end + _SAMPLED_ROWS]))


def _is_blank(row: list[str]) -> bool:
    return not row or not (row[0].strip(" -–=_") or "".join(row).strip(" -–=_"))


def _header_holding(rows: Rows, at: int, named: Collection[str]) -> HeaderRows:
    """The header that this row is part of. It may start a row higher, but it never ends there."""
    is_under_words = at > 0 and is_words(rows[at - 1]) and filled(rows[at - 1]) > 1
    if is_under_words:
        header = best_header(rows, [at - 1, at], named)
        if header.end > at:
            return header
    return best_header(rows, [at], named)


def _found_on(sheet: Sheet, source: str, rows: Rows, named: Collection[str]) -> list[_Found]:
    header = first_header(rows, named)
    if header is None:
        return []
    found = [_started(sheet, source, rows, header)]
    for number, row in enumerate(rows[: header.start], 1):
        if any(row):
            found[0].captions.append((0, row))
            found[0].leave_out("above the header", number)
    for at, row in enumerate(rows):
        if at < header.end or _is_blank(row):
            continue
        current = found[-1]
        kind = current.sorter.sort(row)
        if kind is not RowIs.HEADERS:
            follows_a_gap = kind is RowIs.WORDS and _is_blank(rows[at - 1])
            current.add(row, at + 1, kind, follows_a_gap)
            continue
        header = _header_holding(rows, at, named)
        following = _started(sheet, source, rows, header)
        current.leave_out(kind.value, header.end)
        if following.headers != current.headers:
            count = len(current.table.rows)
            following.captions = [(0, cells) for before, cells in current.captions if before == count]
            current.captions = [caption for caption in current.captions if caption[0] != count]
            found.append(following)
    return found


def tables_on(
    sheet: Sheet, source: str, named: Collection[str] = (), is_one_of_many: bool = False
) -> list[tuple[Table, list[str]]]:
    """Each table with the notes on it. `named` holds the squeezed headers that the user has mapped."""
    tables = []
    for found in _found_on(sheet, source, turned(sheet.rows, named) or sheet.rows, named):
        notes = []
        if found.table.repeats == COLUMNS:
            notes.append(_IS_TURNED)
            found.captions += [(0, row[:1]) for row in sheet.rows if any(row) and not any(row[1:])]  # its titles
        tables.append((_finished(found, notes, sheet.name if is_one_of_many else ""), notes))
    return tables
