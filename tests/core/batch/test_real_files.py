"""Files shaped as accounting systems, haulers and ships write them. The tickets are worked by `by_hand`."""

import codecs
import csv
import os
import random
import re
import subprocess
import sys
import time
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import by_hand
from helpers import pdf_pages, run_batch

SHARED = Path(__file__).parents[4] / "shared"
HEADER = "Ticket,IV (bbl),Meter Factor,API @ 60F,Temp (F),Pressure (psig),S&W %,Net (bbl)"
RIGHT_RIGHT_WRONG = ["agrees", "agrees", "differs"]


def row(name, iv, mf, api, degrees, psig, sw, off=0, **way):
    figures = {"closing": iv, "mf": mf, "api": api, "line_f": degrees, "psig": psig, "sw": sw}
    ticket = {"commodity": "crude", "opening": 0} | {key: Decimal(text) for key, text in figures.items()}
    return ",".join([name, *figures.values(), str(by_hand.meter_ticket(ticket, **way)["nsv"] + off)])


ONE = row("T-101", "2150.40", "1.0031", "34.6", "84.2", "180", "0.45")
TWO = row("T-102", "988.15", "1.0031", "35.1", "71.9", "210", "0.30")
THREE = row("T-103", "3402.77", "1.0031", "34.9", "90.4", "150", "0.65", off=9)
PLAIN = "\n".join([HEADER, ONE, TWO, THREE])
NETS = [Decimal(each.split(",")[-1]) for each in (ONE, TWO, THREE)]


@pytest.fixture
def check(capsys, tmp_path):
    def run(content, *arguments, commodity="crude"):
        path = content
        if isinstance(content, str):
            (path := tmp_path / "in.csv").write_text(content, "utf-8")
        status, rows, err = run_batch(capsys, path, "--set", f"commodity={commodity}", *arguments)
        return status, [each["verdict"] for each in rows], err + " ".join(each["message"] for each in rows)

    return run


def with_column(content, header, *cells):
    return "\n".join(f"{line},{cell}" for line, cell in zip(content.splitlines(), (header, *cells), strict=True))


def without_column(content, at):
    return "\n".join(
        ",".join(cell for index, cell in enumerate(line.split(",")) if index != at) for line in content.splitlines()
    )


def test_the_shared_cases():
    if not (SHARED / "files").exists():
        pytest.skip("the shared files are not part of the project")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, SHARED / "tools/run_files.py", SHARED / "files"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PATH": path})
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    "name",
    [
        "cr.xlsx",
        "dates.xlsx",
        "mixed.ods",
        "pad-percent.xlsx",
        "pct-no-r.xlsx",
        "pct-wet.xls",
        "stray-format.xlsx",
        "unit-in-format.xlsx",
    ],
)
def test_the_shared_workbooks(check, name):
    if not (SHARED / "files").exists():
        pytest.skip("the shared files are not part of the project")
    status, verdicts, said = check(SHARED / "files/by-eye" / name)
    assert (status, set(verdicts)) == (0, {"agrees"}), said


