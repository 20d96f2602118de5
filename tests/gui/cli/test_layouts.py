"""Layouts on the command line. The figures are the published examples': CTL 0.99051, and NSV 6188.04 bbl."""

import json
import shutil

import pytest

from helpers import FIXTURES, run_batch, words
from made_up_forms import FINNISH, FINNISH_FIELDS, FORMS
from vcfcore.calculations.answers import ISSUER, Owner
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import save_answer
from vcfdesk.cli.main import main

LIST = "Tosite;Määrä;Lämpö;Tiheys;Kuski;Netto\n7;1000;80;35;Aho;990,51\n8;2000;80;35;Aho;1981,02\n"
LIST_FIELDS = {"ticket": "7", "commodity": "crude", "volume": "1000 bbl", "temperature": "80 F", "density": "35 API"}
LIST_FIELDS |= {"stated_standard_volume": "990.51"}
RELEASED_LIST = "Ticket,Gravity,Heat,Gross bbl,Net bbl\n007,35,80,1000,999.00\n"
RELEASED_FORM = """Big Basin Pipeline
Crude oil meter ticket
Closing Reading: 131,250.40    API Gravity @ 60F: 31.4
Opening Reading: 125,000.00    Avg Line Temp: 78
Kerroin: 1.0012                Avg Pressure: 100 psi
Net Std Volume: 6,288.04 bbl   S&W: 0.35 %
"""
TABLE = "Syvyys,Vasen,Oikea\n0,0,0\n100,5000,6000\n200,10000,12000\n"


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([*map(str, arguments)])
        out, err = capsys.readouterr()
        return status, out + err

    return run


