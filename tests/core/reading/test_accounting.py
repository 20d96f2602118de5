"""Every figure is used, plainly something else, or named. The forms and lists are made up; `by_hand` worked them."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import FIXTURES, run_batch, write_pdf
from vcfdesk.cli.main import main

SHARED = Path(__file__).parents[4] / "shared"
PASSES = {"agrees", "convention"}
RACK = "BOL 88412\nProduct: Diesel\nGross gallons: 7802\nTemperature: 77.4 F\nAPI at 60 F: 36.2\nNet gallons: 7738\n"
HEADER = "BOL,Product,Gross gal,Temp F,API @ 60,Net gal"
ROWS = ["1,ULSD,7802,77.4,36.2,7738", "2,RBOB,3500,66.0,59.5,3486", "3,Jet A,2100,51.3,42.8,2109"]


def samples(name):
    return dict(re.findall(r"=== (.*?)\n(.*?)(?====|\Z)", (FIXTURES / name).read_text("utf-8"), re.DOTALL))


FORMS, LISTS = samples("forms.txt"), samples("lists.txt")
# Each of these has something that only the user can settle.
ASKED_ABOUT = {"a weight under a label that is not known"}


def overstated(found):
    """The marked figure 0.8 % higher, written in the same way."""
    digits = re.sub(r"\D", "", found[1])
    higher = iter(str(int(int(digits) * 1.008)))
    return re.sub(r"\d", lambda _: next(higher), found[1])


def right_and_wrong(sample):
    return re.sub("[«»]", "", sample), re.sub("«(.*?)»", overstated, sample)


@pytest.fixture
def check(capsys, tmp_path):
    def run(text, *arguments, name="a.txt"):
        if name.endswith(".pdf"):
            write_pdf(tmp_path / name, [text])
        else:
            (tmp_path / name).write_text(text, "utf-8")
        _, rows, said = run_batch(capsys, tmp_path / name, *arguments)
        return [row["outcome"] for row in rows], " ".join([said, *(row["message"] for row in rows)])

    return run


@pytest.fixture
def read(capsys, tmp_path):
    def run(text):
        (tmp_path / "a.txt").write_text(text, "utf-8")
        assert main(["read", str(tmp_path / "a.txt"), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("name", ["a.txt", "a.pdf"])
@pytest.mark.parametrize("title", FORMS)
def test_a_right_form_passes_and_its_wrong_twin_does_not(qapp, check, title, name):
    (right, said), (wrong, _) = (check(text, name=name) for text in right_and_wrong(FORMS[title]))
    assert right and set(right) <= ({"unchecked"} if title in ASKED_ABOUT else PASSES), said
    assert wrong and not set(wrong) <= PASSES


@pytest.mark.parametrize("title", LISTS)
def test_a_list_needs_no_help_and_its_wrong_row_differs(check, title):
    (right, said), (wrong, _) = (check(text, name="a.csv") for text in right_and_wrong(LISTS[title]))
    assert len(right) == 3 and set(right) <= PASSES, said
    assert [outcome for outcome in wrong if outcome not in PASSES] == ["differs"] and wrong[1] == "differs"


@pytest.mark.parametrize("runner", [("run_files.py", "lists"), ("run_documents.py", "documents", "unseen")])
def test_the_shared_cases(runner):
    tool, folder, *more = runner
    if not (SHARED / folder).exists():
        pytest.skip("the shared files are not part of the project")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, SHARED / "tools" / tool, SHARED / folder, *more]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PATH": path})
    assert done.returncode == 0, done.stdout


def test_a_ticket_is_called_wrong_only_once_its_reading_is_confirmed(check):
    wrong = RACK.replace("7738", "7783")
    outcomes, said = check(wrong)
    assert (
        outcomes == ["query"] and "Is the reading right? If so, the ticket's standard volume is 44.51 gal high" in said
    )
    assert check(wrong, "--set", "reading_is=right")[0] == ["differs"]
    assert check(wrong, "--set", "reading_is=wrong")[0] == ["unchecked"]
    assert check("\f".join([RACK, wrong.replace("88412", "88413")]))[0] == ["agrees", "differs"]


@pytest.mark.parametrize(("header", "outcome"), [("API @ 60", "differs"), ("Field API @ 60", "query")])
def test_a_list_of_wrong_tickets_is_confirmed_by_plain_headers_alone(check, header, outcome):
    rows = [row.rpartition(",")[0] + ",1999" for row in ROWS]
    assert check("\n".join([HEADER.replace("API @ 60", header), *rows]), name="a.csv")[0] == [outcome] * 3


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("Entitlement: 7,838", "Entitlement"),
        ("Billed gallons: 7802", "Billed gallons"),
        ("7838 GALLONS", "GALLONS"),
        ("Remarks: invoiced 7,838 gal as agreed", "7,838 gal"),
        ("Note: bill 24.90 MT", "24.90 MT"),
        ("Comments: 7838 gal invoiced", "Comments"),
        ("Net after allowance: 7722", "Net after allowance"),
        ("Net gallons less shrink: 7,699", "Net gallons less shrink"),
        ("Billed after loss (gal)    7730", "Billed after loss"),
        ("Amount delivered   7790", "Amount delivered"),
        ("Tonnes for customer's account  24.90", "customer's account"),
        ("Received in good order the above quantity of 24.90 metric tons of marine gas oil on behalf of all.", "24.90"),
        ("7,838.0", "7,838.0"),
        ("Delivered at 60 F (gal / MT)   7738 / 24.90", "24.90"),
        ("Remarks: 7790 gal", "7790 gal"),
        ("CTL gallons: 7790", "CTL gallons"),
        ("Zuteilung 24.9", "Zuteilung"),
        ("Adjustment 1.0042", "Adjustment"),
        ("Amount delivered (gal): 7838", "Amount delivered"),
        ("Tank temperature: 91 F", "Tank temperature"),
        ("As we have told you before, we are billing you for 7,838 gallons in all on this occasion.", "7,838 gallons"),
    ],
)
def test_a_figure_that_may_matter_is_named_and_never_dropped(check, line, named):
    outcomes, said = check(RACK + line)
    assert outcomes == ["unchecked"] and named in said


@pytest.mark.parametrize(
    "line",
    [
        "Seal: 7740    Miles: 7801    Amount due: $7,800.00",
        "Stockholder 0007738    Bay 12    Zone 412",
        "7802 GALLONS",
        "7738 GALLONS",
        "Tank: 400 bbl    Hauler gallons: 7790",
        "Item     Quantity     Unit price\nULSD     7738         3.1000",
        "Preset gallons: 7800    Capacity (gal): 8000    Previous net: 7710",
        "Remarks: drew a 1 gal sample, and left 35 gal in the line",
        "Net gallons YTD: 412,880    Net variance: 64",
        "Any load above 120 F, or of less than 150 gallons, may be refused by the carrier at its own discretion.",
    ],
)
def test_what_is_plainly_something_else_does_not_hold_a_ticket_back(check, line):
    assert check(RACK + line)[0] == ["agrees"]


@pytest.mark.parametrize(("tonnes", "outcome"), [("24.66", "agrees"), ("42.661", "query"), ("2.466", "query")])
def test_a_weight_is_never_dropped_for_being_far_from_ours(check, tonnes, outcome):
    """7738.49 gal of 36.2 °API weigh 54,371 lb in air, which is 24.662 t."""
    assert check(f"{RACK}Metric tons: {tonnes}")[0] == [outcome]


@pytest.mark.parametrize(
    ("line", "density"),
    [
        ("Density: 7.03", "7.03 lb/gal"),
        ("Density at 60 F: 36.2", "36.2 API"),
        ("Density at 60 F (kg/m³): 0.8429", "0.8429 kg/L"),
        ("Density at 60 F: 0.8429 kg/m3", "0.8429 kg/L"),
        ("Density (kg/L): 842.9", "842.9 kg/m3"),
        ("API gravity: 0.8438", "0.8438 RD"),
        ("Density (kg/m³): 36.2", None),
        ("API at 60 F: 36:2", None),
        ("API at 60 F: 3O.2", None),
    ],
)
def test_no_unit_is_assumed_that_the_size_contradicts(read, line, density):
    assert read(RACK.replace("API at 60 F: 36.2", line))[0]["fields"].get("density") == density


@pytest.mark.parametrize(("second", "outcome"), [("843.3", "agrees"), ("834.3", "unchecked"), ("-9999", "unchecked")])
def test_a_gravity_and_a_density_must_be_the_same_oil(check, second, outcome):
    assert check(f"{RACK}Density at 15 C: {second} kg/m3")[0] == [outcome]


@pytest.mark.parametrize("label", ["M bbls", "Mbbl", "thousand barrels"])
def test_thousands_are_never_taken_for_units(read, label):
    (ticket,) = read(f"Crude\nGross ({label}): 1.250\nTemp: 80 F\nAPI at 60: 35.0\nNet ({label}): 1.238")
    assert "volume" not in ticket["fields"] and "in thousands" in ticket["unread"][0]


def test_a_forms_wrong_total_is_a_row_of_its_own(check):
    form = re.sub("[«»]", "", FORMS["a bill of lading with a summary by product"])
    outcomes, said = check(form.replace("13333", "13433"))
    assert outcomes == [*["agrees"] * 3, "unchecked"] and "is 13433, but its rows add up to" in said


def test_a_list_with_no_temperature_does_not_run(check):
    outcomes, said = check("BOL,Product,Gross gal,API @ 60,Net gal\n1,ULSD,7802,36.2,7738", name="a.csv")
    assert not outcomes and "HEADER=temperature" in said


@pytest.mark.parametrize("header", ["Entitlement", "Tonnes", "Billed gal", "Qty sold (hl)"])
def test_no_advice_is_to_ignore_what_may_be_sold(check, header):
    rows = [f"{row},{figure}" for row, figure in zip(ROWS, ("7900", "3560", "2160"), strict=True)]
    outcomes, said = check("\n".join([f"{HEADER},{header}", *rows]), name="a.csv")
    assert not set(outcomes) & PASSES and "=ignore" not in said


def test_each_row_is_worked_as_the_liquid_that_it_names(check):
    """ASTM D4311's example has 0.9105 for column A at 325 °F."""
    rows = [ROWS[0], "2,PG 64-22,6200,325,5.9,5645", "3,Additive pack,100,60,30.0,100"]
    outcomes, said = check("\n".join([HEADER, *rows]), name="a.csv")
    assert outcomes == ["agrees", "agrees", "unchecked"] and "Commodity is needed" in said


