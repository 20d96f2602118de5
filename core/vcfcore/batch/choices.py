"""What the user can say of a whole file."""

from dataclasses import replace

from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.worksheets.fields import STATED, UNCHOSEN, Field
from vcfcore.worksheets.lines import CLOSING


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
