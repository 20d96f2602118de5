"""What to ask when the figures cannot decide, and what hangs on the answer."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from vcfcore.calculations.answers import (
    COMPENSATED,
    COMPOSITE,
    ISSUER_DOES_NOT_USE,
    ISSUER_USES,
    Owner,
    issuer_of,
    meter_of,
    named_owners,
    settings_text,
)
from vcfcore.calculations.as_read import READING_IS, RIGHT, WRONG
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Assumption, Hypothesis, Question
from vcfcore.explaining.evidence import main_convention, results_of
from vcfcore.quantities.units import Quantity
from vcfcore.titles import paper_of
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.settlement import money_of, paid_on
from vcfcore.worksheets.worksheet import Worksheet

THE_READING = Owner("reading", "")  # in a batch, it is asked about once


class MeterFact(NamedTuple):
    """A fact that gives the same figures as a correction left out."""

    field: str  # also its name as a cause
    words: str
    asked: str
    slip: str
    factor: str


_COMPENSATED = MeterFact(
    COMPENSATED.name,
    "the meter is temperature-compensated",
    "Is this meter temperature-compensated?",
    "ctl-omitted",
    "CTL",
)
_COMPOSITE = MeterFact(
    COMPOSITE.name,
    "the meter factor is a composite one that already holds CPL",
    "Is the meter factor a composite one?",
    "cpl-omitted",
    "CPL",
)
FACTS_BY_FIELD = {fact.field: fact for fact in (_COMPENSATED, _COMPOSITE)}


def possible_facts(case: Case) -> list[MeterFact]:
    """Those that would change this ticket, whether or not they are denied."""
    lines, facts = case.sheet.lines, []
    ctl = lines.get("ctlm") or (lines.get("ctl") if "ccf" in lines else None)
    if ctl and ctl.value != 1 and not case.sheet.assumed:
        facts.append(_COMPENSATED)
    if "ccf" in lines and "meter_factor" in case.texts and lines["cpl"].exact != 1:
        facts.append(_COMPOSITE)
    return facts


def open_facts(case: Case) -> list[MeterFact]:
    return [fact for fact in possible_facts(case) if fact.field not in case.texts]


def fact_sets(facts: Sequence[MeterFact]) -> Iterator[Hypothesis]:
    """Each fact alone, and then all of them together."""
    for count in range(1, len(facts) + 1):
        for chosen in combinations(facts, count):
            yield Hypothesis(facts=tuple(Assumption(each.field, each.words, {each.field: "yes"}) for each in chosen))


METER_FACT_SETS = tuple(fact_sets(list(FACTS_BY_FIELD.values())))


def as_slips(hypothesis: Hypothesis) -> list[Assumption]:
    """The corrections that were left out, if the facts of a hypothesis are not true."""
    facts = ((each, FACTS_BY_FIELD[each.cause]) for each in hypothesis.facts)
    return [each._replace(cause=fact.slip, words=f"{fact.factor} was left out") for each, fact in facts]


def _how_far_off(case: Case, hypothesis: Hypothesis) -> str:
    """ "the ticket is 111.75 gal high", against the working under a hypothesis."""
    worked = case.worked(hypothesis)
    compared = (worked.compared(found.line.name) for found in (*results_of(case.sheet), *case.sheet.differences))
    found = next((each for each in compared if each and each.stated and not each.agrees), None)
    paper = paper_of(case.sheet.calculation)
    if found is None or found.stated is None:
        return f"the {paper} is wrong"
    amount = Quantity(abs(found.difference), found.stated.unit)
    side = "high" if found.difference > 0 else "low"
    if not _is_paid_on(case, found):
        return f"the {paper}'s {found.line.in_prose} is {amount} {side}"
    money = money_of(case.sheet, amount)
    return f"the {paper} is {amount} {side}" + ("" if money is None else f", worth {money.size}")


def _is_paid_on(case: Case, found: Comparison) -> bool:
    paid = paid_on(case.sheet)
    return paid is not None and paid.line.name == found.line.name


def about_the_meter(case: Case, hypothesis: Hypothesis) -> Question:
    """Of two facts, one is asked at a time."""
    first, *others = hypothesis.facts
    fact, meter = FACTS_BY_FIELD[first.cause], meter_of(case.texts)
    return Question(
        fact.asked,
        f"{fact.factor} was left out",
        _how_far_off(case, Hypothesis(facts=tuple(others))),
        yes={fact.field: "yes"},
        no={fact.field: "no"},
        owner=meter if meter.name else issuer_of(case.texts),
        named_owners=tuple(named_owners(case.texts)),
    )


def about_the_method(case: Case, method: Hypothesis, rival: Hypothesis | None) -> Question:
    """`rival` is a slip that gives the same figures."""
    main, texts, issuer = main_convention(case, method), case.texts, issuer_of(case.texts)
    return Question(
        f"The figures fit if {main.words}. Is that the issuer's method?",
        rival.faults[0].words if rival else "",
        _how_far_off(case, Hypothesis()),
        yes={ISSUER_USES: settings_text(main.setting, texts.get(ISSUER_USES, ""))},
        no={ISSUER_DOES_NOT_USE: settings_text(main.setting, texts.get(ISSUER_DOES_NOT_USE, ""))},
        owner=issuer,
        named_owners=(issuer,) if issuer.name else (),
    )


def about_the_reading(sheet: Worksheet) -> Question:
    """For a ticket that is wrong if its figures were read rightly. The answer is never saved for other tickets."""
    found = next(each for each in (*results_of(sheet), *sheet.differences) if not each.agrees)
    paper = paper_of(sheet.calculation)
    consequence = f"the {paper} is wrong"
    if found.stated:
        side = "high" if found.difference > 0 else "low"
        amount = Quantity(abs(found.difference), found.stated.unit)
        consequence = f"the {paper}'s {found.line.in_prose} is {amount} {side}"
    answers = {READING_IS: RIGHT}, {READING_IS: WRONG}
    return Question("Is the reading right?", "", consequence, *answers, THE_READING, (), is_wrong_if_yes=True)