@pytest.mark.parametrize(("name", "gap"), [("a.csv", ","), ("a.txt", "   ")])
def test_a_product_that_is_not_known_is_never_accused_under_its_neighbours_table(check, name, gap):
    lines = [HEADER, *ROWS, "4,XQ-7,800,80.0,47.0,790"]
    text = "\n".join(gap.join(f"{cell:9}" for cell in line.split(",")) for line in lines)
    outcomes, said = check(text, name=name)
    assert outcomes == [*["agrees"] * 3, "query"] and "“XQ-7” is not a known product" in said
    assert check(text, "--set", "reading_is=right", name=name)[0][-1] == "differs"


@pytest.mark.parametrize("written", ["**{}**", "[{}]", "[{} t]", "{}*", "{}†", "__{}__", "~{}", "({})", "= {}"])
def test_a_figure_is_read_however_it_is_set_off(check, written):
    right, wrong = (check(f"{RACK}Metric tons {written.format(tonnes)}")[0] for tonnes in ("24.66", "24.96"))
    assert (right, wrong) == (["agrees"], ["query"])


def test_a_layout_is_plain_data(read):
    assert read(RACK)[0]["proposed_layout"] == {
        "calculation": "petroleum",
        "labels": {
            "BOL": "ticket",
            "Product": "product_name",
            "Gross gallons": "volume gal",
            "Temperature": "temperature F",
            "API at 60 F": "density_at_base API",
            "Net gallons": "stated_standard_volume gal",
        },
        "constants": {"commodity": "products"},
        "decimal_mark": ".",
        "repeats": "",
    }


