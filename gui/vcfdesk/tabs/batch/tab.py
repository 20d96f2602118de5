"""The Batch tab: open a list of tickets, confirm its columns, and check them all."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QTabWidget, QTextBrowser

from vcfassets import FOLDER
from vcfcore.batch.choices import for_the_next_file, signature
from vcfcore.batch.plan import Plan
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview
from vcfcore.calculations.answers import Owner
from vcfcore.errors import FileError, InputError
from vcfcore.files import Progress
from vcfcore.reading.layout import Choices
from vcfcore.reading.sources import Source, read_source
from vcfcore.storage.records import Records, with_answer
from vcfdesk.desk import Desk
from vcfdesk.dialogs.files import take
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.batch.columns import ColumnsPage
from vcfdesk.tabs.batch.results import Checked, ResultsPage
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import TABLE_PATTERNS, ask_source
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.markdown import show_markdown
from vcfdesk.widgets.worker import run_with_progress

_INVITATION = """## Check a whole list of tickets

**It takes** a spreadsheet (.xlsx, .xlsm, .xls, .ods) or a CSV with a row for each ticket, as your accounting system, a
hauler or a ship wrote it. It also takes a PDF of many tickets, or a folder of them.
Open it, drop it here, or paste its rows.

Each row needs a volume or gauges, a temperature, a gravity or density, and the net volume that is to be checked.
The headers can be the trade's own. You are asked about any that is unclear.

**It gives** an outcome for every ticket, the cause and money of each difference, the issuer's conventions, totals by
any column, and what only the whole list shows, such as a repeated ticket number. You can export it all, or print it.
"""


_SAMPLE = FOLDER / "sample-tickets.csv"


class BatchTab(Page):
    manual_page, print_name = "batch", "Batch"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.path: Path | None = None
        self.source, self.sheets = look.label(), Chooser({}, "Sheet")
        self.source.setMinimumWidth(1)
        self.sheets.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.columns, self.results = ColumnsPage(desk), ResultsPage(desk)
        self._answers: dict[Owner, Mapping[str, str]] = {}  # for this file, and not saved
        self.results.adopt_requested.connect(self._adopt)
        self.results.answered.connect(self._answer)
        self.invitation = QTextBrowser(openLinks=False)
        self.invitation.setAccessibleName("What Batch takes and gives")
        self.invitation.setFont(look.sized(1.15))
        show_markdown(self.invitation, _INVITATION)
        self.results.print_requested.connect(partial(self.output, "print"))
        self.steps = QTabWidget()
        self.steps.addTab(self.columns, "Col&umns")
        self.steps.addTab(self.results, "&Results")
        self._open = look.button("&Open…", self._ask)
        buttons = (
            self._open,
            look.button("A &folder…", self._ask_for_folder),
            look.button("P&aste", lambda: take(desk, self, QGuiApplication.clipboard().mimeData())),
            look.button("Try a &sample", self.try_sample),
        )
        self.setLayout(
            look.column(look.row(*buttons, self.source, self.sheets, grows=self.source), self.invitation, self.steps)
        )
        self.sheets.activated.connect(lambda: self.path and self.open_file(self.path, self.sheets.value))
        self.columns.changed.connect(lambda: self._show_results(None))
        self.columns.check_requested.connect(self.check)
        self.clear()

    def take_focus(self) -> None:
        self._open.setFocus()

    def clear(self) -> None:
        self.path = None
        self.source.clear()
        self.invitation.show()
        self.steps.hide()
        self.sheets.hide()
        self.columns.show_plan(None)
        self._show_results(None)

    def _ask(self) -> None:
        if path := ask_source(self, "Open a list of tickets", f"Lists of tickets (*.pdf {TABLE_PATTERNS})"):
            self.open_file(path)

    def _ask_for_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Open a folder of tickets"):
            self.open_file(Path(folder))

    def try_sample(self) -> None:
        if self._load(lambda progress: read_source(_SAMPLE), remembers=False):
            self.check()

    def receive(self, given: object) -> None:
        """A file or a folder, or what has been found in one or in pasted text."""
        if isinstance(given, Path):
            self.open_file(given)
        else:
            self._load(lambda progress: cast(Source, given))

    def open_file(self, path: Path, sheet_name: str = "") -> None:
        if self._load(lambda progress: read_source(path, sheet_name, progress=progress)):
            self.sheets.choose(sheet_name)

    def _remembered(self, source: Source, progress: Progress) -> Plan | None:
        try:
            kept = self.desk.logbook.named("mapping", signature(source)) if source.is_list else None
            plan = Plan(source, for_the_next_file(Choices(**kept)), self.desk.logbook.tank, progress) if kept else None
        except (FileError, InputError):  # a new proposal will do
            return None
        if plan:
            plan.notes.insert(0, "The columns and choices are as you set them for the last file with these headers.")
        return plan

    def _load(self, read: Callable[[Progress], Source], remembers: bool = True) -> bool:
        plans = []

        def job(progress: Progress) -> None:
            source = read(progress)
            plan = self._remembered(source, progress) if remembers else None
            plans.append(plan or Plan(source, Choices(), self.desk.logbook.tank, progress))

        if not run_with_progress(self, "Reading…", job):
            return False
        source = plans[0].source
        self.path, self._answers = source.path, {}
        self.source.setText(f"{source.name}; rows of tickets: {plans[0].count}")
        self.sheets.offer({"": "All sheets"} | {name: f"Sheet: {name}" for name in source.sheet_names})
        self.sheets.setVisible(len(source.sheet_names) > 1)
        self.invitation.hide()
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
        done, source = list[Checked](), self.source.text()

        def job(progress: Progress) -> None:
            batch = Batch(plan, Records(self.desk.logbook, self.desk.settings).context, self._answers)
            batch.run(progress)
            done.append(Checked(batch, Overview.of(batch), source, self.path))

        if run_with_progress(self, "Checking the tickets…", job):
            self._show_results(done[0])
            self.results.grid.setFocus()
            if plan.source.is_list:
                self._remember(plan)

    def _remember(self, plan: Plan) -> None:
        choices = for_the_next_file(replace(plan.choices, calculation=plan.calculation.name))
        try:
            self.desk.logbook.keep("mapping", signature(plan.source), asdict(choices))
        except FileError as error:
            self.desk.said.emit(f"The columns are not remembered. {error}")

    def _show_results(self, checked: Checked | None) -> None:
        self.results.show_results(checked)
        self.steps.setTabEnabled(1, checked is not None)
        self.steps.setCurrentIndex(int(checked is not None))
        self.desk.result_changed.emit()

    @property
    def can_print(self) -> bool:
        return self.results.checked is not None

    def printout(self) -> Printout:
        return self.results.summary_printout()
