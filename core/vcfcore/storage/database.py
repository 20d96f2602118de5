"""The logbook's file: transactions, waiting for other programs, its format, backups.

Each transaction has a connection of its own, so that two windows can share the file.
"""

import filecmp
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import TypeVar

from vcfcore.errors import FileError, LogbookHeldError
from vcfcore.files import written_whole
from vcfcore.storage.migration import migrate
from vcfcore.storage.tables import ADDED_IN_FORMAT_2, APPLICATION_ID, FORMAT, OF_FORMAT_1

Done = TypeVar("Done")
Work = Callable[[sqlite3.Connection], Done]

WAITING = "Waiting for the logbook, which another program is using…"
UPGRADING = "Bringing the logbook up to this version…"
_UNNOTICED_WAIT_S = 0.05
_EMPTY = 0  # the format of a file that has no tables yet
# A larger file is checked whole only when it is backed up or migrated, or a save would slow as the logbook grows.
_LARGEST_CHECKED_BEFORE_A_SAVE_MB = 32
_DAMAGED = "is damaged, or is not a logbook. It is left untouched. Restore a backup from the File menu."
_NOT_WRITTEN = ("SQLITE_FULL", "SQLITE_IOERR")
_NOT_WRITABLE = ("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_PERM")
_HELD = ("SQLITE_BUSY", "SQLITE_LOCKED")
# Each file as this program last left it. It is checked again only if something else has changed it.
_sound: dict[Path, tuple[int, ...]] = {}


class Runner:
    """Runs the logbook's work where it is asked for, and waits in silence. The window has one that does neither."""

    patience_s = 10.0

    def run(self, job: Callable[[], Done]) -> Done:
        return job()

    def tell(self, hold_up: str) -> None:
        """Is told again and again what holds the work up, and "" when nothing does any more. It may raise to stop."""


def _code_of(error: Exception) -> str:
    return str(getattr(error, "sqlite_errorname", "SQLITE_CANTOPEN" if isinstance(error, OSError) else ""))


def _check_whole(db: sqlite3.Connection) -> None:
    if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError


def _copy(db: sqlite3.Connection, target: Path) -> None:
    with closing(sqlite3.connect(target)) as copy:
        copy.execute("PRAGMA journal_mode = OFF")  # the target is a draft
        db.backup(copy)


