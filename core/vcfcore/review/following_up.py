"""What each step of a follow-up means, and one as the user types it."""

from datetime import date

from vcfcore.errors import InputError, quoted
from vcfcore.quantities.dates import day_in_words, day_of
from vcfcore.storage.entries import Entry, FollowUp, Status

LONGEST_NOTE = 2000  # characters
MEANINGS = {
    Status.OPEN: "It is still to be taken up. Its difference is unsettled.",
    Status.RAISED: "The issuer has been asked. Its difference is still unsettled.",
    Status.SETTLED: "It has been put right, as by a credit note. Its difference is no longer unsettled.",
    Status.ACCEPTED: "It is left as it is. Its difference is no longer unsettled.",
}


def can_be_followed_up(entry: Entry) -> bool:
    return entry.needs_following_up and not entry.superseded_by


def follow_up_as_typed(status: Status, typed_day: str, note: str, day_first: bool) -> FollowUp:
    day, today = day_of(typed_day, day_first), date.today()
    if day is None:
        raise InputError("date", f"Date {quoted(typed_day)} cannot be read. Type one such as {day_in_words(today)}.")
    if day > today:
        raise InputError(
            "date", f"Date {quoted(typed_day)} is {day_in_words(day)}, still to come. Type an earlier one."
        )
    return FollowUp(day, status, " ".join(note.split()))
