"""logbook.sqlite (format 1): tanks, counterparties, saved checks, layouts and training records.

Each operation is one transaction on its own connection, so that two windows can share the file.
"""

import json
import re
import shutil
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from vcfcore.errors import FileError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.files import data_folder, written_whole
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.dates import day_of, days_meant
from vcfcore.reports.building import failure_among
from vcfcore.storage.checks import Check, outcome_as_saved, to_the_minute
from vcfcore.titles import TITLES
from vcfcore.worksheets.entries import Proved

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"VCFD")
_SCHEMA = (
    "CREATE TABLE named (kind TEXT, key TEXT, name TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (kind, key))",
    """CREATE TABLE checks (id INTEGER PRIMARY KEY AUTOINCREMENT, saved_at TEXT NOT NULL, ticket TEXT NOT NULL,
       date TEXT NOT NULL, site TEXT NOT NULL, title TEXT NOT NULL, result TEXT NOT NULL, verdict TEXT NOT NULL,
       body TEXT NOT NULL)""",
    "CREATE TABLE attempts (trainee TEXT NOT NULL, topic TEXT NOT NULL, at TEXT NOT NULL, score INT, out_of INT)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT}",
)
_KEEP = "INSERT OR REPLACE INTO named VALUES (?, ?, ?, ?)"
_FORGET = "DELETE FROM named WHERE kind = ? AND key = ?"
# The whole file is checked before the first write, and again only if something else has changed it since.
_sound: dict[Path, tuple[int, ...]] = {}
_RECENT_CHECKS = 200
_DAMAGED = "is damaged, or is not a logbook. It is left untouched. Restore a backup from the File menu."


class Entry(NamedTuple):
    id: int
    saved_at: str
    ticket: str
    date: str
    site: str
    title: str
    result: str
    verdict: str
    outcome: Outcome | None
    has_failed: bool  # a proving whose runs do not repeat


class TopicRecord(NamedTuple):
    topic: str
    attempts: int
    score: int
    out_of: int
    first: str
    last: str
    best: float  # the best attempt's share


