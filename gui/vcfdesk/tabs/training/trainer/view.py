"""One view of the trainer's page."""

from collections.abc import Callable, Iterator, Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vcfcore.files import Progress
from vcfcore.storage.settings import Settings
from vcfdesk.printing.printout import Document, Printout
from vcfdesk.printing.training import Exercise, answer_key, exercise_pages
from vcfdesk.tabs.training.classroom import Classroom


class TrainerView(QWidget):
    printouts_changed = Signal()

    def __init__(self, room: Classroom) -> None:
        super().__init__()
        self.room = room

    def printouts(self) -> Mapping[str, Printout]:
        """What can be printed now, by its name."""
        return {}


def exercises_and_key(
    name: str, exercise: Callable[[int], Exercise], count: int, subtitle: str, settings: Settings
) -> dict[str, Printout]:
    """`exercise` makes the one at an index, off the window's thread."""

    def all_of_them(progress: Progress) -> Iterator[Exercise]:
        for index in range(count):
            progress(index, count)
            yield exercise(index)

    def pages(progress: Progress) -> Iterator[Document]:
        for number, each in enumerate(all_of_them(progress), 1):
            yield from exercise_pages(each, number, subtitle, settings)

    return {name: pages, "Answer key": lambda progress: [answer_key(list(all_of_them(progress)), subtitle, settings)]}
