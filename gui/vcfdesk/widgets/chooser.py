"""A list to choose from: in a box of its own, or set in the text as a caption or a unit is."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import ems

_ARROW_PX = 17
_LEAST_LETTERS = 6


class Chooser(QComboBox):
    """A list of value: label. Scrolling the form past it does not change it."""

    def __init__(self, choices: Mapping[str, str], name: str = "") -> None:
        super().__init__()
        self._is_in_the_text = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self.setMaxVisibleItems(20)
        self.offer(choices)

    def offer(self, choices: Mapping[str, str]) -> None:
        self.clear()
        for value, text in choices.items():
            self.addItem(text, value)

    def relabel(self, labels: Mapping[str, str]) -> None:
        for value, text in labels.items():
            if self.itemText(index := self.findData(value)) != text:
                self.setItemText(index, text)
                self.updateGeometry()

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def choose(self, value: str) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    def let_shrink(self) -> None:
        """So that a long choice does not widen the form."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(_LEAST_LETTERS)

    def set_in_the_text(self, part: str = "caption") -> None:
        """It has no box then, and is as wide as its choice."""
        self._is_in_the_text = True
        look.as_part(self, part)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.currentIndexChanged.connect(self.updateGeometry)

    def sizeHint(self) -> QSize:
        if not self._is_in_the_text:
            return super().sizeHint()
        return QSize(self.fontMetrics().horizontalAdvance(self.currentText()) + _ARROW_PX, ems(1.4))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint() if self._is_in_the_text else super().minimumSizeHint()

    @property
    def widest_choice_px(self) -> int:
        metrics = self.fontMetrics()
        return max((metrics.horizontalAdvance(self.itemText(at)) for at in range(self.count())), default=0) + ems(2.5)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.widest_choice_px)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()
