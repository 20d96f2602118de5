"""A place in the rail that has a row of tabs, with a page behind each."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QSignalBlocker

from vcfdesk.desk import Desk
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import stacked, top_bar
from vcfdesk.widgets.lazy_pages import LazyPages
from vcfdesk.widgets.tab_bar import TabBar


class TabbedPlace(Page):
    def __init__(
        self, desk: Desk, titles: Mapping[str, str], make: Callable[[str], Page], corner: Sequence[look.Piece] = ()
    ) -> None:
        """`make` builds the page of a name. What is in the `corner` stands at the right of the tabs."""
        super().__init__(desk)
        self._names = list(titles)
        self.bar, self.pages = TabBar("Pages"), LazyPages(make, self._names[0])
        for title in titles.values():
            self.bar.addTab(title)
        self.bar.currentChanged.connect(self._turn_to)
        self.setLayout(stacked(top_bar(self.bar, *corner, grows=self.bar), self.pages, grows=self.pages))

    def _turn_to(self, index: int) -> None:
        is_by_the_keys = self.bar.hasFocus()  # asked first, for the page that is hidden may hand the focus to the bar
        self.desk.said.emit("")
        self.pages.select(self.page_under(self._names[index]))
        self.desk.result_changed.emit()
        if not is_by_the_keys:  # the arrow keys may be on their way to another tab
            self.current.take_focus()

    def page_under(self, tab: str) -> str:
        return tab

    @property
    def current(self) -> Page:
        return self.pages.page()

    @property
    def tab(self) -> str:
        return self._names[self.bar.currentIndex()]

    def show_page(self, name: str, tab: str) -> None:
        with QSignalBlocker(self.bar):
            self.bar.setCurrentIndex(self._names.index(tab))
        self.bar.measure_again()
        self.pages.select(name)

    def select(self, name: str) -> None:
        if name in self._names:
            self.show_page(name, tab=name)

    def remember(self) -> None:
        for page in self.pages.built.values():
            page.remember()
