"""The entries that belong to a tank, a meter, a prover or an issuer, and so follow its name from ticket to ticket."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from vcfcore.calculations.answers import ISSUER, METER_FACTS, issuer_of, meter_of
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.proving_fields import PROVER_FIELDS
from vcfcore.calculations.tank_fields import TANK_DEFAULTS, tank_entries
from vcfcore.calculations.ticket import ISSUERS_METHOD
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import Records
from vcfcore.worksheets.fields import Texts

_LAST_TICKET = "last ticket"  # a kind of record in the logbook
# The next ticket opens where this one closed.
OPENS_WITH = {"opening": "closing", "return_opening": "return_closing", "gauge": "closing_gauge", "tov": "closing_tov"}
_OF_A_STRAPPING_TABLE = (*TANK_DEFAULTS, "roof_method", "gauge_type", "gauge", "tov")


class Subject(NamedTuple):
    """`saved` gives what the user has saved under a name on purpose. It comes before what the last ticket had."""

    word: str
    name_in: Callable[[Texts], str]
    entries: tuple[str, ...]
    saved: Callable[[Records, Texts], Mapping[str, str]] = lambda records, texts: {}


def _equipment(texts: Texts) -> str:
    return meter_of(texts).name


def _saved_tank(records: Records, name: str) -> dict[str, str]:
    tank = records.tank(name) if name else None
    return tank_entries(tank) | {"tank": name} if tank else {}


def _saved_method(records: Records, texts: Texts) -> dict[str, str]:
    saved = records.saved(*issuer_of(texts))
    if saved.keys().isdisjoint(ISSUERS_METHOD):
        return {}
    return {name: with_decimal_mark(saved.get(name, ""), saved.get("decimal", "."), ".") for name in ISSUERS_METHOD}


def _saved_prover(records: Records, texts: Texts) -> dict[str, str]:
    saved = records.saved("prover", texts.get("prover_name", ""))
    return {field.name: saved.get(field.name, "") for field in PROVER_FIELDS} if saved else {}


_ISSUER = Subject("issuer", lambda texts: issuer_of(texts).name, ISSUERS_METHOD, _saved_method)
SUBJECTS = {
    "meter-ticket": (
        Subject(
            "meter", _equipment, ("meter_factor", "k_factor", "rollover", "opening", "return_opening", *METER_FACTS)
        ),
        _ISSUER,
    ),
    "tank-ticket": (
        Subject(
            "tank",
            _equipment,
            ("tank", "volume_per_inch", *_OF_A_STRAPPING_TABLE),
            lambda records, texts: _saved_tank(records, texts.get("equipment", "")),
        ),
        Subject(
            "strapping table",
            lambda texts: texts.get("tank", ""),
            _OF_A_STRAPPING_TABLE,
            lambda records, texts: _saved_tank(records, texts.get("tank", "")),
        ),
        _ISSUER,
    ),
    "proving": (
        Subject("meter", _equipment, ("k_factor", "compensated")),
        Subject(
            "prover",
            lambda texts: texts.get("prover_name", ""),
            tuple(field.name for field in PROVER_FIELDS),
            _saved_prover,
        ),
        _ISSUER,
    ),
    "survey": (_ISSUER,),
    "ship-shore": (_ISSUER,),
}


def for_the_next_ticket(subject: Subject, texts: Texts) -> dict[str, str]:
    return {name: text for name in subject.entries if (text := texts.get(OPENS_WITH.get(name, name)))}


def _record_name(calculation: str, subject: Subject, texts: Texts) -> str:
    name = subject.name_in(texts)
    return name and f"{calculation}, {subject.word} {name}"


def remember_ticket(logbook: Logbook, calculation: str, texts: Texts) -> None:
    """An answer about a meter is left out: that is saved only when the user asks for it."""
    fields, mark = CALCULATIONS[calculation].fields, texts.get("decimal", ".")
    for subject in SUBJECTS[calculation]:
        if name := _record_name(calculation, subject, texts):
            record = {
                entry: with_decimal_mark(text, mark, ".") if fields[entry].holds_a_figure else text
                for entry, text in for_the_next_ticket(subject, texts).items()
                if entry not in METER_FACTS
            }
            logbook.keep(_LAST_TICKET, name, record)


def from_the_last_ticket(records: Records, calculation: str, subject: Subject, texts: Texts) -> Mapping[str, str]:
    """With a decimal point."""
    return records.saved(_LAST_TICKET, _record_name(calculation, subject, texts))


def save_method(logbook: Logbook, issuer: str, texts: Texts) -> None:
    """Replaces the issuer's method with the one in these entries. The answers that are saved for the issuer stay."""
    others = _without_method(logbook, issuer)
    logbook.keep(ISSUER, issuer, others | {name: texts[name] for name in (*ISSUERS_METHOD, "decimal") if name in texts})


def save_prover(logbook: Logbook, name: str, texts: Texts) -> None:
    mark, entries = texts.get("decimal", "."), [field.name for field in PROVER_FIELDS if field.name in texts]
    logbook.keep("prover", name, {entry: with_decimal_mark(texts[entry], mark, ".") for entry in entries})


def delete_method(logbook: Logbook, issuer: str) -> None:
    if others := _without_method(logbook, issuer):
        logbook.keep(ISSUER, issuer, others)
    else:
        logbook.forget(ISSUER, issuer)


def _without_method(logbook: Logbook, issuer: str) -> dict[str, str]:
    saved = logbook.named(ISSUER, issuer) or {}
    return {name: text for name, text in saved.items() if name not in (*ISSUERS_METHOD, "decimal")}
