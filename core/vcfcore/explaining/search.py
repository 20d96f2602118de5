"""Tries each convention and slip, and keeps those that reproduce the ticket."""

from collections.abc import Iterable
from decimal import Decimal

from vcfcore.explaining.chance import is_more_than_chance
from vcfcore.explaining.conventions import convention_trials
from vcfcore.explaining.hints import hints_for
from vcfcore.explaining.slips import slip_trials
from vcfcore.explaining.trials import CAUSES, CONVENTIONS, Case, Explanation, Trial
from vcfcore.explaining.typos import hidden_typos, stated_typos
from vcfcore.worksheets.worksheet import Worksheet

_RANK = {cause: rank for rank, cause in enumerate(CAUSES)}
_Tried = list[tuple[Trial, Worksheet]]


def _run_all(case: Case, trials: Iterable[Trial]) -> _Tried:
    return [(trial, other) for trial in trials if (other := case.run(trial))]


def _explanation(case: Case, trial: Trial, other: Worksheet, convention: Trial | None = None) -> Explanation:
    is_slip = trial.cause not in CONVENTIONS
    text = f"The ticket matches if {trial.words}. {case.effect(other, is_slip)}".rstrip()
    if convention:
        return Explanation(trial.cause, text, "slip", convention.changes, convention.cause)
    return Explanation(trial.cause, text, "slip" if is_slip else "convention", {} if is_slip else trial.changes)


def _single_causes(case: Case, tried: _Tried) -> list[Explanation]:
    """One explanation per cause. One that needs a second setting changed is less likely than any that does not."""

    def rank(tried: tuple[Trial, Worksheet]) -> tuple[bool, int]:
        trial = tried[0]
        return trial.cause in CONVENTIONS and len(trial.changes) > 1, _RANK[trial.cause]

    found: dict[str, Explanation] = {}
    for trial, other in sorted(((trial, other) for trial, other in tried if case.fits(other)), key=rank):
        found.setdefault(trial.cause, _explanation(case, trial, other))
    return list(found.values())


def _pairs(case: Case, conventions: _Tried, slips: _Tried) -> list[Explanation]:
    """One slip with one convention. Only a slip that leaves no more than a convention can move is paired."""
    target = case.target
    if target.ours is None or not is_more_than_chance(case, [target.difference]):
        return []
    moves = [abs(case.shift(other)) for _, other in conventions]
    reach = 2 * max(moves, default=0) + 2 * target.last_place + abs(target.ours) / 5000
    near = [slip for slip, other in slips if abs(target.difference - case.shift(other)) <= reach]
    found: dict[str, Explanation] = {}
    shifts: set[Decimal] = set()
    for slip in near:
        for convention in (trial for trial, _ in conventions if len(trial.changes) == 1):
            pair = slip.joined(convention)
            if other := case.run(pair):
                shifts.add(case.shift(other))
                if slip.cause not in found and case.fits(other):
                    found[slip.cause] = _explanation(case, pair, other, convention)
    return sorted(found.values(), key=lambda each: _RANK[each.cause]) if is_more_than_chance(case, shifts) else []


def explanations_of(sheet: Worksheet) -> list[Explanation]:
    """The causes that reproduce every stated figure, likeliest first."""
    if sheet.verdict != "differs":
        return []
    case = Case(sheet)
    conventions, slips = _run_all(case, convention_trials(case)), _run_all(case, slip_trials(case))
    found = _single_causes(case, conventions + slips)
    for trial in stated_typos(case):
        other = case.run(trial)
        if other and (other.verdict is None or case.fits(other)):
            found.append(_explanation(case, trial, other))
            break
    return found or _single_causes(case, _run_all(case, hidden_typos(case))) or _pairs(case, conventions, slips)


def diagnose(sheet: Worksheet) -> tuple[list[Explanation], list[str]]:
    """The explanations, and hints unless something better than a typo explains it."""
    found = explanations_of(sheet)
    wants_hints = sheet.verdict == "differs" and all(each.cause == "typo" for each in found)
    return found, list(hints_for(Case(sheet))) if wants_hints else []
