"""Recognises a list by its headers. A column may have moved, and one that is new is left to the proposing."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import quoted
from vcfcore.formats.sheet import HEADROOM_ROWS, Book
from vcfcore.reading.fields import PRODUCT_NAME, field_of, holds_figures, targets_of
from vcfcore.reading.layout import NOT_USED, Layout, Match, Use
from vcfcore.reading.layouts.saved import EMPTY, Anchor, Position, SavedLayout, key_of, without_figures
from vcfcore.reading.sheets.header_rows import SCORED_COLUMNS
from vcfcore.reading.tables import LabelledFigure, Table
from vcfcore.reading.taught.said import doubts_in
from vcfcore.reading.vocabulary import CELL_WORDS
from vcfcore.worksheets.fields import squeezed

_LEAST_SHARE_OF_THE_LAYOUTS = 0.75  # of its headers, that the list has
_LEAST_SHARE_OF_THE_LISTS = 0.6
_SECOND_OF_ITS_NAME = re.compile(r" #[0-9]+$")

ColumnKey = tuple[str, Position]


def anchors_of(table: Table) -> dict[str, Anchor]:
    """By label. Columns that have the same header are told apart by their order."""
    headers = {each.label: without_figures(_SECOND_OF_ITS_NAME.sub("", each.label)) for each in table.figures}
    counts, seen, anchors = Counter(map(key_of, headers.values())), Counter[str](), {}
    for label, header in headers.items():
        seen[key_of(header)] += 1
        anchors[label] = Anchor(header, which_label=Position(seen[key_of(header)], counts[key_of(header)]))
    return anchors


def column_key(anchor: Anchor) -> ColumnKey:
    return key_of(anchor.label), anchor.which_label


def headers_to_look_for(book: Book, layouts: Sequence[SavedLayout]) -> Iterator[str]:
    """Those of the layouts whose headers stand at the top of the book, for they may be in no language that we know."""
    top = (row[:SCORED_COLUMNS] for sheet in book.sheets for row in islice(filter(any, sheet.rows), HEADROOM_ROWS))
    cells = {squeezed(cell) for row in top for cell in row} if layouts else set()
    for layout in layouts:
        headers = [squeezed(figure.anchor.label) for figure in layout.figures]
        if sum(header in cells for header in headers) >= _LEAST_SHARE_OF_THE_LAYOUTS * len(headers):
            yield from headers


def is_empty(table: Table, figure: LabelledFigure) -> bool:
    """Or has only zeros."""
    no_figure = CELL_WORDS["nothing"] | CELL_WORDS["blank"]
    return all(not value.strip("0., ") or value.strip().lower() in no_figure for value in table.values(figure))


def match_of(table: Table, layout: SavedLayout) -> Match:
    calculation = CALCULATIONS[layout.calculation]
    labels = {column_key(anchor): label for label, anchor in anchors_of(table).items()}
    uses = {labels[key]: each.use for each in layout.figures if (key := column_key(each.anchor)) in labels}
    for figure in (each for each in table.figures if uses.get(each.label) == Use(EMPTY)):
        if is_empty(table, figure):
            uses[figure.label] = NOT_USED
        else:
            del uses[figure.label]
    wanted = (each for each in layout.used if holds_figures(calculation, each.use.field) and not each.is_optional)
    lacking = [each for each in wanted if column_key(each.anchor) not in labels]
    has_a_product = any(use.field == PRODUCT_NAME for use in uses.values())
    doubts = doubts_in(table.said, layout, has_a_product)
    for each in lacking:
        what = targets_of(calculation)[each.use.field].label
        doubts.append(f"The column {quoted(each.anchor.label)} ({what}) was not found.")
    applied = Layout(layout.calculation, uses, layout.constants, layout.decimal_mark)
    not_found = tuple(field_of(each.use.field) for each in lacking)
    return Match(layout.name, applied, tuple(doubts), not_found, is_of_corrections=bool(layout.released_key))


def _likeness(keys: set[ColumnKey], layout: SavedLayout) -> float:
    """From 0, where it is another list's layout, to 1."""
    wanted = {column_key(figure.anchor) for figure in layout.figures if not figure.is_optional}
    known = {column_key(figure.anchor) for figure in layout.figures}
    of_the_layouts, of_the_lists = len(keys & wanted) / max(len(wanted), 1), len(keys & known) / len(keys)
    is_alike = of_the_layouts >= _LEAST_SHARE_OF_THE_LAYOUTS and of_the_lists >= _LEAST_SHARE_OF_THE_LISTS
    return of_the_layouts * of_the_lists if is_alike else 0.0


def best_match(table: Table, layouts: Sequence[SavedLayout]) -> Match | None:
    if not layouts or not table.figures:
        return None
    keys = set(map(column_key, anchors_of(table).values()))
    likenesses = [_likeness(keys, layout) for layout in layouts]
    if not any(likenesses):
        return None
    best = (layout for layout, likeness in zip(layouts, likenesses, strict=True) if likeness == max(likenesses))
    match, *rivals = sorted((match_of(table, layout) for layout in best), key=lambda each: len(each.doubts))
    for rival in rivals:
        if len(rival.doubts) == len(match.doubts) and rival.layout.reading != match.layout.reading:
            return match.beside(rival)
    return match
