"""The Training tab: who is training and on which set, and the pages."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QSpinBox

from vcfcore.errors import FileError
from vcfdesk.desk import Desk, Page
from vcfdesk.tabs.training.fault import FaultPage
from vcfdesk.tabs.training.lessons import LessonsPage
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
        self.trainee.textChanged.connect(lambda name: setattr(desk.settings, "trainee", name.strip()))
        self.units, self.set_number = Chooser({"us": "US", "metric": "Metric"}), QSpinBox(minimum=1, maximum=999_999)
        self.units.choose(desk.settings.units)
        self.set_number.setToolTip("The same number gives the same problems, here and on the printed exercises.")
        self.pages = LazyTabs(documentMode=True)
        pages = {
            "&Lessons": LessonsPage,
            "&Practice": PracticePage,
            "F&ind the fault": FaultPage,
            "F&or the trainer": TrainerPage,
        }
        for title, page in pages.items():
            self.pages.add(page.__name__, title, partial(page, self))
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

    def record(self, topic: str, score: int, out_of: int) -> None:
        try:
            self.desk.logbook.record_attempt(self.trainee.text(), topic, score, out_of)
        except FileError as error:
            self.desk.said.emit(f"The score is not recorded. {error}")
