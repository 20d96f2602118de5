"""Cuts a line of a page into pieces: runs of words, numbers with their units, and dates. The vocabulary tells which
numbers are only part of a label or a name.
"""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from vcfcore.formats.page import Line
from vcfcore.reading.labels import read_label
from vcfcore.reading.pages.tokens import (
    BASE_TEMPERATURE,
    CELL,
    LINE_NUMBER,
    NUMBER_STARTS,
    UNMARKED_GAUGE,
    Is,
    Span,
    broken_number_at,
    is_unit,
    marked_value_at,
    number_at,
    without_asides,
)
from vcfcore.reading.vocabulary import folded

_TOKEN_START = re.compile(r"(?<![^\s:=#(@;])(?=\S)|(?<=[a-zA-Z]{2}\.)(?=[0-9]{2})")
_TEST_TEMPERATURE = re.compile(r"(?:60|15|20|40|50|100|135|140)(?:[.,]0)?(?![0-9.,])")
_LEADS_TO_A_NUMBER = re.compile(r"(?:@|\b(?:at|to|or|a|bei|bij|em|table|tabla|tabelle|line|grade|pg|iso|astm))\s*$")
_TABLE_NUMBERS = ("6", "11", "13", "24", "52", "54", "56", "57")
_WORDS_OF_A_LABEL = 3  # that are looked at after a number
_DIGITS_OF_A_FIGURE = 3  # among words, a shorter whole number is part of a name
_WORDS_IN_A_SENTENCE = 9
_UNKNOWN_SHARE_OF_A_SENTENCE = 0.4


class Piece(NamedTuple):
    """`start` and `end` count characters in the line. `left` and `right` are where it stands on paper."""

    kind: Is
    text: str
    start: int
    end: int
    left: float
    right: float
    cell: int  # pieces with only one space between them are in the same cell
    unit: str = ""  # as it is written
    is_in_a_sentence: bool = False

    @property
    def is_words(self) -> bool:
        return self.kind is Is.WORDS


def _is_part_of_the_label(cell: str, start: int, end: int, before: str, follows_a_value: bool) -> bool:
    """As in "Density at 15 °C", "API 60", "Table 56", "(1 - 2)", "Trailer 2 No.", or a line's own number."""
    text, words = cell[start:end], folded(before)
    if before.count("(") > before.count(")") and not (before.endswith("(") and cell[end : end + 1] == ")"):
        return True
    if (not cell[:start].strip("(") and LINE_NUMBER.match(cell)) or cell[end : end + 1] == ":":
        return True
    if follows_a_value and words.strip() in ("@", "at", "/"):
        return False
    if _LEADS_TO_A_NUMBER.search(words) and (_TEST_TEMPERATURE.match(text) or text.isdigit()):
        return not follows_a_value or "." not in text
    if not BASE_TEMPERATURE.match(text) or before.rstrip().endswith(":"):
        return False
    label = read_label(before) if before.strip(" (") else None
    return before.endswith("(") or bool(label and ("gravity" in label.ideas or label.is_of_an_amount))


def _is_part_of_a_name(cell: str, start: int, end: int, before: str) -> bool:
    """A bare whole number among words, as in "87 Regular", "No. 6 fuel oil" or "Harmon B 3"."""
    text, after = cell[start:end], cell[end:].strip(" .,;)")
    if not text.isdigit() or (not before.strip() and not after) or before.strip() in ("@", "/", "at"):
        return False
    if before.rstrip().endswith(":") and not after[:1].isalpha():
        return False
    label, is_short = read_label(before), len(text) < _DIGITS_OF_A_FIGURE
    if label.is_of_a_figure or (label.name in ("ticket", "equipment") and not (is_short and after)):
        return False
    if after[:1].isalpha():
        named = read_label(" ".join(re.split(r"[0-9,;]", after)[0].split()[:_WORDS_OF_A_LABEL]))
        return is_short or not named.is_of_a_figure or (named.is_doubtful and not named.ideas)
    return is_short and bool(before.strip()) and not label.unit


def _value_at(cell: str, at: int, before: str, follows_a_value: bool) -> Span | None:
    if marked := marked_value_at(cell, at):
        return marked
    if cell[at] not in NUMBER_STARTS:
        return None
    if (found := UNMARKED_GAUGE.match(cell, at)) and "gauge" in read_label(before).name:
        return Span(Is.NUMBER, at, found.end())
    number = number_at(cell, at, follows_a_value)
    if not number:
        return broken_number_at(cell, at)
    if _is_part_of_the_label(cell, at, number.end, before, follows_a_value):
        return None
    return None if _is_part_of_a_name(cell, at, number.end, before) else number


