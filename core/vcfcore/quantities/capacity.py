"""A tank and its capacity (strapping) table."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any

from vcfcore.quantities.attitude import LIST, TRIM, Form, Tilt, TiltTable
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import UNITS, Kind, symbol

# Not from a standard: how far a row must stray to be cautioned, as a share of the rise and in last digits.
_ODD_SHARE = Decimal("0.03")
_ODD_DIGITS = 3
_MOST_NAMED = 5
_OF_A_VESSEL = " / "


def vessels_tank(vessel: str, tank: str) -> str:
    """The name that one of a vessel's tanks is saved under, for most vessels have a tank 1P."""
    return f"{vessel}{_OF_A_VESSEL}{tank}"


def vessel_and_tank(saved_name: str) -> tuple[str, str]:
    """The vessel is empty for a tank ashore."""
    vessel, found, tank = saved_name.partition(_OF_A_VESSEL)
    return (vessel, tank) if found else ("", saved_name)


@dataclass(frozen=True)
class Tank:
    """Levels rise from row to row. With an ullage table the volumes therefore fall.

    Lengths are in `level_unit`. The critical zone is measured from the bottom, as innage.
    `defaults` holds entries, such as the shell's steel, that a ticket takes unless it has its own.
    A ship's tank may have tables for `trim` and `heel`. Its `volumes` are then those nearest to even keel and upright.
    """

    name: str
    levels: tuple[Decimal, ...]
    volumes: tuple[Decimal, ...]
    level_unit: str
    volume_unit: str
    ullage: bool = False
    reference_height: Decimal | None = None
    critical_zone: tuple[Decimal, Decimal] | None = None
    defaults: tuple[tuple[str, str], ...] = ()
    trim: TiltTable | None = None
    heel: TiltTable | None = None

    @cached_property
    def tilt_tables(self) -> dict[Tilt, TiltTable]:
        return {tilt: table for tilt, table in ((TRIM, self.trim), (LIST, self.heel)) if table}

    @property
    def is_sound(self) -> bool:
        """Whether a table from a file can be interpolated."""
        rising = all(lower < upper for lower, upper in pairwise(self.levels))
        known = self.level_unit in UNITS[Kind.LEVEL] and self.volume_unit in UNITS[Kind.VOLUME]
        finite = all(number.is_finite() for number in (*self.levels, *self.volumes))
        tables = self.tilt_tables.values()
        fit = all(
            table.is_sound and (table.form is not Form.VOLUMES or table.levels == self.levels) for table in tables
        )
        return rising and known and finite and fit and len(self.levels) == len(self.volumes) > 1

    @property
    def description(self) -> str:
        top, most = f"{self.levels[-1]:f} {self.level_unit}", f"{max(self.volumes):f} {symbol(self.volume_unit)}"
        table = f"{len(self.levels)} rows of {'ullage' if self.ullage else 'innage'} to {top}, holding {most}"
        return "; ".join([table, *(each.description(tilt) for tilt, each in self.tilt_tables.items())])

    def is_out_of_step(self, row: int) -> bool:
        """Whether one row's volume is off the line of its neighbours, as it is with a wrong digit.

        The rise into it is too steep and the rise out of it too flat, or the reverse. Deadwood changes only one.
        """
        if not 2 <= row < len(self.levels) - 2:
            return False
        heights = [upper - lower for lower, upper in pairwise(self.levels[row - 2 : row + 3])]
        rises = [more - less for less, more in pairwise(self.volumes[row - 2 : row + 3])]
        before, into, out_of, after = (rise / height for rise, height in zip(rises, heights, strict=True))
        last_digit = Decimal(1).scaleb(-max(map(places_of, self.volumes[row - 2 : row + 3])))
        noise = max(_ODD_SHARE * abs(before), _ODD_DIGITS * last_digit / min(heights), 2 * abs(after - before))
        return (into - before) * (out_of - after) < 0 and min(abs(into - before), abs(out_of - after)) > noise

    def caution_at(self, rows: Iterable[int]) -> str:
        """On those of some rows that are out of step, or ""."""
        odd = [f"{self.levels[row]:f} {self.level_unit}" for row in rows if self.is_out_of_step(row)]
        where = ", ".join(odd[:_MOST_NAMED]) + (" and more" if len(odd) > _MOST_NAMED else "")
        return f"The table's volume at {where} is out of step with the rows beside it. Check its digits." if odd else ""

    @property
    def caution(self) -> str:
        return self.caution_at(range(len(self.levels)))

    def rows_around(self, level: Decimal) -> tuple[int, int] | None:
        """The rows to interpolate between, or None beyond the table."""
        if not self.levels[0] <= level <= self.levels[-1]:
            return None
        upper = max(bisect_left(self.levels, level), 1)
        return upper - 1, upper

    def volume_at(self, level: Decimal, rows: tuple[int, int]) -> Decimal:
        lower, upper = rows
        rise = (self.volumes[upper] - self.volumes[lower]) * (level - self.levels[lower])
        return self.volumes[lower] + rise / (self.levels[upper] - self.levels[lower])

    def innage_holding(self, volume: Decimal) -> Decimal | None:
        """The depth of liquid that has this volume, if the table reaches it and says where the bottom is."""
        for (level, held), (next_level, next_held) in pairwise(zip(self.levels, self.volumes, strict=True)):
            if held != next_held and min(held, next_held) <= volume <= max(held, next_held):
                return self.innage_at(level + (next_level - level) * (volume - held) / (next_held - held))
        return None

    def innage_at(self, level: Decimal) -> Decimal | None:
        """From a level of the table's own kind. An ullage table that runs down to no volume ends at the bottom."""
        if not self.ullage:
            return level
        bottom = self.reference_height if self.reference_height is not None or self.volumes[-1] else self.levels[-1]
        return None if bottom is None else bottom - level

    def to_json(self) -> dict[str, Any]:
        def plain(value: object) -> object:
            if isinstance(value, tuple):
                return [plain(item) for item in value]
            if isinstance(value, TiltTable):
                return value.to_json()
            return f"{value:f}" if isinstance(value, Decimal) else value

        return {field.name: plain(getattr(self, field.name)) for field in fields(self)}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Tank":
        height, zone = data["reference_height"], data["critical_zone"]
        trim, heel = (TiltTable.from_json(data[name]) if data.get(name) else None for name in ("trim", "heel"))
        return cls(
            str(data["name"]),
            tuple(map(Decimal, data["levels"])),
            tuple(map(Decimal, data["volumes"])),
            str(data["level_unit"]),
            str(data["volume_unit"]),
            bool(data["ullage"]),
            None if height is None else Decimal(height),
            None if zone is None else (Decimal(zone[0]), Decimal(zone[1])),
            tuple((str(name), str(text)) for name, text in data["defaults"]),
            trim,
            heel,
        )


def tank_among(tanks: Iterable[Tank], name: str) -> Tank | None:
    """Names match in any letter case, as in the logbook."""
    wanted = name.strip().casefold()
    return next((tank for tank in tanks if tank.name.casefold() == wanted), None)
