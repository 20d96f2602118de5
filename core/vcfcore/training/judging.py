"""A ticket that is filled in and is to be judged, and the marking of a trainee's answer to it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from vcfcore.explaining.causes import SLIPS, capitalised
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.queries import FACTS_BY_FIELD
from vcfcore.explaining.typos import typos_of
from vcfcore.quantities.figures import places_of
from vcfcore.training.problem import Figures, Problem
from vcfcore.training.slips import Slipped, causes_possible, slips_on, with_an_entry_mistyped
from vcfcore.training.tables.book import book_of
from vcfcore.worksheets.lines import Sort, sort_of

POINTS = 2  # for each ticket
OUTCOMES = (Outcome.AGREES, Outcome.CONVENTION, Outcome.QUERY, Outcome.DIFFERS)  # that can be answered
METHODS = {
    "table-cell": "Nearest cell",
    "factor-places": "Factors to other places",
}
QUESTIONS = {field: fact.asked for field, fact in FACTS_BY_FIELD.items()}
REASON_NAMES = {Outcome.DIFFERS: "cause", Outcome.CONVENTION: "method", Outcome.QUERY: "question"}
_REASONS = METHODS | QUESTIONS | {cause: capitalised(words) for cause, words in SLIPS.items()}


class Answer(NamedTuple):
    """`line` is the first wrong one. `reason` is the slip's cause, the other method, or the fact to ask about."""

    outcome: Outcome | None = None
    line: str = ""
    reason: str = ""


@dataclass(frozen=True, eq=False)
class PosedTicket:
    """A key with no reason asks for none: a real ticket's cause may lie beyond the tables that come with it."""

    problem: Problem
    figures: Figures
    key: Answer
    solution: str

    @property
    def is_made_up(self) -> bool:
        return bool(self.problem.template)

    def reasons_for(self, outcome: Outcome | None) -> Mapping[str, str]:
        """What can be said with that outcome. It is the same whatever is wrong with the ticket."""
        if not self.is_made_up or outcome in (None, Outcome.AGREES):
            return {}
        if outcome is Outcome.CONVENTION:
            return METHODS
        if outcome is Outcome.QUERY:
            return QUESTIONS
        possible = causes_possible(self.problem)
        return {cause: _REASONS[cause] for cause in SLIPS if cause in possible}

    def what_is_lacking(self, answer: Answer) -> str:
        """What the trainee has still to do, or "" if the answer is whole."""
        if answer.outcome is None:
            return "Choose an outcome first."
        if answer.outcome is Outcome.DIFFERS and not answer.line:
            return "Click the first wrong figure on the ticket."
        if self.reasons_for(answer.outcome) and not answer.reason:
            return f"Choose the {REASON_NAMES[answer.outcome]} too."
        return ""

    def in_words(self, answer: Answer) -> str:
        if answer.outcome is None:
            return "Not answered"
        where = f" at {self.problem.in_prose(answer.line)}" if answer.line in self.problem.sheet else ""
        reason = f": {_REASONS[answer.reason]}" if answer.reason in _REASONS else ""
        return f"{answer.outcome.words}{where}{reason}"

    def score(self, answer: Answer) -> int:
        """Out of POINTS. Passing a wrong ticket or accusing a right one gets nothing."""
        key = self.key
        if answer.outcome is None or key.outcome is None:
            return 0
        if answer.outcome is not key.outcome:
            return self._score_of_another_outcome(answer.outcome.is_pass and key.outcome.is_pass)
        has_the_line = answer.line == key.line or not key.line
        if not self.is_made_up:
            return POINTS if has_the_line else 1
        return int(has_the_line) + int(self._is_a_right_reason(answer.reason))

    def _score_of_another_outcome(self, both_pass: bool) -> int:
        if not both_pass:
            return 0
        return 1 if self.is_made_up else POINTS  # a real ticket's method often cannot be told by hand

    def _is_a_right_reason(self, reason: str) -> bool:
        if reason == self.key.reason or not self.key.reason:
            return True
        return bool(self.key.line and reason) and self._gives_the_wrong_figure(reason)

    def _gives_the_wrong_figure(self, cause: str) -> bool:
        """Whether another cause would have put the same first wrong figure on the ticket."""
        if cause == "wrong-total":
            return self.problem.is_a_total(self.key.line)
        if cause == "typo":
            return self._may_be_a_typo()
        return any(map(self._matches, slips_on(self.problem, cause)))

    def _matches(self, slipped: Slipped) -> bool:
        """A factor, or a figure from a table, may be one off in its last digit."""
        line = slipped.lines[self.key.line]
        if sort_of(self.key.line) is not Sort.FACTOR and self.key.line not in book_of(self.problem).lookups:
            return line.text == self.figures[self.key.line]
        return abs(line.number - self._wrong_number).scaleb(places_of(line.number)) <= 1

    @property
    def _wrong_number(self) -> Decimal:
        return Decimal(self.figures[self.key.line].partition(" ")[0])

    def _may_be_a_typo(self) -> bool:
        """In the figure itself, or in one that went into it."""
        right = self.problem.sheet[self.key.line].value
        if isinstance(right, str) or self._wrong_number in typos_of(right):
            return True
        typos = with_an_entry_mistyped(self.problem, self.key.line)
        return any(each.lines[self.key.line].value == self._wrong_number for each in typos)