SHAPES = {
    "unknown net": PLAIN.replace("Net (bbl)", "Entitlement"),
    "unknown meter factor": PLAIN.replace("Meter Factor", "Proving Result"),
    "unknown S&W": PLAIN.replace("S&W %", "Centrifuge"),
    "unknown pressure": PLAIN.replace("Pressure (psig)", "PT-101"),
    "unknown temperature": PLAIN.replace("Temp (F)", "TT"),
    "unknown volume": PLAIN.replace("IV (bbl)", "Pumped (bbl)"),
    "three unknowns": PLAIN.replace("Meter Factor", "Adj").replace("S&W %", "Wet").replace("Net (bbl)", "Custody"),
    "bare factor and gravity": PLAIN.replace("Meter Factor", "Factor").replace("API @ 60F", "Gravity"),
    "gross": PLAIN.replace("IV (bbl)", "Gross Bbls"),
    "abbreviated": PLAIN.replace(HEADER, "TKT NO,IND VOL BBL,M.F.,API60,AVG TMP DEGF,AVG PRS PSI,BSW PCT,NET STD VOL"),
    "spare columns": with_column(
        with_column(PLAIN, "Haul", "41.5", "12", "77.25"), "Driver Hrs", "0.75", "1.5", "0.25"
    ),
    "money": with_column(
        with_column(PLAIN, "Price", "71.2", "71.2", "70.9"), "Amount", "151000.10", "70000.00", "238000.55"
    ),
    "a hauler's figure": with_column(PLAIN, "Hauler Est Bbls", "2100", "990", "3350"),
    "shipper named Total": "\n".join(
        f"{name},{line}"
        for name, line in zip(("Shipper", "Acme", "TOTAL", "Total Energies"), PLAIN.splitlines(), strict=True)
    ),
    "Total and no ticket numbers": PLAIN.replace("Ticket", "Shipper")
    .replace("T-101", "Acme")
    .replace("T-102", "Sum Oil")
    .replace("T-103", "Total E&P"),
    "footers": PLAIN
    + "\n\n3 tickets listed\nTickets:,3\nPrinted,06/30/2026,by,JB\nApproved by,________\n,,,,,,,Page 2",
    "captions": "\n".join([HEADER, "June 1 2026", ONE, "LACT 2,North", TWO, ",-----,,,,,,-----", THREE]),
    "totals": "\n".join(
        [
            HEADER,
            ONE,
            TWO,
            f"Week 1,3138.55,,,,,,{sum(NETS[:2])}",
            THREE,
            f",6541.32,,,,,,{sum(NETS)}",
            "Weighted avg,,1.0031,34.8,85.6,169,0.53,",
        ]
    ),
    "a total with a count": PLAIN.replace("T-", "") + f"\nGrand Total,6541.32,1.0031,34.8,85.6,169,0.53,{sum(NETS)}",
    "page headers": "\n".join(["Report 7,Page 1", HEADER, ONE, "", "Report 7,Page 2", HEADER, TWO, THREE]),
    "a second table in other words": "\n".join(
        [HEADER, ONE, "", "South", "Run No,Indicated Bbls,MF,Corr Gravity,Avg Temp,Line PSI,BS&W,NSV", TWO, THREE]
    ),
    "stacked": PLAIN.replace(
        HEADER,
        "Statement\n,Meter,,Oil,Line,,,Net\nTicket,Volume,Factor,API 60,Temp,Press,S&W,Volume\n,bbl,,,°F,psi,%,bbl",
    ),
    "two lines": PLAIN.replace(
        HEADER,
        "Ticket,Indicated,Meter,Gravity,Average,Average,BS&W,Net\nNumber,Barrels,Factor,@ "
        "60,Temp,Pressure,Percent,Barrels",
    ),
    "a factor in the title": "Acme Pipeline\nLACT 4   MF = 1.0031\n" + without_column(PLAIN, 2),
    "a factor in the footer": without_column(PLAIN, 2) + "\n\nMeter factor applied: 1.0031",
    "a factor beside its label": "Site:,North,,Meter Factor,1.0031\n\n" + without_column(PLAIN, 2),
    "turned, with units": "\n".join(
        ",".join([name, unit, *cells])
        for name, unit, *cells in zip(
            ["Ticket", "Indicated volume", "Meter factor", "API @ 60", "Temperature", "Pressure", "S&W", "Net"],
            ["", "bbl", "", "", "°F", "psig", "%", "bbl"],
            *(each.split(",") for each in (ONE, TWO, THREE)),
            strict=True,
        )
    ),
    "a column of units": with_column(PLAIN.replace(" (bbl)", ""), "Meas.", "BBL", "bbls", "Barrels"),
    "S&W in tenths": PLAIN.replace("S&W %", "S&W (tenths)")
    .replace(",0.45,", ",4.5,")
    .replace(",0.30,", ",3,")
    .replace(",0.65,", ",6.5,"),
    "32-bit entries": PLAIN.replace("2150.40", "2150.39990234375")
    .replace("34.6", "34.5999985")
    .replace("1.0031", "1.00310004"),
    "a net that was never rounded": PLAIN.replace(str(NETS[0]), f"{NETS[0]}13572468"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_same_verdicts_whatever_the_shape(check, shape):
    status, verdicts, said = check(SHAPES[shape])
    assert (status, verdicts) == (1, RIGHT_RIGHT_WRONG), said
    assert "add up" not in said


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (
            with_column(
                without_column(
                    "\n".join([HEADER, *[row(n, "900.00", "1", "35", "80", "90", "0.3") for n in "ABC"]]), 2
                ),
                "Adj",
                "1.0042",
                "1.0042",
                "1.0038",
            ),
            "Adj",
        ),
        (
            PLAIN.replace("Pressure (psig)", "Pressure (atm)")
            .replace(",180,", ",12.2,")
            .replace(",210,", ",14.3,")
            .replace(",150,", ",10.2,"),
            "atm",
        ),
        (with_column(PLAIN, "Billed Qty (bbl)", "1", "2", "3"), "Billed Qty"),
        (with_column(PLAIN, "Closing Temp", "80", "70", "90"), "Closing Temp"),
    ],
    ids=["a factor that the tickets leave out", "an unknown unit", "two nets", "an entry with no place"],
)
def test_what_could_be_an_entry_is_asked_about(check, content, named):
    status, _, said = check(content)
    assert status == 2 and named in said and "--map" in said


