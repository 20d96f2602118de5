"""The examination of one ticket whose figures differ.

It is first held against the accounts under which it is right: an accepted method, or a fact about
its meter. It passes if a method is borne out and no slip fits as well. If one of them only may be true, it is a query.
Otherwise it is audited line by line.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product, takewhile

from vcfcore.explaining.audit import Account, Audit, carried_on
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Diagnosis, Explanation, Hypothesis, Question
from vcfcore.explaining.evidence import Support, is_in_doubt, main_convention, support_for
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.possible_causes import possible_causes_of
from vcfcore.explaining.queries import (
    about_the_meter,
    about_the_method,
    as_slips,
    fact_sets,
    open_facts,
    possible_facts,
)
from vcfcore.explaining.slips import possible_slips
from vcfcore.explaining.telling import explanation_of, faults_of, listed, marks_of

NOTHING_FITS = "No known method or mistake gives the ticket's figures."
# In cost, beyond the likeliest account.
_ALSO_LIKELY = 3.0
_EQUALLY_LIKELY = 0.5
_ONE_COMMON_CONVENTION = 1.5  # in rarity: another edition, places or order of rounding
_MOST_EXPLANATIONS = 5
_MOST_WEAK_SLIPS = 2


def by_cost(accounts: Iterable[Account]) -> list[Account]:
    return sorted(accounts, key=lambda account: account.cost)


def named(accounts: Iterable[Account]) -> list[Account]:
    """Of accounts in order, those that are likelier than any error of no known cause."""
    return list(takewhile(lambda account: account.is_whole, accounts))


def explanations_of(case: Case, accounts: Sequence[Account], is_query: bool = False) -> tuple[Explanation, ...]:
    """One for each account, but for those that only add to an earlier one. A slip never just adds to a method."""
    found: dict[frozenset[str], Explanation] = {}
    for account in accounts:
        causes = frozenset((*account.hypothesis.causes, "wrong" if account.hypothesis.faults else "right"))
        if not any(causes >= other for other in found):
            is_equal = bool(found) and (is_query or abs(account.cost - accounts[0].cost) <= _EQUALLY_LIKELY)
            found[causes] = explanation_of(case, account.hypothesis, is_query, is_equal)
    return tuple(found.values())[:_MOST_EXPLANATIONS]


def told(case: Case, outcome: Outcome, hypothesis: Hypothesis, explanations: tuple[Explanation, ...]) -> Diagnosis:
    return Diagnosis(
        outcome,
        explanations[0].text if explanations else NOTHING_FITS,
        explanations,
        faults=tuple(faults_of(case, hypothesis)),
        marks=marks_of(case, hypothesis),
        conventions=listed(hypothesis.conventions),
        hypothesis=hypothesis,
    )


def query(case: Case, hypothesis: Hypothesis, question: Question, accounts: Sequence[Account]) -> Diagnosis:
    marks = {found.line.name: "query" for found in case.sheet.differences}
    explanations = explanations_of(case, accounts, is_query=True)
    return Diagnosis(Outcome.QUERY, question.text, explanations, question, marks=marks, hypothesis=hypothesis)


def stands(case: Case, method: Account, rivals: Sequence[Account]) -> bool:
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


def slips_that_fit_too(audit: Audit, method: Hypothesis) -> list[Account]:
    """The slips that give every stated figure too: alone, or in place of the method's main convention."""
    main = main_convention(audit.case, method)
    minor = tuple(each for each in method.conventions if each is not main)
    return audit.single_slips(()) or audit.single_slips(minor)


def _rivals_of(audit: Audit, method: Hypothesis) -> list[Account]:
    """Where more than rounding is at stake, a slip under one common convention counts as well."""
    rivals = slips_that_fit_too(audit, method)
    if rivals or support_for(audit.case, method) is Support.NONE_NEEDED:
        return rivals
    return audit.single_slips((), _ONE_COMMON_CONVENTION)


def likeliest_account(case: Case, ranked: Sequence[Account]) -> Account:
    return ranked[0] if ranked else Account(Hypothesis((), (carried_on(case, case.sheet.differences[0]),)))


def _wrong(audit: Audit, omissions: Sequence[Account]) -> Diagnosis:
    """The faults of a ticket that nothing could make right."""
    case = audit.case
    ranked = by_cost([*audit.accounts(), *omissions])
    best = likeliest_account(case, ranked)
    likely = [account for account in ranked if account.cost <= best.cost + _ALSO_LIKELY]
    if best.is_whole:
        return told(case, Outcome.DIFFERS, best.hypothesis, explanations_of(case, named(likely)))
    weak = [
        f"It would match if {listed(account.hypothesis.assumptions)}. The figures are too few to tell that from chance."
        for account in likely
        if account.is_whole
    ]
    possible = (*possible_causes_of(case, best.hypothesis), *weak[:_MOST_WEAK_SLIPS])
    return told(case, Outcome.DIFFERS, best.hypothesis, ())._replace(possible_causes=possible)


def _by_meter_facts(audit: Audit) -> Iterator[Account]:
    """The accounts in which a fact about the meter, known to be false or not, gives the figures."""
    for facts in fact_sets(possible_facts(audit.case)):
        if found := audit.clearing(facts):
            yield found[0]
            return


def examined(case: Case) -> Diagnosis:
    audit = Audit(case)
    methods = audit.clearing(Hypothesis())
    rivals = _rivals_of(audit, methods[0].hypothesis) if methods else []
    clearing = tuple(method.hypothesis for method in methods)
    if standing := [method for method in methods if stands(case, method, rivals)]:
        explanations = explanations_of(case, [*standing, *named(rivals)])
        return told(case, Outcome.CONVENTION, standing[0].hypothesis, explanations)._replace(clearing=clearing)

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

    right = by_cost([*by_facts, *methods])[0].hypothesis
    if right.facts:
        question = about_the_meter(case, right)
    else:
        question = about_the_method(case, right, rivals[0].hypothesis if rivals else None)
    accounts = by_cost([*by_facts, *methods, *omissions, *named(rivals)])
    return query(case, right, question, accounts)._replace(clearing=clearing)


def fitting_versions(case: Case, other: Hypothesis) -> Iterator[Hypothesis]:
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
