"""The figures on a page that a layout has no place for. Each is plainly something else, or else it is unread."""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.units import AMOUNTS, KIND_OF, unit_named
from vcfcore.reading.labels import NAMES, read_label
from vcfcore.reading.pages.tokens import BASE_TEMPERATURE
from vcfcore.reading.tables import number_in
from vcfcore.reading.taught.below import cell_over, first_row_under
from vcfcore.reading.taught.beside import is_passed_by
from vcfcore.reading.taught.finding import Finds
from vcfcore.reading.taught.printed import Cell, Phrase, Word, text_of
from vcfcore.reading.taught.words import Sort

_HAS_DECIMALS = re.compile(r"[0-9][.,][0-9]")
_NEAR_AN_AMOUNT = Decimal("0.25")  # as a share of it


class LooseFigure(NamedTuple):
    word: Word
    label: str  # the likeliest; it is empty if no words stand near


def _is_in_a_label(word: Word, values: Collection[Word]) -> bool:
    if word in values or word.sort in (Sort.DATE, Sort.BLANK):
        return False
    if word.sort is Sort.CODE:  # as in "Table 6B", but not after a colon
        return not (word.before and word.before.ends_a_label and word.before.cell is word.cell)
    return word.may_be_in_a_label or (word.sort is Sort.WORD and not word.cell.holds_figures)


def words_before(word: Word, values: Collection[Word] = ()) -> Phrase:
    """The nearest on its line that may be its label, past any other figures. `values` are known to be none."""
    last = word.before
    while last and not (_is_in_a_label(last, values) and not (is_passed_by(last) and len(last.cell.words) == 1)):
        last = last.before
    label = [last] if last else []
    while label and (before := label[0].before) and before.cell is label[0].cell:
        if before.ends_a_label or not _is_in_a_label(before, values):
            break
        label.insert(0, before)
    if label and not any(each.has_letters for each in label):  # such as the @ between a gravity and its temperature
        return words_before(label[0], values)
    return tuple(label)


def _head_of(word: Word) -> Cell | None:
    """Not words that merely stand somewhere above it."""
    head = cell_over(word)
    if head is None or first_row_under(head) is word.line:
        return head if head and not head.line.has_figures else None
    is_in_a_row = sum(cell.holds_figures for cell in word.line.cells) > 1
    return head if is_in_a_row else None


def likeliest_label(word: Word) -> str:
    """Empty where no words stand at it."""
    beside = words_before(word)
    if beside and (beside[-1].cell is word.cell or beside[-1].ends_a_label):
        return text_of(beside)
    head = _head_of(word)
    if head is None:
        return text_of(beside)
    if not beside or beside[-1].after is not word:
        return head.text
    is_a_box = read_label(head.text).meanings and not read_label(text_of(beside)).meanings
    return head.text if is_a_box else text_of(beside)


def _is_like_a_quantity(word: Word, amounts: Collection[Decimal] | None) -> bool:
    """Of a number among words, which may as well be part of a name, an address or a label."""
    if word.may_be_in_a_label and BASE_TEMPERATURE.match(word.text):
        return False
    if (word.before and word.before.ends_a_label) or word.unit or _HAS_DECIMALS.search(word.text):
        return True
    number = number_in(word.text, ".") or 0
    is_near_an_amount = amounts is None or any(abs(number - each) <= _NEAR_AN_AMOUNT * each for each in amounts)
    label = read_label(text_of(words_before(word)))
    return (is_near_an_amount and not word.may_be_in_a_label) or (label.is_of_a_figure and not label.is_doubtful)


def figures_left(finds: Finds, amounts: Collection[Decimal] | None = ()) -> Iterator[Word]:
    """Those that could bear on a ticket, which a zero does not.

    A whole number among words counts if it is near one of the ticket's `amounts`. With None, any one does.
    """
    for word in finds.page.words:
        if word.sort is not Sort.NUMBER or word in finds.accounted or word.is_zero:
            continue
        if word.cell.holds_figures or _is_like_a_quantity(word, amounts):
            yield word


def is_plainly_something_else(figure: LooseFigure) -> bool:
    label = read_label(figure.label)
    if KIND_OF.get(unit_named(figure.word.unit) or "") in AMOUNTS or label.is_doubtful:
        return False
    return label.is_something_else or (label.name in NAMES and not _HAS_DECIMALS.search(figure.word.text))
