"""The menu bar. It names commands, and the window says which of them can be done and how."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenuBar

from vcfcore.titles import PAGE_TITLES, short_title
from vcfdesk.tabs.page import Commands
from vcfdesk.widgets.asking import telling_errors

_SEPARATOR = ("", "", "")
_NUMBERED = (
    "petroleum",
    "hydrometer",
    "asphalt",
    "aromatics",
    "lpg",
    "meter-ticket",
    "tank-ticket",
    "batch",
    "training",
)
_PAGE_KEYS = {name: f"Ctrl+{number}" for number, name in enumerate(_NUMBERED, 1)} | {
    "other": "Ctrl+0",
    "proving": "Ctrl+R",
    "survey": "Ctrl+G",
    "ship-shore": "Ctrl+Shift+G",
    "logbook": "Ctrl+L",
}
# Each entry's text, keys and command.
_MENUS = {
    "&File": (
        ("&Open…", "Ctrl+O", "open"),
        ("&Save in the logbook", "Ctrl+S", "save"),
        ("Save and &next", "Ctrl+Return; Ctrl+Enter", "next"),
        ("&Export this check…", "Ctrl+E", "export"),
        _SEPARATOR,
        ("&Print…", "Ctrl+P", "print"),
        ("Print pre&view…", "", "preview"),
        ("Save as P&DF…", "Ctrl+Shift+P", "pdf"),
        _SEPARATOR,
        ("&Back up the logbook…", "", "back-up"),
        ("&Restore a backup…", "", "restore"),
        _SEPARATOR,
        ("E&xit", "Ctrl+Q", "exit"),
    ),
    "&Edit": (
        ("Bring back the &earlier entries", "Ctrl+Z", "undo"),
        ("Paste a &ticket or a list", "Ctrl+V", "paste"),
        ("&Copy the result", "Ctrl+Shift+C", "copy"),
        ("&Go to or from the ticket's figures", "F6", "switch"),
        ("C&lear", "Ctrl+N", "clear"),
        ("Show the &worked example", "", "example"),
        _SEPARATOR,
        ("&Preferences…", "Ctrl+,", "preferences"),
    ),
    "&View": tuple((short_title(title), _PAGE_KEYS[name], f"show {name}") for name, title in PAGE_TITLES.items()),
    "&Tools": (
        ("Make a &table…", "Ctrl+T", "tables"),
        ("&Convert…", "Ctrl+U", "convert"),
        ("Tan&ks…", "Ctrl+K", "tanks"),
        ("&Layouts…", "", "layouts"),
        _SEPARATOR,
        ("Compare &editions…", "", "editions"),
        ("Hydrometer result to a meter ticket", "Ctrl+Shift+M", "carry to meter-ticket"),
        ("Hydrometer result to a tank ticket", "Ctrl+Shift+T", "carry to tank-ticket"),
        ("Hydrometer result to a proving", "", "carry to proving"),
    ),
    "&Help": (("&Manual", "F1", "manual"), ("&Self-test…", "", "selftest"), ("&About VCF Desk", "", "about")),
}


class Menus:
    def __init__(self, bar: QMenuBar, commands: Callable[[], Commands]) -> None:
        self._bar, self._commands = bar, commands
        self._menus = {title: bar.addMenu(title) for title in _MENUS}
        self._actions: dict[str, QAction] = {}

    def fill(self) -> None:
        for title, entries in _MENUS.items():
            for text, keys, name in entries:
                if name:
                    self._actions[name] = self._menus[title].addAction(text, partial(self._run, name))
                    self._actions[name].setShortcuts(QKeySequence.listFromString(keys) if keys else [])
                else:
                    self._menus[title].addSeparator()

    def _run(self, name: str) -> None:
        with telling_errors(self._bar.window()):
            if command := self._commands().get(name):
                command()

    def follow_page(self) -> None:
        commands = self._commands()
        for name, action in self._actions.items():
            action.setEnabled(name in commands)
