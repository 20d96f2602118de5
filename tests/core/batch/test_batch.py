"""Files as people save them, through the command line. The good row is the published meter ticket."""

import csv
import zipfile
from collections import Counter
from decimal import Decimal

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import by_hand
import planting
from helpers import FIXTURES, run_batch
from vcfcore.calculations.answers import Owner
from vcfcore.files import written_whole
from vcfcore.formats.text import sheet_of_text
from vcfcore.formats.writing import write_xlsx
from vcfcore.reading.capacity.tanks import tank_from
from vcfcore.reading.labels import read_label
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import save_answer

HEADER = "Ticket #|Lease|Opening|Closing|Meter Factor|Obs Gravity|Obs Temp|Avg Temp (°F)|Avg Press|BS&W %|Net, bbl"
GOOD = "007|Süd|125000.00|131250.40|1.0012|32.5|75|78|100|0.35|6188.04"
NO_FACTOR = GOOD.replace("007", "008").replace("6188.04", "6180.56")  # 6250.40 × 0.9923 × 0.9965
SET = ("--set", "commodity=crude", "glass_correction=yes")
CLEAN = "\n".join([HEADER, GOOD, NO_FACTOR]).replace("|", "\t")


def batch(capsys, tmp_path, content, *arguments):
    path = tmp_path / "in.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return run_batch(capsys, path, *arguments)


def essentials(rows):
    return [(next(iter(row.values())), row["nsv"], row["verdict"]) for row in rows]


EXPECTED = [("007", "6188.04", "agrees"), ("008", "6188.04", "differs")]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\t", ";").replace(".", ",").replace("125000", "125.000"),
        "sep=;\n" + CLEAN.replace("\t", ";"),
        CLEAN.replace("125000", "125,000").replace("6188", "6,188").replace("0.35", "0.35%"),
        "June tickets, North\n\n" + CLEAN.replace("\n", "\n\t\t\n") + "\nTotal" + "\t" * 10 + "12368.60",
        CLEAN.upper(),
        CLEAN.replace("bbl\n", "bbl\n" + "-\t" * 10 + "-\n").replace("Süd", "Süd\0"),
        CLEAN.replace(" (°F)", "").replace("bbl\n", "bbl\n\t\tbbl\tbbl\t\t°API\t°F\t°F\tpsig\t%\t\n"),
        CLEAN.replace("\t", " \t "),
    ],
    ids=range(14),
)
def test_the_same_result_however_it_is_saved(capsys, tmp_path, content):
    status, rows, err = batch(capsys, tmp_path, content, *SET)
    assert (status, [(ticket.strip(), *rest) for ticket, *rest in essentials(rows)]) == (1, EXPECTED)
    assert "süd" in list(rows[0].values())[1].lower()
    assert "1 ticket: meter factor left out" in err and "-7.48 bbl" in err


