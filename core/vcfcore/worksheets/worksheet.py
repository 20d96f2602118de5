"""The result of a calculation, and the builder that the calculations fill."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import TIES_AWAY, as_decimal, factor_places, rounded
from vcfcore.quantities.units import PLACES
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.entries import Entries, Forced, Reciprocal
from vcfcore.worksheets.lines import Line

_NONE: Mapping[str, str] = MappingProxyType({})
CTL_AS_USED = "ctl_as_used"  # can be forced like a line
_new_line = partial(tuple.__new__, Line)  # half the cost of Line(...), and a batch makes millions


class Basis(NamedTuple):
    """The method and the table that a worksheet rests on, and which of its lines are the answer."""

    method: str
    table: str  # the classic name, such as "Table 6A"
    headline: tuple[str, ...]  # the lines that are the answer, the final one last
    temperature: float | None = None  # of the operating point, on the base's scale


@dataclass(frozen=True, eq=False)
class Part:
    """One tank of a survey. Its `entries` are a tank ticket's; its `lines` have the survey's names."""

    prefix: str
    name: str
    grade: str
    entries: Entries
    lines: Mapping[str, Line]
    comparisons: tuple[Comparison, ...]
    notices: tuple[str, ...]
    conventions: tuple[str, ...]
    basis: Basis | None
    assumed: Mapping[str, str]
    is_empty: bool  # at every gauging
    liquid_name: str
    base: str
    barrels_per_m3: Mapping[str, Decimal | None]  # by side
    tank: Tank | None
    gauged_as: str  # "ullage" or "innage", or "" if its volume is typed
    lacks_a_trim: bool


def filled_or_all(parts: Sequence[Part]) -> Sequence[Part]:
    """The tanks that hold anything. If none does, the empty ones must give the units and the base."""
    return [part for part in parts if not part.is_empty] or parts


class Steps:
    """Collects lines, notices and conventions in the order of the working."""

    __slots__ = (
        "assumed",
        "barrels_per_m3",
        "conventions",
        "forced",
        "is_a_trial",
        "lacks_a_trim",
        "lines",
        "notices",
        "parts",
        "prefix",
        "with_weights",
    )

    def __init__(self, forced: Forced | None = None) -> None:
        self.barrels_per_m3: Decimal | None = None  # where a ticket's other unit is at another base too
        # Stated factors that are used as they are, for want of a temperature: the line, and its notice.
        self.assumed: Mapping[str, str] = _NONE
        self.lines: dict[str, Line] = {}
        self.notices: list[str] = []
        self.conventions: list[str] = []
        self.forced = forced
        self.prefix = ""
        self.with_weights = True  # a fifth of a ticket's work, which an explanation seldom needs
        self.is_a_trial = False  # of an explanation, which needs no notices
        self.parts: Sequence[Part] = ()
        self.lacks_a_trim = False  # although the tank has a table for it

    def add(
        self,
        name: str,
        unrounded: Decimal | float,
        unit: str,
        clause: str,
        describe: Callable[[], str],
        places: int | None = None,
        ties: str = TIES_AWAY,
    ) -> Line:
        name = self.prefix + name
        if places is None:
            places = PLACES[unit]
        if self.forced and name in self.forced:
            forced = self.forced[name]
            own = as_decimal(unrounded)
            unrounded = forced if isinstance(forced, Decimal) else forced.applied_to(own, rounded(own, places, ties))
        value = rounded(unrounded, places, ties)
        line = self.lines[name] = _new_line((name, value, unrounded, unit, clause, describe, ties, 0.0, None, "", None))
        return line

    def factor(
        self,
        name: str,
        unrounded: Decimal | float,
        convention: str,
        clause: str,
        describe: Callable[[], str],
        ties: str = TIES_AWAY,
    ) -> Decimal:
        """Adds a factor and returns it as the later lines use it."""
        line = self.add(name, unrounded, "", clause, describe, factor_places(convention, unrounded), ties)
        if convention == "none" or (self.forced and isinstance(self.forced.get(line.name), Decimal | Reciprocal)):
            return Decimal(str(line.unrounded))
        return line.number

    def as_used(self, figure: Decimal, name: str = CTL_AS_USED) -> Decimal:
        """A figure as the next step takes it. A ticket can show CTL correctly, say, and still misuse it."""
        forced = self.forced.get(self.prefix + name) if self.forced else None
        if forced is None:
            return figure
        return forced if isinstance(forced, Decimal) else forced.applied_to(figure, figure)

    def word(self, name: str, word: str, clause: str, describe: Callable[[], str]) -> None:
        name = self.prefix + name
        self.lines[name] = Line(name, word, math.nan, "", clause, describe)

    def take(self, other: "Steps", names: tuple[str, ...] | None = None) -> None:
        """Copies another's notices and conventions, and its lines or just the named ones."""
        for name in other.lines if names is None else names:
            if line := other.lines.get(name):
                self.lines[self.prefix + name] = line._replace(name=self.prefix + name) if self.prefix else line
        self.notices += other.notices
        self.conventions += other.conventions


class Worksheet:
    """An ordered, immutable list of lines. `sheet["ctl"]` gives one; iterating gives them all."""

    __slots__ = (
        "_lines",
        "assumed",
        "basis",
        "calculation",
        "comparisons",
        "conventions",
        "entries",
        "lacks_a_trim",
        "notices",
        "parts",
    )

    def __init__(
        self, calculation: str, entries: Entries, steps: Steps, basis: Basis, comparisons: tuple[Comparison, ...]
    ) -> None:
        self.calculation = calculation
        self.entries = entries
        self.basis = basis
        self.comparisons = comparisons
        self.assumed = steps.assumed
        self.notices = tuple(dict.fromkeys(steps.notices))
        self.conventions = tuple(dict.fromkeys(steps.conventions))
        self.parts, self.lacks_a_trim = steps.parts, steps.lacks_a_trim
        self._lines = steps.lines

    @property
    def outcome(self) -> Basis:
        """The earlier name of `basis`, kept for scripts. A ticket's outcome comes from `vcfcore.check`."""
        return self.basis

    def with_notices(self, notices: Iterable[str]) -> "Worksheet":
        """A copy that has these too."""
        noted = copy(self)
        noted.notices = (*self.notices, *notices)
        return noted

    @property
    def lines(self) -> Mapping[str, Line]:
        return MappingProxyType(self._lines)

    @property
    def verdict(self) -> str | None:
        """ "agrees" or "differs". None without stated figures, or where they agree with a factor that is assumed."""
        if self.differences:
            return "differs"
        return "agrees" if self.comparisons and not self.assumed else None

    @property
    def differences(self) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if not comparison.agrees]

    def __getitem__(self, name: str) -> Line:
        return self._lines[name]

    def __contains__(self, name: object) -> bool:
        return name in self._lines

    def __iter__(self) -> Iterator[Line]:
        return iter(self._lines.values())

    def __repr__(self) -> str:
        return f"<Worksheet {self.calculation}: {', '.join(f'{line.name}={line.text}' for line in self)}>"
