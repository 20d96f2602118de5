"""The tab of any one calculation: the form, and the result that follows typing."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property, partial
from typing import Any, cast

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from vcfcore.calculations.answers import ANSWERS, NAMING_ENTRIES, Owner, named_owners
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.hydrometer import carry_over
from vcfcore.errors import InputError
from vcfcore.explaining.causes import Diagnosis
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.quantities.capacity import Tank
from vcfcore.reports.building import report_of
from vcfcore.reports.curves import plot_of
from vcfcore.reports.report import Plot, Report
from vcfcore.storage.checks import Check
from vcfcore.storage.records import Records, delete_answers, save_answer
from vcfcore.titles import TICKET_TITLES, TITLES
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.desk import Desk, Handover
from vcfdesk.late import late
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look
from vcfdesk.widgets.answer import Answer
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.form import Form
from vcfdesk.widgets.plot import VcfPlot
from vcfdesk.widgets.working import Working

_EXAMPLE = "This is a worked example"
_PAUSE_MS = 200  # a difference is explained once typing pauses, and on another thread
_DIAGNOSER = ThreadPoolExecutor(1)
_MOST_UNDONE = 50
Offer = tuple[str, Callable[[], object]]


class CalculationTab(Page):
    _diagnosed = Signal(object)

    def __init__(self, desk: Desk, name: str) -> None:
        super().__init__(desk)
        self.calculation, self.manual_page = CALCULATIONS[name], name
        self.sheet: Worksheet | None = None
        self.error: InputError | None = None
        self.given = Handover({})  # what the form was last loaded with
        self.records = Records(desk.logbook, desk.settings)
        self._remark, self._saved_as = "", (0, "")
        self._diagnosis: Future[Diagnosis] | None = None
        self._offered: tuple[object, ...] = ()
        self._undone: list[Handover] = []
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._diagnose)
        self._diagnosed.connect(self._show_diagnosis, Qt.ConnectionType.QueuedConnection)
        self.buttons = [look.button("&Save", self.save), look.button("&Print…", lambda: self.output("print"))]
        self.lay_out()
        self.form.changed.connect(self.edited)
        self.answer.question.answered.connect(self._answered)
        desk.preferences_changed.connect(self.follow_preferences)
        desk.logbook_changed.connect(self.logbook_changed)
        if name in desk.settings.entries:
            self._put(Handover(desk.settings.entries[name]))
        else:
            self._put(self._example)

    def lay_out(self) -> None:
        self.form = Form(self.calculation.fields.values(), self.desk.settings)
        self.answer, self.plot, self.working = Answer(False), VcfPlot(), Working()
        self._results = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part in (self.answer, self.plot, self.working):
            self._results.addWidget(part)
        self._results.setSizes([1700, 2500, 2100])
        buttons = look.row(
            look.button("C&lear", self.clear), look.button("E&xample", self.show_example), None, *self.buttons
        )
        body = look.row(look.column(self.form.area, buttons), self._results, grows=self._results)
        self.setLayout(look.column(body, look.steady_line(self.form.help_line), grows=body))

    @cached_property
    def original(self) -> QWidget:
        return cast(QWidget, late("widgets.original:Original")())

    def show_original(self, is_shown: bool) -> None:
        self._results.insertWidget(1, self.original)
        self.original.setVisible(is_shown)
        self.plot.setVisible(not is_shown)
        self._results.setSizes([1700, 3200, 2500, 1500 if is_shown else 2100])

    def texts(self) -> dict[str, str]:
        return self.form.texts()

    def state(self) -> dict[str, str]:
        return self.form.state()

    def set_state(self, texts: Mapping[str, str]) -> None:
        self.form.load(texts)

    def follow_preferences(self) -> None:
        self.form.follow_preferences()

    def _put(self, given: Handover) -> None:
        had_one, self.given, ticket = self.given.ticket, given, given.ticket
        self.form.needed = ticket.needed if ticket else ()
        self.set_state(given.texts)
        if ticket:
            cast(Any, self.original).show_text(ticket.text, ticket.places)
        if ticket or had_one:
            self.show_original(ticket is not None)
        if given.remark:
            self._remark = given.remark
            self.recalculate()

    def load(self, given: Handover) -> None:
        """Replaces the entries. Undo brings the old ones back."""
        if not self.is_an_example:
            self._undone = [*self._undone[-_MOST_UNDONE:], self.given._replace(texts=self.state(), remark="")]
            self.desk.result_changed.emit()
        self._put(given)

    def undo(self) -> None:
        self._put(self._undone.pop()._replace(remark="The entries are as they were before."))
        self.desk.result_changed.emit()

    @property
    def _example(self) -> Handover:
        source, fields = self.calculation.example
        return Handover(fields, remark=f"{_EXAMPLE}: {source}. Clear empties the form.")

    @property
    def is_an_example(self) -> bool:
        return self._remark.startswith(_EXAMPLE)

    def show_example(self) -> None:
        self.load(self._example)

    def clear(self) -> None:
        self.load(Handover({}))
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
        self.desk.settings.entries[self.calculation.name] = self.state()
        if self.is_an_example:  # so that it is still called one at the next start
            del self.desk.settings.entries[self.calculation.name]

    def find_tank(self, name: str) -> Tank | None:
        if self.given.tank and self.given.tank.name.casefold() == name.casefold():
            return self.given.tank
        return self.records.tank(name)

    def context(self) -> Context:
        return self.records.context._replace(find_tank=self.find_tank, selected_units=self.form.selected_units())

    def _remarks(self) -> str:
        name = self.sheet.entries.texts.get("tank") if self.sheet else None
        is_brought = bool(name and self.given.tank and self.find_tank(name) is self.given.tank)
        brought = "The tank table is the one saved with the check, until you clear the form." if is_brought else ""
        return f"{self._remark} {brought}".strip()

    def logbook_changed(self) -> None:
        self.records = Records(self.desk.logbook, self.desk.settings)
        if self.form.texts().keys() & {"tank", *NAMING_ENTRIES}:
            self.recalculate()

    def edited(self) -> None:
        self._remark = ""
        self.recalculate()

    def recalculate(self) -> None:
        self.sheet, self.error, self._diagnosis, self.is_settled = None, None, None, True
        self._pause.stop()
        self.answer.question.ask(None)
        try:
            sheet = self.calculation.calculate(self.texts(), self.context())
            report = report_of(sheet, plot=self.curves_of(sheet))
        except InputError as error:
            self._show_refusal(error)
            return
        except Exception:  # the last result must not be left standing
            self._show_refusal(InputError("", "These entries could not be worked out, through a fault of the program."))
            raise
        self.sheet = sheet
        self.form.show_error(None)
        self.answer.show_report(report, self._remarks())
        self.show_lines(report)
        self._offer([])
        if sheet.verdict == "differs":
            self.is_settled = False
            self._pause.start()

    def follow_theme(self) -> None:
        self.recalculate()

    def _show_refusal(self, error: InputError) -> None:
        self.error = error
        self.show_lines(None)
        self.form.show_error(error)
        self.answer.show_error(error, self.desk.settings.decimal_mark, self._remark)
        name = error.better_calculation
        self._offer([(f"&Move to {TITLES[name].partition(' ·')[0]}", partial(self._move_to, name))] if name else [])

    def curves_of(self, sheet: Worksheet) -> Plot | None:
        return plot_of(sheet)

    def show_plot(self, report: Report | None) -> None:
        self.plot.show_plot(report.plot if report else None, self.desk.settings.decimal_mark)

    def show_lines(self, report: Report | None) -> None:
        self.working.show_report(report)
        self.show_plot(report)
        if self.buttons[-1].isEnabled() != (report is not None):
            for button in self.buttons:
                button.setEnabled(report is not None)
            self.desk.result_changed.emit()

    def offers(self) -> list[Offer]:
        """What can be done with these entries, whatever the outcome."""
        offers: list[Offer] = []
        if self.sheet and self.calculation.name == "hydrometer":
            offers.append(("&Use in the crude tab", partial(self._carry_to, "petroleum")))
        if self.sheet and "edition" in self.sheet.entries:
            offers.append(("&Compare editions", self.compare_editions))
        return offers

    def _answered_owners(self) -> list[Owner]:
        """Those of this ticket's meter and issuer that have a saved answer."""
        owners = named_owners(self.sheet.entries.texts) if self.sheet else []
        return [owner for owner in owners if not self.records.saved(*owner).keys().isdisjoint(ANSWERS)]

    def _delete_answers(self) -> None:
        def delete() -> None:
            delete_answers(self.desk.logbook, owner)
            self.desk.logbook_changed.emit()

        owner = self._answered_owners()[0]
        confirm(self, f"Delete the answers that are saved for {owner}? They will be asked for again.", "Delete", delete)

    def _answered(self, answer: Mapping[str, str], owner: Owner | None) -> None:
        """A saved answer is not put in the form, so that it follows the meter or the issuer."""
        self.answer.setFocus()  # the button is about to be hidden
        if owner is None:
            self.form.fill(answer)
            return
        with telling_errors(self):
            save_answer(self.desk.logbook, owner, answer)
            self.desk.logbook_changed.emit()
            self.desk.said.emit(f"The answer is saved for {owner}.")

    def offers_for(self, conventions: Mapping[str, str]) -> list[Offer]:
        return [("&Adopt their conventions", partial(self.form.fill, conventions))]

    def _offer(self, first: list[Offer], is_new: bool = False) -> None:
        actions = first + self.offers()
        if self._answered_owners():
            actions.append(("Delete saved answer…", self._delete_answers))
        offered = tuple(text for text, _ in actions)
        if is_new or offered != self._offered:
            self._offered = offered
            self.answer.offer(actions)

    def _diagnose(self) -> "Future[Diagnosis]":
        """Once for each worksheet, however often it is shown, saved or printed."""
        assert self.sheet
        if self._diagnosis is None:
            self._diagnosis = _DIAGNOSER.submit(diagnose, self.sheet)
            self._diagnosis.add_done_callback(self._diagnosed.emit)
        return self._diagnosis

    def _show_diagnosis(self, done: "Future[Diagnosis]") -> None:
        if done is not self._diagnosis or not self.sheet:
            return
        self.is_settled, found = True, done.result()
        report = report_of(self.sheet, found, self.curves_of(self.sheet))
        self.answer.show_report(report, self._remarks())
        self.show_lines(report)
        if found.question:
            self.answer.question.ask(found.question)
            self._offered = ()
            self.answer.offer([])
            return
        self._offer(self.offers_for(found.hypothesis.adoptable) if found.hypothesis.adoptable else [], is_new=True)

    def _carry_to(self, name: str) -> None:
        assert self.sheet
        texts = carry_over(self.sheet) | {"liquid": "petroleum", "decimal": self.sheet.entries.decimal_mark}
        self.desk.open_requested.emit(name, Handover(texts, partial=True))

    def receive(self, given: object) -> None:
        assert isinstance(given, Handover)
        if not given.partial:
            self.load(given)
            self.take_focus()
            if given.ticket and given.ticket.needed:
                self.form.focus_on(given.ticket.needed[0])
            return
        self.load(Handover({} if self.is_an_example else self.state(), self.given.tank))
        self.form.fill(given.texts, given.texts.get("decimal", "."))
        self.form.focus_on("temperature")

    def commands(self) -> Commands:
        commands = super().commands() | {"switch": self.switch_focus} | ({"undo": self.undo} if self._undone else {})
        if self.sheet:
            commands |= {"save": self.save, "copy": self.answer.copy, "export": self._export}
            if "edition" in self.sheet.entries:
                commands["editions"] = self.compare_editions
            if "reading" in self.sheet.entries:
                commands |= {f"carry to {name}": partial(self._carry_to, name) for name in TICKET_TITLES}
        return commands

    def _export(self) -> None:
        late("dialogs.files:export_check")(self, self.check())

    def _move_to(self, name: str) -> None:
        if "liquid" in self.calculation.fields:
            self.form.fill({"liquid": name, "commodity": ""})
        else:
            texts = {field: text for field, text in self.texts().items() if field in CALCULATIONS[name].fields}
            self.desk.open_requested.emit(name, Handover(texts))

    def compare_editions(self) -> None:
        late("dialogs.editions:EditionsDialog")(self, self.sheet).show()

    @property
    def can_print(self) -> bool:
        return self.sheet is not None

    def check(self) -> Check:
        assert self.sheet
        return Check.of(self.sheet, report_of(self.sheet, self._diagnose().result(), self.curves_of(self.sheet)))

    def printout(self) -> Printout:
        check = self.check()
        self.print_name = f"Check {check.fields.get('ticket', self.calculation.name)}"
        return lambda progress: [late("printing.sheet:verification_sheet")(check, self.desk.settings)]

    def after_printing(self) -> None:
        self.save()

    def save(self) -> str:
        """Records the check in the logbook, unless this very one is still there. Returns what was said, if it was
        saved.
        """
        check, said = self.check(), "Saved in the logbook."
        content, logbook = repr((check.fields, check.tank)), self.desk.logbook
        with telling_errors(self):
            if content != self._saved_as[1] or not logbook.holds(self._saved_as[0]):
                if earlier := logbook.with_number(check.fields.get("ticket", "")):
                    said += (
                        f" Ticket {earlier[0].ticket} was already there, saved on {earlier[0].saved_at[:10]}. "
                        "Both are kept."
                    )
                self._saved_as = logbook.add(check), content
                self.saved(check)
            self.desk.said.emit(said)
            return said
        return ""

    def saved(self, check: Check) -> None:
        """Called when a new check has gone into the logbook."""
