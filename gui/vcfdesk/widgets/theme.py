"""The one set of colours, sizes and spacings, for light and dark, and the style sheet that is made of them."""

from dataclasses import dataclass
from string import Template
from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from vcfassets import FOLDER

# In the light theme and in the dark one.
_COLOURS = {
    "page": ("#f3f4f6", "#181c22"),
    "card": ("#ffffff", "#232830"),
    "box": ("#ffffff", "#1b1f26"),
    "rule": ("#dde1e6", "#363d48"),
    "edge": ("#c0c7cf", "#4f5866"),
    "text": ("#1d2530", "#e6e9ee"),
    "title": ("#17324d", "#c9dcf0"),
    "quiet": ("#606a77", "#a2acb9"),
    "disabled": ("#a3abb5", "#687280"),
    "accent": ("#1f6fbe", "#72b6f4"),
    "primary": ("#1f6fbe", "#2b74bd"),
    "primary_hover": ("#195d9f", "#3a85d0"),
    "chosen": ("#e6effa", "#2a3f58"),
    "rail": ("#17324d", "#10151c"),
    "rail_chosen": ("#234a73", "#22405f"),
    "rail_text": ("#dbe6f1", "#dbe6f1"),
    "rail_marker": ("#6cb4f5", "#6cb4f5"),
    "unread_mark": ("#b86e00", "#b86e00"),  # on paper, which is always white
    "paper": ("#ffffff", "#ffffff"),
    "paper_open": ("#f1f5fa", "#f1f5fa"),
    "paper_chosen": ("#cfe3f8", "#cfe3f8"),
    "paper_pen": ("#195d9f", "#195d9f"),
    "paper_right": ("#157a3a", "#157a3a"),
    "paper_wrong": ("#b3261e", "#b3261e"),
    "paper_wrong_ground": ("#fbdcd8", "#fbdcd8"),
    "second": ("#b86e00", "#f2b760"),
    "third": ("#7b52ab", "#c3a2ec"),
    "agrees": ("#157a3a", "#6fd68f"),
    "agrees_ground": ("#e7f5eb", "#1e3a2a"),
    "convention": ("#157a3a", "#6fd68f"),
    "convention_ground": ("#e7f5eb", "#1e3a2a"),
    "query": ("#8a5a00", "#f2c560"),
    "query_ground": ("#fff5d9", "#40361a"),
    "differs": ("#b3261e", "#ff9389"),
    "differs_ground": ("#fdeeec", "#452421"),
    "unchecked": ("#606a77", "#aab2bd"),
    "unchecked_ground": ("#eceef1", "#2e343e"),
}
_PALETTE = {
    QPalette.ColorRole.Window: "page",
    QPalette.ColorRole.Base: "card",
    QPalette.ColorRole.AlternateBase: "page",
    QPalette.ColorRole.Button: "card",
    QPalette.ColorRole.WindowText: "text",
    QPalette.ColorRole.Text: "text",
    QPalette.ColorRole.ButtonText: "text",
    QPalette.ColorRole.PlaceholderText: "quiet",
    QPalette.ColorRole.Link: "accent",
    QPalette.ColorRole.Highlight: "primary",
    QPalette.ColorRole.ToolTipBase: "card",
    QPalette.ColorRole.ToolTipText: "text",
}
_GREYED = (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text, QPalette.ColorRole.ButtonText)

# Type, as shares of the platform's size.
SMALL = 0.92
OUTCOME = 1.45
FIGURE = 1.75
RESULT = 2.35

# A window below these sizes, in ems, is set more tightly. At 200 %, 1920 × 1080 is both narrow and short.
_NARROW_EMS = 98
_SHORT_EMS = 57


@dataclass(frozen=True)
class _Spacings:
    """In ems."""

    page: float
    between_cards: float
    card_side: float
    card_top: float
    between_rows: float
    between_cells: float
    box: float
    button: float
    bar: float
    table_row: float


_ROOMY = _Spacings(1.0, 0.85, 1.2, 0.7, 0.35, 1.0, 2.2, 2.5, 3.6, 2.4)
_TIGHT = _Spacings(0.42, 0.35, 0.7, 0.25, 0.17, 0.6, 1.85, 2.05, 2.6, 1.7)

