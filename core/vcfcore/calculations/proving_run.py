"""One run of a proving, or the run of their averages: from the prover and the meter to GSVp and ISVm."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from math import prod

from vcfcore.calculations.proving_fields import as_the_liquids
from vcfcore.calculations.ticket import IN_REGISTER
from vcfcore.errors import InputError
from vcfcore.liquids.catalogue import LIQUID_FIELDS, read_liquid
from vcfcore.liquids.liquid import Factor, Liquid
from vcfcore.quantities.figures import as_decimal, brief, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import Quantity, in_unit
from vcfcore.standards import proving
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Steps

_COEFFICIENTS = Limits(1e-7, 1e-4, "/F", "the coefficients of steels")
_ELASTICITIES = Limits(1e7, 5e7, "psig", "the elasticity of steels")
_STEEL_TEMPERATURES = Limits(-100.0, 250.0, "C", "temperatures that this program accepts")
# Only gallons and m³ are confirmed. The others are as fine as those.
VOLUME_PLACES = {"gal": 4, "imp-gal": 4, "m3": 6, "bbl": 6, "L": 3}
_TO_A_TENTH = ("F", "C", "psig", "psia", "kPa", "kPaa")
RUN_LINES = ("pulses", "iv", "ctlm", "cplm", "ccfm", "isvm", "ctsp", "cpsp", "ctlp", "cplp", "ccfp", "gsvp")
Run = Mapping[str, Quantity]  # by the name of a run's field, without its prefix


def to_a_tenth(quantity: Quantity) -> Quantity:
    return Quantity(rounded(quantity.number, 1), quantity.unit) if quantity.unit in _TO_A_TENTH else quantity


def proved_liquid(entries: Entries) -> Liquid:
    texts = as_the_liquids(entries.texts)
    first = next((name for name in entries.fields if name.endswith("_prover_temperature") and name in entries), "")
    texts.setdefault(
        "base",
        "15C" if first and entries.unit_of(first) == "C" and not texts.get("method", "").startswith("epa") else "60F",
    )
    try:
        return read_liquid(Entries({**entries.fields, "method": LIQUID_FIELDS["method"]}, texts, entries.context))
    except InputError as error:
        name = "liquid_method" if error.field == "method" else error.field
        raise InputError(name, error.message, error.missing, error.better_calculation) from None


class Prover:
    def __init__(self, entries: Entries, steps: Steps) -> None:
        self.entries, self.steps, self.kind = entries, steps, entries.choice("prover")
        self.liquid, self.places = proved_liquid(entries), entries.texts.get("factor_places", "5")
        self._scale = self.liquid.base.scale
        self._certified = as_decimal(self.liquid.base.degrees)
        if "certified_temperature" in entries:
            self._certified = in_unit(entries.checked("certified_temperature", _STEEL_TEMPERATURES), self._scale)

    def _constant(self, name: str, limits: Limits, usual: Callable[[proving.Steel], Decimal | None]) -> Decimal:
        """In the limits' unit: the certificate's, or else the steel's."""
        entries = self.entries
        if name in entries:
            number, unit = entries.checked(name, limits)
            return number / Decimal("1.8") if unit == "/C" else in_unit(Quantity(number, unit), limits.unit)
        found = None if name == "linear_coefficient" else usual(proving.STEELS[entries.required_choice("steel")])
        if found is None:
            raise entries.missing(name, "No usual value is known. Type it from the prover's certificate.")
        return found

    def _expansion(
        self, name: str, usual: Callable[[proving.Steel], Decimal | None], temperature: Quantity
    ) -> tuple[Decimal, str]:
        coefficient = self._constant(name, _COEFFICIENTS, usual) * (Decimal("1.8") if self._scale == "C" else 1)
        degrees = in_unit(temperature, self._scale)
        words = f"1 + {brief(coefficient, 12)} × ({brief(degrees, 4)} − {brief(self._certified, 4)})"
        return proving.cts(coefficient, degrees - self._certified), words

    def _ctsp(self, run: Run) -> tuple[Decimal, str]:
        if self.kind != "small-volume":
            return self._expansion("cubical_coefficient", lambda steel: steel.cubical_per_f, run["prover_temperature"])
        tube, tube_words = self._expansion(
            "area_coefficient", lambda steel: steel.area_per_f, run["prover_temperature"]
        )
        rod, rod_words = self._expansion("linear_coefficient", lambda steel: None, run["detector_temperature"])
        return tube * rod, f"({tube_words}) × ({rod_words})"

    def _cpsp(self, run: Run) -> tuple[Decimal, str]:
        if self.kind == "tank" or "prover_pressure" not in run:
            return Decimal(1), "No pressure on the steel"
        entries, psig = self.entries, max(in_unit(run["prover_pressure"], "psig"), Decimal(0))
        bore, wall = (entries.amount_in(name, "in") for name in ("inside_diameter", "wall_thickness"))
        if not 0 < 2 * wall < bore:
            raise entries.error("wall_thickness", "must be above 0 and under half the inside diameter. Check both.")
        elasticity = self._constant("elasticity", _ELASTICITIES, lambda steel: steel.elasticity_psi)
        words = f"1 + {brief(psig, 4)} psig × {brief(bore, 5)} in / ({brief(elasticity, 0)} psi × {brief(wall, 5)} in)"
        return proving.cps(psig, bore, wall, elasticity), words

    def liquid_factors(
        self, temperature: Quantity, pressure: Quantity | None, names: tuple[str, str]
    ) -> tuple[Factor, Factor]:
        """CTL and CPL. `names` are the fields that an error in the temperature or the pressure is laid at."""
        entries, scratch = self.entries, Steps()
        fields = {"temperature": entries.fields[names[0]], "pressure": entries.fields[names[1]]}
        texts = {"temperature": entries.typed(*temperature)} | (
            {"pressure": entries.typed(*pressure)} if pressure else {}
        )
        here = Entries({**entries.fields, **fields}, {**entries.texts, **texts}, entries.context)
        try:
            degrees = self.liquid.read_temperature(here, scratch)
            factors = self.liquid.table_ctl(here, degrees, scratch), self.liquid.cpl(here, degrees, scratch)
        except InputError as error:
            raise InputError(
                fields[error.field].name if error.field in fields else error.field, error.message, error.missing
            ) from None
        self.steps.notices += scratch.notices
        return factors

    def _side(self, run: Run, side: str, prefix: str) -> list[Decimal]:
        names = (f"{prefix}{side}_temperature", f"{prefix}{side}_pressure")
        ctl, cpl = self.liquid_factors(run[f"{side}_temperature"], run.get(f"{side}_pressure"), names)
        if side == "meter" and self.entries.texts.get("compensated") == "yes":
            ctl = Factor(1.0, "", IN_REGISTER.__str__)
        pairs = (("ctl", ctl), ("cpl", cpl))
        return [
            self.steps.factor(name + side[0], each.unrounded, self.places, each.clause, each.describe)
            for name, each in pairs
        ]

    def _product(self, name: str, factors: list[Decimal]) -> Decimal:
        words = " × ".join(brief(factor, 12) for factor in factors)
        return self.steps.factor(name, prod(factors, start=Decimal(1)), self.places, "", words.__str__)

    def work(self, run: Run, unit: str, prefix: str) -> tuple[Decimal, Decimal]:
        """Adds the run's lines, and returns GSVp and ISVm. `prefix` is that of the run whose fields take any error."""
        steps = self.steps

        def volume(name: str, number: Decimal, words: str) -> Decimal:
            return steps.add(name, number, unit, "", words.__str__, VOLUME_PLACES[unit]).number

        source = "As typed" if steps.prefix else "The mean of the runs"
        if "pulses" in run:
            pulses = steps.add("pulses", run["pulses"].number, "", "", source.__str__, 4).number
            k_factor = self.entries.amount("k_factor")
            iv = volume("iv", pulses / k_factor.number, f"{pulses} / {k_factor}")
        else:
            iv = volume("iv", in_unit(run["volume"], unit), source)
        ccfm = self._product("ccfm", self._side(run, "meter", prefix))
        isvm = volume("isvm", iv * ccfm, f"{iv} × {brief(ccfm, 12)}")
        steel = [
            steps.factor(name, factor, self.places, "", words.__str__)
            for name, (factor, words) in (("ctsp", self._ctsp(run)), ("cpsp", self._cpsp(run)))
        ]
        ccfp = self._product("ccfp", steel + self._side(run, "prover", prefix))
        base = in_unit(run["prover_volume"], unit)
        return volume("gsvp", base * ccfp, f"{brief(base, 9)} × {brief(ccfp, 12)}"), isvm
