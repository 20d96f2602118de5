"""Recognises the files for which the first release saved some choices (layouts/released.py)."""

from collections.abc import Sequence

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


def match_by_learnt_labels(table: Table, layouts: Sequence[SavedLayout]) -> None:
    """They are used only once the user has accepted them."""
    by_key = {layout.released_key: layout for layout in layouts if layout.reads is Reads.LABELS and layout.is_accepted}
    if not by_key or table.problem or not table.document or not table.document.pages:
        return
    # Its keys may go on with the ticket's number, which it took for part of the second line's words.
    key = issuer_key(table.document.pages[table.numbers[0] - 1])
    layout = by_key.get(key) or next((each for own, each in by_key.items() if key and own.startswith(key)), None)
    if not layout:
        return
    labels = {key: figure.label for figure in table.figures for key in label_keys(figure.label)}
    uses = {labels[key]: each.use for each in layout.used if (key := squeezed(each.anchor.label)) in labels}
    lacking = (each.anchor.label for each in layout.used if squeezed(each.anchor.label) not in labels)
    doubts = tuple(f"The label “{label}” was not found." for label in lacking)
    table.match = Match(layout.name, Layout("", uses), doubts, is_of_corrections=True)
