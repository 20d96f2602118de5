"""An oil by the 1980 tables."""

from vcfcore.liquids.liquid import ANY_LIQUID
from vcfcore.liquids.tabled_oil import TabledOil
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import converted, symbol
from vcfcore.standards import d1250_1980, mpms_11_1
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import FLOAT_NOISE, Values
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Steps

_SIXTY_F_IN_C = in_scale(60.0, "F", "C")


class Oil1980(TabledOil):
    DEFAULT_STEPS = "routine"
    water_kgm3 = d1250_1980.WATER_KGM3
    method = "D1250-80 / API 2540 (1980)"

    @staticmethod
    def widest_temperatures(scale: str) -> Limits:
        return Limits(*d1250_1980.temperature_limits(scale, None), scale, "the 1980 tables")

    def _prepare(self, entries: Entries) -> None:
        super()._prepare(entries)
        scale = self._scale
        self._vcf = d1250_1980.routine_vcf if self.step_of else d1250_1980.vcf
        if not self.step_of:
            self.steps.conventions.append("1980 tables by the plain formula, without the routine's rounding")
        elif self.commodity != "products":
            self.steps.conventions.append("1980 routine, checked against printed cells for products only")
        if self.commodity == "lubes" and scale == "F":
            self.steps.notices.append("The 1980 range for lubricants, −10 to 45 °API, is not confirmed.")
        if self.commodity == "special":
            self.steps.notices.append(
                "The 1980 limits for group C are not confirmed: α is held to the 2004 range, and the temperature to "
                "that of the other groups."
            )

    def _read_stepped(self, entries: Entries, name: str, limits: Limits, steps: Steps) -> float:
        degrees = super()._read_stepped(entries, name, limits, steps)
        if self._scale == "C" and degrees < d1250_1980.LOWEST_TABLED_C:
            steps.notices.append(
                "The 1980 tables end at −18 °C. Below that the routine is carried on, as Measurement Canada does for "
                "Table 54B."
            )
        return degrees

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
        if not self.step_of or pressure_psig or self.commodity == "special" or not found[1]:
            return self._with_rho60(found[0])
        return self._with_rho60(d1250_1980.routine_base(self.commodity, self._scale, observed_kgm3, degrees, found[0]))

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
            group = d1250_1980.group_of(self.commodity, self._scale, self._entered_kgm3)
            self.group = group.name
            if self.step_of:
                self._alpha_per_degree = d1250_1980.routine_alpha(group, self._entered_kgm3)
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
        return self._vcf(self._alpha_per_degree, degrees, self._scale)

    def describe_ctl(self, degrees: float) -> str:
        delta = f"{brief(degrees - self.base.degrees, 4)} {symbol(self._scale)}"
        return f"exp(−α Δt (1 + 0.8 α Δt)); α = {brief(self._alpha_per_degree, 10)}; Δt = {delta}"
