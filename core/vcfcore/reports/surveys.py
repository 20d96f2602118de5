"""A survey's report as tables: its tanks with their totals, its summary, and its voyages with their plot."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from vcfcore.calculations.amounts import OTHER_UNIT_LINES
from vcfcore.calculations.surveys import ship_shore
from vcfcore.calculations.surveys.fields import SIDES, TANKS
from vcfcore.calculations.surveys.voyages import COUNTED, VOYAGE_FIELDS
from vcfcore.calculations.tank_ticket import GAUGE_LINES
from vcfcore.explaining.causes import capitalised
from vcfcore.quantities.figures import localised
from vcfcore.quantities.parsing import split_unit
from vcfcore.quantities.units import symbol
from vcfcore.reports.headline import figure_for_reading, line_cells
from vcfcore.reports.provings import Points
from vcfcore.reports.report import Report, Row
from vcfcore.reports.sections import MOVEMENTS, Section, entry_for_reading
from vcfcore.standards.surveys import BAND, HIGHEST_RATIO, LOWEST_RATIO
from vcfcore.worksheets.fields import STATED, Field, Texts
from vcfcore.worksheets.lines import CLOSING, SUMMARISED, TRANSFERRED, is_in_other_units, label_of, numbered, plain_name
from vcfcore.worksheets.numbered import by_member, numbered_grades

ON_THE_REPORT = "Report"
SIDE_TITLES = {"": "Before", CLOSING: "After"}
_SHORT_TITLES = {
    "temperature": "Temp.",
    "density": "Density",
    "density_temperature": "Sample temp.",
    "sw": "S&W",
    "water_gauge": "Water dip",
    "free_water": "Water",
    "gauge_correction": "Gauge corr.",
    "volume_correction": "Volume corr.",
    "corrected_gauge": "Corrected",
    "trim_correction": "Trim corr.",
    "list_correction": "List corr.",
    "ctl": "VCF",
    "mass_vacuo": "In vacuo",
    "mass_air": "In air",
}
# In a report's order. Some show what was entered, and the others a line.
REPORT_COLUMNS = (
    *("gauge", "corrected_gauge", "tov", "water_gauge", "free_water", "gov"),
    *("temperature", "density", "density_temperature", "ctl", "gsv", "sw", "nsv", "wcf", "mass_vacuo", "mass_air"),
)
_ENTRY_COLUMNS = ("gauge", "water_gauge", "temperature", "density", "density_temperature", "sw")
_IN_THE_TABLE = {"name", "grade", *(side + name for side in SIDES for name in REPORT_COLUMNS)}
_ONLY_WITH_ROOM = ("corrected_gauge", "water_gauge", "gov", "wcf", "mass_vacuo")
_REPEATS = {"gov": "tov", "nsv": "gsv"}
_MOST_CHARACTERS_ACROSS = 196  # that a landscape page holds in its smallest type


def short_title(name: str, label: str) -> str:
    """For the head of a column: "GSV" for "Gross standard, GSV"."""
    return _SHORT_TITLES.get(name) or label.rpartition(", ")[2]


class Column(NamedTuple):
    title: str
    unit: str
    cells: list[str]
    is_figures: bool = True
    at_fault: Sequence[int] = ()  # the rows


class Table(NamedTuple):
    """`groups` are titles that each reach over so many columns. The totals start at a row."""

    columns: list[Column]
    groups: Sequence[tuple[str, int]] = ()
    first_total: int | None = None

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    @property
    def width(self) -> int:
        return sum(max(map(len, column.cells)) + 1 for column in self.columns)


def grades_of(report: Report) -> dict[str, str]:
    """Each grade's name by its prefix."""
    return numbered_grades(grade for _, _, grade in report.tanks)


def _entry_column(field: Field, title: str, texts: Sequence[str], mark: str) -> Column:
    """A unit that all its entries have stands in its head."""
    split = [split_unit(text, field.kind_of(text)) for text in texts]
    units = {unit for text, (_, unit) in zip(texts, split, strict=True) if text}
    unit = units.pop() if len(units) == 1 else None
    cells = [
        entry_for_reading(field, number if unit else text, mark) for text, (number, _) in zip(texts, split, strict=True)
    ]
    return Column(title, symbol(unit or ""), cells, field.holds_a_figure)


