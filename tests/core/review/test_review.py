"""The month's review, from the command line.

Each meter ticket has the published ticket's inputs, so its right NSV is 6188.04 bbl. The sums are worked by hand.
"""

import csv
from datetime import date, datetime

import pytest
from python_calamine import CalamineWorkbook

from helpers import FIXTURES, METER, RACK, check_of, log, numbers_of, pdf_pages, run_batch, use_the_logbook, write_pdf
from vcfassets import FOLDER
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.review.period import ALL_DATES, period_meant
from vcfcore.review.selection import Filters, review_of
from vcfcore.review.totals import Total, bars_of, measures_of
from vcfcore.storage.checks import read_check
from vcfcore.storage.entries import FollowUp, Status
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.settings import Settings
from vcfdesk.cli.main import main

MARKUP = "<b>A&B</b> {{ 7*7 }}"
NORTH = {"issuer": "North Pipeline", "site": "LACT 1"}


def review(dates=None, units="us", **filters):
    settings = Settings(units=units)
    period = period_meant(dates, settings.is_day_first) if dates else ALL_DATES
    return review_of(Logbook(), period, Filters(**filters), settings)


def written(tmp_path, action, name, *options):
    assert main(["logbook", action, str(tmp_path / name), *options]) == 0
    if name.endswith(".pdf"):
        return " ".join(pdf_pages(tmp_path / name))
    if name.endswith(".xlsx"):
        return CalamineWorkbook.from_path(tmp_path / name).get_sheet_by_index(0).to_python()
    return list(csv.reader((tmp_path / name).read_text("utf-8-sig").splitlines()))


@pytest.fixture
def june():
    log(
        check_of(**NORTH, ticket="1", date="2026-06-03", stated_nsv="6188.04"),
        check_of(**NORTH, ticket="2", date="2026-06-14", stated_nsv="6209.77", price="$70"),
        check_of(**NORTH, ticket="3", date="14 Jun 2026", stated_nsv="6000", price="$70"),
        check_of(issuer=MARKUP, site="=1+1", ticket="=4", date="6/20/2026", stated_nsv="6209.77", price="€60"),
        check_of("meter-ticket", RACK, issuer="Harbour Rack", ticket="5", date="2026-06-30"),
        check_of(**NORTH, ticket="6", date="2026-07-01", stated_nsv="6100", price="$70"),
    )


def test_unlike_units_and_currencies_are_never_added_and_what_is_settled_drops_out(june):
    total = Total.of(review("2026-06").unsettled)
    assert total.difference_text == "+111.75 gal and -144.58 bbl"  # 21.73 - 188.04 + 21.73
    assert (total.value_text, total.unpriced) == ("+€1303.80 and -$11641.70", 1)
    (third,) = review("2026-06", words="no cause").counted
    Logbook().follow_up([third.id], FollowUp(date(2026, 7, 1), Status.ACCEPTED))
    assert Total.of(review("2026-06", issuer="north pipeline").unsettled).text == "+21.73 bbl, worth +$1521.10"


def test_two_wrong_tickets_of_one_day_do_not_cancel_in_the_chart(june):
    month = review("2026-06")
    dollars = next(each for each in measures_of(month.counted) if each.name == "$")
    bars = bars_of(month, month.counted, dollars)
    assert (len(bars), str(bars[13].height), str(bars[13].depth)) == (30, "1521.10", "-13162.80")


@pytest.mark.parametrize(
    ("asked", "units", "found"),
    [
        ("1/2/2021", "us", ["1/2/2021", "2 Jan 2021"]),
        ("1/2/2021", "metric", ["1/2/2021", "2021-02-01"]),
        ("2021-02", "us", ["21/2/2021", "2021-02-01"]),
        ("Jan 2021 to 15 Feb 2021", "metric", ["1/2/2021", "11/2/2021", "2021-02-01", "2 Jan 2021"]),
        ("2021-11-01..2021-12-31", "us", ["11/2/2021"]),
        (str(date.today()), "us", ["Week 7"]),
    ],
)
def test_a_period_is_of_real_dates_and_the_date_stays_as_typed(asked, units, found):
    dates = ("1/2/2021", "11/2/2021", "21/2/2021", "2021-02-01", "2 Jan 2021", "Week 7")
    log(*(check_of(ticket=str(number), date=typed) for number, typed in enumerate(dates)))
    assert [entry.particulars.date for entry in reversed(review(asked, units).counted)] == found


