"""Crude oils, products and lubricants: what the 1980 and the 2004 editions have in common."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from vcfcore.errors import InputError
from vcfcore.liquids import fields as common
from vcfcore.liquids.liquid import (
    ANY_LIQUID,
    BASES,
    NO_PRESSURE,
    Base,
    Factor,
    Liquid,
    classic_number,
    read_pressure_psig,
)
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, Kind, Quantity, converted, symbol
from vcfcore.standards import d1250_1980, d1298, mpms_11_1, tp27
from vcfcore.standards.measures import api_from_rd, in_scale
from vcfcore.standards.values import Array, Values, to_step
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.worksheet import Steps

_LETTERS = {"": "", "crude": "A", "products": "B", "special": "C", "lubes": "D"}
NAMES = {
    "": "Crude oil or products",
    "crude": "Crude oil",
    "products": "Refined products",
    "special": "Special application",
    "lubes": "Lubricating oil",
}
_ALPHA_LIMITS = Limits(*mpms_11_1.ALPHA60_LIMITS, "/F", "special applications in MPMS 11.1")
_STEPS_IN_WORDS = {
    "routine": "inputs taken to the routine's steps",
    "printed": "inputs taken to the nearest printed cell",
}

DENSITY_PRESSURE = Field(
    "density_pressure",
    "Sample pressure",
    Kind.PRESSURE,
    "The pressure at which the density was observed, as in a line densitometer. Empty for an open sample.",
    common.LIQUID,
    applies=common.is_observed,
)
GLASS_CORRECTION = replace(
    common.yes_no(
        "glass_correction",
        "Glass correction",
        "Yes for the raw reading of a glass hydrometer, as printed Tables 5 and 53 assume. Never for a density meter.",
        common.LIQUID,
    ),
    applies=lambda texts: (
        texts.get("density_basis", "observed" if "density_temperature" in texts else "") == "observed"
    ),
)


class Oil(Liquid):
    """Reads the density, observed or at base. Each edition supplies its own limits, inverse and factors."""

    TITLE = "Crude, products, lubes"
    FIELDS = (
        common.COMMODITY,
        common.ALPHA,
        common.EDITION,
        common.BASE,
        common.DENSITY,
        common.DENSITY_BASIS,
        common.DENSITY_TEMPERATURE,
        DENSITY_PRESSURE,
        GLASS_CORRECTION,
        common.INPUT_STEPS,
    )
    CONDITIONS = (common.PRESSURE, common.EQUILIBRIUM_PRESSURE, common.AIR_METHOD)
    rounds_each_factor = True  # as printed tables give them
    density_slack_kgm3 = 0.0
    DEFAULT_STEPS: ClassVar[str] = "none"
    rho60: float | None = None
    alpha60: float
    group: str
    density_clause: str
    pressure_clause: str
    max_pressure_psig: float
    pressure_temperatures: Limits  # where the pressure correlation holds

    def __init__(self, entries: Entries, base: Base, round_base_density: bool) -> None:
        self.commodity = self.read_commodity(entries)
        super().__init__(entries, base, round_base_density)
        self.edition = entries.choice("edition")
        self.name = NAMES[self.commodity]
        self.input_steps = entries.choice("input_steps") or self.DEFAULT_STEPS
        self.step_of = d1250_1980.INPUT_STEPS.get(self.input_steps, {})
        self.temperature_step = self.step_of.get(base.scale, 0.0)
        if self.step_of:
            self.steps.conventions.append(_STEPS_IN_WORDS[self.input_steps])
        self.alpha60 = entries.within("alpha", _ALPHA_LIMITS) if self.commodity == "special" else 0.0
        letter = _LETTERS[self.commodity]
        self.table = classic_number(base, self.density_unit if "density" in entries else "API", False) + letter
        if "density_temperature" in entries:
            self.observed_table = classic_number(base, self.density_unit, True) + letter
        self.temperatures = self.pressure_temperatures = self.widest_temperatures(base.scale)
        self._prepare(entries)
        if self.observed_table:
            self._read_observed(entries)
        elif "density_pressure" in entries:
            raise entries.missing("density_temperature", "A sample pressure makes the density an observed one.")
        elif "density" in entries or self.commodity != "special":
            typed = self._typed_density(entries, self._base_limits)
            number = converted(float(typed.number), typed.unit, self.density_unit, self.water_kgm3)
            if not self._settle_reported(number):
                raise self.out_of_range(entries, self._base_limits())
            self._add_density_lines(self.rho60, self.density_kgm3, "")
        else:
            self._settle(None, None)
            self._add_group_lines()

    @staticmethod
    def read_commodity(entries: Entries) -> str:
        return entries.required_choice("commodity")

    @staticmethod
    @abstractmethod
    def widest_temperatures(scale: str) -> Limits: ...

    @abstractmethod
    def _prepare(self, entries: Entries) -> None:
        """Sets the method's name and clauses."""

    @abstractmethod
    def observed_limits(self, degrees: float, pressure_psig: float) -> Limits:
        """The densities that liquids within the method's range have under these conditions."""

    @abstractmethod
    def solve(self, observed_kgm3: float, degrees: float, pressure_psig: float) -> tuple[float, float] | None:
        """The density at 60 °F and at base, or None where it is out of range."""

    @abstractmethod
    def _densities(self, kgm3: float, at_60f: bool) -> tuple[float, float] | None:
        """The density at 60 °F and at base, from one of them; None where it is out of range."""

    @abstractmethod
    def _settle(self, rho60: float | None, base_kgm3: float | None) -> None:
        """Sets the group, alpha60 and temperature limits of the liquid that the factors are for."""

    @abstractmethod
    def _describe_alpha(self) -> str: ...

    @abstractmethod
    def compressibility(self, degrees: Values) -> Values:
        """In 1e-5 per psi."""

    @abstractmethod
    def describe_compressibility(self, degrees: float) -> str: ...

    @abstractmethod
    def pressure_objection(self, degrees: float) -> str:
        """Why the pressure correlation does not hold here, or ""."""

    @staticmethod
    def _typed_density(entries: Entries, limits: Callable[[], Limits]) -> Quantity:
        """The limits take some working out, so that is left until a message needs them."""
        try:
            return entries.quantity("density")
        except InputError:
            return entries.quantity("density", limits())

    def _base_limits(self) -> Limits:
        at_60f = self.density_unit in GRAVITY_UNITS
        return self.observed_limits(converted(60.0, "F", self.base.scale) if at_60f else self.base.degrees, 0.0)

    def limits_between(self, lightest_kgm3: float, heaviest_kgm3: float) -> Limits:
        return Limits(lightest_kgm3, heaviest_kgm3, "kg/m3", f"{self.method} for {self.name.lower()}", self.water_kgm3)

    def out_of_range(self, entries: Entries, limits: Limits) -> InputError:
        name = "density"
        quantity = entries.quantity(name)
        kgm3 = limits.value_of(quantity)
        if limits.holds(kgm3):
            return entries.error(name, f"rounds to a step just outside {limits.source}. Set the input steps to none.")
        too_light = tp27.OBSERVED_LIMITS_KGM3[0] <= kgm3 < min(limits.low, tp27.OBSERVED_LIMITS_KGM3[1])
        if too_light and self.commodity in ("crude", "products") and "would fit" not in limits.refusal(quantity):
            outside = f"is lighter than {limits.described(quantity.unit)}, the range of {limits.source}."
            return entries.error(name, f"{outside} So light a liquid is LPG or NGL: use that calculation.", "lpg")
        return entries.error(name, limits.refusal(quantity))

    def stepped_density(self, number: float) -> float:
        step = self.step_of.get(self.density_unit)
        if not step or math.isnan(number):
            return number
        result = to_step(number, step)
        if abs(result - number) > 1e-9:
            unconfirmed = " (a step that is not confirmed for relative density)" if self.density_unit == "RD" else ""
            self.steps.notices.append(
                f"The table is entered with {brief(result)} {symbol(self.density_unit)} for {brief(number, 4)}, "
                f"the nearest step of {brief(step)}{unconfirmed}."
            )
        return result

    def _settle_reported(self, number: float) -> bool:
        """Takes a base density in `density_unit`. Weight uses it as it is; the factors use the table's step."""
        unit, at_60f = self.density_unit, self.density_unit in GRAVITY_UNITS
        stepped = self.stepped_density(number)
        entered = self._densities(converted(stepped, unit, "kg/m3", self.water_kgm3), at_60f)
        if entered is None:
            return False
        self._settle(*entered)
        kgm3 = converted(number, unit, "kg/m3", self.water_kgm3)
        if stepped == number:
            self.rho60, self.density_kgm3 = entered
        else:
            ratio = entered[1] / entered[0]
            self.rho60, self.density_kgm3 = self._densities(kgm3, at_60f) or (
                (kgm3, kgm3 * ratio) if at_60f else (kgm3 / ratio, kgm3)
            )
        return True

    def _read_observed(self, entries: Entries) -> None:
        degrees = self._read_stepped(entries, "density_temperature", self.temperatures, self.steps)
        pressure_psig = read_pressure_psig(
            entries, "density_pressure", self.max_pressure_psig, self.pressure_clause, self.steps
        )
        typed = self._typed_density(entries, lambda: self.observed_limits(degrees, pressure_psig))
        number = self.stepped_density(converted(float(typed.number), typed.unit, self.density_unit, self.water_kgm3))
        kgm3 = converted(number, self.density_unit, "kg/m3", self.water_kgm3)
        if entries.texts.get("glass_correction") == "yes":
            kgm3 = self.correct_for_glass(kgm3, degrees, self.steps) if ANY_LIQUID.holds(kgm3) else kgm3
        found = self.solve(kgm3, degrees, pressure_psig) if ANY_LIQUID.holds(kgm3) else None
        if found is None:
            raise self.out_of_range(entries, self.observed_limits(degrees, pressure_psig))
        self.rho60, self.density_kgm3 = found
        if self.round_base_density or self.step_of:
            at_base = found[0] if self.density_unit in GRAVITY_UNITS else found[1]
            reported = self.carried(converted(at_base, "kg/m3", self.density_unit, self.water_kgm3))
            if not self._settle_reported(reported):
                raise entries.error(
                    "density", f"gives a base density that rounds to just outside {self.method}. Check it."
                )
        else:
            self._settle(*found)
        entries.within("density_temperature", self.temperatures, self.temperature_step)
        if pressure_psig and (objection := self.pressure_objection(degrees)):
            raise entries.error("density_pressure", objection)
        conditions = f"{brief(degrees, 4)} {symbol(self.base.scale)}"
        if pressure_psig:
            conditions += f", {brief(pressure_psig, 2)} psig"
        self._add_density_lines(*found, f"By iteration: the liquid that has {kgm3:.4f} kg/m³ at {conditions}")

    def correct_for_glass(self, kgm3: float, degrees: float, steps: Steps) -> float:
        graduated = BASES["60F"] if self.density_unit in GRAVITY_UNITS else self.base
        scale = graduated.scale
        above = in_scale(degrees, self.base.scale, scale) - graduated.degrees
        hyc = d1298.glass_expansion(above, scale)

        def describe() -> str:
            linear, square = (brief(value, 12) for value in d1298.GLASS_COEFFICIENTS[scale])
            return f"1 − {linear} × {brief(above, 4)} − {square} × ({brief(above, 4)})²"

        steps.add("hyc", hyc, "", "D1298 10.4", describe, 9)
        steps.add(
            "glass_corrected_density",
            kgm3 * hyc,
            "kg/m3",
            "D1298 Eq 7",
            lambda: f"{brief(kgm3, 6)} kg/m³ × {hyc:.9f}",
            ties=self.ties,
        )
        steps.conventions.append("glass correction applied to the reading")
        return kgm3 * hyc

    def _add_density_lines(self, rho60: float | None, base_kgm3: float | None, iteration: str) -> None:
        assert rho60 is not None and base_kgm3 is not None
        add, ties, water, base, clause = self.steps.add, self.ties, self.water_kgm3, self.base, self.density_clause
        found_rd60 = rho60 / water
        if self.round_base_density and iteration:  # a ticket's other scales follow from the figure that it carries
            assert self.rho60 is not None and self.density_kgm3 is not None
            rho60, base_kgm3 = self.rho60, self.density_kgm3 if self.density_unit in GRAVITY_UNITS else base_kgm3
        rd60, used_kgm3 = rho60 / water, self.density_kgm3 or base_kgm3
        if self.density_unit in GRAVITY_UNITS:
            source = iteration or f"Relative density × {water}"
        else:
            source = iteration or (
                "As typed" if base.scale == "F" else f"The liquid with {base_kgm3:.4f} kg/m³ at {base}"
            )
        for_api = found_rd60 if self.density_unit == "API" else rd60
        for_rd = found_rd60 if self.density_unit == "RD" else rd60
        found = f"; {iteration[0].lower()}{iteration[1:]}" if iteration and self.round_base_density else ""
        if not self.round_base_density:  # a ticket does not show it
            add("rho60", rho60, "kg/m3", clause, lambda: source, 1, ties)
        add("api60", api_from_rd(for_api), "API", "11.1.5.1", lambda: f"141.5 / {for_api:.9f} − 131.5{found}", 1, ties)
        add("rd60", for_rd, "RD", "11.1.5.1", lambda: f"{for_rd * water:.4f} / {water}", 4, ties)

        def describe_base() -> str:
            used = f"; carried on as {brief(used_kgm3, 6)}" if abs(used_kgm3 - round(base_kgm3, 1)) > 1e-7 else ""
            if base.scale == "F":
                return f"{base_kgm3:.4f} at {base}, in vacuo{used}"
            return f"{rho60:.4f} × {base_kgm3 / rho60:.9f}, in vacuo at {base}{used}"

        line = add("base_density", base_kgm3, "kg/m3", clause, describe_base, 1, ties)
        if iteration and self.density_slack_kgm3:
            self.steps.lines[line.name] = line._replace(slack=self.density_slack_kgm3)
        if not self.round_base_density:  # a ticket does not show them
            self._add_group_lines()

    def _add_group_lines(self) -> None:
        by_density = self.commodity == "products"
        self.steps.word(
            "group", self.group, self.clause, lambda: "From the base density" if by_density else "As chosen"
        )
        describe = self._describe_alpha if self.commodity != "special" else lambda: "As typed"
        self.steps.add("alpha60", self.alpha60, "/F", self.clause, describe, 7, self.ties)

    def above_equilibrium_psi(self, entries: Entries, steps: Steps) -> float:
        limit, source = self.max_pressure_psig, self.pressure_clause
        pressure_psig = read_pressure_psig(entries, "pressure", limit, source, steps)
        equilibrium_psig = read_pressure_psig(entries, "equilibrium_pressure", limit, source, steps)
        if pressure_psig < equilibrium_psig - 1e-9:
            allowed = Limits(equilibrium_psig, limit, "psig", source).described(entries.unit_of("pressure"))
            if "pressure" not in entries:
                raise entries.missing("pressure", f"With this equilibrium pressure it must be {allowed}.")
            raise entries.error(
                "pressure", f"is below the equilibrium pressure: the liquid would boil. Type {allowed}."
            )
        if pressure_psig > equilibrium_psig and self.rho60 is None:
            raise entries.missing("density", "The pressure correction depends on it.")
        return max(pressure_psig - equilibrium_psig, 0.0)

    def cpl(self, entries: Entries, degrees: float, steps: Steps) -> Factor:
        excess_psi = self.above_equilibrium_psi(entries, steps)
        if not excess_psi:
            return NO_PRESSURE
        if objection := self.pressure_objection(degrees):
            raise entries.error("pressure", objection)
        scaled = self.compressibility(degrees)
        return Factor(
            mpms_11_1.cpl(scaled, excess_psi),
            self.pressure_clause,
            lambda: f"1 / (1 − 0.00001 × {scaled:.6f} × {brief(excess_psi, 3)} psi)",
        )

    def cpl_curve(self, entries: Entries, degrees: Array) -> "Array | float":
        excess_psi = self.above_equilibrium_psi(entries, Steps())
        if not excess_psi:
            return 1.0
        if self.pressure_objection(self.base.degrees):
            return math.nan
        return self.pressure_temperatures.masked(degrees, mpms_11_1.cpl(self.compressibility(degrees), excess_psi))

    def comparisons(self) -> dict[str, dict[str, str]]:
        if self.rho60 is None:
            return {}
        same_density = {"density": f"{self.rho60 / self.water_kgm3:.9f} RD", "decimal": ""}
        sample = dict.fromkeys(common.SAMPLE, "")
        others = [commodity for commodity in mpms_11_1.RHO60_LIMITS if commodity != self.commodity]
        return {NAMES[other]: {"commodity": other, "alpha": "", **same_density, **sample} for other in others}
