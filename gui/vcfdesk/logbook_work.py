"""The logbook is never worked on the window's thread. What the user asks for is waited for; the rest is looked up."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from vcfcore.errors import LogbookHeldError
from vcfcore.storage.database import Runner
from vcfdesk.widgets.worker import CancelledError, Job, run_and_wait, tell_of_a_hold_up

Done = TypeVar("Done")

_WORKING = "Working in the logbook…"
BEING_READ = "Reading the logbook…"
_STOPPED = "You stopped waiting for the logbook. Close the other program that is using it, and try again."
_LONGEST_HITCH_S = 0.2
_LOOK_EVERY_MS = 30


def is_the_windows_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


class WindowRunner(Runner):
    """It waits behind a dialog that says why, and that has Cancel."""

    patience_s = 30.0

    def __init__(self) -> None:
        self._given_up: LogbookHeldError | None = None

    def run(self, job: Callable[[], Done]) -> Done:
        if not is_the_windows_thread():
            return job()
        if self._given_up:
            raise self._given_up
        try:
            return run_and_wait(QApplication.activeModalWidget() or QApplication.activeWindow(), _WORKING, job)
        except CancelledError:
            raise self._give_up(LogbookHeldError(_STOPPED)) from None
        except LogbookHeldError as error:
            self._give_up(error)
            raise

    def _give_up(self, error: LogbookHeldError) -> LogbookHeldError:
        """The further steps of the same action fail at once, so that one wait is enough."""
        self._given_up = error
        QTimer.singleShot(0, self._try_again)
        return error

    def _try_again(self) -> None:
        self._given_up = None

    def tell(self, hold_up: str) -> None:
        tell_of_a_hold_up(hold_up)


class Lookup(QObject):
    """A read that the user can work on without. A new one takes the place of the one before."""

    finished = Signal(object)  # the job
    delayed = Signal(str)  # why, in words

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job[Any] | None = None
        self._told = ""
        self._timer = QTimer(self, interval=_LOOK_EVERY_MS)
        self._timer.timeout.connect(self._look)

    @property
    def is_pending(self) -> bool:
        return self._job is not None

    @property
    def delay_in_words(self) -> str:
        return (self._job.hold_up or BEING_READ) if self._job else ""

    def answer_now(self, read: Callable[[], Done]) -> Job[Done] | None:
        """The finished job, as it nearly always is. Otherwise there is None, and `finished` follows."""
        self.drop()
        job = Job(read)
        threading.Thread(target=job.run, daemon=True).start()  # a wait must not keep the program from ending
        job.has_news.wait(_LONGEST_HITCH_S)
        if job.is_finished:
            return job
        self._job = job
        self._timer.start()
        return None

    def ask(self, read: Callable[[], object]) -> None:
        """`finished` tells of it, at once or later."""
        if job := self.answer_now(read):
            self.finished.emit(job)
        else:
            self._look()

    def drop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._told = None, ""
        self._timer.stop()

    def _look(self) -> None:
        job = self._job
        if job and job.is_finished:
            self.drop()
            self.finished.emit(job)
        elif self.delay_in_words != self._told:
            self._told = self.delay_in_words
            self.delayed.emit(self._told)
