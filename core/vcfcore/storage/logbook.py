"""logbook.sqlite: saved checks with their follow-ups and originals, named records, and training records.

Each method is one transaction.
"""

import json
import sqlite3
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from vcfcore.errors import FileError
from vcfcore.explaining.outcomes import Outcome
from vcfcore.files import data_folder
from vcfcore.quantities.capacity import Tank, vessel_and_tank
from vcfcore.quantities.dates import day_of
from vcfcore.storage import filing
from vcfcore.storage.checks import Check, time_of_saving
from vcfcore.storage.database import Database, Runner
from vcfcore.storage.entries import Entry, Filing, FollowUp, Original, entry_of
from vcfcore.storage.filing import Prepared, Saved
from vcfcore.storage.neighbours import Neighbours, Whereabouts, neighbours_of
from vcfcore.storage.superseding import Saving
from vcfcore.storage.tables import day_column, entries_where, proved_text, provings_of
from vcfcore.worksheets.entries import Proved

_KEEP = "INSERT OR REPLACE INTO named VALUES (?, ?, ?, ?)"
_FORGET = "DELETE FROM named WHERE kind = ? AND key = ?"
_RECENT_CHECKS = 200
_BODIES_HELD_IN_MEMORY_BYTES = 20 * 10**6


class TopicRecord(NamedTuple):
    topic: str
    attempts: int
    score: int
    out_of: int
    first: str
    last: str
    best: float  # the best attempt's share


class Count(NamedTuple):
    outcome: Outcome | None
    has_failed: bool
    checks: int


