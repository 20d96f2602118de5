"""Tools > Make a table: what it starts with, and the whole table for paper or a CSV file."""

from collections.abc import Callable
from pathlib import Path

from vcfcore.files import written_whole
from vcfcore.formats.writing import write_csv
from vcfcore.liquids.catalogue import NAMING_FIELDS
from vcfcore.quantities.units import symbol
from vcfcore.reports.table_cells import FIELDS, TableCells
from vcfcore.worksheets.worksheet import Worksheet

EXAMPLES = {
    "us": ("30.0 API", "39.5 API", "0.5", "40.0 F", "120.0 F", "0.5"),
    "metric": ("830 kg/m3", "868 kg/m3", "2", "0.00 C", "50.00 C", "0.25"),
}


def example(units: str) -> dict[str, str]:
    names = [name for name in FIELDS if name.endswith(("_from", "_to", "_step"))]
    return {"commodity": "crude", **dict(zip(names, EXAMPLES[units], strict=True))}


def liquid_entries(sheet: Worksheet) -> dict[str, str]:
    """Those that make a table of the liquid, edition and base of a calculation."""
    texts = sheet.entries.texts
    names = [name for name in (*NAMING_FIELDS, "edition", "base") if name in FIELDS]
    return {name: texts.get(name, "") for name in names} | {"liquid": sheet.calculation}


class Table(TableCells):
    def labels(self, axis: list[str]) -> list[str]:
        return [label.replace(".", self.decimal_mark) if label[-1].isdigit() else label for label in axis]

    def grid(self, progress: Callable[[int, int], None]) -> list[list[str]]:
        """The header row, then each temperature with its cells. Column by column, so each liquid is found once."""
        rows = [[label] for label in self.labels(self.temperatures)]
        for column in range(len(self.headers)):
            for index, row in enumerate(rows):
                row.append(self.cell(index, column))
                if not index % 500:
                    progress(column * len(rows) + index, len(rows) * len(self.headers))
        return [[symbol(self.scale), *self.labels(self.headers)], *rows]

    def write_csv(self, path: Path, progress: Callable[[int, int], None]) -> None:
        with written_whole(path) as draft, draft.open("w", encoding="utf-8-sig", newline="\r\n") as stream:
            rows = [*self.grid(progress), [], [self.title], *([note] for note in self.notes)]
            write_csv(rows, stream, ";" if self.decimal_mark == "," else ",")
