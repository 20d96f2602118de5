"""Which of a line's words stand under which of a row of heads."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from vcfcore.reading.taught.printed import Cell, Extent, PrintedLine, Word, overlap


@dataclass(eq=False)
class _Item:
    """A figure, or words that go into one column together."""

    words: list[Word]
    left: float
    right: float


def _item_of(words: list[Word]) -> _Item:
    return _Item(words, words[0].left, words[-1].right)


def _head_over(item: Extent, heads: Sequence[Extent]) -> int | None:
    overlaps = [overlap(head, item) for head in heads]
    return overlaps.index(max(overlaps)) if max(overlaps) > 0 else None


def _items_of(cell: Cell, heads: Sequence[Extent]) -> list[_Item]:
    """Wide figures may have only one space between them, and a long name may reach the figure after it."""
    first, last = cell.words[0], cell.words[-1]
    if first is last:
        return [_item_of(cell.words)]
    if cell.holds_figures:
        columns = [_head_over(word, heads) for word in cell.words]
        is_spread = None not in columns and len(set(columns)) > 1
        return [_item_of([word]) for word in cell.words] if is_spread else [_item_of(cell.words)]
    name = _item_of(cell.words[:-1])
    if (
        last.is_a_figure
        and not last.may_be_in_a_label
        and _head_over(last, heads) not in (None, _head_over(first, heads))
    ):
        return [name, _item_of([last])]
    return [_item_of(cell.words)]


def _are_one_to_a_head(cells: Sequence[Cell], heads: Sequence[Extent]) -> bool:
    """Then their order counts, for a long name may have pushed the others along."""
    if len(cells) != len(heads):
        return False
    return len(cells) == 1 or (cells[0].right > heads[0].left - 1 and _head_over(cells[1], heads) != 0)


def _head_of_a_stray(item: _Item, heads: Sequence[Extent], free: range) -> int | None:
    """Of several that are free, one counts only if it is both the nearest and at the left of the box."""
    nearest = max(free, key=lambda at: overlap(heads[at], item), default=None)
    at_the_left = max((at for at in free if heads[at].left <= item.left), default=None)
    return nearest if nearest == at_the_left else None


def _with_strays_placed(items: list[_Item], heads: Sequence[Extent], found: list[int | None]) -> list[int | None]:
    """What stands under no head may have one that is free between its neighbours' heads."""
    placed = list(found)
    for is_astray, group in groupby(range(len(items)), lambda at: found[at] is None):
        if not is_astray:
            continue
        strays = list(group)
        left = found[strays[0] - 1] if strays[0] else -1
        right = found[strays[-1] + 1] if strays[-1] + 1 < len(items) else len(heads)
        assert left is not None and right is not None
        free = range(left + 1, right)
        for nth, at in enumerate(strays):
            placed[at] = free[nth] if len(free) == len(strays) else _head_of_a_stray(items[at], heads, free)
    return placed


def under_heads(line: PrintedLine, heads: Sequence[Extent]) -> list[list[Word]]:
    """The words under each of the heads, which are in order from the left. A row's name may have no head."""
    name, *others = line.cells
    is_a_name = name.holds_words and name.right <= heads[0].left
    cells = others if is_a_name and len(others) == len(heads) else line.cells
    if _are_one_to_a_head(cells, heads):
        return [cell.words for cell in cells]
    return _in_columns([item for cell in line.cells for item in _items_of(cell, heads)], heads)


def _in_columns(items: list[_Item], heads: Sequence[Extent]) -> list[list[Word]]:
    columns: list[list[Word]] = [[] for _ in heads]
    found = _with_strays_placed(items, heads, [_head_over(item, heads) for item in items])
    for item, at in zip(items, found, strict=True):
        if at is not None:
            columns[at] += item.words
    return columns


def under_figures(values: Sequence[Sequence[Word]], figures: Sequence[Word]) -> list[list[Word]]:
    """One row's values in the columns that the fullest row's figures make."""
    if len(values) == len(figures):
        return [list(value) for value in values]
    return _in_columns([_item_of(list(value)) for value in values], figures)
