"""What the training pages share: who is training, on which set, and their record."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from vcfcore.errors import FileError
from vcfcore.training.course import LESSON, OWN_TICKETS, Course
from vcfcore.training.lessons import all_lessons
from vcfcore.training.own.shelf import Shelf, Shelved
from vcfcore.training.record import Notes, Trainee
from vcfcore.training.revision import Tried
from vcfcore.training.sources import Source
from vcfdesk.desk import Desk

_Read = TypeVar("_Read")
_OWN_TICKETS_FOR_A_STEP = 3  # fewer could not give the right answers that finish a step


class Classroom(QObject):
    set_changed = Signal()
    trainee_changed = Signal()
    own_tickets_changed = Signal()
    step_requested = Signal(str)  # a topic of the course, or "" for its page

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.units, self.set_number = desk, desk.settings.units, 1
        self.lessons, self.problems_with_lessons = all_lessons()
        self.own_tickets: list[Shelved] = []

    @property
    def trainee(self) -> Trainee:
        return Trainee(self.desk.logbook, self.desk.settings.trainee)

    def name_trainee(self, name: str) -> None:
        if name.strip() != self.desk.settings.trainee:
            self.desk.settings.trainee = name.strip()
            self.trainee_changed.emit()

    def choose_set(self, units: str, set_number: int) -> None:
        self.units, self.set_number = units, set_number
        self.set_changed.emit()

    def source(self, topic: str, is_judged: bool) -> Source:
        return Source(topic, is_judged, self.units, self.set_number, self.own_tickets)

    def from_the_record(self, read: Callable[[], _Read], otherwise: _Read) -> _Read:
        """Training goes on without the logbook."""
        try:
            return read()
        except FileError as error:
            self.desk.said.emit(f"The record cannot be used. {error}")
            return otherwise

    def read_own_tickets(self) -> None:
        tickets = self.from_the_record(Shelf(self.desk.logbook).tickets, self.own_tickets)
        if tickets != self.own_tickets:
            self.own_tickets = tickets
            self.own_tickets_changed.emit()

    @property
    def own_topics(self) -> list[str]:
        """The steps that the trainer may have added to the course."""
        lessons = [LESSON + lesson.title for lesson in self.lessons]
        return [*lessons, OWN_TICKETS] if len(self.own_tickets) >= _OWN_TICKETS_FOR_A_STEP else lessons

    def course(self, trainee: Trainee | None = None) -> Course:
        read = partial((trainee or self.trainee).course, self.own_topics)
        return self.from_the_record(read, Course([], self.own_topics))

    def notes(self, trainee: Trainee | None = None) -> Notes:
        return self.from_the_record((trainee or self.trainee).notes, Notes())

    def continue_after(self, topic: str) -> None:
        step = self.course().next_step(topic)
        self.step_requested.emit(step.topic if step else "")


class Attempt:
    """One attempt at one problem. It counts only if no answer to it has been marked or shown before."""

    def __init__(self, room: Classroom, topic: str, which: str) -> None:
        self._room, self._topic, self._which = room, topic, which
        self._trainee: Trainee | None = None
        self._counts, self.is_over = False, False

    def begin(self) -> None:
        if not self._trainee:
            trainee = self._trainee = self._room.trainee
            self._counts = self._room.from_the_record(lambda: trainee.sees(self._topic, self._which), False)

    def end(self, score: int, out_of: int, tries: Iterable[Tried]) -> str:
        """Returns a remark if it does not count."""
        self.begin()
        if self._counts and not self.is_over and self._trainee:
            self._room.from_the_record(partial(self._trainee.record_problem, self._topic, score, out_of, tries), None)
        self.is_over = True
        return "" if self._counts else " You have seen this one before, so it is not recorded."
