"""What the user has said, as it applies to one table in one calculation."""

from collections.abc import Mapping
from dataclasses import replace

from vcfcore.calculations.calculation import Calculation, nearest
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.units import UNITS, unit_named
from vcfcore.reading.fields import field_of, kind_of, targets_of, units_for
from vcfcore.reading.layout import Choices, Use
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.proposing.context import SeenFigure
from vcfcore.reading.tables import Table
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import squeezed

_OF_THE_FILE = ("units", "decimal")  # and of no ticket


class Said:
    """`values` are for every row. One that is only a unit, as in temperature=C, is that of the field's own figure."""

    def __init__(self, choices: Choices, table: Table, calculation: Calculation) -> None:
        self._choices, self._calculation = choices, calculation
        values = {name: text for name, text in choices.values.items() if name not in (*_OF_THE_FILE, *LIQUID_ENTRIES)}
        if not table.is_list:  # a folder's values are for those of its tickets that have such a field
            values = {name: text for name, text in values.items() if name in calculation.fields}
        units = {name: unit_named(text) or "" for name, text in values.items()}
        self._field_units = {
            name: unit for name, unit in units.items() if unit in UNITS.get(kind_of(calculation, name), ())
        }
        self._values = {name: text for name, text in values.items() if name not in self._field_units}
        self.system = choices.values.get("units", "").lower()
        self.uses = self._uses(table)

    def values_with(self, liquid: Mapping[str, str]) -> dict[str, str]:
        """Raises InputError for a field or a choice that the calculation does not have."""
        own = {name: text for name, text in liquid.items() if name in self._calculation.fields}
        texts = self._calculation.read(own | self._values, Context()).texts
        return {name: text for name, text in texts.items() if name != "decimal"}

    def with_its_unit(self, seen: SeenFigure) -> SeenFigure:
        units = (self._field_units.get(field_of(name)) for meaning in seen.label.meanings for name in meaning)
        unit = next(filter(None, units), "")
        return replace(seen, label=seen.label._replace(units=(unit,))) if unit else seen

    def _uses(self, table: Table) -> dict[str, Use]:
        uses, targets = {}, targets_of(self._calculation)
        labels = [figure.label for figure in table.figures] if self._choices.targets else []
        by_name = {squeezed(label): label for label in reversed(labels)} | {label: label for label in labels}
        for name, target in self._choices.targets.items():
            if not (label := by_name.get(name) or by_name.get(squeezed(name))):
                continue
            if target not in targets:
                complaint = f"{self._calculation.name} has no field {quoted(target)}."
                raise InputError("map", f"{complaint} {nearest(target, targets)}")
            unit = self._choices.units.get(name) or self._field_units.get(field_of(target), "")
            uses[label] = Use(target, self._checked_unit(label, target, unit))
        return uses

    def _checked_unit(self, label: str, target: str, spelling: str) -> str:
        allowed = units_for(self._calculation, target)
        unit = unit_named(spelling, kind_of(self._calculation, target)) or spelling
        if unit and unit not in allowed:
            remedy = f"Use: {', '.join(allowed) or 'none'}."
            raise InputError("map", f"{quoted(unit)} is not a unit for {quoted(label)}. {remedy}")
        return unit
