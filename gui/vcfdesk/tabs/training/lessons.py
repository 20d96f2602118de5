"""Lessons: the text, something live to try, and the questions."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QLineEdit, QListWidget, QSlider, QTextBrowser, QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.reports.curves import plot_of
from vcfcore.training.course import LESSON
from vcfcore.training.lessons import Control, Question
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.meniscus import MeniscusDrawing
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.markdown import show_markdown
from vcfdesk.widgets.placing import new_grid
from vcfdesk.widgets.plot import VcfPlot
from vcfdesk.widgets.theme import ems, is_narrow, is_short


class LessonsPage(TrainingPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.lessons, problems = room.lessons, room.problems_with_lessons
        self.titles, self.text, self.live = (
            QListWidget(),
            QTextBrowser(openLinks=False),
            QTextBrowser(openLinks=False),
        )
        for widget, name in (
            (self.titles, "Lessons"),
            (self.text, "The lesson"),
            (self.live, "What the settings give"),
        ):
            widget.setAccessibleName(name)
        self.titles.addItems([lesson.title for lesson in self.lessons])
        self.titles.setWordWrap(True)
        self.titles.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.titles.setSpacing(3)
        self.titles.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text.setFont(look.sized(1.15))
        self.live.setFont(look.sized(1.08))
        self.live.setMinimumHeight(ems(7 if is_short() else 11))
        self.plot, self.drawing = VcfPlot(is_close=True), MeniscusDrawing()
        self._controls, self._questions = look.column(), look.column()
        left = table_card(self.titles)
        if problems:
            left.rows.addWidget(look.label("\n".join(problems), "differs", wrap=True))
        left.setFixedWidth(ems(13 if is_narrow() else 19))
        for view in (self.text, self.live):
            look.as_part(view, "bare")
        middle = Card(self.text, look.title("Questions"), self._questions, grows=self.text)
        right = Card(look.title("Try it"), self._controls, self.live, self.plot, self.drawing)
        for index, share in ((2, 2), (3, 3), (4, 3)):
            right.rows.setStretch(index, share)
        body = look.row(left, middle, right)
        body.setStretch(1, 6)
        body.setStretch(2, 5)
        self.score = look.label(role="quiet")
        go_on = look.primary_button("&Continue", self._continue)
        self.lay_out(body, grows=body, actions=(self.score, None, go_on))
        room.trainee_changed.connect(lambda: self._open(self.titles.currentRow()))
        self.titles.currentRowChanged.connect(self._open)
        self.titles.setCurrentRow(0)

    def take_focus(self) -> None:
        self.titles.setFocus()

    def go_to(self, topic: str) -> None:
        self.titles.setCurrentRow(next((at for at, each in enumerate(self.lessons) if LESSON + each.title == topic), 0))

    @staticmethod
    def _replace(slot: QLayout, grid: QGridLayout) -> None:
        if (item := slot.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        slot.addWidget(look.panel(grid))

    def _open(self, index: int) -> None:
        lesson = self.lesson = self.lessons[index]
        show_markdown(self.text, self.for_reading(f"## {lesson.title}\n\n{lesson.text}"))
        self.drawing.setVisible(lesson.drawing == "meniscus")
        self._values = {control.name: control.start for control in lesson.controls}
        self._right: set[int] = set()  # the questions whose last answer is right
        controls, questions = new_grid(), new_grid()
        self.controls = [self._add_control(controls, row, control) for row, control in enumerate(lesson.controls)]
        self.answers = [self._add_question(questions, *numbered) for numbered in enumerate(lesson.questions)]
        self._replace(self._controls, controls)
        self._replace(self._questions, questions)
        order = [
            self.titles,
            self.text,
            *self.controls,
            self.live,
            *(part for parts, _ in self.answers for part in parts),
        ]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)
        self._try()
        self._show_progress()

    def _continue(self) -> None:
        if not self.lesson.questions:
            self._record()
            self._show_progress()
        self.room.continue_after(LESSON + self.lesson.title)

    def _record(self) -> None:
        topic, count = LESSON + self.lesson.title, len(self.lesson.questions)
        self.room.from_the_record(partial(self.room.trainee.record_lesson, topic, len(self._right), count), None)

    def _show_progress(self) -> None:
        course = self.room.course()
        for row, lesson in enumerate(self.lessons):
            tick = f" {Outcome.AGREES.sign}" if course.step(LESSON + lesson.title).is_done else ""
            self.titles.item(row).setText(f"{row + 1}. {lesson.title}{tick}")
        step = course.step(LESSON + self.lesson.title)
        score = f"{step.score_in_words} right. " if step.score_in_words else ""
        to_do = "Answer its questions to finish it." if self.lesson.questions else "Read it, and then continue."
        self.score.setText(score + ("This lesson is done." if step.is_done else to_do))

    def _add_control(self, grid: QGridLayout, row: int, control: Control) -> QWidget:
        positions, reading = control.positions, look.label(bold=True)
        reading.setFixedWidth(ems(7))

        def moved(index: int, tries: bool = True) -> None:
            self._values[control.name] = positions[index]
            reading.setText("" if control.choices else self.for_reading(f"{positions[index]} {control.unit}"))
            if tries:
                self._try()

        widget: Chooser | QSlider
        if control.choices:
            widget = Chooser(control.choices)
            widget.choose(control.start)
            widget.currentIndexChanged.connect(moved)
        else:
            widget = QSlider(Qt.Orientation.Horizontal)
            widget.setMaximum(len(positions) - 1)
            widget.setValue(positions.index(control.start))
            widget.valueChanged.connect(moved)
        moved(positions.index(control.start), False)
        for column, part in enumerate((look.captioned(control.label.replace("&", "&&"), widget), widget, reading)):
            grid.addWidget(part, row, column)
        return widget

    def _try(self) -> None:
        text, sheet = self.lesson.tried(self._values)
        show_markdown(self.live, self.for_reading(text))
        plot = plot_of(sheet) if sheet else None
        has_no_curve = sheet is not None and plot is None  # as ship against shore has none
        self.plot.setVisible(not self.lesson.drawing and not has_no_curve)
        self.plot.show_plot(plot, self.decimal_mark)

    def _add_question(self, grid: QGridLayout, index: int, question: Question) -> tuple[list[QWidget], look.Label]:
        """Options are buttons, since passing through a list with the arrow keys would count as answering."""
        feedback, answered = look.label(wrap=True), partial(self._answered, index)
        parts: list[QWidget] = [
            look.button(self.for_reading(each).replace("&", "&&"), partial(answered, each)) for each in question.options
        ]
        if not parts:
            box = QLineEdit(placeholderText="A figure, then Enter")
            box.setAccessibleName(question.text)
            box.setFixedWidth(ems(13))
            box.returnPressed.connect(lambda: answered(box.text().strip()))
            parts = [box]
        asked = look.label(self.for_reading(question.text), wrap=True)
        if is_narrow():
            grid.addLayout(look.column(asked, look.row(*parts, None)), 2 * index, 0)
        else:
            grid.addLayout(look.row(asked, *parts, grows=asked), 2 * index, 0)
        grid.addWidget(feedback, 2 * index + 1, 0)
        return parts, feedback

    def _answered(self, index: int, given: str) -> None:
        feedback, questions = self.answers[index][1], self.lesson.questions
        if not given:
            return
        is_right = questions[index].is_right(given, self.decimal_mark)
        self.judge(feedback, is_right, f"{'Right.' if is_right else 'Not right.'} {questions[index].why}")
        if is_right:
            self._right.add(index)
        else:
            self._right.discard(index)
        self._record()
        self._show_progress()