@pytest.mark.parametrize(
    ("typed", "is_dated"), [("20260614", True), ("20260614 0930", True), ("20260614T093000", True), ("20261406", False)]
)
def test_a_date_with_no_marks_is_read_year_first(typed, is_dated):
    log(check_of(ticket="1", date=typed))
    (entry,) = review("2026-06-14" if is_dated else str(date.today())).counted
    assert entry.particulars.is_dated == is_dated


def test_the_report_has_counts_totals_open_items_causes_and_lines_to_sign(june, tmp_path):
    paper = written(tmp_path, "report", "june.pdf", "--month", "2026-06")
    for said in (
        "Month's report June 2026",
        "5 tickets, of which 4 are not settled",
        "North Pipeline LACT 1 3 2 18,397.81 bbl -166.31 bbl -$11,641.70",
        "S&W left out",
        "2 +43.46 bbl",
        "Reviewed by",
    ):
        assert said in paper
    assert "".join(MARKUP.split()) in "".join(paper.split()) and "1 Jul" not in paper


def test_the_report_as_a_workbook_has_numbers(june, tmp_path):
    rows = written(tmp_path, "report", "june.xlsx", "--month", "June 2026", "--issuer", "north")
    assert ["All", 3, 2, -166.31, "bbl", -11641.70, "$"] in [row[:7] for row in rows]


def test_the_workbook_has_real_numbers_and_dates_and_text_stays_text(june, tmp_path):
    headers, *rows = written(tmp_path, "export", "june.xlsx", "--month", "2026-06")
    row = dict(zip(headers, rows[1], strict=True))
    assert len(rows) == 5 and isinstance(row["Saved"], datetime)
    wanted = {"Ticket": "=4", "Site": "=1+1", "Issuer": MARKUP, "Date": date(2026, 6, 20), "Difference": 21.73}
    assert row.items() >= (wanted | {"Value": 1303.80, "Currency": "€", "Follow-up": "open"}).items()


def test_the_csv_keeps_the_released_columns_and_every_check(tmp_path):
    """The first seven cells are as the release dcb820a exports them."""
    use_the_logbook("logbook-1-month.sqlite")
    headers, *rows = written(tmp_path, "export", "all.csv")
    assert headers[:7] == ["Saved", "Ticket", "Date", "Site", "Calculation", "Result", "Verdict"]
    assert rows[6][:7] == [
        "2026-07-02 09:02",
        "004102",
        "6/14/2026",
        "LACT 1",
        "Meter ticket",
        "6188.04 bbl",
        "differs",
    ]
    assert [row[1] for row in rows] == ["", "", "004090", "'=R-7", "004103", "004103", "004102", "004101"]
    _, *rows = written(tmp_path, "export", "north.csv", "--month", "2026-06", "--issuer", "North Pipeline")
    assert [(row[1], row[7]) for row in rows] == [("004103", "agrees"), ("004102", "differs"), ("004101", "agrees")]
    assert "004090" in written(tmp_path, "export", "may.pdf", "--month", "2026-05")


