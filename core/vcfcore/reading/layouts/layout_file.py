"""A layout as JSON (format 1), in the logbook and in a .vcflayout file.

What is read is only ever compared with a page's words. Every part of it is checked first, for it may come from anyone.
"""

import json
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, TypeVar

from vcfcore.calculations.catalogue import CALCULATIONS, OF_ONE_TICKET
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.files import read_bytes, written_whole
from vcfcore.formats.text import decoded
from vcfcore.reading.capacity.tanks import FIELDS as TANK_FIELDS
from vcfcore.reading.fields import targets_of, units_for
from vcfcore.reading.layout import CAPACITY_TABLE, Use
from vcfcore.reading.layouts.saved import (
    LONGEST_NAME,
    NOT_FIELDS,
    ONLY,
    Anchor,
    Position,
    Reads,
    SavedLayout,
    Side,
    TaughtFigure,
    can_be_a_constant,
    key_of,
)
from vcfcore.reading.tables import COLUMNS, ROWS, RUNS
from vcfcore.worksheets.fields import Field

SUFFIX = ".vcflayout"
FORMAT = 1
_WHAT = "VCF Desk layout"
_LARGEST_MB = 1
MOST_FIGURES = 2000
LONGEST_TEXT = 400
_CONTROLS_AND_BREAKS = ("Cc", "Cs", "Zl", "Zp")  # Unicode's categories
_LARGEST_COUNT = 1000
Part = TypeVar("Part")
_IN_WORDS = {str: "text", int: "a whole number", bool: "true or false", list: "a list", dict: "a set of names"}


class _DamagedError(Exception):
    """Its text says which part."""


def _without_defaults(parts: Mapping[str, Any]) -> dict[str, Any]:
    return {name: part for name, part in parts.items() if part and part != ONLY}


def _figure_as_json(figure: TaughtFigure) -> dict[str, Any]:
    marks = {"repeats": figure.repeats, "is_shared": figure.is_shared, "is_optional": figure.is_optional}
    return _without_defaults({**figure.use._asdict(), **figure.anchor._asdict(), **marks})


def to_json(layout: SavedLayout) -> dict[str, Any]:
    parts = {
        "is": _WHAT,
        "format": FORMAT,
        "name": layout.name,
        "reads": layout.reads,
        "calculation": layout.calculation,
        "title": list(layout.title),
        "constants": dict(layout.constants),
        "decimal_mark": layout.decimal_mark,
        "repeats": layout.repeats,
        "other_rows": dict(layout.other_rows),
        "products": list(layout.products),
        "said": dict(layout.said),
        "loose_figures": layout.loose_figures,
        "released_key": layout.released_key,
        "awaits_acceptance": not layout.is_accepted,
    }
    return _without_defaults(parts) | {"figures": [_figure_as_json(figure) for figure in layout.figures]}


def _is_one_line(text: str) -> bool:
    """Unseen marks are allowed: real labels hold soft hyphens, joiners and marks of direction."""
    return not any(unicodedata.category(letter) in _CONTROLS_AND_BREAKS for letter in text)


def _checked(name: str, part: object, kind: type[Part]) -> Part:
    if type(part) is not kind:
        raise _DamagedError(f"its “{name}” should be {_IN_WORDS[kind]}")
    if isinstance(part, str) and (len(part) > LONGEST_TEXT or not _is_one_line(part)):
        raise _DamagedError(f"its “{name}” is not one line of at most {LONGEST_TEXT} characters")
    if isinstance(part, list | dict) and len(part) > MOST_FIGURES:
        raise _DamagedError(f"its “{name}” has more than {MOST_FIGURES} parts")
    if isinstance(part, int) and not 0 <= part <= _LARGEST_COUNT:
        raise _DamagedError(f"its “{name}” is not from 0 to {_LARGEST_COUNT}")
    return part


def _part(body: Mapping[str, object], name: str, kind: type[Part]) -> Part:
    """One that is left out is empty."""
    return _checked(name, body[name], kind) if name in body else kind()


def _one_of(body: Mapping[str, object], name: str, allowed: Collection[str]) -> str:
    text = _part(body, name, str)
    if text not in allowed:
        raise _DamagedError(f"its “{name}” is {quoted(text) if text else 'missing'}, which is not known")
    return text


def _texts(body: Mapping[str, object], name: str) -> tuple[str, ...]:
    return tuple(_checked(name, each, str) for each in _part(body, name, list))


def _named_texts(body: Mapping[str, object], name: str) -> dict[str, str]:
    return {_checked(name, key, str): _checked(name, text, str) for key, text in _part(body, name, dict).items()}


def _position(body: Mapping[str, object], name: str) -> Position:
    if name not in body:
        return ONLY
    numbers = [_checked(name, each, int) for each in _part(body, name, list)]
    if len(numbers) != len(ONLY) or not 1 <= numbers[0] <= numbers[1]:
        raise _DamagedError(f"its “{name}” should be such as [2, 3], for the second of three")
    return Position(*numbers)


