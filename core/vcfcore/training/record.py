"""A trainee's record: which problems they have seen, how far they have come, and where they are weak."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from vcfcore.storage.logbook import Logbook, TopicRecord
from vcfcore.training.faults import TEST, TOPIC
from vcfcore.training.problems import TOPICS

LESSON = "Lesson: "
# This program's own thresholds.
_ENOUGH_PROBLEMS, _PASS, _WEAK = 3, 0.8, 0.7


class Step(NamedTuple):
    """One part of the course."""

    topic: str
    record: TopicRecord | None

    @property
    def share(self) -> float:
        return self.record.score / self.record.out_of if self.record and self.record.out_of else 0.0

    @property
    def is_done(self) -> bool:
        """Practice is done with enough right answers, so that a poor start can be made good."""
        if not self.record or self.topic.startswith(LESSON):
            return bool(self.record)
        if self.topic == TEST:
            return self.record.best >= _PASS
        return self.share * self.record.attempts >= _PASS * _ENOUGH_PROBLEMS - 1e-9

    @property
    def is_weak(self) -> bool:
        return bool(self.record) and self.share < _WEAK and not self.topic.startswith(LESSON)

    @property
    def title(self) -> str:
        return f"Practice: {self.topic}" if self.topic in TOPICS else self.topic

    @property
    def cells(self) -> list[str]:
        if not self.record:
            return [self.title, "to do", "", "", "", ""]
        state = ("done" if self.is_done else "begun") + (", weak" if self.is_weak else "")
        found = self.record
        return [self.title, state, str(found.attempts), f"{found.score} of {found.out_of}", found.first, found.last]


STEP_HEADERS = ("Step", "State", "First tries", "Score", "First", "Last")


class Trainee:
    def __init__(self, logbook: Logbook, name: str) -> None:
        self._logbook, self.name = logbook, name

    def _seen(self) -> list[str]:
        return list((self._logbook.named("trainee", self.name) or {}).get("seen", ()))

    def has_seen(self, topic: str, which: str) -> bool:
        is_lesson_done = topic.startswith(LESSON) and any(
            each.topic == topic for each in self._logbook.training_record(self.name)
        )
        return is_lesson_done or f"{topic}/{which}" in self._seen()

    def sees(self, topic: str, which: str) -> bool:
        """Notes that an answer is being marked or shown. Returns whether it is for the first time, and so counts."""
        is_new = not self.has_seen(topic, which)
        if is_new:
            self._logbook.keep("trainee", self.name, {"seen": [*self._seen(), f"{topic}/{which}"]})
        return is_new

    def first_unseen(self, topic: str, units: str, set_number: int) -> int:
        seen = set(self._seen())
        return next(number for number in count(1) if f"{topic}/{units}/{set_number}/{number}" not in seen)

    def course(self, lessons: Iterable[str]) -> list[Step]:
        """In order. What was recorded of a lesson that is no longer there comes last."""
        records = {each.topic: each for each in self._logbook.training_record(self.name)}
        topics = dict.fromkeys((*(LESSON + title for title in lessons), *TOPICS, TOPIC, TEST, *records))
        return [Step(topic, records.get(topic)) for topic in topics]


def class_list(logbook: Logbook, lessons: Sequence[str]) -> list[list[str]]:
    """A header, and a row for each trainee."""
    rows = [["Trainee", "Steps done", "Closing test", "Last seen", "Weak in"]]
    for name in logbook.trainees():
        steps = Trainee(logbook, name).course(lessons)
        test = next(step for step in steps if step.topic == TEST)
        result = "" if not test.record else f"{'passed' if test.is_done else 'not passed'}, best {test.record.best:.0%}"
        last = max(step.record.last for step in steps if step.record)
        done = f"{sum(step.is_done for step in steps)} of {len(steps)}"
        rows.append([name, done, result, last, ", ".join(step.topic for step in steps if step.is_weak)])
    return rows
