import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest

from helpers import FIXTURES, check_of, log, numbers_of
from vcfcore.errors import FileError
from vcfcore.files import written_whole
from vcfcore.storage.checks import Check, read_check, write_check
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.settings import Settings, load_settings, save_settings

SAVER = """
import os, sys
from dataclasses import replace
from pathlib import Path
from vcfcore.errors import FileError
from vcfcore.storage.checks import read_check
from vcfcore.storage.entries import Filing
from vcfcore.storage.logbook import Logbook
check = read_check(Path(sys.argv[1]))
def save(number):
    Logbook().save([Filing(replace(check, fields={**check.fields, "ticket": str(number)}))])
"""


def saver(script):
    command = [sys.executable, "-c", SAVER + script, FIXTURES / "check-1.vcfcheck"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def test_save_reopen_and_delete():
    logbook, first = Logbook(), check_of(ticket="007", site="Süd 50%", date="3 May 2026", stated_nsv="6188.04")
    log(first, check_of(ticket="x'; DROP TABLE checks--", stated_nsv="1"))
    assert numbers_of(logbook.entries()) == ["x'; DROP TABLE checks--", "007"]
    (entry,) = logbook.entries(date(2026, 5, 3), date(2026, 5, 3))
    assert logbook.check(entry.id) == first
    logbook.delete(entry.id)
    assert len(logbook.entries()) == 1
    with pytest.raises(FileError, match="no longer in the logbook"):
        logbook.check(entry.id)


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
    assert logbook.check(logbook.entries()[0].id) == check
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


def test_nothing_is_lost_when_the_disk_is_full():
    pytest.importorskip("resource", reason="a file size limit stands in for the full disk")
    script = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (250_000, 250_000))
try:
    for saved in range(100):
        save(saved)
except FileError as error:
    print(saved, error)
"""
    saved, message = saver(script).communicate()[0].split(" ", 1)
    assert "disk is full" in message
    assert len([Logbook().check(entry.id) for entry in Logbook().entries()]) == int(saved) > 0


def test_two_programs_saving_at_once():
    processes = [saver("for at in range(25): save((os.getpid(), at))") for _ in range(2)]
    assert [(process.communicate()[0], process.returncode) for process in processes] == [("", 0)] * 2
    assert len(Logbook().entries()) == 50


@pytest.mark.parametrize(
    ("harm", "said"),
    [("text", "damaged"), ("cut", "damaged"), ("newer", "newer version"), ("foreign", "not a logbook")],
)
def test_a_damaged_or_newer_logbook_is_left_untouched(harm, said):
    logbook = Logbook()
    log(check_of(ticket="1"), check_of(ticket="2"))
    if harm in ("text", "cut"):
        logbook.path.write_bytes(b"not a database" * 99 if harm == "text" else logbook.path.read_bytes()[:9000])
    else:
        with closing(sqlite3.connect(logbook.path)) as db:
            db.execute("PRAGMA user_version = 3" if harm == "newer" else "PRAGMA application_id = 5")
    before = logbook.path.read_bytes()
    for attempt in (logbook.entries, lambda: log(check_of())):
        with pytest.raises(FileError, match=said):
            attempt()
    assert logbook.path.read_bytes() == before


def test_back_up_and_restore(tmp_path):
    logbook, backup = Logbook(), tmp_path / "backup.sqlite"
    log(check_of(ticket="1"))
    logbook.back_up(backup)
    log(check_of(ticket="2"))
    with pytest.raises(FileError, match="not a logbook"):
        logbook.restore(FIXTURES / "check-1.vcfcheck")
    replaced = logbook.restore(backup)
    assert [len(each.entries()) for each in (logbook, Logbook(replaced))] == [1, 2]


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


def test_a_backup_restored_after_a_killed_save_is_whole(tmp_path):
    logbook = Logbook()
    log(check_of(ticket="in the backup"))
    logbook.back_up(tmp_path / "backup.sqlite")
    for number in range(30):
        log(check_of(ticket=str(number)))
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
    assert numbers_of(logbook.entries()) == ["in the backup"]
    assert numbers_of(Logbook(kept).entries())[:2] == ["29", "28"]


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


def test_only_a_no_that_was_chosen_comes_back_from_the_settings(home):
    home.mkdir()
    shutil.copy(FIXTURES / "settings-2.json", home / "settings.json")
    assert load_settings().entries["meter-ticket"]["compensated"] == "no"
    entries = {"meter-ticket": {"composite": "yes", "compensated": "no", "sw": "0.3 %"}}
    (home / "settings.json").write_text(json.dumps({"format": 1, "entries": entries}))
    save_settings(load_settings(), since=load_settings())
    assert load_settings().entries == {"meter-ticket": {"composite": "yes", "sw": "0.3 %"}}
