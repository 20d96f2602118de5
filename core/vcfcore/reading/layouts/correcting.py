"""Changes that the user makes to a saved layout by hand."""

from collections.abc import Mapping
from dataclasses import replace

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.parsing import parse_quantity, with_decimal_mark
from vcfcore.reading.fields import IGNORE, PRODUCT_NAME, UNIT_COLUMN, units_for
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.layouts.layout_file import fields_of
from vcfcore.reading.layouts.saved import SavedLayout, can_be_a_constant
from vcfcore.worksheets.fields import Field

_MAY_BE_SEVERAL = (IGNORE, PRODUCT_NAME, UNIT_COLUMN)


def with_field(layout: SavedLayout, index: int, field: str) -> SavedLayout:
    """The figure at that index becomes this field. One that was this field takes its old use, so two can be swapped."""
    calculation, figures = CALCULATIONS[layout.calculation], list(layout.figures)
    old, unit = figures[index].use, figures[index].use.unit
    for at, other in enumerate(figures):
        if at != index and other.use.field == field and field not in _MAY_BE_SEVERAL:
            figures[at], unit = other._replace(use=old if figures[index].is_used else NOT_USED), other.use.unit
    figures[index] = figures[index]._replace(use=Use(field, unit if unit in units_for(calculation, field) else ""))
    return replace(layout, figures=tuple(figures))


def with_unit_of(layout: SavedLayout, index: int, unit: str) -> SavedLayout:
    figures = list(layout.figures)
    figures[index] = figures[index]._replace(use=figures[index].use._replace(unit=unit))
    return replace(layout, figures=tuple(figures))


def constant_fields(layout: SavedLayout) -> list[Field]:
    """Those that the layout has come first. The others fold away in their own groups."""
    fields = [field for field in fields_of(layout.calculation).values() if can_be_a_constant(field)]
    taught = [field for field in fields if field.name in layout.constants]
    others = [field for field in fields if field not in taught and field.on_form and not field.implied]
    return [
        *(replace(field, group="As taught", rare=False, applies=None, implied=None, on_form=True) for field in taught),
        *(replace(field, rare=True) for field in others),
    ]


def with_constants(layout: SavedLayout, texts: Mapping[str, str]) -> SavedLayout:
    """A choice at its default is kept only if it was taught. Raises InputError for a figure that is none."""
    fields, mark, constants = fields_of(layout.calculation), texts.get("decimal", "."), {}
    for name, text in texts.items():
        if name == "decimal" or (text == fields[name].default and name not in layout.constants):
            continue
        constants[name] = with_decimal_mark(text, mark, ".") if fields[name].holds_a_figure else text
        try:
            if fields[name].holds_a_figure:
                parse_quantity(constants[name], fields[name].kind, ".", "")
        except ValueError as error:
            raise InputError(name, f"{fields[name].label} {quoted(text)} {error}") from None
    return replace(layout, constants=constants)
