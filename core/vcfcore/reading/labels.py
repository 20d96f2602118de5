"""What a column's header or a ticket's label says: its ideas, its unit, and the fields that it may stand for."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from vcfcore.calculations.calculation import HEADING_FIELDS
from vcfcore.calculations.catalogue import CALCULATIONS, OF_ONE_TICKET
from vcfcore.calculations.tank_fields import SHIPS_ENTRIES, WEDGE_ENTRIES
from vcfcore.calculations.tank_ticket import SHIPS_LINES
from vcfcore.quantities.units import AMOUNTS, KIND_OF, UNITS, Kind, unit_named
from vcfcore.reading.fields import BEYOND_FIELDS, GAUGES, IGNORE, PRODUCT_NAME
from vcfcore.reading.vocabulary import DATA, folded, spellings
from vcfcore.worksheets.fields import STATED, squeezed
from vcfcore.worksheets.lines import CLOSING, label_of

FIRST, SECOND = "first", "second"
NAMES = frozenset({*(field.name for field in HEADING_FIELDS), PRODUCT_NAME, "tank"})  # fields that hold words

_TOKEN = re.compile(r"1/(?:4|8|10|16)|[12](?:st|nd)|14in|[0-9]+(?:ths|[abs]\b)?|h2[os]|[^\W\d_]+|[&#%$€£]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_DOTTED = re.compile(r"\b(?:[A-Za-z]\.){1,4}[A-Za-z]\b\.?")
_BASE = re.compile(
    r"(?<![0-9./])(60|15|20)(?:[.,]0+)?(?:/(?:60|15|20|4))?(?![0-9/]|\.[0-9])"
    r"\s*(?:°|º|˚|deg(?:rees?)?\.?|o(?=[fc]\b))?\s*(?:[fc]\b)?",
    re.IGNORECASE,
)
_BASES = {"60": "60F", "15": "15C", "20": "20C"}
# What says nothing of the figure: a line's number, a hint such as (3 x 10), a test method, the mark of a second copy.
_ASIDE = re.compile(
    r"^\s*(?:\(?[0-9]{1,2}[.)]|\(?[A-Za-z]\))\s+"
    r"|\((?=[^()]*[0-9])[^()]*\s[-+x×*/−–]\s[^()]*\)|\((?:line|item)s? [^()]*\)"
    r"|\(?\b(?:ISO|ASTM|IP|EN) ?D? ?[0-9]{3,}[^()]*\)?"
    r"| #[0-9]+$",
    re.IGNORECASE,
)
_RESPELT = (
    (re.compile(r"(?i)\bn ?[°º]"), "No "),
    (re.compile(r"(?i)\bsp\.? ?gr(?:av)?\b\.?"), "spgr"),
    (re.compile(r"(?i)^mv\b(?! ?[a-z]{3})"), "masse volumique"),  # and not a motor vessel
    (re.compile(r"(?i)\bmm? ?(?=bbl|barrel|gal)"), "thousand "),
    (re.compile(r"(?i)\b(?<!/)sm[3³]"), "standard m3"),
    (re.compile(r"(?i)(bbls?|barrels?|gal\w*) ?(?:/|\bper) ?in(?:ch)?\b"), r"\1 perinch "),
    (re.compile(r"(?i)(?:/|\bper )(?:h|hr|hour|min|day)\b"), " rate "),
    (re.compile(r"(?<=\S)(?=[°º%])"), " "),
    (re.compile(r"’|'(?=s)"), ""),
)
_WORDS_OF_UNITS = re.compile(r"[^\s,_()\[\]@:]+(?:\([ag]\))?")
_UNITS_ONLY_AT_THE_END = ("in", "st", "m", "t", "l")
_THING_OF_KIND = {
    Kind.TEMPERATURE: "temperature",
    Kind.DENSITY: "gravity",
    Kind.PRESSURE: "pressure",
    Kind.VOLUME: "volume",
    Kind.MASS: "weight",
    Kind.LEVEL: "level",
    Kind.PERCENT: "percent",
}
_UNIT_OF_WORD = {"api": "API", "sg": "RD", "spgr": "RD", "rd": "RD"}
_FACTORS = {"ctl", "cpl", "ctpl", "ccf", "csw", "ctsh", "vcf"}
_IDEAS_OF_AN_AMOUNT = {"iv", "tov", "gov", "gsv", "nsv", "net", "gross", "volume", "weight"}
_MEASURES = {"temperature", "gravity", "pressure", "level", "innage", "ullage", "factor", "mf", "sw", "reading"}
_PARTS_OF_AN_INCH = {"quarters", "eighths", "sixteenths"}
_WHOSE = {"time", "seller", "buyer", "remarks"}
_PLAINLY_ELSE = {"other", "money", "number", "party", "date", "site", "product", "ticket", *_WHOSE}
_LONGEST_PHRASE = 5
_LONGEST_LABEL = 200
_LETTERS_TO_A_PART = 2.4  # on average; shorter parts can spell any word
_HAS_A_CLOSING_FORM = (
    *("tov", "gauge", "water_gauge", "free_water", "temperature", "ambient", "pressure"),
    *("density_temperature", "sw", "observed_density", "density_at_base"),
)
_CLOSING_NAMES = {"opening": "closing", "return_opening": "return_closing"} | {
    name: CLOSING + name for name in _HAS_A_CLOSING_FORM
}
_COMMON_WORDS = ("weight", "barrels", "opening", "closing", "product")  # and field names only by chance

_THINGS = frozenset(DATA["things"])
_IDEA_OF = {
    "".join(_TOKEN.findall(spelling)): idea
    for table in ("qualifiers", "things")
    for idea, text in DATA[table].items()
    for spelling in spellings(text)
}
_RULES = [(frozenset(ideas.split()), meaning) for meaning, sets in DATA["meanings"].items() for ideas in sets]
_RULES.sort(key=lambda rule: (-len(rule[0]), rule[0].isdisjoint({"net", "gsv", "nsv"})))
_PROVING_LABELS, _RUN_HEADERS = (
    {squeezed(spelling): name for name, text in DATA[table].items() for spelling in spellings(text)}
    for table in ("proving", "runs")
)


class Label(NamedTuple):
    """`meanings` are the things that it may be, each by its names in the different calculations."""

    ideas: frozenset[str] = frozenset()
    meanings: tuple[tuple[str, ...], ...] = ()
    units: tuple[str, ...] = ()  # a form may offer two, as in "Gallons / Liters"
    base: str = ""
    unknown_words: tuple[str, ...] = ()
    is_own_name: bool = False  # it is the very name of one of our fields

    @property
    def unit(self) -> str:
        return self.units[0] if self.units else ""

    @property
    def name(self) -> str:
        """Its likeliest field."""
        return self.meanings[0][0] if self.meanings else ""

    @property
    def side(self) -> str:
        """Whether it is of the opening or of the closing gauge or reading, if it says."""
        return next((side for side in (SECOND, FIRST) if side in self.ideas), "")

    @property
    def is_doubtful(self) -> bool:
        return bool(self.unknown_words)

    @property
    def is_of_a_figure(self) -> bool:
        """Whether it names an entry or a line of a ticket's working."""
        return bool(self.meanings) and self.name not in NAMES and self.meanings != ((IGNORE,),)

    @property
    def is_of_an_amount(self) -> bool:
        """Whether it names a volume or a weight, be that an entry or a line."""
        is_amount = KIND_OF.get(self.unit) in AMOUNTS or bool(self.ideas & _IDEAS_OF_AN_AMOUNT)
        is_rate = bool(self.ideas & {"price", "per_inch", "k_factor"}) or self.unit == "%"
        return is_amount and not is_rate and not self.ideas & (_MEASURES | _FACTORS) and not self.is_something_else

    @property
    def is_something_else(self) -> bool:
        """Whether it is plainly no figure of a ticket's working."""
        return self.meanings == ((IGNORE,),) or (not self.meanings and bool(self.ideas & _PLAINLY_ELSE))

    @property
    def merit(self) -> float:
        """How much it says as a header: more with a unit, and less for each doubt."""
        if not self.meanings:
            return 0.0
        return 1 + bool(self.unit) / 10 - len(self.meanings) / 20 - self.is_doubtful / 4


