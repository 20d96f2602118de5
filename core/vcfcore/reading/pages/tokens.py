"""Numbers, gauges and dates in a line of a page, known by their shape alone and so in any language.

A token is taken whole or not at all: 41:2 is never 41.
"""

import re
from enum import Enum
from typing import NamedTuple

from vcfcore.quantities.dates import DATE
from vcfcore.quantities.units import unit_named

NUMBER_STARTS = "0123456789-+−$€£.,"
CELL = re.compile(r"[^\s|│¦](?:[^\s|│¦]| (?=[^\s|│¦]))*")
_LEADER = re.compile(r"(?:\. ?){3,}|[_=*─━]{3,}|-{3,}|…+|(?<=\s)[=·•](?=\s)")
_FORMULA = re.compile(r"(?:= ?)?\([0-9]{1,2}\)(?: ?[-+x×*/−] ?\([0-9]{1,2}\))+|\[[^\[\]]*[0-9] ?[-+x×*/−] ?[^\[\]]*\]")
# A number, perhaps with its unit, that is starred, bracketed or underlined: **5923**, [5923 gal], 49.2†.
_EMPHASISED = re.compile(
    r"(?<![^\s:=])(?:[*\[{«“~≈]*|_+)([0-9][0-9.,]*(?: ?[A-Za-z]{1,7})?)(?:[*\]}»”†‡?!]*|_+)(?=\s|$)"
)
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
UNMARKED_GAUGE = re.compile(rf"[0-9]{{1,2}}-[0-9]{{1,2}}(?:[- ](?:{_FRACTION}|[0-7]))?{_ENDS}")
_PART_OF_A_PERCENT = re.compile(rf"[0-9]{{1,2}} ?/ ?10(?:ths)? ?%{_ENDS}")
_NUMBER = re.compile(r"[-+−]?[$€£]?(?:[0-9]+(?:[.,'’][0-9]+)*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_SPACED_NUMBER = re.compile(r"[-+−]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?(?![0-9.,])")
_BROKEN_NUMBER = re.compile(rf"(?=\S*[0-9]\S*[0-9])[0-9OoIl]+(?:[.,:;][0-9OoIl]+)+{_ENDS}")
_END = re.compile(_ENDS)
_WORD = re.compile(r" ?[^\s,;]+")
LINE_NUMBER = re.compile(r"\(?[0-9]{1,2}[.)](?= [^\W\d]|$)")
BASE_TEMPERATURE = re.compile(r"(?:60|15|20)(?: ?(?:[°º]|deg\.?) ?[FC]?| ?[FC])?$", re.IGNORECASE)
_WORDS_BEFORE_UNITS = ("meter", "meters", "api gravity", "st")  # on a page, as in "1st"
_PADDED_DAY = re.compile(r"(?<=\b[A-Za-z]{3}) (?= [0-9], [0-9]{4})")
_MOST_WORDS_IN_A_UNIT = 3


class Is(Enum):
    WORDS = "words"
    NUMBER = "number"
    DATE = "date"  # or a time of day


class Span(NamedTuple):
    kind: Is
    start: int
    end: int
    unit: str = ""


def is_unit(spelling: str) -> bool:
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
        if is_unit(cell[at:end]) and not is_next_label:
            return end, cell[at:end].strip()
    if cell[at : at + 1] in ("°", "º") and _END.match(cell, at + 1):
        return at + 1, ""
    return (at, "") if _END.match(cell, at) else None


def marked_value_at(cell: str, at: int) -> Span | None:
    """A date, a time, a gauge or a fraction of a percent, whose marks show what it is."""
    if (date := DATE.match(cell, at)) and (rest := _AFTER_A_DATE.match(cell, date.end())):
        return Span(Is.DATE, at, rest.end())
    if not cell[at].isdigit():
        return None
    if time := _TIME_ALONE.match(cell, at):
        return Span(Is.DATE, at, time.end())
    found = _PART_OF_A_PERCENT.match(cell, at) or _GAUGE.match(cell, at)
    return Span(Is.NUMBER, at, found.end()) if found else None


def number_at(cell: str, at: int, follows_a_value: bool) -> Span | None:
    """With its unit. Spaces mark its thousands only if no other number stands next to it."""
    spaced = _SPACED_NUMBER.match(cell, at)
    is_alone = spaced and not follows_a_value and not re.match(r" [0-9]", cell[spaced.end() :])
    number = spaced if is_alone else _NUMBER.match(cell, at)
    ending = _unit_after(cell, number.end()) if number else None
    return Span(Is.NUMBER, at, *ending) if ending else None


def broken_number_at(cell: str, at: int) -> Span | None:
    """One that a scanner or a typist has spoilt, as in 4O.7 or 41:2."""
    broken = _BROKEN_NUMBER.match(cell, at)
    return Span(Is.NUMBER, at, broken.end()) if broken else None


def _without_emphasis(found: re.Match[str]) -> str:
    """Spaces take its place, so that the number stays where it is."""
    return found[1].rjust(found.end(1) - found.start()).ljust(len(found[0]))


def without_asides(text: str) -> str:
    """A line less its leaders, its hints of a formula and its marks of emphasis. Every character keeps its place."""
    text = _PADDED_DAY.sub(".", text)
    for aside in (_FORMULA, _LEADER):
        text = aside.sub(lambda found: " " * len(found[0]), text)
    return _EMPHASISED.sub(_without_emphasis, text)
