"""What a column's header or a ticket's label says. The words are data: see vocabulary.toml."""

import re
import tomllib
from functools import lru_cache
from typing import NamedTuple

from vcfassets import FOLDER
from vcfcore.quantities.units import KIND_OF, Kind, unit_named
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.lines import CLOSING

_DATA = tomllib.loads((FOLDER / "vocabulary.toml").read_text("utf-8"))
_TOKEN = re.compile(r"1/(?:4|8|10|16)|[12](?:st|nd)|14in|[0-9]+(?:ths|[abs]\b)?|h2[os]|[^\W\d_]+|[&#%$]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_DOTTED = re.compile(r"\b(?:[A-Za-z]\.){1,4}[A-Za-z]\b\.?")
_BASE = re.compile(
    r"(?<![0-9./])(60|15|20)(?:\.0)?(?:/(?:60|15|20|4))?(?![0-9/]|\.[0-9])\s*(?:°|º|˚|deg(?:rees?)?\.?|o(?=[fc]\b))?\s*(?:[fc]\b)?"
)
_BASES = {"60": "60F", "15": "15C", "20": "20C"}
_WORDS_OF_UNITS = re.compile(r"[^\s,_()\[\]@:]+(?:\([ag]\))?")
_THING_OF_KIND = {Kind.TEMPERATURE: "temperature", Kind.DENSITY: "gravity", Kind.PRESSURE: "pressure"}
_THING_OF_KIND |= {Kind.VOLUME: "volume", Kind.MASS: "weight", Kind.LEVEL: "level", Kind.PERCENT: "percent"}
_FACTORS = {"ctl", "cpl", "ctpl", "ccf", "csw", "ctsh", "vcf"}
_AMOUNTS = {"iv", "tov", "gov", "gsv", "nsv", "net", "gross", "volume"}
_UNIT_OF_WORD = {"api": "API", "sg": "RD", "spgr": "RD", "rd": "RD"}
_LONGEST_PHRASE, _LONGEST_LABEL = 5, 200
_HAS_A_CLOSING_FORM = (
    "tov",
    "gauge",
    "water_gauge",
    "free_water",
    "temperature",
    "ambient",
    "density_temperature",
    "sw",
    "observed_density",
    "density_at_base",
    "pressure",
)


def _spellings(text: str) -> list[str]:
    return [" ".join(spelling.split()) for spelling in text.split(",")]


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(map(re.escape, _spellings(text)))})(?![^\W_])", re.IGNORECASE)


_THINGS = frozenset(_DATA["things"])
_IDEA_OF = {
    "".join(_TOKEN.findall(spelling)): idea
    for table in ("qualifiers", "things")
    for idea, text in _DATA[table].items()
    for spelling in _spellings(text)
}
_RULES = [(frozenset(ideas.split()), meaning) for meaning, sets in _DATA["meanings"].items() for ideas in sets]
_RULES.sort(key=lambda rule: (-len(rule[0]), "net" not in rule[0]))
CELL_WORDS = {name: frozenset(_spellings(text)) for name, text in _DATA["cells"].items()}
CELL_PATTERNS = {name: _pattern(text) for name, text in _DATA["cells"].items()}
PROVING_LABELS, RUN_HEADERS = (
    {spelling.replace(" ", ""): name for name, text in _DATA[table].items() for spelling in _spellings(text)}
    for table in ("proving", "runs")
)
_METER_FACTS = {
    fact: {answer: _pattern(text) for answer, text in answers.items()} for fact, answers in _DATA["meter_facts"].items()
}
COMMODITIES = {name: _pattern(text) for name, text in _DATA["commodities"].items()}


class Label(NamedTuple):
    """`meanings` are the things that it may be, each by its names in the different calculations.

    `unread` holds its words that are not in the vocabulary.
    """

    ideas: frozenset[str]
    meanings: tuple[tuple[str, ...], ...] = ()
    unit: str = ""
    base: str = ""
    unread: tuple[str, ...] = ()

    @property
    def is_doubtful(self) -> bool:
        return bool(self.unread) or "party" in self.ideas

    @property
    def merit(self) -> float:
        """How much it says as a header: more with a unit, and less for each doubt."""
        return 1 + bool(self.unit) / 10 - len(self.meanings) / 20 - self.is_doubtful / 4 if self.meanings else 0.0

    @property
    def is_something_else(self) -> bool:
        """Whether it is plainly no figure of a ticket's working."""
        plain = {"other", "number", "party", "time", "date", "site", "product", "remarks", "seller", "buyer", "ticket"}
        return not self.meanings and bool(self.ideas & plain)


def _split_up(word: str) -> list[str] | None:
    """A word such as "observedgravity" as the fewest known words."""
    best: dict[int, list[str]] = {0: []}
    for end in range(2, len(word) + 1):
        ways = [[*best[at], word[at:end]] for at in best if end - at > 1 and _is_known(word[at:end])]
        if ways:
            best[end] = min(ways, key=len)
    parts = best.get(len(word))
    return parts if parts and len(word) > 2.4 * len(parts) else None


def _is_known(word: str) -> bool:
    return word in _IDEA_OF or word in ("ft", "degf", "degc") or (len(word) > 2 and bool(unit_named(word)))


def _words(text: str) -> list[str]:
    """The words, with a phrase of the vocabulary as one."""
    tokens = [
        part
        for token in _TOKEN.findall(text)
        for part in ([token] if _is_known(token) else _split_up(token) or [token])
    ]
    words, at = [], 0
    while at < len(tokens):
        size = next(
            (
                n
                for n in range(_LONGEST_PHRASE, 1, -1)
                if at + n <= len(tokens) and "".join(tokens[at : at + n]) in _IDEA_OF
            ),
            1,
        )
        words.append("".join(tokens[at : at + size]))
        at += size
    return words


