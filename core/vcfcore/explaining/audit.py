"""Goes down a ticket line by line, as an auditor does.

Each stated line is held against the ticket's own earlier figures. Where it does not follow, the accounts so far branch:
other conventions, a slip, two slips, a typo, or an error of no known cause that is carried on or dropped. The few
likeliest accounts go on to the next line.

An account's cost is the negative logarithm of its likelihood. An arbitrary error of d last places is taken to be
spread evenly over two powers of ten, up or down, so it lands on any one figure with a chance of 1 / (9.2 d). A slip is
named only where it is likelier than that, counting the other slips that were tried on the same line.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations, takewhile
from typing import NamedTuple

from vcfcore.explaining.case import Case, Recalculation, is_amount
from vcfcore.explaining.causes import UNKNOWN, Assumption, Hypothesis
from vcfcore.explaining.conventions import Choice, choices_for
from vcfcore.explaining.search import ConventionSearch
from vcfcore.explaining.slips import possible_slips
from vcfcore.explaining.typos import hidden_typos, in_words, is_telling, typos_of
from vcfcore.liquids.fields import SAMPLE
from vcfcore.quantities.units import Quantity
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.lines import CLOSING

# Costs, on the scale of an assumption's rarity.
_SLIP_COST = 4.0
_SECOND_SLIP_COST = 2.6  # less than the first: who makes one slip is likelier to make another
_STATED_TYPO_COST = 4.5
_ROUNDING_LEFT_COST = 5.0  # of a last digit or two that a slip leaves unexplained
_LEAST_UNKNOWN_COST = 6.5  # so that conventions are preferred however small the difference
_CHANCE_FIT_COST = 0.6  # beyond an unknown error's, so that a slip which may fit by chance is not named
_NOT_CARRIED_ON_COST = 0.3  # a wrong figure is more often used by the next line than not
_COST_MARGIN = 4.0  # an account that costs this much more than the best is dropped
_MOST_RARITY = 12.0  # of a set of conventions that is still believed
_LIKE_THE_COMMONEST = 1.0  # a set of conventions that is no rarer than this beside the commonest is kept too
_FACT_BEFORE_SLIP = 0.1  # a fact about the meter is as likely as the slip that it looks like, and is listed first

# A slip is named only if the difference is this much less likely to have come by chance.
_EVIDENCE_NEEDED = 2.6  # in a volume or a weight
_EVIDENCE_NEEDED_IN_A_FACTOR = 0.5  # which has fewer digits to show it in
_EVIDENCE_FOR_A_HIDDEN_TYPO = 2.0
_DOUBT_OF_A_HIDDEN_TYPO = 1.5
_DOUBT_OF_A_LONE_FIGURE = 1.2  # no other line then shows which of several conventions a slip was made under
_SPREAD_OF_ERRORS = 9.2  # two powers of ten, up or down: 4 ln 10
_STEPS_OF_A_WRONG_WORD = 30.0  # a word has no last place, so it counts as a difference of this many

# The share of a difference that a slip may leave and still be said to come close.
_CLOSE = Decimal("0.05")
_CLOSE_IN_A_RESULT = Decimal("0.004")

# The work is bounded by counts and not by time, so that the answer is the same on every machine.
_ACCOUNTS_KEPT = 6  # from one line to the next
_SLIPS_SEARCHED = 4  # the nearest ones, each under other conventions
_PAIRS_TRIED = 12
_RUNS_TO_CLEAR = 500
_RUNS_TO_AUDIT = 260
_RUNS_AT_A_LINE = 80
_RUNS_FOR_A_SLIP = 30


class Account(NamedTuple):
    """A hypothesis, and how unlikely it is."""

    hypothesis: Hypothesis
    faults_cost: float = 0.0

    @property
    def cost(self) -> float:
        return self.faults_cost + self.hypothesis.conventions_rarity

    @property
    def is_whole(self) -> bool:
        """Whether every fault has a known cause."""
        return all(fault.cause for fault in self.hypothesis.faults)


def _cost_of(slips: Sequence[Assumption]) -> float:
    if not slips:
        return 0.0
    return _SLIP_COST + _SECOND_SLIP_COST * (len(slips) - 1) + sum(slip.rarity for slip in slips)


def _shown_right(case: Case, before: Recalculation, slip: Assumption) -> tuple[str, ...]:
    """The lines that the ticket shows as they are without the slip, and may then not have used."""
    names = (prefix + line for line in slip.may_show_right for prefix in case.prefixes)
    return tuple(name for name in names if name in case.stated and not before.gap(name))


def carried_on(case: Case, found: Comparison, cause: str = UNKNOWN, words: str = "") -> Assumption:
    """The ticket's own figure for a line, to be used by the lines after it."""
    name, line, entries = found.line.name, found.line, case.entries
    prefix = CLOSING if name.startswith(CLOSING) else ""
    assumption = Assumption(cause, words, tolerated=(name,), line=name)
    if found.stated is None:
        is_entry = name in entries.fields and found.typed.upper() in entries.fields[name].options
        return assumption._replace(changes={name: found.typed.upper()}) if is_entry else assumption
    typed = entries.typed(*found.stated)
    before = (*takewhile(lambda other: other != name, case.stated), name)
    if name == "corrected_reading":
        return assumption._replace(changes={"reading": typed, "meniscus_correction": "", "certificate_correction": ""})
    if name.removeprefix(prefix) in ("api60", "rd60", "base_density") and "density" in entries.fields:
        sample = {prefix + each: "" for each in SAMPLE if each != "glass_correction"}
        return assumption._replace(changes=sample | {prefix + "density": typed}, tolerated=before)
    size = line.number / found.ours if found.stated.unit != line.unit and found.ours else Decimal(1)
    return assumption._replace(forced={name: found.stated.number * size}, rounding_margin=found.last_place * size / 2)


