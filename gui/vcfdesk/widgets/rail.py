"""The rail at the window's left, with a button for each place."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QSizePolicy, QToolButton

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import SMALL, ems, is_narrow


class Rail(QFrame):
    """The View menu is the keyboard's way to the same places."""

    chosen = Signal(str)

    def __init__(self, titles: Mapping[str, str]) -> None:
        super().__init__()
        look.as_part(self, "rail")
        self.buttons = {name: self._button(name, title) for name, title in titles.items()}
        layout = look.column(*self.buttons.values(), None)
        layout.setSpacing(0)
        layout.setContentsMargins(0, ems(0.5), 0, 0)
        self.setLayout(layout)
        self.setFixedWidth(ems(3.5 if is_narrow() else 6.4))

    def _button(self, name: str, title: str) -> QToolButton:
        button = look.as_part(QToolButton(), "place")
        button.setCheckable(True)
        button.setAutoExclusive(True)
        button.setText(title)
        button.setAccessibleName(title)
        button.setFont(look.sized(SMALL))
        button.setIconSize(QSize(ems(1.85), ems(1.85)))
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        button.setFixedHeight(ems(3.5 if is_narrow() else 5))
        if is_narrow():
            button.setToolTip(title)
        else:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        button.setIcon(look.icon(name))
        button.clicked.connect(lambda: self.chosen.emit(name))
        return button
