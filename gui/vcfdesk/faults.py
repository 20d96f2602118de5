"""A fault of the program's own: written down where the user can find it. This needs neither Qt nor the core's
libraries.
"""

from datetime import datetime
from pathlib import Path

from vcfassets import VERSION


def logged(error: BaseException) -> str:
    """Appends the traceback to errors.log, and returns what to tell the user."""
    import traceback  # 5 ms of every start, for what should never happen

    said = f"VCF Desk met a fault of its own ({type(error).__name__}: {str(error)[:200]})."
    try:
        from vcfcore.files import data_folder  # a broken installation may be the fault

        folder = data_folder()
    except ImportError:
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
