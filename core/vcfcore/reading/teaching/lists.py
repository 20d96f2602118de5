"""Learns the layout of a list, from what its columns were confirmed to be or from its first ticket's values."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError, quoted
from vcfcore.formats.sheet import CellNumber
from vcfcore.quantities.units import AMOUNTS
from vcfcore.reading.applying import FindTank
from vcfcore.reading.fields import BOTH_TEMPERATURES, PRODUCT_NAME, holds_figures, is_stated, kind_of
from vcfcore.reading.labels import read_label
from vcfcore.reading.layout import NOT_USED, Choices, Layout, Use
from vcfcore.reading.layouts.saved import EMPTY, Reads, SavedLayout, TaughtFigure, can_be_a_constant
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.proposing.proposal import propose
from vcfcore.reading.tables import LabelledFigure, Table, is_figure
from vcfcore.reading.taught.lists import anchors_of, column_key, is_empty
from vcfcore.reading.taught.said import SAID_IN_WORDS
from vcfcore.reading.teaching.lesson import Learnt, Lesson
from vcfcore.reading.teaching.matching import Wanted, best_of
from vcfcore.reading.vocabulary import liquid_named
from vcfcore.worksheets.fields import squeezed

_MOST_NAMED = 30


def learnt_from_columns(
    name: str, table: Table, layout: Layout, chosen: Collection[str], earlier: SavedLayout | None = None
) -> Learnt:
    """`chosen` has the labels that the user set. A column that `layout` has no use for is asked about each time."""
    calculation, anchors, figures = CALCULATIONS[layout.calculation], anchors_of(table), []
    if any(is_figure(label) and use != NOT_USED and not read_label(label).base for label, use in layout.uses.items()):
        raise InputError("", "The list has no headers to know it by. Add a row of them.")
    for figure in (each for each in table.figures if each.label in layout.uses):
        is_unknown = layout.uses[figure.label] == NOT_USED and figure.label not in chosen and is_empty(table, figure)
        figures.append(TaughtFigure(anchors[figure.label], Use(EMPTY) if is_unknown else layout.uses[figure.label]))
    constants = {
        field: text for field, text in layout.constants.items() if can_be_a_constant(calculation.fields[field])
    }
    said = {field: text for field, text in table.said.items() if field in SAID_IN_WORDS}
    unused = [each.anchor.label for each in figures if each.use == NOT_USED]
    notes = [f"Not used, and so never checked: {'; '.join(unused[:_MOST_NAMED])}."] if unused else []
    if asked := [quoted(figure.label) for figure in table.figures if figure.label not in layout.uses]:
        notes.append(f"Still to be asked about, as it may bear on the result: {', '.join(asked[:_MOST_NAMED])}.")
    figures += _absent(earlier, figures) if earlier and earlier.calculation == layout.calculation else []
    return Learnt(
        SavedLayout(name, Reads.LIST, layout.calculation, tuple(figures), constants, layout.decimal_mark, said=said),
        notes,
    )


def _absent(earlier: SavedLayout, figures: Sequence[TaughtFigure]) -> list[TaughtFigure]:
    """A column that this example lacks may be in the next list."""
    keys, fields = {column_key(each.anchor) for each in figures}, {each.use.field for each in figures if each.is_used}
    absent = (each for each in earlier.figures if column_key(each.anchor) not in keys and each.use.field not in fields)
    return [each._replace(is_optional=True) for each in absent]


class _Cell(NamedTuple):
    figure: LabelledFigure
    use: Use
    text: str

    @property
    def labels(self) -> Sequence[str]:
        return [self.figure.label]


def _cells_of(wanted: Wanted, table: Table, mark: str) -> list[_Cell]:
    cells = []
    for figure in table.figures:
        text = table.rows[0][figure.column] if figure.column < len(table.rows[0]) else ""
        if wanted.quantity is None:
            use = Use(wanted.name) if squeezed(text) == squeezed(wanted.text) else None
        else:
            use = wanted.use_for(text, lambda: [figure.label], mark) if text.strip() else None  # noqa: B023
        if use:
            cells.append(_Cell(figure, use, text))
    return cells


def _columns(table: Table, lesson: Lesson) -> tuple[dict[str, _Cell], str]:
    """Each value's column, and the decimal mark. Raises InputError, which asks, where two columns have the value."""
    wanted = {name: Wanted.of(lesson.calculation, name, text) for name, text in lesson.sought.items()}
    by_mark = {
        mark: {name: cells for name, each in wanted.items() if (cells := _cells_of(each, table, mark))} for mark in ".,"
    }
    has_commas = any(
        "," in cell.text and "." not in cell.text and type(cell.text) is not CellNumber
        for cells in by_mark[","].values()
        for cell in cells
        if holds_figures(lesson.calculation, cell.use.field)
    )
    mark = max(",." if has_commas else ".,", key=lambda each: len(by_mark[each]))
    lesson.constants(list(by_mark[mark]))  # which refuses a figure that is not there
    found = {
        name: wanted[name].by_their_labels(cells, mark, lesson.labels.get(name, ""))
        for name, cells in by_mark[mark].items()
    }
    columns: dict[str, _Cell] = {}
    for name in sorted(found, key=lambda name: len(found[name])):
        taken = {cell.figure for cell in columns.values()}
        cells = best_of(found[name], lambda cell: cell.figure in taken)  # noqa: B023
        is_one_column = len({tuple(table.values(cell.figure)) for cell in cells}) == 1 and (
            len(cells) == 1 or wanted[name].is_long
        )
        if wanted[name].quantity and not is_one_column:
            raise wanted[name].question(cells, is_in_the_window=False)
        columns[name] = cells[0]
    return columns, mark


