"""A table of a liquid's factors. Every cell is worked by its tab's calculation, so the two cannot disagree."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal

from vcfcore.calculations.calculation import DECIMAL, read_entries
from vcfcore.calculations.catalogue import CALCULATIONS, liquid_of
from vcfcore.errors import InputError
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import DEFAULT_LIQUID, LIQUID, LIQUID_FIELDS, LIQUIDS, NAMING_FIELDS
from vcfcore.quantities.figures import shown
from vcfcore.quantities.units import Kind, symbol
from vcfcore.titles import short_title
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import Field, Texts, both
from vcfcore.worksheets.lines import label_of
from vcfcore.worksheets.worksheet import Worksheet

MOST_CELLS = 1_000_000
_ABOUT_THE_METHOD = ("1980", "1952", "not seen", "EPA")
_PROBES = 40  # rows and columns sampled in search of a cell that is in range
# The entries that can put one cell out of range, and where that is told if no cell is within it.
_FIELD_OF_THE_TABLE = {
    "density": "density_from",
    "temperature": "temperature_from",
    "density_temperature": "temperature_from",
    "pressure": "pressure",
}


def _by_density(texts: Texts) -> bool:
    kind = LIQUIDS[texts.get("liquid", DEFAULT_LIQUID)]
    return not kind.table_columns() or texts.get("method") == "density-coefficient"


def _gives_cpl(texts: Texts) -> bool:
    return _by_density(texts) and texts.get("gives") == "cpl"


def _range_fields(name: str, kind: Kind, group: str, applies: Callable[[Texts], bool] | None) -> list[Field]:
    return [
        Field(f"{name}_from", "From", kind, f"The first {name}. Its unit is the table's.", group, applies=applies),
        Field(f"{name}_to", "To", kind, f"The last {name}.", group, applies=applies),
        Field(
            f"{name}_step", "Step", Kind.NUMBER, f"From one {name} to the next, in that unit.", group, applies=applies
        ),
    ]


_GIVES = {"vcf": "VCF, from base density", "base": "Base density, from observed", "cpl": "CPL, at one pressure"}
_ALL = (
    LIQUID,
    *(LIQUID_FIELDS[name] for name in (*NAMING_FIELDS, "edition", "base") if name != "product"),
    Field(
        "gives",
        "The table gives",
        Kind.CHOICE,
        "What each cell holds.",
        common.LIQUID,
        _GIVES,
        "vcf",
        applies=_by_density,
    ),
    replace(
        LIQUID_FIELDS["glass_correction"],
        applies=both(LIQUID_FIELDS["edition"].applies, lambda texts: texts.get("gives") == "base"),
    ),
    replace(common.PRESSURE, help="The whole table is for this pressure.", group=common.LIQUID, applies=_gives_cpl),
    *_range_fields("density", Kind.DENSITY, "Densities, across", _by_density),
    *_range_fields("temperature", Kind.TEMPERATURE, "Temperatures, down", None),
    LIQUID_FIELDS["input_steps"],
    common.FACTOR_PLACES,
    DECIMAL,
)
FIELDS = {field.name: field for field in _ALL}


def _axis(entries: Entries, name: str) -> tuple[Decimal, Decimal, int, str]:
    """First value, step, count and unit."""
    (first, unit), (last, last_unit) = entries.quantity(f"{name}_from"), entries.quantity(f"{name}_to")
    step = entries.quantity(f"{name}_step").number
    if last_unit != unit:
        raise entries.error(f"{name}_to", f"is not in the unit of the first {name}. Type it in {symbol(unit)}.")
    if step <= 0:
        raise entries.error(f"{name}_step", "must be above 0. Type the size of one step.")
    return first, step if last >= first else -step, int(abs(last - first) / step) + 1, unit


class TableCells:
    """Cells are worked when asked for, so that a large table opens at once."""

    def __init__(self, fields: Mapping[str, object]) -> None:
        entries = read_entries(FIELDS, fields, Context(), "A table").applicable()
        texts = entries.texts
        self.decimal_mark = entries.decimal_mark
        self._calculation = CALCULATIONS[entries.choice("liquid")]
        self._observed = texts.get("gives") == "base"
        self._pressure = entries.quantity("pressure") if _gives_cpl(texts) else None
        if self._pressure and "pressure" not in self._calculation.fields:
            raise InputError("gives", "This liquid's method has no pressure correction. Choose the VCF.")
        first, step, rows, scale = _axis(entries, "temperature")
        density = _axis(entries, "density") if _by_density(texts) else None
        named = LIQUIDS[entries.choice("liquid")].table_columns()
        if (cells := rows * (density[2] if density else len(named))) > MOST_CELLS:
            raise InputError(
                "temperature_step",
                f"That is {cells} cells, more than {MOST_CELLS}. Take larger steps or shorter ranges.",
            )
        self.temperatures = [f"{first + step * row:f}" for row in range(rows)]
        if density:
            self.headers = [f"{density[0] + density[1] * column:f}" for column in range(density[2])]
            self._columns = [{"density": f"{header} {density[3]}"} for header in self.headers]
        else:
            self.headers, self._columns = list(named), list(named.values())
        self.scale = scale
        shared = {name: text for name, text in texts.items() if name in self._calculation.fields and name != "decimal"}

        for name in shared:
            if not FIELDS[name].choices:
                shared[name] = "{:f} {}".format(*entries.quantity(name)).strip()
        self._entries = self._calculation.read(shared, Context())
        self._describe(self._first_sheet(), density[3] if density else "")

    def _sheet(self, row: int, column: int) -> Worksheet:
        at = {"density_temperature" if self._observed else "temperature": f"{self.temperatures[row]} {self.scale}"}
        return self._calculation.run(self._entries.changed(at | self._columns[column]))

    def _first_sheet(self) -> Worksheet:
        rows, columns = (range(0, len(axis), len(axis) // _PROBES + 1) for axis in (self.temperatures, self.headers))
        refusals = []
        for cell in ((row, column) for row in rows for column in columns):
            try:
                return self._sheet(*cell)
            except InputError as error:
                if error.field not in _FIELD_OF_THE_TABLE:
                    raise
                refusals.append(error)
        raise InputError(_FIELD_OF_THE_TABLE[refusals[0].field], f"The table is out of range. {refusals[0]}")

    def _describe(self, sheet: Worksheet, density_unit: str) -> None:
        liquid = liquid_of(sheet)
        base = liquid.base
        self._line = liquid.density_line if self._observed else "ctl" if "ctl" in sheet else "vcf"
        gives = label_of(self._line).replace("at base", f"at {base}") if self._observed else f"VCF to {base}"
        name = liquid.name if density_unit else short_title(self._calculation.title)
        self.title = f"{sheet.basis.table.partition(',')[0]} · {name} · {gives}"
        if self._pressure:
            self._line, self.title = "cpl", f"CPL table · {name} · at {self._pressure}"
        across = f"; across, {'observed' if self._observed else 'base'} {symbol(density_unit)}" if density_unit else ""
        conventions = [text for text in sheet.conventions if not text.endswith("unrounded")]
        self.notes = [
            f"Down, temperature in {symbol(self.scale)}{across}. A blank cell is outside the method's range.",
            "; ".join((liquid.method, *conventions)) + ".",
            *(notice for notice in sheet.notices if any(word in notice for word in _ABOUT_THE_METHOD)),
        ]

    def cell(self, row: int, column: int) -> str:
        try:
            return shown(self._sheet(row, column)[self._line].value).replace(".", self.decimal_mark)
        except InputError:
            return ""
