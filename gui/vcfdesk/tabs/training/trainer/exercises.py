"""Printed exercises and their key, with the first ticket to look at."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSpinBox

from vcfcore.training.course import OWN_TICKETS
from vcfcore.training.made_up.topics import TOPICS
from vcfcore.training.set_tests import UNITS
from vcfcore.training.sources import ANY_TOPIC, Source, topics_offered
from vcfdesk.printing.printout import Printout
from vcfdesk.printing.training import Exercise
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import UNNOTICED_MS
from vcfdesk.tabs.training.ticket_view import TicketView
from vcfdesk.tabs.training.trainer.view import TrainerView, exercises_and_key
from vcfdesk.tabs.training.workbench import paper_card
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.theme import ems, is_narrow
from vcfdesk.widgets.worker import run_and_wait

_MOST_EXERCISES = 100
_USUAL_COUNT = 5
_JUDGED = "judged"
_HOW = (
    "Each exercise has a page with its ticket and room to work, and a page of its tables. The key is printed apart. "
    "The set and the units at the top give the same problems on paper as on the screen."
)


def _exercise(source: Source, index: int) -> Exercise:
    if source.is_judged:
        posed = source.ticket(index + 1)
        return Exercise(posed.problem, posed)
    if source.topic != ANY_TOPIC:
        return Exercise(source.problem(index + 1))
    turns, at = divmod(index, len(TOPICS))
    return Exercise(source._replace(topic=list(TOPICS)[at]).problem(turns + 1))


class ExercisesView(TrainerView):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.task = Chooser({"worked": "Work the open boxes", _JUDGED: "Find the fault"})
        self.topic, self.count = Chooser({}), QSpinBox(minimum=1, maximum=_MOST_EXERCISES, value=_USUAL_COUNT)
        self.ticket, grid = TicketView(), new_grid()
        boxes = {"Tas&k": self.task, "Topi&c": self.topic, "Ho&w many": self.count}
        for row, (caption, box) in enumerate(boxes.items()):
            grid.addWidget(look.captioned(caption, box), row, 0)
            grid.addWidget(box, row, 1)
        grid.setColumnStretch(1, 1)
        form = look.panel(look.column(grid, look.label(_HOW, "quiet", wrap=True), None))
        form.setFixedWidth(ems(27 if is_narrow() else 42))
        paper = paper_card(self.ticket)
        self.setLayout(look.row(form, paper, grows=paper))
        self._offer_topics()
        self.topic.currentIndexChanged.connect(self._show_the_first)
        room.set_changed.connect(self._show_the_first)
        for signal in (self.task.currentIndexChanged, room.own_tickets_changed):
            signal.connect(self._offer_topics)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_the_first()

    @property
    def _source(self) -> Source:
        return self.room.source(self.topic.value, self.task.value == _JUDGED)

    def _offer_topics(self) -> None:
        chosen, topics = self.topic.value, topics_offered(self.task.value == _JUDGED, bool(self.room.own_tickets))
        with QSignalBlocker(self.topic):
            self.topic.offer({ANY_TOPIC: "Each in turn"} | topics)
            self.topic.choose(chosen)
        self._show_the_first()

    def _show_the_first(self) -> None:
        if self.isVisible():
            first = run_and_wait(self, "Checking the ticket…", partial(_exercise, self._source, 0), UNNOTICED_MS)
            self.ticket.show_paper(first.paper(self.room.desk.settings.decimal_mark))

    def printouts(self) -> dict[str, Printout]:
        source = self._source
        subtitle = (
            OWN_TICKETS if source.topic == OWN_TICKETS else f"Set {source.set_number}, {UNITS[source.units]} units"
        )
        count = min(self.count.value(), source.problem_count)
        return exercises_and_key("Exercises", partial(_exercise, source), count, subtitle, self.room.desk.settings)
