"""A form built from field declarations. Only fields that apply are shown, and rare groups fold away."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QLineEdit, QPlainTextEdit, QToolButton, QWidget
from shiboken6 import isValid

from vcfcore.calculations.calculation import HEADING
from vcfcore.errors import InputError
from vcfcore.quantities.figures import localised
from vcfcore.quantities.parsing import trailing_unit, understood, with_decimal_mark
from vcfcore.quantities.units import METRIC_DEFAULTS, Kind
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import Field
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Editor

UNIT_OF = "unit of "  # in a saved state, the key of an empty field's selector
_WATCHED = frozenset((QEvent.Type.FocusIn, QEvent.Type.KeyPress, QEvent.Type.ShortcutOverride))


class Form(QWidget):
    """`area` is the form in its scroll area, and `help_line` tells of the field in focus. The owner places both.

    Editors of the fields named in `elsewhere` are made here too, but the owner lays them out and shows them.
    """

    changed = Signal()
    choice_changed = Signal()  # so that other fields may apply
    filled = Signal()  # by the program, and not by typing

    def __init__(self, fields: Iterable[Field], settings: Settings, elsewhere: Iterable[str] = ()) -> None:
        super().__init__()
        self.settings, self._decimal_mark = settings, settings.decimal_mark
        self.editors = {field.name: Editor(field, self) for field in fields if field.name != "decimal"}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, look.ems(0.6), 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self._message: QLabel | None = None
        self._groups: dict[QLabel | QToolButton, list[Editor]] = {}
        self.needed: Collection[str] = ()  # to be marked while they are empty
        self.move_on: Callable[[Editor], None] = self._move_on
        self._spread: dict[Kind, str] = {}
        self._kinds: dict[str, Kind] = {}
        self._marked: set[str] = set()
        self.is_loading, self.brought = False, set[str]()
        self.help_line = look.label(role="quiet", wrap=True)
        self.area = look.scrolled(self)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.area.setFixedWidth(look.ems(30 if look.is_cramped() else 35))
        self._lay_out([editor for name, editor in self.editors.items() if name not in set(elsewhere)])
        for editor in self.editors.values():
            editor.changed.connect(partial(self._edited, editor))
            editor.box.installEventFilter(self)
            if editor.unit:
                editor.unit.setProperty("of", editor.field.name)
                editor.unit.installEventFilter(self)
                editor.unit.activated.connect(self.choice_changed)
            if suggestions := editor.field.suggestions:
                editor.suggest(lambda offered=suggestions: offered(self.texts()))  # type: ignore[misc]
        self.load({})

    def _lay_out(self, editors: list[Editor]) -> None:
        groups: dict[str, list[Editor]] = {}
        for editor in editors:
            groups.setdefault(editor.field.group, []).append(editor)
        folds = {title: all(editor.field.rare for editor in members) for title, members in groups.items()}
        grid, at = self._grid, 0
        for title in sorted(groups, key=lambda title: -1 if title == HEADING else folds[title]):
            header = self._fold(title) if folds[title] else look.label(title, "accent", bold=True)
            header.setContentsMargins(0, 6 if at else 0, 0, 0)
            grid.addWidget(header, at, 0, 1, 3, Qt.AlignmentFlag.AlignLeft)
            self._groups[header] = groups[title]
            for editor in groups[title]:
                grid.addWidget(editor.caption, at + 1, 0)
                grid.addWidget(editor.box, at + 1, 1, 1, 1 if editor.unit else 2)
                if editor.unit:
                    grid.addWidget(editor.unit, at + 1, 2)
                editor.caption.setWordWrap(True)
                editor.caption.setFixedWidth(look.ems(11 if look.is_cramped() else 13.5))
                at += 1
            at += 1
        grid.setRowStretch(at, 1)

    def _fold(self, title: str) -> QToolButton:
        header = QToolButton(autoRaise=True, arrowType=Qt.ArrowType.RightArrow)
        header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        header.setText(title)
        header.setAccessibleName(title)
        header.setFont(look.sized(bold=True))
        header.setCheckable(True)
        header.toggled.connect(self._show_what_applies)
        return header

    def all_texts(self) -> dict[str, str]:
        texts = {name: text for name, editor in self.editors.items() if (text := editor.text)}
        return texts | ({"decimal": ","} if self._decimal_mark == "," else {})

    def texts(self) -> dict[str, str]:
        """The entries that apply. The others stay in their boxes, in case they come to apply again."""
        texts, editors = self.all_texts(), self.editors
        return {
            name: text for name, text in texts.items() if name == "decimal" or editors[name].field.applies_to(texts)
        }

    def selected_units(self) -> dict[str, str]:
        return {name: editor.unit.value for name, editor in self.editors.items() if editor.unit}

    def state(self) -> dict[str, str]:
        return {UNIT_OF + name: unit for name, unit in self.selected_units().items()} | self.all_texts()

    def load(self, texts: Mapping[str, str], units: str = "") -> None:
        """Replaces every entry. Empty boxes get the units of the entries' temperature, or else the preferred ones."""
        scale = trailing_unit(texts.get("temperature", ""), Kind.TEMPERATURE) or ""
        units = units or {"F": "us", "C": "metric"}.get(scale, self.settings.units)
        self.brought.clear()
        self._spread.clear()
        implied = {name: each.field.implied(texts) for name, each in self.editors.items() if each.field.implied}
        self.is_loading = True
        for name, editor in self.editors.items():
            if editor.unit:
                usual = editor.field.usual_unit or editor.field.units[0]
                usual = METRIC_DEFAULTS.get(usual, usual) if units == "metric" else usual
                editor.unit.choose(texts.get(UNIT_OF + name, usual))
        given = {name: text for name, text in texts.items() if text}
        self.fill(dict.fromkeys(self.editors, "") | implied | given, texts.get("decimal", "."))

    def fill(self, texts: Mapping[str, str], decimal_mark: str = ".") -> None:
        """Changes some entries, which are written with the given mark."""
        self.is_loading, self._decimal_mark = True, self.settings.decimal_mark
        for name, text in texts.items():
            if editor := self.editors.get(name):
                is_figure = editor.field.group != HEADING and name != "tank" and not editor.field.choices
                editor.set_text(with_decimal_mark(text, decimal_mark, self._decimal_mark) if is_figure else text)
                if text not in ("", editor.field.default) and not editor.field.implied:
                    self.brought.add(name)
                    self.unfold(name)
        for name in filter(self.editors.__contains__, texts):  # once it is known which boxes are empty
            self._spread_unit(self.editors[name])
        self.is_loading = False
        self._show_what_applies()
        self.filled.emit()
        self.changed.emit()

    def follow_preferences(self) -> None:
        self.load(self.all_texts(), self.settings.units)

    def unfold(self, name: str) -> None:
        for header, members in self._groups.items():
            if isinstance(header, QToolButton) and self.editors[name] in members:
                header.setChecked(True)

    def _show_what_applies(self) -> None:
        if self.is_loading:
            return
        texts = self.all_texts()
        for header, members in self._groups.items():
            is_open = True
            if isinstance(header, QToolButton):
                is_open = header.isChecked()
                header.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
            fields = [editor.field for editor in members]
            apply = [self.applies(each, texts) for each in fields]
            header.setVisible(any(apply))
            for editor, applies in zip(members, apply, strict=True):
                editor.set_shown(applies and is_open)
        self.choice_changed.emit()

    def applies(self, field: Field, texts: Mapping[str, str]) -> bool:
        return (field.on_form or field.name in self.brought) and field.applies_to(texts)

    def _edited(self, editor: Editor) -> None:
        if self.is_loading:
            return
        if editor.field.choices or editor.field.name == "tank" or self._has_changed_kind(editor):
            self._show_what_applies()
        self._spread_unit(editor)
        self.changed.emit()
        self._tell_of(editor)

    def _has_changed_kind(self, editor: Editor) -> bool:
        """Whether a reading has turned from a volume into a weight, or back, which changes the fields that apply."""
        field = editor.field
        if not field.other_kind:
            return False
        before, self._kinds[field.name] = self._kinds.get(field.name), field.kind_of(editor.text)
        return before is not self._kinds[field.name]

    def _spread_unit(self, editor: Editor) -> None:
        """Empty boxes of the same kind take this one's unit, as a ticket seldom mixes them."""
        kind = editor.field.kind
        if not editor.unit or not editor.text or self._spread.get(kind) == editor.unit.value:
            return
        self._spread[kind], was_loading, self.is_loading = editor.unit.value, self.is_loading, True
        for other in self.editors.values():
            if other.unit and other.field.kind is kind and editor.unit.value in other.field.units and not other.text:
                other.unit.choose(editor.unit.value)
        self.is_loading = was_loading

    def _move_on(self, editor: Editor) -> None:
        """Enter goes to the next box for typing, past choices and units."""
        shown = [each for members in self._groups.values() for each in members if each.is_shown or each is editor]
        after = shown[shown.index(editor) + 1 :] if editor in shown else []
        if box := next((each.box for each in after if isinstance(each.box, QLineEdit)), None):
            box.setFocus(Qt.FocusReason.TabFocusReason)

    def _tell_of(self, editor: Editor) -> None:
        field = editor.field
        read = understood(editor.text, field.kind_of(editor.text), self._decimal_mark) if field.units else ""
        self.help_line.setText(localised(f"Read as {read}.  {field.help}" if read else field.help, self._decimal_mark))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind not in _WATCHED:
            return False
        editor = self.editors[watched.property("of") or watched.objectName()]
        if kind == QEvent.Type.FocusIn:
            self._tell_of(editor)
            look.bring_into_view(editor.box)
            return False
        assert isinstance(event, QKeyEvent)
        if kind == QEvent.Type.ShortcutOverride:
            return _is_the_windows(watched, event)
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not isinstance(watched, QPlainTextEdit)
        if is_enter:
            self.move_on(editor)
        return is_enter

    def show_error(self, error: InputError | None) -> None:
        """Marks the field in place. One that is merely empty is pointed out, not scolded."""
        marks = {name: "needed" for name in self.needed if name in self.editors and not self.editors[name].text}
        editor = self.editors.get(error.field) if error else None
        if error and editor:
            marks[error.field] = "needed" if error.missing else "bad"
        for name in self._marked | marks.keys():
            self.editors[name].mark(marks.get(name, ""))
        self._marked = set(marks)
        if self._message and isValid(self._message):
            self._message.hide()
        if not error or not editor:
            return
        if not editor.is_shown:
            self.brought.add(error.field)
            self.unfold(error.field)
            self._show_what_applies()
        if not error.missing:
            self._float(localised(str(error), self._decimal_mark), editor.box)

    def _float(self, text: str, box: QWidget) -> None:
        """Over the form and under the box, so that it pushes nothing aside."""
        holder = box.parentWidget()
        if holder is None or not box.isVisible():
            return
        if not self._message or not isValid(self._message):
            self._message = look.label(role="error", wrap=True)
            self._message.setAutoFillBackground(True)
            self._message.setBackgroundRole(QPalette.ColorRole.Base)
            self._message.setFrameShape(QFrame.Shape.Box)
            self._message.setMargin(3)
            self._message.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        message, width = self._message, min(holder.width(), look.ems(34))
        message.setParent(holder)
        message.setText(text)
        height, place = message.heightForWidth(width), box.geometry()
        top = place.bottom() + 2 if place.bottom() + height < holder.height() else place.top() - height
        message.setGeometry(max(min(place.left(), holder.width() - width), 0), top, width, height)
        message.show()
        message.raise_()

    def focus_on(self, name: str = "") -> None:
        """The named field, or the first that is shown."""
        shown = (editor for members in self._groups.values() for editor in members if editor.is_shown)
        editor = self.editors.get(name) or next(shown)
        editor.box.setFocus(Qt.FocusReason.TabFocusReason)


def _is_the_windows(box: QObject, event: QKeyEvent) -> bool:
    """Keys that a box would take for itself. On Linux, Ctrl+U and Ctrl+K would wipe its text."""
    if not isinstance(box, QLineEdit) or not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return False
    is_a_ticket = event.matches(QKeySequence.StandardKey.Paste) and "\n" in QGuiApplication.clipboard().text().strip()
    is_for_the_form = event.matches(QKeySequence.StandardKey.Undo) and not box.isUndoAvailable()
    return is_a_ticket or is_for_the_form or event.key() in (Qt.Key.Key_U, Qt.Key.Key_K, Qt.Key.Key_E)
