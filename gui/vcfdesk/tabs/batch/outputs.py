"""A checked batch, and the files that are written from it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from vcfcore.batch.export import export
from vcfcore.batch.run import Batch
from vcfcore.batch.saving import cautions_on, check_of, save_batch, save_rows, saved_in_words
from vcfcore.batch.summary import Overview
from vcfcore.files import Progress
from vcfcore.reports.tally import tickets
from vcfcore.storage.checks import Check
from vcfcore.storage.filing import Saved
from vcfdesk.desk import Desk
from vcfdesk.dialogs.files import export_a_table
from vcfdesk.printing.output import put_out
from vcfdesk.printing.printout import Document
from vcfdesk.printing.sheet import verification_sheet
from vcfdesk.widgets.asking import tell
from vcfdesk.widgets.worker import result_with_progress


class Checked(NamedTuple):
    batch: Batch
    overview: Overview
    source: str
    path: Path | None

    @property
    def file_name(self) -> str:
        return self.path.stem if self.path else "Tickets"


def export_rows(desk: Desk, parent: QWidget, checked: Checked) -> None:
    def write(path: Path, progress: Progress) -> str:
        return export(checked.batch, path, checked.path, progress, desk.settings.decimal_mark, in_words=True)

    export_a_table(desk, parent, f"{checked.file_name} checked", write)


def _save(desk: Desk, parent: QWidget, save: Callable[[Progress], Saved]) -> Saved | None:
    saved = result_with_progress(parent, "Saving in the logbook…", save)
    if saved is None:
        return None
    desk.checks_changed.emit()
    desk.logbook_changed.emit()
    if cautions := cautions_on(saved, desk.settings.is_day_first):
        tell(parent, "\n\n".join([*saved_in_words(saved, desk.settings.is_day_first), *cautions]))
    return saved


def save_in_the_logbook(desk: Desk, parent: QWidget, checked: Checked) -> None:
    if saved := _save(desk, parent, partial(save_batch, checked.batch, desk.logbook)):
        desk.said.emit(" ".join(saved_in_words(saved, desk.settings.is_day_first)))


def save_sheets(desk: Desk, parent: QWidget, checked: Checked, rows: Sequence[int]) -> None:
    """As one PDF. The checks go into the logbook, as any that is printed does."""
    batch, checks = checked.batch, dict[int, Check]()
    printable = [index for index in rows if batch.results[index].is_printable]
    if not printable:
        tell(parent, "Choose one or more rows that were checked. Ctrl+A chooses all that are shown.")
        return

    def sheets(progress: Progress) -> Iterator[Document]:
        for done, index in enumerate(printable):
            progress(done, len(printable))
            checks[index] = check_of(batch.sheet(index), batch.diagnosis(index))
            yield verification_sheet(checks[index], desk.settings)

    if not put_out("pdf", parent, sheets, desk.settings, f"{checked.file_name} sheets"):
        return
    _save(desk, parent, lambda progress: save_rows(batch, desk.logbook, checks))
    left_out = len(rows) - len(printable)
    written = "1 sheet" if len(checks) == 1 else f"{len(checks)} sheets"
    remark = f" There is none for {tickets(left_out)} that could not be checked." if left_out else ""
    desk.said.emit(f"{written} written.{remark}")
