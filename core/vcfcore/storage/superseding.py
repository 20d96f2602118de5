"""Which earlier check, if any, a new one repeats or corrects.

To supersede a check takes it out of the totals, so that is never done on a number alone.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple

from vcfcore.storage.entries import Entry
from vcfcore.storage.particulars import Likeness, likeness


class Relation(Enum):
    REPEATS = "it adds nothing to the earlier check, and is not saved"
    CORRECTS = "it supersedes the earlier check"
    MAY_CORRECT = "both count, until the user says that it is a correction"


class Saving(Enum):
    ONE_CHECK = "the user is there to be asked"
    WHOLE_FILE = "a number that stands once in it is not shared by several loads"
    SOME_ROWS = "of a file"


class Pairing(NamedTuple):
    relation: Relation
    earlier: Entry


def _likeness(new: Entry, earlier: Entry) -> Likeness:
    """What could not be worked may lack any input. A page that could not be read is the ticket on it."""
    found = likeness(new.particulars, earlier.particulars)
    if new.result and earlier.result:
        return found
    if new.identity != earlier.identity or found is Likeness.LIKELY:
        return Likeness.SAME
    return found


def _is_identical(new: Entry, earlier: Entry) -> bool:
    return new.fingerprint == earlier.fingerprint and _likeness(new, earlier) is Likeness.SAME


def _is_the_same_ticket(new: Entry, earlier: Entry) -> bool:
    return not earlier.superseded_by and _likeness(new, earlier) is Likeness.SAME


def _is_likely(new: Entry, earlier: Entry) -> bool:
    return not earlier.superseded_by and _likeness(new, earlier) is Likeness.LIKELY


def _is_the_same_load(new: Entry, earlier: Entry) -> bool:
    return _is_likely(new, earlier) and new.particulars.amounts == earlier.particulars.amounts


def _is_possible(new: Entry, earlier: Entry) -> bool:
    return not earlier.superseded_by and _likeness(new, earlier) is not Likeness.OTHER


class _Pairer:
    """Each earlier check is paired once, so two equal rows of one file stay two."""

    def __init__(self, new: Sequence[Entry], earlier: Sequence[Sequence[Entry]], saving: Saving) -> None:
        self._new, self._earlier, self._saving = new, earlier, saving
        self._taken: set[int] = set()
        self.pairings: dict[int, Pairing] = {}

    def _candidates(self, at: int, fits: Callable[[Entry, Entry], bool]) -> Iterator[Entry]:
        free = (each for each in self._earlier[at] if each.id not in self._taken)
        return (each for each in free if fits(self._new[at], each))

    def _take(self, at: int, earlier: Entry, relation: Relation) -> None:
        hides_an_outcome = earlier.is_checked and not self._new[at].is_checked
        if relation is Relation.CORRECTS and hides_an_outcome:
            relation = Relation.MAY_CORRECT if self._saving is Saving.ONE_CHECK else Relation.REPEATS
        self.pairings[at] = Pairing(relation, earlier)
        self._taken.add(earlier.id)

    def _unpaired(self) -> list[int]:
        return [at for at, earlier in enumerate(self._earlier) if earlier and at not in self.pairings]

    def pair(self, fits: Callable[[Entry, Entry], bool], relation: Relation) -> None:
        for at in self._unpaired():
            if earlier := next(self._candidates(at, fits), None):
                self._take(at, earlier, relation)

    def pair_the_only_ones(self, fits: Callable[[Entry, Entry], bool], relation: Relation) -> None:
        """Where one new check and one earlier check fit only one another."""
        candidates = {at: list(self._candidates(at, fits)) for at in self._unpaired()}
        suitors: dict[int, list[int]] = {}
        for at, found in candidates.items():
            for earlier in found:
                suitors.setdefault(earlier.id, []).append(at)
        for at, found in candidates.items():
            if len(found) == 1 and suitors[found[0].id] == [at]:
                self._take(at, found[0], relation)


def pairings(new: Sequence[Entry], earlier: Sequence[Sequence[Entry]], saving: Saving) -> dict[int, Pairing]:
    """By the place of each new check that has one. `earlier` has, for each, those that may be of its ticket."""
    pairer = _Pairer(new, earlier, saving)
    pairer.pair(_is_identical, Relation.REPEATS)
    pairer.pair(_is_the_same_ticket, Relation.CORRECTS)
    if saving is Saving.WHOLE_FILE:
        pairer.pair_the_only_ones(_is_the_same_load, Relation.CORRECTS)
        pairer.pair_the_only_ones(_is_likely, Relation.CORRECTS)
    pairer.pair(_is_possible if saving is Saving.ONE_CHECK else _is_likely, Relation.MAY_CORRECT)
    return pairer.pairings
