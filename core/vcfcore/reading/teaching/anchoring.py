"""Teaching, step 2: a label for each value, by which reading the example finds that very value again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median_low

from vcfcore.reading.labels import read_label
from vcfcore.reading.layout import NOT_USED
from vcfcore.reading.layouts.saved import Anchor, Position, SavedLayout, Side, TaughtFigure, without_figures
from vcfcore.reading.taught.beside import name_from, without_last_blanks
from vcfcore.reading.taught.finding import Finds, caption_in, captions_on
from vcfcore.reading.taught.loads import Sighting, holds_a_figure
from vcfcore.reading.taught.printed import Cell, Phrase, PrintedPage, overlap, text_of
from vcfcore.reading.teaching.directions import Directions
from vcfcore.reading.teaching.example import Part

_FARTHEST_HEADING = 30  # lines above its label
_MOST_HEADINGS_TRIED = 12
_ALL_DOWN_THE_COLUMN = Position(1, 1000)


class Anchorer:
    """`blank` is the layout with no figures yet. `pages` are those that the first ticket stands on."""

    def __init__(
        self, blank: SavedLayout, pages: Sequence[PrintedPage], parts: Sequence[Part], directions: Directions
    ) -> None:
        self._blank, self._pages, self._directions = blank, pages, directions
        self._values = {part.value for part in parts}
        self._taught = {word for part in parts for word in part.value}
        # Labels are found among the others, for the longer of two that overlap wins, and a row of heads is read as one.
        self._others = {
            part: TaughtFigure(anchors[0], NOT_USED)
            for part in parts
            if (anchors := directions.anchors_for(part.value[0]))
        }
        self.block_count = self._count_blocks()

    def _sightings(self, figure: TaughtFigure, part: Part) -> list[Sighting]:
        others = (other for each, other in self._others.items() if each.value != part.value)
        layout = replace(self._blank, figures=(figure, *(other for other in others if other != figure)))
        return [each for page in self._pages for each in Finds(page, layout).sightings.get(figure, ())]

    def _count_blocks(self) -> int:
        """How many tickets the pages have one after the other, each with all the labels."""
        figures = {part: figure for part, figure in self._others.items() if part.value[0].is_a_figure}
        seen = {part: self._sightings(figure, part) for part, figure in figures.items()}
        # An opening and a closing gauge may have the same labels, and are still one ticket.
        own = {
            (figures[part].anchor, each.label)
            for part in seen
            for each in seen[part]
            if part.value[0] in each.values[0]
        }
        labels_taught = Counter(anchor for anchor, _ in own)
        counts = [len(seen[part]) // max(labels_taught[figure.anchor], 1) for part, figure in figures.items()]
        return max(median_low(counts or [1]), 1)

    def with_its_position(self, anchor: Anchor, part: Part) -> Anchor | None:
        """None if the label does not lead to the value."""
        word = part.value[0]
        if not holds_a_figure(self._blank, TaughtFigure(anchor, part.use)):
            return anchor if name_from(word) == part.value else anchor._replace(word_count=len(part.value))
        further_down = [anchor._replace(which_figure=_ALL_DOWN_THE_COLUMN)] if anchor.side is Side.BELOW else []
        for probe in (anchor, *further_down):
            for sighting in self._sightings(TaughtFigure(probe, NOT_USED), part):
                figures = without_last_blanks([each for each in sighting.values[0] if each.is_a_figure])
                if word in figures:
                    return anchor._replace(which_figure=Position(figures.index(word) + 1, len(figures)))
        return None

    def _is_plain(self, sightings: Sequence[Sighting], value: Phrase) -> bool:
        """Whether the label gives the value and no other, but for those of the other tickets."""
        values = [each.values[0] for each in sightings]
        if value not in values or any(other != value and other in self._values for other in values):
            return False
        return len(values) in (1, self.block_count) or len(set(map(text_of, values))) == 1

    def _headings(self, sighting: Sighting, on_its_page: Sequence[Sighting]) -> Iterator[str]:
        """Words that the label stands under or after, and that stand only there. The likeliest come first."""
        label = sighting.label[0]
        line, page = label.line, label.line.page
        side_by_side = sum(each.label[0].line is line for each in on_its_page)
        earlier = [each.label[0].line.index for each in on_its_page if each.label[0].line.index < line.index]
        top = max(line.index - _FARTHEST_HEADING, *(at + 1 for at in earlier), 0)
        cells = [
            cell
            for above in page.lines[top : line.index + 1]
            for cell in above.cells
            if cell.words[0].order < label.order
        ]

        def rank(cell: Cell) -> tuple[bool, bool, bool, float]:
            distance = line.index - cell.line.index - min(overlap(cell, label), 0)
            return not read_label(cell.text).side, cell.line is not line, len(cell.line.cells) != side_by_side, distance

        for cell in sorted(cells, key=rank)[:_MOST_HEADINGS_TRIED]:
            for caption in dict.fromkeys([caption_in(cell), tuple(cell.words)]):
                heading = without_figures(text_of(caption))
                if (
                    caption
                    and self._taught.isdisjoint(caption)
                    and len(captions_on(page, heading)) in (1, self.block_count)
                ):
                    yield heading

    def _qualified(self, figure: TaughtFigure, part: Part, sightings: Sequence[Sighting]) -> Iterator[TaughtFigure]:
        """Where the label stands several times: by its heading, or failing that by its order."""
        on_its_page = [each for each in sightings if each.label[0].line.page is part.value[0].line.page]
        at = next((at for at, each in enumerate(on_its_page) if each.values[0] == part.value), None)
        if at is None:
            return
        count = len(on_its_page) // self.block_count if len(on_its_page) % self.block_count == 0 else len(on_its_page)
        counted = figure.anchor._replace(which_label=Position(at % count + 1, count))
        for heading in self._headings(on_its_page[at], on_its_page):
            yield figure._replace(anchor=counted._replace(heading=heading))
        yield figure._replace(anchor=counted)

    def _ways(self, part: Part) -> Iterator[TaughtFigure]:
        """A longer label is tried before a heading is, but a heading before another side."""
        anchors = self._directions.anchors_for(part.value[0])
        for side, row in dict.fromkeys((anchor.side, anchor.row) for anchor in anchors):
            placed = (self.with_its_position(each, part) for each in anchors if (each.side, each.row) == (side, row))
            figures = [TaughtFigure(anchor, part.use) for anchor in placed if anchor]
            yield from figures
            for figure in figures[:1]:
                yield from self._qualified(figure, part, self._sightings(figure, part))

    def figure_for(self, part: Part) -> TaughtFigure | None:
        """None if no words on the page lead to the value."""
        for figure in self._ways(part):
            sightings = self._sightings(figure, part)
            if self._is_plain(sightings, part.value):
                self._others[part] = TaughtFigure(figure.anchor, NOT_USED)
                return figure._replace(is_shared=len(sightings) < self.block_count)
        return None
