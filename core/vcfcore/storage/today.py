"""The day's work, as the logbook has it."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from vcfcore.explaining.outcomes import Outcome
from vcfcore.storage.logbook import Entry, Logbook

# For one, and for several.
_WORTH_TELLING = {
    Outcome.DIFFERS: ("differs", "differ"),
    Outcome.QUERY: ("query", "queries"),
    Outcome.UNCHECKED: ("not checked", "not checked"),
}


def latest_of_each(entries: Sequence[Entry]) -> list[Entry]:
    """Of entries that are newest first. A ticket that was saved again counts once."""
    latest: dict[object, Entry] = {}
    for entry in entries:
        latest.setdefault((entry.title, entry.ticket.casefold() or entry.id), entry)
    return list(latest.values())


def saved_today(logbook: Logbook) -> list[Entry]:
    return latest_of_each(logbook.saved_since(date.today()))


def tally_in_words(entries: Sequence[Entry]) -> str:
    counts = Counter(entry.outcome for entry in entries)
    said = [f"{len(entries)} saved"]
    said += [f"{counts[each]} {words[counts[each] > 1]}" for each, words in _WORTH_TELLING.items() if counts[each]]
    if failed := sum(entry.has_failed for entry in entries):
        said.append(f"{failed} with runs that fail")
    return ", ".join(said)
