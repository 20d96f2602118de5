"""The Batch tab: open a list of tickets, confirm its columns, and check them all."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget

from vcfassets import FOLDER
from vcfcore.batch.layout import Layout, layout_of
from vcfcore.batch.plan import Choices, Plan, signature
from vcfcore.batch.run import Batch
from vcfcore.errors import FileError, InputError
from vcfcore.files import Progress
from vcfcore.spreadsheets.reading import read_sheet, sheet_of_text
from vcfcore.spreadsheets.sheet import Sheet
from vcfdesk.desk import Desk, Handover
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.batch.columns import ColumnsPage
from vcfdesk.tabs.batch.results import ResultsPage
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import TABLE_FILES, ask_source
from vcfdesk.widgets.editors import Chooser
from vcfdesk.widgets.worker import run_with_progress

_INVITATION = "Open, drop or paste a list of tickets: CSV, TSV, .xlsx, .xls or .ods."


class BatchTab(Page):
    manual_page, print_name = "batch", "Batch"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.path: Path | None = None
        self.source, self.sheets = look.label(), Chooser({}, "Sheet")
        self.source.setMinimumWidth(1)
        self.sheets.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.columns, self.results = ColumnsPage(desk.settings), ResultsPage(desk)
        self.results.print_requested.connect(partial(self.output, "print"))
        self.steps = QTabWidget()
        self.steps.addTab(self.columns, "Col&umns")
        self.steps.addTab(self.results, "&Results")
        self._open = look.button("&Open…", self._ask)
        buttons = (self._open, look.button("P&aste", self.paste), look.button("Try a &sample", self.try_sample))
        self.setLayout(look.column(look.row(*buttons, self.source, self.sheets, grows=self.source), self.steps))
        self.setAcceptDrops(True)
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self.sheets.activated.connect(lambda: self.path and self.open_file(self.path, self.sheets.value))
        self.columns.changed.connect(lambda: self._show_results(None))
        self.columns.check_requested.connect(self.check)
        self.clear()

    def take_focus(self) -> None:
        self._open.setFocus()

    def clear(self) -> None:
        self.path = None
        self.source.setText(_INVITATION)
        self.sheets.hide()
        self.columns.show_plan(None)
        self._show_results(None)

    def _ask(self) -> None:
        if path := ask_source(self, "Open a list of tickets", TABLE_FILES):
            self.open_file(path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._take(event.mimeData())

    def paste(self) -> None:
        self._take(QGuiApplication.clipboard().mimeData())

    def _take(self, data: QMimeData) -> None:
        if files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]:
            self.open_file(Path(files[0]))
        else:
            self._load(partial(sheet_of_text, data.text(), "The pasted text"), None)

    def try_sample(self) -> None:
        if self._load(partial(read_sheet, sample := FOLDER / "sample-tickets.csv"), sample, remembers=False):
            self.check()

    def receive(self, given: Handover | Path) -> None:
        assert isinstance(given, Path)
        self.open_file(given)

    def open_file(self, path: Path, sheet_name: str = "") -> None:
        self._load(partial(read_sheet, path, sheet_name), path)

    def _remembered(self, sheet: Sheet, layout: Layout) -> Plan | None:
        try:
            kept = self.desk.logbook.named("mapping", signature(layout))
            return Plan(sheet, Choices(**kept), layout) if kept else None
        except (FileError, InputError):  # the guess will do
            return None

    def _load(self, read: Callable[[], Sheet], path: Path | None, remembers: bool = True) -> bool:
        plans = []

        def job(progress: Progress) -> None:
            sheet = read()
            progress(0, 0)
            layout = layout_of(sheet)
            if plan := self._remembered(sheet, layout) if remembers else None:
                plan.notes.insert(0, "The columns and values are as you set them for the last file with these headers.")
            plans.append(plan or Plan(sheet, Choices(), layout))
            progress(0, 0)

        if not run_with_progress(self, "Reading…", job):
            return False
        self.path, sheet = path, plans[0].sheet
        self.source.setText(f"{path.name if path else 'Pasted text'}; rows of tickets: {len(plans[0].layout.rows)}")
        self.sheets.offer({name: f"Sheet: {name}" for name in sheet.names})
        self.sheets.choose(sheet.name)
        self.sheets.setVisible(len(sheet.names) > 1)
        self._show_results(None)
        self.columns.show_plan(plans[0])
        return True

    def check(self) -> None:
        if not (plan := self.columns.settled_plan()):
            return
        batches = []

        def job(progress: Progress) -> None:
            batches.append(Batch(plan, self.desk.logbook.tank))
            batches[0].run(progress)

        if run_with_progress(self, "Checking the tickets…", job):
            self._show_results(batches[0])
            self.results.grid.setFocus()
            try:
                self.desk.logbook.keep("mapping", signature(plan.layout), plan.choices.to_remember())
            except FileError as error:
                self.desk.said.emit(f"The columns are not remembered. {error}")

    def _show_results(self, batch: Batch | None) -> None:
        self.results.path, self.results.source = self.path, self.source.text()
        self.results.show_batch(batch)
        self.steps.setTabEnabled(1, batch is not None)
        self.steps.setCurrentIndex(int(batch is not None))
        self.desk.result_changed.emit()

    @property
    def can_print(self) -> bool:
        return self.results.batch is not None

    def printout(self) -> Printout:
        return self.results.summary_printout()
