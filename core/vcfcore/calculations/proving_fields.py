"""The fields of a proving. Each run repeats its own with the prefix run1_ to run20_."""

from collections.abc import Callable
from dataclasses import replace

from vcfcore.calculations.answers import COMPENSATED
from vcfcore.calculations.tank_fields import STEEL_NAMES
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import LIQUID_FIELDS, for_its_liquids
from vcfcore.quantities.units import Kind
from vcfcore.standards import proving
from vcfcore.worksheets.fields import UNCHOSEN, Field, Texts, is_set

PROVER, METER, RUNS, CERTIFICATE = "Prover", "Meter", "Runs", "From the prover's certificate"
_HAS_A_BORE = is_set("prover", "", "pipe", "small-volume")
_IS_SMALL = is_set("prover", "small-volume")


def as_the_liquids(texts: Texts) -> dict[str, str]:
    """Here `method` is the proving's, and the method of an other liquid is `liquid_method`."""
    renamed = {name: text for name, text in texts.items() if name not in ("method", "liquid_method")}
    return renamed | ({"method": texts["liquid_method"]} if "liquid_method" in texts else {})


def _of_the_liquid(field: Field) -> Field:
    applies = field.applies
    name = "liquid_method" if field.name == "method" else field.name
    return replace(field, name=name, applies=applies and (lambda texts: applies(as_the_liquids(texts))))


def _certified(name: str, label: str, kind: Kind, help_text: str, applies: Callable[[Texts], bool] | None) -> Field:
    return Field(name, label, kind, help_text, CERTIFICATE, rare=True, applies=applies)


# What is kept under a prover's name.
PROVER_FIELDS = (
    Field(
        "prover",
        "Prover type",
        Kind.CHOICE,
        "Master meters are not offered.",
        PROVER,
        {"pipe": "Pipe prover", "small-volume": "Small volume prover", "tank": "Open tank"},
        "pipe",
    ),
    Field(
        "prover_volume",
        "Base volume",
        Kind.VOLUME,
        "The round trip, if bidirectional. For a small volume prover, that of the meter's side.",
        PROVER,
    ),
    Field(
        "steel",
        "Steel",
        Kind.CHOICE,
        "Gives the usual coefficients. The certificate's own can be typed instead.",
        PROVER,
        {"": UNCHOSEN} | {key: STEEL_NAMES[key] for key in proving.STEELS},
    ),
    Field(
        "inside_diameter",
        "Inside diameter",
        Kind.LEVEL,
        "The bore of the measuring section, such as 6.065 in.",
        PROVER,
        usual_unit="in",
        applies=_HAS_A_BORE,
    ),
    Field(
        "wall_thickness",
        "Wall thickness",
        Kind.LEVEL,
        "Of the measuring section, such as 0.280 in.",
        PROVER,
        usual_unit="in",
        applies=_HAS_A_BORE,
    ),
    Field(
        "linear_coefficient",
        "Detector rod, Gl",
        Kind.EXPANSION,
        "The rod's linear coefficient, from the certificate.",
        PROVER,
        applies=_IS_SMALL,
    ),
    _certified(
        "cubical_coefficient",
        "Cubical, Gc",
        Kind.EXPANSION,
        "Such as 2.88e-5 per °F. Empty is the steel's usual one.",
        is_set("prover", "", "pipe", "tank"),
    ),
    _certified(
        "area_coefficient", "Area, Ga", Kind.EXPANSION, "Of the flow tube. Empty is the steel's usual one.", _IS_SMALL
    ),
    _certified(
        "elasticity", "Elasticity, E", Kind.PRESSURE, "Such as 28e6 psi. Empty is the steel's usual one.", _HAS_A_BORE
    ),
    _certified(
        "certified_temperature",
        "Certified at",
        Kind.TEMPERATURE,
        "The temperature of the base volume. Empty is the base temperature.",
        None,
    ),
)
# One run's entries, in the order of a report's columns.
RUN_FIELDS = (
    Field("prover_temperature", "Prover temperature", Kind.TEMPERATURE, "Of the liquid in the prover."),
    Field("meter_temperature", "Meter temperature", Kind.TEMPERATURE, "Of the liquid at the meter."),
    Field("prover_pressure", "Prover pressure", Kind.PRESSURE, "Gauge. Empty is 0.", applies=_HAS_A_BORE),
    Field("meter_pressure", "Meter pressure", Kind.PRESSURE, "Gauge. Empty is 0."),
    Field(
        "pulses",
        "Pulses",
        Kind.NUMBER,
        "Counted during the run. They may be fractional.",
        applies=is_set("run_input", "", "pulses"),
    ),
    Field(
        "volume",
        "Indicated volume",
        Kind.VOLUME,
        "What the meter registered, in place of pulses.",
        applies=is_set("run_input", "", "volume"),
    ),
    Field(
        "prover_volume",
        "Prover volume",
        Kind.VOLUME,
        "From the tank prover's neck scale.",
        applies=is_set("prover", "tank"),
    ),
    Field("detector_temperature", "Detector temperature", Kind.TEMPERATURE, "Of the detector rod.", applies=_IS_SMALL),
    common.yes_no("left_out", "Left out", "A run that is left out counts in no result, and the sheet says so.", ""),
)
PREFIXES = tuple(f"run{number}_" for number in range(1, proving.MOST_RUNS + 1))


