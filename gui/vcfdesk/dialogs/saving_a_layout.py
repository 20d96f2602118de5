"""The last step of teaching: the layout's name, and what the user should know of it."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from vcfcore.errors import FileError, InputError
from vcfcore.reading.layouts.describing import constants_in_words, how_it_is_known, kind_in_words
from vcfcore.reading.layouts.saved import LONGEST_NAME, SavedLayout
from vcfcore.reading.layouts.shelf import Shelf, checked_name
from vcfcore.reading.teaching.lesson import Learnt
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card


class SaveLayoutDialog(ToolDialog):
    def __init__(
        self, desk: Desk, parent: QWidget, learnt: Learnt, earlier: SavedLayout | None, then: Callable[[str], object]
    ) -> None:
        """The layout takes the place of the `earlier` one. `then` is given the sentence that says it is saved."""
        super().__init__(parent, "Save the layout", 48, 21, "layouts")
        self._desk, self._learnt, self._earlier, self._then = desk, learnt, earlier, then
        self._shelf, layout = Shelf(desk.logbook), learnt.layout
        self.name, self.caution = QLineEdit(layout.name, maxLength=LONGEST_NAME), look.label(role="query", wrap=True)
        constants = [each for each in constants_in_words(layout) if not each.endswith(f": {layout.name}")]
        for_every_ticket = [f"For every ticket: {'; '.join(constants)}."] if constants else []
        paragraphs = [f"{kind_in_words(layout)}. {how_it_is_known(layout)}", *for_every_ticket, *learnt.notes]
        self.notes = look.as_part(QPlainTextEdit("\n\n".join(paragraphs), readOnly=True, tabChangesFocus=True), "bare")
        self.notes.setAccessibleName("What the layout holds")
        card = Card(look.row(look.captioned("&Name", self.name), self.name), self.caution, self.notes, grows=self.notes)
        self.save_button = look.primary_button("&Save the layout", self._save)
        self.save_button.setDefault(True)
        self.lay_out(card, grows=card, primary=self.save_button, closing_word="Cancel")
        self.name.textChanged.connect(self._tell_of_the_name)
        self.name.selectAll()
        self.name.setFocus()
        self._tell_of_the_name()

    def _caution(self, words: str) -> None:
        self.caution.setText(words)
        self.caution.setVisible(bool(words))

    def _tell_of_the_name(self) -> None:
        try:
            other = self._shelf.find(self.name.text())
        except FileError:  # saving tells why
            other = None
        self._caution(f"This replaces the saved layout “{other.name}”." if other else "")

    def _save(self) -> None:
        try:
            layout = self._learnt.named(checked_name(self.name.text()))
            said = self._shelf.save(layout, in_place_of=self._earlier.name if self._earlier else "")
        except (InputError, FileError) as error:
            self._caution(str(error))
            return
        self.accept()
        self._desk.layouts_changed.emit()
        self._then(said)
