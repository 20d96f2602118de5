"""A form built from field declarations. Only fields that apply are shown, and rare groups fold away."""

from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QToolButton, QWidget

from vcfcore.calculations.calculation import HEADING
from vcfcore.errors import InputError
from vcfcore.quantities.figures import localised
from vcfcore.quantities.parsing import trailing_unit, understood, with_decimal_mark
from vcfcore.quantities.units import METRIC_DEFAULTS, Kind
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import Field
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Editor

_UNIT = "unit of "  # in a saved state, the key of an empty field's selector


class Form(QWidget):
    """`area` is the form in its scroll area, and `help_line` tells of the field in focus. The owner places both.

    Editors of the fields named in `elsewhere` are made here too, but the owner lays them out.
    """

    changed = Signal()

    def __init__(self, fields: Iterable[Field], settings: Settings, elsewhere: Iterable[str] = ()) -> None:
        super().__init__()
        self.settings, self._decimal_mark = settings, settings.decimal_mark
        self.editors = {field.name: Editor(field, self) for field in fields if field.name != "decimal"}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, look.ems(0.6), 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self._message = look.label(wrap=True)
        self._message.setParent(self)
        self._message.hide()
        self._groups: dict[QLabel | QToolButton, list[Editor]] = {}
        self._message_rows: dict[str, int] = {}
        self._spread: dict[Kind, str] = {}
        self._marked: Editor | None = None
        self.is_loading, self._brought = False, set[str]()
        self.help_line = look.label(role="quiet", wrap=True)
        self.area = look.scrolled(self)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.area.setFixedWidth(look.ems(30 if look.is_cramped() else 35))
        self._lay_out([editor for name, editor in self.editors.items() if name not in set(elsewhere)])
        for editor in self.editors.values():
            editor.changed.connect(partial(self._edited, editor))
            editor.box.installEventFilter(self)
            if isinstance(editor.box, QLineEdit):
                editor.box.returnPressed.connect(partial(self._move_on, editor))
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
                self._message_rows[editor.field.name] = at = at + 2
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

    def _all_texts(self) -> dict[str, str]:
        texts = {name: text for name, editor in self.editors.items() if (text := editor.text)}
        return texts | ({"decimal": ","} if self._decimal_mark == "," else {})

    def texts(self) -> dict[str, str]:
        """The entries that apply. The others stay in their boxes, in case they come to apply again."""
        texts, editors = self._all_texts(), self.editors
        return {
            name: text for name, text in texts.items() if name == "decimal" or editors[name].field.applies_to(texts)
        }

    def selected_units(self) -> dict[str, str]:
        return {name: editor.unit.value for name, editor in self.editors.items() if editor.unit}

    def state(self) -> dict[str, str]:
        return {_UNIT + name: unit for name, unit in self.selected_units().items()} | self._all_texts()

    def load(self, texts: Mapping[str, str], units: str = "") -> None:
        """Replaces every entry. Empty boxes get the units of the entries' temperature, or else the preferred ones."""
        scale = trailing_unit(texts.get("temperature", ""), Kind.TEMPERATURE) or ""
        units = units or {"F": "us", "C": "metric"}.get(scale, self.settings.units)
        self._brought.clear()
        self._spread.clear()
        implied = {name: each.field.implied(texts) for name, each in self.editors.items() if each.field.implied}
        self.is_loading = True
        for name, editor in self.editors.items():
            if editor.unit:
                usual = editor.field.units[0]
                usual = METRIC_DEFAULTS.get(usual, usual) if units == "metric" else usual
                editor.unit.choose(texts.get(_UNIT + name, usual))
        given = {name: text for name, text in texts.items() if text}
        self.fill(dict.fromkeys(self.editors, "") | implied | given, texts.get("decimal", "."))

    def fill(self, texts: Mapping[str, str], decimal_mark: str = ".") -> None:
        """Changes some entries, which are written with the given mark."""
        self.is_loading, self._decimal_mark = True, self.settings.decimal_mark
        for name, text in texts.items():
            if editor := self.editors.get(name):
                is_figure = editor.field.group != HEADING and name != "tank" and not editor.field.choices
                editor.set_text(with_decimal_mark(text, decimal_mark, self._decimal_mark) if is_figure else text)
                self._spread_unit(editor)
                if text not in ("", editor.field.default) and not editor.field.implied:
                    self._brought.add(name)
                    self.unfold(name)
        self.is_loading = False
        self._show_what_applies()
        self.changed.emit()

    def follow_preferences(self) -> None:
        self.load(self._all_texts(), self.settings.units)

    def unfold(self, name: str) -> None:
        for header, members in self._groups.items():
            if isinstance(header, QToolButton) and self.editors[name] in members:
                header.setChecked(True)

    def _show_what_applies(self) -> None:
        if self.is_loading:
            return
        texts = self._all_texts()
        for header, members in self._groups.items():
            is_open = True
            if isinstance(header, QToolButton):
                is_open = header.isChecked()
                header.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
            fields = [editor.field for editor in members]
            apply = [(each.on_form or each.name in self._brought) and each.applies_to(texts) for each in fields]
            header.setVisible(any(apply))
            for editor, applies in zip(members, apply, strict=True):
                editor.set_shown(applies and is_open)

    def _edited(self, editor: Editor) -> None:
        if self.is_loading:
            return
        if editor.field.choices or editor.field.name == "tank":
            self._show_what_applies()
        self._spread_unit(editor)
        self.changed.emit()
        self._tell_of(editor)

    def _spread_unit(self, editor: Editor) -> None:
        """Empty boxes of the same kind take this one's unit, as a ticket seldom mixes them."""
        kind = editor.field.kind
        if not editor.unit or not editor.text or self._spread.get(kind) == editor.unit.value:
            return
        self._spread[kind], was_loading, self.is_loading = editor.unit.value, self.is_loading, True
        for other in self.editors.values():
            if other.unit and other.field.kind is kind and not other.text:
                other.unit.choose(editor.unit.value)
        self.is_loading = was_loading

    def _move_on(self, editor: Editor) -> None:
        """Enter goes to the next entry, past the unit selector."""
        self.window().focusNextChild()
        if editor.unit and editor.unit.hasFocus():
            self.window().focusNextChild()

    def _tell_of(self, editor: Editor) -> None:
        field = editor.field
        read = understood(editor.text, field.kind, self._decimal_mark) if field.units else ""
        self.help_line.setText(localised(f"Read as {read}.  {field.help}" if read else field.help, self._decimal_mark))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            editor = self.editors[watched.objectName()]
            self._tell_of(editor)
            look.bring_into_view(editor.box)
        return False

    def show_error(self, error: InputError | None) -> None:
        """Marks the field in place. One that is merely empty is pointed out, not scolded."""
        editor = self.editors.get(error.field) if error else None
        marked = editor if error and not error.missing else None
        if marked is not self._marked:
            for each in filter(None, (self._marked, marked)):
                each.mark(each is marked)
            self._marked = marked
        if not error or not editor or error.field not in self._message_rows:
            self._message.hide()
            return
        self._brought.add(error.field)
        self.unfold(error.field)
        self._grid.removeWidget(self._message)
        self._grid.addWidget(self._message, self._message_rows[error.field], 0, 1, 3)
        look.tint(self._message, "quiet" if error.missing else "error")
        self._message.setText(localised(str(error), self._decimal_mark))
        self._message.show()
        if editor.box.hasFocus():
            QTimer.singleShot(0, self, lambda: self.area.ensureWidgetVisible(self._message, 0, 4))

    def focus_on(self, name: str = "") -> None:
        """The named field, or the first that is shown."""
        shown = (editor for members in self._groups.values() for editor in members if editor.is_shown)
        editor = self.editors.get(name) or next(shown)
        editor.box.setFocus()
