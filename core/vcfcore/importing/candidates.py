"""What each figure on a page may be, from its label and its size."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from vcfcore.calculations.calculation import HEADING_FIELDS
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.importing.items import Item, Piece, side_of
from vcfcore.importing.vocabulary import CELL_PATTERNS, Label, label_of_text
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import KIND_OF, UNITS, Kind, unit_named
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.fields import squeezed
from vcfcore.worksheets.lines import CLOSING

_ONLY_QUALIFIES = {
    "first",
    "second",
    "bottom",
    "observed",
    "corrected",
    "sample",
    "gross",
    "net",
    "line",
    "level",
    "meter",
    "tank",
    "reading",
}
_TAKES_A_SIDE = {"gauge", "water_gauge", "free_water", "temperature", "tov", "volume"}
_FACTORS = (0.6, 1.3)
# A figure outside these is not that field's, whatever stands beside it.
_SIZES = {"temperature": (-60.0, 480.0), "ambient": (-70.0, 140.0), "pressure": (-15.0, 20000.0), "sw": (0.0, 100.0)}
_SIZES |= {"factor": _FACTORS, "alpha": (1e-4, 2e-3), "density": (-10.0, 1300.0), "base": (15.0, 60.0)}
_SIZES |= dict.fromkeys(("ctl", "vcf", "cpl", "ctpl", "ccf", "csw", "ctsh"), _FACTORS)
_NAMES = {field.name for field in HEADING_FIELDS}
# A label and its words or its number in one cell: "Lease: Osprey 4", "Ticket # L-20931".
_LABELLED = re.compile(
    r"([^:]+?) ?: ?(.+?)(?: [A-Za-z.]+(?: [A-Za-z.#]+)?:.*)?"
    r"|(.+?(?:[A-Za-z.]|#)) ?((?<=[ #])[A-Z]{0,4}-?[0-9]\S*(?: [0-9]\S*){0,2})(?: [A-Za-z].*)?"
)

# "Rocky Flat run ticket   No 4918".
_AFTER_A_TITLE = re.compile(r"\b((?:[a-z]+ ){0,2}[a-z]+)\s+(?:no\.?|number|#)[\s:]+(\S*[0-9]\S*)", re.IGNORECASE)


class Candidate(NamedTuple):
    """`meanings` are as a label's. A lower `rank` is a plainer label."""

    item: Item
    words: str
    label: Label
    meanings: tuple[tuple[str, ...], ...]
    units: tuple[str, ...]  # as written; a form for both systems gives two
    rank: int

    @property
    def name(self) -> str:
        return self.meanings[0][0] if self.meanings else ""

    @property
    def key(self) -> str:
        """Under which its label is remembered."""
        return squeezed(f"{side_of(self.item.heading)} {self.words or self.item.beside + self.item.above}")


def _units_named(words: str) -> tuple[str, tuple[str, ...]]:
    """A label such as "Gallons / Liters" with only one of its units, and both of them."""
    for pair in re.finditer(r"(\S+) ?/ ?(\S+)", words):
        units = [unit_named(each.strip("()"), Kind.TEMPERATURE) for each in pair.groups()]
        if units[0] and units[1] and KIND_OF[units[0]] is KIND_OF[units[1]]:
            return words.replace(pair[0], f"({units[0]})"), (units[0], units[1])
    return words, ()


def _words_for(item: Item) -> str:
    """The label: the words beside the value, those above it, or both."""
    beside, above = item.beside.strip(" :=-"), item.above
    near, over = label_of_text(beside), label_of_text(above)
    is_plain = bool(near.meanings) and not (near.is_doubtful and over.meanings and item.table_row >= 0)
    if beside and above and not (near.unread or over.unread):
        if item.table_row >= 0 and (side := side_of(beside)) and over.unit in UNITS[Kind.VOLUME]:
            return f"{side} {above}"  # "Barrels" in the row of the "High gauge"
        completes = near.ideas <= _ONLY_QUALIFIES and over.meanings and item.table_row >= 0 and not near.unit
        is_completed = (
            near.meanings and over.ideas <= _ONLY_QUALIFIES and (over.ideas or over.unit) and not side_of(above)
        )
        if item.table_row >= 0 and (completes or is_completed) and label_of_text(f"{beside} {above}").meanings:
            return f"{beside} {above}"
    if item.is_next_to_it and (is_plain or item.beside.rstrip().endswith((":", "=")) or item.table_row < 0):
        return beside
    if is_plain and side_of(above or item.heading):  # one label for the opening figure and the closing one
        return beside
    is_a_total = CELL_PATTERNS["total"].search(beside) or CELL_PATTERNS["not_a_sum"].search(beside)
    return "" if is_a_total or (is_plain and near.meanings[0][0] not in _NAMES and not side_of(beside)) else above


