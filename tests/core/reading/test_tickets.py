"""Tickets as text and as PDF. The layouts in fixtures/tickets.txt are made up, and their fields are model-labelled."""

import json
import re
from email.message import EmailMessage
from pathlib import Path

import pytest
from pypdf import PdfWriter

import vcfcore
from helpers import FIXTURES, run_batch, write_pdf
from vcfcore.formats.text import sheet_of_text
from vcfcore.reading.capacity.tanks import tank_from
from vcfcore.reading.contents import is_a_list
from vcfcore.reading.sources import read_source, source_of_text
from vcfcore.reading.tickets import tickets_of
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.main import main

SHARED = Path(__file__).parents[4] / "shared/texts"
LAYOUTS = {
    title: (calculation, dict(pair.split("=") for pair in fields.split("; ")), text)
    for title, calculation, fields, text in re.findall(
        r"=== (.*?): ([\w-]+)\n(.*?)\n(.*?)(?====|\Z)", (FIXTURES / "tickets.txt").read_text("utf-8"), re.DOTALL
    )
}
LACT = LAYOUTS["a LACT ticket in two columns"][2]


def read_tickets(source, logbook):
    return list(tickets_of(read_source(source) if isinstance(source, Path) else source_of_text(source), logbook.tank))


def figures_of(reading, wanted):
    return {name: reading.fields.get(name) for name in wanted}


@pytest.mark.parametrize("form", ["text", "PDF drawn out of order"])
@pytest.mark.parametrize("title", LAYOUTS)
def test_every_figure_is_found_and_none_misread(qapp, tmp_path, title, form):
    calculation, fields, text = LAYOUTS[title]
    (reading,) = read_tickets(
        text if form == "text" else write_pdf(tmp_path / "a.pdf", [text], shuffled=True), Logbook()
    )
    assert (reading.calculation, figures_of(reading, fields)) == (calculation, fields)
    assert reading.fields.keys() - fields.keys() <= {"source", "date", "site", "equipment", "ticket", "seller"}


@pytest.mark.parametrize("form", ["text", "PDF"])
def test_the_shared_layouts(qapp, tmp_path, form):
    if not SHARED.exists():
        pytest.skip("the shared texts are not part of the project")
    tank = tank_from(
        {"name": "4471", "shape": "constant", "increment": "1 in", "constant": "1.67 bbl", "height": "20 ft"},
        sheet_of_text(""),
    )
    Logbook().keep("tank", "4471", tank.to_json())
    for case in map(json.loads, (SHARED / "cases.jsonl").read_text("utf-8").splitlines()):
        path = SHARED / case["file"]
        readings = read_tickets(
            path if form == "text" else write_pdf(tmp_path / "a.pdf", [path.read_text("utf-8")]), Logbook()
        )
        wanted = [case["fields"], *case.get("more", [])]
        assert [figures_of(*pair) for pair in zip(readings, wanted, strict=True)] == wanted
        assert readings[0].calculation == case["calc"]
        assert set(readings[0].needed) & {"commodity", "column"} == case.get("supply", {}).keys() & {
            "commodity",
            "column",
        }


def test_the_shared_proving_report():
    if not SHARED.exists():
        pytest.skip("the shared texts are not part of the project")
    (reading,) = read_tickets(SHARED / "proving-report.txt", Logbook())
    assert (reading.calculation, reading.needed) == ("proving", ["wall_thickness", "steel"])
    sheet = vcfcore.calculate(
        "proving", **reading.fields, wall_thickness="0.280 in", steel="304", method="average-data"
    )
    assert (sheet.verdict, len(sheet.comparisons)) == ("agrees", 14)


def test_no_ticket_is_taken_for_a_list():
    gauges = "1ST\nLEVEL:  14 ft, 4 in, 0   TEMP: 69\nBBLS: 287.24  BS&W: 0 ft, 5 in\n"
    gauges += gauges.replace("1ST", "2ND")
    texts = [
        gauges,
        *(text for _, _, text in LAYOUTS.values()),
        *(each.read_text("utf-8") for each in SHARED.glob("*.txt")),
    ]
    assert [text[:60] for text in texts if is_a_list(text)] == []
    assert is_a_list("June\n\nTicket;API;Temp;Gross;Net\n1;35;80;1000;990,51\n")


def test_a_wrong_figure_is_read_as_it_is_printed():
    (reading,) = read_tickets(LACT.replace("6,188.04", "6,818.04").replace("1.0012", "1.0021"), Logbook())
    assert (reading.fields["stated_nsv"], reading.fields["meter_factor"]) == ("6818.04", "1.0021")


