"""From a worksheet to what is said about it: the outcome, the question or the faults, and the explanations.

A ticket that differs is first held against the accounts under which it is right: an accepted method, or a fact about
its meter. It passes if a method is borne out and no slip fits as well. If one of them only may be true, it is a query.
Otherwise it is audited line by line.
"""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import product, takewhile

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.mass_meter import METERED_MASS, RETURN_READINGS
from vcfcore.explaining.audit import Account, Audit, carried_on
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Diagnosis, Explanation, Hypothesis, Question
from vcfcore.explaining.evidence import Support, is_in_doubt, is_small, main_convention, results_of, support_for
from vcfcore.explaining.outcomes import Outcome, decide, not_read
from vcfcore.explaining.possible_causes import possible_causes_of
from vcfcore.explaining.queries import (
    about_the_meter,
    about_the_method,
    about_the_reading,
    as_slips,
    fact_sets,
    open_facts,
    possible_facts,
)
from vcfcore.explaining.slips import possible_slips
from vcfcore.explaining.telling import explanation_of, faults_of, listed, marks_of
from vcfcore.worksheets.worksheet import Worksheet

NOTHING_FITS = "No known method or mistake gives the ticket's figures."
NOT_LOOKED_FOR = "Its cause has not been looked for"
# In cost, beyond the likeliest account.
_ALSO_LIKELY = 3.0
_EQUALLY_LIKELY = 0.5
_ONE_COMMON_CONVENTION = 1.5  # in rarity: another edition, places or order of rounding
_MOST_EXPLANATIONS = 5
_MOST_WEAK_SLIPS = 2
_REACH_OF_CONVENTIONS_PERCENT = Decimal("0.06")  # the common ones together, and three-place factors


def _by_cost(accounts: Iterable[Account]) -> list[Account]:
    return sorted(accounts, key=lambda account: account.cost)


def _named(accounts: Iterable[Account]) -> list[Account]:
    """Of accounts in order, those that are likelier than any error of no known cause."""
    return list(takewhile(lambda account: account.is_whole, accounts))


def _explanations(case: Case, accounts: Sequence[Account], is_query: bool = False) -> tuple[Explanation, ...]:
    """One for each account, but for those that only add to an earlier one. A slip never just adds to a method."""
    found: dict[frozenset[str], Explanation] = {}
    for account in accounts:
        causes = frozenset((*account.hypothesis.causes, "wrong" if account.hypothesis.faults else "right"))
        if not any(causes >= other for other in found):
            is_equal = bool(found) and (is_query or abs(account.cost - accounts[0].cost) <= _EQUALLY_LIKELY)
            found[causes] = explanation_of(case, account.hypothesis, is_query, is_equal)
    return tuple(found.values())[:_MOST_EXPLANATIONS]


def _told(case: Case, outcome: Outcome, hypothesis: Hypothesis, explanations: tuple[Explanation, ...]) -> Diagnosis:
    return Diagnosis(
        outcome,
        explanations[0].text if explanations else NOTHING_FITS,
        explanations,
        faults=tuple(faults_of(case, hypothesis)),
        marks=marks_of(case, hypothesis),
        conventions=listed(hypothesis.conventions),
        hypothesis=hypothesis,
    )


def _query(case: Case, hypothesis: Hypothesis, question: Question, accounts: Sequence[Account]) -> Diagnosis:
    marks = {found.line.name: "query" for found in case.sheet.differences}
    explanations = _explanations(case, accounts, is_query=True)
    return Diagnosis(Outcome.QUERY, question.text, explanations, question, marks=marks, hypothesis=hypothesis)


def _stands(case: Case, method: Account, rivals: Sequence[Account]) -> bool:
    """Whether the ticket can be passed on this method, given the slips that fit it too."""
    if not method.hypothesis.unconfirmed:
        return True
    support = support_for(case, method.hypothesis)
    if support is Support.NONE:
        return False
    if support is Support.SECOND_FIGURE:
        return not rivals
    is_likelier = all(method.cost + _EQUALLY_LIKELY < rival.cost for rival in rivals)
    return is_likelier and not any(is_in_doubt(case, method.hypothesis, rival.hypothesis) for rival in rivals)


