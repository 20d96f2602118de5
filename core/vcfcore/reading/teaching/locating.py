"""Teaching, step 1: where each of the first ticket's values stands. Of two places, the labels choose, or we ask."""

from collections.abc import Iterator, Sequence
from statistics import mean

from vcfcore.reading.layouts.saved import key_of
from vcfcore.reading.taught.below import cell_over
from vcfcore.reading.taught.forms import entry_text
from vcfcore.reading.taught.printed import Word, overlap
from vcfcore.reading.teaching.example import Example, Spot
from vcfcore.reading.teaching.lesson import Lesson
from vcfcore.reading.teaching.matching import Wanted, best_of, target_of
from vcfcore.worksheets.lines import CLOSING, OF_A_RUN

_LINES_TO_A_PAGE = 100
_CHARACTERS_TO_A_LINE = 3


def part_of_ticket(name: str) -> str:
    """A closing gauge's figures stand together, and so do a run's."""
    if OF_A_RUN.search(name):
        return "run"
    return "closing" if CLOSING in name or "transferred" in name else ""


def is_in_a_row(word: Word) -> bool:
    """Whether its cell is next to another of figures."""
    cells = word.line.cells
    at = cells.index(word.cell)
    return any(cell.holds_figures for cell in cells[max(at - 1, 0) : at + 2] if cell is not word.cell)


def _distance(one: Word, other: Word) -> float:
    lines = _LINES_TO_A_PAGE * abs(one.line.page.index - other.line.page.index) + abs(one.line.index - other.line.index)
    return lines + max(-overlap(one, other), 0) / _CHARACTERS_TO_A_LINE


def _down_from(word: Word) -> Iterator[Word]:
    for line in word.line.page.lines[word.line.index :]:
        yield from (each for each in line.words if each.is_a_figure and overlap(each, word) > 0)


def _has_one_label(one: Spot, other: Spot) -> bool:
    """As the same figure has in two tickets, or in the opening and the closing gauge."""
    return one.word.cell is not other.word.cell and list(map(key_of, one.labels[:1])) == list(
        map(key_of, other.labels[:1])
    )


