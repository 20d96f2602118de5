"""Which of a ship's table's columns are for a trim or a list, going by their headers."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.attitude import LIST, TRIM, Tilt
from vcfcore.quantities.units import UNITS, Kind, unit_named
from vcfcore.reading.tables import LabelledFigure, Table

_NOT_A_FIGURE = re.compile(r"m3|m³|m\^3| #[0-9]+$|^Column [0-9]+$|[0-9.]+\s*(?:%|°\s*[CF]\b)", re.IGNORECASE)
_FIGURE = re.compile(r"([-+−–]?)\s?([0-9]+(?:[.,][0-9]+)?|[.,][0-9]+)")
_SAYS_TRIM = re.compile(r"trim|(?<![a-z])(?:tr|tc|t(?=\s*=)|e\.?/?k|stern|head|keel|aft|fwd)(?![a-z])", re.IGNORECASE)
_SAYS_LIST = re.compile(r"heel|\blist|upright|(?<![a-z])(?:hc|lc|deg|port|stbd|starboard)(?![a-z])|[°º]", re.IGNORECASE)
_SIDE_ALONE = re.compile(r"[0-9.,]+\s*[PS]|[PS]\s*[0-9.,]+", re.IGNORECASE)
_SAYS_CORRECTION = re.compile(r"corr|adjust|diff|(?<![a-z])(?:hc|tc|lc)(?![a-z])", re.IGNORECASE)
_BESIDE_A_FIGURE = re.compile(r"volumes?|vol|capacity|corr|corrections?|at|cu|[afv]", re.IGNORECASE)
_LONE_SIGN = re.compile(r"[-+−–](?!\s?[.,]?[0-9])(?<![a-z][-–])", re.IGNORECASE)  # as in "Trim (+ by the stern)"
_LONE_LETTER = re.compile(r"\b[a-z]\b", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+[3³]?")
_UNIT_OF_CORRECTIONS = re.compile(r"corr\w*\.?\s*(?:in\s+|[(\[,]\s*)(m|ft|metres|meters|feet)\b", re.IGNORECASE)
_UNIT_AFTER_A_FIGURE = re.compile(r"[0-9]\s*(mm|cm|m|ft|feet|'|′)(?![a-z0-9³])", re.IGNORECASE)
_INCHES = re.compile(r"[(\[,]\s*ins?\.?\s*(?:[)\]]|$)|\binch", re.IGNORECASE)
_UNITS_OF_TRIM = ("m", "ft")


class TiltColumn(NamedTuple):
    figure: LabelledFigure
    tilt: Tilt
    number: Decimal  # as it is written, with its sign
    direction: int  # that its words give: 1 by the stern or to starboard, -1 the other way, 0 none
    tilt_unit: str  # of the trim, where the header has it
    cell_unit: str  # a volume's or a length's, where the header has it
    is_called_a_correction: bool


def _plain(header: str) -> str:
    return _NOT_A_FIGURE.sub(" ", header).strip()


def _number_in(label: str, tilt: Tilt) -> Decimal | None:
    """A column for even keel or upright may have no figure."""
    figures = _FIGURE.findall(_plain(label))
    if not figures:
        return Decimal(0) if tilt.says_level.search(re.sub("(?i)level|nil|none", "", label)) else None
    sign, digits = figures[-1]
    return Decimal(digits.replace(",", ".")) * (1 if sign in "+" else -1)


def _is_a_bare_figure(label: str) -> bool:
    words = _WORD.findall(_plain(label))
    return all(unit_named(word) or _BESIDE_A_FIGURE.fullmatch(word) for word in words)


def _tilt_called(words: str) -> Tilt | None:
    """By its name alone. Above a header, 1P or "port" is the tank's."""
    if "trim" in words.lower():
        return TRIM
    return LIST if re.search(r"(?i)heel|\blist", words) else None


def _tilt_shown(label: str) -> Tilt | None:
    """By a direction, a unit or a symbol in the column's own header."""
    words = _plain(label)
    if _SAYS_TRIM.search(words):
        return TRIM
    return LIST if _SAYS_LIST.search(words) or _SIDE_ALONE.fullmatch(words) else None


