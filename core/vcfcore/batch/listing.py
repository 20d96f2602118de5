"""All the tickets of a file as one list under one set of headers, whichever sheets and pages they stand on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from vcfcore.calculations.catalogue import OF_ONE_TICKET
from vcfcore.errors import InputError, quoted
from vcfcore.reading.fields import IGNORE, field_of
from vcfcore.reading.tickets import Reading, ticket_of
from vcfcore.worksheets.fields import squeezed


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str = IGNORE  # that it fills
    label: str = ""  # of a printed ticket's entry, whose header is its field's name

    @property
    def title(self) -> str:
        return self.label or self.header

    def cell_of(self, row: Sequence[str]) -> str:
        """A row may end before this column."""
        return row[self.index].strip() if self.index < len(row) else ""


def _printed_rows(reading: Reading) -> Iterator[dict[str, str]]:
    """A printed ticket is listed by its entries, for each form has labels of its own."""
    for index in range(reading.count):
        fields = ticket_of(reading, index).fields
        yield {"source": reading.table.source, "ticket": ""} | {
            name: fields[name] for name in fields if "run" not in name
        }


@cache
def _label_of_entry(name: str) -> str:
    return next((each.fields[name].label for each in OF_ONE_TICKET.values() if name in each.fields), name)


class Listing:
    def __init__(self, readings: Sequence[Reading]) -> None:
        self._by_name: dict[str, Column] = {}
        self.columns: list[Column] = []
        self.rows: list[list[str]] = []
        has_a_list = any(reading.table.is_list for reading in readings)
        for reading in readings:
            if reading.table.is_list:
                self._add_list(reading)
            elif reading.table.problem and has_a_list:
                self.rows.append([])
            else:
                for row in _printed_rows(reading):
                    self.rows.append(_spread([self._place_entry(name) for name in row], list(row.values())))

    def _place(self, header: str, field: str, taken: Sequence[int] = (), label: str = "") -> int:
        """The same header in two tables is one column, however it is spelt."""
        column = self._by_name.get(squeezed(header) or header)
        if column is None or column.index in taken:
            column = Column(len(self.columns), header, field, label)
            self.columns.append(column)
            self._by_name.setdefault(squeezed(header) or header, column)
        return column.index

    def _place_entry(self, name: str) -> int:
        return self._place(name, name, label=_label_of_entry(name))

    def _add_list(self, reading: Reading) -> None:
        places, uses, is_first = list[int](), reading.layout.uses, not self.columns
        for figure in reading.table.figures:
            field = field_of(uses[figure.label].field) if figure.label in uses else IGNORE
            places.append(self._place(figure.label, field, range(len(places)) if is_first else places))
        rows = reading.table.rows[: reading.count]
        self.rows += rows if places == list(range(len(places))) else (_spread(places, row) for row in rows)

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    def column_named(self, header: str, option: str) -> Column:
        column = next((each for each in self.columns if each.header == header), None) or self._by_name.get(
            squeezed(header)
        )
        if column is None:
            raise InputError(
                option, f"The file has no column {quoted(header)}. It has: {', '.join(self.headers[:60])}."
            )
        return column

    def column_for(self, *fields: str) -> Column | None:
        return next((column for name in fields for column in self.columns if column.field == name), None)


def _spread(places: Sequence[int], cells: Sequence[str]) -> list[str]:
    row = [""] * (max(places, default=-1) + 1)
    for place, cell in zip(places, cells, strict=False):
        row[place] = cell
    return row
