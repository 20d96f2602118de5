"""Tabs whose pages are built when they are first wanted."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

Built = TypeVar("Built", bound=QWidget)


class LazyTabs(QTabWidget, Generic[Built]):
    def __init__(self, documentMode: bool = False) -> None:
        super().__init__(documentMode=documentMode)
        self.built: dict[str, Built] = {}
        self._makers: dict[str, tuple[Callable[[], Built], QVBoxLayout]] = {}

    def add(self, name: str, title: str, make: Callable[[], Built]) -> None:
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

    def page(self) -> Built:
        """The page that is showing."""
        name = self.name
        if name not in self.built:
            make, layout = self._makers[name]
            self.built[name] = make()
            layout.addWidget(self.built[name])
            self.built[name].show()
        return self.built[name]
