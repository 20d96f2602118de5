"""The logbook as a calculation sees it: tanks, provings, saved answers, and the tickets around this one."""

from collections.abc import Callable, Hashable, Mapping
from datetime import date
from functools import cached_property, partial
from typing import Any, TypeVar, cast

from vcfcore.calculations.answers import ANSWERS, METHOD_ANSWERS, Owner, settings_text
from vcfcore.errors import FileError, InputError, LogbookHeldError
from vcfcore.quantities.capacity import Tank
from vcfcore.storage.logbook import Logbook, in_force
from vcfcore.storage.neighbours import Neighbours, Whereabouts, findings_among
from vcfcore.storage.particulars import particulars_of
from vcfcore.storage.settings import Settings, load_settings
from vcfcore.worksheets.entries import Context, Proved
from vcfcore.worksheets.worksheet import Worksheet

Found = TypeVar("Found")
_PLACING_ENTRIES = ("ticket", "site", "equipment")
_WITHOUT_IT = "Saved answers, provings and earlier tickets were not used."


class NotYetReadError(FileError):
    """The answer is still on its way from the logbook."""


class Records:
    """Each record is read once, so make another when the logbook has changed.

    A ticket can be checked without its meter's history and answers, so only a tank that cannot be read is an error.
    """

    def __init__(self, logbook: Logbook, settings: Settings | None = None) -> None:
        self._logbook, self._settings = logbook, settings
        self._found: dict[Hashable, Any] = {}
        self._failures: dict[Hashable, FileError] = {}

    @cached_property
    def _preferences(self) -> Settings:
        return self._settings or load_settings()

    @property
    def is_waiting(self) -> bool:
        """Whether something that may change the outcome was asked for, and has not come yet."""
        return False

    def fetch(self, key: Hashable, read: Callable[[], Found]) -> Found:
        """The window's records do this on another thread, and may raise NotYetReadError."""
        return read()

    def note(self, key: Hashable, answer: Callable[[], object]) -> None:
        """Keeps an answer, or why there is none."""
        try:
            self._found[key] = answer()
        except NotYetReadError:
            raise
        except FileError as error:
            self._failures[key] = error

    @property
    def _held(self) -> FileError | None:
        return next((error for error in self._failures.values() if isinstance(error, LogbookHeldError)), None)

    def _once(self, key: Hashable, read: Callable[[], Found]) -> Found:
        is_new = key not in self._found and key not in self._failures
        if is_new and not self._held:  # one wait is enough
            self.note(key, partial(self.fetch, key, read))
        if key in self._found:
            return cast(Found, self._found[key])
        raise FileError(str(self._failures.get(key, self._held)))

    def _if_possible(self, key: Hashable, read: Callable[[], Found], otherwise: Found) -> Found:
        try:
            return self._once(key, read)
        except FileError:
            return otherwise

    def tank(self, name: str) -> Tank | None:
        try:
            return self._once(("tank", name), partial(self._logbook.tank, name))
        except FileError as error:
            raise InputError("tank", str(error), missing=isinstance(error, NotYetReadError)) from error

    def tanks_of(self, vessel: str) -> list[str]:
        vessels = self._if_possible("vessels", self._logbook.vessels, dict[str, list[str]]())
        return next((tanks for name, tanks in vessels.items() if name.casefold() == vessel.casefold()), [])

    def provings(self, meter: str) -> list[Proved]:
        read = partial(self._logbook.provings, meter, self._preferences.is_day_first)
        return self._if_possible(("provings", meter), read, [])

    def saved(self, kind: str, name: str) -> Mapping[str, str]:
        if not name:
            return {}
        return self._if_possible(("saved", kind, name), partial(self._logbook.named, kind, name), None) or {}

    def proving_in_force(self, meter: str, ticket_date: str) -> Proved | None:
        provings = self.provings(meter)
        return in_force(provings, ticket_date, self._preferences.is_day_first) if provings else None

    def _findings(self, sheet: Worksheet) -> list[str]:
        texts = sheet.entries.texts
        if texts.keys().isdisjoint(_PLACING_ENTRIES):
            return []
        api60 = str(sheet["api60"].value) if "api60" in sheet else ""
        day_first = self._preferences.is_day_first
        ticket = particulars_of(sheet.calculation, texts, api60, date.today())
        where = Whereabouts.of(ticket, day_first)
        neighbours = self._if_possible(where, partial(self._logbook.neighbours, where), Neighbours())
        return findings_among(neighbours, ticket, day_first)

    def trouble(self) -> str:
        """What to tell the user if anything could not be read so far, or ""."""
        failure = next(iter(self._failures.values()), None)
        return f"{failure} {_WITHOUT_IT}" if failure else ""

    def with_findings(self, sheet: Worksheet) -> Worksheet:
        """With a notice for what is odd about it beside the logbook's tickets, or if the logbook cannot be read."""
        notices = self._findings(sheet)
        if trouble := self.trouble():
            notices.append(trouble)
        return sheet.with_notices(notices) if notices else sheet

    @property
    def context(self) -> Context:
        return Context(
            self.tank,
            find_proving=self.proving_in_force,
            find_saved=self.saved,
            find_currency=lambda: self._preferences.currency,
            find_trouble=self.trouble,
        )


def with_answer(record: Mapping[str, str], answer: Mapping[str, str]) -> dict[str, str]:
    """A fact replaces the one that was known. An answer about the method adds to the earlier ones."""
    methods = {name: settings_text({}, record.get(name, ""), answer[name]) for name in METHOD_ANSWERS if name in answer}
    return {**record, **answer, **methods}


def save_answer(logbook: Logbook, owner: Owner, answer: Mapping[str, str]) -> None:
    logbook.keep(*owner, with_answer(logbook.named(*owner) or {}, answer))


def delete_answers(logbook: Logbook, owner: Owner) -> None:
    """An issuer's saved conventions stay."""
    rest = {name: text for name, text in (logbook.named(*owner) or {}).items() if name not in ANSWERS}
    if rest:
        logbook.keep(*owner, rest)
    else:
        logbook.forget(*owner)
