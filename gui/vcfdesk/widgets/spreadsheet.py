"""A table that is keyed as a spreadsheet is. It knows its cells by name, and nothing of what they mean."""

from collections.abc import Sequence
from typing import cast

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QFontMetrics, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QLineEdit,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QWidget,
)

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import SMALL, ems, spacings

_KEY = Qt.Key
_ENTER = (_KEY.Key_Return, _KEY.Key_Enter)
_LEAVING_A_CELL = (*_ENTER, _KEY.Key_Tab, _KEY.Key_Backtab, _KEY.Key_Up, _KEY.Key_Down)
_MOST_STRETCH = 1.5
_PADDING_PX = 14
_WIDEST_COLUMN_EMS = 16
Cell = tuple[int, int]  # row and column


def _is_a_block(event: QKeyEvent) -> bool:
    """Whether several cells are being pasted."""
    text = QGuiApplication.clipboard().text().strip("\r\n") if event.matches(QKeySequence.StandardKey.Paste) else ""
    return "\t" in text or "\n" in text


class _Typing(QStyledItemDelegate):
    """Tells of each keystroke in a cell, and leaves the keys that move on to the table."""

    def __init__(self, table: "Spreadsheet") -> None:
        super().__init__(table)
        self._table = table

    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        editor, cell = look.as_part(QLineEdit(parent), "cell"), (index.row(), index.column())
        editor.setAlignment(Qt.AlignmentFlag(index.data(Qt.ItemDataRole.TextAlignmentRole)))
        editor.textEdited.connect(lambda text: self._table.typed.emit(cell, text))
        return editor

    def setEditorData(self, editor: QWidget, index: QModelIndex | QPersistentModelIndex) -> None:
        """Only when it opens. Qt calls this again when the cell is marked, which would undo what has been typed."""
        if not editor.property("is_filled"):
            editor.setProperty("is_filled", True)
            super().setEditorData(editor, index)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(watched, QLineEdit):
            return super().eventFilter(watched, event)
        key = cast(QKeyEvent, event)
        if key.key() not in _LEAVING_A_CELL and not _is_a_block(key):
            return super().eventFilter(watched, event)
        self.commitData.emit(watched)
        self.closeEditor.emit(watched, QAbstractItemDelegate.EndEditHint.NoHint)
        self._table.keyPressEvent(key)
        return True


class PastingTable(QTableWidget):
    """It takes Ctrl+V for itself, where the window would read the clipboard as a ticket."""

    paste_requested = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_requested.emit()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        is_a_shortcut = event.type() == QEvent.Type.ShortcutOverride
        if is_a_shortcut and cast(QKeyEvent, event).matches(QKeySequence.StandardKey.Paste):
            event.accept()
            return True
        return super().event(event)


