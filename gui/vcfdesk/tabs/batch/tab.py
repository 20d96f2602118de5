"""Batch: open a list of tickets, confirm its columns, and check them all."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from vcfassets import FOLDER
from vcfcore.batch.corrections import Correction
from vcfcore.batch.plan import Plan
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview
from vcfcore.batch.teaching import learnt_from_plan
from vcfcore.calculations.answers import Owner
from vcfcore.files import Progress
from vcfcore.reading.contents import Known
from vcfcore.reading.layout import Choices
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.sources import Source, even_if_unread, read_source, source_of
from vcfcore.reading.surveys import may_be_a_survey
from vcfcore.reading.taught.alike import UnknownForm, unknown_forms
from vcfcore.reading.tickets import ticket_of, unread_ticket
from vcfcore.reports.tally import tickets
from vcfcore.storage.records import Records, with_answer
from vcfcore.worksheets.fields import Texts
from vcfdesk.desk import Desk, Handover
from vcfdesk.dialogs.files import open_ticket, read_as_a_survey, take
from vcfdesk.dialogs.saving_a_layout import SaveLayoutDialog
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.batch.columns import ColumnsPage
from vcfdesk.tabs.batch.outputs import Checked
from vcfdesk.tabs.batch.results import ResultsPage
from vcfdesk.tabs.batch.unknown_forms import UnknownForms
from vcfdesk.tabs.batch.welcome import Welcome
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import TABLE_PATTERNS, ask_folder, ask_source, tell, telling_errors
from vcfdesk.widgets.cards import stacked, top_bar
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.tab_bar import TabBar
from vcfdesk.widgets.worker import result_with_progress

_SAMPLE = FOLDER / "sample-tickets.csv"
_COLUMNS, _RESULTS = range(2)
_MOST_PROBLEMS_TOLD = 3
_OPENED = "Row {} of the batch. What you change here goes back to it."


class BatchTab(Page):
    manual_page = "batch"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.path: Path | None = None
        self._source: Source | None = None
        self._is_stale = False  # a layout has changed since it was read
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
        self.unknown = UnknownForms()
        self.setLayout(stacked(self._top_bar(), self.unknown, self._pages, grows=self._pages))
        self.unknown.teach_requested.connect(self._teach)
        self.columns.save_requested.connect(self._save_the_layout)
        desk.layouts_changed.connect(self._layouts_changed)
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
        self.as_a_survey = look.button("Ope&n as a survey", self._open_as_a_survey)
        self.as_a_survey.setToolTip("Check these tanks as one report, with its totals")
        return top_bar(
            self.steps,
            self.source,
            self.sheets,
            None,
            self.as_a_survey,
            look.button("P&aste", lambda: take(self.desk, self, QGuiApplication.clipboard().mimeData())),
            look.button("Open a folder…", self._ask_for_folder),
            look.button("&Open a file…", self._ask),
        )

    def take_focus(self) -> None:
        first = (self.columns.check_button, self.results.grid, self.welcome.open_button)
        first[self._pages.currentIndex()].setFocus()

    def clear(self) -> None:
        self.path, self._source = None, None
        self.unknown.show_forms([])
        self.source.say("")
        self.steps.hide()
        self.as_a_survey.hide()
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

    def _open_as_a_survey(self) -> None:
        plan = self.columns.plan
        assert plan
        with telling_errors(self):
            read_as_a_survey(self.desk, self, lambda known, progress: plan.source, plan.choices)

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

    def _load(self, read: Callable[[Known, Progress], Source], choices: Choices | None = None) -> bool:
        """What saved layouts read is checked at once. `choices` are given where it is read again."""

        def job(progress: Progress) -> tuple[Source, Plan | None, list[UnknownForm]]:
            source = even_if_unread(partial(read, Known(Shelf(self.desk.logbook).layouts()), progress))
            plan = None if source.is_unread else Plan(source, choices or Choices(), self.desk.logbook.tank, progress)
            return source, plan, plan.unknown_forms if plan else unknown_forms(source.tables, progress)

        found = result_with_progress(self, "Reading…", job)
        if found is None:
            return False
        source, plan, forms = found
        has_the_same_rows = choices is not None and plan and self.columns.plan and plan.count == self.columns.plan.count
        self._answers = self._answers if choices else {}
        self._corrections = self._corrections if has_the_same_rows else {}
        self._show_source(source, plan, forms)
        if plan and plan.is_taught:
            self.check()
        return True

    def _show_source(self, source: Source, plan: Plan | None, forms: Sequence[UnknownForm]) -> None:
        self.path, self._source, self._is_stale = source.path, source, False
        self.source.say(f"{source.name} · {tickets(plan.count) if plan else 'no ticket could be read'}")
        self.sheets.offer({"": "All sheets"} | {name: f"Sheet: {name}" for name in source.sheet_names})
        self.sheets.setVisible(len(source.sheet_names) > 1)
        self.steps.setVisible(plan is not None)
        self.as_a_survey.setVisible(plan is not None and may_be_a_survey(plan.readings))
        self.unknown.show_forms(forms)
        self._show_results(None)
        self.columns.show_plan(plan)
        if plan is None:
            self._pages.setCurrentWidget(self.welcome)
        if plan is None and not forms:
            tell(self, " ".join(table.problem for table in source.tables[:_MOST_PROBLEMS_TOLD]))

    # Teaching

    def _teach(self, form: UnknownForm) -> None:
        with telling_errors(self):
            reading = (
                next((each for each in self.columns.plan.readings if each.table is form.first), None)
                if self.columns.plan
                else None
            )
            open_ticket(self.desk, ticket_of(reading, 0) if reading else unread_ticket(form.first), is_of_a_batch=True)

    def _save_the_layout(self) -> None:
        if not (plan := self.columns.settled_plan()):
            return
        with telling_errors(self):
            shelf, match = Shelf(self.desk.logbook), plan.readings[0].proposal.match
            earlier = shelf.earlier(match.name) if match else None
            name = earlier.name if earlier else shelf.free_name(Path(plan.source.name).stem)
            SaveLayoutDialog(
                self.desk, self, learnt_from_plan(name, plan, earlier), earlier, self.desk.said.emit
            ).open()

    def _layouts_changed(self) -> None:
        self._is_stale = self._source is not None
        if self.isVisible():
            self._read_again()

    def _read_again(self) -> None:
        """By the layouts as they now are. What the user has chosen for the file stays."""
        source, plan, sheet = self._source, self.columns.plan, self.sheets.value
        if not self._is_stale or source is None:
            return
        self._is_stale, was_checked = False, self.results.checked is not None
        choices = plan.choices if plan else Choices()
        choices = choices if source.is_list else Choices(values=choices.values)
        if self._load(
            lambda known, progress: source_of(source.name, source.documents, known, progress, source.path), choices
        ):
            self.sheets.choose(sheet)
            if was_checked and not self.results.checked and self.columns.plan:
                self.check()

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

        def job(progress: Progress) -> Checked:
            batch = Batch(
                plan, Records(self.desk.logbook, self.desk.settings).context, self._answers, self._corrections
            )
            batch.run(progress)
            return Checked(batch, Overview.of(batch), plan.source.name, self.path)

        if checked := result_with_progress(self, "Checking the tickets…", job):
            self._show_results(checked)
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
            reading, row = batch.plan.locate(index)
            if reading.table.problem and reading.table.document:
                open_ticket(self.desk, unread_ticket(reading.table), is_of_a_batch=True)
                return
            if not (read := batch.read(index)).texts:
                return
            given = Handover(
                batch.entries(index),
                remark=_OPENED.format(batch.plan.place_of(index)),
                ticket=None if reading.table.is_list else ticket_of(reading, row),
                take_back=partial(self._take_back, batch.plan.source, index, read.calculation),
                is_of_a_batch=True,
            )
            self.desk.open_requested.emit(given.page_for(read.calculation), given)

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
        self._read_again()
        self._check_again()

    def _check_again(self) -> None:
        checked, rows = self.results.checked, sorted(self._to_check_again)
        if not checked or not rows:
            return

        def job(progress: Progress) -> Checked:
            for index in rows:
                checked.batch.correct(index, self._corrections.get(index))
            return checked._replace(overview=Overview.of(checked.batch))

        if again := result_with_progress(self, "Checking the tickets…", job):
            self._to_check_again.clear()
            self.results.show_again(again, at_row=rows[-1])

    @property
    def can_print(self) -> bool:
        return self.results.checked is not None

    def commands(self) -> Commands:
        return super().commands() | ({"save": self.results.save} if self.results.checked else {})

    def printout(self) -> Printout:
        assert self.results.checked
        self.print_name = f"{self.results.checked.file_name} summary"
        return self.results.summary_printout()
