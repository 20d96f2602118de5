"""The window's arguments and its start, and what becomes of a fault once it is open."""

import argparse
import gc
import os
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QSize, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from vcfassets import VERSION
from vcfcore.storage.settings import load_settings
from vcfcore.titles import PAGE_TITLES
from vcfdesk.faults import logged, say_without_a_window
from vcfdesk.quick_start import spare_needless_work
from vcfdesk.widgets.asking import tell
from vcfdesk.widgets.locality import local_defaults
from vcfdesk.window import MainWindow

_SCREENSHOT_SIZE = QSize(1366, 768)


def report_fault(
    window: MainWindow, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """Logs an unexpected error, keeps the entries, and says so plainly."""
    said = logged(error)
    with suppress(Exception):  # the same fault may stand in the way
        window.remember()
        said += " Your entries are saved."
    tell(window, said)


def _log_if_fatal(kind: QtMsgType, context: object, text: str) -> None:
    """Qt ends the process itself after such a message, as when its platform plugin is missing."""
    if kind == QtMsgType.QtFatalMsg:
        text = logged(RuntimeError(text))
    if sys.stderr:
        print(text, file=sys.stderr)


def _give_up(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """With nobody at the window, a fault must end the program."""
    say_without_a_window(logged(error), is_unattended=True)
    QApplication.exit(3)


def _save_screenshot(window: MainWindow, path: Path) -> None:
    if not window.page.is_settled:
        QTimer.singleShot(50, partial(_save_screenshot, window, path))
        return
    saved = window.grab().save(str(path), "PNG")
    if not saved:
        print(f"{path} could not be written. Check the folder.", file=sys.stderr)
    QApplication.exit(0 if saved else 2)


def run(arguments: list[str] | None) -> int:
    parser = argparse.ArgumentParser(prog="vcfdesk", description="Recalculate custody tickets.")
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a ticket, a saved check, or a list of tickets"
    )
    parser.add_argument("--tab", choices=list(PAGE_TITLES), help="the tab to open")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="draw the window, save its picture and exit")
    parser.add_argument("--version", action="version", version=f"VCF Desk {VERSION}")
    options = parser.parse_args(arguments)
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & os.environ.keys():
        if not options.screenshot:
            parser.exit(2, "There is no display to open a window on. Use vcfdesk-cli, or --screenshot.\n")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if sys.platform == "win32":  # or the taskbar shows Python's icon
        import ctypes

        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("VCFDesk.VCFDesk")
    spare_needless_work()
    gc.disable()  # starting makes many objects and no garbage
    qInstallMessageHandler(_log_if_fatal)
    application = QApplication(["vcfdesk"])
    qInstallMessageHandler(None)
    size = _SCREENSHOT_SIZE if options.screenshot else None
    window = MainWindow(load_settings(local_defaults()), options.tab or "", size)
    window.ready.connect(gc.freeze)
    window.ready.connect(gc.enable)
    if options.file:
        window.ready.connect(partial(window.open_file, options.file))
    if options.screenshot:
        window.keeps_state = False
        window.ready.connect(lambda: QTimer.singleShot(100, partial(_save_screenshot, window, options.screenshot)))
        sys.excepthook = _give_up
    else:
        sys.excepthook = partial(report_fault, window)
    window.show()
    return application.exec()