def _could_be(name: str, piece: Piece, number: float | None, unit: str) -> bool:
    last = name.removeprefix(STATED).removeprefix(CLOSING)
    if name in _NAMES:
        return False
    if last in ("gauge", "water_gauge"):
        return piece.kind in ("gauge", "number") and KIND_OF.get(unit, Kind.LEVEL) is Kind.LEVEL
    if piece.kind == "part":
        return last == "sw"
    low, high = next((size for word, size in _SIZES.items() if word in last.split("_")), (0.0, 1e10))
    field = "density" if last in ("observed_density", "density_at_base", "api60") else name
    kinds = [
        each.fields[field].kind
        for each in CALCULATIONS.values()
        if field in each.fields and not field.startswith(STATED)
    ]
    is_its_unit = (
        not unit or not kinds or KIND_OF[unit] in kinds or last in ("price", "base", "alpha", "volume_per_inch")
    )
    if name.startswith(STATED) and KIND_OF.get(piece.unit) in (Kind.TEMPERATURE, Kind.PRESSURE):
        is_its_unit = "temperature" in name
    return piece.kind == "number" and number is not None and low <= number <= high and is_its_unit


def candidate_of(item: Item, before: Candidate | None, decimal_mark: str) -> Candidate:
    piece, words = item.piece, _words_for(item)
    if before and before.item.piece.line == piece.line and "gravity" in before.label.ideas:
        # "38.9 @ 74", or the second figure after "Gravity / temp".
        is_its_temperature = (
            squeezed(item.beside) in ("", "at") if item.is_next_to_it else "temperature" in before.label.ideas
        )
        words = "sample temperature" if is_its_temperature else words
    elif before and before.item.piece.line == piece.line and (sides := before.label.ideas & {"first", "second"}):
        # "Open gauge: 15' 3" (306.45 bbl) at 91 F", where only the units say what the later figures are.
        is_unlabelled = not item.above and (not item.is_next_to_it or squeezed(item.beside) in ("", "at"))
        if is_unlabelled and (kind := KIND_OF.get(piece.unit)) in (Kind.VOLUME, Kind.TEMPERATURE):
            words = f"{min(sides)} {'volume' if kind is Kind.VOLUME else 'temperature'}"
    is_after_at = item.is_next_to_it and re.search(r"(?i)(?:\bat|@)$", words)
    if (
        is_after_at
        and KIND_OF.get(piece.unit) is Kind.TEMPERATURE
        and label_of_text(words).ideas & {"gross", "observed"}
    ):
        words = "sample temperature" if "gravity" in label_of_text(words).ideas else "temperature"
    if (
        item.is_next_to_it
        and re.search(r"(?:/|&| and | at |@) ?temp", words, re.IGNORECASE)
        and "gravity" in label_of_text(words).ideas
    ):
        label = label_of_text(re.split(r"(?i)(?:/|&| and | at |@) ?temp", words)[0])
        return Candidate(
            item,
            words,
            label._replace(ideas=label.ideas | {"temperature"}),
            label.meanings,
            (piece.unit or label.unit,),
            0,
        )
    words, both = _units_named(words)
    unit = piece.unit or ("%" if piece.kind == "part" else "ft" if piece.kind == "gauge" else "")
    label = label_of_text(
        f"{words} ({unit})"
        if unit and words and not (label_of_text(words).unit or label_of_text(words).unread)
        else words
    )
    if not words and KIND_OF.get(unit) is Kind.DENSITY:
        label = label_of_text(unit)
    side = side_of(item.heading)
    name = label.meanings[0][0] if label.meanings else ""
    takes_a_side = name in _TAKES_A_SIDE or name.endswith(("gsv", "gov", "ctl", "vcf"))
    if side and takes_a_side and not label.ideas & {"first", "second"}:
        in_unit = "" if label_of_text(words).unit else f" ({unit})"
        label = label_of_text(f"{'1st' if side == 'first' else '2nd'} {words}{in_unit}")
    elif side and label.ideas & {"reading"}:
        label = label_of_text(f"{'1st' if side == 'first' else '2nd'} {words}")
    parts = split_number(piece.text, decimal_mark)
    units = (piece.unit,) if piece.unit else both or (label.unit,)
    meanings = tuple(each for each in label.meanings if _could_be(each[0], piece, parts and float(parts[0]), units[0]))
    is_bare = not label.ideas - {"volume", "first", "second"}
    rank = 4 * len(label.unread) + 4 * ("party" in label.ideas) + 2 * is_bare + (len(meanings) > 1)
    is_useless = "estimated" in label.ideas and not label.ideas & {"gov", "nsv", "gsv"}
    return Candidate(item, words, label, () if is_useless or len(label.unread) > 2 else meanings, units, rank)


