"""What each column of a file is taken for, beside its first cells, and the values that hold for the whole file."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QPlainTextEdit, QSizePolicy, QWidget

from vcfcore.batch.choices import whole_file_fields
from vcfcore.batch.plan import NO_COLUMNS, Plan, PlannedFigure
from vcfcore.batch.targets import grouped_targets
from vcfcore.calculations.catalogue import OF_ONE_TICKET
from vcfcore.errors import InputError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.quantities.units import symbol
from vcfcore.reading.fields import IGNORE, units_for
from vcfcore.reading.layout import Choices
from vcfcore.worksheets.fields import UNCHOSEN
from vcfdesk.desk import Desk
from vcfdesk.widgets import look
from vcfdesk.widgets.card_form import CardForm, captioned_card
from vcfdesk.widgets.cards import Card, action_bar, stacked
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.hint import Hint
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.search_chooser import Groups, SearchChooser
from vcfdesk.widgets.theme import SMALL, ems, is_narrow, is_short
from vcfdesk.widgets.worker import result_with_progress

_SPARE_COLUMNS = 60
_MOST_QUESTIONS = 5
_LONGEST_CELL = 40
_HEADINGS = ("Column in the file", "It is", "Unit", "Its first cells")
_WIDTHS_EMS = (13, 21, 11)
_NARROW_WIDTHS_EMS = (9, 16, 9.5)


class ColumnsPage(QWidget):
    changed = Signal()
    check_requested = Signal()
    save_requested = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._settings = desk, desk.settings
        self.plan: Plan | None = None
        self.form: CardForm | None = None
        self.choosers: dict[int, tuple[Chooser, Chooser]] = {}  # by column
        self.preview, self._values = look.scrolled(QWidget()), look.column(self._file_card())
        self.questions, self.notes = look.label(role=Outcome.QUERY, bold=True, wrap=True), QPlainTextEdit(readOnly=True)
        look.as_part(self.notes, "bare").setTabChangesFocus(True)
        self.notes.setAccessibleName("Notes on reading the file")
        self.notes.setFixedHeight(ems(3.4 if is_short() else 6))
        self._question_card, table = Card(self.questions), Card(self.preview)
        right = look.column(
            self._question_card, table, Card(look.title("How the file is read"), self.notes), grows=table
        )
        body = look.with_margins(look.row(self._values, right, grows=right))
        self.hint, self.check_button = Hint(), look.primary_button("&Check the tickets", self.check_requested.emit)
        self.save_button = look.button("Confirm and save the la&yout", self.save_requested.emit)
        bar = action_bar(self.hint, self.save_button, self.check_button, grows=self.hint)
        self.setLayout(stacked(body, bar, grows=body))

    def _file_card(self) -> Card:
        self.calculation = Chooser({name: each.title for name, each in OF_ONE_TICKET.items()})
        self.decimal = Chooser({"": "As the file shows", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"})
        self.calculation.activated.connect(self._choose_calculation)
        self.decimal.activated.connect(self._replan)
        return captioned_card("The file", {"Ca&lculation": self.calculation, "&Decimal mark": self.decimal})

    def show_plan(self, plan: Plan | None) -> None:
        self.plan, self.choosers = plan, {}
        self.save_button.setVisible(plan is not None and plan.source.is_list)  # a printed form is taught on its page
        if self.form:
            self.form.area.setParent(None)
            self.form.area.deleteLater()
            self.form = None
        if plan:
            self.calculation.choose(plan.calculation.name)
            self.decimal.choose(plan.choices.values.get("decimal", ""))
            self.form = CardForm(whole_file_fields(plan.calculation), self._settings)
            self.form.hint = self.hint
            self.form.load({name: text for name, text in plan.choices.values.items() if name != "decimal"})
            self.form.changed.connect(self._values_edited)
            self._values.addWidget(self.form.area, 1)
        look.put_in(self.preview, self._table_of(plan.figures if plan else []))
        self._show_state()

    def _table_of(self, figures: list[PlannedFigure]) -> QWidget:
        grid = new_grid()
        for column, heading in enumerate(_HEADINGS):
            grid.addWidget(look.label(heading, "quiet", SMALL), 0, column)
        targets = {each: grouped_targets(each) for each in {figure.calculation for figure in figures}}
        for index, figure in enumerate(figures):
            if index < _SPARE_COLUMNS or not figure.use or figure.use.field != IGNORE:
                self._add_column(grid, index, figure, targets[figure.calculation])
        grid.setRowStretch(len(self.choosers) + 1, 1)
        grid.setColumnStretch(len(_HEADINGS) - 1, 1)
        return look.panel(grid)

    def _add_column(self, grid: QGridLayout, index: int, figure: PlannedFigure, targets: Groups) -> None:
        target, unit = SearchChooser(targets, f"{figure.label} is"), Chooser({}, f"{figure.label}, unit")
        target.setPlaceholderText(UNCHOSEN)
        target.activated.connect(partial(self._choose_target, index))
        unit.activated.connect(partial(self._choose_unit, index))
        self.choosers[index] = (target, unit)
        heading, cells = OneLine(), OneLine("quiet")
        cells.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        heading.setFont(look.sized(bold=True))
        heading.say(" ".join(figure.label.split()))
        cells.say(" · ".join(" ".join(cell[:_LONGEST_CELL].split()) or "–" for cell in figure.preview))
        for part, width in zip(
            (heading, target, unit), _NARROW_WIDTHS_EMS if is_narrow() else _WIDTHS_EMS, strict=True
        ):
            part.setFixedWidth(ems(width))
        for column, part in enumerate((heading, target, unit, cells)):
            grid.addWidget(part, len(self.choosers), column)

    def _show_figure(self, figure: PlannedFigure, target: Chooser, unit: Chooser) -> None:
        """What is asked about is shown as not chosen."""
        answers = figure.question.answers if figure.question else ()
        is_unit_open = any(answer.unit for answer in answers)
        use = figure.use if is_unit_open or not figure.question else None
        target.choose(use.field if use else IGNORE)
        if use is None:
            target.setCurrentIndex(-1)
        units = units_for(figure.calculation, use.field) if use else ()
        first = {"": "Unit?" if is_unit_open else "As in the cells"}
        unit.offer(first | {each: symbol(each) for each in units} if units else {})
        unit.choose(use.unit if use and not is_unit_open else "")
        unit.setVisible(bool(units))
        look.set_state(target, "needed" if use is None else "")
        look.set_state(unit, "needed" if is_unit_open else "")

    def _open_questions(self, plan: Plan) -> list[str]:
        asked = plan.questions if plan.source.is_list else [each.question for each in plan.figures if each.question]
        questions = [question.text for question in asked]
        if plan.decimal_question:
            questions.append(f"{plan.decimal_question} Choose the decimal mark, on the left.")
        for name in plan.missing[:1]:
            field = plan.calculation.fields.get(name)
            if name == NO_COLUMNS or field is None:
                questions.append("No column was recognised. Say what each one is.")
            else:
                where = "Choose it" if field.choices else "Say which column it is, or give it"
                questions.append(f"No column gives the {field.label.lower()}. {where} for the whole file, on the left.")
        return questions

    def _show_state(self) -> None:
        plan = self.plan
        self.notes.setPlainText("\n".join(plan.notes) if plan else "")
        self.questions.setText("\n".join(self._open_questions(plan)[:_MOST_QUESTIONS]) if plan else "")
        self._question_card.setVisible(bool(self.questions.text()))
        if not plan or not self.form:
            return
        for index, choosers in self.choosers.items():
            self._show_figure(plan.figures[index], *choosers)
        missing = (InputError(name, "No column gives this.", missing=True) for name in plan.missing)
        self.form.show_error(next(missing, None))

    def _values_edited(self) -> None:
        assert self.form
        self.form.show_error(None)
        self.changed.emit()

    def _choose_target(self, index: int, _: int) -> None:
        assert self.plan
        header, choices = self.plan.figures[index].label, self.plan.choices
        choices.targets[header] = self.choosers[index][0].value
        choices.units.pop(header, None)
        self._replan()

    def _choose_unit(self, index: int, _: int) -> None:
        assert self.plan
        label, choices = self.plan.figures[index].label, self.plan.choices
        choices.targets[label], choices.units[label] = (chooser.value for chooser in self.choosers[index])
        self._replan()

    def _choose_calculation(self) -> None:
        assert self.plan
        self.changed.emit()
        self.show_plan(self._planned(self._choices().for_calculation(self.calculation.value)) or self.plan)

    def _planned(self, choices: Choices) -> Plan | None:
        assert self.plan
        return result_with_progress(self, "Reading…", partial(Plan, self.plan.source, choices, self._desk.logbook.tank))

    def _choices(self) -> Choices:
        assert self.plan and self.form
        texts, editors = self.form.texts(), self.form.editors
        mark = texts.pop("decimal", ".")
        values = {
            name: with_decimal_mark(text, mark, ".") if self.plan.holds_figures(name) else text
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
        asked = [index for index, figure in enumerate(self.plan.figures) if figure.question in self.plan.questions]
        if not self.choosers.keys() >= set(asked):
            self.show_plan(self.plan)
        if asked:
            target, unit = self.choosers[asked[0]]
            (target if target.currentIndex() < 0 else unit).setFocus()
            self.preview.ensureWidgetVisible(target)
            return None
        if self.plan.decimal_question:
            self.decimal.setFocus()
        elif missing := self.plan.missing:
            self.form.focus_on(missing[0])
        else:
            return self.plan
        return None
