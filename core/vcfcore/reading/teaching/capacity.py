"""The layout of a capacity table: its headers, with what the user said of its columns and units."""

from collections.abc import Mapping, Sequence

from vcfcore.calculations.calculation import read_entries
from vcfcore.errors import InputError
from vcfcore.formats.sheet import Sheet
from vcfcore.reading.capacity.tanks import FIELDS, TABLE_GROUP, main_table, tank_from
from vcfcore.reading.layout import CAPACITY_TABLE, NOT_USED
from vcfcore.reading.layouts.saved import Reads, SavedLayout, TaughtFigure, can_be_a_constant, key_of
from vcfcore.reading.tables import Table
from vcfcore.reading.taught.lists import anchors_of
from vcfcore.reading.teaching.lesson import Learnt
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import squeezed

_COLUMN_FIELDS = ("level_column", "volume_column")


def _headers(table: Table) -> dict[str, str]:
    """Each column's label, and its header as a layout keeps it. A column with none is left out."""
    headed = {figure.label for figure in table.figures if figure.label != f"Column {figure.column + 1}"}
    return {label: anchor.label for label, anchor in anchors_of(table).items() if label in headed}


def learnt_from_a_tank(name: str, fields: Mapping[str, str], sheet: Sheet) -> Learnt:
    """`fields` are those of the Tanks dialog. Only the table's are kept, and none of the tank's own."""
    tank = tank_from({"name": name, **fields}, sheet)
    texts = read_entries(FIELDS, fields, Context(), "A tank").applicable().texts
    table = main_table(sheet)
    headers = _headers(table)
    if not headers:
        raise InputError("table", "The table has no headers to know it by. Add a row of them.")
    constants = {
        field: text
        for field, text in texts.items()
        if FIELDS[field].group == TABLE_GROUP and can_be_a_constant(FIELDS[field])
    }
    by_number = {str(figure.column + 1): figure.label for figure in table.figures}
    for field in (each for each in _COLUMN_FIELDS if by_number.get(constants.get(each, "")) in headers):
        is_a_header = squeezed(constants[field]) in map(squeezed, headers)
        constants[field] = constants[field] if is_a_header else by_number[constants[field]]  # so that it may move
    figures = tuple(TaughtFigure(anchor, NOT_USED) for label, anchor in anchors_of(table).items() if label in headers)
    layout = SavedLayout(name, Reads.CAPACITY_TABLE, CAPACITY_TABLE, figures, constants)
    return Learnt(layout, [f"The example is read as {tank.description}."])


def layout_for_a_table(sheet: Sheet, layouts: Sequence[SavedLayout]) -> SavedLayout | None:
    """The one with the most headers, of those whose every header the table has. None if two are alike in that."""
    try:
        keys = set(map(key_of, _headers(main_table(sheet)).values()))
    except InputError:  # reading the tank tells why
        return None
    fitting = [
        layout
        for layout in layouts
        if layout.reads is Reads.CAPACITY_TABLE and {key_of(each.anchor.label) for each in layout.figures} <= keys
    ]
    most = max((len(layout.figures) for layout in fitting), default=0)
    best = [layout for layout in fitting if len(layout.figures) == most]
    return best[0] if best and all(layout.constants == best[0].constants for layout in best) else None
