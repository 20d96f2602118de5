"""The third step: what the figures make of the columns that the headers leave open.

Each way of taking those columns is worked on a few rows. The way under which the file's other columns track our lines
best is kept, if most rows then come out right. Whatever could still be an entry is asked about.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import product
from math import prod
from statistics import fmean, median
from typing import NamedTuple

from vcfcore.batch.meanings import AT_BASE, IGNORE, OBSERVED, field_of
from vcfcore.batch.naming import are_apart
from vcfcore.batch.plan import FRACTION, Column, Plan
from vcfcore.batch.rows import RowReader
from vcfcore.batch.units import Units
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.formats.numbers import without_noise
from vcfcore.formats.sheet import UNCALCULATED, CellNumber
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import places_of, split_number
from vcfcore.quantities.units import KIND_OF, Kind, converted
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.lines import Line, Sort, sort_of

_ROWS, _MOST_WAYS, _MOST_UNKNOWN = 7, 240, 40
_EXACT, _NEAR, _TRACKS = (
    1.0,
    0.8,
    0.3,
)  # how well a figure matches: to its last digit, within a convention, within a slip
_NEAR_SHARE, _TRACKING_SHARE = 3e-4, 0.02
_TIE, _PRICE_OF_A_GUESS = 0.05, 0.1
_SOLD = ("transferred_nsv", "nsv", "standard_volume")
_WITNESSED = (
    *_SOLD,
    "transferred_gsv",
    "gsv",
    "transferred_mass_air",
    "mass_air",
    "transferred_mass_vacuo",
    "mass_vacuo",
    "transferred_gov",
    "gov",
    "ccf",
    "ctl",
    "ctpl",
    "vcf",
    "cpl",
    "csw",
)
# The entries that a column of unknown figures may be, and whether such figures could be that.
_COULD_BE: dict[str, Callable[[list[float]], bool]] = {
    "meter_factor": lambda numbers: all(0.9 < each < 1.1 for each in numbers) and any(each != 1 for each in numbers),
    "sw": lambda numbers: min(numbers) >= 0 and median(numbers) < 3 and not all(each.is_integer() for each in numbers),
    "pressure": lambda numbers: min(numbers) >= 0 and 2 < median(numbers) < 11000,
    "temperature": lambda numbers: min(numbers) > -60 and max(numbers) < 450 and median(numbers) > 2,
    "density_temperature": lambda numbers: min(numbers) > -20 and max(numbers) < 200,
    AT_BASE: lambda numbers: min(numbers) > 0.45 and max(numbers) < 1200,
    "free_water": lambda numbers: min(numbers) >= 0 and not all(each.is_integer() for each in numbers),
    "volume": lambda numbers: median(map(abs, numbers)) > 3,
    "tov": lambda numbers: median(numbers) > 3,
}
_ALWAYS_ASKED = ("meter_factor", "sw")  # their figures are like nothing else in such a file
_Way = tuple[str, str]  # of taking one column: its target and unit


class _Match(NamedTuple):
    score: float
    share_right: float
    share_tracking: float
    target: str
    unit: str


class _Sample:
    """A few rows, with some from each table, ready to be worked with the columns taken in any way."""

    def __init__(self, plan: Plan, units: Units, find_tank: Callable[[str], Tank | None]) -> None:
        self._plan, self._units, self._context = plan, units, Context(find_tank)
        rows, starts = plan.layout.rows, [each.start for each in plan.layout.sections if each.has_other_headers][:3]
        picked = {len(rows) * at // _ROWS for at in range(_ROWS)} | {start + at for start in starts for at in range(3)}
        self.rows = [rows[at] + [""] * (len(plan.columns) - len(rows[at])) for at in sorted(picked) if at < len(rows)]

    def worked(self, ways: Mapping[int, _Way]) -> list[Mapping[str, Line]]:
        plan, columns = self._plan, []
        for column in plan.columns:
            target, unit = ways.get(column.index, (column.target, column.unit))
            if target != IGNORE and not target.startswith(STATED):
                columns.append(
                    replace(
                        column,
                        target=target,
                        unit=unit,
                        unit_column=None if unit else self._units.unit_column_for(column, target),
                    )
                )
        layout = plan.layout._replace(rows=self.rows)
        reader = RowReader(replace(plan, layout=layout, columns=columns), self._context.find_tank)
        found: list[Mapping[str, Line]] = []
        for row in self.rows:
            try:
                texts = reader.read(row).texts
                found.append(plan.calculation.steps_for(Entries(plan.calculation.fields, texts, self._context)).lines)
            except (InputError, FileError):
                found.append({})
        return found

    def match(self, column: Column, targets: Iterable[str], worked: list[Mapping[str, Line]]) -> _Match:
        """The stated line, and its unit, that the column tracks best."""
        cells = ((row[column.index], lines) for row, lines in zip(self.rows, worked, strict=True))
        figures = [
            (parts[0], lines)
            for cell, lines in cells
            if (
                parts := split_number(
                    without_noise(cell.strip()), "." if type(cell) is CellNumber else self._plan.decimal_mark
                )
            )
            and parts[0]
        ]
        best = _Match(0.0, 0.0, 0.0, IGNORE, "")
        for target in targets if figures else ():
            name, allowed = target.removeprefix(STATED), self._plan.units_for(target)
            said = column.unit or column.label.unit
            if said and said not in allowed:
                continue
            for unit in (
                [said] if said else ["", *allowed] if column.is_unknown or not allowed or "mass" in name else [""]
            ):
                scores = [_closeness(figure, unit, lines[name]) if name in lines else 0.0 for figure, lines in figures]
                if sort_of(name) is Sort.FACTOR:  # any figure near 1 is within a slip of any factor
                    scores = [each if each >= _NEAR else 0.0 for each in scores]
                found = _Match(
                    fmean(scores),
                    fmean(each >= _NEAR for each in scores),
                    fmean(each > 0 for each in scores),
                    target,
                    unit,
                )
                best = found if found.score > best.score + 1e-9 else best
        return best


def _closeness(figure: Decimal, unit: str, line: Line) -> float:
    ours = converted(line.exact, line.unit, unit) if unit and line.unit else line.exact
    miss, step = (
        abs(abs(float(figure)) - abs(ours)),
        10.0 ** -min(places_of(figure), places_of(line.number) if unit in ("", line.unit) else 6),
    )
    if miss <= 0.51 * step and step < abs(ours) / 200:
        return _EXACT
    is_near = miss <= _NEAR_SHARE * abs(ours) + (step if step < abs(ours) / 2000 else 0)
    return _NEAR if is_near else _TRACKS if miss <= _TRACKING_SHARE * abs(ours) else 0.0


class Inference:
    def __init__(self, plan: Plan, units: Units, find_tank: Callable[[str], Tank | None]) -> None:
        self._plan, self._units, self._sample = plan, units, _Sample(plan, units, find_tank)
        unknown = [column for column in plan.columns if column.is_unknown][:_MOST_UNKNOWN]
        self._open = [column for column in plan.columns if column.options and not column.question] + unknown
        self._entries = {column.index: self._entries_for(column) for column in self._open}
        self._ways = {column.index: self._ways_for(column) for column in self._open}
        for column in (each for each in plan.used if not each.question):
            possible = units.possible(column, column.target)
            if len(possible) == 1:
                units.settle(column, possible[0])
            else:
                self._open.append(column)
                self._ways[column.index] = [(column.target, unit) for unit in possible]
        self.is_borne_out = False  # whether most rows come out right

    def _is_lacking(self, name: str, column: Column) -> bool:
        plan = self._plan
        rivals = (
            ("volume", "tov", "opening", "pulses", "gauge", "weight")
            if name in ("volume", "tov")
            else (field_of(name),)
        )
        if name not in plan.targets or any(each in plan.values for each in rivals):
            return False
        holders = [
            each
            for each in plan.columns
            if each is not column
            and any(
                field_of(target) in rivals
                for target in (each.target, *each.options[:1], *each.options[1:2])
                if not each.label.is_doubtful or each.target != IGNORE
            )
        ]
        return all(are_apart(plan, each, column) for each in holders)

    def _entries_for(self, column: Column) -> list[str]:
        plan = self._plan
        if not column.is_unknown:
            return [name for name in column.options if name != IGNORE and not name.startswith(STATED)]
        numbers = plan.numbers(column) or [
            float(parts[0]) for cell in plan.cells(column) if (parts := split_number(cell))
        ]
        kind, is_observed = KIND_OF.get(column.label.unit), any(each.target == OBSERVED for each in plan.used)
        return [
            name
            for name, could_be in _COULD_BE.items()
            if numbers
            and could_be(numbers)
            and kind in (None, plan.kind(name))
            and self._is_lacking(name, column)
            and (name != "density_temperature" or is_observed)
        ]

    def _ways_for(self, column: Column) -> list[_Way]:
        ways = [(name, unit) for name in self._entries[column.index] for unit in self._units.possible(column, name)]
        may_be_no_entry = column.is_unknown or len(self._entries[column.index]) < len(column.options)
        return [(IGNORE, ""), *ways] if may_be_no_entry else ways

    def _lines_for(self, column: Column) -> list[str]:
        """What the column may be if it is no entry."""
        if not column.is_unknown:
            return [name for name in column.options if name.startswith(STATED)]
        names = [STATED + name for name in _WITNESSED if STATED + name in self._plan.targets]
        holders = {each.target: each for each in self._plan.used}
        return [name for name in names if name not in holders or are_apart(self._plan, holders[name], column)]

    def _tried(self) -> Iterator[tuple[float, dict[int, _Way], dict[int, _Match], bool]]:
        plan, sample = self._plan, self._sample
        while prod(map(len, self._ways.values())) > _MOST_WAYS:
            self._ways[
                max(
                    self._ways,
                    key=lambda at: (plan.columns[at].is_unknown and len(self._ways[at]) > 1, len(self._ways[at]), at),
                )
            ].pop()
        stated = [column for column in plan.used if column.target.startswith(STATED) and plan.is_figure(column.target)]
        for combination in product(*self._ways.values()):
            ways = dict(zip(self._ways, combination, strict=True))
            fields = [field_of(target) for target, _ in combination if target != IGNORE]
            if len(set(fields)) < len(fields) and len(plan.layout.sections) == 1:
                continue
            worked = sample.worked(ways)
            spare = [column for column in self._open if ways[column.index][0] == IGNORE]
            matches = {column.index: sample.match(column, self._lines_for(column), worked) for column in spare}
            known = [sample.match(column, [column.target], worked) for column in stated]
            sold = [
                each
                for each in (*known, *matches.values())
                if plan.kind(each.target) in (Kind.VOLUME, Kind.MASS) and not each.target.endswith(("iv", "gov"))
            ]
            guesses = sum(plan.columns[at].is_unknown and target != IGNORE for at, (target, _) in ways.items())
            score = sum(each.score for each in (*known, *matches.values())) + 2 * fmean(map(bool, worked))
            is_right = (
                max(
                    sold or known or [_Match(0, 0, 0, "", "")],
                    key=lambda each: (each in known, each.target.endswith(_SOLD), each.score),
                ).share_right
                > 0.5
            )
            yield score - _PRICE_OF_A_GUESS * guesses, ways, matches, is_right

    def settle(self) -> None:
        if self._open:
            self._settle_what_is_open()
        self._settle_the_bottoms()

    def _settle_the_bottoms(self) -> None:
        """A run ticket records the depth of BS&W to show that it lies under the outlet, and mostly deducts none."""
        plan = self._plan
        levels = [each for each in plan.used if "water_gauge" in field_of(each.target) and not each.is_certain]
        sold = plan.column_for("stated_transferred_nsv", "stated_transferred_gsv")
        if sold and levels and all(re.search("s[ &]*w|bottom|btm", each.header.lower()) for each in levels):
            without = dict.fromkeys((each.index for each in levels), (IGNORE, ""))
            kept, dropped = (
                self._sample.match(sold, [sold.target], self._sample.worked(ways)) for ways in ({}, without)
            )
            if dropped.score > kept.score and dropped.share_right > 0.5:
                plan.notes.append("The depth of BS&W is not deducted as free water, as the tickets' figures bear out.")
                for column in levels:
                    column.target = IGNORE

    def _settle_what_is_open(self) -> None:
        tried = sorted(self._tried(), key=lambda each: -each[0]) or [(0.0, {}, {}, False)]
        score, ways, matches, self.is_borne_out = tried[0]
        equal = [each[1] for each in tried if each[0] >= score - _TIE]
        for column in self._open:
            way = ways.get(column.index, (IGNORE, ""))
            rivals = {each.get(column.index, way) for each in equal}
            if way[0] != IGNORE and self.is_borne_out and len(rivals) == 1 and not self._passes_over_a_sample(way):
                self._take(column, *way)
            elif way[0] != IGNORE and len(self._ways[column.index]) == 1 and not column.is_unknown:
                self._take(column, *way, is_inferred=False)
            elif not (way[0] == IGNORE and self._take_as_stated(column, matches.get(column.index))):
                self._ask(column, matches.get(column.index), {target for target, _ in rivals})

    def _passes_over_a_sample(self, way: _Way) -> bool:
        """A gravity beside a sample temperature that only fits as one at base may be a slip on every row."""
        return way[0] == AT_BASE and "density_temperature" in self._plan.given

    def _take(self, column: Column, target: str, unit: str, is_inferred: bool = True) -> None:
        is_only_the_unit, column.target, column.options = column.target == target, target, ()
        self._units.settle(column, unit, "as the tickets' figures bear out" if is_only_the_unit else "")
        if not is_only_the_unit:
            reason = ", as the tickets' figures bear out" if is_inferred else ""
            self._plan.notes.append(f"{quoted(column.header)} is taken as “{self._plan.targets[target][0]}”{reason}.")

    def _take_as_stated(self, column: Column, match: _Match | None) -> bool:
        holder = self._plan.column_for(match.target) if match else None
        if not match or match.share_right <= 0.5 or (holder and not are_apart(self._plan, holder, column)):
            return False
        if not self.is_borne_out and match.score < _EXACT and "meter_factor" in self._entries[column.index]:
            return False  # a meter factor can come near CSW or CTL by chance
        self._take(column, match.target, match.unit)
        return True

    def _ask(self, column: Column, match: _Match | None, likeliest: set[str]) -> None:
        plan, name = self._plan, quoted(column.header)
        if column.target != IGNORE:
            column.options = tuple(dict.fromkeys(unit for _, unit in self._ways[column.index]))
            is_percent = plan.kind(column.target) is Kind.PERCENT
            column.question = (
                f"{name} may hold percentages, or {'fractions' if FRACTION in column.options else 'tenths of one'}."
                if is_percent
                else f"The column {name} has no unit that is known."
            )
            return
        entries = [
            each
            for each in self._entries[column.index]
            if field_of(each) not in plan.given or len(plan.layout.sections) > 1
        ]
        if column.is_unknown and self.is_borne_out:
            entries = [each for each in entries if each in _ALWAYS_ASKED or each in likeliest]
        elif (
            column.is_unknown
            and not any(each.target.startswith(STATED) for each in plan.used)
            and "temperature" in plan.given
        ):
            entries = [each for each in entries if each in (*_ALWAYS_ASKED, "volume", "tov", AT_BASE)]
        is_sold_stated = plan.column_for(*(STATED + line for line in _SOLD)) is not None
        lines = []
        if match and match.share_tracking > 0.5 and (not is_sold_stated or "mass" in match.target):
            lines = [match.target] if column.is_unknown else self._lines_for(column)
        elif (
            not column.is_unknown
            and IGNORE not in column.options
            and (entries or "weight" in column.label.ideas or not is_sold_stated)
        ):
            lines = self._lines_for(column)
        if UNCALCULATED in plan.cells(column, 3):
            column.options, column.question = (
                (IGNORE,),
                f"The column {name} holds formulas with no stored result. Open the workbook in a spreadsheet "
                "program and save it.",
            )
        elif entries or lines:
            meanings = " or ".join(f"“{plan.targets[each][0]}”" for each in (*entries, *lines))
            is_spare = column.is_unknown or IGNORE in column.options
            column.options = (*entries, *lines, IGNORE) if is_spare else (*entries, *lines)
            column.question = f"The column {name} may be {meanings}, and the figures do not settle it."
        else:
            column.options = ()
