"""Before a test: the course's closing one, or a trainer's by its code."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from vcfcore.errors import InputError
from vcfcore.training.course import closing_test
from vcfcore.training.set_tests import read_code
from vcfdesk.printing.training import results_in_a_list
from vcfdesk.tabs.page import Commands
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.theme import ems

_HOW = (
    "Each ticket is right, agrees by another method, can only be queried, or has one slip. You can go back and change "
    "an answer, and you are told how you did when you hand the test in. Each answer is saved, so you can close the "
    "window and go on later."
)
_LONGEST_CODE = 40  # as typed, with spaces
_NO_NAME = "Type your name at the top first. It goes on the record."


class StartPage(TrainingPage):
    started = Signal(object)  # a SetTest
    result_requested = Signal(object)

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.code = QLineEdit(placeholderText="XXX-XXX-XXX", maxLength=_LONGEST_CODE)
        self.code.setFixedWidth(ems(12))
        self.about, self.refusal = look.label(wrap=True), look.label(role="differs", wrap=True)
        self.taken = look.as_part(Grid("Your tests", whole_rows=True), "bare")
        self._see = look.button("See the &result", self._see_the_result)
        self.start_button = look.primary_button("&Start the test", self._start)
        caption = look.captioned("&Code from your trainer", self.code)
        entry = look.row(caption, self.code, look.label("Leave it empty for the closing test.", "quiet"), None)
        choice = Card(look.title("Take a test"), look.label(_HOW, wrap=True), entry, self.about, self.refusal)
        earlier = Card(look.title("Your tests"), self.taken, grows=self.taken)
        self.lay_out(choice, earlier, grows=earlier, actions=(self._see, None, self.start_button))
        self.code.textChanged.connect(self._describe)
        self.code.returnPressed.connect(self._start)
        self.taken.activated.connect(self._see_the_result)
        room.set_changed.connect(self._describe)

    def commands(self) -> Commands:
        """What is pasted here is a code, and not a ticket to open."""
        return super().commands() | {"paste": self._paste_the_code}

    def _paste_the_code(self) -> None:
        self.code.setText(QGuiApplication.clipboard().text().strip())
        self.take_focus()

    def take_focus(self) -> None:
        self.code.setFocus()

    def list_results(self) -> None:
        self._results = self.room.notes().results[::-1]
        self.taken.show_rows(results_in_a_list(self._results))
        self.taken.selectRow(0)
        self._see.setEnabled(bool(self._results))
        self._describe()

    def _describe(self) -> None:
        self.refusal.clear()
        if not self.code.text().strip():
            self.about.setText(f"The closing test has {closing_test(self.room.units, 0).description}")
            return
        try:
            self.about.setText(f"That test has {read_code(self.code.text()).description}")
        except InputError:  # it may be half typed, so it is only refused when it is to start
            self.about.clear()

    def _start(self) -> None:
        room, code = self.room, self.code.text().strip()
        if not self.desk.settings.trainee:
            self.refusal.setText(_NO_NAME)
            return
        try:
            test = read_code(code) if code else room.notes().next_closing_test(room.units, room.set_number)
        except InputError as error:
            self.refusal.setText(str(error))
            self.code.setFocus()
            return
        self.code.clear()
        self.started.emit(test)

    def _see_the_result(self) -> None:
        for row in self.taken.selected_rows()[:1]:
            self.result_requested.emit(self._results[row])
