"""Each figure's label, read together with its values and with the other labels of its table."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from vcfcore.formats.sheet import UNCALCULATED, CellNumber
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.units import AMOUNTS, KIND_OF, Kind, unit_named
from vcfcore.reading.fields import GAUGES, IGNORE, INCHES_IN, PRODUCT_NAME, UNIT_COLUMN, is_stated
from vcfcore.reading.labels import FIRST, NAMES, SECOND, Label, label_of_ideas, proving_field, read_label
from vcfcore.reading.tables import LabelledFigure, Table
from vcfcore.reading.vocabulary import CELL_WORDS, liquid_named, meter_facts_in

SOMETHING_ELSE = Label(frozenset({"other"}))
LIFETIME_TOTALIZER = Label(frozenset({"other", "meter"}))
_SAMPLED_VALUES = 200
_SEARCHED_FIGURES = 200
_TAGS_OF_A_LOGGER = 6  # labels that differ only in a number, and say nothing of what they hold
_STARTS_AS_A_FIGURE = re.compile(r"""(?![0-9]{1,2}[PS]\b)[-+−($€£'="\s]*[.,]?\d""")  # 1P and 1S are tanks
_TIME = re.compile(r"[0-9]{1,2}:[0-9]{2}")
_FEET_AND_INCHES = re.compile(r"""[0-9]\s*(?:['’′"”″]\s*(?:$|[-0-9]{1,2}\b)|f(?:ee)?t\b.*[0-9])""", re.IGNORECASE)
_FRACTION = re.compile(r"[0-9]{1,2}/(?:2|4|8|16)\"?|[¼½¾⅛⅜⅝⅞]|0")
_WITH_DECIMALS = re.compile(r"[0-9,]*[.,][0-9]{2,}")
_PARTS = list(INCHES_IN)  # from the largest down
_SIDES = {FIRST, SECOND, "bottom"}
_OF_ONE_GAUGING = (*GAUGES, "opening", "closing", "tov", "closing_tov")
_RUN_TEMPERATURES = {"run_prover_temperature", "run_meter_temperature"}


@dataclass(eq=False)
class SeenFigure:
    """`values` are its first that are not empty. `part` is set where it is only the feet, say, of a gauge."""

    figure: LabelledFigure
    label: Label
    values: list[str]
    numbers: list[float]
    written_unit: str = ""  # that its values bring with them
    part: str = ""

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most of its values are figures, less those that say there is none."""
        no_figure = CELL_WORDS["nothing"] | CELL_WORDS["blank"]
        values = [each for each in self.values if each.strip().lower() not in no_figure]
        figures = sum(bool(_STARTS_AS_A_FIGURE.match(each)) or each == UNCALCULATED for each in values)
        return 2 * figures > len(values) and not self.is_dated and not _TIME.match(values[0].strip())

    @property
    def is_nothing(self) -> bool:
        return all(value.strip().lower() in CELL_WORDS["nothing"] for value in self.values)

    @property
    def is_dated(self) -> bool:
        return bool(self.values and DATE.match(self.values[0].strip()))

    @property
    def size(self) -> float:
        return median(map(abs, self.numbers)) if self.numbers else 0.0

    @property
    def is_whole(self) -> bool:
        return all(number.is_integer() for number in self.numbers)

    def lies_between(self, least: float, most: float) -> bool:
        return all(least <= number <= most for number in self.numbers)

    @property
    def is_in_a_foreign_unit(self) -> bool:
        label = self.label
        return (
            label.is_of_a_figure and not label.unit and not CELL_WORDS["foreign_units"].isdisjoint(label.unknown_words)
        )

    @property
    def is_in_thousands(self) -> bool:
        return "thousands" in self.label.ideas and self.is_numeric and not self.label.is_something_else

    @property
    def can_be_used(self) -> bool:
        return not (self.figure.is_small_print or self.is_in_a_foreign_unit or self.is_in_thousands)

    @property
    def possible_parts(self) -> tuple[str, ...]:
        """A column of fractions that holds 1, 2 and 3 counts quarters, or eighths."""
        is_a_count = self.is_whole and any(self.numbers) and "/" not in "".join(self.values)
        return ("quarters", "eighths") if self.part == "fraction" and is_a_count else (self.part,)

    def rethink(self, ideas: Collection[str]) -> None:
        self.label = label_of_ideas(set(ideas), self.label)


def _with_its_values(figure: LabelledFigure, values: list[str], mark: str) -> SeenFigure:
    """A unit that the values bring counts as part of the label."""
    if not values:
        return SeenFigure(figure, SOMETHING_ELSE, [], [])
    split = (split_number(each.strip().lstrip("$€£("), "." if type(each) is CellNumber else mark) for each in values)
    parts = list(filter(None, split))
    seen = SeenFigure(figure, read_label(figure.label), values, [float(number) for number, _ in parts])
    written, ideas = next((rest for _, rest in parts if rest), ""), seen.label.ideas
    if _FEET_AND_INCHES.search(values[0]) and seen.is_numeric:
        seen.written_unit = "in"
        seen.rethink(ideas if ideas & {"innage", "ullage"} else ideas | {"level"})
    elif values[0].lstrip().startswith(("$", "€", "£")) and seen.label.name != "price":
        seen.label = SOMETHING_ELSE
    elif unit := unit_named(written):
        seen.written_unit = unit
        if KIND_OF[unit] is not KIND_OF.get(seen.label.unit) and not seen.label.is_own_name:
            seen.label = seen.label._replace(units=(unit,))
            seen.rethink(ideas | {"corrected"} if "sm" in written.lower() else ideas)  # Sm³ is at the base
    return seen


def _fact_answered(seen: SeenFigure) -> str:
    """The fact about the meter that a figure's Yes and No give, or ""."""
    if not all(value.strip().lower() in CELL_WORDS["yes"] | CELL_WORDS["no"] for value in seen.values):
        return ""
    facts = meter_facts_in(f"{seen.figure.label[:200]} yes")
    return next((fact for fact, answer in facts.items() if answer == "yes"), "")


def _as_its_values_allow(seen: SeenFigure, is_in_a_list: bool) -> Label:
    """A label cannot make a number of a date, or a meter's name of a factor."""
    label, unclear = seen.label, (seen.figure.label,)
    if label.name in NAMES and seen.is_numeric and KIND_OF.get(seen.written_unit) in AMOUNTS:  # "Tank: 400 bbl"
        return SOMETHING_ELSE
    if label.is_own_name:
        return label
    if all(map(unit_named, seen.values)) and not label.is_something_else and label.name not in NAMES:
        return Label(label.ideas, ((UNIT_COLUMN,),))
    if fact := _fact_answered(seen):  # on a page, it has been read among the page's words
        return Label(meanings=((fact,),)) if is_in_a_list else SOMETHING_ELSE
    if seen.is_dated and label.name != "date":
        return Label(meanings=(("date",),), unknown_words=unclear)
    if label.name == "base" and not read_label(f"base {seen.values[0]}").base:
        return Label(label.ideas, (("temperature",),), label.units, unknown_words=unclear)
    if label.name in NAMES:
        has_decimals = any(_WITH_DECIMALS.fullmatch(each.strip()) for each in seen.values)
        is_a_figure = has_decimals and (label.is_doubtful or label.unit)
        return Label(units=label.units, unknown_words=label.unknown_words) if is_a_figure else label
    if not seen.is_numeric and all(map(liquid_named, seen.values[:5])):
        return Label(label.ideas, ((PRODUCT_NAME,),), unknown_words=unclear)
    return label


def _part_of_a_gauge(seen: SeenFigure, before: SeenFigure | None) -> str:
    label = seen.label
    if seen.written_unit or "total" in label.ideas or label.is_something_else or label.is_own_name:
        return ""
    if counted := label.ideas & {"quarters", "eighths", "sixteenths"}:
        return next(iter(counted))
    holds_fractions = "/" in "".join(seen.values) and all(_FRACTION.fullmatch(each.strip()) for each in seen.values)
    if before and before.part == "inches" and ("fraction" in label.ideas or holds_fractions):
        return "fraction"
    return {"ft": "feet", "in": "inches"}.get(label.unit, "") if len(label.units) == 1 else ""


def _join_gauges(figures: Sequence[SeenFigure]) -> None:
    """A column of inches after one of feet is of the same gauge, whatever its own header leaves out."""
    gauges: dict[object, list[SeenFigure]] = {}
    for before, seen in zip([None, *figures], figures, strict=False):
        seen.part = _part_of_a_gauge(seen, before)
        if not seen.part:
            continue
        is_smaller = before and before.part and _PARTS.index(seen.part) > _PARTS.index(before.part)
        if before and is_smaller and seen.label.side in ("", before.label.side):
            seen.label = before.label
        gauges.setdefault(seen.label.meanings, []).append(seen)
    for parts in gauges.values():
        is_a_gauge = any(name in GAUGES for meaning in parts[0].label.meanings for name in meaning)
        if not is_a_gauge or len({seen.part for seen in parts}) == 1:
            for seen in parts:
                seen.part = ""


def _pass_over_what_is_not_the_loads(figures: Sequence[SeenFigure]) -> None:
    """A truck's odometer, its loaded weight, and a lifetime totalizer beside a register that starts from zero."""
    has_a_volume = any(seen.label.name == "volume" and seen.is_numeric for seen in figures)
    has_a_tare = any(re.search(r"(?i)\btar[ae]\b", seen.figure.label) for seen in figures)
    openings = [seen for seen in figures if seen.label.name == "opening" and seen.numbers]
    registers = [seen for seen in openings if not any(seen.numbers) and "reading" not in seen.label.ideas]
    for seen in figures:
        ideas = seen.label.ideas
        is_a_weight = "weight" in ideas or KIND_OF.get(seen.label.unit) is Kind.MASS
        is_mileage = "odometer" in ideas and seen.is_whole and has_a_volume
        is_the_trucks_weight = "gross" in ideas and is_a_weight and has_a_tare
        if is_mileage or is_the_trucks_weight:
            seen.label = SOMETHING_ELSE
        elif registers and len(openings) > 1 and (seen in openings or "reading" in ideas):
            seen.label = LIFETIME_TOTALIZER


def _drop_lone_sides(figures: Sequence[SeenFigure]) -> None:
    """With no opening figure beside it, a "Final volume" is no closing one. It is then less clear what it is."""
    sided = [seen for seen in figures if seen.label.side and seen.label.is_of_a_figure and not seen.label.is_own_name]
    gaugings = [seen.label for seen in figures if seen.label.name in _OF_ONE_GAUGING and seen.is_numeric]
    has_an_opening = any(label.side == FIRST or label.name in ("opening", "tov", "gauge") for label in gaugings)
    has_two = has_an_opening and any(label.side == SECOND for label in gaugings)
    twins = Counter(seen.label.ideas - _SIDES for seen in sided)
    for seen in sided:
        label = seen.label
        is_a_lone_result = is_stated(label.name) and label.is_of_an_amount and twins[label.ideas - _SIDES] == 1
        if is_a_lone_result or (not has_two and "reading" not in label.ideas):
            seen.rethink(label.ideas - _SIDES)
            if seen.label.is_of_an_amount:
                seen.label = seen.label._replace(unknown_words=(seen.figure.label,))


def is_a_proving(table: Table) -> bool:
    of_runs = (figure.label for figure in table.figures[:_SEARCHED_FIGURES] if not figure.is_shared)
    return {proving_field(label, is_of_runs=True) for label in of_runs} >= _RUN_TEMPERATURES


def _as_in_a_proving(seen: SeenFigure) -> Label:
    """Its figures have labels of their own. Of a ticket's, only the names apply."""
    label = seen.label
    if name := proving_field(seen.figure.label, is_of_runs=not seen.figure.is_shared):
        return Label(label.ideas & {"gravity"}, ((name,),), label.units, label.base)
    if label.name in NAMES:
        return label
    is_a_factor = seen.figure.is_shared and bool(label.ideas & {"mf", "factor"}) and "other" not in label.ideas
    return Label(unknown_words=(seen.figure.label,)) if is_a_factor else Label(meanings=((IGNORE,),))


def figures_of(table: Table, decimal_mark: str) -> list[SeenFigure]:
    families = Counter(figure.label.rstrip("0123456789#") for figure in table.figures)
    figures = []
    for figure in table.figures:
        is_logged = families[figure.label.rstrip("0123456789#")] >= _TAGS_OF_A_LOGGER and table.is_list
        values = [] if is_logged else list(table.values(figure, _SAMPLED_VALUES))
        figures.append(_with_its_values(figure, values, decimal_mark))
    filled = [seen for seen in figures if seen.values]
    for seen in filled:
        seen.label = _as_its_values_allow(seen, table.is_list)
    if is_a_proving(table):
        for seen in filled:
            seen.label = _as_in_a_proving(seen)
        return figures
    _join_gauges(filled)
    _pass_over_what_is_not_the_loads(filled)
    _drop_lone_sides(filled)
    return figures
