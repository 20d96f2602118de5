"""What every method knows about a liquid once its density or product is read. Tickets, plots and tables use it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import ClassVar, NamedTuple, Self, cast

from vcfcore.errors import InputError
from vcfcore.quantities.figures import TIES_AWAY, brief, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import (
    ABSOLUTE_PRESSURES,
    GRAVITY_UNITS,
    PLACES,
    US_VOLUMES,
    converted,
    reporting_unit,
    symbol,
)
from vcfcore.standards import mpms_11_5
from vcfcore.standards.measures import CUBIC_METRES, KILOGRAMS, WATER_KGM3, in_scale
from vcfcore.standards.values import Array, Values, to_step
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import STATED, Field
from vcfcore.worksheets.worksheet import Steps

# No liquid that is sold by volume lies outside this. It catches a wrong unit where a method sets no limit.
ANY_LIQUID = Limits(300.0, 2000.0, "kg/m3", "liquids that this program accepts")
# On a ticket with no temperature: the entries whose unit shows the base, and the units that go with 60 °F.
_SHOW_THE_BASE = ("density", "volume", "tov", "opening")
_AT_60F = (*GRAVITY_UNITS, "lb/gal", *US_VOLUMES)


class Base(NamedTuple):
    key: str
    degrees: float
    scale: str

    def __str__(self) -> str:
        return f"{self.degrees:g} {symbol(self.scale)}"


BASES = {base.key: base for base in (Base("60F", 60.0, "F"), Base("15C", 15.0, "C"), Base("20C", 20.0, "C"))}


def stated_ctl_field(entries: Entries, prefix: str = "") -> str:
    """The entry that holds the ticket's own temperature factor, or "". With no pressure, CTPL is that factor."""
    lines = ("ctl", "vcf") if "pressure" in entries else ("ctl", "vcf", "ctpl")
    return next((name for line in lines if (name := STATED + prefix + line) in entries), "")


def read_base(entries: Entries) -> Base:
    if "base" in entries:
        return BASES[entries.texts["base"]]
    leading = (
        "density_temperature" if "temperature" not in entries and "density_temperature" in entries else "temperature"
    )
    if leading not in entries and ("weight" in entries or stated_ctl_field(entries)):  # it goes without a temperature
        unit = next((entries.unit_of(name) for name in _SHOW_THE_BASE if name in entries), None)
        return BASES["60F" if unit in _AT_60F else "15C"]
    return BASES["15C" if entries.unit_of(leading) == "C" else "60F"]


class Factor(NamedTuple):
    unrounded: float
    clause: str
    describe: Callable[[], str]
    printed_places: int | None = None  # of a factor that is taken from the ticket, and so is not rounded again


NO_PRESSURE = Factor(1.0, "", lambda: "No pressure correction")


