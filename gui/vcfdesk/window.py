"""The main window. It paints its frame first; each tab's modules are imported when that tab is opened."""

from collections.abc import Mapping
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSize, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow

from vcfcore.errors import FileError
from vcfcore.storage.settings import Settings, save_settings
from vcfcore.titles import STANDARD_TITLES, TICKET_TITLES
from vcfdesk.desk import Desk, Page
from vcfdesk.menus import Menus
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import tell, telling_errors
from vcfdesk.widgets.lazy_tabs import LazyTabs

if TYPE_CHECKING:
    from vcfcore.capacity import Tank
    from vcfcore.storage.checks import Check
    from vcfcore.worksheet import Worksheet
    from vcfdesk.tabs.calculation import CalculationTab

_OTHER_TABS = {"tickets": "Tickets", "batch": "Batch", "training": "Training"}


class MainWindow(QMainWindow):
    ready = Signal()  # the first tab is built

    def __init__(self, settings: Settings, tab: str = "") -> None:
        super().__init__()
        self.desk, self._as_saved = Desk(settings), deepcopy(settings)
        self.is_ready, self._has_painted, self.keeps_state = False, False, True
        self._first_tab = tab or settings.tab
        self.setWindowTitle("VCF Desk")
        self.tabs = LazyTabs()
        for name, title in (STANDARD_TITLES | _OTHER_TABS).items():
            self.tabs.add(name, title, partial(self._make_tab, name))
        self.setCentralWidget(self.tabs)
        self.tabs.select(self._tab_holding(self._first_tab))
        self.menus = Menus(self)
        self.desk.said.connect(lambda text: self.statusBar().showMessage(text, 8000))
        self.desk.open_requested.connect(self.open_entries)
        self.statusBar()
        if not self.restoreGeometry(QByteArray.fromBase64(settings.geometry.encode())):
            self.resize(self.screen().availableSize().boundedTo(QSize(1366, 730)))

    @staticmethod
    def _tab_holding(name: str) -> str:
        return "tickets" if name in TICKET_TITLES else name

    def _make_tab(self, name: str) -> Page:
        if name == "tickets":
            from vcfdesk.tabs.tickets import TicketsTab

            return TicketsTab(self.desk)
        if name == "batch":
            from vcfdesk.tabs.batch.tab import BatchTab

            return BatchTab(self.desk)
        if name == "training":
            from vcfdesk.tabs.training.tab import TrainingTab

            return TrainingTab(self.desk)
        from vcfcore.calculations.catalogue import CALCULATIONS
        from vcfdesk.tabs.calculation import CalculationTab

        return CalculationTab(self.desk, CALCULATIONS[name])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._has_painted:
            self._has_painted = True
            QTimer.singleShot(0, self, self._finish_opening)

    def _finish_opening(self) -> None:
        self.setWindowIcon(look.icon("vcfdesk"))
        self.menus.fill()
        self.show_tab(self._first_tab).take_focus()
        self.tabs.currentChanged.connect(self.menus.follow_page)
        self.desk.result_changed.connect(self.menus.follow_page_soon)
        self.menus.follow_page()
        self.is_ready = True
        self.ready.emit()

    @property
    def page(self) -> Page:
        return self.tabs.page().current

    def show_tab(self, name: str) -> Page:
        """By the name of a calculation, "batch" or "training"."""
        self.tabs.blockSignals(True)
        self.tabs.select(self._tab_holding(name))
        self.tabs.blockSignals(False)
        self.tabs.page().select(name)
        self.menus.follow_page()
        return self.page

    def calculation_tab(self, name: str) -> "CalculationTab":
        from vcfdesk.tabs.calculation import CalculationTab

        page = self.show_tab(name)
        assert isinstance(page, CalculationTab)
        return page

    def open_entries(self, name: str, entries: "Mapping[str, str] | Worksheet", tank: "Tank | None") -> None:
        tab = self.calculation_tab(name)
        if isinstance(entries, Mapping):
            tab.load(entries, tank)
            tab.take_focus()
        else:
            tab.take_liquid_from(entries)

    def open_check(self, check: "Check") -> None:
        remark = f"Reopened from the check saved on {check.when}."
        self.calculation_tab(check.report.calculation).load(check.fields, check.tank, remark)
        if changes := check.changes_since():
            tell(self, f"The tab shows today's figures, not the saved ones. {changes}")

    def open_file(self, path: Path) -> None:
        from vcfcore.storage.checks import SUFFIX, read_check

        with telling_errors(self):
            if path.suffix.lower() in (SUFFIX, ".json"):
                self.open_check(read_check(path))
            else:
                self.show_tab("batch").open_file(path)

    def remember(self) -> None:
        settings = self.desk.settings
        for tab in self.tabs.built.values():
            tab.remember()
        if self.is_ready:
            settings.tab = self.page.manual_page
        settings.geometry = bytes(self.saveGeometry().toBase64().data()).decode()
        if self.keeps_state:
            save_settings(settings, self._as_saved)
            self._as_saved = deepcopy(settings)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.is_ready:
            self.desk.logbook_changed.emit()  # another window may have changed a tank

    def closeEvent(self, event: QCloseEvent) -> None:
        try:
            self.remember()
        except FileError as error:
            self.desk.said.emit(str(error))  # no reason to hold the user in the program
        super().closeEvent(event)
