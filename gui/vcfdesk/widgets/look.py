"""Type, colours and icons, and small makers for widgets that every view needs."""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QIcon, QKeySequence, QPalette, QShortcut
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from vcfassets import FOLDER

# In a light theme and in a dark one.
_COLOURS = {
    "agrees": ("#17703a", "#6fd68f"),
    "differs": ("#b3261e", "#ff8f85"),
    "error": ("#b3261e", "#ff8f85"),
    "convention": ("#17703a", "#6fd68f"),
    "query": ("#8a5d00", "#f2c560"),
    "unchecked": ("#5c6470", "#aab2bd"),
    "bad box": ("#fde0dd", "#5c2420"),
    "needed box": ("#fff3c4", "#54461a"),
    "taken": ("#c9ecd2", "#24533a"),
    "accent": ("#14568c", "#7dbcf2"),
    "second": ("#a85f00", "#f2b760"),
    "quiet": ("#5c5c5c", "#b0b0b0"),
}


def colour(role: str) -> QColor:
    return QColor(_COLOURS[role][QGuiApplication.palette().window().color().lightness() < 128])


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(FOLDER / "icons" / f"{name}.svg"))


def tint(widget: QWidget, role: str) -> None:
    """Colours a label's text or, for a role that is a box's, its ground. The role is kept, for a change of theme."""
    palette = QPalette()
    if role:
        palette.setColor(
            QPalette.ColorRole.Base if role.endswith("box") else QPalette.ColorRole.WindowText, colour(role)
        )
    widget.setProperty("role", role)
    widget.setPalette(palette)


def sized(scale: float = 1.0, bold: bool = False) -> QFont:
    """With tabular digits, so that figures line up."""
    font = QGuiApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    font.setFeature(QFont.Tag("tnum"), 1)
    return font


def label(text: str = "", role: str = "", scale: float = 1.0, bold: bool = False, wrap: bool = False) -> QLabel:
    """Always plain text, so that nothing a user typed is taken for markup."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setFont(sized(scale, bold))
    tint(made, role)
    return made


def steady_line(text: QLabel) -> QWidget:
    """A holder for a line that changes often. A label of fixed size does not make the window lay itself out again."""
    holder = QWidget()
    text.setParent(holder)
    text.setWordWrap(False)
    text.setFixedSize(ems(150), text.fontMetrics().height() + 2)
    holder.setFixedHeight(text.height())
    return holder


def captioned(text: str, widget: QWidget) -> QLabel:
    caption = QLabel(text)
    caption.setBuddy(widget)
    widget.setAccessibleName(text.replace("&", ""))
    return caption


def button(text: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: action())
    return made


def _boxed(box: QBoxLayout, parts: tuple[QWidget | QLayout | None, ...], grows: object) -> None:
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, int(part is grows))
        else:
            box.addWidget(part, int(part is grows))


def row(*parts: QWidget | QLayout | None, grows: object = None) -> QHBoxLayout:
    """None stands for free space."""
    box = QHBoxLayout()
    _boxed(box, parts, grows)
    return box


def column(*parts: QWidget | QLayout | None, grows: object = None) -> QVBoxLayout:
    box = QVBoxLayout()
    _boxed(box, parts, grows)
    return box


def panel(layout: QLayout) -> QWidget:
    made = QWidget()
    layout.setContentsMargins(0, 0, 0, 0)
    made.setLayout(layout)
    return made


def scrolled(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    widget.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


def bring_into_view(widget: QWidget) -> None:
    holder = widget.parentWidget()
    while holder and not isinstance(holder, QScrollArea):
        holder = holder.parentWidget()
    if isinstance(holder, QScrollArea):
        holder.ensureWidgetVisible(widget, 0, widget.height())


def is_cramped() -> bool:
    """Whether the screen is narrow for its type, as 1920 × 1080 is at 200 %."""
    return QGuiApplication.primaryScreen().availableSize().width() < ems(98)


def ems(count: float) -> int:
    """A length that grows with the user's font."""
    return round(
        count * QGuiApplication.font().pointSizeF() * QGuiApplication.primaryScreen().logicalDotsPerInch() / 72
    )


def on_enter(widget: QWidget, action: Callable[[], object]) -> None:
    for keys in ("Return", "Enter"):
        shortcut = QShortcut(QKeySequence(keys), widget, action)
        shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)  # as an argument above, PySide ignores it
