"""A list or a document of tanks as one survey: its rows as the reader finds them, with its totals and its heading."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.as_read import PROPOSED, READING_IS, UNREAD
from vcfcore.calculations.calculation import HEADING_FIELDS
from vcfcore.calculations.surveys.fields import DEFAULTS, SUMMED, TANKS
from vcfcore.errors import FileError, quoted
from vcfcore.files import Progress, no_progress
from vcfcore.formats.opening import Document
from vcfcore.quantities.attitude import LIST, TRIM
from vcfcore.quantities.parsing import parse_quantity, trailing_unit
from vcfcore.quantities.units import Kind
from vcfcore.reading.applying import FindTank
from vcfcore.reading.fields import PRODUCT_NAME, field_of
from vcfcore.reading.layout import NOT_USED, Choices
from vcfcore.reading.sources import Source
from vcfcore.reading.tables import Total, number_in
from vcfcore.reading.tickets import Reading, readings_of, ticket_of
from vcfcore.reading.totals import wrong_totals
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import CLOSING, MOST_TANKS
from vcfcore.worksheets.numbered import grade_key, member_name, numbered_grades

_OF_THE_HEADING = {field.name for field in HEADING_FIELDS} | {"price", "tolerance"}
_NAMING = ("equipment", "tank", "ticket")
_MEASURED = ("tov", "gauge", "free_water", "water_gauge", "temperature", "density_temperature", "tank")
_HEADING_LABELS = {
    "site": r"(?:vessel|ship|barge)(?:'s)?(?: name)?",
    "date": "date",
    "voyage": r"voy(?:age)?\.?(?: no\.?| number)?",
    "port": "port",
    "trim": "trim",
    "list": "list|heel",
}
_TWO_GAUGINGS = "Every tank is listed twice. The first time is taken as before, and the second as after."


class SurveyRead(NamedTuple):
    """`entries` are a survey's, with a decimal point and with what is known of their reading."""

    entries: dict[str, str]
    doubts: list[str]
    document: Document | None


class _Row(NamedTuple):
    reading: Reading
    at: int  # in its table
    fields: dict[str, str]  # a tank ticket's, and its name and grade


def _grade_in(reading: Reading, index: int) -> str:
    table, uses = reading.table, reading.layout.uses
    names = (
        figure.value_in(table.rows[index])
        for figure in table.figures
        if uses.get(figure.label, NOT_USED).field == PRODUCT_NAME
    )
    return next(filter(None, names), "")


class _Reader:
    def __init__(self, readings: Sequence[Reading]) -> None:
        self.unread: dict[str, None] = {}
        self.doubts: dict[str, None] = {}
        self.is_confirmed = True
        self.rows = [row for reading in readings for at in range(reading.count) if (row := self._row(reading, at))]

    def _row(self, reading: Reading, index: int) -> _Row | None:
        """A row that cannot be read leaves the whole report not checked, for the totals would lack it."""
        ticket = ticket_of(reading, index, keeps_empty=True)
        self.unread |= dict.fromkeys(ticket.unread)
        self.doubts |= dict.fromkeys(ticket.doubts)
        self.is_confirmed &= ticket.is_confirmed
        if not ticket.calculation:
            return None
        return _Row(reading, index, ticket.fields | {"grade": _grade_in(reading, index)})

    def shared(self, name: str) -> str:
        """The entry that every row has alike, or ""."""
        texts = {row.fields.get(name, "") for row in self.rows}
        return texts.pop() if len(texts) == 1 else ""

    def names(self) -> list[str]:
        """From the first column that tells the rows apart."""
        columns = [[row.fields.get(name, "") for row in self.rows] for name in _NAMING]
        return max(columns, key=lambda names: len(set(names) - {""}))


def _heading_in(reading: Reading) -> dict[str, str]:
    """What a ticket has no field for. A trim or list is taken only if it is given once, with its direction."""
    table, found = reading.table, {}
    pages = (table.document and table.document.pages) or ()
    text = "\n".join([table.text, *(line.text for page in pages for line in page.lines)])
    for name, label in _HEADING_LABELS.items():
        values = set(re.findall(rf"(?im)(?:^|  )(?:{label}) *: *(\S+(?: \S+)*)", text))
        if len(values) == 1 and ":" not in (value := values.pop()):
            found[name] = value
    for tilt in (each for each in (TRIM, LIST) if each.name in found):
        text = found.pop(tilt.name)
        with suppress(ValueError):
            found[tilt.name] = tilt.in_words(parse_quantity(text, tilt.kind, reading.layout.decimal_mark))
    return found


def _after(name: str) -> str:
    return member_name(CLOSING, name) if name not in ("name", "grade") else name


def _line_under(reading: Reading, total: Total) -> str:
    line = field_of(reading.layout.uses.get(total.label, NOT_USED).field).removeprefix(STATED)
    return line if line.removeprefix(CLOSING).removeprefix("transferred_") in SUMMED else ""