def _rivals_of(audit: Audit, method: Hypothesis) -> list[Account]:
    """The slips that give every stated figure too: alone, or in place of the method's main convention.

    Where more than rounding is at stake, a slip under one common convention counts as well.
    """
    main = main_convention(audit.case, method)
    minor = tuple(each for each in method.conventions if each is not main)
    rivals = audit.single_slips(()) or audit.single_slips(minor)
    if rivals or support_for(audit.case, method) is Support.NONE_NEEDED:
        return rivals
    return audit.single_slips((), _ONE_COMMON_CONVENTION)


def _wrong(audit: Audit, omissions: Sequence[Account]) -> Diagnosis:
    """The faults of a ticket that nothing could make right."""
    case = audit.case
    ranked = _by_cost([*audit.accounts(), *omissions])
    best = ranked[0] if ranked else Account(Hypothesis((), (carried_on(case, case.sheet.differences[0]),)))
    likely = [account for account in ranked if account.cost <= best.cost + _ALSO_LIKELY]
    if best.is_whole:
        return _told(case, Outcome.DIFFERS, best.hypothesis, _explanations(case, _named(likely)))
    weak = [
        f"It would match if {listed(account.hypothesis.assumptions)}. The figures are too few to tell that from chance."
        for account in likely
        if account.is_whole
    ]
    possible = (*possible_causes_of(case, best.hypothesis), *weak[:_MOST_WEAK_SLIPS])
    return _told(case, Outcome.DIFFERS, best.hypothesis, ())._replace(possible_causes=possible)


def _by_meter_facts(audit: Audit) -> Iterator[Account]:
    """The accounts in which a fact about the meter, known to be false or not, gives the figures."""
    for facts in fact_sets(possible_facts(audit.case)):
        if found := audit.clearing(facts):
            yield found[0]
            return


def _examined(case: Case) -> Diagnosis:
    audit = Audit(case)
    methods = audit.clearing(Hypothesis())
    rivals = _rivals_of(audit, methods[0].hypothesis) if methods else []
    clearing = tuple(method.hypothesis for method in methods)
    if standing := [method for method in methods if _stands(case, method, rivals)]:
        explanations = _explanations(case, [*standing, *_named(rivals)])
        return _told(case, Outcome.CONVENTION, standing[0].hypothesis, explanations)._replace(clearing=clearing)

    by_facts = list(_by_meter_facts(audit))
    omissions = [audit.with_slips(each.hypothesis.conventions, as_slips(each.hypothesis)) for each in by_facts]
    unknown = {fact.field for fact in open_facts(case)}
    by_facts = [each for each in by_facts if all(fact.cause in unknown for fact in each.hypothesis.facts)]
    if by_facts and not methods:
        rivals = audit.single_slips(())
        # A fact that needs rare conventions beside it has only fitted a plain slip by luck.
        by_facts = [each for each in by_facts if all(each.cost <= rival.cost + _ALSO_LIKELY for rival in rivals)]
    if not methods and not by_facts:
        return _wrong(audit, omissions)

    right = _by_cost([*by_facts, *methods])[0].hypothesis
    if right.facts:
        question = about_the_meter(case, right)
    else:
        question = about_the_method(case, right, rivals[0].hypothesis if rivals else None)
    accounts = _by_cost([*by_facts, *methods, *omissions, *_named(rivals)])
    return _query(case, right, question, accounts)._replace(clearing=clearing)


def _about_the_reading(sheet: Worksheet, found: Diagnosis) -> Diagnosis:
    """A ticket is not called wrong on a reading that nothing has confirmed."""
    question = about_the_reading(sheet)
    marks = {each.line.name: "query" for each in sheet.differences}
    return found._replace(outcome=Outcome.QUERY, reason=question.text, question=question, faults=(), marks=marks)


def _of_a_mass_meter(sheet: Worksheet) -> Diagnosis:
    """It has no liquid and no conventions, and the one slip that can be told is to leave out the return line."""
    without_return = sheet.entries.changed(dict.fromkeys(RETURN_READINGS, ""))
    is_left_out = CALCULATIONS[sheet.calculation].run(without_return).verdict == "agrees"
    reason = "What the return line counted was not deducted." if is_left_out else "The totalizers do not give it."
    return Diagnosis(Outcome.DIFFERS, reason, marks={METERED_MASS: "fault"})


