"""Long work, off the GUI thread, with progress and Cancel."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from vcfdesk.widgets.asking import telling_errors

_UNNOTICED_S = 0.1


class _CancelledError(Exception):
    pass


def run_with_progress(parent: QWidget, label: str, job: Callable[[Callable[[int, int], None]], object]) -> bool:
    """Whether the job finished. It reports (done, total) now and then, which is also where Cancel stops it."""
    cancelled, reached = Event(), [0, 0]

    def progress(done: int, total: int) -> None:
        if cancelled.is_set():
            raise _CancelledError
        reached[:] = done, total

    with ThreadPoolExecutor(1) as pool, telling_errors(parent):
        future = pool.submit(job, progress)
        if not wait([future], _UNNOTICED_S).done:
            dialog, loop, timer = QProgressDialog(label, "Cancel", 0, 0, parent), QEventLoop(), QTimer()
            dialog.setWindowTitle("VCF Desk")
            dialog.setWindowModality(Qt.WindowModality.WindowModal)
            dialog.setAutoReset(False)
            dialog.canceled.connect(cancelled.set)

            def look() -> None:
                if future.done():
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
        try:
            future.result()
        except _CancelledError:
            return False
        return True
    return False
