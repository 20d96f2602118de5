"""The one method that a report was worked by: the commonest that gives the most tanks, and then the totals."""

from decimal import Decimal

from vcfcore.explaining.audit import Audit
from vcfcore.explaining.causes import Hypothesis
from vcfcore.explaining.surveys.report_case import ReportCase, with_conventions

# The work is bounded by counts and not by time, so that the answer is the same on every machine.
_MOST_FAILURES = 6  # tanks that no method gives. They are the wrong ones
_MOST_TOGETHER = 6  # tanks in one search
_TANKS_WORKED_FOR_THE_TOTALS = 6000
_FEWEST_RUNS = 150


def _how_far_off(case: ReportCase, prefix: str) -> Decimal:
    percents = (case.stated[name].percent for name in case.stated_of[prefix])
    return max((abs(percent) for percent in percents if percent), default=Decimal(0))


def _commonest_for(case: ReportCase, prefixes: list[str]) -> Hypothesis | None:
    few = case.of_tanks(prefixes)
    found = Audit(few, few.choices, ()).clearing(Hypothesis())
    return found[0].hypothesis if found else None


def _better_method(case: ReportCase, prefix: str, fitting: set[str]) -> Hypothesis | None:
    """One that gives this tank, and more in all. If it spoils another, the two are searched together, and so on."""
    together = [prefix]
    while len(together) <= _MOST_TOGETHER and (method := _commonest_for(case, together)):
        now = case.fitting_tanks(method)
        if len(now) > len(fitting):
            return method
        spoilt = [each for each in case.stated_of if each in fitting - now and each not in together]
        if not spoilt:
            return None
        together.append(spoilt[0])
    return None


def method_of_the_tanks(case: ReportCase) -> Hypothesis:
    """The tanks that differ least are tried first, for they are the likeliest to be right."""
    best, failed = Hypothesis(), set[str]()
    in_order = sorted(case.stated_of, key=lambda prefix: _how_far_off(case, prefix))
    while len(failed) < _MOST_FAILURES:
        fitting = case.fitting_tanks(best)
        prefix = next((each for each in in_order if each not in fitting and each not in failed), None)
        if prefix is None:
            break
        if better := _better_method(case, prefix, fitting):
            best = better
        else:
            failed.add(prefix)
    return best


def methods_of_the_whole(case: ReportCase, method: Hypothesis) -> list[Hypothesis]:
    """Those that give every stated figure: this one, or this one with more that only the totals show."""
    if case.worked(method).fits(case.stated):
        return [method]
    if len(case.fitting_tanks(method)) < len(case.stated_of):
        return []
    rest = case.under(method)
    runs = max(_TANKS_WORKED_FOR_THE_TOTALS // max(len(case.sheet.parts), 1), _FEWEST_RUNS)
    found = Audit(rest, rest.choices, ()).clearing(Hypothesis(), runs)
    return [with_conventions(method, account.hypothesis.conventions) for account in found]
