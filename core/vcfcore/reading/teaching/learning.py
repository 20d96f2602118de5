"""From a file and the right values of its first ticket to a layout."""

from collections.abc import Sequence
from dataclasses import replace

from vcfcore.errors import FileError, InputError
from vcfcore.formats.opening import Document
from vcfcore.reading.applying import FindTank
from vcfcore.reading.contents import NOTHING_KNOWN, is_of_lists, is_short, with_pages
from vcfcore.reading.layouts.saved import Reads, key_of
from vcfcore.reading.sources import source_of
from vcfcore.reading.taught.documents import has_title
from vcfcore.reading.taught.titles import title_of
from vcfcore.reading.teaching.example import Example
from vcfcore.reading.teaching.lesson import Learnt, Lesson, NotThereError
from vcfcore.reading.teaching.lists import learnt_from_values
from vcfcore.reading.teaching.pages import PageLearner
from vcfcore.reading.teaching.supplementing import supplemented

_MAY_BE_THE_ISSUER = ("seller", "site")


def learnt_from_pages(example: Example, lesson: Lesson, find_tank: FindTank) -> Learnt:
    """An earlier layout counts only if it is of this very form."""
    if not example.pages:
        raise FileError(f"{example.document.name} has no text in it, so no layout can be taught from it.")
    earlier = lesson.earlier
    is_of_this_form = earlier and earlier.reads is Reads.PAGES and earlier.calculation == lesson.calculation.name
    if earlier and not (is_of_this_form and has_title(example.pages[0], earlier)):
        lesson = replace(lesson, earlier=None)
    issuer = key_of(name_for(example))
    in_its_title = [
        name for name in _MAY_BE_THE_ISSUER if issuer and key_of(lesson.texts.get(name, "")).startswith(issuer)
    ]
    return PageLearner(example, replace(lesson, in_its_title=in_its_title), find_tank).learnt()


def name_for(example: Example) -> str:
    """The issuer's, as far as it can be told."""
    return next(iter(title_of(example.pages[0])), "") if example.pages else ""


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
        lesson, notes = supplemented(example, lesson, find_tank)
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
