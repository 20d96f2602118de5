"""Making a tank from its particulars and its capacity table, in any of the shapes that tables come in."""

import math
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from vcfcore.calculations import tank_fields
from vcfcore.calculations.calculation import DECIMAL, read_entries
from vcfcore.errors import InputError
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.formats.sheet import Book, Sheet
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import UNITS, Kind, Quantity, resized, symbol
from vcfcore.reading.capacity.columns import columns_of, has_table, refusal
from vcfcore.reading.capacity.proposing import VOLUME, propose_capacity_layout
from vcfcore.reading.capacity.rows import TableRow, rows_of
from vcfcore.reading.fields import IGNORE
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import Field, is_set

# Not from a standard: no tank for liquids lies beyond these.
_TALLEST_M, _NARROWEST_M, _WIDEST_M, _SLENDEREST, _LARGEST_JUMP = 60, 0.25, 160, 15, 5
_TANK = "Tank"
TABLE_GROUP = "Strapping table"
_SHAPES = {
    "levels": "Level and total volume",
    "runs": "Runs: top level, volume per increment",
    "counts": "Runs: increments, volume per increment",
    "constant": "One volume per increment",
}


def _choice(name: str, label: str, help_text: str, choices: Mapping[str, str], *shapes: str) -> Field:
    return Field(
        name, label, Kind.CHOICE, help_text, TABLE_GROUP, choices, next(iter(choices)), applies=is_set("shape", *shapes)
    )


def _units(kind: Kind) -> dict[str, str]:
    return {"": "As the table says"} | {unit: symbol(unit) for unit in UNITS[kind]}


