"""The forms in a batch that no layout knows, each with a button to teach it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vcfcore.reading.taught.alike import UnknownForm
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.theme import ems, is_short, spacings

_MOST_ROWS = 3
_MOST_ROWS_WHEN_SHORT = 2


class UnknownForms(QWidget):
    """It is hidden while there are none. As the commonest are taught, the others move up."""

    teach_requested = Signal(object)  # an UnknownForm

    def __init__(self) -> None:
        super().__init__()
        self._card: Card | None = None
        self._holder = look.column()
        margin_px = ems(spacings().page)
        self._holder.setContentsMargins(margin_px, margin_px, margin_px, 0)
        self.setLayout(self._holder)
        self.lines: list[OneLine] = []
        self.hide()

    def show_forms(self, forms: Sequence[UnknownForm]) -> None:
        if self._card:
            self._card.setParent(None)
            self._card.deleteLater()
        shown, self._card, self.lines = forms[: _MOST_ROWS_WHEN_SHORT if is_short() else _MOST_ROWS], Card(), []
        for form in shown:
            others = len(forms) - len(shown) if form is shown[-1] else 0
            line, more = OneLine(), look.label(f"and {others} more form{'s' * (others > 1)}" if others else "", "quiet")
            line.say(form.text)
            teach = look.link("Teach one" if form.count > 1 else "Teach it", partial(self.teach_requested.emit, form))
            teach.setAccessibleDescription(form.text)
            self._card.rows.addLayout(look.row(teach, line, more, grows=line))
            self.lines.append(line)
        self._holder.addWidget(self._card)
        self.setVisible(bool(forms))
