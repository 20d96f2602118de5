"""One row of a sheet as the entries of a calculation."""

import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple

from vcfcore.batch.meanings import (
    AT_BASE,
    BOTH_TEMPERATURES,
    COMPOSITE,
    GAUGE_PARTS,
    INCHES_IN,
    OBSERVED,
    UNIT_COLUMN,
    field_of,
)
from vcfcore.batch.plan import FRACTION, TENTHS, Column, Plan
from vcfcore.batch.sources import ReadTicket
from vcfcore.batch.units import values_in_headers
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.formats.numbers import without_noise
from vcfcore.formats.sheet import ERROR_CELL, UNCALCULATED, CellNumber
from vcfcore.importing.vocabulary import CELL_PATTERNS, CELL_WORDS, label_of_text
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import places_of, rounded, split_number
from vcfcore.quantities.parsing import parse_quantity, with_unit
from vcfcore.quantities.units import PLACES, Kind
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.lines import CLOSING

_MOST_PADDED_PLACES = 6
_PERCENT_IN = {FRACTION: 2, TENTHS: -1}
_NEGATIVE = re.compile(r"\(([^()]*[0-9][^()]*)\)(.*)|[-−](.+)|([0-9.,]+) ?(?:-|CR)(.*)", re.IGNORECASE)
_REMEDIES = {
    ERROR_CELL: "is an error cell, such as #REF!. Mend its formula.",
    UNCALCULATED: "holds a formula with no stored result. Open the workbook in a spreadsheet program and save it.",
}


class Read(NamedTuple):
    """A row that is no ticket to check has no texts, and its remark says why."""

    texts: dict[str, str]
    remark: str = ""
    sign: int = 1  # -1 for a reversal, whose sizes are checked
    calculation: str = ""  # where it is not the file's
    is_unread: bool = False  # it has no texts, although it is a ticket


def _unwrapped(text: str) -> str:
    """Without the ="007" or '007 by which spreadsheets are told to keep text as it is."""
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _places(text: str, mark: str) -> int:
    return len(found[1]) if (found := re.search(rf"[{'.' if type(text) is CellNumber else mark}]([0-9]+)", text)) else 0


class _Figures:
    """Reads one column's cells."""

    def __init__(self, plan: Plan, column: Column) -> None:
        self._column, self._mark = column, plan.decimal_mark
        self._is_volume, self._padded, self._trimmed = plan.kind(column.target) is Kind.VOLUME, 0, 0
        self._own_places: int | None = None
        cells = [
            without_noise(cell) if type(cell) is not CellNumber else CellNumber(without_noise(cell))
            for cell in plan.cells(column)
        ]
        places = [count for cell in cells if (count := _places(cell, self._mark)) <= _MOST_PADDED_PLACES]
        if column.target.startswith(STATED):
            is_amount = plan.kind(column.target) in (Kind.VOLUME, Kind.MASS)
            source = plan.column_for("volume", "tov", "opening") if self._is_volume else None
            self._own_places = (
                PLACES.get(column.unit or (source.unit if source else ""), 2)
                if is_amount
                else 1
                if "api" in column.target
                else 5
            )
            # A spreadsheet shows 990.50 as 990.5, which would be checked less closely.
            has_lost_zeros = not any(cell.endswith("0") and _places(cell, self._mark) for cell in cells)
            self._padded = max(places, default=0) if has_lost_zeros else median_low(places or [0])
        elif self._is_volume and places and max(places) > PLACES.get(column.unit, 9):
            needed = (_places(cell.rstrip("0"), "." if type(cell) is CellNumber else self._mark) for cell in cells)
            self._trimmed = max(PLACES[column.unit], *needed)

    def _as_stated(self, cell: str, text: str, own_places: int) -> str:
        """To the places that are displayed; or to our own, where the figure was never rounded."""
        parts = split_number(text, self._mark)
        if not parts:
            return text
        places, shown = places_of(parts[0]), getattr(cell, "places", None)
        if places > max(own_places, 2) and shown is not None:
            wanted = shown
        elif places > _MOST_PADDED_PLACES + (3 if own_places == 5 else 0):
            wanted = own_places
        else:
            wanted = (
                max(places, self._padded if type(cell) is CellNumber or shown is None else 0)
                if shown is None
                else max(places, min(shown, own_places))
            )
        return (
            text
            if wanted == places
            else f"{rounded(parts[0], min(wanted, 12)):f} {parts[1]}".rstrip().replace(".", self._mark)
        )

    def read(self, cell: str) -> str:
        text = cell.strip()
        if type(cell) is CellNumber:
            text = without_noise(text).replace(".", self._mark)
        elif text[:1].isdigit():
            text = without_noise(text)
        else:
            text = _unwrapped(text).removeprefix("'")
            if text in _REMEDIES or text.startswith("#"):
                raise InputError(
                    field_of(self._column.target),
                    f"{quoted(self._column.header)} {_REMEDIES.get(text, _REMEDIES[ERROR_CELL])}",
                )
            if not text or text.lower() in CELL_WORDS["blank"]:
                return ""
            text = (
                "0"
                if text.lower() in CELL_WORDS["nothing"] and not self._column.target.endswith("temperature")
                else text
            )
        if self._is_volume and not (text[0].isdigit() and text[-1].isdigit()) and (minus := _NEGATIVE.fullmatch(text)):
            text = "-" + "".join(filter(None, minus.groups()))
        if self._own_places is not None:
            text = self._as_stated(cell, text, self._own_places)
        elif self._trimmed and text[-1] == "0":
            text = re.sub(rf"([{self._mark}][0-9]{{{self._trimmed}}}[0-9]*?)0+$", r"\1", text)
        unit = self._column.unit
        if unit not in _PERCENT_IN:
            return with_unit(text, unit)
        parts = split_number(text, self._mark)
        return f"{parts[0].scaleb(_PERCENT_IN[unit]):f} %".replace(".", self._mark) if parts and not parts[1] else text


