"""Meter and tank tickets: the form, and beside each calculated line a box for the ticket's own figure."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QLineEdit, QSplitter, QTabWidget, QWidget

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.tank_fields import tank_entries
from vcfcore.calculations.ticket import COUNTERPARTY_ENTRIES
from vcfcore.errors import FileError, InputError
from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Report
from vcfcore.titles import TICKET_TITLES
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.lines import label_of
from vcfdesk.desk import Desk
from vcfdesk.tabs.calculation import CalculationTab
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.editors import Chooser, Editor
from vcfdesk.widgets.lazy_tabs import LazyTabs

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _TicketLine:
    def __init__(self, name: str, editor: Editor, grid: QGridLayout, row: int) -> None:
        self.editor, self.ours, self.difference = editor, look.label(), look.label()
        self._shown = ("", "", "", False)
        editor.caption.setText(label_of(name).replace("&", "&&"))
        self.ours.setAlignment(_RIGHT)
        assert isinstance(editor.box, QLineEdit)
        editor.box.setAlignment(_RIGHT)
        editor.widgets += [self.ours, self.difference]
        widths = {editor.caption: 14.5, self.ours: 9.5, editor.box: 7.5, self.difference: 16}
        for column, (widget, width) in enumerate(widths.items()):
            widget.setFixedSize(look.ems(width), editor.box.sizeHint().height())
            grid.addWidget(widget, row, column)

    def show(self, ours: str = "", verdict: str = "", difference: str = "", is_first: bool = False) -> None:
        if (ours, verdict, difference, is_first) == self._shown:
            return
        self._shown = (ours, verdict, difference, is_first)
        self.ours.setText(ours)
        self.difference.setText({"agrees": "✓ ", "differs": "► " if is_first else "✗ ", "": ""}[verdict] + difference)
        if verdict:
            look.tint(self.difference, verdict)


class TicketPage(CalculationTab):
    def __init__(self, desk: Desk, name: str) -> None:
        calculation = CALCULATIONS[name]
        self.counterparty = Chooser({})
        self._present = set(calculation.calculate(calculation.example.fields).lines)
        super().__init__(desk, name, [STATED + line for line in calculation.lines])
        self.counterparty.activated.connect(self._use_counterparty)
        desk.logbook_changed.connect(self._list_counterparties)
        self._list_counterparties()
        if tank := self.form.editors.get("tank"):
            tank.suggest(lambda: {name: name for name in self._kept("tank")})
            tank.changed.connect(self._tank_named)

    def above_form(self) -> list[QLayout]:
        self.counterparty.setEditable(True)
        self.counterparty.setInsertPolicy(Chooser.InsertPolicy.NoInsert)
        self.counterparty.setToolTip("Choose a name to use its conventions, or type one and keep today's under it.")
        self.counterparty.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        buttons = [look.button("&Keep", self._keep_counterparty), look.button("Forget", self._forget_counterparty)]
        for button in buttons:
            button.setFixedWidth(look.ems(4.8))
        caption = look.captioned("Counterpart&y", self.counterparty)
        return [look.row(caption, self.counterparty, *buttons, grows=self.counterparty)]

    def lay_out_results(self) -> QWidget:
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for column, title in enumerate(("Line", "Recalculated", "On the ticket", "Difference (► first)")):
            grid.addWidget(
                look.label(title, "accent", bold=True), 0, column, _RIGHT if column == 1 else Qt.AlignmentFlag.AlignLeft
            )
        self.lines = {
            name: _TicketLine(name, self.form.editors[STATED + name], grid, row)
            for row, name in enumerate(self.calculation.lines, 1)
        }
        grid.setRowStretch(len(self.lines) + 1, 1)
        grid.setColumnStretch(4, 1)
        lines = QWidget()
        lines.setLayout(grid)
        beside = QSplitter(childrenCollapsible=False)
        beside.addWidget(look.scrolled(lines))
        views = QTabWidget(documentMode=True)
        views.addTab(beside, "L&ines")
        views.addTab(self.working, "&Working")
        if look.is_cramped():
            views.addTab(self.plot, "Pl&ot")
        else:
            beside.addWidget(self.plot)
            beside.setSizes([look.ems(52), look.ems(23)])
            beside.setStretchFactor(1, 1)
        return self.stacked(self.answer, views, shares=(200, 400))

    def show_lines(self, report: Report | None) -> None:
        super().show_lines(report)
        rows = {row.name: row for row in report.rows} if report else {}
        self._present = set(rows) or self._present
        first = next((name for name, row in rows.items() if row.verdict == "differs"), "")
        mark = self.desk.settings.decimal_mark
        for name, line in self.lines.items():
            line.editor.set_shown(name in self._present or bool(line.editor.text))
            if row := rows.get(name):
                line.show(localised(row.text, mark), row.verdict, localised(row.difference_text, mark), name == first)
            else:
                line.show()

    def _kept(self, kind: str) -> list[str]:
        try:
            return self.desk.logbook.names(kind)
        except FileError as error:
            self.desk.said.emit(str(error))
            return []

    def _tank_named(self) -> None:
        """A tank brings its shell and roof into the form, where they can be seen and changed."""
        name = self.form.editors["tank"].text
        try:
            tank = self.find_tank(name) if name and not self.form.is_loading else None
        except InputError:  # already shown at the field
            return
        if tank:
            self.form.fill(tank_entries(tank))

    def _list_counterparties(self) -> None:
        typed = self.counterparty.currentText()
        self.counterparty.offer({name: name for name in self._kept("counterparty")})
        self.counterparty.setCurrentIndex(-1)
        self.counterparty.setEditText(typed)

    def _use_counterparty(self) -> None:
        with telling_errors(self):
            kept = self.desk.logbook.named("counterparty", self.counterparty.currentText()) or {}
            self.form.fill({name: kept.get(name, "") for name in COUNTERPARTY_ENTRIES}, kept.get("decimal", "."))

    def _keep_counterparty(self) -> None:
        name, texts = self.counterparty.currentText().strip(), self.form.texts()
        if not name:
            self.desk.said.emit("Type the counterparty's name first.")
            self.counterparty.setFocus()
            return
        with telling_errors(self):
            conventions = {each: texts[each] for each in (*COUNTERPARTY_ENTRIES, "decimal") if each in texts}
            self.desk.logbook.keep("counterparty", name, conventions)
            self.desk.logbook_changed.emit()
            self.desk.said.emit(f"The edition and conventions are kept for {name}.")

    def _forget_counterparty(self) -> None:
        def forget() -> None:
            self.desk.logbook.forget("counterparty", name)
            self.counterparty.setEditText("")
            self.desk.logbook_changed.emit()

        if name := self.counterparty.currentText().strip():
            confirm(self, f"Forget the conventions kept for {name}?", "Forget", forget)


class TicketsTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.kinds = LazyTabs[TicketPage](documentMode=True)
        for calculation in (CALCULATIONS[name] for name in TICKET_TITLES):
            self.kinds.add(calculation.name, calculation.title, partial(TicketPage, desk, calculation.name))
        self.kinds.currentChanged.connect(desk.result_changed)
        layout = look.column(self.kinds)
        layout.setContentsMargins(0, 2, 0, 0)
        self.setLayout(layout)

    @property
    def current(self) -> Page:
        return self.kinds.page()

    def select(self, name: str) -> None:
        self.kinds.select(name)

    def remember(self) -> None:
        for page in self.kinds.built.values():
            page.remember()
