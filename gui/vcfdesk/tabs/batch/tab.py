"""Batch: open a list of tickets, confirm its columns, and check them all."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from vcfassets import FOLDER
from vcfcore.batch.corrections import Correction
from vcfcore.batch.plan import Plan
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview, tickets
from vcfcore.calculations.answers import Owner
from vcfcore.files import Progress
from vcfcore.reading.layout import Choices
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.sources import Known, Source, read_source
from vcfcore.reading.tickets import ticket_of
from vcfcore.storage.records import Records, with_answer
from vcfcore.worksheets.fields import Texts
from vcfdesk.desk import Desk, Handover
from vcfdesk.dialogs.files import take
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.batch.columns import ColumnsPage
from vcfdesk.tabs.batch.outputs import Checked
from vcfdesk.tabs.batch.results import ResultsPage
from vcfdesk.tabs.batch.welcome import Welcome
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import TABLE_PATTERNS, ask_folder, ask_source, telling_errors
from vcfdesk.widgets.cards import stacked, top_bar
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.tab_bar import TabBar
from vcfdesk.widgets.worker import run_with_progress

_SAMPLE = FOLDER / "sample-tickets.csv"
_COLUMNS, _RESULTS = range(2)
_OPENED = "Row {} of the batch. What you change here goes back to it."


class BatchTab(Page):
    manual_page = "batch"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.path: Path | None = None
        self._answers: dict[Owner, Mapping[str, str]] = {}  # for this file, and not saved
        self._corrections: dict[int, Correction] = {}  # by row, for this file
        self._to_check_again: set[int] = set()
        self.columns, self.results, self.welcome = (
            ColumnsPage(desk),
            ResultsPage(desk),
            Welcome(self._ask, self.try_sample),
        )
        self._pages = QStackedWidget()
        for page in (self.columns, self.results, self.welcome):
            self._pages.addWidget(page)
        self.setLayout(stacked(self._top_bar(), self._pages, grows=self._pages))
        self.columns.changed.connect(lambda: self._show_results(None))
        self.columns.check_requested.connect(self.check)
        self.results.adopt_requested.connect(self._adopt)
        self.results.answered.connect(self._answer)
        self.results.print_requested.connect(partial(self.output, "print"))
        self.results.open_requested.connect(self.open_row)
        self.results.undo_requested.connect(self._undo_correction)
        self.clear()

    def _top_bar(self) -> QWidget:
        self.steps, self.source, self.sheets = TabBar("Steps"), OneLine("quiet"), Chooser({}, "Sheet")
        for title in ("Col&umns", "&Results"):
            self.steps.addTab(title)
        self.steps.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.steps.currentChanged.connect(self._pages.setCurrentIndex)
        self.sheets.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.sheets.activated.connect(self._choose_sheet)
        return top_bar(
            self.steps,
            self.source,
            self.sheets,
            None,
            look.button("P&aste", lambda: take(self.desk, self, QGuiApplication.clipboard().mimeData())),
            look.button("Open a folder…", self._ask_for_folder),
            look.button("&Open a file…", self._ask),
        )

    def take_focus(self) -> None:
        first = (self.columns.check_button, self.results.grid, self.welcome.open_button)
        first[self._pages.currentIndex()].setFocus()

    def clear(self) -> None:
        self.path = None
        self.source.say("")
        self.steps.hide()
        self.sheets.hide()
        self.columns.show_plan(None)
        self._show_results(None)
        self._pages.setCurrentWidget(self.welcome)

    def _ask(self) -> None:
        kinds = f"Lists of tickets (*.pdf {TABLE_PATTERNS})"
        if path := ask_source(self, self.desk.settings, "Open a list of tickets", kinds):
            self.open_file(path)

    def _ask_for_folder(self) -> None:
        if folder := ask_folder(self, self.desk.settings, "Open a folder of tickets"):
            self.open_file(folder)

    def _choose_sheet(self) -> None:
        if self.path:
            self.open_file(self.path, self.sheets.value)

    def try_sample(self) -> None:
        if self._load(lambda known, progress: read_source(_SAMPLE)):
            self.check()

    def receive(self, given: object) -> None:
        """A file or a folder, or what has been found in one or in pasted text. With nothing, the user has come back."""
        if isinstance(given, Path):
            self.open_file(given)
        elif isinstance(given, Source):
            self._load(lambda known, progress: given)
        self.take_focus()

    def open_file(self, path: Path, sheet_name: str = "") -> None:
        if self._load(lambda known, progress: read_source(path, known, sheet_name, progress)):
            self.sheets.choose(sheet_name)

    def _load(self, read: Callable[[Known, Progress], Source]) -> bool:
        plans = []

        def job(progress: Progress) -> None:
            source = read(Known(Shelf(self.desk.logbook).layouts()), progress)
            plans.append(Plan(source, Choices(), self.desk.logbook.tank, progress))

        if not run_with_progress(self, "Reading…", job):
            return False
        source = plans[0].source
        self.path, self._answers, self._corrections = source.path, {}, {}
        self.source.say(f"{source.name} · {tickets(plans[0].count)}")
        self.sheets.offer({"": "All sheets"} | {name: f"Sheet: {name}" for name in source.sheet_names})
        self.sheets.setVisible(len(source.sheet_names) > 1)
        self.steps.show()
        self._show_results(None)
        self.columns.show_plan(plans[0])
        return True

    def _adopt(self, conventions: dict[str, str]) -> None:
        assert self.columns.form
        self.columns.form.fill(conventions)
        self.check()

    def _answer(self, owner: Owner, answer: Mapping[str, str]) -> None:
        self._answers[owner] = with_answer(self._answers.get(owner, {}), answer)
        self.check()

    def check(self) -> None:
        if not (plan := self.columns.settled_plan()):
            return
        done = list[Checked]()

        def job(progress: Progress) -> None:
            batch = Batch(
                plan, Records(self.desk.logbook, self.desk.settings).context, self._answers, self._corrections
            )
            batch.run(progress)
            done.append(Checked(batch, Overview.of(batch), plan.source.name, self.path))

        if run_with_progress(self, "Checking the tickets…", job):
            self._show_results(done[0])
            self.results.grid.setFocus()

    def _show_results(self, checked: Checked | None) -> None:
        self.results.show_results(checked)
        self._to_check_again.clear()
        self.steps.setTabEnabled(_RESULTS, checked is not None)
        self.steps.setCurrentIndex(_RESULTS if checked else _COLUMNS)
        self._pages.setCurrentIndex(self.steps.currentIndex())
        self.desk.said.emit("")
        self.desk.result_changed.emit()

    # A row in its own form

    def open_row(self, index: int) -> None:
        assert self.results.checked
        batch = self.results.checked.batch
        with telling_errors(self):
            if not (read := batch.read(index)).texts:
                return
            reading, row = batch.plan.locate(index)
            given = Handover(
                batch.entries(index),
                remark=_OPENED.format(batch.plan.place_of(index)),
                ticket=None if reading.table.is_list else ticket_of(reading, row),
                take_back=partial(self._take_back, batch.plan.source, index, read.calculation),
            )
            self.desk.open_requested.emit(read.calculation, given)

    def _take_back(self, source: Source, index: int, calculation: str, as_opened: Texts, now: Texts) -> None:
        """The row is checked again when the user comes back, and not at every keystroke."""
        if not self.columns.plan or self.columns.plan.source is not source:
            return
        earlier = self._corrections.pop(index, None)
        correction = Correction(calculation, earlier.before if earlier else as_opened, now)
        if correction.changed:
            self._corrections[index] = correction
        self._to_check_again.add(index)

    def _undo_correction(self, index: int) -> None:
        self._corrections.pop(index, None)
        self._to_check_again.add(index)
        self._check_again()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._check_again()

    def _check_again(self) -> None:
        checked, rows, done = self.results.checked, sorted(self._to_check_again), list[Checked]()
        if not checked or not rows:
            return

        def job(progress: Progress) -> None:
            for index in rows:
                checked.batch.correct(index, self._corrections.get(index))
            done.append(checked._replace(overview=Overview.of(checked.batch)))

        if run_with_progress(self, "Checking the tickets…", job):
            self._to_check_again.clear()
            self.results.show_again(done[0], at_row=rows[-1])

    @property
    def can_print(self) -> bool:
        return self.results.checked is not None

    def printout(self) -> Printout:
        assert self.results.checked
        self.print_name = f"{self.results.checked.file_name} summary"
        return self.results.summary_printout()
