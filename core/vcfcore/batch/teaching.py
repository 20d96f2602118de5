"""The layout of a file whose reading the user has confirmed in a batch."""

from dataclasses import replace

from vcfcore.batch.plan import Plan
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.reading.fields import PRODUCT_NAME
from vcfcore.reading.layouts.saved import SavedLayout
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.teaching.example import Example
from vcfcore.reading.teaching.learning import learnt_from_pages
from vcfcore.reading.teaching.lesson import Learnt, lesson_of_a_form
from vcfcore.reading.teaching.lists import learnt_from_columns
from vcfcore.reading.tickets import Reading, ticket_of


def _constants(reading: Reading, plan: Plan, name: str) -> dict[str, str]:
    """Those that were chosen or saved. What a list's own words give is read from each list afresh."""
    match, layout = reading.proposal.match, reading.layout
    kept = {*plan.choices.values, *(match.layout.constants if match else ())}
    constants = {field: text for field, text in layout.constants.items() if field in kept}
    if all(use.field != PRODUCT_NAME for use in layout.uses.values()):
        constants |= {field: text for field, text in layout.constants.items() if field in LIQUID_ENTRIES}
    fields = {use.field for use in layout.uses.values()} | constants.keys()
    has_an_issuer = (
        not fields.isdisjoint(("issuer", "seller")) or "issuer" not in CALCULATIONS[layout.calculation].fields
    )
    return constants if has_an_issuer else constants | {"issuer": name}


def learnt_from_plan(name: str, plan: Plan, earlier: SavedLayout | None) -> Learnt:
    """That of its first list, or of its first printed ticket."""
    reading = next(each for each in plan.readings if not each.table.problem)
    if reading.table.is_list:
        layout = replace(reading.layout, constants=_constants(reading, plan, name))
        return learnt_from_columns(name, reading.table, layout, plan.choices.targets, earlier)
    ticket = ticket_of(reading, 0)
    if not ticket.printed or not ticket.calculation or ticket.unread:
        raise InputError(
            "save-layout", f"No layout is saved, as the ticket is not read whole. {' '.join(ticket.unread)}"
        )
    example = Example(ticket.printed.document, ticket.printed.first_page)
    lesson = lesson_of_a_form(name, CALCULATIONS[ticket.calculation], ticket.fields, ticket.printed.places, earlier)
    return learnt_from_pages(example, lesson, reading.find_tank)
