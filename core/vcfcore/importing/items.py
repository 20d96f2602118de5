"""The figures on a page, each with the words that stand beside it and above it."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from vcfcore.importing.vocabulary import label_of_text
from vcfcore.quantities.dates import DATE, day_of
from vcfcore.quantities.units import UNITS, Kind, unit_named

_SPACED = r"(?<![0-9] )[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?(?! ?[0-9])"  # 30 015, if no other figure is as near
_NUMBER = rf"{_SPACED}|[-+]?(?:[0-9]+(?:[.,'][0-9]+)*\.?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_FRACTION = r"(?:[0-9]{1,2}/[0-9]{1,2}|[¼½¾⅛⅜⅝⅞])"
_INCHES = r"(?:1[01]|0?[0-9])"
_GAUGE = (
    rf"[0-9]{{1,3}} ?(?:'|’|′|ft\.?|feet)[ ,-]*{_INCHES}(?:\.[0-9]+)?(?:[ -]?{_FRACTION})?"
    rf"(?: ?(?:\"|”|″|''|in(?:ch(?:es)?)?\b\.?))?(?:,? ?{_FRACTION}\"?|, ?[0-7]\b)?"
    rf"|[0-9]{{1,2}} ?- ?{_INCHES}(?:[ -]{_FRACTION}|-[0-7]\b)?|[0-9]{{1,3}}[ -]{_FRACTION}\"?"
)
_VALUE = re.compile(
    r"(?<![\w#/&,-])(?<![0-9]\.)(?:(?P<time>[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[ap]m\b)?)"
    r"|(?P<part>[0-9]{1,2} ?/ ?10(?:ths?)?(?: ?%)?)"
    rf"|(?P<gauge>{_GAUGE})(?![0-9]|[.,/-][0-9])"
    rf"|(?P<number>(?:\$ ?)?(?:{_NUMBER}))(?![0-9/-]|[.,][0-9]|st\b|nd\b))",
    re.IGNORECASE,
)
_UNIT_AFTER = re.compile(r" ?(°? ?[^\s0-9,;:()@][^\s,;:()@]*|1/\S+)(?: ([^\s0-9,;:()@]+))?")
_CELL = re.compile(r"\S+(?: \S+)*")
_RULING = re.compile(r"[|│┃]|[._*=─-]{3,}|(?: \.){3,}|\.{2}")
# The 60 of "API @ 60" and of "Density 15C  835.2" belongs to the label.
_BASE_IN_A_LABEL = re.compile(
    r"(?:@|\bat|\bto|(?P<bare>[a-z)]|/))[ (]?(?P<base>(?:60|15|20)(?:\.0)?(?:/60)?)(?![0-9.,/])"
    r"(?P<scale> ?(?:°|º|o|deg\.? ?)? ?[FC]\b)?",
    re.IGNORECASE,
)
_SAID_AT_A_BASE = {"gravity", "volume", "net", "nsv", "gsv", "corrected", "corrected_to"}
_MOST_HEADER_LINES, _LONGEST_LINE = 3, 500


class Piece(NamedTuple):
    """A run of words, or one value, on a line. `kind` is "words", "number", "gauge", "part", "date" or "time"."""

    kind: str
    text: str
    line: int
    start: int
    end: int
    unit: str = ""


class Item(NamedTuple):
    """A value, with the words to its left, those above it, and the heading of its block."""

    piece: Piece
    beside: str
    is_next_to_it: bool
    above: str
    heading: str
    table_row: int = -1  # the line of its table's header, if it is one of several values under one


def _masked(line: str) -> str:
    """The line with the base temperatures that belong to labels hidden from the search for values."""
    for found in _BASE_IN_A_LABEL.finditer(line):
        words = re.split(r"\s{2}|[0-9](?=\s)", line[: found.start("base")])[-1]
        before, units = label_of_text(words), {unit_named(word) for word in re.findall(r"\w{3,}", words)}
        is_of_an_amount = before.ideas & _SAID_AT_A_BASE or units & set(UNITS[Kind.VOLUME])
        has_a_value = re.match(r"[^0-9]{0,24}(?:15 ?[°ºo]? ?C)?[\s:=)]*[0-9]", line[found.end() :]) and not re.match(
            r"\s{2,}[A-Za-z]{3}", line[found.end() :]
        )
        is_said_outright = (
            found["bare"] is None
            and "corrected_to" not in before.ideas
            and not re.search(r"[0-9]\s*(?:\S+\s*)?$", line[: found.start()].split("  ")[-1])
        )
        if (is_of_an_amount and (has_a_value or is_said_outright or found["scale"])) or (
            found["bare"] == "/" and found["scale"]
        ):
            start, end = found.span("base")
            line = line[:start] + "x" * (end - start) + line[end:]
    return line


def _unit_after(line: str, end: int) -> tuple[str, int]:
    found = _UNIT_AFTER.match(line, end)
    for words, stop in ((found[0], found.end()), (found[1], found.end(1))) if found else ():
        is_a_label = line[stop : stop + 1] == ":" or (
            words.strip().lower() in ("api", "sg", "in", "meter")
            and re.match(r" [A-Za-z@]|\s+[0-9]", line[stop:])
            and not re.match(r" (?:at|@) ?[0-9]", line[stop:])  # "42.3 API at 86 F"
            and line[end] == " "
        )
        if (
            not is_a_label
            and words not in (" of", " OF")
            and (unit := unit_named(words.strip().rstrip("."), Kind.TEMPERATURE))
        ):
            return unit, stop
    return "", end


def pieces_of(line: str, number: int) -> list[Piece]:
    line = _RULING.sub(lambda found: " " * len(found[0]) if len(found[0]) > 1 else "\t", line[:_LONGEST_LINE])
    masked, values = _masked(line), list[Piece]()
    for found in DATE.finditer(masked):
        if day_of(found[0]) and not re.fullmatch(r"[0-9]{1,2}-[0-9]{1,2}-[0-9]{2}\.?[0-9]+", found[0]):
            values.append(Piece("date", line[found.start() : found.end()], number, *found.span()))
            masked = masked[: found.start()] + " " * len(found[0]) + masked[found.end() :]
    end = 0
    for found in _VALUE.finditer(masked):
        unit, stop = _unit_after(masked, found.end())
        is_in_a_word = stop == found.end() and masked[stop : stop + 1].isalpha() and found.lastgroup == "number"
        if found.start() >= end and not is_in_a_word:
            start, end = found.start(), stop
            values.append(Piece(found.lastgroup or "", found[0].strip(" $").rstrip("."), number, start, stop, unit))
    rest = list(line)
    for value in values:
        rest[value.start : value.end] = "\t" * (value.end - value.start)
    words = [
        Piece("words", cell[0], number, *cell.span())
        for cell in _CELL.finditer("".join(rest))
        if re.search(r"[\w@#%]", cell[0])
    ]
    return _with_units_beside(sorted((*values, *words), key=lambda each: each.start))


def _with_units_beside(pieces: list[Piece]) -> list[Piece]:
    """A unit may stand in a column of its own, after its figure."""
    joined = list[Piece]()
    for piece, following in zip_longest(pieces, pieces[1:]):
        is_last_or_before_words = following is None or following.kind == "words"
        unit = (
            unit_named(piece.text.strip("()"), Kind.TEMPERATURE)
            if piece.kind == "words" and is_last_or_before_words
            else None
        )
        if unit and joined and joined[-1].kind == "number" and not joined[-1].unit:
            joined[-1] = joined[-1]._replace(unit=unit, end=piece.end)
        else:
            joined.append(piece)
    return joined


def side_of(words: str) -> str:
    """ "first" or "second", if the words say which gauge or reading and little else."""
    label = label_of_text(words)
    ideas = label.ideas - {"level", "reading", "volume", "tank", "meter", "line", "innage", "ullage", "bottom"}
    return next(iter(ideas)) if ideas in ({"first"}, {"second"}) and len(label.unread) < 2 and not label.unit else ""


def _distance(value: Piece, header: Piece) -> float:
    """0 or less where they overlap."""
    return max(header.start - value.end, value.start - header.end) + 0.01 * min(
        abs(header.start - value.start), abs(header.end - value.end)
    )


class _Headers:
    """The lines of words that head the values under them."""

    def __init__(self) -> None:
        self.lines: list[list[Piece]] = []
        self.has_values = False

    def above(self, values: list[Piece]) -> list[str]:
        if not self.lines:
            return [""] * len(values)
        *upper, lowest = self.lines
        nearest = [min(lowest, key=partial(_distance, value)) for value in values]
        own: list[Piece | None] = [
            each if _distance(value, each) <= 4 else None for value, each in zip(values, nearest, strict=True)
        ]
        if len(values) == len(lowest) > 1 and len(set(own) - {None}) < len(values):
            own = list(lowest)  # as many values as headers, though not under them
        words = []
        for at, (value, header) in enumerate(zip(values, own, strict=True)):
            text = header.text if header else ""
            sharing = [index for index, other in enumerate(own) if other is header]
            if (
                header and len(sharing) > 1
            ):  # "OBSERVED GTY and TEMP" over two values, or headers with one space between
                text = _share(text, sharing.index(at), len(sharing))
            spans = (_spanning(line, header or value, bool(header) and len(line) < len(lowest)) for line in upper)
            stacked = " ".join([*filter(None, spans), text]).strip()
            is_better = label_of_text(stacked).meanings and (
                not label_of_text(stacked).unread or not label_of_text(text).meanings
            )
            words.append(stacked if (is_better and not side_of(text)) or not text else text)
        return words


def _share(text: str, index: int, count: int) -> str:
    parts = re.split(r" (?:and|&|at|@) | ?/ ?(?=[A-Za-z]{3})", text, flags=re.IGNORECASE)
    if len(parts) == count:
        kept = [
            word for word in parts[0].split() if label_of_text(word).ideas & {"observed", "sample", "first", "second"}
        ]
        return " ".join([*kept, parts[index]]) if index else parts[0]
    return text.split()[index] if len(text.split()) == count else ""


def _spanning(line: list[Piece], under: Piece, is_a_group: bool) -> str:
    """The words of an upper line that stand over a column. A group's heading reaches to the next."""
    nearest = min(line, key=partial(_distance, under))
    if _distance(under, nearest) <= 0.5:
        return nearest.text
    before = [each for each in line if each.start <= under.start]
    return before[-1].text if before and is_a_group else ""


