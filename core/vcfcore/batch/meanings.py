"""What a column can be, and what its header makes it."""

from decimal import Decimal
from functools import cache, lru_cache

from vcfcore.calculations.calculation import HEADING_FIELDS, Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.importing.vocabulary import Label, label_of_text, without_unit
from vcfcore.quantities.units import KIND_OF, UNITS, Kind
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.fields import squeezed
from vcfcore.worksheets.lines import CLOSING, Sort, label_of, sort_of

IGNORE, OBSERVED, AT_BASE, BOTH_TEMPERATURES = "ignore", "observed_density", "density_at_base", "both_temperatures"
COMPOSITE, UNIT_COLUMN = "composite_factor", "unit_column"
GAUGES = ("gauge", "closing_gauge", "water_gauge", "closing_water_gauge")
INCHES_IN = {"feet": Decimal(12), "inches": Decimal(1), "quarters": Decimal("0.25"), "eighths": Decimal("0.125")}
GAUGE_PARTS = {f"{gauge}_{part}": (gauge, part) for gauge in GAUGES for part in INCHES_IN}
# What a column can be besides a field: its label, its kind, and the field that it fills.
_BEYOND_FIELDS = {
    OBSERVED: ("Observed gravity or density", Kind.DENSITY, "density"),
    AT_BASE: ("Gravity or density at base", Kind.DENSITY, "density"),
    CLOSING + OBSERVED: ("Closing observed gravity", Kind.DENSITY, "closing_density"),
    CLOSING + AT_BASE: ("Closing gravity at base", Kind.DENSITY, "closing_density"),
    BOTH_TEMPERATURES: ("Sample and line temperature", Kind.TEMPERATURE, "temperature"),
    COMPOSITE: ("Composite meter factor", Kind.NUMBER, "meter_factor"),
    UNIT_COLUMN: ("The unit of other columns", Kind.TEXT, "ticket"),
} | {name: (name.replace("_", " ").capitalize(), Kind.NUMBER, gauge) for name, (gauge, _) in GAUGE_PARTS.items()}
IN_BATCHES = {name: each for name, each in CALCULATIONS.items() if name != "proving"}


def field_of(target: str) -> str:
    return _BEYOND_FIELDS[target][2] if target in _BEYOND_FIELDS and target != UNIT_COLUMN else target


@cache
def targets_of(calculation: Calculation) -> dict[str, tuple[str, Kind]]:
    """Everything that a column can be in this calculation, with its label and kind."""
    fields = calculation.fields
    beyond = {
        name: (label, kind)
        for name, (label, kind, field) in _BEYOND_FIELDS.items()
        if field in fields and (name not in (OBSERVED, BOTH_TEMPERATURES) or "density_temperature" in fields)
    }
    own = {
        name: (field.label, field.kind)
        for name, field in fields.items()
        if not field.implied or name == "density_basis"
    }
    for line in calculation.lines:
        kinds = {Sort.VOLUME: Kind.VOLUME, Sort.MASS: Kind.MASS, Sort.WORD: Kind.TEXT}
        is_density = "density" in line or line.endswith(("api60", "rd60"))
        own[STATED + line] = (
            own[STATED + line][0],
            kinds.get(sort_of(line), Kind.DENSITY if is_density else Kind.NUMBER),
        )
    del own["decimal"]
    return {IGNORE: ("Not used", Kind.TEXT), **own, **beyond}


@cache
def _own_names() -> dict[str, str]:
    """Our field names, then our lines as stated figures, then the labels of both."""
    fields = [field for each in IN_BATCHES.values() for field in each.fields.values()]
    lines = [line for each in IN_BATCHES.values() for line in each.lines]
    names = {squeezed(text): STATED + line for line in lines for text in (label_of(line), line)}
    names |= {squeezed(field.label): field.name for field in fields if len(field.label.split()) > 1}
    return names | {squeezed(name): name for name in (*(field.name for field in fields), *_BEYOND_FIELDS)}


@lru_cache(maxsize=4096)
def recognise(header: str) -> tuple[Label, bool]:
    """The header's label, and whether it is one of our own field names."""
    label = label_of_text(header)
    bare, unit = without_unit(header[:200])
    for word in (squeezed(header[:200]), squeezed(bare)):
        own = _own_names().get(word, "")
        is_a_part = own in GAUGES and unit in ("ft", "in")
        kinds = {each.fields[own].kind for each in IN_BATCHES.values() if own in each.fields} & UNITS.keys()
        if unit and kinds and KIND_OF[unit] not in kinds and label.meanings:  # "Ambient m³" is no temperature
            continue
        is_own = bool(own) and squeezed(own) == word and own not in ("weight", "barrels", "opening", "closing")
        if own and (is_own or not label.meanings or label.is_doubtful) and not is_a_part:
            return label._replace(meanings=((own,),), unread=(), ideas=label.ideas - {"party"}), is_own
    return label, False


def is_a_figures_header(header: str) -> bool:
    meanings = recognise(header)[0].meanings
    return bool(meanings) and meanings[0][0] not in {field.name for field in HEADING_FIELDS}
