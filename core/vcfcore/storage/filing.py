"""The changes to the logbook's checks. Each is made within its caller's transaction."""

import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import NamedTuple

from vcfcore.errors import FileError, InputError
from vcfcore.storage.entries import LARGEST_ORIGINAL_MB, Entry, FollowUp, Original, Status, page_identity
from vcfcore.storage.superseding import Pairing, Relation, Saving, pairings
from vcfcore.storage.tables import entries_where, insert_entry

GONE = "That check is no longer in the logbook. It may have been deleted in another window."
_PUT_RIGHT = "Superseded by a check that agrees."
_THE_COUNTED_FIRST = "ORDER BY superseded_by != 0, id DESC"


class Prepared(NamedTuple):
    """All of a new check but its body, which is too large to be held for a whole batch."""

    entry: Entry
    proved: str
    original: Original | None


class Doubt(NamedTuple):
    """Two checks of which the user may want the `later` to supersede the `earlier`."""

    later: Entry
    earlier: Entry


@dataclass
class Saved:
    added: list[Entry] = field(default_factory=list)
    repeated: list[Entry] = field(default_factory=list)  # the earlier checks that made a new one needless
    superseded: list[Entry] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # on originals that were not kept


def entry_with(db: sqlite3.Connection, entry_id: int) -> Entry:
    found = entries_where(db, "id = ?", entry_id)
    if not found:
        raise FileError(GONE)
    return found[0]


def earlier_checks(db: sqlite3.Connection, entries: Sequence[Entry]) -> list[list[Entry]]:
    """For each new check, those that may be of its ticket."""

    @cache
    def with_identity(identity: str) -> list[Entry]:
        return entries_where(db, f"identity = ? {_THE_COUNTED_FIRST}", identity)

    def candidates(entry: Entry) -> list[Entry]:
        if not entry.original:
            return with_identity(entry.identity)
        unread_page = page_identity(entry.original, entry.page)
        if entry.identity == unread_page:
            return entries_where(db, f"original = ? AND page = ? {_THE_COUNTED_FIRST}", entry.original, entry.page)
        return with_identity(entry.identity) + with_identity(unread_page)

    return [candidates(entry) for entry in entries]


def _keep_original(db: sqlite3.Connection, original: Original) -> str:
    """Returns why it could not be kept, or ""."""
    if db.execute("SELECT 1 FROM originals WHERE digest = ?", (original.digest,)).fetchone():
        return ""
    try:
        data = original.read()
    except FileError as error:
        return f"The original is not kept. {error}"
    if len(data) > LARGEST_ORIGINAL_MB * 10**6:
        return f"The original is not kept, as {original.name} is larger than {LARGEST_ORIGINAL_MB} MB."
    db.execute("INSERT INTO originals VALUES (?, ?, ?)", (original.digest, original.name, data))
    return ""


