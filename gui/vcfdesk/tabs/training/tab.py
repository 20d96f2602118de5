"""The Training tab: who is training and on which set, and the pages."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QSpinBox

from vcfdesk.desk import Desk
from vcfdesk.tabs.page import Page
from vcfdesk.tabs.training.fault import FaultPage
from vcfdesk.tabs.training.lessons import LessonsPage
from vcfdesk.tabs.training.page import Classroom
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
        self.pages = LazyTabs[Page](documentMode=True)
        pages = {
            "&Lessons": LessonsPage,
            "&Practice": PracticePage,
            "F&ind the fault": FaultPage,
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

    def _turned(self) -> None:
        self.pages.page()
        self.desk.result_changed.emit()

    @property
    def current(self) -> Page:
        return self.pages.page()
