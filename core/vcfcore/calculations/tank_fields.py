"""The fields of a tank ticket. A second gauge repeats them with the prefix closing_."""

from dataclasses import replace

from vcfcore.calculations import ticket
from vcfcore.calculations.amounts import amount_fields
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import LIQUID_FIELDS, for_its_liquids
from vcfcore.liquids.oil import GLASS_CORRECTION
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.fields import Field, Texts, both, is_set
from vcfcore.worksheets.lines import CLOSING, closing_label

TANK, GAUGE, SECOND_GAUGE, SHELL_AND_ROOF = (
    "Tank",
    "Gauge (opening, if there are two)",
    "Closing gauge",
    "Shell and roof",
)
TRIM_AND_LIST = "Trim and list"
CLOSING_TRIM_AND_LIST = "Closing trim"
STEEL_NAMES = {
    "none": "No shell correction",
    "mild-steel": "Mild steel",
    "304": "304 stainless",
    "316": "316 stainless",
    "17-4ph": "17-4PH stainless",
}
# What a saved tank can hold on behalf of its tickets.
TANK_DEFAULTS = ("shell", "insulated", "shell_reference", "roof_weight", "roof_reference_api", "roof_volume_per_degree")


def has_second_gauge(texts: Texts) -> bool:
    return any(name.startswith(CLOSING) and text not in ("", "no") for name, text in texts.items())


def _implied_roof(texts: Texts) -> str:
    in_table = texts.get("roof_reference_api") or texts.get("roof_volume_per_degree")
    return "weight" if texts.get("roof_weight") else "in-table" if in_table else "none"


def tank_entries(tank: Tank) -> dict[str, str]:
    """A saved tank's shell and roof, as entries for a form."""
    defaults = dict(tank.defaults)
    return dict.fromkeys(TANK_DEFAULTS, "") | defaults | {"roof_method": _implied_roof(defaults)}


def _has_shell(texts: Texts) -> bool:
    return texts.get("shell", "" if "tank" in texts else "none") != "none"


def _implied_input(texts: Texts) -> str:
    if texts.get("tov") and (texts.get("gauge") or texts.get("tank")):
        return "both"
    return "per-inch" if texts.get("volume_per_inch") else "gauge" if texts.get("gauge") else "volume"


def _has_sample(texts: Texts) -> bool:
    assert GLASS_CORRECTION.applies
    return GLASS_CORRECTION.applies(texts) or CLOSING + "density_temperature" in texts


