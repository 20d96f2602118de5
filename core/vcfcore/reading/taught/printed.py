"""A page as lines of cells of words, in which a label can be looked up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from vcfcore.formats.page import Line, Page, Place
from vcfcore.reading.layouts.saved import key_of
from vcfcore.reading.pages.tokens import CELL, is_unit, without_asides
from vcfcore.reading.taught.words import Sort, tokens_of
from vcfcore.reading.vocabulary import CELL_WORDS

_LONGEST_LINE = 1000  # characters
_FIGURE_SORTS = (Sort.NUMBER, Sort.BLANK)
_WORDS_OF_A_SENTENCE = 9


class Extent(Protocol):
    """Anything that stands between a left and a right edge, in widths of a character."""

    left: float
    right: float


def overlap(one: Extent, other: Extent) -> float:
    """How far two things stand over one another. It is negative where there is a gap."""
    return min(one.right, other.right) - max(one.left, other.left)


@dataclass(eq=False, slots=True)
class Word:
    """Or a number with its unit, or a date. `index` is its place among the words of its line."""

    sort: Sort
    text: str
    key: str
    unit: str
    ends_a_label: bool
    may_be_in_a_label: bool
    start: int
    end: int
    left: float
    right: float
    cell: "Cell"
    index: int = 0

    @property
    def line(self) -> "PrintedLine":
        return self.cell.line

    @property
    def is_a_figure(self) -> bool:
        return self.sort in _FIGURE_SORTS

    @property
    def is_zero(self) -> bool:
        number = self.text.removesuffix(self.unit)
        return number.lower() in CELL_WORDS["nothing"] or not number.strip("0.,-+−() ")

    @property
    def has_letters(self) -> bool:
        return self.sort in (Sort.WORD, Sort.CODE) and self.key not in ("@", "%")

    @property
    def order(self) -> tuple[int, int, int]:
        """That of reading."""
        return self.line.page.index, self.line.index, self.index

    @property
    def before(self) -> "Word | None":
        return self.line.words[self.index - 1] if self.index else None

    @property
    def after(self) -> "Word | None":
        words = self.line.words
        return words[self.index + 1] if self.index + 1 < len(words) else None


Phrase = tuple[Word, ...]  # words that follow one another on a line


def text_of(phrase: Sequence[Word]) -> str:
    """As it is printed. A number has its unit, though that may stand in a cell of its own."""
    if not phrase:
        return ""
    if len(phrase) == 1 and not phrase[0].has_letters:
        return phrase[0].text
    text = " ".join(phrase[0].line.text[phrase[0].start : phrase[-1].end].split())
    still_open = text.count("(") - text.count(")")
    return "(" * -still_open + text + ")" * still_open


def place_of(phrase: Sequence[Word]) -> Place:
    line = phrase[0].line
    return Place(line.page.index, line.number, phrase[0].start, phrase[-1].end)


@dataclass(eq=False, slots=True)
class Cell:
    """Words with only one space between them."""

    line: "PrintedLine"
    left: float
    right: float
    words: list[Word] = field(default_factory=list)
    holds_figures: bool = False  # and no words

    @property
    def key(self) -> str:
        return "".join([word.key for word in self.words])

    @property
    def text(self) -> str:
        return text_of(self.words)

    @property
    def holds_words(self) -> bool:
        return any(word.sort is Sort.WORD and word.has_letters for word in self.words)

    @property
    def is_a_sentence(self) -> bool:
        return sum(word.sort is Sort.WORD for word in self.words) >= _WORDS_OF_A_SENTENCE


class PrintedLine:
    """`index` counts the lines that are not blank, and `number` all of them."""

    def __init__(self, page: "PrintedPage", index: int, number: int, line: Line) -> None:
        self.page, self.index, self.number, self.text = page, index, number, without_asides(line.text[:_LONGEST_LINE])
        self.cells: list[Cell] = []
        for found in CELL.finditer(self.text):
            self._add_cell(line, found.start(), found[0])
        self._join_units()
        self.words = [word for cell in self.cells for word in cell.words]
        for at, word in enumerate(self.words):
            word.index = at
        self.has_figures = any(cell.holds_figures for cell in self.cells)

    def _add_cell(self, line: Line, offset: int, text: str) -> None:
        if text.startswith((":", "=")) and self.cells:
            self.cells[-1].words[-1].ends_a_label = True
        cell = Cell(self, *line.extent(offset, offset + len(text)))
        for token in tokens_of(text):
            start, end = offset + token.start, offset + token.end
            known = (token.sort, text[token.start : token.end], token.key, token.unit, token.ends_a_label)
            cell.words.append(Word(*known, token.may_be_in_a_label, start, end, *line.extent(start, end), cell))
        if cell.words:
            has_a_figure = any(word.is_a_figure for word in cell.words)
            cell.holds_figures = has_a_figure and not any(word.has_letters for word in cell.words)
            self.cells.append(cell)

    def _join_units(self) -> None:
        """A unit in a cell of its own belongs to the figure before it, or to the label that starts the line."""
        cells, kept = self.cells, self.cells[:1]
        ends_with_a_unit = len(cells) > 1 and _is_a_unit(cells[-1]) and cells[-2].holds_figures
        for at, cell in enumerate(cells[1:], 1):
            last, is_before_a_figure = kept[-1], at + 1 < len(cells) and cells[at + 1].holds_figures
            lacks_a_unit = last.words[-1].sort is Sort.NUMBER and not last.words[-1].unit and last.holds_figures
            if lacks_a_unit and (ends_with_a_unit or not is_before_a_figure) and _is_a_unit(cell):
                figure = last.words[-1]
                figure.unit = cell.text.strip("()[]")
                figure.text = f"{figure.text} {figure.unit}"
            elif at == 1 and is_before_a_figure and not last.holds_figures and _is_a_unit(cell):
                _join(last, cell)
            else:
                kept.append(cell)
        self.cells = kept


def _is_a_unit(cell: Cell) -> bool:
    return not cell.holds_figures and not cell.words[-1].ends_a_label and is_unit(cell.text.strip("()[]"))


def _join(cell: Cell, following: Cell) -> None:
    cell.words[-1].ends_a_label = False
    for word in following.words:
        word.cell = cell
    cell.words += following.words
    cell.right = following.right


class PrintedPage:
    def __init__(self, page: Page, index: int) -> None:
        self.index, self.has_picture = index, page.has_picture
        self.lines: list[PrintedLine] = []
        for number, line in enumerate(page.lines):
            if line.text.strip() and (printed := PrintedLine(self, len(self.lines), number, line)).cells:
                self.lines.append(printed)
        self._keys, self._word_from, self._word_to = "", dict[int, Word](), dict[int, Word]()
        self._index_the_words()

    def _index_the_words(self) -> None:
        """All the keys as one text, with a line to a cell, so that a label is found by a plain search."""
        parts, at = [], 0
        for cell in self.cells:
            for word in cell.words:
                self._word_from[at] = word
                at += len(word.key)
                self._word_to[at] = word
                parts.append(word.key)
            parts.append("\n")
            at += 1
        self._keys = "".join(parts)

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for line in self.lines for cell in line.cells]

    @cached_property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]

    def may_have(self, label: str) -> bool:
        """A quick first look, for a page is tried against every layout."""
        return key_of(label) in self._keys

    def phrases(self, label: str) -> Iterator[Phrase]:
        """Wherever these whole words stand together in one cell."""
        key = key_of(label)
        at = self._keys.find(key) if key else -1
        while at >= 0:
            first, last = self._word_from.get(at), self._word_to.get(at + len(key))
            if first and last:
                yield tuple(first.line.words[first.index : last.index + 1])
            at = self._keys.find(key, at + 1)

    def cells_of(self, label: str) -> list[Cell]:
        """Those that hold these words and no others."""
        return [phrase[0].cell for phrase in self.phrases(label) if len(phrase) == len(phrase[0].cell.words)]

    def words_at(self, place: Place) -> Phrase:
        lines = (line for line in self.lines if line.number == place.line and self.index == place.page)
        return tuple(word for line in lines for word in line.words if word.start < place.end and place.start < word.end)


def printed_pages(pages: Sequence[Page]) -> list[PrintedPage]:
    return [PrintedPage(page, index) for index, page in enumerate(pages)]