def test_a_row_agrees_only_if_its_final_volume_was_compared(check):
    gross = by_hand.meter_ticket(
        {
            "commodity": "crude",
            "opening": 0,
            "closing": Decimal("988.15"),
            "mf": Decimal("1.0031"),
            "api": "35.1",
            "line_f": "71.9",
            "psig": 210,
            "sw": Decimal(0),
        }
    )["gsv"]
    status, verdicts, said = check(f"{HEADER},GSV\n{ONE},\n{TWO.rpartition(',')[0]},,{gross}")
    assert (status, verdicts) == (1, ["agrees", ""]) and "its NSV, is not stated" in said


def test_an_empty_entry_accuses_no_one(check):
    _, verdicts, said = check(PLAIN.replace("988.15,1.0031", "988.15,"))
    assert verdicts == ["agrees", "", "differs"] and "“Meter Factor” is empty" in said


@pytest.mark.parametrize("minus", ["-{}", "({})", "{}-", "{} CR"])
def test_a_reversal_is_checked_and_cancels_its_ticket(check, minus):
    reversal = (
        ONE.replace("T-101", "T-101R")
        .replace("2150.40", minus.format("2150.40"))
        .replace(str(NETS[0]), minus.format(NETS[0]))
    )
    status, verdicts, said = check("\n".join([HEADER, ONE, TWO, reversal]), "--by", "Meter Factor")
    assert (status, verdicts) == (0, ["agrees"] * 3) and f"{NETS[1]} bbl" in said


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", ("OK", "Cancelled", "OK")),
        ("Void?", ("N", "Y", "N")),
        ("Remarks", ("replaces void 99", "*VOID* wrong lease", "")),
    ],
)
def test_a_voided_ticket_is_no_shortage(check, header, cells):
    content = with_column(PLAIN.replace(str(NETS[1]), "0.00"), header, *cells)
    assert check(content)[1] == ["agrees", "", "differs"]


ULLAGE = "Tank,Grade,TOV (m3),Temp (C),Density @15C,GSV (m3),MT Air\n" + "\n".join(
    f"{tank},{grade},{volume},{degrees},{density},{lines['gsv'][:-3]},{lines['mass_air'][:-2]}"
    for tank, grade, volume, degrees, density in [
        ("1P", "Mogas", "777.137", "21.0", "0.7410"),
        ("1S", "Mogas", "772.337", "26.5", "0.7410"),
        ("2P", "Gasoil", "757.537", "24.0", "0.8380"),
        ("2S", "Gasoil", "659.637", "31.5", "0.8380"),
    ]
    if (lines := by_hand.ullage_line(Decimal(density), degrees, Decimal(volume)))
)


