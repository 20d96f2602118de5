"""On the command line, the vocabulary adds what the user left out: names, and a quantity that may be what is sold."""

from contextlib import suppress
from dataclasses import replace

from vcfcore.errors import FileError, InputError
from vcfcore.formats.page import Place
from vcfcore.quantities.units import AMOUNTS
from vcfcore.reading.applying import FindTank
from vcfcore.reading.contents import NOTHING_KNOWN
from vcfcore.reading.fields import is_stated, kind_of
from vcfcore.reading.layout import Choices
from vcfcore.reading.sources import source_of
from vcfcore.reading.teaching.example import Example, Spot
from vcfcore.reading.teaching.lesson import CHOICES_IN_WORDS, Lesson
from vcfcore.reading.teaching.matching import Wanted
from vcfcore.reading.tickets import Ticket, readings_of, ticket_of
from vcfcore.worksheets.entries import Context

_NAMES_WORTH_READING = ("ticket", "date", "site", "equipment")
_VOLUMES_SOLD = ("nsv", "gsv", "standard_volume")


def _as_proposed(example: Example, lesson: Lesson, find_tank: FindTank) -> Ticket | None:
    """The first ticket as the vocabulary reads it, if that is in the lesson's calculation."""
    with suppress(FileError, InputError):
        source = source_of(example.document.name, [example.document], NOTHING_KNOWN)
        liquid = {"commodity": lesson.texts["commodity"]} if "commodity" in lesson.texts else {}
        choices = Choices(lesson.calculation.name, values=liquid)
        ticket = ticket_of(readings_of(replace(source, tables=source.tables[:1]), choices, find_tank)[0], 0)
        return ticket if ticket.calculation == lesson.calculation.name else None
    return None


def _may_be_what_is_sold(name: str, text: str, lesson: Lesson, find_tank: FindTank) -> bool:
    """A quantity that comes after all that were given. A weight counts only if it agrees, for it may be an aside."""
    calculation = lesson.calculation
    amounts = [each for each in calculation.fields if is_stated(each) and kind_of(calculation, each) in AMOUNTS]
    if name not in amounts or name.endswith("sw_volume"):
        return False
    if not lesson.texts.keys().isdisjoint(amounts[amounts.index(name) :]):
        return False
    if name.endswith(_VOLUMES_SOLD):
        return True
    with suppress(InputError):
        return calculation.calculate({**lesson.texts, name: text}, Context(find_tank)).verdict == "agrees"
    return False


def _spots_of(name: str, text: str, example: Example, lesson: Lesson) -> list[Spot]:
    return example.spots_of(Wanted.of(lesson.calculation, name, text), example.decimal_mark)


def _places_taught(example: Example, lesson: Lesson) -> list[Place]:
    """Those of the given values that stand only once."""
    found = (_spots_of(name, text, example, lesson) for name, text in lesson.sought.items())
    return [place for spots in found if len(spots) == 1 for place in spots[0].places]


def supplemented(example: Example, lesson: Lesson, find_tank: FindTank) -> tuple[Lesson, list[str]]:
    """With a note on what was added."""
    ticket = _as_proposed(example, lesson, find_tank)
    if not ticket or not ticket.printed:
        return lesson, []
    taught, added, places = _places_taught(example, lesson), dict[str, str](), dict[str, tuple[Place, ...]]()
    for name, own in ticket.printed.places.items():
        text = ticket.fields.get(name, "")
        if name in lesson.texts or any(map(own[0].overlaps, taught)):
            continue
        is_wanted = name in _NAMES_WORTH_READING or _may_be_what_is_sold(name, text, lesson, find_tank)
        if text and is_wanted and _spots_of(name, text, example, lesson):
            added[name] = text
        if name in added or name in CHOICES_IN_WORDS:
            places[name] = own
    labels = ", ".join(lesson.calculation.fields[name].label for name in added)
    notes = [f"Read as well, by their labels: {labels}."] if added else []
    return replace(lesson, fields={**lesson.texts, **added}, places=places), notes
