"""A test that a trainer sets, and the short code that gives the same test on any machine.

The code holds only the settings, and the tickets are drawn from them. So a change that draws other tickets for the
same code must raise CODE_FORMAT.
"""

import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from vcfcore.errors import InputError, quoted
from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.judging import PosedTicket
from vcfcore.training.made_up.dice import Dice
from vcfcore.training.made_up.planting import USUAL_OUTCOMES, drawn_ticket
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS

CODE_FORMAT = 1
LENGTHS = range(1, 31)
PASS_PERCENTS = range(50, 101, 5)
VARIANTS = range(1000)
UNITS = {"us": "US", "metric": "metric"}
# Crockford's base 32, which leaves out the letters that are taken for digits.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOK_ALIKES = str.maketrans("OIL", "011")
_GROUPS = 3
_GROUP_LENGTH = 3
_FORMATS = range(4)
_TOPIC_SETS = range(2**12)  # a bit for each of JUDGED_TOPICS, with room for two more
# The last two characters make the whole a multiple of this prime, which shows any one wrong or swapped character.
_CHECK_PRIME = 1021
_CHECK_ROOM = len(_ALPHABET) ** 2
_RAREST_FIRST = (Outcome.QUERY, Outcome.CONVENTION, Outcome.DIFFERS, Outcome.AGREES)
_SETTINGS = (_FORMATS, _TOPIC_SETS, LENGTHS, PASS_PERCENTS, range(len(UNITS)), VARIANTS)  # in a code, the first last


@dataclass(frozen=True)
class SetTest:
    topics: tuple[str, ...]  # in the order of JUDGED_TOPICS
    length: int
    units: str
    pass_percent: int
    variant: int  # which of the tests that have these settings

    @property
    def code(self) -> str:
        topic_set = sum(2 ** JUDGED_TOPICS.index(topic) for topic in self.topics)
        values = (CODE_FORMAT, topic_set, self.length, self.pass_percent, list(UNITS).index(self.units), self.variant)
        number = 0
        for value, possible in reversed(list(zip(values, _SETTINGS, strict=True))):
            number = number * len(possible) + possible.index(value)
        number *= _CHECK_ROOM
        return _written(number + -number % _CHECK_PRIME)

    @property
    def description(self) -> str:
        kinds = ", ".join(TOPICS[topic].title for topic in self.topics)
        tickets = "1 ticket" if self.length == 1 else f"{self.length} tickets"
        return f"{tickets} in {UNITS[self.units]} units and a pass mark of {self.pass_percent} %. Topics: {kinds}."

    def _outcomes(self, dice: Dice) -> list[Outcome]:
        possible = {outcome for topic in self.topics for outcome in TOPICS[topic].outcomes}
        outcomes: list[Outcome] = []
        while len(outcomes) < self.length:
            outcomes += [each if each in possible else Outcome.AGREES for each in dice.shuffled(USUAL_OUTCOMES)]
        return outcomes[: self.length]

    @cached_property
    def _plan(self) -> list[tuple[str, Outcome]]:
        """Each ticket's topic and outcome. The outcomes that few topics can have choose first."""
        dice = Dice(self.code, self.units)
        outcomes, topics = self._outcomes(dice), dice.shuffled(self.topics)
        uses, plan = Counter[str](), []
        for outcome in sorted(outcomes, key=_RAREST_FIRST.index):
            topic = min((each for each in topics if outcome in TOPICS[each].outcomes), key=uses.__getitem__)
            uses[topic] += 1
            plan.append((topic, outcome))
        return dice.shuffled(plan)

    def topic_of(self, index: int) -> str:
        return self._plan[index][0]

    def ticket(self, index: int) -> PosedTicket:
        return drawn_ticket(Dice(f"{self.code}/{index}", self.units), *self._plan[index])


def _written(number: int) -> str:
    characters = ""
    for _ in range(_GROUPS * _GROUP_LENGTH):
        number, digit = divmod(number, len(_ALPHABET))
        characters = _ALPHABET[digit] + characters
    return "-".join(characters[at : at + _GROUP_LENGTH] for at in range(0, len(characters), _GROUP_LENGTH))


def _refusal(code: str, complaint: str) -> InputError:
    return InputError("code", f"The test's code {quoted(code)} {complaint}")


def _number_in(code: str) -> int:
    plain = unicodedata.normalize("NFKC", code).upper().translate(_LOOK_ALIKES)
    characters = [character for character in plain if character.isalnum()]
    if len(characters) != _GROUPS * _GROUP_LENGTH:
        raise _refusal(code, "does not have nine letters and digits. Type it as the trainer gave it.")
    number = 0
    for character in characters:
        number = number * len(_ALPHABET) + _ALPHABET.find(character)
    if number % _CHECK_PRIME or not set(characters) <= set(_ALPHABET):
        raise _refusal(code, "has a wrong letter or digit. Compare it with the one that the trainer gave.")
    return number // _CHECK_ROOM


def read_code(code: str) -> SetTest:
    """In any letter case, with or without its dashes. Raises InputError."""
    number, values = _number_in(code), []
    for possible in _SETTINGS:
        number, at = divmod(number, len(possible))
        values.append(possible[at])
    code_format, topic_set, length, pass_percent, units, variant = values
    if code_format != CODE_FORMAT or number or not 0 < topic_set < 2 ** len(JUDGED_TOPICS):
        raise _refusal(code, "is not of this version of VCF Desk. Ask the trainer to set it with this one.")
    topics = tuple(topic for bit, topic in enumerate(JUDGED_TOPICS) if topic_set >> bit & 1)
    return SetTest(topics, length, list(UNITS)[units], pass_percent, variant)
