"""Pages of a liquid's tables, as Tools makes them, and the figures that a measurement reads from them."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache, lru_cache

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.quantities.units import GRAVITY_UNITS, PLACES, Quantity, in_unit, symbol
from vcfcore.reports.table_cells import FIELDS, TableCells
from vcfcore.standards.d1250_1980 import INPUT_STEPS
from vcfcore.titles import short_title
from vcfcore.training.tables.measurements import Measurement
from vcfcore.training.tables.pages import Lookup, Place, TablePage, figure_in, interpolated, place_among

_PRINTED_STEPS = {unit: Decimal(str(step)) for unit, step in INPUT_STEPS["printed"].items()}
_DENSITY_STEPS_TO_A_PAGE = 6
_TEMPERATURE_STEPS_TO_A_BLOCK = 20  # a page has whole blocks, so its ends give nothing away
_DENSITIES_TO_A_WEIGHT_PAGE = 10
_KEPT_PAGES = 64
# Of the entries that a table takes, those that a measurement would give another meaning.
_NOT_OF_THE_TABLE = ("pressure", "factor_places", "input_steps", "decimal")
_OF_THE_WEIGHT = ("liquid", "commodity", "edition", "base", "air_method", "weighing_density", "mass_unit")


def _axis(name: str, values: Sequence[Decimal], unit: str, step: Decimal, steps_to_a_block: int) -> dict[str, str]:
    """The entries of a table's range, in whole blocks around the values."""
    block = step * steps_to_a_block
    first, last = block * math.floor(min(values) / block), block * (math.floor(max(values) / block) + 1)
    return {f"{name}_from": f"{first:f} {unit}", f"{name}_to": f"{last:f} {unit}", f"{name}_step": f"{step:f}"}


@lru_cache(maxsize=_KEPT_PAGES)
def _page_of(fields: frozenset[tuple[str, str]]) -> TablePage:
    table = TableCells(dict(fields))
    name = short_title(table.title)
    if "table" not in name.lower():  # a method that has only an equation
        name = "VCF table"
    return TablePage(
        name,
        table.title,
        table.notes[0],
        symbol(table.scale),
        tuple(table.temperatures),
        tuple(table.headers),
        cache(table.cell),
    )


def _along_a_row(page: TablePage, row: int, across: Place) -> tuple[Decimal, str]:
    figures = [figure_in(page, (row, column)) for column in across.indexes]
    said = f"The row for {page.rows[row]} {page.corner} has"
    if len(page.columns) == 1:
        return figures[0], f"{said} {figures[0]:f}."
    cells = zip(across.indexes, figures, strict=True)
    said += " " + " and ".join(f"{figure:f} under {page.columns[column]}" for column, figure in cells)
    if figures[0] == figures[-1]:
        return figures[0], f"{said}."
    figure, arithmetic = interpolated(figures[0], figures[1], across.share)
    return figure, f"{said}. Between them, {arithmetic}."


def _read_between(page: TablePage, down: Place, across: Place, advice: str) -> Lookup:
    """Along each row first, and then from the one row to the next."""
    cells = tuple((row, column) for row in down.indexes for column in across.indexes)
    figures, sentences = zip(*(_along_a_row(page, row, across) for row in down.indexes), strict=True)
    working = f"{page.name}: {' '.join(sentences)}"
    if figures[0] == figures[-1]:
        return Lookup(page, cells, figures[0], advice, working)
    figure, arithmetic = interpolated(figures[0], figures[1], down.share)
    return Lookup(page, cells, figure, advice, f"{working} Between the rows, {arithmetic}.")


