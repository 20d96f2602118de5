"""The faults of a survey's tanks. Each tank is audited as a ticket, but held to the report's method."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vcfcore.calculations.surveys.survey import tanks_in_words
from vcfcore.explaining.audit import Account, Audit
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.explaining.examining import fitting_versions, likeliest_account
from vcfcore.explaining.possible_causes import possible_causes_of
from vcfcore.explaining.surveys.report_case import ReportCase, lifted, merged, tank_case, with_conventions
from vcfcore.explaining.telling import listed
from vcfcore.worksheets.worksheet import Part

_MOST_ROUNDS = 3  # of letting a tank with a slip show more of the method
_FEWEST_TOLD_TOGETHER = 3  # tanks with the same slip
_MOST_WITH_HINTS = 3


class TankAudit(NamedTuple):
    part: Part
    case: Case
    account: Account


def _audited(part: Part, earlier: Sequence[TankAudit]) -> TankAudit:
    """A slip that an earlier tank has shown is tried first. A small tank may have too few digits to show it alone."""
    case = tank_case(part)
    for other in {each.account.hypothesis.causes: each for each in earlier if each.account.is_whole}.values():
        if "typo" not in other.account.hypothesis.causes:
            for hypothesis in fitting_versions(case, other.account.hypothesis):
                return TankAudit(part, case, Account(hypothesis))
    return TankAudit(part, case, likeliest_account(case, Audit(case, choices=()).accounts()))


def _audits(case: ReportCase) -> list[TankAudit]:
    """Of the tanks that differ, in their order. The largest are audited first."""
    fitting, audits = case.fitting_tanks(Hypothesis()), list[TankAudit]()
    wrong = [part for part in case.sheet.parts if part.prefix in case.stated_of and part.prefix not in fitting]
    for part in sorted(wrong, key=lambda each: -each.lines[each.prefix + "gsv"].exact):
        audits.append(_audited(part, audits))
    return sorted(audits, key=lambda each: wrong.index(each.part))


def _unexplained(audits: Sequence[TankAudit]) -> list[TankAudit]:
    return [
        each
        for each in audits
        if not each.account.is_whole or any(fault.remainder for fault in each.account.hypothesis.faults)
    ]


def audited_tanks(case: ReportCase, method: Hypothesis) -> tuple[Hypothesis, list[TankAudit]]:
    """Where every tank has a slip, none has shown the method. It may then be found beside one tank's slip."""
    audits = _audits(case.under(method))
    for _ in range(_MOST_ROUNDS):
        left = max(_unexplained(audits), key=lambda each: each.case.sheet["gsv"].exact, default=None)
        account = left and likeliest_account(left.case, Audit(left.case).accounts())
        if not account or not account.is_whole or not account.hypothesis.conventions:
            break
        more = [each for each in account.hypothesis.conventions if len(each.changes) == 1]
        fuller = with_conventions(method, more)
        if not case.worked(fuller).lines or not case.fitting_tanks(method) <= case.fitting_tanks(fuller):
            break
        again = _audits(case.under(fuller))
        if len(_unexplained(again)) >= len(_unexplained(audits)):
            break
        method, audits = fuller, again
    return method, audits


def faults_of_the_tanks(audits: Sequence[TankAudit]) -> list[Assumption]:
    """A slip that runs through the report is told once, at its first tank."""
    alike: dict[object, list[tuple[Assumption, Part]]] = {}
    for part, _, account in audits:
        for fault in account.hypothesis.faults:
            is_named = fault.cause not in ("", "typo") and not fault.remainder and bool(fault.line)
            key = fault.cause if is_named else (part.prefix, fault.line, fault.words)
            alike.setdefault(key, []).append((lifted(fault, part), part))
    faults = []
    for found in alike.values():
        first, *others = (fault for fault, _ in found)
        if len(found) < _FEWEST_TOLD_TOGETHER:
            faults += [first, *others]
            continue
        names = tanks_in_words([part.name for _, part in found[1:]], "tank")
        together = merged(first, others)
        faults.append(
            together._replace(
                words=f"{first.words}, and likewise in {names}", also_at=tuple(each.line for each in others)
            )
        )
    return faults


def hints_on_the_tanks(audits: Sequence[TankAudit]) -> Iterator[str]:
    for part, case, account in [each for each in audits if not each.account.is_whole][:_MOST_WITH_HINTS]:
        for method in Audit(case).clearing(Hypothesis())[:1]:
            yield (
                f"Tank {part.name} alone would match if {listed(method.hypothesis.conventions)}, but the other tanks "
                "were not worked so."
            )
        yield from (f"Tank {part.name}: {hint}" for hint in possible_causes_of(case, account.hypothesis))
