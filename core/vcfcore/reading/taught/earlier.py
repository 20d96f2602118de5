"""Recognises the files for which the first release saved some choices (layouts/released.py)."""

from collections.abc import Sequence

from vcfcore.formats.page import Page
from vcfcore.reading.layout import Layout, Match
from vcfcore.reading.layouts.released import headers_keys, issuer_key, label_keys
from vcfcore.reading.layouts.saved import Reads, SavedLayout
from vcfcore.reading.tables import Table
from vcfcore.reading.taught.lists import match_of
from vcfcore.worksheets.fields import squeezed


def match_by_column_choices(tables: Sequence[Table], layouts: Sequence[SavedLayout]) -> None:
    """That release took a workbook's tables as one list."""
    by_key = {layout.released_key: layout for layout in layouts if layout.reads is Reads.LIST and layout.released_key}
    if not by_key or not tables:
        return
    first, *others = ([figure.label for figure in table.figures] for table in tables)
    known = set(map(squeezed, first))
    added = {squeezed(label): label for labels in others for label in labels if squeezed(label) not in known}
    layout = next(filter(None, map(by_key.get, headers_keys([*first, *added.values()]))), None)
    for table in tables:
        if layout and not table.match:
            table.match = match_of(table, layout)


def _learnt_for(page: Page, layouts: Sequence[SavedLayout]) -> SavedLayout | None:
    """A key may go on with a ticket's number, which that release took for part of the second line's words."""
    accepted = [layout for layout in layouts if layout.reads is Reads.LABELS and layout.is_accepted]
    key = issuer_key(page) if accepted else ""
    fitting = (layout for layout in accepted if key and layout.released_key.startswith(key))
    return min(fitting, key=lambda layout: len(layout.released_key), default=None)


def match_by_learnt_labels(table: Table, pages: Sequence[Page], layouts: Sequence[SavedLayout]) -> None:
    """They are used only once the user has accepted them."""
    layout = None if table.problem else _learnt_for(pages[table.numbers[0] - 1], layouts)
    if layout is None:
        return
    labels = {key: figure.label for figure in table.figures for key in label_keys(figure.label)}
    uses, doubts = {}, []
    for figure in layout.used:
        if label := labels.get(squeezed(figure.anchor.label)):
            uses[label] = figure.use
        else:
            doubts.append(f"The label “{figure.anchor.label}” was not found.")
    table.match = Match(layout.name, Layout("", uses), tuple(doubts), is_of_corrections=True)
