"""What a table's figures mean: its decimal mark, and the units in its headers."""

import re
from collections.abc import Iterable

from vcfcore.errors import InputError
from vcfcore.quantities.units import unit_named

_EITHER = re.compile(r"^[^\d\n]*[1-9]\d{0,2}[.,]\d{3}(?![\d.,])", re.MULTILINE)
_SHOWS_DECIMAL = r"\d{m}(?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?:^|[^\d.,])0?{m}\d|\d{{4}}{m}\d|\d{other}\d{{3}}[.,]\d"
_EVIDENCE = {
    ".": re.compile(_SHOWS_DECIMAL.format(m=r"\.", other=","), re.MULTILINE),
    ",": re.compile(_SHOWS_DECIMAL.format(m=",", other=r"\."), re.MULTILINE),
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*(?:\([ag]\))?)[)\]]")
_BREAKS = re.compile(r"[\s_,]+|(?<=[a-z])(?=[A-Z][a-z]{2})|(?=[°%])")


class CellNumber(str):
    """A workbook's numeric cell. It is written with a point whatever the user's mark, and has lost trailing zeros."""

    __slots__ = ()


def decimal_mark_of(cells: Iterable[str], delimiter: str) -> str:
    """From all the figures together. Raises InputError if one such as 1,234 is left open."""
    text = "\n".join(cell for cell in cells if type(cell) is not CellNumber)
    shown = [mark for mark, pattern in _EVIDENCE.items() if mark in text and pattern.search(text)]
    if len(shown) == 1:
        return shown[0]
    open_ones = [figure.strip() for figure in _EITHER.findall(text)]
    if delimiter == "," and "," not in shown:  # in such a file a point is no thousands mark
        open_ones = [figure for figure in open_ones if "," in figure]
    if open_ones:
        why = "the other figures use both marks" if shown else "no other figure settles it"
        raise InputError("decimal", f"“{open_ones[0]}” may be thousands or decimals, and {why}.")
    return "."


def header_unit(header: str) -> tuple[str, str]:
    """A header without its unit, and the unit: "Temp (°F)", "Net, bbl" and "grossBarrels" each have one."""
    for found in _BRACKETED.finditer(header):
        if unit := unit_named(found[1]):
            return header.replace(found[0], " "), unit
    for gap in _BREAKS.finditer(header):
        if gap.start() and (unit := unit_named(header[gap.end() :])):
            return header[: gap.start()], unit
    return header, ""
