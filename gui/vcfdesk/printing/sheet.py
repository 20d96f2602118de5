"""The verification sheet, and the self-test's report."""

from datetime import date

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import day_in_words
from vcfcore.reports import surveys
from vcfcore.reports.headline import Account, account_of, compared_figures, result_figures
from vcfcore.reports.report import Report
from vcfcore.reports.sections import Body, body_of, runs_for_reading
from vcfcore.storage.checks import Check
from vcfcore.storage.settings import Settings
from vcfcore.titles import REPORT_TITLES, TICKET_TITLES
from vcfcore.tools.selftest import COLUMNS, Finding, heading_of
from vcfdesk.printing.document import filled, listing
from vcfdesk.printing.drawings import drawing_of
from vcfdesk.printing.printout import Document, Part

_SIZES_PT = (9.5, 9.0, 8.5, 8.0, 7.5, 7.0, 6.6, 6.2)
_SURVEY_SIZES_PT = (9.0, 8.5, 8.0, 7.5, 7.2, 6.9, 6.6, 6.3, 6.0, 5.7)
_PLOT_PX = (385, 215)
_LOW_PLOT_PX = (385, 125)
_MANY_LINES = 16  # which leave room only for a low plot
_MOST_FAULTS_TOLD = 3  # in the box of a survey, whose tanks need the page
_FACTS = ("issuer", "seller", "buyer", "site", "equipment", "voyage", "port")
_EQUIPMENT = {"meter-ticket": "Meter", "tank-ticket": "Tank", "proving": "Meter"}


def _title(report: Report) -> str:
    if report.runs or report.calculation in REPORT_TITLES:
        return f"{report.title} verification"
    is_a_ticket = report.calculation in TICKET_TITLES or report.outcome is not None
    return "Ticket verification" if is_a_ticket else "Calculation sheet"


def _subtitle(check: Check) -> str:
    number, title = check.fields.get("ticket", ""), check.report.title
    if check.report.calculation in TICKET_TITLES:
        named = f"{title} {number}"
    elif check.report.calculation in REPORT_TITLES:
        named = " · ".join(filter(None, (number and f"Report {number}", check.fields.get("stage"))))
    else:
        named = f"{title} · Ticket {number}" if number else title
    return " · ".join(filter(None, (named.strip(), check.fields.get("date"))))


def _facts(report: Report, body: Body) -> list[tuple[str, str]]:
    """Which ticket it is, as captions and texts."""
    heading = {name: (label, text) for name, label, text in report.heading}
    if "equipment" in heading and report.calculation in _EQUIPMENT:
        heading["equipment"] = (_EQUIPMENT[report.calculation], heading["equipment"][1])
    if "site" in heading and report.calculation in REPORT_TITLES:
        heading["site"] = ("Vessel or site", heading["site"][1])
    facts = [heading[name] for name in _FACTS if name in heading] + list(body.attitude)
    facts += [("Liquid", report.liquid), ("Sample", body.sample), heading.get("source", ("", ""))]
    return [(caption, text) for caption, text in facts if text]


def _account(check: Check) -> Account:
    report = check.report
    lead, rest = account_of(report)
    if report.tanks and len(lead) > _MOST_FAULTS_TOLD + 1:
        more = f"There are {len(lead) - _MOST_FAULTS_TOLD} more. Each is marked {Outcome.DIFFERS.sign} in the table."
        lead = [*lead[:_MOST_FAULTS_TOLD], more]
    if report.outcome is None and not lead:
        return Account([], ["No figure from a ticket was stated, so there is no outcome."])
    is_worth_only_in_words = "price" in check.fields and report.verdict == "differs" and not report.money
    if is_worth_only_in_words and report.summary not in (*lead, *rest):
        return Account(lead, [*rest, report.summary])
    return Account(lead, rest)


def _tables_of(check: Check) -> dict[str, object]:
    report, texts = check.report, check.fields
    return {
        "tanks": surveys.tank_tables(report, texts),
        "of_the_tanks": surveys.other_entries_of_the_tanks(report, texts),
        "summary": surveys.summary_table(report),
        "sections": surveys.result_sections(report, texts),
        "voyages": surveys.voyage_table(report, texts),
    }


def verification_sheet(check: Check, settings: Settings, since_saved: str = "") -> Document:
    """`since_saved` says how today's result differs from a saved check's."""
    report, body = check.report, body_of(check.report, check.fields)
    line_count = sum(len(section.rows) for section in body.sections) + len(report.runs)
    plot_px = _LOW_PLOT_PX if line_count > _MANY_LINES else _PLOT_PX
    is_a_report = report.calculation in REPORT_TITLES
    plot_px = _LOW_PLOT_PX if report.tanks else plot_px
    drawing = drawing_of(report, plot_px)
    shared = {
        "report": report,
        "decimal_mark": report.decimal_mark,
        "subtitle": _subtitle(check),
        "when": f"Checked {day_in_words(check.day)}" if check.day else "",
    }
    document = filled(
        "survey.html" if is_a_report else "sheet.html",
        _title(report),
        settings,
        **shared,
        **(_tables_of(check) if is_a_report else {}),
        facts=_facts(report, body),
        outcome=report.heading_words.upper() or "RECALCULATED",
        figures=compared_figures(report) or result_figures(report),
        account=_account(check),
        since_saved=since_saved,
        runs=runs_for_reading(report),
        body=body,
        signs={row.sign for row in report.rows},
        drawing=drawing and plot_px,
        has_working=settings.prints_working,
        remarks=check.fields.get("remarks"),
    )
    return Document(
        document.html,
        {**document.images, "drawing": drawing} if drawing else document.images,
        _SURVEY_SIZES_PT if report.tanks else _SIZES_PT,
        signatures=filled("signatures.html", "", settings, checked_by=check.fields.get("checked_by")).html,
        annex=filled("working.html", "Working", settings, **shared).html if settings.prints_working else "",
        footer=f"This sheet is a check, not a custody document. VCF Desk {report.version}",
        is_signed_at_the_end=is_a_report,
        is_landscape=bool(report.tanks),
    )


def self_test_report(findings: list[Finding], settings: Settings) -> Document:
    paragraphs = [*heading_of(findings), "This report is not a certification."]
    part = Part("", paragraphs, [COLUMNS, *findings], 2)
    return listing("Self-test", settings, part, when=f"Run on {day_in_words(date.today())}")
