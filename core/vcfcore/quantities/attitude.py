"""How a ship lies: her trim and her list, and the tables that correct a tank's gauge or volume for them.

In this program a trim by the stern and a list to starboard are positive. The user only ever sees the words.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import Any, NamedTuple

from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import UNITS, Kind, Quantity

DEGREES = "deg"


class Tilt(NamedTuple):
    """Trim or list, with the words for its two directions."""

    name: str
    kind: Kind
    positive: str
    negative: str
    level: str
    # What people write for each of those three.
    says_positive: re.Pattern[str]
    says_negative: re.Pattern[str]
    says_level: re.Pattern[str]

    def in_words(self, amount: Quantity) -> str:
        """
        >>> TRIM.in_words(Quantity(Decimal("-1.5"), "m")), LIST.in_words(Quantity(Decimal(2), DEGREES))
        ('1.5 m by the head', '2° to starboard')
        """
        if not amount.number:
            return self.level
        size = brief(abs(amount.number), 4) + ("°" if amount.unit == DEGREES else f" {amount.unit}")
        return f"{size} {self.positive if amount.number > 0 else self.negative}"

    def direction_in(self, words: str) -> int:
        """1 or -1, or 0 where the words give no direction or both."""
        return bool(self.says_positive.search(words)) - bool(self.says_negative.search(words))

    def without_direction(self, words: str) -> str:
        return self.says_negative.sub(" ", self.says_positive.sub(" ", words))


def _any_of(words: str) -> re.Pattern[str]:
    """A word may stand hard against a figure, as in 1P, but not against another letter."""
    return re.compile(rf"(?<![a-z/])(?:{words})(?![a-z/])\.?", re.IGNORECASE)


TRIM = Tilt(
    "trim",
    Kind.TRIM,
    "by the stern",
    "by the head",
    "even keel",
    _any_of("(?:by |to )?(?:the )?a?stern|aft|b/s|a"),
    _any_of("(?:by |to )?(?:the )?(?:a?head|bow|stem)|fwd|fore|forward|for'd|b/h|f"),
    _any_of(r"even[ -]?keel|even|e[./]? ?k|level|nil"),
)
LIST = Tilt(
    "list",
    Kind.LIST,
    "to starboard",
    "to port",
    "upright",
    _any_of("(?:to )?(?:starboard|stbd|stb|sb|s)(?: side)?"),
    _any_of("(?:to )?(?:port|ps|p)(?: side)?"),
    _any_of("upright|nil|none"),
)
TILTS = {tilt.kind: tilt for tilt in (TRIM, LIST)}


class Form(StrEnum):
    """What the cells of a trim or list table hold."""

    VOLUMES = "volumes"
    GAUGE_CORRECTIONS = "gauge"
    VOLUME_CORRECTIONS = "volume"


_FORMS_IN_WORDS = {
    Form.VOLUMES: "volumes",
    Form.GAUGE_CORRECTIONS: "corrections to the gauge",
    Form.VOLUME_CORRECTIONS: "corrections to the volume",
}


def _between(axis: Sequence[Decimal], place: Decimal) -> tuple[int, int, Decimal] | None:
    """The two entries of a rising axis around a place, and how far it lies from the first to the second."""
    if not axis[0] <= place <= axis[-1]:
        return None
    upper = max(bisect_left(axis, place), 1)
    return upper - 1, upper, (place - axis[upper - 1]) / (axis[upper] - axis[upper - 1])


@dataclass(frozen=True)
class TiltTable:
    """A row of `cells` for each level and a column for each trim or list, both rising. Its units are its tank's."""

    form: Form
    unit: str  # of the trims, or DEGREES
    tilts: tuple[Decimal, ...]
    levels: tuple[Decimal, ...]
    cells: tuple[tuple[Decimal, ...], ...]

    @property
    def is_sound(self) -> bool:
        axes = (self.tilts, self.levels)
        is_rising = all(len(axis) > 1 and all(lower < upper for lower, upper in pairwise(axis)) for axis in axes)
        is_whole = len(self.cells) == len(self.levels) and all(len(row) == len(self.tilts) for row in self.cells)
        is_finite = all(number.is_finite() for row in (*axes, *self.cells) for number in row)
        return is_finite and is_rising and is_whole and self.unit in (*UNITS[Kind.LEVEL], DEGREES)

    def range_in_words(self, tilt: Tilt) -> str:
        lowest, highest = (tilt.in_words(Quantity(end, self.unit)) for end in (self.tilts[0], self.tilts[-1]))
        return f"from {lowest} to {highest}"

    def description(self, tilt: Tilt) -> str:
        return f"{_FORMS_IN_WORDS[self.form]} for {tilt.name} {self.range_in_words(tilt)}"

    def reaches(self, tilt: Decimal) -> bool:
        return self.tilts[0] <= tilt <= self.tilts[-1]

    def cell_at(self, level: Decimal, tilt: Decimal) -> Decimal | None:
        """Interpolated in the level and then in the trim or list. None beyond the table."""
        rows, columns = _between(self.levels, level), _between(self.tilts, tilt)
        if rows is None or columns is None:
            return None
        lower, upper, up = rows
        first, second, across = columns
        left, right = (
            self.cells[lower][at] + up * (self.cells[upper][at] - self.cells[lower][at]) for at in (first, second)
        )
        return left + across * (right - left)

    def to_json(self) -> dict[str, Any]:
        """A row is one text, for a ship's table has thousands."""

        def written(row: Sequence[Decimal]) -> str:
            return " ".join(f"{number:f}" for number in row)

        axes = {"tilts": written(self.tilts), "levels": written(self.levels)}
        return {"form": self.form.value, "unit": self.unit, **axes, "cells": list(map(written, self.cells))}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "TiltTable":
        def read(row: str) -> tuple[Decimal, ...]:
            return tuple(map(Decimal, row.split()))

        cells = tuple(map(read, data["cells"]))
        return cls(Form(data["form"]), str(data["unit"]), read(data["tilts"]), read(data["levels"]), cells)
