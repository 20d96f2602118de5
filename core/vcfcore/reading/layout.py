"""A layout: plain data that says how a table's labelled figures become tickets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reading.fields import IGNORE, targets_of

CAPACITY_TABLE = "capacity-table"  # in place of a calculation


class Use(NamedTuple):
    """What a figure is used as (see fields.py), and the unit of its values that bring none of their own."""

    field: str
    unit: str = ""


NOT_USED = Use(IGNORE)


@dataclass(frozen=True)
class Layout:
    """A label that is not in `uses` is unread. `constants` hold for every ticket, and have a decimal point."""

    calculation: str
    uses: Mapping[str, Use] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    decimal_mark: str = "."
    repeats: str = ""

    @property
    def reading(self) -> object:
        """Equal for two layouts that give the same entries, whatever they call the issuer."""
        constants = {name: text for name, text in self.constants.items() if name != "issuer"}
        return self.calculation, {label: use for label, use in self.uses.items() if use != NOT_USED}, constants

    def to_json(self) -> dict[str, Any]:
        return {
            "calculation": self.calculation,
            "labels": {label: " ".join(use).strip() for label, use in self.uses.items()},
            "constants": dict(self.constants),
            "decimal_mark": self.decimal_mark,
            "repeats": self.repeats,
        }


class Match(NamedTuple):
    """A saved layout as it fits one table."""

    name: str
    layout: Layout
    doubts: tuple[str, ...] = ()  # how it fits only in part, in sentences
    not_found: tuple[str, ...] = ()  # the fields that it was taught, and that the table lacks
    is_of_corrections: bool = False  # the first release saved only the labels that the user had corrected

    @property
    def caution(self) -> str:
        """Empty if it fits whole."""
        return " ".join([f"The layout “{self.name}” fits only in part.", *self.doubts]) if self.doubts else ""

    def beside(self, rival: "Match") -> "Match":
        """Two layouts that fit equally well, and read a file differently, confirm nothing."""
        doubt = f"The layout “{rival.name}” fits as well, and reads it otherwise. Delete one of the two."
        return self._replace(doubts=(*self.doubts, doubt))


@dataclass
class Choices:
    """What the user has said of a file. `values` hold for every row that has none of its own, with a decimal point."""

    calculation: str = ""
    targets: dict[str, str] = field(default_factory=dict)  # by label
    units: dict[str, str] = field(default_factory=dict)  # by label
    values: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, layout: Layout) -> "Choices":
        """As if the user had chosen all that the layout holds."""
        targets = {label: use.field for label, use in layout.uses.items()}
        units = {label: use.unit for label, use in layout.uses.items() if use.unit}
        return cls(layout.calculation, targets, units, dict(layout.constants))

    def for_calculation(self, name: str) -> "Choices":
        """Those of the choices that mean something in another calculation."""
        known, fields = targets_of(CALCULATIONS[name]), CALCULATIONS[name].fields
        targets = {label: target for label, target in self.targets.items() if target in known}
        units = {label: unit for label, unit in self.units.items() if label in targets}
        values = {
            key: text for key, text in self.values.items() if key in known and text in (fields[key].choices or (text,))
        }
        return Choices(name, targets, units, values)
