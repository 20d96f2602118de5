"""Text in any encoding, and a table of text as a sheet."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from vcfcore.errors import FileError
from vcfcore.files import Progress, no_progress
from vcfcore.formats.grid import WIDE, Grid
from vcfcore.formats.sheet import HEADROOM_ROWS, MOST_ROWS, Sheet, too_many_rows

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950", "cp874"]
_LONG_LINE = 2000
_PROGRESS_EVERY = 1000


def decoded(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be guessed."""
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return data.decode(encoding, "replace"), ()
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return data.decode("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be", "replace"), ()
    try:
        return data.decode("utf-8-sig"), ()
    except UnicodeDecodeError:
        encoding = "cp850" if re.search(rb"\xf8 ?(?:[CF]|API)\b", data) else "cp1252"  # by the degree sign of DOS
    # Western text has its accented letters one or two at a time, and detectors are unreliable on so few.
    if sample := b" ".join(match[0] for match in islice(re.finditer(rb"[\x80-\xff]{4,}", data), 500)):
        from charset_normalizer import from_bytes  # 40 ms, for a rare kind of file

        best = from_bytes(sample, cp_isolation=_OTHER_CODE_PAGES).best()
        encoding = best.encoding if best else encoding
    note = f"The file names no encoding, and was read as {encoding}. If names look wrong, save it as UTF-8."
    return data.decode(encoding, "replace"), (note,)


def _delimiter(lines: list[str]) -> str:
    """The one that splits most lines alike. A comma must win clearly, as it may be the decimal mark."""

    def score(delimiter: str) -> float:
        widths = Counter(len(next(csv.reader([line], delimiter=delimiter))) for line in lines)
        split = [count for width, count in widths.items() if width > 1]
        return (max(split, default=0) + sum(split)) * (0.7 if delimiter == "," else 1)

    best = max("\t;|,", key=score)
    return best if score(best) else " "


def _split_rows(lines: list[str], delimiter: str, is_strict: bool) -> Iterator[list[str]]:
    if delimiter == " ":
        return (re.split(r"\s{2,}" if "  " in line.strip() else r"\s", line.strip()) for line in lines)
    if is_strict:
        return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    return (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines)


def _rows(lines: list[str], delimiter: str, is_strict: bool, source: str, progress: Progress) -> list[list[str]]:
    is_wide = any(line.count(delimiter) > WIDE for line in lines)
    grid, rows = Grid(source), []
    for number, row in enumerate(_split_rows(lines, delimiter, is_strict)):
        if not number % _PROGRESS_EVERY:
            progress(number, len(lines))
        if is_wide:
            grid.add_cells(number, row)
        else:
            rows.append(row)
    return grid.rows() if is_wide else rows


def sheet_of_text(
    text: str, source: str = "The text", notes: tuple[str, ...] = (), progress: Progress = no_progress
) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if re.search(r"[\x01-\x08]", text[:2000]) or text.startswith("%PDF") or text.lstrip()[:1] == "<":
        raise FileError(f"{source} is not a table of text. Save it as CSV or .xlsx.")
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + HEADROOM_ROWS:
        raise too_many_rows(source)
    lines = list(io.StringIO(text.replace("\0", ""), newline=None))
    if len(lines[0] if lines else "") > _LONG_LINE:  # whole rows were formatted, and thousands of empty cells saved
        lines = [line.rstrip(",;\t\n") + "\n" if line.endswith((",,\n", ";;\n", "\t\t\n")) else line for line in lines]
    try:
        if declared := re.match(r'"?sep=(.)"?\s*$', lines[0] if lines else ""):
            lines[0] = ""
        delimiter = declared[1] if declared else _delimiter([line[:_LONG_LINE] for line in lines[:200] if line.strip()])
        try:
            rows = _rows(lines, delimiter, True, source, progress)
        except csv.Error:  # a stray quotation mark must not swallow the rows after it
            rows = _rows(lines, delimiter, False, source, progress)
    except csv.Error as error:
        raise FileError(f"{source} cannot be read as a table ({error}). Save it again as CSV or .xlsx.") from None
    return Sheet(rows, delimiter, notes)
