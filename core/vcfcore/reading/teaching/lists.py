"""Learns the layout of a list, from what its columns were confirmed to be or from its first ticket's values."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError, quoted
from vcfcore.formats.sheet import CellNumber
from vcfcore.quantities.figures import mark_shown
from vcfcore.quantities.units import AMOUNTS
from vcfcore.reading.applying import FindTank
from vcfcore.reading.fields import BOTH_TEMPERATURES, PRODUCT_NAME, holds_figures, is_stated, kind_of
from vcfcore.reading.labels import read_label
from vcfcore.reading.layout import NOT_USED, Choices, Layout, Use
from vcfcore.reading.layouts.saved import EMPTY, Reads, SavedLayout, TaughtFigure, can_be_a_constant
from vcfcore.reading.proposing.proposal import propose
from vcfcore.reading.tables import LabelledFigure, Table, is_figure
from vcfcore.reading.taught.lists import anchors_of, column_key, is_empty
from vcfcore.reading.taught.said import SAID_IN_WORDS
from vcfcore.reading.teaching.lesson import Learnt, Lesson, is_the_liquid_taught, never_checked
from vcfcore.reading.teaching.matching import Wanted, best_of
from vcfcore.reading.vocabulary import liquid_named
from vcfcore.worksheets.fields import squeezed


def _figures_of(table: Table, uses: Mapping[str, Use], chosen: Collection[str]) -> list[TaughtFigure]:
    anchors, figures = anchors_of(table), []
    for figure in (each for each in table.figures if each.label in uses):
        use = uses[figure.label]
        if use != NOT_USED and is_figure(figure.label) and not read_label(figure.label).base:
            raise InputError("", "The list has no headers to know it by. Add a row of them.")
        is_unknown = use == NOT_USED and figure.label not in chosen and is_empty(table, figure)
        figures.append(TaughtFigure(anchors[figure.label], Use(EMPTY) if is_unknown else use))
    return figures


def _absent(earlier: SavedLayout, figures: Sequence[TaughtFigure]) -> list[TaughtFigure]:
    """A column that this example lacks may be in the next list."""
    keys, fields = {column_key(each.anchor) for each in figures}, {each.use.field for each in figures if each.is_used}
    absent = (each for each in earlier.figures if column_key(each.anchor) not in keys and each.use.field not in fields)
    return [each._replace(is_optional=True) for each in absent]


def learnt_from_columns(
    name: str, table: Table, layout: Layout, chosen: Collection[str], earlier: SavedLayout | None
) -> Learnt:
    """`chosen` has the labels that the user set. A column that `layout` has no use for is asked about each time."""
    fields, figures = CALCULATIONS[layout.calculation].fields, _figures_of(table, layout.uses, chosen)
    notes = never_checked(figures)
    if asked := [quoted(figure.label) for figure in table.figures if figure.label not in layout.uses]:
        notes.append(f"Still to be asked about, as it may bear on the result: {', '.join(asked)}.")
    if earlier and earlier.calculation == layout.calculation:
        figures += _absent(earlier, figures)
    constants = {field: text for field, text in layout.constants.items() if can_be_a_constant(fields[field])}
    said = {field: text for field, text in table.said.items() if field in SAID_IN_WORDS}
    saved = SavedLayout(name, Reads.LIST, layout.calculation, tuple(figures), constants, layout.decimal_mark, said=said)
    return Learnt(saved, notes)


class _Cell(NamedTuple):
    """One of the first row's, and what it would be used as."""

    figure: LabelledFigure
    use: Use
    text: str

    @property
    def labels(self) -> Sequence[str]:
        return [self.figure.label]


def _as_wanted(wanted: Wanted, figure: LabelledFigure, row: Sequence[str], mark: str) -> _Cell | None:
    text = row[figure.column] if figure.value_in(row) else ""  # as it is, for a workbook's number keeps its type
    if wanted.quantity is None:
        return _Cell(figure, Use(wanted.name), text) if squeezed(text) == squeezed(wanted.text) else None
    use = wanted.use_for(text, lambda: [figure.label], mark) if text else None
    return _Cell(figure, use, text) if use else None


