"""Practice: fill in each line, and be told at once."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import report_of
from vcfcore.training.aids import HINTS
from vcfcore.training.marking import marks_for
from vcfcore.training.problems import TOPICS, problem
from vcfdesk.tabs.training.page import Attempt, Classroom, NumberedPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems
from vcfdesk.widgets.working import Working


class PracticePage(NumberedPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.topic = Chooser({topic: topic for topic in TOPICS})
        self.topic.currentIndexChanged.connect(self.pose_the_next_unseen)
        self._attempt: Attempt | None = None
        self.lines, self.score, self.solution = (
            look.scrolled(QWidget()),
            look.label(bold=True),
            Working(),
        )
        self.solution.setFixedHeight(ems(13))
        self.score.setWordWrap(True)
        self.lines.setMinimumWidth(ems(34))
        advice = look.label("Type each line and press Enter. All that you need is on this page.", "quiet", wrap=True)
        right = Card(advice, self.lines, self.score, grows=self.lines)
        body = look.scrolled(look.panel(look.row(self.given, self.aids, right, grows=right)))
        self._solution_card = table_card(self.solution)
        helps = (look.button("Show the &worked solution", self.solve), look.primary_button("&Give a hint", self.hint))
        actions = (look.captioned("Topi&c", self.topic), self.topic, *self.stepper, None, *helps)
        self.lay_out(body, self._solution_card, grows=body, actions=actions)
        self.pose_the_next_unseen()

    def go_to(self, topic: str) -> None:
        self.topic.choose(topic)
        self.pose_the_next_unseen()

    def pose_the_next_unseen(self) -> None:
        self.topic_name = self.topic.value
        super().pose_the_next_unseen()

    def remember(self) -> None:
        """A problem that is left after a wrong line counts as far as it went, or leaving would raise the score."""
        if self._attempt and not all(self._first_tries.values()):
            self._attempt.end(sum(self._first_tries.values()), len(self._first_tries))

    def pose(self) -> None:
        self.remember()
        self._attempt = self.new_attempt()
        self.problem = problem(self.topic.value, *self.which)
        self.boxes: dict[str, QLineEdit] = {}
        self.feedback: dict[str, look.Label] = {}
        self._first_tries: dict[str, bool] = {}
        self._hinted: set[str] = set()
        sheet, grid, holder = self.problem.sheet, QGridLayout(), QWidget()
        holder.setLayout(grid)
        for row, line in enumerate(sheet[name] for name in self.problem.asked):
            box, feedback = QLineEdit(), look.label(wrap=True)
            box.setFixedWidth(ems(8))
            box.setPlaceholderText(
                "A or B" if isinstance(line.value, str) else self.localised(f"{0:.{places_of(line.value)}f}")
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
        look.put_in(self.lines, holder)
        for before, after in zip([self.aids, *self.boxes.values()], self.boxes.values(), strict=False):
            self.setTabOrder(before, after)
        self.show_given(self.problem)
        self._solution_card.hide()
        self.score.clear()

    def _mark(self) -> None:
        answers = {name: box.text().strip() for name, box in self.boxes.items()}
        marks = marks_for(self.problem, answers, self.desk.settings.decimal_mark)
        for name, mark in marks.items():
            is_right = None if mark.result == "unread" else mark.result != "wrong"
            self.judge(self.feedback[name], is_right, mark.text)
            if is_right is not None and self._attempt:
                self._attempt.begin()
                self._first_tries.setdefault(name, is_right)
        for name in answers.keys() - marks.keys() - self._hinted:
            self.feedback[name].clear()
        if len(self._first_tries) == len(answers):
            self._finish()

    def _finish(self) -> None:
        if self._attempt and not self._attempt.is_over:
            score = sum(self._first_tries.values())
            remark = self._attempt.end(score, len(self.boxes))
            self.score.setText(f"{score} of {len(self.boxes)} right at the first try.{remark}")

    def hint(self) -> None:
        """For the first line that is not yet right: in words, and when asked again with its figures put in."""
        name = next((name for name, label in self.feedback.items() if not label.text().startswith("✓")), "")
        if name and self._attempt:
            if name in self._hinted:  # the working all but gives the answer
                self._attempt.begin()
                self._first_tries.setdefault(name, False)
            self.judge(
                self.feedback[name], None, self.problem.sheet[name].formula if name in self._hinted else HINTS[name]
            )
            self._hinted.add(name)
            self.boxes[name].setFocus()

    def solve(self) -> None:
        self._finish()
        self.solution.show_report(replace(report_of(self.problem.sheet), decimal_mark=self.desk.settings.decimal_mark))
        self._solution_card.show()
