"""From logbook format 1 to format 2. The checks stay as they are, and each gets its entry."""

import sqlite3
from contextlib import suppress
from datetime import date

from vcfcore.errors import FileError
from vcfcore.quantities.dates import day_of
from vcfcore.storage.checks import Check, outcome_as_saved
from vcfcore.storage.entries import Entry, Filing, Status, entry_of
from vcfcore.storage.filing import earlier_checks, supersede
from vcfcore.storage.particulars import Likeness, likeness, particulars_of
from vcfcore.storage.tables import ADDED_IN_FORMAT_2, insert_entry, proved_text

_DAMAGED = "This check is damaged, and cannot be opened."


def _entry_of_a_damaged_check(row: sqlite3.Row) -> Entry:
    """It is listed by the columns that stand beside its body."""
    heading = {name: row[name] for name in ("ticket", "date", "site")}
    ticket = particulars_of("meter-ticket", heading, "", day_of(row["saved_at"]) or date.today())
    alone = f"damaged {row['id']}"
    entry = Entry(row["id"], row["saved_at"], row["title"], ticket, alone, alone, row["result"], row["verdict"])
    entry = entry._replace(outcome=outcome_as_saved(row["verdict"], None), cause=_DAMAGED, reason=_DAMAGED)
    return entry._replace(status=Status.OPEN) if entry.needs_following_up else entry


def _entry_and_proving(row: sqlite3.Row) -> tuple[Entry, str]:
    with suppress(FileError, LookupError, ArithmeticError, StopIteration):
        check = Check.from_text(row["body"], "")
        return entry_of(Filing(check))._replace(id=row["id"]), proved_text(check)
    return _entry_of_a_damaged_check(row), ""


def _was_saved_again(earlier: Entry, later: Entry) -> bool:
    """Nobody can be asked now, so only the very same inputs count. Checks that were saved together are two loads."""
    if earlier.superseded_by or earlier.saved_at == later.saved_at or (earlier.is_checked and not later.is_checked):
        return False
    return likeness(earlier.particulars, later.particulars) is Likeness.SAME


def migrate(db: sqlite3.Connection) -> None:
    for statement in ADDED_IN_FORMAT_2:
        db.execute(statement)
    rows = db.cursor()
    rows.row_factory = sqlite3.Row
    for row in rows.execute("SELECT * FROM checks ORDER BY id"):
        entry, proved = _entry_and_proving(row)
        (candidates,) = earlier_checks(db, [entry])
        insert_entry(db, entry, proved)
        if earlier := next((each for each in candidates if _was_saved_again(each, entry)), None):
            supersede(db, earlier, entry, entry.day_saved or date.today())
