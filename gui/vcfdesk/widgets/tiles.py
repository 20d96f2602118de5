"""The counts by outcome that lead a list of tickets. Choosing one shows only its tickets."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QPushButton, QSizePolicy, QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import with_thousands
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.theme import FIGURE, OUTCOME, SMALL, ems, is_narrow, is_short, spacings

ALL = "All tickets"
_COUNTED = {
    ALL: (*Outcome, None),
    "Agree": (Outcome.AGREES, Outcome.CONVENTION),
    "Differ": (Outcome.DIFFERS,),
    "Query": (Outcome.QUERY,),
    "Not checked": (Outcome.UNCHECKED,),
}
_UNKNOWN = "\N{EN DASH}"
_SHARES = (2, 3)  # of the width: a count's, and the total's
_LONGEST_LARGE_TOTAL = 18  # characters


def _figure_scale() -> float:
    return OUTCOME if is_short() or is_narrow() else FIGURE


def _caption_and_figure(caption: str) -> tuple[OneLine, OneLine]:
    small, large = OneLine("quiet"), OneLine()
    small.setFont(look.sized(SMALL))
    small.say(caption)
    large.setFont(look.sized(_figure_scale(), bold=True))
    return small, large


def _role_of(caption: str, count: int) -> str:
    """A count has its outcome's colour, unless it is zero."""
    if caption == ALL:
        return ""
    return str(_COUNTED[caption][0]) if count else "quiet"


class Tile(QPushButton):
    def __init__(self, caption: str) -> None:
        super().__init__()
        look.as_part(self, "tile")
        self.caption, self.figure = _caption_and_figure(caption)
        rows = look.column(self.caption, self.figure)
        rows.setSpacing(0)
        rows.setContentsMargins(*[ems(spacings().card_side), ems(spacings().card_top)] * 2)
        self.setLayout(rows)
        self.setCheckable(True)
        self.setAutoDefault(False)
        self.setAccessibleName(caption)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for label in (self.caption, self.figure):
            label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)


class OutcomeTiles(QWidget):
    chosen = Signal()  # by the user

    def __init__(self) -> None:
        super().__init__()
        self.tiles, self._group = {caption: Tile(caption) for caption in _COUNTED}, QButtonGroup(self)
        self.total_caption, self.total = _caption_and_figure("")
        self._total_card = Card(self.total_caption, self.total)
        self._total_card.rows.setSpacing(0)
        self._total_card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = look.row()
        for tile in self.tiles.values():
            self._group.addButton(tile)
            layout.addWidget(tile, _SHARES[0])
        layout.addWidget(self._total_card, _SHARES[1])
        self.setLayout(layout)
        self.setFixedHeight(self._total_card.sizeHint().height())
        self._group.buttonClicked.connect(self.chosen)
        self.choose(None)

    def choose(self, outcome: Outcome | None) -> None:
        """The tile that counts that outcome, or with none that of all tickets."""
        caption = next(caption for caption, counted in reversed(_COUNTED.items()) if outcome in counted)
        self.tiles[caption].setChecked(True)

    @property
    def outcomes(self) -> tuple[Outcome | None, ...]:
        """Those that are to be shown."""
        return next(counted for caption, counted in _COUNTED.items() if self.tiles[caption].isChecked())

    def show_counts(self, counts: Mapping[Outcome | None, int], decimal_mark: str) -> None:
        for caption, counted in _COUNTED.items():
            count, tile = sum(counts.get(outcome, 0) for outcome in counted), self.tiles[caption]
            tile.figure.say(with_thousands(str(count), decimal_mark))
            tile.figure.tint(_role_of(caption, count))
            tile.setAccessibleDescription(tile.figure.text())

    def show_no_counts(self, total_caption: str) -> None:
        """While they are not known, as a zero would be a wrong answer."""
        for tile in self.tiles.values():
            tile.figure.say(_UNKNOWN)
            tile.figure.tint("quiet")
        self.show_total(total_caption, _UNKNOWN)

    def show_total(self, caption: str, figure: str) -> None:
        """With no figure, its tile is hidden."""
        self.total_caption.say(caption)
        self.total.say(figure)
        self.total.setFont(look.sized(_figure_scale() if len(figure) <= _LONGEST_LARGE_TOTAL else 1.0, bold=True))
        self._total_card.setVisible(bool(figure))
