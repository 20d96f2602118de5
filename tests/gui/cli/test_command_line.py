import csv
import json
import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from helpers import CRUDE, FIXTURES, METER, RACK, pdf_pages, words
from vcfdesk.cli.main import main


def run(module, *arguments):
    """In a process of its own, with no display."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    return subprocess.run(
        [sys.executable, "-m", module, *arguments], env=environment, capture_output=True, encoding="utf-8", timeout=120
    )


@pytest.mark.parametrize(
    ("fields", "status", "said"),
    [
        ({}, 0, "6188.04 bbl"),
        ({"stated_nsv": "6188.04"}, 0, "Verdict: agrees"),
        ({"stated_nsv": "6209.77"}, 1, "Slip (sw-omitted)"),
        ({"temperature": "780 F"}, 2, "temperature: Line temperature “780 F” is outside -58 to 302 °F"),
    ],
)
def test_calc(capsys, fields, status, said):
    assert main(["calc", "meter-ticket", *words(METER | fields)]) == status
    assert said in capsys.readouterr()[status == 2]


def test_json_with_fields_after_the_option(capsys):
    assert main(["calc", "petroleum", "--json", *words(CRUDE)]) == 0
    ctl = json.loads(capsys.readouterr().out)["lines"]["ctl"]
    assert (ctl["value"], ctl["exact"]) == ("0.99051", pytest.approx(0.990507172))


def test_help_lists_the_fields(capsys):
    assert main(["calc", "asphalt", "--help"]) == 0
    assert "column  A | B" in capsys.readouterr().out
    assert main(["calc", "asfalt"]) == 2
    assert "Did you mean asphalt?" in capsys.readouterr().err


def test_pdf_needs_no_display(tmp_path):
    assert run("vcfdesk.cli", "calc", "petroleum", *words(CRUDE), "--pdf", tmp_path / "a.pdf").returncode == 0
    assert "990.51 bbl" in pdf_pages(tmp_path / "a.pdf")[0]
    assert main(["calc", "petroleum", *words(CRUDE), "--pdf", str(tmp_path / "a.pdf"), "--working"]) == 0
    sheet, working = pdf_pages(tmp_path / "a.pdf")
    assert "Page 1 of 2" in sheet and "11.1.6.1" in working and "not a custody document" in working
    done = run("vcfdesk.cli", "selftest", "--pdf", tmp_path / "missing/a.pdf")
    assert done.returncode == 2 and "folder does not exist" in done.stderr


def test_a_long_batch_keeps_its_rows_in_order(tmp_path):
    """Long enough to be shared among the cores. At the base temperature, each volume comes back as it went in."""
    (tmp_path / "in.csv").write_text("volume,temperature\n" + "".join(f"{count} bbl,60 F\n" for count in range(4500)))
    done = run("vcfdesk.cli", "batch", tmp_path / "in.csv", "--set", "commodity=crude", "density=35 API")
    volumes = [row["standard_volume"] for row in csv.DictReader(done.stdout.splitlines())]
    assert (done.returncode, volumes) == (0, [f"{count}.00" for count in range(4500)])


def test_selftest(capsys):
    assert main(["selftest"]) == 0
    assert "Passed: all" in capsys.readouterr().out


def test_screenshot_of_a_saved_check(tmp_path, home):
    done = run("vcfdesk", FIXTURES / "check-1.vcfcheck", "--screenshot", tmp_path / "w.png")
    assert (done.returncode, "Traceback" in done.stderr, home.exists()) == (0, False, False)
    assert QImage(tmp_path / "w.png").width() >= 1366


def test_a_fault_of_our_own_is_logged_and_is_not_taken_for_a_difference(capsys, monkeypatch, home):
    monkeypatch.setattr("vcfcore.standards.mpms_11_1.exp", None)
    assert main(["calc", "petroleum", *words(CRUDE | {"density": "35.0123 API"})]) == 3
    assert "errors.log" in capsys.readouterr().err and "Traceback" in (home / "errors.log").read_text()


def test_a_window_that_cannot_start_leaves_a_log_with_no_standard_error(tmp_path, home):
    """As under pythonw, with a library missing."""
    script = "import sys; sys.stdout = sys.stderr = sys.modules['PySide6'] = None; from vcfdesk.app import main"
    done = subprocess.run([sys.executable, "-c", f"{script}; sys.exit(main(['--screenshot', 'a.png']))"], cwd=tmp_path)
    assert done.returncode == 3 and "PySide6" in (home / "errors.log").read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="fontconfig is how the fonts are taken away")
def test_with_no_fonts_no_blank_sheet_is_written(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    done = run("vcfdesk.cli", "calc", "petroleum", *words(CRUDE), "--pdf", tmp_path / "a.pdf")
    assert (done.returncode, "No font" in done.stderr, (tmp_path / "a.pdf").exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("name", "fields", "outcome", "status"),
    [
        ("meter-ticket", METER, "", 0),
        ("meter-ticket", METER | {"stated_nsv": "6188.04"}, "agrees", 0),
        ("meter-ticket", METER | {"stated_nsv": "6188.10"}, "convention", 1),
        ("meter-ticket", RACK, "query", 1),
        ("meter-ticket", RACK | {"compensated": "no"}, "differs", 1),
        ("meter-ticket", METER | {"stated_ctl": "0.9918"}, "unchecked", 1),
        ("petroleum", CRUDE | {"stated_ctl": "0.99051"}, "unchecked", 0),
    ],
)
def test_the_outcome_in_json_and_the_exit_status(capsys, name, fields, outcome, status):
    assert main(["calc", name, *words(fields), "--json"]) == status
    assert json.loads(capsys.readouterr().out)["outcome"] == outcome


def test_a_query_says_how_to_answer_it(capsys):
    main(["calc", "meter-ticket", *words(RACK)])
    said = capsys.readouterr().out
    assert "Outcome: Query.\nIs this meter" in said and 'If yes, add "compensated=yes".' in said