def test_workbook_with_percent_and_zero_padded_cells(capsys, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        book.add_worksheet("Cover")
        sheet = book.add_worksheet("June")
        sheet.write_row(2, 0, HEADER.split("|"))
        for row, net in ((3, 6188.04), (4, 6188.0), (5, 6188.04)):
            sheet.write(row, 0, row + 4, book.add_format({"num_format": "000"}))
            sheet.write_row(row, 1, ["Süd", 125000, "131250.40", 1.0012, 32.5, 75, 78, 100, None, net])
            sheet.write(row, 9, 0.0035, book.add_format({"num_format": "0.00%"}))
        sheet.write_formula(5, 9, "=#REF!", None, "#REF!")
    _, rows, _ = run_batch(capsys, tmp_path / "in.xlsx", *SET)
    assert essentials(rows) == [*EXPECTED, ("009", "", "error")]
    assert rows[2]["message"].startswith("Row 6: “BS&W %” is an error cell")


def test_ods_with_percent_cells(capsys, tmp_path):
    def cell(text):
        if text == "0.35":
            return '<table:table-cell office:value-type="percentage" office:value="0.0035"/>'
        text = text.replace("&", "&amp;")
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'

    rows = "".join(
        f"<table:table-row>{''.join(map(cell, line.split('|')))}</table:table-row>"
        for line in (HEADER, GOOD, NO_FACTOR)
    )
    with zipfile.ZipFile(tmp_path / "in.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f'<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>'
        )
    assert essentials(run_batch(capsys, tmp_path / "in.ods", *SET)[1]) == EXPECTED


def test_xls_with_percent_cells(capsys):
    assert essentials(run_batch(capsys, FIXTURES / "percent.xls", *SET)[1]) == EXPECTED[:1]


@pytest.mark.parametrize(
    ("content", "said", "remedy"),
    [
        (
            CLEAN.replace("Obs Gravity", "Gravity").replace("Net, bbl", "Seal"),
            '--map "Gravity=observed_density"',
            ("--map", "Gravity=observed_density"),
        ),
        ("Net\tIV\tAPI@60\tTemp (F)\n1,234\t1,234\t35\t60", "--set decimal=", ("--set", "decimal=.")),
        ("volume,density,temperature\n10,850,15", '--map "volume=volume:m3"', ("--set", "volume=m3", "temperature=C")),
    ],
)
def test_what_is_ambiguous_is_asked(capsys, tmp_path, content, said, remedy):
    status, rows, err = batch(capsys, tmp_path, content, *SET)
    assert (status, rows) == (2, []) and said in err
    assert batch(capsys, tmp_path, content, *SET, *remedy)[1][0]["verdict"] in ("agrees", "")


def test_a_bad_row_gets_its_number_and_the_rest_go_on(capsys, tmp_path):
    lines = [HEADER, GOOD.replace("|78|", "|780|"), '"' + GOOD, GOOD + "|stray", GOOD]
    _, rows, _ = batch(capsys, tmp_path, "\n".join(lines).replace("|", "\t"), *SET)
    assert [row["verdict"] for row in rows] == ["error", "error", "error", "agrees"]
    assert [row["message"][:6] for row in rows[:3]] == ["Row 2:", "Row 3:", "Row 4:"]


def test_run_ticket_with_feet_inch_and_quarter_columns(capsys, tmp_path):
    tank = tank_from(
        {"name": "T1", "shape": "constant", "increment": "1 in", "constant": "2 bbl", "height": "20 ft"},
        sheet_of_text(""),
    )
    Logbook().keep("tank", "T1", tank.to_json())
    header = "tankno,openfeet,openinch,openquarter,closefeet,closeinch,closequarter,"
    header += "1sttemp,2sttemp,corrected_gravity,bsw,netBarrels"
    status, (row,), _ = batch(
        capsys, tmp_path, f"{header}\nT1,12,3,1,2,3,3,60,60,35,1,236.61", "--set", "commodity=crude"
    )
    assert (status, row["tov"], row["closing_tov"], row["verdict"]) == (0, "294.50", "55.50", "agrees")  # 239 × 0.99


@pytest.mark.parametrize(
    ("meaning", "headers"),
    [
        ("ticket", "run_ticket_number, Ticket #, BOL #, NO., invoice"),
        ("observed_density", "observedgravity, actualGravity, observedgty, Obs Grav"),
        ("density_at_base", "truegvt2, Corrected Gravity, API@60, True Gravity, Density Vacuum 15 Deg C"),
        ("temperature", "openTemperature, 1st Temp, deg f, load temp, TEMP, Temp (°F)"),
        ("sw", "bs_and_w, bSAndW, S & W, BS&W %, bsw_percent"),
        ("gauge", "topopentotalinches, 1st Gauge, Opening gauge, Ullage (mm), Top Gauge, Opening gauge (ft)"),
        ("gauge", "openfeet, 1stlevelfeet, Open Feet"),
        ("ignore", "2stswinches, 2nd Bottoms"),  # unless the tickets deduct them
        ("opening", "openOdometer, grossBegin, StartReading"),
        ("stated_transferred_nsv", "netBarrels, net_volume, netbarrels1, Net BBLs, net gal, netQty, NSV"),
    ],
)
def test_headers_that_users_bring(meaning, headers):
    assert {header: read_label(header).name for header in headers.split(", ")} == dict.fromkeys(
        headers.split(", "), meaning
    )


def test_exports_keep_text_as_text_and_numbers_as_numbers(capsys, tmp_path):
    content = CLEAN.replace("Süd", "=1+1")
    batch(capsys, tmp_path, content, *SET, "--out", tmp_path / "out.xlsx")
    header, first, _ = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert (first[:3], first[header.index("nsv")]) == (["007", "=1+1", 125000], 6188.04)
    xml = zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")
    assert b'state="frozen"' in xml and b"<f>" not in xml
    batch(capsys, tmp_path, content, *SET, "--out", tmp_path / "out.csv")
    assert list(csv.reader((tmp_path / "out.csv").read_text("utf-8").splitlines()))[1][:2] == ["007", "'=1+1"]


def test_the_input_is_never_overwritten(capsys, tmp_path):
    status, _, err = batch(capsys, tmp_path, CLEAN, *SET, "--out", tmp_path / "in.csv")
    assert (status, (tmp_path / "in.csv").read_bytes()) == (2, CLEAN.encode()) and "never overwritten" in err


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "nothing in the file"),
        (b"PK\x03\x04junk", "damaged"),
        (b"a,b\n" * 500_100, "more than 500000 rows"),
        (HEADER.encode(), "no tickets"),
    ],
    ids=["empty", "damaged", "long", "header only"],
)
def test_unusable_files_are_refused(capsys, tmp_path, content, said):
    status, _, err = batch(capsys, tmp_path, content, *SET)
    assert status == 2 and said in err


