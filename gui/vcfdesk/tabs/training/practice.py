"""Practice: fill in each line, and be told at once."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import report_of
from vcfcore.training.marking import HINTS, marks_for
from vcfcore.training.problems import TOPICS, problem
from vcfdesk.tabs.training.page import Classroom, NumberedPage
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.working import Working


class PracticePage(NumberedPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.topic = Chooser({topic: topic for topic in TOPICS})
        self.topic.currentIndexChanged.connect(self.pose)
        self.lines, self.score, self.solution = look.scrolled(QWidget()), look.label(bold=True), Working()
        self.solution.setFixedHeight(look.ems(13))
        buttons = look.row(
            look.button("&Give a hint", self.hint),
            look.button("Show the &worked solution", self.solve),
            self.score,
            None,
        )
        advice = look.label(
            "Type each line and press Enter. Use the other tabs as your tables, and round each line.", "quiet"
        )
        right = look.column(advice, self.lines, buttons, grows=self.lines)
        body = look.row(self.given, right, grows=right)
        self.setLayout(
            look.column(
                look.row(look.captioned("Topi&c", self.topic), self.topic, self.stepper),
                body,
                self.solution,
                grows=body,
            )
        )
        self.pose()

    def pose(self) -> None:
        self.problem = problem(self.topic.value, *self.which)
        self.boxes: dict[str, QLineEdit] = {}
        self.feedback: dict[str, QLabel] = {}
        self._first_tries: dict[str, bool] = {}
        self._hinted: set[str] = set()
        self._is_recorded = False
        sheet, grid, holder = self.problem.sheet, QGridLayout(), QWidget()
        holder.setLayout(grid)
        for row, line in enumerate(sheet[name] for name in self.problem.asked):
            box, feedback = QLineEdit(), look.label(wrap=True)
            box.setFixedWidth(look.ems(10))
            box.setPlaceholderText(
                "A or B" if isinstance(line.value, str) else self.ours(f"{0:.{places_of(line.value)}f}")
            )
            box.editingFinished.connect(self._mark)
            box.returnPressed.connect(self.focusNextChild)
            self.boxes[line.name], self.feedback[line.name] = box, feedback
            caption = look.captioned(line.label.replace("&", "&&"), box)
            for column, part in enumerate((caption, box, look.label(symbol(line.unit)), feedback)):
                grid.addWidget(part, row, column)
        grid.setColumnStretch(3, 1)
        grid.setRowStretch(len(self.boxes), 1)
        if old := self.lines.takeWidget():
            for box in old.findChildren(QLineEdit):
                box.blockSignals(True)
            old.deleteLater()
        self.lines.setWidget(holder)
        for before, after in zip([self.given, *self.boxes.values()], self.boxes.values(), strict=False):
            self.setTabOrder(before, after)
        self.show_given(self.problem)
        self.solution.hide()
        self.score.clear()

    def _mark(self) -> None:
        answers = {name: box.text().strip() for name, box in self.boxes.items()}
        marks = marks_for(self.problem, answers, self.desk.settings.decimal_mark)
        for name, mark in marks.items():
            is_right = None if mark.result == "unread" else mark.result != "wrong"
            self.judge(self.feedback[name], is_right, mark.text)
            if is_right is not None:
                self._first_tries.setdefault(name, is_right)
        for name in answers.keys() - marks.keys() - self._hinted:
            self.feedback[name].clear()
        if len(self._first_tries) == len(answers):
            self._finish()

    def _finish(self) -> None:
        if not self._is_recorded:
            self._is_recorded, score = True, sum(self._first_tries.values())
            self.score.setText(f"{score} of {len(self.boxes)} right at the first try.")
            self.room.record(self.problem.topic, score, len(self.boxes))

    def hint(self) -> None:
        """For the first line that is not yet right: in words, and when asked again with its figures put in."""
        name = next((name for name, label in self.feedback.items() if not label.text().startswith("✓")), "")
        if name:
            self.judge(
                self.feedback[name], None, self.problem.sheet[name].formula if name in self._hinted else HINTS[name]
            )
            self._hinted.add(name)
            self.boxes[name].setFocus()

    def solve(self) -> None:
        self._finish()
        self.solution.show_report(replace(report_of(self.problem.sheet), decimal_mark=self.desk.settings.decimal_mark))
        self.solution.show()
