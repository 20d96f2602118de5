"""The main window. It paints its frame first; each place's modules are imported when that place is opened."""

from copy import deepcopy
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QPaintEvent
from PySide6.QtWidgets import QMainWindow

from vcfcore.errors import FileError
from vcfcore.storage.settings import Settings, save_settings
from vcfcore.titles import PAGE_TITLES, REPORT_TITLES, TICKET_TITLES
from vcfdesk.desk import READING, Desk
from vcfdesk.late import late
from vcfdesk.menus import Menus
from vcfdesk.quick_start import import_pyqtgraph
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look, theme
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.lazy_pages import LazyPages
from vcfdesk.widgets.rail import Rail
from vcfdesk.widgets.toast import Toast

USUAL_SIZE = QSize(1366, 730)
# Each place's title, and what builds it.
_PLACES = {
    "calculate": ("Calculate", "tabs.standard:calculate_place"),
    "tickets": ("Tickets", "tabs.tickets_place:TicketsPlace"),
    "batch": ("Batch", "tabs.batch.tab:BatchTab"),
    "logbook": ("Logbook", "tabs.logbook.page:LogbookPage"),
    "training": ("Training", "tabs.training.tab:TrainingTab"),
}
_DIALOGS = {
    "preferences": "PreferencesDialog",
    "tables": "TablesDialog",
    "convert": "ConvertDialog",
    "tanks": "TanksDialog",
    "layouts": "LayoutsDialog",
    "selftest": "SelfTestDialog",
    "about": "AboutDialog",
}
_FILE_COMMANDS = {"open": "ask_and_open", "paste": "paste", "back-up": "back_up", "restore": "restore"}


def _place_of(name: str) -> str:
    if name in _PLACES:
        return name
    return "tickets" if name in TICKET_TITLES or name in REPORT_TITLES or name.startswith(READING) else "calculate"


class MainWindow(QMainWindow):
    ready = Signal()  # the first page is built

    def __init__(self, settings: Settings, tab: str = "", size: QSize | None = None) -> None:
        """With no `size`, it opens as it was left, and is spaced to suit the screen."""
        room = size or QGuiApplication.primaryScreen().availableSize()
        theme.fit_to(room)
        theme.use_theme(settings.theme)
        super().__init__()
        self.desk, self._as_saved = Desk(settings), deepcopy(settings)
        self.is_ready, self._has_painted, self.keeps_state = False, False, True
        self._first_tab = tab or settings.tab
        self.setWindowTitle("VCF Desk")
        self.rail = Rail({name: title for name, (title, _) in _PLACES.items()})
        self.places = LazyPages(self._make_place, _place_of(self._first_tab))
        self.rail.buttons[self.places.name].setChecked(True)
        body = look.row(self.rail, self.places, grows=self.places)
        body.setSpacing(0)
        self.setCentralWidget(look.panel(body))
        self.menus, self.toast = Menus(self.menuBar(), self._commands), Toast(self)
        self.rail.chosen.connect(self._go_to)
        self.desk.said.connect(self.toast.say)
        self.desk.open_requested.connect(lambda name, given: self.show_tab(name).receive(given))
        self.setAcceptDrops(True)
        if size or not self.restoreGeometry(QByteArray.fromBase64(settings.geometry.encode())):
            self.resize(size or room.boundedTo(USUAL_SIZE))

    def _make_place(self, name: str) -> Page:
        place: Page = late(_PLACES[name][1])(self.desk)
        return place

    def _go_to(self, name: str) -> None:
        self.show_tab(name).take_focus()

    def _commands(self) -> Commands:
        def show_dialog(module: str, kind: str) -> None:
            late(f"dialogs.{module}:{kind}")(self.desk, self).show()

        def work_with_files(function: str) -> None:
            late(f"dialogs.files:{function}")(self.desk, self)

        return {
            **{name: partial(show_dialog, name, kind) for name, kind in _DIALOGS.items()},
            **{name: partial(work_with_files, function) for name, function in _FILE_COMMANDS.items()},
            **{f"show {name}": partial(self._go_to, name) for name in PAGE_TITLES},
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
        import_pyqtgraph()
        self.setWindowIcon(look.icon("vcfdesk"))
        self.menus.fill()
        self._go_to(self._first_tab)
        self.desk.result_changed.connect(lambda: QTimer.singleShot(0, self, self.menus.follow_page))  # once it is built
        self.desk.preferences_changed.connect(self._save_preferences, Qt.ConnectionType.QueuedConnection)
        self.desk.preferences_changed.connect(self._use_theme)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._use_theme)
        self.is_ready = True
        self.ready.emit()

    @property
    def page(self) -> Page:
        return self.places.page().current

    def show_tab(self, name: str) -> Page:
        """By the name of a place or of a calculation."""
        self.toast.hide()
        self.places.select(_place_of(name))
        self.places.page().select(name)
        self.rail.buttons[self.places.name].setChecked(True)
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
        theme.use_theme(self.desk.settings.theme)

    def _save_preferences(self) -> None:
        with telling_errors(self):
            self.remember()

    def remember(self) -> None:
        settings = self.desk.settings
        for place in self.places.built.values():
            place.remember()
        if self.is_ready:
            settings.tab = self.page.tab_name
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
