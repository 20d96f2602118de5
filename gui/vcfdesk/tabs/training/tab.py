"""The Training tab: who is training and on which set, and the pages."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QSpinBox

from vcfcore.training.faults import TEST, TOPIC
from vcfcore.training.record import LESSON
from vcfdesk.desk import Desk
from vcfdesk.tabs.page import Page
from vcfdesk.tabs.training.course import CoursePage
from vcfdesk.tabs.training.fault import ClosingTestPage, FaultPage
from vcfdesk.tabs.training.lessons import LessonsPage
from vcfdesk.tabs.training.page import Classroom, TrainingPage
from vcfdesk.tabs.training.practice import PracticePage
from vcfdesk.tabs.training.trainer import TrainerPage
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.lazy_tabs import LazyTabs


class TrainingTab(Page):
    manual_page = "training"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.trainee = QLineEdit(desk.settings.trainee, placeholderText="Your name, for the record")
        self.room = Classroom(desk)
        self.trainee.textChanged.connect(self.room.name_trainee)
        self.units, self.set_number = Chooser({"us": "US", "metric": "Metric"}), QSpinBox(minimum=1, maximum=999_999)
        self.units.choose(desk.settings.units)
        self.set_number.setToolTip("The same number gives the same problems, here and on the printed exercises.")
        for signal in (self.units.currentIndexChanged, self.set_number.valueChanged):
            signal.connect(lambda: self.room.choose_set(self.units.value, self.set_number.value()))
        self.pages = LazyTabs[TrainingPage](documentMode=True)
        self.room.step_requested.connect(self._open_step)
        pages = {
            "Th&e course": CoursePage,
            "&Lessons": LessonsPage,
            "&Practice": PracticePage,
            "F&ind the fault": FaultPage,
            "Closin&g test": ClosingTestPage,
            "F&or the trainer": TrainerPage,
        }
        for title, page in pages.items():
            self.pages.add(page.__name__, title, partial(page, self.room))
        self.pages.currentChanged.connect(self._turned)
        pairs = {"Tr&ainee": self.trainee, "&Units of problems": self.units, "&Set number": self.set_number}
        top = look.row(
            *(part for text, widget in pairs.items() for part in (look.captioned(text, widget), widget)), None
        )
        self.trainee.setFixedWidth(look.ems(18))
        self.setLayout(look.column(top, self.pages, grows=self.pages))

    def _open_step(self, topic: str) -> None:
        page = (
            LessonsPage
            if topic.startswith(LESSON)
            else {TOPIC: FaultPage, TEST: ClosingTestPage}.get(topic, PracticePage)
        )
        self.pages.select(page.__name__)
        self.pages.page().go_to(topic)

    def remember(self) -> None:
        for page in self.pages.built.values():
            page.remember()

    def _turned(self) -> None:
        self.pages.page()
        self.desk.result_changed.emit()

    @property
    def current(self) -> Page:
        return self.pages.page()
