"""A form with a card for each group of fields. Rare groups fold away, and rare fields wait behind a link."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import Field
from vcfdesk.widgets import look
from vcfdesk.widgets.captions import BASIS, basis_caption, name_the_automatic_base
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form, Stop
from vcfdesk.widgets.placing import Placing, new_grid
from vcfdesk.widgets.theme import ems, is_narrow

_WIDTH_EMS = 30.5
_NARROW_WIDTH_EMS = 28
_BOX_EMS = 14.6
_NARROW_BOX_EMS = 13.5
_SHORT_CAPTIONS = {"Line or tank temperature": "Temperature"}  # where the card's title says the rest


class Group(NamedTuple):
    title: str
    names: Sequence[str]
    folds: bool = False
    extras: Mapping[str, Sequence[str]] | None = None  # the words of a link, and the fields that it brings


def groups_of(fields: Iterable[Field]) -> list[Group]:
    """As the fields declare them. A group of rare fields folds, and comes after the others."""
    members: dict[str, list[Field]] = {}
    for field in fields:
        if field.name != "decimal":
            members.setdefault(field.group, []).append(field)
    groups = [
        Group(title, [field.name for field in own], all(field.rare for field in own)) for title, own in members.items()
    ]
    return sorted(groups, key=lambda group: group.folds)


def _box_width_px() -> int:
    return ems(_NARROW_BOX_EMS if is_narrow() else _BOX_EMS)


def captioned_card(title: str, boxes: Mapping[str, QWidget], width_px: int = 0) -> Card:
    """A card that looks like a form's, for boxes that are no fields. They are given by their captions."""
    grid = new_grid()
    grid.setColumnStretch(0, 1)
    for row, (caption, box) in enumerate(boxes.items()):
        box.setFixedWidth(width_px or _box_width_px())
        grid.addWidget(look.captioned(caption, box), row, 0)
        grid.addWidget(box, row, 1)
    return Card(look.title(title), grid)


class _GroupCard(Card):
    def __init__(self, group: Group) -> None:
        self.group, self.grid = group, new_grid()
        self.fold = look.link(group.title, lambda: None) if group.folds else None
        super().__init__(self.fold or look.title(group.title), self.grid)
        self.grid.setColumnStretch(0, 1)
        self.links: dict[str, QPushButton] = {}
        self.seen_revealed: set[str] = set()
        if self.fold:
            self.fold.setCheckable(True)
            self.fold.setAccessibleName(group.title)

    @property
    def is_open(self) -> bool:
        return self.fold is None or self.fold.isChecked()

    @property
    def names(self) -> list[str]:
        return [*self.group.names, *(name for names in (self.group.extras or {}).values() for name in names)]


class CardForm(Form):
    """`area` is the form in its scroll area, which the owner places."""

    def __init__(self, fields: Iterable[Field], settings: Settings, groups: Sequence[Group] = ()) -> None:
        super().__init__(fields, settings)
        self._cards = [_GroupCard(group) for group in groups or groups_of(self.fields.values())]
        self._placing = Placing()
        self.setLayout(look.column(*self._cards, None))
        for card in self._cards:
            if card.fold:
                card.fold.clicked.connect(self.arrange)
        self.area = look.scrolled(self)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.area.setFixedWidth(ems(_NARROW_WIDTH_EMS if is_narrow() else _WIDTH_EMS))

    def load(self, texts: Mapping[str, str], units: str = "") -> None:
        for card in self._cards:
            card.seen_revealed.clear()
            if card.fold:
                card.fold.setChecked(False)
        super().load(texts, units)

    def reveal(self, name: str) -> None:
        for card in self._cards:
            card.seen_revealed.discard(name)
        super().reveal(name)

    def set_out(self) -> list[Stop]:
        applicable, stops = set(self.applicable()), list[Stop]()
        with self._placing.afresh():
            for card in self._cards:
                self._open_for_new_entries(card)
                is_wanted = not applicable.isdisjoint(card.names)
                card.setVisible(is_wanted)
                if card.fold and is_wanted:
                    card.fold.setText(f"{'▾' if card.is_open else '▸'} {card.group.title}")
                    stops.append(card.fold)
                if card.is_open:
                    stops += self._set_out_card(card, applicable)
        name_the_automatic_base(self)
        return stops

    def _open_for_new_entries(self, card: _GroupCard) -> None:
        """An entry never goes into a closed fold unseen. The user may close it again."""
        revealed = self.revealed.intersection(card.names)
        if card.fold and revealed - card.seen_revealed:
            card.fold.setChecked(True)
        card.seen_revealed = revealed

    def _set_out_card(self, card: _GroupCard, applicable: set[str]) -> list[Stop]:
        stops: list[Stop] = []
        rows = {name: row for row, name in enumerate(card.names)}
        shown = [name for name in card.group.names if name in applicable and name != BASIS]
        links = []
        for words, names in (card.group.extras or {}).items():
            offered = [name for name in names if name in applicable]
            if not self.revealed.isdisjoint(offered):
                shown += offered
            elif offered:
                links.append(self._link(card, words, offered[0]))
        for name in shown:
            stops += self._put_row(card, rows[name], name, has_a_basis=name == "density" and BASIS in applicable)
        for row, link in enumerate(links, len(rows)):
            self._placing.put(card.grid, link, row, 0, span=2)
        return [*stops, *links]

    def _link(self, card: _GroupCard, words: str, first_field: str) -> QPushButton:
        if words not in card.links:
            card.links[words] = look.link(f"+ {words}", partial(self.focus_on, first_field))
        return card.links[words]

    def _put_row(self, card: _GroupCard, row: int, name: str, has_a_basis: bool) -> list[Editor]:
        editor = self.editors[name]
        editor.box.setFixedWidth(_box_width_px())
        self._placing.put(card.grid, editor.box, row, 1)
        if has_a_basis:
            self._placing.put(card.grid, basis_caption(self), row, 0, alignment=look.LEFT)
            return [self.editors[BASIS], editor]
        if editor.field.label in _SHORT_CAPTIONS:
            editor.caption.setText(_SHORT_CAPTIONS[editor.field.label])
        editor.caption.setWordWrap(True)
        self._placing.put(card.grid, editor.caption, row, 0)
        return [editor]
