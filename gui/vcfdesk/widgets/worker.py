"""Long work, off the GUI thread, with progress and Cancel."""

import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Generic, TypeVar, cast

from PySide6.QtCore import QEventLoop, Qt, QThread, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from vcfcore.files import Progress
from vcfdesk.widgets.asking import telling_errors

Done = TypeVar("Done")

_UNNOTICED_MS = 100
_LOOK_EVERY_MS = 50
# The window waits this long for Python's lock at each of its calls, and showing a dialog makes hundreds.
_SWITCH_S = 0.0002
_of_this_thread = threading.local()


class CancelledError(Exception):
    pass


class Job(Generic[Done]):
    """Work for another thread, and what the window's thread may know of it."""

    def __init__(self, work: Callable[[], Done]) -> None:
        sys.setswitchinterval(_SWITCH_S)
        self._work = work
        self._result: Done | None = None
        self._error: BaseException | None = None
        self.has_news = threading.Event()  # it has finished, or it is held up
        self.is_finished, self.is_cancelled = False, False
        self.reached, self.hold_up = (0, 0), ""

    def run(self) -> None:
        _of_this_thread.job = self
        try:
            self._result = self._work()
        except BaseException as error:  # raised again in the GUI thread
            self._error = error
        finally:
            del _of_this_thread.job
        self.is_finished = True
        self.has_news.set()

    def cancel(self) -> None:
        """It stops when it next tells of its progress or of a hold-up."""
        self.is_cancelled = True

    def result(self) -> Done:
        if self._error:
            raise self._error
        return cast(Done, self._result)


def _progress(done: int, total: int) -> None:
    job = _of_this_thread.job
    if job.is_cancelled:
        raise CancelledError
    job.reached = done, total


def tell_of_a_hold_up(words: str) -> None:
    """From within a job: what it is waiting for, or "" when it goes on."""
    job = getattr(_of_this_thread, "job", None)
    if job is None:
        return
    if words and job.is_cancelled:
        raise CancelledError
    job.hold_up = words
    job.has_news.set()


class _Worker(QThread):
    """A QThread and not Python's own, because laying out a document starts Qt timers."""

    def __init__(self, run: Callable[[], None]) -> None:
        super().__init__()
        self._run = run

    def run(self) -> None:
        self._run()


def _show_a_dialog_until_finished(parent: QWidget | None, label: str, job: Job[Done]) -> None:
    dialog, loop, timer = QProgressDialog(job.hold_up or label, "Cancel", 0, 0, parent), QEventLoop(), QTimer()
    dialog.setWindowTitle("VCF Desk")
    dialog.setWindowModality(Qt.WindowModality.WindowModal if parent else Qt.WindowModality.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.canceled.connect(job.cancel)

    def look() -> None:
        if job.is_finished:
            loop.quit()
        elif not job.is_cancelled:
            done, total = (0, 0) if job.hold_up else job.reached
            dialog.setLabelText(job.hold_up or label)
            dialog.setMaximum(total)
            dialog.setValue(done)

    timer.timeout.connect(look)
    timer.start(_LOOK_EVERY_MS)
    dialog.show()
    loop.exec()
    timer.stop()
    dialog.hide()
    dialog.deleteLater()


def run_and_wait(
    parent: QWidget | None, label: str, work: Callable[[], Done], unnoticed_ms: int = _UNNOTICED_MS
) -> Done:
    """A dialog comes only if the work takes longer than `unnoticed_ms`. Its Cancel raises CancelledError."""
    job = Job(work)
    worker = _Worker(job.run)
    worker.start()
    if not worker.wait(unnoticed_ms):
        _show_a_dialog_until_finished(parent, label, job)
    job.cancel()  # the dialog also ends when the program quits
    worker.wait()
    return job.result()


def result_with_progress(
    parent: QWidget, label: str, work: Callable[[Progress], Done], unnoticed_ms: int = _UNNOTICED_MS
) -> Done | None:
    """What the work returns, or None if it was cancelled or its error was told.

    It reports (done, total) now and then, which is also where Cancel stops it.
    """
    with telling_errors(parent), suppress(CancelledError):
        return run_and_wait(parent, label, partial(work, _progress), unnoticed_ms)
    return None


def run_with_progress(parent: QWidget, label: str, work: Callable[[Progress], object]) -> bool:
    """For work that has no result: whether it finished."""

    def finish(progress: Progress) -> bool:
        work(progress)
        return True

    return bool(result_with_progress(parent, label, finish))
