"""Choosing the days under review: a step back or forward, or any others from a menu."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QWidget

from vcfcore.errors import InputError
from vcfcore.review.period import ALL_DATES, EXAMPLES, Period, month_of, period_meant, saved_today, year_of
from vcfcore.storage.settings import Settings
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.theme import ems

_TITLE_SCALE = 1.15


class DatesDialog(ToolDialog):
    def __init__(self, parent: QWidget, settings: Settings, then: Callable[[Period], object]) -> None:
        super().__init__(parent, "Other dates", 42, 14, "review")
        self._is_day_first, self._then = settings.is_day_first, then
        self.dates, self.meaning = QLineEdit(), look.label(EXAMPLES, "quiet", wrap=True)
        card = Card(look.row(look.captioned("&Dates", self.dates), self.dates), self.meaning, None)
        self._show = look.primary_button("&Show", self._choose)
        self._show.setDefault(True)
        self.lay_out(card, grows=card, primary=self._show, closing_word="Cancel")
        self.dates.textChanged.connect(self._echo)
        self.dates.setFocus()

    def _echo(self) -> None:
        try:
            self.meaning.show_as(f"Read as {period_meant(self.dates.text(), self._is_day_first).title}.", "quiet")
        except InputError:  # it may only be unfinished
            self.meaning.show_as(EXAMPLES, "quiet")

    def _choose(self) -> None:
        try:
            period = period_meant(self.dates.text(), self._is_day_first)
        except InputError as error:
            self.meaning.show_as(str(error), "differs")
            return
        self.accept()
        self._then(period)


class PeriodChooser(QWidget):
    chosen = Signal(object)  # by the user

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings, self._period = settings, month_of(date.today())
        self.back = self._step_button("\N{SINGLE LEFT-POINTING ANGLE QUOTATION MARK}", "Earlier", "Alt+Left", -1)
        self.forward = self._step_button("\N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK}", "Later", "Alt+Right", 1)
        self.title = look.as_part(look.menu_button("", self._menu()), "heading")
        self.title.setFont(look.sized(_TITLE_SCALE, bold=True))
        self.title.setAccessibleName("Dates")
        row = look.row(self.back, self.title, self.forward)
        row.setSpacing(ems(0.3))
        self.setLayout(row)
        self.show_period(self._period)

    def _step_button(self, sign: str, name: str, keys: str, step: int) -> QPushButton:
        button = look.button(sign, lambda: self.chosen.emit(self._period.stepped(step)))
        button.setAccessibleName(name)
        button.setShortcut(QKeySequence(keys))
        button.setToolTip(f"{name} ({keys})")
        return button

    def _menu(self) -> QMenu:
        def choose(period: Callable[[], Period]) -> None:
            self.chosen.emit(period())

        periods: dict[str, Callable[[], Period]] = {
            "Saved &today": saved_today,
            "This &month": lambda: month_of(date.today()),
            "This &year": lambda: year_of(date.today()),
            "&All dates": lambda: ALL_DATES,
        }
        menu = QMenu(self)
        for text, period in periods.items():
            menu.addAction(text, partial(choose, period))
        menu.addAction("&Other dates…", lambda: DatesDialog(self, self._settings, self.chosen.emit).open())
        return menu

    def show_period(self, period: Period) -> None:
        self._period = period
        self.title.setText(period.title)
        self.back.setEnabled(period.has_both_ends)
        self.forward.setEnabled(period.has_both_ends)
