"""vcfdesk: opens the window, or says why it cannot. It imports no library itself, as a broken one may be the reason."""

import sys

from vcfdesk.faults import logged, say_without_a_window
from vcfdesk.late import late


def main(arguments: list[str] | None = None) -> int:
    try:
        status: int = late("opening:run")(arguments)
    except Exception as error:
        is_unattended = any(word.startswith("--screenshot") for word in (sys.argv if arguments is None else arguments))
        say_without_a_window(f"{logged(error)} It could not start. If that stays so, install it again.", is_unattended)
        return 3
    return status