def _direction(label: str, whole: str, tilt: Tilt) -> int:
    """Words beside a lone sign only say what the sign means. A lone letter above may be a tank's side."""
    if _LONE_SIGN.search(whole):
        return 0
    return tilt.direction_in(_plain(label)) or tilt.direction_in(_LONE_LETTER.sub(" ", _plain(whole)))


def _units_in(words: str) -> tuple[str, str]:
    """Those of the trim and of the cells. "Trim (m)" is the trim's, but "Correction (m)" and "(cm)" are the cells'."""
    of_corrections, after_the_figure = _UNIT_OF_CORRECTIONS.search(words), _UNIT_AFTER_A_FIGURE.search(words)
    tilt_unit = (unit_named(after_the_figure[1]) or "ft") if after_the_figure else ""
    rest = _UNIT_OF_CORRECTIONS.sub(" ", _UNIT_AFTER_A_FIGURE.sub(" ", words))
    units = [unit for word in _WORD.findall(rest) if word.lower() != "in" and (unit := unit_named(word))]
    units += ["in"] if _INCHES.search(rest) else []
    volumes = [unit for unit in units if unit in UNITS[Kind.VOLUME]]
    lengths = [unit for unit in units if unit in UNITS[Kind.LEVEL] and unit not in _UNITS_OF_TRIM]
    said = [unit_named(of_corrections[1]) or ""] if of_corrections else []
    tilt_unit = tilt_unit or next((unit for unit in units if unit in _UNITS_OF_TRIM), "")
    return tilt_unit, next(iter([*volumes, *said, *lengths]), "")


def _said_of(tilt: Tilt, titles: str) -> str:
    """The title that is about the corrections for trim or for list, if there is one."""
    return next((line for line in titles.splitlines() if _tilt_called(line) is tilt), "")


def _column(table: Table, figure: LabelledFigure, unnamed: Tilt) -> TiltColumn | None:
    label, whole = figure.label, table.whole_headers.get(figure.label, figure.label)
    is_on_its_side = _tilt_shown(label) is LIST and not _tilt_called(label)  # under a header for both
    tilt = LIST if is_on_its_side else _tilt_called(label) or _tilt_called(whole) or _tilt_shown(label)
    if tilt is None and (_is_a_bare_figure(label) or _SAYS_TRIM.search(whole)):
        tilt = TRIM if _SAYS_TRIM.search(whole) else unnamed
    number = _number_in(label, tilt) if tilt else None
    if tilt is None or number is None:
        return None
    tilt_unit, cell_unit = _units_in(whole)
    title = _said_of(tilt, table.text)
    is_called_a_correction = bool(_SAYS_CORRECTION.search(whole))
    if not cell_unit and _SAYS_CORRECTION.search(title) and (number or _is_a_bare_figure(label)):
        cell_unit = _units_in(title)[1]
    direction = _direction(label, whole, tilt)
    return TiltColumn(figure, tilt, number, direction, tilt_unit, cell_unit, is_called_a_correction)


def _is_a_family(columns: Sequence[TiltColumn]) -> bool:
    """One column is a table only if it is called a correction. "Volume at even keel" is just the volume."""
    tilted = [column for column in columns if column.number]
    return bool(tilted) and (len(columns) > 1 or tilted[0].is_called_a_correction)


def tilt_columns(table: Table) -> dict[Tilt, list[TiltColumn]]:
    """Bare figures head trims, unless the table's title is of the list alone."""
    unnamed = LIST if _said_of(LIST, table.text) and not _said_of(TRIM, table.text) else TRIM
    found = [column for figure in table.figures[1:] if (column := _column(table, figure, unnamed))]
    families = {tilt: [column for column in found if column.tilt is tilt] for tilt in (TRIM, LIST)}
    return {tilt: columns for tilt, columns in families.items() if _is_a_family(columns)}


def is_titled_as_corrections(table: Table) -> bool:
    return any(_SAYS_CORRECTION.search(_said_of(tilt, table.text)) for tilt in (TRIM, LIST))