class Database:
    def __init__(self, path: Path, runner: Runner) -> None:
        self.path, self._runner = path, runner

    def explained(self, error: Exception) -> FileError:
        code, start = _code_of(error), f"The logbook {self.path}"
        if code.startswith(_HELD):
            return LogbookHeldError(f"{start} is held by another program. Close it there, and try again.")
        if code.startswith(_NOT_WRITTEN):
            why = "the disk is full or failing. Earlier entries are safe. Free some space."
            return FileError(f"{start} cannot be written: {why}")
        if code.startswith(_NOT_WRITABLE):
            return FileError(f"{start} cannot be opened for writing. Check that its folder is not read-only.")
        return FileError(f"{start} {_DAMAGED}")

    def _run(self, job: Callable[[], Done]) -> Done:
        def explaining_errors() -> Done:
            try:
                return job()
            except (sqlite3.Error, OSError) as error:
                raise self.explained(error) from error

        return self._runner.run(explaining_errors)

    def _patiently(self, db: sqlite3.Connection, statement: str) -> None:
        """For a statement that needs a lock."""
        give_up_at = time.monotonic() + self._runner.patience_s
        for attempt in count():
            try:
                db.execute(statement)
            except sqlite3.OperationalError as error:
                if not _code_of(error).startswith(_HELD) or time.monotonic() > give_up_at:
                    raise
                self._runner.tell(WAITING)
            else:
                if attempt:
                    self._runner.tell("")
                return

    @contextmanager
    def _transaction(self, begin: str = "BEGIN") -> Iterator[sqlite3.Connection]:
        """Once it has begun, nothing within it has to wait. Closing the connection undoes what is not committed."""
        with closing(sqlite3.connect(self.path, timeout=_UNNOTICED_WAIT_S, isolation_level=None)) as db:
            db.create_function("folded", 1, str.casefold, deterministic=True)
            self._patiently(db, "PRAGMA synchronous = FULL")
            self._patiently(db, begin)
            self._patiently(db, "PRAGMA schema_version")  # a plain BEGIN takes no lock until something is read
            db.execute("PRAGMA cell_size_check = ON")
            yield db
            self._patiently(db, "COMMIT")

    def _format(self, db: sqlite3.Connection) -> int:
        """Raises for a file that is not ours, or is newer."""
        version, owner = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("user_version", "application_id"))
        if not version and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
            return _EMPTY
        if owner != APPLICATION_ID or version < 1:
            raise sqlite3.DatabaseError
        if version > FORMAT:
            raise FileError(f"The logbook {self.path} is from a newer version and is left untouched. Update VCF Desk.")
        return int(version)

    # Reading and writing

    def read(self, work: Work[Done], otherwise: Done, in_any_format: bool = False) -> Done:
        """`otherwise` is the answer while nothing has been saved. Work that `in_any_format` fits migrates nothing."""
        return self._run(partial(self._read, work, otherwise, in_any_format))

    def _read(self, work: Work[Done], otherwise: Done, in_any_format: bool) -> Done:
        if not self.path.exists():
            return otherwise
        with self._transaction() as db:
            found = self._format(db)
            if found == _EMPTY:
                return otherwise
            if found == FORMAT or in_any_format:
                return work(db)
        try:
            self._migrate()
        except (sqlite3.Error, OSError) as error:
            if not _code_of(error).startswith((*_NOT_WRITTEN, *_NOT_WRITABLE)):
                raise
            return self._read_a_migrated_copy(work)
        return self._read(work, otherwise, in_any_format)

    def write(self, work: Work[Done]) -> Done:
        """All of the work is done, or none. Nothing is written to a file that is known to be damaged."""
        return self._run(partial(self._write, work))

    def _write(self, work: Work[Done]) -> Done:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._transaction("BEGIN EXCLUSIVE") as db:
            found = self._format(db)
            if found in (_EMPTY, FORMAT):
                self._prepare(db, found)
                done = work(db)
        if found not in (_EMPTY, FORMAT):
            self._migrate()
            return self._write(work)
        _sound[self.path] = self._stamp()
        return done

    def _stamp(self) -> tuple[int, ...]:
        found = self.path.stat()
        return found.st_ino, found.st_size, found.st_mtime_ns

    def _prepare(self, db: sqlite3.Connection, found: int) -> None:
        is_small = self.path.stat().st_size <= _LARGEST_CHECKED_BEFORE_A_SAVE_MB * 10**6
        if is_small and self._stamp() != _sound.get(self.path):
            _check_whole(db)
        if found == _EMPTY:
            for statement in (*OF_FORMAT_1, *ADDED_IN_FORMAT_2):
                db.execute(statement)

    # Format 1

    def _migrate(self) -> None:
        """Others can read meanwhile, but not write, so the copy is of the very logbook that is migrated."""
        with self._transaction("BEGIN IMMEDIATE") as db:
            if self._format(db) == FORMAT:  # another window was quicker
                return
            self._runner.tell(UPGRADING)
            _check_whole(db)
            self._keep_a_copy()
            db.execute("PRAGMA cache_spill = OFF")  # spilling needs the lock that only the commit waits for
            migrate(db)
        self._runner.tell("")

    def _keep_a_copy(self) -> None:
        """A copy of another logbook is never replaced. That of a migration which was cut off is not made twice."""
        draft = self.path.with_name(f"{self.path.stem}-being-copied.sqlite")
        draft.unlink(missing_ok=True)
        try:
            with self._transaction() as db:
                _copy(db, draft)
            shutil.copymode(self.path, draft)
            for number in count(1):
                ending = "" if number == 1 else f" ({number})"
                copy = self.path.with_name(f"{self.path.stem}-format-1{ending}.sqlite")
                if not copy.exists() or filecmp.cmp(draft, copy, shallow=False):
                    draft.replace(copy)
                    return
        finally:
            draft.unlink(missing_ok=True)

    def _read_a_migrated_copy(self, work: Work[Done]) -> Done:
        """For a logbook that cannot be written, such as one on a full or read-only disk."""
        with self._transaction() as db, closing(sqlite3.connect(":memory:")) as copy:
            db.backup(copy)
            migrate(copy)
            return work(copy)

    # Backups

    def back_up(self, target: Path) -> None:
        """In the format that it has."""

        def copy_into(draft: Path, db: sqlite3.Connection) -> bool:
            _check_whole(db)
            _copy(db, draft)
            return True

        with written_whole(target, not_over=self.path) as draft:
            if not self.read(partial(copy_into, draft), False, in_any_format=True):
                raise FileError(f"There is no logbook in {self.path}: nothing has been saved in it.")

    def restore(self, backup: Path) -> Path | None:
        """Puts a backup in the logbook's place. The logbook that was there is kept, and its new path returned."""
        return self._run(partial(self._restore, backup))

    def _restore(self, backup: Path) -> Path | None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        checked = Database(self.path.with_name("logbook-being-restored.sqlite"), self._runner)
        Database(backup, self._runner).back_up(checked.path)
        try:
            with checked._transaction("BEGIN EXCLUSIVE") as db:
                if checked._format(db) < FORMAT:  # the backup itself is the copy that stays
                    migrate(db)
            kept = self._put_aside() if self.path.exists() else None
            checked.path.replace(self.path)
        finally:
            checked.path.unlink(missing_ok=True)
        return kept

    def _put_aside(self) -> Path:
        kept = self.path.with_name(f"logbook-before-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite")
        try:
            with self._transaction("BEGIN EXCLUSIVE"):  # waits for others, and undoes a save that was cut off
                pass
        except sqlite3.Error as error:
            if _code_of(error).startswith(_HELD):  # a damaged logbook is what a backup is for
                raise
        with written_whole(kept) as draft:
            shutil.copyfile(self.path, draft)
        # A journal belongs to the file that it was written for, and would be played into the backup.
        for ending in ("-journal", "-wal", "-shm"):
            with suppress(FileNotFoundError):
                self.path.with_name(self.path.name + ending).replace(kept.with_name(kept.name + ending))
        return kept
