"""The labelled values of a page, in the order of reading. A label that stands once for each gauge is given its side."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from vcfcore.formats.page import Line
from vcfcore.reading.labels import FIRST, NAMES, SECOND, read_label
from vcfcore.reading.pages.heads import Heads
from vcfcore.reading.pages.lines import LineReader, Value
from vcfcore.reading.pages.pieces import Piece, pieces_of
from vcfcore.reading.pages.tokens import Is
from vcfcore.reading.vocabulary import liquid_named

_SIDE_WORDS = {FIRST: "Opening", SECOND: "Closing"}
_LONGEST_LINE = 1000  # characters
_FARTHEST_HEADING = 30  # lines above its figures

Pieces = Sequence[list[Piece]]  # of each line


class PageValues(NamedTuple):
    values: list[Value]
    sentences: set[int]  # the lines that are running text


def _side_named(piece: Piece) -> str:
    """For words that are a heading such as "1st (Top)", "Top gauge" or "End of delivery"."""
    if not piece.is_words or piece.is_in_a_sentence or liquid_named(piece.text):
        return ""
    label = read_label(re.sub(r"\(.*", "", piece.text) or piece.text)
    return label.side if len(label.unknown_words) < 2 else ""


def _side_on_its_line(value: Value, lines: Pieces) -> str:
    before = (piece for piece in reversed(lines[value.line]) if piece.end <= value.piece.start)
    return next(filter(None, map(_side_named, before)), "")


def _side_of_its_row(value: Value, lines: Pieces) -> str:
    """Where the line is named for nothing but a gauge, as "2nd" and "Top gauge" are."""
    first, *rest = lines[value.line]
    name = read_label(first.text)
    is_a_rows_name = value.is_under_its_label or (len(rest) > 2 and rest[0].is_words)
    is_of_a_gauge = name.ideas <= {FIRST, SECOND, "level", "bottom"} and not name.is_doubtful
    return _side_named(first) if is_a_rows_name and is_of_a_gauge else ""


def _side_above(value: Value, lines: Pieces) -> str:
    """That of the nearest heading above. Where headings stand side by side, the value goes with the one over it."""
    for pieces in reversed(lines[max(value.line - _FARTHEST_HEADING, 0) : value.line]):
        sides = [_side_named(piece) for piece in pieces]
        if not any(sides) or any(piece.kind is Is.NUMBER for piece in pieces):
            continue
        if len(set(sides) - {""}) == 1:
            return max(sides)
        middle = value.piece.left + value.piece.right
        distances = [abs(piece.left + piece.right - middle) for piece in pieces]
        return sides[distances.index(min(distances))]
    return ""


def _sides_of(values: Sequence[Value], lines: Pieces) -> list[str]:
    """The sides of values that have one label. They count only if they tell the values apart."""
    if len(values) == 1:
        return [_side_of_its_row(values[0], lines)]
    for side_of in (_side_on_its_line, _side_above):
        sides = [side_of(value, lines) for value in values]
        if FIRST in sides and SECOND in sides:
            return sides
    return [""] * len(values)


def _with_sides(values: list[Value], lines: Pieces) -> list[Value]:
    by_label: dict[str, list[int]] = defaultdict(list)
    for at, value in enumerate(values):
        label = read_label(value.label)
        if value.piece.kind is Is.NUMBER and not (value.piece.is_in_a_sentence or label.side or label.name in NAMES):
            by_label[value.label.casefold()].append(at)
    sided = list(values)
    for indices in by_label.values():
        for at, side in zip(indices, _sides_of([values[at] for at in indices], lines), strict=True):
            if side:
                sided[at] = values[at]._replace(label=f"{_SIDE_WORDS[side]} {values[at].label}".strip())
    return sided


def values_on(lines: Sequence[Line], first_line: int = 0) -> PageValues:
    """The lines are numbered from `first_line`."""
    heads, values, all_pieces, sentences = Heads(), list[Value](), list[list[Piece]](), set[int]()
    for number, whole in enumerate(lines):
        line = whole._replace(text=whole.text[:_LONGEST_LINE])
        pieces = pieces_of(line, first_line + number - 1 in sentences) if line.text.strip(" |") else []
        all_pieces.append(pieces)
        if any(piece.is_in_a_sentence for piece in pieces):
            sentences.add(first_line + number)
        if pieces:
            heads.next_line()
            values += LineReader(line, number, pieces, heads).read()
    return PageValues(
        [each._replace(line=each.line + first_line) for each in _with_sides(values, all_pieces)], sentences
    )
