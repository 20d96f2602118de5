"""The pages of tables beside a ticket, and behind them its worked solution once that may be seen."""

from collections import Counter
from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker
from PySide6.QtWidgets import QAbstractItemView, QSizePolicy, QStackedWidget, QTextBrowser

from vcfcore.quantities.figures import for_reading, localised
from vcfcore.training.hints import solution_rows
from vcfcore.training.problem import Problem
from vcfcore.training.tables.book import pages_for
from vcfcore.training.tables.pages import Lookup, TablePage
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.tab_bar import TabBar
from vcfdesk.widgets.theme import SMALL, ems, is_narrow

_ROW_EMS = 1.7
_FEW_COLUMNS = 2
_SOLUTION = "Solution"


def _tab_titles(pages: Sequence[TablePage]) -> list[str]:
    """Two pages of one table are told apart by their first columns."""
    counts = Counter(page.name for page in pages)
    titles = [f"{page.name} · {page.columns[0]}" if counts[page.name] > 1 else page.name for page in pages]
    return [title.removeprefix("Table ") if is_narrow() else title for title in titles]


class TableBook(Card):
    def __init__(self) -> None:
        self.bar, self.grid = TabBar("Tables", is_in_a_card=True), look.as_part(Grid("The table"), "bare")
        self.title, self.note = OneLine("title"), OneLine("quiet")
        self.solution, self._stack = look.as_part(QTextBrowser(), "bare"), QStackedWidget()
        super().__init__(self.bar, self._stack, grows=self._stack)
        self.title.setFont(look.sized(bold=True))
        self.note.setFont(look.sized(SMALL))
        self.solution.setAccessibleName("The worked solution")
        self.solution.setFont(look.sized())
        self.bar.setUsesScrollButtons(True)
        self.grid.verticalHeader().setMinimumSectionSize(ems(_ROW_EMS))
        self.grid.verticalHeader().setDefaultSectionSize(ems(_ROW_EMS))
        page = look.column(self.title, self.grid, self.note, grows=self.grid)
        page.setSpacing(ems(0.2))
        self._stack.addWidget(look.panel(page))
        self._stack.addWidget(self.solution)
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(ems(11))
        self._pages: list[TablePage] = []
        self._mark = "."
        self.bar.currentChanged.connect(self._turn_to)

    def show_tables_of(self, problem: Problem, decimal_mark: str) -> None:
        self._pages, self._mark = pages_for(problem), decimal_mark
        with QSignalBlocker(self.bar):
            while self.bar.count():
                self.bar.removeTab(0)
            for title in _tab_titles(self._pages):
                self.bar.addTab(localised(title, decimal_mark).replace("&", "&&"))
        self.solution.setPlainText("This ticket needs no table.")
        self._turn_to(0)

    def _turn_to(self, index: int) -> None:
        self.bar.measure_again()
        self._stack.setCurrentIndex(int(index >= len(self._pages)))
        if index >= len(self._pages):
            return
        page, mark = self._pages[index], self._mark
        columns, rows = ([localised(label, mark) for label in labels] for labels in (page.columns, page.rows))
        self.title.say(for_reading(page.title, mark))
        self.note.say(localised(page.note, mark))
        self.grid.grouped_with = mark

        def cell(row: int, column: int) -> str:
            return for_reading(page.cell(row, column), mark) if column < len(columns) else ""

        spare = [""] if len(columns) <= _FEW_COLUMNS else []  # takes the width, so that they stay near their rows
        self.grid.show_cells([*columns, *spare], len(rows), cell, range(len(columns)), rows)
        self.grid.scrollToTop()

    def open_at(self, lookup: Lookup, shows_the_cells: bool) -> None:
        self.bar.setCurrentIndex(self._pages.index(lookup.page))
        if not shows_the_cells:
            return
        self.grid.clearSelection()
        for cell in lookup.cells:
            index = self.grid.cells.index(*cell)
            self.grid.selectionModel().select(index, QItemSelectionModel.SelectionFlag.Select)
            self.grid.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)

    def offer_the_solution(self, problem: Problem, opens_it: bool) -> None:
        paragraphs = []
        for row in solution_rows(problem):
            label, working, answer = (escape(for_reading(text, self._mark)) for text in row)
            said = f"<b>{label}: {answer}</b><br>{look.coloured(working, 'quiet')}"
            paragraphs.append(f'<p style="margin: 0 0 7px 0">{said}</p>')
        self.solution.setHtml("".join(paragraphs))
        if self.bar.count() == len(self._pages):
            self.bar.addTab(_SOLUTION)
        if opens_it:
            self.bar.setCurrentIndex(len(self._pages))
