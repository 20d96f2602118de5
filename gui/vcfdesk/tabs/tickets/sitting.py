"""The tickets saved since the program was started, with their running difference."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, QObject, Signal
from PySide6.QtWidgets import QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.files import Progress
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.report import outcome_cell
from vcfcore.reports.tally import total_difference
from vcfcore.storage.checks import Check
from vcfdesk.desk import Desk, Handover
from vcfdesk.late import late
from vcfdesk.printing.printout import Document, Part
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import Grid


class Sitting(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.done: list[Check] = []

    def add(self, check: Check) -> None:
        """A ticket that is saved again takes its own place."""

        def name_of(each: Check) -> tuple[str, object]:
            return each.report.calculation, each.fields.get("ticket") or id(each)

        self.done = [*(each for each in self.done if name_of(each) != name_of(check)), check]
        self.changed.emit()

    @property
    def summary(self) -> str:
        counts = Counter(check.report.outcome for check in self.done)
        said = [f"{len(self.done)} saved", f"{counts[Outcome.DIFFERS]} differ"]
        others = ((Outcome.QUERY, "queried"), (Outcome.UNCHECKED, "not checked"))
        said += [f"{counts[outcome]} {words}" for outcome, words in others if counts[outcome]]
        if failed := sum(1 for check in self.done if check.report.failure):
            said.append(f"{failed} with runs that fail")
        difference = total_difference([check.report for check in self.done])
        return f"This sitting: {', '.join(said)}" + (f"; {difference}." if difference else ".")

    @property
    def rows(self) -> list[list[str]]:
        rows = [["Ticket", "Outcome", "Difference", "Running"]]
        for at, check in enumerate(self.done, 1):
            outcome = outcome_cell(check.report.outcome, bool(check.report.failure))
            so_far = [each.report for each in self.done[:at]]
            rows.append(
                [check.fields.get("ticket", ""), outcome, total_difference([check.report]), total_difference(so_far)]
            )
        return rows


class SittingView(QWidget):
    def __init__(self, desk: Desk, sitting: Sitting) -> None:
        super().__init__()
        self._desk, self._sitting = desk, sitting
        self.grid, self.summary = Grid("Tickets of this sitting", whole_rows=True), look.label(role="quiet")
        self.grid.activated.connect(self._reopen)
        self._buttons = [
            look.button(text, partial(self._print, way))
            for text, way in (("Print them all…", "print"), ("All as one PDF…", "pdf"))
        ]
        self.setLayout(look.column(self.grid, look.row(None, *self._buttons)))
        sitting.changed.connect(self._show)
        self._show()

    def _rows(self) -> list[list[str]]:
        mark = self._desk.settings.decimal_mark
        return [[*row[:2], *(for_reading(text, mark) for text in row[2:])] for row in self._sitting.rows]

    def _show(self) -> None:
        mark = self.grid.grouped_with = self._desk.settings.decimal_mark
        self.grid.show_rows(self._rows(), (2, 3))
        self.grid.scrollToBottom()
        self.summary.setText(for_reading(self._sitting.summary, mark) if self._sitting.done else "")
        for button in self._buttons:
            button.setEnabled(bool(self._sitting.done))

    def _reopen(self, index: QModelIndex) -> None:
        check = self._sitting.done[index.row()]
        self._desk.open_requested.emit(check.report.calculation, Handover(check.fields, check.tank))

    def _print(self, way: str) -> None:
        settings, checks = self._desk.settings, list(self._sitting.done)
        cover = Part("", [self.summary.text(), "This is a check. It is not a custody document."], self._rows(), 2)

        def sheets(progress: Progress) -> Iterator[Document]:
            yield late("printing.document:listing")("Tickets checked", settings, cover)
            for done, check in enumerate(checks):
                progress(done, len(checks))
                yield late("printing.sheet:verification_sheet")(check, settings)

        late("printing.output:put_out")(way, self, sheets, settings, "Tickets checked")
