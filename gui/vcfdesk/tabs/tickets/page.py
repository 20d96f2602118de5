"""A ticket's page: the paper at the left, the outcome at the right, and the way from one ticket to the next."""

from collections.abc import Mapping
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from vcfcore.calculations.as_read import READING_IS
from vcfcore.calculations.proving_fields import RUNS
from vcfcore.calculations.ticket import STANDING_ENTRIES
from vcfcore.errors import FileError, InputError
from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Report
from vcfcore.storage.belongings import OPENS_WITH, for_the_next_ticket, remember_ticket
from vcfcore.storage.checks import Check
from vcfcore.storage.following import Follower
from vcfcore.storage.logbook import Count
from vcfcore.storage.today import tally_in_words
from vcfdesk.desk import Desk, Handover
from vcfdesk.logbook_work import Lookup
from vcfdesk.tabs.calculation import CalculationPage
from vcfdesk.tabs.page import Commands
from vcfdesk.tabs.tickets.meter_paper import MeterPaper
from vcfdesk.tabs.tickets.method import MethodView
from vcfdesk.tabs.tickets.paper import Paper
from vcfdesk.tabs.tickets.saved_names import SavedNames
from vcfdesk.tabs.tickets.tank_paper import TankPaper
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import action_bar, stacked
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import UNIT_OF
from vcfdesk.widgets.plot import VcfPlot
from vcfdesk.widgets.result_card import Offer, ResultCard
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.theme import ems, spacings
from vcfdesk.widgets.worker import Job
from vcfdesk.widgets.working import Working

_CARRIED = "carried entries"  # a key in a saved state
_ON_EVERY_TICKET = ("meter_factor", *OPENS_WITH)  # offered from the last ticket, but still to be read off this one
_SIDE_SHARE = 0.33
_LEAST_SIDE_EMS = 24


