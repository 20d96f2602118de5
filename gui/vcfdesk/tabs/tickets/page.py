"""A ticket's page: the paper on the left, and on the right the verdict, the plot and all that is seldom needed."""

from collections.abc import Mapping
from functools import partial
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QLineEdit, QSizePolicy, QSplitter, QTabWidget, QWidget

from vcfcore.calculations.answers import ANSWERS, METER_FACTS, issuer_of
from vcfcore.calculations.as_read import READING_IS
from vcfcore.calculations.proving_fields import RUNS
from vcfcore.calculations.tank_fields import tank_entries
from vcfcore.calculations.ticket import ISSUERS_METHOD, STANDING_ENTRIES
from vcfcore.errors import FileError, InputError
from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Report
from vcfcore.storage.checks import Check
from vcfcore.worksheets.fields import STATED
from vcfdesk.desk import Desk, Handover
from vcfdesk.tabs.calculation import CalculationTab, Offer
from vcfdesk.tabs.page import Commands
from vcfdesk.tabs.tickets.paper import Arrangement, Paper
from vcfdesk.tabs.tickets.sitting import Sitting, SittingView
from vcfdesk.widgets import look
from vcfdesk.widgets.answer import Answer
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.editors import Chooser, Editor
from vcfdesk.widgets.form import UNIT_OF, Form
from vcfdesk.widgets.plot import VcfPlot
from vcfdesk.widgets.working import Working

HEAD = ("ticket", "date", "site", "equipment")
NAMING = ("liquid", "commodity", "alpha", "product", "column")
SAMPLE_STRIP = ("density", "density_basis", "density_temperature", "glass_correction")
_OTHERS = ("method", "coefficient", "density_coefficient", "strength_mass", "strength_volume")
_LIQUID_STRIP = (*NAMING, *_OTHERS, "edition", "base")
_ARRANGEMENTS = {
    "meter-ticket": Arrangement(
        (
            HEAD,
            (
                "meter_input",
                "opening",
                "closing",
                "return_opening",
                "return_closing",
                "volume",
                "pulses",
                "k_factor",
                "weight",
                "volume_unit",
                "meter_factor",
            ),
            _LIQUID_STRIP,
            SAMPLE_STRIP,
            ("temperature", "pressure", "sw"),
        )
    ),
    "tank-ticket": Arrangement(
        (
            HEAD,
            _LIQUID_STRIP,
            (*SAMPLE_STRIP, "sw"),
            ("gauges", "tank_input", "tank", "volume_per_inch", "gauge_fraction"),
        ),
        ("gauge", "tov", "temperature", "water_gauge", "free_water", "ambient"),
    ),
}


