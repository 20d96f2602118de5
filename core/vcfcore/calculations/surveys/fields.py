"""The fields of a survey: a tank ticket's as defaults, the same again for each tank, and the report's own."""

from dataclasses import replace

from vcfcore.calculations import tank_fields, tank_ticket
from vcfcore.calculations.calculation import HEADING, stated_field
from vcfcore.calculations.surveys.ship_shore import COMPARISON_FIELDS
from vcfcore.liquids.fields import CONVENTIONS
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.fields import STATED, Field, Texts, is_set
from vcfcore.worksheets.lines import CLOSING, MOST_TANKS, TRANSFERRED
from vcfcore.worksheets.numbered import Repeat, by_member, plain_of

SIDES = ("", CLOSING)  # before and after
SUMMED = ("tov", "free_water", "gov", "gsv", "tcv", "nsv", "mass_vacuo", "mass_air")
TOTAL_LINES = (
    *(side + line for side in SIDES for line in SUMMED),
    "direction",
    *(TRANSFERRED + line for line in SUMMED),
)
CHOSEN_FOR_ALL = ("commodity", "product", "method")  # where one is lacking, it is asked of the report
_ONLY_OF_A_TICKET = ("all_units", "survey_lines")
_NAME = Field("name", "Tank", Kind.TEXT, "Its name on the report. A gauge finds the saved tank of that name.")
_GRADE = Field("grade", "Grade", Kind.TEXT, "Tanks of one grade are totalled together.", HEADING, rare=True)


def has_two_gaugings(texts: Texts) -> bool:
    """Whether the report has a before and an after."""
    if "gauges" in texts:
        return texts["gauges"] == "two"
    return tank_fields.has_second_gauge({plain_of(name): text for name, text in texts.items()})


def _as_a_default(field: Field) -> Field:
    """Whether some of these apply depends on each tank's own entries."""
    if field.name == "gauges":
        choices = {"one": "One gauging", "two": "Before and after"}
        former = {label: value for value, label in (field.choices or {}).items()}
        return replace(field, choices=choices, former_labels=former, implied=_implied_gaugings)
    if field.name == "gauge_type":
        return replace(
            field, choices={**(field.choices or {}), "": "As tabled"}, former_labels={"As the tank's table": ""}
        )
    if field.name == "density":
        return replace(field, help="For every tank that has no density of its own. It is at base, in vacuo.")
    is_of_a_tank = field.name in ("glass_correction", "ambient", *tank_fields.WEDGE_ENTRIES)
    return replace(field, applies=None) if is_of_a_tank else field


def _implied_gaugings(texts: Texts) -> str:
    return "two" if has_two_gaugings(texts) else "one"


DEFAULTS = {field.name: _as_a_default(field) for field in tank_fields.FIELDS if field.name not in _ONLY_OF_A_TICKET}
FIELDS = (
    *DEFAULTS.values(),
    _GRADE,
    Field("voyage", "Voyage", Kind.TEXT, "The voyage's number.", HEADING, rare=True),
    Field("port", "Port", Kind.TEXT, "The port or berth.", HEADING, rare=True),
    Field("stage", "Before or after", Kind.TEXT, "Such as after loading, or on arrival.", HEADING, rare=True),
    Field(
        "transfer_density",
        "Supplier's density",
        Kind.DENSITY,
        "At base. The volume transferred is weighed at it. Empty subtracts the weights before and after.",
        tank_fields.SECOND_GAUGE,
        applies=is_set("gauges", "", "two"),
    ),
    *COMPARISON_FIELDS,
    Field(
        "total_rounding",
        "Totals add",
        Kind.CHOICE,
        "Ships' reports add the rows as they are printed. A spreadsheet may add the digits that it hides.",
        CONVENTIONS,
        {"rounded": "The rounded rows", "unrounded": "The unrounded rows"},
        "rounded",
        rare=True,
    ),
    Field(
        "transfer_weight",
        "Weight transferred",
        Kind.CHOICE,
        "With a supplier's density: whether it weighs the volume transferred, or the weights are subtracted.",
        CONVENTIONS,
        {"density": "At the supplier's density", "subtracted": "By subtracting the weights"},
        "density",
        rare=True,
    ),
    *(replace(tank_ticket.CALCULATION.fields[name], on_form=False) for name in _ONLY_OF_A_TICKET),
)
_TICKETS_OWN = tank_ticket.CALCULATION.fields
_OF_A_ROW = (
    _NAME,
    _GRADE,
    *(_TICKETS_OWN[name] for name in DEFAULTS),
    *(_TICKETS_OWN[STATED + line] for line in tank_ticket.CALCULATION.lines),
)
TANKS = Repeat(MOST_TANKS, {field.name: field for field in _OF_A_ROW})
GRADES = Repeat(MOST_TANKS, {field.name: field for field in map(stated_field, TOTAL_LINES)})
# A form has these only in the rows, where each tank's entries or its saved table decide them.
_OF_EACH_TANK = (
    *("tank_input", "tank", "volume_per_inch", "tov", "gauge", "free_water", "water_gauge", "temperature", "wedge"),
    *("density_basis", "density_temperature", "density_pressure", "roof_method", *tank_fields.TANK_DEFAULTS),
)
IN_THE_ROWS = frozenset(("grade", CLOSING + "density", *(side + name for side in SIDES for name in _OF_EACH_TANK)))


def with_defaults_in_the_rows(texts: Texts) -> dict[str, str]:
    """The same survey for a form. Each tank has the defaults that the form has no box for."""
    defaults = {name: text for name, text in texts.items() if name in IN_THE_ROWS}
    own = {f"tank{number}_{name}": text for number in by_member(texts, "tank") for name, text in defaults.items()}
    return own | {name: text for name, text in texts.items() if name not in defaults}
