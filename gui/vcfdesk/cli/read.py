"""vcfdesk-cli read."""

import json
from argparse import Namespace

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.importing.tickets import read_tickets
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.text import aligned


def read(options: Namespace) -> int:
    readings = read_tickets(options.file, Logbook())
    if options.json:
        parts = ("calculation", "fields", "needed")
        print(json.dumps([{part: getattr(each, part) for part in parts} for each in readings], indent=2))
        return 0
    for each in readings:
        needed = [f"Still needed: {', '.join(each.needed)}."] if each.needed else []
        print(CALCULATIONS[each.calculation].title, *aligned(list(each.fields.items())), *needed, "", sep="\n")
    return 0
