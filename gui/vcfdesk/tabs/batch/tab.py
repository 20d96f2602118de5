"""The Batch tab: open a list of tickets, confirm its columns, and check them all."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QTabWidget, QTextBrowser

from vcfassets import FOLDER
from vcfcore.batch.layout import Layout, layout_of
from vcfcore.batch.plan import Choices, Plan, signature
from vcfcore.batch.planning import plan_of
from vcfcore.batch.run import Batch
from vcfcore.batch.sources import is_read_from_tickets, read_source
from vcfcore.batch.summary import Overview
from vcfcore.calculations.answers import Owner
from vcfcore.errors import FileError, InputError
from vcfcore.files import Progress
from vcfcore.formats.opening import read_book
from vcfcore.formats.sheet import Book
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
        if self._load(lambda progress: read_book(_SAMPLE), _SAMPLE, remembers=False):
            self.check()

    def receive(self, given: object) -> None:
        """A file or a folder, or a book that was made of pasted text or of tickets read from their own."""
        if isinstance(given, Path):
            self.open_file(given)
        else:
            self._load(lambda progress: cast(Book, given), None)

    def open_file(self, path: Path, sheet_name: str = "") -> None:
        self._load(lambda progress: read_source(path, sheet_name, self.desk.logbook, progress), path)

    def _remembered(self, book: Book, layout: Layout) -> Plan | None:
        try:
            kept = self.desk.logbook.named("mapping", signature(layout))
            return plan_of(book, Choices(**kept).for_the_next_file(), self.desk.logbook.tank, layout) if kept else None
        except (FileError, InputError):  # the guess will do
            return None

    def _load(self, read: Callable[[Progress], Book], path: Path | None, remembers: bool = True) -> bool:
        plans = []

        def job(progress: Progress) -> None:
            book = read(progress)
            progress(0, 0)
            layout = layout_of(book)
            if plan := self._remembered(book, layout) if remembers else None:
                plan.notes.insert(
                    0, "The columns and choices are as you set them for the last file with these headers."
                )
            plans.append(plan or plan_of(book, Choices(), self.desk.logbook.tank, layout))
            progress(0, 0)

        if not run_with_progress(self, "Reading…", job):
            return False
        self.path, book, self._answers = path, plans[0].book, {}
        name = path.name if path else str(book.sheets[0].rows[1][0]) if is_read_from_tickets(book) else "Pasted text"
        self.source.setText(f"{name}; rows of tickets: {len(plans[0].layout.rows)}")
        self.sheets.offer({"": "All sheets"} | {name: f"Sheet: {name}" for name in book.names})
        self.sheets.choose(book.sheets[0].name if len(book.sheets) == 1 else "")
        self.sheets.setVisible(len(book.names) > 1)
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
            try:
                self.desk.logbook.keep(
                    "mapping",
                    signature(plan.layout),
                    asdict(replace(plan.choices, calculation=plan.calculation.name).for_the_next_file()),
                )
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
