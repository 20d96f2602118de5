"""The words that the reader knows, which are data (vocabulary.toml), and what a ticket's own words say."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from vcfassets import FOLDER

DATA = tomllib.loads((FOLDER / "vocabulary.toml").read_text("utf-8"))
_BASE_IN_WORDS = re.compile(
    r"(?:\b(?:at|to|a|bei|bij|base|reference)|@)(?: temp\w*)?:? ?(60|15|20) ?(?:°|deg\w*|o)? ?([fc])\b"
)
_BASES = ("60F", "15C", "20C")
_EDITION_IN_WORDS = re.compile(r"\btable.{0,40}\b(1980|2004|2019)\b")
_BEFORE_A_GRADE = re.compile(r"(?<=[a-z]{3})(?=[0-9])")  # as in UNL87
_PRODUCTS = "commodity=products"
_OTHER = "liquid=other"
_COMMODITIES = ("products", "special")  # our own words, which name a liquid only where they stand alone


def folded(text: str) -> str:
    """In lower case and without accents.

    >>> folded("Densité, Heizöl")
    'densite, heizol'
    """
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.replace("º", "°").casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def spellings(text: str) -> list[str]:
    return [" ".join(spelling.split()) for spelling in text.split(",")]


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(map(re.escape, spellings(text)))})(?![^\W_])", re.IGNORECASE)


def _patterns(table: Mapping[str, str]) -> dict[str, re.Pattern[str]]:
    return {name: _pattern(text) for name, text in table.items()}


CELL_WORDS = {name: frozenset(spellings(text)) for name, text in DATA["cells"].items()}
CELL_PATTERNS = _patterns(DATA["cells"])
_LIQUIDS, _PROVERS, _STEELS = (_patterns(DATA[table]) for table in ("liquids", "provers", "steels"))
_METER_FACTS = {fact: _patterns(answers) for fact, answers in DATA["meter_facts"].items()}


def _entries(settings: str) -> dict[str, str]:
    return {name: value for name, _, value in (word.partition("=") for word in settings.split())}


@lru_cache(maxsize=1024)
def liquid_named(text: str) -> Mapping[str, str]:
    """The entries for the one liquid that some words name. A blend's name holds its alcohol's too.

    >>> liquid_named("PG 64-22"), liquid_named("Gasoline with 10% ethanol"), liquid_named("Crude and diesel")
    ({'liquid': 'asphalt'}, {'commodity': 'products'}, {})
    """
    words = folded(text)
    if words.strip() in _COMMODITIES:
        return {"commodity": words.strip()}
    parted = _BEFORE_A_GRADE.sub(" ", words)
    named = [settings for settings, pattern in _LIQUIDS.items() if pattern.search(words) or pattern.search(parted)]
    if named == [_PRODUCTS, _OTHER] and re.search(r"%|\b[eb](?:5|7|10|15|20)\b", words):
        return _entries(_PRODUCTS)
    return _entries(named[0]) if len(named) == 1 else {}


def meter_facts_in(text: str) -> dict[str, str]:
    """What a ticket's words say of its meter.

    >>> meter_facts_in("Temp. compensated: NO    Meter factor includes CPL")
    {'compensated': 'no', 'composite': 'yes'}
    """
    without_numbers = re.sub(r"(?i)\bno\.? ?(?=[0-9])", "", text)  # the No of "meter No. 4" denies nothing
    words, facts = re.sub(r"[^\w\n]+", " ", without_numbers), {}
    for fact, patterns in _METER_FACTS.items():
        if answer := next((answer for answer, pattern in patterns.items() if pattern.search(words)), None):
            facts[fact] = answer
    return facts


def _base_in(words: str) -> dict[str, str]:
    said = {f"{found[1]}{found[2].upper()}" for found in _BASE_IN_WORDS.finditer(words)}.intersection(_BASES)
    return {"base": said.pop()} if len(said) == 1 else {}


def said_in(text: str, small_print: str = "") -> dict[str, str]:
    """The entries that the words around a table give. Small print names the liquid only if nothing else does."""
    words = folded(f"{text}\n{small_print}")
    said = {
        **(liquid_named(text) or liquid_named(f"{text}\n{small_print}")),
        **meter_facts_in(words),
        **_base_in(words),
    }
    if edition := _EDITION_IN_WORDS.search(words):
        said["edition"] = edition[1]
    for patterns in (_PROVERS, _STEELS) if "prov" in words else ():
        said |= _entries(next((settings for settings, pattern in patterns.items() if pattern.search(words)), ""))
    return said
