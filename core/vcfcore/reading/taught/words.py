"""Cuts a cell of a page into words, numbers and dates."""

import re
from collections.abc import Iterator
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from vcfcore.reading.layouts.saved import key_of
from vcfcore.reading.pages.tokens import (
    BASE_TEMPERATURE,
    LINE_NUMBER,
    NUMBER_STARTS,
    UNMARKED_GAUGE,
    Is,
    Span,
    broken_number_at,
    is_unit,
    marked_value_at,
    number_at,
)
from vcfcore.reading.vocabulary import CELL_WORDS

_SEPARATORS = " :=#()[];"
_UNSPACED_SCRIPTS = "\u2e80-\uffff"  # Chinese, Japanese and Korean put no space before a figure
_WORD = re.compile(
    rf"@|/(?=[0-9])|[^\s:=#(@;]+?(?:(?=[\s:=#(@;]|$)|(?<=[^\W\d]\.)(?=[0-9]{{2}})|(?<=[{_UNSPACED_SCRIPTS}])(?=[-0-9]))"
)
_BEFORE_A_FOREIGN_UNIT = re.compile(r"-?[0-9]+(?:[.,][0-9]+)*(?=°?(?![ºª³²])[^\W\x00-\x7f])")
_FIRST_OF_A_PAIR = re.compile(r"-?[0-9]+[.,][0-9]+(?=[/@]-?[0-9]|@ )")  # as in 41.2/72
_SIGNED_APART = re.compile(r"\([0-9][0-9.,]*\)|[-−] [0-9][0-9.,]*")  # an accountant's minus, and a detached one
_LONGEST_UNIT = 6
_DIGITS_IN_A_LABEL = 2  # as in "Table 56" and "Meter 2"


class Sort(Enum):
    WORD = "word"
    NUMBER = "number"
    DATE = "date"
    CODE = "code"  # such as L-118
    BLANK = "blank"  # a dash or an N/A in a figure's place


class Token(NamedTuple):
    sort: Sort
    start: int
    end: int
    key: str
    unit: str = ""  # as it is written
    ends_a_label: bool = False  # a colon follows it
    may_be_in_a_label: bool = False  # as the 15 °C of "Density at 15 °C" is


def _value_at(cell: str, at: int, follows_a_number: bool) -> Span | None:
    if marked := marked_value_at(cell, at):
        return marked
    if cell[at] not in NUMBER_STARTS:
        return None
    if number := number_at(cell, at, follows_a_number):
        return number
    for pattern in (UNMARKED_GAUGE, _FIRST_OF_A_PAIR, _BEFORE_A_FOREIGN_UNIT):
        if found := pattern.match(cell, at):
            return Span(Is.NUMBER, at, found.end())
    return broken_number_at(cell, at)


def _spans(cell: str) -> Iterator[Span]:
    """A line's own number, as in "7. Meter factor", is left out."""
    line_number = LINE_NUMBER.match(cell)
    at = line_number.end() if line_number and line_number.end() < len(cell) else 0
    follows_a_number = False
    while at < len(cell):
        if cell[at] in _SEPARATORS:
            at += 1
            continue
        span = _value_at(cell, at, follows_a_number)
        if not span:
            word = _WORD.match(cell, at)
            span = Span(Is.WORDS, at, word.end() if word else at + 1)
        yield span
        at, follows_a_number = span.end, span.kind is Is.NUMBER and not span.unit


def _may_be_in_a_label(cell: str, span: Span) -> bool:
    before, text = cell[: span.start], cell[span.start : span.end]
    if before.rstrip().endswith((":", "=")):
        return False
    is_in_brackets = before.count("(") > before.count(")")
    is_short = text.isdigit() and len(text) <= _DIGITS_IN_A_LABEL
    return is_in_brackets or is_short or cell[span.end :].startswith(":") or bool(BASE_TEMPERATURE.match(text))


def _is_a_foreign_unit(text: str) -> bool:
    """One in another script. The layout knows what it is."""
    return len(text) <= _LONGEST_UNIT and not re.search("[A-Za-z]", text)


def _sort_of(span: Span, text: str) -> Sort:
    if span.kind is Is.WORDS:
        return Sort.CODE if any(map(str.isdigit, text)) else Sort.WORD
    return Sort.NUMBER if span.kind is Is.NUMBER else Sort.DATE


@lru_cache(maxsize=8192)
def tokens_of(cell: str) -> tuple[Token, ...]:
    """
    >>> cell = "Dichte bei 15 °C = 835,2"
    >>> [cell[token.start : token.end] for token in tokens_of(cell)]
    ['Dichte', 'bei', '15 °C', '835,2']
    """
    if cell.lower() in CELL_WORDS["blank"]:
        return (Token(Sort.BLANK, 0, len(cell), ""),)
    if (cell.lower() in CELL_WORDS["nothing"] and not is_unit(cell)) or _SIGNED_APART.fullmatch(cell):
        return (Token(Sort.NUMBER, 0, len(cell), key_of(cell)),)
    spans = [span for span in _spans(cell) if key_of(cell[span.start : span.end])]
    if [span.kind for span in spans] == [Is.NUMBER, Is.WORDS] and _is_a_foreign_unit(cell[spans[1].start :]):
        del spans[1]
    has_words = any(span.kind is Is.WORDS and cell[span.start] != "@" for span in spans)
    tokens = []
    for span in spans:
        text = cell[span.start : span.end]
        has_a_colon = cell[span.end :].lstrip(" .)]#").startswith((":", "="))
        is_in_a_label = span.kind is Is.NUMBER and has_words and _may_be_in_a_label(cell, span)
        tokens.append(
            Token(_sort_of(span, text), span.start, span.end, key_of(text), span.unit, has_a_colon, is_in_a_label)
        )
    return tuple(tokens)