_IS_CONSTANT, _TABLED = is_set("shape", "constant"), ("", "levels", "runs", "counts")
_ALL = (
    Field("name", "Name", Kind.TEXT, "What the tank is called on tickets.", _TANK),
    Field("reference_height", "Reference height", Kind.LEVEL, "Needed to turn an ullage into an innage.", _TANK),
    Field("shape", "Shape", Kind.CHOICE, "How the table is written.", TABLE_GROUP, _SHAPES, "levels"),
    _choice(
        "levels",
        "Levels are",
        "Volumes rise with innage and fall with ullage.",
        {"": "As the table says", "innage": "Innage", "ullage": "Ullage"},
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
        "level_column",
        "Level column",
        Kind.TEXT,
        "Its header or its number. Needed only if there are several, as for two gauges.",
        TABLE_GROUP,
        applies=is_set("shape", *_TABLED),
    ),
    Field(
        "volume_column",
        "Volume column",
        Kind.TEXT,
        "Its header or its number. Needed only if there are several, as for each trim.",
        TABLE_GROUP,
        applies=is_set("shape", *_TABLED),
    ),
    Field(
        "increment",
        "Increment",
        Kind.LEVEL,
        "Such as 1/4 in or 1 cm.",
        TABLE_GROUP,
        applies=is_set("shape", "runs", "counts", "constant"),
    ),
    Field(
        "constant",
        "Volume per increment",
        Kind.VOLUME,
        "Such as 1.67 bbl for each inch.",
        TABLE_GROUP,
        applies=_IS_CONSTANT,
    ),
    Field("height", "Greatest level", Kind.LEVEL, "Gauges above it are refused.", TABLE_GROUP, applies=_IS_CONSTANT),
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


def _summed(runs: list[TableRow], increment: Quantity) -> list[TableRow]:
    unit, level, volume = runs[0].volume.unit, Decimal(0), Decimal(0)
    rows = [TableRow(0, Quantity(level, increment.unit), Quantity(volume, unit))]
    for run in runs:
        top = resized(*run.level, increment.unit) if run.level.unit else level + run.level.number * increment.number
        level, volume = top, volume + (top - level) / increment.number * resized(*run.volume, unit)
        rows.append(TableRow(run.number, Quantity(level, increment.unit), Quantity(Decimal(brief(volume)), unit)))
    return rows


def _rows(entries: Entries, sheet: Sheet) -> tuple[list[TableRow], bool]:
    """The levels with their total volumes, and whether they are ullages."""
    shape = entries.choice("shape")
    if shape != "levels" and not entries.amount("increment").number:
        raise entries.error("increment", "must be above 0. Type the height that each volume is for.")
    if shape == "constant":
        run = TableRow(1, entries.amount("height"), entries.amount("constant"))
        return _summed([run], entries.amount("increment")), False
    table = columns_of(sheet)
    layout = propose_capacity_layout(table, entries)
    rows = rows_of(table, layout, entries)
    if not rows:
        raise InputError("table", "No row of the table has a volume. Check that it is the right column.")
    if shape != "levels":
        return _summed(rows, entries.amount("increment")), False
    chosen, said = entries.choice("levels"), layout.constants.get("levels", "")
    if chosen and said not in ("", chosen):
        raise entries.error("levels", f"is not what the table's header says, which is {said}. Correct one of the two.")
    is_ullage = "ullage" in (chosen, said)
    if increment := layout.constants.get("increment"):
        if is_ullage or not rows[0].level.number:
            remedy = "Give each run by its top level, as innage."
            raise InputError("shape", f"The volumes are per increment, not totals. {remedy}")
        return _summed(rows, parse_quantity(increment, Kind.LEVEL)), False
    is_dummy = is_ullage and not rows[0].level.number and not rows[0].volume.number and len(rows) > 2
    return rows[1:] if is_dummy and rows[1].volume.number > rows[-1].volume.number else rows, is_ullage


def _refuse_what_no_tank_has(table: list[tuple[int, Decimal, Decimal]], level_unit: str, volume_unit: str) -> None:
    _, levels, volumes = zip(*table, strict=True)
    top, span = Quantity(max(levels), level_unit), float(resized(max(levels) - min(levels), level_unit, "m"))
    swapped = "Check the units, and that the columns of level and volume are not swapped."
    if max(volumes) == min(volumes):
        raise InputError(
            "table", f"Every level has the same volume, {volumes[0]:f}. Check that it is the right column."
        )
    if resized(*top, "m") > _TALLEST_M:
        raise InputError("table", f"The table makes the tank {top} tall, which no tank is. {swapped}")
    if min(volumes) > max(volumes) * Decimal("0.9") and min(levels) < max(levels) / 2:
        raise InputError(
            "shape", "The volumes hardly change, so they are increments and not totals. Choose a shape of runs."
        )
    across_m = math.sqrt(4 / math.pi * float(resized(max(volumes) - min(volumes), volume_unit, "m3")) / span)
    if not max(_NARROWEST_M, span / _SLENDEREST) <= across_m <= _WIDEST_M:
        raise InputError(
            "table",
            f"The table makes the tank {across_m:.2f} m across and {span:.1f} m tall, which no tank is. {swapped}",
        )
    rises = [abs((volume - held) / (level - last)) for (_, last, held), (_, level, volume) in pairwise(table)]
    for at, rise in enumerate(rises if len(rises) > 3 else ()):
        beside = max(rises[max(at - 1, 0) : at] + rises[at + 1 : at + 2])
        if rise > _LARGEST_JUMP * max(beside, median(rises)):
            number, _, volume = table[at + 1]
            raise refusal(
                number, f"has the volume {volume:f}, a jump of many times the steps beside it. Check both rows."
            )


def table_sheet(book: Book) -> Sheet:
    """The one sheet that has a table."""
    tabled = [sheet for sheet in book.sheets if has_table(sheet)]
    if len(tabled) > 1:
        raise InputError(
            "sheet", f"There is a table on each of the sheets {', '.join(sheet.name for sheet in tabled)}. Choose one."
        )
    return next(iter(tabled or book.sheets), Sheet([]))


class ColumnsOffered(NamedTuple):
    labels: list[str]
    level: str = ""  # what is taken, where the user has not chosen
    volume: str = ""


def columns_offered(fields: Mapping[str, object], sheet: Sheet) -> ColumnsOffered:
    """The table's columns of figures, for the user to say which is the level and which the volume."""
    labels: list[str] = []
    try:
        table = columns_of(sheet)
        labels = [figure.label for figure in table.figures]
        uses = propose_capacity_layout(table, read_entries(FIELDS, fields, Context(), "A tank").applicable()).uses
    except InputError:  # reading the tank tells why
        return ColumnsOffered(labels)
    levels = [label for label, use in uses.items() if use.field not in (VOLUME, IGNORE)]
    return ColumnsOffered(
        labels, " and ".join(levels), next(label for label, use in uses.items() if use.field == VOLUME)
    )


def tank_from(fields: Mapping[str, object], sheet: Sheet) -> Tank:
    entries = read_entries(FIELDS, fields, Context(), "A tank").applicable()
    if "name" not in entries:
        raise entries.missing("name", FIELDS["name"].help)
    rows, ullage = _rows(entries, sheet)
    if len(rows) < 2:
        raise InputError("table", "The table has only one row. It takes two to interpolate.")
    level_unit, volume_unit = rows[-1].level.unit, rows[0].volume.unit

    def length(quantity: Quantity) -> Decimal:
        return Decimal(brief(resized(*quantity, level_unit)))

    table = [(row.number, length(row.level), resized(*row.volume, volume_unit)) for row in rows]
    rising = 1 if entries.choice("shape") != "levels" or table[-1][1] > table[0][1] else -1
    filling = -rising if ullage else rising
    if (table[-1][2] - table[0][2]) * filling < 0:
        kind, other = ("an innage", "ullages") if ullage else ("an ullage", "innages")
        raise InputError(
            "levels", f"The volumes run as they do in {kind} table, but the levels are taken as {other}. Check both."
        )
    for (_, last_level, last_volume), (number, level, volume) in pairwise(table):
        if (level - last_level) * rising <= 0:
            raise refusal(number, f"is out of order: level {level:f} follows {last_level:f}. Check both rows.")
        if (volume - last_volume) * filling < 0:
            raise refusal(number, f"is not monotonic: volume {volume:f} follows {last_volume:f}. Check both rows.")
    _refuse_what_no_tank_has(table, level_unit, volume_unit)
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
