"""The causes that can be named, and what is found out about a ticket."""

from collections.abc import Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import Any, NamedTuple

from vcfcore.calculations.answers import Owner
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.units import Quantity
from vcfcore.worksheets.entries import Forced
from vcfcore.worksheets.settlement import Money

SLIPS = {
    "ctl-omitted": "temperature correction left out",
    "ctl-inverted": "temperature correction inverted",
    "meter-factor-omitted": "meter factor left out",
    "meter-factor-inverted": "meter factor inverted",
    "cpl-omitted": "pressure correction left out",
    "sw-omitted": "S&W left out",
    "sw-as-fraction": "S&W a hundred times off",
    "free-water-omitted": "free water left in",
    "shell-omitted": "shell correction left out",
    "roof-sign": "roof adjustment with the wrong sign",
    "air-vacuo": "in air and in vacuo confused",
    "asphalt-column": "wrong asphalt column",
    "sample-temperature-as-line": "sample and line temperatures confused",
    "observed-as-base": "observed and base gravity confused",
    "commodity": "wrong commodity",
    "base-temperature": "wrong base temperature",
    "psia": "gauge and absolute pressure confused",
    "cts-omitted": "prover's CTS left out",
    "cps-omitted": "prover's CPS left out",
    "area-for-cubical": "area coefficient used for the cubical",
    "k-multiplied": "K-factor multiplied by the meter factor",
    "conditions-swapped": "prover and meter conditions swapped",
    "trim-omitted": "trim or list correction left out",
    "trim-sign": "trim or list with the wrong sign",
    "tank-omitted": "a tank missing from the total",
    "wrong-total": "a wrong total",
    "vef-multiplied": "multiplied by the VEF",
    "vef-voyages": "voyages not dropped from the VEF",
    "typo": "a mistyped figure",
}
# In place of a slip's words.
NO_CAUSE = "no cause found"
NOT_SEARCHED = "cause not yet looked for"
# The slips by which a correction is left out.
OMISSIONS = frozenset(cause for cause in SLIPS if cause.endswith("-omitted"))
UNKNOWN = ""  # as the cause of a fault
_NOTHING: Mapping[str, Any] = MappingProxyType({})


def capitalised(words: str) -> str:
    """A cause's words at the start of a sentence. `str.capitalize` would spoil the CTL or S&W among them."""
    return words[:1].upper() + words[1:]


class Assumption(NamedTuple):
    """One departure from our working. `words` completes "The ticket matches if …".

    `rarity` is the negative logarithm of how often it is met, so rarities add up. The scale is this program's own.
    """

    cause: str
    words: str
    changes: Mapping[str, str] = _NOTHING
    forced: Forced = _NOTHING
    rarity: float = 0.0
    may_show_right: tuple[str, ...] = ()  # a ticket can show a figure correctly and still not use it
    stated_as: Mapping[str, str] = _NOTHING  # a stated line, and the line of ours that it really is
    tolerated: tuple[str, ...] = ()  # stated lines that no longer have to match
    rounding_margin: Decimal = Decimal(0)  # between the figure that the ticket carried on and the one that it shows
    line: str = ""  # where it first shows
    remainder: str = ""  # what it leaves of that line's difference, if it only comes close
    is_known: bool = False  # a convention that needs no proof: the issuer's, or one that the ticket's units show
    needs_asking: bool = False  # a convention that a stated factor shows too easily by chance
    last_digit: tuple[str, ...] = ()  # stated lines that may be one unit of their last digit off
    keying: str = ""  # of a typo, what became of its digits
    where: str = ""  # in a survey, as "in tank 2P"
    also_at: tuple[str, ...] = ()  # the lines of other tanks at which the same slip first shows

    @property
    def setting(self) -> dict[str, str]:
        """Of a convention, the entry that chooses it. Any further change only follows from that one."""
        return dict(list(self.changes.items())[:1])

    def clashes_with(self, other: "Assumption") -> bool:
        shared = self.changes.keys() & other.changes.keys() or self.forced.keys() & other.forced.keys()
        return bool(shared) or self.cause == other.cause


class Hypothesis(NamedTuple):
    """How a ticket may have been worked. `facts` are about its meter, which the figures alone cannot show."""

    conventions: tuple[Assumption, ...] = ()
    faults: tuple[Assumption, ...] = ()
    facts: tuple[Assumption, ...] = ()

    def with_faults(self, *faults: Assumption) -> "Hypothesis":
        return Hypothesis(self.conventions, (*self.faults, *faults), self.facts)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return (*self.faults, *self.facts, *self.conventions)

    @property
    def unconfirmed(self) -> list[Assumption]:
        """The conventions that the issuer could be asked about."""
        return [each for each in self.conventions if each.changes and not each.is_known]

    @property
    def conventions_rarity(self) -> float:
        return sum(assumption.rarity for assumption in self.conventions)

    @property
    def adoptable(self) -> dict[str, str]:
        return {name: text for assumption in self.conventions for name, text in assumption.changes.items()}

    @property
    def settings(self) -> dict[str, str]:
        return {name: text for convention in self.conventions for name, text in convention.setting.items()}

    @property
    def causes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(assumption.cause for assumption in self.assumptions))


class Explanation(NamedTuple):
    """An account of the whole ticket.

    `kind` is "query" if the figures cannot decide whether the ticket is right; otherwise "slip" if there is a slip
    among its `causes`, else "convention". `adoptable` holds the entries that take over the ticket's conventions.
    """

    cause: str
    text: str
    kind: str
    adoptable: Mapping[str, str]
    with_convention: str = ""  # the first convention that the slips need beside them
    causes: tuple[str, ...] = ()


class Fault(NamedTuple):
    """An error at the line where it enters. `effect` is its part of the difference in what is sold."""

    line: str
    cause: str
    text: str
    effect: Quantity | None = None
    money: Money | None = None


class Question(NamedTuple):
    """What would decide a query. `yes` and `no` are the entries that give each answer.

    A batch asks it once for each `owner`. The answer can be saved for any of `named_owners`.
    """

    asked: str
    slip: str  # what went wrong if the answer is no, where that is known
    consequence: str
    yes: Mapping[str, str]
    no: Mapping[str, str]
    owner: Owner
    named_owners: tuple[Owner, ...]
    is_wrong_if_yes: bool = False

    @property
    def text(self) -> str:
        return self.with_consequence(self.consequence)

    def with_consequence(self, consequence: str) -> str:
        if self.is_wrong_if_yes:
            return f"{self.asked} If so, {consequence}."
        if not self.slip:
            return f"{self.asked} If not, {consequence}."
        comma = "," if "," in self.slip else ""
        return f"{self.asked} If not, {self.slip}{comma} and {consequence}."


class Diagnosis(NamedTuple):
    """`outcome` is None with nothing stated. `reason` is the question, the likeliest cause, or what was not checked.

    `marks` gives each differing line as "convention", "query", "fault" or "follows".
    """

    outcome: Outcome | None
    reason: str = ""
    explanations: tuple[Explanation, ...] = ()
    question: Question | None = None
    faults: tuple[Fault, ...] = ()
    possible_causes: tuple[str, ...] = ()
    marks: Mapping[str, str] = _NOTHING
    conventions: str = ""  # the issuer's, in words
    hypothesis: Hypothesis = Hypothesis()
    clearing: tuple[Hypothesis, ...] = ()  # every likely set of conventions that gives the whole ticket
