"""Ethanol and biodiesel by the EPA's formulas, ethanol and water by OIML R 22, and fixed coefficients."""

from vcfcore.liquids import fields as common
from vcfcore.liquids.liquid import ANY_LIQUID, BASES, Base, Liquid
from vcfcore.quantities.figures import brief
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import GRAVITY_UNITS, Kind, converted
from vcfcore.standards import cfr_80_1426, oiml_r22
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import Values, root_between
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import UNCHOSEN, Field, is_set
from vcfcore.worksheets.worksheet import Steps

# key: the choice's label, the liquid, and the method
_METHODS = {
    "epa-ethanol": ("Ethanol, US EPA", "Ethanol", "40 CFR 80.1426(f)(8)"),
    "epa-biodiesel": ("Biodiesel, US EPA", "Biodiesel", "40 CFR 80.1426(f)(8)"),
    "oiml-r22": ("Ethanol and water, OIML R 22", "Ethanol and water", "OIML R 22"),
    "linear": ("Linear coefficient", "Liquid with a linear coefficient", "Fixed coefficient"),
    "density-coefficient": ("Density coefficient", "Liquid with a density coefficient", "Fixed coefficient"),
}
# None of these limits is published. They catch a wrong unit.
_ACCEPTED = "that this program accepts"
_COEFFICIENTS = Limits(0.0001, 0.004, "/C", f"coefficients {_ACCEPTED}")
_DENSITY_COEFFICIENTS = Limits(0.0001, 0.003, "", f"density coefficients {_ACCEPTED}, in kg/L per °C")
_TEMPERATURES_C = {
    "epa-ethanol": (-40.0, 100.0),
    "epa-biodiesel": (-40.0, 100.0),
    "oiml-r22": oiml_r22.TEMPERATURE_LIMITS_C,
}
_FIXED_TEMPERATURES_C = (-60.0, 160.0)
_FAR_FROM_BASE_C = 50.0
_STRENGTHS = Limits(0.0, 100.0, "%", "a strength")


def _own(name: str, label: str, kind: Kind, help_text: str, method: str) -> Field:
    return Field(name, label, kind, help_text, common.LIQUID, applies=is_set("method", method))