def test_a_ships_report_has_its_conventions_said_once_and_its_totals_checked(check, tmp_path):
    content = ULLAGE + "\nSLOP P,,0.000,,,0.000,\nSLOP S,,NIL,,,,\nTOTAL,,2966.648,,,3000.000,"
    status, verdicts, said = check(content, "--by", "Grade", "--pdf", tmp_path / "out.pdf", commodity="products")
    assert (status, verdicts) == (1, ["differs"] * 4 + [""])
    assert "4 agree by the issuer's method" in said and said.count("The issuer's method in this file") == 1
    assert "“GSV (m3)” on row 8 is 3000.000" in said and "“TOV (m3)” on row" not in said
    assert "Gasoil" in pdf_pages(tmp_path / "out.pdf")[0]
    adopted = re.search("add --set (.*)", said)[1].split()
    assert check(ULLAGE, "--set", *adopted, commodity="products")[:2] == (0, ["agrees"] * 4)


def test_findings_change_no_verdict(check):
    lines, opening = ["Ticket,Lease,Opening,Closing,Meter Factor,API @ 60,Temp (F),Net (bbl)"], 1000
    for number, gap, factor, api in [
        (1, 0, "1.0010", 35),
        (2, 0, "1.0010", 35),
        (2, 0, "1.0010", 36),
        (4, 7, "1.0040", 35),
        (5, 0, "1.0040", 53),
    ]:
        lines.append(
            f"{number},North,{opening + gap},{opening + gap + 100},{factor},{api},60,{100 * Decimal(factor):.2f}"
        )
        opening += gap + 100
    status, verdicts, said = check("\n".join(lines))
    assert (status, set(verdicts)) == (0, {"agrees"})
    for finding in (
        "“2” is on rows 3, 4",
        "Row 5 opens at 1307, but row 4 closed at 1300",
        "from 1.0010 on row 4 to 1.0040",
        "Row 6 has a gravity of 53.0",
    ):
        assert finding in said


def test_a_long_file_learns_its_slip_and_puts_off_what_has_no_cause(check):
    rng = random.Random(1)
    figures = [
        (f"{rng.uniform(500, 6000):.2f}", "1.0031", "35", f"{rng.uniform(40, 100):.1f}", "150", "0.4")
        for _ in range(1200)
    ]
    rows = [
        row(f"T{at}", *each, off=Decimal(rng.randint(3001, 4000)) / 100 if at % 20 == 7 else 0, sw_times=0)
        for at, each in enumerate(figures)
    ]
    said = check("\n".join([HEADER, *rows]))[2]
    assert "1140 tickets: S&W left out" in said and "cause not yet looked for" in said


def test_a_workbook_of_months_with_a_cover_a_hidden_sheet_and_formulas(check, tmp_path):
    def cells(line):
        name, *figures = line.split(",")
        return [name, *map(float, figures)]

    with xlsxwriter.Workbook(tmp_path / "in.xlsm") as book:
        book.add_worksheet("Summary").write_column(0, 0, ["Month", "May", "June"])
        for name, lines in (("Old", [THREE]), ("May", [ONE]), ("June", [TWO, THREE, ONE])):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, HEADER.split(","))
            for at, line in enumerate(lines, 1):
                sheet.write_row(at, 0, cells(line))
        book.get_worksheet_by_name("Old").hide()
        sheet.write(1, 7, float(NETS[1]) + 0.0031, book.add_format({"num_format": "#,##0.00"}))
        sheet.write_formula(3, 6, "=0.9/2")
        sheet.write(400_000, 200, "`")
    _, verdicts, said = check(tmp_path / "in.xlsm")
    assert verdicts == [*RIGHT_RIGHT_WRONG, "error"]
    assert "Row 4 of June: “S&W %” holds a formula with no stored result" in said and "hidden" in said


