"""A hypothesis in words: the explanation, each fault at its line with its effect, and the mark of each line."""

from collections.abc import Iterator, Mapping, Sequence

from vcfcore.explaining.case import Case, Recalculation, is_amount
from vcfcore.explaining.causes import Assumption, Explanation, Fault, Hypothesis, capitalised
from vcfcore.explaining.queries import open_facts
from vcfcore.quantities.units import Quantity
from vcfcore.titles import REPORT_TITLES, paper_of
from vcfcore.worksheets.lines import Sort, sort_of
from vcfcore.worksheets.settlement import Money, money_of, paid_on, telling_difference


def listed(assumptions: Sequence[Assumption]) -> str:
    parts = [f"{each.where} {each.words}".lstrip() for each in assumptions]
    return ", and ".join(parts) if len(parts) < 3 else f"{'; '.join(parts[:-1])}; and {parts[-1]}"


def _effect(case: Case, hypothesis: Hypothesis) -> str:
    """What the hypothesis does to the result, as a sentence."""
    if hypothesis.facts:
        return ""
    final = telling_difference(case.sheet, by_the_method(marks_of(case, hypothesis)) if case.sheet.parts else ())
    if final is None or final.stated is None:
        return ""
    name, amount = final.line.in_prose, Quantity(abs(final.difference), final.stated.unit)
    if hypothesis.faults:
        whose = "The report" if case.sheet.calculation in REPORT_TITLES else "That"
        return f" {whose} {'overstates' if final.difference > 0 else 'understates'} {name} by {amount}."
    return f" That is an accepted method, and makes {name} {amount} {'higher' if final.difference > 0 else 'lower'}."


def explanation_of(case: Case, hypothesis: Hypothesis, is_query: bool = False, is_equal: bool = False) -> Explanation:
    """`is_equal` says that an earlier explanation is no likelier."""
    verb = "matches equally well" if is_equal else "matches"
    if left := [fault.remainder for fault in hypothesis.faults if fault.remainder]:
        verb = f"comes close, to within {left[-1]},"
    text = f"The {paper_of(case.sheet.calculation)} {verb} if {listed(hypothesis.assumptions)}."
    if case.sheet.calculation in REPORT_TITLES and hypothesis.faults and not is_query and not left:
        text = " ".join(f"{capitalised(listed([fault]))}." for fault in hypothesis.faults)
        text += f" The rest matches if {listed(hypothesis.conventions)}." if hypothesis.conventions else ""
    kind = "slip" if hypothesis.faults else "convention"
    return Explanation(
        hypothesis.causes[0],
        text + _effect(case, hypothesis),
        "query" if is_query else kind,
        hypothesis.adoptable,
        hypothesis.conventions[0].cause if hypothesis.faults and hypothesis.conventions else "",
        hypothesis.causes,
    )


def _effect_of_fault(
    case: Case, before: Recalculation, after: Recalculation, line: str
) -> tuple[Quantity | None, Money | None]:
    """What one fault adds to the volume that is paid on, or else to its own weight; and the money."""
    paid = paid_on(case.sheet)
    name = paid.line.name if paid else case.sheet.basis.headline[-1]
    if sort_of(line) is Sort.MASS:
        name = line
    if not is_amount(name) or name not in before.lines or name not in after.lines:
        return None, None
    if name == line and (found := before.compared(name)) and found.stated:
        left = after.gap(name)
        effect = Quantity(found.difference - (left if left.is_finite() else 0), found.stated.unit)
    else:
        effect = Quantity(after.lines[name].number - before.lines[name].number, after.lines[name].unit)
    return effect, money_of(case.sheet, effect) if sort_of(name) is Sort.VOLUME else None


def _named_fault(case: Case, fault: Assumption) -> str:
    close = f", which comes close, to within {fault.remainder}" if fault.remainder else ""
    unless = "".join(f" That is no fault if {fact.words}." for fact in open_facts(case) if fact.slip == fault.cause)
    return f"{capitalised(fault.words)}{close}.{unless}"


def _unknown_fault(case: Case, before: Recalculation, line: str, is_first: bool) -> str:
    """A figure that is not the one in the result says where it comes from."""
    found = before.compared(line)
    if not found or not found.stated or found.ours is None:
        return f"It is not the recalculated {case.sheet[line].text}. No known cause."
    source = "the entries give"
    if found.ours != case.stated[line].ours:
        source = (
            "the issuer's method gives" if is_first else f"the {paper_of(case.sheet.calculation)}'s own figures give"
        )
    return f"It is {found.stated}, where {source} {Quantity(found.ours, found.stated.unit)}. No known cause."


def faults_of(case: Case, hypothesis: Hypothesis) -> Iterator[Fault]:
    before = case.worked(Hypothesis(hypothesis.conventions))
    for count, fault in enumerate(hypothesis.faults, 1):
        after = case.worked(Hypothesis(hypothesis.conventions, hypothesis.faults[:count]))
        if fault.line:
            text = _named_fault(case, fault) if fault.cause else _unknown_fault(case, before, fault.line, count == 1)
            yield Fault(fault.line, fault.cause, text, *_effect_of_fault(case, before, after, fault.line))
        before = after


def marks_of(case: Case, hypothesis: Hypothesis) -> dict[str, str]:
    at_fault = {line for fault in hypothesis.faults for line in (fault.line, *fault.also_at)}
    by_their_method = case.worked(Hypothesis(hypothesis.conventions))

    def mark(name: str) -> str:
        if name in at_fault:
            return "fault"
        return "follows" if by_their_method.gap(name) else "convention"

    return {found.line.name: mark(found.line.name) for found in case.sheet.differences}


def by_the_method(marks: Mapping[str, str]) -> set[str]:
    return {name for name, mark in marks.items() if mark == "convention"}
