"""An oil by the 1980 tables, with pressure by MPMS 11.2.1 and 11.2.1M."""

from vcfcore.liquids.liquid import ANY_LIQUID
from vcfcore.liquids.oil import Oil
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, converted, symbol
from vcfcore.standards import d1250_1980, mpms_11_1
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import FLOAT_NOISE, Values
from vcfcore.worksheets.entries import Entries

LAST_DIGIT_NOTICE = (
    "1980 tables by the plain formula: the last digit may differ by one from a routine that truncates its steps."
)
_SIXTY_F_IN_C = in_scale(60.0, "F", "C")


class Oil1980(Oil):
    DEFAULT_STEPS = "routine"
    water_kgm3 = d1250_1980.WATER_KGM3
    method = "D1250-80 / API 2540 (1980)"
    factor_places = "4"

    @staticmethod
    def widest_temperatures(scale: str) -> Limits:
        return Limits(*d1250_1980.temperature_limits(scale, None), scale, "the 1980 tables")

    def _prepare(self, entries: Entries) -> None:
        if self.base.key == "20C":
            raise entries.error("base", "is not in the 1980 tables. Choose 60F or 15C, or a later edition.")
        scale = self._scale = self.base.scale
        self.clause = f"Table {self.table}"
        self.density_clause = f"Table {self.observed_table}" if self.observed_table else "D1250-80"
        self.pressure_clause = "MPMS 11.2.1" if scale == "F" else "MPMS 11.2.1M"
        self.max_pressure_psig = d1250_1980.MAX_PRESSURE_PSIG[scale]
        self.pressure_temperatures = Limits(*d1250_1980.PRESSURE_TEMPERATURE_LIMITS[scale], scale, self.pressure_clause)
        self.steps.notices.append(LAST_DIGIT_NOTICE)
        if self.commodity == "lubes" and scale == "F":
            self.steps.notices.append("The 1980 range for lubricants, −10 to 45 °API, is not confirmed.")
        if self.commodity == "special":
            self.steps.notices.append(
                "The 1980 limits for group C are not confirmed: α is held to the 2004 range, and the temperature to "
                "that of the other groups."
            )

    def _alpha(self, base_kgm3: float) -> float:
        """Per degree of the base's scale."""
        if self.commodity == "special":
            return converted(self.alpha60, "/F", f"/{self._scale}")
        return d1250_1980.alpha(d1250_1980.group_of(self.commodity, self._scale, base_kgm3), base_kgm3)

    def _density_at(self, base_kgm3: float, degrees: float, pressure_psig: float = 0.0) -> float:
        factor = d1250_1980.vcf(self._alpha(base_kgm3), degrees, self._scale)
        if pressure_psig:
            factor *= mpms_11_1.cpl(d1250_1980.scaled_compressibility(base_kgm3, degrees, self._scale), pressure_psig)
        return base_kgm3 * factor

    def _ends_kgm3(self) -> tuple[float, float]:
        if self.commodity == "special":
            return ANY_LIQUID.low, ANY_LIQUID.high
        groups = d1250_1980.GROUPS[self.commodity, self._scale]
        return groups[0].lightest_kgm3, groups[-1].heaviest_kgm3

    def observed_limits(self, degrees: float, pressure_psig: float) -> Limits:
        if self.commodity == "special":
            return ANY_LIQUID
        return self.limits_between(*(self._density_at(end, degrees, pressure_psig) for end in self._ends_kgm3()))

    def _with_rho60(self, base_kgm3: float) -> tuple[float, float]:
        return (base_kgm3 if self._scale == "F" else self._density_at(base_kgm3, _SIXTY_F_IN_C)), base_kgm3

    def _at_zero_pressure(self, observed_kgm3: float, degrees: float) -> tuple[float, bool] | None:
        if self.commodity == "special":
            return observed_kgm3 / d1250_1980.vcf(self._alpha(observed_kgm3), degrees, self._scale), True
        return d1250_1980.base_from_observed(self.commodity, self._scale, observed_kgm3, degrees)

    def solve(self, observed_kgm3: float, degrees: float, pressure_psig: float) -> tuple[float, float] | None:
        found = self._at_zero_pressure(observed_kgm3, degrees)
        if pressure_psig:
            lightest, heaviest = d1250_1980.PRESSURE_DENSITY_LIMITS_KGM3[self._scale]
            for _ in range(20):  # CPL depends only weakly on the density, so substitution settles at once
                trial_kgm3 = min(max(found[0] if found else observed_kgm3, lightest), heaviest)
                scaled = d1250_1980.scaled_compressibility(trial_kgm3, degrees, self._scale)
                found = self._at_zero_pressure(observed_kgm3 / mpms_11_1.cpl(scaled, pressure_psig), degrees)
        if found is None:
            return None
        if not found[1]:
            self.steps.notices.append(
                "No base density gives exactly this density: it falls between two product groups. "
                "Their boundary is reported."
            )
        return self._with_rho60(found[0])

    def _densities(self, kgm3: float, at_60f: bool) -> tuple[float, float] | None:
        if not ANY_LIQUID.holds(kgm3):
            return None
        if at_60f and self._scale == "C":
            found = self.solve(kgm3, _SIXTY_F_IN_C, 0.0)
            return found and (kgm3, found[1])
        lightest, heaviest = self._ends_kgm3()
        return self._with_rho60(kgm3) if lightest - FLOAT_NOISE <= kgm3 <= heaviest + FLOAT_NOISE else None

    def _settle(self, rho60: float | None, base_kgm3: float | None) -> None:
        self._entered_kgm3 = base_kgm3 or 0.0
        self._alpha_per_degree = self._alpha(self._entered_kgm3)
        if self.commodity == "special":
            self.group = mpms_11_1.SPECIAL.name
        else:
            self.group = d1250_1980.group_of(self.commodity, self._scale, self._entered_kgm3).name
            self.alpha60 = converted(self._alpha_per_degree, f"/{self._scale}", "/F")
        limits = d1250_1980.temperature_limits(self._scale, base_kgm3)
        self.temperatures = Limits(*limits, self._scale, "the 1980 tables at this density")

    def _describe_alpha(self) -> str:
        group, density = (
            d1250_1980.group_of(self.commodity, self._scale, self._entered_kgm3),
            brief(self._entered_kgm3, 4),
        )
        terms = f"{brief(group.k0)} / {density}² + {brief(group.k1)} / {density} + {brief(group.k2)}".replace(
            "+ -", "− "
        )
        return terms if self._scale == "F" else f"({terms}) / 1.8"

    def ctl(self, degrees: Values) -> Values:
        return d1250_1980.vcf(self._alpha_per_degree, degrees, self._scale)

    def describe_ctl(self, degrees: float) -> str:
        delta = f"{brief(degrees - self.base.degrees, 4)} {symbol(self._scale)}"
        return f"exp(−α Δt (1 + 0.8 α Δt)); α = {self._alpha_per_degree:.10f}; Δt = {delta}"

    def compressibility(self, degrees: Values) -> Values:
        return d1250_1980.scaled_compressibility(self._entered_kgm3, degrees, self._scale)

    def describe_compressibility(self, degrees: float) -> str:
        where = f"{self._entered_kgm3 / 1000:.5f}²); t = {brief(degrees, 4)} {symbol(self._scale)}"
        if self._scale == "F":
            return f"exp(−1.9947 + 0.00013427 t + (0.79392 + 0.002326 t) / {where}"
        return f"0.6894757 × exp(−1.6208 + 0.00021592 t + (0.87096 + 0.0042092 t) / {where}"

    def pressure_objection(self, degrees: float) -> str:
        scale, source = self._scale, self.pressure_clause
        densities = Limits(*d1250_1980.PRESSURE_DENSITY_LIMITS_KGM3[scale], "kg/m3", source, self.water_kgm3)
        temperatures = self.pressure_temperatures
        if densities.holds(self._entered_kgm3) and temperatures.holds(degrees):
            return ""
        unit = self.density_unit if scale == "F" or self.density_unit not in GRAVITY_UNITS else "kg/m3"
        return (
            f"cannot be corrected for: {source} holds for {densities.described(unit)} and {temperatures.described()}. "
            "Use a later edition, or leave the pressure empty."
        )
