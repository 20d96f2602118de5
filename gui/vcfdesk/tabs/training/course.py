"""The course at a glance: its modules with their progress, what to revise, and one Continue."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.course import CLOSING_TEST, LESSON, Course, Module, Step
from vcfcore.training.record import Notes
from vcfcore.training.revision import Revision
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.theme import OUTCOME, SMALL, ems, is_narrow, spacings

_MOST_TO_REVISE = 6
_NOTHING_TO_REVISE = (
    "Nothing. A slip in practice or in a test puts its lesson here, until you get the same thing right."
)
_HOW_IT_COUNTS = "Only a first try at a problem counts. Three good ones finish a step."


def _progress_bar(done: int, count: int, name: str) -> QProgressBar:
    bar = look.as_part(QProgressBar(maximum=count, value=done, textVisible=False), "progress")
    bar.setAccessibleName(name)
    return bar


def _aside(step: Step) -> str:
    """Its kind, or its score while it is begun."""
    if step.record and not step.is_done:
        return step.score_in_words
    if step.topic == CLOSING_TEST:
        return "Test"
    return "Lesson" if step.is_a_lesson else "Practice"


class CoursePage(TrainingPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.status = look.label(role="title", scale=OUTCOME, bold=True)
        self.next_step = look.label(wrap=True)
        self._bar = _progress_bar(0, 1, "The whole course")
        self._modules, self._revision = look.scrolled(QWidget()), look.scrolled(QWidget())
        self._next_topic = ""
        self._shown: tuple[list[Step], Notes] | None = None
        self.continue_button = look.primary_button("&Continue", lambda: room.step_requested.emit(self._next_topic))
        revise = Card(look.title("What to revise"), self._revision, grows=self._revision)
        side = look.panel(look.column(Card(self.status, self._bar, self.next_step), revise, grows=revise))
        side.setFixedWidth(ems(20 if is_narrow() else 23))
        body = look.row(self._modules, side, grows=self._modules)
        self.lay_out(body, grows=body, actions=(look.label(_HOW_IT_COUNTS, "quiet"), None, self.continue_button))
        for signal in (room.trainee_changed, room.own_tickets_changed):
            signal.connect(self._show_the_course)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_the_course()

    def take_focus(self) -> None:
        self.continue_button.setFocus()

    def _link(self, text: str, topic: str) -> QWidget:
        return look.link(text.replace("&", "&&"), partial(self.room.step_requested.emit, topic))

    def _module_card(self, module: Module) -> Card:
        steps = new_grid()
        steps.setHorizontalSpacing(ems(0.3))
        steps.setVerticalSpacing(ems(spacings().between_cards))
        steps.setContentsMargins(0, ems(spacings().between_rows), 0, 0)
        steps.setColumnMinimumWidth(0, ems(1.1))
        steps.setColumnStretch(1, 1)
        for row, step in enumerate(module.steps):
            link = self._link(step.name, step.topic)
            link.setFont(look.sized(bold=step.topic == self._next_topic))
            link.setAccessibleDescription("Done" if step.is_done else "To do")
            steps.addWidget(look.label(Outcome.AGREES.sign if step.is_done else "", Outcome.AGREES), row, 0)
            steps.addWidget(link, row, 1, look.LEFT)
            steps.addWidget(look.label(_aside(step), "quiet", SMALL), row, 2, look.RIGHT)
        done, count = module.done_count, len(module.steps)
        heading = look.row(look.title(module.title), None, look.label(f"{done} of {count}", "quiet"))
        return Card(heading, _progress_bar(done, count, module.title), steps, None)

    def _modules_panel(self, course: Course) -> QWidget:
        grid, across = new_grid(), 2 if is_narrow() else 3
        grid.setSpacing(ems(spacings().between_cards))
        for at, module in enumerate(course.modules):
            row, column = divmod(at, across)
            grid.addWidget(self._module_card(module), row, column)
            grid.setColumnStretch(column, 1)
        return look.panel(grid)

    def _revision_panel(self, revisions: list[Revision]) -> QWidget:
        pieces: list[look.Piece] = [] if revisions else [look.label(_NOTHING_TO_REVISE, "quiet", wrap=True)]
        for lesson, count, last_slip in revisions[:_MOST_TO_REVISE]:
            words = f"{last_slip}." if count == 1 else f"{count} slips. The last: {last_slip}."
            entry = look.column(self._link(lesson, LESSON + lesson), look.label(words, "quiet", wrap=True))
            entry.setSpacing(0)
            pieces.append(entry)
        return look.panel(look.column(*pieces, None))

    def _choose_the_next(self, course: Course, notes: Notes) -> None:
        step = course.next_step()
        if notes.open_test:
            self._next_topic, words = CLOSING_TEST, f"You have test {notes.open_test.code} still open."
        elif step:
            self._next_topic, words = step.topic, f"Next is “{step.name}”, in {course.module_of(step).title}."
        else:
            self._next_topic, words = "", "You have finished the course."
        self.next_step.setText(words)
        self.continue_button.setEnabled(bool(self._next_topic))

    def _show_the_course(self) -> None:
        if not self.isVisible():
            return
        course, notes = self.room.course(), self.room.notes()
        if (course.steps, notes) == self._shown:  # as it is at most letters of a name
            return
        self._shown = (course.steps, notes)
        self._choose_the_next(course, notes)
        self.status.setText(f"{course.progress} steps done")
        self._bar.setMaximum(len(course.steps))
        self._bar.setValue(sum(step.is_done for step in course.steps))
        look.put_in(self._modules, self._modules_panel(course))
        look.put_in(self._revision, self._revision_panel(notes.to_revise))
