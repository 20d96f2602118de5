"""The tickets that a trainer has picked, as named records of the kind "exercise" in the logbook (format 1).

Each is a copy with its names hidden, so it stays when its check is deleted.
"""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS, worked_with_tanks
from vcfcore.calculations.mass_meter import METERED_MASS
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.queries import THE_READING
from vcfcore.files import Progress
from vcfcore.quantities.capacity import Tank
from vcfcore.storage.checks import Check, time_of_saving
from vcfcore.storage.entries import Entry
from vcfcore.storage.logbook import Logbook
from vcfcore.titles import TITLES, short_title
from vcfcore.training.own.hiding import OwnTicket, with_names_hidden
from vcfcore.training.own.posing import problem_of
from vcfcore.worksheets.worksheet import Worksheet

FORMAT = 1
MOST_TANKS = 16  # more would not be worked by hand
_KIND = "exercise"
_KEY_LENGTH = 12
_NOT_BY_HAND = ("proving", "ship-shore")


class Shelved(NamedTuple):
    key: str  # the same for the same figures
    place: int  # rises in the order of adding
    added_at: str
    ticket: OwnTicket

    @property
    def title(self) -> str:
        return short_title(TITLES[self.ticket.calculation])


class Added(NamedTuple):
    count_added: int
    refusals: list[str]


class _UnusableError(Exception):
    """A check that cannot be a problem. Its words complete "It was left out: …"."""


def _worked_today(check: Check) -> Worksheet:
    if check.report.calculation in _NOT_BY_HAND:
        raise _UnusableError("only tickets and surveys can be used")
    if not check.report.rows:
        raise _UnusableError("it could not be worked")
    return worked_with_tanks(check.report.calculation, check.entries, check.tanks)


def _refuse_what_is_not_worked_by_hand(sheet: Worksheet) -> None:
    if METERED_MASS in sheet or "weight" in sheet.entries:
        raise _UnusableError("it is weighed, so it has no correction to work")
    if sheet.assumed:
        raise _UnusableError("it has no temperature, so its factor cannot be worked")
    if len(sheet.parts) > MOST_TANKS:
        raise _UnusableError(f"it has more than {MOST_TANKS} tanks")
    if any(found.line.name in sheet.entries for found in sheet.differences):
        raise _UnusableError("it gives two figures for one entry")


def _refuse_what_has_no_right_answer(sheet: Worksheet) -> None:
    diagnosis = diagnose(sheet)
    if diagnosis.outcome in (None, Outcome.UNCHECKED):
        raise _UnusableError("it was not checked, so it has no right answer")
    if diagnosis.question and diagnosis.question.owner == THE_READING:
        raise _UnusableError("its reading has not been confirmed")


def _as_an_own_ticket(check: Check) -> OwnTicket:
    """Raises InputError too, if its entries are refused."""
    sheet = _worked_today(check)
    _refuse_what_is_not_worked_by_hand(sheet)
    _refuse_what_has_no_right_answer(sheet)
    hidden = with_names_hidden(sheet)
    if [line.value for line in hidden.worked()] != [line.value for line in sheet]:
        raise _UnusableError("its figures depend on names or dates that would be hidden")
    if not problem_of(hidden).asked:
        raise _UnusableError("none of its lines can be worked by hand")
    return hidden


def _to_json(ticket: OwnTicket) -> dict[str, Any]:
    tanks = [tank.to_json() for tank in ticket.tanks]
    return {"calculation": ticket.calculation, "fields": dict(ticket.fields), "tanks": tanks}


def _from_json(key: str, text: str) -> Shelved:
    try:
        data = json.loads(text)
        if data["format"] > FORMAT:
            raise FileError("Our own tickets were saved by a newer version of VCF Desk. Update this one.")
        tanks = tuple(map(Tank.from_json, data["tanks"]))
        ticket = OwnTicket(CALCULATIONS[data["calculation"]].name, dict(data["fields"]), tanks)
        return Shelved(key, int(data["place"]), str(data["added_at"]), ticket)
    except (ValueError, LookupError, TypeError, ArithmeticError):
        raise FileError("One of our own tickets is damaged. Restore a backup of the logbook.") from None


class Shelf:
    """Any method may raise FileError."""

    def __init__(self, logbook: Logbook) -> None:
        self._logbook = logbook

    def tickets(self) -> list[Shelved]:
        """In the order in which they were added."""
        shelved = (_from_json(key, text) for key, text in self._logbook.all_named(_KIND).items())
        return sorted(shelved, key=lambda each: each.place)

    def _add(self, check: Check, place: int) -> str:
        """Returns why it was not added, or ""."""
        try:
            body = _to_json(_as_an_own_ticket(check))
        except InputError as error:
            return f"its entries are refused today: {error}".removesuffix(".")
        except _UnusableError as error:
            return str(error)
        key = hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()[:_KEY_LENGTH]
        if self._logbook.named(_KIND, key):
            return "it is there already"
        self._logbook.keep(_KIND, key, {"format": FORMAT, "place": place, "added_at": time_of_saving(), **body})
        return ""

    def add(self, entries: Iterable[Entry], progress: Progress) -> Added:
        chosen, refusals = list(entries), []
        last_place = max((each.place for each in self.tickets()), default=0)
        for count, entry in enumerate(chosen, 1):
            progress(count - 1, len(chosen))
            if reason := self._add(self._logbook.check(entry.id), last_place + count):
                name = f"{short_title(entry.title)} {entry.particulars.ticket}".strip()
                refusals.append(f"{name} was left out: {reason}.")
        return Added(len(chosen) - len(refusals), refusals)

    def remove(self, keys: Iterable[str]) -> None:
        for key in keys:
            self._logbook.forget(_KIND, key)
