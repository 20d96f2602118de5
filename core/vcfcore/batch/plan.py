"""The plain data that the steps of reading a file pass on: the user's choices, each column's meaning, and the plan."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from hashlib import sha256
from itertools import islice

from vcfcore.batch.layout import Layout
from vcfcore.batch.meanings import IGNORE, field_of, targets_of
from vcfcore.batch.sources import is_read_from_tickets
from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError, quoted
from vcfcore.formats.sheet import Book
from vcfcore.importing.vocabulary import Label
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import UNITS, Kind
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.fields import Field, squeezed
from vcfcore.worksheets.lines import CLOSING

SAMPLED_ROWS = 200
FRACTION, TENTHS = "fraction", "tenths"  # as units of S&W: 0.0035 and 3.5 are both 0.35 %


@dataclass
class Choices:
    """What the user has said. `values` hold for every row that has none of its own, and use a decimal point."""

    calculation: str = ""
    targets: dict[str, str] = field(default_factory=dict)  # by header
    units: dict[str, str] = field(default_factory=dict)  # by header
    values: dict[str, str] = field(default_factory=dict)

    def for_calculation(self, name: str) -> "Choices":
        """Those of the choices that mean something in another calculation."""
        known, fields = targets_of(CALCULATIONS[name]), CALCULATIONS[name].fields
        targets = {header: target for header, target in self.targets.items() if target in known}
        units = {header: unit for header, unit in self.units.items() if header in targets}
        values = {
            key: text for key, text in self.values.items() if key in known and text in (fields[key].choices or (text,))
        }
        return Choices(name, targets, units, values)

    def for_the_next_file(self) -> "Choices":
        """What the columns are, and the choices. A figure such as a price, and the decimal mark, belong to one file."""
        fields = CALCULATIONS[self.calculation].fields if self.calculation in CALCULATIONS else {}
        values = {
            name: text
            for name, text in self.values.items()
            if name != "decimal" and name in fields and fields[name].choices
        }
        return replace(self, values=values)


def whole_file_fields(calculation: Calculation) -> list[Field]:
    """The fields that can be given once for a file. Conventions, and figures that mostly come in columns, fold away."""
    usual, other = [], []
    for each in calculation.fields.values():
        if each.implied or not each.on_form or each.name.startswith((STATED, CLOSING)) or each.group == HEADING:
            continue
        each = replace(each, applies=None) if each.name == "glass_correction" else each
        if each.choices and each.rare:
            other.append(each)
        elif each.choices or each.name in ("alpha", "price", "tolerance"):
            usual.append(replace(each, group="For the whole file", rare=False))
        else:
            other.append(replace(each, group="Figures for rows that have none", rare=True))
    return usual + sorted(other, key=lambda each: each.group)


@dataclass
class Column:
    """`options` are the meanings, or the units, between which the figures or the user must still choose."""

    index: int
    header: str
    label: Label
    target: str = IGNORE
    unit: str = ""
    options: tuple[str, ...] = ()
    question: str = ""
    is_certain: bool = False
    is_unknown: bool = False  # figures under a header that says nothing that we know
    unit_column: int | None = None  # the column that gives each row's unit

    def cell_of(self, row: list[str]) -> str:
        """A row may end before this column."""
        return row[self.index].strip() if self.index < len(row) else ""


def signature(layout: Layout) -> str:
    """The same for files with the same headers."""
    return sha256("|".join(map(squeezed, layout.headers)).encode()).hexdigest()


@dataclass
class Plan:
    book: Book
    layout: Layout
    choices: Choices
    calculation: Calculation
    columns: list[Column]
    notes: list[str]
    values: dict[str, str] = field(default_factory=dict)  # for every row, with the file's decimal mark
    decimal_mark: str = "."
    decimal_question: str = ""

    @property
    def targets(self) -> dict[str, tuple[str, Kind]]:
        return targets_of(self.calculation)

    @property
    def used(self) -> list[Column]:
        return [column for column in self.columns if column.target != IGNORE]

    @property
    def given(self) -> set[str]:
        """The fields that a column or a value fills."""
        return {field_of(column.target) for column in self.used} | self.values.keys()

    def column_named(self, header: str, option: str = "map") -> Column:
        same = [each for each in self.columns if each.header == header]
        same = same or [each for each in self.columns if squeezed(each.header) == squeezed(header)]
        if not same:
            raise InputError(
                option, f"The file has no column {quoted(header)}. It has: {', '.join(self.layout.headers[:60])}."
            )
        return same[0]

    def column_for(self, *fields: str) -> Column | None:
        return next((column for name in fields for column in self.used if field_of(column.target) == name), None)

    def cells(self, column: Column, most: int | None = SAMPLED_ROWS) -> Iterator[str]:
        """The column's cells that are not empty."""
        at = column.index
        return islice((row[at] for row in self.layout.rows if at < len(row) and row[at].strip()), most)

    def numbers(self, column: Column) -> list[float]:
        """Those of the first cells that are bare numbers, near enough to judge their size."""
        mark = "." if self.kind(column.target) is Kind.VOLUME else ","
        parts = (split_number(cell, "." if "." in cell else mark) for cell in self.cells(column))
        return [float(part[0]) for part in parts if part and not part[1]]

    def kind(self, target: str) -> Kind:
        return self.targets.get(target, ("", Kind.TEXT))[1]

    def units_for(self, target: str) -> tuple[str, ...]:
        kind = self.kind(target)
        return ("%", FRACTION, TENTHS) if kind is Kind.PERCENT else UNITS.get(kind, ())

    def is_figure(self, target: str) -> bool:
        return self.kind(target) not in (Kind.TEXT, Kind.CHOICE)

    def missing(self) -> list[str]:
        """Fields that no row can do without, and that neither a column nor a value gives."""
        if is_read_from_tickets(self.book):  # each row says what it lacks
            return []
        if not any(self.is_figure(column.target) or column.question for column in self.columns):
            return ["columns"]
        liquid = self.values.get("liquid", "" if "liquid" in self.given else self.calculation.name)
        needed = {"aromatics": "product", "other": "method", "asphalt": "", "lpg": "", "": ""}.get(liquid, "commodity")
        return [needed] if needed and needed not in self.given and self.values.get("edition") != "1952" else []
