"""What the first release remembered by itself, as layouts: a list's column choices, and labels learnt from corrections.

Its records stay in the logbook as they are, until the user changes or deletes such a layout.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from itertools import islice
from typing import Any

from vcfcore.calculations.catalogue import CALCULATIONS, OF_ONE_TICKET
from vcfcore.formats.page import Page
from vcfcore.reading.fields import IGNORE, targets_of
from vcfcore.reading.layout import Use
from vcfcore.reading.layouts.saved import Anchor, Reads, SavedLayout, TaughtFigure
from vcfcore.reading.liquids import PETROLEUM
from vcfcore.reading.pages.pieces import pieces_of
from vcfcore.worksheets.fields import squeezed

COLUMN_CHOICES = "mapping"  # kinds of record in the logbook
LEARNT_LABELS = "labels"
_LONGEST_ISSUER_KEY = 80
_LINES_OF_THE_ISSUER = 2
_MOST_COLUMNS_TRIED = 200
_DIGITS_IN_A_NAME = 6


def headers_keys(headers: Sequence[str]) -> Iterator[str]:
    """The key of a list's column choices, and then those that it had before any one of its columns was added."""
    names = [squeezed(header) for header in headers]
    for left_out in (len(names), *range(min(len(names), _MOST_COLUMNS_TRIED))):
        yield sha256("|".join([*names[:left_out], *names[left_out + 1 :]]).encode()).hexdigest()


def issuer_key(page: Page) -> str:
    """That of a form's learnt labels: the words that its first two lines start with."""
    firsts = (piece.text for line in page.lines for piece in pieces_of(line)[:1] if piece.is_words)
    return squeezed("".join(islice(firsts, _LINES_OF_THE_ISSUER)))[:_LONGEST_ISSUER_KEY]


def label_keys(label: str) -> set[str]:
    """A learnt label under the heading of a gauge has "first" or "second" before it."""
    key = squeezed(label)
    return {key, re.sub("^opening", "first", key), re.sub("^closing", "second", key)}


def of_column_choices(key: str, record: Mapping[str, Any]) -> SavedLayout:
    calculation = CALCULATIONS[record["calculation"] or PETROLEUM]
    figures = tuple(
        TaughtFigure(Anchor(header), Use(target, record["units"].get(header, "")))
        for header, target in record["targets"].items()
        if target in targets_of(calculation)
    )
    fields = calculation.fields
    constants = {name: text for name, text in record["values"].items() if name in fields and fields[name].choices}
    constants.pop("decimal", None)
    name = f"Saved columns {key[:_DIGITS_IN_A_NAME]}"
    return SavedLayout(name, Reads.LIST, calculation.name, figures, constants, released_key=key)


def of_learnt_labels(key: str, record: Mapping[str, str]) -> SavedLayout:
    """That release did not note the calculation, so it is the first that has a place for the most labels."""
    uses = {label: Use(*meant.split(" ", 1)) for label, meant in record.items()}
    likeliest_first = [CALCULATIONS["meter-ticket"], CALCULATIONS["tank-ticket"], *OF_ONE_TICKET.values()]
    calculation = max(likeliest_first, key=lambda each: sum(use.field in targets_of(each) for use in uses.values()))
    figures = tuple(
        TaughtFigure(Anchor(label), use if use.field in targets_of(calculation) else Use(IGNORE))
        for label, use in uses.items()
    )
    name = f"Learnt labels {key}"
    return SavedLayout(name, Reads.LABELS, calculation.name, figures, released_key=key, is_accepted=False)
