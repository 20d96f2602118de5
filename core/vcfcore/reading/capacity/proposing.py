"""Proposes a capacity table's layout: which columns are the level, and which is the volume. What is open is asked."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from vcfcore.errors import InputError, quoted
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.quantities.units import UNITS, Kind, Quantity, resized, unit_named
from vcfcore.reading.labels import Label, read_label
from vcfcore.reading.layout import CAPACITY_TABLE, NOT_USED, Layout, Use
from vcfcore.reading.tables import LabelledFigure, Table, number_in
from vcfcore.worksheets.entries import Entries

# What a column can be used as. Those of a level in parts are named in fields.INCHES_IN.
LEVEL = "level"
FROM_LEVEL = "from_level"
VOLUME = "volume"
FEET_DOT_INCHES = "ft.in"  # a unit, in which 2.06 is 2 ft 6 in
COUNTED_PARTS = ("quarters", "eighths", "sixteenths")

_SAMPLED_ROWS = 200
_SAYS_FEET_DOT_INCHES = re.compile(r"\b(?:ft|feet)\s*[.\-]\s*in(?:ch(?:es)?|s)?\b", re.IGNORECASE)
_PER_LENGTH = re.compile(
    r"(?:\bper\b|(?<![0-9])/|\beach\b)\s*(1/[0-9]+|[0-9.]+)?\s*(inch|in|foot|ft|cm|mm|m)\b", re.IGNORECASE
)
_IN_THOUSANDS = re.compile(
    r"\bin thousands|\bthousands? (?:of )?(?:bbl|barrels|gal|lit|m3)|[x×] ?1,?000\b", re.IGNORECASE
)
_IMPERIAL = re.compile(r"\b(?:imperial|imp\.?|u\.?k\.?)\s*gal", re.IGNORECASE)
_SAME_LEVEL_M = Decimal("0.003")


def _label(figure: LabelledFigure) -> Label:
    return read_label(_PER_LENGTH.sub(" per ", _SAYS_FEET_DOT_INCHES.sub("ft", figure.label)))


def _volume_unit(figure: LabelledFigure) -> str:
    """Wherever it stands in the header, as in "Volume (m3) at trim (m)"."""
    words = re.split(r"[\s()\[\],]+", _PER_LENGTH.sub(" ", figure.label))
    units = (_label(figure).unit, *(unit_named(re.sub(r"(?i)^[mk](?=bbl|gal)", "", word)) for word in words))
    return next((unit for unit in units if unit and unit in UNITS[Kind.VOLUME]), "")


def is_of_volumes(figure: LabelledFigure) -> bool:
    return bool(_volume_unit(figure)) or "volume" in _label(figure).ideas or "capacity" in figure.label.lower()


def _is_of_levels(figure: LabelledFigure) -> bool:
    """ "1 m by the stern" has a unit of length too, and heads volumes."""
    label = _label(figure)
    if "other" in label.ideas or is_of_volumes(figure):
        return False
    is_named = not label.ideas.isdisjoint({"level", "innage", "ullage", "fraction", *COUNTED_PARTS})
    return is_named or (label.unit in UNITS[Kind.LEVEL] and not re.search("[0-9]", figure.label))


def _part_of_a_level(label: Label, parts_before: Sequence[str]) -> str:
    if named := next((part for part in (*COUNTED_PARTS, "fraction") if part in label.ideas), ""):
        return named
    if label.unit == "in":
        return "fraction" if "inches" in parts_before else "inches"
    return "feet" if label.unit == "ft" else ""


def columns_named(figures: Sequence[LabelledFigure], wanted: str) -> list[LabelledFigure]:
    """By the whole header, by its start, by the trim that it ends in, or else by the column's number."""

    def plain(text: str) -> str:
        return re.sub(r"\s+", "", text.lower().replace("³", "3"))

    def last_number(figure: LabelledFigure) -> Decimal | None:
        last = re.sub(r"\s*\([^()]*\)$", "", figure.label).rpartition(" ")[2]
        return None if figure.label.startswith("Column ") else number_in(last, ".")

    number = number_in(wanted, ".") if re.fullmatch(r"[-+]?[0-9.]+", wanted) else None
    by_place = [each for each in figures if wanted == str(each.column + 1)]
    by_trim = [each for each in figures if number is not None and last_number(each) == number]
    if by_place and by_trim and by_place != by_trim and is_of_volumes(by_place[0]):
        return by_place + by_trim
    exact = [each for each in figures if plain(wanted) in (plain(each.label), plain(each.label.rpartition("(")[0]))]
    return exact or by_trim or by_place or [each for each in figures if plain(each.label).startswith(plain(wanted))]