def _is_known(word: str) -> bool:
    return word in _IDEA_OF or word in ("ft", "degf", "degc") or (len(word) > 2 and bool(unit_named(word)))


def _parts_of(word: str) -> list[str]:
    """A word such as "observedgravity" as the fewest known words, or else as it is."""
    best: dict[int, list[str]] = {0: []}
    for end in range(2, len(word) + 1):
        ways = [[*best[at], word[at:end]] for at in best if end - at > 1 and _is_known(word[at:end])]
        if ways:
            best[end] = min(ways, key=len)
    parts = best.get(len(word))
    return parts if parts and len(word) > _LETTERS_TO_A_PART * len(parts) else [word]


def _words(text: str) -> list[str]:
    """The words, with a phrase of the vocabulary as one."""
    tokens = [part for token in _TOKEN.findall(text) for part in ([token] if _is_known(token) else _parts_of(token))]
    words, at = [], 0
    while at < len(tokens):
        sizes = range(min(_LONGEST_PHRASE, len(tokens) - at), 1, -1)
        size = next((size for size in sizes if "".join(tokens[at : at + size]) in _IDEA_OF), 1)
        words.append("".join(tokens[at : at + size]))
        at += size
    return words


def without_unit(text: str) -> tuple[str, str]:
    """The text less its last words that name a unit, and that unit."""
    spans = [found.span() for found in _WORDS_OF_UNITS.finditer(text)]
    for last in reversed(range(len(spans))):
        for first in range(max(last - 2, 0), last + 1):
            start, end = spans[first][0], spans[last][1]
            spelling = text[start:end].strip("$").lower()
            is_at_the_end = last == len(spans) - 1 or text[end : end + 1] in (")", "]")
            if spelling in _UNIT_OF_WORD or (spelling in _UNITS_ONLY_AT_THE_END and not is_at_the_end):
                continue
            if text[start:end] in ("of", "OF") or re.search(r"(?<!\([ag])[()]$|^meters?$|gravity|density", spelling):
                continue
            if unit := unit_named(spelling, Kind.TEMPERATURE):
                return f"{text[:start]} {text[end:]}", unit
    return text, ""


