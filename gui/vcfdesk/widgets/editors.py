"""One field on a form: its entry, and the caption and box that show it."""

from collections.abc import Callable, Mapping
from functools import cached_property

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from vcfcore.quantities.parsing import split_unit, with_unit
from vcfcore.worksheets.fields import UNCHOSEN, Field
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.entry_box import EntryBox
from vcfdesk.widgets.theme import ems

Box = Chooser | EntryBox | QPlainTextEdit


class Editor(QObject):
    """Most fields are folded away and never seen, so the widgets are made only when they are first wanted."""

    edited = Signal()  # by the user
    box_made = Signal()

    def __init__(self, field: Field, parent: QObject) -> None:
        super().__init__(parent)
        self.field, self.decimal_mark = field, "."
        self.unit = field.units[0] if field.units else ""
        self._entry = self._as_a_choice("") if field.choices else ""  # without its unit, unless that is being typed
        self.text = self._entry  # with its unit
        self._state = ""

    @property
    def has_a_box(self) -> bool:
        return "box" in vars(self)

    @property
    def is_shown(self) -> bool:
        return self.has_a_box and self.box.isVisible()

    @property
    def is_unchosen(self) -> bool:
        return not self.text and (self.field.choices or {}).get("") == UNCHOSEN

    @cached_property
    def _choices(self) -> dict[str, str]:
        elsewhere = {word: f"{word}…" for word in self.field.leads or () if word.istitle()}  # choosing one says where
        return {**(self.field.choices or {}), **elsewhere}

    def _as_a_choice(self, text: str) -> str:
        wanted = text or self.field.default
        return wanted if wanted in self._choices else next(iter(self._choices))

    @cached_property
    def caption(self) -> look.Label:
        caption = look.label(self.field.label.replace("&", "&&"))
        caption.setBuddy(self.box)
        return caption

    @cached_property
    def box(self) -> Box:
        box = vars(self)["box"] = self._new_box()
        box.setObjectName(self.field.name)
        box.setAccessibleName(self.field.label)
        box.setAccessibleDescription(self.field.help)
        box.setToolTip(self.field.help)
        box.setProperty("state", self._state)
        self._show()
        self.box_made.emit()
        return box

    def _new_box(self) -> Box:
        if self.field.choices:
            chooser = Chooser(self._choices)
            chooser.let_shrink()
            chooser.currentIndexChanged.connect(lambda: self._take(chooser.value))
            return chooser
        if self.field.name == "remarks":
            page = QPlainTextEdit(tabChangesFocus=True)
            page.setFixedHeight(ems(4.5))
            page.textChanged.connect(lambda: self._take(page.toPlainText()))
            return page
        box = EntryBox(self.field.holds_a_figure, self.field.units)
        box.textChanged.connect(self._typed)
        box.editingFinished.connect(self._drop_typed_unit)
        if box.unit:
            box.unit.setAccessibleName(f"{self.field.label}, unit")
            box.unit.setObjectName(f"{self.field.name} unit")
            box.unit.currentIndexChanged.connect(self._unit_chosen)
        return box

    @property
    def unit_chooser(self) -> Chooser | None:
        return self.box.unit if isinstance(self.box, EntryBox) else None

    @property
    def stops(self) -> list[QWidget]:
        """For the Tab key."""
        return [self.box, *filter(None, [self.unit_chooser])]

    def _show(self) -> None:
        if not self.has_a_box:
            return
        box = self.box
        if isinstance(box, EntryBox):
            box.decimal_mark = self.decimal_mark
            box.put(self._entry)
            self._show_unit()
            return
        with QSignalBlocker(box):
            if isinstance(box, Chooser):
                box.choose(self._entry)
                box.updateGeometry()
            elif box.toPlainText() != self._entry:
                box.setPlainText(self._entry)

    def _show_unit(self) -> None:
        if self.has_a_box and isinstance(self.box, EntryBox) and (chooser := self.box.unit):
            with QSignalBlocker(chooser):
                chooser.choose(self.unit)
            self.box.place_unit()

    def _split(self, text: str) -> tuple[str, str | None]:
        return split_unit(text, self.field.kind_of(text))

    def _set_entry(self, entry: str) -> None:
        self._entry = entry
        self.text = entry if self.field.choices else with_unit(entry.strip(), self.unit)

    def _take(self, entry: str) -> None:
        self._set_entry(entry)
        self.edited.emit()

    def _typed(self, text: str) -> None:
        if (unit := self._split(text)[1]) and unit != self.unit:
            self.unit = unit
            self._show_unit()
        self._take(text)

    def _drop_typed_unit(self) -> None:
        """A unit that was typed has moved to the box's list of units, which from now on decides."""
        number, unit = self._split(self._entry)
        if unit:
            self._set_entry(number)
            self._show()

    def _unit_chosen(self) -> None:
        assert self.unit_chooser
        self.unit = self.unit_chooser.value
        self._drop_typed_unit()
        self._take(self._entry)

    def set_unit(self, unit: str) -> None:
        self.unit = unit if unit in self.field.units else self.field.units[0]
        self._set_entry(self._entry)
        self._show_unit()

    def set_text(self, text: str) -> None:
        """Unlike typing, this sends no signal."""
        if self.field.choices:
            self._set_entry(self._as_a_choice(text))
        else:
            number, unit = self._split(text)
            self.unit = unit or self.unit
            self._set_entry(number)
        self._show()

    def mark(self, state: str) -> None:
        """The state is "bad", "needed", "fault" or "". Only colours change, so that nothing moves."""
        if state != self._state:
            self._state = state
            if self.has_a_box:
                look.set_state(self.box, state)

    def suggest(self, suggestions: Callable[[], Mapping[str, str]]) -> None:
        def choose(text: str) -> None:
            self.set_text(text)
            self.edited.emit()

        assert isinstance(self.box, EntryBox)
        self.box.suggest(suggestions, choose)
