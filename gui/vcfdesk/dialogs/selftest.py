"""Help > Self-test."""

from PySide6.QtWidgets import QWidget

from vcfcore.tools.selftest import COLUMNS, heading_of, self_test
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.printing.output import put_out
from vcfdesk.printing.sheet import self_test_report
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card, table_card
from vcfdesk.widgets.grid import Grid


class SelfTestDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Self-test", 78, 46, "verification")
        findings, settings = self_test(), desk.settings
        installation, outcome = heading_of(findings)
        passed = all(finding.result == "pass" for finding in findings)
        self.outcome = look.label(outcome, "agrees" if passed else "differs", 1.3, bold=True, wrap=True)
        grid = Grid("Examples")
        grid.show_rows([COLUMNS, *findings], (2, 3))
        buttons = self.print_buttons(
            lambda way: put_out(way, self, lambda _: [self_test_report(findings, settings)], settings, "Self-test")
        )
        heading, table = Card(self.outcome, look.label(installation, "quiet")), table_card(grid)
        self.lay_out(heading, table, grows=table, buttons=[None, *buttons[:-1]], primary=buttons[-1])
