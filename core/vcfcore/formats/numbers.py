"""What a table's figures mean: its decimal mark, and the digits that a computer added to them."""

import re
import struct
from collections.abc import Iterable

from vcfcore.errors import InputError
from vcfcore.formats.sheet import CellNumber

_EITHER = re.compile(r"^[^\d\n]*[1-9]\d{0,2}[.,]\d{3}(?![\d.,])", re.MULTILINE)
_SHOWS_DECIMAL = r"\d{m}(?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?:^|[^\d.,])0?{m}\d|\d{{4}}{m}\d|\d{other}\d{{3}}[.,]\d"
_EVIDENCE = {
    ".": re.compile(_SHOWS_DECIMAL.format(m=r"\.", other=","), re.MULTILINE),
    ",": re.compile(_SHOWS_DECIMAL.format(m=",", other=r"\."), re.MULTILINE),
}
_LONG_FIGURE = re.compile(r"-?[0-9]+[.,][0-9]{4,}")
_MOST_REAL_PLACES = 6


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


def without_noise(text: str) -> str:
    """A figure as it was before it was held in binary, in 64 bits or in 32.

    >>> without_noise("1164.8300000000002"), without_noise("3873.89990234375"), without_noise("0.98495")
    ('1164.83', '3873.9', '0.98495')
    """
    if len(text) < 9 or not _LONG_FIGURE.fullmatch(text):
        return text
    mark = "," if "," in text else "."
    number, places = float(text.replace(",", ".")), len(text.partition(mark)[2])
    for kept in range(min(places - 1, _MOST_REAL_PLACES + 1)):
        short = f"{number:.{kept}f}"
        single = struct.unpack("f", struct.pack("f", float(short)))[0] if abs(number) < 1e9 else 0.0
        in_64_bits = places > 8 and abs(float(short) - number) < 1e-9 * max(1.0, abs(number) / 1000)
        if in_64_bits or (float(short) != number and abs(single - number) <= 0.5 * 10.0**-places + 1e-12):
            return short.replace(".", mark)
    return text
