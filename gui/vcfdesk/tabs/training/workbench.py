"""A ticket at the left, and at the right the trainee's answer over the tables."""

from PySide6.QtWidgets import QWidget

from vcfcore.quantities.figures import for_reading
from vcfcore.training.papers import paper_for
from vcfcore.training.problem import Figures, Problem
from vcfcore.training.rules import rules_for
from vcfdesk.tabs.training.table_book import TableBook
from vcfdesk.tabs.training.ticket_view import TicketView
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card


def paper_card(ticket: TicketView) -> Card:
    card = Card(ticket)
    card.rows.setContentsMargins(2, 2, 2, 2)
    return card


class Workbench(QWidget):
    def __init__(self, answer: QWidget) -> None:
        super().__init__()
        self.ticket, self.tables = TicketView(), TableBook()
        body = look.row(paper_card(self.ticket), look.column(answer, self.tables, grows=self.tables))
        self.setLayout(look.in_shares(body, 1, 1))

    def show_problem(self, problem: Problem, figures: Figures | None, decimal_mark: str) -> None:
        """With no `figures`, the results are left open."""
        rules = [for_reading(rule, decimal_mark) for rule in rules_for(problem, is_judged=figures is not None)]
        self.paper = paper_for(problem, figures, decimal_mark)
        self.ticket.show_paper(self.paper, rules)
        self.tables.show_tables_of(problem, decimal_mark)
