"""Counts of checks in words, such as those of the day's work."""

from collections.abc import Sequence

from vcfcore.explaining.outcomes import Outcome
from vcfcore.storage.logbook import Count

# For one, and for several.
_WORTH_TELLING = {
    Outcome.DIFFERS: ("differs", "differ"),
    Outcome.QUERY: ("query", "queries"),
    Outcome.UNCHECKED: ("not checked", "not checked"),
}


def tally_in_words(counts: Sequence[Count]) -> str:
    said = [f"{sum(each.checks for each in counts)} saved"]
    for outcome, words in _WORTH_TELLING.items():
        if checks := sum(each.checks for each in counts if each.outcome is outcome):
            said.append(f"{checks} {words[checks > 1]}")
    if failed := sum(each.checks for each in counts if each.has_failed):
        said.append(f"{failed} with runs that fail")
    return ", ".join(said)