class _Proposer:
    def __init__(self, table: Table, entries: Entries) -> None:
        self._table, self._entries = table, entries
        self.mark = {"point": ".", "comma": ","}.get(entries.choice("table_mark")) or self._mark_shown()

    def _mark_shown(self) -> str:
        try:
            return decimal_mark_of((cell for row in self._table.rows for cell in row), self._table.delimiter)
        except InputError as error:
            raise InputError("table_mark", f"{error} Choose the table's decimal mark.") from None

    def _numbers(self, figure: LabelledFigure) -> list[Decimal]:
        return [number_in(value, self.mark) or Decimal(0) for value in self._table.values(figure, _SAMPLED_ROWS)]

    def _one_of(self, figures: Sequence[LabelledFigure], field: str, what: str) -> LabelledFigure:
        wanted = self._entries.texts.get(field, "")
        chosen = (columns_named(figures, wanted) or columns_named(self._table.figures, wanted)) if wanted else figures
        if len(chosen) == 1:
            return chosen[0]
        names = ", ".join(quoted(figure.label) for figure in figures)
        start = f"{quoted(wanted)} does not name one of the" if wanted else "The table has several"
        raise InputError(field, f"{start} columns of {what}s: {names}. Name the one to use as the {what} column.")

    def volume(self) -> LabelledFigure:
        figures = self._table.figures
        volumes = [each for each in figures if is_of_volumes(each)]
        if not volumes:  # a tank's number, which never changes, is none
            rest = [each for each in figures if not _is_of_levels(each) and len(set(self._table.values(each))) > 1]
            volumes = rest if rest and any(map(_is_of_levels, figures)) else figures[-1:]
        totals = [each for each in volumes if "per" not in _label(each).ideas]
        return self._one_of(
            totals if totals and "volume_column" not in self._entries else volumes, "volume_column", VOLUME
        )

    def levels(self, volume: LabelledFigure | None) -> dict[LabelledFigure, Use]:
        others = [each for each in self._table.figures if each != volume and not is_of_volumes(each)]
        levels = [each for each in others if _is_of_levels(each)]
        levels = levels or [each for each in others if len(set(self._table.values(each))) > 1] or others
        if not levels:
            raise InputError("table", "The table has no column of levels. Head one Level, Innage or Ullage.")
        if "level_column" in self._entries:
            levels = [self._one_of(levels, "level_column", LEVEL)]
        elif sounding := self._unnamed_sounding(levels, others):
            return sounding
        levels = self._of_one_kind(levels)
        if parts := self._in_parts(levels):
            return parts
        if len(levels) == 2 and (self._entries.choice("shape") == "runs" or (volume and increment_of(volume))):
            return {
                levels[0]: Use(FROM_LEVEL, self._level_unit(levels[0])),
                levels[1]: Use(LEVEL, self._level_unit(levels[1])),
            }
        level = self._one_of(levels[:1] if self._are_the_same(levels) else levels, "level_column", LEVEL)
        return {level: Use(LEVEL, self._level_unit(level))}

    def _unnamed_sounding(
        self, levels: Sequence[LabelledFigure], others: Sequence[LabelledFigure]
    ) -> dict[LabelledFigure, Use]:
        """Beside an ullage, the column that makes it up to a constant height is the sounding, whatever its header."""
        if len(levels) != 1 or "ullage" not in _label(levels[0]).ideas or self._entries.choice("levels") == "ullage":
            return {}
        for figure in (each for each in others if each != levels[0]):
            pairs = zip(self._numbers(figure), self._numbers(levels[0]), strict=False)
            heights = {sounding + ullage for sounding, ullage in pairs}
            if len(heights) == 1:
                return {figure: Use(LEVEL, self._level_unit(levels[0]))}
        return {}

    def _of_one_kind(self, levels: list[LabelledFigure]) -> list[LabelledFigure]:
        """A table with both is kept by its innages, unless the user chooses its ullages."""
        ullages = [each for each in levels if "ullage" in _label(each).ideas]
        innages = [each for each in levels if each not in ullages]
        if not ullages or not innages or self._in_parts(levels):
            return levels
        return ullages if self._entries.choice("levels") == "ullage" else innages

    def _in_parts(self, levels: Sequence[LabelledFigure]) -> dict[LabelledFigure, Use]:
        """Feet and inches, perhaps with a fraction; or inches and a fraction. It is empty if they are not that."""
        parts: list[str] = []
        for figure in levels:
            parts.append(_part_of_a_level(_label(figure), parts))
        if not all(parts) or len(set(parts)) < len(parts) or len(parts) > 3:
            return {}
        has_inches_and_a_fraction = parts[0] == "inches" and len(parts) == 2 and bool(_label(levels[1]).ideas)
        if parts[:2] != ["feet", "inches"] and not has_inches_and_a_fraction:
            return {}
        return {figure: Use(part) for figure, part in zip(levels, parts, strict=True)}

    def _are_the_same(self, levels: Sequence[LabelledFigure]) -> bool:
        """Whether they give one level in several units."""
        if not all(_label(figure).unit in UNITS[Kind.LEVEL] for figure in levels):
            return False
        metres = [[resized(number, _label(figure).unit, "m") for number in self._numbers(figure)] for figure in levels]
        return all(max(row) - min(row) <= _SAME_LEVEL_M for row in zip(*metres, strict=False))

    def _level_unit(self, figure: LabelledFigure) -> str:
        """Without a header that says so, feet and inches as 2.06 must run from .00 to .11 and no further."""
        label = _label(figure)
        if counted := next((part for part in COUNTED_PARTS if part in label.ideas), ""):
            return counted
        unit = label.unit if label.unit in UNITS[Kind.LEVEL] else self._entries.choice("level_unit")
        numbers = (number_in(value, self.mark) for value in self._table.values(figure)) if unit == "ft" else ()
        hundredths = {number % 1 * 100 for number in numbers if number} - {0}
        if hundredths and max(hundredths) < 12 and all(each == int(each) for each in hundredths):
            return FEET_DOT_INCHES
        if hundredths and _SAYS_FEET_DOT_INCHES.search(figure.label):
            complaint = "says feet and inches, but not every level is written as 2.06 is for 2 ft 6 in. Correct them."
            raise InputError("table", f"{quoted(figure.label)} {complaint}")
        return unit


