"""A table as rows of text, and the most that is read."""

from typing import NamedTuple

from vcfcore.errors import FileError

MOST_ROWS = 500_000
LARGEST_MB = 200
HEADROOM_ROWS = 60  # for titles, headers and totals


class Sheet(NamedTuple):
    rows: list[list[str]]
    delimiter: str = ""  # empty for a workbook
    notes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()  # of all the workbook's sheets
    name: str = ""
    knows_formats: bool = True  # false where a percent-formatted cell cannot be told from a plain number


def too_many_rows(source: str) -> FileError:
    return FileError(f"{source} has more than {MOST_ROWS} rows, the most that is read. Split it.")
