"""The result card: the outcome, the figures that it rests on, why, and what can be done about it."""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QTextBrowser

from vcfcore.errors import InputError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading, localised
from vcfcore.reports.headline import Figure, account_of, compared_figures, result_figures
from vcfcore.reports.report import Report
from vcfcore.titles import paper_of
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import stacked
from vcfdesk.widgets.figures import Figures
from vcfdesk.widgets.grid import copy_rows
from vcfdesk.widgets.outcome import OutcomeBanner
from vcfdesk.widgets.question import QuestionBar
from vcfdesk.widgets.strip import Strip, whole
from vcfdesk.widgets.theme import FIGURE, RESULT, SMALL, ems, is_narrow, is_short, spacings

Offer = tuple[str, Callable[[], object]]

_PENDING = "Checking…"
_BAD_ENTRY = "Check the entry"
_INCOMPLETE = "No result yet"
_WAITING = "Waiting for the logbook"
_NOTHING_STATED = "Recalculated"
_TYPE_THE_TICKETS = "Type the {paper}'s own figures under “On the {paper}” to check them."
_BASIS_EMS = 18
_MOST_LINES = 12  # of notes, before they scroll
_MOST_LINES_WHEN_SHORT = 7
_SPARE_EMS = 1.7  # so that the plot does not jump as a notice of one line comes and goes


def _quiet(html: str) -> str:
    return look.coloured(html, "quiet")


class _Notes(QTextBrowser):
    """As tall as its text, within limits."""

    def __init__(self, least_lines: int, most_lines: int) -> None:
        super().__init__(openLinks=False)
        look.as_part(self, "bare")
        self._html, self._least_lines, self._most_lines = "", least_lines, most_lines
        self.setAccessibleName("Outcome, explanation and notices")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(0)
        self.document().setUndoRedoEnabled(False)

    def show_paragraphs(self, paragraphs: list[str]) -> None:
        html = "".join(f'<p style="margin: 0 0 3px 0; line-height: 112%">{each}</p>' for each in paragraphs)
        if html != self._html:
            self._html = html
            self.setHtml(html)
            self._fit()
        self.setVisible(bool(html or self._least_lines))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """It is as high as its text, up to a limit beyond which it scrolls."""
        document, line_px, frame_px = self.document(), ems(1.45), 2 * self.frameWidth()
        most_px = line_px * self._most_lines
        if document.textWidth() != self.width() - frame_px:
            document.setTextWidth(self.width() - frame_px)
        text_px, policies = round(document.size().height()) + frame_px + 1, Qt.ScrollBarPolicy
        height_px = min(max(text_px, line_px * self._least_lines), most_px)
        if not 0 <= self.minimumHeight() - height_px <= ems(_SPARE_EMS):
            self.setFixedHeight(height_px)
        self.setVerticalScrollBarPolicy(
            policies.ScrollBarAlwaysOn if text_px > most_px else policies.ScrollBarAlwaysOff
        )
        if text_px > most_px:
            document.setTextWidth(self.width() - frame_px - self.verticalScrollBar().sizeHint().width())