class _Totals:
    """Finds what each stated total is the total of: all the tanks, or those of a grade."""

    def __init__(self, rows: Sequence[_Row], side: str, grades: Mapping[str, str]) -> None:
        self._rows, self._side, self._grades = rows, side, grades

    def _scopes(self, reading: Reading, total: Total) -> dict[str, Sequence[_Row]]:
        """By the prefix of their lines. A total must stand after the last of its rows."""
        own = [at for at, row in enumerate(self._rows) if row.reading is reading and row.at < total.rows_before]
        ends_here = bool(own) and self._rows[own[-1]].at == total.rows_before - 1
        above = self._rows[: own[-1] + 1] if ends_here else []
        scopes: dict[str, Sequence[_Row]] = {"": above} if len(above) == len(self._rows) else {}
        longest_first = sorted(self._grades.items(), key=lambda grade: -len(grade[0]))  # LSMGO before MGO
        for key, prefix in longest_first if above and len(self._grades) > 1 else ():
            rows = [row for row in self._rows if grade_key(row.fields["grade"]) == key]
            if key in grade_key(total.name) and rows:
                return {prefix: rows}
            scopes |= {prefix: rows} if rows and rows == list(above[-len(rows) :]) else {}
        return scopes

    def stated(self, reading: Reading, total: Total) -> tuple[str, str] | None:
        """Its field and its text. Where it may be either, it is the one that its figure is nearer to."""
        line, mark = _line_under(reading, total), reading.layout.decimal_mark
        number, scopes = number_in(total.text, mark), self._scopes(reading, total)
        if not line or number is None or not scopes:
            return None

        def miss(prefix: str) -> Decimal:
            printed = (row.fields.get(STATED + line) or row.fields.get(line, "") for row in scopes[prefix])
            return abs(number - sum(number_in(text, ".") or Decimal(0) for text in printed))

        unit, first = reading.layout.uses[total.label].unit, self._rows[0].fields.get("tov", "")
        unit = "" if first.endswith(f" {unit}") else unit  # the total's own
        return STATED + min(scopes, key=miss) + self._side + line, f"{number:f} {unit}".rstrip()


def _with_totals(reader: _Reader, gaugings: Mapping[str, Sequence[_Row]], entries: dict[str, str]) -> None:
    """A total that is of neither, such as a page's, is only added up again."""
    named = numbered_grades(row.fields["grade"] for row in gaugings[""])
    grades = {grade_key(grade): prefix for prefix, grade in named.items()}
    finders, carried = [_Totals(rows, side, grades) for side, rows in gaugings.items()], dict[str, Decimal]()
    for reading in dict.fromkeys(row.reading for row in reader.rows):
        table, others = reading.table, []
        for total in table.totals:
            found = next(filter(None, (finder.stated(reading, total) for finder in finders)), None)
            if not found or entries.setdefault(*found) != found[1]:
                others.append(total)
        rest = replace(table, totals=others)
        reader.unread |= dict.fromkeys(wrong_totals(rest, reading.layout, [True] * len(table.rows), carried))


def _gaugings(reader: _Reader, names: list[str]) -> dict[str, list[_Row]]:
    half = len(names) // 2
    is_twice = len(set(names[:half])) == half > 1 and names[:half] == names[half:]
    if not is_twice or any(name.startswith(CLOSING) for row in reader.rows for name in row.fields):
        return {"": reader.rows}
    reader.doubts[_TWO_GAUGINGS] = None
    return {"": reader.rows[:half], CLOSING: reader.rows[half:]}


def _entries_of(reader: _Reader) -> dict[str, str]:
    names = reader.names()
    gaugings = _gaugings(reader, names)
    if len(gaugings[""]) > MOST_TANKS:
        raise FileError(
            f"The file has {len(gaugings[''])} rows, and a survey has at most {MOST_TANKS} tanks. Check it in Batch."
        )
    may_be_shared = [name for name in reader.rows[0].fields if name in _OF_THE_HEADING or name in DEFAULTS]
    own = {*_MEASURED, *(CLOSING + name for name in _MEASURED)}
    entries = {name: text for name in may_be_shared if name not in own and (text := reader.shared(name))}
    for side, rows in gaugings.items():
        for number, (name, row) in enumerate(zip(names, rows, strict=False), 1):
            fields = {field: text for field, text in row.fields.items() if field not in entries} | {"name": name}
            if fields.get("tank") == name:
                del fields["tank"]
            for field, text in fields.items():
                field = _after(field) if side and _after(field) in TANKS.fields else field
                if text and field in TANKS.fields:
                    entries.setdefault(member_name(f"tank{number}_", field), text)
    _with_totals(reader, gaugings, entries)
    weights = (
        trailing_unit(text, Kind.MASS) for name, text in entries.items() if name.startswith(STATED) and "mass_" in name
    )
    if unit := next(filter(None, weights), ""):
        entries = {name: text.removesuffix(f" {unit}") if "mass_" in name else text for name, text in entries.items()}
        entries["mass_unit"] = unit
    heading = _heading_in(reader.rows[0].reading)
    if "port" in heading and entries.get("site") == heading["port"]:
        del entries["site"]
    return heading | entries


def survey_of(source: Source, choices: Choices, find_tank: FindTank, progress: Progress = no_progress) -> SurveyRead:
    """Each row is read as a tank ticket, by a saved layout if one knows the file."""
    readings = readings_of(source, choices.for_calculation("tank-ticket"), find_tank, progress, checks_totals=False)
    if sum(reading.count for reading in readings) > 2 * MOST_TANKS:
        raise FileError(f"The file has more rows than a survey's {MOST_TANKS} tanks. Check it in Batch.")
    reader = _Reader(readings)
    if not any(row.fields.keys() & {"tov", "gauge"} for row in reader.rows):
        said = next(iter(reader.unread), "It needs a column of volumes or of gauges, with its header.")
        raise FileError(f"No tanks were found in {quoted(source.tables[0].source)}. {said}")
    entries = _entries_of(reader)
    known = {READING_IS: "" if reader.is_confirmed else PROPOSED, UNREAD: " ".join(reader.unread)}
    entries |= {name: text for name, text in known.items() if text}
    return SurveyRead(entries, list(reader.doubts), readings[0].table.document)


def may_be_a_survey(readings: Sequence[Reading]) -> bool:
    are_tanks = any(reading.layout.calculation == "tank-ticket" for reading in readings)
    return are_tanks and 1 < sum(reading.count for reading in readings) <= 2 * MOST_TANKS
