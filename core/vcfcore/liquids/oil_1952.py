"""An oil by the ASTM-IP tables of 1952. One table serves crude and products."""

from decimal import Decimal

from vcfcore.liquids.liquid import ANY_LIQUID, NO_PRESSURE, Factor, stated_ctl_field
from vcfcore.liquids.tabled_oil import TabledOil
from vcfcore.quantities.figures import brief, places_of, rounded, split_number
from vcfcore.quantities.limits import Limits
from vcfcore.standards import d1250_1952
from vcfcore.standards.measures import in_scale
from vcfcore.standards.values import FLOAT_NOISE, Values
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Steps

_BOOK_PLACES = 4
BOOK_SLACK = Decimal("0.0001")


class Oil1952(TabledOil):
    water_kgm3 = d1250_1952.WATER_KGM3
    method = "ASTM-IP tables (1952)"
    density_slack_kgm3 = 0.1
    group = "All oils"

    @staticmethod
    def read_commodity(entries: Entries) -> str:
        return ""

    @staticmethod
    def widest_temperatures(scale: str) -> Limits:
        low, high = (in_scale(end, "C", scale) for end in d1250_1952.TEMPERATURE_LIMITS_C)
        return Limits(low, high, scale, "this program's formula for the 1952 tables")

    def _prepare(self, entries: Entries) -> None:
        super()._prepare(entries)
        if "density_pressure" in entries:
            raise entries.error("density_pressure", "cannot be used with the 1952 tables. Choose a later edition.")
        self._base_f = in_scale(self.base.degrees, self._scale, "F")
        self.steps.notices.append(
            "The 1952 tables are worked by a formula that is good to one unit of the fourth decimal. "
            "The printed book rules."
        )

    def _kgm3_at(self, sg60: float, degrees: Values) -> Values:
        return d1250_1952.sg_at(sg60, in_scale(degrees, self._scale, "F")) * self.water_kgm3

    def observed_limits(self, degrees: float, pressure_psig: float) -> Limits:
        return self.limits_between(*(self._kgm3_at(end, degrees) for end in d1250_1952.SG_LIMITS))

    def _of_gravity(self, sg60: float) -> tuple[float, float] | None:
        lightest, heaviest = d1250_1952.SG_LIMITS
        if not lightest - 0.0005 <= sg60 <= heaviest + FLOAT_NOISE:  # Table 54's first column is 0.600 at 15 °C
            return None
        return sg60 * self.water_kgm3, self._kgm3_at(sg60, self.base.degrees)

    def solve(self, observed_kgm3: float, degrees: float, pressure_psig: float) -> tuple[float, float] | None:
        temperature_f = in_scale(degrees, self._scale, "F")
        return self._of_gravity(d1250_1952.sg60_from(observed_kgm3 / self.water_kgm3, temperature_f))

    def _densities(self, kgm3: float, at_60f: bool) -> tuple[float, float] | None:
        if not ANY_LIQUID.holds(kgm3):
            return None
        found = self._of_gravity(kgm3 / self.water_kgm3) if at_60f else self.solve(kgm3, self.base.degrees, 0.0)
        return found and (found[0], found[1] if at_60f else kgm3)

    def _settle(self, rho60: float | None, base_kgm3: float | None) -> None:
        assert rho60 and base_kgm3
        self._sg60, self._entered_kgm3 = rho60 / self.water_kgm3, base_kgm3
        self.alpha60 = -d1250_1952.coefficients(self._sg60)[0] / self._sg60
        if not any(low <= round(self._sg60, 3) <= high for low, high in d1250_1952.CHECKED_SG):
            self.steps.notices.append("No printed cell of the 1952 tables was checked at this density.")
        if self._scale == "F" and (self.observed_table or self.density_unit != "API"):
            self.steps.notices.append("No printed cell of Tables 5, 23 and 24 of 1952 was checked.")

    def _read_stepped(self, entries: Entries, name: str, limits: Limits, steps: Steps) -> float:
        degrees = super()._read_stepped(entries, name, limits, steps)
        if not Limits(*d1250_1952.CHECKED_C, "C", "").holds(in_scale(degrees, self._scale, "C")):
            steps.notices.append("No printed cell of the 1952 tables was checked below 0 °C or above 50 °C.")
        return degrees

    def _describe_alpha(self) -> str:
        return f"{-d1250_1952.coefficients(self._sg60)[0]:.9f} / {self._sg60:.6f}"

    def ctl(self, degrees: Values) -> Values:
        return self._kgm3_at(self._sg60, degrees) / self._kgm3_at(self._sg60, self.base.degrees)

    def describe_ctl(self, degrees: float) -> str:
        linear, square = d1250_1952.coefficients(self._sg60)
        terms = f"{self._sg60:.7f} + {linear:.10f} d + {square:.12f} d²".replace("+ -", "− ")
        above_f = brief(in_scale(degrees, self._scale, "F") - 60, 4)
        return f"({terms}) / {d1250_1952.sg_at(self._sg60, self._base_f):.7f}; d = {above_f} °F"

    def table_ctl(self, entries: Entries, degrees: float, steps: Steps) -> Factor:
        """The ticket's own factor stands for the book's where it is within the formula's accuracy.

        It may have more places than the book, having been interpolated between two cells.
        """
        own = super().table_ctl(entries, degrees, steps)
        typed = entries.texts.get(stated_ctl_field(entries, steps.prefix), "")
        parts = split_number(typed, entries.decimal_mark)
        ours = rounded(own.unrounded, _BOOK_PLACES)
        if not parts or not 0 < abs(parts[0] - ours) <= BOOK_SLACK:
            return own
        stated = parts[0]
        is_interpolated = places_of(stated.normalize()) > _BOOK_PLACES
        if is_interpolated and "factor_places" in entries:  # the places that are chosen rule
            return own
        words = f"The ticket's, taken as the book's. The formula gives {ours}"
        steps.notices.append(f"The ticket's CTL of {stated} is within one unit of the formula's {ours}, and is used.")
        return Factor(float(stated), own.clause, words.__str__, places_of(stated) if is_interpolated else None)

    def cpl(self, entries: Entries, degrees: float, steps: Steps) -> Factor:
        factor = super().cpl(entries, degrees, steps)
        if factor is not NO_PRESSURE:
            steps.notices.append(
                f"The 1952 tables have no pressure correction. That of {self.pressure_clause} is used."
            )
        return factor

    def comparisons(self) -> dict[str, dict[str, str]]:
        later = super().comparisons()
        return {f"{name}, 2019": changes | {"edition": "2019"} for name, changes in later.items()}
