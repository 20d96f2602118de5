"""A page as lines of text, in which each character stands where it does on paper."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from vcfcore.errors import FileError

MOST_PAGES = 500
MOST_CHARACTERS = 2_000_000
_WIDEST_CELL = 60  # characters; a longer cell pushes the rest of its own row along
_GAP = 3
_INVISIBLE = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x200B: None, 0xFEFF: None, 0x1A: None, 0: None}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
PLAIN_CHARACTERS = _INVISIBLE | _FULL_WIDTH  # for str.translate


class Place(NamedTuple):
    """Where some characters stand in a document. Pages and lines count from 0."""

    page: int
    line: int
    start: int
    end: int

    def overlaps(self, other: "Place") -> bool:
        return (self.page, self.line) == (other.page, other.line) and self.start < other.end and other.start < self.end


class Line(NamedTuple):
    """Two spaces part one cell from the next.

    On a PDF's page, `edges` has each character's left and right, and its index among the page's characters.
    """

    text: str
    edges: Sequence[tuple[float, float, int]] = ()

    def extent(self, start: int, end: int) -> tuple[float, float]:
        """The left and right of some of its characters, in widths of a character."""
        return (self.edges[start][0], self.edges[end - 1][1]) if self.edges else (start, end)


class Page(NamedTuple):
    """`has_picture` is true where much of the page is an image or a drawing, which may hold more than its lines."""

    lines: list[Line]
    has_picture: bool = False


def too_much_text(source: str) -> FileError:
    return FileError(f"{source} has more than {MOST_CHARACTERS:,} characters, the most that is read. Split it.")


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows of cells as lines, with each column's cells under one another."""
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row):
            if cell:
                widths[column] = max(widths.get(column, 0), min(len(cell), _WIDEST_CELL) + _GAP)

    def padded(column: int, cell: str) -> str:
        return (cell + " " * _GAP).ljust(widths[column]) if cell else " " * widths.get(column, 0)

    return ["".join(padded(column, cell) for column, cell in enumerate(row)).rstrip() for row in rows]


def _without_tabs(lines: Iterable[str]) -> list[str]:
    """A table that is pasted from a mail has its cells parted by tabs."""
    found = []
    for has_tabs, group in groupby(lines, lambda line: "\t" in line):
        run = list(group)
        found += aligned([line.rstrip("\t| ").split("\t") for line in run]) if has_tabs else run
    return found


def pages_of_text(text: str, source: str) -> list[Page]:
    if len(text) > MOST_CHARACTERS:
        raise too_much_text(source)
    if re.search(r"[\x01-\x08]", text[:2000]):
        raise FileError(f"{source} is neither text nor a PDF. A picture or a scan is not read: type its figures.")
    text = re.sub("\r\n?", "\n", unicodedata.normalize("NFC", text).translate(PLAIN_CHARACTERS))
    text = re.sub(r"(?m)^(?:> ?)+", "", text)  # a mail's marks of quotation
    return [Page([Line(line) for line in _without_tabs(page.split("\n"))]) for page in text.split("\f")]
