"""The card that shows a ticket's original, with paging, zoom and rotation."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton

from vcfcore.errors import FileError
from vcfcore.formats.opening import Document
from vcfcore.formats.page import Place
from vcfdesk.tabs.reading.drawn import Drawn, drawn_page
from vcfdesk.tabs.reading.view import ZOOMS, PageView
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.theme import ems, spacings
from vcfdesk.widgets.worker import result_with_progress

_QUARTER_TURN = 90
_USUAL_DRAWING_MS = 500  # a dialog must not flash up for every ticket


class Original(Card):
    page_turned = Signal()
    left = Signal()  # the user wants the cursor back in the form

    def __init__(self) -> None:
        self.view, self.name, self.problem = PageView(), OneLine(), look.label(role="quiet", wrap=True)
        self.paging, self.zooming = look.label(role="quiet"), look.label(role="quiet")
        super().__init__(self.problem, self.view, grows=self.view)
        self.document: Document | None = None
        self.name.setFont(look.sized(bold=True))
        self.problem.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.earlier = self._tool("‹", "Previous page", partial(self._turn, -1), "PgUp")
        self.later = self._tool("›", "Next page", partial(self._turn, 1), "PgDown")
        smaller = self._tool("−", "Zoom out", partial(self.zoom, -1), "-", "Ctrl+-")
        larger = self._tool("+", "Zoom in", partial(self.zoom, 1), "+", "=", "Ctrl++", "Ctrl+=")
        rotate = self._tool("Rotate", "Turn the page a quarter", self.rotate, "R")
        tools = (self.earlier, self.paging, self.later, smaller, self.zooming, larger, rotate)
        top = look.row(self.name, None, *tools)
        top.setSpacing(ems(0.3))
        top.setContentsMargins(ems(spacings().card_side), ems(spacings().card_top), ems(0.5), 0)
        self.rows.insertLayout(0, top)
        self.rows.setContentsMargins(1, 1, 1, 1)
        self.view.zoom_requested.connect(self.zoom)
        self._shortcut("Esc", self.left.emit)

    def _shortcut(self, keys: str, action: Callable[[], object]) -> None:
        shortcut = QShortcut(QKeySequence(keys), self, action)
        shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)

    def _tool(self, sign: str, name: str, action: Callable[[], object], *keys: str) -> QPushButton:
        """It has its keys while the cursor is on the page, so the Tab key passes it by."""
        tool = look.link(f"  {sign}  ", action)
        tool.setAccessibleName(name)
        tool.setToolTip(f"{name} ({keys[0]})")
        tool.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for each in keys:
            self._shortcut(each, tool.click)
        return tool

    def show_document(self, document: Document | None, page_index: int = 0) -> None:
        self.document, self.view.zoom, self.view.degrees = document, 100, 0
        self.name.say(document.name if document else "")
        self._show_page(page_index)

    def _show_page(self, index: int) -> None:
        document = self.document

        def draw(progress: object) -> Drawn | FileError:
            assert document
            try:
                return drawn_page(document, index)
            except FileError as error:
                return error

        found = result_with_progress(self, "Drawing the page…", draw, _USUAL_DRAWING_MS) if document else None
        drawn = found if isinstance(found, Drawn) else None
        self.problem.setText(str(found) if isinstance(found, FileError) else "")
        self.problem.setVisible(not drawn)
        self.view.show_page(drawn, index)
        count = drawn.page_count if drawn else 1
        self.paging.setText(f"Page {index + 1} of {count}")
        for tool, can_turn in ((self.earlier, index > 0), (self.later, index + 1 < count)):
            tool.setEnabled(can_turn)
            tool.setVisible(count > 1)
        self.zoom(0)
        self.page_turned.emit()

    def _turn(self, step: int) -> None:
        self._show_page(self.view.page_index + step)

    def zoom(self, step: int) -> None:
        self.view.zoom = ZOOMS[min(max(ZOOMS.index(self.view.zoom) + step, 0), len(ZOOMS) - 1)]
        self.zooming.setText(f"{self.view.zoom} %")
        self.view.fit()
        for place in list(self.view.marks.current)[:1]:
            self.view.bring_into_view(place)

    def rotate(self) -> None:
        self.view.degrees = (self.view.degrees + _QUARTER_TURN) % 360
        self.view.fit()

    def show_place(self, place: Place) -> None:
        if place.page != self.view.page_index:
            self._show_page(place.page)
        self.view.bring_into_view(place)
