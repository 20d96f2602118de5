"""A row of tabs, and a card that keeps views behind one."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QTabBar, QWidget

from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.theme import colour, ems, is_narrow, spacings

_ASIDE_SCALE = 0.82
_UNDERLINE_PX = 2
_TEXT_FLAGS = look.LEFT.value | Qt.TextFlag.TextHideMnemonic.value


class TabBar(QTabBar):
    """The chosen tab is bold and underlined. What follows " · " in a title is set small, as a standard's number is."""

    def __init__(self, name: str, is_in_a_card: bool = False) -> None:
        super().__init__()
        if is_in_a_card:
            self._padding = ems(0.15)
            self._gap = ems(0.8 if is_narrow() else 1.2)
            self._height = ems(2.1)
        else:
            self._padding = ems(0.6 if is_narrow() else 1.0)
            self._gap = 0
            self._height = ems(spacings().bar) - 1
        self.setAccessibleName(name)
        self.setExpanding(False)
        self.setDrawBase(False)
        self.setUsesScrollButtons(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.currentChanged.connect(self.measure_again)

    def measure_again(self) -> None:
        """Bold type is wider. Qt asks for the tabs' sizes again only when such a setting changes."""
        self.setIconSize(self.iconSize())

    def _widths(self, index: int) -> tuple[int, int]:
        """Of the title and of its aside."""
        title, _, aside = self.tabText(index).replace("&", "").partition(" · ")
        title_px = QFontMetrics(look.sized(bold=index == self.currentIndex())).horizontalAdvance(title)
        return title_px, QFontMetrics(look.sized(_ASIDE_SCALE)).horizontalAdvance(aside and f"  {aside}")

    def tabSizeHint(self, index: int) -> QSize:
        return QSize(sum(self._widths(index)) + 2 * self._padding + self._gap, self._height)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index in filter(self.isTabVisible, range(self.count())):
                self._paint_tab(painter, index, self.tabRect(index).adjusted(0, 0, -self._gap, 0))

    def _role_of(self, index: int) -> str:
        if index == self.currentIndex():
            return "title"
        return "quiet" if self.isTabEnabled(index) else "disabled"

    def _paint_tab(self, painter: QPainter, index: int, place: QRect) -> None:
        is_chosen = index == self.currentIndex()
        title, _, aside = self.tabText(index).partition(" · ")
        if is_chosen and self.hasFocus():
            painter.fillRect(place, colour("chosen"))
        if is_chosen:
            painter.fillRect(place.adjusted(0, place.height() - _UNDERLINE_PX, 0, 0), colour("accent"))
        words = place.adjusted(self._padding, 0, self._gap + self._padding, 0)
        painter.setFont(look.sized(bold=is_chosen))
        painter.setPen(colour(self._role_of(index)))
        painter.drawText(words, _TEXT_FLAGS, title)
        painter.setFont(look.sized(_ASIDE_SCALE))
        painter.setPen(colour("quiet"))
        painter.drawText(words.adjusted(self._widths(index)[0], 1, 0, 1), _TEXT_FLAGS, f"  {aside}")


class Views(Card):
    """With one view it shows no tabs."""

    def __init__(self, name: str, corner: QWidget | None = None) -> None:
        self.bar, self._stack = TabBar(name, is_in_a_card=True), QStackedWidget()
        top = look.row(self.bar, corner, grows=self.bar) if corner else self.bar
        super().__init__(top, self._stack, grows=self._stack)
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(ems(9))
        self.bar.setAutoHide(True)
        self.bar.currentChanged.connect(self._stack.setCurrentIndex)

    def add(self, title: str, view: QWidget) -> None:
        if self._stack.indexOf(view) < 0:
            self._stack.addWidget(view)
            self.bar.addTab(title)

    def shows(self, widget: QWidget) -> bool:
        view = self._stack.widget(self.bar.currentIndex())
        return view is not None and view.isAncestorOf(widget)

    def bring_forward(self, widget: QWidget) -> None:
        """Shows the view that has it, if any has."""
        for index in range(self._stack.count()):
            view = self._stack.widget(index)
            if view and view.isAncestorOf(widget):
                self.bar.setCurrentIndex(index)

    def set_offered(self, view: QWidget, is_offered: bool) -> None:
        index = self._stack.indexOf(view)
        if not is_offered and index == self.bar.currentIndex():
            self.bar.setCurrentIndex(0)
        self.bar.setTabVisible(index, is_offered)
        self.bar.measure_again()
