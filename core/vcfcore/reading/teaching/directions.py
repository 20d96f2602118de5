"""The labels by which a value might be found again, the likeliest first. The form's shape decides."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property

from vcfcore.reading.headers import MOST_HEADER_ROWS
from vcfcore.reading.labels import read_label, without_unit
from vcfcore.reading.layouts.saved import LINE_BREAK, Anchor, Side, without_figures
from vcfcore.reading.taught.accounting import words_before
from vcfcore.reading.taught.below import cell_above, cell_over, first_row_under, is_a_line_of_heads, stack_on
from vcfcore.reading.taught.beside import figures_after, stands_apart, without_last_blanks
from vcfcore.reading.taught.columns import under_heads
from vcfcore.reading.taught.finding import caption_in
from vcfcore.reading.taught.printed import Cell, Phrase, Word, text_of
from vcfcore.reading.taught.words import Sort
from vcfcore.reading.teaching.example import words_after
from vcfcore.reading.teaching.locating import is_in_a_row
from vcfcore.reading.teaching.matching import UNKNOWN_LABEL, rank_of_label

_LONGEST_LABEL = 12  # words
_WORDS_OF_A_SHORT_LABEL = 2
_LENGTHS_AFTER_A_NAME = (1, 2, 3, 4)  # in words, of a label that follows a name with nothing between them
_LENGTHS_IN_A_SENTENCE = (2, 3, 4, 1)
_LETTERS_OF_A_HEAD = 2


def _as_label(phrase: Phrase) -> str:
    return without_figures(text_of(phrase))


def _says_something(label: str) -> bool:
    """More than a unit."""
    return sum(map(str.isalpha, without_unit(label)[0])) >= _LETTERS_OF_A_HEAD


def _words_of(stack: Sequence[Cell]) -> str:
    return " ".join(cell.text for cell in stack)


def _is_unique(stack: Sequence[Cell]) -> bool:
    """Among the heads of its line."""
    keys = [[each.key for each in stack_on(cell, len(stack))] for cell in stack[-1].line.cells]
    return keys.count([cell.key for cell in stack]) == 1


def _lengths_to_try(label: Phrase, value: Word) -> tuple[int, ...]:
    """In running text, the words before a value may start with a name, which the next ticket does not have."""
    cell, before = label[0].cell, label[0].before
    if (cell.is_a_sentence and cell is value.cell) or len(label) > _LONGEST_LABEL:
        return _LENGTHS_IN_A_SENTENCE
    starts_its_cell = before is None or before.cell is not cell
    has_a_code = any(word.sort is Sort.CODE for word in label[:-1]) and cell is value.cell
    follows_a_name = (
        not starts_its_cell and before is not None and (before.ends_a_label or len(label) > _WORDS_OF_A_SHORT_LABEL)
    )
    return _LENGTHS_AFTER_A_NAME if follows_a_name or has_a_code else (len(label),)


class Directions:
    def __init__(self, taught: Mapping[Word, str], figures: Mapping[Word, bool]) -> None:
        """`taught` has the field of each word that is a value. `figures` says of each figure whether it is a run's."""
        self._taught, self._figures = taught, figures
        self.head_of = cache(self._head_of)

    def _is_fixed(self, cell: Cell) -> bool:
        """Whether it may be the same on the next ticket."""
        has_a_figure = any(word.sort is Sort.NUMBER and not word.may_be_in_a_label for word in cell.words)
        is_a_base = cell.holds_figures and is_a_line_of_heads(cell.line)
        is_a_value = any(word in self._taught or word.sort is Sort.DATE for word in cell.words)
        return (is_a_base or not has_a_figure) and not is_a_value and not cell.is_a_sentence

    def _head_of(self, word: Word) -> Cell | None:
        head = cell_over(word)
        return head if head and self._is_fixed(head) else None

    def _foot_of(self, word: Word) -> Cell | None:
        """A label may stand under its figure, as under a signature."""
        lines = word.line.page.lines[word.line.index + 1 : word.line.index + 2]
        if not lines or lines[0].has_figures:
            return None
        columns = zip(lines[0].cells, under_heads(word.line, lines[0].cells), strict=True)
        return next((cell for cell, words in columns if word in words and self._is_fixed(cell)), None)

    def _label_after(self, word: Word) -> Phrase:
        if word is not word.cell.words[-1] or word.after is None:
            return words_after(word)
        return tuple(word.after.cell.words) if word.after.cell.holds_words and self._is_fixed(word.after.cell) else ()

    def _is_next_to_its_label(self, word: Word) -> bool:
        beside = words_before(word, self._taught)
        return bool(beside) and beside[-1].after is word

    def _is_in_the_first_row(self, word: Word) -> bool:
        head = self.head_of(word)
        return head is not None and first_row_under(head) is word.line

    @cached_property
    def _usual_side(self) -> Side:
        """That on which most of the taught figures have a label to themselves."""
        counts = {
            Side.RIGHT: sum(map(self._is_next_to_its_label, self._figures)),
            Side.BELOW: sum(map(self._is_in_the_first_row, self._figures)),
            Side.LEFT: sum(bool(self._label_after(word)) for word in self._figures),
            Side.ABOVE: sum(bool(self._foot_of(word)) for word in self._figures),
        }
        return max(counts, key=counts.__getitem__)

    # Each way

    def beside(self, word: Word) -> Iterator[Anchor]:
        label = words_before(word, self._taught)
        if not label:
            return
        lengths = _lengths_to_try(label, word)
        for words in dict.fromkeys(label[-length:] for length in lengths):
            is_in_text = len(lengths) > 1 or not stands_apart(words, Side.RIGHT)
            yield Anchor(_as_label(words), Side.RIGHT, is_in_text=is_in_text)

    def _before_its_label(self, word: Word) -> Iterator[Anchor]:
        if label := self._label_after(word):
            yield Anchor(_as_label(label), Side.LEFT, is_in_text=not stands_apart(label, Side.LEFT))

    def _above_its_label(self, word: Word) -> Iterator[Anchor]:
        if foot := self._foot_of(word):
            yield Anchor(_as_label(tuple(foot.words)), Side.ABOVE)

    def _stacks_on(self, head: Cell) -> list[list[Cell]]:
        """The head by itself, and then with each line above it that may be part of it."""
        stacks = [[head]]
        while len(stacks) < MOST_HEADER_ROWS and (above := cell_above(stacks[-1][0])):
            if not self._is_fixed(above) or not is_a_line_of_heads(above.line):
                break
            stacks.append([above, *stacks[-1]])
        return stacks

    def _head_labels(self, head: Cell) -> list[str]:
        """With as few lines as tell it from its neighbours, unless the vocabulary knows it better with more."""
        stacks = self._stacks_on(head)
        unique = [stack for stack in stacks if _is_unique(stack)]
        best: list[list[Cell]] = []
        for stack in (each for each in stacks if len(each) == 1 or len(each[0].line.cells) > 1):  # a title is no head
            is_enough = not best and stack in unique and _says_something(_words_of(stack))
            if is_enough or (best and _is_known_better(_words_of(stack), _words_of(best[0]))):
                best.insert(0, stack)
        labels = (
            LINE_BREAK.join(_as_label(tuple(cell.words)) for cell in stack) for stack in (*best, *unique, *stacks)
        )
        return list(dict.fromkeys(labels))

    def below(self, word: Word) -> Iterator[Anchor]:
        head = self.head_of(word)
        for label in self._head_labels(head) if head else ():
            yield Anchor(label, Side.BELOW, is_in_text=word.cell.words[0].has_letters and word.is_a_figure)

    def _in_its_row(self, word: Word) -> Iterator[Anchor]:
        """By its column's head and its row's name."""
        if not (beside := words_before(word, self._taught)):
            return
        cell = beside[0].cell
        name = beside if len(beside) == len(cell.words) else caption_in(cell)
        for anchor in self.below(word) if name else ():
            yield anchor._replace(row=_as_label(name))

    # Which of them

    def _fellows(self, word: Word) -> list[Word]:
        return [
            each
            for each, is_a_runs in self._figures.items()
            if each is not word and is_a_runs == self._figures.get(word, is_a_runs)
        ]

    def _in_its_column(self, word: Word) -> list[Word]:
        head = self.head_of(word)
        return [
            each for each in self._fellows(word) if head and self.head_of(each) is head and each.line is not word.line
        ]

    def _in_its_line(self, word: Word) -> list[Word]:
        """The other taught figures that are cells of the same row of a table."""
        on_the_line = (each for each in self._fellows(word) if each.line is word.line and self.head_of(each))
        return [each for each in on_the_line if self.head_of(each) is not self.head_of(word) and is_in_a_row(each)]

    def starts_a_row(self, word: Word) -> bool:
        """Whether it is the first of several figures after one label, and the only one that was taught."""
        label = words_before(word, self._taught)
        row = without_last_blanks(figures_after(label)) if label else []
        return (
            len(row) > 1 and row[0] is word and row[1].cell is not word.cell and self._taught.keys().isdisjoint(row[1:])
        )

    def _is_known_by_its_head(self, word: Word) -> bool:
        """And not by the words at its left, which may be a name."""
        if not self._is_in_the_first_row(word) or self._in_its_column(word):
            return False
        if fellows := self._in_its_line(word):
            return not any(map(self._in_its_column, fellows))
        return self._usual_side is Side.BELOW or not self._is_next_to_its_label(word)

    def _is_joined_to_its_label(self, word: Word) -> bool:
        """By one space, or by a colon."""
        label = words_before(word, self._taught)
        if not label or self._usual_side is Side.LEFT:
            return False
        return label[-1].cell is word.cell or (label[-1].ends_a_label and not is_in_a_row(word))

    def _by_shape(self, word: Word) -> list[Anchor]:
        beside, below, in_its_row = list(self.beside(word)), list(self.below(word)), list(self._in_its_row(word))
        before, above = list(self._before_its_label(word)), list(self._above_its_label(word))
        if self._is_joined_to_its_label(word):
            return [*beside, *before, *below]
        unusual = {Side.LEFT: before, Side.ABOVE: above}.get(self._usual_side, [])
        if self._is_known_by_its_head(word):
            return [*unusual, *below, *in_its_row, *beside, *before, *above]
        if is_in_a_row(word) and word.is_a_figure:
            return [*unusual, *in_its_row, *beside, *below, *before, *above]
        if words_after(word):
            return [*unusual, *beside, *before, *below, *above]
        return [*unusual, *beside, *below, *before, *above]

    def anchors_for(self, word: Word) -> list[Anchor]:
        """Outside a table, a label that the vocabulary knows for the field comes first."""
        anchors, name = list(dict.fromkeys(self._by_shape(word))), self._taught[word]
        if is_in_a_row(word) and (self._in_its_column(word) or self._in_its_line(word)):
            return anchors
        own = [
            each
            for each in anchors
            if each.side is not Side.BELOW or (not each.row and self._is_in_the_first_row(word))
        ]
        known = [each for each in own if rank_of_label(each.words, name) < UNKNOWN_LABEL]
        first = [each for each in own if known and each.side is known[0].side]
        return list(dict.fromkeys([*first, *anchors]))

    def anchors_to_pass_over(self, word: Word) -> list[Anchor]:
        """Such an anchor takes in all that stands at its label, so a taught figure's head comes last."""
        anchors = [each for each in self._by_shape(word) if not each.row]
        if self._in_its_column(word):
            return [*self.beside(word), *self._in_its_row(word), *self._before_its_label(word), *self.below(word)]
        if self._in_its_line(word):
            return [*self.below(word), *anchors]
        return anchors


def _is_known_better(with_more: str, label: str) -> bool:
    longer, shorter = read_label(with_more), read_label(label)
    says_more = longer.merit > shorter.merit or (longer.merit == shorter.merit and longer.meanings != shorter.meanings)
    return says_more and len(longer.unknown_words) <= len(shorter.unknown_words)
