"""A worksheet as plain text and numbers. The screen, the sheet, --json and the logbook all show this one snapshot.

Saved checks hold these records by field name, so a field may be added with a default but never renamed.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.units import symbol
from vcfcore.titles import paper_of
from vcfcore.worksheets.lines import OF_A_RUN
from vcfcore.worksheets.settlement import Money

RUNS_FAIL = "Runs fail"
_WHY_A_LINE_DIFFERS = {"convention": ", issuer's method", "query": ", query", "follows": ", follows"}
FOLLOWS = "↳"
_SIGNS = {
    "": "≠",  # not examined yet
    "fault": Outcome.DIFFERS.sign,
    "follows": FOLLOWS,
    "convention": Outcome.CONVENTION.sign,
    "query": Outcome.QUERY.sign,
}
SIGN_MEANINGS = {
    Outcome.AGREES.sign: "agrees",
    Outcome.CONVENTION.sign: "agrees by the issuer's method",
    Outcome.QUERY.sign: "depends on the answer",
    Outcome.DIFFERS.sign: "error enters here",
    FOLLOWS: "follows from an earlier line",
    _SIGNS[""]: "differs",
}


def outcome_cell(outcome: Outcome | None, has_failed: bool = False) -> str:
    """The outcome in a list of tickets.

    >>> outcome_cell(Outcome.QUERY), outcome_cell(Outcome.AGREES, has_failed=True)
    ('Query', 'Runs fail; arithmetic: agrees')
    """
    if not has_failed:
        return outcome.words if outcome else ""
    return f"{RUNS_FAIL}; arithmetic: {outcome.words.lower()}" if outcome else RUNS_FAIL


@dataclass(frozen=True)
class Curve:
    """Factors at evenly spaced temperatures from `low` to `high`."""

    label: str
    low: float
    high: float
    factors: tuple[float, ...]

    @property
    def temperatures(self) -> list[float]:
        step = (self.high - self.low) / (len(self.factors) - 1)
        return [self.low + step * index for index in range(len(self.factors))]


@dataclass(frozen=True)
class Plot:
    unit: str
    factor_label: str
    curves: tuple[Curve, ...]  # the liquid's own first
    base: float
    point: tuple[float, float] | None


@dataclass(frozen=True)
class Row:
    """One line, with the ticket's figure if it was stated. `compared` is ours to the ticket's places and unit."""

    name: str
    label: str
    value: str
    exact: float | None
    unit: str
    clause: str
    formula: str
    stated: str = ""
    compared: str = ""
    difference: str = ""
    percent: str = ""
    verdict: str = ""
    mark: str = ""  # why it differs: "convention", "query", "fault", or "follows" from an earlier fault
    is_idle: bool = False  # it does nothing on this ticket, and is not shown

    @property
    def text(self) -> str:
        return f"{self.value} {symbol(self.unit)}".rstrip()

    @property
    def sign(self) -> str:
        """How the ticket's figure compares, or "" if it states none."""
        if self.verdict == "agrees":
            return Outcome.AGREES.sign
        return self.verdict and _SIGNS[self.mark]

    @property
    def difference_text(self) -> str:
        """ "agrees", or the difference with its percentage."""
        if not self.difference:
            return self.verdict
        amount = f"{self.difference} ({self.percent} %)" if self.percent else self.difference
        why = _WHY_A_LINE_DIFFERS.get(self.mark, "")
        return f"{amount}, tolerated" if self.verdict == "agrees" else amount + why


