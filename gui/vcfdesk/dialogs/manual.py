"""Help: the manual's pages, with search."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QTextBrowser, QWidget

from vcfassets import FOLDER
from vcfdesk.widgets import look
from vcfdesk.widgets.dialog import Dialog
from vcfdesk.widgets.markdown import show_markdown

_MANUAL = FOLDER / "manual"
_NAME = Qt.ItemDataRole.UserRole


class ManualDialog(Dialog):
    def __init__(self, parent: QWidget, page: str = "") -> None:
        super().__init__(parent, "VCF Desk manual", 80, 52)
        order = ["index", *re.findall(r"\]\(([\w-]+)\.md\)", (_MANUAL / "index.md").read_text("utf-8"))]
        self._texts = {name: (_MANUAL / f"{name}.md").read_text("utf-8") for name in order}
        self.search, self.pages = QLineEdit(clearButtonEnabled=True), QListWidget()
        self.pages.setAccessibleName("Pages")
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Page")
        self.text.setFont(look.sized(1.08))
        side = look.panel(look.column(look.row(look.captioned("&Search", self.search), self.search), self.pages))
        side.setFixedWidth(look.ems(21))
        body = look.row(side, self.text)
        self.lay_out(body, grows=body, buttons=[look.button("&Glossary", lambda: self.go_to("glossary")), None])
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._find_next)
        self.pages.currentItemChanged.connect(self._show)
        self.text.anchorClicked.connect(self._follow)
        self._list()
        self.go_to(page)

    def _list(self) -> None:
        words = self.search.text().casefold().split()
        self.pages.clear()
        for name, text in self._texts.items():
            if all(word in text.casefold() for word in words):
                item = QListWidgetItem(text.partition("\n")[0].lstrip("# "), self.pages)
                item.setData(_NAME, name)
        self.pages.setCurrentRow(0)
        if not self.pages.count():
            self.text.setPlainText("No page has all of those words.")

    def go_to(self, name: str) -> None:
        self.search.clear()
        self.pages.setCurrentRow(list(self._texts).index(name) if name in self._texts else 0)

    def _follow(self, link: QUrl) -> None:
        self.go_to(link.fileName().removesuffix(".md"))

    def _show(self, item: QListWidgetItem | None) -> None:
        if item:
            show_markdown(self.text, self._texts[item.data(_NAME)])
            self._find_next()

    def _find_next(self) -> None:
        if words := self.search.text().split():
            _ = self.text.find(" ".join(words)) or self.text.find(words[0])
