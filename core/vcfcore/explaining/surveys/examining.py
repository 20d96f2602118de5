"""The outcome of a survey, or of ship against shore, whose figures differ."""

from vcfcore.explaining import examining
from vcfcore.explaining.audit import Account, Audit
from vcfcore.explaining.causes import Assumption, Diagnosis, Hypothesis
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.queries import about_the_method
from vcfcore.explaining.surveys.method import method_of_the_tanks, methods_of_the_whole
from vcfcore.explaining.surveys.report_case import ReportCase, with_conventions
from vcfcore.explaining.surveys.tank_faults import audited_tanks, faults_of_the_tanks, hints_on_the_tanks
from vcfcore.explaining.surveys.totals import as_a_wrong_total, slips_of_a_report, with_totals_that_follow
from vcfcore.worksheets.worksheet import Worksheet

_FEWEST_WITNESSES = 3  # this program's own threshold


def _is_borne_out_by_many(case: ReportCase, method: Hypothesis) -> bool:
    """Tanks that need the method, each at another factor, are witnesses for one another."""
    if any(convention.needs_asking for convention in method.unconfirmed):
        return False
    needing = case.stated_of.keys() - case.fitting_tanks(Hypothesis())
    factors = {case.sheet[prefix + "ctl"].value for prefix in needing if prefix + "ctl" in case.sheet}
    return len(factors) >= _FEWEST_WITNESSES


def _by_a_method(case: ReportCase, methods: list[Hypothesis]) -> Diagnosis:
    """As for one ticket: it passes if the method is borne out and no slip fits as well. Otherwise it is a query."""
    accounts = [Account(method) for method in methods]
    rivals = examining.slips_that_fit_too(Audit(case, (), slips_of_a_report(case)), methods[0])
    is_plain = not rivals and _is_borne_out_by_many(case, methods[0])
    if standing := [account for account in accounts if is_plain or examining.stands(case, account, rivals)]:
        explanations = examining.explanations_of(case, [*standing, *examining.named(rivals)])
        return examining.told(case, Outcome.CONVENTION, standing[0].hypothesis, explanations)
    question = about_the_method(case, methods[0], rivals[0].hypothesis if rivals else None)
    return examining.query(case, methods[0], question, examining.by_cost([*accounts, *examining.named(rivals)]))


def _with_the_totals(case: ReportCase, of_the_tanks: list[Assumption]) -> Hypothesis:
    """`case` is under the report's method. The totals are audited against the rows as the report has them."""
    start = Hypothesis(faults=tuple(with_totals_that_follow(case, of_the_tanks)))
    if case.worked(start).fits(case.stated):
        return start
    accounts = Audit(case, case.choices, slips_of_a_report(case)).accounts(start)
    found = start if start.faults and not accounts else examining.likeliest_account(case, accounts).hypothesis
    faults = list(found.faults)
    for at in range(len(start.faults), len(faults)):
        faults[at] = as_a_wrong_total(case, case.worked(Hypothesis(found.conventions, tuple(faults[:at]))), faults[at])
    return found._replace(faults=tuple(faults))


def _wrong(case: ReportCase, method: Hypothesis) -> Diagnosis:
    method, audits = audited_tanks(case, method)
    found = _with_the_totals(case.under(method), faults_of_the_tanks(audits))
    account = Account(with_conventions(method, found.conventions).with_faults(*found.faults))
    explanations = examining.explanations_of(case, [account]) if account.is_whole else ()
    diagnosis = examining.told(case, Outcome.DIFFERS, account.hypothesis, explanations)
    return diagnosis._replace(possible_causes=tuple(hints_on_the_tanks(audits)))


def examined_report(sheet: Worksheet) -> Diagnosis:
    case = ReportCase(sheet)
    method = method_of_the_tanks(case)
    methods = methods_of_the_whole(case, method)
    return _by_a_method(case, methods) if methods else _wrong(case, method)
