"""The box in which a figure or a name is typed, with its unit inside it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QFocusEvent, QFontMetrics, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QMenu

from vcfcore.quantities.figures import with_thousands
from vcfcore.quantities.units import symbol
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser

_EDGE_PX = 3
_FRAME_PX = 17  # border, padding and Qt's own margins, at both sides together
_SMALLEST_SCALE = 0.7
_ENDS_OF_FEET_AND_INCHES = (" in", '"', "”", "″")  # such a gauge needs no unit beside it, and needs the room


class EntryBox(QLineEdit):
    """A figure shows its thousands marks only while the cursor is elsewhere. `typed` never has them.

    Were they left in, deleting one digit of 1,000 would give 1,00, which is another number.
    """

    def __init__(self, holds_a_figure: bool, units: Sequence[str]) -> None:
        super().__init__()
        self.typed, self.decimal_mark, self._holds_a_figure = "", ".", holds_a_figure
        self.setFont(look.sized())
        self._usual_metrics, self._scale = QFontMetrics(self.font()), 1.0
        self.setAcceptDrops(False)  # a ticket that is dropped here is for the window
        self.textChanged.connect(self._note_typed)
        if holds_a_figure:
            self.setAlignment(look.RIGHT)
        self.unit: Chooser | None = None
        if units:
            self.unit = Chooser({unit: symbol(unit) for unit in units})
            self.unit.set_in_the_text("unit")
            self.unit.setParent(self)
            self.unit.setCursor(Qt.CursorShape.ArrowCursor)
            self.unit.setFocusPolicy(Qt.FocusPolicy.StrongFocus if len(units) > 1 else Qt.FocusPolicy.NoFocus)
            self.unit.currentIndexChanged.connect(self.place_unit)

    def _note_typed(self, text: str) -> None:
        self.typed = text

    def _show(self, text: str) -> None:
        if text != self.text():
            with QSignalBlocker(self):
                self.setText(text)

    def put(self, text: str) -> None:
        """Sets the entry without a signal."""
        self.typed = text
        self._show(text if self.hasFocus() else self._marked())
        self._fit_the_figure()
        if not self._holds_a_figure:
            self.setCursorPosition(0)  # the start of a long name says more than its end

    def _marked(self) -> str:
        return with_thousands(self.typed, self.decimal_mark) if self._holds_a_figure else self.typed

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._show(self.typed)
        self.place_unit()
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:  # the box's own menu may yet cut or paste
            self._show(self._marked())
            self.place_unit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.place_unit()

    def place_unit(self) -> None:
        if self.unit:
            size = self.unit.sizeHint()
            self.unit.resize(size)
            self.unit.move(self.width() - size.width() - _EDGE_PX, (self.height() - size.height() + 1) // 2)
            is_spelt_out = not self.hasFocus() and self.typed.rstrip().endswith(_ENDS_OF_FEET_AND_INCHES)
            self.unit.setHidden(is_spelt_out)
            self.setTextMargins(0, 0, 0 if is_spelt_out else size.width(), 0)
        self._fit_the_figure()

    def _fit_the_figure(self) -> None:
        """A long figure is set smaller, for with its first digits out of sight it would be read as another."""
        if not self._holds_a_figure:
            return
        room_px = self.width() - self.textMargins().right() - _FRAME_PX
        needed_px = self._usual_metrics.horizontalAdvance(self.text())
        scale = 1.0 if self.hasFocus() or needed_px <= room_px else max(room_px / needed_px, _SMALLEST_SCALE)
        if scale != self._scale:
            self._scale = scale
            self.setFont(look.sized(scale))

    def suggest(self, suggestions: Callable[[], Mapping[str, str]], choose: Callable[[str], object]) -> None:
        """Adds a list of entries, as text: label, which the arrow or the Down key opens."""

        def offer() -> None:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for text, words in suggestions().items():
                menu.addAction(words.replace("&", "&&"), partial(choose, text))
            if menu.isEmpty():
                menu.addAction("None saved yet").setEnabled(False)
            menu.popup(self.mapToGlobal(QPoint(0, self.height())))

        side = QLineEdit.ActionPosition.LeadingPosition if self.unit else QLineEdit.ActionPosition.TrailingPosition
        action = self.addAction(look.icon("more"), side)
        action.setShortcut(QKeySequence(Qt.Key.Key_Down))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(offer)