class Spreadsheet(PastingTable):
    """Tab goes along the cells that can be typed in. Enter goes down, to the column where the Tabs began."""

    typed = Signal(object, str)  # a cell, and its text so far
    filled = Signal(object)  # several cells at once, with their texts
    copy_requested = Signal()
    rows_removed = Signal(object)
    row_inserted = Signal(int)
    cursor_moved = Signal(object)  # to a cell, while the table has the focus
    left = Signal()  # by Enter or Tab after the last cell

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFont(look.sized())
        self.setItemDelegate(_Typing(self))
        self.setWordWrap(False)
        self.setProperty("padded", True)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setFont(look.sized(SMALL))
        across.setHighlightSections(False)
        down.setHighlightSections(False)
        across.setMinimumSectionSize(1)
        down.setMinimumSectionSize(1)
        down.setDefaultSectionSize(ems(spacings().box - 0.3))
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._widths_px: list[int] = []
        self._tabbed_from: int | None = None
        self.itemDelegate().closeEditor.connect(self._editing_ended)
        self.currentCellChanged.connect(self._tell_of_the_cursor)
        self.pressed.connect(self._start_afresh)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, action in (
            ("Insert a row above", "Ctrl++", lambda: self.row_inserted.emit(self.currentRow())),
            ("Delete the chosen rows", "Ctrl+-", lambda: self.rows_removed.emit({row for row, _ in self.chosen()})),
            ("Fill down", "Ctrl+D", self._fill_down),
        ):
            self.addAction(text, QKeySequence(keys), action).setShortcutContext(Qt.ShortcutContext.WidgetShortcut)

    @property
    def is_being_typed_in(self) -> bool:
        return self.state() == QTableWidget.State.EditingState

    def text_at(self, cell: Cell) -> str:
        item = self.item(*cell)
        return item.text() if item else ""

    def takes_typing(self, cell: Cell) -> bool:
        item = self.item(*cell)
        return bool(item and item.flags() & Qt.ItemFlag.ItemIsEditable)

    def chosen(self) -> list[Cell]:
        return sorted((index.row(), index.column()) for index in self.selectedIndexes()) or [self._current]

    @property
    def _current(self) -> Cell:
        return max(self.currentRow(), 0), max(self.currentColumn(), 0)

    def set_widths(self, widths_px: Sequence[int]) -> None:
        """The least of each. They share any room that is left."""
        self._widths_px = list(widths_px)
        stretch = min(max(self.viewport().width() / max(sum(widths_px), 1), 1), _MOST_STRETCH)
        for column, width_px in enumerate(widths_px):
            self.setColumnWidth(column, int(width_px * stretch))

    def make_room(self, cell: Cell, text: str) -> None:
        """A figure is never cut short."""
        item, column = self.item(*cell), cell[1]
        needed_px = QFontMetrics(item.font()).horizontalAdvance(text) + _PADDING_PX if item and text else 0
        if needed_px > self._widths_px[column]:
            self._widths_px[column] = min(needed_px, max(ems(_WIDEST_COLUMN_EMS), self._widths_px[column]))
            self.set_widths(self._widths_px)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.set_widths(self._widths_px)

    def _editing_ended(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        if hint == QAbstractItemDelegate.EndEditHint.RevertModelCache:  # Esc
            self.typed.emit(self._current, self.text_at(self._current))

    def _tell_of_the_cursor(self) -> None:
        if self.hasFocus() and self.currentItem():
            self.cursor_moved.emit(self._current)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._tell_of_the_cursor()

    def _start_afresh(self) -> None:
        self._tabbed_from = None

    def put_the_cursor(self, cell: Cell) -> None:
        """Qt would add the cell to those chosen while Shift or Ctrl is down."""
        self.setCurrentCell(*cell, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _go_to(self, cell: Cell | None) -> None:
        if cell:
            self.put_the_cursor(cell)
        else:
            self.left.emit()

    def _next_along(self, step: int) -> Cell | None:
        row, column = self._current
        width = self.columnCount()
        places = range(row * width + column + step, self.rowCount() * width if step > 0 else -1, step)
        return next(filter(self.takes_typing, (divmod(place, width) for place in places)), None)

    def _tab(self, step: int) -> None:
        self._tabbed_from = self._current[1] if self._tabbed_from is None else self._tabbed_from
        cell = self._next_along(step)
        if cell is None and step < 0:
            QWidget.focusNextPrevChild(self, False)
        else:
            self._go_to(cell)

    def _enter(self) -> None:
        """From a row that has nothing in it, it goes on to the first cell of the totals."""
        row, column = self._current
        column, self._tabbed_from = column if self._tabbed_from is None else self._tabbed_from, None
        has_entries = any(self.text_at((row, at)) and self.takes_typing((row, at)) for at in range(self.columnCount()))
        below = [at for at in range(row + 1, self.rowCount()) if has_entries or not self.takes_typing((at, 0))]
        cells = ((at, each) for at in below for each in (*range(column, self.columnCount()), *range(column)))
        self._go_to(next(filter(self.takes_typing, cells), None))

    def _fill_down(self) -> None:
        """From the top of what is chosen, or from the row above one cell."""
        chosen = self.chosen()
        top = chosen[0][0] if chosen[-1][0] > chosen[0][0] else max(chosen[0][0] - 1, 0)
        self.filled.emit({cell: self.text_at((top, cell[1])) for cell in chosen if self.takes_typing(cell)})

    def focusNextPrevChild(self, is_forward: bool) -> bool:
        self._tab(1 if is_forward else -1)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (_KEY.Key_Tab, _KEY.Key_Backtab):
            self._tab(1 if event.key() == _KEY.Key_Tab else -1)
        elif event.key() in _ENTER:
            self._enter()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy_requested.emit()
        elif event.key() in (_KEY.Key_Delete, _KEY.Key_Backspace):
            self.filled.emit(dict.fromkeys(filter(self.takes_typing, self.chosen()), ""))
        else:
            if not event.text():
                self._start_afresh()
            super().keyPressEvent(event)
