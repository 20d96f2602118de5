"""Teaching, step 3: what repeats. Further rows or columns are tickets if they can be worked as the first one is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.reading.applying import Applier, FindTank
from vcfcore.reading.fields import IGNORE, RUN, is_stated
from vcfcore.reading.layout import NOT_USED
from vcfcore.reading.layouts.saved import ONLY, TOTAL, Anchor, SavedLayout, Side, TaughtFigure, without_figures
from vcfcore.reading.tables import COLUMNS, ROWS, RUNS
from vcfcore.reading.taught.finding import Finds
from vcfcore.reading.taught.forms import Form
from vcfcore.reading.taught.loads import Load, LoadIs, LoadSorter, holds_a_figure, is_added_up
from vcfcore.reading.taught.printed import PrintedLine, PrintedPage, Word, overlap
from vcfcore.reading.teaching.directions import Directions
from vcfcore.reading.teaching.example import Part
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.settlement import paid_on

Figures = Mapping[Part, TaughtFigure]

_MOST_PERCENT_OF_A_TICKET = 10  # that it may be out by; a column that is further out holds something else
_MOST_PERCENT_OF_AMOUNTS_ALONE = 0.05  # a month's totals are roughly as its last ticket is
_MOST_TICKETS_TRIED = 5
_LEAST_FIGURES_OF_A_COLUMN = 2


def form_of(layout: SavedLayout, pages: Sequence[PrintedPage]) -> Form:
    return Form(layout, [Finds(page, layout) for page in pages])


def has_every_value(form: Form, figures: Figures) -> bool:
    """Whether one of its tickets has the figures that were taught."""

    def has(ticket: Mapping[TaughtFigure, Sequence[Word]], part: Part) -> bool:
        return [word.text for word in ticket.get(figures[part], ())] == [word.text for word in part.value]

    parts = [part for part, figure in figures.items() if holds_a_figure(form.layout, figure)]
    return any(all(has(ticket, part) for part in parts) for ticket in form.tickets)


def _can_be_worked(form: Form, most_percent: float, find_tank: FindTank) -> list[bool]:
    """For each of its first few tickets."""
    table = form.table("")
    assert table.match
    applier, results = Applier(table, table.match.layout, find_tank), []
    for index in range(min(len(table.rows), _MOST_TICKETS_TRIED)):
        try:
            read = applier.read(index)
            paid = (
                paid_on(CALCULATIONS[read.calculation].calculate(read.texts, Context(find_tank)))
                if read.texts
                else None
            )
        except InputError:
            results.append(False)
        else:
            results.append(not paid or not paid.percent or abs(paid.percent) <= most_percent)
    return results


def are_tickets(form: Form, find_tank: FindTank) -> bool:
    """Whether the others are like the first. If that cannot be worked either, nothing speaks against them."""
    if form.layout.repeats == RUNS or len(form.tickets) == 1:
        return True
    repeating = [each for each in form.layout.used if each.repeats and holds_a_figure(form.layout, each)]
    has_only_amounts = bool(repeating) and all(is_added_up(form.layout, each) for each in repeating)
    most_percent = _MOST_PERCENT_OF_AMOUNTS_ALONE if has_only_amounts else _MOST_PERCENT_OF_A_TICKET
    first, *others = _can_be_worked(form, most_percent, find_tank)
    return (all(others) if has_only_amounts else any(others)) or not first


def _is_a_runs(figure: TaughtFigure) -> bool:
    return RUN in figure.use.field


def _in_columns(figures: Figures, directions: Directions) -> dict[Part, TaughtFigure]:
    """The figures that each start a row of several, and the names over them."""
    repeating = {}
    for part, figure in figures.items():
        if directions.starts_a_row(part.value[0]):
            anchor = figure.anchor if figure.anchor.side is Side.RIGHT else next(directions.beside(part.value[0]))
            repeating[part] = TaughtFigure(anchor._replace(which_figure=ONLY), figure.use, repeats=True)
    if len(repeating) < _LEAST_FIGURES_OF_A_COLUMN:
        return {}
    names = {part: figure for part, figure in figures.items() if figure.anchor.side is Side.RIGHT}
    names = {part: figure for part, figure in names.items() if _heads_a_column(part.value[0], repeating)}
    return {part: figure._replace(repeats=True) for part, figure in names.items()} | repeating


def _heads_a_column(name: Word, figures: Iterable[Part]) -> bool:
    """Whether it is the first of a row of names, as in "Meter   M-101   M-102"."""
    if name.is_a_figure or name is not name.cell.words[0] or name.cell is name.line.cells[-1]:
        return False
    has_more_labels = any(word.ends_a_label for word in name.line.words[name.index :])
    return not has_more_labels and any(overlap(name.cell, each.value[0]) > 0 for each in figures)


def _unqualified(anchor: Anchor) -> Anchor:
    return anchor._replace(heading="", which_label=ONLY)


def _on_second_lines(figures: Figures, table: Form) -> dict[Part, TaughtFigure]:
    """Those that stand beside their labels between the first row and the second."""
    rows = [next(iter(ticket.values()))[0].order for ticket in table.tickets[:2] if ticket]
    return {
        part: TaughtFigure(_unqualified(figure.anchor), figure.use, repeats=True)
        for part, figure in figures.items()
        if len(rows) > 1 and figure.anchor.side is Side.RIGHT and rows[0] < part.value[0].order < rows[1]
    }


def _rows_under_heads(figures: Figures) -> list[dict[Part, TaughtFigure]]:
    """The figures that stand under heads, line by line, each made to repeat."""
    by_line: dict[PrintedLine, dict[Part, TaughtFigure]] = defaultdict(dict)
    for part, figure in figures.items():
        if figure.anchor.side is Side.BELOW and not figure.anchor.row:
            by_line[part.value[0].line][part] = figure._replace(repeats=True, is_shared=False)
    return list(by_line.values())


def _table_of(row: Figures, layout: SavedLayout, figures: Figures, pages: Sequence[PrintedPage]) -> Form:
    """That row's table by itself. A figure with its label beside it is none of the table's."""
    beside = [
        TaughtFigure(_unqualified(each.anchor), NOT_USED) for each in figures.values() if each.anchor.side is Side.RIGHT
    ]
    return form_of(replace(layout, figures=(*row.values(), *beside)), pages)


def _is_of_tickets(table: Form) -> bool:
    """One row may be only a form's boxes. It is a table's if it has both what was measured and what is stated."""
    amounts = [figure.use.field for figure in table.layout.used if is_added_up(table.layout, figure)]
    has_both = any(map(is_stated, amounts)) and not all(map(is_stated, amounts))
    return has_both or (bool(amounts) and len(table.tickets) > 1)


def _in_rows(layout: SavedLayout, figures: Figures, pages: Sequence[PrintedPage]) -> dict[Part, TaughtFigure]:
    """The row that has the ticket's quantity, and any other that has as many rows under it."""
    rows = _rows_under_heads(figures)
    if layout.repeats == RUNS:
        return {part: figure for row in rows for part, figure in row.items() if _is_a_runs(figure)}
    tables = {_table_of(row, layout, figures, pages): row for row in rows}
    first = next(filter(_is_of_tickets, tables), None)
    if first is None:
        return {}
    repeating = tables[first] | _on_second_lines(figures, first)
    for table, row in tables.items():
        if len(table.tickets) == len(first.tickets) > 1:
            repeating |= row
    return repeating


