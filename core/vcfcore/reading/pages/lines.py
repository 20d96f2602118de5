"""Gives each value on a line of a page its label: the words beside it, the head above it, or its own unit."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from vcfcore.formats.page import Line
from vcfcore.quantities.units import AMOUNTS, KIND_OF, unit_named
from vcfcore.reading.labels import NAMES, proving_field, read_label
from vcfcore.reading.pages.heads import Head, Heads
from vcfcore.reading.pages.pieces import Piece
from vcfcore.reading.pages.tokens import Is
from vcfcore.reading.vocabulary import CELL_PATTERNS, liquid_named

_CONNECTORS = ("/", "@", "at")
_TEMPERATURE_IN_A_PAIR = re.compile(r"(?i)\s*(?:/|&|@|\band\b|\bat\b)?\s*\btemp\w*.*")
_LABEL_AND_NAME = re.compile(r"(.*?[^\W\d][.#°º]*) ?((?<=[ #])[\w/-]*[0-9][\w/-]*)\.?")
_A_NUMBER_WITH_LETTERS = re.compile(r"[\w/-]*[0-9]{3}[\w/-]*")
_CLAUSE_END = re.compile(r"[.,;]\s")
_WORDS_OF_A_LABEL = 4  # in a sentence


class Value(NamedTuple):
    label: str
    piece: Piece
    line: int
    head: Head | None = None  # the one above it, whether or not that is its label
    is_under_its_label: bool = False

    @property
    def position(self) -> tuple[int, int, int]:
        return self.line, self.piece.start, self.piece.end


class _Run(NamedTuple):
    """Values with no label between them, and the words before the first."""

    words: Piece | None
    values: list[Piece]


def names_a_sum(text: str) -> bool:
    return bool(CELL_PATTERNS["total"].search(text) or CELL_PATTERNS["not_a_sum"].match(text))


def _is_known_label(text: str) -> bool:
    """ "Terminal" is one, and "Terminal 11-30" is a terminal's name."""
    label = read_label(text)
    if label.is_of_a_figure or proving_field(text, is_of_runs=False) or proving_field(text, is_of_runs=True):
        return True
    if liquid_named(text):
        return False
    if label.ideas & {"other", "money"}:
        return True
    is_known = bool(label.meanings) or label.is_something_else or "reading" in label.ideas
    return is_known and not label.is_doubtful and not re.search("[0-9]", text)


def _as_one(pieces: Sequence[Piece], line: Line) -> Piece:
    first, last = pieces[0], pieces[-1]
    return first._replace(kind=Is.WORDS, text=line.text[first.start : last.end], end=last.end, right=last.right)


def _parted(piece: Piece, line: Line) -> list[Piece]:
    """ "Ticket No. A-20968" is a label and its value, though both came as words."""
    found = _LABEL_AND_NAME.fullmatch(piece.text) if piece.is_words and not piece.is_in_a_sentence else None
    if not found or read_label(found[1]).name not in ("ticket", "equipment"):
        return [piece]
    parts = []
    for group, kind in ((1, Is.WORDS), (2, Is.NUMBER)):
        start, end = piece.start + found.start(group), piece.start + found.end(group)
        left, right = line.extent(start, end)
        parts.append(piece._replace(kind=kind, text=found[group], start=start, end=end, left=left, right=right))
    return parts