def _heading_of_the_line(pieces: list[Piece]) -> str:
    """The "Top" of "Top  ft 11  in 8  temp 64", which holds for all that follows it."""
    first = pieces[0].text
    bare = re.sub(r"(?i) (?:ft|feet)\W*$", "", first)
    is_alone = pieces[0].kind == "words" and (bare != first or pieces[1].kind == "words")
    return bare if is_alone and [each for each in pieces[1:] if side_of(each.text)] == [] and side_of(bare) else ""


def items_of(lines: Sequence[list[Piece]]) -> list[Item]:
    items, headers, headings, is_block_begun = list[Item](), _Headers(), list[Piece](), False
    for pieces in lines:
        values = [each for each in pieces if each.kind != "words"]
        sided = [each for each in pieces if each.kind == "words" and side_of(each.text)]
        figures = [each for each in values if each.kind not in ("date", "time")]
        if not pieces and (is_block_begun or headers.has_values):
            headers, headings, is_block_begun = _Headers(), [], False
        if sided and not figures and (len(sided) > 1 or sided[0] is pieces[0]):
            # A start and a finish with no figure between them are times, and head nothing.
            is_idle = len(headings) == 1 and not is_block_begun and side_of(headings[0].text) != side_of(sided[0].text)
            headings, is_block_begun = [] if is_idle else sided, False
        if pieces and not values:
            if headers.has_values:
                headers = _Headers()
            headers.lines = [*headers.lines[1 - _MOST_HEADER_LINES :], pieces]
        headers.has_values |= bool(values)
        is_block_begun |= bool(figures and headings)
        is_a_row = len(figures) > 1 and bool(headers.lines)
        own_heading = _heading_of_the_line(pieces) if values else ""
        for value, above in zip(values, headers.above(values), strict=True):
            left = [each for each in pieces if each.kind == "words" and each.start < value.start]
            is_next_to_it = bool(left) and pieces[pieces.index(value) - 1] is left[-1]
            heading = own_heading
            if headings and not heading:
                reaching = [each for each in headings if each.start <= value.end + 1] or headings
                heading = reaching[-1].text
            items.append(
                Item(
                    value,
                    left[-1].text if left else "",
                    is_next_to_it,
                    above,
                    heading,
                    headers.lines[-1][0].line if is_a_row else -1,
                )
            )
    return items
