import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

import vcfcore
from helpers import CRUDE, FIXTURES, METER
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError
from vcfcore.files import written_whole
from vcfcore.reports.building import full_report_of, report_of
from vcfcore.storage.checks import Check, read_check, write_check
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.settings import Settings, load_settings, save_settings
from vcfdesk.cli.main import main

SAVER = """
import sys
from pathlib import Path
from vcfcore.errors import FileError
from vcfcore.storage.checks import read_check
from vcfcore.storage.logbook import Logbook
check = read_check(Path(sys.argv[1]))
"""


def check_of(**fields):
    sheet = vcfcore.calculate("meter-ticket", **METER | fields)
    return Check.of(sheet, full_report_of(sheet))


def saver(script):
    command = [sys.executable, "-c", SAVER + script, FIXTURES / "check-1.vcfcheck"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def test_search_reopen_and_delete():
    logbook = Logbook()
    first = check_of(ticket="007", site="Süd 50%", date="3 May 2026", stated_nsv="6188.04")
    logbook.add(first, check_of(ticket="x'; DROP TABLE checks--", stated_nsv="1"))
    assert [entry.ticket for entry in logbook.search(outcome="differs")] == ["x'; DROP TABLE checks--"]
    for wanted in ({"ticket": "07"}, {"site": "SÜD"}, {"site": "%"}, {"date": "may"}, {"outcome": "agrees"}):
        (entry,) = logbook.search(**wanted)
        assert logbook.check(entry.id) == first
    logbook.delete(entry.id)
    assert len(logbook.search()) == 1


def test_figures_stay_as_they_were_with_a_notice():
    check = check_of()
    assert check.changes_since() == ""
    rows = tuple(replace(row, value="6188.00") if row.name == "nsv" else row for row in check.report.rows)
    assert "6188.04 bbl (was 6188.00 bbl)" in replace(check, report=replace(check.report, rows=rows)).changes_since()


def test_format_1_files_open_whole(home):
    home.mkdir()
    shutil.copy(FIXTURES / "logbook-1.sqlite", home / "logbook.sqlite")
    shutil.copy(FIXTURES / "settings-1.json", home / "settings.json")
    logbook, check = Logbook(), read_check(FIXTURES / "check-1.vcfcheck")
    assert logbook.check(logbook.search(ticket="000123")[0].id) == check
    assert check.tank == logbook.tank("T-101") and check.tank.volumes[-1] == 2200
    assert (check.report.verdict, check.report.row("tov").text, check.changes_since()) == ("differs", "1272.50 bbl", "")
    assert logbook.named("counterparty", "north pipeline") == {"factor_places": "5"}
    assert logbook.training_record("Trainee")[0][:4] == ("Meter ticket", 1, 7, 8)
    settings = load_settings()
    assert (settings.company, settings.paper, settings.entries["asphalt"]["temperature"]) == (
        "Sample Terminal",
        "A4",
        "135 C",
    )


def test_nothing_is_lost_when_the_process_is_killed_during_a_save():
    kept = check_of(ticket="kept")
    Logbook().add(kept)
    script = """
with Logbook()._opened(write=True) as db:
    db.execute("PRAGMA cache_size = 1")
    db.execute("DELETE FROM checks")
    db.executemany("INSERT INTO named VALUES ('x', ?, '', ?)", [(key, check.to_text()) for key in range(200)])
    print("half written", flush=True)
    sys.stdout.close()
    import time; time.sleep(60)
"""
    with saver(script) as process:
        assert process.stdout.readline() == "half written\n"
        process.kill()
    assert [Logbook().check(entry.id) for entry in Logbook().search()] == [kept]
    assert Logbook().names("x") == []


def test_nothing_is_lost_when_the_disk_is_full():
    pytest.importorskip("resource", reason="a file size limit stands in for the full disk")
    script = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))
try:
    for saved in range(100):
        Logbook().add(check)
except FileError as error:
    print(saved, error)
