"""What the training pages share."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import TypeVar

from PySide6.QtCore import QObject, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QSpinBox, QTextBrowser

from vcfcore.errors import FileError
from vcfcore.quantities.figures import localised
from vcfcore.training.aids import extracts_for, rules_for
from vcfcore.training.lessons import all_lessons
from vcfcore.training.problems import Problem
from vcfcore.training.record import Step, Trainee
from vcfdesk.desk import Desk
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import action_bar, stacked
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.theme import ems

_Read = TypeVar("_Read")


class Classroom(QObject):
    """Who is training, and on which set of problems."""

    set_changed = Signal()
    trainee_changed = Signal()
    step_requested = Signal(str)  # a topic of the course

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.units, self.set_number = desk, desk.settings.units, 1
        self.lessons, self.problems_with_lessons = all_lessons()

    @property
    def trainee(self) -> Trainee:
        return Trainee(self.desk.logbook, self.desk.settings.trainee)

    def name_trainee(self, name: str) -> None:
        self.desk.settings.trainee = name.strip()
        self.trainee_changed.emit()

    def choose_set(self, units: str, set_number: int) -> None:
        self.units, self.set_number = units, set_number
        self.set_changed.emit()

    def from_the_record(self, read: Callable[[], _Read], otherwise: _Read) -> _Read:
        """Training goes on without the logbook."""
        try:
            return read()
        except FileError as error:
            self.desk.said.emit(f"The record cannot be saved. {error}")
            return otherwise

    def course(self, name: str) -> list[Step]:
        trainee = Trainee(self.desk.logbook, name)
        return self.from_the_record(lambda: trainee.course(each.title for each in self.lessons), [])


class Attempt:
    """One attempt at one problem. It counts only if no answer to it has been marked or shown before."""

    def __init__(self, room: Classroom, topic: str, which: str) -> None:
        self._room, self._topic, self._which = room, topic, which
        self._trainee: Trainee | None = None
        self.counts, self.is_over = False, False

    @property
    def is_begun(self) -> bool:
        return self._trainee is not None

    def begin(self) -> None:
        if not self._trainee:
            trainee = self._trainee = self._room.trainee
            self.counts = self._room.from_the_record(lambda: trainee.sees(self._topic, self._which), False)

    def end(self, score: int, out_of: int) -> str:
        """Returns a remark if it does not count."""
        self.begin()
        if self.counts and not self.is_over and self._trainee:
            record = partial(self._room.desk.logbook.record_attempt, self._trainee.name, self._topic, score, out_of)
            self._room.from_the_record(record, None)
        self.is_over = True
        return "" if self.counts else " You have seen this one before, so it is not recorded."


class TrainingPage(Page):
    manual_page = "training"

    def __init__(self, room: Classroom) -> None:
        super().__init__(room.desk)
        self.room = room

    def lay_out(self, *pieces: look.Piece, grows: object, actions: Sequence[look.Piece] = ()) -> None:
        body = look.with_margins(look.column(*pieces, grows=grows))
        self.setLayout(stacked(body, *([action_bar(*actions)] if actions else []), grows=body))

    def localised(self, text: str) -> str:
        return localised(text, self.desk.settings.decimal_mark)

    def judge(self, label: look.Label, is_right: bool | None, text: str) -> None:
        label.tint({True: "agrees", False: "differs", None: "quiet"}[is_right])
        label.setText({True: "✓ ", False: "✗ ", None: ""}[is_right] + self.localised(text))

    def go_to(self, topic: str) -> None:
        """Opens that step of the course."""


class NumberedPage(TrainingPage):
    """Shows one problem of the set at a time, with all that it takes to work it."""

    topic_name, number_caption = "", "Pro&blem"

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.number, self.given, self.aids = QSpinBox(minimum=1, maximum=999_999), Grid("What is given"), QTextBrowser()
        self.aids.setAccessibleName("Rules, and extracts of the tables")
        self.aids.setFont(look.sized())
        self.given.setFixedWidth(ems(27))
        self.aids.setFixedWidth(ems(29))
        self.given.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.aids.document().setDocumentMargin(ems(0.7))
        caption = look.captioned(self.number_caption, self.number)
        self.stepper = (caption, self.number, look.button("&Next", self.number.stepUp))
        self.number.valueChanged.connect(self.pose)
        for signal in (room.set_changed, room.trainee_changed):
            signal.connect(self.pose_the_next_unseen)

    @property
    def which(self) -> tuple[str, int, int]:
        return self.room.units, self.room.set_number, self.number.value()

    def new_attempt(self) -> Attempt:
        return Attempt(self.room, self.topic_name, "/".join(map(str, self.which)))

    def pose_the_next_unseen(self) -> None:
        """Poses the first problem that the trainee has not seen."""
        first = self.room.from_the_record(lambda: self.room.trainee.first_unseen(self.topic_name, *self.which[:2]), 1)
        with QSignalBlocker(self.number):
            self.number.setValue(first)
        self.pose()

    def go_to(self, topic: str) -> None:
        self.pose_the_next_unseen()

    def show_given(self, problem: Problem) -> None:
        self.given.show_rows([("Given", ""), *((label, self.localised(text)) for label, text in problem.given)])
        parts = [f"<p>{escape(rule)}</p>" for rule in rules_for(problem)]
        for title, (header, *rows) in extracts_for(problem):
            cells = [
                f"<tr>{''.join(f'<{tag}>{escape(text)}</{tag}>' for text in row)}</tr>"
                for tag, row in (("th", header), *(("td", row) for row in rows))
            ]
            parts.append(f'<p><b>{escape(title)}</b></p><table border="1" cellpadding="2">{"".join(cells)}</table>')
        style = "<style>p { margin: 5px 0 2px 0 } table { border-collapse: collapse } td { text-align: right }</style>"
        self.aids.setHtml(style + self.localised("".join(parts)))

    def pose(self) -> None:
        raise NotImplementedError
