"""What is read first, on the result card and in the sheet's box: the outcome, three figures and a sentence."""

from typing import NamedTuple

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import brief, for_reading, localised, with_thousands
from vcfcore.quantities.units import symbol
from vcfcore.reports.report import Report, Row
from vcfcore.titles import REPORT_TITLES, paper_of
from vcfcore.worksheets.lines import name_in_prose, numbered

_SHORT_NAMES = {"difference": "difference", "corrected_difference": "difference, with VEF"}
_FOLLOWS = "Every later line follows from it."
_SMALL_PERCENT = 0.1  # below this, two decimals would say too little


class Figure(NamedTuple):
    """Its texts are ready to be read, in the report's decimal mark."""

    caption: str
    number: str
    unit: str = ""
    aside: str = ""


class Account(NamedTuple):
    """`lead` says why the outcome is what it is. `rest` may be read later."""

    lead: list[str]
    rest: list[str]


def figure_for_reading(number: str, decimal_mark: str) -> str:
    """A bare figure of the program's own, with the user's marks."""
    return with_thousands(localised(number, decimal_mark), decimal_mark)


class LineCells(NamedTuple):
    """A line in a table. A figure has its unit only where that is not the line's."""

    unit: str
    stated: str
    recalculated: str
    compared: str  # the recalculated figure in the ticket's unit or to its decimals, where those are not the line's
    difference: str  # with its sign


def line_cells(row: Row, decimal_mark: str) -> LineCells:
    unit = symbol(row.unit)

    def cell(text: str) -> str:
        number, space, rest = text.removesuffix(f" {unit}").partition(" ")
        return figure_for_reading(number, decimal_mark) + space + rest

    compared = "" if row.compared == row.text else cell(row.compared)
    return LineCells(unit, cell(row.stated), cell(row.value), compared, f"{row.sign} {cell(row.difference)}".strip())


def _figure(caption: str, text: str, decimal_mark: str, aside: str = "") -> Figure:
    number, _, unit = text.partition(" ")
    return Figure(caption, figure_for_reading(number, decimal_mark), unit, for_reading(aside, decimal_mark))


def _caption(report: Report, row: Row) -> str:
    if row.name in ("ctpl", "vcf"):
        return "Volume correction factor"
    if row.name == "standard_volume":
        return f"Volume at {report.base}"
    return row.label


def result_figures(report: Report) -> list[Figure]:
    """The recalculated results by themselves."""
    mark, rows = report.decimal_mark, map(report.row, report.headline)
    return [Figure(_caption(report, row), figure_for_reading(row.value, mark), symbol(row.unit)) for row in rows]


def deciding_row(report: Report) -> Row | None:
    """The result that is paid on; or, where that agrees or is not stated, the last figure that differs."""
    paid = report.paid_row
    if paid and paid.difference and not report.hides_a_fault(paid):
        return paid
    differing = [
        row for row in report.rows if row.verdict == "differs" and row.difference and not report.hides_a_fault(row)
    ]
    return differing[-1] if differing else paid


def _percent(row: Row) -> str:
    if not row.percent:
        return ""
    percent = float(row.percent)
    sign = "+" if percent > 0 else ""
    return f"{sign}{brief(percent, 4)} %" if abs(percent) < _SMALL_PERCENT else f"{percent:+.2f} %"


def _caption_of_the_stated(report: Report, row: Row) -> str:
    if numbered(row.name) and report.calculation in REPORT_TITLES:
        return row.label
    paper = paper_of(report.calculation).title()
    return f"{paper} {_SHORT_NAMES.get(row.name) or name_in_prose(row.name).removesuffix(' transferred')}"


def compared_figures(report: Report) -> list[Figure]:
    """The ticket's figure, the recalculated one and their difference. Empty if the ticket states no result."""
    row, mark = deciding_row(report), report.decimal_mark
    if row is None:
        return []
    worth = report.worth if row is report.paid_row else None
    aside = " · ".join(filter(None, (_percent(row), worth and worth.size)))
    return [
        _figure(_caption_of_the_stated(report, row), row.stated, mark),
        _figure("Recalculated", row.compared, mark),
        _figure("Difference", row.difference, mark, aside) if row.difference else Figure("Difference", "None"),
    ]


def _of_a_difference(report: Report) -> Account:
    if len(report.faults) != 1:
        return Account(report.numbered_faults or [report.reason], [])
    ((line, text, _),) = report.faults
    has_followers = any(row.mark == "follows" for row in report.rows)
    return Account([f"{report.row(line).label}: {text}"], [_FOLLOWS] if has_followers else [])


def account_of(report: Report) -> Account:
    """The report's story, without what `compared_figures` already shows."""
    if report.failure or report.outcome is Outcome.UNCHECKED:
        return Account(report.story[:1], report.story[1:])
    if report.outcome is Outcome.DIFFERS:
        return _of_a_difference(report)
    if report.outcome in (Outcome.QUERY, Outcome.CONVENTION):
        return Account([report.reason], [])
    if report.outcome is Outcome.AGREES:
        return Account([], report.story)
    return Account([], [])
