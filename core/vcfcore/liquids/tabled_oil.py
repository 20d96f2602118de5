"""What the printed editions, 1952 and 1980, share: two bases, four places, and pressure by MPMS 11.2.1 and 11.2.1M."""

from vcfcore.liquids.oil import Oil
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, symbol
from vcfcore.standards import d1250_1980
from vcfcore.standards.values import Values
from vcfcore.worksheets.entries import Entries


class TabledOil(Oil):
    factor_places = "4"
    _entered_kgm3: float  # the base density with which the tables are entered

    def _prepare(self, entries: Entries) -> None:
        if self.base.key == "20C":
            raise entries.error("base", f"is not in the {self.edition} tables. Choose 60F or 15C, or a later edition.")
        scale = self._scale = self.base.scale
        self.clause = f"Table {self.table}"
        self.density_clause = f"Table {self.observed_table}" if self.observed_table else f"D1250-{self.edition[2:]}"
        self.pressure_clause = "MPMS 11.2.1" if scale == "F" else "MPMS 11.2.1M"
        self.max_pressure_psig = d1250_1980.MAX_PRESSURE_PSIG[scale]
        self.pressure_temperatures = Limits(*d1250_1980.PRESSURE_TEMPERATURE_LIMITS[scale], scale, self.pressure_clause)

    def compressibility(self, degrees: Values) -> Values:
        return d1250_1980.scaled_compressibility(self._entered_kgm3, degrees, self._scale)

    def describe_compressibility(self, degrees: float) -> str:
        where = f"{self._entered_kgm3 / 1000:.5f}²); t = {brief(degrees, 4)} {symbol(self._scale)}"
        if self._scale == "F":
            return f"exp(−1.9947 + 0.00013427 t + (0.79392 + 0.002326 t) / {where}"
        return f"0.6894757 × exp(−1.6208 + 0.00021592 t + (0.87096 + 0.0042092 t) / {where}"

    def pressure_objection(self, degrees: float) -> str:
        scale, source, temperatures = self._scale, self.pressure_clause, self.pressure_temperatures
        densities = Limits(*d1250_1980.PRESSURE_DENSITY_LIMITS_KGM3[scale], "kg/m3", source, self.water_kgm3)
        if densities.holds(self._entered_kgm3) and temperatures.holds(degrees):
            return ""
        unit = self.density_unit if scale == "F" or self.density_unit not in GRAVITY_UNITS else "kg/m3"
        return (
            f"cannot be corrected for: {source} holds for {densities.described(unit)} and {temperatures.described()}. "
            "Use a later edition, or leave the pressure empty."
        )
