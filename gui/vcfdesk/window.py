"""The main window. It paints its frame first; each tab's modules are imported when that tab is opened."""

from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from vcfcore.errors import FileError
from vcfcore.storage.settings import Settings, save_settings
from vcfcore.titles import STANDARD_TITLES, TICKET_TITLES, TITLES
from vcfdesk.desk import Desk
from vcfdesk.late import late
from vcfdesk.menus import Menus
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.lazy_tabs import LazyTabs
from vcfdesk.widgets.theme import follow_theme, ring_the_focus, use_theme

_OTHER_TABS = {
    "tickets": ("Tickets", "tabs.tickets.tab:TicketsTab"),
    "batch": ("Batch", "tabs.batch.tab:BatchTab"),
    "training": ("Training", "tabs.training.tab:TrainingTab"),
}
_DIALOGS = {
    "logbook": "LogbookDialog",
    "preferences": "PreferencesDialog",
    "tables": "TablesDialog",
    "convert": "ConvertDialog",
    "tanks": "TanksDialog",
    "selftest": "SelfTestDialog",
    "about": "AboutDialog",
}
_FILE_COMMANDS = {"open": "ask_and_open", "paste": "paste", "back-up": "back_up", "restore": "restore"}


class MainWindow(QMainWindow):
    ready = Signal()  # the first tab is built

    def __init__(self, settings: Settings, tab: str = "") -> None:
        super().__init__()
        self.desk, self._as_saved = Desk(settings), deepcopy(settings)
        self.is_ready, self._has_painted, self.keeps_state = False, False, True
        self._first_tab = tab or settings.tab
        self.setWindowTitle("VCF Desk")
        self.tabs = LazyTabs[Page]()
        for name, title in STANDARD_TITLES.items():
            self.tabs.add(name, title, partial(self._make_tab, "tabs.calculation:CalculationTab", name))
        for name, (title, kind) in _OTHER_TABS.items():
            self.tabs.add(name, title, partial(self._make_tab, kind))
        self.setCentralWidget(self.tabs)
        self.tabs.select(self._tab_holding(self._first_tab))
        self.menus = Menus(self.menuBar(), self._commands)
        self.desk.said.connect(lambda text: self.statusBar().showMessage(text, 8000))
        self.desk.open_requested.connect(lambda name, given: self.show_tab(name).receive(given))
        self.statusBar()
        self.setAcceptDrops(True)
        self._theme = "system"
        self._use_theme()
        if not self.restoreGeometry(QByteArray.fromBase64(settings.geometry.encode())):
            self.resize(self.screen().availableSize().boundedTo(QSize(1366, 730)))

    @staticmethod
    def _tab_holding(name: str) -> str:
        return "tickets" if name in TICKET_TITLES else name

    def _make_tab(self, kind: str, *arguments: str) -> Page:
        page: Page = late(kind)(self.desk, *arguments)
        return page

    def _commands(self) -> Commands:
        def show_dialog(module: str, kind: str) -> None:
            late(f"dialogs.{module}:{kind}")(self.desk, self).show()

        def work_with_files(function: str) -> None:
            late(f"dialogs.files:{function}")(self.desk, self)

        def go_to(name: str) -> None:
            self.show_tab(name).take_focus()

        return {
            **{name: partial(show_dialog, name, kind) for name, kind in _DIALOGS.items()},
            **{name: partial(work_with_files, function) for name, function in _FILE_COMMANDS.items()},
            **{f"show {name}": partial(go_to, name) for name in (*TITLES, *_OTHER_TABS)},
            "manual": lambda: late("dialogs.manual:ManualDialog")(self, self.page.manual_page).show(),
            "exit": self.close,
            **self.page.commands(),
        }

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
        self.desk.result_changed.connect(lambda: QTimer.singleShot(0, self, self.menus.follow_page))  # once it is built
        self.desk.preferences_changed.connect(self._keep_preferences, Qt.ConnectionType.QueuedConnection)
        self.desk.preferences_changed.connect(self._use_theme)
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._focus_moved)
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

    def open_file(self, path: Path) -> None:
        late("dialogs.files:open_file")(self.desk, self, path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        late("dialogs.files:take")(self.desk, self, event.mimeData())

    def _use_theme(self) -> None:
        if self.desk.settings.theme != self._theme:
            self._theme = self.desk.settings.theme
            use_theme(self._theme)

    def _focus_moved(self, old: QWidget | None, new: QWidget | None) -> None:
        if new and (new.window() is self or new.window().parentWidget()):
            ring_the_focus(new)

    def _keep_preferences(self) -> None:
        with telling_errors(self):
            self.remember()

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
        elif event.type() == QEvent.Type.PaletteChange and self.is_ready:
            QTimer.singleShot(0, self, follow_theme)

    def closeEvent(self, event: QCloseEvent) -> None:
        try:
            self.remember()
        except FileError as error:
            self.desk.said.emit(str(error))  # no reason to hold the user in the program
        super().closeEvent(event)