class _TankTables:
    def __init__(self, report: Report, texts: Texts) -> None:
        self._report, self._texts, self._mark = report, texts, report.decimal_mark
        self._rows = {row.name: row for row in report.rows}
        self.has_two_sides = bool(report.direction)
        grades = grades_of(report)
        is_a_repeat = len(grades) == 1 and not any(row.verdict for row in report.rows if row.name.startswith("grade"))
        self._totals = ({} if is_a_repeat else grades) | {"": ""}
        self._prefixes = [*(prefix for prefix, _, _ in report.tanks), *self._totals]

    def names(self) -> list[Column]:
        tanks = [*(name for _, name, _ in self._report.tanks), *["Total"] * len(self._totals)]
        grades = [*(grade for _, _, grade in self._report.tanks), *self._totals.values()]
        return [Column("Tank", "", tanks, False), *([Column("Grade", "", grades, False)] if any(grades) else [])]

    def _entry(self, side: str, name: str) -> list[Column]:
        """An empty tank is not given the report's default."""
        texts = []
        for prefix in self._prefixes:
            defaults = (side + name, prefix + name, name) if name in ("density", "sw") else (side + name,)
            places = (prefix + side + name, *(defaults if prefix + side + "ctl" in self._rows else ()))
            texts.append(next(filter(None, map(self._texts.get, places)), "") if prefix.startswith("tank") else "")
        field = TANKS.fields[name]
        return [_entry_column(field, short_title(name, field.label), texts, self._mark)] if any(texts) else []

    def _has_room_for(self, name: str) -> bool:
        return not self.has_two_sides or name not in _ONLY_WITH_ROOM

    def _is_worth_a_column(self, side: str, name: str, rows: Sequence[Row]) -> bool:
        if any(row.verdict for row in rows):
            return True
        if name in _REPEATS and self._rows[side + name].value == self._rows[side + _REPEATS[name]].value:
            return False
        is_listed = name in REPORT_COLUMNS and self._has_room_for(name)
        return is_listed and (name in ("tov", "gsv") or any(row.exact for row in rows))

    def _line(self, side: str, name: str) -> list[Column]:
        """Ours, and the report's. With two gaugings there is room for the report's only where one differs."""
        found = [self._rows.get(prefix + side + name) for prefix in self._prefixes]
        rows = [row for row in found if row]
        if not rows or not self._is_worth_a_column(side, name, rows):
            return []
        unit = symbol(rows[-1].unit)
        is_any_stated = any(row.verdict for row in rows)
        does_any_differ = any(row.difference or row.verdict == "differs" for row in rows)
        shows_the_reports = does_any_differ or (is_any_stated and not self.has_two_sides)
        cells = [self._recalculated(row, unit, has_its_sign=not shows_the_reports) for row in found]
        ours = Column(short_title(name, label_of(name)), unit, cells)
        if not shows_the_reports:
            return [ours]
        at_fault = [at for at, row in enumerate(found) if row and row.mark == "fault"]
        return [ours, Column(ON_THE_REPORT, "", [self._stated(row) for row in found], at_fault=at_fault)]

    def _recalculated(self, row: Row | None, columns_unit: str, has_its_sign: bool) -> str:
        if row is None:
            return ""
        cells = line_cells(row, self._mark)
        sign = row.sign if has_its_sign else ""
        other_unit = cells.unit if cells.unit != columns_unit and row.exact else ""
        return f"{sign} {cells.recalculated} {other_unit}".strip()

    def _stated(self, row: Row | None) -> str:
        return f"{row.sign} {line_cells(row, self._mark).stated}".strip() if row else ""

    def side(self, side: str) -> list[Column]:
        columns = []
        for name in REPORT_COLUMNS:
            if name not in _ENTRY_COLUMNS:
                columns += self._line(side, name)
            elif self._has_room_for(name):
                columns += self._entry(side, name)
        others = (name for name in GAUGE_LINES if name not in REPORT_COLUMNS)
        return columns + [column for name in others for column in self._line(side, name)]


def tank_tables(report: Report, texts: Texts) -> list[Table]:
    """Before and after stand side by side if a page holds that, and else in a table each.

    Densities that are the same after are not printed again.
    """
    if not report.tanks:
        return []
    maker, count = _TankTables(report, texts), len(report.tanks)
    names = maker.names()
    if not maker.has_two_sides:
        return [Table(names + maker.side(""), (), count)]
    sides = {title: maker.side(side) for side, title in SIDE_TITLES.items()}
    before, after = sides.values()
    after[:] = [column for column in after if column.title != _SHORT_TITLES["density"] or column not in before]
    groups = [("", len(names)), *((title, len(columns)) for title, columns in sides.items())]
    together = Table(names + [column for columns in sides.values() for column in columns], groups, count)
    if together.width <= _MOST_CHARACTERS_ACROSS:
        return [together]
    return [Table(names + columns, [groups[0], (title, len(columns))], count) for title, columns in sides.items()]


def other_entries_of_the_tanks(report: Report, texts: Texts) -> list[str]:
    """Those that have no column, so that no input is missing from the sheet."""
    said, has_two_sides = [], bool(report.direction)
    for (_, tank, _), own in zip(report.tanks, by_member(texts, "tank").values(), strict=False):
        names = [name for name in own if name not in _IN_THE_TABLE or (has_two_sides and "water_gauge" in name)]
        fields = [TANKS.fields[name] for name in names if not name.startswith(STATED) and name in TANKS.fields]
        entries = [
            f"{field.label} {entry_for_reading(field, own[field.name], report.decimal_mark)}" for field in fields
        ]
        said += [f"Tank {tank}: {', '.join(entries)}"] if entries else []
    return said