"""
    saved, message = saver(script).communicate()[0].split(" ", 1)
    assert "disk is full" in message
    assert len([Logbook().check(entry.id) for entry in Logbook().search()]) == int(saved) > 0


def test_two_programs_saving_at_once():
    processes = [saver("for _ in range(25): Logbook().add(check)") for _ in range(2)]
    assert [(process.communicate()[0], process.returncode) for process in processes] == [("", 0)] * 2
    assert len(Logbook().search()) == 50


@pytest.mark.parametrize(
    ("harm", "said"),
    [("text", "damaged"), ("cut", "damaged"), ("newer", "newer version"), ("foreign", "not a logbook")],
)
def test_a_damaged_or_newer_logbook_is_left_untouched(harm, said):
    logbook = Logbook()
    logbook.add(check_of(), check_of())
    if harm in ("text", "cut"):
        logbook.path.write_bytes(b"not a database" * 99 if harm == "text" else logbook.path.read_bytes()[:9000])
    else:
        with closing(sqlite3.connect(logbook.path)) as db:
            db.execute("PRAGMA user_version = 2" if harm == "newer" else "PRAGMA application_id = 5")
    before = logbook.path.read_bytes()
    for attempt in (logbook.search, lambda: logbook.add(check_of())):
        with pytest.raises(FileError, match=said):
            attempt()
    assert logbook.path.read_bytes() == before


def test_back_up_and_restore(tmp_path):
    logbook, backup = Logbook(), tmp_path / "backup.sqlite"
    logbook.add(check_of(ticket="1"))
    logbook.back_up(backup)
    logbook.add(check_of(ticket="2"))
    with pytest.raises(FileError, match="not a logbook"):
        logbook.restore(FIXTURES / "check-1.vcfcheck")
    replaced = logbook.restore(backup)
    assert [len(each.search()) for each in (logbook, Logbook(replaced))] == [1, 2]


@pytest.mark.parametrize(
    ("change", "said"),
    [({"format": 99}, "newer version"), ({"report": {}}, "damaged"), ({"fields": {"sw": 1}}, "damaged")],
)
def test_a_damaged_or_newer_check_is_explained(tmp_path, change, said):
    path = tmp_path / "a.vcfcheck"
    write_check(check_of(), path)
    path.write_text(json.dumps(json.loads(path.read_text("utf-8")) | change))
    with pytest.raises(FileError, match=said):
        read_check(path)


def test_damaged_settings_are_kept_aside_and_newer_ones_left(home):
    home.mkdir()
    (home / "settings.json").write_text("{broken")
    assert load_settings() == Settings()
    save_settings(Settings(company="A"))
    assert ((home / "settings.damaged").read_text(), load_settings().company) == ("{broken", "A")
    (home / "settings.json").write_text('{"format": 3, "paper": "A3"}')
    with pytest.raises(FileError, match="newer"):
        save_settings(load_settings())


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), written_whole(target) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    target.chmod(0o444)
    with pytest.raises(FileError, match="read-only"), written_whole(target) as draft:
        draft.write_text("new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "old")]


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither modes nor links for everyone")
def test_a_file_that_is_replaced_keeps_its_mode_and_its_link(tmp_path):
    (real := tmp_path / "real.csv").write_text("old")
    real.chmod(0o640)
    (link := tmp_path / "link.csv").symlink_to(real.name)
    with written_whole(link) as draft:
        assert len(str(draft)) <= len(str(real))
        draft.write_text("new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o640)


def _saved(logbook, **heading):
    sheet = vcfcore.calculate("petroleum", **CRUDE, **heading)
    logbook.add(Check.of(sheet, report_of(sheet)))


@pytest.mark.parametrize(
    ("asked", "day_first", "found"),
    [
        ("1/2/2021", False, ["1/2/2021", "2 Jan 2021"]),
        ("1/2/2021", True, ["1/2/2021", "2021-02-01"]),
        ("2021-02", False, ["21/2/2021", "2021-02-01"]),
        ("Jan 2021 to 15 Feb 2021", True, ["1/2/2021", "11/2/2021", "2021-02-01", "2 Jan 2021"]),
        ("2021-11-01..2021-12-31", False, ["11/2/2021"]),
        ("week 7", False, ["Week 7"]),
    ],
)
def test_a_search_is_by_real_dates_and_the_date_stays_as_typed(asked, day_first, found):
    logbook = Logbook()
    for typed in ("1/2/2021", "11/2/2021", "21/2/2021", "2021-02-01", "2 Jan 2021", "Week 7", "Week 71"):
        _saved(logbook, date=typed)
    assert [entry.date for entry in reversed(logbook.search(date=asked, day_first=day_first))] == found


def test_a_backup_restored_after_a_killed_save_is_whole(tmp_path):
    logbook = Logbook()
    _saved(logbook, ticket="in the backup")
    logbook.back_up(tmp_path / "backup.sqlite")
    for number in range(30):
        _saved(logbook, ticket=str(number))
    script = """import sqlite3, sys, time
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE checks SET ticket = 'unfinished', body = body || body;")
print(flush=True)
time.sleep(60)"""
    with subprocess.Popen([sys.executable, "-c", script, logbook.path], stdout=subprocess.PIPE) as saving:
        saving.stdout.readline()
        saving.kill()
    assert logbook.path.with_name("logbook.sqlite-journal").exists()
    kept = logbook.restore(tmp_path / "backup.sqlite")
    assert [entry.ticket for entry in logbook.search()] == ["in the backup"]
    assert [entry.ticket for entry in Logbook(kept).search()][:2] == ["29", "28"]


def test_the_logbook_from_the_command_line(tmp_path):
    _saved(Logbook(), ticket="=007")
    assert main(["logbook", "export", str(tmp_path / "a.csv")]) == main(["logbook", "backup", str(tmp_path / "b")]) == 0
    assert "'=007" in (tmp_path / "a.csv").read_text("utf-8-sig")
    assert [entry.ticket for entry in Logbook(tmp_path / "b").with_number("=007")] == ["=007"]


def test_a_check_of_format_2_keeps_its_faults():
    report = read_check(FIXTURES / "check-2.vcfcheck").report
    assert report.outcome == "differs"
    assert report.story[1:] == ["1. Combined factor, CCF: The meter factor (1.0012) was left out. Effect: -7.48 bbl."]
    assert report.row("nsv").mark == "follows"


def test_an_earlier_check_keeps_its_outcome_and_says_that_todays_is_another():
    """Format 2 excused this ticket, whose form held No for a compensated meter only because it had no blank."""
    check = read_check(FIXTURES / "check-2-excused.vcfcheck")
    assert (check.report.outcome, check.fields["compensated"]) == ("convention", "no")
    assert "Today's outcome is “Query”. Is this meter temperature-compensated?" in check.changes_since()
    exported = Check.from_text(check.to_text(), "")
    assert (exported.report, exported.changes_since()) == (check.report, check.changes_since())


def test_a_check_of_format_3_holds_its_question():
    check = read_check(FIXTURES / "check-3.vcfcheck")
    assert (check.report.outcome, check.changes_since()) == ("query", "")
    assert "111.75 gal high" in check.report.story[0] and ("no", "compensated", "no") in check.report.answers


def test_a_check_of_format_4_holds_its_money_and_currency():
    """The published ticket's net is 6188.04 bbl, so 6180.56 is 7.48 bbl short, at €70."""
    check = read_check(FIXTURES / "check-4.vcfcheck")
    assert (check.format, check.report.worth.signed, check.changes_since()) == (4, "-€523.60", "")


