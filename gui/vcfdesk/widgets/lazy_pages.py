"""Pages of which one shows at a time. Each is built when it is first wanted."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QVBoxLayout, QWidget

Built = TypeVar("Built", bound=QWidget)


class LazyPages(QWidget, Generic[Built]):
    def __init__(self, make: Callable[[str], Built], first: str) -> None:
        super().__init__()
        self.name, self._make = first, make
        self.built: dict[str, Built] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def select(self, name: str) -> None:
        if name != self.name and self.name in self.built:
            self.built[self.name].hide()
        self.name = name
        self.page().show()

    def page(self) -> Built:
        """The page that is showing."""
        if self.name not in self.built:
            page = self.built[self.name] = self._make(self.name)
            self._layout.addWidget(page)
            page.show()
        return self.built[self.name]
