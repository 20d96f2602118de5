"""A checked batch, and the files that are written from it."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from vcfcore.batch.export import export
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview, tickets
from vcfcore.files import Progress
from vcfcore.reports.building import report_of
from vcfcore.reports.curves import plot_of
from vcfcore.storage.checks import Check
from vcfdesk.desk import Desk
from vcfdesk.printing.output import put_out
from vcfdesk.printing.printout import Document
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.widgets.asking import ask_target, tell, telling_errors
from vcfdesk.widgets.worker import run_with_progress


class Checked(NamedTuple):
    batch: Batch
    overview: Overview
    source: str
    path: Path | None

    @property
    def file_name(self) -> str:
        return self.path.stem if self.path else "Tickets"


def export_rows(desk: Desk, parent: QWidget, checked: Checked) -> None:
    def write(progress: Progress) -> None:
        assert path
        cautions.append(export(checked.batch, path, checked.path, progress, desk.settings.decimal_mark, in_words=True))

    kinds, cautions = {".xlsx": "Excel", ".csv": "CSV"}, list[str]()
    path = ask_target(parent, desk.settings, "Export", f"{checked.file_name} checked", kinds)
    if path and run_with_progress(parent, "Writing…", write):
        desk.said.emit(f"Written to {path}.")
        if cautions[0]:
            tell(parent, cautions[0])


def save_sheets(desk: Desk, parent: QWidget, checked: Checked, rows: Sequence[int]) -> None:
    """As one PDF. The checks go into the logbook, as any that is printed does."""
    batch, checks = checked.batch, list[Check]()
    printable = [index for index in rows if batch.results[index].is_printable]
    if not printable:
        tell(parent, "Choose one or more rows that were checked. Ctrl+A chooses all that are shown.")
        return

    def sheets(progress: Progress) -> Iterator[Document]:
        for done, index in enumerate(printable):
            progress(done, len(printable))
            sheet = batch.sheet(index)
            checks.append(Check.of(sheet, report_of(sheet, batch.diagnosis(index), plot_of(sheet))))
            yield verification_sheet(checks[-1], desk.settings)

    if not put_out("pdf", parent, sheets, desk.settings, f"{checked.file_name} sheets"):
        return
    with telling_errors(parent):
        desk.logbook.add(*checks)
        desk.checks_changed.emit()
    left_out = len(rows) - len(printable)
    written = "1 sheet" if len(checks) == 1 else f"{len(checks)} sheets"
    remark = f" There is none for {tickets(left_out)} that could not be checked." if left_out else ""
    desk.said.emit(f"{written} written.{remark}")
