"""vcfdesk-cli layout."""

from argparse import Namespace
from dataclasses import replace

from vcfcore.calculations.catalogue import calculation_of_a_ticket
from vcfcore.formats.opening import documents_in, read_book
from vcfcore.reading.capacity.tanks import table_sheet
from vcfcore.reading.layout import CAPACITY_TABLE
from vcfcore.reading.layouts.describing import how_it_is_known, kind_in_words, where_in_words
from vcfcore.reading.layouts.layout_file import read_layout
from vcfcore.reading.layouts.shelf import Shelf, checked_name
from vcfcore.reading.teaching.capacity import learnt_from_a_tank
from vcfcore.reading.teaching.learning import learnt_from_documents
from vcfcore.reading.teaching.lesson import Learnt, Lesson
from vcfcore.storage.records import Records
from vcfdesk.cli.text import aligned, pairs
from vcfdesk.cli.waiting import the_logbook


def _learnt(options: Namespace, shelf: Shelf) -> Learnt:
    name, fields = checked_name(options.name), pairs(options.fields)
    if options.calc == CAPACITY_TABLE:
        return learnt_from_a_tank(name, fields, table_sheet(read_book(options.file, options.sheet)))
    lesson = Lesson(
        name, calculation_of_a_ticket(options.calc), fields, labels=pairs(options.at), earlier=shelf.earlier(name)
    )
    return learnt_from_documents(documents_in(options.file, options.sheet), lesson, Records(the_logbook()).tank)


def learn(options: Namespace) -> int:
    shelf = Shelf(the_logbook())
    layout, notes = _learnt(options, shelf)
    print(shelf.save(layout), *notes, sep="\n")
    return 0


def list_layouts(options: Namespace) -> int:
    for each in Shelf(the_logbook()).listed():
        print(f"{each.name}\t{kind_in_words(each.layout) if each.layout else 'Damaged'}")
    return 0


def show(options: Namespace) -> int:
    layout = Shelf(the_logbook()).named(options.name)
    rows = [(each.anchor.words, where_in_words(layout, each), " ".join(each.use).strip()) for each in layout.figures]
    print(layout.name, f"{kind_in_words(layout)} ({layout.calculation}). {how_it_is_known(layout)}", "", sep="\n")
    print(*aligned([("Label", "The figure", "Field"), *rows]), "", sep="\n")
    print(*(f"{name}={text}" for name, text in layout.constants.items()), sep="\n")
    return 0


def rename(options: Namespace) -> int:
    shelf = Shelf(the_logbook())
    shelf.change(options.name, replace(shelf.named(options.name), name=options.new_name))
    print(f"The layout is now called “{checked_name(options.new_name)}”.")
    return 0


def accept(options: Namespace) -> int:
    shelf = Shelf(the_logbook())
    layout = shelf.named(options.name)
    shelf.save(replace(layout, is_accepted=True))
    print(f"The layout “{layout.name}” is accepted.")
    return 0


def delete(options: Namespace) -> int:
    Shelf(the_logbook()).delete(options.name)
    print(f"The layout “{options.name}” is deleted.")
    return 0


def export(options: Namespace) -> int:
    Shelf(the_logbook()).export(options.name, options.file)
    print(f"The layout “{options.name}” is exported as {options.file}.")
    return 0


def import_layout(options: Namespace) -> int:
    print(Shelf(the_logbook()).save(read_layout(options.file)))
    return 0