def test_two_figures_for_one_field_leave_it_empty_unless_the_arithmetic_tells():
    text = "Diesel\nGross gallons: 4200\nTemp: 71.3\nTemp: 88.0\nAPI @ 60: 36.1\n"
    assert read_tickets(text, Logbook())[0].needed == ["temperature"]
    assert read_tickets(text + "Net gallons: 4178", Logbook())[0].fields["temperature"] == "71.3 F"


def test_a_figure_under_an_unknown_label_is_used_only_where_the_ticket_bears_it_out():
    text = LACT.replace("Avg Line Temp", "Sensor B     ").replace("Observed Gravity ..... 32.5", "")
    text = text.replace("Observed Temp ........ 75", "")
    assert read_tickets(text, Logbook())[0].fields["temperature"] == "78 F"
    (other,) = read_tickets(text.replace("78", "81"), Logbook())
    assert other.needed == ["temperature"] and "temperature" not in other.fields


def test_many_tickets_go_to_batch(qapp, capsys, tmp_path):
    wrong = LACT.replace("L-20931", "L-20932").replace("6,188.04", "6,209.77")
    halves = LACT.replace("L-20931", "L-20933").partition("CTL")
    write_pdf(tmp_path / "a.pdf", [LACT, LACT, wrong, halves[0], halves[1] + halves[2]])
    (tmp_path / "b.txt").write_text(
        LAYOUTS["opening and closing in columns"][2] * 1
        + LAYOUTS["opening and closing in columns"][2].replace("7702", "7703"),
        "utf-8",
    )
    (tmp_path / "c.pdf").write_bytes(b"%PDF-1.4 junk")
    _, rows, _ = run_batch(capsys, tmp_path, "--set", "glass_correction=yes")
    assert [(row["ticket"], row["verdict"]) for row in rows] == [
        *[("L-20931", "agrees"), ("L-20932", "differs"), ("L-20933", "agrees")],
        *[("7702", "agrees"), ("7703", "agrees"), ("", "error")],
    ]


def test_an_email_with_its_ticket_attached(qapp, capsys, tmp_path):
    message = EmailMessage()
    message.set_content("See attached.")
    message.add_attachment(write_pdf(tmp_path / "a.pdf", [LACT]).read_bytes(), "application", "pdf")
    (tmp_path / "m.eml").write_bytes(message.as_bytes())
    assert main(["read", str(tmp_path / "m.eml"), "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)
    assert (found["calculation"], found["needed"], found["fields"]["source"]) == ("meter-ticket", [], "m.eml")


@pytest.mark.parametrize("kind", ["a scan", "locked", "damaged", "larger than 20 MB", "no ticket"])
def test_what_cannot_be_read_says_why(qapp, capsys, tmp_path, kind):
    path = write_pdf(tmp_path / "a.pdf", [{"a scan": "", "no ticket": "Lunch at 12"}.get(kind, LACT)])
    if kind == "locked":
        writer = PdfWriter(clone_from=path)
        writer.encrypt("secret")
        writer.write(path)
    elif kind in ("damaged", "larger than 20 MB"):
        path.write_bytes(path.read_bytes()[:300] + bytes(21 * 10**6 if "MB" in kind else 0))
    assert main(["read", str(path)]) == 2
    assert kind in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "net", "outcome"),
    [
        ("", "7500", "query"),
        ("Temperature compensated: Yes", "7500", "agrees"),
        ("THIS METER IS TEMPERATURE-COMPENSATED", "7500", "agrees"),
        ("Delivered through compensated meter No. 4", "7500", "agrees"),
        ("ATC ....... ON", "7500", "agrees"),
        ("Temp. Compensated:   No", "7500", "differs"),
        ("Meter is not temperature compensated", "7500", "differs"),
        ("Temperature compensated: Yes", "7388.25", "agrees"),  # it prints its gross too: 7500 × 0.9851
        ("Temperature compensated: Yes", "7300.00", "differs"),
    ],
)
def test_a_tickets_own_words_answer_the_query(words, net, outcome):
    lines = ["Ticket No: 4471", "Product: ULSD", "Gross gallons: 7500", "Meter factor: 1.0000", "API @ 60: 35.0"]
    (reading,) = read_tickets("\n".join([*lines, "Temperature: 92 F", f"Net gallons: {net}", words]), Logbook())
    assert vcfcore.check(reading.calculation, **reading.fields).outcome == outcome
