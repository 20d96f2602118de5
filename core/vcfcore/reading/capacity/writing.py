"""A saved tank as the entries and the table's text that give it again, for editing."""

from decimal import Decimal

from vcfcore.calculations.tank_fields import tank_entries
from vcfcore.errors import InputError
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.quantities.attitude import Form, Tilt, TiltTable
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.units import Quantity

Rows = list[list[str]]


def _headers(tilt: Tilt, table: TiltTable, what: str) -> list[str]:
    in_words = (tilt.in_words(Quantity(each, table.unit)) for each in table.tilts)
    return [f"{words.replace('by the ', '').replace('to ', '')} {what}" for words in in_words]


def _figures(levels: tuple[Decimal, ...], cells: list[tuple[Decimal, ...]]) -> Rows:
    return [[f"{number:f}" for number in (level, *row)] for level, row in zip(levels, cells, strict=True)]


def _volumes(tank: Tank, level_header: str) -> Rows:
    """One column of volumes, or one for each trim or list."""
    tables = {tilt: table for tilt, table in tank.tilt_tables.items() if table.form is Form.VOLUMES}
    if not tables:
        return [[level_header, f"Volume ({tank.volume_unit})"], *_figures(tank.levels, [*zip(tank.volumes)])]
    headers = [each for tilt, table in tables.items() for each in _headers(tilt, table, f"({tank.volume_unit})")]
    cells = [sum(rows, ()) for rows in zip(*(table.cells for table in tables.values()), strict=True)]
    return [[level_header, *headers], *_figures(tank.levels, cells)]


def _rows(tank: Tank) -> Rows:
    level_header = f"Level ({tank.level_unit})"
    rows = _volumes(tank, level_header)
    for tilt, table in tank.tilt_tables.items():
        if table.form is not Form.VOLUMES:
            unit = tank.level_unit if table.form is Form.GAUGE_CORRECTIONS else tank.volume_unit
            rows += [[], [level_header, *_headers(tilt, table, f"corr. ({unit})")]]
            rows += _figures(table.levels, list(table.cells))
    return rows


def entries_of(tank: Tank) -> tuple[dict[str, str], str]:
    bottom, top = tank.critical_zone or (None, None)
    lengths = {"reference_height": tank.reference_height, "zone_bottom": bottom, "zone_top": top}
    fields = {name: f"{length:f} {tank.level_unit}" for name, length in lengths.items() if length is not None}
    fields |= {"name": tank.name, "levels": "ullage" if tank.ullage else "innage", **tank_entries(tank)}
    rows = _rows(tank)
    try:
        decimal_mark_of((cell for row in rows[1:] for cell in row), "\t")
    except InputError:
        fields["table_mark"] = "point"
    return fields, "\n".join(map("\t".join, rows))
