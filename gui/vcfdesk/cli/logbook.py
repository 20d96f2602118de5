"""vcfdesk-cli logbook."""

from argparse import Namespace
from pathlib import Path

from vcfcore.errors import FileError
from vcfcore.reports.tally import tickets
from vcfcore.review.export import export_report, export_tickets
from vcfcore.review.period import ALL_DATES, period_meant
from vcfcore.review.selection import Filters, Review, issuer_meant, review_of
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.settings import load_settings
from vcfdesk.cli.waiting import the_logbook
from vcfdesk.late import late


def _is_a_pdf(path: Path) -> bool:
    if path.suffix.lower() not in (".csv", ".xlsx", ".pdf"):
        raise FileError(f"{path.name} is not .csv, .xlsx or .pdf. Give it one of those endings.")
    return path.suffix.lower() == ".pdf"


def _review(logbook: Logbook, options: Namespace) -> Review:
    settings = load_settings()
    period = ALL_DATES if options.month is None else period_meant(options.month, settings.is_day_first)
    issuer = "" if options.issuer is None else issuer_meant(logbook, options.issuer)
    return review_of(logbook, period, Filters(issuer), settings)


def export(options: Namespace) -> int:
    """The whole logbook has its superseded checks too, marked as such. A selection has each ticket once."""
    logbook, path = the_logbook(), options.file
    is_a_pdf, review, cut = _is_a_pdf(path), _review(logbook, options), ""
    is_whole = options.month is None and options.issuer is None
    entries = list(review.entries) if is_whole else review.counted
    if is_a_pdf:
        late("cli.pdf:write_ticket_list")(path, review, entries, logbook.path)
    else:
        cut = export_tickets(review, entries, path, logbook.path, decimal_mark=".")
    print(f"{len(entries)} checks are listed in {path}. {cut}".rstrip())
    return 0


def report(options: Namespace) -> int:
    logbook, path = the_logbook(), options.file
    is_a_pdf, review, cut = _is_a_pdf(path), _review(logbook, options), ""
    if is_a_pdf:
        late("cli.pdf:write_report")(path, review, logbook.path)
    else:
        cut = export_report(review, path, logbook.path)
    print(f"The report on {tickets(len(review.counted))} ({review.title}) is in {path}. {cut}".rstrip())
    return 0


def back_up(options: Namespace) -> int:
    the_logbook().back_up(options.file)
    print(f"The logbook is backed up as {options.file}.")
    return 0
