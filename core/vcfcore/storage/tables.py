"""The logbook's tables (format 2), and an entry as a row of its table."""

import json
import sqlite3
from datetime import date
from decimal import Decimal
from typing import Any

from vcfcore.explaining.outcomes import Outcome
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Entry, Status
from vcfcore.storage.particulars import Particulars, name_key
from vcfcore.worksheets.entries import Proved

FORMAT = 2
APPLICATION_ID = int.from_bytes(b"VCFD")

_OWN_COLUMNS = tuple(name for name in Entry._fields if name != "particulars")
_ENTRY_COLUMNS = (*_OWN_COLUMNS, *Particulars._fields)
_SOUGHT_BY = ("saved_on", "site_key", "equipment_key", "proved")
_AT_PARTICULARS = Entry._fields.index("particulars")

OF_FORMAT_1 = (
    "CREATE TABLE named (kind TEXT, key TEXT, name TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (kind, key))",
    """CREATE TABLE checks (id INTEGER PRIMARY KEY AUTOINCREMENT, saved_at TEXT NOT NULL, ticket TEXT NOT NULL,
       date TEXT NOT NULL, site TEXT NOT NULL, title TEXT NOT NULL, result TEXT NOT NULL, verdict TEXT NOT NULL,
       body TEXT NOT NULL)""",
    "CREATE TABLE attempts (trainee TEXT NOT NULL, topic TEXT NOT NULL, at TEXT NOT NULL, score INT, out_of INT)",
    f"PRAGMA application_id = {APPLICATION_ID}",
)
# `entries` has a row for each check, under the check's id, so that no list needs to read a check's body.
ADDED_IN_FORMAT_2 = (
    """CREATE TABLE entries (id INTEGER PRIMARY KEY, saved_at TEXT, title TEXT, identity TEXT, fingerprint TEXT,
       result TEXT, verdict TEXT, outcome TEXT, has_failed INT, line TEXT, stated TEXT, recalculated TEXT,
       difference TEXT, unit TEXT, money TEXT, currency TEXT, cause TEXT, reason TEXT, original TEXT, page INT,
       status TEXT, followed_on TEXT, note TEXT, superseded_by INT,
       calculation TEXT, ticket TEXT, date TEXT, issuer TEXT, site TEXT, equipment TEXT, number_key TEXT, is_dated INT,
       day_if_month_first TEXT, day_if_day_first TEXT, inputs TEXT, amounts TEXT, opening TEXT, closing TEXT,
       meter_factor TEXT, api60 TEXT,
       saved_on TEXT, site_key TEXT, equipment_key TEXT, proved TEXT)""",
    "CREATE TABLE follow_ups (id INTEGER PRIMARY KEY, check_id INT NOT NULL, day TEXT, status TEXT, note TEXT)",
    "CREATE TABLE originals (digest TEXT PRIMARY KEY, name TEXT NOT NULL, data BLOB NOT NULL)",
    "CREATE INDEX by_day_if_month_first ON entries (day_if_month_first)",
    "CREATE INDEX by_day_if_day_first ON entries (day_if_day_first)",
    "CREATE INDEX by_meter_if_month_first ON entries (equipment_key, day_if_month_first)",
    "CREATE INDEX by_meter_if_day_first ON entries (equipment_key, day_if_day_first)",
    "CREATE INDEX by_site_if_month_first ON entries (site_key, day_if_month_first)",
    "CREATE INDEX by_site_if_day_first ON entries (site_key, day_if_day_first)",
    "CREATE INDEX by_day_saved ON entries (saved_on, superseded_by, outcome, has_failed)",
    "CREATE INDEX by_identity ON entries (identity)",
    "CREATE INDEX by_original ON entries (original, page)",
    "CREATE INDEX by_opening ON entries (CAST(opening AS REAL))",
    "CREATE INDEX by_closing ON entries (CAST(closing AS REAL))",
    "CREATE INDEX by_successor ON entries (superseded_by) WHERE superseded_by > 0",
    "CREATE INDEX provings ON entries (equipment_key) WHERE proved != ''",
    "CREATE INDEX by_check ON follow_ups (check_id)",
    f"PRAGMA user_version = {FORMAT}",
)
_INSERT = "INSERT INTO entries ({}) VALUES ({})".format(
    ", ".join((*_ENTRY_COLUMNS, *_SOUGHT_BY)), ", ".join("?" * (len(_ENTRY_COLUMNS) + len(_SOUGHT_BY)))
)


def day_column(day_first: bool) -> str:
    return "day_if_day_first" if day_first else "day_if_month_first"


def _entry(row: tuple[Any, ...]) -> Entry:
    own, particulars = list(row[: len(_OWN_COLUMNS)]), Particulars._make(row[len(_OWN_COLUMNS) :])
    own.insert(_AT_PARTICULARS, particulars)
    entry = Entry._make(own)
    return entry._replace(
        outcome=entry.outcome and Outcome(entry.outcome), status=entry.status and Status(entry.status)
    )


def entries_where(db: sqlite3.Connection, condition: str, *values: object) -> list[Entry]:
    """`condition` is the program's own text. What a user typed goes in `values`."""
    query = f"SELECT {', '.join(_ENTRY_COLUMNS)} FROM entries WHERE {condition}"
    return [_entry(row) for row in db.execute(query, values)]


def insert_entry(db: sqlite3.Connection, entry: Entry, proved: str) -> None:
    ticket = entry.particulars
    own = (*entry[:_AT_PARTICULARS], *entry[_AT_PARTICULARS + 1 :])
    db.execute(_INSERT, (*own, *ticket, entry.saved_at[:10], name_key(ticket.site), name_key(ticket.equipment), proved))


def proved_text(check: Check) -> str:
    """What a proving found, for the column `proved`. Empty for any other check."""
    report = check.report
    if report.calculation != "proving" or not report.rows:
        return ""
    compensated = check.entries.get("compensated", "")
    if not compensated and report.outcome and report.outcome.is_pass and Decimal(report.row("ctlm").value) != 1:
        compensated = "no"  # the report's own factor was found with CTL applied to the meter
    return json.dumps([report.row(report.headline[-1]).value, report.row("composite_factor").value, compensated])


def provings_of(db: sqlite3.Connection, meter: str, day_first: bool) -> list[Proved]:
    """Oldest first. Of those of one day, the last saved stands."""
    query = f"""SELECT {day_column(day_first)}, proved, has_failed, site FROM entries INDEXED BY provings
        WHERE equipment_key = ? AND proved != '' AND superseded_by = 0 ORDER BY id"""
    found = {}
    for day, proved, has_failed, site in db.execute(query, (name_key(meter),)):
        factor, composite, compensated = json.loads(proved)
        found[day] = Proved(
            date.fromisoformat(day), Decimal(factor), Decimal(composite), bool(has_failed), compensated, site
        )
    return sorted(found.values())
