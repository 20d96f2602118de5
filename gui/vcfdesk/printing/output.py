"""Print, preview and Save as PDF. Each returns whether something came out."""

import time

from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from vcfcore.storage.settings import Settings
from vcfdesk.printing.document import page_layout, paint, write_pdf
from vcfdesk.printing.printout import Printout
from vcfdesk.widgets.asking import ask_target, tell
from vcfdesk.widgets.worker import result_with_progress, run_with_progress

_UNSEEN_S = 0.5


def _printer(settings: Settings) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageLayout(page_layout(settings))
    return printer


def print_out(parent: QWidget, printout: Printout, settings: Settings, name: str) -> bool:
    printer = _printer(settings)
    printer.setDocName(name)
    dialog, opened = QPrintDialog(printer, parent), time.monotonic()
    if not dialog.exec():
        # With no printer, the dialog of Windows returns unseen. Elsewhere it offers a file instead.
        if not QPrinterInfo.availablePrinterNames() and time.monotonic() - opened < _UNSEEN_S:
            tell(parent, "No printer is installed. Add one in the system's settings, or use Save as PDF.")
        return False
    return run_with_progress(parent, "Printing…", lambda progress: paint(printout(progress), printer))


def preview(parent: QWidget, printout: Printout, settings: Settings, name: str) -> bool:
    documents = result_with_progress(parent, "Laying out…", lambda progress: list(printout(progress)))
    if documents is None:
        return False
    printer = _printer(settings)  # the dialog does not keep it alive
    printer.setDocName(name)
    dialog = QPrintPreviewDialog(printer, parent)
    dialog.resize(860, 700)
    dialog.paintRequested.connect(lambda device: paint(documents, device))
    return bool(dialog.exec())


def save_pdf(parent: QWidget, printout: Printout, settings: Settings, name: str) -> bool:
    path = ask_target(parent, settings, "Save as PDF", name, {".pdf": "PDF"})
    if path is None:
        return False
    return run_with_progress(parent, "Writing…", lambda progress: write_pdf(printout(progress), path, settings))


def put_out(way: str, parent: QWidget, printout: Printout, settings: Settings, name: str) -> bool:
    return {"print": print_out, "preview": preview, "pdf": save_pdf}[way](parent, printout, settings, name)
