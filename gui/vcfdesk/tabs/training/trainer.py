"""For the trainer: the trainees and their records, printed exercises, and their key."""

from collections.abc import Sequence
from functools import partial
from itertools import chain

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSpinBox

from vcfcore.quantities.figures import places_of
from vcfcore.training.aids import extracts_for, rules_for
from vcfcore.training.problems import TOPICS, Problem, problem
from vcfcore.training.record import STEP_HEADERS, class_list
from vcfdesk.printing.document import listing
from vcfdesk.printing.printout import Part, Printout
from vcfdesk.tabs.training.page import Classroom, TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.grid import Grid

_PER_PAGE = {"exercises": 1, "key": 3}  # so that no problem is split


class TrainerPage(TrainingPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.what = Chooser(
            {
                "exercises": "Exercise sheet",
                "key": "Answer key",
                "record": "Trainee's record",
                "class": "List of trainees",
            }
        )
        self.topic = Chooser({"": "Each in turn"} | {topic: topic for topic in TOPICS})
        self.count, self.status = (
            QSpinBox(minimum=1, maximum=100, value=len(TOPICS)),
            look.label(role="title", bold=True, wrap=True),
        )
        self.trainees, self.record = Grid("Trainees", whole_rows=True), Grid("Record")
        pairs = {"&What": self.what, "Topi&c": self.topic, "Pro&blems": self.count}
        choices = [part for text, widget in pairs.items() for part in (look.captioned(text, widget), widget)]
        save = look.button("Save as P&DF…", partial(self.output, "pdf"))
        actions = (*choices, None, save, look.primary_button("P&rint…", partial(self.output, "print")))
        record = Card(self.status, look.as_part(self.record, "bare"))
        self.lay_out(table_card(self.trainees), record, grows=None, actions=actions)
        self._class: list[list[str]] = []
        self.trainees.selectionModel().selectionChanged.connect(self._record_rows)
        room.trainee_changed.connect(self._record_rows)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        titles = [each.title for each in self.room.lessons]
        self._class = self.room.from_the_record(lambda: class_list(self.desk.logbook, titles), [])
        self.trainees.show_rows(self._class)
        self._record_rows()

    def _record_rows(self) -> list[Sequence[str]]:
        """Shows the record of the trainee chosen in the list, or else of the one named above."""
        name = next((self._class[row + 1][0] for row in self.trainees.selected_rows()), self.desk.settings.trainee)
        self.status.setText(f"Record of {name or 'an unnamed trainee'}")
        steps = self.room.course(name)
        rows: list[Sequence[str]] = [STEP_HEADERS, *(step.cells for step in steps if step.record)]
        self.record.show_rows(rows, (2, 3, 4, 5))
        return rows

    @property
    def can_print(self) -> bool:
        return True

    def _parts(self, posed: Problem, number: int) -> list[Part]:
        lines, is_key = [posed.sheet[name] for name in posed.asked], self.what.value == "key"
        given = self.localised("; ".join(f"{label}: {text}" for label, text in posed.given))
        title = f"{posed.topic}, problem {number}"
        if is_key:
            return [
                Part(
                    title,
                    [given],
                    [
                        ("Line", "Working", "Answer"),
                        *((each.label, self.localised(each.formula), self.localised(each.text)) for each in lines),
                    ],
                    2,
                )
            ]
        table = [
            ("Line", "Decimals", "Your answer"),
            *((each.label, "" if isinstance(each.value, str) else str(places_of(each.value)), "") for each in lines),
        ]
        extracts = (
            Part(name, (), [list(map(self.localised, row)) for row in rows]) for name, rows in extracts_for(posed)
        )
        return [Part(title, [given, *map(self.localised, rules_for(posed))], table, 2), *extracts]

    def printout(self) -> Printout:
        what, set_number, settings = self.what.value, self.room.set_number, self.desk.settings
        self.print_name = title = self.what.currentText() + (f", set {set_number}" if what in _PER_PAGE else "")
        if what not in _PER_PAGE:
            part = (
                Part(table=self._class, text_columns=5)
                if what == "class"
                else Part(table=self._record_rows(), paragraphs=[self.status.text()], text_columns=2)
            )
            return lambda progress: [listing(title, settings, part)]
        topics = [self.topic.value] if self.topic.value else list(TOPICS)
        numbered = [(topics[index % len(topics)], index // len(topics) + 1) for index in range(self.count.value())]
        problems = [
            self._parts(problem(topic, self.room.units, set_number, number), number) for topic, number in numbered
        ]
        top, size = (
            Part("", [] if what == "key" else ["Name: ____________________   Date: __________"]),
            _PER_PAGE[what],
        )
        pages = [chain(*problems[start : start + size]) for start in range(0, len(problems), size)]
        documents = [listing(title, settings, top, *page)._replace(sizes_pt=(10, 9, 8)) for page in pages]
        return lambda progress: documents
