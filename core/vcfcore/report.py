"""A worksheet as plain text and numbers. The screen, the sheet, --json and the logbook all show this one snapshot.

Saved checks hold these records by field name, so a field may be added with a default but never renamed.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any

from vcfassets import VERSION
from vcfcore.calculations.calculation import HEADING
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.comparison import STATED, Comparison
from vcfcore.explaining.trials import Explanation
from vcfcore.figures import rounded, shown
from vcfcore.lines import Line, name_in_prose
from vcfcore.settlement import money_of, paid_on
from vcfcore.units import symbol
from vcfcore.worksheet import Worksheet

NOTHING_FITS = "No known convention or slip reproduces the ticket's figures."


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

    @property
    def text(self) -> str:
        return f"{self.value} {symbol(self.unit)}".rstrip()

    @property
    def difference_text(self) -> str:
        """ "agrees", or the difference with its percentage."""
        if not self.difference:
            return self.verdict
        amount = f"{self.difference} ({self.percent} %)" if self.percent else self.difference
        return f"{amount}, tolerated" if self.verdict == "agrees" else amount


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

    def row(self, name: str) -> Row:
        return next(row for row in self.rows if row.name == name)

    @property
    def basis(self) -> str:
        return f"{self.liquid} · base {self.base} · {self.table} · {self.method}"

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


def signed(number: Decimal) -> str:
    return f"{number:+f}" if number else f"{abs(number):f}"


def percent_text(percent: Decimal | None) -> str:
    return "" if percent is None else signed(rounded(percent, 4 if abs(percent) < 1 else 2))


def _row(line: Line, comparison: Comparison | None) -> Row:
    exact = None if isinstance(line.value, str) else line.exact
    own = (line.name, line.label, shown(line.value), exact, line.unit, line.clause, line.formula)
    if comparison is None:
        return Row(*own)
    verdict = "agrees" if comparison.agrees else "differs"
    if comparison.stated is None or comparison.ours is None:
        return Row(*own, comparison.typed, line.text, verdict=verdict)
    unit = symbol(comparison.stated.unit)
    stated, compared = str(comparison.stated), f"{comparison.ours:f} {unit}".rstrip()
    if not comparison.difference:
        return Row(*own, stated, compared, verdict=verdict)
    difference = f"{signed(comparison.difference)} {unit}".rstrip()
    return Row(*own, stated, compared, difference, percent_text(comparison.percent), verdict)


def summary_of(sheet: Worksheet) -> str:
    """The verdict in a sentence or two."""
    count, differences = len(sheet.comparisons), sheet.differences
    if not differences:
        within = " within the tolerance" * any(comparison.tolerated for comparison in sheet.comparisons)
        agree = "The stated figure agrees" if count == 1 else "Every stated figure agrees"
        return f"{agree}{within}." if count else ""
    paid = paid_on(sheet)
    final = paid if paid and not paid.agrees else differences[-1]
    name = name_in_prose(final.line.name)
    if final.stated is None:
        words = f"The ticket's {name} is not ours, {final.line.text}."
    else:
        amount = f"{abs(final.difference):f} {symbol(final.stated.unit)}".rstrip()
        percent = f" ({percent_text(final.percent)} %)" if final.percent is not None else ""
        money = money_of(sheet, final) if final is paid else None
        worth = "" if money is None else f", worth {abs(money):f} at the price given"
        words = f"The ticket's {name} is {amount} too {'high' if final.difference > 0 else 'low'}{percent}{worth}."
    if count > 1:
        words += f" The first line that differs is {name_in_prose(differences[0].line.name)}."
    return words


def report_of(
    sheet: Worksheet, explanations: Sequence[Explanation] = (), hints: Sequence[str] = (), plot: Plot | None = None
) -> Report:
    calculation, outcome, texts = CALCULATIONS[sheet.calculation], sheet.outcome, sheet.entries.texts
    heading, inputs = [], []
    for name, field in calculation.fields.items():
        if name not in texts or name.startswith(STATED) or name == "decimal":
            continue
        if field.group == HEADING:
            heading.append((name, field.label, texts[name]))
        elif field.choices is None:
            inputs.append((field.label, texts[name]))
        elif name == "density_basis" or not (field.implied or (field.rare and texts[name] == field.default)):
            inputs.append((field.label, field.choices[texts[name]]))
    compared = {comparison.line.name: comparison for comparison in sheet.comparisons}
    return Report(
        sheet.calculation,
        calculation.title,
        VERSION,
        outcome.method,
        outcome.table,
        outcome.liquid.name,
        str(outcome.liquid.base),
        sheet.entries.decimal_mark,
        tuple(heading),
        tuple(inputs),
        tuple(_row(line, compared.get(line.name)) for line in sheet),
        outcome.headline,
        sheet.verdict,
        summary_of(sheet),
        sheet.notices,
        sheet.conventions,
        tuple((found.cause, found.kind, found.text) for found in explanations),
        tuple(hints),
        plot,
    )


def full_report_of(sheet: Worksheet, with_plot: bool = True) -> Report:
    """The report with its explanation, as it is printed and saved."""
    from vcfcore.explaining.search import diagnose

    plot = None
    if with_plot:
        from vcfcore.curves import plot_of

        plot = plot_of(sheet)
    return report_of(sheet, *diagnose(sheet), plot)
