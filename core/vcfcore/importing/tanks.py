"""Making a tank from its particulars and its capacity table, in any of the shapes that tables come in."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from vcfcore.calculations import tank_fields
from vcfcore.calculations.calculation import DECIMAL, read_entries
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief, rounded
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import UNITS, Kind, Quantity, resized, symbol, unit_named
from vcfcore.spreadsheets.numbers import CellNumber, decimal_mark_of, header_unit
from vcfcore.spreadsheets.sheet import Sheet
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import Field, is_set

MOST_TABLE_ROWS = 100_000
_TANK, _TABLE = "Tank", "Capacity table"
_SHAPES = {
    "levels": "Level and total volume",
    "runs": "Runs: top level, volume per increment",
    "counts": "Runs: increments, volume per increment",
    "constant": "One volume per increment",
}


def _choice(name: str, label: str, help_text: str, choices: Mapping[str, str], *shapes: str) -> Field:
    return Field(
        name, label, Kind.CHOICE, help_text, _TABLE, choices, next(iter(choices)), applies=is_set("shape", *shapes)
    )


def _units(kind: Kind) -> dict[str, str]:
    return {"": "As the table says"} | {unit: symbol(unit) for unit in UNITS[kind]}


_IS_CONSTANT, _TABLED = is_set("shape", "constant"), ("", "levels", "runs", "counts")
_ALL = (
    Field("name", "Name", Kind.TEXT, "What the tank is called on tickets.", _TANK),
    Field("reference_height", "Reference height", Kind.LEVEL, "Needed to turn an ullage into an innage.", _TANK),
    Field("shape", "Shape", Kind.CHOICE, "How the table is written.", _TABLE, _SHAPES, "levels"),
    _choice(
        "levels",
        "Levels are",
        "Volumes rise with innage and fall with ullage.",
        {"innage": "Innage", "ullage": "Ullage"},
        "",
        "levels",
    ),
    _choice(
        "level_unit", "Unit of level", "For levels that are bare numbers.", _units(Kind.LEVEL), "", "levels", "runs"
    ),
    _choice("volume_unit", "Unit of volume", "For volumes that are bare numbers.", _units(Kind.VOLUME), *_TABLED),
    _choice(
        "table_mark",
        "Decimal mark",
        "Needed only if the figures leave it open.",
        {"": "As the figures show", "point": "Point", "comma": "Comma"},
        *_TABLED,
    ),
    Field(
        "increment",
        "Increment",
        Kind.LEVEL,
        "Such as 1/4 in or 1 cm.",
        _TABLE,
        applies=is_set("shape", "runs", "counts", "constant"),
    ),
    Field(
        "constant", "Volume per increment", Kind.VOLUME, "Such as 1.67 bbl for each inch.", _TABLE, applies=_IS_CONSTANT
    ),
    Field("height", "Greatest level", Kind.LEVEL, "Gauges above it are refused.", _TABLE, applies=_IS_CONSTANT),
    *(replace(field, rare=True) for field in tank_fields.SHELL_AND_ROOF_FIELDS),
    *(
        Field(
            f"zone_{end}",
            f"Critical zone, {end}",
            Kind.LEVEL,
            "As innage. Below the zone the roof is on its legs.",
            tank_fields.SHELL_AND_ROOF,
            rare=True,
        )
        for end in ("bottom", "top")
    ),
    DECIMAL,
)
FIELDS = {field.name: field for field in _ALL}


class _Row(NamedTuple):
    number: int
    level: Quantity
    volume: Quantity


def _refusal(row: int, complaint: str) -> InputError:
    return InputError("table", f"Row {row} of the table {complaint}")


def _starts_with_figure(cell: str) -> bool:
    return bool(re.match(r"[-+−]?[.,]?[0-9]", cell))


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d[\d.,]*", cell))


def _is_caption(row: list[str]) -> bool:
    """Such as "Tank no.", 101."""
    return bool(re.match(r"tank|.*:$", next(filter(None, row)), re.IGNORECASE))


class _Reader:
    """Titles and headers stand before the first row of figures. After it, every row must be one."""

    def __init__(self, entries: Entries, sheet: Sheet) -> None:
        self.entries, self.shape = entries, entries.choice("shape")
        rows = [
            (number, [cell.strip() and (cell if type(cell) is CellNumber else cell.strip()) for cell in row])
            for number, row in enumerate(sheet.rows, 1)
        ]
        rows = [(number, row) for number, row in rows if any(row)]
        first = next((at for at, (_, row) in enumerate(rows) if sum(map(_starts_with_figure, row)) > 1), None)
        if first is None:
            raise InputError("table", "The table needs two columns of figures. Paste it, or open its file.", True)
        while first and any(_is_figure(cell) for cell in rows[first - 1][1]) and not _is_caption(rows[first - 1][1]):
            first -= 1  # a first row with one bad cell is no title
        self.rows = rows[first:]
        if len(self.rows) > MOST_TABLE_ROWS:
            raise InputError(
                "table", f"The table has more than {MOST_TABLE_ROWS} rows, the most that is kept. Thin it."
            )
        shapes = Counter(tuple(map(_starts_with_figure, row)) for _, row in self.rows[:50])
        self.columns = [at for at, is_figure in enumerate(shapes.most_common(1)[0][0]) if is_figure]
        headers = [row for _, row in rows[max(first - 2, 0) : first] if sum(map(bool, row)) > 1]
        said = {
            at: [unit_named(row[at].strip("()[]")) or header_unit(row[at])[1] for row in headers if at < len(row)]
            for at in self.columns
        }
        self.units = {at: next(filter(None, reversed(units)), "") for at, units in said.items()}
        self.columns.sort(key=lambda at: self.units[at] in UNITS[Kind.VOLUME])
        self.in_feet_and_inches = [self.units[at] for at in self.columns[:-1]] == ["ft", "in"]
        if len(self.columns) != 2 and not (
            len(self.columns) == 3 and (self.in_feet_and_inches or self.shape == "runs")
        ):
            remedy = "Keep a level and a volume, or head three columns ft, in and the volume's unit."
            raise _refusal(self.rows[0][0], f"starts {len(self.columns)} columns of figures. {remedy}")
        self.mark = {"point": ".", "comma": ","}.get(entries.choice("table_mark")) or self._mark(sheet.delimiter)

    def _mark(self, delimiter: str) -> str:
        try:
            return decimal_mark_of((cell for _, row in self.rows for cell in row), delimiter)
        except InputError as error:
            raise InputError("table_mark", f"{error} Choose the table's decimal mark.") from None

    def _cell(self, number: int, row: list[str], at: int, kind: Kind) -> Quantity:
        text, field = row[at] if at < len(row) else "", f"{kind.value}_unit"
        unit = self.units[at] if self.units[at] in UNITS.get(kind, ()) else self.entries.choice(field)
        try:
            quantity = parse_quantity(text, kind, "." if type(text) is CellNumber else self.mark, unit)
        except ValueError as problem:
            raise _refusal(
                number, f"has the {kind.value} {quoted(text)}, which {problem} Mend or remove that row."
            ) from None
        if not quantity.unit and kind is not Kind.NUMBER:
            raise self.entries.missing(field, "The table does not name it.")
        if quantity.number < 0:
            raise _refusal(number, f"has the negative {kind.value} {quoted(text)}. Mend or remove that row.")
        return quantity

    def __iter__(self) -> Iterator[_Row]:
        top = Decimal(0)
        for number, row in self.rows:
            if any(map(_starts_with_figure, row[max(self.columns) + 1 :])):
                raise _refusal(number, "has more figures than the others. Is there a comma inside one of them?")
            kind = Kind.NUMBER if self.shape == "counts" else Kind.LEVEL
            *starts, level = (self._cell(number, row, at, kind) for at in self.columns[:-1])
            if self.in_feet_and_inches:
                level = Quantity(resized(*starts[0], "in") + resized(*level, "in"), "in")
            elif starts and rounded(resized(*starts[0], "m") - top, 6):
                raise _refusal(number, "does not start where the run before it ends. Check both levels.")
            top = resized(*level, "m") if starts else top
            yield _Row(number, level, self._cell(number, row, self.columns[-1], Kind.VOLUME))


def _summed(runs: list[_Row], increment: Quantity) -> list[_Row]:
    unit, level, volume = runs[0].volume.unit, Decimal(0), Decimal(0)
    rows = [_Row(0, Quantity(level, increment.unit), Quantity(volume, unit))]
    for run in runs:
        top = resized(*run.level, increment.unit) if run.level.unit else level + run.level.number * increment.number
        level, volume = top, volume + (top - level) / increment.number * resized(*run.volume, unit)
        rows.append(_Row(run.number, Quantity(level, increment.unit), Quantity(Decimal(brief(volume)), unit)))
    return rows


def _rows(entries: Entries, sheet: Sheet) -> list[_Row]:
    shape = entries.choice("shape")
    if shape == "levels":
        rows = list(_Reader(entries, sheet))
        is_dummy = entries.choice("levels") == "ullage" and not rows[0].level.number and not rows[0].volume.number
        return rows[1:] if is_dummy else rows
    if not entries.amount("increment").number:
        raise entries.error("increment", "must be above 0. Type the height that each volume is for.")
    runs = (
        list(_Reader(entries, sheet))
        if shape != "constant"
        else [_Row(1, entries.amount("height"), entries.amount("constant"))]
    )
    return _summed(runs, entries.amount("increment"))


def tank_from(fields: Mapping[str, object], sheet: Sheet) -> Tank:
    entries = read_entries(FIELDS, fields, Context(), "A tank").applicable()
    if "name" not in entries:
        raise entries.missing("name", FIELDS["name"].help)
    rows, ullage = _rows(entries, sheet), entries.choice("levels") == "ullage"
    if len(rows) < 2:
        raise InputError("table", "The table has only one row. It takes two to interpolate.")
    level_unit, volume_unit = rows[-1].level.unit, rows[0].volume.unit

    def length(quantity: Quantity) -> Decimal:
        return Decimal(brief(resized(*quantity, level_unit)))

    table = [(row.number, length(row.level), resized(*row.volume, volume_unit)) for row in rows]
    rising = 1 if entries.choice("shape") != "levels" or table[-1][1] > table[0][1] else -1
    filling = -rising if ullage else rising
    if (table[-1][2] - table[0][2]) * filling < 0:
        kind = "an innage" if ullage else "an ullage"
        raise InputError("levels", f"The volumes run as they do in {kind} table. Choose that, or check the table.")
    for (_, last_level, last_volume), (number, level, volume) in pairwise(table):
        if (level - last_level) * rising <= 0:
            raise _refusal(number, f"is out of order: level {level:f} follows {last_level:f}. Check both rows.")
        if (volume - last_volume) * filling < 0:
            raise _refusal(number, f"is not monotonic: volume {volume:f} follows {last_volume:f}. Check both rows.")
    zone = None
    if "zone_bottom" in entries or "zone_top" in entries:
        zone = (length(entries.amount("zone_bottom")), length(entries.amount("zone_top")))
        if zone[1] < zone[0]:
            raise entries.error("zone_top", "is below the bottom of the zone. Swap the two.")
    defaults = tuple(
        (name, entries.texts[name] if FIELDS[name].choices else "{:f} {}".format(*entries.quantity(name)))
        for name in tank_fields.TANK_DEFAULTS
        if name in entries
    )
    _, levels, volumes = zip(*table[::rising], strict=True)
    height = length(entries.amount("reference_height")) if "reference_height" in entries else None
    return Tank(entries.texts["name"], levels, volumes, level_unit, volume_unit, ullage, height, zone, defaults)


def entries_of(tank: Tank) -> tuple[dict[str, str], str]:
    """The entries and the table's text that give this tank again, for editing."""
    lengths = dict(
        zip(
            ("reference_height", "zone_bottom", "zone_top"),
            (tank.reference_height, *(tank.critical_zone or ())),
            strict=False,
        )
    )
    fields = {name: f"{length:f} {tank.level_unit}" for name, length in lengths.items() if length is not None}
    fields |= {"name": tank.name, "levels": "ullage" if tank.ullage else "innage", **tank_fields.tank_entries(tank)}
    rows = [f"{level:f}\t{volume:f}" for level, volume in zip(tank.levels, tank.volumes, strict=True)]
    text = "\n".join([f"Level ({tank.level_unit})\tVolume ({tank.volume_unit})", *rows])
    try:
        decimal_mark_of("\t".join(rows).split("\t"), "\t")
    except InputError:
        fields["table_mark"] = "point"
    return fields, text