def _decided(sheet: Worksheet, found: Diagnosis) -> Diagnosis:
    assert found.outcome
    outcome, reason = decide(sheet, found.outcome)
    if outcome is found.outcome:
        return found
    if outcome is Outcome.QUERY:
        return _about_the_reading(sheet, found)
    return found._replace(outcome=outcome, reason=reason, question=None)


def diagnose(sheet: Worksheet, missing: str = "") -> Diagnosis:
    """`missing` says what the caller knows to be missing or unread, which leaves the ticket not checked."""
    if missing or not_read(sheet) or not sheet.differences:
        return Diagnosis(*decide(sheet, Outcome.AGREES, missing))
    return _decided(sheet, _of_a_mass_meter(sheet) if METERED_MASS in sheet else _examined(Case(sheet)))


def _fitting_versions(case: Case, other: Hypothesis) -> Iterator[Hypothesis]:
    """Another ticket's hypothesis with this ticket's own figures in its slips, wherever that gives this ticket."""
    if not all(map(case.allows, other.conventions)):
        return
    if not {fact.cause for fact in other.facts} <= {fact.field for fact in open_facts(case)}:
        return
    conventions = tuple(map(case.as_known, other.conventions))
    for slips in product(*(list(possible_slips(case, fault.cause)) for fault in other.faults)):
        pairs = zip(slips, other.faults, strict=True)
        faults = tuple(slip._replace(line=fault.line, tolerated=fault.tolerated) for slip, fault in pairs)
        hypothesis = Hypothesis(conventions, faults, other.facts)
        if case.worked(hypothesis).fits(case.stated):
            yield hypothesis


def is_given_by(sheet: Worksheet, other: Hypothesis) -> bool:
    """Whether another ticket's hypothesis gives every stated figure of this one."""
    return METERED_MASS not in sheet and any(_fitting_versions(Case(sheet), other))


def _like(case: Case, hypothesis: Hypothesis) -> Diagnosis | None:
    """What a hypothesis that fits says of the ticket, or None where only the full search can tell."""
    if hypothesis.facts:
        omitted = Hypothesis(hypothesis.conventions, tuple(as_slips(hypothesis)))
        return _query(case, hypothesis, about_the_meter(case, hypothesis), [Account(hypothesis), Account(omitted)])
    if not hypothesis.faults and support_for(case, hypothesis) is not Support.NONE_NEEDED:
        return None
    if hypothesis.faults and {fault.cause for fault in hypothesis.faults} <= {fact.slip for fact in open_facts(case)}:
        return None
    explanation = explanation_of(case, hypothesis)
    outcome = Outcome.DIFFERS if hypothesis.faults else Outcome.CONVENTION
    return Diagnosis(outcome, explanation.text, (explanation,), hypothesis=hypothesis)


def diagnose_like(sheet: Worksheet, known: Iterable[Hypothesis], runs_through: bool = False) -> Diagnosis | None:
    """The quick way through a file: only what other tickets of it have shown is tried, in the order given.

    A small difference may be rounding, so it is only laid to a slip that `runs_through` the file.
    """
    if METERED_MASS in sheet:
        return diagnose(sheet)
    case = Case(sheet)
    may_be_rounding = not runs_through and all(map(is_small, results_of(sheet)))
    for other in known:
        if other.faults and may_be_rounding:
            continue
        for hypothesis in _fitting_versions(case, other):
            if found := _like(case, hypothesis):
                return _decided(sheet, found)
    return None


def diagnose_later(sheet: Worksheet) -> Diagnosis:
    """For a ticket that differs, where there is no time to search. One that may yet prove right is not accused."""
    remedy = "open the row, or check the ticket by itself."
    percents = (found.percent for found in results_of(sheet) if found.percent is not None)
    if all(abs(percent) <= _REACH_OF_CONVENTIONS_PERCENT for percent in percents):
        return Diagnosis(
            Outcome.UNCHECKED, f"The difference may be the issuer's method. It is not yet examined: {remedy}"
        )
    return _decided(sheet, Diagnosis(Outcome.DIFFERS, f"{NOT_LOOKED_FOR}: {remedy}"))
