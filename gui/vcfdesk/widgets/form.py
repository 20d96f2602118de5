"""A form's entries, and what every form does with them. A subclass sets the boxes out."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from itertools import chain, pairwise

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QLabel, QLineEdit, QPlainTextEdit, QWidget

from vcfcore.errors import InputError
from vcfcore.quantities.figures import localised
from vcfcore.quantities.parsing import trailing_unit, understood, with_decimal_mark
from vcfcore.quantities.units import METRIC_DEFAULTS, Kind
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import Field
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.hint import Hint
from vcfdesk.widgets.theme import ems

UNIT_OF = "unit of "  # in a saved state, the key of an empty field's unit
_WATCHED = frozenset((QEvent.Type.FocusIn, QEvent.Type.KeyPress, QEvent.Type.ShortcutOverride))
_WIDEST_REFUSAL_EMS = 34
Stop = Editor | QWidget  # for the Tab key


class Form(QWidget):
    """`hint` tells of the field in focus, and the owner places it."""

    edited = Signal(str)  # by the user, with the field's name. `changed` follows
    changed = Signal()
    focused = Signal(str)  # a field's box has taken the cursor
    arranged = Signal()  # after a choice, by which other fields may apply

    def __init__(self, fields: Iterable[Field], settings: Settings) -> None:
        super().__init__()
        self.settings, self.decimal_mark = settings, settings.decimal_mark
        self.fields = {field.name: field for field in fields}
        self.editors = {name: Editor(field, self) for name, field in self.fields.items() if name != "decimal"}
        self.order: list[Editor] = []  # of those that are shown, as they are read
        self.needed: Collection[str] = ()  # to be marked while they are empty
        self.revealed: set[str] = set()  # fields that are shown although they are rare
        self.move_on: Callable[[Editor], None] = self._move_on
        self.hint = Hint()
        self._refusal: QLabel | None = None
        self._refused_box: QWidget | None = None
        self._spread: dict[Kind, str] = {}
        self._marked: set[str] = set()
        self._units: dict[str, str] = {}  # when it was last arranged
        for editor in self.editors.values():
            editor.edited.connect(partial(self._edited, editor))
            editor.box_made.connect(partial(self._watch, editor))

    def _watch(self, editor: Editor) -> None:
        for stop in editor.stops:
            stop.setProperty("of", editor.field.name)
            stop.installEventFilter(self)
        if suggestions := editor.field.suggestions:
            editor.suggest(lambda: suggestions(self.texts()))

    def all_texts(self) -> dict[str, str]:
        texts = {name: editor.text for name, editor in self.editors.items() if editor.text}
        return texts | ({"decimal": ","} if self.decimal_mark == "," else {})

    def texts(self) -> dict[str, str]:
        """The entries that apply. The others stay in their boxes, in case they come to apply again."""
        texts, fields = self.all_texts(), self.fields
        return {name: text for name, text in texts.items() if name == "decimal" or fields[name].applies_to(texts)}

    def selected_units(self) -> dict[str, str]:
        return {name: editor.unit for name, editor in self.editors.items() if editor.unit}

    def state(self) -> dict[str, str]:
        return {UNIT_OF + name: unit for name, unit in self.selected_units().items()} | self.all_texts()

    def load(self, texts: Mapping[str, str], units: str = "") -> None:
        """Replaces every entry. Empty boxes get the units of the entries' temperature, or else the preferred ones."""
        scale = trailing_unit(texts.get("temperature", ""), Kind.TEMPERATURE) or ""
        units = units or {"F": "us", "C": "metric"}.get(scale, self.settings.units)
        self.revealed.clear()
        self._spread.clear()
        for name, editor in self.editors.items():
            if editor.unit:
                editor.set_unit(texts.get(UNIT_OF + name, _usual_unit(editor.field, units)))
        implied = {name: field.implied(texts) for name, field in self.fields.items() if field.implied}
        given = {name: text for name, text in texts.items() if text}
        self.fill(dict.fromkeys(self.editors, "") | implied | given, texts.get("decimal", "."))

    def fill(self, texts: Mapping[str, str], decimal_mark: str = ".") -> None:
        """Changes some entries, which are written with the given mark."""
        self.decimal_mark = self.settings.decimal_mark
        known = {self.editors[name]: text for name, text in texts.items() if name in self.editors}
        for editor, text in known.items():
            field, editor.decimal_mark = editor.field, self.decimal_mark
            editor.set_text(with_decimal_mark(text, decimal_mark, self.decimal_mark) if field.holds_a_figure else text)
            if text not in ("", field.default) and not field.implied:
                self.revealed.add(field.name)
        for editor in known:  # once it is known which boxes are empty
            self._spread_unit(editor)
        self.arrange()
        self.changed.emit()

    def empty(self, names: Iterable[str]) -> None:
        """Those boxes lose their units too. Every empty one has the preferred unit, or that of an entry that stays."""
        self.fill(dict.fromkeys(names, ""))
        self._spread.clear()
        for editor in (each for each in self.editors.values() if each.unit and not each.text):
            editor.set_unit(_usual_unit(editor.field, self.settings.units))
        for editor in self.editors.values():
            self._spread_unit(editor)
        self.arrange()

    def follow_preferences(self) -> None:
        self.load(self.all_texts(), self.settings.units)

    def applicable(self) -> list[str]:
        """The fields that this form has a box for, with the choices that are made."""
        texts = self.all_texts()
        offered = (name for name, editor in self.editors.items() if editor.field.on_form or name in self.revealed)
        return [name for name in offered if self.fields[name].applies_to(texts)]

    def set_out(self) -> list[Stop]:
        """Shows the boxes that apply. Returns them, and whatever else the Tab key stops at, as they are read."""
        raise NotImplementedError

    def arrange(self) -> None:
        self._units = self.selected_units()
        stops = self.set_out()
        self.order = [stop for stop in stops if isinstance(stop, Editor)]
        widgets = chain.from_iterable(stop.stops if isinstance(stop, Editor) else [stop] for stop in stops)
        for before, after in pairwise(widgets):
            self.setTabOrder(before, after)
        self.arranged.emit()
        if self._refusal:
            QTimer.singleShot(0, self, self._place_refusal)  # its box may have moved

    def reveal(self, name: str) -> None:
        """Opens whatever keeps that field out of sight."""
        self.revealed.add(name)
        self.arrange()

    def point_out(self, name: str) -> None:
        """Of a field that is refused and out of sight."""
        self.reveal(name)

    def _edited(self, editor: Editor) -> None:
        name = editor.field.name
        self._spread_unit(editor)
        if editor.field.choices or name == "tank" or editor.unit != self._units.get(name, ""):
            self.arrange()
        self.edited.emit(name)
        self.changed.emit()
        self._tell_of(editor)

    def _spread_unit(self, editor: Editor) -> None:
        """Empty boxes of the same kind take this one's unit, as a ticket seldom mixes them."""
        kind, unit = editor.field.kind, editor.unit
        if not unit or not editor.text or self._spread.get(kind) == unit:
            return
        self._spread[kind] = unit
        for other in self.editors.values():
            if other.field.kind is kind and unit in other.field.units and not other.text:
                other.set_unit(unit)

    def _move_on(self, editor: Editor) -> None:
        """Enter goes to the next box for typing, past choices and units."""
        after = self.order[self.order.index(editor) + 1 :] if editor in self.order else []
        if box := next((each.box for each in after if isinstance(each.box, QLineEdit)), None):
            box.setFocus(Qt.FocusReason.TabFocusReason)

    def _tell_of(self, editor: Editor) -> None:
        field = editor.field
        read = understood(editor.text, field.kind_of(editor.text), self.decimal_mark) if field.units else ""
        self.hint.say(localised(f"Read as {read}. {field.help}" if read else field.help, self.decimal_mark))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind not in _WATCHED:
            return False
        editor = self.editors[watched.property("of")]
        if kind == QEvent.Type.FocusIn:
            self._tell_of(editor)
            look.bring_into_view(editor.box)
            self.focused.emit(editor.field.name)
            return False
        assert isinstance(event, QKeyEvent)
        if kind == QEvent.Type.ShortcutOverride:
            return _is_the_windows(watched, event)
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not isinstance(watched, QPlainTextEdit)
        if is_enter:
            self.move_on(editor)
        return is_enter

    def show_error(self, error: InputError | None, faults: Iterable[str] = ()) -> None:
        """Marks the field in place. One that is merely empty is pointed out, not scolded.

        `faults` are the ticket's own figures at which an error enters.
        """
        marks = {name: "needed" for name in self.needed if name in self.editors and not self.editors[name].text}
        marks |= {each.field.name: "needed" for each in self.order if each.is_unchosen}
        marks |= {name: "fault" for name in faults if name in self.editors}
        editor = self.editors.get(error.field) if error else None
        if error and editor:
            marks[error.field] = "needed" if error.missing else "bad"
        for name in self._marked | marks.keys():
            self.editors[name].mark(marks.get(name, ""))
        self._marked = set(marks)
        if self._refusal:
            self._refusal.hide()
        if not error or not editor:
            return
        if editor not in self.order:
            self.point_out(error.field)
        if not error.missing and editor.is_shown:
            self._float(localised(str(error), self.decimal_mark), editor.box)

    def _float(self, text: str, box: QWidget) -> None:
        """Over the form and under the box, so that it pushes nothing aside."""
        if not self._refusal:
            self._refusal = look.as_part(QLabel(self, wordWrap=True, textFormat=Qt.TextFormat.PlainText), "refusal")
            self._refusal.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self._refusal.ensurePolished()
        self._refusal.setText(text)
        self._refused_box = box
        self._place_refusal()
        self._refusal.show()
        self._refusal.raise_()
        QTimer.singleShot(0, self, self._place_refusal)  # its box may only now be getting a place

    def _place_refusal(self) -> None:
        refusal, box = self._refusal, self._refused_box
        if not refusal or not box:
            return
        width = min(self.width(), ems(_WIDEST_REFUSAL_EMS))
        height, corner = refusal.heightForWidth(width), box.mapTo(self, QPoint())
        below = corner.y() + box.height() + 2
        top = below if below + height < self.height() else corner.y() - height - 2
        refusal.setGeometry(max(min(corner.x(), self.width() - width), 0), top, width, height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_refusal()

    def focus_on(self, name: str = "") -> None:
        """The named field, or the first that is shown."""
        editor = self.editors.get(name) or self.order[0]
        if editor not in self.order:
            self.reveal(name)
        editor.box.setFocus(Qt.FocusReason.TabFocusReason)


def _usual_unit(field: Field, units: str) -> str:
    usual = field.usual_unit or field.units[0]
    return METRIC_DEFAULTS.get(usual, usual) if units == "metric" else usual


def _is_the_windows(box: QObject, event: QKeyEvent) -> bool:
    """Keys that a box would take for itself. On Linux, Ctrl+U and Ctrl+K would wipe its text."""
    if not isinstance(box, QLineEdit) or not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return False
    is_a_ticket = event.matches(QKeySequence.StandardKey.Paste) and "\n" in QGuiApplication.clipboard().text().strip()
    is_for_the_form = event.matches(QKeySequence.StandardKey.Undo) and not box.isUndoAvailable()
    return is_a_ticket or is_for_the_form or event.key() in (Qt.Key.Key_U, Qt.Key.Key_K, Qt.Key.Key_E)
