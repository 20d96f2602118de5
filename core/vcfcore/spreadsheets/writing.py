"""CSV and .xlsx in which text stays text."""

import csv
import re
import tempfile
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import TextIO

from vcfcore.quantities.figures import places_of, split_number
from vcfcore.spreadsheets.numbers import CellNumber

_FORMULA_STARTS = frozenset("=+-@\t\r\n ")
_SIGNED_FIGURE = re.compile(r"[-+][0-9.,]+(?: ?[°%]?[A-Za-z]{0,4})")


def as_text(text: str) -> str:
    """With an apostrophe before whatever a spreadsheet would run as a formula."""
    if text[:1] not in _FORMULA_STARTS:
        return text
    start = text.strip()
    return f"'{text}" if start[:1] in _FORMULA_STARTS and not _SIGNED_FIGURE.fullmatch(start) else text


def write_csv(rows: Iterable[Sequence[str]], stream: TextIO, delimiter: str = ",") -> None:
    starts = _FORMULA_STARTS
    safe = ([as_text(text) if text[:1] in starts else text for text in row] for row in rows)
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(safe)


def write_xlsx(rows: Iterable[Sequence[str]], path: Path, figure_columns: Collection[int], decimal_mark: str) -> None:
    """Bare figures in the given columns become real numbers, shown to the places that they have."""
    import xlsxwriter  # 50 ms, and every table on screen copies through this module

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        workbook = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": scratch})
        sheet, bold = workbook.add_worksheet("Results"), workbook.add_format({"bold": True})
        formats = [workbook.add_format({"num_format": f"0.{'0' * places}".rstrip(".")}) for places in range(31)]
        sheet.freeze_panes(1, 0)
        try:
            for index, row in enumerate(rows):
                for at, text in enumerate(row):
                    mark = "." if type(text) is CellNumber else decimal_mark
                    figure = split_number(text, mark) if index and at in figure_columns else None
                    if figure and not figure[1]:
                        sheet.write_number(index, at, float(figure[0]), formats[places_of(figure[0])])
                    elif text:
                        sheet.write_string(index, at, text, None if index else bold)
                    if not index:
                        sheet.set_column(at, at, max(len(text) + 2, 12))
        except BaseException:
            sheet._opt_close()  # its scratch file; closing the workbook would first write all of it
            raise
        try:
            workbook.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from error