class Logbook:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "logbook.sqlite"

    def _explained(self, error: Exception) -> FileError:
        code = getattr(error, "sqlite_errorname", "SQLITE_CANTOPEN" if isinstance(error, OSError) else "")
        if code.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            why = "cannot be written: the disk is full or failing. Earlier entries are safe. Free some space."
        elif code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
            why = "is held by another program. Try again in a moment."
        elif code.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_PERM")):
            why = "cannot be opened for writing. Check that its folder is not read-only."
        else:
            why = _DAMAGED
        return FileError(f"The logbook {self.path} {why}")

    def _stamp(self) -> tuple[int, ...]:
        found = self.path.stat()
        return found.st_ino, found.st_size, found.st_mtime_ns

    def _prepare(self, db: sqlite3.Connection, write: bool) -> bool:
        """Whether the tables exist. Nothing is written to a file that is not sound and ours."""
        version, owner = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("user_version", "application_id"))
        is_new = not version and not db.execute("SELECT 1 FROM sqlite_master").fetchone()
        if not is_new and owner != _APPLICATION_ID:
            raise sqlite3.DatabaseError
        if version > FORMAT:
            raise FileError(f"The logbook {self.path} is from a newer version and is left untouched. Update VCF Desk.")
        if (
            write
            and self._stamp() != _sound.get(self.path)
            and db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok"
        ):
            raise sqlite3.DatabaseError
        for statement in _SCHEMA if is_new and write else ():
            db.execute(statement)
        return write or not is_new

    @contextmanager
    def _opened(self, write: bool) -> Iterator[sqlite3.Connection | None]:
        try:
            if write:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            elif not self.path.exists():
                yield None
                return
            with closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as db:
                db.execute("PRAGMA synchronous = FULL")
                db.create_function("folded", 1, str.casefold, deterministic=True)
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db if self._prepare(db, write) else None
                db.execute("COMMIT")
                if write:
                    _sound[self.path] = self._stamp()
        except (sqlite3.Error, OSError) as error:
            raise self._explained(error) from error

    def _read(self, query: str, *values: object) -> list[Any]:
        with self._opened(write=False) as db:
            return db.execute(query, values).fetchall() if db else []

    def _write(self, statement: str, *rows: tuple[object, ...]) -> int:
        """Returns the id of the last row inserted."""
        with self._opened(write=True) as db:
            assert db
            db.executemany(statement, rows)
            return int(db.execute("SELECT last_insert_rowid()").fetchone()[0])

    def names(self, kind: str) -> list[str]:
        """The kinds are "tank", "prover", "counterparty", "meter", "last ticket", "layout" and "trainee".

        The first release also wrote "mapping" and "labels". Names match in any letter case.
        """
        return [name for (name,) in self._read("SELECT name FROM named WHERE kind = ? ORDER BY key", kind)]

    def named(self, kind: str, name: str) -> Any:
        found = self._read("SELECT body FROM named WHERE kind = ? AND key = ?", kind, name.strip().casefold())
        try:
            return json.loads(found[0][0]) if found else None
        except ValueError as error:
            raise self._explained(error) from error

    def all_named(self, kind: str) -> dict[str, str]:
        """Each record's JSON, by its name."""
        return dict(self._read("SELECT name, body FROM named WHERE kind = ? ORDER BY key", kind))

    def replace(self, old: tuple[str, str], kind: str, name: str, body: Mapping[str, Any]) -> None:
        """Deletes the record of one kind and name and keeps another, both or neither."""
        with self._opened(write=True) as db:
            assert db
            db.execute(_FORGET, (old[0], old[1].strip().casefold()))
            db.execute(_KEEP, (kind, name.strip().casefold(), name.strip(), json.dumps(body)))

    def keep(self, kind: str, name: str, body: Mapping[str, Any]) -> None:
        self.replace((kind, name), kind, name, body)

    def forget(self, kind: str, name: str) -> None:
        self._write(_FORGET, (kind, name.strip().casefold()))

    def tank(self, name: str) -> Tank | None:
        body = self.named("tank", name)
        return Tank.from_json(body) if body else None

    def add(self, *checks: Check) -> int:
        def row(check: Check) -> tuple[str, ...]:
            report, heading = check.report, (check.fields.get(name, "") for name in ("ticket", "date", "site"))
            result = report.row(report.headline[-1]).text
            return (check.saved_at, *heading, report.title, result, report.verdict or "", check.to_text())

        return self._write("INSERT INTO checks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", *map(row, checks))

    def holds(self, entry_id: int) -> bool:
        return bool(self._read("SELECT 1 FROM checks WHERE id = ?", entry_id))

    def search(
        self, ticket: str = "", site: str = "", date: str = "", outcome: str = "", day_first: bool = False
    ) -> list[Entry]:
        """Newest first. `ticket` and `site` match any part of theirs.

        `date` is a day, a month, a year or a range of them, of the ticket or else of its saving. Other text matches
        whole words of the date as it was typed.
        """
        matching = "instr(folded(ticket), ?) AND instr(folded(site), ?)"
        found = self._entries(matching, ticket.strip().casefold(), site.strip().casefold())
        if outcome:
            found = [each for each in found if each.outcome == outcome]
        if not date.strip():
            return found
        if days := days_meant(date.strip(), day_first):
            return [
                each
                for each in found
                if (day := day_of(each.date, day_first) or day_of(each.saved_at)) and days[0] <= day <= days[1]
            ]
        words = re.compile(rf"(?<![^\W_]){re.escape(date.strip())}(?![0-9])", re.IGNORECASE)
        return [each for each in found if words.search(each.date)]

    def with_number(self, ticket: str) -> list[Entry]:
        """The checks of that very ticket number, newest first."""
        return self._entries("ticket = ? COLLATE NOCASE AND ticket != ''", ticket.strip())

    def saved_since(self, day: date) -> list[Entry]:
        """Newest first. Checks are saved in order, so the search stops at the first that is older."""
        older = "SELECT id FROM checks WHERE saved_at < ? ORDER BY id DESC LIMIT 1"
        return self._entries(f"id > coalesce(({older}), 0)", day.isoformat())

    def recent_entries(self, title: str, field: str) -> list[str]:
        """What was typed in that field on the latest checks of that kind, newest first."""
        query = """SELECT json_extract(body, '$.fields.' || ?) FROM checks WHERE title = ? AND json_valid(body)
            ORDER BY id DESC LIMIT ?"""
        return list(dict.fromkeys(str(text) for (text,) in self._read(query, field, title, _RECENT_CHECKS) if text))

    def _entries(self, condition: str, *values: str) -> list[Entry]:
        """Newest first. The outcome is in the check's body, and a damaged one is listed by its verdict."""
        query = f"""SELECT id, saved_at, ticket, date, site, title, result, verdict, CASE WHEN json_valid(body) THEN
            json_extract(body, '$.report.outcome', '$.report.explanations[0][1]', '$.report.notices') END
            FROM checks WHERE {condition} ORDER BY id DESC"""
        entries = []
        for row in self._read(query, *values):
            saved, first_kind, notices = json.loads(row[8] or "[null, null, null]")
            outcome = Outcome(saved) if saved in list(Outcome) else outcome_as_saved(row[7], first_kind)
            entries.append(Entry._make((*row[:8], outcome, bool(failure_among(map(str, notices or ()))))))
        return entries

    def as_table(self, entries: Iterable[Entry] | None = None) -> list[list[str]]:
        headers = ["Saved", "Ticket", "Date", "Site", "Calculation", "Result", "Verdict", "Outcome", "Acceptance"]
        return [
            headers,
            *(
                [
                    to_the_minute(entry.saved_at),
                    *entry[2:8],
                    entry.outcome or "",
                    "fail" if entry.has_failed else "",
                ]
                for entry in (self.search() if entries is None else entries)
            ),
        ]

    def check(self, entry_id: int) -> Check:
        found = self._read("SELECT body FROM checks WHERE id = ?", entry_id)
        if not found:
            raise FileError("That check is no longer in the logbook. It may have been deleted in another window.")
        return Check.from_text(found[0][0], "That logbook entry")

    def provings(self, meter: str, day_first: bool = False) -> list[Proved]:
        """The meter's saved provings, oldest first. Of those of one day, the last saved stands."""
        found = {}
        for (body,) in self._read("SELECT body FROM checks WHERE title = ? ORDER BY id", TITLES["proving"]):
            check = Check.from_text(body, "A proving in the logbook")
            day = day_of(check.fields.get("date", ""), day_first) or day_of(check.saved_at)
            if day and check.fields.get("equipment", "").strip().casefold() == meter.strip().casefold() != "":
                found[day] = _proved(check, day)
        return sorted(found.values())

    def delete(self, *entry_ids: int) -> None:
        self._write("DELETE FROM checks WHERE id = ?", *((entry_id,) for entry_id in entry_ids))

    def record_attempt(self, trainee: str, topic: str, score: int, out_of: int) -> None:
        now = datetime.now().astimezone().isoformat(timespec="seconds")
        self._write("INSERT INTO attempts VALUES (?, ?, ?, ?, ?)", (trainee.strip(), topic, now, score, out_of))

    def trainees(self) -> list[str]:
        return [name for (name,) in self._read("SELECT max(trainee) FROM attempts GROUP BY folded(trainee)")]

    def training_record(self, trainee: str) -> list[TopicRecord]:
        query = """SELECT topic, count(*), sum(score), sum(out_of), substr(min(at), 1, 10), substr(max(at), 1, 10),
            max(1.0 * score / max(out_of, 1))
            FROM attempts WHERE folded(trainee) = ? GROUP BY topic ORDER BY min(rowid)"""
        return [TopicRecord(*row) for row in self._read(query, trainee.strip().casefold())]

    def back_up(self, target: Path) -> None:
        with written_whole(target, not_over=self.path) as draft, self._opened(write=False) as db:
            if db is None:
                raise FileError(f"There is no logbook in {self.path}: nothing has been saved in it.")
            if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise sqlite3.DatabaseError
            with closing(sqlite3.connect(draft)) as copy:
                db.backup(copy)

    def restore(self, backup: Path) -> Path | None:
        """Puts a backup in the logbook's place. The logbook that was there is kept, and its new path returned."""
        checked = self.path.with_name("logbook-being-restored.sqlite")
        kept = self.path.with_name(f"logbook-before-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite")
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            Logbook(backup).back_up(checked)
            with suppress(FileError):  # reading makes SQLite undo a save that was cut off
                self._read("SELECT 1")
            if had_one := self.path.exists():
                with written_whole(kept) as draft:
                    shutil.copyfile(self.path, draft)
            # A journal belongs to the file that it was written for, and would be played into the backup.
            for ending in ("-journal", "-wal", "-shm"):
                with suppress(FileNotFoundError):
                    self.path.with_name(self.path.name + ending).replace(kept.with_name(kept.name + ending))
            checked.replace(self.path)
        except OSError as error:
            raise self._explained(error) from error
        return kept if had_one else None


def _proved(check: Check, day: date) -> Proved:
    report, entries = check.report, check.entries
    factor, composite = (Decimal(report.row(name).value) for name in (report.headline[-1], "composite_factor"))
    compensated = entries.get("compensated", "")
    if not compensated and report.outcome and report.outcome.is_pass and Decimal(report.row("ctlm").value) != 1:
        compensated = "no"  # the report's own factor was found with CTL applied to the meter
    return Proved(day, factor, composite, bool(failure_among(report.notices)), compensated, entries.get("site", ""))


def in_force(provings: Sequence[Proved], ticket_date: str, day_first: bool) -> Proved | None:
    """The last proving on or before the ticket's day whose runs did not fail. With no date, the latest such."""
    day = day_of(ticket_date, day_first) or date.max
    return next((each for each in reversed(provings) if each.day <= day and not each.has_failed), None)
