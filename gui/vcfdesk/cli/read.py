"""vcfdesk-cli read."""

import json
import sys
from argparse import Namespace
from pathlib import Path

from vcfcore.calculations.as_read import UNREAD
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.reading.contents import Known
from vcfcore.reading.layout import Choices
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.sources import read_source
from vcfcore.reading.surveys import survey_of
from vcfcore.reading.tickets import Ticket, tickets_of
from vcfcore.storage.records import Records
from vcfdesk.cli.text import aligned
from vcfdesk.cli.waiting import the_logbook


def _as_json(ticket: Ticket) -> dict[str, object]:
    """`layout` is for the name of a saved layout. One that was proposed has none."""
    return {
        "calculation": ticket.calculation,
        "fields": ticket.fields,
        "needed": ticket.needed,
        "layout": ticket.layout_name or None,
        "unread": ticket.unread,
        "doubts": ticket.doubts,
        "confirmed": ticket.is_confirmed,
        "proposed_layout": ticket.layout.to_json() if ticket.calculation else None,
    }


def _in_words(ticket: Ticket) -> list[str]:
    if not ticket.calculation:
        return [f"Not read: {sentence}" for sentence in ticket.unread]
    by_layout = f", by the layout “{ticket.layout_name}”" if ticket.layout_name else ""
    lines = [CALCULATIONS[ticket.calculation].title + by_layout, *aligned(list(ticket.fields.items())), *ticket.doubts]
    lines += [f"Still needed: {', '.join(ticket.needed)}."] if ticket.needed else []
    return lines + [f"Not read: {sentence}" for sentence in ticket.unread]


def read(options: Namespace) -> int:
    source = read_source(options.file, Known(Shelf(the_logbook()).layouts()))
    tickets = list(tickets_of(source, Records(the_logbook()).tank))
    if options.json:
        print(json.dumps([_as_json(ticket) for ticket in tickets], indent=2))
        return 0
    for ticket in tickets:
        print(*_in_words(ticket), "", sep="\n")
    return 0


def with_its_tanks(calculation: str, path: Path, fields: dict[str, str]) -> dict[str, str]:
    """A survey's entries from a file. Those that are typed replace what it says for all the tanks."""
    if calculation != "survey":
        raise InputError("", "--read is for a survey. Check any other file with the command batch.")
    source = read_source(path, Known(Shelf(the_logbook()).layouts()))
    chosen = {name: text for name, text in fields.items() if name in ("commodity", "liquid", "edition", "base")}
    found = survey_of(source, Choices(values=chosen), Records(the_logbook()).tank)
    for doubt in filter(None, (*found.doubts, found.entries.get(UNREAD))):
        print(f"Caution: {doubt}", file=sys.stderr)
    return {"decimal": "."} | found.entries | fields
