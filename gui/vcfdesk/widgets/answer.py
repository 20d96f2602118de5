"""The answer in large type, the verdict, and beneath them the reasons and notices."""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QTextBrowser

from vcfcore.errors import InputError
from vcfcore.quantities.figures import localised
from vcfcore.reports.report import NOTHING_FITS, Report
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import copy_rows

_VERDICTS = {"agrees": "Agrees", "differs": "Differs", "error": "Check the entry", "": ""}


def _steady(label: QLabel, width_ems: float) -> QLabel:
    """A label of fixed size does not make the window lay itself out again when its text changes."""
    label.setFixedSize(look.ems(width_ems), label.fontMetrics().height() + 2)
    return label


class Answer(QFrame):
    def __init__(self, lists_differences: bool) -> None:
        super().__init__()
        self._lists_differences = lists_differences
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Result")
        size = 0.6 if look.is_cramped() else 1.0
        self.captions = [_steady(look.label(role="quiet"), 22 * size) for _ in range(2)]
        self.figures = [_steady(look.label(scale=2.1 * size, bold=True), 22 * size) for _ in range(2)]
        self._icon, self.verdict = QLabel(), look.label(scale=1.7 * size, bold=True)
        self.basis = look.label(role="quiet")
        self.notes = QTextBrowser(openLinks=False)
        self.notes.setAccessibleName("Verdict, explanation and notices")
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.viewport().setAutoFillBackground(False)
        self.notes.document().setDocumentMargin(0)
        self.notes.document().setUndoRedoEnabled(False)
        self.notes.setMinimumHeight(look.ems(4))
        self.buttons = look.column(None)
        self._offers: list[QPushButton] = []
        self._shown_verdict, self._html = "", ""
        figures = (look.column(*pair) for pair in zip(self.captions, self.figures, strict=True))
        lower = look.row(self.notes, self.buttons, grows=self.notes)
        self.setLayout(
            look.column(
                look.row(*figures, None, self._icon, self.verdict), look.steady_line(self.basis), lower, grows=lower
            )
        )

    def _show(self, headline: Sequence[tuple[str, str]], verdict: str, basis: str, paragraphs: list[str]) -> None:
        padded = [*headline, ("", ""), ("", "")]
        for caption, figure, (words, text) in zip(self.captions, self.figures, padded, strict=False):
            caption.setText(words)
            figure.setText(text)
        self.basis.setText(basis)
        if verdict != self._shown_verdict:
            self._shown_verdict = verdict
            self.verdict.setText(_VERDICTS[verdict])
            look.tint(self.verdict, verdict)
            self._icon.setVisible(bool(verdict))
            if verdict:
                self._icon.setPixmap(look.icon(verdict).pixmap(self.verdict.fontMetrics().height() + 4))
        html = "".join(f'<p style="margin: 0 0 3px 0">{paragraph}</p>' for paragraph in paragraphs)
        if html != self._html:
            self._html = html
            self.notes.setHtml(html)
        self.setAccessibleDescription("; ".join([*(" ".join(pair) for pair in headline), _VERDICTS[verdict]]))

    def show_error(self, error: InputError, decimal_mark: str) -> None:
        message = escape(localised(str(error), decimal_mark))
        self._show([("No result", "–")], "" if error.missing else "error", "", [message])

    def show_report(self, report: Report, is_diagnosed: bool, remark: str = "") -> None:
        def said(lead: str, text: str) -> str:
            return f"<b>{escape(lead)}</b> {escape(localised(text, report.decimal_mark))}".replace("<b></b> ", "")

        paragraphs = [said("", report.summary)] if report.summary else []
        for row in report.rows if self._lists_differences else ():
            if row.difference or row.verdict == "differs":
                paragraphs.append(
                    said(f"{row.label}:", f"stated {row.stated}, ours {row.compared}: {row.difference_text}")
                )
        if is_diagnosed and report.verdict == "differs":
            paragraphs += [said(f"{kind.title()}:", text) for _, kind, text in report.explanations]
            if not report.explanations:
                paragraphs.append(said(NOTHING_FITS, ""))
            paragraphs += [said("A lead, not a cause:", hint) for hint in report.hints]
        paragraphs += [said("Notice:", notice) for notice in report.notices]
        quiet = [remark, "Conventions: " + "; ".join(report.conventions) + "." if report.conventions else ""]
        paragraphs += [f'<font color="{look.colour("quiet").name()}">{said("", text)}</font>' for text in quiet if text]
        rows = map(report.row, report.headline)
        headline = [(row.label, localised(row.text, report.decimal_mark)) for row in rows]
        self._show(headline, report.verdict or "", report.basis, paragraphs)

    def offer(self, actions: Sequence[tuple[str, Callable[[], object]]]) -> None:
        """Buttons for what can be done about this result. They replace those offered before."""
        for old in self._offers:
            old.hide()
            old.deleteLater()
        self._offers = [look.button(text, action) for text, action in actions]
        for index, offered in enumerate(self._offers):
            self.buttons.insertWidget(index, offered)
            offered.show()
            self.setTabOrder(self._offers[index - 1] if index else self.notes, offered)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        pairs = zip(self.captions, self.figures, strict=True)
        copy_rows([(caption.text(), figure.text()) for caption, figure in pairs if figure.text()])
