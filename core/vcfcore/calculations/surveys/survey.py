"""A survey: many tanks, their totals, the quantity transferred, and its comparison with the shore figure."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from vcfcore.calculations.amounts import barrels_per_m3
from vcfcore.calculations.calculation import Example
from vcfcore.calculations.cautions import cautions
from vcfcore.calculations.surveys import ship_shore
from vcfcore.calculations.surveys.fields import FIELDS, GRADES, TANKS, TOTAL_LINES
from vcfcore.calculations.surveys.numbered_calculation import NumberedCalculation
from vcfcore.calculations.surveys.rows import is_only_a_name, parts_of
from vcfcore.calculations.surveys.summary import (
    SUMMARY_LINES,
    add_summary,
    gross_over_net,
    mean_barrels_per_m3,
    size_across,
)
from vcfcore.calculations.surveys.totals import Totals
from vcfcore.calculations.surveys.voyages import VOYAGES
from vcfcore.errors import InputError, quoted
from vcfcore.liquids.catalogue import read_liquid
from vcfcore.liquids.liquid import BASES, Liquid
from vcfcore.quantities.figures import rounded
from vcfcore.quantities.units import KIND_OF, PLACES, Kind, resized
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import result_prefix
from vcfcore.worksheets.numbered import by_member
from vcfcore.worksheets.worksheet import Basis, Part, Steps, filled_or_all

_MOST_NAMED = 6  # tanks in one notice
_MOST_ALIKE = 2  # notices that are each told


def tanks_in_words(names: Sequence[str], word: str = "Tank") -> str:
    """
    >>> tanks_in_words(["1P"]), tanks_in_words(["1P", "1S", "2P"])
    ('Tank 1P', 'Tanks 1P, 1S and 2P')
    """
    if len(names) == 1:
        return f"{word} {names[0]}"
    last = names[-1] if len(names) <= _MOST_NAMED else f"{len(names) - _MOST_NAMED + 1} more"
    return f"{word}s {', '.join(names[: min(len(names), _MOST_NAMED) - 1])} and {last}"


def kind_of_gauges(parts: Sequence[Part]) -> str:
    """ "ullage", "innage" or "ullage and innage". Empty where every volume is typed."""
    return " and ".join(sorted({part.gauged_as for part in parts} - {""}, reverse=True))


@lru_cache(maxsize=1024)
def _without_figures(notice: str) -> str:
    return re.sub("[0-9][0-9.,]*", "", notice)


def _notices_of(parts: Sequence[Part]) -> list[str]:
    """Each once, with the tanks that have it. Of many that differ only in their figures, the first stands for all."""
    alike: dict[str, dict[str, list[str]]] = {}
    for part in parts:
        for notice in part.notices:
            alike.setdefault(_without_figures(notice), {}).setdefault(notice, []).append(part.name)
    notices = []
    for having in alike.values():
        said = [
            each if len(names) == len(parts) > 1 else f"{tanks_in_words(names)}: {each}"
            for each, names in having.items()
        ]
        others = [name for names in list(having.values())[1:] for name in names]
        notices += said if len(said) <= _MOST_ALIKE else [f"{said[0]} Likewise {tanks_in_words(others, 'tank')}."]
    return notices


def _on_the_names(entries: Entries, parts: Sequence[Part]) -> list[str]:
    names, notices = [part.name.casefold() for part in parts], []
    if len(set(names)) < len(names):
        twice = next(part.name for part in parts if names.count(part.name.casefold()) > 1)
        notices.append(f"Two rows are called {quoted(twice)}, and both are counted. Is one entered twice?")
    if any(part.is_empty for part in parts):
        owns = by_member(entries.texts, "tank").values()
        if bare := [part.name for part, own in zip(parts, owns, strict=True) if is_only_a_name(own)]:
            notices.append(f"{tanks_in_words(bare)}: There is no gauge or volume, so nothing is counted.")
    return notices


def _refuse_two_bases(filled: Sequence[Part]) -> None:
    first = filled[0]
    for part in (each for each in filled if each.base != first.base):
        raise InputError(
            part.prefix + "temperature",
            f"It is corrected to {BASES[part.base]}, and tank {first.name} to {BASES[first.base]}, so they cannot be "
            "added. Type the temperatures in one unit, or choose the base.",
        )


def _against_the_shore(entries: Entries, steps: Steps, base: str, ratio: Decimal | None) -> None:
    """A weight is set against the weight in air, and a volume against the GSV."""
    vef = ship_shore.read_vef(entries, steps)
    if "shore" not in entries:
        if "limit" in entries:
            entries.amount("limit", "%")
        return
    unit, side = ship_shore.shore_figure(entries).unit, result_prefix(steps.lines)
    line = steps.lines.get(side + ("mass_air" if KIND_OF[unit] is Kind.MASS else "gsv"))
    if line is None:
        raise entries.error("shore", "is a weight, and not every tank has a density. Type those, or a volume.")
    size = resized(Decimal(1), line.unit, unit)
    if KIND_OF[unit] is Kind.VOLUME and unit != line.unit:
        across = size_across(line.unit, base, unit, ratio) or size
        if across != size:
            steps.notices.append("Barrels and gallons are taken as at 60 °F, and m³ and litres as at the metric base.")
        size = across
    vessel = line.number if unit == line.unit else rounded(line.number * size, PLACES[unit])
    ship_shore.add_comparison(entries, steps, vessel, vef)


def _basis(entries: Entries, steps: Steps, filled: Sequence[Part]) -> Basis:
    side = result_prefix(steps.lines)
    has_nsv = STATED + side + "nsv" in entries or steps.lines[side + "nsv"].value != steps.lines[side + "gsv"].value
    results = (side + name for name in ("mass_air", "gsv", *(["nsv"] if has_nsv else [])))
    bases = [part.basis for part in filled if part.basis]
    methods = dict.fromkeys(basis.method.removeprefix("Tank ticket, with ") for basis in bases)
    method = f"Survey, with {' and '.join(methods)}" if methods else "Survey"
    tables = ", ".join(dict.fromkeys(basis.table for basis in bases))
    return Basis(method, tables, tuple(name for name in results if name in steps.lines))


def _work(entries: Entries, steps: Steps) -> Basis:
    parts = steps.parts = parts_of(entries, steps.is_a_trial)
    filled = filled_or_all(parts)
    for part in parts:
        steps.lines.update(part.lines)
        steps.lacks_a_trim |= part.lacks_a_trim
        steps.assumed = {**steps.assumed, **part.assumed} if part.assumed else steps.assumed
    steps.conventions += dict.fromkeys(words for part in filled for words in part.conventions)
    if kind := kind_of_gauges(parts):
        steps.conventions.append(f"gauges read as {kind}")
    steps.notices += (*_on_the_names(entries, parts), *_notices_of(filled))
    if not steps.is_a_trial:  # in which one tank may have been given the wrong base
        _refuse_two_bases(filled)
    base, totals = filled[0].base, Totals(entries, steps, parts)
    totals.add()
    ratio = mean_barrels_per_m3(parts, totals.sides)
    if totals.supplied:
        ratio = barrels_per_m3(totals.supplied[1], entries.texts.get("barrels", "table52"))
    steps.barrels_per_m3 = ratio if "barrels" in entries else None
    has_sediment = any(steps.lines[side + "gsv"].value != steps.lines[side + "nsv"].value for side in totals.sides)
    gross_share = gross_over_net(parts, totals.sides, not totals.supplied) if has_sediment else Decimal(1)
    add_summary(steps, base, ratio, gross_share)
    _against_the_shore(entries, steps, base, ratio)
    return _basis(entries, steps, filled)


def _first_liquid(entries: Entries) -> Liquid:
    if not by_member(entries.texts, "tank"):
        return read_liquid(entries)
    parts = parts_of(entries, is_a_trial=True)
    return read_liquid(filled_or_all(parts)[0].entries)


class _Survey(NumberedCalculation):
    def compared(self, entries: Entries, steps: Steps, stated_fields: list[str]) -> tuple[Comparison, ...]:
        """Each tank's ticket has compared its own figures."""
        others = [name for name in stated_fields if not name.startswith(STATED + "tank")]
        return (
            *(found for part in steps.parts for found in part.comparisons),
            *super().compared(entries, steps, others),
        )

    def cautions(self, entries: Entries, steps: Steps) -> list[str]:
        """Each row has its own. Only the price is the report's."""
        own = {name: text for name, text in entries.texts.items() if name in ("price", "decimal")}
        return cautions(Entries(entries.fields, own, entries.context), steps.lines)


