"""The review's page: the period and the filters, the counts, the difference by day, and the tickets."""

from collections.abc import Iterable
from datetime import date
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from vcfcore.errors import FileError, LogbookHeldError
from vcfcore.quantities.figures import for_reading
from vcfcore.review.columns import entry_in_words
from vcfcore.review.period import ALL_DATES, Period, month_of, saved_today
from vcfcore.review.selection import Filters, Review, counted_as, distinct, issuer_of, review_of, site_of
from vcfcore.review.totals import Bar, Total
from vcfcore.storage.particulars import name_key
from vcfdesk.desk import Desk
from vcfdesk.logbook_work import BEING_READ, Lookup
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.logbook.actions import Actions
from vcfdesk.tabs.logbook.day_chart import DayChart
from vcfdesk.tabs.logbook.outputs import sheets_of
from vcfdesk.tabs.logbook.periods import PeriodChooser
from vcfdesk.tabs.logbook.table import TicketTable
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import stacked, table_card, top_bar
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.hint import Hint
from vcfdesk.widgets.theme import ems, is_narrow
from vcfdesk.widgets.tiles import OutcomeTiles
from vcfdesk.widgets.worker import Job

_UNSETTLED = "Unsettled difference"
_SHARE_WHEN_NARROW = 0.75  # of a filter's width
_HOW_TO_FILL_IT = "Save a check, or a whole batch, and it is listed here under its ticket's date."


def _offer_names(chooser: Chooser, all_words: str, names: Iterable[str]) -> None:
    """The chosen name stays, even in a month that has no ticket of it."""
    chosen = chooser.value
    offered = {name: name for name in distinct([*filter(None, [chosen]), *names])}
    chooser.offer({"": all_words} | offered)
    chooser.choose(chosen)