def texts_on(lines: Sequence[str], pieces: Sequence[list[Piece]], name_of: Callable[[str], str]) -> dict[str, Piece]:
    """The entries that are words: `name_of` gives the field, if any, that a label stands for."""
    found: dict[str, tuple[int, Piece]] = {}
    for number, (line, row) in enumerate(zip(lines, pieces, strict=True)):
        cells = list(
            re.finditer(r"[^\s|]+(?: [^\s|]+)*", re.sub(r"[._*=]{3,}", lambda dots: " " * len(dots[0]), line[:500]))
        )
        for titled in _AFTER_A_TITLE.finditer(line[:500]):
            title = titled[1].split()
            if any(name_of(f"{' '.join(title[at:])} no") == "ticket" for at in range(len(title))):
                found.setdefault("ticket", (3, Piece("words", titled[2], number, *titled.span(2))))
        for cell, following in zip_longest(cells, cells[1:]):
            inner = _LABELLED.fullmatch(cell[0])
            group = 2 if inner and inner[2] else 4
            words, value, at = cell[0], "", (number, 0)
            if inner and name_of(inner[group - 1]):
                words, value, at = inner[group - 1], inner[group], (number, cell.start() + inner.start(group))
            elif following and not _is_a_label(following[0]) and following.start() - cell.end() < 45:
                value, at = following[0], (number, following.start())
            elif (
                len(cells) > 1
                and all(each.kind == "words" for each in row)
                and not cell[0].endswith(":")
                and number + 1 < len(lines)
            ):
                under = [
                    each
                    for each in re.finditer(r"\S+(?: \S+)*", lines[number + 1][:500])
                    if each.start() < cell.end() and each.end() > cell.start()
                ]
                value, at = (
                    (under[0][0], (number + 1, under[0].start()))
                    if len(under) == 1 and not _is_a_label(under[0][0])
                    else ("", at)
                )
            name = name_of(words) if value else ""
            if name == "date":
                day = DATE.search(value) or DATE.match(line, at[1]) if at[0] == number else DATE.search(value)
                value = day[0] if day else ""
            if name and value and (name != "ticket" or re.fullmatch(r"\S*[0-9]\S*", value)):
                ideas = label_of_text(words).ideas
                rank = (
                    ("number" in ideas and "name" not in words.lower() and name != "ticket" and name != "equipment")
                    + 2 * ("second" in ideas)
                    + 4 * bool(name == "ticket" and re.search("(?i)invoice|batch", words))
                )
                if name not in found or rank < found[name][0]:
                    found[name] = (rank, Piece("words", value, *at, at[1] + len(value)))
    return {name: piece for name, (_, piece) in found.items()}


def _is_a_label(cell: str) -> bool:
    label = label_of_text(cell)
    return ":" in re.sub("[0-9]:[0-9]", "", cell) or (
        bool(label.ideas) and not label.unread and not re.search("[0-9]", cell)
    )


def name_on_a_ticket(words: str) -> str:
    label = label_of_text(words)
    name = label.meanings[0][0] if label.meanings and not label.is_doubtful else ""
    if name == "ticket" and "ticket" not in label.ideas:
        return ""
    if name == "site" and "number" in label.ideas and "name" not in words.lower():
        return ""
    return name if name in ("ticket", "date", "site", "equipment") else ""
