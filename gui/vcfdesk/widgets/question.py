"""The answers to a query: Yes, No, and whether to save the answer."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vcfcore.explaining.causes import Question
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Chooser


class QuestionBar(QWidget):
    """It is hidden while there is nothing to ask."""

    answered = Signal(object, object)  # the entries of the answer, and the owner to save them for or None

    def __init__(self) -> None:
        super().__init__()
        self._question: Question | None = None
        self.yes = look.button("&Yes", lambda: self._answer(is_yes=True))
        self.no = look.button("No", lambda: self._answer(is_yes=False))
        self.saving = Chooser({}, "Save the answer")
        self.saving.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.saving.setMinimumContentsLength(14)
        self.saving.setToolTip("Choose this first. A saved answer is used for the later tickets too.")
        layout = look.row(self.saving, self.yes, self.no, grows=self.saving)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.hide()

    def ask(self, question: Question | None) -> None:
        self._question = question
        self.setVisible(question is not None)
        if question is None:
            return
        owners = question.named_owners
        unsaved = "Do not save the answer" if owners else "Name the meter or issuer to save it"
        self.saving.offer({"": unsaved} | {owner.kind: f"Save for {owner}" for owner in owners})
        self.saving.setEnabled(bool(owners))
        for button in (self.yes, self.no):
            button.setAccessibleDescription(question.asked)

    def _answer(self, is_yes: bool) -> None:
        assert self._question
        entries: Mapping[str, str] = self._question.yes if is_yes else self._question.no
        owner = next((each for each in self._question.named_owners if each.kind == self.saving.value), None)
        self.answered.emit(entries, owner)
