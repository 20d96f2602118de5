"""A document's pages as something to point at: where a value stands, and what stands at a place."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import NamedTuple

from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.formats.opening import Document
from vcfcore.formats.page import Place
from vcfcore.quantities.parsing import with_decimal_mark, with_unit
from vcfcore.reading.cells import inches_in
from vcfcore.reading.fields import GAUGES, holds_figures, units_for
from vcfcore.reading.labels import read_label
from vcfcore.reading.layout import Use
from vcfcore.reading.taught.accounting import likeliest_label, words_before
from vcfcore.reading.taught.below import cell_over, stack_on
from vcfcore.reading.taught.beside import name_from
from vcfcore.reading.taught.forms import entry_text
from vcfcore.reading.taught.printed import Cell, Phrase, PrintedPage, Word, place_of, text_of
from vcfcore.reading.taught.words import Sort
from vcfcore.reading.teaching.matching import Wanted
from vcfcore.worksheets.fields import squeezed

_MOST_PAGES = 12  # that one example is looked for on
_FRACTIONS = ("fraction", "quarters", "eighths", "sixteenths")
_WORDS_AFTER = 3


class Part(NamedTuple):
    use: Use
    value: Phrase


class Spot(NamedTuple):
    """Where a value stands. A gauge may stand in parts: feet, inches and a fraction."""

    parts: tuple[Part, ...]
    labels: Sequence[str]

    @property
    def word(self) -> Word:
        return self.parts[0].value[0]

    @property
    def text(self) -> str:
        return text_of(self.parts[0].value)

    @property
    def places(self) -> tuple[Place, ...]:
        return tuple(place_of(part.value) for part in self.parts)


def words_after(word: Word) -> Phrase:
    """Those in its cell that may be its label, as in "8,500 gross gallons"."""
    words: list[Word] = []
    for each in word.cell.words[word.cell.words.index(word) + 1 :][:_WORDS_AFTER]:
        if each.sort is not Sort.WORD or each.ends_a_label:
            break
        words.append(each)
    return tuple(words)


def _labels_of(word: Word) -> list[str]:
    """The likeliest first."""
    head, beside = cell_over(word), words_before(word)
    is_in_a_column = head is not None and not (beside and (beside[-1].cell is word.cell or beside[-1].ends_a_label))
    heads = (
        [" ".join(cell.text for cell in stack_on(head, depth)) for depth in (1, 2)] if head and is_in_a_column else []
    )
    labels = [likeliest_label(word), *heads, text_of(beside), text_of(words_after(word))]
    return list(dict.fromkeys(filter(None, labels)))


def _names_in(cell: Cell) -> Iterator[Phrase]:
    """The parts of a cell that could be clicked for a name: all of it, or what follows a colon."""
    starts = [word for word in cell.words if word is cell.words[0] or (word.before and word.before.ends_a_label)]
    yield from filter(None, map(name_from, starts))


class Example:
    def __init__(self, document: Document, first_page: int = 0) -> None:
        self.document, self.first_page = document, first_page
        self.labels_of = cache(_labels_of)
        self.page = cache(self._page)

    def _page(self, index: int) -> PrintedPage:
        return PrintedPage((self.document.pages or [])[index], index)

    @cached_property
    def pages(self) -> list[PrintedPage]:
        """From the first that has any words."""
        indices = range(self.first_page, len(self.document.pages or ()))[:_MOST_PAGES]
        pages = [self.page(index) for index in indices]
        return pages[next((at for at, page in enumerate(pages) if page.lines), len(pages)) :]

    @cached_property
    def numbers(self) -> list[Word]:
        return [word for page in self.pages for word in page.words if word.sort is Sort.NUMBER]

    @cached_property
    def decimal_mark(self) -> str:
        """That which its figures show, or else a point."""
        with suppress(InputError):
            return decimal_mark_of((word.text for word in self.numbers if not word.cell.is_a_sentence), ",")
        return "."

    def spots_of(self, wanted: Wanted, mark: str) -> list[Spot]:
        """In the order of reading."""
        if wanted.quantity is None:
            return list(self._spots_of_a_name(wanted))
        spots = []
        for word in self.numbers:
            text = entry_text(word, wanted.calculation, wanted.name)
            if use := wanted.use_for(text, partial(self.labels_of, word), mark):
                spots.append(Spot((Part(use, (word,)),), self.labels_of(word)))
        return spots or list(self._spots_of_a_gauge(wanted, mark))

    def _spots_of_a_name(self, wanted: Wanted) -> Iterator[Spot]:
        key = squeezed(wanted.text)
        for first in (
            word for page in self.pages for word in page.words if key.startswith(squeezed(word.text)[:1] or " ")
        ):
            rest = first.cell.words[first.cell.words.index(first) :]
            for name in (tuple(rest[:count]) for count in range(1, len(rest) + 1)):
                text = squeezed(text_of(name))
                if text == key or (first.sort is Sort.DATE and wanted.name == "date" and text.startswith(key)):
                    yield Spot((Part(Use(wanted.name), name),), self.labels_of(first))
                if len(text) >= len(key):
                    break

    def _spots_of_a_gauge(self, wanted: Wanted, mark: str) -> Iterator[Spot]:
        """One whose feet, inches and fraction stand in boxes of their own."""
        if wanted.name not in GAUGES or not wanted.quantity or wanted.quantity.unit != "in":
            return
        for feet in self.numbers:
            words = [word for word in feet.line.words[feet.index :] if word.sort is Sort.NUMBER]
            for parts in (("feet", "inches"), *(("feet", "inches", fraction) for fraction in _FRACTIONS)):
                inches = [inches_in(word.text, part, mark) for word, part in zip(words, parts, strict=False)]
                if (
                    len(inches) == len(parts)
                    and None not in inches
                    and sum(filter(None, inches)) == wanted.quantity.number
                ):
                    uses = (Use(f"{wanted.name}_{part}") for part in parts)
                    yield Spot(
                        tuple(Part(use, (word,)) for use, word in zip(uses, words, strict=False)), self.labels_of(feet)
                    )
                    break

    # For the window

    def places_of_typed(
        self, calculation: Calculation, name: str, text: str, mark: str, before: Sequence[Place]
    ) -> tuple[Place, ...]:
        """Where an entry stands: where it did `before`, or else in the one place that the labels leave."""
        with suppress(InputError):
            wanted = Wanted.of(calculation, name, text, mark)
            spots = self.spots_of(wanted, self.decimal_mark)
            spots = [each for each in spots if each.places == before] or wanted.by_their_labels(
                spots, self.decimal_mark
            )
            return spots[0].places if len(spots) == 1 else ()
        return ()

    def choosable(self, page_index: int, is_for_a_figure: bool) -> list[Place]:
        """What can be clicked on a page, in the order of reading."""
        page = self.page(page_index)
        if is_for_a_figure:
            return [place_of([word]) for word in page.words if word.sort is Sort.NUMBER]
        names = [name for cell in page.cells if not cell.is_a_sentence for name in _names_in(cell)]
        codes = [(word,) for word in page.words if word.sort is not Sort.WORD]
        return sorted({place_of(each) for each in (*names, *codes)})

    def entry_at(self, place: Place, calculation: Calculation, name: str, mark: str) -> str:
        """What a click there puts in the field, with that decimal mark. Its label may give the unit."""
        words = self.page(place.page).words_at(place)
        if not holds_figures(calculation, name):
            return text_of(words).rstrip(".,;")
        word = words[0]
        if word.is_zero and not any(map(str.isdigit, word.text)):  # such as "Nil"
            return "0"
        units = (read_label(label).unit for label in self.labels_of(word)[:2] if calculation.fields[name].units)
        unit = next((unit for unit in units if unit in units_for(calculation, name)), "")
        return with_decimal_mark(with_unit(entry_text(word, calculation, name), unit), self.decimal_mark, mark)
