"""A batch on paper: its counts, totals and findings, and its rows. With totals, it is a month's statement or a ship's
report.
"""

from vcfcore.batch.listing import Column
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview, totals_of
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading, localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import percent_text, signed
from vcfcore.reports.report import outcome_cell
from vcfcore.reports.sections import entry_for_reading
from vcfcore.reports.tally import NOT_CUSTODY
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.settlement import Money
from vcfdesk.printing.document import listing, printed_today
from vcfdesk.printing.printout import Document, Part

_LISTED_ON_PAPER, _ALL_ARE_LISTED_UP_TO = 2000, 300
ROW_HEADERS = ("Row", "Ticket", "Outcome", "Recalculated", "Difference", "%", "Value", "Why")


def row_cells(batch: Batch, index: int, decimal_mark: str) -> list[str]:
    """One row of a batch, under ROW_HEADERS."""
    result = batch.results[index]
    number, _, unit = result.final.partition(" ")
    figures = (
        f"{'-' if result.sign < 0 else ''}{number} {symbol(unit)}".rstrip(),
        "" if result.difference is None else f"{signed(result.difference)} {symbol(result.unit)}",
        percent_text(result.percent),
        "" if result.money is None else Money(result.money, result.currency).signed,
    )
    start = [batch.plan.place_of(index), result.ticket, outcome_cell(result.outcome)]
    return [*start, *(for_reading(text, decimal_mark) for text in figures), for_reading(result.message, decimal_mark)]


def totals_for_reading(batch: Batch, by: Column | None, decimal_mark: str) -> list[list[str]]:
    rows = [[name, *(for_reading(text, decimal_mark) for text in rest)] for name, *rest in totals_of(batch, by)]
    rows[0][0] = by.title if by else ""
    return rows


def _for_every_row(batch: Batch, decimal_mark: str) -> list[str]:
    fields, said = batch.plan.calculation.fields, []
    for name, text in batch.plan.choices.values.items():
        field = fields[name]
        typed = localised(text, decimal_mark) if field.holds_a_figure else text
        said.append(f"{field.label}: {entry_for_reading(field, typed, decimal_mark)}")
    return [f"For every row: {'; '.join(said)}."] if said else []


def batch_summary(batch: Batch, overview: Overview, source: str, by: Column | None, settings: Settings) -> Document:
    mark, results = settings.decimal_mark, batch.results
    is_whole = len(results) <= _ALL_ARE_LISTED_UP_TO
    listed = [
        index for index, result in enumerate(results) if is_whole or not (result.outcome and result.outcome.is_pass)
    ]
    rows = [["Row", "Ticket", "Outcome", "Why", "Recalculated", "Difference", "Value"]]
    for index in listed[:_LISTED_ON_PAPER]:
        place, ticket, outcome, final, difference, _, money, message = row_cells(batch, index, mark)
        why = "" if results[index].outcome is Outcome.CONVENTION and overview.conventions else message
        rows.append(
            [place, ticket, outcome, why, *(text.replace(" ", "\u00a0") for text in (final, difference)), money]
        )
    about = [for_reading(text, mark) for text in (*overview.counts, overview.conventions) if text]
    about += _for_every_row(batch, mark)
    parts = [
        Part("", [*about, NOT_CUSTODY]),
        Part("Totals", overview.wrong_totals, totals_for_reading(batch, by, mark)),
        Part("Questions", [for_reading(each.text, mark) for each in overview.questions]),
        Part("By cause", list(overview.causes.values())),
        Part("Findings, which change no outcome", overview.findings),
        Part(
            "The tickets" if is_whole else "Rows that differ, are queried or were not checked",
            [f"The first {_LISTED_ON_PAPER} of {len(listed)}. An export has them all."]
            if len(listed) >= len(rows)
            else [],
            rows if listed else (),
            4,
        ),
        Part("How the file was read", batch.plan.notes),
    ]
    filled = (part for part in parts if part.paragraphs or part.table)
    subtitle = f"{source} · {batch.plan.calculation.title}"
    return listing("Batch summary", settings, *filled, subtitle=subtitle, when=printed_today())._replace(sizes_pt=(8,))
