"""Cuts a line of a page into pieces: runs of words, numbers with their units, and dates.

A token is taken whole or not at all: 41:2 is never 41.
"""

import re
from collections.abc import Iterator
from enum import Enum
from itertools import zip_longest
from typing import NamedTuple

from vcfcore.formats.page import Line
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.units import unit_named
from vcfcore.reading.labels import read_label
from vcfcore.reading.vocabulary import folded

_CELL = re.compile(r"[^\s|│¦](?:[^\s|│¦]| (?=[^\s|│¦]))*")
_LEADER = re.compile(r"(?:\. ?){3,}|[_=*─━]{3,}|-{3,}|…+|(?<=\s)[=·•](?=\s)")
_FORMULA = re.compile(r"(?:= ?)?\([0-9]{1,2}\)(?: ?[-+x×*/−] ?\([0-9]{1,2}\))+|\[[^\[\]]*[0-9] ?[-+x×*/−] ?[^\[\]]*\]")
# A number, perhaps with its unit, that is starred, bracketed or underlined: **5923**, [5923 gal], 49.2†.
_EMPHASISED = re.compile(
    r"(?<![^\s:=])(?:[*\[{«“~≈]*|_+)([0-9][0-9.,]*(?: ?[A-Za-z]{1,7})?)(?:[*\]}»”†‡?!]*|_+)(?=\s|$)"
)
_TOKEN_START = re.compile(r"(?<![^\s:=#(@;])(?=\S)|(?<=[a-zA-Z]{2}\.)(?=[0-9]{2})")
_ENDS = r"(?=$|[\s)]|[.,;](?:\s|$))"
_TIME = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[AP]M)?"
_AFTER_A_DATE = re.compile(rf"(?:[ T]{_TIME}Z?| [0-2][0-9][0-5][0-9])?{_ENDS}", re.IGNORECASE)
_TIME_ALONE = re.compile(_TIME + _ENDS, re.IGNORECASE)
_FRACTION = r"(?:[0-9]{1,2}/[0-9]{1,2}|[¼½¾⅛⅜⅝⅞])"
_INCH_MARK = r"""(?:"|”|″|''| ?in(?:ch(?:es)?)?\b\.?)"""
_FEET = r"[0-9]{1,3}(?:['’′]| ?f(?:ee)?t\b\.?)"
_INCHES = rf"[0-9]{{1,2}}(?:\.[0-9]+)?(?:[ -]?{_FRACTION})?{_INCH_MARK}?"
_GAUGES = (
    rf"{_FEET},?[ -]*{_INCHES}(?:, [0-7])?",
    r"[0-9]{1,3}['’′]",
    r"""[0-9]{1,3}(?:\.[0-9]+)?["”″]""",
    rf"[0-9]{{1,3}}[ -]{_FRACTION}{_INCH_MARK}?",
)
_GAUGE = re.compile(f"(?:{'|'.join(_GAUGES)}){_ENDS}", re.IGNORECASE)
_UNMARKED_GAUGE = re.compile(rf"[0-9]{{1,2}}-[0-9]{{1,2}}(?:[- ](?:{_FRACTION}|[0-7]))?{_ENDS}")
_PART_OF_A_PERCENT = re.compile(rf"[0-9]{{1,2}} ?/ ?10(?:ths)? ?%{_ENDS}")
_NUMBER = re.compile(r"[-+−]?[$€£]?(?:[0-9]+(?:[.,'’][0-9]+)*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_SPACED_NUMBER = re.compile(r"[-+−]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?(?![0-9.,])")
_BROKEN_NUMBER = re.compile(rf"(?=\S*[0-9]\S*[0-9])[0-9OoIl]+(?:[.,:;][0-9OoIl]+)+{_ENDS}")
_END = re.compile(_ENDS)
_WORD = re.compile(r" ?[^\s,;]+")
_LINE_NUMBER = re.compile(r"\(?[0-9]{1,2}[.)](?= [^\W\d]|$)")
_TEST_TEMPERATURE = re.compile(r"(?:60|15|20|40|50|100|135|140)(?:[.,]0)?(?![0-9.,])")
_BASE_TEMPERATURE = re.compile(r"(?:60|15|20)(?: ?(?:[°º]|deg\.?) ?[FC]?| ?[FC])?$", re.IGNORECASE)
_LEADS_TO_A_NUMBER = re.compile(r"(?:@|\b(?:at|to|or|a|bei|bij|em|table|tabla|tabelle|line|grade|pg|iso|astm))\s*$")
_WORDS_BEFORE_UNITS = ("meter", "meters", "api gravity", "st")  # on a page, as in "1st"
_PADDED_DAY = re.compile(r"(?<=\b[A-Za-z]{3}) (?= [0-9], [0-9]{4})")
_TABLE_NUMBERS = ("6", "11", "13", "24", "52", "54", "56", "57")
_MOST_WORDS_IN_A_UNIT = 3
_DIGITS_OF_A_FIGURE = 3  # among words, a shorter whole number is part of a name
_WORDS_IN_A_SENTENCE = 9
_UNKNOWN_SHARE_OF_A_SENTENCE = 0.4


class Is(Enum):
    WORDS = "words"
    NUMBER = "number"
    DATE = "date"  # or a time of day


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


class _Span(NamedTuple):
    kind: Is
    start: int
    end: int
    unit: str = ""


def _is_unit(spelling: str) -> bool:
    return bool(unit_named(spelling)) and spelling.strip().lower() not in _WORDS_BEFORE_UNITS


def _unit_after(cell: str, at: int) -> tuple[int, str] | None:
    """Where a number ends with its unit, and that unit. None if something else is stuck to the number."""
    ends, end = list[int](), at
    while len(ends) < _MOST_WORDS_IN_A_UNIT and (word := _WORD.match(cell, end)):
        end = word.end()
        ends.append(end if "(" in word[0] else word.start() + len(word[0].rstrip(".)")))
        if word[0].endswith(".") and not word[0].lower().endswith("deg."):  # the sentence ends
            break
    for end in reversed(ends):
        is_next_label = cell[end : end + 1] == ":" or re.match(r" (?:gravity|@)", cell[end:], re.IGNORECASE)
        if _is_unit(cell[at:end]) and not is_next_label:
            return end, cell[at:end].strip()
    if cell[at : at + 1] in ("°", "º") and _END.match(cell, at + 1):
        return at + 1, ""
    return (at, "") if _END.match(cell, at) else None


def _is_part_of_the_label(cell: str, start: int, end: int, before: str, follows_a_value: bool) -> bool:
    """As in "Density at 15 °C", "API 60", "Table 56", "(1 - 2)", "Trailer 2 No.", or a line's own number."""
    text, words = cell[start:end], folded(before)
    if before.count("(") > before.count(")") and not (before.endswith("(") and cell[end : end + 1] == ")"):
        return True
    if (not cell[:start].strip("(") and _LINE_NUMBER.match(cell)) or cell[end : end + 1] == ":":
        return True
    if follows_a_value and words.strip() in ("@", "at", "/"):
        return False
    if _LEADS_TO_A_NUMBER.search(words) and (_TEST_TEMPERATURE.match(text) or text.isdigit()):
        return not follows_a_value or "." not in text
    if not _BASE_TEMPERATURE.match(text) or before.rstrip().endswith(":"):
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
        named = read_label(" ".join(re.split(r"[0-9,;]", after)[0].split()[:_MOST_WORDS_IN_A_UNIT]))
        return is_short or not named.is_of_a_figure or (named.is_doubtful and not named.ideas)
    return is_short and bool(before.strip()) and not label.unit


def _value_at(cell: str, at: int, before: str, follows_a_value: bool) -> _Span | None:
    if (date := DATE.match(cell, at)) and (rest := _AFTER_A_DATE.match(cell, date.end())):
        return _Span(Is.DATE, at, rest.end())
    if cell[at] not in "0123456789-+−$€£.,":
        return None
    if time := _TIME_ALONE.match(cell, at):
        return _Span(Is.DATE, at, time.end())
    if found := _PART_OF_A_PERCENT.match(cell, at) or _GAUGE.match(cell, at):
        return _Span(Is.NUMBER, at, found.end())
    if (found := _UNMARKED_GAUGE.match(cell, at)) and "gauge" in read_label(before).name:
        return _Span(Is.NUMBER, at, found.end())
    spaced = _SPACED_NUMBER.match(cell, at)
    is_alone = spaced and not follows_a_value and not re.match(r" [0-9]", cell[spaced.end() :])
    number = spaced if is_alone else _NUMBER.match(cell, at)
    if not number or not (ending := _unit_after(cell, number.end())):
        broken = _BROKEN_NUMBER.match(cell, at)
        return _Span(Is.NUMBER, at, broken.end()) if broken else None
    end, unit = ending
    if _is_part_of_the_label(cell, at, end, before, follows_a_value) or _is_part_of_a_name(cell, at, end, before):
        return None
    return _Span(Is.NUMBER, at, end, unit)


def _words_between(cell: str, start: int, end: int) -> Iterator[_Span]:
    """A colon ends a label, so it parts one run of words from the next."""
    for found in re.finditer(r"[^:]+(?::(?![0-9]{2}\b)|$)|[^:]*:[^:]*", cell[start:end]):
        text = found[0].lstrip(" ,;.)")
        first = start + found.end() - len(text)
        if text := text.rstrip(" (=,;"):
            yield _Span(Is.WORDS, first, first + len(text))


def _spans(cell: str) -> Iterator[_Span]:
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
        is_unit = piece.is_words and _is_unit(piece.text.strip("()[]")) and not piece.text.endswith(":")
        is_alone = not following or following.cell != piece.cell
        if last and is_unit and is_alone and last.kind is Is.NUMBER and not last.unit and not is_before_a_number:
            joined[-1] = last._replace(text=f"{last.text} {piece.text.strip('()[]')}", unit=piece.text.strip("()[]"))
        elif last and is_unit and is_alone and last.is_words and is_before_a_number and len(joined) == 1:
            joined[-1] = last._replace(text=f"{last.text.rstrip(':')} ({piece.text.strip('()[]')})", end=piece.end)
        elif re.search(r"[\w@/#%]", line.text[piece.start : piece.end]):
            joined.append(piece)
    return joined


def _as_headers(pieces: list[Piece]) -> list[Piece]:
    """All as words, if the line's only numbers are the ends of headers: a base such as "60 °F", or a table's number."""
    numbers = [at for at, piece in enumerate(pieces) if not piece.is_words]
    if not numbers or len(pieces) <= 2 * len(numbers):
        return []
    has_units = sum(_is_unit(piece.text.strip("()")) for piece in pieces) > 1
    for at in numbers:
        is_labelled = at > 0 and "temperature" in read_label(pieces[at - 1].text).ideas
        is_a_base = bool(pieces[at].unit and _BASE_TEMPERATURE.match(pieces[at].text)) and not is_labelled
        if not is_a_base and not (has_units and pieces[at].text in _TABLE_NUMBERS):
            return []
    return [piece._replace(kind=Is.WORDS) for piece in pieces]


def _without_emphasis(found: re.Match[str]) -> str:
    """Spaces take its place, so that the number stays where it is."""
    return found[1].rjust(found.end(1) - found.start()).ljust(len(found[0]))


def pieces_of(line: Line, follows_a_sentence: bool = False) -> list[Piece]:
    """
    >>> [each.text for each in pieces_of(Line("Density at 15 °C: 835.0 kg/m3   Net (3 x 10) .... 11 777 L"))]
    ['Density at 15 °C:', '835.0 kg/m3', 'Net (3 x 10)', '11 777 L']
    """
    text, pieces = _PADDED_DAY.sub(".", line.text), []
    for aside in (_FORMULA, _LEADER):
        text = aside.sub(lambda found: " " * len(found[0]), text)
    text = _EMPHASISED.sub(_without_emphasis, text)
    for number, cell in enumerate(_CELL.finditer(text)):
        is_sentence = _is_a_sentence(cell[0], follows_a_sentence and not number)
        for span in _spans(cell[0]):
            start, end = cell.start() + span.start, cell.start() + span.end
            left, right = line.extent(start, end)
            pieces.append(Piece(span.kind, text[start:end], start, end, left, right, number, span.unit, is_sentence))
    return _as_headers(pieces) or _with_units_joined(pieces, line)
