"""What the figures cannot decide: facts about a meter, and the issuer's method.

Each is an entry, so a saved check holds all that its outcome rested on. A blank one means not known, and is filled from
what has been saved for the meter or the issuer.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.liquids.fields import CONVENTIONS
from vcfcore.quantities.units import Kind
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import YES_NO_OR_UNKNOWN, Field, Texts

COMPOSITE = Field(
    "composite",
    "Composite factor",
    Kind.CHOICE,
    "Yes if the meter factor already holds the pressure correction. Not known is worked as No.",
    CONVENTIONS,
    YES_NO_OR_UNKNOWN,
    rare=True,
)
COMPENSATED = Field(
    "compensated",
    "Temperature-compensated",
    Kind.CHOICE,
    "Yes if the register has already applied CTL. Not known is worked as No.",
    CONVENTIONS,
    YES_NO_OR_UNKNOWN,
    rare=True,
)
METER_FACTS = (COMPENSATED.name, COMPOSITE.name)

ISSUER_USES = "issuer_uses"
ISSUER_DOES_NOT_USE = "issuer_does_not_use"
METHOD_ANSWERS = (ISSUER_USES, ISSUER_DOES_NOT_USE)
METHOD_FIELDS = tuple(
    Field(name, label, Kind.TEXT, help_text, CONVENTIONS, rare=True, on_form=False)
    for name, label, help_text in (
        (ISSUER_USES, "Issuer uses", "Settings that are known to be the issuer's, such as edition=1952."),
        (ISSUER_DOES_NOT_USE, "Issuer does not use", "Settings that are known not to be, such as factor_places=3."),
    )
)
ANSWERS = (*METER_FACTS, *METHOD_ANSWERS)

# The kinds of record in the logbook.
METER = "meter"
ISSUER = "counterparty"
NAMING_ENTRIES = ("equipment", "site", "issuer", "seller")


class Owner(NamedTuple):
    """The meter or the issuer that an answer is for. The name is empty where the ticket gives none."""

    kind: str
    name: str

    @property
    def key(self) -> tuple[str, str]:
        """Names match in any letter case, as in the logbook."""
        return self.kind, self.name.casefold()

    def __str__(self) -> str:
        return f"meter {self.name}" if self.kind == METER else self.name


def meter_of(texts: Texts) -> Owner:
    """The site is part of the name, for many sites have a meter 1."""
    return Owner(METER, ", ".join(texts[name] for name in ("equipment", "site") if name in texts))


def issuer_of(texts: Texts) -> Owner:
    return Owner(ISSUER, texts.get("issuer") or texts.get("seller", ""))


def named_owners(texts: Texts) -> list[Owner]:
    """Those of the ticket's meter and issuer that it names."""
    meter, issuer = meter_of(texts), issuer_of(texts)
    return ([meter] if "equipment" in texts else []) + ([issuer] if issuer.name else [])


def settings_text(settings: Mapping[str, str], *earlier: str) -> str:
    """Settings as an entry of the issuer's method, after those of any earlier such entries.

    >>> settings_text({"last_digit": "volumes", "edition": "1952"}, "edition=1952")
    'edition=1952 last_digit=volumes'
    """
    words = [*" ".join(earlier).split(), *(f"{name}={value}" for name, value in settings.items())]
    return " ".join(dict.fromkeys(words))


def read_settings(entries: Entries, name: str) -> set[tuple[str, str]]:
    """The settings in an entry of the issuer's method, each as a field and its choice."""
    settings = set()
    for word in entries.texts.get(name, "").split():
        setting, equals, value = word.partition("=")
        field = entries.fields.get(setting)
        if not equals or field is None or not field.choices:
            remedy = "Type settings such as edition=1952 factor_places=4, with spaces between them."
            raise entries.error(name, f"holds {quoted(word)}, which is not a setting of this calculation. {remedy}")
        try:
            settings.add((setting, field.choose(value)))
        except InputError as error:
            raise entries.error(name, f"holds {quoted(word)}. {error}") from None
    return settings


def _proved_facts(entries: Entries) -> dict[str, str]:
    """What the meter's proving in force says of it."""
    texts = entries.texts
    proved = "equipment" in texts and entries.context.find_proving(texts["equipment"], texts.get("date", ""))
    if not proved or not proved.is_of_site(texts.get("site", "")):
        return {}
    facts = {COMPENSATED.name: proved.compensated}
    if "meter_factor" in texts:
        factor = entries.quantity("meter_factor").number
        if factor == proved.factor:
            facts[COMPOSITE.name] = "no"
        elif factor == proved.composite:
            facts[COMPOSITE.name] = "yes"
    return facts


def _sources(entries: Entries) -> Iterator[tuple[str, Mapping[str, str]]]:
    """Where a fact about the meter may be found, the most particular first."""
    meter, issuer = meter_of(entries.texts), issuer_of(entries.texts)
    yield f"the answer for {quoted(meter.name)}", entries.context.find_saved(*meter)
    yield "this meter's proving in the logbook", _proved_facts(entries)
    whose = quoted(issuer.name) if issuer.name else "these tickets"
    yield f"the answer for {whose}", entries.context.find_saved(*issuer)


def _can_take(entries: Entries, fact: str) -> bool:
    if fact in entries or fact not in entries.fields or not entries.fields[fact].applies_to(entries.texts):
        return False
    return fact != COMPOSITE.name or "meter_factor" in entries


def _is_another_setting(entries: Entries, word: str) -> bool:
    """Whether this calculation has the setting, and is not already worked with it."""
    name, _, value = word.partition("=")
    return name in entries.fields and value in (entries.fields[name].choices or ()) and value != entries.choice(name)


def _saved_method(entries: Entries) -> dict[str, str]:
    """The entries of the issuer's method, with what is saved for the issuer added to what was typed."""
    saved = entries.context.find_saved(*issuer_of(entries.texts))
    if not saved:
        return {}
    conventions = {name: value for name, value in saved.items() if name not in ANSWERS}
    known = {
        ISSUER_USES: settings_text(conventions, saved.get(ISSUER_USES, "")),
        ISSUER_DOES_NOT_USE: saved.get(ISSUER_DOES_NOT_USE, ""),
    }
    method = {}
    for name, text in known.items():
        words = [word for word in text.split() if _is_another_setting(entries, word)]
        method[name] = settings_text({}, entries.texts.get(name, ""), *words)
    return {name: text for name, text in method.items() if text}


def with_saved_answers(entries: Entries) -> tuple[Entries, list[str]]:
    """The entries with their blank answers filled in, and a notice for each fact that was."""
    if not entries.context.has_answers_for_any and entries.texts.keys().isdisjoint(NAMING_ENTRIES):
        return entries, []
    answers, notices = _saved_method(entries), []
    facts = [fact for fact in METER_FACTS if _can_take(entries, fact)]
    for source, saved in _sources(entries) if facts else ():
        for fact in facts:
            if fact not in answers and saved.get(fact) in ("yes", "no"):
                answers[fact] = saved[fact]
                notices.append(f"{entries.fields[fact].label} is taken as {saved[fact].title()}, from {source}.")
    return (entries.changed(answers) if answers else entries), notices
