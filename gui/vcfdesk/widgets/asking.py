"""Messages, questions and file dialogs."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from vcfcore.errors import FileError, InputError
from vcfcore.storage.settings import Settings

TABLE_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods"
TABLE_FILES = f"Tables ({TABLE_PATTERNS})"
_LONGEST_NAME = 80


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "VCF Desk", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def tell(parent: QWidget, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    _box(parent, icon, text).open()


def confirm(parent: QWidget, question: str, verb: str, then: Callable[[], object], otherwise: str = "Cancel") -> None:
    def act() -> None:
        with telling_errors(parent):
            then()

    box = _box(parent, QMessageBox.Icon.Question, question)
    box.addButton(verb, QMessageBox.ButtonRole.AcceptRole).clicked.connect(act)
    box.setDefaultButton(box.addButton(otherwise, QMessageBox.ButtonRole.RejectRole))
    box.open()


@contextmanager
def telling_errors(parent: QWidget) -> Iterator[None]:
    try:
        yield
    except (FileError, InputError) as error:
        tell(parent, str(error))


def _starting_folder(*remembered: str) -> Path:
    """The first of these that is still there."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next((Path(folder) for folder in (*remembered, documents) if folder and os.path.isdir(folder)), Path.home())


def ask_source(parent: QWidget, settings: Settings, title: str, name_filter: str) -> Path | None:
    folder = _starting_folder(settings.open_folder, settings.save_folder)
    chosen, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{name_filter};;All files (*)")
    if not chosen:
        return None
    settings.open_folder = str(Path(chosen).parent)
    return Path(chosen)


def ask_folder(parent: QWidget, settings: Settings, title: str) -> Path | None:
    chosen = QFileDialog.getExistingDirectory(parent, title, str(_starting_folder(settings.open_folder)))
    if not chosen:
        return None
    settings.open_folder = chosen
    return Path(chosen)


def ask_target(parent: QWidget, settings: Settings, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. A name typed without one gets that of the chosen kind."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    file_name = re.sub(r"[^\w ,&-]+", "-", name)[:_LONGEST_NAME].strip() + next(iter(kinds))
    suggested = _starting_folder(settings.save_folder, settings.open_folder) / file_name
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters))
    if not chosen:
        return None
    settings.save_folder = str(Path(chosen).parent)
    if Path(chosen).suffix.lower() in kinds:
        return Path(chosen)
    path = Path(chosen + filters.get(kind, next(iter(kinds))))
    if path.exists():  # the dialog asked about another name
        tell(parent, f"{path.name} already exists. To replace it, choose it by its full name.")
        return None
    return path
