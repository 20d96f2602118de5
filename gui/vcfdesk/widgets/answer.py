"""The answer in large type, the outcome, and beneath them the reasons and notices."""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPixmap
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QPushButton, QTextBrowser

from vcfcore.errors import InputError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading, localised
from vcfcore.reports.report import Report
from vcfdesk.widgets import look
from vcfdesk.widgets.grid import copy_rows
from vcfdesk.widgets.question import QuestionBar

_LONG_WORDS = 18  # an outcome of more letters is set in smaller type
_PENDING, _BAD_ENTRY = "Checking…", "Check the entry"


def _steady(label: QLabel, width_ems: float) -> QLabel:
    """A label of fixed size does not make the window lay itself out again when its text changes."""
    label.setFixedSize(look.ems(width_ems), label.fontMetrics().height() + 2)
    return label


class Answer(QFrame):
    def __init__(self, is_beside_the_lines: bool) -> None:
        """Beside a ticket's lines it is narrow, and does not repeat them."""
        super().__init__()
        self._lists_differences = not is_beside_the_lines
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Result")
        size = 0.6 if look.is_cramped() else 0.76 if is_beside_the_lines else 1.0
        self.captions = [_steady(look.label(role="quiet"), 22 * size) for _ in range(2)]
        self.figures = [_steady(look.label(scale=2.1 * size, bold=True), 22 * size) for _ in range(2)]
        self._scale = 1.6 * max(size, 0.9)
        width_ems = 27 if is_beside_the_lines else 21 * max(size, 0.9)
        self.verdict = _steady(look.label(scale=self._scale, bold=True), width_ems)
        self._icon, self.basis = QLabel(), look.label(role="quiet")
        self._icon.setFixedSize(self.verdict.height(), self.verdict.height())
        self.notes = QTextBrowser(openLinks=False)
        self.notes.setAccessibleName("Outcome, explanation and notices")
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.viewport().setAutoFillBackground(False)
        self.notes.document().setDocumentMargin(0)
        self.notes.document().setUndoRedoEnabled(False)
        self.notes.setMinimumHeight(look.ems(4))
        self._offers: list[QPushButton] = []
        self._html, self._plain = "", list[tuple[str, str]]()
        figures = [look.column(*pair) for pair in zip(self.captions, self.figures, strict=True)]
        self.buttons: QBoxLayout = look.row(None) if is_beside_the_lines else look.column(None)
        self.question = QuestionBar()
        if is_beside_the_lines:
            holder = look.panel(look.row(self.question, self.buttons, grows=self.question))
            holder.setFixedHeight(QPushButton("A").sizeHint().height())
            layout = look.column(
                look.row(self._icon, self.verdict, None), look.row(*figures, None), self.notes, holder, grows=self.notes
            )
            layout.setSpacing(3)
        else:
            words = look.column(self.notes, look.row(self.question, None), grows=self.notes)
            lower = look.row(words, self.buttons, grows=words)
            layout = look.column(
                look.row(*figures, None, self._icon, self.verdict), look.steady_line(self.basis), lower, grows=lower
            )
        self.setLayout(layout)

    def _show_outcome(self, words: str, role: str) -> None:
        """`role` names its colour and its icon."""
        if words == self.verdict.text():
            return
        is_long = len(words) > _LONG_WORDS and self._lists_differences
        self.verdict.setFont(look.sized(self._scale * (0.72 if is_long else 1), bold=True))
        self.verdict.setText(words)
        look.tint(self.verdict, role or "quiet")
        self._icon.setPixmap(look.icon(role).pixmap(self._icon.height()) if role else QPixmap())

    def _show(self, headline: Sequence[tuple[str, str]], basis: str, paragraphs: list[str]) -> None:
        padded = [*headline, ("", ""), ("", "")]
        for caption, figure, (words, text) in zip(self.captions, self.figures, padded, strict=False):
            caption.setText(words)
            figure.setText(text)
        self.basis.setText(basis)
        html = "".join(f'<p style="margin: 0 0 3px 0">{paragraph}</p>' for paragraph in paragraphs)
        if html != self._html:
            self._html = html
            self.notes.setHtml(html)
        self.setAccessibleDescription("; ".join([*(" ".join(pair) for pair in headline), self.verdict.text()]))

    @staticmethod
    def _quiet(html: str) -> str:
        return f'<font color="{look.colour("quiet").name()}">{html}</font>'

    def show_error(self, error: InputError, decimal_mark: str, remark: str = "") -> None:
        self._plain = []
        paragraphs = [escape(localised(str(error), decimal_mark)), *([self._quiet(escape(remark))] if remark else [])]
        self._show_outcome(*(("", "") if error.missing else (_BAD_ENTRY, "error")))
        self._show([("No result", "–")], "", paragraphs)

    def show_report(self, report: Report, remark: str = "") -> None:
        mark = report.decimal_mark

        def said(text: str, lead: str = "") -> str:
            words = escape(for_reading(text, mark))
            return f"<b>{escape(lead)}</b> {words}" if lead else words

        if report.failure:
            self._show_outcome(report.heading_words, Outcome.DIFFERS)
        elif report.outcome is None and report.verdict:
            self._show_outcome(_PENDING, "")
        else:
            self._show_outcome(report.heading_words, report.outcome or "")
        paragraphs = list(map(said, report.story))
        if report.failure or report.outcome in (Outcome.QUERY, Outcome.UNCHECKED):
            paragraphs[0] = f"<b>{paragraphs[0]}</b>"
        for row in report.rows if self._lists_differences else ():
            if row.difference or row.verdict == "differs":
                compared = f"stated {row.stated}, recalculated {row.compared}: {row.difference_text}"
                paragraphs.append(said(compared, f"{row.label}:"))
        paragraphs += map(said, report.other_accounts)
        paragraphs += [said(notice, "Notice:") for notice in report.other_notices]
        quiet = [remark, "" if self._lists_differences else f"{report.basis}."]
        quiet.append(f"Conventions: {'; '.join(report.conventions)}." if report.conventions else "")
        paragraphs += [self._quiet(escape(localised(text, mark))) for text in quiet if text]
        rows = list(map(report.row, report.headline))
        self._plain = [(row.label, localised(row.text, mark)) for row in rows]
        self._show([(row.label, for_reading(row.text, mark)) for row in rows], report.basis, paragraphs)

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
        copy_rows(self._plain)
