"""The verification sheet, and the self-test's report."""

from datetime import datetime

from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.reports.report import Report, Row
from vcfcore.storage.settings import Settings
from vcfcore.tools.selftest import COLUMNS, Finding, heading_of
from vcfcore.worksheets.lines import CLOSING
from vcfdesk.printing.document import filled, listing
from vcfdesk.printing.drawings import BESIDE_THE_METHOD, FULL_WIDTH, UNDER_RUNS, drawing_of
from vcfdesk.printing.printout import Document, Part

_SIZES_PT = (10.0, 9.3, 8.7, 8.1, 7.6, 7.1, 6.6, 6.2)
_FEW_LINES = 9  # which leave room for a large plot


def _by_gauge(rows: list[Row]) -> tuple[list[tuple[Row | None, Row | None]], list[Row]]:
    """The lines of the opening and the closing gauge in pairs, and the others."""
    named = {row.name: row for row in rows}
    paired = [name for name in dict.fromkeys(each.removeprefix(CLOSING) for each in named) if CLOSING + name in named]
    return [(named.get(name), named[CLOSING + name]) for name in paired], [
        row for row in rows if row.name.removeprefix(CLOSING) not in paired
    ]


def verification_sheet(report: Report, settings: Settings, when: str = "", since_saved: str = "") -> Document:
    """`since_saved` says how today's result differs from a saved check's."""
    apart = {name: text for name, _, text in report.heading if name in ("checked_by", "remarks", "source")}
    pairs, others = _by_gauge(report.shown_rows)
    before = [row for row in others if pairs and row.name in DENSITY_LINES]
    is_short = len(report.shown_rows) + len(report.notices) + len(report.heading) + len(report.runs) <= _FEW_LINES
    usual = UNDER_RUNS if report.runs else BESIDE_THE_METHOD
    size = FULL_WIDTH if is_short and "remarks" not in apart else usual
    drawing = drawing_of(report, size)
    document = filled(
        "sheet.html",
        "Proving sheet" if report.runs else "Verification sheet",
        settings,
        report=report,
        outcome=report.heading_words.upper() or "RECALCULATED",
        decimal_mark=report.decimal_mark,
        heading=[(label, text) for name, label, text in report.heading if name not in apart],
        before=before,
        gauges=pairs,
        after=[row for row in others if row not in before],
        faults={line: count for count, (line, _, _) in enumerate(report.faults, 1)},
        since_saved=since_saved,
        drawing=drawing and size,
        is_wide=size == FULL_WIDTH,
        when=when or f"{datetime.now():%Y-%m-%d %H:%M}",
        **apart,
    )
    images = {**document.images, "drawing": drawing} if drawing else document.images
    return Document(document.html, images, _SIZES_PT, filled("signatures.html", "", settings, **apart).html)


def self_test_report(findings: list[Finding], settings: Settings) -> Document:
    paragraphs = [*heading_of(findings), "This report is not a certification."]
    return listing("Self-test", settings, Part("", paragraphs, [COLUMNS, *findings], 2))