def _uses_of(columns: Mapping[str, _Cell]) -> dict[str, Use]:
    """One column may be both temperatures, but no other two things."""
    uses: dict[str, Use] = {}
    for name, cell in columns.items():
        other = uses.get(cell.figure.label)
        if other and {other.field, name} == {"temperature", "density_temperature"}:
            uses[cell.figure.label] = cell.use._replace(field=BOTH_TEMPERATURES)
        else:
            uses.setdefault(cell.figure.label, cell.use)
    return uses


def learnt_from_values(table: Table, lesson: Lesson, find_tank: FindTank) -> Learnt:
    """Of the other columns, names and quantities sold are taken as proposed, and so is one that the first row lacks."""
    calculation = lesson.calculation
    columns, mark = _columns(table, lesson)
    if not any(holds_figures(calculation, name) for name in columns):
        raise InputError("", "A layout needs the ticket's figures, and none was given that is in the list.", True)
    uses, (constants, _) = _uses_of(columns), lesson.constants(list(columns))
    units = {label: use.unit for label, use in uses.items() if use.unit}
    choices = Choices(
        calculation.name, {label: use.field for label, use in uses.items()}, units, {**constants, "decimal": mark}
    )
    proposed = propose(table, choices, find_tank).layout.uses
    chosen = set(uses)
    for figure in table.figures:
        use, text = proposed.get(figure.label), figure.value_in(table.rows[0])
        is_sold = use is not None and is_stated(use.field) and kind_of(calculation, use.field) in AMOUNTS
        names_its_liquid = read_label(figure.label).name == PRODUCT_NAME and _is_the_liquid(
            liquid_named(text), constants
        )
        if names_its_liquid and figure.label not in chosen:
            uses[figure.label] = Use(PRODUCT_NAME)
        elif use and (figure.label in chosen or is_sold or not text or not holds_figures(calculation, use.field)):
            uses[figure.label] = use
        elif text and not (
            use is None
            and read_label(figure.label).name.startswith("stated_")
            and read_label(figure.label).is_of_an_amount
        ):
            uses[figure.label] = NOT_USED
    layout = Layout(calculation.name, uses, constants, mark)
    return learnt_from_columns(lesson.name, table, layout, chosen, lesson.earlier)


def _is_the_liquid(named: Mapping[str, str], constants: Mapping[str, str]) -> bool:
    return bool(named) and all(
        constants.get(name, text) == text for name, text in named.items() if name in LIQUID_ENTRIES
    )
