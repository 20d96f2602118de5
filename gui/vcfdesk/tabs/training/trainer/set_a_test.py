"""Setting a test: its topics, length, units and pass mark, and the code that gives it on any machine."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSpinBox

from vcfcore.training.course import closing_test
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS
from vcfcore.training.set_tests import LENGTHS, PASS_PERCENTS, VARIANTS, SetTest
from vcfdesk.printing.printout import Printout
from vcfdesk.printing.training import Exercise
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.trainer.view import TrainerView, exercises_and_key
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.theme import RESULT, ems, spacings

_USUAL_LENGTH = 10
_TOPICS_TO_A_COLUMN = 5
_HOW = (
    "The trainee types this code under Test, on any machine that has this version of VCF Desk. Another variant gives "
    "other tickets of the same kinds. The result is saved on the machine where the test is taken."
)


class SetATestView(TrainerView):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        usual = closing_test(room.units, room.set_number % len(VARIANTS))
        self.topics = {topic: QCheckBox(TOPICS[topic].title) for topic in JUDGED_TOPICS}
        for topic in usual.topics:
            self.topics[topic].setChecked(True)
        self.length = QSpinBox(minimum=LENGTHS[0], maximum=LENGTHS[-1], value=_USUAL_LENGTH)
        self.variant = QSpinBox(minimum=VARIANTS[0], maximum=VARIANTS[-1], value=usual.variant)
        self.units = Chooser({"us": "US", "metric": "Metric"})
        self.pass_mark = Chooser({str(percent): f"{percent} %" for percent in PASS_PERCENTS})
        self.units.choose(usual.units)
        self.pass_mark.choose(str(usual.pass_percent))
        self.code, self.about = look.label(scale=RESULT, bold=True), look.label(wrap=True)
        self.code.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._copy = look.button("Cop&y the code", self._copy_the_code)
        form = look.column(look.title("Topics"), self._topics_grid(), look.title("The test"), self._settings(), None)
        told = (self.about, look.label(_HOW, "quiet", wrap=True), look.row(self._copy, None), None)
        code_card = Card(look.label("Code", "quiet"), self.code, *told)
        body = look.row(form, code_card, grows=code_card)
        body.setSpacing(ems(3))
        self.setLayout(body)
        self._connect()
        self._show_the_code()

    def _topics_grid(self) -> QGridLayout:
        grid = new_grid()
        grid.setVerticalSpacing(ems(spacings().between_cards))
        for at, box in enumerate(self.topics.values()):
            column, row = divmod(at, _TOPICS_TO_A_COLUMN)
            grid.addWidget(box, row, column)
        return grid

    def _settings(self) -> QGridLayout:
        grid = new_grid()
        boxes = {"Tic&kets": self.length, "&Units": self.units, "Pass &mark": self.pass_mark, "V&ariant": self.variant}
        for row, (caption, box) in enumerate(boxes.items()):
            grid.addWidget(look.captioned(caption, box), row, 0)
            grid.addWidget(box, row, 1)
        return grid

    def _connect(self) -> None:
        signals = [box.toggled for box in self.topics.values()]
        signals += [self.length.valueChanged, self.variant.valueChanged]
        signals += [self.units.currentIndexChanged, self.pass_mark.currentIndexChanged]
        for signal in signals:
            signal.connect(self._show_the_code)

    @property
    def test(self) -> SetTest | None:
        topics = tuple(topic for topic, box in self.topics.items() if box.isChecked())
        if not topics:
            return None
        return SetTest(topics, self.length.value(), self.units.value, int(self.pass_mark.value), self.variant.value())

    def _show_the_code(self) -> None:
        test = self.test
        self.code.setText(test.code if test else "\N{EN DASH}")
        self.about.setText(test.description if test else "Tick at least one topic.")
        self._copy.setEnabled(test is not None)
        self.printouts_changed.emit()

    def _copy_the_code(self) -> None:
        QGuiApplication.clipboard().setText(self.code.text())
        self.room.desk.said.emit("The code is copied.")

    def printouts(self) -> dict[str, Printout]:
        test = self.test
        if test is None:
            return {}

        def exercise(index: int) -> Exercise:
            posed = test.ticket(index)
            return Exercise(posed.problem, posed)

        return exercises_and_key("Test on paper", exercise, test.length, f"Test {test.code}", self.room.desk.settings)