def test_the_logbook_lists_each_outcome_as_it_was_saved():
    logbook, earlier = Logbook(), (FIXTURES / "check-2-excused.vcfcheck").read_text("utf-8")
    proving = vcfcore.calculate("proving", **CALCULATIONS["proving"].example.fields, repeatability_limit="0.01 %")
    nets = ("6188.04", "6188.10", "6184.93", "6000")  # ours, with five places, with no CPL, and wrong
    logbook.add(*(check_of(stated_nsv=net) for net in nets), check_of(stated_ctl="0.9918"), check_of())
    logbook.add(Check.of(proving, full_report_of(proving)))
    for body in (earlier, "{damaged"):
        logbook._write("INSERT INTO checks VALUES (NULL, '', '', '', '', '', '', 'differs', ?)", (body,))
    headers, *rows = logbook.as_table()
    assert headers[6:] == ["Verdict", "Outcome", "Acceptance"]
    assert [" ".join(row[6:]).strip() for row in reversed(rows)] == [
        *("agrees agrees", "differs convention", "differs query", "differs differs", "agrees unchecked", ""),
        *("agrees agrees fail", "differs convention", "differs differs"),
    ]
    assert len(logbook.search(outcome="convention")) == 2


def test_only_a_no_that_was_chosen_comes_back_from_the_settings(home):
    home.mkdir()
    shutil.copy(FIXTURES / "settings-2.json", home / "settings.json")
    assert load_settings().entries["meter-ticket"]["compensated"] == "no"
    entries = {"meter-ticket": {"composite": "yes", "compensated": "no", "sw": "0.3 %"}}
    (home / "settings.json").write_text(json.dumps({"format": 1, "entries": entries}))
    save_settings(load_settings(), since=load_settings())
    assert load_settings().entries == {"meter-ticket": {"composite": "yes", "sw": "0.3 %"}}
