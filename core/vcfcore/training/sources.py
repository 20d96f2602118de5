"""Where numbered problems come from: a set of made-up ones, or our own tickets."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vcfcore.training.course import FIND_THE_FAULT, OWN_TICKETS
from vcfcore.training.judging import PosedTicket
from vcfcore.training.made_up.planting import ticket_to_judge
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS, practice_problem
from vcfcore.training.own.posing import posed_ticket_of, problem_of
from vcfcore.training.own.shelf import Shelved
from vcfcore.training.problem import Problem

MOST_PROBLEMS = 999_999
ANY_TOPIC = ""


def topics_offered(is_judged: bool, has_own_tickets: bool) -> dict[str, str]:
    """Each one's title. Only a ticket that is judged can be of any topic."""
    titles = {topic: TOPICS[topic].title for topic in (JUDGED_TOPICS if is_judged else TOPICS)}
    if is_judged:
        titles = {ANY_TOPIC: "Any ticket"} | titles
    return titles | ({OWN_TICKETS: OWN_TICKETS} if has_own_tickets else {})


class Source(NamedTuple):
    """Its problems are numbered from 1. They are filled in and are to be judged, or else they are to be worked."""

    topic: str
    is_judged: bool
    units: str
    set_number: int
    own: Sequence[Shelved] = ()

    @property
    def problem_count(self) -> int:
        return len(self.own) if self.topic == OWN_TICKETS else MOST_PROBLEMS

    @property
    def recorded_as(self) -> str:
        """The topic in a trainee's record."""
        return FIND_THE_FAULT if self.is_judged and self.topic != OWN_TICKETS else self.topic

    def key(self, number: int) -> str:
        """What tells a problem from the others that are recorded under the same topic."""
        if self.topic == OWN_TICKETS:
            return f"{'judged' if self.is_judged else 'worked'}/{self.own[number - 1].key}"
        of_the_topic = f"{self.topic}/" if self.is_judged and self.topic else ""
        return f"{of_the_topic}{self.units}/{self.set_number}/{number}"

    def keys_in_turn(self) -> Iterator[str]:
        return map(self.key, range(1, self.problem_count + 1))

    def problem(self, number: int) -> Problem:
        if self.topic == OWN_TICKETS:
            return problem_of(self.own[number - 1].ticket)
        return practice_problem(self.topic, self.units, self.set_number, number)

    def ticket(self, number: int) -> PosedTicket:
        if self.topic == OWN_TICKETS:
            return posed_ticket_of(self.own[number - 1].ticket)
        return ticket_to_judge(self.topic, self.units, self.set_number, number)