class LineReader:
    """Labels the values of one line. The words that are left over become heads for the lines below."""

    def __init__(self, line: Line, number: int, pieces: list[Piece], heads: Heads) -> None:
        self._line, self._number, self._heads = line, number, heads
        self._pieces = [part for piece in pieces for part in _parted(piece, line)]
        self._head_over: dict[Piece, Head | None] = {}
        self._used: set[Piece] = set()
        self._values: list[Value] = []

    def read(self) -> list[Value]:
        if any(piece.is_in_a_sentence for piece in self._pieces):
            self._read_pairs(has_names=False)
        elif all(piece.is_words for piece in self._pieces):
            self._read_words()
        else:
            self._read_figures()
        return sorted(self._values, key=lambda value: value.piece.start)

    def _read_words(self) -> None:
        """A line with no number: names in their boxes, a table's headers, or labels with names beside them."""
        labels = [read_label(piece.text) for piece in self._pieces]
        has_colon = any(piece.text.endswith(":") for piece in self._pieces[:-1])
        has_figure_label = any(label.is_of_a_figure for label in labels)
        boxes = [head for head in self._heads.fresh if head.label.name in NAMES and _is_known_label(head.text)]
        awaits_figures = any(head.is_of_a_figure for head in self._heads.fresh)
        fills_boxes = len(boxes) > 1 and not (has_figure_label or has_colon or awaits_figures)
        if fills_boxes:
            self._find_heads()
            self._take_words_under_heads()
        elif self._names_columns():
            for piece in self._pieces[1:]:
                self._add(self._pieces[0].text, piece)
            self._heads.add(self._pieces[1:], is_whole_line=True)
        elif has_figure_label and not has_colon:
            self._heads.add(self._pieces, is_whole_line=True)
        else:
            self._take_words_beside_labels()
            self._leave_heads()

    def _names_columns(self) -> bool:
        """As "Meter ID   M-101   M-102" does."""
        label, *names = self._pieces
        is_numbered = len(names) > 1 and all(
            re.search("[0-9]", name.text) and ":" not in name.text for name in names[:2]
        )
        return is_numbered and read_label(label.text).name in NAMES and not read_label(names[0].text).is_of_a_figure

    def _read_figures(self) -> None:
        self._find_heads()
        is_a_row = any(self._is_under_labels(run) for run in self._runs())
        self._read_pairs(has_names=not is_a_row)
        self._leave_heads()

    def _read_pairs(self, has_names: bool) -> None:
        if has_names:
            self._take_words_beside_labels()
        for run in self._runs():
            self._take(run)
        if any(value.is_under_its_label for value in self._values):
            self._take_words_under_heads()

    def _leave_heads(self) -> None:
        end_of_row = max((value.piece.end for value in self._values if value.is_under_its_label), default=0)
        left = [each for each in self._pieces if each.is_words and each not in self._used and each.start >= end_of_row]
        if left := [piece for piece in left if not piece.text.endswith(":") or len(self._pieces) == len(left)]:
            self._heads.add(left, is_whole_line=len(left) == len(self._pieces))

    def _find_heads(self) -> None:
        """Under a head such as "Lease", a cell such as "Harlan 142" is one name, and not a label with a number."""
        cells = [list(cell) for _, cell in groupby(self._pieces, lambda piece: piece.cell)]
        wholes = [_as_one(cell, self._line) for cell in cells]
        self._pieces = []
        for cell, whole, head in zip(cells, wholes, self._heads.over(wholes), strict=True):
            is_under_a_name = bool(head and head.label.name in NAMES and _is_known_label(head.text))
            has_a_figure = any(not each.is_words and not each.text.isdigit() for each in cell)
            label = read_label(cell[0].text)
            is_a_pair = ":" in whole.text or label.is_of_a_figure or (label.name == "ticket" and not label.is_doubtful)
            self._pieces += [whole] if len(cell) > 1 and is_under_a_name and not (has_a_figure or is_a_pair) else cell
        self._head_over = dict(zip(self._pieces, self._heads.over(self._pieces), strict=True))

    def _add(self, label: str, piece: Piece, is_under: bool = False) -> None:
        head = self._head_over.get(piece)
        self._values.append(Value(label.strip(" :"), piece, self._number, head, is_under))
        self._used.add(piece)
        if head and is_under:
            self._heads.note_values(head)

    def _after(self, piece: Piece, count: int) -> list[Piece]:
        at = self._pieces.index(piece)
        return self._pieces[at + 1 : at + 1 + count]

    def _name_from(self, first: Piece) -> list[Piece]:
        """The pieces to the end of the cell, or to the next label in it."""
        name = [first]
        for piece in self._after(first, len(self._pieces)):
            if piece.cell != first.cell or piece.text.endswith(":") or piece.kind is Is.DATE:
                break
            name.append(piece)
        return name

    def _is_name_after(self, words: Piece, following: Piece) -> bool:
        if words.text.endswith(":") and following.cell == words.cell:
            return True
        has_a_value = any(not piece.is_words for piece in self._after(following, 1))
        if words.text.endswith(":"):
            return not (has_a_value and _is_known_label(following.text))
        label = read_label(words.text)
        if label.name == "ticket" and _A_NUMBER_WITH_LETTERS.fullmatch(following.text):
            return True
        return label.name in NAMES and _is_known_label(words.text) and not _is_known_label(following.text)

    def _take_words_beside_labels(self) -> None:
        """Such as "Product: Diesel" and "Lease   Harmon B 3"."""
        for words, following in pairwise(self._pieces):
            is_free = words.is_words and words not in self._used and following.is_words
            if is_free and not following.text.endswith(":") and self._is_name_after(words, following):
                name = self._name_from(following)
                self._add(words.text, _as_one(name, self._line))
                self._used |= {words, *name}
                for piece in name:  # a remark may name what is billed, so its quantities count as small print
                    if KIND_OF.get(unit_named(piece.unit) or "") in AMOUNTS:
                        self._add(piece.unit, piece._replace(is_in_a_sentence=True))

    def _take_words_under_heads(self) -> None:
        for piece, head in self._head_over.items():
            if head and piece.is_words and piece not in self._used:
                self._add(head.text, piece, is_under=True)

    def _runs(self) -> list[_Run]:
        runs = [_Run(None, [])]
        for piece in self._pieces:
            if not piece.is_words and piece not in self._used:
                runs[-1].values.append(piece)
            elif not (runs[-1].values and piece.text.lower() in _CONNECTORS):
                runs.append(_Run(None if piece in self._used else piece, []))
        return [run for run in runs if run.values]

    def _is_label_of(self, words: Piece, values: list[Piece]) -> bool:
        """Whether words before some values are their label, and not just a cell of a table's row."""
        heads = [self._head_over.get(piece) for piece in values]
        first = heads[0]
        if words.cell == values[0].cell or not first or first.names_a_column:
            return True
        figure_heads = len({head for head in heads if head and head.is_of_a_figure})
        if figure_heads > 1:
            return False
        if figure_heads and names_a_sum(words.text) and not read_label(words.text).is_of_a_figure:
            return False
        if words.text.endswith(":") or _is_known_label(words.text):
            return True
        is_alone_after_the_table = first.has_values and sum(not piece.is_words for piece in self._pieces) <= 1
        if is_alone_after_the_table:
            return True
        has_its_own_head = self._head_over.get(words) not in (None, first)
        is_a_cell = has_its_own_head and (len(values) > 1 or _is_known_label(first.text))
        return not first.is_of_a_figure and not is_a_cell

    def _is_under_labels(self, run: _Run) -> bool:
        heads = [self._head_over.get(piece) for piece in run.values]
        if run.words and self._is_label_of(run.words, run.values):
            return False
        return any(head and _is_known_label(head.text) for head in heads)

    def _take(self, run: _Run) -> None:
        words, values = run.words if run.words not in self._used else None, run.values
        first, *others = (self._head_over.get(piece) for piece in values)
        is_one_cell = values[0].cell == values[-1].cell
        has_a_row_after_it = not is_one_cell and any(head and head.is_of_a_figure for head in others)
        if words and words.cell == values[0].cell and has_a_row_after_it:
            self._take_beside(words, values[:1])  # "Tank 4" names the row that follows it
            self._take_under_heads(values[1:])
        elif words and self._is_label_of(words, values):
            self._take_beside(words, values)
        elif run.words and run.words.cell == values[0].cell:  # its words have gone to the value before
            self._add(values[0].unit, values[0])
            self._take_under_heads(values[1:])
        elif not others and not (first and first.is_of_a_figure) and (after := self._words_after(values[0])):
            self._add(after, values[0])
        else:
            self._take_under_heads(values)

    def _take_pair(self, label: str, values: list[Piece], is_under: bool = False) -> bool:
        """A gravity and the temperature of its sample, under one label: "41.2 @ 72", or "Gravity / Temp"."""
        if len(values) != 2 or "gravity" not in read_label(f"{label} {values[0].unit}").ideas:
            return False
        gravity = _TEMPERATURE_IN_A_PAIR.sub("", label)
        if gravity == label and self._line.text[values[0].end : values[1].start].strip().lower() not in _CONNECTORS:
            return False
        self._add(gravity, values[0], is_under)
        self._add(" ".join([*gravity.split(), *values[0].unit.split(), "temperature"]), values[1], is_under)
        return True

    def _take_beside(self, words: Piece, values: list[Piece]) -> None:
        self._used.add(words)
        label = words.text.rstrip(":")
        if words.is_in_a_sentence:
            label = " ".join(_CLAUSE_END.split(label)[-1].split()[-_WORDS_OF_A_LABEL:])
        if self._take_pair(label, values):
            return
        self._add(f"{label} {self._words_after(values[0])}", values[0])
        for before, piece in pairwise(values):
            if piece.cell == before.cell or piece.kind is not before.kind:
                self._add(piece.unit, piece)
            else:
                self._add(label if piece.unit == values[0].unit else f"{label} ({piece.unit})", piece)
        for head in filter(None, map(self._head_over.get, values)) if len(values) > 1 else ():
            self._heads.note_values(head, as_column_name=read_label(label).is_of_a_figure)

    def _take_under_heads(self, values: list[Piece]) -> None:
        for head, group in groupby(values, self._head_over.get):
            pieces = list(group)
            if not (head and self._take_pair(head.text, pieces, is_under=True)):
                for piece in pieces:
                    self._add(head.text if head else piece.unit, piece, is_under=head is not None)

    def _words_after(self, value: Piece) -> str:
        """Words that follow a value in its cell and label no other, as in "8,500 gross gallons"."""
        later = [piece for piece in self._after(value, 2) if piece.cell == value.cell]
        if not later or not later[0].is_words or later[0] in self._used or self._line.text[value.end] != " ":
            return ""
        text = later[0].text
        if text.lower() in _CONNECTORS or text.endswith(":") or (len(later) > 1 and not text.endswith((" at", "@"))):
            return ""
        self._used.add(later[0])
        return " ".join(_CLAUSE_END.split(text)[0].split()[:_WORDS_OF_A_LABEL])
