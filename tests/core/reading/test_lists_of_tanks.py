"""Lists of tanks read as one survey. Every tank is at base, so the expected figures are plain sums."""

import pytest

import vcfcore
from vcfcore.errors import FileError
from vcfcore.reading.layout import Choices
from vcfcore.reading.sources import source_of_text
from vcfcore.reading.surveys import survey_of
from vcfdesk.cli.main import main

HEADER = "Tank,Grade,TOV (m3),Temp (C),Density @15C (kg/m3),GSV (m3)"


def row(tank, grade, m3):
    return f"{tank},{grade},{m3}.000,15.0,850.0,{m3}.000"


def total(words, m3):
    return f"{words},,{m3}.000,,,{m3}.000"


def read(*lines):
    return survey_of(source_of_text("\n".join([HEADER, *lines])), Choices(), lambda name: None)


def outcome(*lines):
    return vcfcore.check("survey", **read(*lines).entries).outcome


MGO, LSMGO = [row("1P", "MGO", 100), row("1S", "M.G.O.", 200)], [row("2P", "LSMGO", 410), row("2S", "lsmgo", 820)]


@pytest.mark.parametrize(
    "lines",
    [
        [*MGO, total("Subtotal", 300), *LSMGO, total("Subtotal", 1230)],
        [*MGO, total("Total", 300), *LSMGO, total("Total", 1230), total("Grand total", 1530)],
        [*MGO, *LSMGO, total("Total LSMGO", 1230), total("Total MGO", 300), total("Total", 1530)],
        [MGO[0], LSMGO[0], total("Total port", 510), MGO[1], LSMGO[1], total("Total", 1530)],
    ],
    ids=["subtotals", "all called total", "named at the end", "by side"],
)
def test_each_total_finds_its_rows_and_a_wrong_one_never_passes(lines):
    assert not vcfcore.calculate("survey", **read(*lines).entries | {"commodity": "products"}).differences
    assert vcfcore.check("survey", **read(*lines).entries | {"commodity": "products"}).outcome == "agrees"
    for at in (at for at, line in enumerate(lines) if "otal" in line):
        wrong = [*lines[:at], lines[at].removesuffix(".000") + "7.000", *lines[at + 1 :]]
        checked = vcfcore.check("survey", **read(*wrong).entries | {"commodity": "products"})
        assert checked.outcome in ("differs", "query", "unchecked")


def test_tanks_that_are_listed_twice_are_before_and_after():
    found = read(
        row("1P", "Gasoil", 100),
        row("1S", "Gasoil", 200),
        total("Total", 300),
        row("1P", "Gasoil", 150),
        row("1S", "Gasoil", 900),
        total("Total", 1050),
    )
    sheet = vcfcore.calculate("survey", **found.entries)
    assert (sheet["transferred_gsv"].value, sheet.verdict) == (750, "agrees") and "listed twice" in found.doubts[-1]
    assert found.entries["stated_closing_gsv"].startswith("1050")


def test_a_row_that_cannot_be_read_leaves_the_report_not_checked():
    assert (
        outcome(row("1P", "Gasoil", 100), "1S,Gasoil,#REF!,15.0,850.0,5.000", row("2P", "Gasoil", 200)) == "unchecked"
    )


def test_what_is_no_survey_is_refused(capsys, tmp_path):
    with pytest.raises(FileError, match="at most 100 tanks"):
        read(*(row(f"T{number}", "Gasoil", 10) for number in range(101)))
    (tmp_path / "t.csv").write_text("\n".join([HEADER, row("1P", "Gasoil", 100), row("1S", "Gasoil", 200)]))
    assert main(["batch", str(tmp_path / "t.csv"), "--calc", "survey"]) == 2
    assert "calc survey --read" in capsys.readouterr().err
    assert main(["calc", "survey", "--read", str(tmp_path / "t.csv")]) == 0
    assert "Outcome: Agrees" in capsys.readouterr().out
