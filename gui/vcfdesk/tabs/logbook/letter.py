"""The query letter's dialog: one issuer at a time, as text for a mail or as a PDF."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from vcfcore.errors import InputError
from vcfcore.files import Progress
from vcfcore.reports.tally import tickets
from vcfcore.review.letter import MOST_TICKETS, Letter, Queried, by_issuer, is_for_the_issuer, letter_of, may_be_raised
from vcfcore.review.selection import Review
from vcfcore.storage.entries import Entry, FollowUp, Status
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.printing.output import save_pdf
from vcfdesk.printing.review import query_letter
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.hint import Hint
from vcfdesk.widgets.worker import result_with_progress

_KEPT_AS = "query letter"  # among the settings' entries
_NOTE = "Query letter."
_NONE_TO_RAISE = "A letter is about tickets that differ or are a query. Choose one or more of those."
_OUR_OWN_QUESTION = (
    "Whether these tickets were read rightly is not the issuer's to say. Open them and confirm it first."
)


class LetterDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget, review: Review, queried: Sequence[Queried], left_out: int) -> None:
        super().__init__(parent, "Query letter", 70, 52, "review")
        self._desk, self._review, self._by_issuer = desk, review, by_issuer(queried)
        self._raised: set[int] = set()
        self.issuer = Chooser({name: f"{name} ({tickets(len(each))})" for name, each in self._by_issuer.items()})
        self.issuer.let_shrink()
        self.signer = QLineEdit(desk.settings.entries.get(_KEPT_AS, {}).get("sender", ""), placeholderText="Your name")
        self.remark = QLineEdit(placeholderText="Anything to add, such as the contract's number")
        self.marks_as_raised = QCheckBox("&Mark them as raised today")
        self.marks_as_raised.setChecked(True)
        self.text = look.as_part(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "bare")
        self.text.setAccessibleName("The letter")
        self.status, letter = Hint(), Card(self.text)
        copy, primary = look.button("&Copy the text", self._copy), look.primary_button("Save as &PDF…", self._save)
        self.lay_out(self._heading(), letter, grows=letter, hint=self.status, buttons=[copy], primary=primary)
        self.issuer.currentIndexChanged.connect(self._show_the_letter)
        self.signer.textChanged.connect(self._show_the_letter)
        self.remark.textChanged.connect(self._show_the_letter)
        self._show_the_letter()
        self.status.say(self._on_the_choice(left_out))

    def _heading(self) -> Card:
        to, also = look.captioned("&To", self.issuer), look.captioned("&Remark", self.remark)
        to.setFixedWidth(also.sizeHint().width())
        names = look.row(to, self.issuer, look.captioned("&From", self.signer), self.signer)
        for box in (self.issuer, self.signer):
            names.setStretchFactor(box, 1)
        return Card(names, look.row(also, self.remark, self.marks_as_raised))

    def _on_the_choice(self, left_out: int) -> str:
        said = [f"Left out, with nothing to ask the issuer: {tickets(left_out)}."] if left_out else []
        if len(self._by_issuer) > 1:
            said.append(f"There is a letter for each of {len(self._by_issuer)} issuers. Choose one under To.")
        return " ".join(said)

    @property
    def _queried(self) -> list[Queried]:
        return self._by_issuer[self.issuer.value]

    def _letter(self) -> Letter:
        return letter_of(self._review, self._queried, self._desk.settings, self.signer.text(), self.remark.text())

    def _show_the_letter(self) -> None:
        self._desk.settings.entries[_KEPT_AS] = {"sender": self.signer.text()}
        self.text.setPlainText(self._letter().text)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self._letter().text)
        self._note_that_it_went("The text is copied. Paste it into a mail.")

    def _save(self) -> None:
        letter, settings = self._letter(), self._desk.settings
        name = f"Query {letter.issuer} {date.today()}"
        if save_pdf(self, lambda progress: [query_letter(letter, settings)], settings, name):
            self._note_that_it_went("The letter is saved.")

    def _note_that_it_went(self, said: str) -> None:
        """What was settled or accepted stays so."""
        unsettled = {each.entry.id for each in self._queried if each.entry.is_unsettled} - self._raised
        self.status.say(said)
        if not unsettled or not self.marks_as_raised.isChecked():
            return
        with telling_errors(self):
            self._desk.logbook.follow_up(sorted(unsettled), FollowUp(date.today(), Status.RAISED, _NOTE))
            self._raised |= unsettled
            self._desk.checks_changed.emit()
            self.status.say(f"{said} Marked as raised: {tickets(len(unsettled))}.")


def write_a_letter(desk: Desk, parent: QWidget, review: Review, chosen: Sequence[Entry]) -> None:
    entries = [each for each in chosen if may_be_raised(each)]
    if not entries:
        raise InputError("", _NONE_TO_RAISE)
    if len(entries) > MOST_TICKETS:
        raise InputError("", f"{tickets(len(entries))} are chosen, and a letter can have {MOST_TICKETS}. Choose fewer.")

    def read(progress: Progress) -> list[Queried]:
        queried = []
        for done, entry in enumerate(entries):
            progress(done, len(entries))
            report = desk.logbook.check(entry.id).report
            if is_for_the_issuer(report):
                queried.append(Queried(entry, report))
        return queried

    queried = result_with_progress(parent, "Reading the checks…", read)
    if queried is None:
        return
    if not queried:
        raise InputError("", _OUR_OWN_QUESTION)
    LetterDialog(desk, parent, review, queried, len(chosen) - len(queried)).open()
