"""Help: the technician's pages of the manual, with search."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QTextBrowser, QTextEdit, QWidget

from vcfassets import FOLDER
from vcfdesk.widgets import look
from vcfdesk.widgets.dialog import Dialog
from vcfdesk.widgets.markdown import show_markdown
from vcfdesk.widgets.theme import colour, ems

_MANUAL = FOLDER / "manual"
_NAME = Qt.ItemDataRole.UserRole
_MARKUP = re.compile(r"\]\([^)]*\)|[\[*`#|!]|-{3,}")
_LISTS_OF_WORDS = ("index", "glossary")  # they have most words, and explain the least


def _sought(text: str, words: list[str]) -> list[str]:
    """The words as a phrase if the text has that, or else apart if it has them all."""
    folded, phrase = text.casefold(), " ".join(words)
    return [phrase] if phrase in folded else words if all(word in folded for word in words) else []


def _around(text: str, sought: str) -> str:
    at = text.casefold().index(sought)
    before, after = text[max(at - 24, 0) : at], text[at : at + len(sought) + 36]
    return f"…{before.partition(' ')[2]}{after.rpartition(' ')[0] or after}…"


class ManualDialog(Dialog):
    def __init__(self, parent: QWidget, page: str = "") -> None:
        super().__init__(parent, "VCF Desk manual", 88, 52)
        order = ["index", *re.findall(r"\]\(([\w-]+)\.md\)", (_MANUAL / "index.md").read_text("utf-8"))]
        self._texts = {name: (_MANUAL / f"{name}.md").read_text("utf-8") for name in order}
        self._plain = {name: " ".join(_MARKUP.sub("", text).split()) for name, text in self._texts.items()}
        self._found: dict[str, list[str]] = {}
        self.search, self.pages = QLineEdit(clearButtonEnabled=True), QListWidget()
        self.pages.setAccessibleName("Pages")
        self.pages.setWordWrap(True)
        self.pages.setSpacing(1)
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Page")
        self.text.setFont(look.sized(1.08))
        self.text.setSearchPaths([str(_MANUAL)])
        side = look.panel(look.column(look.row(look.captioned("&Search", self.search), self.search), self.pages))
        side.setFixedWidth(ems(21))
        body = look.row(side, self.text)
        self.lay_out(body, grows=body, buttons=[look.button("&Glossary", lambda: self.go_to("glossary")), None])
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._find_next)
        self.pages.currentItemChanged.connect(self._show)
        self.text.anchorClicked.connect(self._follow)
        self._list()
        self.go_to(page)

    def _rank(self, name: str) -> tuple[bool, int, bool, int]:
        sought, title = self._found[name], self._texts[name].partition("\n")[0].casefold()
        count = self._plain[name].casefold().count(sought[0])
        return name in _LISTS_OF_WORDS, len(sought), sought[0] not in title, -count

    def _list(self) -> None:
        words = self.search.text().casefold().split()
        self._found = {name: found for name, text in self._plain.items() if words and (found := _sought(text, words))}
        self.pages.clear()
        for name in sorted(self._found, key=self._rank) if words else self._texts:
            title = self._texts[name].partition("\n")[0].lstrip("# ")
            match = f"\n{_around(self._plain[name], self._found[name][0])}" if words else ""
            QListWidgetItem(title + match, self.pages).setData(_NAME, name)
        self.pages.setAlternatingRowColors(bool(words))
        self.pages.setCurrentRow(0)
        if not self.pages.count():
            self.text.setPlainText("No page has all of those words.")

    def go_to(self, name: str) -> None:
        self.search.clear()
        self.pages.setCurrentRow(list(self._texts).index(name) if name in self._texts else 0)

    def _follow(self, link: QUrl) -> None:
        self.go_to(link.fileName().removesuffix(".md"))

    def _show(self, item: QListWidgetItem | None) -> None:
        if not item:
            return
        show_markdown(self.text, self._texts[item.data(_NAME)])
        marks, style, document = [], QTextCharFormat(), self.text.document()
        style.setBackground(colour("query_ground"))
        for sought in self._found.get(item.data(_NAME), ()):
            cursor = QTextCursor(document)
            while not (cursor := document.find(sought, cursor)).isNull():
                marks.append(mark := QTextEdit.ExtraSelection())
                mark.cursor, mark.format = cursor, style
        self.text.setExtraSelections(marks)
        self._find_next()

    def _find_next(self) -> None:
        item = self.pages.currentItem()
        for sought in self._found.get(item.data(_NAME), [])[:1] if item else ():
            if not self.text.find(sought):
                self.text.moveCursor(QTextCursor.MoveOperation.Start)
                self.text.find(sought)
