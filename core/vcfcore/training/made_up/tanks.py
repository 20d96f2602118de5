"""Made-up tanks with their strapping tables, and gauges of them."""

from decimal import Decimal
from fractions import Fraction

from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import rounded
from vcfcore.quantities.units import PLACES, resized
from vcfcore.training.made_up.dice import Dice

_INCHES_PER_FOOT = 12
_CM_PER_FOOT = 30  # near enough, for it only sizes a tank
_ROWS_PER_COURSE = 60  # each course of plates holds a little more or less to the inch than the next
_COURSES_DIFFER_BY = 0.004


def _rows_in(dice: Dice, feet: float) -> int:
    """A table has a row for each inch or each centimetre."""
    return round(feet * (_CM_PER_FOOT if dice.is_metric else _INCHES_PER_FOOT))


def _volumes_upward(dice: Dice, row_count: int, per_row: Decimal, places: int) -> list[Decimal]:
    volumes, held, rise = [], Decimal(0), per_row
    for row in range(row_count):
        if row % _ROWS_PER_COURSE == 0:
            rise = per_row * dice.figure(1 - _COURSES_DIFFER_BY, 1 + _COURSES_DIFFER_BY, "0.0001")
        volumes.append(rounded(held, places))
        held += rise
    return volumes


def strapped_tank(dice: Dice, name: str, height_ft: int, bbl_per_inch: Decimal, ullage: bool = False) -> Tank:
    level_unit, volume_unit = ("cm", "m3") if dice.is_metric else ("in", "bbl")
    per_row = resized(bbl_per_inch, "bbl", volume_unit) / resized(Decimal(1), "in", level_unit)
    row_count = _rows_in(dice, height_ft) + 1
    volumes = _volumes_upward(dice, row_count, per_row, PLACES[volume_unit])
    if ullage:
        volumes.reverse()
    return Tank(name, tuple(map(Decimal, range(row_count))), tuple(volumes), level_unit, volume_unit, ullage)


def gauge(dice: Dice, low_ft: float, high_ft: float, is_whole: bool = False) -> str:
    """To a quarter of an inch or a millimetre, unless it `is_whole` and so falls on a row of the table."""
    rows = dice.whole(_rows_in(dice, low_ft), _rows_in(dice, high_ft))
    if dice.is_metric:
        return f"{rows} cm" if is_whole else f"{rows}.{dice.index(10)} cm"
    feet, inches = divmod(rows, _INCHES_PER_FOOT)
    quarters = 0 if is_whole else dice.index(4)
    fraction = f" {Fraction(quarters, 4)}" if quarters else ""
    return f"{feet}' {inches}{fraction}\""
