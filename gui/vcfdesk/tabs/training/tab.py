"""Training: who is training and on which set, and the pages."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QSpinBox

from vcfcore.training.course import CLOSING_TEST, FIND_THE_FAULT, LESSON
from vcfdesk.desk import Desk
from vcfdesk.tabs.place import TabbedPlace
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.course import CoursePage
from vcfdesk.tabs.training.fault import FaultPage
from vcfdesk.tabs.training.lessons import LessonsPage
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.tabs.training.practice import PracticePage
from vcfdesk.tabs.training.testing.page import TestsPage
from vcfdesk.tabs.training.trainer.page import TrainerPage
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems, is_narrow

# Each page's title, and its kind.
_PAGES: dict[str, tuple[str, type[TrainingPage]]] = {
    "course": ("Course", CoursePage),
    "lessons": ("&Lessons", LessonsPage),
    "practice": ("&Practice", PracticePage),
    "fault": ("F&ind the fault", FaultPage),
    "test": ("Test", TestsPage),
    "trainer": ("Trainer", TrainerPage),
}
_PAGE_OF_A_STEP = {"": "course", FIND_THE_FAULT: "fault", CLOSING_TEST: "test"}


class TrainingTab(TabbedPlace):
    def __init__(self, desk: Desk) -> None:
        room = self.room = Classroom(desk)
        self.trainee = QLineEdit(desk.settings.trainee, placeholderText="Your name, for the record")
        self.trainee.setAccessibleName("Trainee")
        self.trainee.setFixedWidth(ems(11 if is_narrow() else 16))
        self.units = Chooser({"us": "US", "metric": "Metric"}, "Units of the problems")
        self.units.choose(desk.settings.units)
        self.set_number = QSpinBox(minimum=1, maximum=999_999)
        self.set_number.setToolTip("The same number gives the same problems, here and on the printed exercises.")
        corner = (self.trainee, self.units, look.captioned("Set", self.set_number), self.set_number)
        titles = {name: title for name, (title, _) in _PAGES.items()}
        super().__init__(desk, titles, lambda name: _PAGES[name][1](room), corner)
        self.trainee.textChanged.connect(room.name_trainee)
        for signal in (self.units.currentIndexChanged, self.set_number.valueChanged):
            signal.connect(lambda: room.choose_set(self.units.value, self.set_number.value()))
        room.step_requested.connect(self._open_step)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.room.read_own_tickets()  # they are picked in the logbook

    def _open_step(self, topic: str) -> None:
        self.select("lessons" if topic.startswith(LESSON) else _PAGE_OF_A_STEP.get(topic, "practice"))
        self.desk.result_changed.emit()
        page = self.current
        assert isinstance(page, TrainingPage)
        page.go_to(topic)
        page.take_focus()
