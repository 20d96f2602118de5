"""From a worksheet to what is said about it: the outcome, each fault with its share, and the explanations."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import product

from vcfcore.explaining.audit import Account, Audit, carried_on
from vcfcore.explaining.case import Case, Recalculation, is_amount
from vcfcore.explaining.causes import Diagnosis, Explanation, Fault, Hypothesis
from vcfcore.explaining.possible_causes import possible_causes_of
from vcfcore.explaining.slips import possible_slips
from vcfcore.quantities.units import Quantity
from vcfcore.worksheets.lines import Sort, name_in_prose, sort_of
from vcfcore.worksheets.settlement import money_of, paid_on
from vcfcore.worksheets.worksheet import Worksheet

# In cost, beyond the likeliest account.
_ALSO_LIKELY = 3.0
_EQUALLY_LIKELY = 0.5
_MOST_EXPLANATIONS = 5


def _listed(parts: Sequence[str]) -> str:
    return ", and ".join(parts) if len(parts) < 3 else f"{'; '.join(parts[:-1])}; and {parts[-1]}"


def _effect(case: Case, as_slip: bool) -> str:
    """What the ticket's way does to the result, as a sentence."""
    paid = paid_on(case.sheet)
    final = paid if paid and not paid.agrees else next(reversed(case.sheet.differences), None)
    if final is None or final.stated is None:
        return ""
    name, amount = name_in_prose(final.line.name), Quantity(abs(final.difference), final.stated.unit)
    if as_slip:
        return f" That {'overstates' if final.difference > 0 else 'understates'} {name} by {amount}."
    return (
        f" That is an accepted convention, and makes {name} {amount} {'higher' if final.difference > 0 else 'lower'}."
    )


def _explanation(case: Case, hypothesis: Hypothesis, is_equal: bool = False) -> Explanation:
    words, causes = (
        _listed([assumption.words for assumption in (*hypothesis.faults, *hypothesis.conventions)]),
        hypothesis.causes,
    )
    left = [fault.remainder for fault in hypothesis.faults if fault.remainder]
    verb = f"comes close, to within {left[-1]}," if left else "matches equally well" if is_equal else "matches"
    text = f"The ticket {verb} if {words}.{_effect(case, bool(hypothesis.faults))}"
    beside = hypothesis.conventions[0].cause if hypothesis.faults and hypothesis.conventions else ""
    return Explanation(
        causes[0], text, "slip" if hypothesis.faults else "convention", hypothesis.adoptable, beside, causes
    )


def _share(
    case: Case, before: Recalculation, after: Recalculation, line: str
) -> tuple[Quantity | None, Decimal | None]:
    """What one fault adds to the volume that is paid on, or else to its own weight."""
    paid = paid_on(case.sheet)
    name = line if sort_of(line) is Sort.MASS else paid.line.name if paid else case.sheet.basis.headline[-1]
    if not is_amount(name) or name not in before.lines or name not in after.lines:
        return None, None
    if name == line and (found := before.compared(name)) and found.stated:
        left = after.gap(name)
        share = Quantity(found.difference - (left if left.is_finite() else 0), found.stated.unit)
    else:
        share = Quantity(after.lines[name].number - before.lines[name].number, after.lines[name].unit)
    return share, money_of(case.sheet, share) if sort_of(name) is Sort.VOLUME else None


def _faults(case: Case, hypothesis: Hypothesis) -> Iterator[Fault]:
    before = case.worked(Hypothesis(hypothesis.conventions))
    for count, assumption in enumerate(hypothesis.faults, 1):
        after = case.worked(Hypothesis(hypothesis.conventions, hypothesis.faults[:count]))
        if assumption.line:
            found = before.compared(assumption.line)
            if assumption.cause:
                close = f", which comes close, to within {assumption.remainder}" if assumption.remainder else ""
                text = f"{assumption.words[0].upper()}{assumption.words[1:]}{close}."
            elif found and found.stated and found.ours is not None:
                source = "the ticket's own figures give" if count > 1 or hypothesis.conventions else "the entries give"
                text = (
                    f"It is {found.stated}, where {source} {Quantity(found.ours, found.stated.unit)}. No known cause."
                )
            else:
                text = f"It is not ours, {case.sheet[assumption.line].text}. No known cause."
            yield Fault(assumption.line, assumption.cause, text, *_share(case, before, after, assumption.line))
        before = after