class Liquid(ABC):
    """Temperatures are on the base's scale. `steps` holds the working of the density."""

    TITLE: ClassVar[str]  # among a ticket's liquids
    # The entries that define the liquid, as against the conditions at which it is measured.
    FIELDS: ClassVar[tuple[Field, ...]]
    # Fields of the measurement and of the weight that this method has a use for.
    CONDITIONS: ClassVar[tuple[Field, ...]]

    name: str
    method: str
    clause: str
    table: str  # the classic VCF table
    observed_table = ""  # the classic observed-to-base table, where one was used
    temperatures: Limits
    temperature_step = 0.0
    ties_to_even = False  # for the temperature's step
    ties = TIES_AWAY
    factor_places = "5"
    multiplies_unrounded = False  # outside a ticket, although the factor is reported to those places
    water_kgm3 = WATER_KGM3
    density_kgm3: float | None = None  # at base, in vacuo

    def __init__(self, entries: Entries, base: Base, round_base_density: bool) -> None:
        """A ticket rounds a base density that was found from an observed one before it uses it."""
        self.entries = entries
        self.base = base
        self.steps = Steps()
        self.density_unit = reporting_unit(entries.unit_of("density") or "kg/m3")
        self.round_base_density = round_base_density
        if entries.texts.get("density_basis") == "observed" and "density_temperature" not in entries:
            raise entries.missing("density_temperature", "An observed density means nothing without it.")
        if self.density_unit in GRAVITY_UNITS and base.scale == "C" and "density" in entries:
            self.steps.notices.append(f"API gravity and relative density are at 60 °F, although the base is {base}.")

    @abstractmethod
    def ctl(self, degrees: Values) -> Values:
        """The unrounded factor to base, for temperatures within the limits."""

    @abstractmethod
    def describe_ctl(self, degrees: float) -> str: ...

    def cpl(self, entries: Entries, degrees: float, steps: Steps) -> Factor:
        return NO_PRESSURE

    def cpl_curve(self, entries: Entries, degrees: Array) -> "Array | float":
        """As `cpl` for many temperatures, with NaN where the pressure correlation does not hold."""
        return 1.0

    @classmethod
    def table_columns(cls) -> dict[str, dict[str, str]]:
        """For a table that is not entered by density: each column's heading and entries."""
        return {}

    def comparisons(self) -> dict[str, dict[str, str]]:
        """Other liquids to plot beside this one: label, and the entries to change."""
        return {}

    def table_ctl(self, entries: Entries, degrees: float, steps: Steps) -> Factor:
        """CTL with its working."""
        return Factor(self.ctl(degrees), self.clause, lambda: self.describe_ctl(degrees))

    def ctl_at(self, base: Base) -> float | None:
        """The factor from another base to this one, if the method reaches that far."""
        degrees = in_scale(base.degrees, base.scale, self.base.scale)
        return self.ctl(degrees) if self.temperatures.holds(degrees) else None

    def density_in_air_kgm3(self, entries: Entries) -> Factor:
        vacuo_kgm3, method = self.density_kgm3, entries.choice("air_method") or "11.5"
        assert vacuo_kgm3 is not None
        if method not in mpms_11_5.AIR_METHODS:
            return self._by_the_barrel(vacuo_kgm3, method)

        def describe() -> str:
            slope, buoyancy_kgm3 = mpms_11_5.AIR_METHODS[method]
            return f"({'' if slope == 1 else f'{slope} × '}{brief(vacuo_kgm3, 6)} − {buoyancy_kgm3}) kg/m³"

        clause = "MPMS 11.5" if method == "11.5" else "Table 56"
        return Factor(mpms_11_5.density_in_air(vacuo_kgm3, method), clause, describe)

    def _by_the_barrel(self, vacuo_kgm3: float, method: str) -> Factor:
        """Tables 11 and 13 weigh a barrel at 60 °F. This is the density at base that comes to the same."""
        unit, to_base = "t" if method == "table13" else "long-ton", self.ctl_at(BASES["60F"]) or 1.0
        tonnes = mpms_11_5.table_13(converted(vacuo_kgm3 * to_base, "kg/m3", "API", self.water_kgm3))
        tabled = rounded(converted(tonnes, "t", unit), 5)
        kgm3 = float(tabled * KILOGRAMS[unit] / CUBIC_METRES["bbl"]) / to_base
        words = f"{brief(kgm3, 6)} kg/m³, which is {tabled} {symbol(unit)} a barrel at 60 °F"
        return Factor(kgm3, f"Table {method[-2:]}", words.__str__)

    def weighing_density_kgm3(self) -> float | None:
        return self.density_kgm3

    def use_printed_rows(self, step: float | None) -> None:
        """For a method whose printed table has one row per temperature."""
        if self.entries.texts.get("input_steps") != "printed":
            return
        if step is None:
            raise self.entries.error("input_steps", f"cannot be used at {self.base}: its rows are not known. Clear it.")
        self.temperature_step = step
        self.steps.conventions.append("temperature taken to the nearest printed row")

    def stepped(self, degrees: Values) -> Values:
        return to_step(degrees, self.temperature_step, self.ties_to_even) if self.temperature_step else degrees

    def read_temperature(self, entries: Entries, steps: Steps) -> float:
        return self._read_stepped(entries, "temperature", self.temperatures, steps)

    def _read_stepped(self, entries: Entries, name: str, limits: Limits, steps: Steps) -> float:
        degrees = entries.within(name, limits, self.temperature_step, self.ties_to_even)
        if self.temperature_step:
            number, unit = entries.quantity(name)
            if unit != limits.unit or float(number) != degrees:
                steps.notices.append(
                    f"{entries.fields[name].label} is taken as {brief(degrees)} {symbol(limits.unit)}, "
                    f"the nearest step of {brief(self.temperature_step)}."
                )
        return degrees

    def carried(self, found: float) -> float:
        """A base density just found, in `density_unit`, as it is reported and then read by the next step."""
        places = PLACES[self.density_unit]
        self.steps.conventions.append(
            f"base density from the sample rounded to {Decimal(1).scaleb(-places)} before use"
        )
        return float(rounded(found, places))

    @property
    def density_line(self) -> str:
        """The line that gives the base density on the scale the user works in."""
        name = {"API": "api60", "RD": "rd60"}.get(self.density_unit, "")
        return name if name in self.steps.lines else "base_density"

    @property
    def tables(self) -> str:
        return f"Tables {self.observed_table} and {self.table}" if self.observed_table else f"Table {self.table}"

    @classmethod
    def read(cls, entries: Entries, round_base_density: bool = False) -> Self:
        if entries.texts.get("density_in") == "air" and "density" in entries:
            entries = in_vacuo(entries)
        texts = entries.texts
        key = tuple([texts.get(name) for name in _names_of(cls)])
        try:
            return cast(Self, _remembered(cls, key, read_base(entries), round_base_density))
        except InputError:
            # Again with the caller's own labels and units, which shape the message.
            return cls(entries, read_base(entries), round_base_density)


