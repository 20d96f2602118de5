"""From a file and the right values of its first ticket to a layout."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError
from vcfcore.formats.opening import Document
from vcfcore.quantities.units import AMOUNTS, Kind
from vcfcore.reading.applying import FindTank
from vcfcore.reading.contents import NOTHING_KNOWN, is_of_lists, is_short, with_pages
from vcfcore.reading.fields import PRODUCT_NAME, is_stated, kind_of
from vcfcore.reading.layout import Choices
from vcfcore.reading.layouts.saved import Reads, SavedLayout
from vcfcore.reading.sources import source_of
from vcfcore.reading.taught.documents import has_title
from vcfcore.reading.taught.titles import title_of
from vcfcore.reading.teaching.example import Example
from vcfcore.reading.teaching.lesson import Learnt, Lesson, NotThereError
from vcfcore.reading.teaching.lists import learnt_from_values
from vcfcore.reading.teaching.matching import Wanted
from vcfcore.reading.teaching.pages import PageLearner
from vcfcore.reading.tickets import Ticket, readings_of, ticket_of
from vcfcore.worksheets.entries import Context

_NAMES_WORTH_READING = ("ticket", "date", "site", "equipment")
_CHOICES_IN_WORDS = (PRODUCT_NAME, "run1_is_accepted")


def learnt_from_pages(example: Example, lesson: Lesson, find_tank: FindTank) -> Learnt:
    """An earlier layout counts only if it is of this very form."""
    if not example.pages:
        raise FileError(f"{example.document.name} has no text in it, so no layout can be taught from it.")
    earlier = lesson.earlier
    is_of_this_form = earlier and earlier.reads is Reads.PAGES and earlier.calculation == lesson.calculation.name
    if earlier and not (is_of_this_form and has_title(example.pages[0], earlier)):
        lesson = replace(lesson, earlier=None)
    return PageLearner(example, lesson, find_tank).learnt()


def name_for(example: Example) -> str:
    """The issuer's, as far as it can be told."""
    return next(iter(title_of(example.pages[0])), "") if example.pages else ""


def lesson_of(name: str, ticket: Ticket, earlier: SavedLayout | None = None) -> Lesson:
    """Of a ticket whose reading the user has confirmed as it is."""
    places = ticket.printed.places if ticket.printed else {}
    return Lesson(name, CALCULATIONS[ticket.calculation], ticket.fields, places, is_a_whole_form=True, earlier=earlier)


def _as_proposed(document: Document, lesson: Lesson, find_tank: FindTank) -> Ticket | None:
    """The first ticket as the vocabulary reads it."""
    with suppress(FileError, InputError):
        source = source_of(document.name, [document], NOTHING_KNOWN)
        liquid = {name: lesson.texts[name] for name in ("commodity",) if name in lesson.texts}
        choices = Choices(lesson.calculation.name, values=liquid)
        readings = readings_of(replace(source, tables=source.tables[:1]), choices, find_tank)
        return ticket_of(readings[0], 0)
    return None


def _is_sold_and_not_given(name: str, text: str, lesson: Lesson, find_tank: FindTank) -> bool:
    """A quantity that comes after all that were given. A weight counts only if it agrees, for it may be an aside."""
    calculation, order = lesson.calculation, list(lesson.calculation.fields)
    given = [each for each in lesson.texts if is_stated(each) and kind_of(calculation, each) in AMOUNTS]
    if not is_stated(name) or kind_of(calculation, name) not in AMOUNTS:
        return False
    if any(order.index(each) >= order.index(name) for each in given):
        return False
    if name.endswith(("nsv", "gsv", "standard_volume")) and kind_of(calculation, name) is Kind.VOLUME:
        return True
    with suppress(InputError):
        return (
            "sw_volume" not in name
            and calculation.calculate({**lesson.texts, name: text}, Context(find_tank)).verdict == "agrees"
        )
    return False


def _with_what_is_plain(example: Example, lesson: Lesson, find_tank: FindTank) -> tuple[Lesson, list[str]]:
    """Adds what the vocabulary reads and the user left out: names, and a quantity that the ticket may be sold on."""
    ticket = _as_proposed(example.document, lesson, find_tank)
    if not ticket or not ticket.printed or ticket.calculation != lesson.calculation.name:
        return lesson, []
    wanted = (Wanted.of(lesson.calculation, name, text) for name, text in lesson.sought.items())
    spots = (example.spots_of(each, example.decimal_mark) for each in wanted)
    taught = [place for found in spots if len(found) == 1 for place in found[0].places]
    places = {
        name: own for name, own in ticket.printed.places.items() if not any(own[0].overlaps(each) for each in taught)
    }
    added = {
        name: text
        for name, text in ticket.fields.items()
        if name in places and name not in lesson.texts
        if name in _NAMES_WORTH_READING or _is_sold_and_not_given(name, text, lesson, find_tank)
    }
    added = {
        name: text
        for name, text in added.items()
        if example.spots_of(Wanted.of(lesson.calculation, name, text), example.decimal_mark)
    }
    pointed_at = {name: own for name, own in places.items() if name in (*added, *_CHOICES_IN_WORDS)}
    labels = ", ".join(lesson.calculation.fields[name].label for name in added)
    more = replace(lesson, fields={**lesson.texts, **added}, places=pointed_at)
    return more, [f"Read as well, by their labels: {labels}."] if added else []


def _learnt_from(document: Document, lesson: Lesson, find_tank: FindTank) -> Learnt:
    """A short sheet in a language that we do not know may be a list or a form, so both are tried."""
    if document.problem:
        raise FileError(document.problem)
    refusal: InputError | FileError | None = None
    if is_of_lists(document) and lesson.calculation.name != "proving":
        try:
            return learnt_from_values(source_of(document.name, [document], NOTHING_KNOWN).tables[0], lesson, find_tank)
        except (NotThereError, FileError) as error:
            if not is_short(document):
                raise
            refusal = error
    example = Example(with_pages(document))
    try:
        lesson, notes = _with_what_is_plain(example, lesson, find_tank)
        layout, more_notes = learnt_from_pages(example, lesson, find_tank)
    except NotThereError as error:
        is_more_like_a_list = isinstance(refusal, NotThereError) and refusal.count < error.count
        raise (refusal if refusal and is_more_like_a_list else error) from None
    return Learnt(layout, [*notes, *more_notes])


def learnt_from_documents(documents: Sequence[Document], lesson: Lesson, find_tank: FindTank) -> Learnt:
    """From the first of a mail's parts that has the values. An attachment comes before the body, which may quote it."""
    refusals: list[NotThereError] = []
    unreadable = FileError("The mail has nothing in it.")
    for document in sorted(documents, key=lambda each: each.is_mail_body):
        try:
            return _learnt_from(document, lesson, find_tank)
        except NotThereError as error:
            refusals.append(error)
        except FileError as error:
            unreadable = error
    raise min(refusals, key=lambda error: error.count, default=unreadable)
