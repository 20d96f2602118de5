"""What the training pages share."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QLabel, QSpinBox

from vcfcore.errors import FileError
from vcfcore.quantities.figures import localised
from vcfcore.training.problems import Problem
from vcfdesk.desk import Desk
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import Grid


class Classroom(QObject):
    """Who is training, and on which set of problems."""

    set_changed = Signal()
    trainee_changed = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.units, self.set_number = desk, desk.settings.units, 1

    @property
    def trainee(self) -> str:
        return self.desk.settings.trainee

    def name_trainee(self, name: str) -> None:
        self.desk.settings.trainee = name.strip()
        self.trainee_changed.emit()

    def choose_set(self, units: str, set_number: int) -> None:
        self.units, self.set_number = units, set_number
        self.set_changed.emit()

    def record(self, topic: str, score: int, out_of: int) -> None:
        try:
            self.desk.logbook.record_attempt(self.trainee, topic, score, out_of)
        except FileError as error:
            self.desk.said.emit(f"The score is not recorded. {error}")


class TrainingPage(Page):
    manual_page = "training"

    def __init__(self, room: Classroom) -> None:
        super().__init__(room.desk)
        self.room = room

    def ours(self, text: str) -> str:
        return localised(text, self.desk.settings.decimal_mark)

    def judge(self, label: QLabel, is_right: bool | None, text: str) -> None:
        look.tint(label, {True: "agrees", False: "differs", None: "quiet"}[is_right])
        label.setText({True: "✓ ", False: "✗ ", None: ""}[is_right] + self.ours(text))


class NumberedPage(TrainingPage):
    """Shows one problem of the set at a time."""

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.number, self.given = QSpinBox(minimum=1, maximum=999_999), Grid("What is given")
        self.given.setFixedWidth(look.ems(30))
        self.given.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stepper = look.row(
            look.captioned("Pro&blem", self.number), self.number, look.button("&Next", self.number.stepUp), None
        )
        for signal in (self.number.valueChanged, room.set_changed):
            signal.connect(self.pose)

    @property
    def which(self) -> tuple[str, int, int]:
        return self.room.units, self.room.set_number, self.number.value()

    def show_given(self, problem: Problem) -> None:
        self.given.show_rows([("Given", ""), *((label, self.ours(text)) for label, text in problem.given)])

    def pose(self) -> None:
        raise NotImplementedError