# Widgets say what they are in the property "part", and an entry box how it stands in "state".
_STYLE = Template("""
QMenuBar { background: $card; border-bottom: 1px solid $rule }
QMenuBar::item { padding: ${menu_padding}px 9px; background: transparent }
QMenuBar::item:selected { background: $chosen }
QFrame[part="card"] { background: $card; border: 1px solid $rule; border-radius: 6px }
QFrame[part="top bar"] { background: $card; border-bottom: 1px solid $rule }
QFrame[part="action bar"] { background: $card; border-top: 1px solid $rule }
QFrame[part="rail"] { background: $rail }
QToolButton[part="place"] { color: $rail_text; border: 0; border-left: 3px solid transparent; padding: 6px 3px 5px 0 }
QToolButton[part="place"]:hover, QToolButton[part="place"]:checked { background: $rail_chosen }
QToolButton[part="place"]:checked { border-left-color: $rail_marker }
QLabel[part="toast"] { color: $rail_text; background: $rail_chosen; border-radius: 6px; padding: 8px 14px }
QLabel[part="refusal"] { color: $differs; background: $card; border: 1px solid $differs; border-radius: 4px;
    padding: 4px }

QLineEdit, QComboBox { background: $box; border: 1px solid $edge; border-radius: 4px; padding: 1px 5px;
    min-height: ${box_inside}px; max-height: ${box_inside}px }
QComboBox { padding: 1px 0 1px 7px; combobox-popup: 0 }
QLineEdit[state="needed"], QComboBox[state="needed"] { background: $query_ground; border-color: $query }
QLineEdit[state="bad"], QComboBox[state="bad"], QLineEdit[state="fault"] { background: $differs_ground;
    border-color: $differs }
QLineEdit:focus { border: 2px solid $accent; padding: 0 4px }
QLineEdit[part="cell"] { border-radius: 0; padding: 0 1px; min-height: 0; max-height: 999px }
QComboBox:focus { border: 2px solid $accent; padding: 0 0 0 6px }
QComboBox::drop-down { border: 0; width: 17px }
QComboBox::down-arrow { image: url("$arrow"); width: 13px; height: 13px }
QComboBox QAbstractItemView { background: $card; border: 1px solid $edge; selection-background-color: $primary }
QComboBox[part="caption"], QComboBox[part="unit"] { background: transparent; border: 0; border-radius: 3px; padding: 0;
    min-height: ${line}px; max-height: ${line}px }
QComboBox[part="unit"] { color: $quiet }
QComboBox[part="caption"]::drop-down, QComboBox[part="unit"]::drop-down { width: 13px }
QComboBox[part="caption"][state="needed"] { color: $query; background: $query_ground }
QComboBox[part="caption"][state="bad"] { color: $differs; background: $differs_ground }
QComboBox[part="caption"]:focus, QComboBox[part="unit"]:focus { color: white; background: $primary }
QCheckBox::indicator:unchecked { background: $box; border: 1px solid $edge; border-radius: 2px }
QSpinBox, QComboBox QLineEdit { min-height: ${box_inside}px }
QSpinBox QLineEdit { border: 0; padding: 0; background: transparent }

QPushButton { background: $card; border: 1px solid $edge; border-radius: 4px; padding: 1px ${button_side}px;
    min-height: ${button_inside}px }
QPushButton:hover, QPushButton:checked { background: $chosen }
QPushButton:focus { border: 2px solid $accent; padding: 0 ${button_side_focused}px; outline: 0 }
QPushButton[part="primary"] { color: white; background: $primary; border-color: $primary }
QPushButton[part="primary"]:hover { background: $primary_hover }
QPushButton[part="primary"]:focus { border-color: $text }
QPushButton:disabled { color: $disabled; background: $page; border-color: $rule }
QPushButton[part="link"] { color: $accent; background: transparent; border: 0; padding: 0; text-align: left;
    min-height: ${line}px }
QPushButton[part="link"]:disabled { color: $disabled }
QPushButton[part="link"]:hover { text-decoration: underline }
QPushButton[part="link"]:focus { color: white; background: $primary; border-radius: 3px }
QPushButton[opens="true"] { padding-right: ${button_side_with_arrow}px }
QPushButton::menu-indicator { image: url("$arrow"); width: 13px; height: 13px; subcontrol-position: right center;
    right: 5px }
QPushButton[outcome="agrees"]:checked { color: $agrees; background: $agrees_ground; border-color: $agrees }
QPushButton[outcome="query"]:checked { color: $query; background: $query_ground; border-color: $query }
QPushButton[outcome="differs"]:checked { color: $differs; background: $differs_ground; border-color: $differs }
QPushButton[part="heading"] { border-color: transparent }
QPushButton[part="heading"]:focus { border-color: $accent }
QPushButton[part="tile"] { border-color: $rule; border-radius: 6px; background: $card }
QPushButton[part="tile"]:checked { border: 2px solid $accent }
QPushButton[part="tile"]:focus { background: $chosen }

QAbstractItemView, QTextEdit, QPlainTextEdit { background: $card; border: 1px solid $rule; border-radius: 4px }
QAbstractItemView:focus, QTextEdit:focus, QPlainTextEdit:focus { border-color: $accent }
QGraphicsView[part="bare"] { background: $page; border: 1px solid $rule }
QTextEdit[part="paper"] { background: $paper; border-color: transparent }
QTextEdit[part="paper"]:focus { border-color: $accent }
QProgressBar[part="progress"] { background: $rule; border: 0; border-radius: 2px; min-height: 5px; max-height: 5px }
QProgressBar[part="progress"]::chunk { background: $primary; border-radius: 2px }
QAbstractScrollArea[part="bare"] { border-color: transparent }
QAbstractScrollArea[part="bare"]:focus { border-color: $accent }
QTableView, QListWidget { selection-background-color: $chosen; selection-color: $text; gridline-color: $rule }
QTableView[padded="true"]::item { padding: 0 3px }
QTableView[padded="true"]::item:selected { background: $chosen; color: $text }
QTableView[padded="true"]::item:focus { border: 2px solid $accent; padding: 0 1px }
QTableView[ruled="true"]::item { border-bottom: 1px solid $rule; padding: 0 4px }
QTableView[ruled="true"]::item:selected, QListWidget::item:selected { background: $chosen; color: $text }
QListWidget::item { padding: 2px }
QHeaderView { border: 0; border-radius: 0 }
QHeaderView::section, QTableCornerButton::section { color: $quiet; background: $card; border: 0;
    border-bottom: 1px solid $edge; padding: ${header_padding}px 7px }
QHeaderView::section:vertical { border-bottom-color: $rule; padding: 0 7px }
QScrollBar { background: transparent; border: 0 }
QScrollBar:vertical { width: 11px }
QScrollBar:horizontal { height: 11px }
QScrollBar::handle { background: $edge; border-radius: 3px; margin: 2px; min-width: 7px; min-height: 7px }
QScrollBar::handle:vertical { min-height: 24px }
QScrollBar::handle:horizontal { min-width: 24px }
QScrollBar::handle:hover { background: $quiet }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0 }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent }
""")


