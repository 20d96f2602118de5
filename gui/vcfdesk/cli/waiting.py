"""The logbook as a command opens it: it says why it is held up."""

import sys

from vcfcore.storage.database import Runner
from vcfcore.storage.logbook import Logbook


class _TellingRunner(Runner):
    def __init__(self) -> None:
        self._told = ""

    def tell(self, hold_up: str) -> None:
        if hold_up and hold_up != self._told:
            self._told = hold_up
            print(hold_up, file=sys.stderr, flush=True)


def the_logbook() -> Logbook:
    return Logbook(runner=_TellingRunner())