def increment_of(volume: LabelledFigure) -> str:
    """The height that each volume is for, where its header says "bbl per inch" or the like."""
    found = _PER_LENGTH.search(volume.label)
    return f"{found[1] or 1} {found[2]}" if found else ""


def _kind_of_level(levels: Iterable[LabelledFigure]) -> str:
    ideas = {idea for figure in levels for idea in _label(figure).ideas}
    return next((kind for kind in ("ullage", "innage") if kind in ideas), "")


def has_both_kinds_of_level(table: Table) -> bool:
    kinds = {_kind_of_level([figure]) for figure in table.figures if _is_of_levels(figure)}
    return "ullage" in kinds and len(kinds) > 1


def reference_height_in(table: Table, layout: Layout) -> Quantity | None:
    """Where a table has soundings and ullages, and they add up to the same in every row."""
    levels = [figure for figure in table.figures if _is_of_levels(figure)]
    units = {_label(figure).unit for figure in levels} - {""}
    if len(levels) != 2 or not has_both_kinds_of_level(table) or len(units) != 1 or "ft" in units:
        return None
    pairs = ([number_in(figure.value_in(row), layout.decimal_mark) for figure in levels] for row in table.rows)
    heights = {first + second for first, second in pairs if first is not None and second is not None}
    return Quantity(heights.pop(), units.pop()) if len(heights) == 1 else None


def _constants(table: Table, volume: LabelledFigure, levels: Sequence[LabelledFigure]) -> dict[str, str]:
    is_in_thousands = "thousands" in _label(volume).ideas or _IN_THOUSANDS.search(f"{table.text} {volume.label}")
    constants = {
        "levels": _kind_of_level(levels),
        "increment": increment_of(volume),
        "volumes_times": "1000" if is_in_thousands else "",
    }
    return {name: text for name, text in constants.items() if text}


def propose_capacity_layout(table: Table, entries: Entries) -> Layout:
    """`entries` are those of the tank, in which the user answers what the table leaves open."""
    proposer = _Proposer(table, entries)
    volume = proposer.volume()
    if "per" in _label(volume).ideas and not increment_of(volume) and entries.choice("shape") == "levels":
        remedy = "Choose a shape of runs, and give the increment."
        raise InputError("shape", f"{quoted(volume.label)} holds increments, not totals. {remedy}")
    unit = _volume_unit(volume) or entries.choice("volume_unit")
    levels = proposer.levels(volume)
    uses = levels | {volume: Use(VOLUME, "imp-gal" if unit == "gal" and _IMPERIAL.search(table.text) else unit)}
    by_label = {figure.label: uses.get(figure, NOT_USED) for figure in table.figures}
    return Layout(CAPACITY_TABLE, by_label, _constants(table, volume, list(levels)), proposer.mark, table.repeats)


def propose_level_layout(table: Table, entries: Entries) -> Layout:
    """For a table of corrections, in which only the levels are looked for."""
    proposer = _Proposer(table, entries)
    levels = proposer.levels(None)
    kind = _kind_of_level(levels)
    by_label = {figure.label: levels.get(figure, NOT_USED) for figure in table.figures}
    return Layout(CAPACITY_TABLE, by_label, {"levels": kind} if kind else {}, proposer.mark, table.repeats)
