"""A proving's runs: a grid that takes a paste from a spreadsheet."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QSizePolicy, QTableWidgetItem, QWidget

from vcfcore.calculations.proving_fields import PREFIXES, RUN_FIELDS
from vcfcore.errors import InputError
from vcfcore.quantities.figures import localised
from vcfcore.quantities.parsing import split_unit, trailing_unit, with_decimal_mark, with_unit
from vcfcore.quantities.units import KIND_OF, METRIC_DEFAULTS, UNITS, Kind, symbol
from vcfcore.reading.fields import RUN
from vcfcore.reading.labels import proving_field, without_unit
from vcfcore.reading.tables import is_figure
from vcfcore.reading.vocabulary import CELL_PATTERNS
from vcfcore.reports.report import Report
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import STATED, Field, Texts
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import tell
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.form import UNIT_OF
from vcfdesk.widgets.spreadsheet import PastingTable
from vcfdesk.widgets.theme import SMALL, colour, ems, is_narrow, spacings

_TYPED = [field for field in RUN_FIELDS if not field.choices]
_STATED_FACTOR, _RECALCULATED, _USED = range(len(_TYPED), len(_TYPED) + 3)
_UNIT_KINDS = (Kind.TEMPERATURE, Kind.PRESSURE, Kind.VOLUME)
_FEWEST_ROWS = 4
_FIXED_WIDTHS_EMS = {_RECALCULATED: 8.0, _USED: 3.8}


class _Table(PastingTable):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            for item in (each for each in self.selectedItems() if each.column() <= _STATED_FACTOR):
                item.setText("")
        else:
            super().keyPressEvent(event)


def _new_row() -> list[QTableWidgetItem]:
    items = [QTableWidgetItem() for _ in range(_USED + 1)]
    items[_RECALCULATED].setFlags(Qt.ItemFlag.ItemIsEnabled)
    items[_USED].setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable | Qt.ItemFlag.ItemIsSelectable)
    items[_USED].setCheckState(Qt.CheckState.Checked)
    for item in items:
        item.setTextAlignment(look.RIGHT)
    return items


def _heading_of(field: Field) -> str:
    words = (
        field.label.replace("temperature", "temp.")
        .replace("pressure", "press.")
        .replace("Indicated volume", "Indicated")
    )
    return words.replace(" ", "\n") if is_narrow() else words


def _new_table(cells: list[list[QTableWidgetItem]]) -> _Table:
    table = _Table(len(PREFIXES), _USED + 1)
    table.setAccessibleName("Runs")
    table.setFont(look.sized())
    table.setTabKeyNavigation(False)
    table.setHorizontalHeaderLabels([*map(_heading_of, _TYPED), "On the\nreport" if is_narrow() else "On the report"])
    table.setHorizontalHeaderItem(_RECALCULATED, QTableWidgetItem("Recalculated"))
    table.setHorizontalHeaderItem(_USED, QTableWidgetItem("Used"))
    across, down = table.horizontalHeader(), table.verticalHeader()
    across.setFont(look.sized(SMALL))
    across.setDefaultAlignment(look.RIGHT)
    across.setHighlightSections(False)
    across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    for column, width_ems in _FIXED_WIDTHS_EMS.items():
        across.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
        across.resizeSection(column, ems(width_ems))
    down.setMinimumSectionSize(1)
    down.setDefaultSectionSize(ems(spacings().box - 0.25))
    down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    table.setMinimumHeight(across.sizeHint().height() + _FEWEST_ROWS * down.defaultSectionSize())
    for row, items in enumerate(cells):
        for column, item in enumerate(items):
            table.setItem(row, column, item)
    return table


class Runs(Card):
    edited = Signal(str)  # by the user, with the name of the cell's field if there is one. `changed` follows
    changed = Signal()
    left = Signal()  # by Enter on an empty run

    def __init__(self, settings: Settings) -> None:
        self._settings, self._is_loading = settings, False
        self.cells = [_new_row() for _ in PREFIXES]
        self.table = _new_table(self.cells)
        self.units = {
            kind: Chooser({unit: symbol(unit) for unit in UNITS[kind]}, f"The runs' unit of {kind.value}")
            for kind in _UNIT_KINDS
        }
        top = look.row(look.title("Runs"), look.label("Type or paste them, in", "quiet"), *self.units.values(), None)
        top.setSpacing(ems(0.8))
        super().__init__(top, self.table, grows=self.table)
        self._marked: QTableWidgetItem | None = None
        self.table.itemChanged.connect(self._cell_edited)
        self.table.paste_requested.connect(self.paste)
        self.table.itemDelegate().closeEditor.connect(self._move_on)
        look.on_enter(self.table, self._step)
        for chooser in self.units.values():
            chooser.set_in_the_text()
            chooser.currentIndexChanged.connect(lambda: self._edited(""))

    @property
    def stops(self) -> list[QWidget]:
        return [*self.units.values(), self.table]

    def _cell_edited(self, item: QTableWidgetItem) -> None:
        if self._is_loading:
            return
        is_typed_in = item.column() < _RECALCULATED
        self._edited(self._names(PREFIXES[item.row()])[item.column()] if is_typed_in else "")

    def _edited(self, name: str) -> None:
        if not self._is_loading:
            self.edited.emit(name)
            self._show_one_spare_row()
            self.changed.emit()

    def _show_one_spare_row(self) -> None:
        filled = [row for row, items in enumerate(self.cells) if any(item.text() for item in items[:_RECALCULATED])]
        shown_count = max(max(filled, default=0) + 2, _FEWEST_ROWS)
        for row in range(len(PREFIXES)):
            self.table.setRowHidden(row, row >= shown_count)

    def clear_all_but(self, name: str) -> None:
        spared, self._is_loading = self.cell_of(name), True
        for items in self.cells:
            for item in items[:_RECALCULATED]:
                item.setText(item.text() if item is spared else "")
        self._is_loading = False

    @property
    def _columns(self) -> list[int]:
        return [at for at in range(len(_TYPED)) if not self.table.isColumnHidden(at)]

    def _move_on(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter
            self._step()

    def _step(self) -> None:
        row, column = self.table.currentRow(), self.table.currentColumn()
        later = [at for at in self._columns if at > column]
        if not any(self.cells[row][at].text() for at in self._columns) or (not later and row + 1 == len(PREFIXES)):
            self.left.emit()
        else:
            self.table.setCurrentCell(*((row, later[0]) if later else (row + 1, self._columns[0])))

    def start(self) -> None:
        self.table.setCurrentCell(0, self._columns[0])

    def follow(self, choices: Texts) -> None:
        for at, field in enumerate(_TYPED):
            self.table.setColumnHidden(at, not field.applies_to(choices))
        self.units[Kind.VOLUME].setVisible(any(_TYPED[at].kind is Kind.VOLUME for at in self._columns))

    @staticmethod
    def _names(prefix: str) -> list[str]:
        return [*(prefix + field.name for field in _TYPED), f"{STATED}{prefix}factor"]

    def texts(self, hidden_too: bool = False) -> dict[str, str]:
        texts, columns = dict[str, str](), range(_RECALCULATED) if hidden_too else [*self._columns, _STATED_FACTOR]
        units = [self.units[field.kind].value if field.kind in self.units else "" for field in _TYPED] + [""]
        for prefix, items in zip(PREFIXES, self.cells, strict=True):
            names, is_used = self._names(prefix), items[_USED].checkState() == Qt.CheckState.Checked
            run = {names[at]: with_unit(text, units[at]) for at in columns if (text := items[at].text().strip())}
            if run and not is_used:
                run[prefix + "left_out"] = "yes"
                run = run if hidden_too else {name: text for name, text in run.items() if not name.startswith(STATED)}
            texts |= run
        return texts

    def state(self) -> dict[str, str]:
        return self.texts(hidden_too=True) | {
            UNIT_OF + kind.value: chooser.value for kind, chooser in self.units.items()
        }

    def load(self, texts: Texts) -> None:
        self._is_loading = True
        for kind, chooser in self.units.items():
            typed = (
                trailing_unit(texts.get(prefix + field.name, ""), kind)
                for prefix in PREFIXES
                for field in _TYPED
                if field.kind is kind
            )
            usual = METRIC_DEFAULTS[UNITS[kind][0]] if self._settings.units == "metric" else UNITS[kind][0]
            chooser.choose(next(filter(None, typed), texts.get(UNIT_OF + kind.value, usual)))
        for prefix, items in zip(PREFIXES, self.cells, strict=True):
            for name, item, kind in zip(
                self._names(prefix), items, (*(field.kind for field in _TYPED), Kind.NUMBER), strict=False
            ):
                text = with_decimal_mark(texts.get(name, ""), texts.get("decimal", "."), self._settings.decimal_mark)
                number, unit = split_unit(text, kind)
                item.setText(number if kind in self.units and unit == self.units[kind].value else text)
            items[_USED].setCheckState(
                Qt.CheckState.Unchecked if texts.get(prefix + "left_out") == "yes" else Qt.CheckState.Checked
            )
        self._show_one_spare_row()
        self._is_loading = False

    def paste(self) -> None:
        """From the current cell on, or by their headers if those are pasted too."""
        self.edited.emit("")
        rows = [
            line.split("\t") if "\t" in line else line.split()
            for line in QGuiApplication.clipboard().text().splitlines()
            if line.strip()
        ]
        names, start = [*(field.name for field in _TYPED), "stated_factor"], max(self.table.currentRow(), 0)
        columns: list[int | None] = [at for at in (*self._columns, _STATED_FACTOR) if at >= self.table.currentColumn()]
        self._is_loading = True
        if rows and not any(map(is_figure, rows[0])):
            headers = [
                (proving_field(each, is_of_runs=True).replace(RUN, ""), without_unit(each)[1]) for each in rows.pop(0)
            ]
            columns = [names.index(name) if name in names else None for name, _ in headers]
            for unit in (unit for _, unit in headers if KIND_OF.get(unit) in self.units):
                self.units[KIND_OF[unit]].choose(unit)
        elif len(rows) > 1 and [row[0].strip() for row in rows] == [str(number) for number in range(1, len(rows) + 1)]:
            columns.insert(0, None)  # the runs' numbers
        rows = [row for row in rows if not CELL_PATTERNS["not_a_sum"].search(row[0])]
        if start + len(rows) > len(PREFIXES):
            tell(
                self,
                f"A proving has at most {len(PREFIXES)} runs, and these would make {start + len(rows)}. "
                "Nothing was pasted.",
            )
            rows = []
        for items, row in zip(self.cells[start:], rows, strict=False):
            for column, text in zip(columns, row, strict=False):
                if column is not None:
                    items[column].setText(text.strip())
        self._is_loading = False
        self._edited("")

    def show_result(self, report: Report | None, error: InputError | None) -> None:
        self._is_loading = True
        rows = {row.name: row for row in report.rows} if report else {}
        for prefix, items in zip(PREFIXES, self.cells, strict=True):
            row = rows.get(prefix + "factor")
            figure = f"{row.sign} {localised(row.text, self._settings.decimal_mark)}".strip() if row else ""
            items[_RECALCULATED].setText(figure)
        if self._marked:
            self._marked.setData(Qt.ItemDataRole.BackgroundRole, None)
        self._marked = self.cell_of(error.field) if error else None
        if self._marked and error:
            self._marked.setBackground(colour("query_ground" if error.missing else "differs_ground"))
        self._is_loading = False

    def cell_of(self, name: str) -> QTableWidgetItem | None:
        return next(
            (
                items[names.index(name)]
                for prefix, items in zip(PREFIXES, self.cells, strict=True)
                if name in (names := self._names(prefix))
            ),
            None,
        )
