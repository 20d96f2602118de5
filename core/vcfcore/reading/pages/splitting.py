"""Where one ticket ends and the next begins: several on a page, one over two pages, or a second copy."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from vcfcore.formats.page import Page, Place
from vcfcore.reading.labels import read_label
from vcfcore.reading.pages.lines import Value
from vcfcore.reading.pages.tokens import Is
from vcfcore.reading.pages.values import values_on

_REPEATS_OF_A_NEW_TICKET = 2  # labels of figures; one alone may be a summary of what went before
_FIGURES_OF_A_TICKET = 2


@dataclass
class TicketText:
    """One form as it is printed, which may hold a table of several loads. Its values count lines from its start."""

    page: int
    lines: list[str]
    values: list[Value]
    sentences: set[int]
    origins: list[tuple[int, int]]  # the page and the line in the document of each of its lines
    has_picture: bool = False

    def place_of(self, value: Value) -> Place:
        return Place(*self.origins[value.line], value.piece.start, value.piece.end)

    @property
    def figures(self) -> list[Value]:
        return [each for each in self.values if each.piece.kind is Is.NUMBER and read_label(each.label).is_of_a_figure]

    @property
    def plain_figures(self) -> list[Value]:
        return [each for each in self.figures if not each.piece.is_in_a_sentence]

    @property
    def is_a_ticket(self) -> bool:
        return len(self.figures) >= _FIGURES_OF_A_TICKET

    @property
    def number(self) -> Value | None:
        return next(iter(_ticket_numbers(self.values)), None)

    def go_on_with(self, other: "TicketText") -> None:
        offset = len(self.lines)
        self.lines += other.lines
        self.origins += other.origins
        self.values += [value._replace(line=value.line + offset) for value in other.values]
        self.sentences |= {line + offset for line in other.sentences}


def _ticket_numbers(values: Sequence[Value]) -> list[Value]:
    """The values under the best of the labels that may be the ticket's number."""
    numbers = [
        each for each in values if read_label(each.label).name == "ticket" and re.search("[0-9]", each.piece.text)
    ]
    numbers = [each for each in numbers if not each.piece.is_in_a_sentence]
    best = max(numbers, key=lambda each: "ticket" in read_label(each.label).ideas, default=None)
    return [each for each in numbers if best and each.label == best.label]


def _text_of(page: Page, number: int, line_numbers: Sequence[int]) -> TicketText:
    lines = [page.lines[at] for at in line_numbers]
    values, sentences = values_on(lines)
    return TicketText(
        number, [line.text for line in lines], values, sentences, [(number - 1, at) for at in line_numbers]
    )


def _anchors(whole: TicketText) -> list[int]:
    """One line of each ticket on the page: that of its number, or else that of its first figure."""
    plain = whole.plain_figures
    numbers = _ticket_numbers(whole.values)
    anchors = sorted({value.piece.text: value.line for value in reversed(numbers)}.values())
    if len(numbers) < 2 and plain:
        numbers = [value for value in plain if value.label == plain[0].label]
        anchors = sorted({value.line for value in numbers})
    heads = [value.head for value in numbers if value.is_under_its_label]
    is_a_table = len(set(heads)) < len(heads)
    return anchors[:1] if is_a_table else anchors


def _starts(whole: TicketText) -> list[int]:
    """The line on which each ticket starts. Above its anchor, a ticket has the same words as the first one has."""
    anchors = _anchors(whole)
    if len(anchors) < 2:
        return [0]
    labels: dict[int, list[str]] = {}
    for value in whole.values:
        labels.setdefault(value.line, []).append(value.label)

    def shape(line: int) -> object:
        return labels.get(line) or re.sub(r"[\d\s]+", "", whole.lines[line])

    first, second, lead = anchors[0], anchors[1], 0
    while lead < min(first, second - first - 1) and shape(first - lead - 1) == shape(second - lead - 1):
        lead += 1
    return [anchor - lead for anchor in anchors]


def _parts_of(page: Page, number: int) -> list[TicketText]:
    """What stands above the first of several tickets is the heading of each."""
    whole = _text_of(page, number, range(len(page.lines)))
    whole.has_picture = page.has_picture
    starts = _starts(whole)
    if len(starts) == 1:
        return [whole]
    spans = list(pairwise([*starts, len(page.lines)]))
    parts = [_text_of(page, number, range(start, end)) for start, end in spans]
    if not _repeats_figures(parts[0], parts[1]):
        return [whole]
    heading = range(starts[0])
    return [_text_of(page, number, [*heading, *range(start, end)]) for start, end in spans] if heading else parts


def _repeats_figures(before: TicketText, after: TicketText) -> bool:
    shared = {value.label for value in before.plain_figures} & {value.label for value in after.plain_figures}
    return len(shared) >= _REPEATS_OF_A_NEW_TICKET


def _is_a_copy(before: TicketText, after: TicketText) -> bool:
    first, second = (
        [(value.label, value.piece.text) for value in (*_ticket_numbers(each.values), *each.plain_figures)]
        for each in (before, after)
    )
    return first == second and after.is_a_ticket and after.number is not None


def _goes_on(before: TicketText, after: TicketText) -> bool:
    first, second = before.number, after.number
    if first and second and first.label == second.label:
        if first.piece.text != second.piece.text:
            return False
        if all(value.is_under_its_label for value in after.plain_figures):  # a table runs over the page
            return True
    return not _repeats_figures(before, after)


def ticket_texts(pages: Mapping[int, Page]) -> Iterator[TicketText]:
    """The pages are by their numbers. One that is a picture, and whose words are no ticket, comes by itself."""
    current: TicketText | None = None
    for number, page in pages.items():
        for part in _parts_of(page, number):
            is_a_scan = part.has_picture and len(part.plain_figures) < _FIGURES_OF_A_TICKET
            if current and not is_a_scan and _is_a_copy(current, part):
                continue
            if current and not is_a_scan and _goes_on(current, part):
                current.go_on_with(part)
                continue
            if current:
                yield current
            current = None if is_a_scan else part
            if is_a_scan:
                yield TicketText(number, [], [], set(), [], has_picture=True)
    if current:
        yield current
