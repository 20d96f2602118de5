"""A fault of the program's own, written down where the user can find it. This needs no library that could be broken."""

import sys
from datetime import datetime
from pathlib import Path

from vcfassets import VERSION


def logged(error: BaseException) -> str:
    """Appends the traceback to errors.log, and returns what to tell the user."""
    import traceback  # 5 ms of every start, for what should never happen

    said = f"VCF Desk met an internal error ({type(error).__name__}: {str(error)[:200]})."
    try:
        from vcfcore.files import data_folder  # a broken installation may be the fault

        folder = data_folder()
    except Exception:
        folder = Path.home()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / "errors.log").open("a", encoding="utf-8") as log:
            log.write(
                f"{datetime.now():%Y-%m-%d %H:%M:%S} version {VERSION}\n{''.join(traceback.format_exception(error))}\n"
            )
    except OSError:
        return said
    return f"{said} The details are in {folder / 'errors.log'}."


def say_without_a_window(text: str, is_unattended: bool) -> None:
    """Under pythonw there is no standard error, so Windows itself is asked for a message box."""
    if sys.stderr:
        print(text, file=sys.stderr)
    if sys.platform == "win32" and not is_unattended:
        import ctypes

        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, text, "VCF Desk", error_icon)
