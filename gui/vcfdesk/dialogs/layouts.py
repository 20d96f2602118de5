"""Tools > Layouts: what has been taught, to look at, correct, rename, delete, export and import."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from vcfcore.errors import FileError, InputError, quoted
from vcfcore.reading.layouts.correcting import constant_fields, with_constants
from vcfcore.reading.layouts.describing import how_it_is_known, kind_in_words
from vcfcore.reading.layouts.layout_file import SUFFIX, read_layout
from vcfcore.reading.layouts.saved import LONGEST_NAME, SavedLayout
from vcfcore.reading.layouts.shelf import Shelf, Shelved
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.dialogs.layout_figures import LayoutFigures
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import ask_source, ask_target, confirm, telling_errors
from vcfdesk.widgets.card_form import CardForm
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.theme import ems, is_narrow

_NONE_YET = (
    "No layout is saved yet. Open a ticket or a list, see that its figures are in the right fields, and press "
    "Confirm and save the layout. Or import a colleague's."
)


class LayoutsDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Layouts", 96, 50, "layouts")
        self.desk, self._shelf = desk, Shelf(desk.logbook)
        self._listed: list[Shelved] = []
        self.shown: Shelved | None = None
        self.form: CardForm | None = None
        self.figures, self._constants, self.views = LayoutFigures(), look.column(), Views("Parts of the layout")
        self.views.add("Labels", self.figures)
        self.views.add("For every ticket", look.panel(self._constants))
        right = look.column(self._name_card(), self.views, grows=self.views)
        body = look.row(self._saved_card(), right, grows=right)
        self.export_button, self.status = look.button("&Export…", self._export), look.label(wrap=True)
        self.save_button = look.primary_button("&Save the changes", self._save)
        buttons = (look.button("&Import…", self._import), self.export_button)
        self.lay_out(body, grows=body, hint=self.status, buttons=buttons, primary=self.save_button)
        self.figures.changed.connect(self._edited)
        self.name.textEdited.connect(self._edited)
        self._list()

    def _saved_card(self) -> Card:
        self.saved = look.as_part(QListWidget(), "bare")
        self.saved.setAccessibleName("Saved layouts")
        self.saved.currentRowChanged.connect(self._choose)
        self.delete_button = look.button("&Delete…", self._delete)
        card = Card(look.title("Saved layouts"), self.saved, self.delete_button)
        card.setFixedWidth(ems(14 if is_narrow() else 20))
        return card

    def _name_card(self) -> Card:
        self.name, self.about = QLineEdit(maxLength=LONGEST_NAME), look.label(role="quiet", wrap=True)
        self.accept_button = look.button("&Accept these labels", partial(self._save, is_accepted=True))
        return Card(look.row(look.captioned("&Name", self.name), self.name, self.accept_button), self.about)

    def _list(self, name: str = "") -> None:
        with telling_errors(self):
            self._listed = self._shelf.listed()
        names = [each.name for each in self._listed]
        with QSignalBlocker(self.saved):
            self.saved.clear()
            self.saved.addItems(names)
            self.saved.setCurrentRow(names.index(name) if name in names else 0)
        self._show(self._listed[self.saved.currentRow()] if names else None)

    def _choose(self, row: int) -> None:
        shown, wanted = self.shown, self._listed[row].name
        with QSignalBlocker(self.saved):
            self.saved.setCurrentRow(self._listed.index(shown) if shown else row)
        self._leaving(partial(self._list, wanted))

    def _leaving(self, then: Callable[[], object]) -> None:
        if self.shown and self.save_button.isEnabled():
            confirm(self, f"The changes to {quoted(self.shown.name)} are not saved. Discard them?", "Discard", then)
        else:
            then()

    def reject(self) -> None:
        self._leaving(super().reject)

    def _show(self, shown: Shelved | None) -> None:
        self.shown, layout = shown, shown.layout if shown else None
        self.name.setText(shown.name if shown else "")
        problem = shown.problem if shown else _NONE_YET
        self.about.setText(f"{kind_in_words(layout)}. {how_it_is_known(layout)}" if layout else problem)
        self.figures.show_layout(layout)
        self._show_constants(layout)
        for widget in (self.name, self.export_button):
            widget.setEnabled(layout is not None)
        self.delete_button.setEnabled(shown is not None)
        self.accept_button.setVisible(layout is not None and not layout.is_accepted)
        self.save_button.setEnabled(False)
        self.status.show_as("")

    def _show_constants(self, layout: SavedLayout | None) -> None:
        if self.form:
            self.form.area.setParent(None)
            self.form.area.deleteLater()
        self.form = CardForm(constant_fields(layout), self.desk.settings) if layout else None
        if layout and self.form:
            self.form.load(layout.constants)
            self.form.edited.connect(self._edited)
            self._constants.addWidget(self.form.area)

    def _edited(self) -> None:
        self.save_button.setEnabled(True)
        self.status.show_as("")

    def _changed(self, name: str, said: str) -> None:
        self._list(name)
        self.status.show_as(said, "agrees")
        self.desk.layouts_changed.emit()

    def _save(self, is_accepted: bool = False) -> None:
        assert self.shown and self.form and self.figures.layout_shown
        try:
            layout = with_constants(self.figures.layout_shown, self.form.texts())
            layout = replace(
                layout, name=" ".join(self.name.text().split()), is_accepted=is_accepted or layout.is_accepted
            )
            self._shelf.change(self.shown.name, layout)
        except (InputError, FileError) as error:
            self.status.show_as(str(error), "differs")
            return
        self._changed(layout.name, f"The layout {quoted(layout.name)} is {'accepted' if is_accepted else 'saved'}.")

    def _delete(self) -> None:
        def delete() -> None:
            self._shelf.delete(name)
            self._changed("", f"The layout {quoted(name)} is deleted.")

        assert self.shown
        name = self.shown.name
        confirm(self, f"Delete the layout {quoted(name)}? Saved checks are not changed.", "Delete", delete)

    def _export(self) -> None:
        assert self.shown
        with telling_errors(self):
            if path := ask_target(self, self.desk.settings, "Export the layout", self.shown.name, {SUFFIX: "Layout"}):
                self._shelf.export(self.shown.name, path)
                self.status.show_as(f"It is exported as {path.name}, which holds no ticket's figures.", "agrees")

    def _import(self) -> None:
        def save(layout: SavedLayout) -> None:
            self._changed(layout.name, self._shelf.save(layout))

        with telling_errors(self):
            if not (path := ask_source(self, self.desk.settings, "Import a layout", f"Layouts (*{SUFFIX})")):
                return
            layout = read_layout(path)
            if self._shelf.find(layout.name):
                question = f"A layout called {quoted(layout.name)} is already saved. Replace it?"
                confirm(self, question, "Replace", partial(save, layout))
            else:
                self._leaving(partial(save, layout))
