"""Making a tank from its particulars and its capacity table, in any of the shapes that tables come in."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from vcfcore.calculations import tank_fields
from vcfcore.calculations.calculation import DECIMAL, read_entries
from vcfcore.errors import InputError
from vcfcore.formats.sheet import Book, Sheet
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import UNITS, Kind, Quantity, resized, symbol
from vcfcore.reading.capacity.blocks import Block, blocks_of
from vcfcore.reading.capacity.columns import columns_of, has_table, refusal
from vcfcore.reading.capacity.proposing import VOLUME, columns_named, propose_capacity_layout, reference_height_in
from vcfcore.reading.capacity.rows import TableRow, rows_of
from vcfcore.reading.capacity.tilt_columns import tilt_columns
from vcfcore.reading.capacity.tilt_tables import NOT_READ, Families, with_tilt_tables, without_tilts
from vcfcore.reading.fields import IGNORE
from vcfcore.reading.layout import Layout
from vcfcore.reading.tables import Table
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


def _of_a_ship(name: str, label: str, help_text: str, choices: Mapping[str, str]) -> Field:
    return replace(_choice(name, label, help_text, {"": "As the table says", **choices}, "", "levels"), rare=True)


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
        "Its header or its number. Needed only if there are several. Naming one trim's leaves the others unread.",
        TABLE_GROUP,
        applies=is_set("shape", *_TABLED),
    ),
    _of_a_ship(
        "trim_sign",
        "By the stern is",
        "The sign that the table's headers give to a trim by the stern. Needed unless they say it in words.",
        {"stern-positive": "Positive", "stern-negative": "Negative", NOT_READ: "Do not read the trims"},
    ),
    _of_a_ship(
        "list_sign",
        "To starboard is",
        "The sign that the table's headers give to a list to starboard. Needed unless they say P and S.",
        {"starboard-positive": "Positive", "starboard-negative": "Negative", NOT_READ: "Do not read the lists"},
    ),
    _of_a_ship("trim_unit", "Unit of trim", "Unless said, m in a metric table and ft in others.", _units(Kind.LEVEL)),
    _of_a_ship(
        "correction_unit",
        "Unit of corrections",
        "A length if they are added to the gauge, and a volume if they are added to the volume.",
        _units(Kind.LEVEL) | _units(Kind.VOLUME),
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


def _constant_rows(entries: Entries) -> list[TableRow]:
    run = TableRow(1, entries.amount("height"), entries.amount("constant"))
    return _summed([run], entries.amount("increment"))


def _rows(entries: Entries, table: Table, layout: Layout) -> tuple[list[TableRow], bool]:
    """The levels with their total volumes, and whether they are ullages."""
    shape = entries.choice("shape")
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


def titled(sheet: Sheet) -> Sheet:
    """With its name as a title in the first row, where that is empty, for the name may say what the table is."""
    if not sheet.name:
        return sheet
    return sheet._replace(rows=[[sheet.name], *sheet.rows[0 if any(sheet.rows[0]) else 1 :]])


def table_sheet(book: Book) -> Sheet:
    """The one sheet that has a tank's table. Sheets of its corrections for trim and list are set under it."""
    tabled = [sheet for sheet in book.sheets if has_table(sheet)]
    if len(tabled) < 2:
        return next(iter(tabled or book.sheets), Sheet([]))
    first, *others = tabled
    if not all(Block(titled(sheet), ()).is_a_supplement for sheet in others):
        names = ", ".join(sheet.name for sheet in tabled)
        raise InputError(
            "sheet", f"There is a table on each of the sheets {names}. Choose one, or add them as a vessel."
        )
    return first._replace(rows=[*first.rows, *(row for sheet in others for row in titled(sheet).rows)])


def _with_its_supplements(sheet: Sheet) -> tuple[Sheet, list[Sheet]]:
    """The tank's own table, and any that stand under or beside it with its corrections."""
    first, *others = blocks_of(sheet)
    if others and all(block.is_a_supplement for block in others):
        return first.sheet, [block.sheet for block in others]
    return sheet, []


def main_table(sheet: Sheet) -> Table:
    return columns_of(_with_its_supplements(sheet)[0])


def _tilts_to_read(table: Table, entries: Entries) -> Families:
    """None if the user has named one of their columns as the volume, or wants none of them read."""
    families = tilt_columns(table) if entries.choice("shape") == "levels" else {}
    named = columns_named(table.figures, entries.texts["volume_column"]) if "volume_column" in entries else []
    is_named = any(column.figure in named for columns in families.values() for column in columns)
    return {} if is_named or entries.texts.get("trim_sign") == NOT_READ else families


class ColumnsOffered(NamedTuple):
    labels: list[str]
    level: str = ""  # what is taken, where the user has not chosen
    volume: str = ""


def columns_offered(fields: Mapping[str, object], sheet: Sheet) -> ColumnsOffered:
    """The table's columns of figures, for the user to say which is the level and which the volume."""
    labels: list[str] = []
    try:
        table = main_table(sheet)
        labels = [figure.label for figure in table.figures]
        entries = read_entries(FIELDS, fields, Context(), "A tank").applicable()
        uses = propose_capacity_layout(without_tilts(table, _tilts_to_read(table, entries)), entries).uses
    except InputError:  # reading the tank tells why
        return ColumnsOffered(labels)
    levels = [label for label, use in uses.items() if use.field not in (VOLUME, IGNORE)]
    return ColumnsOffered(
        labels, " and ".join(levels), next(label for label, use in uses.items() if use.field == VOLUME)
    )


def tank_from(fields: Mapping[str, object], sheet: Sheet) -> Tank:
    return tank_of_blocks(fields, *_with_its_supplements(sheet))


def tank_of_blocks(fields: Mapping[str, object], sheet: Sheet, supplements: Sequence[Sheet]) -> Tank:
    """`supplements` have only corrections for trim or list."""
    entries = read_entries(FIELDS, fields, Context(), "A tank").applicable()
    if "name" not in entries:
        raise entries.missing("name", FIELDS["name"].help)
    if entries.choice("shape") != "levels" and not entries.amount("increment").number:
        raise entries.error("increment", "must be above 0. Type the height that each volume is for.")
    if entries.choice("shape") == "constant":
        return _tank_of_rows(entries, _constant_rows(entries), False)
    whole = columns_of(sheet)
    families = _tilts_to_read(whole, entries)
    table = without_tilts(whole, families)
    layout = propose_capacity_layout(table, entries)
    if "reference_height" not in entries and (height := reference_height_in(table, layout)):
        entries = entries.changed({"reference_height": entries.typed(*height)})
    tank = with_tilt_tables(_tank_of_rows(entries, *_rows(entries, table, layout)), whole, families, entries)
    for supplement in map(columns_of, supplements):
        tank = with_tilt_tables(tank, supplement, tilt_columns(supplement), entries)
    return tank


def _tank_of_rows(entries: Entries, rows: list[TableRow], ullage: bool) -> Tank:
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
