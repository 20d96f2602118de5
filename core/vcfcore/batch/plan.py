"""From a sheet and the user's choices to a plan: the calculation, and the meaning and unit of each column."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from hashlib import sha256
from statistics import median

from vcfcore.batch import headers as names
from vcfcore.batch.headers import AT_BASE, BOTH_TEMPERATURES, GAUGE_PARTS, GAUGES, IGNORE, OBSERVED
from vcfcore.batch.layout import Layout, layout_of
from vcfcore.calculations.calculation import DECIMAL, HEADING, Calculation, nearest
from vcfcore.calculations.catalogue import CALCULATIONS, calculation_named
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.parsing import split_unit, with_decimal_mark
from vcfcore.quantities.units import UNITS, Kind, symbol, unit_named
from vcfcore.spreadsheets.numbers import CellNumber, decimal_mark_of
from vcfcore.spreadsheets.sheet import Sheet
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import Field, squeezed
from vcfcore.worksheets.lines import CLOSING, Sort, sort_of

_SAMPLED_ROWS = 200
_US_UNITS = {Kind.TEMPERATURE: "F", Kind.PRESSURE: "psig", Kind.VOLUME: "bbl", Kind.MASS: "lb", Kind.EXPANSION: "/F"}
_METRIC_UNITS = {Kind.TEMPERATURE: "C", Kind.MASS: "kg", Kind.EXPANSION: "/C"}  # m³ or L, kPa or bar: those are asked
_US_SIGNS, _METRIC_SIGNS = {"F", "bbl", "gal", "psig", "psia", "lb"}, {"C", "m3", "L", "kPa", "bar", "kg/m3", "kg/L"}
_SUGGESTED_BY = {
    "meter-ticket": {"opening", "closing", "meter_factor", "pulses"},
    "tank-ticket": {"tov", "free_water", "closing_tov", *GAUGES, *GAUGE_PARTS},
    "hydrometer": {"reading"},
    "aromatics": {"product"},
    "asphalt": {"column"},
}
FRACTION = "fraction"  # as the unit of S&W: 0.0035 is 0.35 %


@dataclass
class Choices:
    """What the user has said. `values` hold for every row that has none of its own, and use a decimal point."""

    calculation: str = ""
    targets: dict[str, str] = field(default_factory=dict)  # by header
    units: dict[str, str] = field(default_factory=dict)  # by header
    values: dict[str, str] = field(default_factory=dict)

    def for_calculation(self, name: str) -> "Choices":
        """Those of the choices that mean something in another calculation."""
        known = names.targets_of(CALCULATIONS[name])
        targets = {header: target for header, target in self.targets.items() if target in known}
        units = {header: unit for header, unit in self.units.items() if header in targets}
        values = {key: text for key, text in self.values.items() if key in known}
        choices = {key: field.choices for key, field in CALCULATIONS[name].fields.items() if field.choices}
        return Choices(
            name, targets, units, {key: text for key, text in values.items() if text in choices.get(key, (text,))}
        )

    def to_remember(self) -> dict[str, object]:
        """The decimal mark is left out, as it belongs to one file and not to its headers."""
        return asdict(self) | {"values": {name: text for name, text in self.values.items() if name != "decimal"}}


def whole_file_fields(calculation: Calculation) -> list[Field]:
    """The fields that can be given once for a file. Those that mostly come in columns are folded away."""
    usual, other = [], []
    for each in calculation.fields.values():
        if each.implied or not each.on_form or each.name.startswith((STATED, CLOSING)) or each.group == HEADING:
            continue
        each = replace(each, applies=None) if each.name == "glass_correction" else each
        if each.choices or each.name in ("alpha", "price", "tolerance"):
            usual.append(replace(each, group="For the whole file", rare=False))
        else:
            other.append(replace(each, group="Figures for rows that have none", rare=True))
    return usual + other


@dataclass
class Column:
    """`options` are the meanings, or the units, between which the user must still choose."""

    index: int
    header: str
    target: str = IGNORE
    unit: str = ""
    options: tuple[str, ...] = ()
    question: str = ""
    is_certain: bool = False


def signature(layout: Layout) -> str:
    """The same for files with the same headers."""
    return sha256("|".join(map(squeezed, layout.headers)).encode()).hexdigest()


class Plan:
    def __init__(self, sheet: Sheet, choices: Choices, layout: Layout | None = None) -> None:
        self.sheet, self.choices = sheet, choices
        self.layout = layout or layout_of(sheet, {squeezed(header) for header in choices.targets})
        self.notes = list(self.layout.notes)
        self.columns = [Column(index, header) for index, header in enumerate(self.layout.headers)]
        chosen = {self._column(header).index: target for header, target in choices.targets.items()}
        meanings = {
            each.index: ((chosen[each.index],),) if each.index in chosen else self._meanings(each)
            for each in self.columns
        }
        seen = {name for found in meanings.values() if len(found) == 1 for name in found[0][:1]} | choices.values.keys()
        self.calculation = calculation_named(choices.calculation) if choices.calculation else self._suggested(seen)
        self.targets = names.targets_of(self.calculation)
        self._has_two_gauges = any(name.startswith(CLOSING) for name in seen)
        for column in self.columns:
            self._assign(column, meanings[column.index], column.index in chosen)
        self.values = self._read_values()
        self._settle_by_context()
        self._settle_rivals()
        self._settle_units()
        self.decimal_question = ""
        self.decimal_mark = DECIMAL.choose(choices.values.get("decimal") or self._decimal_mark())
        for name, text in self.values.items():
            if self.is_figure(name):
                self.values[name] = with_decimal_mark(text, ".", self.decimal_mark)
        if unused := [each.header for each in self.columns if each.target == IGNORE and not each.question]:
            self.notes.append(f"Columns not used: {', '.join(unused)}.")

    def _column(self, header: str) -> Column:
        same = [each for each in self.columns if each.header == header]
        same = same or [each for each in self.columns if squeezed(each.header) == squeezed(header)]
        if not same:
            raise InputError(
                "map", f"The file has no column {quoted(header)}. It has: {', '.join(self.layout.headers)}."
            )
        return same[0]

    def cells(self, column: Column, rows: int | None = _SAMPLED_ROWS) -> Iterator[str]:
        at = column.index
        return (row[at] for row in self.layout.rows[:rows] if at < len(row) and row[at].strip())

    def _meanings(self, column: Column) -> tuple[tuple[str, ...], ...]:
        meanings, _, column.is_certain = names.recognise(column.header)
        if meanings == (("product",),):  # mostly a trade name, and seldom one of the aromatics
            try:
                CALCULATIONS["aromatics"].fields["product"].choose(next(self.cells(column), "").strip())
            except InputError:
                return ()
        return meanings if any(self.cells(column, None)) else ()

    @staticmethod
    def _suggested(seen: set[str]) -> Calculation:
        found = next((name for name, signs in _SUGGESTED_BY.items() if signs & seen), "")
        if found not in ("meter-ticket", "tank-ticket") and seen & {"sw", "liquid", "stated_nsv"}:
            found = "meter-ticket"
        return CALCULATIONS[found or "petroleum"]

    def _assign(self, column: Column, meanings: tuple[tuple[str, ...], ...], is_chosen: bool) -> None:
        if is_chosen and meanings[0][0] not in self.targets:
            name = meanings[0][0]
            raise InputError(
                "map", f"{self.calculation.name} has no field {quoted(name)}. {nearest(name, self.targets)}"
            )
        column.is_certain |= is_chosen
        usable = [
            name for name in self.targets if column.is_certain or self._has_two_gauges or "transferred" not in name
        ]
        options = tuple(filter(None, (next((name for name in each if name in usable), "") for each in meanings)))
        if len(options) == 1:
            column.target = options[0]
        else:
            column.options = options

    def _read_values(self) -> dict[str, str]:
        """A value that is only a unit is that of its field's column."""
        values = {name: text for name, text in self.choices.values.items() if name not in ("units", "decimal")}
        self._field_units = {
            name: unit for name, text in values.items() if (unit := unit_named(text)) in UNITS.get(self.kind(name), ())
        }
        rest = {name: text for name, text in values.items() if name not in self._field_units}
        return dict(self.calculation.read(rest, Context()).texts)

    def kind(self, target: str) -> Kind:
        if target.startswith(STATED) and target in self.targets:
            line = target.removeprefix(STATED)
            kinds = {Sort.VOLUME: Kind.VOLUME, Sort.MASS: Kind.MASS, Sort.WORD: Kind.TEXT}
            return kinds.get(
                sort_of(line), Kind.DENSITY if "density" in line or line.endswith(("api60", "rd60")) else Kind.NUMBER
            )
        return self.targets.get(target, ("", Kind.TEXT))[1]

    def units_for(self, target: str) -> tuple[str, ...]:
        kind = self.kind(target)
        return (*UNITS.get(kind, ()), *[FRACTION] * (kind is Kind.PERCENT))

    def is_figure(self, target: str) -> bool:
        return self.kind(target) not in (Kind.TEXT, Kind.CHOICE)

    @property
    def used(self) -> list[Column]:
        return [column for column in self.columns if column.target != IGNORE]

    def _settle_by_context(self) -> None:
        """What the other columns make of one that could be two things."""
        has = {column.target for column in self.used} | self.values.keys()
        gauged = bool(has & {"gauge", "gauge_feet"})
        metered = bool(has & {"opening", "pulses"})
        for column in self.columns:
            if BOTH_TEMPERATURES in column.options and len(has & {"temperature", "density_temperature"}) == 1:
                column.target = "density_temperature" if "temperature" in has else "temperature"
            elif column.options[:1] in (("volume",), ("tov",)) and (metered or gauged or has & {"volume", "tov"}):
                column.options = ("stated_iv" if "stated_iv" in self.targets else IGNORE, *column.options[1:])
            elif column.target == "volume" and metered:
                column.target = "stated_iv"
            elif column.target == "stated_gov" and not gauged and "tov" not in has:
                column.target = "tov"
            elif column.target == AT_BASE and has & {OBSERVED, "density"}:
                gravity = self._density_unit(column) in ("API", "RD") and "stated_api60" in self.targets
                column.target = "stated_api60" if gravity else "stated_base_density"
            elif column.target == "equipment" and "tank" not in has and has & {*GAUGES, *GAUGE_PARTS}:
                column.target = "tank"
                has.add("tank")
            elif column.target == "tank" and not has & {*GAUGES, *GAUGE_PARTS}:
                column.target = "equipment"
            elif "tov" in has and not column.is_certain and column.target.removeprefix(CLOSING).startswith("gauge"):
                column.target = IGNORE
            if column.target == IGNORE and column.options:
                meanings = " or ".join(f"“{self.targets[option][0]}”" for option in column.options)
                column.question = f"The column {quoted(column.header)} may be {meanings}."
        if has & {"tov"} and not any(
            column.target.removeprefix(CLOSING).startswith(("gauge", "water_g")) for column in self.used
        ):
            for column in self.used:
                column.target = "equipment" if column.target == "tank" else column.target

    def _settle_rivals(self) -> None:
        first: dict[str, Column] = {}
        for column in sorted(self.used, key=lambda each: not each.is_certain):
            key = "density" if column.target in (OBSERVED, AT_BASE) else column.target
            holder = first.setdefault(key, column)
            if holder is not column:
                if self.is_figure(key) and holder.is_certain == column.is_certain:
                    column.options = (IGNORE,)
                    both = f"{quoted(holder.header)} and {quoted(column.header)}"
                    column.question = f"The columns {both} are both “{self.targets[key][0]}”."
                column.target = IGNORE

    def _bare_numbers(self, column: Column) -> list[float]:
        parts = (
            split_number(cell, "," if "." not in cell and self.kind(column.target) is not Kind.VOLUME else ".")
            for cell in self.cells(column)
        )
        return [float(part[0]) for part in parts if part and not part[1]]

    def _density_unit(self, column: Column) -> str:
        """Where the header names none, the size of the figures does: the scales do not overlap."""
        said, numbers = names.recognise(column.header)[1], self._bare_numbers(column)
        if said in UNITS[Kind.DENSITY] or not numbers:
            return said
        typical, is_gravity = (
            median(numbers),
            any(word in column.header.lower() for word in ("grav", "gty", "gvt", "rd")),
        )
        if typical < 2:
            return "RD" if is_gravity else "kg/L"
        return "kg/m3" if typical > 250 else "API" if is_gravity or typical > 10 else ""

    def _settle_units(self) -> None:
        chosen = {self._column(header).index: unit for header, unit in self.choices.units.items()}
        seen: dict[Kind, set[str]] = {}
        for column in self.used:
            kind, said = self.kind(column.target), names.recognise(column.header)[1]
            allowed = self.units_for(column.target)
            if kind is Kind.PRICE:
                said, allowed = f"/{said.lstrip('/')}", UNITS[Kind.K_FACTOR]
            field_name = "density" if column.target in (OBSERVED, AT_BASE) else column.target
            wanted = chosen.get(column.index) or self._field_units.get(field_name, "")
            if wanted and (wanted := unit_named(wanted) or wanted) not in allowed:
                raise InputError(
                    "map",
                    f"{quoted(wanted)} is not a unit for {quoted(column.header)}. Use: {', '.join(allowed) or 'none'}.",
                )
            column.unit = wanted or (said if said in allowed else "")
            if kind is Kind.DENSITY and not column.unit and (unit := self._density_unit(column)) in allowed:
                column.unit = unit
                self.notes.append(f"{quoted(column.header)} is read as {symbol(unit)}, from the size of its figures.")
            in_cells = {split_unit(cell, kind)[1] or "" for cell in self.cells(column)}
            seen.setdefault(kind, set()).update({column.unit, *in_cells} - {""})
        for column in self.used:
            needs_unit = UNITS.get(self.kind(column.target)) and not column.target.startswith(STATED)  # has its line's
            if needs_unit and not column.unit and self._bare_numbers(column):
                self._infer_unit(column, seen)

    def _infer_unit(self, column: Column, seen: Mapping[Kind, set[str]]) -> None:
        kind, everything = self.kind(column.target), set().union(*seen.values())
        if kind is Kind.PERCENT:
            is_plain = self.sheet.knows_formats or not all(isinstance(cell, CellNumber) for cell in self.cells(column))
            if is_plain or not 0 < max(self._bare_numbers(column)) < 0.05:
                column.unit = "%"
            else:
                column.options = ("%", FRACTION)
                column.question = f"{quoted(column.header)} may hold percentages, or fractions formatted as such."
            return
        system = self.choices.values.get("units", "").lower()
        is_us = bool(everything & _US_SIGNS) or ("API" in everything and not everything & _METRIC_SIGNS)
        if not system and is_us != bool(everything & _METRIC_SIGNS):
            system = "us" if is_us else "metric"
        usual = {"us": _US_UNITS, "metric": _METRIC_UNITS}.get(system, {})
        column.unit = next(iter(seen[kind])) if len(seen[kind]) == 1 else "" if seen[kind] else usual.get(kind, "")
        if column.unit:
            self.notes.append(
                f"{quoted(column.header)} names no unit and is read as {symbol(column.unit)}, to go with the rest."
            )
        else:
            column.options, column.question = UNITS[kind], f"The column {quoted(column.header)} has no unit."

    def _decimal_mark(self) -> str:
        figures = [column for column in self.used if self.is_figure(column.target)]
        try:
            return decimal_mark_of(
                (cell for column in figures for cell in self.cells(column, None)), self.sheet.delimiter
            )
        except InputError as error:
            self.decimal_question = str(error)
            return "."

    def missing(self) -> list[str]:
        """Fields that no row can do without, and that neither a column nor a value gives."""
        has = {column.target for column in self.used} | self.values.keys()
        if not any(self.is_figure(column.target) or column.question for column in self.columns):
            return ["columns"]
        liquid = self.values.get("liquid", "" if "liquid" in has else self.calculation.name)
        needed = {"aromatics": "product", "asphalt": "", "lpg": "", "": ""}.get(liquid, "commodity")
        return [needed] if needed and needed not in has else []
