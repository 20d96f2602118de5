"""The course: its modules, their steps, and when a step is done.

A step is known by its topic, which is what trainees' records hold. So no lesson's title or topic may be renamed.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from vcfcore.quantities.dates import day_in_words
from vcfcore.storage.logbook import TopicRecord
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS
from vcfcore.training.set_tests import SetTest

LESSON = "Lesson: "
FIND_THE_FAULT = "Find the fault"
CLOSING_TEST = "Closing test"
SET_TESTS = "Tests set by a trainer"
OWN_TICKETS = "Our own tickets"
# This program's own thresholds.
PASS_PERCENT = 80
_ENOUGH_PROBLEMS = 3
_WEAK_PERCENT = 70
_CLOSING_TESTS_LENGTH = 6
_CLOSING_TESTS_TOPICS = JUDGED_TOPICS[:6]  # the tickets that every desk meets
_OWN_MODULE = "From your trainer"

MODULES = {
    "Temperature and gravity": (
        LESSON + "Why volume is corrected",
        LESSON + "API gravity and density",
        LESSON + "Choosing the commodity",
        LESSON + "Reading and interpolating a table",
        "VCF of an oil",
        LESSON + "Observed and base gravity",
        LESSON + "Reading a hydrometer",
        "Hydrometer",
    ),
    "Meters": (
        "Bill of lading",
        LESSON + "Pressure",
        LESSON + "A meter ticket",
        "Meter ticket",
        LESSON + "Proving a meter",
        "Proving",
    ),
    "Tanks": (LESSON + "A tank ticket", "Run ticket", LESSON + "Shell and roof", "Tank ticket"),
    "Weight and ships": (
        LESSON + "Weight in air and in vacuo",
        "Weight",
        "Bunker note",
        LESSON + "A survey",
        "Ullage report",
        LESSON + "Ship against shore",
    ),
    "Other liquids": (LESSON + "Asphalt, aromatics and LPG", "Asphalt", "Aromatics", "LPG"),
    "Checking tickets": (
        LESSON + "Checking your first ticket",
        LESSON + "Rounding",
        LESSON + "Editions and rounding",
        LESSON + "The five outcomes",
        LESSON + "When to raise a query",
        FIND_THE_FAULT,
        CLOSING_TEST,
    ),
}
STEPS = tuple(topic for topics in MODULES.values() for topic in topics)
STEP_HEADERS = ("Step", "State", "Tries", "Score", "First", "Last")


def closing_test(units: str, variant: int) -> SetTest:
    return SetTest(_CLOSING_TESTS_TOPICS, _CLOSING_TESTS_LENGTH, units, PASS_PERCENT, variant)


def topic_of(test: SetTest) -> str:
    """Under which a result is recorded. A trainer's test may be short or narrow, so it does not close the course."""
    return CLOSING_TEST if test == closing_test(test.units, test.variant) else SET_TESTS


class Step(NamedTuple):
    topic: str
    record: TopicRecord | None

    @property
    def is_a_lesson(self) -> bool:
        return self.topic.startswith(LESSON)

    @property
    def _counts_its_best(self) -> bool:
        return self.is_a_lesson or self.topic == CLOSING_TEST

    @property
    def percent(self) -> float:
        """A lesson with no questions has been read, and that is all that it asks."""
        if not self.record:
            return 0.0
        if not self.record.out_of:
            return 100.0
        return round(100 * (self.record.best if self._counts_its_best else self.record.score / self.record.out_of), 6)

    @property
    def is_done(self) -> bool:
        """Practice is done with enough right answers, so that a poor start can be made good."""
        if not self.record:
            return False
        tries = 1 if self._counts_its_best else self.record.attempts / _ENOUGH_PROBLEMS
        return round(self.percent * tries, 3) >= PASS_PERCENT

    @property
    def is_weak(self) -> bool:
        return self.record is not None and not self.is_a_lesson and self.percent < _WEAK_PERCENT

    @property
    def name(self) -> str:
        """Without what kind of step it is."""
        return TOPICS[self.topic].title if self.topic in TOPICS else self.topic.removeprefix(LESSON)

    @property
    def title(self) -> str:
        return f"Practice: {self.name}" if self.topic in TOPICS else self.topic

    @property
    def score_in_words(self) -> str:
        record = self.record
        if not record or not record.out_of:
            return ""
        if not self._counts_its_best:
            return f"{record.score} of {record.out_of}"
        out_of = round(record.out_of / record.attempts)
        return f"{round(record.best * out_of)} of {out_of}"

    @property
    def cells(self) -> list[str]:
        """Under STEP_HEADERS."""
        if not self.record:
            return [self.title, "to do", "", "", "", ""]
        state = ("done" if self.is_done else "begun") + (", weak" if self.is_weak else "")
        tries = "" if self.is_a_lesson else str(self.record.attempts)
        days = (day_in_words(date.fromisoformat(day)) for day in (self.record.first, self.record.last))
        return [self.title, state, tries, self.score_in_words, *days]


class Module(NamedTuple):
    title: str
    steps: list[Step]

    @property
    def done_count(self) -> int:
        return sum(step.is_done for step in self.steps)


class Course:
    """One trainee's. `own_topics` are the trainer's lessons and tickets, which make a module of their own."""

    def __init__(self, records: Iterable[TopicRecord], own_topics: Sequence[str] = ()) -> None:
        self._records = {record.topic: record for record in records}
        modules = dict(MODULES)
        if own := [topic for topic in dict.fromkeys(own_topics) if topic not in STEPS]:
            modules[_OWN_MODULE] = tuple(own)
        self.modules = [Module(title, [self.step(topic) for topic in topics]) for title, topics in modules.items()]
        self.steps = [step for module in self.modules for step in module.steps]

    def step(self, topic: str) -> Step:
        return Step(topic, self._records.get(topic))

    @property
    def recorded_steps(self) -> list[Step]:
        """In the course's order. What is no part of it, such as a lesson that was taken away, comes last."""
        topics = dict.fromkeys((*(step.topic for step in self.steps), *self._records))
        return [self.step(topic) for topic in topics if topic in self._records]

    @property
    def progress(self) -> str:
        return f"{sum(step.is_done for step in self.steps)} of {len(self.steps)}"

    def next_step(self, after: str = "") -> Step | None:
        """The first that is not done. After a topic it is the next such, and at the end it starts from the top."""
        topics = [step.topic for step in self.steps]
        start = topics.index(after) + 1 if after in topics else 0
        in_turn = (*self.steps[start:], *self.steps[:start])
        return next((step for step in in_turn if not step.is_done and step.topic != after), None)

    def module_of(self, step: Step) -> Module:
        return next(module for module in self.modules if step in module.steps)