def _implied_input(texts: Texts) -> str:
    return "volume" if any(texts.get(prefix + "volume") for prefix in PREFIXES) else "pulses"


FIELDS = (
    Field(
        "prover_name", "Prover", Kind.TEXT, "The name of a saved prover, which gives what is not typed here.", PROVER
    ),
    *PROVER_FIELDS,
    Field(
        "run_input",
        "The runs give",
        Kind.CHOICE,
        "What the meter showed for each run.",
        METER,
        {"pulses": "Pulses", "volume": "Indicated volume"},
        implied=_implied_input,
    ),
    Field("k_factor", "K-factor", Kind.K_FACTOR, "The nominal pulses per unit of volume, such as 200 /gal.", METER),
    Field(
        "previous_meter_factor", "Last meter factor", Kind.NUMBER, "From the proving before, to give the shift.", METER
    ),
    *map(_of_the_liquid, LIQUID_FIELDS.values()),
    replace(for_its_liquids(common.EQUILIBRIUM_PRESSURE), group=common.CONVENTIONS, rare=True),
    Field(
        "method",
        "Averaging method",
        Kind.CHOICE,
        "The mean of the runs' factors, or one factor from the mean of their data.",
        common.CONVENTIONS,
        {"average-factor": "Average factor", "average-data": "Average data"},
        "average-factor",
        True,
    ),
    COMPENSATED,
    Field(
        "applied_meter_factor",
        "Factor in the register",
        Kind.NUMBER,
        "Only if the register applied one during the runs, as at loading racks.",
        common.CONVENTIONS,
        rare=True,
    ),
    Field(
        "normal_pressure",
        "Pressure for composite",
        Kind.PRESSURE,
        "The normal or back-pressure setting. Empty makes the composite factor the meter factor.",
        common.CONVENTIONS,
        rare=True,
    ),
    Field(
        "repeatability_limit",
        "Repeatability limit",
        Kind.PERCENT,
        "The contract's. Empty is MPMS 4.8's for that number of runs.",
        common.CONVENTIONS,
        rare=True,
    ),
    replace(
        common.FACTOR_PLACES, choices={"": "Auto (5 places)", "4": "4 places", "5": "5 places", "none": "Not rounded"}
    ),
    *(
        replace(field, name=prefix + field.name, label=f"Run {number} {field.label.lower()}", group=RUNS, on_form=False)
        for number, prefix in enumerate(PREFIXES, 1)
        for field in RUN_FIELDS
    ),
)