def test_the_export_has_each_outcome_as_it_was_saved(tmp_path):
    nets = ("6188.04", "6188.10", "6184.93", "6000")  # ours, with five places, with no CPL, and wrong
    stated = [*({"stated_nsv": net} for net in nets), {"stated_ctl": "0.9918"}, {}]
    log(*(check_of(ticket=str(number), **fields) for number, fields in enumerate(stated)))
    log(check_of("proving", CALCULATIONS["proving"].example.fields, repeatability_limit="0.01 %"))
    log(read_check(FIXTURES / "check-2-excused.vcfcheck"))
    headers, *rows = written(tmp_path, "export", "all.csv")
    assert headers[6:9] == ["Verdict", "Outcome", "Acceptance"]
    assert [" ".join(row[6:9]).strip() for row in reversed(rows)] == [
        *("agrees agrees", "differs convention", "differs query", "differs differs", "agrees unchecked", ""),
        *("agrees agrees fail", "differs convention"),
    ]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["a.csv", "--month", "2026-13"], "month: “2026-13” is not a month"),
        (["a.pdf", "--issuer", "Nobody"], "Its issuers are: "),
        (["a.docx"], "is not .csv, .xlsx or .pdf"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(june, tmp_path, capsys, arguments, said):
    assert main(["logbook", "report", str(tmp_path / arguments[0]), *arguments[1:]]) == 2
    assert said in capsys.readouterr().err and not (tmp_path / arguments[0]).exists()


def test_a_batch_is_saved_with_its_outcomes_and_does_not_double_the_month(capsys):
    _, rows, said = run_batch(capsys, FOLDER / "sample-tickets.csv", "--log")
    assert "Saved in the logbook, under June 2026: 40 tickets." in said
    saved = review("2026-06").counted[::-1]
    assert [(each.particulars.ticket, each.outcome) for each in saved] == [(r["Ticket #"], r["outcome"]) for r in rows]
    assert "not saved again: 40 tickets" in run_batch(capsys, FOLDER / "sample-tickets.csv", "--log")[2]
    assert len(Logbook().entries()) == 40


def list_of(tmp_path, *rows):
    lines = [["ticket", "date", "stated_nsv", *METER], *([*row, *METER.values()] for row in rows)]
    (tmp_path / "list.csv").write_text("\n".join(map(",".join, lines)))
    return tmp_path / "list.csv"


def test_a_list_that_grew_and_was_corrected_counts_each_ticket_once(capsys, tmp_path):
    run_batch(capsys, list_of(tmp_path, ("1", "3/6/2026", "6209.77"), ("2", "4/6/2026", "6188.04")), "--log")
    again = ("01", "3/6/2026", "6188.04"), ("02", "4/6/2026", "6188.04"), ("03", "25/6/2026", "6000")
    assert "no longer count: 1" in run_batch(capsys, list_of(tmp_path, *again), "--log")[2]
    month = review("2026-06")
    assert sorted(numbers_of(month.counted)) == ["01", "03", "2"] and numbers_of(month.unsettled) == ["03"]


def test_a_ticket_that_stands_twice_in_a_list_is_billed_twice_and_stays_so(capsys, tmp_path):
    for _ in range(2):
        run_batch(capsys, list_of(tmp_path, *[("1", "2026-06-03", "6188.04")] * 2), "--log")
    assert len(review().counted) == len(Logbook().entries()) == 2


def test_a_pdf_of_several_tickets_is_kept_once_with_each_ones_page(capsys, tmp_path):
    text = "Crude oil meter ticket\nTicket No: {}\nOpening reading: 125000.00 bbl\nClosing reading: 131250.40 bbl\n"
    text += "Meter factor: 1.0012\nAPI gravity at 60 F: 31.4\nAvg temperature: 78 F\nNet standard volume: 6000 bbl"
    path = write_pdf(tmp_path / "day.pdf", [text.format(number) for number in (11, 12, 13)])
    run_batch(capsys, path, "--log")
    run_batch(capsys, FIXTURES / "tickets.xlsx", "--log")
    originals = [original for each in Logbook().entries() if (original := Logbook().original(each))]
    assert [(each.name, each.page, each.read()) for each in originals] == [
        ("day.pdf", page, path.read_bytes()) for page in (2, 1, 0)
    ]
