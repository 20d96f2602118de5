"""A copy of a saved check that has its figures, and nothing that says whose ticket it was."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from vcfcore.calculations.answers import METHOD_ANSWERS
from vcfcore.calculations.as_read import READING_IS
from vcfcore.calculations.calculation import HEADING
from vcfcore.calculations.catalogue import worked_with_tanks
from vcfcore.calculations.surveys.totals import by_grade
from vcfcore.calculations.tank_ticket import find_tank, with_tank_defaults
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.worksheet import Worksheet


class OwnTicket(NamedTuple):
    """Its fields have a decimal point, and hold the stated figures too."""

    calculation: str
    fields: Mapping[str, str]
    tanks: tuple[Tank, ...]

    def worked(self) -> Worksheet:
        return worked_with_tanks(self.calculation, self.fields, self.tanks)


def _is_kept(field: Field) -> bool:
    """Only figures and choices are, so that a free text which is added later is hidden too. A price is private."""
    if field.name in METHOD_ANSWERS:
        return True
    if field.group == HEADING or field.kind is Kind.PRICE or field.name in ("decimal", READING_IS):
        return False
    return field.holds_a_figure or field.kind is Kind.CHOICE


def _figures_and_choices(sheet: Worksheet) -> dict[str, str]:
    entries, kept = sheet.entries, {}
    for name, text in entries.texts.items():
        field = entries.fields[name]
        if _is_kept(field):
            kept[name] = with_decimal_mark(text, entries.decimal_mark, ".") if field.holds_a_figure else text
    return kept


def _under_a_plain_name(tank: Tank, name: str, entries: Entries, prefix: str = "") -> tuple[Tank, dict[str, str]]:
    """The tank, and the entries that name it. Its shell and roof become entries, for a trainee must see them."""
    with_defaults = with_tank_defaults(entries, tank)
    defaults = {
        prefix + field: text for field, text in tank.defaults if field in with_defaults and field not in entries
    }
    return replace(tank, name=name, defaults=()), defaults | {prefix + "tank": name}


def _of_a_survey(sheet: Worksheet) -> OwnTicket:
    fields, tanks = _figures_and_choices(sheet), []
    for number, (_, parts) in enumerate(by_grade(sheet.parts).values(), 1):
        fields |= {part.prefix + "grade": f"Grade {number}" for part in parts}
    for number, part in enumerate(sheet.parts, 1):
        fields[part.prefix + "name"] = str(number)
        if part.tank:
            tank, entries = _under_a_plain_name(part.tank, f"Tank {number}", part.entries, part.prefix)
            tanks.append(tank)
            fields |= entries
    return OwnTicket(sheet.calculation, fields, tuple(tanks))


def with_names_hidden(sheet: Worksheet) -> OwnTicket:
    if sheet.parts:
        return _of_a_survey(sheet)
    fields, tank = _figures_and_choices(sheet), find_tank(sheet.entries)
    if tank is None:
        return OwnTicket(sheet.calculation, fields, ())
    tank, entries = _under_a_plain_name(tank, "Tank", sheet.entries)
    return OwnTicket(sheet.calculation, fields | entries, (tank,))
