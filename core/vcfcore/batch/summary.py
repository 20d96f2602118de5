"""A batch summed up: counts, conventions, causes, and totals by any column."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import starmap
from operator import attrgetter
from typing import NamedTuple

from vcfcore.batch.findings import findings_of, wrong_totals
from vcfcore.batch.plan import Column
from vcfcore.batch.results import Result
from vcfcore.batch.run import Batch
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.units import KIND_OF, Kind
from vcfcore.reports.building import signed
from vcfcore.reports.tally import added

OUTCOMES = {
    "agrees": "agree",
    "convention": "right under the issuer's conventions",
    "differs": "differ",
    "error": "in error",
    "": "with no verdict",
}
TOTAL_HEADERS = ("Tickets", "Differ", "Not checked", "Recalculated", "Difference", "Money", "Weight in air")


def tickets(count: int) -> str:
    return "1 ticket" if count == 1 else f"{count} tickets"


def _amounts(texts: Iterable[tuple[str, int]]) -> Iterator[tuple[Decimal, str]]:
    for text, sign in texts:
        number, _, unit = text.partition(" ")
        if KIND_OF.get(unit) in (Kind.VOLUME, Kind.MASS):
            yield sign * Decimal(number), unit


def _differences(results: Iterable[Result]) -> str:
    return added(((each.difference, each.unit) for each in results if each.difference is not None), signed)


def _money(results: Iterable[Result]) -> str:
    priced = [each.money for each in results if each.money is not None]
    return signed(sum(priced, Decimal(0))) if priced else ""


def _counts(batch: Batch) -> list[str]:
    counts = Counter(result.outcome for result in batch.results)
    counted = (
        f"{counts[key]} {word}"
        for key, word in OUTCOMES.items()
        if counts[key] or key in ("agrees", "differs", "error")
    )
    lines = [f"{tickets(len(batch.results))}: {', '.join(counted)}."]
    if differing := [result for result in batch.results if result.difference is not None]:
        money, unpriced = _money(differing), sum(result.money is None for result in differing)
        worth = "" if not money else f", worth {money}" + (f" ({unpriced} without a price)" if unpriced else "")
        lines.append(f"Net difference, tickets less ours: {_differences(differing)}{worth}.")
    return lines


def _conventions(batch: Batch) -> str:
    hypothesis = batch.conventions
    return (
        f"This file's conventions: {'; '.join(assumption.words for assumption in hypothesis.conventions)}."
        if hypothesis
        else ""
    )


def _causes(batch: Batch) -> dict[str, str]:
    """The likeliest cause of each differing row, commonest first: cause, and the words that count it."""
    counts = Counter(cause for result in batch.results if (cause := result.cause))
    return {cause: f"{tickets(count)}: {cause}" for cause, count in counts.most_common()}


def totals_of(batch: Batch, by: Column | None) -> list[list[str]]:
    """A header, a row for each value of the column, and one for all. A date counts as its day."""
    groups: dict[str, list[Result]] = defaultdict(list)
    if by:
        for cell, result in zip(map(by.cell_of, batch.plan.layout.rows), batch.results, strict=True):
            groups[found[0] if (found := DATE.match(cell)) else cell or "(empty)"].append(result)

    def totalled(name: str, results: list[Result]) -> list[str]:
        differ, unchecked = (
            sum(each.outcome in outcomes for each in results) for outcomes in (("differs",), ("error", ""))
        )
        volume, weight = (
            added(_amounts((text(each), each.sign) for each in results))
            for text in (attrgetter("final"), attrgetter("weight"))
        )
        return [
            name,
            str(len(results)),
            str(differ),
            str(unchecked),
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


class Overview(NamedTuple):
    """All that is said of a batch as a whole. It takes a while on a long file, so it is worked out once."""

    counts: list[str]
    conventions: str
    causes: dict[str, str]
    wrong_totals: list[str]
    findings: list[str]
    worst_first: list[int]  # the rows

    @classmethod
    def of(cls, batch: Batch) -> "Overview":
        ranks = [("differs", "error", "", "convention", "agrees").index(each.outcome) for each in batch.results]
        order = sorted(range(len(ranks)), key=ranks.__getitem__)
        return cls(_counts(batch), _conventions(batch), _causes(batch), wrong_totals(batch), findings_of(batch), order)
