"""Light and dark, and the ring that shows where the keyboard is."""

from typing import cast

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QMenu, QMenuBar, QWidget

from vcfdesk.widgets import look

_DARK = {"Base": "#1f1f1f", "AlternateBase": "#2a2a2a", "Highlight": "#2f6fab", "HighlightedText": "#ffffff"}
_DARK |= {"PlaceholderText": "#9a9a9a", "Link": "#7dbcf2", "ToolTipBase": "#2a2a2a", "ToolTipText": "#ffffff"}


def use_theme(name: str) -> None:
    """ "light", "dark", or "system"."""
    palette = QPalette()  # which sets nothing, so that the system's colours show through
    if name != "system":
        ground = QColor("#323232" if name == "dark" else "#efefef")
        palette = QPalette(ground, ground)
    for role, code in _DARK.items() if name == "dark" else ():
        palette.setColor(QPalette.ColorRole[role], QColor(code))
    if name == "dark":
        for role in ("Text", "ButtonText", "WindowText"):
            palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], QColor("#858585"))
    QApplication.setPalette(palette)


def follow_theme() -> None:
    """Gives every widget that has colours of its own those of the theme now in force."""
    for widget in QApplication.allWidgets():
        if role := widget.property("role"):
            look.tint(widget, role)
        if own := getattr(widget, "follow_theme", None):
            own()


class _Ring(QFrame):
    def __init__(self, around: QWidget) -> None:
        super().__init__(around)
        self.setFrameShape(QFrame.Shape.Box)
        self.setLineWidth(2)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        look.tint(self, "accent")
        around.installEventFilter(self)
        self.resize(around.size())
        self.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.resize(cast(QWidget, watched).size())
        elif event.type() == QEvent.Type.FocusOut:
            self.hide()
            self.deleteLater()
        return False


def ring_the_focus(new: QWidget) -> None:
    """The style shows the focus well only in a box for typing."""
    if not isinstance(new, QLineEdit | QMenu | QMenuBar) and new.focusPolicy() != Qt.FocusPolicy.NoFocus:
        _Ring(new)
