"""A test that is being taken, and its result once it is handed in."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.judging import POINTS, Answer, PosedTicket
from vcfcore.training.made_up.topics import TOPICS
from vcfcore.training.set_tests import SetTest

RESULT_HEADERS = ("Ticket", "Answer given", "Right answer", "Points")


def _answers_from_json(answers: Sequence[Sequence[Any]]) -> tuple[Answer, ...]:
    return tuple(Answer(outcome and Outcome(outcome), str(line), str(reason)) for outcome, line, reason in answers)


class OpenTest(NamedTuple):
    code: str
    answers: tuple[Answer, ...]
    at: int = 0  # the ticket that is showing

    @classmethod
    def of(cls, test: SetTest) -> "OpenTest":
        return cls(test.code, (Answer(),) * test.length)

    @classmethod
    def from_json(cls, data: Sequence[Any]) -> "OpenTest":
        code, answers, at = data
        return cls(str(code), _answers_from_json(answers), range(len(answers))[at])

    def answered(self, answer: Answer) -> "OpenTest":
        """With that answer to the ticket that is showing."""
        return self._replace(answers=(*self.answers[: self.at], answer, *self.answers[self.at + 1 :]))


class MarkedTicket(NamedTuple):
    ticket: str
    given: str
    right: str
    points: int


class Result(NamedTuple):
    """It holds its own words and points, so that a later version prints the same record."""

    code: str
    description: str
    pass_percent: int
    day: date
    is_a_repeat: bool  # the trainee had seen this test's answers before
    answers: tuple[Answer, ...]
    marked: tuple[MarkedTicket, ...]

    @property
    def score(self) -> int:
        return sum(each.points for each in self.marked)

    @property
    def out_of(self) -> int:
        return POINTS * len(self.marked)

    @property
    def is_passed(self) -> bool:
        return 100 * self.score >= self.pass_percent * self.out_of

    @property
    def verdict(self) -> str:
        return "Passed" if self.is_passed else "Not passed"

    @property
    def score_in_words(self) -> str:
        """The percentage is cut, so that a score below the pass mark never shows as the pass mark."""
        return f"{self.score} of {self.out_of} ({100 * self.score // self.out_of} %)"

    @property
    def remark(self) -> str:
        return "This test's answers had been shown to the trainee before." if self.is_a_repeat else ""

    @property
    def rows(self) -> list[Sequence[str]]:
        """With their header."""
        rows = (
            (f"{number}. {each.ticket}", each.given, each.right, f"{each.points} of {POINTS}")
            for number, each in enumerate(self.marked, 1)
        )
        return [RESULT_HEADERS, *rows]

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"day": self.day.isoformat()}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Result":
        marked = [
            MarkedTicket(str(ticket), str(given), str(right), int(points))
            for ticket, given, right, points in data["marked"]
        ]
        if not marked:
            raise ValueError
        return cls(
            str(data["code"]),
            str(data["description"]),
            int(data["pass_percent"]),
            date.fromisoformat(data["day"]),
            bool(data["is_a_repeat"]),
            _answers_from_json(data["answers"]),
            tuple(marked),
        )


def result_of(test: SetTest, tickets: Sequence[PosedTicket], answers: Sequence[Answer], is_a_repeat: bool) -> Result:
    marked = []
    for index, (posed, answer) in enumerate(zip(tickets, answers, strict=True)):
        title = TOPICS[test.topic_of(index)].title
        marked.append(MarkedTicket(title, posed.in_words(answer), posed.in_words(posed.key), posed.score(answer)))
    return Result(
        test.code, test.description, test.pass_percent, date.today(), is_a_repeat, tuple(answers), tuple(marked)
    )
