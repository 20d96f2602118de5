"""A survey's grid of tanks, with its units, its choice of columns, and the switch between before and after."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from vcfcore.calculations.surveys.fields import SIDES, SUMMED, TANKS
from vcfcore.quantities.parsing import trailing_unit
from vcfcore.quantities.units import METRIC_DEFAULTS, UNITS, Kind, symbol
from vcfcore.reading.tables import is_figure
from vcfcore.reading.vocabulary import CELL_PATTERNS
from vcfcore.reports.surveys import REPORT_COLUMNS, SIDE_TITLES, short_title
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import STATED, Field, Texts
from vcfcore.worksheets.lines import CLOSING, TRANSFERRED, Sort, label_of, sort_of
from vcfcore.worksheets.numbered import by_member, member_name, member_of, numbered_grades, plain_of
from vcfdesk.tabs.surveys.entry_grid import Column, EntryGrid, Holds, TotalRow, compared_columns
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.form import UNIT_OF
from vcfdesk.widgets.tab_bar import TabBar

_USUAL = frozenset(("name", "grade", "tov", "free_water", "temperature", "density"))
_USUAL |= {STATED + line for line in ("ctl", "gsv", "mass_air")}
_GAUGED = _USUAL - {"tov", "free_water"} | {"gauge", "water_gauge"}
# A column, and the one that shows what it leads to.
_BRINGS = {"gauge": STATED + "tov", "sw": STATED + "nsv", "gauge_correction": STATED + "corrected_gauge"}
_TYPED_OR_GAUGED = {"tov": "gauge", "free_water": "water_gauge"}
_OFFERED = (
    *("grade", "gauge", "gauge_correction", "volume_correction", "tov", STATED + "tov", "water_gauge", "free_water"),
    *(STATED + "free_water", STATED + "gov", "density", "density_temperature", "sw"),
    *(STATED + line for line in ("ctl", "wcf", "mass_vacuo", "mass_air")),
)
_MORE_OFFERED = (
    *("tank", "gauge_type", "water_gauge_type", "volume_per_inch", "wedge", "reference_height", "gauge_to_bulkhead"),
    *("tank_length", "tank_breadth", "liquid", "commodity", "shell", "ambient", "shell_factor", "roof_weight"),
)
_IN_ORDER = ["name", "grade", "gauge", "gauge_correction", "volume_correction"]
_IN_ORDER += [each for name in REPORT_COLUMNS[1:] for each in (name, STATED + name)]
_UNIT_KINDS = (Kind.LEVEL, Kind.VOLUME, Kind.TEMPERATURE, Kind.DENSITY)
_CHOSEN_COLUMNS = UNIT_OF + "chosen columns"  # a key in a saved state. Like a unit, it stays for the next survey
ONLY_FILLED_COLUMNS = {_CHOSEN_COLUMNS: f"name {STATED}gsv"}
_LONGEST_CELL = 24  # characters. A longer line with no tabs is a page's, or a CSV's
_AMOUNT_EMS = 6.9
_FIGURE_EMS = 5.3
_LONGEST_NARROW_TITLE = 10  # characters
_LETTERS_TO_THE_EM = 1.7


def _of_a_side(plain: str) -> str:
    """The name at the first gauging."""
    return plain.replace(CLOSING, "", 1)


def _has_headers(text: str) -> bool:
    """Whether a row of three or more words stands above the first row of figures."""
    rows = [line.split("\t" if "\t" in text else None) for line in text.splitlines() if line.strip()]
    has_figures = [sum(map(is_figure, cells)) > 1 for cells in rows]
    if not any(has_figures):
        return False
    above = rows[: has_figures.index(True)]
    return any(sum(map(bool, cells)) > 2 and not any(map(is_figure, cells)) for cells in above)


def _is_a_page_or_a_csv(text: str) -> bool:
    lines = text.splitlines()
    has_several_lines = sum(bool(line.strip()) for line in lines) > 1
    return has_several_lines and "\t" not in text and any(len(line) > _LONGEST_CELL for line in lines)


class TankGrid(EntryGrid):
    is_gauged = Signal(bool)  # whether it has a column of gauges
    list_pasted = Signal(str)  # with its headers, for the reader

    def __init__(self, settings: Settings) -> None:
        super().__init__("tank", TANKS, settings)
        self._chosen, self._has_two_sides, self._gauge_title = set(_USUAL), False, "Gauge"
        self.sides = TabBar("Gauging", is_in_a_card=True)
        for title in SIDE_TITLES.values():
            self.sides.addTab(title)
        self.sides.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.sides.currentChanged.connect(self.set_out)
        self.units = {
            kind: Chooser({unit: symbol(unit) for unit in UNITS[kind]}, f"The tanks' unit of {kind.value}")
            for kind in _UNIT_KINDS
        }
        for chooser in self.units.values():
            chooser.set_in_the_text()
            chooser.activated.connect(self.unit_chosen)
        self.menu = QMenu()
        self.menu.aboutToShow.connect(self._fill_the_menu)
        self.columns_button = look.link(
            "Columns", lambda: self.menu.popup(self.columns_button.mapToGlobal(self.columns_button.rect().bottomLeft()))
        )

    @property
    def stops(self) -> list[QWidget]:
        return [*self.units.values(), self.columns_button, self.table]

    @property
    def side(self) -> str:
        return SIDES[self.sides.currentIndex()] if self._has_two_sides else ""

    @property
    def scale(self) -> str:
        """That of the first temperature, which decides the base."""
        typed = (
            trailing_unit(text, Kind.TEMPERATURE) for name, text in self.entries.items() if name.endswith("temperature")
        )
        return next(typed, None) or self.units[Kind.TEMPERATURE].value

    def follow(self, has_two_sides: bool) -> None:
        self.sides.setVisible(has_two_sides)
        if has_two_sides != self._has_two_sides:
            self._has_two_sides = has_two_sides
            self.set_out()

    # The entries

    def owns(self, name: str) -> bool:
        """The totals that the report states stand in the grid too."""
        member = member_of(name)
        if member:
            return member.kind == "tank" or (member.kind == "grade" and not member.plain.endswith("direction"))
        return name.startswith(STATED) and _of_a_side(name).removeprefix(STATED) in SUMMED

    def is_totalled(self, line: str) -> bool:
        return _of_a_side(line).removeprefix(TRANSFERRED) in SUMMED

    def unit_for(self, field: Field) -> str:
        if field.kind in self.units:
            return self.units[field.kind].value
        return "%" if field.kind is Kind.PERCENT else ""

    def texts(self) -> dict[str, str]:
        """With one gauging, what was typed for the second is kept but not used."""
        texts = super().texts()
        if self._has_two_sides:
            return texts
        return {name: text for name, text in texts.items() if CLOSING not in name and TRANSFERRED not in name}

    def state(self) -> dict[str, str]:
        units = {UNIT_OF + kind.value: chooser.value for kind, chooser in self.units.items()}
        return super().texts() | units | {_CHOSEN_COLUMNS: " ".join(sorted(self._chosen))}

    def load(self, texts: Texts) -> None:
        own = [(field, text) for name, text in texts.items() if (field := self.field_of(name))]
        for kind, chooser in self.units.items():
            typed = (trailing_unit(text, kind) for field, text in own if field.kind is kind)
            usual = METRIC_DEFAULTS[UNITS[kind][0]] if self.settings.units == "metric" else UNITS[kind][0]
            chooser.choose(next(filter(None, typed), texts.get(UNIT_OF + kind.value, usual)))
        is_gauged = any(field.name == "gauge" for field, _ in own)
        chosen = texts.get(_CHOSEN_COLUMNS, "").split()
        self._chosen = set(chosen or (_GAUGED if is_gauged else _USUAL)) & TANKS.fields.keys()
        with QSignalBlocker(self.sides):
            self.sides.setCurrentIndex(0)
        self.sides.measure_again()
        super().load(texts)

    def name_the_rows(self, names: Sequence[str]) -> None:
        """With a vessel's tanks, which are then gauged."""
        self._chosen = set(_GAUGED)
        self.entries = {f"tank{number}_name": name for number, name in enumerate(names, 1)}
        self.set_out()

    @property
    def has_only_names(self) -> bool:
        return all(name.endswith("_name") for name in self.entries)

    def go_to(self, name: str) -> None:
        member = member_of(name)
        if member and member.kind == "tank" and _of_a_side(member.plain) in TANKS.fields:
            self._chosen.add(_of_a_side(member.plain))
        if self._has_two_sides and (CLOSING in name or TRANSFERRED in name or not self.cell_of(name)):
            self.sides.setCurrentIndex(int(CLOSING in name or TRANSFERRED in name))
        self.set_out()
        super().go_to(name)

    # The columns and the totals

    def _shown_names(self) -> list[str]:
        """The columns that are chosen, and any that has an entry."""
        filled = {_of_a_side(plain_of(name)) for name in self.entries}
        names = (self._chosen | filled) & TANKS.fields.keys()
        names |= {_BRINGS[name] for name in names if name in _BRINGS}
        others = [name for name in TANKS.fields if name in names and name not in _IN_ORDER]
        shown = [name for name in _IN_ORDER if name in names] + others
        return [name for name in shown if self.side or TRANSFERRED not in name]

    def _title_of(self, field: Field) -> str:
        words = self._gauge_title if field.name == "gauge" else short_title(field.name, field.label)
        return f"{words}\n{symbol(self.unit_for(field))}".strip()

    def name_the_gauge(self, kind: str) -> None:
        """A table that has both is read by its innages unless that is chosen, so the column says which it holds."""
        title = kind.capitalize() if kind in ("ullage", "innage") else "Gauge"
        if title != self._gauge_title:
            self._gauge_title = title
            self.retitle(self.side + "gauge", self._title_of(TANKS.fields["gauge"]))

    def _columns_for(self, plain: str) -> list[Column]:
        name = member_name(self.side, plain) if member_name(self.side, plain) in TANKS.fields else plain
        if plain.startswith(STATED):
            line = plain.removeprefix(STATED)
            width_ems = _AMOUNT_EMS if sort_of(line) in (Sort.VOLUME, Sort.MASS) else _FIGURE_EMS
            return compared_columns(name.removeprefix(STATED), short_title(line, label_of(line)), width_ems)
        field = TANKS.fields[plain]
        title = self._title_of(field)
        title_length = len(title.partition("\n")[0])
        is_wide = plain in ("tov", "grade", "gauge") or title_length > _LONGEST_NARROW_TITLE
        width_ems = max(_AMOUNT_EMS, title_length / _LETTERS_TO_THE_EM) if is_wide else _FIGURE_EMS
        return [Column(name, title, width_ems, is_figures=field.holds_a_figure)]

    def columns(self) -> list[Column]:
        shown = self._shown_names()
        kinds = {TANKS.fields[name].kind for name in shown}
        for kind, chooser in self.units.items():
            chooser.setVisible(kind in kinds)
        self.is_gauged.emit("gauge" in shown)
        columns = [column for name in shown for column in self._columns_for(name)]
        as_typed = {
            self.side + line for line, gauge in _TYPED_OR_GAUGED.items() if line in shown and gauge not in shown
        }
        return [column for column in columns if column.holds is not Holds.RESULT or column.name not in as_typed]

    def _grades(self) -> dict[str, str]:
        """Each one's prefix and its name, in the order of the rows."""
        return numbered_grades(own.get("grade", "") for own in by_member(self.entries, "tank").values())

    def totals(self) -> list[TotalRow]:
        grades = self._grades()
        stated = {
            f"grade{member.number}_"
            for name in self.entries
            if name.startswith(STATED + "grade") and (member := member_of(name))
        }
        prefixes = dict.fromkeys([*(grades if len(grades) > 1 else ()), *sorted(stated), ""])
        return [TotalRow(prefix, {"name": "Total", "grade": grades.get(prefix, "")}) for prefix in prefixes]

    def _fill_the_menu(self) -> None:
        self.menu.clear()
        shown = self._shown_names()
        for menu, names in ((self.menu, _OFFERED), (QMenu("More", self.menu), _MORE_OFFERED)):
            for name in names:
                line = name.removeprefix(STATED)
                label = TANKS.fields[name].label if name == line else f"{label_of(line)}, with the report's"
                action = menu.addAction("Strapping table" if name == "tank" else label.replace("&", "&&"))
                action.setCheckable(True)
                action.setChecked(name in shown)
                action.toggled.connect(partial(self.choose_column, name))
            if menu is not self.menu:
                self.menu.addMenu(menu)

    def choose_column(self, name: str, is_shown: bool) -> None:
        """One that has entries stays, so that none is out of sight."""
        self._chosen = self._chosen | {name} if is_shown else self._chosen - {name}
        self.set_out()

    # The clipboard

    def is_a_total(self, cells: Sequence[str]) -> bool:
        return bool(CELL_PATTERNS["total"].search(" ".join(cell for cell in cells[:2] if not is_figure(cell))))

    def paste(self) -> None:
        """Rows with headers over them go to the reader, which knows the columns by those."""
        text = QGuiApplication.clipboard().text()
        if _has_headers(text) or _is_a_page_or_a_csv(text):
            self.list_pasted.emit(text)
        else:
            super().paste()
