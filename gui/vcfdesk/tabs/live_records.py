"""The logbook as a form sees it at each keystroke. Typing never waits for it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from vcfcore.calculations.answers import named_owners
from vcfcore.storage.neighbours import Whereabouts
from vcfcore.storage.records import NotYetReadError, Records
from vcfcore.worksheets.fields import Texts
from vcfdesk.desk import Desk
from vcfdesk.logbook_work import Lookup, is_the_windows_thread
from vcfdesk.widgets.worker import Job

Found = TypeVar("Found")


class LiveRecords(Records):
    """One thing is looked up at a time. When a late answer has been `take`n, the form asks again for all it needs."""

    def __init__(self, desk: Desk, lookup: Lookup) -> None:
        super().__init__(desk.logbook, desk.settings)
        lookup.drop()
        self._lookup = lookup
        self._pending_key: Hashable = None
        self._lacks_an_answer = False
        self.is_patient = False

    @property
    def is_waiting(self) -> bool:
        return self._lacks_an_answer

    def fetch(self, key: Hashable, read: Callable[[], Found]) -> Found:
        if self.is_patient or not is_the_windows_thread():
            return read()
        job = None
        if not self._lookup.is_pending:
            self._pending_key, job = key, self._lookup.answer_now(read)
        if job is None:
            self._lacks_an_answer |= not isinstance(key, Whereabouts)  # the tickets around it change no outcome
            raise NotYetReadError(self._lookup.delay_in_words)
        return job.result()

    def take(self, job: Job[Any]) -> None:
        self._lacks_an_answer = False
        self.note(self._pending_key, job.result)

    def look_ahead(self, texts: Texts) -> None:
        """Fetches what explaining a difference will ask for, as that has to finish before a check can be saved."""
        for owner in named_owners(texts):
            self.saved(*owner)
        if "equipment" in texts:
            self.provings(texts["equipment"])

    @contextmanager
    def waiting_for_each(self) -> Iterator[None]:
        """Within it, every answer is waited for."""
        self._lookup.drop()
        self._lacks_an_answer, self.is_patient = False, True
        try:
            yield
        finally:
            self.is_patient = False


class LiveLogbook(QObject):
    """Gives a form new records whenever the logbook has changed, and tells it when to work its entries again."""

    changed = Signal()
    delayed = Signal()
    answered_late = Signal()

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self._desk, self._lookup = desk, Lookup(self)
        self.records = LiveRecords(desk, self._lookup)
        self._lookup.finished.connect(self._take)
        self._lookup.delayed.connect(self.delayed)
        desk.logbook_changed.connect(self._logbook_changed)
        desk.checks_changed.connect(self._checks_changed)

    @property
    def delay_in_words(self) -> str:
        return self._lookup.delay_in_words

    def if_behind(self, catch_up: Callable[[], None]) -> None:
        """If an answer is still on its way, the form catches up now, and waits for each answer that it needs."""
        if self._lookup.is_pending:
            with self.records.waiting_for_each():
                catch_up()

    def _take(self, job: Job[Any]) -> None:
        self.records.take(job)
        self.answered_late.emit()

    def _logbook_changed(self) -> None:
        self._read_afresh(must_recalculate=True)

    def _checks_changed(self) -> None:
        self._read_afresh(must_recalculate=False)

    def _read_afresh(self, must_recalculate: bool) -> None:
        if self.records.is_patient:
            return
        was_pending = self._lookup.is_pending
        self.records = LiveRecords(self._desk, self._lookup)
        if was_pending:  # that answer is dropped, and has to be asked for again
            self.answered_late.emit()
        elif must_recalculate:
            self.changed.emit()
