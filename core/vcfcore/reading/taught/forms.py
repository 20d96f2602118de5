"""What a layout has found on the pages of one form, as a table with a row for each of its tickets."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import combinations
from statistics import median_high

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import quoted
from vcfcore.quantities.figures import mark_shown
from vcfcore.quantities.units import Kind, unit_named
from vcfcore.reading.fields import PRODUCT_NAME, field_of, kind_of, targets_of, units_for
from vcfcore.reading.layout import Layout, Match
from vcfcore.reading.layouts.saved import TOTAL, SavedLayout, TaughtFigure, key_of
from vcfcore.reading.tables import RUNS, LabelledFigure, Table, Total, number_in, unique_labels
from vcfcore.reading.taught.accounting import LooseFigure, figures_left, is_plainly_something_else, likeliest_label
from vcfcore.reading.taught.finding import Finds
from vcfcore.reading.taught.loads import Sighting, holds_a_figure, is_added_up
from vcfcore.reading.taught.printed import Phrase, Word, place_of, text_of
from vcfcore.reading.taught.said import doubts_in, said_on
from vcfcore.reading.taught.words import Sort

Values = dict[TaughtFigure, Phrase]  # of one ticket

_MOST_LOOKED_AT = 200  # of the figures that are left over
_MOST_UNREAD = 20  # that are named


def entry_text(word: Word, calculation: Calculation, target: str) -> str:
    """A figure with its unit, unless that is only the first word of the next label."""
    kind, after = kind_of(calculation, target), word.after
    is_followed = after is not None and after.cell is word.cell
    is_of_another_kind = bool(word.unit) and unit_named(word.unit, kind) not in units_for(calculation, target)
    if is_of_another_kind and (is_followed or kind is Kind.NUMBER):
        return word.text.removesuffix(word.unit).strip()
    return re.sub(r"^[-−] ", "-", word.text.rstrip("°º"))


@lru_cache(maxsize=256)
def labels_of(layout: SavedLayout) -> dict[TaughtFigure, str]:
    """For the figures that are used."""
    return dict(zip(layout.used, unique_labels([figure.anchor.words for figure in layout.used]), strict=True))


def _texts(values: Iterable[Phrase]) -> list[str]:
    return [text_of(value) for value in values]


def _rivals(layout: SavedLayout, values: Values) -> Iterator[tuple[TaughtFigure, TaughtFigure]]:
    """The pairs of figures that are of one field, or that were found in one place."""
    alike: dict[str | Phrase, list[TaughtFigure]] = defaultdict(list)
    for figure in (each for each in values if holds_a_figure(layout, each)):
        alike[figure.use.field].append(figure)
        alike[values[figure]].append(figure)
    for figures in alike.values():
        yield from combinations(figures, 2)


class Form:
    """One printed form, which may go over several pages and hold several tickets."""

    def __init__(self, layout: SavedLayout, pages: Sequence[Finds]) -> None:
        self.layout, self.pages, self._calculation = layout, pages, CALCULATIONS[layout.calculation]
        self._doubts: list[str] = []
        self.sightings = {
            each: [seen for page in pages for seen in page.sightings.get(each, ())] for each in layout.figures
        }
        self._totals: list[Total] = []
        self.tickets = self._tickets()
        for values in self.tickets:
            self._drop_what_disagrees(values)

    @property
    def share_found(self) -> float:
        """Of the figures that the layout uses."""
        figures = [each for each in self.layout.used if holds_a_figure(self.layout, each) and not each.is_optional]
        return sum(bool(self.sightings[figure]) for figure in figures) / max(len(figures), 1)

    def _doubt(self, sentence: str) -> None:
        if sentence not in self._doubts:
            self._doubts.append(sentence)

    # From sightings to tickets

    def _block_count(self) -> int:
        """How often the whole set of labels stands. It is that of most figures, so that one stray label adds none."""
        counts = [len(self.sightings[each]) for each in self.layout.used if holds_a_figure(self.layout, each)]
        repeating = [len(self.sightings[each]) for each in self.layout.used if each.repeats and self.sightings[each]]
        return max(min(repeating) if repeating else median_high(counts or [0]), 1)

    def _in_each_block(self, figure: TaughtFigure, count: int) -> list[Sighting | None]:
        found = self.sightings[figure]
        if len(found) == count:
            return list(found)
        is_a_name = not holds_a_figure(self.layout, figure)
        is_the_same = len({tuple(_texts(each.values)) for each in found}) == 1
        is_above_a_table = any(each.repeats for each in self.layout.used) or figure.is_shared
        stands_for_all = not figure.repeats and (is_a_name or is_above_a_table)
        if is_the_same and (stands_for_all or len(found) > count):
            return [found[0]] * count
        if found and not is_a_name:
            self._doubt(f"{quoted(figure.anchor.words)} stands {len(found)} times where {count} were expected.")
        return [None] * count

    def _tickets(self) -> list[Values]:
        """A second copy of a block is left out."""
        count, tickets, seen = self._block_count(), list[Values](), list[list[list[str]]]()
        in_blocks = {figure: self._in_each_block(figure, count) for figure in self.layout.used}
        for nth in range(count):
            block = {figure: sighting for figure, found in in_blocks.items() if (sighting := found[nth])}
            texts = [_texts(sighting.values) for sighting in block.values()]
            if texts not in seen or self.layout.repeats == RUNS:
                seen.append(texts)
                self._note_totals(block, len(tickets))
                tickets += self._tickets_in(block)
        return tickets

    def _tickets_in(self, block: dict[TaughtFigure, Sighting]) -> list[Values]:
        count = max(
            (len(each.values) for figure, each in block.items() if holds_a_figure(self.layout, figure)), default=1
        )
        tickets: list[Values] = [{} for _ in range(count)]
        for figure, sighting in block.items():
            values = sighting.values if figure.repeats else sighting.values * count
            for ticket, value in zip(tickets, values if len(values) == count else (), strict=False):
                if value:
                    ticket[figure] = value
        return tickets

    def _note_totals(self, block: dict[TaughtFigure, Sighting], tickets_before: int) -> None:
        for figure, sighting in block.items():
            for name, value, count in sighting.totals:
                where = f"page {value[0].line.page.index + 1}"
                self._totals.append(
                    Total(labels_of(self.layout)[figure], text_of(value), name, where, tickets_before + count)
                )

    def _disagree(self, values: Values, one: TaughtFigure, other: TaughtFigure) -> bool:
        """A field that the example had in two places must be the same in both, and a figure can be only one thing."""
        if one.use.field == other.use.field:
            return self._number(values[one]) != self._number(values[other])
        return values[one] == values[other] and one.anchor != other.anchor

    def _drop_what_disagrees(self, values: Values) -> None:
        for one, other in [pair for pair in _rivals(self.layout, values) if self._disagree(values, *pair)]:
            both = f"{quoted(one.anchor.words)} and {quoted(other.anchor.words)}"
            self._doubt(f"It is not clear which of the figures at {both} is meant.")
            values.pop(one, None)
            values.pop(other, None)

    def _number(self, value: Phrase) -> Decimal | None:
        return number_in(text_of(value), self.layout.decimal_mark or ".")

    # What is left, and what is lacking

    def _amounts(self) -> list[Decimal]:
        values = (value for each in self.tickets for figure, value in each.items() if is_added_up(self.layout, figure))
        return [abs(number) for value in values if (number := self._number(value))]

    def figures_left(self) -> list[Word]:
        """Those that a ticket of any size would have to account for."""
        return [word for page in self.pages for word in figures_left(page, None)]

    def _unread(self) -> list[LooseFigure]:
        amounts = self._amounts()
        words = [word for page in self.pages for word in figures_left(page, amounts)]
        left = [LooseFigure(word, likeliest_label(word)) for word in words[:_MOST_LOOKED_AT]]
        if sum(not figure.label for figure in left) <= self.layout.loose_figures:
            left = [figure for figure in left if figure.label]
        return [figure for figure in left if not is_plainly_something_else(figure)][:_MOST_UNREAD]

    def _not_found(self) -> list[TaughtFigure]:
        wanted = [each for each in self.layout.used if holds_a_figure(self.layout, each) and not each.is_optional]
        fields = [{figure.use.field for figure in values} for values in self.tickets]
        return [figure for figure in wanted if any(figure.use.field not in found for found in fields)]

    def _doubts_in_its_words(self) -> list[str]:
        has_a_product = any(figure.use.field == PRODUCT_NAME for figure in self.tickets[0])
        return doubts_in(said_on(each.page for each in self.pages), self.layout, has_a_product)

    def _decimal_mark(self) -> str:
        """The example's, unless the figures plainly have the other."""
        taught = self.layout.decimal_mark or "."
        other = "," if taught == "." else "."
        texts = [
            value[0].text
            for each in self.tickets
            for figure, value in each.items()
            if holds_a_figure(self.layout, figure)
        ]
        if any(mark_shown(text) == taught for text in texts) or all(mark_shown(text) != other for text in texts):
            return taught
        self._doubt("Its decimal mark is not that of the example.")
        return other

    # As a table

    def _cell(self, figure: TaughtFigure, value: Phrase) -> str:
        if not value or value[0].sort is Sort.BLANK:
            return ""
        if holds_a_figure(self.layout, figure):
            return entry_text(value[0], self._calculation, figure.use.field)
        text = text_of(value).rstrip(".,;")
        is_the_taught_liquid = figure.use.field == PRODUCT_NAME and key_of(text) in map(key_of, self.layout.products)
        return "" if is_the_taught_liquid else text

    def _match(self) -> Match:
        layout, targets, not_found = self.layout, targets_of(self._calculation), self._not_found()
        uses = {label: figure.use for figure, label in labels_of(layout).items()}
        applied = Layout(layout.calculation, uses, layout.constants, self._decimal_mark(), layout.repeats)
        lacking = [
            f"{targets[each.use.field].label} was not found at {quoted(each.anchor.words)}." for each in not_found
        ]
        fields = tuple(dict.fromkeys(field_of(figure.use.field) for figure in not_found))
        return Match(layout.name, applied, (*lacking, *self._doubts, *self._doubts_in_its_words()), fields)

    def _totals_said_again(self) -> list[Total]:
        totals = []
        for figure in (each for each in self.layout.figures if each.use.field == TOTAL):
            for value in (value for each in self.sightings[figure] for value in each.values if value):
                where = f"page {value[0].line.page.index + 1}"
                totals.append(Total("", text_of(value), figure.anchor.words, where, len(self.tickets)))
        return totals

    def table(self, source: str) -> Table:
        used, unread = self.layout.used, self._unread()
        labels = unique_labels([*labels_of(self.layout).values(), *(figure.label or "Unlabelled" for figure in unread)])
        table = Table(source, repeats=self.layout.repeats, match=self._match())
        is_one_of_several = len(self.tickets) > 1
        for at, label in enumerate(labels):
            is_the_same = at >= len(used) or len({values.get(used[at]) for values in self.tickets}) == 1
            table.figures.append(LabelledFigure(label, at, is_one_of_several and is_the_same))
        for values in self.tickets:
            found = [*(values.get(figure, ()) for figure in used), *((figure.word,) for figure in unread)]
            table.rows.append([*map(self._cell, used, found), *(figure.word.text for figure in unread)])
            table.places.append({label: place_of(value) for label, value in zip(labels, found, strict=True) if value})
            table.numbers.append(self.pages[0].page.index + 1)
        table.totals = [*self._totals, *self._totals_said_again()]
        return table
