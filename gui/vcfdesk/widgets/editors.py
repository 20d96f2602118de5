"""The widgets for one field: its caption, its entry box or list, and its unit."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QPlainTextEdit, QWidget

from vcfcore.quantities.parsing import split_unit, with_unit
from vcfcore.quantities.units import symbol
from vcfcore.worksheets.fields import Field
from vcfdesk.widgets import look


class Chooser(QComboBox):
    """A list of value: label. Scrolling the form past it does not change it."""

    def __init__(self, choices: Mapping[str, str], name: str = "") -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self.setMaxVisibleItems(20)
        self.offer(choices)

    def offer(self, choices: Mapping[str, str]) -> None:
        self.clear()
        for value, text in choices.items():
            self.addItem(text, value)

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def choose(self, value: str) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Editor(QObject):
    changed = Signal()

    def __init__(self, field: Field, parent: QWidget) -> None:
        super().__init__(parent)
        self.field = field
        self._text: str | None = None  # a keystroke reads every field, and only one has changed
        self.changed.connect(self._forget_text)
        self.unit: Chooser | None = None
        self.box: Chooser | QLineEdit | QPlainTextEdit
        if field.choices:
            elsewhere = {
                word: f"{word}…" for word in field.leads or () if word.istitle()
            }  # choosing one says where it is
            self.box = Chooser({**field.choices, **elsewhere})
            self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.box.currentIndexChanged.connect(self.changed)
        elif field.name == "remarks":
            self.box = QPlainTextEdit(tabChangesFocus=True)
            self.box.setFixedHeight(look.ems(5))
            self.box.textChanged.connect(self.changed)
        else:
            self.box = QLineEdit()
            self.box.setFont(look.sized())
            self.box.setAcceptDrops(False)  # a ticket that is dropped here is for the window
            self.box.textChanged.connect(self._typed)
            self.box.editingFinished.connect(self._drop_unit)
        self.caption = look.captioned(field.label.replace("&", "&&"), self.box)
        self.box.setObjectName(field.name)
        self.box.setAccessibleName(field.label)
        self.box.setAccessibleDescription(field.help)
        self.box.setToolTip(field.help)
        if field.units:
            self.unit = Chooser({unit: symbol(unit) for unit in field.units}, f"{field.label}, unit")
            self.unit.setFixedWidth(look.ems(6.8))
            self.unit.currentIndexChanged.connect(self._drop_unit)
            self.unit.currentIndexChanged.connect(self.changed)
            if len(field.units) == 1:
                self.unit.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.widgets: list[QWidget] = [self.caption, self.box, *filter(None, [self.unit])]
        self.is_shown, self._mark = True, ""

    def _typed(self, text: str) -> None:
        self._select_unit_of(text)
        self.changed.emit()

    def _select_unit_of(self, text: str) -> None:
        if self.unit and (unit := split_unit(text, self.field.kind_of(text))[1]):
            self.unit.blockSignals(True)
            self.unit.choose(unit)
            self.unit.blockSignals(False)

    def _drop_unit(self) -> None:
        """A unit that was typed has moved to the selector, which from now on decides."""
        assert isinstance(self.box, QLineEdit)
        number, unit = split_unit(self.box.text(), self.field.kind_of(self.box.text()))
        if unit:
            self.box.setText(number)

    def _forget_text(self) -> None:
        self._text = None

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = self._read()
        return self._text

    def _read(self) -> str:
        if isinstance(self.box, Chooser):
            return self.box.value
        if isinstance(self.box, QPlainTextEdit):
            return self.box.toPlainText().strip()
        return with_unit(self.box.text().strip(), self.unit.value if self.unit else "")

    def set_text(self, text: str) -> None:
        if isinstance(self.box, Chooser):
            self.box.choose(text or self.field.default)
        elif isinstance(self.box, QPlainTextEdit):
            self.box.setPlainText(text)
        else:
            self._select_unit_of(text)
            self.box.setText(split_unit(text, self.field.kind_of(text))[0])
            self.box.setCursorPosition(0)
            self.changed.emit()  # only the unit may be new

    def set_shown(self, shown: bool) -> None:
        if shown != self.is_shown:
            self.is_shown = shown
            for widget in self.widgets:
                widget.setVisible(shown)

    def mark(self, how: str) -> None:
        """ "bad", "needed" or "". Only colours change, so that nothing moves."""
        if how != self._mark:
            self._mark = how
            look.tint(self.box, how and f"{how} box")
            look.tint(self.caption, {"bad": "error", "needed": "second", "": ""}[how])

    def suggest(self, suggestions: Callable[[], Mapping[str, str]]) -> None:
        """Adds a list of entries, as text: label, which the arrow or the Down key opens."""
        box = self.box
        assert isinstance(box, QLineEdit)

        def offer() -> None:
            menu = QMenu(box)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for text, words in suggestions().items():
                menu.addAction(words.replace("&", "&&"), partial(self.set_text, text))
            if menu.isEmpty():
                menu.addAction("None kept yet").setEnabled(False)
            menu.popup(box.mapToGlobal(QPoint(0, box.height())))

        action = box.addAction(look.icon("more"), QLineEdit.ActionPosition.TrailingPosition)
        action.setShortcut(QKeySequence(Qt.Key.Key_Down))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(offer)
