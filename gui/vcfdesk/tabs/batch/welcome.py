"""What Batch shows before it has a file."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.theme import FIGURE, ems

_PARAGRAPHS = {
    "It takes": "A spreadsheet (.xlsx, .xlsm, .xls, .ods) or a CSV with a row for each ticket, as your accounting "
    "system, a hauler or a ship wrote it. It also takes a PDF of many tickets, or a folder of them. Open it, drop it "
    "here, or paste its rows.",
    "Each row needs": "A volume or gauges, a temperature, a gravity or density, and the net volume that is to be "
    "checked. The headers can be the trade's own. You are asked about any that is unclear.",
    "It gives": "An outcome for every ticket, the cause and value of each difference, the issuer's method, totals by "
    "any column, and what only the whole list shows, such as a repeated ticket number. You can export it all, or "
    "print it.",
}
_WIDTH_EMS = 48


class Welcome(QWidget):
    def __init__(self, open_a_list: Callable[[], object], try_a_sample: Callable[[], object]) -> None:
        super().__init__()
        self.open_button = look.primary_button("Open a &list…", open_a_list)
        card = Card(look.label("Check a whole list of tickets", "title", FIGURE, bold=True))
        for title, text in _PARAGRAPHS.items():
            card.rows.addSpacing(ems(0.6))
            card.rows.addWidget(look.title(title))
            card.rows.addWidget(look.label(text, wrap=True))
        card.rows.addSpacing(ems(1))
        card.rows.addLayout(look.row(self.open_button, look.button("Try a &sample", try_a_sample), None))
        card.rows.setContentsMargins(*[ems(2)] * 4)
        card.setFixedWidth(ems(_WIDTH_EMS))
        self.setLayout(look.column(None, look.row(None, card, None), None, None))