def in_vacuo(entries: Entries) -> Entries:
    """The entries with a density that was typed in air restated."""
    unit, method = entries.quantity("density").unit, entries.choice("air_method")
    if unit in GRAVITY_UNITS:
        raise entries.error("density", "is a gravity, which is always in vacuo. Choose In vacuo.")
    method = method if method in mpms_11_5.AIR_METHODS else "11.5"
    kgm3 = mpms_11_5.density_in_vacuo(entries.within("density", ANY_LIQUID), method)
    return entries.changed({"density": entries.typed(rounded(converted(kgm3, "kg/m3", unit), 11), unit)})


@lru_cache(maxsize=16)
def _names_of(kind: type[Liquid]) -> tuple[str, ...]:
    return (*(field.name for field in kind.FIELDS), "decimal")


@lru_cache(maxsize=16)
def _fields_of(kind: type[Liquid]) -> dict[str, Field]:
    return {field.name: field for field in kind.FIELDS}


@lru_cache(maxsize=512)
def _remembered(kind: type[Liquid], key: tuple[str | None, ...], base: Base, round_base_density: bool) -> Liquid:
    """Tables and explanations ask for the same liquid many times, and finding one takes an iteration."""
    texts = {name: text for name, text in zip(_names_of(kind), key, strict=True) if text}
    return kind(Entries(_fields_of(kind), texts, Context()), base, round_base_density)


def classic_number(base: Base, density_unit: str, observed: bool) -> str:
    """The number that the printed tables gave to this base and density scale."""
    if base.scale == "F":
        return ("5" if observed else "6") if density_unit == "API" else ("23" if observed else "24")
    return ("53" if observed else "54") if base.key == "15C" else ("59" if observed else "60")


def read_pressure_psig(entries: Entries, name: str, highest_psig: float, source: str, steps: Steps) -> float:
    """A negative gauge pressure counts as 0 (MPMS 11.1.6.1)."""
    if name not in entries:
        return 0.0
    limits = Limits(0.0, highest_psig, "psig", source)
    quantity = entries.quantity(name, limits)
    psig = converted(float(quantity.number), quantity.unit, "psig")
    if not limits.holds(max(psig, 0.0)) or (quantity.unit in ABSOLUTE_PRESSURES and quantity.number < 0):
        raise entries.error(name, limits.refusal(quantity))
    if psig < 0:
        steps.notices.append(f"{entries.fields[name].label} is below atmospheric and counts as 0 gauge.")
    return max(psig, 0.0)
