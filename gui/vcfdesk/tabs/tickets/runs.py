"""A proving's runs: a grid that takes a paste from a spreadsheet."""

from typing import cast

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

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
from vcfcore.worksheets.fields import STATED, Texts
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import tell
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.form import UNIT_OF

_TYPED = [field for field in RUN_FIELDS if not field.choices]
_STATED_FACTOR, _OUR_FACTOR, _USED = range(len(_TYPED), len(_TYPED) + 3)
_UNIT_KINDS = (Kind.TEMPERATURE, Kind.PRESSURE, Kind.VOLUME)


class _Table(QTableWidget):
    paste_requested = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_requested.emit()
        elif event.key() == Qt.Key.Key_Delete:
            for item in (each for each in self.selectedItems() if each.column() <= _STATED_FACTOR):
                item.setText("")
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and cast(QKeyEvent, event).matches(
            QKeySequence.StandardKey.Paste
        ):
            event.accept()
            return True
        return super().event(event)


class Runs(QWidget):
    changed = Signal()
    left = Signal()  # by Enter on an empty run

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings, self._is_loading = settings, False
        self.table = _Table(len(PREFIXES), _USED + 1)
        self.table.setAccessibleName("Runs")
        self.table.setFont(look.sized())
        self.table.setTabKeyNavigation(False)
        titles = (
            field.label.replace("temperature", "temp.").replace("Indicated volume", "Indicated") for field in _TYPED
        )
        self.table.setHorizontalHeaderLabels([*titles, "Report's factor", "Our factor", "Used"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setSectionResizeMode(_USED, QHeaderView.ResizeMode.ResizeToContents)
        self.table.verticalHeader().setDefaultSectionSize(look.ems(1.7))
        self.table.setMinimumHeight(look.ems(9))
        self.cells = [[QTableWidgetItem() for _ in range(_USED + 1)] for _ in PREFIXES]
        for row, items in enumerate(self.cells):
            items[_OUR_FACTOR].setFlags(Qt.ItemFlag.ItemIsEnabled)
            items[_USED].setFlags(
                Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable | Qt.ItemFlag.ItemIsSelectable
            )
            items[_USED].setCheckState(Qt.CheckState.Checked)
            for column, item in enumerate(items):
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.table.setItem(row, column, item)
        self.units = {
            kind: Chooser({unit: symbol(unit) for unit in UNITS[kind]}, f"The runs' unit of {kind.value}")
            for kind in _UNIT_KINDS
        }
        self.top = look.row(
            look.label("Runs", "accent", bold=True),
            look.label("Type or paste them, in", "quiet"),
            *self.units.values(),
            None,
        )
        layout = look.column(self.top, self.table)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.setFocusProxy(self.table)
        self._marked: QTableWidgetItem | None = None
        self.table.itemChanged.connect(self._edited)
        self.table.paste_requested.connect(self.paste)
        self.table.itemDelegate().closeEditor.connect(self._move_on)
        look.on_enter(self.table, self._step)
        for chooser in self.units.values():
            chooser.currentIndexChanged.connect(self._edited)

    def _edited(self) -> None:
        if not self._is_loading:
            self.changed.emit()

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
        texts, columns = dict[str, str](), range(_OUR_FACTOR) if hidden_too else [*self._columns, _STATED_FACTOR]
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
        self._is_loading = False

    def paste(self) -> None:
        """From the current cell on, or by their headers if those are pasted too."""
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
        self.changed.emit()

    def show_result(self, report: Report | None, error: InputError | None) -> None:
        self._is_loading = True
        rows = {row.name: row for row in report.rows} if report else {}
        for prefix, items in zip(PREFIXES, self.cells, strict=True):
            row = rows.get(prefix + "factor")
            sign = {"agrees": "✓ ", "differs": "✗ ", "": ""}[row.verdict] if row else ""
            items[_OUR_FACTOR].setText(sign + localised(row.text, self._settings.decimal_mark) if row else "")
        if self._marked:
            self._marked.setData(Qt.ItemDataRole.BackgroundRole, None)
        self._marked = self.cell_of(error.field) if error else None
        if self._marked and error:
            self._marked.setBackground(look.colour("needed box" if error.missing else "bad box"))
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
