"""The File menu's work with files: open, export a check, back up and restore."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from vcfcore.storage.checks import SUFFIX, Check, read_check, write_check
from vcfdesk.desk import Desk, Handover
from vcfdesk.widgets.asking import TABLE_PATTERNS, ask_source, ask_target, confirm, tell, telling_errors


def open_check(desk: Desk, parent: QWidget, check: Check) -> None:
    remark = f"Reopened from the check saved on {check.when}."
    desk.open_requested.emit(check.report.calculation, Handover(check.fields, check.tank, remark))
    if changes := check.changes_since():
        tell(parent, f"The tab shows today's figures, not the saved ones. {changes}")


def open_file(desk: Desk, parent: QWidget, path: Path) -> None:
    with telling_errors(parent):
        if path.suffix.lower() in (SUFFIX, ".json"):
            open_check(desk, parent, read_check(path))
        else:
            desk.open_requested.emit("batch", path)


def ask_and_open(desk: Desk, parent: QWidget) -> None:
    if path := ask_source(parent, "Open", f"Saved checks and ticket lists (*{SUFFIX} *.json {TABLE_PATTERNS})"):
        open_file(desk, parent, path)


def export_check(parent: QWidget, check: Check) -> None:
    name = f"Check {check.fields.get('ticket', check.report.calculation)}"
    if path := ask_target(parent, "Export the check", name, {SUFFIX: "Saved check"}):
        write_check(check, path)


def back_up(desk: Desk, parent: QWidget) -> None:
    if path := ask_target(parent, "Back up the logbook", "logbook-backup", {".sqlite": "Logbook"}):
        desk.logbook.back_up(path)
        desk.said.emit(f"The logbook is backed up in {path}.")


def restore(desk: Desk, parent: QWidget) -> None:
    def put_back(backup: Path) -> None:
        kept = desk.logbook.restore(backup)
        desk.logbook_changed.emit()
        replaced = f" The logbook that it replaced is kept as {kept}." if kept else ""
        tell(parent, f"The backup is restored.{replaced}", QMessageBox.Icon.Information)

    if path := ask_source(parent, "Restore a backup", "Logbook (*.sqlite)"):
        question = f"Replace the logbook, tanks and training records with {path.name}?"
        confirm(parent, question, "Restore", partial(put_back, path))