def without_unit(text: str) -> tuple[str, str]:
    """The last words that name a unit, if they are more than a word of the vocabulary."""
    spans = [found.span() for found in _WORDS_OF_UNITS.finditer(text)]
    for last in reversed(range(len(spans))):
        for first in range(max(last - 2, 0), last + 1):
            start, end = spans[first][0], spans[last][1]
            spelling = text[start:end].strip("$").lower()
            is_last = last == len(spans) - 1 or text[end : end + 1] in (")", "]")
            is_a_word = spelling in _UNIT_OF_WORD or (spelling in ("in", "of", "st", "meter", "m", "t") and not is_last)
            is_a_word = is_a_word or bool(re.search(r"(?<!\([ag])[()]$|meter$|gravity|density", spelling))
            if not is_a_word and (unit := unit_named(spelling, Kind.TEMPERATURE)):
                return f"{text[:start]} {text[end:]}", unit
    return text, ""


def _on_its_side(names: list[str], ideas: set[str]) -> tuple[str, ...]:
    """A meaning's names for the opening or the closing gauge, if the label says which."""
    if not ideas & {"first", "second"}:
        return tuple(names)
    names = [name for name in names if "transferred" not in name]
    if "second" not in ideas:
        return tuple(names)
    closing = {"opening": "closing"} | {name: CLOSING + name for name in _HAS_A_CLOSING_FORM}
    return tuple(closing.get(name, name.replace(STATED, STATED + CLOSING)) for name in names)


def _meanings(ideas: set[str], implied: str) -> tuple[tuple[str, ...], ...]:
    offered = ideas | {implied} | ({"first"} if "second" in ideas else set())
    for needed, meaning in _RULES:
        left = (ideas - needed) & _THINGS
        # What a unit implies cannot be left over either, unless the meaning is named outright.
        is_implied_left = implied not in needed and implied not in ("", "percent") and not needed & _THINGS
        if needed <= offered and not left and not is_implied_left:
            return tuple(filter(None, (_on_its_side(each.split("/"), ideas) for each in meaning.split())))
    return ()


@lru_cache(maxsize=4096)
def label_of_text(text: str) -> Label:
    text = _DOTTED.sub(lambda found: found[0].replace(".", ""), text[:_LONGEST_LABEL])
    text = re.sub(r"(?<=\S)(?=[°º%])", " ", text).replace("’", "").replace("'s", "s")
    text = re.sub(r"(?i)(?:/|\bper) ?in(?:ch)?\b", " perinch ", text) if re.search("(?i)bbl|barrel|gal", text) else text
    lowered, base = text.lower(), ""
    if len(lowered) == len(text) and (found := _BASE.search(lowered)):
        base, text = _BASES[found[1]], f"{text[: found.start()]} {text[found.end() :]}"
        text = _BASE.sub(" ", text.lower()) if _BASE.search(text.lower()) else text
    text, unit = without_unit(text)
    ideas, unread = set[str](), list[str]()
    words = _words(_CAMEL.sub(" ", text).lower())
    for at, word in enumerate(words):
        is_unit = not unit and (word not in _IDEA_OF or (word == "in" and at == len(words) - 1)) and word != "$"
        if is_unit and (len(word) > 1 or at == len(words) - 1) and (named := unit_named(word)):
            unit = named
        elif word in _IDEA_OF:
            ideas.add(_IDEA_OF[word])
            unit = unit or _UNIT_OF_WORD.get(word, "")
            ideas |= {"temperature"} if word == "producttemp" else set()
        elif word != "$" and not unit_named(word):
            unread.append(word)
    if words and words[-1] in ("1", "2") and ideas & {"level", "temperature", "reading", "innage", "ullage"}:
        ideas.add("first" if words[-1] == "1" else "second")
    return _settled(ideas - {"filler"}, unit, base, tuple(unread))


def _settled(ideas: set[str], unit: str, base: str, unread: tuple[str, ...]) -> Label:
    """Settles the ideas whose sense depends on the others."""
    if "bottom" in ideas:  # "Bottom gauge" is the closing one, but "1st bottom" is what lies under the oil
        ideas |= (
            {"water", "level"} if ideas & {"first", "second", "tank"} and "temperature" not in ideas else {"second"}
        )
    if "second" in ideas:
        ideas.discard("first")
    if base:
        ideas = (ideas - {"corrected_to", "temperature"} if ideas - {"temperature", "corrected"} else ideas) | {
            "corrected"
        }
    if ideas & _FACTORS and ideas & {"corrected", "factor"} and not unit:  # "Temperature correction (CTL)"
        ideas -= {"temperature", "pressure", "sw", "volume"}
    if unit == "gal" and "imperial" in ideas:
        unit = "imp-gal"
    implied = _THING_OF_KIND.get(KIND_OF.get(unit, Kind.TEXT), "")
    if ideas & {"quarters", "eighths", "sixteenths"}:
        implied = "level"
    if implied == "volume" and "volume" in ideas:  # "Quantity at observed temperature (L)"
        ideas.discard("temperature")
    if (
        "ticket" in ideas and (ideas & _AMOUNTS or implied == "volume") and "number" not in ideas
    ):  # "Batch NSV" may be another paper's
        ideas = ideas - {"ticket"} | {"party"}
    if implied == "weight":
        ideas.discard("volume")
    if not implied and "water" in ideas and ideas & {"first", "second"} and "volume" not in ideas:
        implied = "level"
    meanings = _meanings(ideas, implied)
    if meanings == (("ticket",),) and "ticket" not in ideas and (unread or ideas - {"number"}):
        meanings = ()  # a truck's number, or anything else's
    return Label(frozenset(ideas), meanings, unit, base, unread)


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