def _words_between(cell: str, start: int, end: int) -> Iterator[Span]:
    """A colon ends a label, so it parts one run of words from the next."""
    for found in re.finditer(r"[^:]+(?::(?![0-9]{2}\b)|$)|[^:]*:[^:]*", cell[start:end]):
        text = found[0].lstrip(" ,;.)")
        first = start + found.end() - len(text)
        if text := text.rstrip(" (=,;"):
            yield Span(Is.WORDS, first, first + len(text))


def _spans(cell: str) -> Iterator[Span]:
    done = 0
    for token in _TOKEN_START.finditer(cell):
        at = token.start()
        if at >= done and (value := _value_at(cell, at, cell[done:at].rpartition(": ")[2] or cell[done:at], done > 0)):
            yield from _words_between(cell, done, at)
            yield value
            done = value.end
    yield from _words_between(cell, done, len(cell))


def _is_a_sentence(cell: str, follows_one: bool) -> bool:
    words = re.findall(r"[^\W\d_]{2,}", cell)
    if follows_one and cell[0].islower() and len(words) > 1:
        return True
    if len(words) < _WORDS_IN_A_SENTENCE:
        return False
    unknown = sum(read_label(word).is_doubtful or word in ("is", "are", "to", "be") for word in words[:40])
    return unknown > _UNKNOWN_SHARE_OF_A_SENTENCE * len(words[:40])


def _with_units_joined(pieces: list[Piece], line: Line) -> list[Piece]:
    """A unit in a cell of its own belongs to the number before it, or to the label if a number comes after it."""
    joined: list[Piece] = []
    for piece, following in zip_longest(pieces, pieces[1:]):
        last, is_before_a_number = joined[-1] if joined else None, following and following.kind is Is.NUMBER
        names_a_unit = piece.is_words and is_unit(piece.text.strip("()[]")) and not piece.text.endswith(":")
        is_alone = not following or following.cell != piece.cell
        if last and names_a_unit and is_alone and last.kind is Is.NUMBER and not last.unit and not is_before_a_number:
            joined[-1] = last._replace(text=f"{last.text} {piece.text.strip('()[]')}", unit=piece.text.strip("()[]"))
        elif last and names_a_unit and is_alone and last.is_words and is_before_a_number and len(joined) == 1:
            joined[-1] = last._replace(text=f"{last.text.rstrip(':')} ({piece.text.strip('()[]')})", end=piece.end)
        elif re.search(r"[\w@/#%]", line.text[piece.start : piece.end]):
            joined.append(piece)
    return joined


def _as_headers(pieces: list[Piece]) -> list[Piece]:
    """All as words, if the line's only numbers are the ends of headers: a base such as "60 °F", or a table's number."""
    numbers = [at for at, piece in enumerate(pieces) if not piece.is_words]
    if not numbers or len(pieces) <= 2 * len(numbers):
        return []
    has_units = sum(is_unit(piece.text.strip("()")) for piece in pieces) > 1
    for at in numbers:
        is_labelled = at > 0 and "temperature" in read_label(pieces[at - 1].text).ideas
        is_a_base = bool(pieces[at].unit and BASE_TEMPERATURE.match(pieces[at].text)) and not is_labelled
        if not is_a_base and not (has_units and pieces[at].text in _TABLE_NUMBERS):
            return []
    return [piece._replace(kind=Is.WORDS) for piece in pieces]


def pieces_of(line: Line, follows_a_sentence: bool = False) -> list[Piece]:
    """
    >>> [each.text for each in pieces_of(Line("Density at 15 °C: 835.0 kg/m3   Net (3 x 10) .... 11 777 L"))]
    ['Density at 15 °C:', '835.0 kg/m3', 'Net (3 x 10)', '11 777 L']
    """
    text, pieces = without_asides(line.text), []
    for number, cell in enumerate(CELL.finditer(text)):
        is_sentence = _is_a_sentence(cell[0], follows_a_sentence and not number)
        for span in _spans(cell[0]):
            start, end = cell.start() + span.start, cell.start() + span.end
            left, right = line.extent(start, end)
            pieces.append(Piece(span.kind, text[start:end], start, end, left, right, number, span.unit, is_sentence))
    return _as_headers(pieces) or _with_units_joined(pieces, line)
