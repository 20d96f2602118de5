"""A layout: plain data that says how a table's labelled figures become tickets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from vcfcore.reading.fields import IGNORE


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

    def to_json(self) -> dict[str, Any]:
        return {
            "calculation": self.calculation,
            "labels": {label: " ".join(use).strip() for label, use in self.uses.items()},
            "constants": dict(self.constants),
            "decimal_mark": self.decimal_mark,
            "repeats": self.repeats,
        }


@dataclass
class Choices:
    """What the user has said of a file. `values` hold for every row that has none of its own, with a decimal point."""

    calculation: str = ""
    targets: dict[str, str] = field(default_factory=dict)  # by label
    units: dict[str, str] = field(default_factory=dict)  # by label
    values: dict[str, str] = field(default_factory=dict)
