"""Messages, questions and file dialogs."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from vcfcore.errors import FileError, InputError

TABLE_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods"
TABLE_FILES = f"Tables ({TABLE_PATTERNS})"


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "VCF Desk", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def tell(parent: QWidget, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    _box(parent, icon, text).open()


def confirm(parent: QWidget, question: str, verb: str, then: Callable[[], object]) -> None:
    def act() -> None:
        with telling_errors(parent):
            then()

    box = _box(parent, QMessageBox.Icon.Question, question)
    box.addButton(verb, QMessageBox.ButtonRole.AcceptRole).clicked.connect(act)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()


@contextmanager
def telling_errors(parent: QWidget) -> Iterator[None]:
    try:
        yield
    except (FileError, InputError) as error:
        tell(parent, str(error))


def ask_source(parent: QWidget, title: str, name_filter: str) -> Path | None:
    chosen, _ = QFileDialog.getOpenFileName(parent, title, "", f"{name_filter};;All files (*)")
    return Path(chosen) if chosen else None


def ask_target(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. A name typed without one gets that of the chosen kind."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    suggested = re.sub(r"[^\w -]+", "-", name)[:80] + next(iter(kinds))
    chosen, kind = QFileDialog.getSaveFileName(parent, title, suggested, ";;".join(filters))
    if not chosen or Path(chosen).suffix.lower() in kinds:
        return Path(chosen) if chosen else None
    path = Path(chosen + filters.get(kind, next(iter(kinds))))
    if path.exists():  # the dialog asked about another name
        tell(parent, f"{path.name} already exists. To replace it, choose it by its full name.")
        return None
    return path
