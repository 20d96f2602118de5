"""The trainees, with the course and the tests of the one that is chosen."""

from functools import partial

from PySide6.QtGui import QShowEvent

from vcfcore.training.course import STEP_HEADERS, Course
from vcfcore.training.record import Trainee, class_list
from vcfcore.training.results import Result
from vcfdesk.printing.document import listing, printed_today
from vcfdesk.printing.printout import Part, Printout
from vcfdesk.printing.training import record_of_a_test, record_of_the_course, results_in_a_list
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.trainer.view import TrainerView
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import Grid


class TraineesView(TrainerView):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.trainees, self.tests = Grid("Trainees", whole_rows=True), Grid("Their tests", whole_rows=True)
        self.steps, self.whose = Grid("Their course"), look.title("")
        self._class: list[list[str]] = []
        self._name, self._course = "", Course([])
        self._results: list[Result] = []
        below = look.row(look.column(self.whose, self.steps), look.column(look.title("Tests"), self.tests))
        self.setLayout(look.in_shares(look.column(self.trainees, look.in_shares(below, 3, 2)), 2, 3))
        self.trainees.selectionModel().selectionChanged.connect(self._show_the_chosen)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        room = self.room
        self._class = room.from_the_record(partial(class_list, room.desk.logbook, room.own_topics), [])
        self.trainees.show_rows(self._class)
        names, at_the_desk = [row[0].casefold() for row in self._class[1:]], room.desk.settings.trainee.casefold()
        self.trainees.selectRow(names.index(at_the_desk) if at_the_desk in names else 0)
        self._show_the_chosen()

    def _show_the_chosen(self) -> None:
        chosen = [self._class[row + 1][0] for row in self.trainees.selected_rows()]
        self._name = chosen[0] if chosen else ""
        trainee = Trainee(self.room.desk.logbook, self._name)
        self._course, self._results = self.room.course(trainee), self.room.notes(trainee).results[::-1]
        self.whose.setText(f"Course of {self._name or 'an unnamed trainee'}" if chosen else "No one has trained yet")
        self.steps.show_rows([STEP_HEADERS, *(step.cells for step in self._course.recorded_steps)], (2, 3, 4, 5))
        self.tests.show_rows(results_in_a_list(self._results), (3,))
        self.tests.selectRow(0)
        self.printouts_changed.emit()

    def printouts(self) -> dict[str, Printout]:
        if not self.trainees.selected_rows():
            return {}
        name, course, results, settings = self._name, self._course, self._results, self.room.desk.settings
        printouts: dict[str, Printout] = {}
        if rows := self.tests.selected_rows():
            result = results[rows[0]]
            printouts["Record of the chosen test"] = lambda progress: [record_of_a_test(name, result, settings)]
        printouts["Course record"] = lambda progress: [record_of_the_course(name, course, results, settings)]
        part = Part(table=self._class, text_columns=len(self._class[0]))
        printouts["List of trainees"] = lambda progress: [listing("Trainees", settings, part, when=printed_today())]
        return printouts
