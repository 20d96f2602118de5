"""The logbook as a calculation sees it: tanks, provings, and the answers that were saved for meters and issuers."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

from vcfcore.calculations.answers import ANSWERS, METHOD_ANSWERS, Owner, settings_text
from vcfcore.errors import FileError, InputError
from vcfcore.quantities.capacity import Tank
from vcfcore.storage.logbook import Logbook, in_force
from vcfcore.storage.settings import Settings, load_settings
from vcfcore.worksheets.entries import Context, Proved


class Records:
    """Each record is read once, so make another when the logbook has changed.

    A ticket can be checked without its meter's history and answers, so only a tank that cannot be read is an error.
    """

    def __init__(self, logbook: Logbook, settings: Settings | None = None) -> None:
        self._logbook, self._settings = logbook, settings
        self._tanks: dict[str, Tank | None] = {}
        self._provings: dict[str, list[Proved]] = {}
        self._saved: dict[tuple[str, str], Mapping[str, str]] = {}

    @cached_property
    def _preferences(self) -> Settings:
        return self._settings or load_settings()

    def tank(self, name: str) -> Tank | None:
        if name not in self._tanks:
            try:
                self._tanks[name] = self._logbook.tank(name)
            except FileError as error:
                raise InputError("tank", str(error)) from error
        return self._tanks[name]

    def provings(self, meter: str) -> list[Proved]:
        if meter not in self._provings:
            self._provings[meter] = []
            with suppress(FileError):
                self._provings[meter] = self._logbook.provings(meter, self._preferences.is_day_first)
        return self._provings[meter]

    def saved(self, kind: str, name: str) -> Mapping[str, str]:
        if name and (kind, name) not in self._saved:
            self._saved[kind, name] = {}
            with suppress(FileError):
                self._saved[kind, name] = self._logbook.named(kind, name) or {}
        return self._saved.get((kind, name), {})

    def proving_in_force(self, meter: str, ticket_date: str) -> Proved | None:
        provings = self.provings(meter)
        return in_force(provings, ticket_date, self._preferences.is_day_first) if provings else None

    @property
    def context(self) -> Context:
        return Context(
            self.tank,
            find_proving=self.proving_in_force,
            find_saved=self.saved,
            find_currency=lambda: self._preferences.currency,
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
