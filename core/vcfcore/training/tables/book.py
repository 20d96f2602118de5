"""The book of tables that lies beside a problem: its pages, and the lines that are read from them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, partial

from vcfcore.calculations.answers import METER_FACTS
from vcfcore.calculations.tank_readings import level_in
from vcfcore.errors import InputError
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import places_of, rounded
from vcfcore.quantities.units import Quantity
from vcfcore.training.problem import Problem
from vcfcore.training.tables.liquids import LiquidTables
from vcfcore.training.tables.measurements import Measurement, measurements_of
from vcfcore.training.tables.pages import Lookup, TablePage
from vcfcore.training.tables.strapping import strapping_page, volume_lookup
from vcfcore.worksheets.lines import Line

_KEPT_BOOKS = 16
_GAUGES = {"tov": ("gauge", "gauge"), "free_water": ("water_gauge", "water gauge")}  # by line: its entry and words
_OTHER_COMMODITY = {"crude": "products", "products": "crude"}
_Read = Callable[..., Lookup]


def _temperatures(measurements: Sequence[Measurement]) -> list[Quantity]:
    names = ("temperature", "density_temperature")
    return [each.entries.quantity(name) for each in measurements for name in names if name in each.entries]


def _strapping_pages(tanks: Sequence[Tank]) -> dict[str, TablePage]:
    """By the tank's name."""
    alike: dict[object, list[Tank]] = {}
    for tank in tanks:
        alike.setdefault((tank.levels, tank.volumes), []).append(tank)
    pages: dict[str, TablePage] = {}
    for group in alike.values():
        pages |= dict.fromkeys((tank.name for tank in group), strapping_page(group))
    return pages


def _last_digits_off(lookup: Lookup, line: Line) -> Decimal:
    places = places_of(line.number)
    return abs(rounded(lookup.figure, places) - line.number).scaleb(places)


class Book:
    """A table serves a line only if it gives the program's figure to within one of its last digit.

    So a line that rests on more than these tables know, such as a ship's trim, is left out and never taught wrongly.
    """

    def __init__(self, problem: Problem) -> None:
        self._sheet = problem.sheet
        self._strappings = _strapping_pages(problem.tanks)
        self.lookups: dict[str, Lookup] = {}
        self._of_the_other_commodity: list[_Read] = []
        self.is_exact = True  # every line that is looked up comes out to its last digit
        measurements = measurements_of(self._sheet)
        temperatures = _temperatures(measurements)
        for measurement in measurements:
            tables = LiquidTables(measurement, temperatures)
            for line, read in self._readings(measurement, tables):
                if measurement.lines[line] in problem.asked:
                    self._add(measurement.lines[line], read)
            self._add_the_other_commodity(measurement, tables)

    def _readings(self, measurement: Measurement, tables: LiquidTables) -> Iterator[tuple[str, _Read]]:
        entries, lines, liquid, tank = measurement.entries, measurement.lines, measurement.liquid, measurement.tank
        if liquid.observed_table and liquid.density_line in lines:
            yield liquid.density_line, tables.density_at_base
        for line, (gauge, words) in _GAUGES.items():
            if tank and gauge in entries and line not in entries:
                yield line, partial(volume_lookup, self._strappings[tank.name], tank, level_in(entries, gauge), words)
        if "temperature" in entries and "ctl" in lines:
            yield "ctl", tables.ctl
        if "pressure" in entries and "cpl" in lines:
            yield "cpl", tables.cpl
        if "wcf" in lines:
            yield "wcf", partial(tables.weight_factor, self._sheet[lines["tov"]].unit)

    def _add(self, name: str, read: _Read) -> None:
        try:
            lookup = read()
        except (LookupError, InputError):
            self.is_exact = False
            return
        off = _last_digits_off(lookup, self._sheet[name])
        self.is_exact = self.is_exact and not off
        if off <= 1:
            self.lookups[name] = lookup

    def _add_the_other_commodity(self, measurement: Measurement, tables: LiquidTables) -> None:
        """Choosing between Table A and Table B is part of the work."""
        other = _OTHER_COMMODITY.get(measurement.entries.texts.get("commodity", ""))
        if other and measurement.liquid.observed_table:
            self._of_the_other_commodity.append(partial(tables.density_at_base, commodity=other))
        if other and "temperature" in measurement.entries:
            self._of_the_other_commodity.append(partial(tables.ctl, commodity=other))

    def lookups_of_the_other_commodity(self) -> list[Lookup]:
        lookups = []
        for read in self._of_the_other_commodity:
            with suppress(LookupError, InputError):  # the other table may not reach this density
                lookups.append(read())
        return lookups


@lru_cache(maxsize=_KEPT_BOOKS)
def book_of(problem: Problem) -> Book:
    return Book(problem)


def is_as_the_tables_give(problem: Problem) -> bool:
    return book_of(problem).is_exact


def lookups_offered(problem: Problem) -> list[Lookup]:
    """Those whose pages a trainee is given: the right ones among others, whatever the ticket says of its meter."""
    plain = problem.changed({fact: "" for fact in METER_FACTS if problem.fields.get(fact) == "yes"})
    book = book_of(plain if plain.fields != problem.fields else problem)
    return sorted([*book.lookups.values(), *book.lookups_of_the_other_commodity()], key=_place_in_the_book)


def _place_in_the_book(lookup: Lookup) -> tuple[bool, bool, str]:
    """The numbered tables come first, A before B, and that of the weight is the last of them."""
    page = lookup.page
    return not page.name.startswith("Table"), len(page.columns) == 1, page.name


def pages_for(problem: Problem) -> list[TablePage]:
    return list(dict.fromkeys(lookup.page for lookup in lookups_offered(problem)))
