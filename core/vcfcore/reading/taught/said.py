"""What a file's own words say of its liquid and its meter, set against what the example's said."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reading.layouts.saved import SavedLayout
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.taught.printed import PrintedPage
from vcfcore.reading.vocabulary import said_in

SAID_IN_WORDS = (*LIQUID_ENTRIES, "base", "compensated", "composite", "prover", "steel", "edition")
_USUAL_BASES = ("60F", "15C")
_CHANGING_NUMBER = re.compile(r"\b(?!(?:15|20|60|1980|2004|2019)\b)[0-9][0-9.,/-]+")
_said_on_a_line = lru_cache(maxsize=4096)(said_in)


def said_on(pages: Iterable[PrintedPage]) -> dict[str, str]:
    """The entries that a form's words give. Where its lines disagree, an entry has them all, with spaces between."""
    said: dict[str, set[str]] = defaultdict(set)
    for line in (line for page in pages for line in page.lines):
        words = " ".join(_CHANGING_NUMBER.sub("", line.text).split())
        for name, text in _said_on_a_line(words).items():
            said[name].add(text)
    return {name: " ".join(sorted(texts)) for name, texts in said.items() if name in SAID_IN_WORDS}


def _expected(layout: SavedLayout, name: str) -> set[str]:
    field = CALCULATIONS[layout.calculation].fields.get(name)
    taught = layout.constants.get(name, field.default if field else layout.calculation)
    follows_the_unit = _USUAL_BASES if name == "base" and not taught and name not in layout.said else ()
    return {taught, *layout.said.get(name, "").split(), *follows_the_unit}


def doubts_in(said: Mapping[str, str], layout: SavedLayout, has_a_product: bool) -> list[str]:
    """A sentence for each entry that the words give otherwise. They may be only a name, so they change nothing."""
    doubts, fields = [], CALCULATIONS[layout.calculation].fields
    for name in SAID_IN_WORDS:
        counts = not has_a_product if name in LIQUID_ENTRIES else name in fields
        news = [text for text in said.get(name, "").split() if counts and text not in _expected(layout, name)]
        if news:
            label = fields[name].label.lower() if name in fields else "liquid"
            doubts.append(f"Its words give the {label} as “{news[0]}”, and the example's did not.")
    return doubts
