"""A capacity table's columns as labelled figures. Blocks that stand side by side are set under one another."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from vcfcore.errors import InputError
from vcfcore.formats.sheet import CellNumber, Sheet
from vcfcore.quantities.units import unit_named
from vcfcore.reading.headers import MOST_HEADER_ROWS, joined, joined_whole
from vcfcore.reading.labels import read_label
from vcfcore.reading.tables import ROWS, LabelledFigure, Table, is_figure, unique_labels
from vcfcore.reading.vocabulary import CELL_WORDS
from vcfcore.worksheets.fields import squeezed

MOST_TABLE_ROWS = 100_000
_SAMPLED_ROWS = 200
_LEVEL = re.compile(r"""[0-9]+\s*(?:['’′"”″/¼½¾⅛⅜⅝⅞-]|f(?:ee)?t\b|\s[0-9])""")
_ERROR_CELL = re.compile(r"#\S*")  # #REF! or ####, and not a comment
_LONGEST_BAD_CELL = 5  # characters; longer words in place of a level are a title or a footer
_INCHES_OF_A_FOOT = [str(inch) for inch in range(12)]

NumberedRow = tuple[int, list[str]]


def refusal(row: int, complaint: str) -> InputError:
    return InputError("table", f"Row {row} of the table {complaint}")


def is_number(cell: str) -> bool:
    return bool(cell) and (is_figure(cell) or bool(_LEVEL.match(cell)))


def has_table(sheet: Sheet) -> bool:
    return sum(sum(is_number(cell.strip()) for cell in row) > 1 for row in sheet.rows[:_SAMPLED_ROWS]) > 1


def _unrolled(rows: list[NumberedRow]) -> list[NumberedRow]:
    """A grid with feet down and the twelve inches across, as one row for each inch."""
    for at, (number, header) in enumerate(rows[:20]):
        if [re.sub(r"""\s*(?:"|''|”|in\.?)$""", "", cell) for cell in header[1:] if cell] != _INCHES_OF_A_FOOT:
            continue
        unrolled = [*((number, [" ".join(row)]) for number, row in rows[:at]), (number, ["ft", "in", "volume"])]
        for number, row in (each for each in rows[at + 1 :] if each[1] != header):
            volumes = zip(_INCHES_OF_A_FOOT, row[1:], strict=False)
            unrolled += [(number, [row[0], inch, volume]) for inch, volume in volumes if volume]
        return unrolled
    return rows


def _columns_of_numbers(rows: Sequence[NumberedRow]) -> list[int]:
    sample = [row for _, row in rows[:_SAMPLED_ROWS] if sum(map(is_number, row)) > 1]
    numbers = Counter(at for row in sample for at, cell in enumerate(row) if is_number(cell))
    words = Counter(at for row in sample for at, cell in enumerate(row) if cell and not is_number(cell))
    return sorted(at for at in numbers if numbers[at] >= words[at])


def _is_words(row: list[str], first_column: int) -> bool:
    """A title, a header or a footer. A row of figures with one bad cell is not."""
    cells = [cell for cell in row[first_column:] if cell]
    if not cells or (any(row[:first_column]) and len(cells) == 1):
        return True
    first = cells[0]
    if _ERROR_CELL.fullmatch(first) or is_number(first) or first.lower() in CELL_WORDS["nothing"]:
        return False
    is_a_word = len(first) > _LONGEST_BAD_CELL or unit_named(first.strip("()[]")) or not read_label(first).is_doubtful
    return bool(is_a_word) or not any(map(is_number, cells))


def _blocks(columns: Sequence[int], headers: Sequence[str]) -> list[Sequence[int]]:
    """Where the headers repeat, each repeat is a block. What stands after the last, such as fractions, is none."""
    names = [squeezed(headers[at]) for at in columns]
    size = names.index(names[0], 1) if names[0] and names[0] in names[1:] else len(names)
    starts = [start for start in range(0, len(names), size) if names[start : start + size] == names[:size]]
    return [columns[start : start + size] for start in starts] if size > 1 and len(starts) > 1 else [columns]


def _split(rows: list[NumberedRow], first_column: int) -> tuple[list[list[str]], list[NumberedRow], str]:
    """The rows of the header, those of the figures, and the words of the rest."""
    data = [(number, row) for number, row in rows if not _is_words(row, first_column)]
    while data and data[0][0] > rows[0][0] and not "".join(data[0][1][: first_column + 1]):
        del data[0]  # the trims, in a row under the words that head them
    numbers = {number for number, _ in data}
    above = [row for number, row in rows if data and number < data[0][0]]
    header = list(takewhile(lambda row: sum(map(bool, row)) > 1, reversed(above)))[:MOST_HEADER_ROWS]
    while header and any(map(is_figure, header[-1])) and (len(header) > 1 or sum(map(bool, header[-1])) == 2):
        header.pop()  # "Tank no. | 101" is a title
    titles = "\n".join(" ".join(row) for number, row in rows if number not in numbers and row not in header)
    return header[::-1], data, titles


def _whole_headers(rows: list[NumberedRow], header: list[list[str]], first_column: int) -> list[str]:
    """A row of one cell is no header. But where it stands over the later columns, it reaches over them."""
    if not header:
        return []
    above = list(takewhile(lambda row: row is not header[0], (row for _, row in rows)))[-1:]
    reaching = [row for row in above if not any(row[: first_column + 1])]
    return joined_whole([*reaching, *header])


def columns_of(sheet: Sheet) -> Table:
    """The table's `text` is that of its titles and footers."""
    cleaned = ([cell if type(cell) is CellNumber else cell.strip() for cell in row] for row in sheet.rows)
    rows = _unrolled([(number, row) for number, row in enumerate(cleaned, 1) if any(row)])
    columns = _columns_of_numbers(rows)
    header, data, titles = _split(rows, columns[0]) if len(columns) > 1 else ([], [], "")
    if not data:
        raise InputError("table", "The table needs two columns of figures. Paste it, or open its file.", True)
    if len(data) > MOST_TABLE_ROWS:
        raise InputError(
            "table", f"The table has more than {MOST_TABLE_ROWS} rows, the most that can be saved. Use fewer levels."
        )
    width = max(len(row) for _, row in rows)
    headers = [*(joined(header) if header else ()), *[""] * width]
    filled = Counter(at for _, row in data[:_SAMPLED_ROWS] for at in columns if at < len(row) and row[at])
    blocks = _blocks(columns, headers)
    if len(blocks) == 1:  # a cell that only a few rows have, under no header, is a stray one
        blocks = [[at for at in columns if headers[at] or 2 * filled[at] >= max(filled.values())]]
        for number, row in data:
            if any(map(is_number, row[blocks[0][-1] + 1 :])):
                raise refusal(number, "has more figures than the others. Is there a comma inside one of them?")
    labels = unique_labels(headers[: blocks[0][-1] + 1])
    table = Table("", [LabelledFigure(labels[at], at) for at in blocks[0]], is_list=True, repeats=ROWS)
    table.delimiter, table.text = sheet.delimiter, titles
    table.whole_headers = dict(zip(labels, _whole_headers(rows, header, columns[0]), strict=False))
    for block in blocks:
        for number, row in data:
            cells = [""] * (blocks[0][-1] + 1)
            for place, at in zip(blocks[0], block, strict=True):
                cells[place] = row[at] if at < len(row) else ""
            if any(cells):
                table.rows.append(cells)
                table.numbers.append(number)
    return table
