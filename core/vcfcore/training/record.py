"""A trainee's record in the logbook: the problems seen, the scores, the slips made, and the tests.

The scores are rows of the table `attempts`, and the problems seen are the named record "trainee". The rest is the
named record "training", in format 1.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from vcfcore.errors import FileError, quoted
from vcfcore.quantities.dates import day_in_words
from vcfcore.storage.logbook import Logbook
from vcfcore.training.course import CLOSING_TEST, Course, closing_test, topic_of
from vcfcore.training.judging import PosedTicket
from vcfcore.training.results import OpenTest, Result, result_of
from vcfcore.training.revision import Revision, Tried, revised, tried_ticket
from vcfcore.training.set_tests import VARIANTS, SetTest, read_code

FORMAT = 1
_SEEN = "trainee"
_NOTES = "training"


@dataclass
class Notes:
    revisions: dict[str, Revision] = field(default_factory=dict)  # by lesson
    open_test: OpenTest | None = None
    results: list[Result] = field(default_factory=list)  # oldest first

    @property
    def to_revise(self) -> list[Revision]:
        """The most slips first, and of equals the latest."""
        return sorted(self.revisions.values(), key=lambda each: each.slip_count)[::-1]

    def next_closing_test(self, units: str, set_number: int) -> SetTest:
        """The first from that set's on which has not been taken."""
        taken = {result.code for result in self.results}
        tests = (closing_test(units, (set_number + step) % len(VARIANTS)) for step in VARIANTS)
        return next((test for test in tests if test.code not in taken), closing_test(units, 0))

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "revisions": list(self.revisions.values()),
            "open_test": self.open_test,
            "results": [result.to_json() for result in self.results],
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Notes":
        revisions = [Revision(str(lesson), int(count), str(slip)) for lesson, count, slip in data["revisions"]]
        return cls(
            {each.lesson: each for each in revisions},
            OpenTest.from_json(data["open_test"]) if data["open_test"] else None,
            [Result.from_json(each) for each in data["results"]],
        )


class Trainee:
    """Any method may raise FileError."""

    def __init__(self, logbook: Logbook, name: str) -> None:
        self._logbook, self.name = logbook, name

    def course(self, own_topics: Sequence[str] = ()) -> Course:
        return Course(self._logbook.training_record(self.name), own_topics)

    def notes(self) -> Notes:
        data = self._logbook.named(_NOTES, self.name)
        if data is None:
            return Notes()
        whose = f"The tests and slips of {quoted(self.name)}"
        try:
            if data["format"] > FORMAT:
                raise FileError(f"{whose} were saved by a newer version of VCF Desk. Update this one.")
            return Notes.from_json(data)
        except (ValueError, LookupError, TypeError):
            raise FileError(f"{whose} are damaged. Restore a backup of the logbook.") from None

    def _keep(self, notes: Notes) -> None:
        self._logbook.keep(_NOTES, self.name, notes.to_json())

    # Problems

    def _seen(self) -> list[str]:
        return list((self._logbook.named(_SEEN, self.name) or {}).get("seen", ()))

    def sees(self, topic: str, which: str) -> bool:
        """Notes that an answer is being marked or shown. Returns whether it is for the first time, and so counts."""
        seen, key = self._seen(), f"{topic}/{which}"
        if key in seen:
            return False
        self._logbook.keep(_SEEN, self.name, {"seen": [*seen, key]})
        return True

    def first_unseen(self, topic: str, in_turn: Iterable[str]) -> int:
        """Its number among those problems, from 1. It is 1 if all have been seen."""
        seen = set(self._seen())
        return next((number for number, which in enumerate(in_turn, 1) if f"{topic}/{which}" not in seen), 1)

    def record_problem(self, topic: str, score: int, out_of: int, tries: Iterable[Tried]) -> None:
        self._logbook.record_attempt(self.name, topic, score, out_of)
        notes = self.notes()
        notes.revisions = revised(notes.revisions, tries)
        self._keep(notes)

    def record_lesson(self, topic: str, score: int, out_of: int) -> None:
        """A lesson is for learning, so an answer that is put right counts. Only a better score is added."""
        step = self.course().step(topic)
        if step.record is None or 100 * score > step.percent * out_of:
            self._logbook.record_attempt(self.name, topic, score, out_of)

    # Tests

    def keep_open_test(self, open_test: OpenTest | None) -> None:
        notes = self.notes()
        notes.open_test = open_test
        self._keep(notes)

    def hand_in(self, open_test: OpenTest, tickets: Sequence[PosedTicket]) -> Result:
        """A test whose answers were shown before gets its result, but adds nothing to the scores."""
        test, notes = read_code(open_test.code), self.notes()
        is_a_repeat = any(result.code == test.code for result in notes.results)
        result = result_of(test, tickets, open_test.answers, is_a_repeat)
        notes.open_test, notes.results = None, [*notes.results, result]
        if is_a_repeat:
            self._keep(notes)
            return result
        for posed, answer, marked in zip(tickets, result.answers, result.marked, strict=True):
            if answer.outcome:
                notes.revisions = revised(notes.revisions, [tried_ticket(posed, answer, marked.points)])
        self._keep(notes)
        self._logbook.record_attempt(self.name, topic_of(test), result.score, result.out_of)
        return result


def class_list(logbook: Logbook, own_topics: Sequence[str]) -> list[list[str]]:
    """A header, and a row for each trainee."""
    rows = [["Trainee", "Steps done", "Closing test", "Last seen", "Weak in"]]
    for name in logbook.trainees():
        course = Trainee(logbook, name).course(own_topics)
        test, recorded = course.step(CLOSING_TEST), course.recorded_steps
        result = f"{'passed' if test.is_done else 'not passed'}, best {int(test.percent)} %" if test.record else ""
        last = day_in_words(date.fromisoformat(max(step.record.last for step in recorded if step.record)))
        rows.append([name, course.progress, result, last, ", ".join(step.name for step in recorded if step.is_weak)])
    return rows