def summary_table(report: Report) -> Table | None:
    """A row for each of TCV, GSV and NSV. Those that are equal share one."""
    rows = {row.name: row for row in report.rows}
    if not report.tanks:
        return None
    figures: dict[tuple[str, ...], list[str]] = {}
    for total, start in SUMMARISED.items():
        found = (rows.get(start + name) for name in OTHER_UNIT_LINES)
        cells = tuple(figure_for_reading(row.value, report.decimal_mark) if row else "–" for row in found)
        figures.setdefault(cells, []).append(total.upper())
    metric_base = "15 °C" if report.base in ("60 °F", "") else report.base
    titles = [("m³", f"at {metric_base}"), ("Barrels", "at 60 °F"), ("Gallons", "at 60 °F")]
    titles += [("Tonnes", "in vacuo"), ("Tonnes", "in air"), ("Long tons", "in air")]
    what = MOVEMENTS.get(report.direction, "In the tanks")
    first = Column(what, "", [", ".join(names) for names in figures.values()], False)
    columns = [
        Column(title, unit, list(cells))
        for (title, unit), cells in zip(titles, zip(*figures, strict=True), strict=True)
    ]
    return Table([first, *columns])


def _is_worth_a_row(row: Row, report: Report) -> bool:
    """Of what was transferred: the results, by grade too if there are several, and whatever the report states."""
    is_a_result = plain_name(row.name) in report.headline and not row.name.startswith("tank")
    return bool(row.verdict) or (is_a_result and (not numbered(row.name) or len(grades_of(report)) > 1))


def _typed(texts: Texts, names: Iterable[str], mark: str) -> list[str]:
    fields = ship_shore.CALCULATION.fields
    return [
        f"{fields[name].label}: {entry_for_reading(fields[name], texts[name], mark)}" for name in names if name in texts
    ]


def result_sections(report: Report, texts: Texts) -> list[Section]:
    """The lines that stand in no table."""
    moved = [
        row
        for row in report.rows
        if plain_name(row.name).startswith((TRANSFERRED, "direction")) and _is_worth_a_row(row, report)
    ]
    summarised = [row for row in report.rows if is_in_other_units(row.name) and row.verdict]
    compared = [row for row in report.rows if row.name in ship_shore.LINES]
    sections = [
        Section(MOVEMENTS.get(report.direction, "Summary"), [], moved + summarised),
        Section(ship_shore.SHIP_AND_SHORE, _typed(texts, ("vessel", "shore", "limit"), report.decimal_mark), compared),
    ]
    return [section for section in sections if section.rows]


def voyage_table(report: Report, texts: Texts) -> Table | None:
    voyages, mark = by_member(texts, "voyage"), report.decimal_mark
    if not voyages:
        return None
    rows = {row.name: row for row in report.rows}
    columns = [Column("No.", "", list(map(str, voyages)), False)]
    for field in (each for each in VOYAGE_FIELDS if each.name != "excluded"):
        entries = [own.get(field.name, "") for own in voyages.values()]
        columns += [_entry_column(field, field.label, entries, mark)] if any(entries) else []
    ratios = [rows.get(f"voyage{number}_ratio") for number in voyages]
    columns.append(Column("Ratio", "", [localised(row.value, mark) if row else "" for row in ratios]))
    if any(row and row.verdict for row in ratios):
        stated = [f"{row.sign} {localised(row.stated, mark)}" if row else "" for row in ratios]
        columns.append(Column(ON_THE_REPORT, "", stated))
    statuses = [status_in_words(rows[f"voyage{number}_status"].value, mark) for number in voyages]
    return Table([*columns, Column("In the VEF", "", statuses, False)])


def status_in_words(status: str, decimal_mark: str) -> str:
    if status == COUNTED or status.startswith("excluded"):
        return capitalised(status)
    return f"Dropped: {localised(status, decimal_mark)}"


def voyages_in_their_band(report: Report) -> Points:
    """A gross error is left off, for it would flatten the rest."""
    rows = {row.name: row for row in report.rows if row.name.startswith(("voyage", "mean_ratio"))}
    if "mean_ratio" not in rows:
        return Points([], [], 0)
    mean, points = float(rows["mean_ratio"].value), []
    for name, row in rows.items():
        found = numbered(name)
        if found and found[2] == "ratio" and LOWEST_RATIO <= float(row.value) <= HIGHEST_RATIO:
            points.append((float(found[1]), float(row.value), rows[f"voyage{found[1]}_status"].value == COUNTED))
    return Points(points, [(points[0][0] - 0.5, points[-1][0] + 0.5, mean)], mean * float(BAND))