class Locator:
    """`found` has a field's one spot, or the several that say the same thing. Of the runs it has only the first."""

    def __init__(self, example: Example, lesson: Lesson) -> None:
        self._example, self._lesson = example, lesson
        self.wanted = {name: Wanted.of(lesson.calculation, name, text) for name, text in lesson.sought.items()}
        other_mark = "," if example.decimal_mark == "." else "."
        by_mark = {mark: self._all_spots(mark) for mark in (example.decimal_mark, other_mark)}
        self.mark = max(by_mark, key=lambda mark: len(by_mark[mark]))
        self.names_found = list(by_mark[self.mark])
        self._spots = {name: spots for name, spots in by_mark[self.mark].items() if self._is_to_locate(name)}

    def _all_spots(self, mark: str) -> dict[str, list[Spot]]:
        return {name: spots for name, wanted in self.wanted.items() if (spots := self._example.spots_of(wanted, mark))}

    @staticmethod
    def _is_to_locate(name: str) -> bool:
        run = OF_A_RUN.search(name)
        return not run or run[1] == "1"

    def located(self) -> dict[str, list[Spot]]:
        """Raises InputError, which asks, where a figure stands in two places and nothing tells which is meant."""
        self._spots = {name: self._likeliest(name, spots) for name, spots in self._spots.items()}
        while any(self._narrow(name) for name in self._spots) or any(
            self._take_the_first(name) for name in self._spots
        ):
            pass
        for name, spots in self._spots.items():
            wanted = self.wanted[name]
            if wanted.quantity is None:
                del spots[1:]
            elif len(spots) > 1 and not (wanted.is_long and self._is_alone_in_wanting(name)):
                raise wanted.question(spots, self._lesson.is_a_whole_form)
        return self._spots

    def _likeliest(self, name: str, spots: list[Spot]) -> list[Spot]:
        places = self._lesson.places.get(name, ())
        if pointed_at := [each for each in spots if any(each.places[0].overlaps(place) for place in places)]:
            return pointed_at[:1]
        if name not in self._lesson.labels:
            spots = best_of(spots, lambda spot: not self._starts_the_runs(name, spot.word))
            spots = best_of(spots, lambda spot: spot.word.cell.is_a_sentence)
            spots = best_of(spots, lambda spot: spot.word.may_be_in_a_label and spot.word.after is not None)
        return self.wanted[name].by_their_labels(spots, self.mark, self._lesson.labels.get(name, ""))

    def _starts_the_runs(self, name: str, word: Word) -> bool:
        """Whether the other runs' values follow it, down or across."""
        runs = [each for other, each in self.wanted.items() if other != name and target_of(other) == target_of(name)]
        runs.sort(key=lambda each: (len(each.name), each.name))
        across = [each for each in word.line.words[word.index :] if each.is_a_figure]
        return any(self._are_read_from(runs, words[1:]) for words in (list(_down_from(word)), across))

    def _are_read_from(self, runs: Sequence[Wanted], words: Sequence[Word]) -> bool:
        return len(words) >= len(runs) and all(
            run.use_for(entry_text(word, run.calculation, run.name), list, self.mark)
            for run, word in zip(runs, words, strict=False)
        )

    def _is_alone_in_wanting(self, name: str) -> bool:
        words = {spot.word for spot in self._spots[name]}
        return not any(spot.word in words for other, spots in self._spots.items() if other != name for spot in spots)

    def _settled(self, part: str | None = None) -> list[Spot]:
        """The figures whose place is known: all of them, or those of one part of the ticket."""
        figures = (name for name, spots in self._spots.items() if len(spots) == 1 and self.wanted[name].quantity)
        return [self._spots[name][0] for name in figures if part in (None, part_of_ticket(name))]

    def _narrow(self, name: str) -> bool:
        """Drops the spots that are another field's or another ticket's. Returns whether there were any.

        A closing reading stands again as the next ticket's opening one, at the opening's label.
        """
        spots = self._spots[name]
        if len(spots) == 1:
            return False
        taken, fellows = {spot.word for spot in self._settled()}, self._settled(part_of_ticket(name))
        free = best_of(spots, lambda spot: spot.word in taken)
        free = best_of(
            free, lambda spot: not is_in_a_row(spot.word) and any(_has_one_label(spot, each) for each in fellows)
        )
        words = [spot.word for spot in fellows]
        self._spots[name] = [spot for spot in free if not any(_is_rather(other, spot, words) for other in free)] or free
        return len(self._spots[name]) < len(spots)

    def _take_the_first(self, name: str) -> bool:
        """Of the spots that have one label, where no other figure shows which is the first ticket's."""
        spots = self._spots[name]
        kept = [spot for at, spot in enumerate(spots) if not any(_has_one_label(spot, other) for other in spots[:at])]
        self._spots[name] = kept
        return len(kept) < len(spots)


def _fellows_in_line_with(word: Word, fellows: Sequence[Word]) -> int:
    """In its row of a table, or in its column."""
    return sum(is_in_a_row(each) and (each.line is word.line or overlap(each, word) > 0) for each in fellows)


def _is_rather(one: Spot, other: Spot, fellows: Sequence[Word]) -> bool:
    """Whether one is in the row, the column or the block of the field's fellows, and the other is in one like it."""
    first, second = one.word, other.word
    if first is second or not fellows:
        return False
    if is_in_a_row(first) and is_in_a_row(second):
        own, others = _fellows_in_line_with(first, fellows), _fellows_in_line_with(second, fellows)
        is_one_table = others or first.line is second.line or cell_over(first) is cell_over(second)
        if is_one_table and own != others:
            return own > others
    if not _has_one_label(one, other):
        return False
    return mean(_distance(first, each) for each in fellows) < mean(_distance(second, each) for each in fellows)
