"""The guess at each column above a preview, and the values that hold for the whole file."""

from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QPlainTextEdit, QWidget

from vcfcore.batch.meanings import IGNORE, IN_BATCHES
from vcfcore.batch.plan import Choices, Column, Plan, whole_file_fields
from vcfcore.batch.planning import plan_of
from vcfcore.errors import InputError
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.quantities.units import symbol
from vcfdesk.desk import Desk
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.form import Form
from vcfdesk.widgets.worker import run_with_progress

_PREVIEW_ROWS, _SPARE_COLUMNS = 10, 60


class ColumnsPage(QWidget):
    changed = Signal()
    check_requested = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._settings = desk, desk.settings
        self.plan: Plan | None = None
        self.form: Form | None = None
        self.choosers: dict[int, tuple[Chooser, Chooser]] = {}  # by column
        self.calculation = Chooser({name: each.title for name, each in IN_BATCHES.items()})
        self.decimal = Chooser({"": "As the file shows", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"})
        self.preview, self._values = look.scrolled(QWidget()), look.column()
        self.questions, self.notes = (
            look.label(role="error", wrap=True),
            QPlainTextEdit(readOnly=True, tabChangesFocus=True),
        )
        self.notes.setAccessibleName("Notes on reading the file")
        self.notes.setFixedHeight(look.ems(7))
        self.check_button = look.button("&Check the tickets", self.check_requested.emit)
        top = look.row(
            look.captioned("Ca&lculation", self.calculation),
            self.calculation,
            look.captioned("&Decimal mark", self.decimal),
            self.decimal,
            None,
            self.check_button,
        )
        right = look.column(self.preview, self.questions, self.notes, grows=self.preview)
        body = look.row(self._values, right, grows=right)
        self.setLayout(look.column(top, body, grows=body))
        self.calculation.activated.connect(self._choose_calculation)
        self.decimal.activated.connect(self._replan)

    def show_plan(self, plan: Plan | None) -> None:
        self.plan, self.choosers = plan, {}
        self.setEnabled(plan is not None)
        if self.form:
            self.form.area.setParent(None)
            self.form.area.deleteLater()
            self.form = None
        grid, holder = QGridLayout(), QWidget()
        holder.setLayout(grid)
        if plan:
            self.calculation.choose(plan.calculation.name)
            self.decimal.choose(plan.choices.values.get("decimal", ""))
            self.form = Form(whole_file_fields(plan.calculation), self._settings)
            self.form.load({name: text for name, text in plan.choices.values.items() if name != "decimal"})
            self.form.changed.connect(self._values_edited)
            self._values.addWidget(self.form.area)
            for column in plan.columns:
                if column.index < _SPARE_COLUMNS or column.target != IGNORE or column.question:
                    self._add_column(grid, plan, column)
            grid.setRowStretch(_PREVIEW_ROWS + 3, 1)
            grid.setColumnStretch(len(self.choosers), 1)
        self.preview.setWidget(holder)
        self._show_state()

    def _add_column(self, grid: QGridLayout, plan: Plan, column: Column) -> None:
        labels = {name: label for name, (label, _) in plan.targets.items()}
        target, unit = Chooser(labels, f"{column.header} is"), Chooser({}, f"{column.header}, unit")
        target.setPlaceholderText("Choose…")
        target.view().setMinimumWidth(look.ems(22))
        target.activated.connect(partial(self._choose_target, column.index))
        unit.activated.connect(partial(self._choose_unit, column.index))
        self.choosers[column.index] = (target, unit)
        cells = map(column.cell_of, islice(plan.layout.rows, _PREVIEW_ROWS))
        parts = [
            look.label(column.header, bold=True, wrap=True),
            target,
            unit,
            *(look.label(" ".join(cell[:40].split())) for cell in cells),
        ]
        for row, part in enumerate(parts):
            part.setFixedWidth(look.ems(12.5))
            grid.addWidget(part, row, len(self.choosers) - 1)

    def _show_state(self) -> None:
        plan = self.plan
        self.notes.setPlainText("\n".join(plan.notes) if plan else "")
        questions = [each.question for each in plan.columns if each.question] if plan else []
        if plan and self.form:
            for index, (target, unit) in self.choosers.items():
                column = plan.columns[index]
                target.choose(column.target)
                if column.question and column.target == IGNORE:
                    target.setCurrentIndex(-1)
                units = plan.units_for(column.target)
                unit.offer(
                    {
                        "": "Unit?" if column.question else "Unit as in the cells",
                        **{each: symbol(each) for each in units},
                    }
                    if units
                    else {}
                )
                unit.choose(column.unit)
                unit.setEnabled(bool(units))
            if plan.decimal_question:
                questions.append(f"{plan.decimal_question} Choose the decimal mark above.")
            if (missing := plan.missing()) == ["columns"]:
                questions.append("No column was recognised. Say what each one is.")
            elif missing:
                questions.append(f"No column gives the {missing[0]}. Choose it for the whole file, on the left.")
            self.form.show_error(
                InputError(missing[0], "No column gives this. Choose it for the whole file.") if missing else None
            )
        self.questions.setText("\n".join(questions[:5]))

    def _values_edited(self) -> None:
        assert self.form
        self.form.show_error(None)
        self.changed.emit()

    def _choose_target(self, index: int, _: int) -> None:
        assert self.plan
        header, choices = self.plan.columns[index].header, self.plan.choices
        choices.targets[header] = self.choosers[index][0].value
        choices.units.pop(header, None)
        self._replan()

    def _choose_unit(self, index: int, _: int) -> None:
        assert self.plan
        column, choices = self.plan.columns[index], self.plan.choices
        choices.targets[column.header], choices.units[column.header] = column.target, self.choosers[index][1].value
        self._replan()

    def _choose_calculation(self) -> None:
        assert self.plan
        self.changed.emit()
        self.show_plan(self._planned(self._choices().for_calculation(self.calculation.value)) or self.plan)

    def _planned(self, choices: Choices) -> Plan | None:
        assert self.plan
        plans, book, layout = list[Plan](), self.plan.book, self.plan.layout
        run_with_progress(
            self, "Reading…", lambda progress: plans.append(plan_of(book, choices, self._desk.logbook.tank, layout))
        )
        return next(iter(plans), None)

    def _choices(self) -> Choices:
        assert self.plan and self.form
        texts, editors = self.form.texts(), self.form.editors
        mark = texts.pop("decimal", ".")
        values = {
            name: with_decimal_mark(text, mark, ".") if self.plan.is_figure(name) else text
            for name, text in texts.items()
            if text != editors[name].field.default
        }
        values |= {"decimal": self.decimal.value} if self.decimal.value else {}
        return replace(self.plan.choices, values=values)

    def _replan(self) -> bool:
        assert self.plan
        self.changed.emit()
        plan, before = self._planned(self._choices()), self.plan.calculation
        self.plan = plan or self.plan
        if self.plan.calculation is before:
            self._show_state()
        else:
            self.show_plan(self.plan)
        return plan is not None

    def settled_plan(self) -> Plan | None:
        """The plan if nothing is left open; otherwise the cursor goes to what is."""
        if not self._replan():
            return None
        assert self.plan and self.form
        if any(column.question and column.index not in self.choosers for column in self.plan.columns):
            self.show_plan(self.plan)
        for index, (target, unit) in self.choosers.items():
            if self.plan.columns[index].question:
                (target if target.currentIndex() < 0 else unit).setFocus()
                self.preview.ensureWidgetVisible(target)
                return None
        if self.plan.decimal_question:
            self.decimal.setFocus()
        elif missing := self.plan.missing():
            self.form.focus_on(missing[0])
        else:
            return self.plan
        return None
