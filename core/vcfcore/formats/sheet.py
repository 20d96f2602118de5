"""A table as rows of text, and the most that is read."""

from typing import NamedTuple

from vcfcore.errors import FileError

MOST_ROWS = 500_000
MOST_PLACES = 30_000_000  # rows times columns, once the empty ones have closed up
LARGEST_MB = 200
HEADROOM_ROWS = 60  # for titles, headers and totals


class CellNumber(str):
    """A workbook's numeric cell. It is written with a point whatever the user's mark, and has lost trailing zeros.

    `places` is set where its format shows a fixed number of them.
    """

    __slots__ = ("places",)
    places: int


class CellDate(str):
    """A workbook's date, in the ISO form."""

    __slots__ = ()


# In place of a cell that has no value to give. Neither may pass for an empty one.
ERROR_CELL, UNCALCULATED = "#ERROR", "#FORMULA"


class Sheet(NamedTuple):
    rows: list[list[str]]
    delimiter: str = ""  # empty for a workbook
    notes: tuple[str, ...] = ()
    name: str = ""


class Book(NamedTuple):
    """The sheets that were read: the one asked for, or all that are not hidden. A text file has one."""

    sheets: list[Sheet]
    names: tuple[str, ...] = ()  # of all the workbook's sheets
    notes: tuple[str, ...] = ()


def too_many_rows(source: str) -> FileError:
    return FileError(f"{source} has more than {MOST_ROWS} rows, the most that is read. Split it.")
