"""The answers to a query: Yes, No, and whether to save the answer."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vcfcore.explaining.causes import Question
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems

_TO_SAVE = "Choose this first. A saved answer is used for the later tickets too."
_WITH_NO_NAME = "An answer can be saved for a meter or an issuer that the ticket names."


class QuestionBar(QWidget):
    """It is hidden while there is nothing to ask."""

    answered = Signal(object, object)  # the entries of the answer, and the owner to save them for or None

    def __init__(self) -> None:
        super().__init__()
        self._question: Question | None = None
        self.yes = look.button("&Yes", lambda: self._answer(is_yes=True))
        self.no = look.button("No", lambda: self._answer(is_yes=False))
        self.saving = Chooser({}, "Save the answer")
        self.saving.let_shrink()
        self.saving.setMinimumWidth(ems(14.5))
        self.saving.setMaximumWidth(ems(24))
        layout = look.row(self.saving, self.yes, self.no)
        layout.setStretch(0, 1)
        layout.addStretch()
        self.setLayout(layout)
        self.hide()

    def ask(self, question: Question | None) -> None:
        self._question = question
        self.setVisible(question is not None)
        if question is None:
            return
        owners = question.named_owners
        self.saving.offer({"": "Do not save the answer"} | {owner.kind: f"Save for {owner}" for owner in owners})
        self.saving.setEnabled(bool(owners))
        self.saving.setToolTip(_TO_SAVE if owners else _WITH_NO_NAME)
        for button in (self.yes, self.no):
            button.setAccessibleDescription(question.asked)

    def _answer(self, is_yes: bool) -> None:
        assert self._question
        entries: Mapping[str, str] = self._question.yes if is_yes else self._question.no
        owner = next((each for each in self._question.named_owners if each.kind == self.saving.value), None)
        self.answered.emit(entries, owner)
