"""A ship's table for trim or list, from its columns. What the headers leave open is asked, and never guessed."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from vcfcore.errors import InputError, quoted
from vcfcore.quantities.attitude import DEGREES, LIST, TRIM, Form, Tilt, TiltTable
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief, places_of
from vcfcore.quantities.units import UNITS, Kind, Quantity, resized
from vcfcore.reading.capacity.columns import refusal
from vcfcore.reading.capacity.proposing import has_both_kinds_of_level, is_of_volumes, propose_level_layout
from vcfcore.reading.capacity.rows import levels_of
from vcfcore.reading.capacity.tilt_columns import TiltColumn, is_titled_as_corrections, tilt_columns
from vcfcore.reading.tables import LabelledFigure, Table, number_in
from vcfcore.reading.vocabulary import CELL_WORDS
from vcfcore.worksheets.entries import Entries

NOT_READ = "none"  # as the sign of the trim or the list
SIGN_FIELDS = {TRIM: "trim_sign", LIST: "list_sign"}
_SIGNS = {"stern-positive": 1, "stern-negative": -1, "starboard-positive": 1, "starboard-negative": -1}
_SAMPLED_ROWS = 200
_LARGEST_TRIM_M = 15  # not from a standard: no ship lies so

Families = dict[Tilt, list[TiltColumn]]


def _sample(table: Table, figure: LabelledFigure) -> list[Decimal]:
    """Evenly through the table. Only sizes are compared, so the decimal mark hardly matters."""
    rows = table.rows[:: len(table.rows) // _SAMPLED_ROWS + 1]
    mark = "," if table.delimiter == ";" else "."
    return [number_in(figure.value_in(row), mark) or Decimal(0) for row in rows]


def _may_be_volumes(table: Table, column: TiltColumn) -> bool:
    numbers = _sample(table, column.figure)
    return not column.is_called_a_correction and min(numbers) >= 0 and len(set(numbers)) > 1


def _plain_volumes(table: Table, families: Families) -> list[LabelledFigure]:
    tilted = {column.figure for columns in families.values() for column in columns}
    return [figure for figure in table.figures if figure not in tilted and is_of_volumes(figure)]


def usual_column(table: Table, families: Families) -> TiltColumn | None:
    """The column of volumes that is nearest to even keel, or None where the volumes stand in a column of their own."""
    columns = families.get(TRIM) or families.get(LIST, [])
    nearest = min(columns, key=lambda column: abs(column.number), default=None)
    if nearest is None or not _may_be_volumes(table, nearest):
        return None
    if not nearest.number:
        return nearest
    are_volumes = all(_may_be_volumes(table, each) and each.cell_unit not in UNITS[Kind.LEVEL] for each in columns)
    return (
        nearest if are_volumes and not _plain_volumes(table, families) and not is_titled_as_corrections(table) else None
    )


def is_a_supplement(table: Table) -> bool:
    """Whether it only corrects another table: it has no volumes, or only those for a list."""
    families = tilt_columns(table)
    if not families or _plain_volumes(table, families):
        return False
    unexplained = len(table.figures) - sum(map(len, families.values())) - (2 if has_both_kinds_of_level(table) else 1)
    return not unexplained and (TRIM not in families or usual_column(table, families) is None)


def without_tilts(table: Table, families: Families) -> Table:
    """The table of levels and volumes that is left. Where the volumes are by trim, it keeps the usual column."""
    usual = usual_column(table, families)
    dropped = {column.figure for columns in families.values() for column in columns if column is not usual}
    dropped |= set(_plain_volumes(table, families) if usual else ())
    return replace(table, figures=[figure for figure in table.figures if figure not in dropped])


def _words_give_the_directions(columns: Sequence[TiltColumn]) -> bool:
    """Not if one word stands over figures of both signs, as in "Trim by stern: -1, 0, 1"."""
    tilted = [column for column in columns if column.number]
    over_positive = {column.direction for column in tilted if column.number > 0}
    over_negative = {column.direction for column in tilted if column.number < 0}
    return all(column.direction for column in tilted) and over_positive.isdisjoint(over_negative)


def _signed_tilts(columns: Sequence[TiltColumn], tilt: Tilt, entries: Entries) -> list[Decimal]:
    """By the headers' words where they tell the columns apart, or else by the sign that the user has given."""
    if _words_give_the_directions(columns):
        return [abs(column.number) * column.direction for column in columns]
    name = SIGN_FIELDS[tilt]
    if name not in entries:
        headers = ", ".join(quoted(column.figure.label) for column in columns)
        options = " or ".join(each for each in entries.fields[name].options if each != NOT_READ)
        raise InputError(
            name,
            f"The table has columns for {tilt.name}: {headers}. Ships' tables differ in whether {tilt.positive} is "
            f"positive or negative. Say which this one has: {options}.",
            missing=True,
        )
    return [column.number * _SIGNS[entries.texts[name]] + 0 for column in columns]


