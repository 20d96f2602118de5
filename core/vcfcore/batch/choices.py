"""What the user can say of a whole file, and how much of that is kept for another calculation or the next file."""

from dataclasses import replace
from hashlib import sha256

from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reading.fields import targets_of
from vcfcore.reading.layout import Choices
from vcfcore.reading.sources import Source
from vcfcore.worksheets.fields import STATED, UNCHOSEN, Field, squeezed
from vcfcore.worksheets.lines import CLOSING


def for_calculation(choices: Choices, name: str) -> Choices:
    """Those of the choices that mean something in another calculation."""
    known, fields = targets_of(CALCULATIONS[name]), CALCULATIONS[name].fields
    targets = {label: target for label, target in choices.targets.items() if target in known}
    units = {label: unit for label, unit in choices.units.items() if label in targets}
    values = {
        key: text for key, text in choices.values.items() if key in known and text in (fields[key].choices or (text,))
    }
    return Choices(name, targets, units, values)


def for_the_next_file(choices: Choices) -> Choices:
    """What the columns are, and the choices. A figure such as a price, and the decimal mark, belong to one file."""
    fields = CALCULATIONS[choices.calculation].fields if choices.calculation in CALCULATIONS else {}
    kept = {name for name, field in fields.items() if field.choices and field.on_form}
    return replace(choices, values={name: text for name, text in choices.values.items() if name in kept})


def signature(source: Source) -> str:
    """The same for files with the same headers."""
    first, *others = ([squeezed(figure.label) for figure in table.figures] for table in source.tables)
    added = dict.fromkeys(name for names in others for name in names if name not in first)
    return sha256("|".join([*first, *added]).encode()).hexdigest()


def whole_file_fields(calculation: Calculation) -> list[Field]:
    """The fields that can be given once for a file. Conventions, and figures that mostly come in columns, fold away."""
    usual, other = [], []
    for each in calculation.fields.values():
        if each.implied or not each.on_form or each.name.startswith((STATED, CLOSING, "run")) or each.group == HEADING:
            continue
        each = replace(each, applies=None) if each.name == "glass_correction" else each
        if each.choices and each.choices.get("") == UNCHOSEN:
            each = replace(each, choices={**each.choices, "": "From the file"})
        if each.choices and each.rare:
            other.append(each)
        elif each.choices or each.name in ("alpha", "price", "tolerance"):
            usual.append(replace(each, group="For the whole file", rare=False))
        else:
            other.append(replace(each, group="Figures for rows that have none", rare=True))
    return usual + sorted(other, key=lambda each: each.group)
