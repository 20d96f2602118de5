import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, QSize, Qt, QUrl
from PySide6.QtGui import QAction, QDropEvent, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QComboBox, QFileDialog, QMenu, QMessageBox, QPlainTextEdit

from vcfcore.storage.settings import load_settings
from vcfdesk.desk import Handover
from vcfdesk.window import MainWindow


class User:
    """Works the real widgets. Only file dialogs are faked."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch = qtbot, monkeypatch
        self.start()

    def start(self, width=1366, height=730):
        self.window = MainWindow(load_settings(), size=QSize(width, height))
        self.qtbot.addWidget(self.window)
        with self.qtbot.waitSignal(self.window.ready):
            self.window.show()
        self.come_back()

    def tab(self, name):
        return self.window.show_tab(name)

    def own_copy_of_the_example(self, name):
        """As if it had been typed, so that an edit does not clear it."""
        page = self.tab(name)
        page.load(Handover(page.calculation.example.fields))
        return page

    def fill(self, page, **fields):
        """Opens the fold or the details where a box is put away, as a user would."""
        self.qtbot.waitUntil(page.isVisible)
        for name, text in fields.items():
            editor = page.form.editors[name]
            if not editor.is_shown:
                page.form.reveal(name)
            assert editor.is_shown, name
            self.enter(editor.box, text)

    def view(self, page, title):
        bar = page.views.bar
        bar.setCurrentIndex([bar.tabText(at) for at in range(bar.count())].index(title))

    def press(self, *keys):
        """Text is typed, and a QKeySequence's name such as <Return> is pressed, wherever the cursor is."""
        for each in keys:
            self.qtbot.wait(1)
            if each.startswith("<"):
                self.qtbot.keySequence(self.window.focusWidget(), QKeySequence(each.strip("<>")))
            else:
                for letter in each:
                    self.qtbot.keyClicks(self.window.focusWidget(), letter)
        self.qtbot.wait(1)

    def paste(self, text):
        self.come_back()  # a progress dialog may have come and gone
        QGuiApplication.clipboard().setText(text)
        self.press("<Ctrl+V>")

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        how = Qt.DropAction.CopyAction, data, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        self.window.dropEvent(QDropEvent(QPointF(), *how))

    def come_back(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def enter(self, box, text):
        if isinstance(box, QComboBox):
            assert box.findData(text) >= 0, text
            box.setCurrentIndex(box.findData(text))
            box.activated.emit(box.currentIndex())
        elif isinstance(box, QPlainTextEdit):
            box.setPlainText(text)
        else:
            box.clear()
            self.qtbot.keyClicks(box, text)

    def type_ticket(self, name, **fields):
        page = self.tab(name)
        self.click(page, "Clear")
        self.fill(page, **fields)
        self.qtbot.waitUntil(lambda: page.is_settled)
        return page

    def click(self, parent, text):
        self.qtbot.wait(1)
        buttons = parent.findChildren(QAbstractButton)
        button = next(each for each in buttons if each.text().replace("&", "").startswith(text) and each.isVisible())
        assert button.isEnabled()
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2))

    def action(self, text):
        self.qtbot.wait(1)
        return next(each for each in self.window.findChildren(QAction) if each.text().replace("&", "").startswith(text))

    def menu(self, text, opens=None):
        assert self.action(text).isEnabled()
        self.action(text).trigger()
        return opens and self.showing(opens)

    def showing(self, kind):
        return next(each for each in self.window.findChildren(kind) if each.isVisible())

    def message(self, answer="OK"):
        box = self.showing(QMessageBox)
        text = box.text()
        self.click(box, answer)
        return text

    def suggestions(self, page, name):
        box = page.form.editors[name].box
        box.actions()[0].trigger()
        menu = box.findChildren(QMenu)[-1]
        texts = [action.text() for action in menu.actions()]
        menu.close()
        return texts

    def will_choose(self, path):
        for name in ("getSaveFileName", "getOpenFileName"):
            self.monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        return path

    @staticmethod
    def _words_at(page, place):
        return page.original.document.pages[place.page].lines[place.line].text[place.start : place.end]

    def marked(self, page, how):
        """The figures that are outlined on the original as "used", "unread" or "current"."""
        view = page.original.view
        return {self._words_at(page, place) for place in getattr(view.marks, how) if view.rect_of(place).isValid()}

    def click_on_the_page(self, page, words):
        view = page.original.view
        place = next(each for each in view.choosable if self._words_at(page, each) == words)
        view.bring_into_view(place)
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.rect_of(place).center().toPoint())

    @staticmethod
    def result(page):
        """The result card's figures, outcome, standard and notes."""
        card = page.result
        figures = (
            f"{each.number.text()} {each.unit.text()} {each.aside.text()}".strip() for each in card.figures.columns
        )
        return " | ".join(
            [*filter(None, figures), card.banner.words.text(), card.basis.text(), card.notes.toPlainText()]
        )

    @property
    def toast(self):
        return self.window.toast.text() if self.window.toast.isVisible() else ""

    @staticmethod
    def rows(grid):
        model = grid.model()
        return [[model.index(row, at).data() for at in range(model.columnCount())] for row in range(model.rowCount())]


@pytest.fixture
def user(qtbot, monkeypatch):
    return User(qtbot, monkeypatch)
