"""An oil by MPMS 11.1, 2004 edition or 2019 addendum."""

from vcfcore.liquids.liquid import ANY_LIQUID
from vcfcore.liquids.oil import Oil
from vcfcore.quantities.figures import TIES_EVEN, brief
from vcfcore.quantities.limits import Limits
from vcfcore.standards import mpms_11_1
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import FLOAT_NOISE, Values
from vcfcore.worksheets.entries import Entries

_TEMPERATURES = {
    scale: Limits(
        in_scale(mpms_11_1.TEMPERATURE_LIMITS_F[0], "F", scale),
        in_scale(mpms_11_1.TEMPERATURE_LIMITS_F[1], "F", scale),
        scale,
        "MPMS 11.1",
    )
    for scale in "FC"
}
_CORRELATED = Limits(*mpms_11_1.RHO60_LIMITS["crude"], "kg/m3", "MPMS 11.1")


class Oil2004(Oil):
    ties = TIES_EVEN
    rounds_each_factor = False  # 11.1.5.4
    max_pressure_psig = mpms_11_1.MAX_PRESSURE_PSIG
    pressure_clause = "MPMS 11.1.6.1"
    _oil: mpms_11_1.Oil

    @staticmethod
    def widest_temperatures(scale: str) -> Limits:
        return _TEMPERATURES[scale]

    def _prepare(self, entries: Entries) -> None:
        self.method = f"MPMS 11.1 / D1250 ({self.edition})"
        metric = self.base.scale == "C"
        self.clause = "11.1.7.1" if metric else "11.1.6.1"
        self.density_clause = (
            ("11.1.7.2" if metric else "11.1.6.2") if "density_temperature" in entries else self.clause
        )
        self._base_f = in_scale(self.base.degrees, self.base.scale, "F")

    def _ctl_at_base(self, alpha60: float) -> float:
        """There are no metric constants: a metric base is one more temperature (11.1.7)."""
        return 1.0 if self.base.scale == "F" else mpms_11_1.ctl(alpha60, mpms_11_1.ipts68_f(self._base_f))

    def observed_limits(self, degrees: float, pressure_psig: float) -> Limits:
        if self.commodity == "special":
            return ANY_LIQUID
        temperature_f = in_scale(degrees, self.base.scale, "F")
        ends = mpms_11_1.RHO60_LIMITS[self.commodity]
        if pressure_psig or abs(temperature_f - 60) > FLOAT_NOISE:
            light, heavy = (mpms_11_1.oil_at_60(self.commodity, rho60) for rho60 in ends)
            ends = (
                mpms_11_1.density_at(light, temperature_f, pressure_psig),
                mpms_11_1.density_at(heavy, temperature_f, pressure_psig),
            )
        return self.limits_between(*ends)

    def solve(self, observed_kgm3: float, degrees: float, pressure_psig: float) -> tuple[float, float] | None:
        lightest, heaviest = mpms_11_1.OBSERVED_LIMITS_KGM3.get(self.commodity, ANY_LIQUID[:2])
        if not lightest <= observed_kgm3 <= heaviest:
            return None
        temperature_f = in_scale(degrees, self.base.scale, "F")
        found = mpms_11_1.oil_from_observed(self.commodity, observed_kgm3, temperature_f, pressure_psig, self.alpha60)
        if found is None:
            return None
        oil, is_exact = found
        if not is_exact:
            self.steps.notices.append(
                "No base density gives exactly this density: it falls in the hairline gap between two product groups. "
                "The last pass of the iteration is used."
            )
        return oil.rho60, oil.rho60 * self._ctl_at_base(oil.alpha60)

    def _densities(self, kgm3: float, at_60f: bool) -> tuple[float, float] | None:
        if self.base.scale == "C" and not at_60f:
            found = self.solve(kgm3, self.base.degrees, 0.0)
            return found and (found[0], kgm3)
        lightest, heaviest = mpms_11_1.RHO60_LIMITS.get(self.commodity, ANY_LIQUID[:2])
        if not lightest - FLOAT_NOISE <= kgm3 <= heaviest + FLOAT_NOISE:
            return None
        if self.base.scale == "F":
            return kgm3, kgm3
        return kgm3, kgm3 * self._ctl_at_base(mpms_11_1.oil_at_60(self.commodity, kgm3, self.alpha60).alpha60)

    def _settle(self, rho60: float | None, base_kgm3: float | None) -> None:
        # Rounding keeps a density typed on a group boundary there, whatever unit it came in.
        self._oil = mpms_11_1.oil_at_60(self.commodity, round(rho60 or 0.0, 11), self.alpha60)
        self.group, self.alpha60 = self._oil.group.name, self._oil.alpha60
        self._divisor = self._ctl_at_base(self.alpha60)

    def _describe_alpha(self) -> str:
        group, shifted = self._oil.group, f"{self._oil.rho_star:.4f}"
        return f"{brief(group.k0)} / {shifted}² + {brief(group.k1)} / {shifted} + {brief(group.k2)}".replace(
            "+ -", "− "
        )

    def _shifted_f(self, degrees: Values) -> Values:
        return mpms_11_1.ipts68_f(in_scale(degrees, self.base.scale, "F"))

    def ctl(self, degrees: Values) -> Values:
        return mpms_11_1.ctl(self.alpha60, self._shifted_f(degrees)) / self._divisor

    def describe_ctl(self, degrees: float) -> str:
        alpha, delta = f"{self.alpha60:.10f}", f"{self._shifted_f(degrees) - mpms_11_1.BASE_IPTS68_F:.5f}"
        to_base = f" / {self._divisor:.9f}" if self.base.scale == "C" else ""
        return (
            f"exp(−α Δt (1 + 0.8 α (Δt + {mpms_11_1.DELTA60_F:.5f}))){to_base}; α = {alpha}; Δt = {delta} °F (IPTS-68)"
        )

    def compressibility(self, degrees: Values) -> Values:
        return mpms_11_1.fp(self._oil.rho_star, self._shifted_f(degrees))

    def describe_compressibility(self, degrees: float) -> str:
        return (
            f"exp(−1.9947 + 0.00013427 t + (793920 + 2326 t) / {self._oil.rho_star:.4f}²); "
            f"t = {self._shifted_f(degrees):.4f} °F (IPTS-68)"
        )

    def pressure_objection(self, degrees: float) -> str:
        if self.commodity != "special" or _CORRELATED.holds(self._oil.rho60):
            return ""
        return (
            f"cannot be corrected for: the compressibility in MPMS 11.1 holds for {_CORRELATED.described()} at 60 °F. "
            "Check the density, or leave the pressure empty."
        )