def test_the_export_has_the_difference_the_money_and_real_dates(check, tmp_path):
    content = with_column(
        with_column(PLAIN, "Date", "2026-06-01", "18 Jun 2026", "1/2/2026"), "Remarks", '"a\rb"', "°", ""
    )
    check(content, "--set", "price=70", "--out", tmp_path / "out.xlsx")
    header, *rows = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert [each[header.index("Date")] for each in rows] == [date(2026, 6, 1), date(2026, 6, 18), "1/2/2026"]
    assert [rows[2][header.index(name)] for name in ("difference", "difference_unit", "money")] == [9, "bbl", 630]
    check(content, "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(codecs.BOM_UTF8)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert [each["verdict"] for each in csv.DictReader(stream)] == RIGHT_RIGHT_WRONG


@pytest.mark.skipif(sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="helpers are forked only there")
def test_a_killed_batch_leaves_no_process_behind(tmp_path):
    (tmp_path / "in.csv").write_text("\n".join([HEADER, *[ONE] * 100_000]))
    command = [sys.executable, "-m", "vcfdesk.cli", "batch", tmp_path / "in.csv", "--set", "commodity=crude"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while not Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text():
            assert process.poll() is None
            time.sleep(0.02)
        process.kill()
        assert process.communicate(timeout=20)[0] == b""  # the pipe closes only when the last helper has ended


def test_a_product_column_gives_the_commodity_only_in_our_own_words(capsys, tmp_path):
    content = "Grade,API @ 60,Temp F,Observed bbl,Net bbl\n{},35,80,1000,990.51\n"
    (path := tmp_path / "a.csv").write_text(content.format("Crude"))
    assert run_batch(capsys, path)[0] == 0
    path.write_text(content.format("Ethanol"))
    assert run_batch(capsys, path)[0] == 2
    assert "1 row is of “Ethanol”, but worked as crude" in run_batch(capsys, path, "--set", "commodity=crude")[2]


@pytest.mark.parametrize("sold", ["Final Volume", "Custody Volume", "Invoice Qty", "Clean Oil bbl"])
def test_a_header_that_misleads_is_overruled_by_its_figures(capsys, tmp_path, sold):
    """CTL is 0.9905 for this oil. With these factors CCF is 0.9925, 0.9885 and 0.9945."""
    rows = ("1,1000.00,1.0020,35,80,992.50", "2,2000.00,0.9980,35,80,1977.00", "3,1000.00,1.0040,35,80,1001.50")
    (path := tmp_path / "a.csv").write_text("\n".join((f"Ticket,Metered bbl,Meter Cal,API@60,Temp F,{sold}", *rows)))
    _, found, _ = run_batch(capsys, path, "--set", "commodity=crude")
    assert [row["verdict"] for row in found] == ["agrees", "agrees", "differs"]


def test_a_second_temperature_may_be_the_samples(capsys, tmp_path):
    """The published meter ticket, under headers that leave its sample open."""
    headers = "Metered bbl,MF,Field Gravity,Jar Temp,Line Temp F,Line psig,S&W %,Net bbl"
    (path := tmp_path / "a.csv").write_text(f"{headers}\n6250.40,1.0012,32.5,75,78,100,0.35,6188.04\n")
    status, found, said = run_batch(capsys, path, "--set", "commodity=crude")
    assert (status, found[0]["api60"]) == (0, "31.4") and "“Jar Temp” is taken as “Sample temperature”" in said


def test_a_load_that_was_turned_down_is_no_shortage(capsys, tmp_path):
    rows = ("1,Turned down,1000,35,80,0", "2,Rejected first sample,1000,35,80,999.00", "3,Superseded,1000,35,80,950")
    (path := tmp_path / "a.csv").write_text("\n".join(("Ticket,Status,Observed bbl,API@60,Temp F,Net bbl", *rows)))
    assert [row["verdict"] for row in run_batch(capsys, path, "--set", "commodity=crude")[1]] == ["", "differs", ""]