class RowReader:
    def __init__(self, plan: Plan, find_tank: Callable[[str], Tank | None]) -> None:
        self._plan, self._find_tank, self._mark = plan, find_tank, plan.decimal_mark
        self._width = len(plan.layout.headers)
        used, fields = plan.used, plan.calculation.fields
        self._shared = values_in_headers(plan) | plan.values | ({"decimal": ","} if self._mark == "," else {})
        self._parts = [column for column in used if column.target in GAUGE_PARTS]
        whole = [column for column in used if column.target not in (*GAUGE_PARTS, UNIT_COLUMN)]
        self._readers = [(column.index, field_of(column.target), self._reader(column)) for column in whole]
        self._by_unit_column = [
            (field_of(each.target), each.index, each.unit_column) for each in whole if each.unit_column is not None
        ]
        # What a filled cell of these columns says besides its figure.
        implied = {OBSERVED: {"density_basis": "observed"}, COMPOSITE: {"composite": "yes"}}
        implied[AT_BASE] = {} if "density_temperature" in self._shared else {"density_basis": "base"}
        self._implied = [
            (
                each.index,
                {
                    name: text
                    for name, text in implied[each.target].items()
                    if name in fields and name not in plan.values
                },
            )
            for each in whole
            if each.target in implied
        ]
        self._both = [each.index for each in whole if each.target == BOTH_TEMPERATURES]
        self._amounts = list(
            {field_of(each.target) for each in whole if plan.kind(each.target) in (Kind.VOLUME, Kind.MASS)}
            - {"stated_roof", "stated_closing_roof"}
        )
        self._worded = [
            each.index for each in plan.columns[:200] if not plan.is_figure(each.target) and self._may_say_void(each)
        ]
        self._void_flags = [each.index for each in plan.columns[:200] if "void" in each.label.ideas]
        self._has_gauges = "tank" in fields

    def _may_say_void(self, column: Column) -> bool:
        words = "\n".join(set(self._plan.cells(column, None)))
        return any(CELL_PATTERNS[kind].search(words) for kind in ("void", "unsold"))

    def _reader(self, column: Column) -> Callable[[str], str]:
        field = self._plan.calculation.fields.get(column.target)
        if field and field.name == "base":
            return lru_cache(256)(
                lambda text: text.strip() and (label_of_text(f"base {text}").base or field.choose(text.strip()))
            )
        if field and field.choices:
            return lru_cache(256)(lambda text: field.choose(text.strip()) if text.strip() else "")
        if not self._plan.is_figure(column.target):
            return _unwrapped
        read = _Figures(self._plan, column).read
        return read if column.target.startswith(STATED) and self._plan.book.names else lru_cache(4096, typed=True)(read)

    def _add_gauges(self, cells: list[str], texts: dict[str, str]) -> None:
        inches: dict[str, Decimal] = {}
        for column in self._parts:
            if (text := cells[column.index].strip()) and text not in CELL_WORDS["blank"]:
                gauge, part = GAUGE_PARTS[column.target]
                mark = "." if type(cells[column.index]) is CellNumber else self._mark
                inches[gauge] = inches.get(gauge, 0) + self._inches(column, text, mark, part)
        texts.update((gauge, f"{total:f} in".replace(".", self._mark)) for gauge, total in inches.items())

    @staticmethod
    def _inches(column: Column, text: str, mark: str, part: str) -> Decimal:
        figure, size = split_number(text, mark), INCHES_IN[part]
        is_counted = "fraction" not in column.label.ideas or column.is_certain
        if figure and not figure[1] and figure[0] >= 0:
            if size >= 1 or not figure[0] or (is_counted and figure[0] * size < 1 <= figure[0]):
                return figure[0] * size
            if figure[0] < 1:
                return figure[0]
        elif part != "feet" and "/" in text:
            with suppress(ValueError):
                return parse_quantity(text.rstrip('"') + '"', Kind.LEVEL, mark).number
        raise InputError(
            field_of(column.target), f"{column.header} {quoted(text)} is not a number of {part}. Mend that cell."
        )

    def _is_void(self, cells: list[str]) -> bool:
        if any(cells[at].strip().lower() in ("y", "yes", "true", "x", "1", "v") for at in self._void_flags):
            return True
        said = [found for at in self._worded if (found := CELL_PATTERNS["void"].search(cells[at]))]
        stated = [cells[at] for at, name, _ in self._readers if name.startswith(STATED) and name in self._amounts]
        is_nothing = not any(re.search("[1-9]", cell) for cell in stated)
        if stated and is_nothing and any(CELL_PATTERNS["unsold"].search(cells[at]) for at in self._worded):
            return True
        return any(is_nothing or not found.string[: found.start()].strip(" *(-[") for found in said)

    def _reversed(self, texts: dict[str, str], negative: list[str]) -> Read:
        stated = [name for name in negative if name.startswith(STATED)]
        opening, closing = (split_number(texts.get(name, ""), self._mark) for name in ("opening", "closing"))
        runs_back = bool(opening and closing and closing[0] < opening[0])
        if not stated or (self._has_gauges and "closing_temperature" in texts):
            return Read(texts)
        if stated == negative and not runs_back:
            remark = "Not checked: the stated volume is negative and the measured one is not. Is it a reversal?"
            return Read({}, remark, is_unread=True)
        texts |= {name: texts[name][1:] for name in negative}
        if runs_back:
            texts["opening"], texts["closing"] = texts["closing"], texts["opening"]
        return Read(texts, "A reversal: its figures are negative, and their sizes are checked.", -1)

    def read(self, cells: list[str]) -> Read:
        if type(first := cells[0]) is ReadTicket:
            if first.problem:
                raise FileError(first.problem)
            known = CALCULATIONS[first.calculation].fields
            return Read(
                {name: text for name, text in self._plan.values.items() if name in known} | first.texts,
                calculation=first.calculation,
            )
        if len(cells) < self._width:
            cells = cells + [""] * (self._width - len(cells))
        elif len(cells) > self._width and "".join(cells[self._width :]).strip():
            raise InputError(
                "", "The row has more cells than there are headers. Is there a delimiter inside one of them?"
            )
        if (self._worded or self._void_flags) and self._is_void(cells):
            return Read({}, "Void: not checked, and not counted.")
        texts = self._shared.copy()
        for at, name, read in self._readers:
            if text := read(cells[at]):
                texts[name] = text
        for name, at, unit_at in self._by_unit_column:
            if name in texts and cells[at].strip():
                texts[name] = with_unit(texts[name], cells[unit_at].strip())
        for at, implied in self._implied:
            if cells[at]:
                texts.update(implied)
        if self._both and "temperature" in texts and any(cells[at] for at in self._both):
            texts["density_temperature"] = texts["temperature"]
        if self._parts:
            self._add_gauges(cells, texts)
        if self._has_gauges:
            self._without_idle_gauges(texts)
        amounts = [texts[name] for name in self._amounts if name in texts]
        if any(text[0] in "-0" for text in amounts):
            if negative := [name for name in self._amounts if texts.get(name, "")[:1] == "-"]:
                return self._reversed(texts, negative)
            is_to_check = "temperature" not in texts or any(name.startswith(STATED) for name in self._amounts)
            if (
                is_to_check
                and texts.keys() & {"tov", "volume"}
                and not any(re.match(r"[0.,]*[1-9]", text) for text in amounts)
            ):
                return Read({}, "Empty: there is no volume to check.")
        return Read(texts)

    def _without_idle_gauges(self, texts: dict[str, str]) -> None:
        """With the volumes in the row, a tank that is not kept is only a name, and its water gauges cannot be used."""
        if "tov" not in texts or "volume_per_inch" in texts or ("tank" in texts and self._find_tank(texts["tank"])):
            return
        if "tank" in texts:
            texts.setdefault("equipment", texts.pop("tank"))
        for side in ("", CLOSING):
            texts.pop(side + "gauge", None)
            if side + "free_water" in texts or not re.search("[1-9]", texts.get(side + "water_gauge", "")):
                texts.pop(side + "water_gauge", None)
        if "water_gauge" in texts and texts["water_gauge"] == texts.get("closing_water_gauge"):
            del texts["water_gauge"], texts["closing_water_gauge"]  # the same bottoms before and after cancel out