def _insert(db: sqlite3.Connection, new: Prepared, body: str) -> Entry:
    entry, ticket = new.entry, new.entry.particulars
    row = (entry.saved_at, ticket.ticket, ticket.date, ticket.site, entry.title, entry.result, entry.verdict, body)
    entry = entry._replace(
        id=db.execute("INSERT INTO checks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid or 0
    )
    insert_entry(db, entry, new.proved)
    return entry


def _lend_to(db: sqlite3.Connection, earlier: Entry, repeat: Entry) -> None:
    """A check that is not saved again may still bring an original, or show the order of day and month."""
    if repeat.original and not earlier.original:
        db.execute("UPDATE entries SET original = ?, page = ? WHERE id = ?", (repeat.original, repeat.page, earlier.id))
    is_one_of_its_two_days = repeat.particulars.days < earlier.particulars.days  # these are sets
    if repeat.particulars.is_dated and is_one_of_its_two_days:
        day = repeat.particulars.day_if_day_first
        db.execute("UPDATE entries SET day_if_month_first = ?1, day_if_day_first = ?1 WHERE id = ?2", (day, earlier.id))


def _file_one(db: sqlite3.Connection, new: Prepared, body: str, pairing: Pairing | None, saved: Saved) -> None:
    if pairing and pairing.relation is Relation.REPEATS:
        _lend_to(db, pairing.earlier, new.entry)
        saved.repeated.append(pairing.earlier)
        return
    entry = _insert(db, new, body)
    saved.added.append(entry)
    if pairing and pairing.relation is Relation.CORRECTS:
        supersede(db, pairing.earlier, entry, date.today())
        saved.superseded.append(pairing.earlier)
    elif pairing:
        saved.doubts.append(Doubt(entry, pairing.earlier))


def file_checks(db: sqlite3.Connection, prepared: Sequence[Prepared], bodies: Iterable[str], saving: Saving) -> Saved:
    entries, saved = [each.entry for each in prepared], Saved()
    paired = pairings(entries, earlier_checks(db, entries), saving)
    for at, (new, body) in enumerate(zip(prepared, bodies, strict=True)):
        _file_one(db, new, body, paired.get(at), saved)
    for original in {each.original.digest: each.original for each in prepared if each.original}.values():
        if _is_in_use(db, original.digest) and (caution := _keep_original(db, original)):
            saved.cautions.append(caution)
    return saved


def follow_up(db: sqlite3.Connection, entry_id: int, step: FollowUp) -> None:
    row = (step.day.isoformat(), step.status, step.note, entry_id)
    if not db.execute("UPDATE entries SET followed_on = ?, status = ?, note = ? WHERE id = ?", row).rowcount:
        raise FileError(GONE)
    db.execute("INSERT INTO follow_ups (day, status, note, check_id) VALUES (?, ?, ?, ?)", row)


def follow_ups_of(db: sqlite3.Connection, entry_id: int) -> list[FollowUp]:
    """In the order in which they were made, with those of the checks that it supersedes."""
    query = """WITH RECURSIVE ticket (id) AS (
            SELECT ? UNION SELECT entries.id FROM entries, ticket WHERE superseded_by = ticket.id AND superseded_by > 0)
        SELECT day, status, note FROM follow_ups WHERE check_id IN ticket ORDER BY id"""
    rows = db.execute(query, (entry_id,))
    return [FollowUp(date.fromisoformat(day), Status(status), note) for day, status, note in rows]


def _pass_on_the_follow_up(db: sqlite3.Connection, earlier: Entry, later: Entry, day: date) -> None:
    """What was settled or accepted holds only for the same difference. A new one is open again."""
    if earlier.status is None or later.followed_on:
        return
    if not later.needs_following_up and earlier.status.is_unsettled:
        if earlier.is_checked and later.is_checked:
            follow_up(db, later.id, FollowUp(day, Status.SETTLED, _PUT_RIGHT))
        return
    is_as_before = (earlier.outcome, earlier.difference) == (later.outcome, later.difference)
    if earlier.status.is_unsettled or is_as_before or not later.needs_following_up:
        row = (earlier.status, earlier.followed_on, earlier.note, later.id)
        db.execute("UPDATE entries SET status = ?, followed_on = ?, note = ? WHERE id = ?", row)


def supersede(db: sqlite3.Connection, earlier: Entry, later: Entry, day: date) -> None:
    """`later` counts from now on, even if it was itself superseded."""
    if earlier.id == later.id:
        raise InputError("", "A check cannot supersede itself. Choose two.")
    db.execute("UPDATE entries SET superseded_by = 0 WHERE id = ?", (later.id,))
    db.execute("UPDATE entries SET superseded_by = ? WHERE id = ?", (later.id, earlier.id))
    _pass_on_the_follow_up(db, earlier, later, day)


def counted_in_place_of(db: sqlite3.Connection, entry: Entry) -> Entry:
    """The check that counts for its ticket."""
    while entry.superseded_by:
        entry = entry_with(db, entry.superseded_by)
    return entry


def _is_in_use(db: sqlite3.Connection, original: str) -> bool:
    return db.execute("SELECT 1 FROM entries WHERE original = ?", (original,)).fetchone() is not None


def delete(db: sqlite3.Connection, entry_id: int) -> None:
    """What it superseded counts again. Its original goes with the last check that has it."""
    for entry in entries_where(db, "id = ?", entry_id):
        in_its_place = "UPDATE entries SET superseded_by = ? WHERE superseded_by = ? AND superseded_by > 0"
        db.execute(in_its_place, (entry.superseded_by, entry.id))
        db.execute("DELETE FROM checks WHERE id = ?", (entry.id,))
        db.execute("DELETE FROM entries WHERE id = ?", (entry.id,))
        db.execute("DELETE FROM follow_ups WHERE check_id = ?", (entry.id,))
        if entry.original and not _is_in_use(db, entry.original):
            db.execute("DELETE FROM originals WHERE digest = ?", (entry.original,))
