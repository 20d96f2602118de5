"""Teaching, step 4: every other figure of the example gets a label too, so that one which is new can be told."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reading.fields import RUN, is_stated
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.layouts.saved import TOTAL, SavedLayout, Side, TaughtFigure
from vcfcore.reading.tables import number_in
from vcfcore.reading.taught.accounting import likeliest_label
from vcfcore.reading.taught.forms import Form
from vcfcore.reading.taught.loads import is_added_up
from vcfcore.reading.taught.printed import Word, text_of
from vcfcore.reading.teaching.anchoring import Anchorer
from vcfcore.reading.teaching.directions import Directions
from vcfcore.reading.teaching.example import Part

_MOST_LABELS = 300
_LEAST_TOTAL = 100  # a smaller figure may equal the tickets' sum by chance


def _is_in_a_tickets_row(word: Word, form: Form) -> bool:
    values = (value for ticket in form.tickets for figure, value in ticket.items() if figure.repeats)
    return any(value[0].line is word.line for value in values)


def _amounts_that_may_be_said_again(form: Form) -> list[TaughtFigure]:
    """Several tickets may have a total of any amount. One ticket may repeat what it is sold on."""
    amounts = [each for each in form.layout.used if is_added_up(form.layout, each) and RUN not in each.use.field]
    if len(form.tickets) > 1:
        return amounts
    in_order = list(CALCULATIONS[form.layout.calculation].fields)
    stated = [each for each in amounts if is_stated(each.use.field)]
    return sorted(stated, key=lambda each: in_order.index(each.use.field))[-1:]


def _is_a_total(word: Word, form: Form) -> bool:
    """Whether it says again what the tickets come to. It is then checked against them."""
    mark = form.layout.decimal_mark
    number = number_in(word.text, mark)
    if number is None or number < _LEAST_TOTAL or _is_in_a_tickets_row(word, form):
        return False
    return any(
        number == sum(number_in(text_of(ticket.get(figure, ())), mark) or 0 for ticket in form.tickets)
        for figure in _amounts_that_may_be_said_again(form)
    )


class PasserOver:
    def __init__(self, read: Callable[[SavedLayout], list[Form]], directions: Directions, anchorer: Anchorer) -> None:
        """`read` gives the example's forms by a layout."""
        self._read, self._directions, self._anchorer = read, directions, anchorer

    def _has_rows(self, word: Word, form: Form) -> bool:
        """Whether its head is that of a table's column, and not of one box."""
        head = self._directions.head_of(word)
        others = (each for each in form.figures_left() if each.line is not word.line and each.cell.holds_figures)
        return _is_in_a_tickets_row(word, form) or any(self._directions.head_of(each) is head for each in others)

    def _ways(self, word: Word, form: Form) -> Iterator[TaughtFigure]:
        anchors = self._directions.anchors_to_pass_over(word)
        if anchors and _is_a_total(word, form):
            placed = self._anchorer.with_its_position(anchors[0], Part(Use(TOTAL), (word,)))
            yield from [TaughtFigure(placed, Use(TOTAL))] if placed else []
        for anchor in anchors:
            is_a_head = anchor.side is Side.BELOW and not anchor.row
            yield TaughtFigure(anchor, NOT_USED, repeats=is_a_head and self._has_rows(word, form))

    def _with_a_label_for(self, word: Word, form: Form, forms: list[Form]) -> list[Form] | None:
        """The example's forms by a layout that accounts for the figure, and reads the tickets as before."""
        for figure in self._ways(word, form):
            tried = self._read(replace(form.layout, figures=(*form.layout.figures, figure)))
            has_the_same_tickets = [each.tickets for each in tried] == [each.tickets for each in forms]
            if has_the_same_tickets and not any(word in each.figures_left() for each in tried):
                return tried
        return None

    def with_the_rest(self, layout: SavedLayout) -> SavedLayout:
        forms, tried = self._read(layout), set[Word]()
        for _ in range(_MOST_LABELS):
            left = [(word, form) for form in forms for word in form.figures_left() if word not in tried]
            if not left:
                break
            word, form = left[0]
            tried.add(word)
            forms = self._with_a_label_for(word, form, forms) or forms
        counts = [sum(not likeliest_label(word) for word in form.figures_left()) for form in forms]
        return replace(forms[0].layout, loose_figures=max(counts))