@pytest.fixture
def saved(tmp_path):
    def saved(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return saved


@pytest.fixture
def finnish(run, saved):
    path = saved("first.txt", FINNISH)
    assert run("layout", "learn", "Pohjolan", path, "--calc", "meter-ticket", *words(FINNISH_FIELDS))[0] == 0
    return path


@pytest.fixture
def released(home):
    home.mkdir()
    shutil.copy(FIXTURES / "logbook-1-remembered.sqlite", home / "logbook.sqlite")


def outcomes(capsys, *arguments):
    return [row["outcome"] for row in run_batch(capsys, *arguments)[1]]


@pytest.mark.parametrize("mark", ["\u00ad", "\u200c", "\u200f", "\uf0b7"])
def test_a_label_with_an_unseen_mark_in_it_is_taught(run, saved, mark):
    path = saved("first.txt", FINNISH.replace("Kerroin", f"Ker{mark}roin"))
    assert mark in path.read_text("utf-8")
    assert run("layout", "learn", "Pohjolan", path, "--calc", "meter-ticket", *words(FINNISH_FIELDS))[0] == 0
    assert json.loads(run("read", path, "--json")[1])[0]["fields"]["meter_factor"] == FINNISH_FIELDS["meter_factor"]


def test_a_layout_is_learnt_listed_shown_renamed_and_deleted(run, finnish):
    assert json.loads(run("read", finnish, "--json")[1])[0]["layout"] == "Pohjolan"
    assert run("layout", "list")[1] == "Pohjolan\tMeter ticket, a printed form\n"
    shown = " ".join(run("layout", "show", "pohjolan")[1].split())
    assert "Kerroin After it meter_factor" in shown and "commodity=crude" in shown
    assert run("layout", "rename", "Pohjolan", "Kotka")[0] == 0 and run("layout", "list")[1].startswith("Kotka\t")
    assert run("layout", "delete", "Kotka")[0] == 0 and run("read", finnish)[0] == 2
    status, said = run("layout", "show", "Kotka")
    assert status == 2 and "is not a saved layout" in said


def test_a_figure_that_is_not_there_is_refused_and_nothing_is_saved(run, saved):
    fields = words(FINNISH_FIELDS | {"pressure": "110 psig"})
    status, said = run("layout", "learn", "P", saved("a.txt", FINNISH), "--calc", "meter-ticket", *fields)
    assert status == 2 and "pressure: Line pressure “110 psig” is not in the file" in said
    assert run("layout", "list")[1] == ""


def test_the_refusal_of_a_figure_in_two_places_says_how_to_answer(run, saved):
    learn = ["layout", "learn", "P", saved("a.txt", FINNISH + "Matka  78"), "--calc", "meter-ticket"]
    status, said = run(*learn, *words(FINNISH_FIELDS))
    assert status == 2 and '--at "temperature=Lämpö"' in said
    assert run(*learn, "--at", "temperature=Lämpö", *words(FINNISH_FIELDS))[0] == 0


def test_an_export_has_no_figures_and_reads_the_form_at_a_colleagues(run, saved, tmp_path, monkeypatch, capsys):
    for name, form in FORMS.items():
        printed = form.printed(1)
        path, exported = saved("a.txt", printed.text), tmp_path / f"{name}.vcflayout"
        run("layout", "learn", name, path, "--calc", printed.calculation, *words(printed.tickets[0]))
        assert run("layout", "export", name, exported)[0] == 0
        figures = {text.split()[0] for each in printed.tickets for text in each.values()} - {"crude"}
        assert not [figure for figure in figures if figure in exported.read_text("utf-8")]
    monkeypatch.setenv("VCFDESK_HOME", str(tmp_path / "colleague"))
    assert run("layout", "import", tmp_path / "polish_rows.vcflayout")[0] == 0
    following = saved("b.txt", FORMS["polish_rows"].printed(2, count=2, overstated=True).text)
    assert outcomes(capsys, following) == ["agrees", "differs"]


def test_an_answer_that_is_saved_for_the_issuer_later_is_exported_too(run, finnish, tmp_path):
    save_answer(Logbook(), Owner(ISSUER, "Pohjolan"), {"compensated": "yes", "issuer_uses": "edition=1980"})
    run("layout", "export", "Pohjolan", tmp_path / "p.vcflayout")
    constants = json.loads((tmp_path / "p.vcflayout").read_text("utf-8"))["constants"]
    assert (constants["compensated"], constants["issuer_uses"]) == ("yes", "edition=1980")


def test_the_first_format_of_a_layouts_file_is_read(run, saved, capsys):
    assert run("layout", "import", FIXTURES / "layout-1.vcflayout")[0] == 0
    assert outcomes(capsys, saved("a.txt", FINNISH.replace("6188.04", "6288.04"))) == ["differs"]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"figures": [', '"figures": [[', "is damaged, or is not a layout"),
        ('"VCF Desk layout"', '"a list"', "is not a layout"),
        ('"format": 1', '"format": 2', "from a newer version"),
        ('"meter_factor"', '"__import__"', "its “field” is “__import__”, which is not known"),
        ('"unit": "F"', '"unit": "bbl"', "its “unit” is “bbl”"),
        ('"label": "Kerroin"', '"label": 7', "its “label” should be text"),
        ('"label": "Kerroin"', f'"label": "{"x" * 500}"', "at most 400 characters"),
        ('"label": "Kerroin"', '"label": "Kerroin", "which_label": [1, 0]', "second of three"),
        ('"commodity": "crude"', '"commodity": "milk"', "its commodity is “milk”"),
        ('"commodity": "crude"', '"stated_nsv": "1"', "“stated_nsv” cannot be one of its “constants”"),
        ('"commodity": "crude"', '"reading_is": "right"', "“reading_is” cannot be"),
        ('"figures": [', '"figures": ' + "[" * 100_000, "is damaged"),
        ('"figures": [', " " * 1_100_000 + '"figures": [', "larger than 1 MB"),
    ],
    ids=range(13),
)
def test_a_damaged_or_oversized_layout_gets_a_clear_error(run, saved, old, new, complaint):
    text = (FIXTURES / "layout-1.vcflayout").read_text("utf-8")
    assert old in text
    status, said = run("layout", "import", saved("bad.vcflayout", text.replace(old, new, 1)))
    assert status == 2 and complaint in said and run("layout", "list")[1] == ""


def test_an_imported_label_is_words_and_never_a_pattern(run, saved):
    text = (FIXTURES / "layout-1.vcflayout").read_text("utf-8").replace('"Kerroin"', '"(K.*)+n"')
    assert run("layout", "import", saved("odd.vcflayout", text))[0] == 0
    assert json.loads(run("read", saved("a.txt", FINNISH), "--json")[1])[0]["needed"] == ["meter_factor"]


def test_a_list_is_taught_and_a_moved_or_added_column_does_not_break_it(run, saved, capsys):
    assert run("layout", "learn", "Lista", saved("a.csv", LIST), "--calc", "petroleum", *words(LIST_FIELDS))[0] == 0
    moved = "Kuukausiraportti\nNetto;Tosite;Auto;Tiheys;Lämpö;Määrä;Kuski\n"
    moved += "990,51;9;ABC;35;80;1000;Aho\n999,00;10;ABC;35;80;1000;Aho\n"
    assert outcomes(capsys, saved("b.csv", moved)) == ["agrees", "differs"]
    status, _, said = run_batch(capsys, saved("c.csv", moved.replace("Auto", "Lasku").replace("ABC", "995,20")))
    assert status == 2 and said.count("The column") == 1 and "“Lasku”" in said


def test_a_list_that_lacks_a_taught_column_accuses_nobody(run, saved, capsys):
    rows = "Ticket,Gross bbl,Temp F,API @ 60,Kerroin,Driver,Net bbl\n7,1000,80,35,1.0100,Aho,1000.40\n"
    choices = ["--calc", "meter-ticket", "--set", "commodity=crude", "--map", "Kerroin=meter_factor"]
    assert outcomes(capsys, saved("a.csv", rows), *choices, "--save-layout", "Hauler") == ["agrees"]
    assert outcomes(capsys, saved("a.csv", rows)) == ["agrees"]
    _, results, said = run_batch(capsys, saved("b.csv", rows.replace("Kerroin,", "").replace("1.0100,", "")))
    assert results[0]["outcome"] == "query" and "The column “Kerroin” (Meter factor) was not found" in said


def test_a_column_that_was_empty_on_the_example_is_not_passed_over_when_it_is_filled(run, saved, capsys):
    rows = "Ticket,Gross bbl,Temp F,API @ 60,Vesi,Net bbl\n7,1000,80,35,{},990.50\n"
    run_batch(
        capsys,
        saved("a.csv", rows.format("")),
        "--calc",
        "meter-ticket",
        "--set",
        "commodity=crude",
        "--save-layout",
        "H",
    )
    assert outcomes(capsys, saved("a.csv", rows.format(""))) == ["agrees"]
    status, _, said = run_batch(capsys, saved("b.csv", rows.format("0.35")))
    assert status == 2 and "“Vesi”" in said


def test_a_printed_tickets_reading_is_confirmed_and_saved_from_batch(saved, capsys):
    path = saved("a.txt", RELEASED_FORM.replace("Kerroin:", "Meter factor:"))
    assert outcomes(capsys, path) == ["query"]
    assert outcomes(capsys, path, "--save-layout", "Big Basin") == outcomes(capsys, path) == ["differs"]


def test_a_mail_is_taught_by_its_attachment_or_by_its_body(run, saved, capsys):
    head = "From: a@example.com\nSubject: Ticket\nMIME-Version: 1.0\n"
    text = "Content-Type: text/plain; charset=utf-8\n"
    attached = f"{head}Content-Type: multipart/mixed; boundary=b\n\n--b\n{text}\nSee it.\n--b\n{text}"
    attached += f'Content-Disposition: attachment; filename="t.txt"\n\n{FINNISH}\n--b--\n'
    for mail in (attached, f"{head}{text}\n{FINNISH}"):
        assert (
            run("layout", "learn", "P", saved("a.eml", mail), "--calc", "meter-ticket", *words(FINNISH_FIELDS))[0] == 0
        )
        assert outcomes(capsys, saved("b.eml", mail.replace("6188.04", "6288.04"))) == ["differs"]


def test_a_folder_is_read_by_each_files_own_layout_and_its_unknown_forms_are_grouped(finnish, tmp_path, capsys):
    folder = tmp_path / "day"
    folder.mkdir()
    shutil.copy(finnish, folder / "0.txt")
    for number in range(1, 4):
        (folder / f"{number}.txt").write_text(FORMS["turkish_boxes"].printed(number).text, "utf-8")
    _, rows, said = run_batch(capsys, folder)
    assert [row["outcome"] for row in rows] == ["agrees", *["unchecked"] * 3]
    assert "Read by the layout “Pohjolan”: 1 ticket." in said and "3 files look alike (Marmara Akaryakıt AŞ" in said


def test_a_capacity_table_is_taught(run, saved):
    assert run("tank", "add", "T1", saved("a.csv", TABLE))[0] == 2
    fields = ["level_column=Syvyys", "volume_column=3", "level_unit=cm", "volume_unit=L"]
    assert run("layout", "learn", "Yard", saved("a.csv", TABLE), "--calc", "capacity-table", *fields)[0] == 0
    status, said = run("tank", "add", "T2", saved("b.csv", "Oikea,Syvyys,Vasen\n0,0,0\n7000,100,1\n14000,200,2\n"))
    assert status == 0 and "by the layout “Yard”" in said and "200\t14000" in run("tank", "show", "T2")[1]


def test_the_releases_column_choices_are_a_layout_that_survives_an_added_column(released, run, saved, capsys):
    (name,) = (
        line.split("\t")[0] for line in run("layout", "list")[1].splitlines() if line.startswith("Saved columns")
    )
    assert "Heat Its column temperature F" in " ".join(run("layout", "show", name)[1].split())
    with_a_driver = RELEASED_LIST.replace("Ticket,", "Ticket,Driver,").replace("007,", "007,Aho,")
    assert (
        outcomes(capsys, saved("a.csv", RELEASED_LIST))
        == outcomes(capsys, saved("b.csv", with_a_driver))
        == ["differs"]
    )
    run("layout", "rename", name, "Hauler")
    assert outcomes(capsys, saved("a.csv", RELEASED_LIST)) == ["differs"] and name not in run("layout", "list")[1]
    run("layout", "delete", "Hauler")
    assert run_batch(capsys, saved("a.csv", RELEASED_LIST))[0] == 2


def test_the_releases_learnt_labels_are_kept_and_confirm_nothing_until_they_are_accepted(released, run, saved, capsys):
    name, path = "Learnt labels bigbasinpipelinecrudeoilmeterticket", saved("a.txt", RELEASED_FORM)
    assert f"{name}\tMeter ticket, learnt labels, not accepted" in run("layout", "list")[1]
    assert "kerroin At it meter_factor" in " ".join(run("layout", "show", name)[1].split())
    assert outcomes(capsys, path) == ["unchecked"]
    run("layout", "accept", name)
    assert outcomes(capsys, path) == ["differs"] and run("layout", "list")[1].count("Learnt labels") == 2


def test_the_loads_of_one_form_are_not_a_repeated_ticket_but_two_copies_of_it_are(run, saved, tmp_path, capsys):
    printed, folder = FORMS["polish_rows"].printed(1), tmp_path / "day"
    path = saved("a.txt", printed.text)
    run("layout", "learn", "Wisła", path, "--calc", printed.calculation, *words(printed.tickets[0]))
    assert "is on rows" not in run_batch(capsys, path)[2]
    folder.mkdir()
    for name in ("1.txt", "2.txt"):
        shutil.copy(path, folder / name)
    assert "is on rows 1, 2, 3, 4, 5, 6" in run_batch(capsys, folder)[2]
