"""Applies a layout to a table: each row becomes the entries of a calculation. There is no judgement in it."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.proving_fields import PREFIXES
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.parsing import parse_quantity, with_decimal_mark, with_unit
from vcfcore.quantities.units import AMOUNTS, KIND_OF, Kind, unit_named
from vcfcore.reading import fields
from vcfcore.reading.cells import CellReader, gauge_text, inches_in, unwrapped
from vcfcore.reading.fields import (
    GAUGE_PARTS,
    GAUGES,
    IGNORE,
    RUN,
    field_of,
    holds_figures,
    is_stated,
    kind_of,
)
from vcfcore.reading.labels import read_label
from vcfcore.reading.layout import Layout, Use
from vcfcore.reading.liquids import LIQUID_ENTRIES, for_its_liquid
from vcfcore.reading.tables import RUNS, LabelledFigure, Table
from vcfcore.reading.vocabulary import CELL_PATTERNS, CELL_WORDS, liquid_named

FindTank = Callable[[str], Tank | None]

_SAMPLED_VALUES = 200
_SEARCHED_FIGURES = 200  # for a word such as "void"
# What a filled cell says besides its figure.
_IMPLIED = {
    fields.OBSERVED: {"density_basis": "observed"},
    fields.AT_BASE: {"density_basis": "base"},
    fields.COMPOSITE: {"composite": "yes"},
}


class Read(NamedTuple):
    """A row that is no ticket to check has no texts, and its remark says why."""

    calculation: str
    texts: dict[str, str]
    remark: str = ""
    sign: int = 1  # -1 for a reversal, whose sizes are checked
    is_unread: bool = False  # it has no texts, although it is a ticket
    has_unknown_product: bool = False  # so it is worked as the layout's liquid, which it may not be
    of_an_empty_tank: Mapping[str, str] | None = None  # its entries. It is no ticket, but it is a row of a survey


class Applier:
    def __init__(self, table: Table, layout: Layout, find_tank: FindTank) -> None:
        self._table, self._layout, self._find_tank, self._mark = table, layout, find_tank, layout.decimal_mark
        self._calculation = calculation = CALCULATIONS[layout.calculation]
        used = [(each, use) for each in table.figures if (use := layout.uses.get(each.label)) and use.field != IGNORE]
        self._gauge_parts = [(figure, use) for figure, use in used if use.field in GAUGE_PARTS]
        self._product_names = [figure for figure, use in used if use.field in (fields.PRODUCT_NAME, "commodity")]
        self._names_in_words = [figure for figure, use in used if use.field == fields.PRODUCT_NAME]
        self._unit_columns = [figure for figure, use in used if use.field == fields.UNIT_COLUMN]
        whole = [each for each in used if each[1].field not in (*GAUGE_PARTS, fields.PRODUCT_NAME, fields.UNIT_COLUMN)]
        sources = (use.unit for _, use in whole if use.field in ("volume", "tov", "opening"))
        self._volume_unit = next(sources, "")
        self._readers = [(each.column, field_of(use.field), self._reader(each, use)) for each, use in whole]
        self._unitless = [(each, use) for each, use in whole if not use.unit and self._unit_columns]
        self._constants = self._with_the_files_mark(layout.constants)
        self._implied = [(each.column, self._implied_by(use)) for each, use in whole if use.field in _IMPLIED]
        self._has_one_temperature = any(use.field == fields.BOTH_TEMPERATURES for _, use in whole)
        amounts = {field_of(use.field) for _, use in whole if kind_of(calculation, use.field) in AMOUNTS}
        self._amounts = [name for name in amounts if not name.endswith("roof")]
        figures = {figure for figure, use in used if holds_figures(calculation, use.field)}
        searched = [each for each in table.figures[:_SEARCHED_FIGURES] if each not in figures and table.is_list]
        self._void_flags = [each for each in searched if "void" in read_label(each.label).ideas]
        self._may_say_void = [each for each in searched if self._has_a_word_for_void(each)]

    def _with_the_files_mark(self, constants: Mapping[str, str]) -> dict[str, str]:
        return ({"decimal": ","} if self._mark == "," else {}) | {
            name: with_decimal_mark(text, ".", self._mark) if holds_figures(self._calculation, name) else text
            for name, text in constants.items()
        }

    def _implied_by(self, use: Use) -> dict[str, str]:
        is_overruled = use.field == fields.AT_BASE and "density_temperature" in self._constants
        known = self._calculation.fields.keys() - self._constants.keys()
        return {name: text for name, text in _IMPLIED[use.field].items() if name in known and not is_overruled}

    def _has_a_word_for_void(self, figure: LabelledFigure) -> bool:
        words = "\n".join(set(self._table.values(figure)))
        return any(CELL_PATTERNS[kind].search(words) for kind in ("void", "unsold"))

    def _reader(self, figure: LabelledFigure, use: Use) -> Callable[[str], str]:
        field = self._calculation.fields.get(use.field)
        if field and field.choices:
            return lru_cache(256)(lambda text: self._choice(use.field, text.strip()))
        if use.field == "date" and not self._table.is_list:
            return lambda text: day[0] if (day := DATE.search(text)) else ""
        if not holds_figures(self._calculation, use.field):
            return unwrapped
        # Each printed ticket has its own places, where a list's column has the same throughout.
        values = list(self._table.values(figure, _SAMPLED_VALUES)) if self._table.is_list else []
        kind = kind_of(self._calculation, use.field)
        read = CellReader(figure.label, use, kind, values, self._mark, self._volume_unit).read
        return read if is_stated(use.field) else lru_cache(4096, typed=True)(read)

    def _choice(self, name: str, text: str) -> str:
        field = self._calculation.fields[name]
        if not text or (name == "commodity" and (liquid_named(text) or not self._table.is_list)):
            return ""
        if name == "base" and (base := read_label(f"base {text}").base):
            return base
        answer = next((word for word in ("yes", "no") if text.lower() in CELL_WORDS[word]), "")
        return answer if answer in field.options else field.choose(text)

    def read(self, index: int) -> Read:
        """The ticket in one row. A proving is one ticket, whose runs are all the rows."""
        if self._table.problem:
            raise FileError(self._table.problem)
        if self._layout.repeats == RUNS:
            return Read(self._layout.calculation, self._proving())
        cells = self._cells(self._table.rows[index])
        if (self._may_say_void or self._void_flags) and self._is_void(cells):
            return Read("", {}, "Void: not checked, and not counted.")
        name, texts = self._layout.calculation, self._entries(cells)
        if self._product_names:
            name, texts = self._with_its_liquid(cells, texts)
        if name == "tank-ticket":
            self._choose_tank(texts)
        amounts = [texts[field] for field in self._amounts if field in texts]
        read = Read(name, texts)
        if self._names_in_words and (product := self._unknown_product(cells, texts)):
            remark = f"{quoted(product)} is not a known product, and is worked as the others are."
            read = read._replace(remark=remark, has_unknown_product=True)
        return self._negative_or_empty(read, amounts) if any(text[0] in "-0" for text in amounts) else read

    def _unknown_product(self, cells: list[str], texts: Mapping[str, str]) -> str:
        names = [name for figure in self._names_in_words if (name := figure.value_in(cells))]
        if not names or any(map(liquid_named, names)) or texts.keys().isdisjoint(LIQUID_ENTRIES):
            return ""
        return names[0]

    def _cells(self, row: list[str]) -> list[str]:
        width = len(self._table.figures)
        if len(row) > width and "".join(row[width:]).strip():
            raise InputError(
                "", "The row has more cells than there are headers. Is there a delimiter inside one of them?"
            )
        return row if len(row) >= width else row + [""] * (width - len(row))

    def _entries(self, cells: list[str]) -> dict[str, str]:
        texts = self._constants.copy()
        for at, name, read in self._readers:
            if text := read(cells[at]):
                texts[name] = text
        for figure, use in self._unitless:
            self._add_unit_of_the_row(figure, use, cells, texts)
        for at, implied in self._implied:
            if cells[at]:
                texts.update(implied)
        if self._has_one_temperature and "temperature" in texts:
            texts["density_temperature"] = texts["temperature"]
        if self._gauge_parts:
            texts |= self._gauges(cells)
        return texts

    def _add_unit_of_the_row(self, figure: LabelledFigure, use: Use, cells: list[str], texts: dict[str, str]) -> None:
        """From the nearest column that names a unit of this kind."""
        name, kind = field_of(use.field), kind_of(self._calculation, use.field)
        units = {each.column: each.value_in(cells) for each in self._unit_columns}
        fitting = [at for at, unit in units.items() if KIND_OF.get(unit_named(unit) or "") is kind]
        if fitting and name in texts and figure.value_in(cells):
            texts[name] = with_unit(texts[name], units[min(fitting, key=lambda at: abs(at - figure.column - 0.5))])

    def _gauges(self, cells: list[str]) -> dict[str, str]:
        totals: dict[str, Decimal] = {}
        for figure, use in self._gauge_parts:
            (gauge, part), text = GAUGE_PARTS[use.field], figure.value_in(cells)
            if not text or text in CELL_WORDS["blank"]:
                continue
            inches = inches_in(cells[figure.column], part, self._mark)
            if inches is None:
                what = "a fraction of an inch" if part == "fraction" else f"a number of {part}"
                raise InputError(gauge, f"{figure.label} {quoted(text)} is not {what}. Correct that cell.")
            totals[gauge] = totals.get(gauge, 0) + inches
        return {gauge: gauge_text(inches) for gauge, inches in totals.items()}

    def _with_its_liquid(self, cells: list[str], texts: dict[str, str]) -> tuple[str, dict[str, str]]:
        liquid = next(filter(None, (liquid_named(figure.value_in(cells)) for figure in self._product_names)), None)
        if not liquid:
            return self._layout.calculation, texts
        for name in LIQUID_ENTRIES:
            texts.pop(name, None)
        return for_its_liquid(self._calculation, texts, liquid)

    def _proving(self) -> dict[str, str]:
        if len(self._table.rows) > len(PREFIXES):
            raise InputError("", f"The proving has more than {len(PREFIXES)} runs, the most that is checked.")
        proving: dict[str, str] = {}
        for prefix, row in zip(PREFIXES, self._table.rows, strict=False):
            texts = self._entries(self._cells(row))
            if texts.pop(fields.RUN_IS_ACCEPTED, "").lower() in CELL_WORDS["no"]:
                texts[RUN + "left_out"] = "yes"
            proving |= {name.replace(RUN, prefix): text for name, text in texts.items()}
        return self._with_its_liquid(self._cells(self._table.rows[0]), proving)[1]

    def _choose_tank(self, texts: dict[str, str]) -> None:
        """A gauge needs its tank's table. Where the volumes are given and there is no table, it is only a record."""
        name = texts.get("tank") or texts.get("equipment", "")
        gauges = [gauge for gauge in GAUGES if gauge in texts]
        is_saved = bool(name and gauges and self._find_tank(name))
        is_idle = "tov" in texts and not (is_saved and all(self._is_a_level(texts[gauge]) for gauge in gauges))
        if name and gauges and not is_idle and (is_saved or "volume_per_inch" not in texts):
            texts["tank"] = name
            texts.pop("volume_per_inch", None)
            return
        if name and not (texts.get("tank") and self._find_tank(name)):
            texts.pop("tank", None)
            texts.setdefault("equipment", name)
        for gauge in gauges if is_idle else ():
            is_measured_water = "water" in gauge and re.search("[1-9]", texts[gauge])
            if not is_measured_water or gauge.replace("water_gauge", "free_water") in texts:
                del texts[gauge]
        if is_idle and "water_gauge" in texts and texts["water_gauge"] == texts.get("closing_water_gauge"):
            del texts["water_gauge"], texts["closing_water_gauge"]  # the same water before and after cancels out
        if is_idle and texts.keys().isdisjoint(GAUGES):
            texts.pop("volume_per_inch", None)

    def _is_a_level(self, text: str) -> bool:
        try:
            return bool(parse_quantity(text, Kind.LEVEL, self._mark).unit)
        except ValueError:
            return False

    def _is_void(self, cells: list[str]) -> bool:
        if any(figure.value_in(cells).lower() in CELL_WORDS["yes"] for figure in self._void_flags):
            return True
        words = [figure.value_in(cells) for figure in self._may_say_void]
        stated = [cells[at] for at, name, _ in self._readers if is_stated(name) and name in self._amounts]
        states_nothing = not any(re.search("[1-9]", cell) for cell in stated)
        if stated and states_nothing and any(map(CELL_PATTERNS["unsold"].search, words)):
            return True
        said = filter(None, map(CELL_PATTERNS["void"].search, words))
        return any(states_nothing or not found.string[: found.start()].strip(" *(-[") for found in said)

    def _negative_or_empty(self, read: Read, amounts: list[str]) -> Read:
        texts = read.texts
        if negative := [name for name in self._amounts if texts.get(name, "").startswith("-")]:
            return self._reversal(read, negative)
        is_to_check = "temperature" not in texts or any(map(is_stated, self._amounts))
        is_empty = not any(re.match(r"[0.,]*[1-9]", text) for text in amounts)
        if is_to_check and is_empty and texts.keys() & {"tov", "volume"}:
            return Read("", {}, "Empty: there is no volume to check.", of_an_empty_tank=texts)
        return read

    def _reversal(self, read: Read, negative: list[str]) -> Read:
        texts, stated = read.texts, [name for name in negative if is_stated(name)]
        opening, closing = (split_number(texts.get(name, ""), self._mark) for name in ("opening", "closing"))
        runs_back = bool(opening and closing and closing[0] < opening[0])
        if not stated or "closing_temperature" in texts or all(name.endswith("sw_volume") for name in negative):
            return read
        if stated == negative and not runs_back:
            remark = "Not checked: the stated volume is negative and the measured one is not. Is it a reversal?"
            return Read("", {}, remark, is_unread=True)
        texts |= {name: texts[name][1:] for name in negative}
        if runs_back:
            texts["opening"], texts["closing"] = texts["closing"], texts["opening"]
        return read._replace(remark="A reversal: its figures are negative, and their sizes are checked.", sign=-1)