_EXAMPLE_ROWS = (
    # Name, table volume in m³, °C; and the sheet's factor, GSV and tonnes in air.
    ("1", "3.900", "35.0", "0.9856", "3.844", "3.661"),
    ("2", "3.300", "35.0", "0.9856", "3.252", "3.097"),
    ("3", "5.570", "30.0", "0.9892", "5.510", "5.247"),
    ("4", "222.680", "35.0", "0.9856", "219.473", "209.004"),
    ("5", "4.250", "35.0", "0.9856", "4.189", "3.989"),
    ("6", "7.640", "35.0", "0.9856", "7.530", "7.171"),
    ("7", "52.280", "88.0", "0.9471", "49.514", "47.152"),
    ("8", "60.680", "92.0", "0.9441", "57.288", "54.555"),
)


def _example() -> Example:
    fields = {"commodity": "products", "edition": "1980", "input_steps": "printed", "air_method": "table56"}
    fields |= {"mass_unit": "t", "volume_rounding": "each", "density": "0.9534 kg/L"}
    for number, (name, tov_m3, celsius, *stated) in enumerate(_EXAMPLE_ROWS, 1):
        tank = f"tank{number}_"
        fields |= {tank + "name": name, tank + "tov": f"{tov_m3} m3", tank + "temperature": f"{celsius} C"}
        fields |= {STATED + tank + line: text for line, text in zip(("ctl", "gsv", "mass_air"), stated, strict=True)}
    source = "a signed bunker survey, transcribed in the GitHub repository Adrian1993-hub/SUPER-SURVEY"
    return Example(source, fields | {"stated_gsv": "350.600", "stated_mass_air": "333.876"})


_LINES = (*TOTAL_LINES, *SUMMARY_LINES, *ship_shore.LINES)
CALCULATION = _Survey("survey", FIELDS, _LINES, _LINES, _work, _first_liquid, _example()).repeating(
    tank=TANKS, grade=GRADES, voyage=VOYAGES
)
