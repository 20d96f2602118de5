"""The words on a page that stand above values: a table's headers, or the labels of a form's boxes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from vcfcore.reading.headers import MOST_HEADER_ROWS, stacked, with_what_is_above
from vcfcore.reading.labels import FIRST, SECOND, Label, read_label, without_unit
from vcfcore.reading.pages.pieces import Piece

_LINES_TO_WAIT = 3  # for a value, before a head is forgotten
_WORDS_OF_A_TITLE = 3
_NEAR = 4  # widths of a character


@dataclass(eq=False)
class Head:
    text: str
    left: float
    right: float
    line: int  # where its row of heads ends; it counts only the lines that are not blank
    last_seen: int
    rows: int = 1
    has_values: bool = False
    names_a_column: bool = False  # its values have labels of their own, as under "Opening" or "Meter 2"

    @property
    def label(self) -> Label:
        return read_label(self.text)

    @property
    def is_of_a_figure(self) -> bool:
        return self.label.is_of_a_figure and not self.label.ideas <= {FIRST, SECOND} and not self.names_a_column


def _overlap(one: Piece | Head, other: Piece | Head) -> float:
    """How far two things stand over one another. It is negative where there is a gap."""
    return min(one.right, other.right) - max(one.left, other.left)


def _parts(head: Head, values: Sequence[Piece]) -> list[Head]:
    width, parts = (head.right - head.left) / len(head.text), dict[Piece, Head]()
    for word in re.finditer(r"\S+", head.text):
        part = replace(head, text=word[0], left=head.left + word.start() * width, right=head.left + word.end() * width)
        whole = parts.setdefault(max(values, key=partial(_overlap, part)), part)
        if whole is not part:
            whole.text, whole.right = f"{whole.text} {part.text}", part.right
    return list(parts.values())


class Heads:
    """The heads that are in force, as a page is read from the top down."""

    def __init__(self) -> None:
        self._heads: list[Head] = []
        self._line = 0

    def next_line(self) -> None:
        self._line += 1
        self._heads = [head for head in self._heads if self._line - head.last_seen <= _LINES_TO_WAIT]

    @property
    def fresh(self) -> list[Head]:
        """Those of the line before, which have had no value."""
        return [head for head in self._heads if head.line == self._line - 1 and not head.has_values]

    def _continued(self, cell: Piece, cells: Sequence[Piece]) -> Head:
        """The cell as a head, with the words of any that is right above it."""
        head, fresh = Head(cell.text.rstrip(":"), cell.left, cell.right, self._line, self._line), self.fresh
        above = max(fresh, key=lambda each: _overlap(each, cell), default=None)
        if not above or _overlap(above, cell) <= 0 or above.rows == MOST_HEADER_ROWS:
            return head
        is_under_a_title = len(fresh) == 1 and len(cells) > 1
        if is_under_a_title and without_unit(head.text)[0].strip(" ()"):
            return head
        together = stacked([above.text, head.text])
        may_be_a_title = len(fresh) == 1 or len(above.text.split()) >= _WORDS_OF_A_TITLE
        head.text, head.rows = with_what_is_above(head.text, together) if may_be_a_title else together, above.rows + 1
        if sum(_overlap(above, each) > 0 for each in cells) == 1 and not is_under_a_title:
            head.left, head.right = min(head.left, above.left), max(head.right, above.right)
        return head

    def add(self, cells: Sequence[Piece], is_whole_line: bool) -> None:
        """New heads displace those that they stand under. A whole line of them starts a new table."""
        added, kept = [self._continued(cell, cells) for cell in cells], self._heads
        if is_whole_line and len(cells) > 1:
            kept = self.fresh if len(self.fresh) > 1 else []  # headers that have no second line
            for head in kept:
                head.line = head.last_seen = self._line
        elif any(head.has_values for head in kept):  # a title, or a product's hazard class under it, ends no table
            added = [head for head in added if head.label.meanings]
        kept = [old for old in kept if not any(_overlap(old, new) > 0 for new in added)]
        self._heads = sorted([*kept, *added], key=lambda head: head.left)

    def over(self, values: Sequence[Piece]) -> list[Head | None]:
        """The head over each of a line's values."""
        self._part_where_shared(values)
        found = [max(self._heads, key=lambda head: _overlap(head, value), default=None) for value in values]
        is_under = [head is not None and _overlap(head, value) > 0 for head, value in zip(found, values, strict=True)]
        if len(values) == len(self._heads) > 1 and not all(is_under):
            in_order = zip(found, self._heads, is_under, strict=True)
            if all(head is nth or not under for head, nth, under in in_order):
                return list(self._heads)
        taken = [head for head, under in zip(found, is_under, strict=True) if under]
        # The nearest value chooses first, or a row's label would take the head of the narrow figure beside it.
        astray = [at for at, under in enumerate(is_under) if not under]
        for at in sorted(astray, key=lambda at: -self._nearness(values[at])):
            found[at] = self._free_head(values[at], taken)
        return found

    def _nearness(self, value: Piece) -> float:
        return max((_overlap(head, value) for head in self._heads), default=0.0)

    def _free_head(self, value: Piece, taken: list[Head | None]) -> Head | None:
        """For a value that stands under none: one that is near, or else the one at the left of its box."""
        nearest = max(self._heads, key=lambda head: _overlap(head, value), default=None)
        at_left = next((head for head in reversed(self._heads) if head.left <= value.left), None)
        for head in (nearest if nearest and _overlap(nearest, value) > -_NEAR else None, at_left, nearest):
            if head and head not in taken:
                taken.append(head)
                return head
        return None

    def _part_where_shared(self, values: Sequence[Piece]) -> None:
        """Headers with only one space between them came as one. Each word goes to the value that it is nearest."""
        for head in self.fresh:
            under = [value for value in values if _overlap(head, value) > 0]
            is_a_pair = len(under) == 2 and head.label.name == "density_temperature"  # "Gravity and temp"
            if len(under) > 1 and head.rows == 1 and not is_a_pair and not all(value.is_words for value in under):
                at = self._heads.index(head)
                self._heads[at : at + 1] = _parts(head, under)

    def note_values(self, head: Head, as_column_name: bool = False) -> None:
        """One value keeps the whole row of heads alive."""
        for each in self._heads:
            if each.line == head.line:
                each.last_seen = self._line
        head.has_values = True
        head.names_a_column |= as_column_name
