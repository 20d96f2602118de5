"""A worksheet as plain text and numbers. The screen, the sheet, --json and the logbook all show this one snapshot.

Saved checks hold these records by field name, so a field may be added with a default but never renamed.
"""

from dataclasses import asdict, dataclass
from typing import Any

from vcfcore.quantities.units import symbol
from vcfcore.worksheets.lines import OF_A_RUN

NOTHING_FITS = "No known convention or slip reproduces the ticket's figures."
THEIR_WAY = "right, their way"  # the outcome "convention" in a table's cell
OUTCOME_WORDS = {"agrees": "Agrees", "convention": "Right under the issuer's conventions", "differs": "Differs"}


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
    mark: str = ""  # why it differs: "convention", "fault", or "follows" from an earlier fault
    is_idle: bool = False  # it does nothing on this ticket, and is not shown

    @property
    def text(self) -> str:
        return f"{self.value} {symbol(self.unit)}".rstrip()

    @property
    def difference_text(self) -> str:
        """ "agrees", or the difference with its percentage."""
        if not self.difference:
            return self.verdict
        amount = f"{self.difference} ({self.percent} %)" if self.percent else self.difference
        why = {"convention": ", their way", "follows": ", follows"}.get(self.mark, "")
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
    faults: tuple[tuple[str, str, str], ...] = ()  # line, text, and its share of the volume and the money
    issuers_conventions: str = ""
    runs: tuple[tuple[str, ...], ...] = ()  # of a proving: a header, and each run as typed with its factor

    @property
    def outcome(self) -> str:
        """The verdict, or "convention" for a ticket that differs and is right."""
        is_right = self.verdict == "differs" and bool(self.explanations) and self.explanations[0][1] == "convention"
        return "convention" if is_right else self.verdict or ""

    def row(self, name: str) -> Row:
        return next(row for row in self.rows if row.name == name)

    @property
    def shown_rows(self) -> list[Row]:
        """A proving's runs stand in their own table, so their lines are shown only if they are stated."""
        return [row for row in self.rows if not row.is_idle and (row.verdict or not OF_A_RUN.match(row.name))]

    @property
    def accounts(self) -> list[str]:
        """What is left to say of a difference once each fault has been told at its line."""
        texts = [text for _, _, text in self.explanations]
        if not self.faults:
            return texts or ([NOTHING_FITS] if self.verdict == "differs" else [])
        theirs = (
            [f"The rest is right under the issuer's conventions: {self.issuers_conventions}."]
            if self.issuers_conventions
            else []
        )
        return theirs + [text.replace("The ticket matches if", "It would also match if") for text in texts[1:]]

    @property
    def fault_sentences(self) -> list[str]:
        numbered = enumerate(self.faults, 1)
        return [
            f"{count}. {self.row(line).label}: {text}" + (f" Share: {share}." if share else "")
            for count, (line, text, share) in numbered
        ]

    @property
    def basis(self) -> str:
        parts = (self.liquid, f"base {self.base}", "" if self.method in self.table else self.table, self.method)
        return " · ".join(filter(None, parts))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Report":
        def frozen(value: Any) -> Any:
            return tuple(map(frozen, value)) if isinstance(value, list) else value

        def record(kind: Any, values: dict[str, Any], **parts: Any) -> Any:
            return kind(**{name: frozen(value) for name, value in values.items()} | parts)

        plot = data["plot"]
        plot = plot and record(Plot, plot, curves=tuple(record(Curve, curve) for curve in plot["curves"]))
        report: Report = record(cls, data, rows=tuple(record(Row, row) for row in data["rows"]), plot=plot)
        return report
