"""What meter and tank tickets share: any of the liquids, decimal arithmetic, and the rounding conventions."""

from collections.abc import Callable
from decimal import Decimal

from vcfcore.calculations.amounts import places_in_words, volume_places, volume_ties
from vcfcore.calculations.temperature import places_for, read_temperature
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import read_liquid
from vcfcore.liquids.liquid import Factor
from vcfcore.quantities.figures import TIES_AWAY, as_decimal, places_of
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import Kind, Quantity
from vcfcore.standards.proving import FEDERAL_FACTORS
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.worksheet import Steps

DENSITY_LINES = ("column", "strength_mass", "strength_volume", "api60", "rd60", "base_density")
# What is saved as an issuer's method.
ISSUERS_METHOD = (
    *("edition", "glass_correction", "input_steps", "factor_places", "factor_rounding", "csw_places"),
    *("volume_rounding", "volume_places", "air_method", "weighing_density", "mass_unit", "barrels", "tolerance"),
    *("ctl_places", "last_digit", "gauge_rounding", "total_rounding", "transfer_weight", "vef_places", "difference_as"),
)
# What stays from one ticket of a stack to the next, besides the choices and what belongs to the tank, meter or issuer.
STANDING_ENTRIES = (
    *("site", "equipment", "issuer", "seller", "buyer", "checked_by", "price", "alpha", "coefficient"),
    *("density_coefficient", "prover_name", "repeatability_limit", "normal_pressure"),
)
METER_FACTORS = Limits(0.5, 1.5, "", "meter factors that this program accepts")
IN_REGISTER = "Already applied by the temperature-compensated register"
_SEDIMENT = Limits(0.0, 100.0, "%", "a percentage")
_ROUNDING_IN_WORDS = {"each": "each volume rounded before the next line", "final": "volumes chained unrounded"}


SW = Field(
    "sw", "Sediment and water", Kind.PERCENT, "S&W or BS&W, in percent: 0.35 is 0.35 %. Empty is 0.", common.MEASUREMENT
)
CSW_PLACES = Field(
    "csw_places",
    "CSW decimals",
    Kind.CHOICE,
    "How the S&W factor is rounded before use.",
    common.CONVENTIONS,
    {"5": "5 places", "4": "4 places"},
    "5",
    rare=True,
)


def note_federal_limits(meter_factor: Decimal, steps: Steps) -> None:
    if not FEDERAL_FACTORS[0] <= meter_factor <= FEDERAL_FACTORS[1]:
        steps.notices.append(
            "The meter factor is outside 0.9900 to 1.0100, the limit on US federal leases (43 CFR 3174.11)."
        )


def read_k_factor(entries: Entries) -> Quantity:
    k_factor = entries.amount("k_factor")
    if k_factor.number < Decimal("1e-6"):
        raise entries.error("k_factor", "must be above 0. Type the pulses per unit of volume.")
    return k_factor


class TicketWorking:
    """One liquid at one temperature, and the ticket's way of rounding. A half rounds away from zero."""

    __slots__ = ("degrees", "each", "entries", "liquid", "places", "steps", "ties", "volume_places")

    def __init__(self, entries: Entries, steps: Steps, default_places: str = "") -> None:
        self.entries, self.steps = entries, steps
        chosen = entries.texts.get("factor_places")
        self.liquid = read_liquid(entries)
        self.places = chosen or default_places or self.liquid.factor_places
        rounding = entries.choice("volume_rounding")
        self.each = rounding == "each"
        steps.take(self.liquid.steps, DENSITY_LINES)
        steps.conventions += (places_in_words(self.places), _ROUNDING_IN_WORDS[rounding])
        self.ties = volume_ties(entries, steps, TIES_AWAY)
        self.degrees: float | None = None
        self.volume_places = 0

    def read_temperature(self) -> tuple[float, Factor]:
        self.degrees, ctl = read_temperature(self.liquid, self.entries, self.steps)
        return self.degrees, ctl

    def keep_places_of(self, unit: str, *typed: Decimal) -> None:
        self.volume_places = volume_places(self.entries, unit, typed)

    def volume(
        self, name: str, unrounded: Decimal, unit: str, describe: Callable[[], str], is_typed: bool = False
    ) -> Decimal:
        """Adds a volume and returns it as the later lines use it. One that was typed is never cut short."""
        places = max(self.volume_places, min(places_of(unrounded), 9)) if is_typed else self.volume_places
        line = self.steps.add(name, unrounded, unit, "", describe, places, self.ties)
        return (
            line.number
            if self.each and not (self.steps.forced and type(self.steps.forced.get(line.name)) is Decimal)
            else as_decimal(line.unrounded)
        )

    def add_ctl(self, ctl: Factor) -> Decimal:
        places = self.places
        if "ctl_places" in self.entries:
            places = self.entries.texts["ctl_places"]
            self.steps.conventions.append(f"CTL to {places} places")
        return self.steps.factor("ctl", ctl.unrounded, places_for(ctl, places), ctl.clause, ctl.describe)

    def csw(self) -> Decimal:
        entries = self.entries
        percent = entries.checked("sw", _SEDIMENT).number if "sw" in entries else Decimal(0)
        places = entries.choice("csw_places")
        self.steps.conventions.append(f"CSW to {places} places")
        return self.steps.factor("csw", 1 - percent / 100, places, "", lambda: f"1 − {percent:f} / 100")
