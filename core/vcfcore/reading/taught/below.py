"""What stands under a row of heads: one row of a form's boxes, or the rows of a table."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from vcfcore.reading.headers import MOST_HEADER_ROWS
from vcfcore.reading.layouts.saved import LINE_BREAK, key_of
from vcfcore.reading.pages.tokens import BASE_TEMPERATURE
from vcfcore.reading.taught.columns import under_heads
from vcfcore.reading.taught.printed import Cell, Extent, PrintedLine, PrintedPage, Word, overlap

_LINES_BETWEEN_ROWS = 3  # such as a product's hazard class


class Row(NamedTuple):
    line: PrintedLine
    under: dict[Cell, list[Word]]  # by head

    def figures_under(self, head: Cell) -> list[Word]:
        return [word for word in self.under[head] if word.is_a_figure and not word.may_be_in_a_label]

    @property
    def heads_of_figures(self) -> list[Cell]:
        return [head for head, words in self.under.items() if words and not any(word.has_letters for word in words)]


def cell_above(cell: Cell) -> Cell | None:
    if not cell.line.index:
        return None
    above = max(cell.line.page.lines[cell.line.index - 1].cells, key=lambda each: overlap(each, cell))
    return above if overlap(above, cell) > 0 else None


def stack_on(cell: Cell, depth: int) -> list[Cell]:
    """A head with the cells above it, from the top down. It is shorter where there are not so many."""
    stack = [cell]
    while len(stack) < depth and (above := cell_above(stack[0])):
        stack.insert(0, above)
    return stack


def heads_on(page: PrintedPage, label: str) -> Iterator[list[Cell]]:
    """Each place where a head stands, as its stack of cells."""
    lines = label.split(LINE_BREAK)
    for cell in page.cells_of(lines[-1]):
        stack = stack_on(cell, len(lines))
        if len(lines) == 1 or [each.key for each in stack] == [key_of(line) for line in lines]:
            yield stack


def first_row_under(head: Cell) -> PrintedLine | None:
    """Its neighbours' heads may have more lines than it has, and a caption may come before the row."""
    own = head.line
    for line in own.page.lines[own.index + 1 : own.index + 1 + MOST_HEADER_ROWS]:
        is_a_caption = len(line.cells) == 1 < len(own.cells)
        is_under_it = len(line.cells) == len(own.cells) or any(overlap(cell, head) > 0 for cell in line.cells)
        if not is_a_line_of_heads(line) or (is_under_it and not is_a_caption):
            return line
    return None


def _columns(stacks: Sequence[list[Cell]]) -> list[Cell]:
    """The lowest cell of each head in these heads' lines, from the left."""
    columns = list(dict.fromkeys(stack[-1] for stack in stacks))
    lines = {cell.line for stack in stacks for cell in stack if len(cell.line.cells) > 1}
    for line in sorted(lines, key=lambda line: -line.index):
        columns += [cell for cell in line.cells if all(overlap(cell, column) <= 0 for column in columns)]
    return sorted(columns, key=lambda cell: cell.left)


@dataclass
class _Column:
    left: float
    right: float


def _with_its_figures(head: Cell, figures: Sequence[Word]) -> _Column:
    """A narrow figure may stand under the first row's, though not under the head."""
    parts: list[Extent] = [head, *figures]
    return _Column(min(each.left for each in parts), max(each.right for each in parts))


def rows_under(stacks: Sequence[list[Cell]], first: PrintedLine, head_lines: Collection[PrintedLine]) -> Iterator[Row]:
    """The first row, and then those with figures, until other heads come. `head_lines` are known to hold some."""
    columns = _columns(stacks)

    def row_of(line: PrintedLine, extents: Sequence[Extent]) -> Row:
        return Row(line, dict(zip(columns, under_heads(line, extents), strict=True)))

    last = row_of(first, columns)
    yield last
    extents = [_with_its_figures(head, last.figures_under(head)) for head in columns]
    of_figures = last.heads_of_figures
    for line in first.page.lines[first.index + 1 :]:
        if line in head_lines or line.index - last.line.index > _LINES_BETWEEN_ROWS + 1:
            return
        row = row_of(line, extents)
        worded = [head for head in of_figures if row.under[head] and head not in row.heads_of_figures]
        if len(worded) > 1 and not any(word.is_a_figure and not word.may_be_in_a_label for word in line.words):
            return
        if line.has_figures:
            last = row
            yield row


def cell_over(word: Word) -> Cell | None:
    """The head of a column, whose figures stand between it and this one."""
    line, lines_of_words = word.line, 0
    for above in reversed(line.page.lines[: line.index]):
        nearest = max(above.cells, key=lambda cell: overlap(cell, word))
        if is_a_line_of_heads(above):
            columns = zip(above.cells, under_heads(line, above.cells), strict=True)
            head = next((cell for cell, words in columns if word in words), None)
            lines_of_words += 1
        else:
            head = nearest if overlap(nearest, word) > 0 and nearest.holds_words else None
        if head or lines_of_words > MOST_HEADER_ROWS:
            return head
    return None


def _is_a_base(cell: Cell) -> bool:
    *before, last = cell.words
    is_marked = bool(last.unit or before)
    return is_marked and bool(BASE_TEMPERATURE.match(last.text)) and not any(word.is_a_figure for word in before)


def is_a_line_of_heads(line: PrintedLine) -> bool:
    """A head may be a number, as "@ 60 °F" under "Gallons" is."""
    figures = [cell for cell in line.cells if cell.holds_figures]
    return 2 * len(figures) <= len(line.cells) and all(map(_is_a_base, figures))
