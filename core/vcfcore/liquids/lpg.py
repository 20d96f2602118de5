"""LPG and NGL: temperature by GPA TP-27, pressure by MPMS 11.2.2, vapour pressure by GPA TP-15."""

import math

from vcfcore.liquids import fields as common
from vcfcore.liquids.liquid import NO_PRESSURE, Base, Factor, Liquid, classic_number, read_pressure_psig
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, converted, symbol
from vcfcore.standards import mpms_11_1, mpms_11_2_2, tp15, tp27
from vcfcore.standards.measures import WATER_KGM3, api_from_rd, in_scale, kelvin
from vcfcore.standards.values import Array, Values, at_least, to_step
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Steps

_PLOTTED_BESIDE = ("Propane", "i-Butane", "n-Butane")


class LightHydrocarbon(Liquid):
    FIELDS = (common.BASE, common.DENSITY, common.DENSITY_BASIS, common.DENSITY_TEMPERATURE)
    CONDITIONS = (common.PRESSURE, common.EQUILIBRIUM_PRESSURE, common.AIR_METHOD)
    TITLE = name = "LPG or NGL"
    method = "GPA TP-27 / MPMS 11.2.4 (2007)"
    _has_ctl = True  # Tables 53E and 59E can give a base density that 54E and 60E do not take

    def __init__(self, entries: Entries, base: Base, round_base_density: bool) -> None:
        super().__init__(entries, base, round_base_density)
        scale = base.scale
        self.table = classic_number(base, "RD", False) + "E"
        self.clause = f"Table {self.table}"
        self.temperature_step = tp27.TEMPERATURE_STEPS[scale]
        self.temperatures = Limits(*tp27.TEMPERATURE_LIMITS[scale], scale, "TP-27")
        self._base_k = kelvin(base.degrees, scale)
        observed = "density_temperature" in entries
        rd60, base_kgm3, source = self._read_observed(entries) if observed else self._read_at_base(entries)
        clause = f"Table {self.observed_table or self.table}"
        self.steps.add("rd60", rd60, "RD", clause, source.__str__)
        self.steps.add("api60", api_from_rd(rd60), "API", "", lambda: f"141.5 / {rd60:.6f} − 131.5")
        describe = f"{rd60:.6f} × {base_kgm3 / rd60 / WATER_KGM3:.6f} × {WATER_KGM3}, in vacuo at {base}"
        self.steps.add("base_density", base_kgm3, "kg/m3", clause, describe.__str__)
        self._mixture = tp27.mixture_of(self.rd60)
        self._divisor = 1.0 if scale == "F" else self._mixture.ctl(self._base_k)
        critical = self._mixture.critical_k * 1.8 - 459.67 if scale == "F" else self._mixture.critical_k - 273.15
        if critical < self.temperatures.high:
            source = "TP-27 for this liquid, which ends at its critical temperature"
            self.temperatures = self.temperatures._replace(high=critical, source=source)

    def _rd60_from_base(self, base_kgm3: float) -> float | None:
        """Tables 54E and 60E begin by finding the liquid's relative density at 60 °F."""
        lightest, heaviest = tp27.BASE_LIMITS_KGM3[self.base.key]
        rd60 = (
            tp27.rd60_from_observed(base_kgm3 / WATER_KGM3, self._base_k) if lightest <= base_kgm3 <= heaviest else None
        )
        return rd60 if rd60 and tp27.UNROUNDED_RD60_LIMITS[0] <= rd60 < tp27.UNROUNDED_RD60_LIMITS[1] else None

    def _at_base_kgm3(self, rd60: float) -> float:
        return rd60 * WATER_KGM3 * (1.0 if self.base.scale == "F" else tp27.mixture_of(rd60).ctl(self._base_k))

    def _note_step(self, entries: Entries, used: float, unit: str) -> None:
        number, typed_unit = entries.quantity("density")
        if abs(converted(float(number), typed_unit, unit) - used) > 1e-9:
            self.steps.notices.append(f"The table is entered with {brief(used)} {symbol(unit)}, its nearest step.")

    def _read_at_base(self, entries: Entries) -> tuple[float, float, str]:
        if self.base.scale == "F" or self.density_unit in GRAVITY_UNITS:
            self.rd60 = entries.within("density", Limits(*tp27.RD60_LIMITS, "RD", "TP-27 Table 24E"), tp27.RD_STEP)
            self._note_step(entries, self.rd60, "RD")
            self.density_kgm3 = self._at_base_kgm3(self.rd60)
            return self.rd60, self.density_kgm3, "As typed, to 0.0001"
        limits = Limits(*tp27.BASE_LIMITS_KGM3[self.base.key], "kg/m3", f"TP-27 Table {self.table}")
        self.density_kgm3 = entries.within("density", limits, tp27.DENSITY_STEP_KGM3)
        self._note_step(entries, self.density_kgm3, "kg/m3")
        rd60 = self._rd60_from_base(self.density_kgm3)
        if rd60 is None:
            raise entries.error(
                "density", f"is at the very end of Table {self.table}, where it has no solution. Check it."
            )
        self.rd60 = rd60
        return rd60, self.density_kgm3, f"By iteration: the liquid that has {self.density_kgm3} kg/m³ at {self.base}"

    def _read_observed(self, entries: Entries) -> tuple[float, float, str]:
        """An observed density is reduced to a rounded base density, and that enters the CTL table."""
        self.observed_table = classic_number(self.base, "RD", True) + "E"
        source, metric = f"TP-27 Table {self.observed_table}", self.base.scale == "C"
        degrees = self._read_stepped(entries, "density_temperature", self.temperatures, self.steps)
        sample_k = kelvin(degrees, self.base.scale)
        if metric:
            limits, step = Limits(*tp27.OBSERVED_LIMITS_KGM3, "kg/m3", source), tp27.DENSITY_STEP_KGM3
        else:
            limits, step = Limits(*tp27.OBSERVED_RD_LIMITS, "RD", source), tp27.RD_STEP
        observed = entries.within("density", limits, step)
        self._note_step(entries, observed, limits.unit)
        rd60 = tp27.rd60_from_observed(converted(observed, limits.unit, "RD"), sample_k)
        if rd60 is None or not (metric or tp27.RD60_LIMITS[0] <= to_step(rd60, step) <= tp27.RD60_LIMITS[1]):
            solvable = Limits(*tp27.observed_limits(sample_k), "RD", f"{source} at this sample temperature")
            raise entries.error("density", solvable.refusal(entries.quantity("density")))
        base_kgm3 = self._at_base_kgm3(rd60)
        self.density_kgm3 = to_step(base_kgm3, step) if metric else self._at_base_kgm3(to_step(rd60, step))
        entered = self._rd60_from_base(self.density_kgm3) if metric else to_step(rd60, step)
        self._has_ctl = entered is not None
        self.rd60 = entered or rd60
        conditions = f"{brief(observed)} {symbol(limits.unit)} at {brief(degrees)} {symbol(self.base.scale)}"
        return rd60, base_kgm3, f"By iteration: the liquid that has {conditions}"

    @property
    def density_line(self) -> str:
        return "rd60" if self.base.scale == "F" else "base_density"

    def read_temperature(self, entries: Entries, steps: Steps) -> float:
        if not self._has_ctl:
            raise entries.error("density", f"gives a base density just outside Table {self.table}. Check the sample.")
        return super().read_temperature(entries, steps)

    def ctl(self, degrees: Values) -> Values:
        return self._mixture.ctl(kelvin(degrees, self.base.scale)) / self._divisor

    def describe_ctl(self, degrees: float) -> str:
        lighter, heavier, share, critical_k = self._mixture
        here, at_base = (
            self._mixture.density(k / critical_k) for k in (kelvin(degrees, self.base.scale), self._base_k)
        )
        return (
            f"{here:.7f} / {at_base:.7f}, saturated densities of a liquid {share:.5f} of the way from "
            f"{lighter.name} to {heavier.name}; critical at {critical_k:.2f} K"
        )

    def _tp15_limits(self) -> tuple[Limits, Limits]:
        return Limits(*tp15.RD60_LIMITS, "RD", "TP-15"), Limits(*tp15.temperature_limits_f(self.rd60), "F", "TP-15")

    def _equilibrium_psig(self, entries: Entries, temperature_f: float, steps: Steps) -> float | None:
        densities, temperatures = self._tp15_limits()
        if (psig := self._typed_equilibrium_psig(entries, steps)) is not None:
            clause, source = "", "As typed"
        elif densities.holds(self.rd60) and temperatures.holds(temperature_f):
            psig = tp15.equilibrium_pressure_psig(self.rd60, temperature_f)
            clause, source = "TP-15", "Estimated from the relative density and the temperature; gauge unless psia"
            if "pressure" in entries:
                steps.notices.append(
                    "The vapour pressure is an estimate by TP-15, which can be 4 % off and for which no published "
                    "example was found. Type the ticket's figure if it has one."
                )
        else:
            return None
        unit = entries.unit_of("pressure") or entries.unit_of("equilibrium_pressure")
        unit = unit or ("psig" if self.base.scale == "F" else "kPa")
        steps.add("vapour_pressure", converted(psig, "psig", unit), unit, clause, source.__str__)
        return psig

    def cpl(self, entries: Entries, degrees: float, steps: Steps) -> Factor:
        temperature_f = in_scale(degrees, self.base.scale, "F")
        equilibrium_psig = self._equilibrium_psig(entries, temperature_f, steps)
        if "pressure" not in entries:
            return NO_PRESSURE
        pressure_psig = self._pressure_psig(entries, steps)
        if equilibrium_psig is None:
            densities, temperatures = self._tp15_limits()
            covered = f"{densities.described()} and {temperatures.described(entries.unit_of('temperature'))}"
            raise entries.missing("equilibrium_pressure", f"TP-15 estimates it only for {covered}. Type it.")
        excess_psi = pressure_psig - equilibrium_psig
        if excess_psi <= 0:
            if excess_psi < 0:
                steps.notices.append(
                    "The pressure is below the vapour pressure: the liquid would boil. CPL is taken as 1."
                )
            return NO_PRESSURE
        if self._is_heavy:
            steps.notices.append("Above 0.637 RD, where MPMS 11.2.2 ends, the compressibility of MPMS 11.1 is used.")
            compressibility = f"0.00001 × {self._compressibility(temperature_f, excess_psi):.6f} × Dp"
        else:
            covered_f = self._compressible_f
            if not covered_f.holds(temperature_f):
                allowed = covered_f.described(entries.unit_of("temperature"))
                complaint = (
                    f"is outside {allowed}, the range of {covered_f.source}. Check it, or leave the pressure empty."
                )
                raise entries.error("temperature", complaint)
            steps.notices.append(
                "The input rounding of MPMS 11.2.2 is not confirmed, and can move CPL by up to 0.0003."
            )

            a, b = mpms_11_2_2.coefficients(self.rd60, temperature_f)
            compressibility = f"Dp / ({a:.0f} + {b:.3f} Dp)"
        describe = f"1 / (1 − {compressibility}); Dp = {brief(excess_psi, 3)} psi"
        factor = mpms_11_1.cpl(self._compressibility(temperature_f, excess_psi), excess_psi)
        return Factor(factor, self._pressure_source, describe.__str__)

    def cpl_curve(self, entries: Entries, degrees: Array) -> "Array | float":
        temperature_f, unused = in_scale(degrees, self.base.scale, "F"), Steps()
        typed_psig = self._typed_equilibrium_psig(entries, unused)
        if "pressure" not in entries:
            return 1.0
        pressure_psig = self._pressure_psig(entries, unused)
        densities, temperatures = self._tp15_limits()
        if typed_psig is not None:
            equilibrium_psig = temperature_f * 0 + typed_psig
        elif densities.holds(self.rd60):
            estimates = tp15.equilibrium_pressure_psig(self.rd60, temperature_f)
            equilibrium_psig = temperatures.masked(temperature_f, estimates)
        else:
            return math.nan
        excess_psi = at_least(pressure_psig - equilibrium_psig, 0.0)
        factors = mpms_11_1.cpl(self._compressibility(temperature_f, excess_psi), excess_psi)
        if not self._is_heavy:
            factors = self._compressible_f.masked(temperature_f, factors)
        factors[excess_psi == 0] = 1.0
        return factors

    @property
    def _is_heavy(self) -> bool:
        return self.rd60 > mpms_11_2_2.MAX_RD60

    @property
    def _pressure_source(self) -> str:
        return "MPMS 11.1.6.1" if self._is_heavy else "MPMS 11.2.2"

    @property
    def _compressible_f(self) -> Limits:
        return Limits(*mpms_11_2_2.temperature_limits_f(self.rd60), "F", "MPMS 11.2.2 for this liquid")

    def _pressure_psig(self, entries: Entries, steps: Steps) -> float:
        highest_psig = mpms_11_1.MAX_PRESSURE_PSIG if self._is_heavy else mpms_11_2_2.MAX_PRESSURE_PSIG
        return read_pressure_psig(entries, "pressure", highest_psig, self._pressure_source, steps)

    @staticmethod
    def _typed_equilibrium_psig(entries: Entries, steps: Steps) -> float | None:
        if "equilibrium_pressure" not in entries:
            return None
        return read_pressure_psig(entries, "equilibrium_pressure", mpms_11_2_2.MAX_PRESSURE_PSIG, "MPMS 11.2.2", steps)

    def _compressibility(self, temperature_f: Values, excess_psi: Values) -> Values:
        if not self._is_heavy:
            return mpms_11_2_2.scaled_compressibility(self.rd60, temperature_f, excess_psi)
        oil = mpms_11_1.oil_at_60("products", self.rd60 * WATER_KGM3)
        return mpms_11_1.fp(oil.rho_star, mpms_11_1.ipts68_f(temperature_f))

    def comparisons(self) -> dict[str, dict[str, str]]:
        at_base = {"density_basis": "", "density_temperature": "", "decimal": ""}
        fluids = (fluid for fluid in tp27.FLUIDS if fluid.name in _PLOTTED_BESIDE)
        return {fluid.name: {"density": f"{fluid.rd60} RD", **at_base} for fluid in fluids}
