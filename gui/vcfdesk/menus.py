"""The menu bar, and what its commands do."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMessageBox

from vcfcore.titles import TITLES
from vcfdesk.widgets.asking import ask_source, ask_target, confirm, tell, telling_errors

if TYPE_CHECKING:
    from vcfdesk.tabs.calculation import CalculationTab
    from vcfdesk.window import MainWindow


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.window = window
        self._menus = [window.menuBar().addMenu(title) for title in ("&File", "&Edit", "&View", "&Tools", "&Help")]
        self._conditions: dict[QAction, Callable[[], bool]] = {}

    def fill(self) -> None:
        window = self.window
        file, edit, view, tools, help_menu = (partial(self._add, index) for index in range(5))

        def prints() -> bool:
            return window.page.can_print

        def calculates() -> bool:
            return window.page.manual_page in TITLES

        def has_check() -> bool:
            return calculates() and prints()

        def has(name: str) -> Callable[[], bool]:
            return lambda: has_check() and name in self._tab.form.texts()

        file("&Open…", "Ctrl+O", self._open)
        file("&Save in the logbook", "Ctrl+S", lambda: self._tab.save(), has_check)
        file("&Export this check…", "Ctrl+E", self._export, has_check)
        file("&Logbook…", "Ctrl+L", self._dialog("logbook", "LogbookDialog"), last=True)
        file("&Print…", "Ctrl+P", lambda: window.page.output("print"), prints)
        file("Print pre&view…", "", lambda: window.page.output("preview"), prints)
        file("Save as P&DF…", "Ctrl+Shift+P", lambda: window.page.output("pdf"), prints, last=True)
        file("&Back up the logbook…", "", self._back_up)
        file("&Restore a backup…", "", self._restore, last=True)
        file("E&xit", "Ctrl+Q", window.close)
        edit("&Copy the result", "Ctrl+Shift+C", lambda: self._tab.answer.copy(), has_check)
        edit("&Go to or from the ticket's figures", "F6", lambda: self._tab.switch_focus(), calculates)
        edit("C&lear", "Ctrl+N", lambda: window.page.clear(), last=True)
        edit("&Preferences…", "Ctrl+,", self._dialog("preferences", "PreferencesDialog"))
        titles = TITLES | {"batch": "Batch", "training": "Training"}
        for number, (name, title) in enumerate(titles.items(), 1):
            view(title, f"Ctrl+{number}", partial(self._go_to, name))
        tools("Make a &table…", "Ctrl+T", self._dialog("tables", "TablesDialog"))
        tools("&Convert…", "Ctrl+U", self._dialog("convert", "ConvertDialog"))
        tools("Tan&ks…", "Ctrl+K", self._dialog("tanks", "TanksDialog"), last=True)
        tools("Compare &editions…", "", lambda: self._tab.compare_editions(), has("edition"))
        for name, key in (("meter-ticket", "meter"), ("tank-ticket", "tank")):
            text = f"Hydrometer result to a {key} ticket"
            tools(text, f"Ctrl+Shift+{key[0].upper()}", partial(self._carry_to, name), has("reading"))
        help_menu("&Manual", "F1", self._dialog("manual", "ManualDialog"))
        help_menu("&Self-test…", "", self._dialog("selftest", "SelfTestDialog"))
        help_menu("&About VCF Desk", "", self._dialog("about", "AboutDialog"))

    def _add(
        self,
        menu: int,
        text: str,
        keys: str,
        command: Callable[[], object],
        condition: Callable[[], bool] | None = None,
        last: bool = False,
    ) -> None:
        def run() -> None:
            with telling_errors(self.window):
                if condition is None or condition():
                    command()

        action = self._menus[menu].addAction(text, run)
        action.setShortcut(QKeySequence(keys))
        if condition:
            self._conditions[action] = condition
        if last:
            self._menus[menu].addSeparator()

    def follow_page(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(condition())

    def follow_page_soon(self) -> None:
        """For a page that may still be under construction."""
        QTimer.singleShot(0, self, self.follow_page)

    @property
    def _tab(self) -> "CalculationTab":
        from vcfdesk.tabs.calculation import CalculationTab

        page = self.window.page
        assert isinstance(page, CalculationTab)
        return page

    def _dialog(self, module: str, name: str) -> Callable[[], object]:
        return lambda: getattr(import_module(f"vcfdesk.dialogs.{module}"), name)(self.window).show()

    def _go_to(self, name: str) -> None:
        self.window.show_tab(name).take_focus()

    def _carry_to(self, name: str) -> None:
        assert self._tab.sheet
        self.window.open_entries(name, self._tab.sheet, None)

    def _open(self) -> None:
        kinds = "Saved checks and ticket lists (*.vcfcheck *.json *.csv *.tsv *.txt *.xlsx *.xls *.ods)"
        if path := ask_source(self.window, "Open", kinds):
            self.window.open_file(path)

    def _export(self) -> None:
        from vcfdesk.dialogs.logbook import export_check

        export_check(self.window, self._tab.check())

    def _back_up(self) -> None:
        if path := ask_target(self.window, "Back up the logbook", "logbook-backup", {".sqlite": "Logbook"}):
            self.window.desk.logbook.back_up(path)
            self.window.desk.said.emit(f"The logbook is backed up in {path}.")

    def _restore(self) -> None:
        window = self.window

        def restore() -> None:
            assert path
            kept = window.desk.logbook.restore(path)
            window.desk.logbook_changed.emit()
            text = "The backup is restored." + f" The logbook that it replaced is kept as {kept}." * bool(kept)
            tell(window, text, QMessageBox.Icon.Information)

        if path := ask_source(window, "Restore a backup", "Logbook (*.sqlite)"):
            confirm(window, f"Replace the logbook, tanks and training records with {path.name}?", "Restore", restore)