def _shape(name: str) -> str:
    return re.sub(r"[0-9]+", "9", name).casefold()


def _other_rows(layout: SavedLayout, loads: Sequence[Load]) -> Iterator[tuple[str, str]]:
    """The names of those that are no ticket and no run, so that they are known when their figures are wrong."""
    sorter = LoadSorter(layout, list(dict.fromkeys(figure for load in loads for figure in load.values)))
    for at, load in enumerate(loads[1:], 1):
        sums = sorter.sums_in(load, [each for each in loads[:at] if each.kind is LoadIs.TICKET])
        if _shape(load.name) == _shape(loads[0].name) or not any(load.values.values()):
            continue
        if layout.repeats == RUNS or (load.kind is LoadIs.UNKNOWN and not load.name):
            yield without_figures(load.name), IGNORE
        elif load.kind is LoadIs.TOTAL or (load is loads[-1] and sums and all(sums)):
            yield without_figures(load.name), TOTAL


def _with_other_rows(layout: SavedLayout, pages: Sequence[PrintedPage]) -> SavedLayout:
    tables = (loads for page in pages for loads in Finds(page, layout).tables)
    return replace(
        layout, other_rows={**layout.other_rows, **dict(row for loads in tables for row in _other_rows(layout, loads))}
    )


def with_what_repeats(
    layout: SavedLayout, figures: Figures, pages: Sequence[PrintedPage], directions: Directions, find_tank: FindTank
) -> tuple[SavedLayout, Figures]:
    """The layout with these figures, of which those that can are made to repeat."""
    may_repeat = {part: each for part, each in figures.items() if layout.repeats != RUNS or _is_a_runs(each)}
    for how, repeating in ((COLUMNS, _in_columns(may_repeat, directions)), (ROWS, _in_rows(layout, figures, pages))):
        changed = {**figures, **repeating}
        repeats = RUNS if layout.repeats == RUNS else how
        tried = _with_other_rows(replace(layout, figures=tuple(changed.values()), repeats=repeats), pages)
        has_figures = any(holds_a_figure(layout, figure) for figure in repeating.values())
        if has_figures and has_every_value(form := form_of(tried, pages), changed) and are_tickets(form, find_tank):
            return tried, changed
    return replace(layout, figures=tuple(figures.values())), figures
