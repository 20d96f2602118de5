"""From a file and the user's choices to a plan: layout, names, units, and then the arithmetic."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from vcfcore.batch.inference import Inference
from vcfcore.batch.layout import Layout, layout_of
from vcfcore.batch.meanings import IGNORE, IN_BATCHES
from vcfcore.batch.naming import labelled_columns, name_columns, suggested
from vcfcore.batch.plan import Choices, Column, Plan
from vcfcore.batch.sources import is_read_from_tickets
from vcfcore.batch.units import Units, settle_decimal_mark, values_in_headers
from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import CALCULATIONS, calculation_named
from vcfcore.errors import InputError, quoted
from vcfcore.formats.sheet import Book
from vcfcore.importing.vocabulary import Label
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.units import UNITS, unit_named
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import squeezed

FindTank = Callable[[str], Tank | None]


def _read_values(plan: Plan) -> dict[str, str]:
    """Fills the plan's values. One that is only a unit is that of its field's column: those are returned."""
    values = {name: text for name, text in plan.choices.values.items() if name not in ("units", "decimal")}
    units = {
        name: unit
        for name, text in values.items()
        if (unit := unit_named(text)) and unit in UNITS.get(plan.kind(name), ())
    }
    plan.values = dict(
        plan.calculation.read({name: text for name, text in values.items() if name not in units}, Context()).texts
    )
    plan.values.pop("decimal", None)
    return units


def _planned(
    book: Book, layout: Layout, choices: Choices, calculation: Calculation | None, find_tank: FindTank
) -> Plan:
    columns = labelled_columns(layout)
    plan = Plan(book, layout, choices, calculation or suggested(columns, choices), columns, list(layout.notes))
    field_units = _read_values(plan)
    name_columns(plan)
    settle_decimal_mark(plan)
    Inference(plan, Units(plan, field_units), find_tank).settle()
    for column in plan.used:
        if "thousands" in column.label.ideas and plan.is_figure(column.target) and not column.is_certain:
            column.question = (
                f"The column {quoted(column.header)} is in thousands. Give its figures in full, or say that it is not."
            )
            column.options, column.target = (column.target, IGNORE), IGNORE
    if said := values_in_headers(plan):
        fields = plan.calculation.fields
        told = (
            f"{fields[name].label.lower()} {(fields[name].choices or {}).get(text, text)}"
            for name, text in said.items()
            if name != "density_basis"
        )
        plan.notes.append(f"From the headers: {'; '.join(told)}.")
    if unused := [each.header for each in plan.columns if each.target == IGNORE and not each.question]:
        more = f" and {len(unused) - 40} more" if len(unused) > 40 else ""
        plan.notes.append(f"Columns not used: {', '.join(unused[:40])}{more}.")
    return plan


def _as_read(book: Book, layout: Layout, choices: Choices) -> Plan:
    """Tickets that were read from their own text come with their fields, and each with its calculation."""
    kinds = Counter(getattr(row[0], "calculation", "") for row in layout.rows)
    calculation = CALCULATIONS[max(IN_BATCHES, key=kinds.__getitem__)]
    columns = [
        Column(at, name, Label(frozenset()), name if name in calculation.fields else IGNORE)
        for at, name in enumerate(layout.headers)
    ]
    plan = Plan(book, layout, choices, calculation, columns, list(layout.notes))
    _read_values(plan)
    return plan


def plan_of(book: Book, choices: Choices, find_tank: FindTank, layout: Layout | None = None) -> Plan:
    layout = layout or layout_of(book, {squeezed(header) for header in choices.targets})
    if is_read_from_tickets(book):
        return _as_read(book, layout, choices)
    find_tank = cache(find_tank)
    chosen = calculation_named(choices.calculation) if choices.calculation else None
    if chosen and chosen.name not in IN_BATCHES:
        raise InputError(
            "calculation", f"A {chosen.name} has many runs, and is not one row of a file. Check it by itself."
        )
    plan = _planned(book, layout, choices, chosen, find_tank)
    is_open = any(column.is_unknown or column.options for column in plan.columns)
    if not chosen and plan.calculation.name == "petroleum" and is_open:
        # An unknown column may be a meter factor or S&W, which only a ticket has.
        with suppress(InputError):
            other = _planned(book, layout, choices, CALCULATIONS["meter-ticket"], find_tank)
            if any({"meter_factor", "sw"} & {each.target, *each.options} for each in other.columns):
                return other
    return plan
