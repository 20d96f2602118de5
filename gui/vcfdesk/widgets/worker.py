"""Long work, off the GUI thread, with progress and Cancel."""

import sys
from collections.abc import Callable
from threading import Event

from PySide6.QtCore import QEventLoop, Qt, QThread, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from vcfdesk.widgets.asking import telling_errors

_UNNOTICED_MS, _SWITCH_S = 100, 0.0002


class _CancelledError(Exception):
    pass


class _Worker(QThread):
    """A QThread and not Python's own, because laying out a document starts Qt timers."""

    def __init__(self, job: Callable[[], object]) -> None:
        super().__init__()
        self._job = job
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            self._job()
        except BaseException as error:  # raised again in the GUI thread
            self.error = error


def run_with_progress(
    parent: QWidget, label: str, job: Callable[[Callable[[int, int], None]], object], unnoticed_ms: int = _UNNOTICED_MS
) -> bool:
    """Whether the job finished. It reports (done, total) now and then, which is also where Cancel stops it.

    The dialog comes only if the job takes longer than `unnoticed_ms`.
    """
    cancelled, reached = Event(), [0, 0]

    def progress(done: int, total: int) -> None:
        if cancelled.is_set():
            raise _CancelledError
        reached[:] = done, total

    # The window waits this long for Python's lock at each of its calls, and showing a dialog makes hundreds.
    sys.setswitchinterval(_SWITCH_S)
    worker = _Worker(lambda: job(progress))
    worker.start()
    with telling_errors(parent):
        if not worker.wait(unnoticed_ms):
            dialog, loop, timer = QProgressDialog(label, "Cancel", 0, 0, parent), QEventLoop(), QTimer()
            dialog.setWindowTitle("VCF Desk")
            dialog.setWindowModality(Qt.WindowModality.WindowModal)
            dialog.setAutoReset(False)
            dialog.canceled.connect(cancelled.set)

            def look() -> None:
                if worker.isFinished():
                    loop.quit()
                elif not cancelled.is_set():
                    dialog.setMaximum(reached[1])
                    dialog.setValue(reached[0])

            timer.timeout.connect(look)
            timer.start(50)
            dialog.show()
            loop.exec()
            timer.stop()
            dialog.hide()
            dialog.deleteLater()
        cancelled.set()  # the loop also ends when the program quits
        worker.wait()
        if worker.error and not isinstance(worker.error, _CancelledError):
            raise worker.error
        return worker.error is None
    return False