def _unit_of_trim(columns: Sequence[TiltColumn], form: Form, tank: Tank, entries: Entries) -> str:
    """Where nothing names it, it is the metre for a metric table and the foot for one in feet or inches."""
    said = [column.tilt_unit for column in columns]
    said += [each.cell_unit for each in columns if form is Form.VOLUMES and each.cell_unit in UNITS[Kind.LEVEL]]
    usual = "ft" if tank.level_unit in ("ft", "in") else "m"
    unit = entries.texts.get("trim_unit") or next(filter(None, said), usual)
    largest = max(abs(column.number) for column in columns)
    if resized(largest, unit, "m") > _LARGEST_TRIM_M:
        raise InputError(
            "trim_unit", f"A trim of {largest:f} {unit} is more than any ship has. Choose the trims' unit."
        )
    return unit


class TiltReader:
    """Reads the trim and list columns of one table for a tank whose volumes are known."""

    def __init__(self, table: Table, families: Families, tank: Tank, entries: Entries) -> None:
        self._table, self._families, self._tank, self._entries = table, families, tank, entries
        self._is_a_supplement = is_a_supplement(table)
        tilted = {column.figure for columns in families.values() for column in columns}
        of_levels = replace(table, figures=[figure for figure in table.figures if figure not in tilted])
        own = entries.changed({"level_column": ""}) if self._is_a_supplement else entries
        self._layout = propose_level_layout(of_levels, own)
        self._rows = [
            (number, Decimal(brief(resized(*level, tank.level_unit))), cells)
            for number, level, cells in levels_of(of_levels, self._layout, own)
        ]
        self._rows.sort(key=lambda row: row[1])
        self._volumes = dict(zip(tank.levels, tank.volumes, strict=True))
        kind = self._layout.constants.get("levels")
        self._is_reversed = self._is_a_supplement and kind is not None and (kind == "ullage") != tank.ullage

    def _cell(self, number: int, cells: Sequence[str], column: TiltColumn) -> Decimal:
        text = cells[column.figure.column]
        if text.lower() in CELL_WORDS["full"]:
            return max(self._tank.volumes)
        cell = Decimal(0) if text.lower() in CELL_WORDS["nothing"] else number_in(text, self._layout.decimal_mark)
        if cell is None:
            under = f"under {quoted(column.figure.label)}"
            raise refusal(number, f"has {quoted(text) if text else 'nothing'} {under}. Correct or remove that row.")
        return cell

    def _read(self, columns: Sequence[TiltColumn]) -> list[tuple[int, Decimal, list[Decimal]]]:
        """Corrections are often printed at every tenth row only."""
        rows = [row for row in self._rows if self._is_a_supplement or row[1] in self._volumes]
        return [
            (number, level, [self._cell(number, cells, column) for column in columns])
            for number, level, cells in rows
            if any(cells[column.figure.column] for column in columns if column.number)
        ]

    def _are_volumes(self, columns: Sequence[TiltColumn]) -> bool:
        """They are if they keep near the tank's own."""
        tilted = [column for column in columns if column.number]
        if any(column.is_called_a_correction for column in tilted):
            return False
        if tilted[0].cell_unit in UNITS[Kind.LEVEL] and usual_column(self._table, self._families) not in columns:
            return False
        rows = [(self._volume_at(level), cells) for _, level, cells in self._read(tilted)]
        misses = sum(abs(cell - volume) for volume, cells in rows for cell in cells)
        return 2 * misses < len(tilted) * sum(volume for volume, _ in rows)

    def _volume_at(self, level: Decimal) -> Decimal:
        rows = self._tank.rows_around(level)
        return self._tank.volume_at(level, rows) if rows else Decimal(0)

    def _unit_of_corrections(self, tilt: Tilt, columns: Sequence[TiltColumn]) -> str:
        """With no unit, only figures that are written as the volumes are, or are beside volumes, tell what they are."""
        tank, said = self._tank, next(filter(None, (each.cell_unit for each in columns if each.number)), "")
        if unit := said or self._entries.texts.get("correction_unit"):
            return unit
        places = max((places_of(cell) for _, _, cells in self._read(columns) for cell in cells), default=0)
        volume_places, level_places = (max(map(places_of, each)) for each in (tank.volumes, tank.levels))
        is_beside_volumes = bool(tank.trim and tank.trim.form is Form.VOLUMES)
        if places > level_places and (places == volume_places > 1 or is_beside_volumes):
            return tank.volume_unit
        if tank.level_unit == "mm" and not places and volume_places:
            return "mm"
        question = f"The table does not say whether its corrections for {tilt.name} are to the gauge or to the volume."
        raise InputError("correction_unit", f"{question} Choose their unit.", missing=True)

    def _refuse_what_is_unclear(self, tilt: Tilt, form: Form) -> None:
        is_chosen = "levels" in self._entries or "level_column" in self._entries
        if form is Form.GAUGE_CORRECTIONS and has_both_kinds_of_level(self._table) and not is_chosen:
            question = f"The corrections for {tilt.name} may be to the sounding or to the ullage."
            raise InputError("levels", f"{question} Choose which the levels are.", missing=True)
        if self._is_reversed and (self._tank.reference_height is None or form is Form.VOLUMES):
            complaint = f"One of the tables of volumes and of {tilt.name} is by ullage, and the other by innage."
            raise InputError("reference_height", f"{complaint} Give the reference height.", missing=True)

    def _check_order(self, rows: Sequence[tuple[int, Decimal, list[Decimal]]], form: Form, labels: list[str]) -> None:
        filling = -1 if self._tank.ullage else 1
        for (_, last_level, last_cells), (number, level, cells) in pairwise(rows):
            if level == last_level:
                raise refusal(number, f"repeats the level {level:f}. Check both rows.")
            for label, last, cell in zip(labels, last_cells, cells, strict=True) if form is Form.VOLUMES else ():
                if (cell - last) * filling < 0:
                    complaint = f"is not monotonic under {quoted(label)}: volume {cell:f} follows {last:f}."
                    raise refusal(number, f"{complaint} Check both rows.")

    def _form_and_unit(self, tilt: Tilt, columns: Sequence[TiltColumn]) -> tuple[Form, str]:
        if self._are_volumes(columns):
            said = (column.cell_unit for column in columns if column.cell_unit in UNITS[Kind.VOLUME])
            return Form.VOLUMES, next(said, self._tank.volume_unit)
        unit = self._unit_of_corrections(tilt, columns)
        return Form.GAUGE_CORRECTIONS if unit in UNITS[Kind.LEVEL] else Form.VOLUME_CORRECTIONS, unit

    def table_for(self, tilt: Tilt) -> TiltTable:
        tank, columns = self._tank, self._families[tilt]
        tilts = _signed_tilts(columns, tilt, self._entries)
        form, unit = self._form_and_unit(tilt, columns)
        tilt_unit = DEGREES if tilt is LIST else _unit_of_trim(columns, form, tank, self._entries)
        if twice := next((each for each in tilts if tilts.count(each) > 1), None):
            words = tilt.in_words(Quantity(twice, tilt_unit))
            raise InputError("table", f"The table has two columns for {words}. Correct their headers, or remove one.")
        self._refuse_what_is_unclear(tilt, form)
        usual = usual_column(self._table, self._families)
        if form is not Form.VOLUMES:  # a column for even keel then has the tank's own volumes, or only zeros
            columns, tilts = [each for each in columns if each.number], [each for each in tilts if each]
        rows = self._read(columns)
        if len(rows) < 2:
            raise InputError("table", f"The table for {tilt.name} has only one row. It takes two to interpolate.")
        self._check_order(rows, form, [column.figure.label for column in columns])
        wanted = tank.level_unit if form is Form.GAUGE_CORRECTIONS else tank.volume_unit
        cells = {
            level: dict(zip(tilts, (_resized(cell, unit, wanted) for cell in row), strict=True))
            for _, level, row in rows
        }
        if 0 not in tilts and usual not in columns:
            for level, row in cells.items():
                row[Decimal(0)] = self._volume_at(level) if form is Form.VOLUMES else Decimal(0)
        return self._as_the_tank_has_it(_table_of(form, tilt_unit, cells))

    def _as_the_tank_has_it(self, table: TiltTable) -> TiltTable:
        """Volumes at other levels than the tank's become corrections, and ullages become innages or the reverse."""
        if table.form is Form.VOLUMES and table.levels != self._tank.levels:
            level = min(range(len(table.tilts)), key=lambda at: abs(table.tilts[at]))
            cells = tuple(tuple(cell - row[level] for cell in row) for row in table.cells)
            return replace(table, form=Form.VOLUME_CORRECTIONS, cells=cells)
        height = self._tank.reference_height
        if not self._is_reversed or height is None:
            return table
        sign = -1 if table.form is Form.GAUGE_CORRECTIONS else 1
        cells = tuple(tuple(sign * cell + 0 for cell in row) for row in reversed(table.cells))
        return replace(table, levels=tuple(height - level for level in reversed(table.levels)), cells=cells)


def _resized(cell: Decimal, unit: str, wanted: str) -> Decimal:
    return cell if unit == wanted else Decimal(brief(resized(cell, unit, wanted)))


def _table_of(form: Form, unit: str, cells: dict[Decimal, dict[Decimal, Decimal]]) -> TiltTable:
    """`cells` are by level, and then by trim or list."""
    tilts = tuple(sorted(next(iter(cells.values()))))
    return TiltTable(
        form, unit, tilts, tuple(cells), tuple(tuple(row[each] for each in tilts) for row in cells.values())
    )


def with_tilt_tables(tank: Tank, table: Table, families: Families, entries: Entries) -> Tank:
    for tilt in families:
        if entries.texts.get(SIGN_FIELDS[tilt]) == NOT_READ:
            continue
        if tilt in tank.tilt_tables:
            raise InputError("table", f"There are two tables for {tilt.name}. Remove one.")
        found = TiltReader(table, families, tank, entries).table_for(tilt)
        tank = replace(tank, trim=found) if tilt is TRIM else replace(tank, heel=found)
    return tank
