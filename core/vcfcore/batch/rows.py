"""One row of a sheet as the entries of a calculation."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from vcfcore.batch.headers import AT_BASE, BOTH_TEMPERATURES, GAUGE_PARTS, OBSERVED
from vcfcore.batch.plan import FRACTION, Column, Plan
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.parsing import with_unit
from vcfcore.spreadsheets.numbers import CellNumber
from vcfcore.worksheets.comparison import STATED

_FIELD_OF = {OBSERVED: "density", AT_BASE: "density", BOTH_TEMPERATURES: "temperature"}
_INCHES = {"feet": Decimal(12), "inches": Decimal(1), "quarters": Decimal("0.25")}
_MOST_PADDED_PLACES = 6


def _unwrapped(text: str) -> str:
    """Without the ="007" or '007 by which spreadsheets are told to keep text as it is."""
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


class RowReader:
    def __init__(self, plan: Plan) -> None:
        self._width, self._mark = len(plan.columns), plan.decimal_mark
        self._plan = plan
        targets = {column.target for column in plan.used}
        self._copies_temperature = BOTH_TEMPERATURES in targets
        self._shared = dict(plan.values) | ({"decimal": ","} if self._mark == "," else {})
        if "density_basis" in plan.calculation.fields and targets & {OBSERVED, AT_BASE}:
            self._shared["density_basis"] = "observed" if OBSERVED in targets else "base"
        if "composite" in plan.calculation.fields and any(each.header.lower() == "cmf" for each in plan.used):
            self._shared.setdefault("composite", "yes")
        self._parts = [column for column in plan.used if column.target in GAUGE_PARTS]
        self._readers = [
            (column.index, _FIELD_OF.get(column.target, column.target), self._reader(column))
            for column in plan.used
            if column not in self._parts
        ]

    def _reader(self, column: Column) -> Callable[[str], str]:
        field = self._plan.calculation.fields.get(column.target)
        if field and field.choices:
            return lru_cache(256)(lambda text: field.choose(text.strip()) if text.strip() else "")
        if not self._plan.is_figure(column.target):
            return _unwrapped
        places = 0
        if column.target.startswith(
            STATED
        ):  # a numeric cell shows 990.50 as 990.5, which would be checked less closely
            numbers = (cell for cell in self._plan.cells(column, None) if type(cell) is CellNumber)
            places = max((len(cell.partition(".")[2]) for cell in numbers), default=0)
        return lru_cache(4096, typed=True)(partial(self._figure, column.unit, places * (places <= _MOST_PADDED_PLACES)))

    def _figure(self, unit: str, places: int, text: str) -> str:
        if type(text) is CellNumber:
            text = f"{Decimal(text):.{places}f}" if places and text[-1].isdigit() else text
            text = text.replace(".", self._mark)
        elif not text[:1].isdigit():
            text = _unwrapped(text).removeprefix("'")
        if unit != FRACTION:
            return with_unit(text.strip(), unit)
        parts = split_number(text, self._mark)
        return f"{parts[0].scaleb(2):f} %".replace(".", self._mark) if parts and not parts[1] else text

    def _add_gauges(self, cells: list[str], texts: dict[str, str]) -> None:
        inches: dict[str, Decimal] = {}
        for column in self._parts:
            if text := cells[column.index].strip():
                gauge, part = GAUGE_PARTS[column.target]
                figure = split_number(text, "." if type(cells[column.index]) is CellNumber else self._mark)
                if not figure or figure[1] or figure[0] < 0 or (part == "quarters" and figure[0] > 3):
                    raise InputError(
                        gauge, f"{column.header} {quoted(text)} is not a number of {part}. Mend that cell."
                    )
                inches[gauge] = inches.get(gauge, 0) + figure[0] * _INCHES[part]
        texts.update((gauge, f"{total:f} in".replace(".", self._mark)) for gauge, total in inches.items())

    def texts(self, cells: list[str]) -> dict[str, str]:
        if len(cells) < self._width:
            cells = cells + [""] * (self._width - len(cells))
        elif len(cells) > self._width and "".join(cells[self._width :]).strip():
            raise InputError(
                "", "The row has more cells than there are headers. Is there a delimiter inside one of them?"
            )
        texts = self._shared.copy()
        for at, name, read in self._readers:
            if text := read(cells[at]):
                texts[name] = text
        if self._parts:
            self._add_gauges(cells, texts)
        if self._copies_temperature and "temperature" in texts:
            texts["density_temperature"] = texts["temperature"]
        return texts