def test_a_workbook_that_unpacks_too_large_is_refused(capsys, tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "in.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a", "w") as member,
    ):
        for _ in range(201):
            member.write(bytes(10**6))
    assert "more than 200 MB" in run_batch(capsys, tmp_path / "in.xlsx")[2]


def test_a_cancelled_export_leaves_nothing(tmp_path):
    def rows():
        yield ["a"]
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), written_whole(tmp_path / "out.xlsx") as draft:
        write_xlsx(rows(), draft, (), ".")
    assert list(tmp_path.iterdir()) == []


def _rack_list(path, *more):
    """Table 6B gives 0.9851. Arm 1's nets are its gross, arm 2's have lost CTL too, and arm 3's are right."""
    rows = [
        f"T{at},Arm {1 + at % 3},35.0,92,{7000 + 10 * at},1.0000,{7000 + 10 * at}" for at in range(30) if at % 3 < 2
    ]
    rows += [f"R{at},Arm 3,35.0,92,{1000 * at},1.0000,{Decimal('985.10') * at}" for at in range(1, 4)]
    header = "Ticket,Meter,API @ 60,Temp (F),Indicated volume (gal),Meter factor,Net (gal)"
    path.write_text("\n".join([header, *rows, *more]))
    return path, "--set", "commodity=products"


def test_a_query_is_asked_once_for_each_meter(capsys, tmp_path):
    status, rows, said = run_batch(capsys, *_rack_list(tmp_path / "a.csv"))
    assert (status, Counter(row["outcome"] for row in rows)) == (1, {"query": 20, "agrees": 3})
    assert said.count("Is this meter temperature-compensated?") == 2
    excess = sum(gross - by_hand.half_up(gross * Decimal("0.9851"), 2) for gross in range(7000, 7300, 30))
    assert "For meter “Arm 1”: " in said and f"10 tickets would be out by +{excess} gal" in said
    save_answer(Logbook(), Owner("meter", "Arm 1"), {"compensated": "yes"})
    save_answer(Logbook(), Owner("meter", "Arm 2"), {"compensated": "no"})
    _, rows, said = run_batch(capsys, *_rack_list(tmp_path / "a.csv"))
    assert Counter(row["outcome"] for row in rows) == {"agrees": 13, "differs": 10}
    assert "10 tickets: temperature correction left out" in said and "Query" not in said


@pytest.mark.parametrize("header", ["Compensated", "Temperature-compensated", "Temp compensated"])
def test_a_column_can_answer(capsys, tmp_path, header):
    rows = [f"{at},35.0,92,7500,1.0000,7500,{answer}" for at, answer in enumerate(("Y", "no", ""))]
    (tmp_path / "a.csv").write_text("\n".join([f"Ticket,API @ 60,Temp (F),IV (gal),MF,Net (gal),{header}", *rows]))
    rows = run_batch(capsys, tmp_path / "a.csv", "--set", "commodity=products")[1]
    assert [row["outcome"] for row in rows] == ["agrees", "differs", "query"]


@pytest.mark.parametrize(("count", "outcome"), [(2, "query"), (5, "convention")])
def test_many_nets_prove_a_method_that_one_cannot(capsys, tmp_path, count, outcome):
    rows = []
    for at in range(count):
        ticket = {"commodity": "products", "api": Decimal(34 + at), "line_f": Decimal(105 + at), "sw": Decimal(0)}
        net = planting.worked(ticket | {"tov": Decimal(9000)}, edition="1952")["nsv"]
        rows.append(f"{at},{ticket['api']},{ticket['line_f']},9000,{net}")
    (tmp_path / "a.csv").write_text("\n".join(["Ticket,API @ 60,Temp (F),Observed volume (bbl),Net (bbl)", *rows]))
    rows = run_batch(capsys, tmp_path / "a.csv", "--set", "commodity=products")[1]
    assert [row["outcome"] for row in rows] == [outcome] * count


def test_a_row_that_there_is_no_time_to_examine_is_not_accused(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr("vcfcore.batch.run._FRUITLESS_IN_A_SHORT_FILE", 0)
    more = ["A,Arm 3,35.0,92,7500,1.0000,7388.55", "B,Arm 3,35.0,92,7500,1.0000,7288.00"]  # five places, and wrong
    rows = run_batch(capsys, *_rack_list(tmp_path / "a.csv", *more))[1]
    assert [(row["outcome"], row["verdict"]) for row in rows[-2:]] == [("unchecked", "differs"), ("differs", "differs")]
