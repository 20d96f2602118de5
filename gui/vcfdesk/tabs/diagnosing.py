"""Explains a difference once typing pauses, and on another thread."""

from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from vcfcore.explaining.causes import Diagnosis
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.worksheets.worksheet import Worksheet

_PAUSE_MS = 200
_WORKER = ThreadPoolExecutor(1)


class Diagnoser(QObject):
    found = Signal(object)  # the diagnosis of the latest worksheet, never of an earlier one
    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._sheet: Worksheet | None = None
        self._work: Future[Diagnosis] | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)
        self._finished.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def follow(self, sheet: Worksheet | None) -> None:
        self._sheet, self._work = sheet, None
        if sheet and sheet.verdict == "differs":
            self._pause.start()
        else:
            self._pause.stop()

    def _start(self) -> "Future[Diagnosis]":
        """Once for each worksheet, however often it is shown, saved or printed."""
        assert self._sheet
        if self._work is None:
            self._work = _WORKER.submit(diagnose, self._sheet)
            self._work.add_done_callback(self._finished.emit)
        return self._work

    def wait(self) -> Diagnosis:
        return self._start().result()

    def _tell(self, finished: "Future[Diagnosis]") -> None:
        if finished is self._work:
            self.found.emit(finished.result())
