"""The course at a glance: what is done, what is left, and where to continue."""

from PySide6.QtGui import QShowEvent

from vcfcore.training.record import STEP_HEADERS
from vcfdesk.tabs.training.page import Classroom, TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.grid import Grid


class CoursePage(TrainingPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.status, self.steps = look.label(role="title", scale=1.15, bold=True), Grid("The course", whole_rows=True)
        self.continue_button = look.primary_button("&Continue", lambda: room.step_requested.emit(self._next))
        self.steps.activated.connect(lambda index: room.step_requested.emit(self._course[index.row()].topic))
        advice = look.label(
            "Only a first try at a problem that you have not seen counts. Double-click any step to open it.", "quiet"
        )
        table = table_card(self.steps)
        self.lay_out(Card(self.status, advice), table, grows=table, actions=(None, self.continue_button))
        room.trainee_changed.connect(self._list)
        self._list()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._list()

    def take_focus(self) -> None:
        self.continue_button.setFocus()

    def _list(self) -> None:
        self._course = self.room.course(self.desk.settings.trainee)
        left = [step for step in self._course if not step.is_done]
        self._next = left[0].topic if left else ""
        done = f"{len(self._course) - len(left)} of {len(self._course)} steps done."
        self.status.setText(f"{done} Next is “{left[0].title}”." if left else done)
        self.continue_button.setEnabled(bool(left))
        self.steps.show_rows([STEP_HEADERS, *(step.cells for step in self._course)], (2, 3, 4, 5))
