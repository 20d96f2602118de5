"""Numbered rows of entries, each recalculated figure beside the report's. Tanks and voyages are keyed in one."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableWidgetItem

from vcfcore.errors import InputError
from vcfcore.quantities.figures import for_reading
from vcfcore.quantities.parsing import split_unit, with_decimal_mark, with_unit
from vcfcore.quantities.units import symbol
from vcfcore.reports.headline import figure_for_reading
from vcfcore.reports.report import Row
from vcfcore.reports.surveys import status_in_words
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import STATED, Field, Texts
from vcfcore.worksheets.numbered import Repeat, member_name, member_of
from vcfdesk.tabs.tickets.lines import role_of
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import tell
from vcfdesk.widgets.grid import copy_rows, ungrouped
from vcfdesk.widgets.spreadsheet import Cell, Spreadsheet
from vcfdesk.widgets.theme import colour, ems

_KEYS = "Tab goes along, Enter goes down, and Ctrl+V pastes rows."
_FEWEST_ROWS = 8
_TYPED_IN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_ONLY_SHOWN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_SIGN_EMS = 2.0


class Holds(Enum):
    ENTRY = "a field, or the report's own figure"
    RESULT = "a recalculated line"
    SIGN = "how the report's figure for a line compares"


class Column(NamedTuple):
    name: str  # plain, of the field or the line
    title: str
    width_ems: float
    holds: Holds = Holds.ENTRY
    is_figures: bool = True


class TotalRow(NamedTuple):
    prefix: str
    words: Mapping[str, str]  # in the columns of names


def compared_columns(line: str, title: str, width_ems: float) -> list[Column]:
    return [
        Column(line, title, width_ems, Holds.RESULT),
        Column(STATED + line, "On the\nreport", width_ems),
        Column(line, "", _SIGN_EMS, Holds.SIGN, is_figures=False),
    ]


class EntryGrid(QObject):
    """`entries` are as they were typed. A bare figure is in the unit that is chosen for its kind."""

    edited = Signal(str)  # by the user, with the cell's field if there is one. `changed` follows
    changed = Signal()
    hinted = Signal(str)  # what the current cell is for
    about_to_change_much = Signal()  # so that it can be undone

    def __init__(self, kind: str, repeat: Repeat, settings: Settings) -> None:
        super().__init__()
        self.kind, self.repeat, self.settings = kind, repeat, settings
        self.entries: dict[str, str] = {}
        self._with_units: dict[str, str] = {}  # the same, as the calculation takes them
        self.table = Spreadsheet(f"{kind.title()}s")
        self._columns: list[Column] = []
        self._totals: list[TotalRow] = []
        self._row_count = 0  # above the totals
        self._entry_cells: dict[str, Cell] = {}
        self._result_cells: dict[Cell, tuple[str, Holds]] = {}
        self._shown: dict[Cell, Row | None] = {}
        self._marked: set[Cell] = set()
        self._copied: tuple[str, list[int]] = ("", [])
        self._rows: Sequence[Row] = ()
        self._error: InputError | None = None
        self.table.typed.connect(self._typed)
        self.table.cursor_moved.connect(self._hint)
        self.table.filled.connect(self.fill)
        self.table.paste_requested.connect(self.paste)
        self.table.copy_requested.connect(self._copy)
        self.table.rows_removed.connect(self._remove_rows)
        self.table.row_inserted.connect(self._insert_row)

    # What a kind of grid decides

    def columns(self) -> list[Column]:
        raise NotImplementedError

    def totals(self) -> list[TotalRow]:
        return []

    def is_totalled(self, line: str) -> bool:
        return False

    def unit_for(self, field: Field) -> str:
        raise NotImplementedError

    def owns(self, name: str) -> bool:
        member = member_of(name)
        return member is not None and member.kind == self.kind

    # The entries

    def field_of(self, name: str) -> Field | None:
        member = member_of(name)
        return self.repeat.fields.get(member.plain) if member and member.kind == self.kind else None

    def texts(self) -> dict[str, str]:
        return dict(self._with_units)

    def _with_its_unit(self, name: str, text: str) -> str:
        field = self.field_of(name)
        return with_unit(text, self.unit_for(field)) if field else text

    def state(self) -> dict[str, str]:
        return self.texts()

    def load(self, texts: Texts) -> None:
        self.entries, marks = {}, (texts.get("decimal", "."), self.settings.decimal_mark)
        for name, text in ((name, text) for name, text in texts.items() if text and self.owns(name)):
            field = self.field_of(name)
            if field is None or field.holds_a_figure:
                text = with_decimal_mark(text, *marks)
            number, unit = split_unit(text, field.kind_of(text)) if field else (text, None)
            self.entries[name] = number if field and unit == self.unit_for(field) else text
        self.set_out()

    def clear_all_but(self, name: str) -> None:
        for other in self.entries.keys() - {name}:
            self._note(other, "")
        for other, cell in self._entry_cells.items():
            if other != name:
                self._item(cell).setText("")

    def _note(self, name: str, text: str) -> None:
        if text.strip():
            self.entries[name], self._with_units[name] = text.strip(), self._with_its_unit(name, text.strip())
        else:
            self.entries.pop(name, None)
            self._with_units.pop(name, None)

    def name_at(self, cell: Cell) -> str:
        return member_name(self._prefix_of(cell[0]), self._columns[cell[1]].name)

    def _typed(self, cell: Cell, text: str) -> None:
        name = self.name_at(cell)
        self._note(name, text)
        self.table.make_room(cell, text)
        self.edited.emit(name)
        is_in_the_last_row = cell[0] + 1 == self._row_count < self.repeat.most
        if is_in_the_last_row or (not self._columns[cell[1]].is_figures and self.totals() != self._totals):
            self._set_out_rows(first=min(self._row_count, max(cell[0] + 1, self._rows_needed() - 1)))
        self.changed.emit()

    def unit_chosen(self) -> None:
        self.set_out()
        self.changed.emit()

    def replace(self, changes: Mapping[str, str]) -> None:
        self.about_to_change_much.emit()
        self.edited.emit("")
        for name, text in changes.items():
            self._note(name, text)
        self.set_out()
        self.changed.emit()

    def fill(self, texts: Mapping[Cell, str]) -> None:
        self.replace({self.name_at(cell): text for cell, text in texts.items()})

    def _renumber(self, order: Sequence[int]) -> None:
        """`order` has the rows' old numbers in their new places."""
        places, changes = {old: new for new, old in enumerate(order, 1)}, dict[str, str]()
        own = {name: member for name in self.entries if (member := member_of(name)) and member.kind == self.kind}
        for name, member in own.items():
            if member.number in places:
                changes[member_name(f"{self.kind}{places[member.number]}_", member.plain)] = self.entries[name]
        self.replace(dict.fromkeys(own, "") | changes)

    def _remove_rows(self, rows: Iterable[int]) -> None:
        removed = {row + 1 for row in rows}
        self._renumber([number for number in range(1, self._row_count + 1) if number not in removed])

    def _insert_row(self, row: int) -> None:
        if self._last_filled() >= self.repeat.most:
            tell(self.table, f"There is room for {self.repeat.most} {self.kind}s, and all of it is taken.")
            return
        self._renumber([*range(1, row + 1), 0, *range(row + 1, self._row_count + 1)])

    # The clipboard

    def _copy(self) -> None:
        chosen, mark = self.table.chosen(), self.settings.decimal_mark
        columns = sorted({at for _, at in chosen if self._columns[at].holds is not Holds.SIGN})

        def plain(cell: Cell) -> str:
            text = self.table.text_at(cell)
            return ungrouped(text, mark) if cell in self._result_cells else text

        copy_rows([[plain((row, at)) for at in columns] for row in sorted({row for row, _ in chosen})])
        self._copied = QGuiApplication.clipboard().text(), columns

    def is_a_total(self, cells: Sequence[str]) -> bool:
        """Of a row that is pasted."""
        return False

    def _pasted_prefixes(self, rows: Sequence[Sequence[str]], top: int) -> list[str]:
        if top >= self._row_count:
            return [total.prefix for total in self._totals[top - self._row_count :]]
        numbers = count(top + 1)
        return ["" if self.is_a_total(cells) else f"{self.kind}{next(numbers)}_" for cells in rows]

    def _why_it_does_not_fit(self, rows: Sequence[Sequence[str]], prefixes: Sequence[str], width: int) -> str:
        if len(rows) > len(prefixes) or f"{self.kind}{self.repeat.most + 1}_" in prefixes:
            return f"There is no room for {len(rows)} rows from here on: the most is {self.repeat.most} {self.kind}s."
        if prefixes.count("") > 1:
            return "The rows have several totals among them. Copy them with their headers."
        if any("".join(cells[width:]).strip() for cells in rows):
            return f"The rows have {max(map(len, rows))} cells, and there are {width} columns to type in from here on."
        return ""

    def pasted_rows(self) -> list[list[str]]:
        return [line.split("\t") for line in QGuiApplication.clipboard().text().strip("\r\n").splitlines()]

    def paste(self) -> None:
        """From the current cell on, into the columns that are typed in."""
        text, (top, start) = QGuiApplication.clipboard().text(), self.table.chosen()[0]
        rows = self.pasted_rows()
        columns = [column for column in self._columns[start:] if column.holds is Holds.ENTRY]
        if text == self._copied[0] and self._copied[1][:1] == [start]:  # which has recalculated figures among them
            columns = [self._columns[at] for at in self._copied[1]]
        prefixes, changes = self._pasted_prefixes(rows, top), {}
        if complaint := self._why_it_does_not_fit(rows, prefixes, len(columns)):
            tell(self.table, f"{complaint} Nothing was pasted.")
            return
        for prefix, cells in zip(prefixes, rows, strict=False):
            for column, cell in zip(columns, cells, strict=False):
                if column.holds is Holds.ENTRY and (prefix.startswith(self.kind) or self._is_a_stated_total(column)):
                    changes[member_name(prefix, column.name)] = cell
        self.replace(changes)

    # The table

    def _prefix_of(self, row: int) -> str:
        return f"{self.kind}{row + 1}_" if row < self._row_count else self._totals[row - self._row_count].prefix

    def _last_filled(self) -> int:
        return max(
            (member.number for member in map(member_of, self.entries) if member and member.kind == self.kind), default=0
        )

    def _rows_needed(self) -> int:
        return min(max(self._last_filled() + 1, _FEWEST_ROWS), self.repeat.most)

    def _is_a_stated_total(self, column: Column) -> bool:
        return column.name.startswith(STATED) and self.is_totalled(column.name.removeprefix(STATED))

    def _item(self, cell: Cell) -> QTableWidgetItem:
        item = self.table.item(*cell)
        assert item is not None
        return item

    def _set_out_cell(self, cell: Cell) -> None:
        column, name = self._columns[cell[1]], self.name_at(cell)
        total = self._totals[cell[0] - self._row_count] if cell[0] >= self._row_count else None
        item = QTableWidgetItem(total.words.get(column.name, "") if total else "")
        item.setTextAlignment(look.RIGHT if column.is_figures else look.LEFT)
        item.setFont(look.sized(bold=total is not None))
        if column.holds is Holds.ENTRY and (total is None or self._is_a_stated_total(column)):
            item.setFlags(_TYPED_IN)
            item.setText(self.entries.get(name, ""))
            self._entry_cells[name] = cell
        else:
            item.setFlags(_ONLY_SHOWN)
            item.setBackground(colour("page"))
            if total is None or self.is_totalled(column.name):
                self._result_cells[cell] = name, column.holds
        self.table.setItem(*cell, item)
        self.table.make_room(cell, item.text())

    def _set_out_rows(self, first: int = 0) -> None:
        """Those above `first` stay as they are, so that a cell that is being typed in does."""
        self._row_count, self._totals = max(self._rows_needed(), self._row_count if first else 0), self.totals()
        self._entry_cells = {name: cell for name, cell in self._entry_cells.items() if cell[0] < first}
        self._result_cells = {cell: shown for cell, shown in self._result_cells.items() if cell[0] < first}
        self._shown = {cell: row for cell, row in self._shown.items() if cell[0] < first}
        self._marked = {cell for cell in self._marked if cell[0] < first}
        self.table.setRowCount(self._row_count + len(self._totals))
        self.table.setVerticalHeaderLabels([*map(str, range(1, self._row_count + 1)), *[""] * len(self._totals)])
        for row in range(first, self.table.rowCount()):
            for at in range(len(self._columns)):
                self._set_out_cell((row, at))

    def set_out(self) -> None:
        """After any change but that of one cell."""
        self._with_units = {name: self._with_its_unit(name, text) for name, text in self.entries.items()}
        self._columns, table = self.columns(), self.table
        if table.is_being_typed_in:
            table.reset()
        row, column = table.currentRow(), table.currentColumn()
        table.setColumnCount(len(self._columns))
        for at, each in enumerate(self._columns):
            heading = QTableWidgetItem(each.title)
            heading.setTextAlignment(look.RIGHT if each.is_figures else look.LEFT)
            table.setHorizontalHeaderItem(at, heading)
        table.set_widths([ems(each.width_ems) for each in self._columns])
        self._set_out_rows()
        if (table.currentRow(), table.currentColumn()) != (row, column) or row < 0:
            table.put_the_cursor((min(max(row, 0), table.rowCount() - 1), min(max(column, 0), len(self._columns) - 1)))
        self.show_rows(self._rows, self._error)

    def _hint(self, cell: Cell) -> None:
        """A recalculated figure tells its formula."""
        row, field = self._shown.get(cell), self.field_of(self.name_at(cell))
        if row:
            self.hinted.emit(
                f"{row.label}: {row.difference_text if self._columns[cell[1]].holds is Holds.SIGN else row.formula}"
            )
        else:
            self.hinted.emit(f"{field.help if field and self.table.takes_typing(cell) else ''} {_KEYS}".strip())

    def retitle(self, name: str, title: str) -> None:
        for at, column in enumerate(self._columns):
            if column.name == name and (heading := self.table.horizontalHeaderItem(at)):
                heading.setText(title)

    def cell_of(self, name: str) -> Cell | None:
        return self._entry_cells.get(name)

    def go_to(self, name: str) -> None:
        if cell := self.cell_of(name):
            self.table.put_the_cursor(cell)
        self.table.setFocus()

    # The result

    def _show_row(self, cell: Cell, holds: Holds, row: Row | None, mark: str) -> None:
        item = self._item(cell)
        if holds is Holds.SIGN:
            item.setText(row.sign if row else "")
            item.setToolTip(for_reading(row.difference_text, mark) if row else "")
            item.setForeground(colour(role_of(row) if row else "quiet"))
        elif row is None:
            item.setText("")
        else:
            item.setText(status_in_words(row.value, mark) if row.exact is None else figure_for_reading(row.value, mark))
            self.table.make_room(cell, item.text())

    def _show_units(self, rows: Mapping[str, Row]) -> None:
        for at, column in enumerate(self._columns):
            heading, total = self.table.horizontalHeaderItem(at), rows.get(column.name)
            title = f"{column.title}\n{symbol(total.unit)}" if total and column.holds is Holds.RESULT else ""
            if heading and title and heading.text() != title:
                heading.setText(title)

    def show_rows(self, lines: Sequence[Row], error: InputError | None) -> None:
        """Only the cells that have changed are set, so that a keystroke repaints little."""
        self._rows, self._error, shown = lines, error, self._shown
        rows = {row.name: row for row in lines}
        for cell, (name, holds) in self._result_cells.items():
            row = rows.get(name)
            if row is not shown.get(cell) and row != shown.get(cell):
                shown[cell] = row
                self._show_row(cell, holds, row, self.settings.decimal_mark)
        self._show_units(rows)
        grounds = {STATED + name: "differs_ground" for name, row in rows.items() if row.mark == "fault"}
        if error:
            grounds[error.field] = "query_ground" if error.missing else "differs_ground"
        marks = {self._entry_cells[name]: ground for name, ground in grounds.items() if name in self._entry_cells}
        for cell in self._marked - marks.keys():
            self._item(cell).setData(Qt.ItemDataRole.BackgroundRole, None)
        for cell, ground in marks.items():
            self._item(cell).setBackground(colour(ground))
        self._marked = set(marks)