class ResultCard(QFrame):
    def __init__(self, is_beside_a_ticket: bool, lines_of_notes: int = 0) -> None:
        """Beside a ticket it is narrow and leads with the outcome. Otherwise it leads with the results.

        With so many `lines_of_notes` it keeps its height, and longer notes scroll.
        """
        super().__init__()
        look.as_part(self, "card")
        self._is_beside_a_ticket, self._plain = is_beside_a_ticket, list[tuple[str, str]]()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAccessibleName("Result")
        scale = FIGURE if is_beside_a_ticket or is_short() else RESULT
        self.banner, self.figures = OutcomeBanner(), Figures(scale, has_asides=is_beside_a_ticket)
        self.basis = look.label(role="quiet", scale=SMALL)
        least_lines, most_lines = 2 if is_beside_a_ticket else 0, _MOST_LINES_WHEN_SHORT if is_short() else _MOST_LINES
        self.notes, self.question = _Notes(lines_of_notes or least_lines, lines_of_notes or most_lines), QuestionBar()
        self._offers, self._buttons = Strip(), list[QPushButton]()
        body = self.body = look.column(self._top_row(), self.notes, self.question, self._offers)
        space = spacings()
        body.setSpacing(ems(space.between_rows + 0.15))
        body.setContentsMargins(*[ems(space.card_side), ems(space.card_top + 0.15)] * 2)
        self.setLayout(stacked(self.banner, body, grows=None))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def _top_row(self) -> look.Piece:
        if self._is_beside_a_ticket:
            return self.figures
        if is_narrow():
            return look.column(self.figures, look.Steady(self.basis))
        self.basis.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
        holder, row = look.Steady(self.basis, line_count=3), look.row(self.figures, grows=self.figures)
        self.basis.setWordWrap(True)
        holder.setFixedWidth(ems(_BASIS_EMS))
        row.addWidget(holder, 0, Qt.AlignmentFlag.AlignBottom)
        return row

    def _show_outcome(self, words: str, looks_like: Outcome | None) -> None:
        self.banner.show_outcome(words, looks_like)
        self.banner.setVisible(bool(words))

    def _show(self, figures: Sequence[Figure], role: str, basis: Sequence[str], paragraphs: list[str]) -> None:
        self.figures.show_figures(figures, role)
        self.basis.setText((" · " if is_narrow() else "\n").join(basis))
        self.notes.show_paragraphs(paragraphs)
        self.setAccessibleDescription("; ".join([self.banner.words.text(), *map(" ".join, figures)]))

    def show_error(self, error: InputError, decimal_mark: str, remark: str = "") -> None:
        self._plain = []
        if error.missing:
            self._show_outcome(_INCOMPLETE if self._is_beside_a_ticket else "", None)
        else:
            self._show_outcome(_BAD_ENTRY, None)
        paragraphs = [escape(localised(str(error), decimal_mark)), *([_quiet(escape(remark))] if remark else [])]
        self._show([Figure("No result", "–")], "", (), paragraphs)

    def _outcome_of(self, report: Report) -> tuple[str, Outcome | None]:
        if report.failure:
            return report.heading_words, Outcome.DIFFERS
        if report.outcome:
            return report.heading_words, report.outcome
        if report.verdict:
            return _PENDING, None
        return _NOTHING_STATED if self._is_beside_a_ticket else "", None

    def _figures_of(self, report: Report) -> tuple[list[Figure], bool]:
        """The figures, and whether the last is a difference."""
        compared, results = compared_figures(report), result_figures(report)
        has_a_difference = bool(compared) and any(row.difference for row in report.rows)
        if self._is_beside_a_ticket:
            return compared or results, has_a_difference
        if not has_a_difference:
            return results, False
        return (compared if is_narrow() else [*results[:-1], *compared]), True

    def _paragraphs_of(self, report: Report, remark: str) -> list[str]:
        def said(text: str) -> str:
            return escape(for_reading(text, report.decimal_mark))

        lead, rest = account_of(report)
        paragraphs = [f"<b>{said(text)}</b>" for text in lead]
        if rest:
            paragraphs[-1:] = [" ".join([*paragraphs[-1:], *map(said, rest)])]
        if self._is_beside_a_ticket and not report.verdict and not lead:
            paragraphs.append(_quiet(_TYPE_THE_TICKETS.format(paper=paper_of(report.calculation))))
        paragraphs += map(said, report.other_accounts)
        paragraphs += [f"<b>Notice:</b> {said(notice)}" for notice in report.other_notices]
        return paragraphs + ([_quiet(escape(localised(remark, report.decimal_mark)))] if remark else [])

    def show_report(self, report: Report, remark: str = "", is_waiting: bool = False) -> None:
        """While it waits for saved answers, it has the figures and no outcome."""
        self._show_outcome(*((_WAITING, None) if is_waiting else self._outcome_of(report)))
        self._plain = [
            (row.label, localised(row.text, report.decimal_mark)) for row in map(report.row, report.headline)
        ]
        figures, has_a_difference = self._figures_of(report)
        role = report.outcome if has_a_difference and report.outcome and not is_waiting else ""
        basis = (report.method,) if report.method in report.table or not report.table else (report.table, report.method)
        self._show(figures, role, basis, [escape(remark)] if is_waiting else self._paragraphs_of(report, remark))

    def offer(self, offers: Sequence[Offer]) -> None:
        """Buttons for what can be done about this result. They replace those offered before."""
        old, self._buttons = self._buttons, [look.button(text, action) for text, action in offers]
        self._offers.show_cells([whole(button) for button in self._buttons])
        for before, after in zip([self.question.no, *self._buttons], self._buttons, strict=False):
            self.setTabOrder(before, after)
        for button in old:
            button.deleteLater()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        copy_rows(self._plain)


class NotesInFull(QTextBrowser):
    """A card's notes with room to be read, where the card has only a few lines for them."""

    def __init__(self, card: ResultCard) -> None:
        super().__init__(openLinks=False)
        look.as_part(self, "bare")
        self.setAccessibleName("The explanation and notices in full")
        self._notes = card.notes
        self._notes.textChanged.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            self.setHtml(self._notes.toHtml())