_TYPED, _GAUGED = is_set("tank_input", "", "volume", "both"), is_set("tank_input", "", "gauge", "per-inch", "both")
_KEPT = is_set("tank_input", "", "gauge", "both")
_ROOF_IN_TABLE = is_set("roof_method", "", "in-table")
_TANK = (
    Field(
        "tank_input",
        "The ticket gives",
        Kind.CHOICE,
        "A volume already read from the strapping table, a gauge to turn into one, or both.",
        TANK,
        {
            "volume": "Table volume (TOV)",
            "gauge": "Gauge of a saved tank",
            "per-inch": "Gauge, per inch",
            "both": "Gauge and its volume",
        },
        implied=_implied_input,
        former_labels={"Gauge of a kept tank": "gauge"},
    ),
    Field("tank", "Tank", Kind.TEXT, "The name of a tank saved under Tools > Tanks.", TANK, applies=_KEPT),
    Field(
        "volume_per_inch",
        "Volume per inch",
        Kind.VOLUME,
        "For an upright tank with no saved strapping table, such as 1.67 bbl.",
        TANK,
        applies=is_set("tank_input", "", "per-inch", "both"),
    ),
    Field(
        "gauge_fraction",
        "Inch fractions",
        Kind.CHOICE,
        "What the last figure of a gauge such as 12-3-1 counts. Unless chosen, the fraction must be written out.",
        TANK,
        {"": "Written out", "4": "Quarters", "8": "Eighths"},
        applies=_GAUGED,
        former_labels={"Not said": ""},
    ),
    Field(
        "gauge_type",
        "Gauged as",
        Kind.CHOICE,
        "Innage is the depth of liquid; ullage is the space above it.",
        TANK,
        {"": "As the tank's table", "innage": "Innage", "ullage": "Ullage"},
        applies=_KEPT,
    ),
    Field(
        "water_gauge_type",
        "Water gauged as",
        Kind.CHOICE,
        "Free water is dipped from the bottom, unless the report gives the ullage of its surface.",
        TANK,
        {"": "Innage", "ullage": "Ullage"},
        applies=_KEPT,
        former_labels={"innage": ""},
    ),
    Field(
        "gauges",
        "Gauges",
        Kind.CHOICE,
        "One gauge gives the stock; two give the volume received or delivered.",
        TANK,
        {"one": "One gauge", "two": "Opening and closing"},
        implied=lambda texts: "two" if has_second_gauge(texts) else "one",
    ),
)
_GAUGE = (
    Field(
        "tov", "Table volume, TOV", Kind.VOLUME, "Total observed volume, free water included.", GAUGE, applies=_TYPED
    ),
    Field("gauge", "Gauge", Kind.LEVEL, "Such as 12' 3 1/4\", 12.27 ft or 3740 mm.", GAUGE, applies=_GAUGED),
    Field("free_water", "Free water", Kind.VOLUME, "The volume of water under the oil. Empty is 0.", GAUGE),
    Field(
        "water_gauge",
        "Water gauge",
        Kind.LEVEL,
        "The depth of free water, in place of its volume.",
        GAUGE,
        applies=_GAUGED,
    ),
    replace(common.TEMPERATURE, label="Tank temperature", group=GAUGE),
    Field(
        "ambient",
        "Ambient temperature",
        Kind.TEMPERATURE,
        "The air temperature, for the shell correction.",
        GAUGE,
        applies=lambda texts: _has_shell(texts) and texts.get("insulated") != "yes",
    ),
    replace(ticket.SW, group=common.LIQUID),
)
SHELL_AND_ROOF_FIELDS = (
    Field(
        "shell", "Shell", Kind.CHOICE, "The steel of an upright cylindrical tank.", SHELL_AND_ROOF, STEEL_NAMES, "none"
    ),
    replace(
        common.yes_no("insulated", "Insulated", "An insulated shell is at the liquid's temperature.", SHELL_AND_ROOF),
        applies=_has_shell,
    ),
    Field(
        "shell_reference",
        "Table's shell temperature",
        Kind.TEMPERATURE,
        "The shell temperature that the strapping table was made for. Empty is the base temperature.",
        SHELL_AND_ROOF,
        applies=_has_shell,
    ),
    Field(
        "roof_method",
        "Floating roof",
        Kind.CHOICE,
        "Whether the strapping table already deducts the roof.",
        SHELL_AND_ROOF,
        {"none": "None", "in-table": "Deducted in the table", "weight": "Deduct by its weight"},
        implied=_implied_roof,
    ),
    Field(
        "roof_weight",
        "Roof weight",
        Kind.MASS,
        "For a table that does not deduct the roof.",
        SHELL_AND_ROOF,
        applies=is_set("roof_method", "", "weight"),
    ),
    Field(
        "roof_reference_api",
        "Table's reference gravity",
        Kind.DENSITY,
        "The gravity at which the table deducted the roof.",
        SHELL_AND_ROOF,
        applies=_ROOF_IN_TABLE,
    ),
    Field(
        "roof_volume_per_degree",
        "Volume per °API",
        Kind.VOLUME,
        "From the table's note: the volume to add for each °API below the reference.",
        SHELL_AND_ROOF,
        applies=_ROOF_IN_TABLE,
    ),
)
_SHELL_FACTOR = Field(
    "shell_factor",
    "Ship's tank factor",
    Kind.NUMBER,
    "From the ship's own tables, in place of the shell correction.",
    SHELL_AND_ROOF,
)
_WEDGE = replace(
    common.yes_no("wedge", "Wedge", "For a little liquid that does not reach the forward bulkhead.", TRIM_AND_LIST),
    rare=True,
    applies=_GAUGED,
)
# Each gauge has its own.
_ATTITUDE = (
    Field("trim", "Trim", Kind.TRIM, "Such as 1.6 m by the stern. Empty takes it from the drafts.", TRIM_AND_LIST),
    Field("list", "List", Kind.LIST, "Such as 1.5 deg port.", TRIM_AND_LIST),
    Field("draft_forward", "Draft forward", Kind.LEVEL, "With the draft aft, it gives the trim.", TRIM_AND_LIST),
    Field("draft_aft", "Draft aft", Kind.LEVEL, "With the draft forward, it gives the trim.", TRIM_AND_LIST),
    Field(
        "gauge_correction",
        "Gauge correction",
        Kind.LEVEL,
        "From the ship's book, with its sign. It is added to the gauge.",
        TRIM_AND_LIST,
        applies=_GAUGED,
    ),
    Field(
        "volume_correction",
        "Volume correction",
        Kind.VOLUME,
        "From the ship's book, with its sign. It is added to the table's volume.",
        TRIM_AND_LIST,
    ),
    _WEDGE,
)
SHIPS_ENTRIES = frozenset(field.name for field in _ATTITUDE)


