"""The rows of a capacity table, from a sheet as it was typed or saved."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.formats.numbers import decimal_mark_of, without_noise
from vcfcore.formats.sheet import UNCALCULATED, CellNumber, Sheet
from vcfcore.importing.headers import MOST_HEADER_ROWS, is_figure, joined
from vcfcore.importing.vocabulary import Label, label_of_text
from vcfcore.quantities.figures import rounded, split_number
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import UNITS, Kind, Quantity, resized
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import squeezed

MOST_TABLE_ROWS = 100_000
_PARTS_OF_AN_INCH = {"quarters": 4, "eighths": 8, "sixteenths": 16}
_FEET_DOT_INCHES = re.compile(r"\b(?:ft|feet)\s*[.\-]\s*in(?:ch(?:es)?|s)?\b", re.IGNORECASE)
_PER_LENGTH = re.compile(
    r"(?:\bper\b|(?<![0-9])/|\beach\b)\s*(1/[0-9]+|[0-9.]+)?\s*(inch|in|foot|ft|cm|mm|m)\b", re.IGNORECASE
)
_IN_THOUSANDS = re.compile(
    r"\bin thousands|\bthousands? (?:of )?(?:bbl|barrels|gal|lit|m3)|[x×] ?1,?000\b", re.IGNORECASE
)


class TableRow(NamedTuple):
    number: int
    level: Quantity
    volume: Quantity


def refusal(row: int, complaint: str) -> InputError:
    return InputError("table", f"Row {row} of the table {complaint}")


def _starts_with_figure(cell: str) -> bool:
    return bool(re.match(r"[-+−]?[.,]?[0-9]", cell))


def _is_words(row: list[str]) -> bool:
    """A title, a header or a footer. A row of figures with one bad cell is not."""
    first = next(filter(None, row))
    if re.fullmatch(r"#[A-Za-z/0]+[!?]?", first) or first == UNCALCULATED:  # a spreadsheet's error
        return False
    if re.search(r"[^\W\d_]{3}", first) and not _starts_with_figure(first):
        return (
            len(first) > 5
            or first.lower() in ("tank", "total", "page", "level", "feet")
            or not any(map(is_figure, row))
        )
    return not any(map(is_figure, row)) and sum(map(_starts_with_figure, row)) < 2


def has_table(sheet: Sheet) -> bool:
    return sum(sum(map(_starts_with_figure, row)) > 1 for row in sheet.rows[:200]) > 1


def _unrolled(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """A grid with feet down and the twelve inches across, as one row for each inch."""
    inches = [str(inch) for inch in range(12)]
    for at, (number, header) in enumerate(rows[:20]):
        if [re.sub(r"""\s*(?:"|''|”|in\.?)$""", "", cell) for cell in header[1:] if cell] == inches:
            cells = (
                (number, [row[0], inch, cell])
                for number, row in rows[at + 1 :]
                if row != header
                for inch, cell in zip(inches, row[1:], strict=False)
                if cell
            )
            titles = [(number, [" ".join(row)]) for number, row in rows[:at]]
            return [*titles, (number, ["ft", "in", "volume"]), *cells]
    return rows


