"""What the user can say of a whole file, and how much of that is kept for another calculation."""

from dataclasses import replace

from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reading.fields import targets_of
from vcfcore.reading.layout import Choices
from vcfcore.worksheets.fields import STATED, UNCHOSEN, Field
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
