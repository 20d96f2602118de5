"""A printed form as a table of labelled figures. Its loads may stand in rows, and its meters in columns."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.units import AMOUNTS, KIND_OF, unit_named
from vcfcore.reading.fields import PRODUCT_NAME
from vcfcore.reading.labels import read_label
from vcfcore.reading.pages.lines import Value, names_a_sum
from vcfcore.reading.pages.splitting import TicketText
from vcfcore.reading.pages.tokens import Is
from vcfcore.reading.tables import (
    COLUMNS,
    ROWS,
    LabelledFigure,
    Table,
    Total,
    count_of_components,
    number_in,
    unique_labels,
)
from vcfcore.reading.vocabulary import CELL_PATTERNS, liquid_named, said_in

_FIGURES_OF_A_LOAD = 2
_FIGURES_OUTSIDE_SENTENCES = 3  # with fewer, the sentences are the ticket, and not its small print
_PRODUCT = "Product, as the row names it"


class _Load(NamedTuple):
    """One row of a form's table, or one column of it."""

    values: list[Value]
    words: str = ""

    @property
    def figures(self) -> list[Value]:
        return [each for each in self.values if each.piece.kind is Is.NUMBER and read_label(each.label).is_of_a_figure]

    @property
    def labels(self) -> frozenset[str]:
        return frozenset(value.label for value in self.figures)

    @property
    def indent(self) -> int:
        return len(self.words) - len(self.words.lstrip())

    @property
    def first_amount(self) -> Decimal:
        amounts = (number_in(each.piece.text, ".") for each in self.figures if read_label(each.label).is_of_an_amount)
        return next(filter(None, amounts), Decimal(0))


class _Repeats(NamedTuple):
    """`sums` are the rows or columns that add up the loads, each with the count of loads before it."""

    how: str = ""
    loads: Sequence[_Load] = ()
    sums: Sequence[tuple[_Load, int]] = ()
    passed_over: Sequence[_Load] = ()  # averages, and a blend's components


def _components(loads: Sequence[_Load]) -> list[_Load]:
    amounts, indents = [load.first_amount for load in loads], [load.indent for load in loads]
    counts = [count_of_components(amounts, indents, at) for at in range(len(loads))]
    return [part for at, count in enumerate(counts) for part in loads[at + 1 : at + 1 + count]]


def _in_rows(text: TicketText) -> _Repeats:
    by_line: dict[int, list[Value]] = defaultdict(list)
    for value in text.values:
        if value.is_under_its_label:
            by_line[value.line].append(value)
    rows = [_Load(values, text.lines[line]) for line, values in by_line.items()]
    rows = [row for row in rows if row.figures]
    counts = Counter(label for row in rows for label in row.labels)
    rows = [row for row in rows if any(counts[label] > 1 for label in row.labels)]
    fullest = max((row.labels for row in rows), key=len, default=frozenset())
    heads = {head.line for row in rows if row.labels == fullest for each in row.figures if (head := each.head)}
    loads, sums, averages = list[_Load](), list[tuple[_Load, int]](), list[_Load]()
    for row in rows:
        name = row.words[: row.figures[0].piece.start].strip()
        is_of_this_table = any(value.head and value.head.line in heads for value in row.figures)
        is_a_sum = (names_a_sum(name) or not name) and len(row.labels) < len(fullest)
        if CELL_PATTERNS["not_a_sum"].match(name):
            averages.append(row)
        elif is_a_sum or CELL_PATTERNS["total"].fullmatch(name.rstrip(":")) or not is_of_this_table:
            sums.append((row._replace(words=name), len(loads)))
        else:
            loads.append(row)
    if len(fullest) < _FIGURES_OF_A_LOAD:  # the volumes of a truck's compartments, whose total is the ticket's
        return _Repeats(passed_over=loads) if sums else _Repeats()
    parts = _components(loads)
    loads = [load for load in loads if load not in parts]
    return _Repeats(ROWS, loads, [(row, min(count, len(loads))) for row, count in sums], [*averages, *parts])


