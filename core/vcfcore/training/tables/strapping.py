"""A tank's strapping table as a page, and the volume at a gauge read from it."""

from collections.abc import Sequence
from decimal import Decimal

from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import Quantity, resized, symbol
from vcfcore.training.tables.pages import Lookup, TablePage, figure_in, interpolated, place_among

# A table with a row for each inch is printed a foot to the line, and one in centimetres ten to the line.
_LEVELS_TO_A_LINE = {"in": 12, "cm": 10}
_LEVEL_PLACES = 6


def _levels_to_a_line(tank: Tank) -> int:
    counts_from_zero = all(level == row for row, level in enumerate(tank.levels))
    return _LEVELS_TO_A_LINE.get(tank.level_unit, 1) if counts_from_zero else 1


def _labels(tank: Tank, across: int) -> tuple[list[str], list[str]]:
    """Of the rows and of the columns."""
    starts = tank.levels[::across]
    if across == 1:
        return [f"{brief(level)} {tank.level_unit}" for level in starts], [symbol(tank.volume_unit)]
    if tank.level_unit == "in":
        return [f"{feet} ft" for feet in range(len(starts))], [f"{inches} in" for inches in range(across)]
    return [f"{level} cm" for level in starts], [f"+{more} cm" for more in range(across)]


def strapping_page(tanks: Sequence[Tank]) -> TablePage:
    """Of one tank, or of several that have the same table."""
    tank, names = tanks[0], " and ".join(each.name for each in tanks)
    across = _levels_to_a_line(tank)
    rows, columns = _labels(tank, across)

    def cell(row: int, column: int) -> str:
        at = row * across + column
        return f"{tank.volumes[at]:f}" if at < len(tank.volumes) else ""

    level = "ullage" if tank.ullage else "innage"
    title = f"{'Ullage' if tank.ullage else 'Strapping'} table · {names}"
    note = f"Volume in {symbol(tank.volume_unit)} at each {level}."
    return TablePage(names, title, note, level.title(), tuple(rows), tuple(columns), cell)


def volume_lookup(page: TablePage, tank: Tank, gauge: Quantity, what: str) -> Lookup:
    """`what` names the gauge, as in "water gauge". Raises LookupError beyond the table."""
    level = round(resized(*gauge, tank.level_unit), _LEVEL_PLACES)
    place = place_among(tank.levels, level)
    cells = tuple(divmod(at, len(page.columns)) for at in place.indexes)
    volumes = [figure_in(page, cell) for cell in cells]
    advice = (
        f"Turn to “{page.name}”, and find the cell for the {what}. If the {what} lies between two "
        "cells, go the same share of the way from the one volume to the next."
    )

    def cell_in_words(cell: tuple[int, int], volume: Decimal) -> str:
        row, column = cell
        where = page.rows[row] if len(page.columns) == 1 else f"{page.rows[row]} {page.columns[column]}"
        return f"{where} has {volume:f}"

    found = f"In the tank's table, {' and '.join(map(cell_in_words, cells, volumes))}."
    if not place.share:
        return Lookup(page, cells, volumes[0], advice, found)
    figure, arithmetic = interpolated(volumes[0], volumes[1], place.share)
    return Lookup(page, cells, figure, advice, f"{found} At the {what} that gives {arithmetic}.")