def _cells_of(wanted: Iterable[Wanted], table: Table, mark: str) -> dict[Wanted, list[_Cell]]:
    """For each value that the first row has."""
    found = {each: [_as_wanted(each, figure, table.rows[0], mark) for figure in table.figures] for each in wanted}
    return {each: list(filter(None, cells)) for each, cells in found.items() if any(cells)}


def _decimal_mark(wanted: Sequence[Wanted], table: Table) -> str:
    """That under which the most values are found. Of two alike, the one that the row shows."""
    shows_a_comma = any(mark_shown(cell) == "," for cell in table.rows[0] if type(cell) is not CellNumber)
    return max(",." if shows_a_comma else ".,", key=lambda mark: len(_cells_of(wanted, table, mark)))


def _one_of(cells: Sequence[_Cell], wanted: Wanted, table: Table, taken: Collection[LabelledFigure]) -> _Cell:
    """Raises InputError, which asks, unless the columns say the same thing throughout."""
    first, *others = best_of(cells, lambda cell: cell.figure in taken)
    are_the_same = all(list(table.values(each.figure)) == list(table.values(first.figure)) for each in others)
    if others and wanted.quantity and not (wanted.is_long and are_the_same):
        raise wanted.question([first, *others], is_in_the_window=False)
    return first


def _uses_of(found: Mapping[Wanted, list[_Cell]], table: Table, lesson: Lesson, mark: str) -> dict[str, Use]:
    """One column may be both temperatures, but no other two things."""
    likeliest = {
        each: each.by_their_labels(cells, mark, lesson.labels.get(each.name, "")) for each, cells in found.items()
    }
    uses: dict[LabelledFigure, Use] = {}
    for wanted in sorted(likeliest, key=lambda each: len(likeliest[each])):
        cell = _one_of(likeliest[wanted], wanted, table, uses)
        first = uses.setdefault(cell.figure, cell.use)
        if {first.field, wanted.name} == {"temperature", "density_temperature"}:
            uses[cell.figure] = cell.use._replace(field=BOTH_TEMPERATURES)
    return {figure.label: use for figure, use in uses.items()}


def _use_of_another(figure: LabelledFigure, first_cell: str, proposed: Use | None, taught: Layout) -> Use | None:
    """Of a column whose value was not given. None leaves it to be asked about.

    A name and a quantity that is stated are taken as proposed, and so is a column that the first row has nothing in.
    """
    calculation, label = CALCULATIONS[taught.calculation], read_label(figure.label)
    if label.name == PRODUCT_NAME and is_the_liquid_taught(liquid_named(first_cell), taught.constants):
        return Use(PRODUCT_NAME)
    if not first_cell:
        return proposed
    if proposed is None:
        return None if is_stated(label.name) and label.is_of_an_amount else NOT_USED
    may_be_sold = is_stated(proposed.field) and kind_of(calculation, proposed.field) in AMOUNTS
    return proposed if may_be_sold or not holds_figures(calculation, proposed.field) else NOT_USED


def learnt_from_values(table: Table, lesson: Lesson, find_tank: FindTank) -> Learnt:
    wanted = [Wanted.of(lesson.calculation, name, text) for name, text in lesson.sought.items()]
    mark = _decimal_mark(wanted, table)
    found = _cells_of(wanted, table, mark)
    constants, _ = lesson.constants([each.name for each in found])
    if not any(each.quantity for each in found):
        raise InputError("", "A layout needs the ticket's figures, and none was given that is in the list.", True)
    taught = Layout(lesson.calculation.name, _uses_of(found, table, lesson, mark), constants, mark)
    choices = Choices.of(taught)
    choices.values["decimal"] = mark
    proposed, uses = propose(table, choices, find_tank).layout.uses, {}
    for figure in table.figures:
        use = proposed.get(figure.label)
        if figure.label in taught.uses:
            uses[figure.label] = use or taught.uses[figure.label]  # the proposal has any unit that was left open
        elif other := _use_of_another(figure, figure.value_in(table.rows[0]), use, taught):
            uses[figure.label] = other
    return learnt_from_columns(lesson.name, table, replace(taught, uses=uses), taught.uses, lesson.earlier)
