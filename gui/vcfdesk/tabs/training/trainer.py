"""For the trainer: printed exercises, their key, and the trainee's record."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSpinBox

from vcfcore.errors import FileError
from vcfcore.training.problems import TOPICS, problem
from vcfdesk.printing.document import listing
from vcfdesk.printing.printout import Part, Printout
from vcfdesk.tabs.training.page import Classroom, TrainingPage
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.grid import Grid

_PER_PAGE = 4  # so that no problem is split
_RECORD = ("Topic", "Attempts", "Score", "First", "Last")


class TrainerPage(TrainingPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.what = Chooser({"exercises": "Exercise sheet", "key": "Answer key", "record": "Trainee's record"})
        self.topic = Chooser({"": "Each in turn"} | {topic: topic for topic in TOPICS})
        self.count, self.record, self.status = (
            QSpinBox(minimum=1, maximum=100, value=8),
            Grid("Record"),
            look.label(bold=True, wrap=True),
        )
        pairs = {"&What": self.what, "Topi&c": self.topic, "Pro&blems": self.count}
        buttons = [
            look.button(text, partial(self.output, way))
            for text, way in (("P&rint…", "print"), ("Save as P&DF…", "pdf"))
        ]
        top = look.row(
            *(part for text, widget in pairs.items() for part in (look.captioned(text, widget), widget)), *buttons, None
        )
        self.setLayout(look.column(top, self.status, self.record, grows=self.record))
        room.trainee_changed.connect(self._record_rows)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._record_rows()

    def _record_rows(self) -> list[tuple[str, ...]]:
        """Reads the record afresh, and shows it."""
        name = self.room.trainee
        self.status.setText(f"Record of {name or 'an unnamed trainee'}")
        try:
            topics = self.desk.logbook.training_record(name)
        except FileError as error:
            topics = []
            self.status.setText(str(error))
        rows: list[tuple[str, ...]] = [
            _RECORD,
            *(
                (each.topic, str(each.attempts), f"{each.score} of {each.out_of}", each.first, each.last)
                for each in topics
            ),
        ]
        self.record.show_rows(rows, (1, 2, 3, 4))
        return rows

    @property
    def can_print(self) -> bool:
        return True

    def printout(self) -> Printout:
        what, units, set_number, settings = (
            self.what.value,
            self.room.units,
            self.room.set_number,
            self.desk.settings,
        )
        self.print_name = title = self.what.currentText() + ("" if what == "record" else f", set {set_number}")
        if what == "record":
            record = listing(title, settings, Part(table=self._record_rows(), paragraphs=[self.status.text()]))
            return lambda progress: [record]
        topics = [self.topic.value] if self.topic.value else list(TOPICS)
        top = Part(
            "",
            ["Name: ____________________   Date: __________   Round each line before the next."]
            if what != "key"
            else [],
        )
        parts = []
        for index in range(self.count.value()):
            topic, number = topics[index % len(topics)], index // len(topics) + 1
            posed = problem(topic, units, set_number, number)
            sheet = posed.sheet
            lines = [sheet[name] for name in posed.asked]
            if what == "key":
                table = [
                    ("Line", "Working", "Answer"),
                    *((each.label, self.ours(each.formula), self.ours(each.text)) for each in lines),
                ]
            else:
                table = [("Line", "", "Your answer"), *((each.label, "", "") for each in lines)]
            given = self.ours("; ".join(f"{label}: {text}" for label, text in posed.given))
            parts.append(Part(f"{topic}, problem {number}", [given], table, 2))
        pages = [parts[start : start + _PER_PAGE] for start in range(0, len(parts), _PER_PAGE)]
        return lambda progress: [listing(title, settings, top, *page) for page in pages]
