"""Aromatic hydrocarbons and cyclohexane: ASTM D1555M, and D1555 for a base of 60 °F."""

import math
from dataclasses import replace

from vcfcore.liquids import fields as common
from vcfcore.liquids.liquid import Base, Factor, Liquid
from vcfcore.quantities.figures import TIES_EVEN, brief, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, Kind, symbol
from vcfcore.standards import d1555
from vcfcore.standards.measures import KGM3_PER_LB_GAL, in_scale
from vcfcore.standards.values import Values
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import UNCHOSEN, Field
from vcfcore.worksheets.worksheet import Steps

# Not from the standard: wide enough for any impure product, and narrow enough to catch a wrong unit.
_MEASURED_DENSITIES = Limits(700.0, 1100.0, "kg/m3", "densities that this program accepts for aromatics")
_PURITIES = Limits(0.0, 100.0, "%", "a purity")
_PLOTTED_BESIDE = ("benzene", "toluene", "p-xylene", "styrene")


class Aromatic(Liquid):
    TITLE = "Aromatics"
    FIELDS = (
        Field(
            "product",
            "Product",
            Kind.CHOICE,
            "The chemical, or the boiling range of an aromatic solvent.",
            common.LIQUID,
            {"": UNCHOSEN} | {key: product.name for key, product in d1555.PRODUCTS.items()},
        ),
        common.BASE,
        replace(
            common.DENSITY,
            label="Measured density",
            help="At base temperature, in vacuo. Empty uses the standard's density of the pure chemical.",
        ),
        Field("purity", "Purity", Kind.PERCENT, "Only checked against the range of D1555M Table 2.", common.LIQUID),
        common.PRINTED_ROWS,
    )
    CONDITIONS = ()
    clause = "Eq 1"
    ties = TIES_EVEN
    ties_to_even = True
    temperature_step = 0.1

    def __init__(self, entries: Entries, base: Base, round_base_density: bool) -> None:
        self.key = entries.required_choice("product")
        super().__init__(entries, base, round_base_density)
        product = self.product = d1555.PRODUCTS[self.key]
        self.name, scale = product.name, base.scale
        self.use_printed_rows(d1555.PRINTED_STEPS.get(scale))
        self.method = "D1555-09" if scale == "F" else "D1555M-08"
        self.table = {"60F": "", "15C": "4", "20C": "5"}[base.key]
        self._first_row = in_scale(product.first_row_c, "C", scale)
        lowest, source = self._first_row, f"{self.method} for this product"
        if product.freezing_c is not None:
            freezing = in_scale(product.freezing_c, "C", scale)
            lowest = (math.floor(freezing * 10 + 1e-6) + 1) / 10
            source += f", which freezes at {brief(freezing, 2)} {symbol(scale)}"
        self.temperatures = Limits(lowest, product.highest_f if scale == "F" else product.highest_c, scale, source)
        if scale == "F":
            self.steps.notices.append(
                "No worked example of D1555 at 60 °F was found, and editions after 2009 were not seen."
            )
        if "purity" in entries and entries.within("purity", _PURITIES) < product.least_purity:
            self.steps.notices.append(
                f"The purity is below {product.least_purity} %, the least for which the standard recommends its factor."
            )
        self._read_density(entries)

    def _read_density(self, entries: Entries) -> None:
        if "density" in entries:
            kgm3, source = entries.within("density", _MEASURED_DENSITIES), "As measured"
            if self.density_unit in GRAVITY_UNITS and self.base.scale == "C":
                kgm3, source = (
                    kgm3 / self.ctl(in_scale(60.0, "F", "C")),
                    "As measured at 60 °F, over the factor at 60 °F",
                )
        elif listed_g_ml := d1555.listed_density_g_ml(self.product, self.base.key):
            kgm3, source = 1000 * listed_g_ml, "Of the pure chemical, in vacuo"
        else:
            self.steps.notices.append("This product has no listed density. Type a measured one to get its weight.")
            return
        self.density_kgm3 = kgm3
        self.steps.add(
            "base_density", kgm3, "kg/m3", "6.3" if "density" in entries else "Table 1", source.__str__, 2, self.ties
        )

    @property
    def tables(self) -> str:
        return f"Table {self.table}" if self.table else "Equation 1"

    def _as_tabled_kgm3(self, g_ml: float) -> float:
        """At 60 °F the standard weighs with pounds per gallon to four places."""
        if self.base.scale == "C":
            return 1000 * g_ml
        return float(rounded(d1555.LB_GAL_PER_G_ML * g_ml, 4, TIES_EVEN)) * KGM3_PER_LB_GAL

    def _in_words(self, kgm3: float) -> str:
        tabled = f", which is {kgm3 / KGM3_PER_LB_GAL:.4f} lb/gal in air" if self.base.scale == "F" else ""
        return f"{brief(kgm3, 6)} kg/m³{tabled}"

    def weighing_density_kgm3(self) -> float | None:
        return self.density_kgm3 and self._as_tabled_kgm3(self.density_kgm3 / 1000)

    def density_in_air_kgm3(self, entries: Entries) -> Factor:
        assert self.density_kgm3 is not None
        air_kgm3 = self._as_tabled_kgm3(
            float(rounded(d1555.density_in_air_g_ml(self.density_kgm3 / 1000), 5, TIES_EVEN))
        )
        return Factor(air_kgm3, f"{self.method[:-3]} 6.2", lambda: self._in_words(air_kgm3))

    def read_temperature(self, entries: Entries, steps: Steps) -> float:
        degrees = super().read_temperature(entries, steps)
        if degrees < self._first_row - 1e-9:
            steps.notices.append(
                f"The temperature is above the freezing point but below the standard's first printed row, "
                f"{brief(self._first_row, 2)} {symbol(self.base.scale)}."
            )
        return degrees

    def ctl(self, degrees: Values) -> Values:
        return d1555.vcf(self.product, in_scale(degrees, self.base.scale, "F"), self.base.key)

    def describe_ctl(self, degrees: float) -> str:
        powers = ("", " t", " t²", " t³", " t⁴")
        terms = " + ".join(
            f"{value:.10g}{power}" for value, power in zip(self.product.coefficients, powers, strict=False)
        )
        terms = terms.replace("+ -", "− ")
        if self.base.scale == "C":
            terms = f"({terms}) / {d1555.divisor(self.product, self.base.key):.5f}"
        return f"{terms}; t = {brief(in_scale(degrees, self.base.scale, 'F'), 4)} °F"

    @classmethod
    def table_columns(cls) -> dict[str, dict[str, str]]:
        return {product.name: {"product": key} for key, product in d1555.PRODUCTS.items()}

    def comparisons(self) -> dict[str, dict[str, str]]:
        others = [key for key in _PLOTTED_BESIDE if key != self.key][:3]
        return {d1555.PRODUCTS[key].name: {"product": key, "density": "", "purity": ""} for key in others}
