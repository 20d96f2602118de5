"""A batch summed up: counts, conventions, causes, and totals by any column."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import starmap
from operator import attrgetter
from typing import NamedTuple

from vcfcore.batch.corrections import CORRECTED
from vcfcore.batch.findings import findings_of, wrong_totals
from vcfcore.batch.listing import Column
from vcfcore.batch.results import Result
from vcfcore.batch.run import Batch
from vcfcore.calculations.answers import METER
from vcfcore.errors import quoted
from vcfcore.explaining.causes import Question
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.units import AMOUNTS, KIND_OF
from vcfcore.reports.building import signed
from vcfcore.reports.tally import added, money_added, tickets
from vcfcore.worksheets.settlement import Money

_COUNTED_AS = {
    Outcome.AGREES: "agree",
    Outcome.CONVENTION: "agree by the issuer's method",
    Outcome.QUERY: "queried",
    Outcome.DIFFERS: "differ",
    Outcome.UNCHECKED: "not checked",
    None: "with nothing to check",
}
_ALWAYS_COUNTED = (Outcome.AGREES, Outcome.DIFFERS)
_WORST_FIRST = (Outcome.DIFFERS, Outcome.QUERY, Outcome.UNCHECKED, None, Outcome.CONVENTION, Outcome.AGREES)
TOTAL_HEADERS = ("Tickets", "Differ", "Query", "Not checked", "Recalculated", "Difference", "Value", "Weight in air")


def _amounts(texts: Iterable[tuple[str, int]]) -> Iterator[tuple[Decimal, str]]:
    for text, sign in texts:
        number, _, unit = text.partition(" ")
        if KIND_OF.get(unit) in AMOUNTS:
            yield sign * Decimal(number), unit


def _differences(results: Iterable[Result]) -> str:
    return added(((each.difference, each.unit) for each in results if each.difference is not None), signed)


def _money(results: Iterable[Result]) -> str:
    return money_added(Money(each.money, each.currency) for each in results if each.money is not None)


def _counts(batch: Batch) -> list[str]:
    counts = Counter(result.outcome for result in batch.results)
    counted = (f"{counts[key]} {word}" for key, word in _COUNTED_AS.items() if counts[key] or key in _ALWAYS_COUNTED)
    lines = [f"{tickets(len(batch.results))}: {', '.join(counted)}."]
    if differing := [result for result in batch.results if result.difference is not None]:
        money, unpriced = _money(differing), sum(result.money is None for result in differing)
        worth = "" if not money else f", worth {money}" + (f" ({unpriced} without a price)" if unpriced else "")
        lines.append(f"Ticket minus recalculated, in all: {_differences(differing)}{worth}.")
    if batch.corrections:
        lines.append(f"{CORRECTED}, and so not as the file has them: {tickets(len(batch.corrections))}.")
    if batch.logbook_trouble:
        lines.append(batch.logbook_trouble)
    return lines


def _conventions(batch: Batch) -> str:
    if batch.conventions is None:
        return ""
    return f"The issuer's method in this file: {'; '.join(each.words for each in batch.conventions.conventions)}."


def _causes(batch: Batch) -> dict[str, str]:
    """The likeliest cause of each differing row, commonest first: cause, and the words that count it."""
    counts = Counter(cause for result in batch.results if (cause := result.cause))
    return {cause: f"{tickets(count)}: {cause}" for cause, count in counts.most_common()}


def totals_of(batch: Batch, by: Column | None) -> list[list[str]]:
    """A header, a row for each value of the column, and one for all. A date counts as its day."""
    groups: dict[str, list[Result]] = defaultdict(list)
    if by:
        for cell, result in zip(map(by.cell_of, batch.plan.listing.rows), batch.results, strict=True):
            groups[found[0] if (found := DATE.match(cell)) else cell or "(empty)"].append(result)

    def totalled(name: str, results: list[Result]) -> list[str]:
        counts = Counter(each.outcome for each in results)
        volume, weight = (
            added(_amounts((text(each), each.sign) for each in results))
            for text in (attrgetter("final"), attrgetter("weight"))
        )
        return [
            name,
            str(len(results)),
            *(str(counts[outcome]) for outcome in (Outcome.DIFFERS, Outcome.QUERY, Outcome.UNCHECKED)),
            volume,
            _differences(results),
            _money(results),
            weight,
        ]

    return [
        [by.header if by else "", *TOTAL_HEADERS],
        *starmap(totalled, groups.items()),
        totalled("All", batch.results),
    ]


class OpenQuestion(NamedTuple):
    """A question that is asked once for all the tickets of one meter or issuer."""

    question: Question
    text: str
    rows: list[int]

    @property
    def counted(self) -> str:
        """As a cause is counted."""
        owner = self.question.owner.name
        return f"{tickets(len(self.rows))}: query" + (f" for {owner}" if owner else "")


def _worth(results: list[Result]) -> str:
    count, differences = tickets(len(results)), _differences(results)
    if not differences:
        return f"{count} would be wrong"
    money = _money(results)
    return f"{count} would be out by {differences}" + (f", worth {money}" if money else "")


def _questions(batch: Batch) -> list[OpenQuestion]:
    asked: dict[tuple[str, str, str], tuple[Question, list[int]]] = {}
    for index, result in enumerate(batch.results):
        if question := result.question:
            asked.setdefault((*question.owner.key, question.asked), (question, []))[1].append(index)
    questions = []
    for question, rows in asked.values():
        if len({each.slip for index in rows if (each := batch.results[index].question)}) > 1:
            question = question._replace(slip="")
        # With no meter named, the tickets of one site are asked about together.
        is_a_meter = question.owner.kind == METER and question.owner in question.named_owners
        name = f"{'meter ' if is_a_meter else ''}{quoted(question.owner.name)}"
        owner = f"For {name}: " if question.owner.name else ""
        worth = _worth([batch.results[index] for index in rows])
        questions.append(OpenQuestion(question, owner + question.with_consequence(worth), rows))
    return questions


class Overview(NamedTuple):
    """All that is said of a batch as a whole. It takes a while on a long file, so it is worked out once."""

    counts: list[str]
    conventions: str
    questions: list[OpenQuestion]
    causes: dict[str, str]
    wrong_totals: list[str]
    findings: list[str]
    worst_first: list[int]  # the rows
    difference: str  # the tickets' volumes less the recalculated ones, or ""
    worth: str

    @classmethod
    def of(cls, batch: Batch) -> "Overview":
        ranks = [_WORST_FIRST.index(each.outcome) for each in batch.results]
        order = sorted(range(len(ranks)), key=ranks.__getitem__)
        said = (_counts(batch), _conventions(batch), _questions(batch), _causes(batch))
        return cls(
            *said, wrong_totals(batch), findings_of(batch), order, _differences(batch.results), _money(batch.results)
        )
