"""Find the fault: name the first wrong line and its cause."""

from vcfcore.explaining.causes import SLIPS
from vcfcore.quantities.units import symbol
from vcfcore.training.faults import TOPIC, fault
from vcfcore.worksheets.lines import label_of
from vcfdesk.tabs.training.page import Classroom, NumberedPage
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.grid import Grid


class FaultPage(NumberedPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.ticket, self.line = Grid("The ticket's figures"), Chooser({})
        self.ticket.setFixedWidth(look.ems(28))
        self.cause = Chooser(
            {"": "There is no fault"} | {cause: words[0].upper() + words[1:] for cause, words in SLIPS.items()}
        )
        self.answer_button, self.feedback = look.button("Chec&k my answer", self._answer), look.label(wrap=True)
        advice = look.label(
            "This ticket has one slip in it, or none. Work down it, with the other tabs as your tables.", wrap=True
        )
        answers = (
            look.captioned("Fi&rst wrong line", self.line),
            self.line,
            look.captioned("&Cause", self.cause),
            self.cause,
        )
        right = look.column(advice, *answers, look.row(self.answer_button, None), self.feedback, None)
        body = look.row(self.given, self.ticket, right, grows=right)
        self.setLayout(look.column(self.stepper, body, grows=body))
        self.pose()

    def pose(self) -> None:
        self.fault = fault(*self.which)
        sheet = self.fault.problem.sheet
        self.show_given(self.fault.problem)
        rows = [
            (label_of(name), self.ours(f"{text} {symbol(sheet[name].unit)}"))
            for name, text in self.fault.figures.items()
        ]
        self.ticket.show_rows([(self.fault.problem.topic, "As written"), *rows], (1,))
        self.line.offer({"": "None: all are right"} | {name: label_of(name) for name in self.fault.figures})
        self.cause.choose("")
        self.feedback.clear()
        self.answer_button.setEnabled(True)

    def _answer(self) -> None:
        score = self.fault.score(self.line.value, self.cause.value)
        self.judge(self.feedback, score == 2, f"{('Not right.', 'Half right.', 'Right.')[score]} {self.fault.solution}")
        self.answer_button.setEnabled(False)
        self.room.record(TOPIC, score, 2)
