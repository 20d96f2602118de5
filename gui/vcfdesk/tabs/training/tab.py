"""Training: who is training and on which set, and the pages."""

from PySide6.QtWidgets import QLineEdit, QSpinBox

from vcfcore.training.faults import TEST, TOPIC
from vcfcore.training.record import LESSON
from vcfdesk.desk import Desk
from vcfdesk.tabs.place import TabbedPlace
from vcfdesk.tabs.training.course import CoursePage
from vcfdesk.tabs.training.fault import ClosingTestPage, FaultPage
from vcfdesk.tabs.training.lessons import LessonsPage
from vcfdesk.tabs.training.page import Classroom, TrainingPage
from vcfdesk.tabs.training.practice import PracticePage
from vcfdesk.tabs.training.trainer import TrainerPage
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems, is_narrow

# Each page's title, and its kind.
_PAGES: dict[str, tuple[str, type[TrainingPage]]] = {
    "course": ("Course", CoursePage),
    "lessons": ("&Lessons", LessonsPage),
    "practice": ("&Practice", PracticePage),
    "fault": ("F&ind the fault", FaultPage),
    "test": ("Closing test", ClosingTestPage),
    "trainer": ("Trainer", TrainerPage),
}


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
        corner = (self.trainee, self.units, look.captioned("&Set", self.set_number), self.set_number)
        titles = {name: title for name, (title, _) in _PAGES.items()}
        super().__init__(desk, titles, lambda name: _PAGES[name][1](room), corner)
        self.trainee.textChanged.connect(room.name_trainee)
        for signal in (self.units.currentIndexChanged, self.set_number.valueChanged):
            signal.connect(lambda: room.choose_set(self.units.value, self.set_number.value()))
        room.step_requested.connect(self._open_step)

    def _open_step(self, topic: str) -> None:
        self.select("lessons" if topic.startswith(LESSON) else {TOPIC: "fault", TEST: "test"}.get(topic, "practice"))
        self.desk.result_changed.emit()
        page = self.current
        assert isinstance(page, TrainingPage)
        page.go_to(topic)
