"""The errors that are meant for the user's eyes."""


class InputError(ValueError):
    """An entry that cannot be used. The message gives the value, what is allowed and what to do.

    `field` names the entry. `missing` is true when it is merely empty. `better_calculation` names
    another calculation that the liquid belongs to.
    """

    def __init__(self, field: str, message: str, missing: bool = False, better_calculation: str = "") -> None:
        super().__init__(field, message, missing, better_calculation)
        self.field = field
        self.message = message
        self.missing = missing
        self.better_calculation = better_calculation

    def __str__(self) -> str:
        return self.message


class FileError(Exception):
    """A file that cannot be read or written. The message gives the cause and the remedy."""


class LogbookHeldError(FileError):
    """The logbook is sound, but another program has not let go of it."""


def quoted(text: str) -> str:
    """The user's own words in a message, cut short if they would swamp it."""
    text = " ".join(text.split())
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"
