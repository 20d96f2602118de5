"""What the training pages share."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSpinBox

from vcfcore.figures import localised
from vcfcore.training.problems import Problem
from vcfdesk.desk import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import Grid

if TYPE_CHECKING:
    from vcfdesk.tabs.training.tab import TrainingTab


class TrainingPage(Page):
    manual_page = "training"

    def __init__(self, tab: "TrainingTab") -> None:
        super().__init__(tab.desk)
        self.tab = tab

    def ours(self, text: str) -> str:
        return localised(text, self.desk.settings.decimal_mark)

    def judge(self, label: QLabel, is_right: bool | None, text: str) -> None:
        look.tint(label, {True: "agrees", False: "differs", None: "quiet"}[is_right])
        label.setText({True: "✓ ", False: "✗ ", None: ""}[is_right] + self.ours(text))


class NumberedPage(TrainingPage):
    """Shows one problem of the set at a time."""

    def __init__(self, tab: "TrainingTab") -> None:
        super().__init__(tab)
        self.number, self.given = QSpinBox(minimum=1, maximum=999_999), Grid("What is given")
        self.given.setFixedWidth(look.ems(30))
        self.given.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stepper = look.row(
            look.captioned("Pro&blem", self.number), self.number, look.button("&Next", self.number.stepUp), None
        )
        for signal in (self.number.valueChanged, tab.set_number.valueChanged, tab.units.currentIndexChanged):
            signal.connect(self.pose)

    @property
    def which(self) -> tuple[str, int, int]:
        return self.tab.units.value, self.tab.set_number.value(), self.number.value()

    def show_given(self, problem: Problem) -> None:
        self.given.show_rows([("Given", ""), *((label, self.ours(text)) for label, text in problem.given)])

    def pose(self) -> None:
        raise NotImplementedError
