"""A long list to choose from, in groups, that narrows as a word is typed."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QListWidget, QListWidgetItem

from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import colour, ems

Groups = Mapping[str, Mapping[str, str]]  # each title's choices, as value: label
_VALUE = Qt.ItemDataRole.UserRole
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_WIDTH_EMS, _HEIGHT_EMS = 28, 30


class _Popup(QFrame):
    def __init__(self, chooser: "SearchChooser") -> None:
        super().__init__(chooser, Qt.WindowType.Popup)
        look.as_part(self, "card")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._chooser = chooser
        self.search, self.found = QLineEdit(placeholderText="Search"), look.as_part(QListWidget(), "bare")
        self.search.setAccessibleName("Search the list")
        self.found.setAccessibleName(chooser.accessibleName())
        self.found.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(look.with_margins(look.column(self.search, self.found)))
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(lambda: self._choose(self.found.currentItem()))
        self.found.itemClicked.connect(self._choose)
        self._list()

    def _add_title(self, title: str) -> None:
        item = QListWidgetItem(title, self.found)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setFont(look.sized(bold=True))
        item.setForeground(colour("title"))

    def _list(self) -> None:
        """The first choice that has the words in its own label is ready for Enter."""
        words, items = self.search.text().casefold().split(), list[QListWidgetItem]()
        self.found.clear()
        for title, choices in self._chooser.groups.items():
            fitting = {value: label for value, label in choices.items() if _has_all(f"{title} {label}", words)}
            if fitting and title:
                self._add_title(title)
            for value, label in fitting.items():
                items.append(QListWidgetItem(f"   {label}", self.found))
                items[-1].setData(_VALUE, value)
        if not items:
            self._add_title("Nothing has those words.")
            return
        if words:
            self.found.setCurrentItem(next((item for item in items if _has_all(item.text(), words)), items[0]))
        else:
            self.found.setCurrentItem(
                next((item for item in items if item.data(_VALUE) == self._chooser.value), items[0])
            )

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item is None or item.data(_VALUE) is None:
            return
        chooser = self._chooser
        chooser.choose(item.data(_VALUE))
        self.close()
        chooser.activated.emit(chooser.currentIndex())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_for_the_list = (
            isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _LIST_KEYS
        )
        if is_for_the_list:
            QApplication.sendEvent(self.found, event)
        return is_for_the_list


def _has_all(text: str, words: list[str]) -> bool:
    return all(word in text.casefold() for word in words)


class SearchChooser(Chooser):
    def __init__(self, groups: Groups, name: str) -> None:
        super().__init__({}, name)
        self.offer_groups(groups)
        self.let_shrink()

    def offer_groups(self, groups: Groups) -> None:
        self.groups = groups
        self.offer({value: label for choices in groups.values() for value, label in choices.items()})

    def showPopup(self) -> None:
        self.popup = _Popup(self)
        room, corner = self.screen().availableGeometry(), self.mapToGlobal(QPoint(0, self.height()))
        width, height = max(self.width(), ems(_WIDTH_EMS)), min(ems(_HEIGHT_EMS), room.height())
        left, top = min(corner.x(), room.right() - width), min(corner.y(), room.bottom() - height)
        self.popup.setGeometry(max(left, room.left()), max(top, room.top()), width, height)
        self.popup.show()
        self.popup.search.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A letter starts the search."""
        if not event.text().isalnum() or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            super().keyPressEvent(event)
            return
        self.showPopup()
        self.popup.search.setText(event.text())