def _marks(case: Case, hypothesis: Hypothesis) -> dict[str, str]:
    at_fault, differing = (
        {fault.line for fault in hypothesis.faults},
        [found.line.name for found in case.sheet.differences],
    )
    theirs = case.worked(Hypothesis(hypothesis.conventions)) if hypothesis.conventions else None
    return {
        name: "fault" if name in at_fault else "convention" if theirs and not theirs.gap(name) else "follows"
        for name in differing
    }


def _diagnosis(
    case: Case, hypothesis: Hypothesis, explanations: Iterable[Explanation], possible_causes: Iterable[str] = ()
) -> Diagnosis:
    outcome = "differs" if hypothesis.faults else "convention"
    words = _listed([assumption.words for assumption in hypothesis.conventions])
    return Diagnosis(
        outcome,
        tuple(explanations),
        tuple(_faults(case, hypothesis)),
        tuple(possible_causes),
        _marks(case, hypothesis),
        words,
        hypothesis,
    )


def _ranked(audit: Audit) -> list[Account]:
    """Conventions that give the whole ticket come before any slip. Only the 1952 tables must compete with them."""
    cleared, doubtful = list[Account](), list[Account]()
    for hypothesis in audit.clearing():
        (doubtful if hypothesis.adoptable.get("edition") == "1952" else cleared).append(Account(hypothesis))
    accounts = audit.accounts(cleared[0].hypothesis if cleared else None)
    return cleared + sorted(accounts + doubtful, key=lambda account: account.cost)


def diagnose(sheet: Worksheet) -> Diagnosis:
    if sheet.verdict != "differs":
        return Diagnosis(sheet.verdict or "")
    case = Case(sheet)
    ranked = _ranked(Audit(case)) or [Account(Hypothesis((), (carried_on(case, sheet.differences[0]),)))]
    best = ranked[0]
    if not best.is_whole:
        weak = [
            account.hypothesis for account in ranked if account.is_whole and account.cost <= best.cost + _ALSO_LIKELY
        ]
        possible_causes = list(possible_causes_of(case, best.hypothesis))
        for hypothesis in weak[:2]:
            words = _listed([assumption.words for assumption in (*hypothesis.faults, *hypothesis.conventions)])
            possible_causes.append(f"It would match if {words}. The figures are too few to tell that from chance.")
        return _diagnosis(case, best.hypothesis, (), possible_causes)
    # A slip is listed after the conventions only if it would have been named without them.
    slips = [account for account in ranked if account.hypothesis.faults]
    most = min(
        [account.cost for account in slips if not account.is_whole] + [each.cost + _ALSO_LIKELY for each in slips[:1]],
        default=0,
    )
    found: dict[frozenset[str], Explanation] = {}
    for account in ranked:
        hypothesis, causes = account.hypothesis, frozenset(account.hypothesis.causes)
        is_likely = account.is_whole and (not hypothesis.faults or account.cost <= most)
        if is_likely and not any(causes >= other for other in found):
            is_equal = bool(found) and abs(account.cost - best.cost) <= _EQUALLY_LIKELY
            found[causes] = _explanation(case, hypothesis, is_equal)
    clearing = tuple(account.hypothesis for account in ranked if not account.hypothesis.faults)
    return _diagnosis(case, best.hypothesis, list(found.values())[:_MOST_EXPLANATIONS])._replace(clearing=clearing)


def diagnose_like(sheet: Worksheet, known: Iterable[Hypothesis]) -> Diagnosis | None:
    """The quick way through a file: only what other tickets of it have shown is tried, in the order given."""
    case = Case(sheet)
    for other in (each for each in known if each.adoptable.keys() <= case.entries.fields.keys()):
        choices = [list(possible_slips(case, fault.cause)) for fault in other.faults]
        for slips in product(*choices):
            faults = tuple(
                slip._replace(line=fault.line, tolerated=fault.tolerated)
                for slip, fault in zip(slips, other.faults, strict=True)
            )
            hypothesis = Hypothesis(other.conventions, faults)
            if case.worked(hypothesis).fits(case.stated):
                explanation = _explanation(case, hypothesis)
                words = _listed([assumption.words for assumption in hypothesis.conventions])
                return Diagnosis(
                    "differs" if faults else "convention", (explanation,), conventions=words, hypothesis=hypothesis
                )
    return None