class TableReader:
    """`is_ullage` and `increment` are what the headers say, if they do."""

    def __init__(self, entries: Entries, sheet: Sheet) -> None:
        self._entries, self._shape = entries, entries.choice("shape")
        rows = [
            (number, [cell if type(cell) is CellNumber else cell.strip() for cell in row])
            for number, row in enumerate(sheet.rows, 1)
            if "".join(row).strip()
        ]
        rows = _unrolled(rows)
        self._rows = [(number, row) for number, row in rows if not _is_words(row)]
        if not any(sum(map(_starts_with_figure, row)) > 1 for _, row in self._rows[:50]):
            raise InputError("table", "The table needs two columns of figures. Paste it, or open its file.", True)
        if len(self._rows) > MOST_TABLE_ROWS:
            raise InputError(
                "table", f"The table has more than {MOST_TABLE_ROWS} rows, the most that is kept. Thin it."
            )
        above = [row for number, row in rows if number < self._rows[0][0]]
        stacked = list(takewhile(lambda row: sum(map(bool, row)) > 1 and not any(map(is_figure, row)), reversed(above)))
        self._headers = joined(stacked[:MOST_HEADER_ROWS][::-1]) if stacked else []
        self._titles = " ".join(" ".join(row) for _, row in rows if _is_words(row) and row not in stacked)
        shapes = Counter(
            tuple(at for at, cell in enumerate(row) if _starts_with_figure(cell)) for _, row in self._rows[:50]
        )
        self._figures = max(shapes, key=lambda shape: (shapes[shape] * 2 >= max(shapes.values()), len(shape)))
        self._blocks = [self._chosen(block) for block in self._side_by_side()]
        *levels, volume = self._blocks[0]
        ideas = {idea for at in levels for idea in self._label(at).ideas}
        self.is_ullage = True if "ullage" in ideas else False if "innage" in ideas else None
        self.increment = self._increment(volume)
        self._mark = {"point": ".", "comma": ","}.get(entries.choice("table_mark")) or self._mark_shown(sheet.delimiter)
        self._is_feet_dot_inches = len(levels) == 1 and self._writes_inches_as_decimals(levels[0])

    def _header(self, at: int) -> str:
        return self._headers[at] if at < len(self._headers) else ""

    def _label(self, at: int) -> Label:
        return label_of_text(_PER_LENGTH.sub(" per ", _FEET_DOT_INCHES.sub("ft", self._header(at))))

    def _is_volume(self, at: int) -> bool:
        label = self._label(at)
        return label.unit in UNITS[Kind.VOLUME] or "volume" in label.ideas or "capacity" in self._header(at).lower()

    def _side_by_side(self) -> list[Sequence[int]]:
        columns, names = self._figures, [squeezed(self._header(at)) for at in self._figures]
        size = next(
            (size for size in (2, 3, 4) if all(names) and names == names[:size] * (len(names) // size)), len(names)
        )
        return [columns[start : start + size] for start in range(0, len(columns), size)]

    def _chosen(self, block: Sequence[int]) -> list[int]:
        """The columns of the level, and last that of the volume."""
        volumes = [at for at in block if self._is_volume(at)] or [block[-1]]
        levels = [at for at in block if at not in volumes]
        if wanted := self._entries.texts.get("volume_column"):
            volumes = [at for at in block if squeezed(wanted) in (squeezed(self._header(at)), str(at + 1))] or [
                at for at in volumes if self._header(at).lower().startswith(wanted.lower())
            ]
            levels = [at for at in levels if at not in volumes]
        elif len(volumes) > 1:
            volumes = [at for at in volumes if "per" not in self._label(at).ideas] or volumes
        if len(volumes) != 1:
            names = ", ".join(quoted(self._header(at) or str(at + 1)) for at in block if at not in levels)
            message = f"The table has several columns of volumes: {names}. Name the one to use as the volume column."
            raise InputError("volume_column", message + " No correction for trim or heel is made.")
        if named := [at for at in levels if self._label(at).ideas & {"level", "innage", "ullage"}]:
            # A ship's table also has the percentage full and the centres of gravity.
            levels = [at for at in levels if at in named or not (self._label(at).unread or self._label(at).unit == "%")]
        ullages = [at for at in levels if "ullage" in self._label(at).ideas]
        if 0 < len(ullages) < len(levels) and any(
            self._label(at).ideas & {"innage", "level"} for at in levels if at not in ullages
        ):
            levels = (
                ullages if self._entries.texts.get("levels") == "ullage" else [at for at in levels if at not in ullages]
            )
        in_parts = [self._label(at).unit for at in levels[:2]] == ["ft", "in"] and len(levels) <= 3
        if (
            len(levels) != 1
            and not in_parts
            and not (len(levels) == 2 and (self._shape == "runs" or self._increment(volumes[0])))
        ):
            remedy = "Keep a level and a volume, or head three columns ft, in and the volume's unit."
            raise refusal(self._rows[0][0], f"starts {len(block)} columns of figures. {remedy}")
        return [*levels, *volumes]

    def _increment(self, at: int) -> Quantity | None:
        if found := _PER_LENGTH.search(self._header(at)):
            return parse_quantity(f"{found[1] or 1} {found[2]}", Kind.LEVEL)
        if "per" in self._label(at).ideas and self._shape == "levels":
            raise InputError(
                "shape",
                f"{quoted(self._header(at))} holds increments, not totals. Choose a shape of runs, and give "
                "the increment.",
            )
        return None

    def _mark_shown(self, delimiter: str) -> str:
        try:
            return decimal_mark_of((cell for _, row in self._rows for cell in row), delimiter)
        except InputError as error:
            raise InputError("table_mark", f"{error} Choose the table's decimal mark.") from None

    def _writes_inches_as_decimals(self, at: int) -> bool:
        """Whether 2.06 is 2 ft 6 in. Without a header that says so, the figures must run from .00 to .11 and no
        further.
        """
        if (self._label(at).unit or self._entries.choice("level_unit")) != "ft":
            return False
        numbers = [
            parts[0] % 1 for _, row in self._rows if at < len(row) and (parts := split_number(row[at], self._mark))
        ]
        hundredths = {number * 100 for number in numbers}
        could_be = max(hundredths, default=12) < 12 and all(each == int(each) for each in hundredths)
        if _FEET_DOT_INCHES.search(self._header(at)) and any(hundredths) and not could_be:
            raise InputError(
                "table",
                f"{quoted(self._header(at))} says feet and inches, but not every level is written as 2.06 is "
                "for 2 ft 6 in. Mend them.",
            )
        return could_be and any(hundredths)

    def _cell(self, number: int, row: list[str], at: int, kind: Kind) -> Quantity:
        text, field, label = row[at] if at < len(row) else "", f"{kind.value}_unit", self._label(at)
        parts = (
            next((count for idea, count in _PARTS_OF_AN_INCH.items() if idea in label.ideas), 0)
            if kind is Kind.LEVEL
            else 0
        )
        unit = "in" if parts else label.unit if label.unit in UNITS.get(kind, ()) else self._entries.choice(field)
        if kind is Kind.VOLUME and not unit and "thousands" in label.ideas:
            unit = next((each for each in ("bbl", "gal") if each in self._header(at).lower()), "")
        try:
            quantity = parse_quantity(without_noise(text), kind, "." if type(text) is CellNumber else self._mark, unit)
        except ValueError as problem:
            raise refusal(
                number, f"has the {kind.value} {quoted(text)}, which {problem} Mend or remove that row."
            ) from None
        if not quantity.unit and kind is not Kind.NUMBER:
            raise self._entries.missing(field, "The table does not name it.")
        if quantity.number < 0:
            raise refusal(number, f"has the negative {kind.value} {quoted(text)}. Mend or remove that row.")
        if parts and is_figure(text):
            return Quantity(quantity.number / parts, "in")
        if kind is Kind.LEVEL and self._is_feet_dot_inches:
            return Quantity(12 * int(quantity.number) + quantity.number % 1 * 100, "in")
        return self._as_titled(quantity, label) if kind is Kind.VOLUME else quantity

    def _as_titled(self, volume: Quantity, label: Label) -> Quantity:
        number, unit = volume
        if "thousands" in label.ideas or self._says_thousands:
            number = Decimal(f"{number.scaleb(3):f}")
        return Quantity(number, "imp-gal" if unit == "gal" and self._says_imperial else unit)

    @cached_property
    def _says_thousands(self) -> bool:
        return bool(_IN_THOUSANDS.search(f"{self._titles} {self._header(self._blocks[0][-1])}"))

    @cached_property
    def _says_imperial(self) -> bool:
        return bool(re.search(r"\b(?:imperial|imp\.?|u\.?k\.?)\s*gal", self._titles, re.IGNORECASE))

    def __iter__(self) -> Iterator[TableRow]:
        top, kind = Decimal(0), Kind.NUMBER if self._shape == "counts" else Kind.LEVEL
        found = []
        for *levels, volume in self._blocks:
            in_parts = len(levels) > 1 and [self._label(at).unit for at in levels[:2]] == ["ft", "in"]
            feet = ""
            for number, row in self._rows:
                if any(map(_starts_with_figure, row[max(self._figures) + 1 :])):
                    raise refusal(number, "has more figures than the others. Is there a comma inside one of them?")
                if len(self._blocks) > 1 and not "".join(row[min(levels[0], volume) : max(levels[-1], volume) + 1]):
                    continue
                if in_parts:  # the feet are often written only where they change
                    feet = row[levels[0]] or feet
                    row = [*row[: levels[0]], feet, *row[levels[0] + 1 :]]
                *starts, level = (self._cell(number, row, at, kind) for at in levels)
                if in_parts:
                    level = Quantity(sum((resized(*part, "in") for part in (*starts, level)), Decimal(0)), "in")
                elif starts and rounded(resized(*starts[0], "m") - top, 6):
                    raise refusal(number, "does not start where the run before it ends. Check both levels.")
                top = resized(*level, "m") if starts else top
                found.append(TableRow(number, level, self._cell(number, row, volume, Kind.VOLUME)))
        return iter(sorted(found, key=lambda each: each.level.number) if len(self._blocks) > 1 else found)
