"""Tabs whose pages are built when they are first wanted."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from vcfdesk.desk import Page


class LazyTabs(QTabWidget):
    def __init__(self, documentMode: bool = False) -> None:
        super().__init__(documentMode=documentMode)
        self.built: dict[str, Page] = {}
        self._makers: dict[str, tuple[Callable[[], Page], QVBoxLayout]] = {}

    def add(self, name: str, title: str, make: Callable[[], Page]) -> None:
        holder = QWidget()
        layout = QVBoxLayout(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        self._makers[name] = make, layout
        self.addTab(holder, title)

    @property
    def name(self) -> str:
        return list(self._makers)[self.currentIndex()]

    def select(self, name: str) -> None:
        if name in self._makers:
            self.setCurrentIndex(list(self._makers).index(name))

    def page(self) -> Page:
        """The page that is showing."""
        name = self.name
        if name not in self.built:
            make, layout = self._makers[name]
            self.built[name] = make()
            layout.addWidget(self.built[name])
            self.built[name].show()
        return self.built[name]
