"""The tab of any one calculation: the form, and the result that follows typing."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QLayout, QSplitter, QWidget

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.hydrometer import carry_over
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.causes import CAUSES, Diagnosis
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.quantities.capacity import Tank
from vcfcore.reports.building import full_report_of, report_of
from vcfcore.reports.curves import plot_of
from vcfcore.reports.report import Report
from vcfcore.storage.checks import Check
from vcfcore.titles import TICKET_TITLES
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.desk import Desk, Handover
from vcfdesk.late import late
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look
from vcfdesk.widgets.answer import Answer
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.form import Form
from vcfdesk.widgets.plot import VcfPlot
from vcfdesk.widgets.working import Working

_EXAMPLE = "This is a worked example"
_PAUSE_MS = 200  # a difference is explained once typing pauses
_DIAGNOSER = ThreadPoolExecutor(1)


class CalculationTab(Page):
    _diagnosed = Signal(object, object)

    def __init__(self, desk: Desk, name: str, elsewhere: Iterable[str] = ()) -> None:
        super().__init__(desk)
        calculation = CALCULATIONS[name]
        self.calculation, self.manual_page = calculation, calculation.name
        self.sheet: Worksheet | None = None
        self.brought_tank: Tank | None = None  # of a saved check, in place of the kept tank of that name
        self._kept_tank = cache(lambda name: desk.logbook.tank(name))
        self._remark, self._saved_as = "", (0, "")
        self._offered: tuple[str, ...] = ()
        self.form = Form(calculation.fields.values(), desk.settings, elsewhere)
        self.answer, self.plot, self.working = Answer(not elsewhere), VcfPlot(), Working()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start_diagnosis)
        self._diagnosed.connect(self._show_diagnosis, Qt.ConnectionType.QueuedConnection)
        self._buttons = [look.button("&Save", self.save), look.button("&Print…", lambda: self.output("print"))]
        buttons = look.row(
            look.button("C&lear", self.clear), look.button("E&xample", self.show_example), None, *self._buttons
        )
        results = self.lay_out_results()
        body = look.row(look.column(*self.above_form(), self.form.area, buttons), results, grows=results)
        self.setLayout(look.column(body, look.steady_line(self.form.help_line), grows=body))
        self.form.changed.connect(self._edited)
        desk.preferences_changed.connect(self.form.follow_preferences)
        desk.logbook_changed.connect(self._tanks_changed)
        if calculation.name in desk.settings.entries:
            self.load(desk.settings.entries[calculation.name])
        else:
            self.show_example()

    def above_form(self) -> list[QLayout]:
        return []

    def lay_out_results(self) -> QWidget:
        return self.stacked(self.answer, self.plot, self.working, shares=(185, 215, 230))

    @staticmethod
    def stacked(*parts: QWidget, shares: tuple[int, ...]) -> QSplitter:
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part in parts:
            splitter.addWidget(part)
        splitter.setSizes([10 * share for share in shares])
        return splitter

    def load(self, texts: Mapping[str, str], tank: Tank | None = None, remark: str = "") -> None:
        self.brought_tank = tank
        self.form.load(texts)
        if remark:
            self._remark = remark
            self.recalculate()

    def show_example(self) -> None:
        source, fields = self.calculation.example
        self.load(fields, remark=f"{_EXAMPLE}: {source}. Clear empties the form.")

    def clear(self) -> None:
        self.load({})
        self.take_focus()

    def take_focus(self) -> None:
        self.form.focus_on()

    def switch_focus(self) -> None:
        """Between the entries and the boxes for the ticket's own figures."""
        boxes = [each.box for name, each in self.form.editors.items() if name.startswith(STATED) and each.is_shown]
        if any(box.hasFocus() for box in boxes):
            self.take_focus()
        else:
            boxes[0].setFocus()

    def remember(self) -> None:
        self.desk.settings.entries[self.calculation.name] = self.form.state()
        if self._remark.startswith(_EXAMPLE):  # so that it is still called an example at the next start
            del self.desk.settings.entries[self.calculation.name]

    def find_tank(self, name: str) -> Tank | None:
        if self.brought_tank and self.brought_tank.name.casefold() == name.casefold():
            return self.brought_tank
        try:
            return self._kept_tank(name)
        except FileError as error:
            raise InputError("tank", str(error)) from error

    def _remarks(self) -> str:
        name = self.sheet.entries.texts.get("tank") if self.sheet else None
        is_brought = bool(name and self.brought_tank and self.find_tank(name) is self.brought_tank)
        brought = "The tank table is the one saved with the check, until you clear the form." if is_brought else ""
        return f"{self._remark} {brought}".strip()

    def _tanks_changed(self) -> None:
        self._kept_tank.cache_clear()
        if "tank" in self.form.texts():
            self.recalculate()

    def _edited(self) -> None:
        self._remark = ""
        self.recalculate()

    def recalculate(self) -> None:
        self.sheet, self.is_settled = None, True
        self._pause.stop()
        try:
            sheet = self.calculation.calculate(self.form.texts(), Context(self.find_tank, self.form.selected_units()))
            report = report_of(sheet, plot=plot_of(sheet))
        except InputError as error:
            self._show_refusal(error)
            return
        except Exception:  # the last result must not be left standing
            self._show_refusal(InputError("", "These entries could not be worked out, through a fault of the program."))
            raise
        self.sheet = sheet
        self.form.show_error(None)
        self.answer.show_report(report, False, self._remarks())
        self.show_lines(report)
        self._offer([])
        if sheet.verdict == "differs":
            self.is_settled = False
            self._pause.start()

    def _show_refusal(self, error: InputError) -> None:
        self.form.show_error(error)
        self.answer.show_error(error, self.desk.settings.decimal_mark)
        self.show_lines(None)
        self._offer([("&Move to LPG and NGL", self._move_to_lpg)] if error.better_calculation == "lpg" else [])

    def show_lines(self, report: Report | None) -> None:
        self.working.show_report(report)
        self.plot.show_plot(report.plot if report else None, self.desk.settings.decimal_mark)
        if self._buttons[0].isEnabled() != (report is not None):
            for button in self._buttons:
                button.setEnabled(report is not None)
            self.desk.result_changed.emit()

    def _offer(self, actions: list[tuple[str, Callable[[], object]]]) -> None:
        if self.sheet and self.calculation.name == "hydrometer":
            actions.append(("&Use in the crude tab", partial(self._carry_to, "petroleum")))
        if self.sheet and "edition" in self.sheet.entries:
            actions.append(("&Compare editions", self.compare_editions))
        offered = tuple(text for text, _ in actions)
        if offered != self._offered:
            self._offered = offered
            self.answer.offer(actions)

    def _start_diagnosis(self) -> None:

        if sheet := self.sheet:
            _DIAGNOSER.submit(diagnose, sheet).add_done_callback(lambda done: self._diagnosed.emit(sheet, done))

    def _show_diagnosis(self, sheet: Worksheet, done: "Future[Diagnosis]") -> None:
        if sheet is not self.sheet:
            return
        self.is_settled = True
        explanations = done.result().explanations
        self.answer.show_report(report_of(sheet, done.result()), True, self._remarks())
        adoptable = {each.with_convention or each.cause: each.adoptable for each in explanations if each.adoptable}
        self._offer(
            [
                (f"{'' if index else '&'}Adopt: {CAUSES[cause]}", partial(self.form.fill, changes))
                for index, (cause, changes) in enumerate(adoptable.items())
            ]
        )

    def _carry_to(self, name: str) -> None:
        assert self.sheet
        texts = carry_over(self.sheet) | {"liquid": "petroleum", "decimal": self.sheet.entries.decimal_mark}
        self.desk.open_requested.emit(name, Handover(texts, partial=True))

    def receive(self, given: Handover | Path) -> None:
        assert isinstance(given, Handover)
        if not given.partial:
            self.load(given.texts, given.tank, given.remark)
            self.take_focus()
            return
        if self._remark.startswith(_EXAMPLE):
            self.load({})
        self.form.fill(given.texts, given.texts.get("decimal", "."))
        self.form.focus_on("temperature")

    def commands(self) -> Commands:
        commands = super().commands() | {"switch": self.switch_focus}
        if self.sheet:
            commands |= {"save": self.save, "copy": self.answer.copy, "export": self._export}
            if "edition" in self.sheet.entries:
                commands["editions"] = self.compare_editions
            if "reading" in self.sheet.entries:
                commands |= {f"carry to {name}": partial(self._carry_to, name) for name in TICKET_TITLES}
        return commands

    def _export(self) -> None:
        late("dialogs.files:export_check")(self, self.check())

    def _move_to_lpg(self) -> None:
        if "liquid" in self.calculation.fields:
            self.form.fill({"liquid": "lpg"})
            return
        texts = self.form.texts()
        self.desk.open_requested.emit(
            "lpg", Handover({n: t for n, t in texts.items() if n in CALCULATIONS["lpg"].fields})
        )

    def compare_editions(self) -> None:
        late("dialogs.editions:EditionsDialog")(self, self.sheet).show()

    @property
    def can_print(self) -> bool:
        return self.sheet is not None

    def check(self) -> Check:

        assert self.sheet
        return Check.of(self.sheet, full_report_of(self.sheet, plot_of(self.sheet)))

    def printout(self) -> Printout:

        check = self.check()
        self.print_name = f"Check {check.fields.get('ticket', self.calculation.name)}"
        return lambda progress: [late("printing.sheet:verification_sheet")(check.report, self.desk.settings)]

    def after_printing(self) -> None:
        self.save()

    def save(self) -> None:
        """Records the check in the logbook, unless this very one is still there from the last save."""
        check = self.check()
        content = repr((check.fields, check.tank))
        with telling_errors(self):
            if content != self._saved_as[1] or not self.desk.logbook.holds(self._saved_as[0]):
                self._saved_as = self.desk.logbook.add(check), content
            self.desk.said.emit("Saved in the logbook.")
