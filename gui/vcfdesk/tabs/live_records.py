"""The logbook as a form sees it at each keystroke. Typing never waits for it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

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