def _without_units(text: str) -> tuple[str, tuple[str, ...]]:
    """Two units of one kind count both if a stroke parts them."""
    for pair in re.finditer(r"([^\s/()]+) ?/ ?([^\s/()]+)", text):
        one, other = (unit_named(spelling, Kind.TEMPERATURE) for spelling in pair.groups())
        if one and other and one != other and KIND_OF[one] is KIND_OF[other] and not unit_named(pair[0]):
            return text.replace(pair[0], " "), (one, other)
    rest, unit = without_unit(text)
    return rest, (unit,) if unit else ()


def _on_its_side(names: list[str], ideas: set[str]) -> tuple[str, ...]:
    """A meaning's names for the opening or the closing gauge, if the label says which."""
    if not ideas & {FIRST, SECOND}:
        return tuple(names)
    names = [name for name in names if "transferred" not in name and "metered" not in name]
    if SECOND not in ideas:
        return tuple(names)
    return tuple(_CLOSING_NAMES.get(name, name.replace(STATED, STATED + CLOSING)) for name in names)


def _meanings(ideas: set[str], implied: str) -> tuple[tuple[str, ...], ...]:
    offered = ideas | {implied} | ({FIRST} if SECOND in ideas else set())
    for needed, meaning in _RULES:
        # What a unit implies cannot be left over either, unless the meaning is named outright.
        is_implied_left = implied not in (*needed, "", "percent") and not needed & _THINGS
        if needed <= offered and not (ideas - needed) & _THINGS and not is_implied_left:
            return tuple(filter(None, (_on_its_side(each.split("/"), ideas) for each in meaning.split())))
    return ()


