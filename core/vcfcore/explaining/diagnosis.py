"""From a worksheet to what is said about it: the outcome, the question or the faults, and the explanations."""

from collections.abc import Iterable
from decimal import Decimal

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.mass_meter import METERED_MASS, RETURN_READINGS
from vcfcore.explaining.audit import Account
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import UNKNOWN, Diagnosis, Hypothesis
from vcfcore.explaining.evidence import Support, is_small, results_of, support_for
from vcfcore.explaining.examining import examined, fitting_versions, query
from vcfcore.explaining.outcomes import Outcome, decide, not_read
from vcfcore.explaining.queries import (
    about_the_meter,
    about_the_reading,
    as_slips,
    open_facts,
)
from vcfcore.explaining.surveys.examining import examined_report
from vcfcore.explaining.telling import explanation_of
from vcfcore.titles import REPORT_TITLES
from vcfcore.worksheets.worksheet import Worksheet

_NO_TRIM = "The table depends on the trim, and none is given. Type the trim, or even keel."
NOT_LOOKED_FOR = "Its cause has not been looked for"
_REACH_OF_CONVENTIONS_PERCENT = Decimal("0.06")  # the common ones together, and three-place factors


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


def _may_be_the_trim(sheet: Worksheet, found: Diagnosis) -> bool:
    """A trim that was not typed gives a difference of no known cause, or one that looks like a typo."""
    if not sheet.lacks_a_trim or found.outcome is not Outcome.DIFFERS:
        return False
    return next(iter(found.hypothesis.causes), UNKNOWN) in (UNKNOWN, "typo")


def _decided(sheet: Worksheet, found: Diagnosis) -> Diagnosis:
    assert found.outcome
    if _may_be_the_trim(sheet, found):
        return Diagnosis(Outcome.UNCHECKED, _NO_TRIM)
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
    if sheet.calculation in REPORT_TITLES:
        return _decided(sheet, examined_report(sheet))
    return _decided(sheet, _of_a_mass_meter(sheet) if METERED_MASS in sheet else examined(Case(sheet)))


def is_given_by(sheet: Worksheet, other: Hypothesis) -> bool:
    """Whether another ticket's hypothesis gives every stated figure of this one."""
    return METERED_MASS not in sheet and any(fitting_versions(Case(sheet), other))


def _like(case: Case, hypothesis: Hypothesis) -> Diagnosis | None:
    """What a hypothesis that fits says of the ticket, or None where only the full search can tell."""
    if hypothesis.facts:
        omitted = Hypothesis(hypothesis.conventions, tuple(as_slips(hypothesis)))
        return query(case, hypothesis, about_the_meter(case, hypothesis), [Account(hypothesis), Account(omitted)])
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
        for hypothesis in fitting_versions(case, other):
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
