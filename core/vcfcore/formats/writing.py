"""CSV and .xlsx in which text stays text."""

import csv
import re
import tempfile
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import TextIO

from vcfcore.errors import FileError
from vcfcore.files import written_whole
from vcfcore.formats.sheet import CellDate, CellNumber
from vcfcore.quantities.figures import places_of, split_number

_LONGEST_CELL = 32_767
_MOST_NAMED = 5
_ROWS_THAT_SET_THE_WIDTHS = 50  # Excel shows a date or a number that does not fit as ####
_LEAST_WIDTH = 12  # characters
_MOST_WIDTH = 45
_FORMULA_STARTS = frozenset("=+-@\t\r\n ")
_SIGNED_FIGURE = re.compile(r"[-+][0-9.,]+(?: ?[°%]?[A-Za-z]{0,4})")


def as_text(text: str) -> str:
    """With an apostrophe before whatever a spreadsheet would run as a formula."""
    if text[:1] not in _FORMULA_STARTS:
        return text
    start = text.strip()
    return f"'{text}" if start[:1] in _FORMULA_STARTS and not _SIGNED_FIGURE.fullmatch(start) else text


def write_csv(rows: Iterable[Sequence[str]], stream: TextIO, delimiter: str = ",") -> None:
    starts, writer = _FORMULA_STARTS, csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    for row in rows:
        cells = [as_text(text) if text[:1] in starts else text for text in row]
        if "\r" in "".join(cells):  # the writer would leave a lone carriage return unquoted
            cells = [text.replace("\r\n", "\n").replace("\r", "\n") for text in cells]
        writer.writerow(cells)


def _cut_note(places: list[str]) -> str:
    if not places:
        return ""
    more = f" and {len(places) - _MOST_NAMED} more" if len(places) > _MOST_NAMED else ""
    cells = ", ".join(places[:_MOST_NAMED]) + more
    return f"Excel holds {_LONGEST_CELL:,} characters in a cell, so the text is cut in {cells}. A CSV keeps it whole."


def write_xlsx(rows: Iterable[Sequence[str]], path: Path, figure_columns: Collection[int], decimal_mark: str) -> str:
    """A workbook's numbers and dates stay such. Bare figures in the given columns become numbers too.

    Returns what the user must be told: which cells were too long, if any.
    """
    import xlsxwriter  # 50 ms, and every table on screen copies through this module

    cut, widths = [], dict[int, int]()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        workbook = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": scratch})
        sheet, bold = workbook.add_worksheet("Results"), workbook.add_format({"bold": True})
        formats = [workbook.add_format({"num_format": f"0.{'0' * places}".rstrip(".")}) for places in range(31)]
        percents = [workbook.add_format({"num_format": f"0.{'0' * places}".rstrip(".") + "%"}) for places in range(7)]
        days, moments = (workbook.add_format({"num_format": code}) for code in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm"))
        sheet.freeze_panes(1, 0)
        try:
            for index, row in enumerate(rows):
                for at, text in enumerate(row):
                    mark = "." if type(text) is CellNumber else decimal_mark
                    is_number = type(text) is CellNumber or (index and at in figure_columns)
                    figure = split_number(text, mark) if is_number else None
                    if type(text) is CellDate:
                        sheet.write_datetime(index, at, datetime.fromisoformat(text), moments if ":" in text else days)
                    elif figure and figure[1] == "%":
                        sheet.write_number(
                            index, at, float(figure[0].scaleb(-2)), percents[min(places_of(figure[0]), 6)]
                        )
                    elif figure and not figure[1]:
                        sheet.write_number(index, at, float(figure[0]), formats[places_of(figure[0])])
                    elif text:
                        sheet.write_string(index, at, text[:_LONGEST_CELL], None if index else bold)
                        if len(text) > _LONGEST_CELL:
                            cut.append(xlsxwriter.utility.xl_rowcol_to_cell(index, at))
                    if index < _ROWS_THAT_SET_THE_WIDTHS and (len(row) > 1 or not index):
                        widths[at] = max(widths.get(at, _LEAST_WIDTH), min(len(text) + 2, _MOST_WIDTH))
            for at, width in widths.items():
                sheet.set_column(at, at, width)
        except BaseException:
            sheet._opt_close()  # its scratch file; closing the workbook would first write all of it
            raise
        try:
            workbook.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from error
    return _cut_note(cut)


def check_target(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise FileError(f"{path.name} is neither .csv nor .xlsx. Give it one of those endings.")


def _with_decimal_commas(row: Sequence[str]) -> list[str]:
    return [cell.replace(".", ",") if type(cell) is CellNumber else cell for cell in row]


def write_table(
    rows: Iterable[Sequence[str]], path: Path, not_over: Path | None = None, decimal_mark: str = "."
) -> str:
    """As .xlsx, or as a CSV that Excel opens rightly under that decimal mark. Returns what `write_xlsx` has to say."""
    check_target(path)
    with written_whole(path, not_over) as draft:
        if path.suffix.lower() == ".xlsx":
            return write_xlsx(rows, draft, (), ".")
        with draft.open("w", encoding="utf-8-sig") as stream:
            if decimal_mark == ",":
                write_csv(map(_with_decimal_commas, rows), stream, ";")
            else:
                write_csv(rows, stream)
    return ""