IN_SPANISH = "Guía,Producto,Bruto gal,Temperatura F,API a 60,Neto gal"
IN_CODES = "BOL_NO,PRD,GROSS,TEMP,GRAV,NET"
OF_RUN_TICKETS = "Run Date,Ticket,Tank,Open Bbls,Open Temp,Close Bbls,Close Temp,Obs Grav,Obs Temp,BS&W %,Net Bbls"


@pytest.mark.parametrize("headers", [[HEADER, IN_SPANISH], [HEADER, IN_CODES], [OF_RUN_TICKETS, HEADER], [HEADER] * 2])
def test_tickets_under_two_rows_of_headers_are_checked(check, headers):
    right = "\n".join([*headers, *ROWS])

    assert check(right, name="a.csv")[0] == ["agrees", "agrees", "agrees"]
    assert check(right.replace("3486", "3516"), name="a.csv")[0] == ["agrees", "differs", "agrees"]


def test_two_rows_of_headers_may_come_again_among_the_tickets(check):
    outcomes, _ = check("\n".join([HEADER, ROWS[0], HEADER, IN_CODES, *ROWS[1:]]), name="a.csv")

    assert outcomes == ["agrees", "agrees", "agrees"]


def test_two_rows_of_headers_with_nothing_under_them_are_refused(capsys, tmp_path):
    (tmp_path / "a.csv").write_text(f"{HEADER}\n{IN_CODES}\n", "utf-8")

    assert main(["batch", str(tmp_path / "a.csv")]) == 2
    assert "headers but no tickets" in capsys.readouterr().err
