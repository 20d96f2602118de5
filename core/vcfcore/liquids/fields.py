"""Fields that more than one calculation has."""

from dataclasses import replace

from vcfcore.quantities.units import UNITS, Kind, symbol
from vcfcore.worksheets.fields import UNCHOSEN, YES_NO, Field, Texts, is_set

LIQUID = "Liquid"
MEASUREMENT = "Measurement"
CONVENTIONS = "Rounding and weight"
# The entries that make a density an observed one.
SAMPLE = ("density_basis", "density_temperature", "density_pressure", "glass_correction")


def is_observed(texts: Texts) -> bool:
    return texts.get("density_basis") != "base"


COMMODITY = Field(
    "commodity",
    "Commodity",
    Kind.CHOICE,
    "The group named in the contract. It is never guessed from the density.",
    LIQUID,
    {
        "": UNCHOSEN,
        "crude": "Crude oil (A)",
        "products": "Refined products (B)",
        "special": "Special application (C)",
        "lubes": "Lubricating oil (D)",
    },
    applies=lambda texts: texts.get("edition") != "1952",
    leads=dict.fromkeys(
        ("Ethanol", "Biodiesel", "alcohol", "E100", "B100", "FAME"),
        (
            "other",
            "is not in the petroleum tables, which put ethanol 0.2 to 0.3 % out. Use Other liquids: the calculation "
            "other, or liquid=other on a ticket.",
        ),
    ),
)
ALPHA = Field(
    "alpha",
    "Expansion, α60",
    Kind.EXPANSION,
    "The liquid's own thermal expansion coefficient at 60 °F, such as 0.000570 per °F.",
    LIQUID,
    applies=is_set("commodity", "special"),
)
EDITION = Field(
    "edition",
    "Edition",
    Kind.CHOICE,
    "The edition of MPMS 11.1 / D1250 that the ticket was written with.",
    LIQUID,
    {"2019": "2019", "2004": "2004", "1980": "1980 tables", "1952": "1952 tables"},
    "2019",
)
BASE = Field(
    "base",
    "Base temperature",
    Kind.CHOICE,
    "The temperature at which the volume is sold. Unless chosen, 60 °F for °F and 15 °C for °C.",
    LIQUID,
    {"": "Auto", "60F": "60 °F", "15C": "15 °C", "20C": "20 °C"},
    former_labels={"By °F or °C": ""},
)
DENSITY = Field(
    "density",
    "Gravity or density",
    Kind.DENSITY,
    "API gravity, relative density or density in vacuo. At base, API and RD always mean 60 °F.",
    LIQUID,
)
DENSITY_IN = Field(
    "density_in",
    "Density in",
    Kind.CHOICE,
    "US asphalt practice gives lb/gal in air. API and RD are always in vacuo.",
    CONVENTIONS,
    {"": "Auto (in vacuo)", "vacuo": "In vacuo", "air": "In air"},
    rare=True,
    former_labels={"In vacuo, as is usual": ""},
)
DENSITY_BASIS = Field(
    "density_basis",
    "Gravity basis",
    Kind.CHOICE,
    "At base: already corrected. Observed: as read from the sample, at the sample's temperature.",
    LIQUID,
    {"base": "At base temperature", "observed": "Observed in a sample"},
    implied=lambda texts: "observed" if texts.get("density_temperature") else "base",
)
DENSITY_TEMPERATURE = Field(
    "density_temperature",
    "Sample temperature",
    Kind.TEMPERATURE,
    "The temperature at which the density was observed. Giving it makes the density an observed one.",
    LIQUID,
    applies=is_observed,
)
TEMPERATURE = Field(
    "temperature",
    "Line or tank temperature",
    Kind.TEMPERATURE,
    "The temperature of the liquid when its volume was measured; not the sample's.",
    MEASUREMENT,
)
PRESSURE = Field(
    "pressure",
    "Line pressure",
    Kind.PRESSURE,
    "The pressure when the volume was measured. psi, kPa and bar are gauge. Empty means no pressure correction.",
    MEASUREMENT,
)
EQUILIBRIUM_PRESSURE = Field(
    "equilibrium_pressure",
    "Equilibrium pressure",
    Kind.PRESSURE,
    "The vapour pressure at line temperature. Empty means 0 for oils, and an estimate by TP-15 for LPG.",
    MEASUREMENT,
)
VOLUME = Field("volume", "Observed volume", Kind.VOLUME, "The volume as measured, before correction.", MEASUREMENT)
FACTOR_PLACES = Field(
    "factor_places",
    "Factor decimals",
    Kind.CHOICE,
    "How factors are rounded before they multiply the volume.",
    CONVENTIONS,
    {
        "": "Auto",
        "3": "3 places",
        "4": "4 places",
        "5": "5 places",
        "5sig": "5 significant",
        "none": "Not rounded",
    },
    rare=True,
    former_labels=dict.fromkeys(("As the method has it", "4, as is usual", "5, as is usual"), ""),
)
INPUT_STEPS = Field(
    "input_steps",
    "Input rounding",
    Kind.CHOICE,
    "Routine: 0.1 API, 0.1 °F, 0.5 kg/m³, 0.05 °C (the 1980 default). Printed: the nearest cell of a printed table.",
    CONVENTIONS,
    {"": "Auto", "none": "As typed", "routine": "Routine steps", "printed": "Nearest printed cell"},
    rare=True,
    former_labels={"As the edition has it": ""},
)
PRINTED_ROWS = replace(
    INPUT_STEPS,
    help="The equation at the temperature typed, or at the nearest row of the printed table.",
    choices={"": "By the equation", "printed": "Nearest printed row"},
)
AIR_METHOD = Field(
    "air_method",
    "Weight in air by",
    Kind.CHOICE,
    "MPMS 11.5; 1.1 kg/m³ off the density; or tonnes or long tons per barrel, to 5 places.",
    CONVENTIONS,
    {"11.5": "MPMS 11.5", "table56": "Table 56 shortcut", "table13": "Table 13", "table11": "Table 11"},
    "11.5",
    rare=True,
)
MASS_UNIT = Field(
    "mass_unit",
    "Weight unit",
    Kind.CHOICE,
    "Unless chosen, lb for barrels and gallons, and kg for m³ and litres.",
    CONVENTIONS,
    {"": "Follows the volume"} | {unit: symbol(unit) for unit in UNITS[Kind.MASS]},
    rare=True,
)
OPTIONAL_DENSITY = replace(DENSITY, help="At base temperature, in vacuo. API and RD always mean 60 °F.")


def yes_no(name: str, label: str, help_text: str, group: str) -> Field:
    return Field(name, label, Kind.CHOICE, help_text, group, YES_NO, "no")