class LiquidTables:
    """The tables for one measurement. A method raises LookupError or InputError if they cannot give its figure."""

    def __init__(self, measurement: Measurement, temperatures: Sequence[Quantity]) -> None:
        """Each page has rows for all the `temperatures`, so that a figure read at the wrong one can be traced."""
        self._entries, self._liquid = measurement.entries, measurement.liquid
        self._temperatures = temperatures
        self._named_columns = self._liquid.table_columns()
        self._density_unit = self._liquid.density_unit
        self._noun = "gravity" if self._density_unit in GRAVITY_UNITS else "density"

    @property
    def _base_density(self) -> Decimal:
        if self._liquid.observed_table:
            return self._liquid.steps.lines[self._liquid.density_line].number
        return in_unit(self._entries.quantity("density"), self._density_unit)

    def _page(self, gives: Mapping[str, str], scale: str, density: Decimal | None) -> TablePage:
        texts = self._entries.texts
        fields = {name: text for name, text in texts.items() if name in FIELDS and name not in _NOT_OF_THE_TABLE}
        if texts.get("factor_places") == "5":  # the 1980 tables would have only four
            fields["factor_places"] = "5"
        degrees = [in_unit(each, scale) for each in self._temperatures]
        step = Decimal(1) if self._named_columns else _PRINTED_STEPS[scale]
        fields |= _axis("temperature", degrees, scale, step, _TEMPERATURE_STEPS_TO_A_BLOCK)
        if density is not None:
            unit = self._density_unit
            fields |= _axis("density", [density], unit, _PRINTED_STEPS[unit], _DENSITY_STEPS_TO_A_PAGE)
        return _page_of(frozenset({**fields, **gives}.items()))

    def _named_column(self) -> Place:
        own = {**self._entries.texts, **{line.name: str(line.value) for line in self._liquid.steps.lines.values()}}
        for column, entries in enumerate(self._named_columns.values()):
            if entries.items() <= own.items():
                return Place(column, Decimal(0))
        raise LookupError(self._liquid.name)

    def _read(self, gives: Mapping[str, str], temperature: str, density: Decimal | None, where: str) -> Lookup:
        degrees, scale = self._entries.quantity(temperature)
        page = self._page(gives, scale, density)
        down = place_among([Decimal(row) for row in page.rows], degrees)
        if density is None:
            across = self._named_column()
        else:
            across = place_among([Decimal(column) for column in page.columns], density)
        advice = f"Turn to “{page.name}”. {where}"
        if self._entries.texts.get("input_steps") == "printed":
            return _read_between(page, down.nearest, across.nearest, f"{advice} Take the nearest cell.")
        advice += " If your figure lies between two cells, go the same share of the way from the one to the next."
        return _read_between(page, down, across, advice)

    def _read_at_the_temperature(self, gives: Mapping[str, str]) -> Lookup:
        row = "Go down to the temperature at which the volume was measured"
        if self._named_columns:
            return self._read(gives, "temperature", None, f"{row}, and across to this liquid's column.")
        where = f"{row}, and across to the {self._noun} at {self._liquid.base}."
        return self._read(gives, "temperature", self._base_density, where)

    def density_at_base(self, **changes: str) -> Lookup:
        observed = in_unit(self._entries.quantity("density"), self._density_unit)
        where = f"Go down to the sample's temperature, and across to the observed {self._noun}."
        return self._read({"gives": "base", **changes}, "density_temperature", observed, where)

    def ctl(self, **changes: str) -> Lookup:
        return self._read_at_the_temperature(changes)

    def cpl(self) -> Lookup:
        return self._read_at_the_temperature({"gives": "cpl", "pressure": self._entries.texts["pressure"]})

    def weight_factor(self, volume_unit: str) -> Lookup:
        """Such a table has a row for each density that is reported, and needs no interpolation."""
        unit, texts = self._density_unit, self._entries.texts
        step = Decimal(1).scaleb(-PLACES[unit])
        block = step * _DENSITIES_TO_A_WEIGHT_PAGE
        first = block * math.floor(self._base_density / block)
        densities = [first + step * row for row in range(_DENSITIES_TO_A_WEIGHT_PAGE + 1)]
        fields = {name: texts[name] for name in _OF_THE_WEIGHT if name in texts}
        fields |= {"tov": f"1 {volume_unit}", "temperature": str(self._liquid.base), "survey_lines": "yes"}

        def cell(row: int, column: int) -> str:
            sheet = CALCULATIONS["tank-ticket"].calculate(fields | {"density": f"{densities[row]} {unit}"})
            return sheet["wcf"].text

        name = self._liquid.density_in_air_kgm3(self._entries).clause
        rows = tuple(f"{density:f}" for density in densities)
        note = f"Down, the {self._noun} at {self._liquid.base}. The factor times the standard volume is the weight."
        page = TablePage(name, f"{name} · Weight in air", note, symbol(unit), rows, ("WCF",), cache(cell))
        advice = f"Turn to “{name}”, and go down to the {self._noun} at {self._liquid.base}."
        return _read_between(page, place_among(densities, self._base_density), Place(0, Decimal(0)), advice)