class Logbook:
    def __init__(self, path: Path | None = None, runner: Runner | None = None) -> None:
        self.path = path or data_folder() / "logbook.sqlite"
        self._database = Database(self.path, runner or Runner())

    def _rows(self, query: str, *values: object, in_any_format: bool = False) -> list[Any]:
        return self._database.read(lambda db: db.execute(query, values).fetchall(), [], in_any_format)

    def _entries(self, condition: str, *values: object) -> list[Entry]:
        return self._database.read(lambda db: entries_where(db, condition, *values), [])

    def _change(self, statement: str, *values: object) -> None:
        self._database.write(lambda db: db.execute(statement, values).rowcount)

    # Named records

    def names(self, kind: str) -> list[str]:
        """The kinds are "tank", "prover", "counterparty", "meter", "last ticket", "layout", and those of Training:
        "trainee", "training" and "exercise".

        The first release also wrote "mapping" and "labels". Names match in any letter case.
        """
        rows = self._rows("SELECT name FROM named WHERE kind = ? ORDER BY key", kind, in_any_format=True)
        return [name for (name,) in rows]

    def named(self, kind: str, name: str) -> Any:
        query = "SELECT body FROM named WHERE kind = ? AND key = ?"
        found = self._rows(query, kind, name.strip().casefold(), in_any_format=True)
        try:
            return json.loads(found[0][0]) if found else None
        except ValueError as error:
            raise self._database.explained(error) from error

    def all_named(self, kind: str) -> dict[str, str]:
        """Each record's JSON, by its name."""
        return dict(self._rows("SELECT name, body FROM named WHERE kind = ? ORDER BY key", kind, in_any_format=True))

    def replace(self, old: tuple[str, str], kind: str, name: str, body: Mapping[str, Any]) -> None:
        """Deletes the record of one kind and name and keeps another, both or neither."""

        def work(db: sqlite3.Connection) -> None:
            db.execute(_FORGET, (old[0], old[1].strip().casefold()))
            db.execute(_KEEP, (kind, name.strip().casefold(), name.strip(), json.dumps(body)))

        self._database.write(work)

    def keep(self, kind: str, name: str, body: Mapping[str, Any]) -> None:
        self.replace((kind, name), kind, name, body)

    def forget(self, kind: str, name: str) -> None:
        self._change(_FORGET, kind, name.strip().casefold())

    def tank(self, name: str) -> Tank | None:
        body = self.named("tank", name)
        return Tank.from_json(body) if body else None

    def keep_tanks(self, tanks: Iterable[Tank]) -> None:
        """All or none."""
        rows = [("tank", tank.name.casefold(), tank.name, json.dumps(tank.to_json())) for tank in tanks]
        self._database.write(lambda db: db.executemany(_KEEP, rows).rowcount)

    def vessels(self) -> dict[str, list[str]]:
        """The names of each one's tanks, in the order in which they were saved."""
        found: dict[str, list[str]] = {}
        for (name,) in self._rows("SELECT name FROM named WHERE kind = 'tank' ORDER BY rowid", in_any_format=True):
            vessel, tank = vessel_and_tank(name)
            if vessel:
                found.setdefault(vessel, []).append(tank)
        return found

    # Saving checks, and following them up

    def save(self, filings: Iterable[Filing], saving: Saving = Saving.ONE_CHECK) -> Saved:
        """All or none. They are all made before the logbook is locked, and wait in a temporary file meanwhile."""
        prepared = []
        try:
            with tempfile.SpooledTemporaryFile(_BODIES_HELD_IN_MEMORY_BYTES) as spool:
                for each in filings:
                    prepared.append(Prepared(entry_of(each), proved_text(each.check), each.original))
                    spool.write(each.check.to_text().encode(errors="replace") + b"\n")
                spool.seek(0)
                bodies = (line.decode().rstrip("\n") for line in spool)
                return self._database.write(lambda db: filing.file_checks(db, prepared, bodies, saving))
        except OSError as error:
            raise FileError(
                f"Nothing is saved, as the temporary folder cannot be written: {error.strerror}."
            ) from error

    def follow_up(self, entry_ids: Sequence[int], step: FollowUp) -> None:
        def work(db: sqlite3.Connection) -> None:
            for entry_id in entry_ids:
                filing.follow_up(db, entry_id, step)

        self._database.write(work)

    def supersede(self, earlier_id: int, later_id: int) -> None:
        """Whichever check counts for the earlier one's ticket gives way to the later."""

        def work(db: sqlite3.Connection) -> None:
            earlier = filing.counted_in_place_of(db, filing.entry_with(db, earlier_id))
            if earlier.id != later_id:
                filing.supersede(db, earlier, filing.entry_with(db, later_id), date.today())

        self._database.write(work)

    def count_again(self, *entry_ids: int) -> None:
        """For superseded checks that are tickets of their own."""
        rows = [(entry_id,) for entry_id in entry_ids]
        self._database.write(
            lambda db: db.executemany("UPDATE entries SET superseded_by = 0 WHERE id = ?", rows).rowcount
        )

    def delete(self, *entry_ids: int) -> None:
        def work(db: sqlite3.Connection) -> None:
            for entry_id in entry_ids:
                filing.delete(db, entry_id)

        self._database.write(work)

    # Finding checks. Lists are newest first, and have the superseded ones too

    def entries(self, first: date = date.min, last: date = date.max, day_first: bool = False) -> list[Entry]:
        """By the ticket's day, or that of its saving where it has none."""
        return self._entries(f"{day_column(day_first)} BETWEEN ? AND ? ORDER BY id DESC", str(first), str(last))

    def saved_on(self, day: date) -> list[Entry]:
        return self._entries("saved_on = ? ORDER BY id DESC", str(day))

    def last_saved(self) -> Entry | None:
        return next(iter(self._entries("1 ORDER BY id DESC LIMIT 1")), None)

    def counts_saved_on(self, day: date) -> list[Count]:
        """Of the checks that count."""
        query = """SELECT outcome, has_failed, count(*) FROM entries WHERE saved_on = ? AND superseded_by = 0
            GROUP BY outcome, has_failed"""
        rows = self._rows(query, str(day))
        return [Count(outcome and Outcome(outcome), bool(has_failed), checks) for outcome, has_failed, checks in rows]

    def issuers(self) -> list[str]:
        return [name for (name,) in self._rows("SELECT DISTINCT issuer FROM entries WHERE issuer != '' ORDER BY 1")]

    def recent_names(self, calculation: str) -> dict[str, list[str]]:
        """Those on the latest checks of that kind, by field."""
        query = "SELECT issuer, equipment FROM entries WHERE calculation = ? ORDER BY id DESC LIMIT ?"
        rows = self._rows(query, calculation, _RECENT_CHECKS)
        return {"issuer": [name for name, _ in rows if name], "equipment": [name for _, name in rows if name]}

    def check(self, entry_id: int) -> Check:
        found = self._rows("SELECT body FROM checks WHERE id = ?", entry_id)
        if not found:
            raise FileError(filing.GONE)
        return Check.from_text(found[0][0], "That logbook entry")

    def original(self, entry: Entry) -> Original | None:
        for name, data in self._rows("SELECT name, data FROM originals WHERE digest = ?", entry.original):
            return Original(name, entry.original, partial(bytes, data), entry.page)
        return None

    def follow_ups(self, entry_id: int) -> list[FollowUp]:
        return self._database.read(lambda db: filing.follow_ups_of(db, entry_id), [])

    def provings(self, meter: str, day_first: bool = False) -> list[Proved]:
        """Oldest first."""
        return self._database.read(lambda db: provings_of(db, meter, day_first), []) if meter.strip() else []

    def neighbours(self, where: Whereabouts) -> Neighbours:
        return self._database.read(lambda db: neighbours_of(db, where), Neighbours())

    # Training

    def record_attempt(self, trainee: str, topic: str, score: int, out_of: int) -> None:
        now = time_of_saving()
        self._change("INSERT INTO attempts VALUES (?, ?, ?, ?, ?)", trainee.strip(), topic, now, score, out_of)

    def trainees(self) -> list[str]:
        query = "SELECT max(trainee) FROM attempts GROUP BY folded(trainee)"
        return [name for (name,) in self._rows(query, in_any_format=True)]

    def training_record(self, trainee: str) -> list[TopicRecord]:
        query = """SELECT topic, count(*), sum(score), sum(out_of), substr(min(at), 1, 10), substr(max(at), 1, 10),
            max(1.0 * score / max(out_of, 1))
            FROM attempts WHERE folded(trainee) = ? GROUP BY topic ORDER BY min(rowid)"""
        return [TopicRecord(*row) for row in self._rows(query, trainee.strip().casefold(), in_any_format=True)]

    # The whole file

    def back_up(self, target: Path) -> None:
        self._database.back_up(target)

    def restore(self, backup: Path) -> Path | None:
        """Returns where the logbook that it replaces is kept."""
        return self._database.restore(backup)


def in_force(provings: Sequence[Proved], ticket_date: str, day_first: bool) -> Proved | None:
    """The last proving on or before the ticket's day whose runs did not fail. With no date, the latest such."""
    day = day_of(ticket_date, day_first) or date.max
    return next((each for each in reversed(provings) if each.day <= day and not each.has_failed), None)
