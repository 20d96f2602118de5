"""Asphalt: ASTM D4311."""

from dataclasses import replace

from vcfcore.liquids import fields as common
from vcfcore.liquids.liquid import ANY_LIQUID, Base, Liquid
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, Kind, converted, symbol
from vcfcore.standards import d4311
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import Values, to_step
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.worksheet import Steps

_COLUMN = Field(
    "column",
    "Column",
    Kind.CHOICE,
    "A is for 966 kg/m³ or heavier (14.9 °API or less), which is most asphalt; B is for 850 to 965 kg/m³.",
    common.LIQUID,
    {"": "From the density", "A": "A", "B": "B"},
)
_BASE = replace(common.BASE, choices={key: label for key, label in (common.BASE.choices or {}).items() if key != "20C"})


class Asphalt(Liquid):
    TITLE = "Asphalt"
    FIELDS = (_BASE, common.OPTIONAL_DENSITY, _COLUMN, common.PRINTED_ROWS)
    CONDITIONS = (common.AIR_METHOD,)
    method = "D4311/D4311M-15"
    factor_places = "4"

    def __init__(self, entries: Entries, base: Base, round_base_density: bool) -> None:
        if base.key == "20C":
            raise entries.error("base", "is not in D4311. Choose 60F or 15C.")
        super().__init__(entries, base, round_base_density)
        self.use_printed_rows(d4311.PRINTED_STEPS[base.scale])
        chosen = entries.choice("column")
        by_density = self._column_by_density(entries) if "density" in entries or not chosen else ""
        self.column = chosen or by_density
        if by_density and chosen not in ("", by_density):
            self.steps.notices.append(
                f"Column {chosen} is used as chosen, but this density belongs to column {by_density}."
            )
        self.name = f"Asphalt, column {self.column}"
        self.table = f"{1 if base.scale == 'C' else 2}, column {self.column}"
        self.clause = f"Eq {d4311.EQUATIONS[base.scale, self.column][0]}"
        self.temperatures = Limits(*d4311.TEMPERATURE_LIMITS[base.scale], base.scale, f"D4311 at a base of {base}")
        self.steps.word("column", self.column, "4.2", lambda: "As chosen" if chosen else "From the density")
        if by_density:
            self._add_base_density(entries)

    def _column_by_density(self, entries: Entries) -> str:
        unit = self.density_unit
        step, lightest, _, _ = d4311.COLUMN_BOUNDS[unit]
        low, high = sorted((lightest, converted(ANY_LIQUID.high, "kg/m3", unit)))
        limits = Limits(low, high, unit, "D4311")
        if "density" not in entries:
            allowed = limits.described(entries.unit_of("density"))
            raise entries.missing("density", f"Type a figure from {allowed}, or choose the column.")
        stepped = entries.within("density", limits, step)
        column = d4311.column_of(stepped, unit)
        assert column, "a density on the standard's own step is in one of the columns"
        if d4311.column_of(round(limits.value_of(entries.quantity("density")), 9), unit) != column:
            self.steps.notices.append(
                f"The density is just outside both columns. It rounds to {brief(stepped)} {symbol(unit)}, which is "
                f"column {column}."
            )
        return column

    def _add_base_density(self, entries: Entries) -> None:
        number, unit = entries.quantity("density")
        typed_kgm3 = kgm3 = converted(float(number), unit, "kg/m3")
        to_base = unit in GRAVITY_UNITS and self.base.scale == "C"
        if to_base:
            kgm3 /= self.ctl(in_scale(60.0, "F", "C"))
        self.density_kgm3 = kgm3
        describe = f"{brief(typed_kgm3, 4)} kg/m³" + (
            " at 60 °F, over the factor at 60 °F" if to_base else ", as typed"
        )
        self.steps.add("base_density", kgm3, "kg/m3", "4.2", describe.__str__)

    def read_temperature(self, entries: Entries, steps: Steps) -> float:
        degrees = super().read_temperature(entries, steps)
        if entries.unit_of("temperature") != self.base.scale:
            steps.notices.append(
                f"The temperature was converted to {brief(to_step(degrees, 0.01))} {symbol(self.base.scale)}. "
                "D4311 treats its 15 °C and 60 °F tables as separate standards (clause 1.3)."
            )
        return degrees

    def ctl(self, degrees: Values) -> Values:
        return d4311.vcf(self.column, degrees, self.base.scale)

    def describe_ctl(self, degrees: float) -> str:
        constant, linear, square = d4311.EQUATIONS[self.base.scale, self.column][1]
        terms = f"{constant} − {brief(-linear, 15)} t + {brief(square, 15)} t²"
        return f"{terms}; t = {brief(degrees, 4)} {symbol(self.base.scale)}"

    @classmethod
    def table_columns(cls) -> dict[str, dict[str, str]]:
        return {f"Column {column}": {"column": column} for column in _COLUMN.options}

    def comparisons(self) -> dict[str, dict[str, str]]:
        other = "B" if self.column == "A" else "A"
        return {f"Column {other}": {"column": other, "density": ""}}
