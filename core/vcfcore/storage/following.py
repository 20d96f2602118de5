"""Keeps a form's entries in step with the tank, meter, prover and issuer that it names."""

from collections.abc import Collection, Iterable

from vcfcore.calculations.answers import METER_FACTS
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.storage.belongings import OPENS_WITH, SUBJECTS, Subject, from_the_last_ticket
from vcfcore.storage.records import Records
from vcfcore.worksheets.fields import Texts

_NOT_FOLLOWED_YET = "\0"  # in place of a name, which no name equals


class Follower:
    """An entry is `carried` if it is in the form for its subject's sake, and was not typed for this ticket.

    What is carried goes when the subject's name changes. What was typed stays.
    """

    def __init__(self, calculation: str) -> None:
        self._calculation, self._fields = calculation, CALCULATIONS[calculation].fields
        self.subjects = SUBJECTS[calculation]
        self.carried: set[str] = set()
        self._names: dict[Subject, str] = {}
        self._displaced: dict[str, str] = {}  # typed entries, while a saved record stands in their place

    def start(self, texts: Texts, carried: Iterable[str]) -> None:
        """With a newly loaded form."""
        self._names = {subject: subject.name_in(texts).casefold() for subject in self.subjects}
        self._displaced = {}
        self.carried = {*carried, *self.of_named_subjects(texts, METER_FACTS)}

    def of_named_subjects(self, texts: Texts, among: Collection[str]) -> set[str]:
        """An entry cannot follow a tank that has no name."""
        named = (subject for subject in self.subjects if subject.name_in(texts))
        return {name for subject in named for name in subject.entries if name in among}

    def note_saved(self, texts: Texts) -> None:
        """The entries are now on record as their subjects'. A ticket's own opening is not."""
        self.carried |= self.of_named_subjects(texts, texts.keys() - OPENS_WITH.keys())

    def note_typed(self, name: str, texts: Texts) -> None:
        """What is said of one meter must never pass the ticket of the next, so that is carried even when typed."""
        self._displaced.pop(name, None)
        self.carried.discard(name)
        if name in METER_FACTS:
            self.carried |= self.of_named_subjects(texts, [name])

    def changes(self, texts: Texts, records: Records) -> dict[Subject, dict[str, str]]:
        """The entries to change, with a decimal point, for each subject whose name is not what it was."""
        found: dict[Subject, dict[str, str]] = {}
        texts, brought = dict(texts), set[str]()
        for subject in self.subjects:
            name = subject.name_in(texts).casefold()
            if name == self._names.get(subject, ""):
                continue
            entries = self._entries_for(subject, texts, records, brought)
            self._names[subject] = _NOT_FOLLOWED_YET if records.is_waiting else name
            held = self._held(subject, texts | entries, records)
            entries = {entry: text for entry, text in entries.items() if entry not in held}
            found[subject] = {entry: text for entry, text in entries.items() if self._differs(entry, text, texts)}
            texts |= entries
            brought |= {entry for entry, text in entries.items() if text}
        return {subject: entries for subject, entries in found.items() if entries}

    def _held(self, by_other_than: Subject, texts: Texts, records: Records) -> set[str]:
        """What is saved under a name that has not changed: a strapping table's roof, when only the tank's name has."""
        others = (each for each in self.subjects if each is not by_other_than)
        unchanged = (each for each in others if each.name_in(texts).casefold() == self._names.get(each))
        return {entry for subject in unchanged for entry in subject.saved(records, texts)}

    def _differs(self, entry: str, text: str, texts: Texts) -> bool:
        blank = self._fields[entry].blank
        return (text or blank) != (texts.get(entry) or blank)

    def _entries_for(self, subject: Subject, texts: Texts, records: Records, brought: set[str]) -> dict[str, str]:
        """An entry that an earlier subject has just `brought` is not emptied again."""
        saved = subject.saved(records, texts)
        last = from_the_last_ticket(records, self._calculation, subject, texts)
        entries = {}
        for name in (each for each in self._fields if each in subject.entries or each in saved):
            is_typed = name not in self.carried and self._differs(name, "", texts)
            if name in saved:
                self._displaced |= {name: texts[name]} if is_typed else {}
                entries[name] = saved[name]
            elif name in self._displaced:  # the name only passed through a saved one, as 44 does on the way to 4471
                entries[name] = self._displaced.pop(name)
                self.carried.discard(name)
                continue
            elif is_typed or (name in brought and name not in last):
                continue
            else:
                entries[name] = last.get(name, "")
            self.carried.add(name)
        return entries
