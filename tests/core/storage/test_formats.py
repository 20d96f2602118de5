"""Logbook formats, kills and locks.

logbook-1-month.sqlite was written by the release dcb820a. Its meter tickets have the published ticket's inputs, so
each one's right NSV is 6188.04 bbl. Their price is 70.
"""

import sqlite3
import subprocess
import sys
from contextlib import closing, nullcontext
from datetime import date

import pytest

import vcfcore
from helpers import FIXTURES, METER, check_of, log, logbook_held, numbers_of, run_batch, use_the_logbook
from vcfcore.errors import FileError, LogbookHeldError
from vcfcore.storage.database import WAITING, Runner
from vcfcore.storage.entries import FollowUp, Status
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import Records
from vcfdesk.cli.main import main

MONTH = "logbook-1-month.sqlite"
AS_SAVED = [
    ("004101", "2026-06-03", "agrees", "", "", None, False),
    ("004102", "2026-06-14", "differs", "21.73", "1521.10", "open", False),
    ("004103", "2026-06-15", "differs", "-7.48", "-523.60", "open", True),
    ("004103", "2026-06-15", "agrees", "", "", "settled", False),
    ("=R-7", "2026-06-20", "convention", "111.75", "", None, False),  # today it would be a query
    ("004090", "2026-05-30", "differs", "-188.04", "-13162.80", "open", False),
    ("", "2026-06-01", "agrees", "", "", None, False),
    ("", "2026-07-02", None, "", "", None, False),
]
# Stops for good at that call of the function, with its transaction open.
STALLING = """
import itertools, sys, time
from vcfcore.storage import {module} as module
from vcfdesk.cli.main import main
calls, original = itertools.count(1), module.insert_entry
def stalling(*arguments):
    if next(calls) == {call}:
        print("half written", flush=True)
        time.sleep(60)
    original(*arguments)
module.insert_entry = stalling
main(sys.argv[1:])
"""


def listed(logbook):
    def row(entry):
        heading = entry.particulars.ticket, str(entry.particulars.day(False))
        return *heading, entry.outcome, entry.difference, entry.money, entry.status, bool(entry.superseded_by)

    return [row(entry) for entry in reversed(logbook.entries())]