class _LineAudit:
    """The branches of one account, at one stated line that does not follow from it."""

    def __init__(self, audit: "Audit", account: Account, names: list[str], highest_cost: float) -> None:
        self.audit, self.case, self.account, self.hypothesis = audit, audit.case, account, account.hypothesis
        self.names, self.name, self.highest_cost = names, names[-1], highest_cost
        self.worked = self.case.worked(self.hypothesis)
        self.gap, self.step = self.worked.gap(self.name), self.case.step_of(self.name)
        self.is_result = is_amount(self.name) and not self.name.endswith(("roof", "free_water", "tov"))
        steps = float(abs(self.gap) / self.step) if self.gap.is_finite() else _STEPS_OF_A_WRONG_WORD
        surprise = math.log(_SPREAD_OF_ERRORS * max(steps, 1.0))
        self.evidence = surprise - (_EVIDENCE_NEEDED if self.is_result else _EVIDENCE_NEEDED_IN_A_FACTOR)
        self.unknown_cost = max(_LEAST_UNKNOWN_COST, self.evidence + _SLIP_COST)

    def _account(self, hypothesis: Hypothesis, cost: float) -> Account:
        return Account(hypothesis, self.account.faults_cost + cost)

    def _placed(self, slip: Assumption) -> Assumption:
        """The slip as one that first shows at this line."""
        return slip._replace(line=self.name, tolerated=_shown_right(self.case, self.worked, slip))

    def _judged(self, slips: Sequence[Assumption], doubt: float, searching: bool = False) -> Iterator[Account]:
        """The account with these slips, under the conventions that they need. The match must outweigh `doubt`."""
        case, hypothesis, before = self.case, self.hypothesis.with_faults(*slips), self.hypothesis.conventions_rarity
        cost = _cost_of(slips)
        spare = self.evidence - doubt
        for_conventions = spare - _DOUBT_OF_A_LONE_FIGURE if len(case.stated) == 1 else spare
        highest_cost = min(before + max(for_conventions, 0), self.highest_cost - self.account.faults_cost - cost)
        fitting = [
            each for each in (Hypothesis((), hypothesis.faults), hypothesis) if case.worked(each).fits(self.names)
        ]
        if not fitting and searching and self.audit.may_search and slips[0].cause:
            fitting = self.audit.conventions.fitting(
                hypothesis, self.names, highest_cost, _RUNS_FOR_A_SLIP, seldom=False
            )
        if fitting:
            found = case.worked(fitting[0]).compared(self.name)
            left = found.difference if found and found.tolerated else Decimal(0)
            cost += self._looseness(left)
            is_chance = spare < self._looseness(left) and slips[0].cause != UNKNOWN
            yield self._account(fitting[0], max(cost, self.unknown_cost + _CHANCE_FIT_COST) if is_chance else cost)
        elif searching and len(slips) == 1 and slips[0].cause not in ("typo", UNKNOWN):
            yield from self._close(slips[0], cost, spare)

    def _looseness(self, left: Decimal) -> float:
        """How much easier a match is by chance, when this much may be left of the difference."""
        return math.log(max(1.0, float(2 * abs(left) / self.step)))

    def _close(self, slip: Assumption, cost: float, spare: float) -> Iterator[Account]:
        """The account with a slip that explains nearly all of the difference."""
        worked = self.case.worked(self.hypothesis.with_faults(slip))
        left, found = worked.gap(self.name), worked.compared(self.name)
        if not (found and found.stated and left.is_finite() and worked.fits(self.names[:-1])):
            return
        doubt = self._looseness(left) + 1
        if abs(left) <= abs(self.gap) * (_CLOSE_IN_A_RESULT if self.is_result else _CLOSE) and doubt <= spare:
            own = carried_on(self.case, found)
            close = slip._replace(
                forced={**slip.forced, **own.forced},
                tolerated=(*slip.tolerated, self.name),
                rounding_margin=own.rounding_margin,
                remainder=f"{Quantity(abs(left), found.stated.unit)} in {found.line.in_prose}",
            )
            yield self._account(self.hypothesis.with_faults(close), cost + doubt)

    def by_slips(self, searching: bool) -> list[Account]:
        """One slip; failing that, and if `searching`, one under other conventions, and two at once."""
        case, tried, rivals = self.case, list[tuple[Assumption, Decimal]](), set[Decimal]()
        for slip in map(self._placed, self.audit.slips):
            if any(fault.cause and slip.clashes_with(fault) for fault in self.hypothesis.faults):
                continue
            worked = case.worked(self.hypothesis.with_faults(slip))
            if (left := worked.gap(self.name)) != self.gap:
                tried.append((slip, left))
                is_alike = not self.gap.is_finite() or abs(self.gap - left) <= 10 * abs(self.gap)
                if slip.cause and is_alike and worked.fits(self.names[:-1]):
                    rivals.add(left)
        tried.sort(key=lambda each: abs(each[1]))
        doubt = math.log(max(len(rivals), 1))
        near = [slip for slip, left in tried if abs(left) <= abs(self.gap) / 2 + 3 * self.step]
        found = [each for slip in near for each in self._judged([slip], doubt + slip.rarity)]
        if not searching or any(each.is_whole for each in found) or not self.gap.is_finite():
            return found
        moved = [(slip, self.gap - left) for slip, left in tried if slip.cause and left.is_finite()]
        pairs = [
            (miss, one, other)
            for (one, first), (other, second) in combinations(moved if len(case.stated) > 2 else (), 2)
            if (miss := abs(first + second - self.gap)) <= (abs(first) + abs(second)) / 3 + 2 * self.step
            and not one.clashes_with(other)
        ]
        for _, one, other in sorted(pairs, key=lambda each: each[0])[:_PAIRS_TRIED]:
            found += self._judged([one, other], doubt + (one.rarity + other.rarity) / 2)
        return found + [
            each for slip in near[:_SLIPS_SEARCHED] for each in self._judged([slip], doubt + slip.rarity, True)
        ]

    def by_hidden_typos(self) -> Iterator[Account]:
        if self.gap.is_finite() and self.evidence > _EVIDENCE_FOR_A_HIDDEN_TYPO and self.audit.may_search:
            for typo in hidden_typos(self.case, self.hypothesis, self.name):
                yield from self._judged([typo._replace(line=self.name)], typo.rarity + _DOUBT_OF_A_HIDDEN_TYPO, True)

    def by_its_own_figure(self) -> Iterator[Account]:
        """The ticket's figure is wrong in itself, and was carried on or not."""
        case, name, found = self.case, self.name, self.worked.compared(self.name)
        later = list(case.stated)[len(self.names) :]
        dropped = Assumption(UNKNOWN, "", tolerated=(name,), line=name)
        slipped = [at for at, fault in enumerate(self.hypothesis.faults) if fault.cause]
        if found and found.stated and slipped and abs(self.gap) <= 2 * self.step and is_amount(name):
            faults, left = (
                list(self.hypothesis.faults),
                f"{Quantity(abs(self.gap), found.stated.unit)} in {found.line.in_prose}",
            )
            faults[slipped[-1]] = faults[slipped[-1]]._replace(
                tolerated=(*faults[slipped[-1]].tolerated, name), remainder=left
            )
            yield self._account(Hypothesis(self.hypothesis.conventions, tuple(faults)), _ROUNDING_LEFT_COST)
        if found is None or case.stated[name].agrees:  # a line that is right is never accused
            yield self._account(self.hypothesis.with_faults(dropped._replace(line="")), _LEAST_UNKNOWN_COST)
            return
        kept = carried_on(case, found)
        with_it, without = (case.worked(self.hypothesis.with_faults(each)) for each in (kept, dropped))
        is_used = any(with_it.gap(each) != without.gap(each) for each in later)
        is_untouched = any(with_it.gap(each) and not without.gap(each) for each in later)
        kept_cost, dropped_cost = self.unknown_cost, self.unknown_cost + _NOT_CARRIED_ON_COST
        if found.stated and found.ours is not None:
            wrong = found.stated.number
            right = found.ours_as_stated
            if wrong in typos_of(right):
                keying = in_words(right, wrong)
                words = f"{found.line.in_prose} ({right:f}) was written as {wrong:f}, with {keying}"
                is_plain = is_telling(right, wrong, is_amount(name))
                if is_plain:
                    carried = ", and carried on" if is_used else ""
                    kept = kept._replace(cause="typo", words=words + carried, keying=keying)
                    kept_cost = _STATED_TYPO_COST
                if is_plain or (is_untouched and abs(self.gap) > 2 * self.step):
                    dropped = dropped._replace(cause="typo", words=words, keying=keying)
                    dropped_cost = _STATED_TYPO_COST
        if with_it.lines:
            yield self._account(self.hypothesis.with_faults(kept), kept_cost)
        if is_used or not with_it.lines:
            yield self._account(self.hypothesis.with_faults(dropped), dropped_cost)


