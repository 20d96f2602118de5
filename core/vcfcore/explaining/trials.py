"""One other way of working a ticket, and the test of whether it gives the ticket's figures."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS, liquid_of
from vcfcore.calculations.tank_ticket import find_tank, with_tank_defaults
from vcfcore.errors import InputError
from vcfcore.quantities.units import symbol
from vcfcore.worksheets.comparison import STATED, Comparison
from vcfcore.worksheets.lines import CLOSING, Sort, name_in_prose, sort_of
from vcfcore.worksheets.worksheet import Worksheet

CONVENTIONS = {
    "rounding-order": "volumes rounded at other lines",
    "edition": "another edition",
    "glass-correction": "glass correction used or left out",
    "factor-places": "factors to other decimals",
    "table-cell": "nearest printed cell",
    "air-method": "another method for weight in air",
}
SLIPS = {
    "meter-factor-omitted": "meter factor left out",
    "meter-factor-inverted": "divided by the meter factor",
    "cpl-omitted": "pressure correction left out",
    "sw-omitted": "S&W left out",
    "sw-as-fraction": "S&W a hundred times off",
    "free-water-omitted": "free water left in",
    "shell-omitted": "shell correction left out",
    "roof-sign": "roof adjustment with the wrong sign",
    "air-vacuo": "in air and in vacuo confused",
    "asphalt-column": "wrong asphalt column",
    "sample-temperature-as-line": "sample and line temperatures confused",
    "observed-as-base": "observed and base gravity confused",
    "commodity": "wrong commodity",
    "base-temperature": "wrong base temperature",
    "psia": "gauge and absolute pressure confused",
    "typo": "a mistyped figure",
}
CAUSES = CONVENTIONS | SLIPS  # in the order in which they are offered when several fit
# With a tolerance, many things come close enough. A cause must also remove most of the difference.
_LARGEST_SHARE_LEFT = Decimal("0.1")
_NOTHING: Mapping[str, Decimal] = MappingProxyType({})


class Explanation(NamedTuple):
    """`kind` is "convention" or "slip". `adoptable` holds the entries that take over the ticket's convention."""

    cause: str
    text: str
    kind: str
    adoptable: Mapping[str, str]
    with_convention: str = ""  # the convention that a slip needs beside it


class Trial(NamedTuple):
    """`words` completes "The ticket matches if …".

    A ticket can show a figure correctly and still not use it: `may_show_right` names such lines.
    """

    cause: str
    words: str
    changes: Mapping[str, str]
    forced: Mapping[str, Decimal] = _NOTHING
    may_show_right: tuple[str, ...] = ()

    def joined(self, other: "Trial") -> "Trial":
        changes = {**other.changes, **self.changes}
        return self._replace(words=f"{self.words}, and {other.words}", changes=changes)


class Case:
    """A worksheet, ready to be worked again in other ways."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.liquid, self.differences = sheet, liquid_of(sheet), sheet.differences
        self.calculation = CALCULATIONS[sheet.calculation]
        entries = sheet.entries.changed({"base": self.liquid.base.key})
        if tank := find_tank(entries):
            entries = with_tank_defaults(entries, tank)
            entries.context = entries.context._replace(find_tank=lambda name: tank)
        self.entries, self.texts = entries, entries.texts
        self.prefixes = ("", CLOSING) if CLOSING + "tov" in sheet else ("",)
        self._agreeing = {found.line.name for found in sheet.comparisons if found.agrees}

    @cached_property
    def target(self) -> Comparison:
        """The last figure that differs."""
        return next((found for found in reversed(self.differences) if found.stated), self.differences[-1])

    def run(self, trial: Trial) -> Worksheet | None:
        changes = dict(trial.changes)
        for line in trial.may_show_right:
            changes.update((STATED + each + line, "") for each in self.prefixes if each + line in self._agreeing)
        try:
            return self.calculation.run(self.entries.changed(changes, trial.forced))
        except InputError:
            return None

    def fits(self, other: Worksheet | None) -> bool:
        if other is None or other.verdict != "agrees":
            return False
        before = {found.line.name: abs(found.difference) for found in self.differences}
        return all(
            abs(found.difference) <= before[found.line.name] * _LARGEST_SHARE_LEFT
            for found in other.comparisons
            if found.tolerated and found.line.name in before
        )

    def shift(self, other: Worksheet) -> Decimal:
        """How far the other working moves the target, in the ticket's unit."""
        name = self.target.line.name
        return self.target.difference - next(found.difference for found in other.comparisons if found.line.name == name)

    def effect(self, other: Worksheet, as_slip: bool) -> str:
        """What the other working does to the result, as a sentence."""
        final = self.sheet.outcome.headline[-1]
        name, change, unit = self.target.line.name, self.target.difference, self.target.line.unit
        if sort_of(final) is Sort.VOLUME and final in other and other[final].value != self.sheet[final].value:
            name, change, unit = final, other[final].number - self.sheet[final].number, other[final].unit
        elif self.target.stated:
            unit = self.target.stated.unit
        else:
            return ""
        amount = f"{abs(change):f} {symbol(unit)}".rstrip()
        if as_slip:
            return f"That {'overstates' if change > 0 else 'understates'} {name_in_prose(name)} by {amount}."
        way = "higher" if change > 0 else "lower"
        return f"That is an accepted convention, and makes {name_in_prose(name)} {amount} {way}."
