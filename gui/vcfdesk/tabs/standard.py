"""Calculate: a page for each standard, with its form at the left and the result, curve and working at the right."""

from functools import partial

from PySide6.QtWidgets import QWidget

from vcfcore.calculations.calculation import HEADING, ON_THE_TICKET, Calculation
from vcfcore.calculations.hydrometer import CORRECTIONS, PRECISION, carry_over
from vcfcore.calculations.ticket import ISSUERS_METHOD
from vcfcore.reports.report import Report
from vcfcore.titles import STANDARD_TITLES, TICKET_TITLES
from vcfcore.worksheets.fields import STATED
from vcfdesk.desk import Desk, Handover
from vcfdesk.tabs.calculation import CalculationPage
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.tabs.place import TabbedPlace
from vcfdesk.widgets import look
from vcfdesk.widgets.card_form import CardForm, Group, groups_of
from vcfdesk.widgets.cards import Card, action_bar, stacked
from vcfdesk.widgets.plot import VcfPlot
from vcfdesk.widgets.result_card import ResultCard
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.theme import ems, is_short
from vcfdesk.widgets.working import Working

_LAST_IN_THEIR_CARD = ("edition", "base")
_BEHIND_A_LINK = {
    "Equilibrium pressure": ("equilibrium_pressure",),
    "Sample pressure": ("density_pressure",),
    "Price and tolerance": ("price", "tolerance"),
}
_FOLDED = (ON_THE_TICKET, CORRECTIONS, PRECISION)
_TALLEST_WORKING_EMS = 16
_LOWEST_CURVE_EMS = 15.5


def _groups_for(calculation: Calculation) -> list[Group]:
    """The ticket's number and parties wait in the same fold as its figures."""
    declared = {group.title: group for group in groups_of(calculation.fields.values())}
    heading, groups = declared.pop(HEADING), []
    for title, names, folds, _ in declared.values():
        extras = {words: list(linked) for words, linked in _BEHIND_A_LINK.items() if linked[0] in names}
        if title == ON_THE_TICKET:
            extras[heading.title] = list(heading.names)
        own = [name for name in names if not any(name in linked for linked in extras.values())]
        own.sort(key=_LAST_IN_THEIR_CARD.__contains__)
        groups.append(Group(title, own, folds or title in _FOLDED, extras))
    return groups


class StandardPage(CalculationPage):
    form: CardForm

    def lay_out(self) -> None:
        self.form = CardForm(self.calculation.fields.values(), self.desk.settings, _groups_for(self.calculation))
        self.result, self.views = ResultCard(is_beside_a_ticket=False), Views("Views of the result")
        self.plot, self.working = VcfPlot(), Working(shows_all=False)
        self.views.add("Curve", self.plot)
        results = look.column(self.result, self.views, grows=self.views)
        if is_short():
            self.views.add("Working", look.panel(look.column(self._working_links(), self.working)))
        else:
            self.views.setMinimumHeight(ems(_LOWEST_CURVE_EMS))
            self.working.setMaximumHeight(ems(_TALLEST_WORKING_EMS))
            results.addWidget(Card(self._working_links(), self.working))
        body = look.with_margins(look.row(self.form.area, results, grows=results))
        self.setLayout(stacked(body, self._action_bar(), grows=body))

    def _working_links(self) -> look.Piece:
        self._every_digit = look.link("Every line and digit", self._show_more_or_less)
        self._editions = look.link("Compare editions", self.compare_editions)
        row = look.row(*([] if is_short() else [look.title("Working")]), None, self._editions, self._every_digit)
        row.setSpacing(ems(1.6))
        if "edition" not in self.calculation.fields:
            self._editions.hide()
        return row

    def _show_more_or_less(self) -> None:
        self.working.show_all(not self.working.shows_all)
        self._every_digit.setText("Main lines only" if self.working.shows_all else "Every line and digit")

    def _action_bar(self) -> QWidget:
        save, print_out = look.button("&Save", self.save), look.primary_button("&Print…", partial(self.output, "print"))
        self.buttons = [self._editions, self._every_digit, save, print_out]
        if self.calculation.name == "hydrometer":
            onward = look.button("Use in the &crude tab", partial(self._carry_to, "petroleum"))
            self.buttons.insert(0, onward)
        else:
            onward = look.button("Make a ta&ble…", self._make_a_table)
        starts = (look.button("C&lear", self.clear), look.button("E&xample", self.show_example))
        return action_bar(*starts, self.form.hint, onward, save, print_out, grows=self.form.hint)

    def show_plot(self, report: Report | None) -> None:
        self.plot.show_plot(report.plot if report else None, self.desk.settings.decimal_mark, report)

    def leave_the_example(self, edited: str) -> None:
        """Its few inputs are all in view, and stay to be tried with. What would judge them goes."""
        example = self.calculation.example.fields
        judging = [name for name in example if name.startswith(STATED) or name in ISSUERS_METHOD]
        self.form.fill({name: "" for name in judging if name != edited})

    def _make_a_table(self) -> None:
        from vcfdesk.dialogs.tables import TablesDialog

        TablesDialog(self.desk, self.window(), around=self.sheet).show()

    def _carry_to(self, name: str) -> None:
        assert self.sheet
        texts = carry_over(self.sheet) | {"liquid": "petroleum", "decimal": self.sheet.entries.decimal_mark}
        self.desk.open_requested.emit(name, Handover(texts, partial=True))

    def commands(self) -> Commands:
        commands = super().commands()
        if self.sheet and "reading" in self.sheet.entries:
            commands |= {f"carry to {name}": partial(self._carry_to, name) for name in TICKET_TITLES}
        return commands


def calculate_place(desk: Desk) -> Page:
    return TabbedPlace(desk, STANDARD_TITLES, partial(StandardPage, desk))