def dump(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("PRAGMA user_version").fetchone()[0], list(db.iterdump())


def kill_at(module, call, *command):
    script = STALLING.format(module=module, call=call)
    with subprocess.Popen([sys.executable, "-c", script, *command], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "half written\n"
        process.kill()


def test_format_1_is_migrated_whole_with_its_saved_outcomes_and_a_copy(home):
    use_the_logbook(MONTH)
    logbook = Logbook()
    assert listed(logbook) == AS_SAVED
    assert dump(home / "logbook-format-1.sqlite") == dump(FIXTURES / MONTH)
    version, statements = dump(logbook.path)
    assert version == 2 and set(statements) >= set(dump(FIXTURES / MONTH)[1])
    assert [str(each.factor) for each in logbook.provings("lact 4")] == ["1.0423"]
    assert logbook.training_record("New hire")[0][2:4] == (7, 8)


def test_a_damaged_check_of_format_1_does_not_stop_the_others():
    use_the_logbook(MONTH)
    with closing(sqlite3.connect(Logbook().path)) as db, db:
        db.execute("UPDATE checks SET body = '{damaged' WHERE ticket = '004102'")
    damaged = Logbook().entries()[-2]
    assert (damaged.outcome, damaged.status, len(Logbook().entries())) == ("differs", "open", 8)
    assert "damaged" in damaged.cause


def test_a_kill_during_the_migration_leaves_format_1_and_the_next_start_finishes_it(home, tmp_path):
    use_the_logbook(MONTH)
    kill_at("migration", 5, "logbook", "export", tmp_path / "a.csv")
    assert dump(Logbook().path) == dump(FIXTURES / MONTH)
    assert listed(Logbook()) == AS_SAVED
    assert sorted(path.name for path in home.iterdir()) == ["logbook-format-1.sqlite", "logbook.sqlite"]


def test_a_kill_during_a_batchs_save_leaves_none_of_it(home, tmp_path):
    log(check_of(ticket="kept"))
    before, size = dump(Logbook().path), Logbook().path.stat().st_size
    rows = [["ticket", *METER], *([str(number), *METER.values()] for number in range(400))]
    (tmp_path / "a.csv").write_text("\n".join(map(",".join, rows)))
    command = ["batch", str(tmp_path / "a.csv"), "--log", "--out", str(tmp_path / "out.csv")]
    kill_at("filing", 390, *command)
    assert Logbook().path.stat().st_size > size  # part of it had reached the file
    assert numbers_of(Logbook().entries()) == ["kept"] and dump(Logbook().path) == before


def test_a_backup_of_format_1_is_restored_and_left_as_it_is(tmp_path):
    log(check_of(ticket="replaced"))
    (backup := tmp_path / "backup.sqlite").write_bytes((FIXTURES / MONTH).read_bytes())
    replaced = Logbook().restore(backup)
    assert listed(Logbook()) == AS_SAVED and numbers_of(Logbook(replaced).entries()) == ["replaced"]
    assert backup.read_bytes() == (FIXTURES / MONTH).read_bytes()


def test_format_2_opens_whole():
    """It is the month of format 1, with a follow-up and with a ticket that was read from a PDF."""
    use_the_logbook("logbook-2.sqlite")
    logbook = Logbook()
    read, *_, raised, _ = logbook.entries()
    assert logbook.follow_ups(raised.id) == [FollowUp(date(2026, 7, 3), Status.RAISED, "By mail")]
    assert logbook.original(read).read() == (FIXTURES / "ticket.pdf").read_bytes()
    assert listed(logbook)[2:8] == AS_SAVED[2:]
    assert logbook.check(raised.id).report.row("nsv").text == "6188.04 bbl"


class Impatient(Runner):
    patience_s = 0.1

    def __init__(self):
        self.told = []

    def tell(self, hold_up):
        self.told.append(hold_up)


def test_a_held_logbook_is_waited_for_once_and_the_ticket_says_that_it_was_not_used():
    log(check_of(ticket="1"))
    sheet, runner = vcfcore.calculate("meter-ticket", **METER, ticket="2"), Impatient()
    records = Records(Logbook(runner=runner))
    with logbook_held():
        with pytest.raises(LogbookHeldError, match="held by another program"):
            Logbook(runner=runner).delete(1)
        assert records.saved("meter", "Arm 1") == {} and set(runner.told) == {WAITING}
        runner.told.clear()
        assert "held by another program" in records.with_findings(sheet).notices[-1] and not runner.told
    assert numbers_of(Logbook().entries()) == ["1"]


@pytest.mark.parametrize(("is_held", "why"), [(True, "is held by another program"), (False, "is damaged")])
def test_a_batch_says_that_it_was_checked_without_the_logbook(is_held, why, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(Runner, "patience_s", 0.1)
    log(check_of(ticket="1"))
    rows = [["equipment", "stated_nsv", *METER], *(["LACT 4", net, *METER.values()] for net in ("6188.04", "6209.77"))]
    (path := tmp_path / "a.csv").write_text("\n".join(map(",".join, rows)))
    assert "logbook" not in run_batch(capsys, path)[2]
    if not is_held:
        Logbook().path.write_text("Not a logbook")
    with logbook_held() if is_held else nullcontext():
        _, results, summary = run_batch(capsys, path)
    assert [row["outcome"] for row in results] == ["agrees", "differs"]
    for said in (summary, *(row["message"] for row in results)):
        assert why in said and "Saved answers, provings and earlier tickets were not used." in said


def test_format_1_that_cannot_be_written_is_read_and_left_as_it_is(home, monkeypatch):
    """Permissions would not stop an administrator, so SQLite is told that the file is read-only."""
    use_the_logbook(MONTH)
    logbook, connect = Logbook(), sqlite3.connect

    def read_only(path, **options):
        return connect(f"{path.as_uri()}?mode=ro" if path == logbook.path else path, uri=True, **options)

    monkeypatch.setattr(sqlite3, "connect", read_only)
    assert listed(logbook) == AS_SAVED
    with pytest.raises(FileError, match="cannot be opened for writing"):
        log(check_of(ticket="1"))
    assert logbook.path.read_bytes() == (FIXTURES / MONTH).read_bytes()


def test_a_backup_from_the_command_line_has_the_originals(tmp_path):
    main(["batch", str(FIXTURES / "ticket.pdf"), "--log"])
    assert main(["logbook", "backup", str(tmp_path / "copy")]) == 0
    copy = Logbook(tmp_path / "copy")
    assert copy.original(copy.entries()[0]).read() == (FIXTURES / "ticket.pdf").read_bytes()
