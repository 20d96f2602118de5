"""Finds a layout's figures on one page, each by its label and the direction from it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice

from vcfcore.reading.fields import IGNORE
from vcfcore.reading.layouts.saved import ONLY, Anchor, SavedLayout, Side, TaughtFigure
from vcfcore.reading.tables import ROWS
from vcfcore.reading.taught.below import Row, first_row_under, heads_on, rows_under
from vcfcore.reading.taught.beside import (
    figure_before,
    figures_after,
    labels_on,
    name_from,
    names_after,
    without_last_blanks,
)
from vcfcore.reading.taught.columns import under_figures, under_heads
from vcfcore.reading.taught.loads import Load, LoadIs, LoadSorter, Sighting, holds_a_figure
from vcfcore.reading.taught.printed import Cell, Phrase, PrintedLine, PrintedPage, Word, overlap, text_of
from vcfcore.reading.taught.words import Sort

_CHARACTERS_TO_A_LINE = 3  # when a distance across is set against one down
_CHARACTERS_TO_A_WHOLE_LINE = 1000  # so that any label on the heading's own line is nearer than one under it

Head = tuple[TaughtFigure, list[Cell]]  # with its stack of cells


def captions_on(page: PrintedPage, caption: str) -> list[Phrase]:
    """Where these words start a cell. A date or a number may follow them, but no other word."""
    starts = (phrase for phrase in page.phrases(caption) if phrase[0] is phrase[0].cell.words[0])
    return [
        phrase for phrase in starts if phrase == caption_in(phrase[0].cell) or phrase[-1] is phrase[0].cell.words[-1]
    ]


def caption_in(cell: Cell) -> Phrase:
    """The words that it starts with, up to a colon or the first that may change from ticket to ticket."""
    caption: list[Word] = []
    for word in cell.words:
        if word.sort is not Sort.WORD:
            break
        caption.append(word)
        if word.ends_a_label:
            break
    return tuple(caption)


def _distance(heading: Phrase, sighting: Sighting) -> float:
    label = sighting.label[0]
    lines_down = label.line.index - heading[0].line.index
    gap = max(-overlap(heading[0].cell, label.cell), 0)
    if not lines_down:  # the heading starts the label's own row
        return gap / _CHARACTERS_TO_A_WHOLE_LINE if label.index > heading[-1].index else float("inf")
    return lines_down + gap / _CHARACTERS_TO_A_LINE if lines_down > 0 else float("inf")


def _meant_among(sightings: list[Sighting], anchor: Anchor, page: PrintedPage) -> list[Sighting]:
    """None, if the label does not stand as often as it did on the example."""
    nth, of = anchor.which_label
    if not sightings or len(sightings) % of:
        return []
    if not anchor.heading:
        return sightings[nth - 1 :: of]
    meant = []
    for heading in captions_on(page, anchor.heading):
        distances = [_distance(heading, each) for each in sightings]
        if min(distances) < float("inf"):
            meant.append(sightings[distances.index(min(distances))])
    return list(dict.fromkeys(meant))


def _given_to_rows(sightings: list[Sighting], rows: Sequence[PrintedLine]) -> list[Sighting]:
    """A row may have a second line, on which each figure has its label beside it. Two for one row count as none."""
    starts, values = [line.index for line in rows], [list[Phrase]() for _ in rows]
    for sighting in sightings:
        if rows_before := bisect_right(starts, sighting.label[0].line.index):
            values[rows_before - 1] += sighting.values
    return [Sighting(sightings[0].label, [each[0] if len(each) == 1 else () for each in values])] if any(values) else []


def _picked(figures: list[Word], figure: TaughtFigure) -> Phrase:
    """None, if there are not as many as on the example: they could not then be told apart."""
    if figure.use.field == IGNORE:
        return tuple(figures)
    nth, of = figure.anchor.which_figure
    return (figures[nth - 1],) if of in (len(figures), len(without_last_blanks(figures))) else ()


def _cut_short(name: Phrase, anchor: Anchor) -> Phrase:
    return name[: anchor.word_count or None]


def _name_of_row(row: Row, values: Iterable[Phrase]) -> str:
    first = row.line.cells[0]
    return "" if first.holds_figures and any(first.words[0] in value for value in values) else first.text


class Finds:
    """`accounted` has every word that is part of a known label, or that stands at one."""

    def __init__(self, page: PrintedPage, layout: SavedLayout) -> None:
        self.page, self._layout = page, layout
        self.sightings: dict[TaughtFigure, list[Sighting]] = defaultdict(list)
        self.tables: list[list[Load]] = []
        self._ticket_rows: list[PrintedLine] = []  # of the page's first table
        labels, heads = self._labels(), self._heads()
        self._in_labels = {word for found in labels.values() for label in found for word in label}
        self._in_heads = {word for _, stack in heads for cell in stack for word in cell.words}
        self.accounted = self._in_labels | self._in_heads
        self._find_beside(labels)
        self._beside = self._words_found()
        self._find_at_heads(heads)
        self._keep_those_meant()
        self.accounted |= self._words_found()

    def _words_found(self) -> set[Word]:
        sightings = (each for found in self.sightings.values() for each in found)
        return {word for each in sightings for value in each.values for word in value}

    def _keep_those_meant(self) -> None:
        for figure, found in self.sightings.items():
            anchor = figure.anchor
            if anchor.side is Side.RIGHT and figure.repeats and self._layout.repeats == ROWS:
                self.sightings[figure] = _given_to_rows(found, self._ticket_rows)
            elif anchor.heading or anchor.which_label != ONLY:
                self.sightings[figure] = _meant_among(found, anchor, self.page)

    def _labels(self) -> dict[TaughtFigure, list[Phrase]]:
        """A label that is part of a longer one is none."""
        beside = [each for each in self._layout.figures if each.anchor.side in (Side.RIGHT, Side.LEFT)]
        labels = {figure: labels_on(self.page, figure.anchor) for figure in beside}
        longest: dict[tuple[Side, Word], int] = defaultdict(int)
        for figure, found in labels.items():
            for label in found:
                for word in label:
                    longest[figure.anchor.side, word] = max(longest[figure.anchor.side, word], len(label))
        return {
            figure: [label for label in found if longest[figure.anchor.side, label[0]] == len(label)]
            for figure, found in labels.items()
        }

    def _heads(self) -> list[Head]:
        """Of two that end in one cell, the one with more lines is meant."""
        figures = (each for each in self._layout.figures if each.anchor.side in (Side.BELOW, Side.ABOVE))
        heads = [(figure, stack) for figure in figures for stack in heads_on(self.page, figure.anchor.label)]
        depths = {stack[-1]: len(stack) for _, stack in sorted(heads, key=lambda head: len(head[1]))}
        return [(figure, stack) for figure, stack in heads if len(stack) == depths[stack[-1]]]

    def _note(self, figure: TaughtFigure, label: Sequence[Word], value: Phrase) -> None:
        if value:
            self.sightings[figure].append(Sighting(tuple(label), [value]))

    # Beside a label

    def _values_after(self, figure: TaughtFigure, label: Phrase) -> list[Phrase]:
        if holds_a_figure(self._layout, figure):
            return [(word,) for word in figures_after(label, self._in_labels)]
        return [_cut_short(name, figure.anchor) for name in names_after(label, figure.anchor, self._in_labels)]

    def _value_beside(self, figure: TaughtFigure, label: Phrase) -> Phrase:
        if figure.anchor.side is Side.LEFT:
            return tuple(figure_before(label))
        if holds_a_figure(self._layout, figure):
            return _picked(figures_after(label, self._in_labels), figure)
        return next(iter(self._values_after(figure, label)), ())

    def _find_beside(self, labels: dict[TaughtFigure, list[Phrase]]) -> None:
        across: dict[TaughtFigure, list[Sighting]] = {}
        for figure, found in labels.items():
            if figure.repeats and figure.is_used and self._layout.repeats != ROWS:
                rows = [Sighting(label, self._values_after(figure, label)) for label in found]
                across[figure] = [row for row in rows if row.values]
                continue
            for label in found:
                self._note(figure, label, self._value_beside(figure, label))
        for nth in range(max(map(len, across.values()), default=0)):
            self._read_columns({figure: rows[nth] for figure, rows in across.items() if nth < len(rows)})

    def _read_columns(self, rows: dict[TaughtFigure, Sighting]) -> None:
        """Each column is a ticket, a run or a total."""
        of_figures = [row for figure, row in rows.items() if holds_a_figure(self._layout, figure)]
        if not of_figures:
            return
        fullest = [value[0] for value in max(of_figures, key=lambda row: len(row.values)).values]
        spread = {figure: under_figures(row.values, fullest) for figure, row in rows.items()}
        loads = []
        for at, name in enumerate(_names_of_columns(fullest)):
            values = {figure: tuple(columns[at]) for figure, columns in spread.items() if columns[at]}
            loads.append(Load(name, values))
        self._sort(loads, {figure: row.label for figure, row in rows.items()})

    def _sort(self, loads: list[Load], labels: dict[TaughtFigure, Phrase]) -> None:
        sorter = LoadSorter(self._layout, list(labels))
        sorter.sort(loads)
        self.tables.append(loads)
        for figure, label in labels.items():
            if any((sighting := sorter.sighting_of(figure, label, loads)).values):
                self.sightings[figure].append(sighting)
        known = (load for load in loads if load.kind is not LoadIs.UNKNOWN)
        self.accounted.update(word for load in known for value in load.values.values() for word in value)

    # Under a head, or above one

    def _value_in(self, figure: TaughtFigure, words: list[Word]) -> Phrase:
        words = [word for word in words if word not in self._beside and word not in self._in_heads]
        if not words:
            return ()
        if figure.use.field == IGNORE:  # after words, a figure has a label of its own
            return tuple(word for word in words if words[0].cell.holds_figures or word.cell is words[0].cell)
        if not holds_a_figure(self._layout, figure):
            return _cut_short(name_from(words[0]), figure.anchor)
        is_a_name = words[0].has_letters and not figure.anchor.is_in_text
        return () if is_a_name else _picked([word for word in words if word.is_a_figure], figure)

    def _find_at_heads(self, heads: list[Head]) -> None:
        by_first_row: dict[PrintedLine, list[Head]] = defaultdict(list)
        for figure, stack in heads:
            if figure.anchor.side is Side.ABOVE:
                self._find_above(figure, stack[-1])
            elif first_row := first_row_under(stack[-1]):
                by_first_row[first_row].append((figure, stack))
        head_lines = {stack[-1].line for _, stack in heads}
        for first_row in sorted(by_first_row, key=lambda line: line.index):
            together = by_first_row[first_row]
            rows = rows_under([stack for _, stack in together], first_row, head_lines)
            needs_all = any(each.repeats or each.anchor.row or each.anchor.which_figure != ONLY for each, _ in together)
            self._read_rows(together, list(islice(rows, None if needs_all else 1)))

    def _find_above(self, figure: TaughtFigure, head: Cell) -> None:
        if head.line.index:
            columns = under_heads(self.page.lines[head.line.index - 1], head.line.cells)
            self._note(figure, head.words, self._value_in(figure, columns[head.line.cells.index(head)]))

    def _read_rows(self, heads: list[Head], rows: list[Row]) -> None:
        repeating: dict[TaughtFigure, Cell] = {}
        for figure, (*_, head) in heads:
            if figure.repeats and figure not in repeating:
                repeating[figure] = head
            elif figure.anchor.row:
                self._find_in_named_rows(figure, head, rows)
            else:
                self._find_in_the_first_row(figure, head, rows)
        if any(figure.is_used and holds_a_figure(self._layout, figure) for figure in repeating):
            self._read_tickets(repeating, rows)
        else:
            self._read_another_table(repeating, rows)

    def _find_in_the_first_row(self, figure: TaughtFigure, head: Cell, rows: list[Row]) -> None:
        """Rows that have no names are told by their order, as the figures in one box are."""
        is_further_down = figure.anchor.which_figure.of > len(rows[0].figures_under(head)) > 0
        words = [word for row in (rows if is_further_down else rows[:1]) for word in row.under[head]]
        self._note(figure, head.words, self._value_in(figure, words))

    def _read_tickets(self, heads: dict[TaughtFigure, Cell], rows: list[Row]) -> None:
        loads = {row.line: self._load_in(row, heads) for row in rows}
        self._sort(list(loads.values()), {figure: tuple(head.words) for figure, head in heads.items()})
        self._ticket_rows = self._ticket_rows or [line for line, load in loads.items() if load.kind is LoadIs.TICKET]

    def _read_another_table(self, heads: dict[TaughtFigure, Cell], rows: list[Row]) -> None:
        """Such as one of seals. A line under it that has few of its figures is none of its rows."""
        like_the_first = [row for row in rows if 2 * len(row.heads_of_figures) > len(rows[0].heads_of_figures)]
        for figure, head in heads.items():
            values = [self._value_in(figure, row.under[head]) for row in like_the_first]
            self.sightings[figure].append(Sighting(tuple(head.words), values))

    def _find_in_named_rows(self, figure: TaughtFigure, head: Cell, rows: list[Row]) -> None:
        named = {caption[0].line for caption in captions_on(self.page, figure.anchor.row)}
        for row in rows:
            if row.line in named:
                self._note(figure, head.words, self._value_in(figure, row.under[head]))

    def _load_in(self, row: Row, heads: dict[TaughtFigure, Cell]) -> Load:
        values = {figure: self._value_in(figure, row.under[head]) for figure, head in heads.items()}
        used = (value for figure, value in values.items() if figure.is_used)
        return Load(_name_of_row(row, used), values, round(row.line.cells[0].left / _CHARACTERS_TO_A_LINE))


def _names_of_columns(row: Sequence[Word]) -> list[str]:
    """What heads each of a row's figures: words, or a count from 1."""
    for line in reversed(row[0].line.page.lines[: row[0].line.index]):
        over = under_heads(line, row)
        names = [text_of(words) for words in over]
        if names[:2] == ["1", "2"] or any(word.has_letters for words in over for word in words):
            return names
    return [""] * len(row)
