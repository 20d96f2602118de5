"""Markdown in a text browser."""

from PySide6.QtGui import QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QTextBrowser

from vcfdesk.widgets.theme import ems


def show_markdown(browser: QTextBrowser, text: str) -> None:
    """With HTML taken as text, and tables given some air."""
    features = QTextDocument.MarkdownFeature
    document = browser.document()
    document.setMarkdown(text, features.MarkdownDialectGitHub | features.MarkdownNoHTML)
    document.setDocumentMargin(ems(1))
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            layout = frame.format()
            layout.setCellPadding(4)
            layout.setBorderCollapse(True)
            layout.setTopMargin(6)
            layout.setBottomMargin(6)
            frame.setFormat(layout)
    browser.moveCursor(QTextCursor.MoveOperation.Start)