def _in_columns(text: TicketText) -> _Repeats:
    across: dict[tuple[int, str], list[Value]] = defaultdict(list)
    for value in text.values:
        if not value.is_under_its_label and not value.piece.is_in_a_sentence:
            across[value.line, value.label].append(value)
    rows = [_Load(values) for values in across.values() if len(values) > 1]
    if sum(bool(row.figures) for row in rows) <= _FIGURES_OF_A_LOAD:
        return _Repeats()
    widest = max((row.figures for row in rows), key=len)
    columns: list[list[Value]] = [[] for _ in widest]
    for row in rows:
        for at, value in enumerate(row.values):
            distances = [
                abs(each.piece.left + each.piece.right - value.piece.left - value.piece.right) for each in widest
            ]
            columns[at if len(row.values) == len(widest) else distances.index(min(distances))].append(value)
    loads, sums = list[_Load](), list[tuple[_Load, int]]()
    for values, top in zip(columns, widest, strict=True):
        name = top.head.text if top.head else ""
        is_a_sum = names_a_sum(name) or CELL_PATTERNS["sum_of_meters"].fullmatch(name)
        if is_a_sum or 2 * len(values) < len(columns[0]):
            sums.append((_Load(values, name), len(loads)))
        else:
            loads.append(_Load(values, name))
    return _Repeats(COLUMNS, loads, sums)


def _labelled(values: Iterable[Value]) -> dict[str, Value]:
    """By label. The same value under the same label counts once."""
    different = list({(value.label, value.piece.text): value for value in reversed(list(values))}.values())[::-1]
    labels = [value.label or ("Date" if value.piece.kind is Is.DATE else "Unlabelled") for value in different]
    return dict(zip(unique_labels(labels), different, strict=True))


def _is_an_amount(value: Value) -> bool:
    label, kind = read_label(value.label), KIND_OF.get(unit_named(value.piece.unit) or "")
    is_a_figure = value.piece.kind is Is.NUMBER and not value.piece.is_in_a_sentence
    return is_a_figure and (label.is_of_an_amount or (kind in AMOUNTS and not label.ideas & {"other", "money"}))


def _totals(repeats: _Repeats, shared_amounts: Sequence[Value], page: int) -> list[Total]:
    where, count = f"page {page}", len(repeats.loads)
    totals = [Total("", value.piece.text, value.label, where, count) for value in shared_amounts]
    for row, loads_before in repeats.sums:
        totals += [Total(value.label, value.piece.text, row.words, where, loads_before) for value in row.figures]
    return totals


def _add_product_names(table: Table, loads: Sequence[_Load]) -> None:
    """A row may name its product under a head that we do not know, or under none."""
    named = (each for each in table.figures if read_label(each.label).name == PRODUCT_NAME and not each.is_shared)
    has_names = any(all(liquid_named(figure.value_in(row)) for row in table.rows) for figure in named)
    if not has_names and any(liquid_named(load.words) for load in loads):
        table.figures.append(LabelledFigure(_PRODUCT, len(table.figures)))
        for row, load in zip(table.rows, loads, strict=True):
            row.append(" ".join(load.words[: load.figures[0].piece.start].split()) if load.figures else "")


def table_of(text: TicketText, source: str) -> Table:
    repeats = _in_columns(text)
    if not repeats.loads:
        repeats = _in_rows(text)
    in_loads = (*repeats.loads, *repeats.passed_over, *(row for row, _ in repeats.sums))
    repeated = {value.position for load in in_loads for value in load.values}
    outside = [value for value in text.values if value.position not in repeated]
    can_be_added = len(repeats.loads) > 1 and any(map(_is_an_amount, repeats.loads[0].values))
    amounts = [value for value in outside if can_be_added and _is_an_amount(value)]
    shared = _labelled(value for value in outside if value not in amounts)
    own = [_labelled(load.values) for load in repeats.loads] or [{}]
    own_labels = list(dict.fromkeys(label for load in own for label in load))
    labels = unique_labels([*own_labels, *shared])
    has_small_print = len(text.plain_figures) >= _FIGURES_OUTSIDE_SENTENCES

    table = Table(source, repeats=repeats.how, delimiter=",")
    table.figures = [LabelledFigure(label, at) for at, label in enumerate(own_labels)]
    for at, value in enumerate(shared.values(), len(own_labels)):
        is_small_print = has_small_print and value.piece.is_in_a_sentence
        table.figures.append(LabelledFigure(labels[at], at, bool(repeats.loads), is_small_print))
    for load in own:
        values = [*map(load.get, own_labels), *shared.values()]
        table.rows.append([value.piece.text if value else "" for value in values])
        table.places.append({label: text.place_of(value) for label, value in zip(labels, values, strict=True) if value})
        table.numbers.append(text.page)
    _add_product_names(table, repeats.loads)
    table.totals = _totals(repeats, amounts, text.page)
    words, small_print = (
        "\n".join(line for at, line in enumerate(text.lines) if (at in text.sentences) == is_sentence)
        for is_sentence in (False, True)
    )
    table.said = said_in(words, small_print)
    return table