def _in_context(ideas: set[str], implied: str, base: str) -> set[str]:
    """Settles the ideas whose sense depends on the others."""
    if "number" in ideas and ideas & {"ticket", "paper"} and not implied and "other" not in ideas:
        return ideas & {"number", "ticket", "paper", "party"}  # "Gauge ticket no."
    if "bottom" in ideas:  # "Bottom gauge" is the closing one, but "1st bottom" is what lies under the oil
        is_under_the_oil = bool(ideas & {FIRST, SECOND, "tank"}) and ideas <= {"bottom", FIRST, SECOND, "tank", "level"}
        ideas |= {"bottoms"} if is_under_the_oil else {SECOND}
    if SECOND in ideas:
        ideas.discard(FIRST)
    if base:
        ideas = ideas - {"corrected_to", "temperature"} if ideas - {"temperature", "corrected"} else ideas
        ideas.add("corrected")
    is_amount = implied in ("volume", "weight") or bool(ideas & _IDEAS_OF_AN_AMOUNT)
    if ideas & _FACTORS and ideas & {"corrected", "factor"} and not implied:  # "Temperature correction (CTL)"
        ideas -= {"temperature", "pressure", "sw", "volume"}
    if is_amount and "money" in ideas and implied:  # "Amount delivered (gal)"
        ideas = ideas - {"money"} | {"volume"}
    if is_amount and "ticket" in ideas and "number" not in ideas:  # "BOL gallons" may be the gross or the net
        ideas.add("moved")
    if (is_amount or ideas & _MEASURES or ideas & _FACTORS) and "number" not in ideas:
        ideas -= {"product", "paper", "ticket", "site"}  # "Product temperature", "Batch NSV"
    if is_amount and implied and ideas & _WHOSE and not ideas & {"other", "number"}:  # "Customer's net gallons"
        ideas -= _WHOSE
    if implied == "volume":  # "Quantity at observed temperature (L)", "Top gauge barrels"
        ideas -= {"level"} | ({"temperature"} if "volume" in ideas else set())
    if implied == "weight":
        ideas.discard("volume")
    if ideas & {"gsv", "nsv", "gov", "tov", "iv"}:
        ideas -= {"oil", "moved"}
    return ideas


def label_of_ideas(ideas: set[str], label: Label) -> Label:
    """The label with other ideas, and the meanings that follow from those."""
    implied = _THING_OF_KIND.get(KIND_OF.get(label.unit, Kind.TEXT), "")
    if ideas & _PARTS_OF_AN_INCH or (
        not implied and "water" in ideas and ideas & {FIRST, SECOND} and "volume" not in ideas
    ):
        implied = "level"
    ideas = _in_context(ideas - {"filler"}, implied, label.base)
    meanings = _meanings(ideas, implied)
    if meanings == (("ticket",),) and not ideas & {"ticket", "paper"} and (label.unknown_words or ideas - {"number"}):
        meanings = ()  # a truck's number, or anything else's
    units = ("imp-gal",) if label.unit == "gal" and "imperial" in ideas else label.units
    return label._replace(ideas=frozenset(ideas), meanings=meanings, units=units)


def _by_vocabulary(text: str) -> Label:
    text = _DOTTED.sub(lambda found: found[0].replace(".", ""), _ASIDE.sub(" ", text))
    for pattern, respelt in _RESPELT:
        text = pattern.sub(respelt, text)
    bases = {_BASES[found[1]] for found in _BASE.finditer(text)}
    text, units = _without_units(_BASE.sub(" ", text).rstrip(" /@") if bases else text)
    ideas, unknown = set[str]({"corrected"} if bases else ()), list[str]()
    words = _words(folded(_CAMEL.sub(" ", text)))
    for word in words:
        is_last = word is words[-1]
        may_be_unit = (word not in _IDEA_OF and (len(word) > 1 or is_last)) or (word in ("in", "l") and is_last)
        if may_be_unit and not units and (unit := unit_named(word)):
            units = (unit,)
        elif word in _IDEA_OF:
            ideas |= {_IDEA_OF[word], "temperature"} if word == "producttemp" else {_IDEA_OF[word]}
            units = units or tuple(filter(None, [_UNIT_OF_WORD.get(word)]))
        elif not unit_named(word):
            unknown.append(word)
    if words and words[-1] in ("1", "2") and ideas & {"level", "temperature", "reading", "innage", "ullage"}:
        ideas.add(FIRST if words[-1] == "1" else SECOND)
    if "price" in ideas:  # its currency sign is no other thing
        ideas.discard("money")
    return label_of_ideas(
        ideas, Label(units=units, base=bases.pop() if len(bases) == 1 else "", unknown_words=tuple(unknown))
    )


