"""The text that a form was filled from, with each figure that was taken marked."""

from collections.abc import Iterable

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QResizeEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from vcfdesk.widgets import look
from vcfdesk.widgets.theme import colour


class Original(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("The ticket as it was read")
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setAcceptDrops(False)
        look.as_part(self, "bare")
        self._spans: list[tuple[int, int, int]] = []

    def show_text(self, text: str, spans: Iterable[tuple[int, int, int]]) -> None:
        """Each span is a line, a start and an end."""
        self._spans = list(spans)
        self.setPlainText(text)
        self._fit()
        self.follow_theme()

    def _fit(self) -> None:
        """As large as lets most lines be seen whole, within what can be read."""
        font, usual = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont), look.sized().pointSizeF()
        font.setStyleHint(QFont.StyleHint.Monospace)
        font.setPointSizeF(usual)
        longest = max(map(len, self.toPlainText().split("\n"))) + 3
        share = self.viewport().width() / QFontMetricsF(font).horizontalAdvance("0" * longest)
        font.setPointSizeF(usual * min(max(share, 0.78), 1.0))
        self.setFont(font)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def follow_theme(self) -> None:
        marks = []
        for line, start, end in self._spans:
            mark, block = QTextEdit.ExtraSelection(), self.document().findBlockByNumber(line)
            cursor, style = QTextCursor(block), QTextCharFormat()
            cursor.setPosition(block.position() + start)
            cursor.setPosition(block.position() + min(end, block.length() - 1), QTextCursor.MoveMode.KeepAnchor)
            style.setBackground(colour("chosen"))
            style.setFontUnderline(True)
            mark.cursor, mark.format = cursor, style
            marks.append(mark)
        self.setExtraSelections(marks)
