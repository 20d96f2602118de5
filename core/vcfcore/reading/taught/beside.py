"""What stands on a label's own line: the figures after it or before it, or a name."""

from collections.abc import Collection

from vcfcore.reading.layouts.saved import Anchor, Side
from vcfcore.reading.taught.printed import Phrase, PrintedPage, Word
from vcfcore.reading.taught.words import Sort


def _is_an_edge(inside: Word, outside: Word | None) -> bool:
    return outside is None or outside.cell is not inside.cell or outside.sort is not Sort.WORD


def stands_apart(label: Phrase, side: Side) -> bool:
    """Whether no words lead up to it. "Meter factor" is not the label in "Previous meter factor"."""
    if side is Side.LEFT:
        return _is_an_edge(label[-1], label[-1].after)
    before = label[0].before
    return _is_an_edge(label[0], before) or bool(before and before.ends_a_label)


def labels_on(page: PrintedPage, anchor: Anchor) -> list[Phrase]:
    return [label for label in page.phrases(anchor.label) if anchor.is_in_text or stands_apart(label, anchor.side)]


def is_passed_by(word: Word) -> bool:
    """Whether it may stand between a label and its figures, as a date or the @ of "41.2 @ 72" may."""
    is_a_lone_code = word.sort is Sort.CODE and len(word.cell.words) == 1 and word.index > 0
    return not word.is_a_figure and (is_a_lone_code or not word.has_letters)


def figures_after(label: Phrase, in_labels: Collection[Word] = ()) -> list[Word]:
    """Up to the next words. A number that starts a cell of words, as in "87 Regular", is those words' own."""
    figures: list[Word] = []
    for word in label[-1].line.words[label[-1].index + 1 :]:
        if is_passed_by(word):
            continue
        starts_words = word is word.cell.words[0] and not word.cell.holds_figures
        if not word.is_a_figure or word in in_labels or (figures and starts_words):
            break
        figures.append(word)
    return figures


def without_last_blanks(figures: list[Word]) -> list[Word]:
    """A dash after a figure may stand for its unit."""
    count = len(figures)
    while count > 1 and figures[count - 1].sort is Sort.BLANK:
        count -= 1
    return figures[:count]


def figure_before(label: Phrase) -> list[Word]:
    before = label[0].before
    return [before] if before and before.is_a_figure else []


def name_from(first: Word, in_labels: Collection[Word] = ()) -> Phrase:
    """To the end of its cell, or to the next label or date in it."""
    name: list[Word] = []
    for word in first.cell.words[first.cell.words.index(first) :]:
        if word in in_labels or (word.ends_a_label and word.has_letters) or (name and word.sort is Sort.DATE):
            break
        name.append(word)
    return tuple(name)


def names_after(label: Phrase, anchor: Anchor, in_labels: Collection[Word]) -> list[Phrase]:
    """The first is the label's own. The others may be those of further columns."""
    first = label[-1].after
    if first is None or not (anchor.is_in_text or label[-1].ends_a_label or _is_an_edge(label[-1], first)):
        return []
    later_cells = first.line.cells[first.line.cells.index(first.cell) + 1 :]
    names = [name_from(word, in_labels) for word in (first, *(cell.words[0] for cell in later_cells))]
    return names[: names.index(())] if () in names else names