def _use(body: Mapping[str, object], calculation: str) -> Use:
    if calculation == CAPACITY_TABLE or body.get("field") in NOT_FIELDS:
        return Use(_one_of(body, "field", NOT_FIELDS))
    field = _one_of(body, "field", targets_of(CALCULATIONS[calculation]))
    return Use(field, _one_of(body, "unit", ("", *units_for(CALCULATIONS[calculation], field))))


def _figure(body: Mapping[str, object], calculation: str) -> TaughtFigure:
    anchor = Anchor(
        _part(body, "label", str),
        Side(_one_of(body, "side", list(Side))),
        _part(body, "row", str),
        _part(body, "heading", str),
        _position(body, "which_label"),
        _position(body, "which_figure"),
        _part(body, "is_in_text", bool),
        _part(body, "word_count", int),
    )
    marks = (_part(body, name, bool) for name in ("repeats", "is_shared", "is_optional"))
    return TaughtFigure(anchor, _use(body, calculation), *marks)


def fields_of(calculation: str) -> Mapping[str, Field]:
    return TANK_FIELDS if calculation == CAPACITY_TABLE else CALCULATIONS[calculation].fields


def _constants(body: Mapping[str, object], name: str, calculation: str) -> dict[str, str]:
    constants, fields = _named_texts(body, name), fields_of(calculation)
    for field, text in constants.items():
        if field not in fields or not can_be_a_constant(fields[field]):
            raise _DamagedError(f"{quoted(field)} cannot be one of its “{name}”")
        if fields[field].choices and text not in fields[field].options:
            raise _DamagedError(f"its {field} is {quoted(text)}, which is not known")
    return constants


def _layout(body: Mapping[str, object]) -> SavedLayout:
    reads = Reads(_one_of(body, "reads", list(Reads)))
    calculation = _one_of(body, "calculation", [CAPACITY_TABLE] if reads is Reads.CAPACITY_TABLE else OF_ONE_TICKET)
    figures = tuple(_figure(_checked("figures", each, dict), calculation) for each in _part(body, "figures", list))
    name, key = _part(body, "name", str).strip(), _part(body, "released_key", str)
    if not 0 < len(name) <= LONGEST_NAME:
        raise _DamagedError(f"it needs a name of at most {LONGEST_NAME} characters")
    if not key and not any(key_of(figure.anchor.label) for figure in figures):
        raise _DamagedError("it has no labels")
    has_runs = calculation == "proving" and reads is Reads.PAGES
    repeats = _one_of(body, "repeats", (RUNS,) if has_runs else ("", ROWS, COLUMNS))
    return SavedLayout(
        name,
        reads,
        calculation,
        figures,
        _constants(body, "constants", calculation),
        _one_of(body, "decimal_mark", ("", ".", ",")),
        repeats,
        _texts(body, "title"),
        _named_texts(body, "other_rows"),
        _texts(body, "products"),
        _named_texts(body, "said"),
        _part(body, "loose_figures", int),
        key,
        is_accepted=not _part(body, "awaits_acceptance", bool),
    )


def from_text(text: str, source: str) -> SavedLayout:
    """Raises FileError, which names the source and the part that is wrong."""
    remedy = "Export it again, or teach it again."
    try:
        body = json.loads(text)
    except (ValueError, RecursionError):
        raise FileError(f"{source} is damaged, or is not a layout. {remedy}") from None
    if not isinstance(body, dict) or body.get("is") != _WHAT or type(body.get("format")) is not int:
        raise FileError(f"{source} is not a layout. Choose a {SUFFIX} file that VCF Desk has exported.")
    if body["format"] > FORMAT:
        raise FileError(f"{source} is from a newer version. Update VCF Desk.")
    try:
        return _layout(body)
    except _DamagedError as error:
        raise FileError(f"{source} is damaged: {error}. {remedy}") from None


def refuse_what_cannot_be_read_back(layout: SavedLayout) -> None:
    try:
        _layout(json.loads(json.dumps(to_json(layout))))
    except _DamagedError as error:
        raise InputError("", f"The layout cannot be saved: {error}.") from None


def read_layout(path: Path) -> SavedLayout:
    try:
        is_too_large = path.stat().st_size > _LARGEST_MB * 10**6
    except OSError:  # reading it tells why
        is_too_large = False
    if is_too_large:
        raise FileError(
            f"{path.name} is larger than {_LARGEST_MB} MB, which no layout is. Check that it is the right file."
        )
    return from_text(decoded(read_bytes(path, _LARGEST_MB))[0], path.name)


def write_layout(layout: SavedLayout, path: Path, not_over: Path | None = None) -> None:
    """With a line for each figure, so that a person can read it."""
    body = to_json(layout)
    figures = ",\n".join(f"    {json.dumps(figure, ensure_ascii=False)}" for figure in body.pop("figures"))
    parts = [f'  "{name}": {json.dumps(part, ensure_ascii=False)}' for name, part in body.items()]
    text = ",\n".join([*parts, f'  "figures": [\n{figures}\n  ]'])
    with written_whole(path, not_over) as draft:
        draft.write_text(f"{{\n{text}\n}}\n", "utf-8")
