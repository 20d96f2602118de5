"""The cards that a page is made of, and the bars above and below them."""

from PySide6.QtWidgets import QFrame, QLayout, QVBoxLayout, QWidget

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import ems, spacings


class Card(QFrame):
    def __init__(self, *pieces: look.Piece, grows: object = None) -> None:
        super().__init__()
        look.as_part(self, "card")
        space = spacings()
        self.rows = look.column(*pieces, grows=grows)
        self.rows.setSpacing(ems(space.between_rows))
        self.rows.setContentsMargins(*[ems(space.card_side), ems(space.card_top)] * 2)
        self.setLayout(self.rows)


def table_card(table: QFrame) -> Card:
    """A table or a list that fills its card to the edges."""
    card = Card(look.as_part(table, "bare"))
    card.rows.setContentsMargins(2, 2, 2, 2)
    return card


def _bar(part: str, pieces: tuple[look.Piece, ...], grows: object) -> QFrame:
    bar, layout = look.as_part(QFrame(), part), look.row(*pieces, grows=grows)
    layout.setContentsMargins(ems(spacings().page), 0, ems(spacings().page), 0)
    layout.setSpacing(ems(0.65))
    bar.setLayout(layout)
    bar.setFixedHeight(ems(spacings().bar))
    return bar


def top_bar(*pieces: look.Piece, grows: object = None) -> QFrame:
    return _bar("top bar", pieces, grows)


def action_bar(*pieces: look.Piece, grows: object = None) -> QFrame:
    return _bar("action bar", pieces, grows)


def stacked(*pieces: QWidget | QLayout, grows: object) -> QVBoxLayout:
    """A page's bars and its body, with nothing between them."""
    layout = look.column(*pieces, grows=grows)
    layout.setSpacing(0)
    return layout
