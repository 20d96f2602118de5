"""A training ticket on its white paper, with the rules under it. A click on a result chooses it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QMouseEvent, QTextBlock, QTextCursor
from PySide6.QtWidgets import QTextBrowser

from vcfcore.training.papers import Paper
from vcfdesk.printing.document import html_of
from vcfdesk.widgets import look
from vcfdesk.widgets.theme import colour, ems, is_narrow, is_short


class Note(NamedTuple):
    """What is written on a result's box. The ink and the ground are roles of the theme."""

    text: str = ""
    ink: str = "paper_pen"
    ground: str = ""


def _lines_in(block: QTextBlock) -> Iterator[str]:
    return (each.format.anchorHref() for each in block.textFormats() if each.format.anchorHref())


class TicketView(QTextBrowser):
    chosen = Signal(str)  # a result's line
    missed = Signal()  # something else was clicked

    def __init__(self) -> None:
        super().__init__()
        look.as_part(self, "paper")
        self.setAccessibleName("The ticket")
        self.setOpenLinks(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFont(look.sized(0.95 if is_narrow() else 1.1))
        self.document().setDocumentMargin(ems(0.6 if is_short() else 1.3))
        self.viewport().setMouseTracking(True)
        self._paper: Paper | None = None
        self._rules: Sequence[str] = ()

    def show_paper(self, paper: Paper, rules: Sequence[str] = ()) -> None:
        self._paper, self._rules = paper, rules
        self.write({})
        self.verticalScrollBar().setValue(0)

    def write(self, notes: Mapping[str, Note]) -> None:
        coloured = {
            line: Note(text, colour(ink).name(), ground and colour(ground).name())
            for line, (text, ink, ground) in notes.items()
        }
        scrolled_to = self.verticalScrollBar().value()
        self.setHtml(html_of("ticket-on-screen.html", paper=self._paper, notes=coloured, rules=self._rules))
        self.document().size()  # lays it out, so that it can be scrolled again
        self.verticalScrollBar().setValue(scrolled_to)

    def _line_at(self, point: QPoint) -> str:
        """The whole of a box counts, and not only its letters."""
        cursor = self.cursorForPosition(point)
        return next(_lines_in(cursor.block()), "") if cursor.currentTable() else ""

    def point_of(self, line: str) -> QPoint:
        """Where that result's figure ends, in the viewport."""
        block = self.document().lastBlock()
        while block.isValid() and line not in _lines_in(block):
            block = block.previous()
        cursor = QTextCursor(block)
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock)
        return self.cursorRect(cursor).center()

    def bring_into_view(self, line: str) -> None:
        y, bar = self.point_of(line).y(), self.verticalScrollBar()
        if not ems(2) <= y <= self.viewport().height() - ems(1):
            bar.setValue(bar.value() + y - self.viewport().height() // 2)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_over_a_result = bool(self._line_at(event.position().toPoint()))
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if is_over_a_result else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if line := self._line_at(event.position().toPoint()):
            self.chosen.emit(line)
        else:
            self.missed.emit()
