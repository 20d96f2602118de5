"""Reports and field lists for a terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Report
from vcfcore.reports.surveys import Table, tank_tables, voyage_table
from vcfcore.worksheets.fields import STATED, Texts
from vcfcore.worksheets.lines import numbered
from vcfcore.worksheets.numbered import NumberedFields


def pairs(words: Iterable[str], headers_first: bool = False) -> dict[str, str]:
    found: dict[str, str] = {}
    for word in words:
        name, equals, value = word.rpartition("=") if headers_first else word.partition("=")
        if not equals:
            raise InputError(
                "", f'{quoted(word)} is not name=value. Quote a value that has a space: "volume=1000 bbl".'
            )
        if name.strip() in found:
            raise InputError(
                name, f"It is given twice, as {quoted(found[name.strip()])} and {quoted(value)}. Keep one."
            )
        found[name.strip()] = value.strip()
    return found


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def field_list(calculation: Calculation) -> str:
    lines = [f"Fields of {calculation.name} ({calculation.title}):"]
    for name, field in calculation.fields.items():
        if not name.startswith(STATED):
            default = f" (default {field.default})" if field.default else ""
            lines += [f"  {name}  {' | '.join(field.options or field.units)}{default}".rstrip(), f"      {field.help}"]
    for kind, repeat in calculation.fields.repeats.items() if isinstance(calculation.fields, NumberedFields) else ():
        own = ", ".join(name for name in repeat.fields if not name.startswith(STATED))
        lines += [f"  {kind}1_<field> to {kind}{repeat.most}_<field>", f"      {own}"] if own else []
        lines.append(f"  stated_{kind}1_<line>, and so on")
    example = " ".join(f'"{name}={text}"' for name, text in calculation.example.fields.items())
    lines += ["", f"Lines, each of which can be checked with stated_<line>=…: {', '.join(calculation.lines)}"]
    return "\n".join([*lines, "", f"Example: vcfdesk-cli calc {calculation.name} {example}"])


def _table_lines(table: Table) -> list[str]:
    titles = [title if at == 0 else "" for title, count in table.groups for at in range(count)]
    heads = [[column.title for column in table.columns], [column.unit for column in table.columns]]
    return [*aligned([*([titles] if titles else []), *heads, *table.rows]), ""]


def report_text(report: Report, texts: Texts) -> str:
    """A survey's tanks stand in their table, and only --json has the working of each."""

    def ours(text: str) -> str:
        return localised(text, report.decimal_mark)

    rows = [row for row in report.rows if not row.name.startswith(("tank", "voyage")) or not numbered(row.name)]
    typed = [*((label, text) for _, label, text in report.heading), *report.inputs]
    working = [(row.name, row.label, ours(row.text), row.clause, ours(row.formula)) for row in rows]
    tables = [
        line
        for table in (*tank_tables(report, texts), voyage_table(report, texts))
        if table
        for line in _table_lines(table)
    ]
    lines = [report.title, report.basis, "", *aligned(typed), "", *tables, *aligned(working), ""]
    checks = [(row.label, *map(ours, (row.stated, row.compared, row.difference_text))) for row in rows if row.verdict]
    if checks:
        lines += [*aligned([("Line", "Ticket", "Recalculated", "Difference"), *checks]), ""]
    if report.verdict:
        lines.append(f"Verdict: {report.verdict}.")
    if report.heading_words:
        lines += [f"Outcome: {report.heading_words}.", *map(ours, report.story)]
    lines += [f'If {word}, add "{name}={text}".' for word, name, text in report.answers]
    lines += [f"{kind.title()} ({cause}): {ours(text)}" for cause, kind, text in report.explanations]
    if report.faults and not report.explanations:
        lines.append(report.reason)
    lines += [f"Possible cause: {ours(hint)}" for hint in report.hints]
    lines += [f"Notice: {ours(notice)}" for notice in report.other_notices]
    if report.conventions:
        lines.append(f"Rounding: {'; '.join(report.conventions)}.")
    return "\n".join(lines)


def report_json(report: Report, fields: dict[str, str]) -> dict[str, Any]:
    """Values are text, so that no digit is lost or added; `exact` is a number."""
    same = (
        "calculation",
        "version",
        "method",
        "table",
        "verdict",
        "summary",
        "reason",
        "failure",
        "notices",
        "conventions",
        "hints",
    )
    return {name: getattr(report, name) for name in same} | {
        "outcome": report.outcome or "",
        "answers": [dict(zip(("answer", "field", "value"), each, strict=True)) for each in report.answers],
        "fields": fields,
        "lines": {
            row.name: {key: value for key, value in vars(row).items() if value != "" or key == "unit"}
            for row in report.rows
        },
        "faults": [dict(zip(("line", "text", "share"), each, strict=True)) for each in report.faults],
        "explanations": [dict(zip(("cause", "kind", "text"), each, strict=True)) for each in report.explanations],
    }
