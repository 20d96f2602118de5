"""A saved layout. It is plain data: words to look for, and what the figure at each of them is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from vcfcore.calculations.as_read import READING_IS, UNREAD
from vcfcore.calculations.ticket import ISSUERS_METHOD
from vcfcore.reading.fields import IGNORE
from vcfcore.reading.layout import Use
from vcfcore.reading.vocabulary import folded
from vcfcore.worksheets.fields import STATED, Field

TOTAL = "total"  # in place of a field: the figure says again what the tickets' own come to
EMPTY = "empty"  # in place of a field: the example had nothing in this column, so it is not known what it is
LINE_BREAK = " | "  # between the lines of a column's head
NOT_FIELDS = (IGNORE, TOTAL, EMPTY)
LONGEST_NAME = 100
_NEVER_CONSTANT = ("ticket", "date", "source", "checked_by", "remarks", "name", "decimal", READING_IS, UNREAD)
_STANDING_FIGURES = (*ISSUERS_METHOD, "alpha", "coefficient", "density_coefficient", "repeatability_limit", "increment")
_LEFT_OUT = "…"
_LONG_NUMBER = re.compile(r"[0-9]+(?:[.,'’][0-9]+)+|[0-9]{3,}")
_NOT_IN_A_KEY = re.compile(rf"[^\w%@/{_LEFT_OUT}]|_|(?<![0-9])/|/(?![0-9])")  # the head 1/4 is not the figure 14


class Reads(StrEnum):
    """What a layout is for."""

    PAGES = "pages"
    LIST = "list"
    CAPACITY_TABLE = "capacity table"
    LABELS = "labels"  # which the first release learnt from corrections, unasked


class Side(StrEnum):
    """Where a figure stands, seen from its label."""

    RIGHT = "right"
    BELOW = "below"
    LEFT = "left"
    ABOVE = "above"


class Position(NamedTuple):
    """The second of three is Position(2, 3)."""

    nth: int = 1
    of: int = 1


ONLY = Position()


class Anchor(NamedTuple):
    """How a figure is found again on a page. In a list, it is only the column's header."""

    label: str
    side: Side = Side.BELOW
    row: str = ""  # the name of its row, where the label heads a column
    heading: str = ""  # the words that its label stands nearest to, where the label stands several times
    which_label: Position = ONLY
    which_figure: Position = ONLY  # of those at the label
    is_in_text: bool = False  # the label is part of a longer run of words
    word_count: int = 0  # of a name that other words follow in its cell

    @property
    def words(self) -> str:
        """All that leads to the figure, to name it by."""
        return ", ".join(filter(None, (self.heading, self.row, self.label.replace(LINE_BREAK, " "))))


class TaughtFigure(NamedTuple):
    anchor: Anchor
    use: Use
    repeats: bool = False  # each ticket of the form has its own, or each run
    is_shared: bool = False  # it stands once, where the other labels stand again for each ticket
    is_optional: bool = False  # one of the examples did without it

    @property
    def is_used(self) -> bool:
        return self.use.field not in NOT_FIELDS


@dataclass(frozen=True, eq=False)
class SavedLayout:
    """`constants` hold for every ticket, and have a decimal point."""

    name: str
    reads: Reads
    calculation: str
    figures: tuple[TaughtFigure, ...]
    constants: Mapping[str, str] = field(default_factory=dict)
    decimal_mark: str = ""  # empty to go by each file's own figures
    repeats: str = ""
    title: tuple[str, ...] = ()  # the words at the top of the form, which tell one issuer's from another's
    other_rows: Mapping[str, str] = field(default_factory=dict)  # by name, those that are no ticket: TOTAL or IGNORE
    products: tuple[str, ...] = ()  # names that stand for the liquid in `constants`
    said: Mapping[str, str] = field(default_factory=dict)  # the entries that the example's own words gave
    loose_figures: int = 0  # how many on the example had no label at all, as a page's number has none
    released_key: str = ""  # by which the first release knew these files
    is_accepted: bool = True

    @cached_property
    def used(self) -> tuple[TaughtFigure, ...]:
        return tuple(figure for figure in self.figures if figure.is_used)


def can_be_a_constant(field: Field) -> bool:
    """A choice or a name can. A figure can only if it is the liquid's or the method's, and so no ticket's own."""
    if field.name in _NEVER_CONSTANT or field.name.startswith((STATED, "run")):
        return False
    return not field.holds_a_figure or field.name in _STANDING_FIGURES


def without_figures(text: str) -> str:
    """Words as a layout keeps them. A long number may be the ticket's own, and a short one is part of the label.

    >>> without_figures("Tank 30418  volume at 15 °C:")
    'Tank … volume at 15 °C'
    """
    return " ".join(_LONG_NUMBER.sub(_LEFT_OUT, text).split()).strip(" :=.,;")


@lru_cache(maxsize=16384)
def key_of(text: str) -> str:
    """What matters when labels are compared.

    >>> key_of("Avg. S&W (%):") == key_of("AVG SW %")
    True
    """
    return _NOT_IN_A_KEY.sub("", folded(_LONG_NUMBER.sub(_LEFT_OUT, text)))