class OtherLiquid(Liquid):
    TITLE = "Ethanol and others"
    FIELDS = (
        Field(
            "method",
            "Method",
            Kind.CHOICE,
            "The formula that the contract or the register uses. MPMS 11.3.3 and 11.3.4 are not offered.",
            common.LIQUID,
            {"": UNCHOSEN} | {key: words[0] for key, words in _METHODS.items()},
        ),
        _own(
            "coefficient",
            "Coefficient",
            Kind.EXPANSION,
            "VCF = 1 − coefficient × (t − base). It is not Table 6C's α.",
            "linear",
        ),
        _own(
            "density_coefficient",
            "Density coefficient",
            Kind.NUMBER,
            "The fall in density, in kg/L per °C, such as 0.00092. It is not the expansion coefficient.",
            "density-coefficient",
        ),
        _own("strength_mass", "Ethanol by mass", Kind.PERCENT, "Give one strength, or else a density.", "oiml-r22"),
        _own(
            "strength_volume",
            "Ethanol by volume",
            Kind.PERCENT,
            "At 20 °C. Give one strength, or else a density.",
            "oiml-r22",
        ),
        common.BASE,
        common.DENSITY,
        common.DENSITY_BASIS,
        common.DENSITY_TEMPERATURE,
    )
    CONDITIONS = (common.AIR_METHOD,)
    multiplies_unrounded = True

    def __init__(self, entries: Entries, base: Base, round_base_density: bool) -> None:
        key = self.key = entries.required_choice("method")
        if key in cfr_80_1426.LINES:
            if entries.texts.get("base", "60F") != "60F":
                raise entries.error("base", "is not in the EPA's formulas. Choose 60F.")
            base = BASES["60F"]
        super().__init__(entries, base, round_base_density)
        self.table, self.name, self.method = _METHODS[key]
        self.clause = self.method if key in _TEMPERATURES_C else ""
        low, high = (in_scale(end, "C", base.scale) for end in _TEMPERATURES_C.get(key, _FIXED_TEMPERATURES_C))
        self.temperatures = Limits(
            low, high, base.scale, "OIML R 22" if key == "oiml-r22" else f"temperatures {_ACCEPTED}"
        )
        if key == "oiml-r22":
            self._read_strength(entries)
        else:
            self._read_line(entries)
        if self.density_kgm3:
            source = "From the strength" if "density" not in entries else f"From the density typed, at {base}"
            source += f"; carried on as {brief(self.density_kgm3, 6)}"
            self.steps.add("base_density", self.density_kgm3, "kg/m3", self.clause, source.__str__, self.density_places)

    def _sample(self, entries: Entries) -> tuple[float, float]:
        """The density typed, and the temperature that it is for."""
        kgm3 = entries.within("density", ANY_LIQUID)
        if "density_temperature" in entries:
            return kgm3, entries.within("density_temperature", self.temperatures)
        return kgm3, in_scale(60.0, "F", self.base.scale) if self.density_unit in GRAVITY_UNITS else self.base.degrees

    def _read_line(self, entries: Entries) -> None:
        """Every method but R 22 is a straight line, whose slope is kept per degree of the base's scale."""
        per_degree = f"/{self.base.scale}"
        if self.key == "density-coefficient":
            fall_kgm3 = converted(1000 * entries.within("density_coefficient", _DENSITY_COEFFICIENTS), "/C", per_degree)
            kgm3, degrees = self._sample(entries)
            self._slope = fall_kgm3 / (kgm3 + fall_kgm3 * (degrees - self.base.degrees))
            if not _COEFFICIENTS.holds(converted(self._slope, per_degree, "/C")):
                raise entries.error("density_coefficient", "does not go with this density. Check both figures.")
        elif self.key == "linear":
            self._slope = converted(entries.within("coefficient", _COEFFICIENTS), "/C", per_degree)
        else:
            self.steps.notices.append(
                "The EPA's formula is for counting renewable fuel credits, and no worked value of it was found. "
                "Check that the contract uses it."
            )
        if "density" in entries:
            kgm3, degrees = self._sample(entries)
            self.density_kgm3 = kgm3 / self.ctl(degrees)

    def _read_strength(self, entries: Entries) -> None:
        given = [name for name in ("strength_mass", "strength_volume", "density") if name in entries]
        if not given:
            raise entries.missing("strength_mass", "Type the strength by mass or by volume, or else a density.")
        if len(given) > 1:
            raise entries.error(given[1], "is a second source of the strength. Give one strength, or a density.")
        if "density" in given:
            kgm3, degrees = self._sample(entries)
            sample_c = in_scale(degrees, self.base.scale, "C")
            share = root_between(lambda each: oiml_r22.density_kgm3(each, sample_c) - kgm3, 0.0, 1.0)
            if share is None:
                ends = (oiml_r22.density_kgm3(end, sample_c) for end in (1.0, 0.0))
                limits = Limits(next(ends), next(ends), "kg/m3", "ethanol and water at that temperature")
                raise entries.error("density", limits.refusal(entries.quantity("density")))
        else:
            share = typed = entries.within(given[0], _STRENGTHS) / 100
            if "strength_volume" in given:
                found = root_between(lambda each: oiml_r22.volume_fraction(each) - typed, 0.0, 1.0)
                share = 1.0 if found is None else found
        self._share = share
        self.density_kgm3 = oiml_r22.density_kgm3(share, in_scale(self.base.degrees, self.base.scale, "C"))
        for name, fraction in (("strength_mass", share), ("strength_volume", oiml_r22.volume_fraction(share))):
            source = "As typed" if name in given else f"The mixture with this {entries.fields[given[0]].label.lower()}"
            self.steps.add(name, 100 * fraction, "%", self.clause, source.__str__, 2)
        self.steps.notices.append("OIML R 22 is for ethanol and water alone, with no denaturant or gasoline.")

    @property
    def density_places(self) -> int:
        return 2 if self.key == "oiml-r22" else 1

    @property
    def tables(self) -> str:
        return self.table

    @classmethod
    def table_columns(cls) -> dict[str, dict[str, str]]:
        return {"VCF": {}}

    def read_temperature(self, entries: Entries, steps: Steps) -> float:
        degrees = super().read_temperature(entries, steps)
        here_c, base_c = (in_scale(each, self.base.scale, "C") for each in (degrees, self.base.degrees))
        if abs(here_c - base_c) > _FAR_FROM_BASE_C:
            steps.notices.append(
                "The temperature is more than 50 °C from the base. A straight line may not hold so far."
            )
        if self.key == "oiml-r22" and here_c < 0 and self._share < 0.5:
            steps.notices.append(
                "A watery mixture may be frozen at this temperature. That limit of R 22 was not found."
            )
        return degrees

    def ctl(self, degrees: Values) -> Values:
        if self.key == "oiml-r22":
            assert self.density_kgm3
            return oiml_r22.density_kgm3(self._share, in_scale(degrees, self.base.scale, "C")) / self.density_kgm3
        if self.key in cfr_80_1426.LINES:
            return cfr_80_1426.vcf(self.key, degrees)
        return 1 - self._slope * (degrees - self.base.degrees)

    def describe_ctl(self, degrees: float) -> str:
        if self.key == "oiml-r22":
            assert self.density_kgm3
            return (
                f"{self.ctl(degrees) * self.density_kgm3:.6f} / {self.density_kgm3:.6f}, the densities here and at base"
            )
        if self.key in cfr_80_1426.LINES:
            intercept, slope = cfr_80_1426.LINES[self.key]
            return f"{intercept} − {brief(slope)} × ({brief(degrees, 4)})"
        return f"1 − {brief(self._slope, 12)} × ({brief(degrees, 4)} − {self.base.degrees:g})"

    def comparisons(self) -> dict[str, dict[str, str]]:
        if self.base.key != "60F":
            return {}
        others = [key for key in cfr_80_1426.LINES if key != self.key]
        return {_METHODS[key][0]: {"method": key} for key in others}
