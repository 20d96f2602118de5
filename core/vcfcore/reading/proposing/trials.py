"""Proposing, step 2: each way of taking the figures is worked on a few rows, through the real calculation.

The way under which most stated lines follow is taken. Guesses are tried only while no way is exact.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from statistics import fmean

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.quantities.units import AMOUNTS
from vcfcore.reading.applying import Applier, FindTank
from vcfcore.reading.fields import OBSERVED, kind_of
from vcfcore.reading.layout import NOT_USED, Layout, Use
from vcfcore.reading.proposing.candidates import Candidate, Option, Terms
from vcfcore.reading.proposing.constants import Constants, Uses
from vcfcore.reading.proposing.matching import EXACT, NEAR, LineChooser, Match
from vcfcore.reading.stand_ins import Worked, worked_with_stand_ins
from vcfcore.reading.tables import RUNS, Table
from vcfcore.worksheets.entries import Context

_ROWS = 7
_MOST_WAYS = 120  # for each number of guesses
_MOST_STEPS = 20_000  # of the search for ways
_MOST_GUESSES = 3
# A score counts the stated figures that follow exactly.
_WORTH_OF_BEING_WORKED = 3.0
_COST_OF_A_MISSING_ENTRY = 2.0
_COST_OF_AN_AMOUNT_LEFT_OVER = 0.1
_TIE = 0.05
_NOT_WHAT_IS_SOLD = ("iv", "gov", "tov", "sw_volume", "roof", "free_water")
_NET_VOLUMES = ("nsv", "standard_volume")
_RESULTS_OF_A_TRANSFER = ("transferred_nsv", "transferred_mass_air")
_RESULTS = (*_NET_VOLUMES, "mass_air", "metered_mass")
_DENSITY_LINES = ("stated_api60", "stated_rd60", "stated_base_density")

Way = dict[Candidate, Option]


@dataclass
class Trial:
    """One way of taking the figures, and how the `rows` come out under it."""

    calculation: Calculation
    candidates: Sequence[Candidate]
    way: Way
    constants: Constants
    rows: Sequence[list[str]]
    mark: str
    worked: list[Worked]
    matches: dict[Candidate, Match]

    @cached_property
    def uses(self) -> dict[Candidate, Use]:
        return {each: found.use for each, found in (self.way | self.matches).items()}

    @cached_property
    def missing(self) -> list[str]:
        """The entries that no row has."""
        worked = [each for each in self.worked if each.lines or each.missing]
        return [name for name in worked[0].missing if all(name in each.missing for each in worked)] if worked else []

    @cached_property
    def amounts_left_over(self) -> int:
        """The clearly labelled volumes and weights that have no use."""
        amounts = (each for each in self.candidates if each.is_clear and each.seen.label.is_of_an_amount)
        return sum(each not in self.uses for each in amounts)

    @cached_property
    def score(self) -> float:
        workable = fmean(bool(each.lines) for each in self.worked)
        following = sum(match.score for match in self.matches.values())
        cost = _COST_OF_A_MISSING_ENTRY * len(self.missing) + _COST_OF_AN_AMOUNT_LEFT_OVER * self.amounts_left_over
        return following + _WORTH_OF_BEING_WORKED * workable - cost

    @property
    def is_workable(self) -> bool:
        return any(each.lines for each in self.worked)

    @cached_property
    def sold(self) -> list[Match]:
        """The stated volumes at base, and the weights."""
        amounts = (each for each in self.matches.values() if kind_of(self.calculation, each.use.field) in AMOUNTS)
        return [match for match in amounts if not match.use.field.endswith(_NOT_WHAT_IS_SOLD)]

    @cached_property
    def is_borne_out(self) -> bool:
        """Whether most rows come out right. A guess on a single ticket must give it to the last digit."""
        has_a_guess = any(option.is_guess for option in self.way.values())
        least = EXACT if has_a_guess and len(self.rows) == 1 else NEAR
        nets = [match for match in self.sold if match.use.field.endswith(_NET_VOLUMES)]
        return any(match.mostly(least) for match in nets or self.sold or self.matches.values())

    @cached_property
    def is_exact(self) -> bool:
        """Whether every stated figure follows to its last digit: on the one ticket, or on most of the others."""
        rows = {at for match in self.sold or self.matches.values() for at in match.closeness}
        exact = sum(all(match.closeness.get(at, EXACT) == EXACT for match in self.matches.values()) for at in rows)
        return not self.missing and exact > 0 and 2 * exact > len(self.rows) - 1

    @cached_property
    def result_lines(self) -> list[str]:
        """Those that a ticket may be sold on."""
        names = {name for each in self.worked for name in each.lines}
        of_a_transfer = [name for name in _RESULTS_OF_A_TRANSFER if name in names]
        return of_a_transfer or [name for name in _RESULTS if name in names]

    @cached_property
    def results(self) -> list[tuple[object, str]]:
        """What the rows come to, by which two ways are told to be the same."""
        lines = (each.lines.get(name) for each in self.worked for name in (*self.result_lines, "ctl", "vcf"))
        return [(line.value, line.unit) for line in lines if line]


def tied_with(best: Trial, trials: Sequence[Trial]) -> list[Trial]:
    """The other ways that fit as well, and give another result."""
    fitting = (each for each in trials if each.is_workable and each.score >= best.score - _TIE)
    return [each for each in fitting if each.results != best.results]


class _Ways:
    """Every way of giving the figures their entries. One that must be an entry is left out only if it is displaced."""

    def __init__(self, candidates: Sequence[Candidate]) -> None:
        self._open = [each for each in candidates if each.entries]
        free = (each for each in self._open if not each.is_chosen)
        self._may_be_left_out = {each for each in free if each.need_not_be_an_entry or self._is_contested(each)}
        self._steps = 0

    def with_guesses(self, count: int) -> Iterator[Way]:
        self._steps = 0
        return islice(self._from(0, {}, {}, count), _MOST_WAYS)

    def _is_contested(self, candidate: Candidate) -> bool:
        others = [option for each in self._open if each is not candidate for option in each.named]
        return all(any(not other.agrees_with(option.terms) for other in others) for option in candidate.named)

    def _leaves_one_out(self, way: Way, terms: Terms) -> bool:
        left_out = (each for each in self._open if each not in way and not each.need_not_be_an_entry)
        return any(option.agrees_with(terms) for each in left_out for option in each.named)

    def _from(self, at: int, way: Way, terms: Terms, guesses_left: int) -> Iterator[Way]:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            return
        if at == len(self._open):
            if not guesses_left and not self._leaves_one_out(way, terms):
                yield way
            return
        candidate = self._open[at]
        options = [each for each in candidate.entries if each.agrees_with(terms) and guesses_left >= each.is_guess]
        for option in options:
            longer = way | {candidate: option}
            yield from self._from(at + 1, longer, {**terms, **option.terms}, guesses_left - option.is_guess)
        if candidate in self._may_be_left_out or not options:
            yield from self._from(at + 1, way, terms, guesses_left)


def _may_state_a_line(candidate: Candidate, has_a_sample: bool) -> bool:
    """A density at base is a line to check only where it was worked out from a sample."""
    if candidate.lines and candidate.lines[0].field in _DENSITY_LINES:
        return has_a_sample or candidate.is_chosen
    return bool(candidate.lines or candidate.witnessed)


class Trials:
    """`settled` is the layout so far: the calculation, the decimal mark, and the figures that are only names."""

    def __init__(
        self, table: Table, settled: Layout, constants_for: Callable[[Uses], list[Constants]], find_tank: FindTank
    ) -> None:
        count, is_a_proving = len(table.rows), settled.repeats == RUNS
        picked = range(count) if is_a_proving else sorted({count * at // _ROWS for at in range(_ROWS)})
        self._sample = replace(table, rows=[table.rows[at] for at in picked])
        self._rows = self._sample.rows[:1] if is_a_proving else self._sample.rows  # one for each ticket
        self._settled, self._constants_for, self._context = settled, constants_for, Context(find_tank)

    def best(self, candidates: Sequence[Candidate]) -> list[Trial]:
        """The best trial, and then the others that have as many guesses."""
        ways = _Ways(candidates)
        best = self._ranked(candidates, list(ways.with_guesses(0)) or [{}])
        for guesses in range(1, _MOST_GUESSES + 1):
            if best[0].is_exact and best[0].sold:
                break
            trials = self._ranked(candidates, ways.with_guesses(guesses))
            if trials and trials[0].is_borne_out and trials[0].score > best[0].score + _TIE:
                best = trials
        return best

    def _ranked(self, candidates: Sequence[Candidate], ways: Iterable[Way]) -> list[Trial]:
        trials = [trial for way in ways for trial in self._trials(candidates, way)]
        return sorted(trials, key=lambda trial: -round(trial.score, 6))

    def _trials(self, candidates: Sequence[Candidate], way: Way) -> Iterator[Trial]:
        calculation, mark = CALCULATIONS[self._settled.calculation], self._settled.decimal_mark
        uses = {each.label: option.use for each, option in way.items()}
        has_a_sample = any(use.field in (OBSERVED, "density_temperature") for use in uses.values())
        stating = [each for each in candidates if each not in way and _may_state_a_line(each, has_a_sample)]
        entries = {each.seen: option.use for each, option in way.items() if option.use != NOT_USED}
        for constants in self._constants_for(entries):
            worked = self._worked(uses, constants)
            # A proving's labels each name one line, so there is nothing to choose by its figures.
            lines = [{} if self._settled.repeats == RUNS else each.lines for each in worked]
            matches = LineChooser(self._rows, lines, mark).choose(stating)
            yield Trial(calculation, candidates, way, constants, self._rows, mark, worked, matches)

    def _worked(self, uses: Mapping[str, Use], constants: Constants) -> list[Worked]:
        layout = replace(self._settled, uses={**self._settled.uses, **uses}, constants=constants)
        applier = Applier(self._sample, layout, self._context.find_tank)
        return [self._work(applier, at) for at in range(len(self._rows))]

    def _work(self, applier: Applier, at: int) -> Worked:
        try:
            read = applier.read(at)
        except InputError as error:
            return Worked({}, [], error.field)
        if not read.texts:
            return Worked({}, [])
        return worked_with_stand_ins(CALCULATIONS[read.calculation], read.texts, self._context)