class TicketPage(CalculationPage):
    form: Paper

    def __init__(self, desk: Desk, name: str) -> None:
        self._follower = Follower(name)
        self._told_of_following = "", ""  # the entry whose change brought or cleared others, and the message
        self._last_texts: dict[str, str] = {}  # of the ticket before this one, in a stack
        self._varying: set[str] = set()  # the entries that were typed for that ticket
        super().__init__(desk, name)
        self._counting = Lookup(self)
        self._counting.finished.connect(self._show_today)
        desk.checks_changed.connect(self._count_today)
        self._count_today()

    def make_paper(self) -> Paper:
        kind = MeterPaper if self.calculation.name == "meter-ticket" else TankPaper
        return kind(self.calculation, self.desk.settings)

    def add_plots(self) -> None:
        self.plot = VcfPlot(is_close=True)
        self.views.add("Curve", self.plot)

    def show_plot(self, report: Report | None) -> None:
        self.plot.show_plot(report.plot if report else None, self.desk.settings.decimal_mark, report)

    def lay_out(self) -> None:
        self.form = self.make_paper()
        self.form.move_on, self.saved_names = self.move_on, SavedNames(self.desk, self.form)
        self.result, self.views = ResultCard(is_beside_a_ticket=True), Views("Views of the result")
        self.working, self.method = Working(is_stacked=True), MethodView()
        self.add_plots()
        self.views.add("Working", self.working)
        self.views.add("Method", self.method)
        self.area, self._side = (
            look.scrolled(self.form),
            look.panel(look.column(self.result, self.views, grows=self.views)),
        )
        body = look.with_margins(look.row(self.area, self._side, grows=self.area))
        self.setLayout(stacked(body, self.action_bar(), grows=body))
        self.form.arranged.connect(self.share_the_width)

    def action_bar(self) -> QWidget:
        self.today = look.link("", partial(self.desk.open_requested.emit, "logbook", "today"))
        self.today.hide()
        self.today.setToolTip("Show today's checks in the logbook")
        self.next_button = look.primary_button("Save and &next", self.save_and_next)
        self.next_button.setToolTip("Enter here, or Ctrl+Enter anywhere")
        look.on_enter(self.next_button, self.save_and_next)
        self.buttons = [look.button("&Print…", partial(self.output, "print")), look.button("&Save", self.save)]
        hint = self.form.hint
        hint.label.setIndent(ems(0.8))
        return action_bar(
            look.button("C&lear", self.clear), self.today, hint, *self.buttons, self.next_button, grows=hint
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.share_the_width()

    def share_the_width(self) -> None:
        """The paper has what it needs before the result has its third."""
        gaps_px = ems(2 * spacings().page + spacings().between_cards + 1)
        left_px = self.width() - self.form.minimumSizeHint().width() - gaps_px
        self._side.setFixedWidth(max(min(left_px, round(self.width() * _SIDE_SHARE)), ems(_LEAST_SIDE_EMS)))

    def show_lines(self, report: Report | None) -> None:
        super().show_lines(report)
        self.form.show_report(report)
        self.method.show_report(report)

    def _count_today(self) -> None:
        self._counting.ask(partial(self.desk.logbook.counts_saved_on, date.today()))

    def _show_today(self, job: Job[list[Count]]) -> None:
        try:
            counts = job.result()
        except FileError:  # it is told when something is saved
            counts = []
        self.today.setText(f"Today: {tally_in_words(counts)}")
        self.today.setVisible(bool(counts))

    # What follows the tank, the meter and the issuer

    def state(self) -> dict[str, str]:
        carried = sorted(self._follower.carried & self.form.all_texts().keys())
        return super().state() | ({_CARRIED: " ".join(carried)} if carried else {})

    def set_state(self, texts: Mapping[str, str]) -> None:
        self.form.fold_details()
        self._told_of_following = "", ""
        self._follower.start(texts, texts.get(_CARRIED, "").split())
        super().set_state(texts)

    def leave_the_example(self, edited: str) -> None:
        """The choices that shape the form stay, so that the box under the cursor does not move away."""
        others = [name for name in self.calculation.example.fields if name != edited and name in self.form.fields]
        self.form.empty(name for name in others if not self.form.fields[name].implied)
        self.desk.said.emit("The worked example is cleared. Edit ▸ Show the worked example brings it back.")

    def user_edited(self, name: str) -> None:
        super().user_edited(name)
        self._follower.note_typed(name, self.form.all_texts())
        self._follow(name)

    def catch_up(self) -> None:
        self._follow(self._told_of_following[0])
        super().catch_up()

    def _follow(self, name: str) -> None:
        """`name` is that of the entry that was typed last."""
        try:
            changes = self._follower.changes(self.form.all_texts(), self.records)
        except InputError:  # a strapping table that cannot be read is told at its box
            return
        for subject, entries in changes.items():
            self.form.fill(entries)
            self._told_of_following = name, self._followed_in_words(subject.word, entries)
        typed_in, words = self._told_of_following
        if words and name == typed_in:  # they stay while the rest of the name is typed
            self.desk.said.emit(words)
        else:
            self._told_of_following = "", ""

    def _followed_in_words(self, subject: str, entries: Mapping[str, str]) -> str:
        fields = self.form.fields
        brought = [fields[name].label for name, text in entries.items() if text]
        if brought:
            return f"Filled in for this {subject}: {', '.join(brought)}."
        return f"Cleared, as this is another {subject}: {', '.join(fields[name].label for name in entries)}."

    def saved(self, check: Check) -> None:
        remember_ticket(self.desk.logbook, self.calculation.name, check.fields)
        self._follower.note_saved(check.fields)

    # From one ticket to the next

    @property
    def path(self) -> list[Editor]:
        """The boxes that Enter visits: all at first, then those that are typed on each ticket. Tab reaches the rest."""
        boxes = [each for each in self.form.order if isinstance(each.box, QLineEdit)]
        had = (each for each in boxes if each.field.name in self._last_texts)
        return [each for each in had if each.field.name in self._varying or not each.text] or boxes

    def take_focus(self) -> None:
        self.form.focus_on(self.path[0].field.name)

    def after(self, editor: Editor) -> QWidget:
        """Where Enter goes."""
        order, path = self.form.order, self.path
        needed = self.error.field if self.error and self.error.missing else ""
        for later in order[order.index(editor) + 1 :] if editor in order else path:
            if later in path or later.field.name == needed:
                return later.box
        return self.next_button

    def move_on(self, editor: Editor) -> None:
        self.after(editor).setFocus(Qt.FocusReason.TabFocusReason)

    def _standing(self) -> dict[str, str]:
        """What stays through a stack of tickets."""
        choices = {name for name, field in self.calculation.fields.items() if field.choices and field.group != RUNS}
        belongings = {name for subject in self._follower.subjects for name in subject.entries} - OPENS_WITH.keys()
        stays = {*choices, *belongings, *STANDING_ENTRIES, "decimal"} - {READING_IS}
        return {name: text for name, text in self.state().items() if name in stays or name.startswith(UNIT_OF)}

    def _start_a_ticket(self, texts: Mapping[str, str]) -> None:
        carried = self._follower.of_named_subjects(texts, texts)
        self.load(Handover({**texts, _CARRIED: " ".join(carried)}))
        self.take_focus()

    def clear(self) -> None:
        """Leaves what stays through a stack of tickets. A second time, it empties that too."""
        standing = self._standing()
        if self.is_an_example or self.state().keys() <= {*standing, _CARRIED}:
            standing, self._last_texts = {}, {}
        self._start_a_ticket(standing)

    def save_and_next(self) -> None:
        if self.error:
            self.go_to(self.error.field)
            return
        was_an_example, said = self.is_an_example, self.save()
        if not said:
            return
        texts, standing = self.texts(), {} if was_an_example else self._standing()
        changed = {name for name, text in self._last_texts.items() if texts.get(name) != text}
        self._varying = (
            (texts.keys() - standing.keys()) | set(_ON_EVERY_TICKET) | changed.intersection(STANDING_ENTRIES)
        )
        self._last_texts = {} if was_an_example else texts
        for subject in () if was_an_example else self._follower.subjects:
            standing |= for_the_next_ticket(subject, texts)
        self._start_a_ticket(standing)
        self.desk.said.emit(said)

    def go_to(self, name: str) -> None:
        if name in self.form.editors:
            self.form.focus_on(name)

    def commands(self) -> Commands:
        return super().commands() | {"next": self.save_and_next}

    # What can be done about the result

    def offers(self) -> list[Offer]:
        return [*self._offer_of_the_proved_factor(), *super().offers()]

    def _offer_of_the_proved_factor(self) -> list[Offer]:
        editors = self.form.editors
        if "meter_factor" not in editors or not editors["equipment"].text:
            return []
        proved = self.records.proving_in_force(editors["equipment"].text, editors["date"].text)
        if not proved:
            return []
        factor = str(proved.composite if editors["composite"].text == "yes" else proved.factor)
        shown = localised(factor, self.desk.settings.decimal_mark)
        if editors["meter_factor"].text == shown:
            return []
        return [(f"Use {shown}, proved on {proved.day}", partial(self.form.fill, {"meter_factor": factor}))]

    def offers_for(self, method: Mapping[str, str]) -> list[Offer]:
        def use_and_save() -> None:
            self.form.fill(method)
            self.saved_names.save_method()

        return [*super().offers_for(method), ("Save it for this &issuer", use_and_save)]
