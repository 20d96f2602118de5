"""The words at the top of a form, by which it is told from other issuers' forms."""

import re
from collections.abc import Collection

from vcfcore.reading.labels import NAMES, read_label
from vcfcore.reading.layouts.saved import LONGEST_NAME, without_figures
from vcfcore.reading.taught.finding import caption_in
from vcfcore.reading.taught.printed import Cell, Phrase, PrintedPage, Word, text_of

_YEAR = re.compile("20[0-9]{2}")
_MONTH = re.compile("january|february|march|april|may|june|july|august|september|october|november|december")
_LINES_OF_A_TITLE = 5
_WORDS_OF_AN_ISSUER = 6
_WORDS_OF_A_KIND = 3  # as in "Barge ullage report"; what follows may change


def _stands_free(cell: Cell, values: Collection[Word]) -> bool:
    """Whether it is neither a label nor what a label leads to, nor a greeting."""
    caption, before, after = caption_in(cell), cell.words[0].before, cell.words[-1].after
    if not caption or caption[-1].ends_a_label or cell.text.endswith(",") or any(word in values for word in caption):
        return False
    is_a_label = after is not None and (not after.cell.holds_words or after in values)
    follows_a_label = before is not None and (before.ends_a_label or _is_label_of_a_name(before.cell.text))
    has_a_value = len(caption) < len(cell.words) and cell.line.index > 0
    return not (is_a_label or follows_a_label or has_a_value or _is_label_of_a_name(cell.text))


def _is_label_of_a_name(text: str) -> bool:
    label = read_label(text)
    return label.name in NAMES and label.name != "ticket" and not label.is_doubtful


def _lasting_words(cell: Cell) -> Phrase:
    """Those of its caption that come before any month. In another language, a month is known by its year."""
    caption = caption_in(cell)
    for at, word in enumerate(caption[1:], 1):
        after = word.after
        has_a_year = after is not None and after.cell is cell and bool(_YEAR.fullmatch(after.text))
        if has_a_year or _MONTH.fullmatch(word.key):
            return caption[:at]
    return caption


def _names_the_kind(cell: Cell) -> bool:
    """As "Bill of lading" does."""
    return bool(read_label(text_of(caption_in(cell))).ideas & {"ticket", "paper"})


def title_of(page: PrintedPage, values: Collection[Word] = ()) -> tuple[str, ...]:
    """The issuer's name and the kind of form, as far as they can be told. `values` are the ticket's own words."""
    cells: list[Cell] = []
    for line in page.lines[:_LINES_OF_A_TITLE]:
        if cells and line.has_figures:
            break
        cells += [cell for cell in line.cells if _stands_free(cell, values)]
    names = [_lasting_words(cell)[:_WORDS_OF_AN_ISSUER] for cell in cells if not _names_the_kind(cell)]
    kinds = [_lasting_words(cell)[:_WORDS_OF_A_KIND] for cell in cells if _names_the_kind(cell)]
    parts = [*names[:1], *kinds, *names[1:]][:2]
    return tuple(without_figures(text_of(part))[:LONGEST_NAME] for part in parts)