@dataclass
class _InForce:
    is_dark: bool = False
    is_narrow: bool = False
    is_short: bool = False
    em_px: float = 12.0


_in_force = _InForce()


def colour(role: str) -> QColor:
    return QColor(_COLOURS[role][_in_force.is_dark])


def ems(count: float) -> int:
    """A length that grows with the user's font."""
    return round(count * _in_force.em_px)


def is_narrow() -> bool:
    return _in_force.is_narrow


def is_short() -> bool:
    return _in_force.is_short


def spacings() -> _Spacings:
    return _TIGHT if _in_force.is_short else _ROOMY


def fit_to(room: QSize) -> None:
    """Chooses the spacings for a window that can be at most this large. Call it before any widget is made."""
    dots_per_point = QGuiApplication.primaryScreen().logicalDotsPerInch() / 72
    _in_force.em_px = QGuiApplication.font().pointSizeF() * dots_per_point
    _in_force.is_narrow = room.width() < ems(_NARROW_EMS)
    _in_force.is_short = room.height() < ems(_SHORT_EMS)


def _palette() -> QPalette:
    palette = QPalette(colour("card"), colour("page"))
    for role, name in _PALETTE.items():
        palette.setColor(role, colour(name))
    for role in _GREYED:
        palette.setColor(QPalette.ColorGroup.Disabled, role, colour("disabled"))
    palette.setColor(QPalette.ColorRole.HighlightedText, QColor("white"))
    return palette


def _style_sheet() -> str:
    space, frame_px = spacings(), 4  # border and padding, above and below
    button_side = ems(0.7 if is_narrow() else 1.05)
    return _STYLE.substitute(
        {role: pair[_in_force.is_dark] for role, pair in _COLOURS.items()},
        arrow=(FOLDER / "icons" / "more.svg").as_posix(),
        line=ems(1.4),
        box_inside=ems(space.box) - frame_px,
        button_inside=ems(space.button) - frame_px,
        button_side=button_side,
        button_side_focused=button_side - 1,
        button_side_with_arrow=button_side + 10,
        menu_padding=2 if is_short() else 4,
        header_padding=1 if is_short() else 5,
    )


def use_theme(name: str) -> None:
    """The name is "light", "dark" or "system"."""
    application = cast(QApplication, QApplication.instance())
    is_system_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _in_force.is_dark = is_system_dark if name == "system" else name == "dark"
    style_sheet = _style_sheet()
    if style_sheet == application.styleSheet():
        return
    if not application.styleSheet():
        application.setStyle("Fusion")  # the one style that takes a palette on every platform
    application.setPalette(_palette())
    application.setStyleSheet(style_sheet)
    for widget in application.allWidgets():
        if follow_theme := getattr(widget, "follow_theme", None):
            follow_theme()