class LogbookPage(Page):
    manual_page = "review"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._chosen_period: Period | None = None  # until there is one, it is the month of the check saved last
        self._why_nothing = ""  # while the logbook cannot be read
        self.review = self._nothing_of(month_of(date.today()))
        self._lookup = Lookup(self)
        self.tiles, self.chart, self.grid = OutcomeTiles(), DayChart(), TicketTable()
        self.doing = Actions(self, self.grid)
        card = self._table_card()
        body = look.with_margins(look.column(self.tiles, self.chart, card, grows=card))
        self.setLayout(stacked(self._top_bar(), body, self.doing.bar(), grows=body))
        self._connect()
        self._list()

    def _top_bar(self) -> QWidget:
        self.periods = PeriodChooser(self.desk.settings)
        self.issuer, self.site = Chooser({"": "All issuers"}, "Issuer"), Chooser({"": "All sites"}, "Site")
        self.search = QLineEdit(placeholderText="Search tickets")
        self.search.setAccessibleName("Search")
        for box, width_ems in ((self.issuer, 14), (self.site, 12.5), (self.search, 20)):
            box.setFixedWidth(ems(width_ems * (_SHARE_WHEN_NARROW if is_narrow() else 1)))
        return top_bar(self.periods, self.issuer, self.site, self.search, None)

    def _table_card(self) -> QWidget:
        self.detail, self.notice = Hint(), look.label(role="quiet", wrap=True)
        self.detail.label.setIndent(ems(0.6))
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._wider = look.link("Look under all dates", partial(self._choose_period, ALL_DATES))
        self._in_place_of_rows = look.panel(look.column(None, self.notice, look.row(None, self._wider, None), None))
        card = table_card(self.grid)
        card.rows.addWidget(self.detail)
        card.rows.addWidget(self._in_place_of_rows)
        return card

    def _connect(self) -> None:
        self.periods.chosen.connect(self._choose_period)
        self.issuer.activated.connect(self._filter)
        self.site.activated.connect(self._filter)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self.doing.open)
        self.tiles.chosen.connect(self._list)
        self.doing.shows_superseded.toggled.connect(self._list)
        self.chart.plot.clicked.connect(self._choose_the_tickets_of)
        self.grid.activated.connect(self.doing.open)
        self.grid.selectionModel().selectionChanged.connect(self._follow_the_choice)
        self._lookup.finished.connect(self._take)
        self._lookup.delayed.connect(self._tell_of_a_delay)
        for changed in (self.desk.checks_changed, self.desk.logbook_changed, self.desk.preferences_changed):
            changed.connect(self._read_if_shown)

    # Reading the logbook

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._read()

    def _read_if_shown(self) -> None:
        if self.isVisible():
            self._read()

    def _read(self) -> None:
        self._lookup.ask(partial(review_of, self.desk.logbook, self._chosen_period, Filters(), self.desk.settings))

    def _take(self, job: Job[Review]) -> None:
        self.is_settled = True
        try:
            self.review = job.result()
        except LogbookHeldError:  # it goes on waiting for as long as it is looked at
            self._read_if_shown()
            return
        except FileError as error:
            self._show_nothing(str(error))
            return
        self._why_nothing = ""
        self._filter()

    def _nothing_of(self, period: Period) -> Review:
        return Review(period, [], Filters(), self.desk.settings.is_day_first)

    def _tell_of_a_delay(self, why: str) -> None:
        """A long list stays in sight while it is only being read again."""
        is_read_again = bool(self.review.of_the_period) and self._chosen_period in (None, self.review.period)
        self.is_settled = why != BEING_READ
        if why != BEING_READ or not is_read_again:
            self._show_nothing(why)

    def _show_nothing(self, why: str) -> None:
        """What was shown before may no longer be true."""
        self.review = self._nothing_of(self._chosen_period or self.review.period)
        self._why_nothing = why
        self._list()

    # Showing it

    def _choose_period(self, period: Period) -> None:
        self._chosen_period = period
        self._read()

    def _filter(self) -> None:
        entries = self.review.of_the_period
        _offer_names(self.issuer, "All issuers", map(issuer_of, entries))
        issuer = name_key(self.issuer.value)
        of_the_issuer = [each for each in entries if name_key(issuer_of(each)) == issuer] if issuer else entries
        _offer_names(self.site, "All sites", map(site_of, of_the_issuer))
        self.review = self.review.narrowed(Filters(self.issuer.value, self.site.value, self.search.text().strip()))
        self._list()

    def _list(self) -> None:
        review, mark, outcomes = self.review, self.desk.settings.decimal_mark, self.tiles.outcomes
        entries = review.entries if self.doing.shows_superseded.isChecked() else review.counted
        shown = [each for each in entries if counted_as(each) in outcomes]
        self.periods.show_period(review.period)
        self._show_the_tiles(mark)
        self.chart.show_entries(review, [each for each in shown if not each.superseded_by], mark)
        self.chart.setVisible(bool(review.entries))
        self.grid.show_entries(review, shown, mark)
        self._say_why_there_are_no_rows("" if shown else self._why_nothing or self._none_found())
        self._follow_the_choice()

    def _show_the_tiles(self, mark: str) -> None:
        if self._why_nothing:
            self.tiles.show_no_counts(_UNSETTLED)
            return
        total = Total.of(self.review.unsettled)
        self.tiles.show_counts(self.review.counts, mark)
        if not total.values:
            self.tiles.show_total(_UNSETTLED, for_reading(total.difference_text, mark) or "None")
            return
        unpriced = f", {total.unpriced} not priced" if total.unpriced else ""
        caption, figure = f"{_UNSETTLED}, {total.difference_text}", total.value_text + unpriced
        self.tiles.show_total(for_reading(caption, mark), for_reading(figure, mark))

    def _none_found(self) -> str:
        if self.review.of_the_period:
            return f"No ticket fits this choice: {self.review.title}."
        return f"No ticket: {self.review.period.title}. {_HOW_TO_FILL_IT}"

    def _say_why_there_are_no_rows(self, words: str) -> None:
        self.notice.setText(words)
        self._wider.setVisible(not self._why_nothing and self.review.period != ALL_DATES)
        self._in_place_of_rows.setVisible(bool(words))
        self.grid.setVisible(not words)
        self.detail.setVisible(not words)

    def _choose_the_tickets_of(self, bar: Bar) -> None:
        self.grid.choose(lambda entry: bool(entry.difference) and bar.first <= self.review.day_of(entry) <= bar.last)

    def _follow_the_choice(self) -> None:
        chosen = self.grid.chosen
        self.detail.say(entry_in_words(chosen[0], self.desk.settings.decimal_mark) if len(chosen) == 1 else "")
        self.doing.follow(self.review)
        self.desk.result_changed.emit()

    # What the window asks of it

    def take_focus(self) -> None:
        self.search.setFocus()

    def receive(self, given: object) -> None:
        """It is asked for a period's checks, or else for the day's."""
        self.clear()
        self._choose_period(given if isinstance(given, Period) else saved_today())
        self.grid.setFocus()

    def clear(self) -> None:
        self.tiles.choose(None)
        self.issuer.choose("")
        self.site.choose("")
        with QSignalBlocker(self.search):
            self.search.clear()
        self._filter()

    @property
    def can_print(self) -> bool:
        return bool(self.grid.selected_rows())

    def commands(self) -> Commands:
        return super().commands() | ({"export": self.doing.export_the_check} if self.can_print else {})

    def printout(self) -> Printout:
        chosen = self.grid.chosen
        self.print_name = "Tickets checked" if len(chosen) > 1 else f"{chosen[0].title} {chosen[0].particulars.ticket}"
        return sheets_of(self.desk, self.review, chosen)
