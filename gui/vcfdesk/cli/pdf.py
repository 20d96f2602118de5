"""The commands' PDFs. Only these need Qt and NumPy, so the commands load this module late."""

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from vcfcore.batch.listing import Column
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview
from vcfcore.reports.curves import plot_of
from vcfcore.reports.report import Report
from vcfcore.review.selection import Review
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Entry
from vcfcore.storage.settings import Settings, load_settings
from vcfcore.tools.selftest import Finding
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.printing.document import write_pdf
from vcfdesk.printing.printout import Document
from vcfdesk.printing.review import month_report, ticket_list
from vcfdesk.printing.sheet import self_test_report, verification_sheet
from vcfdesk.printing.summary import batch_summary
from vcfdesk.widgets.locality import local_defaults


def _write(path: Path, make: Callable[[Settings], Document], source: Path | None = None) -> None:
    if QGuiApplication.instance() is None:
        if sys.platform != "win32":  # there the offscreen platform has no fonts, and a display is always at hand
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QGuiApplication(["vcfdesk-cli"])
    settings = load_settings(local_defaults())
    write_pdf([make(settings)], path, settings, source)


def write_batch(path: Path, batch: Batch, overview: Overview, source: Path, by: Column | None) -> None:
    _write(path, partial(batch_summary, batch, overview, source.name, by), source)


def write_sheet(path: Path, sheet: Worksheet, report: Report, with_working: bool) -> None:
    check = Check.of(sheet, replace(report, plot=plot_of(sheet)))

    def sheet_for(settings: Settings) -> Document:
        return verification_sheet(check, replace(settings, prints_working=True) if with_working else settings)

    _write(path, sheet_for)


def write_ticket_list(path: Path, review: Review, entries: list[Entry], logbook: Path) -> None:
    _write(path, partial(ticket_list, review, entries), logbook)


def write_report(path: Path, review: Review, logbook: Path) -> None:
    _write(path, partial(month_report, review), logbook)


def write_self_test(path: Path, findings: list[Finding]) -> None:
    _write(path, partial(self_test_report, findings))