class Audit:
    def __init__(
        self, case: Case, choices: Sequence[Choice] | None = None, slips: Sequence[Assumption] | None = None
    ) -> None:
        """Unless they are given, the conventions and the slips are all that the ticket leaves room for."""
        self.case, self.conventions = case, ConventionSearch(case, choices_for(case) if choices is None else choices)
        self.slips = list(possible_slips(case) if slips is None else slips)
        self._last_run = 0

    @property
    def may_search(self) -> bool:
        return len(self.case.runs) < self._last_run

    def clearing(self, facts: Hypothesis, runs: int = _RUNS_TO_CLEAR) -> list[Account]:
        """The accounts with these facts and no fault that give every stated figure, the commonest first."""
        names = list(self.case.stated)
        # A fact and a seldom convention together would fit too much, unless a stated factor shows the convention.
        seldom = not facts.facts or not all(map(is_amount, names))
        found = self.conventions.fitting(
            facts, names, _MOST_RARITY, min(runs, _RUNS_TO_CLEAR), _LIKE_THE_COMMONEST, seldom
        )
        return [
            Account(hypothesis, _cost_of(facts.facts) - _FACT_BEFORE_SLIP * len(facts.facts)) for hypothesis in found
        ]

    def with_slips(self, conventions: tuple[Assumption, ...], slips: Sequence[Assumption]) -> Account:
        """The account with these slips, each placed at the first stated line that it changes."""
        case, hypothesis = self.case, Hypothesis(conventions)
        for slip in slips:
            before = case.worked(hypothesis)
            slip = slip._replace(tolerated=_shown_right(case, before, slip))
            after = case.worked(hypothesis.with_faults(slip))
            line = next((name for name in case.stated if before.gap(name) != after.gap(name)), "")
            hypothesis = hypothesis.with_faults(slip._replace(line=line))
        return Account(hypothesis, _cost_of(slips))

    def single_slips(self, conventions: tuple[Assumption, ...], most_rarity: float = 0.0) -> list[Account]:
        """Each slip that gives every stated figure under these conventions, or others up to a rarity; likeliest first.

        An error with no name of its own counts only beside a named one, which it may then be likelier than.
        """
        names, fitting = list(self.case.stated), []
        for slip in self.slips:
            account = self.with_slips(conventions, [slip])
            if self.case.worked(account.hypothesis).fits(names):
                fitting.append(account)
            elif most_rarity:
                found = self.conventions.fitting(account.hypothesis, names, most_rarity, _RUNS_FOR_A_SLIP, seldom=False)
                fitting += [account._replace(hypothesis=each) for each in found[:1]]
        return sorted(fitting, key=lambda each: each.cost) if any(each.is_whole for each in fitting) else []

    def _branches(self, account: Account, names: list[str], highest_cost: float, is_best: bool) -> list[Account]:
        case, found = self.case, list[Account]()
        is_cleared_whole = not account.hypothesis.faults and len(names) == len(case.stated)  # that is `clearing`
        if (self.may_search or is_best) and not is_cleared_whole:
            most_rarity = min(
                highest_cost - account.faults_cost, account.hypothesis.conventions_rarity + _LEAST_UNKNOWN_COST
            )
            hypotheses = self.conventions.fitting(account.hypothesis, names, most_rarity, _RUNS_AT_A_LINE)
            found += [Account(hypothesis, account.faults_cost) for hypothesis in hypotheses[:1]]
        line = _LineAudit(self, account, names, min([highest_cost, *(each.cost + _COST_MARGIN for each in found)]))
        if account.faults_cost + _SLIP_COST <= line.highest_cost:
            one_more_slip = account.cost + _SLIP_COST + _COST_MARGIN / 2
            is_open = not found and one_more_slip <= highest_cost
            found += line.by_slips(is_open)
            found += line.by_its_own_figure()
            if is_open and not any(each.is_whole and each.cost <= one_more_slip for each in found):
                found += line.by_hidden_typos()
        return found

    def accounts(self, known: Hypothesis | None = None) -> list[Account]:
        """The likeliest accounts that have a fault in them, in order. All start from the faults that are `known`."""
        accounts, names = [Account(known or Hypothesis())], list[str]()
        self._last_run = len(self.case.runs) + _RUNS_TO_AUDIT
        for name in self.case.stated:
            names.append(name)
            stuck = [account for account in accounts if self.case.worked(account.hypothesis).gap(name)]
            accounts = [account for account in accounts if account not in stuck]
            for account in stuck:
                best = min((each.cost for each in accounts), default=math.inf)
                accounts += self._branches(account, list(names), best + _COST_MARGIN, account.cost < best)
            distinct: dict[object, Account] = {}
            for account in sorted(accounts, key=lambda each: each.cost):
                key = tuple((fault.words, *fault.forced, *fault.changes) for fault in account.hypothesis.faults)
                distinct.setdefault((key, *account.hypothesis.adoptable.items()), account)
            accounts = list(distinct.values())[:_ACCOUNTS_KEPT]
            accounts = [account for account in accounts if account.cost <= accounts[0].cost + _COST_MARGIN]
        return [account for account in accounts if any(fault.line for fault in account.hypothesis.faults)]
