"""vcfdesk-cli tank."""

import sys
from argparse import Namespace
from contextlib import suppress

from vcfcore.errors import InputError, quoted
from vcfcore.formats.opening import read_book
from vcfcore.formats.sheet import Sheet
from vcfcore.quantities.capacity import Tank
from vcfcore.reading.capacity.tanks import table_sheet, tank_from
from vcfcore.reading.capacity.tilt_tables import NOT_READ
from vcfcore.reading.capacity.vessels import tanks_of_a_vessel
from vcfcore.reading.capacity.writing import entries_of
from vcfcore.reading.layouts.shelf import Shelf, checked_name
from vcfcore.reading.teaching.capacity import layout_for_a_table, learnt_from_a_tank
from vcfdesk.cli.text import pairs
from vcfdesk.cli.waiting import the_logbook


def _even_without_its_corrections(fields: dict[str, str], sheet: Sheet) -> Tank:
    """A script cannot be asked. Where the volumes are clear and the corrections are not, they are saved alone."""
    try:
        return tank_from(fields, sheet)
    except InputError as error:
        for sign in (each for each in ("list_sign", "trim_sign") if each not in fields):
            with suppress(InputError):
                tank = tank_from(fields | {sign: NOT_READ}, sheet)
                print(
                    f"Caution: the corrections for {sign.removesuffix('_sign')} are not saved. {error}", file=sys.stderr
                )
                return tank
        raise


def add_tank(options: Namespace) -> int:
    fields = pairs(options.fields)
    sheet = table_sheet(read_book(options.file, fields.pop("sheet", options.sheet)))
    logbook = the_logbook()
    shelf = Shelf(logbook)
    if layout := layout_for_a_table(sheet, shelf.layouts()):
        print(f"The table is read by the layout “{layout.name}”.", file=sys.stderr)
        fields = {**layout.constants, **fields}
    tank = _even_without_its_corrections(fields | {"name": options.name}, sheet)
    if options.save_layout is not None:
        print(shelf.save(learnt_from_a_tank(checked_name(options.save_layout), fields, sheet).layout), file=sys.stderr)
    verb = "replaced" if logbook.tank(tank.name) else "saved"
    logbook.keep("tank", tank.name, tank.to_json())
    print(f"Tank {tank.name} is {verb}: {tank.description}.")
    if caution := tank.caution:
        print(f"Caution: {caution}", file=sys.stderr)
    return 0


def add_vessel(options: Namespace) -> int:
    tanks = tanks_of_a_vessel(options.name, pairs(options.fields), read_book(options.file))
    the_logbook().keep_tanks(tanks)
    for tank in tanks:
        print(f"Tank {tank.name} is saved: {tank.description}.")
        if caution := tank.caution:
            print(f"Caution: {tank.name}: {caution}", file=sys.stderr)
    return 0


def list_tanks(options: Namespace) -> int:
    logbook = the_logbook()
    for tank in filter(None, map(logbook.tank, logbook.names("tank"))):
        print(f"{tank.name}\t{tank.description}")
    return 0


def show_tank(options: Namespace) -> int:
    tank = the_logbook().tank(options.name)
    if tank is None:
        raise InputError("name", f"{quoted(options.name)} is not a saved tank. See: vcfdesk-cli tank list")
    fields, table = entries_of(tank)
    print(*(f"{name}={text}" for name, text in fields.items() if text), "", table, sep="\n")
    return 0