def _is_of_a_ship(name: str) -> bool:
    """Such a name is known only as a script writes it, for "Volume correction" mostly heads a factor."""
    plain = name.removeprefix(STATED).removeprefix(CLOSING)
    return plain in (*SHIPS_ENTRIES, *WEDGE_ENTRIES, *SHIPS_LINES, "tcv", "wcf", "gauge_rounding", "water_gauge_type")


@cache
def _own_names() -> dict[str, str]:
    """Our field names, then our lines as stated figures, then the labels of both."""
    calculations = [each for each in OF_ONE_TICKET.values() if each.name != "proving"]
    fields = [field for each in calculations for field in each.fields.values() if not _is_of_a_ship(field.name)]
    lines = [line for each in calculations for line in each.lines if not _is_of_a_ship(line)]
    names = {squeezed(text): STATED + line for line in lines for text in (label_of(line), line)}
    names |= {squeezed(field.label): field.name for field in fields if len(field.label.split()) > 1}
    return names | {squeezed(name): name for name in (*(field.name for field in fields), *BEYOND_FIELDS)}


def _fits_unit(name: str, unit: str) -> bool:
    """ "Ambient m³" is no temperature, and "Gauge ft" may be only a part of a gauge."""
    if name in GAUGES and unit in ("ft", "in"):
        return False
    if name in NAMES:  # "Buyer tonnes" is no buyer
        return KIND_OF.get(unit) not in AMOUNTS
    kinds = {each.fields[name].kind for each in OF_ONE_TICKET.values() if name in each.fields} & UNITS.keys()
    return not unit or not kinds or KIND_OF[unit] in kinds


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label:
    """
    >>> read_label("Obs. Temp (°F)").meanings, read_label("Dichte bei 15 °C").name
    ((('density_temperature',), ('temperature',), ('both_temperatures',)), 'density_at_base')
    """
    text = text[:_LONGEST_LABEL]
    label = _by_vocabulary(text)
    if "_" in text and _is_of_a_ship(text) and text in CALCULATIONS["tank-ticket"].fields:
        return label._replace(meanings=((text,),), unknown_words=(), is_own_name=True)
    for word in (squeezed(text), squeezed(without_unit(text)[0])):
        name = _own_names().get(word, "")
        is_own_name = squeezed(name) == word and name not in _COMMON_WORDS
        # A bare word of the trade is also the name of a field. It keeps the meanings that the vocabulary gives it.
        is_a_word = "_" not in name and bool(label.meanings) and not label.is_doubtful and name != "reading"
        if name and _fits_unit(name, label.unit) and (is_own_name or not label.meanings or label.is_doubtful):
            meanings = label.meanings if is_a_word and name in ("tank", "volume", "tov") else ((name,),)
            return label._replace(meanings=meanings, unknown_words=(), is_own_name=is_own_name)
    return label


def proving_field(text: str, is_of_runs: bool) -> str:
    """A proving's labels are short symbols, so they are looked up whole: with their unit, and without it."""
    known = _RUN_HEADERS if is_of_runs else _PROVING_LABELS
    bare = re.sub(r"\([^()]*\)|°\s?[FC]\b", "", text)
    found = (known.get(squeezed(each)) for each in (text, without_unit(text)[0], bare))
    return next(filter(None, found), "")