@dataclass(frozen=True)
class Report:
    calculation: str
    title: str
    version: str
    method: str
    table: str
    liquid: str
    base: str
    decimal_mark: str
    heading: tuple[tuple[str, str, str], ...]  # name, label and text as typed
    inputs: tuple[tuple[str, str], ...]  # label and text as typed
    rows: tuple[Row, ...]
    headline: tuple[str, ...]
    verdict: str | None
    summary: str
    notices: tuple[str, ...]
    conventions: tuple[str, ...]
    explanations: tuple[tuple[str, str, str], ...] = ()  # cause, kind and text
    hints: tuple[str, ...] = ()
    plot: Plot | None = None
    faults: tuple[tuple[str, str, str], ...] = ()  # line, text, and its effect on the volume and the money
    issuers_conventions: str = ""
    runs: tuple[tuple[str, ...], ...] = ()  # of a proving: a header, and each run as typed with its factor
    outcome: Outcome | None = None  # None with nothing stated, or while a difference is still to be examined
    reason: str = ""  # the question, the likeliest cause, or what was not checked
    answers: tuple[tuple[str, str, str], ...] = ()  # to a query: "yes" or "no", and the field and text that say so
    failure: str = ""  # of a proving's runs. It is told before the outcome, which is only of the arithmetic
    money: str = ""  # what the difference in the volume that is paid on is worth, as a plain figure
    currency: str = ""
    tanks: tuple[tuple[str, str, str], ...] = ()  # of a survey: each one's prefix, name and grade

    def row(self, name: str) -> Row:
        return next(row for row in self.rows if row.name == name)

    @property
    def worth(self) -> Money | None:
        return Money(Decimal(self.money), self.currency) if self.money else None

    @property
    def paid_row(self) -> Row | None:
        """The most final of the results that the ticket states."""
        return next((row for row in map(self.row, reversed(self.headline)) if row.verdict), None)

    @property
    def direction(self) -> str:
        """Of what was moved between two gaugings: "receipt" or "delivery". Empty with one gauging."""
        return next((row.value for row in self.rows if row.name == "direction"), "")

    def hides_a_fault(self, row: Row) -> bool:
        """In a survey that is wrong elsewhere, whether this line differs only by the issuer's method."""
        return bool(self.tanks and self.faults) and row.mark == "convention"

    @property
    def shown_rows(self) -> list[Row]:
        """A proving's runs stand in their own table, so their lines are shown only if they are stated."""
        return [row for row in self.rows if not row.is_idle and (row.verdict or not OF_A_RUN.match(row.name))]

    @property
    def heading_words(self) -> str:
        """The outcome, or the failure that leads."""
        if self.failure:
            return RUNS_FAIL
        return self.outcome.words if self.outcome else ""

    @property
    def numbered_faults(self) -> list[str]:
        return [
            f"{count}. {self.row(line).label}: {text}" + (f" Effect: {effect}." if effect else "")
            for count, (line, text, effect) in enumerate(self.faults, 1)
        ]

    @property
    def story(self) -> list[str]:
        """What stands under those words, in full."""
        if self.outcome is Outcome.QUERY:
            sentences = [self.reason]
        elif self.outcome is Outcome.UNCHECKED:
            sentences = [self.reason, self.summary]
        else:
            sentences = [self.summary, *(self.numbered_faults or [self.reason])]
        if self.failure:
            arithmetic = f"The arithmetic: {self.outcome.words.lower()}." if self.outcome else ""
            sentences = [self.failure, arithmetic, *sentences]
        return [sentence for sentence in sentences if sentence]

    @property
    def other_accounts(self) -> list[str]:
        """What the story leaves to be said of a difference."""
        texts = [text for _, _, text in self.explanations]
        if self.outcome not in (Outcome.QUERY, Outcome.UNCHECKED):  # the story has told the first
            texts = [
                text.replace(f"The {paper_of(self.calculation)} matches if", "It would also match if")
                for text in texts[1:]
            ]
        if self.faults and self.issuers_conventions:
            texts.insert(0, f"The rest agrees by the issuer's method: {self.issuers_conventions}.")
        return texts + [f"Possible cause: {hint}" for hint in self.hints]

    @property
    def other_notices(self) -> list[str]:
        """Those that the story has not told."""
        return [notice for notice in self.notices if notice != self.failure and notice not in self.reason]

    @property
    def basis(self) -> str:
        if not self.liquid:  # a mass meter has none
            return self.method
        parts = (self.liquid, f"base {self.base}", "" if self.method in self.table else self.table, self.method)
        return " · ".join(filter(None, parts))

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Report":
        def frozen(value: Any) -> Any:
            return tuple(map(frozen, value)) if isinstance(value, list) else value

        def record(kind: Any, values: dict[str, Any], **parts: Any) -> Any:
            return kind(**{name: frozen(value) for name, value in values.items()} | parts)

        plot = data["plot"]
        plot = plot and record(Plot, plot, curves=tuple(record(Curve, curve) for curve in plot["curves"]))
        rows = tuple(record(Row, row) for row in data["rows"])
        outcome = data["outcome"] and Outcome(data["outcome"])
        report: Report = record(cls, data, rows=rows, plot=plot, outcome=outcome)
        return report