class TicketPage(CalculationTab):
    def __init__(self, desk: Desk, name: str, sitting: Sitting) -> None:
        self._sitting = sitting
        self._used: set[str] | None = None  # the boxes that the last ticket filled
        super().__init__(desk, name)
        self._list_counterparties()
        self._follow_the_meter()
        if tank := self.form.editors.get("tank"):
            tank.suggest(lambda: {name: name for name in self.kept("tank")})
            tank.changed.connect(self._tank_named)

    def _follow_the_meter(self) -> None:
        """What is said of one meter must not pass the ticket of the next."""
        facts = [self.form.editors[name] for name in METER_FACTS if name in self.form.editors]
        equipment = self.form.editors["equipment"]
        self._meter_of_the_facts = equipment.text

        def note_the_meter() -> None:
            self._meter_of_the_facts = equipment.text

        def drop_the_facts() -> None:
            if self._meter_of_the_facts and any(fact.text for fact in facts):
                self.form.fill({fact.field.name: "" for fact in facts})
                self.desk.said.emit("For another meter, compensated and composite are no longer known.")
            self._meter_of_the_facts = ""

        for fact in facts:
            fact.changed.connect(note_the_meter)
        self.form.filled.connect(note_the_meter)
        cast(QLineEdit, equipment.box).textEdited.connect(drop_the_facts)

    def make_paper(self) -> Paper:
        arrangement = _ARRANGEMENTS[self.calculation.name]
        stated = (STATED + line for line in self.calculation.lines)
        self.form = Form(self.calculation.fields.values(), self.desk.settings, {*arrangement.entries, *stated})
        return Paper(self.form, self.calculation, arrangement, None)

    def add_plots(self) -> None:
        self.plot = VcfPlot()
        self.views.addTab(self.plot, "Pl&ot")

    def lay_out(self) -> None:
        self.paper = self.make_paper()
        self.lines, self.form.move_on = self.paper.lines, self._move_on
        self.answer, self.working, self.sitting = (
            Answer(True),
            Working(shows_clauses=False),
            SittingView(self.desk, self._sitting),
        )
        self.views = QTabWidget(documentMode=True)
        self.add_plots()
        self.form.area.setMinimumWidth(look.ems(25))
        self.form.area.setMaximumWidth(look.ems(99))
        self._more = look.panel(look.column(self._counterparty_row(), self.form.area))
        for view, title in ((self._more, "&More entries"), (self.working, "&Working"), (self.sitting, "S&itting")):
            self.views.addTab(view, title)
        self.next_button = look.button("Save and &next", self.save_and_next)
        self.next_button.setToolTip("Enter here, or Ctrl+Enter anywhere. Keeps the choices, units, site and equipment.")
        self.next_button.setFont(look.sized(bold=True))
        look.on_enter(self.next_button, self.save_and_next)
        tools = (look.button("C&lear", self.clear), look.button("E&xample", self.show_example), self.paper.every_line)
        tally = look.steady_line(self.sitting.summary)
        buttons = look.row(*tools, tally, *self.buttons, self.next_button, grows=tally)
        self.area = look.scrolled(self.paper)
        self._side = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._side.addWidget(self.answer)
        self._side.addWidget(self.views)
        self._side.setSizes([2700, 3100])
        self._side.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        body = look.row(self.area, self._side)
        body.setStretch(0, 65)
        body.setStretch(1, 35)
        layout = look.column(body, buttons, look.steady_line(self.form.help_line), grows=body)
        layout.setContentsMargins(8, 4, 8, 0)
        layout.setSpacing(4)
        self.setLayout(layout)

    def show_original(self, is_shown: bool) -> None:
        if is_shown:
            self.views.setCurrentIndex(self.views.addTab(self.original, "Ori&ginal"))
        else:
            self.views.setCurrentIndex(0)
            self.views.removeTab(self.views.indexOf(self.original))
        self._side.setSizes([1900, 3900] if is_shown else [2700, 3100])

    def show_lines(self, report: Report | None) -> None:
        super().show_lines(report)
        self.paper.show_report(report, self.desk.settings.decimal_mark)

    @property
    def path(self) -> list[Editor]:
        """The boxes that Enter visits: all at first, then those that the last ticket filled. Tab reaches the rest."""
        boxes = [each for each in self.paper.order if isinstance(each.box, QLineEdit)]
        return [each for each in boxes if self._used is None or each.field.name in self._used] or boxes

    def take_focus(self) -> None:
        self.form.focus_on(self.path[0].field.name)

    def after(self, editor: Editor) -> QWidget:
        """Where Enter goes."""
        order, path = self.paper.order, self.path
        later = order[order.index(editor) + 1 :] if editor in order else path
        needed = self.error.field if self.error and self.error.missing else ""
        return next(
            (each.box for each in later if each in path or (each.field.name == needed and not each.field.choices)),
            self.next_button,
        )

    def _move_on(self, editor: Editor) -> None:
        self.after(editor).setFocus(Qt.FocusReason.TabFocusReason)

    def _standing(self) -> dict[str, str]:
        fields = self.calculation.fields
        choices = {name for name, field in fields.items() if field.choices and field.group != RUNS}
        is_kept = {*choices, *STANDING_ENTRIES, "decimal"} - {READING_IS}
        return {name: text for name, text in self.state().items() if name in is_kept or name.startswith(UNIT_OF)}

    def clear(self) -> None:
        """Keeps what stays the same through a stack of tickets. A second time, it empties that too."""
        standing = self._standing()
        is_bare = self.is_an_example or standing == self.state()
        self._used = None if is_bare else self._used
        self.load(Handover({} if is_bare else standing))
        self.take_focus()

    def save_and_next(self) -> None:
        if self.error:
            self.go_to(self.error.field)
        elif said := self.save():
            texts, standing = self.texts(), self._standing()
            self._used = {name for name in texts if name not in standing}
            offered = {"opening": texts["closing"]} if "closing" in texts else {}
            self.load(
                Handover(
                    standing | offered, remark=f"Ticket {texts.get('ticket', '')}: {said}" if "already" in said else ""
                )
            )
            self.take_focus()

    def go_to(self, name: str) -> None:
        if name in self.form.editors:
            if self.form.editors[name] not in self.paper.order:
                self.views.setCurrentWidget(self._more)
            self.form.focus_on(name)

    def saved(self, check: Check) -> None:
        assert self.sheet
        self._sitting.add(check)

    def commands(self) -> Commands:
        return super().commands() | {"next": self.save_and_next}

    def offers(self) -> list[Offer]:
        editors, offers = self.form.editors, list[Offer]()
        if self.error and self.error.field in editors and editors[self.error.field] not in self.paper.order:
            offers.append(("Go to that entr&y", partial(self.go_to, self.error.field)))
        proved = (
            "meter_factor" in editors
            and editors["equipment"].text
            and self.records.proving_in_force(editors["equipment"].text, editors["date"].text)
        )
        if proved:
            factor = str(proved.composite if editors["composite"].text == "yes" else proved.factor)
            shown = localised(factor, self.desk.settings.decimal_mark)
            if editors["meter_factor"].text != shown:
                offers.append(
                    (f"&Use {shown}, proved on {proved.day}", partial(self.form.fill, {"meter_factor": factor}))
                )
        return offers

    def offers_for(self, conventions: Mapping[str, str]) -> list[Offer]:
        def keep() -> None:
            self.form.fill(conventions)
            self._keep_counterparty()

        return [*super().offers_for(conventions), ("Adopt and &keep for them", keep)]

    def kept(self, kind: str) -> list[str]:
        try:
            return self.desk.logbook.names(kind)
        except FileError as error:
            self.desk.said.emit(str(error))
            return []

    def logbook_changed(self) -> None:
        self._list_counterparties()
        super().logbook_changed()

    def _tank_named(self) -> None:
        """A tank brings its shell and roof into the form, where they can be seen and changed."""
        name = self.form.editors["tank"].text
        try:
            tank = self.find_tank(name) if name and not self.form.is_loading else None
        except InputError:  # already shown at the field
            return
        if tank:
            self.form.fill(tank_entries(tank))

    def _counterparty_row(self) -> QLayout:
        self.counterparty = Chooser({})
        self.counterparty.setEditable(True)
        self.counterparty.setInsertPolicy(Chooser.InsertPolicy.NoInsert)
        self.counterparty.setToolTip("Choose a name to use its conventions, or type one and keep today's under it.")
        self.counterparty.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.counterparty.activated.connect(self._use_counterparty)
        buttons = [look.button("Keep", self._keep_counterparty), look.button("Forget", self._forget_counterparty)]
        row = look.row(
            look.captioned("Counterparty", self.counterparty), self.counterparty, *buttons, grows=self.counterparty
        )
        row.setContentsMargins(0, 4, 0, 0)
        return row

    def _list_counterparties(self) -> None:
        typed = self.counterparty.currentText()
        self.counterparty.offer({name: name for name in self.kept("counterparty")})
        self.counterparty.setCurrentIndex(-1)
        self.counterparty.setEditText(typed)

    def _use_counterparty(self) -> None:
        with telling_errors(self):
            kept = self.desk.logbook.named("counterparty", self.counterparty.currentText()) or {}
            conventions = {name: kept.get(name, "") for name in ISSUERS_METHOD}
            self.form.fill(conventions | {"issuer": self.counterparty.currentText()}, kept.get("decimal", "."))

    def _keep_counterparty(self) -> None:
        texts = self.form.texts()
        name = self.counterparty.currentText().strip() or issuer_of(texts).name
        if not name:
            self.desk.said.emit("Type the counterparty's name, and then Keep.")
            self.views.setCurrentWidget(self._more)
            self.counterparty.setFocus()
            return
        with telling_errors(self):
            conventions = {each: texts[each] for each in (*ISSUERS_METHOD, "decimal") if each in texts}
            saved = self.desk.logbook.named("counterparty", name) or {}
            answers = {each: saved[each] for each in ANSWERS if each in saved}
            self.desk.logbook.keep("counterparty", name, conventions | answers)
            self.desk.logbook_changed.emit()
            self.desk.said.emit(f"The edition and conventions are kept for {name}.")

    def _forget_counterparty(self) -> None:
        def forget() -> None:
            self.desk.logbook.forget("counterparty", name)
            self.counterparty.setEditText("")
            self.desk.logbook_changed.emit()

        if name := self.counterparty.currentText().strip():
            confirm(self, f"Forget the conventions kept for {name}?", "Forget", forget)
