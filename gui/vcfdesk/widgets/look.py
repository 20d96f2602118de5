"""Small makers for the widgets that every view needs, in the theme's type and colours."""

from collections.abc import Callable
from functools import cache
from html import escape
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QGuiApplication, QIcon, QKeySequence, QPalette, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from vcfassets import FOLDER
from vcfdesk.widgets import theme

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
Piece = QWidget | QLayout | None  # None stands for free space
_Widget = TypeVar("_Widget", bound=QWidget)
_Layout = TypeVar("_Layout", bound=QLayout)
_Box = TypeVar("_Box", bound=QBoxLayout)


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(FOLDER / "icons" / f"{name}.svg"))


def sized(scale: float = 1.0, bold: bool = False) -> QFont:
    """With tabular digits, so that figures line up."""
    font = QGuiApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    font.setFeature(QFont.Tag("tnum"), 1)
    return font


def as_part(widget: _Widget, part: str) -> _Widget:
    """Gives the widget the look that the theme has for that part."""
    widget.setProperty("part", part)
    return widget


def set_state(widget: QWidget, state: str) -> None:
    widget.setProperty("state", state)
    widget.style().unpolish(widget)
    widget.style().polish(widget)
    widget.update()


class Label(QLabel):
    """Always plain text, so that nothing a user typed is taken for markup. Its role names its colour."""

    def __init__(self) -> None:
        super().__init__()
        self.role = ""
        self.setTextFormat(Qt.TextFormat.PlainText)

    def tint(self, role: str) -> None:
        if role != self.role:
            self.role = role
            self.follow_theme()

    def show_as(self, words: str, role: str = "") -> None:
        self.setText(words)
        self.tint(role)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow_theme()  # on moving to another parent, a style sheet puts the label's first colour back

    def follow_theme(self) -> None:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, theme.colour(self.role or "text"))
        self.setPalette(palette)


def label(text: str = "", role: str = "", scale: float = 1.0, bold: bool = False, wrap: bool = False) -> Label:
    made = Label()
    made.setText(text)
    made.setWordWrap(wrap)
    made.setFont(sized(scale, bold))
    made.tint(role)
    return made


def coloured(html: str, role: str) -> str:
    return f'<font color="{theme.colour(role).name()}">{html}</font>'


def set_plain_tooltip(widget: QWidget, words: str) -> None:
    """As a paragraph it wraps, and nothing that a user typed is taken for markup."""
    widget.setToolTip(f"<p>{escape(words)}</p>" if words else "")


def title(text: str) -> Label:
    return label(text, "title", bold=True)


class Steady(QWidget):
    """Holds a label that changes at every keystroke, so that the window is not laid out again each time."""

    def __init__(self, text: QLabel, line_count: int = 1) -> None:
        super().__init__()
        self._text, self._height = text, line_count * text.fontMetrics().lineSpacing() + 2
        text.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self._height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._text.setFixedSize(event.size())


def captioned(text: str, widget: QWidget) -> Label:
    caption = label(text)
    caption.setBuddy(widget)
    widget.setAccessibleName(text.replace("&&", "\0").replace("&", "").replace("\0", "&"))
    return caption


def button(text: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: action())
    return made


def primary_button(text: str, action: Callable[[], object]) -> QPushButton:
    """A page has one, at the right of its action bar."""
    made = as_part(button(text, action), "primary")
    made.setFont(sized(bold=True))
    return made


def menu_button(text: str, menu: QMenu) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.setProperty("opens", True)
    made.setMenu(menu)
    return made


def set_primary(made: QPushButton, is_primary: bool) -> None:
    """For a page whose primary button is not always the same one."""
    if (made.property("part") == "primary") != is_primary:
        as_part(made, "primary" if is_primary else "")
        set_state(made, "")
        made.setFont(sized(bold=is_primary))


def link(text: str, action: Callable[[], object]) -> QPushButton:
    made = as_part(button(text, action), "link")
    made.setCursor(Qt.CursorShape.PointingHandCursor)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    return made


def _fill(box: QBoxLayout, pieces: tuple[Piece, ...], grows: object) -> None:
    box.setContentsMargins(0, 0, 0, 0)
    for piece in pieces:
        if piece is None:
            box.addStretch(1)
        elif isinstance(piece, QLayout):
            box.addLayout(piece, int(piece is grows))
        else:
            box.addWidget(piece, int(piece is grows))


def row(*pieces: Piece, grows: object = None) -> QHBoxLayout:
    box = QHBoxLayout()
    box.setSpacing(theme.ems(theme.spacings().between_cards))
    _fill(box, pieces, grows)
    return box


def column(*pieces: Piece, grows: object = None) -> QVBoxLayout:
    box = QVBoxLayout()
    box.setSpacing(theme.ems(theme.spacings().between_cards))
    _fill(box, pieces, grows)
    return box


def in_shares(box: _Box, *shares: int) -> _Box:
    """Divides a row's width, or a column's height, among its pieces."""
    for index, share in enumerate(shares):
        box.setStretch(index, share)
    return box


def with_margins(layout: _Layout) -> _Layout:
    """Those of a page."""
    layout.setContentsMargins(*[theme.ems(theme.spacings().page)] * 4)
    return layout


def panel(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def put_in(area: QScrollArea, widget: QWidget) -> None:
    """What is behind the area shows through."""
    area.setWidget(widget)
    widget.setAutoFillBackground(False)


def scrolled(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    put_in(area, widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.viewport().setAutoFillBackground(False)
    return area


def bring_into_view(widget: QWidget) -> None:
    holder = widget.parentWidget()
    while holder and not isinstance(holder, QScrollArea):
        holder = holder.parentWidget()
    if isinstance(holder, QScrollArea):
        holder.ensureWidgetVisible(widget, 0, widget.height())


def on_enter(widget: QWidget, action: Callable[[], object]) -> None:
    for keys in ("Return", "Enter"):
        shortcut = QShortcut(QKeySequence(keys), widget, action)
        shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)  # as an argument above, PySide ignores it