def _has_a_wedge(texts: Texts) -> bool:
    return "yes" in (texts.get("wedge"), texts.get(CLOSING + "wedge"))


_OF_A_WEDGE = tuple(
    Field(name, label, Kind.LEVEL, help_text, TRIM_AND_LIST, applies=_has_a_wedge)
    for name, label, help_text in (
        ("lbp", "Ship's length, LBP", "The length between perpendiculars."),
        ("reference_height", "Reference height", "From the gauge point down to the bottom of the tank."),
        ("gauge_to_bulkhead", "Gauge point to aft bulkhead", "Along the tank."),
        ("tank_length", "Tank's length", "From bulkhead to bulkhead."),
        ("tank_breadth", "Tank's breadth", "At its bottom."),
    )
)
WEDGE_ENTRIES = tuple(field.name for field in _OF_A_WEDGE)
_GAUGE_ROUNDING = Field(
    "gauge_rounding",
    "Corrected gauge",
    Kind.CHOICE,
    "Whether a gauge that is corrected for trim or list is rounded before it enters the table.",
    common.CONVENTIONS,
    {"": "Not rounded", "as-read": "Rounded as it was read"},
    rare=True,
    applies=_GAUGED,
)
_SURVEY_LINES = replace(
    common.yes_no("survey_lines", "TCV and weight factor", "Adds the two lines of ships' papers.", common.CONVENTIONS),
    rare=True,
)
_LIQUID = (
    LIQUID_FIELDS | {"glass_correction": for_its_liquids(replace(GLASS_CORRECTION, applies=_has_sample))}
).values()
_SECOND_SAMPLE = ("density", "density_temperature", "density_pressure")
_SECOND_HELP = {
    "density": "Only for a second sample. It is at base unless its own sample temperature is typed.",
    "sw": "Only for a second sample. Empty uses the opening figure.",
    "ambient": "Empty uses the opening figure.",
}


def _closing(field: Field, on_form: bool) -> Field:
    applies = None if field.name in (*_SECOND_SAMPLE, *TANK_DEFAULTS) else field.applies
    if field.name in _SECOND_SAMPLE[1:]:
        applies = for_its_liquids(replace(field, applies=None)).applies
    return replace(
        field,
        name=CLOSING + field.name,
        label=closing_label(field.label),
        help=_SECOND_HELP.get(field.name, field.help),
        group=SECOND_GAUGE,
        applies=both(applies, is_set("gauges", "", "two")),
        choices=field.choices and {"": "As at the opening gauge", **field.choices},
        default="",
        on_form=on_form,
    )


FIELDS = (
    *_TANK,
    *_GAUGE[:-1],
    *(_closing(field, True) for field in _GAUGE[:-1]),
    *_LIQUID,
    _GAUGE[-1],
    *(_closing(field, field.name != "density_pressure") for field in _LIQUID if field.name in _SECOND_SAMPLE),
    _closing(_GAUGE[-1], True),
    *SHELL_AND_ROOF_FIELDS,
    _SHELL_FACTOR,
    replace(_closing(_SHELL_FACTOR, True), group=SHELL_AND_ROOF),
    *(_closing(field, False) for field in SHELL_AND_ROOF_FIELDS if field.name in TANK_DEFAULTS),
    *_ATTITUDE,
    *_OF_A_WEDGE,
    *(replace(_closing(field, True), group=CLOSING_TRIM_AND_LIST) for field in _ATTITUDE if field is not _WEDGE),
    replace(_closing(_WEDGE, True), group=CLOSING_TRIM_AND_LIST, choices=_WEDGE.choices, default=_WEDGE.default),
    common.FACTOR_PLACES,
    ticket.CSW_PLACES,
    *amount_fields("final", for_its_liquids(common.AIR_METHOD)),
    _GAUGE_ROUNDING,
    _SURVEY_LINES,
)
