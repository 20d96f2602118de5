"""The accepted methods of working a ticket. Each changes how a correction is tabulated or rounded."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from vcfcore.explaining.case import Case, is_amount
from vcfcore.explaining.causes import Assumption
from vcfcore.explaining.evidence import SMALL_SHARE
from vcfcore.liquids.liquid import BASES, stated_ctl_field
from vcfcore.liquids.oil import NAMES, Oil
from vcfcore.liquids.oil_1952 import BOOK_SLACK
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import US_VOLUMES
from vcfcore.worksheets.entries import Plus
from vcfcore.worksheets.lines import (
    DIFFERENCE_LINES,
    Sort,
    at_any_gauging,
    is_in_other_units,
    name_in_prose,
    sort_of,
)
from vcfcore.worksheets.settlement import paid_on

_PLACES = {
    "4": ("factors were rounded to 4 places", 1.4),
    "5": ("factors were rounded to 5 places", 1.4),
    "none": ("factors were not rounded", 1.6),
    "5sig": ("factors were rounded to 5 significant figures", 2.2),
}
_ROUNDING = {"each": "each volume was rounded before the next line", "final": "volumes were chained unrounded"}
_CUT = {
    "volumes": ("volumes were cut, not rounded", 2.5),
    "all": ("volumes and weights were cut, not rounded", 3.2),
}
_FACTORS = {
    "each": "CTL and CPL were rounded before they were multiplied",
    "ccf": "only CCF was rounded",
    "never": "the base gravity was rounded but the factors were not",
}
_STEPS = {
    "printed": "the nearest cell of the printed table was read",
    "routine": "the inputs were first taken to the routine's steps",
    "none": "the plain formula was used, with the inputs as typed",
}
_AIR = {"11.5": "MPMS 11.5", "table56": "Table 56", "table13": "Table 13", "table11": "Table 11"}
_WEIGHING = {"": "was not rounded", "kg/m3-1": "was rounded to 0.1 kg/m³"}
_WEIGHING |= {"lb/gal-4": "was rounded to 0.0001 lb/gal", "lb/gal-3": "was rounded to 0.001 lb/gal"}
_BARRELS = {"table52": "by Table 52", "own-bases": "by the liquid's own factor"}
# Lines that no convention but the rounding of volumes can change.
_AS_TYPED = ("iv", "tov", "gauged_tov", "free_water", "shell_temperature", "ctsh", "csw", "direction", "pulses")
_AFTER_CSW = ("csw", "nsv", "sw_volume", "mass_vacuo", "mass_air")
_CTL_LINES = ("ctl", "vcf", "ctpl")
ANY_REACH = math.inf  # as a reach: the choice is tried however far off the ticket is
SELDOM = 4.5  # the rarity from which a convention is no likelier than a slip


class Choice(NamedTuple):
    """Conventions of which a ticket has one at most."""

    options: list[Assumption]
    reach: float  # the most that it moves a factor or a volume, as a share of it
    touches: Callable[[str], bool] = lambda name: at_any_gauging(name) not in _AS_TYPED
    needs: Mapping[str, str] = MappingProxyType({})  # entries without which it means nothing


def options_for(case: Case, field: str, cause: str, offered: Mapping[str, tuple[str, float]]) -> list[Assumption]:
    if field not in case.entries.fields or not case.entries.fields[field].applies_to(case.texts):
        return []
    others = [
        to for to in offered if to != case.entries.choice(field) and to in (case.entries.fields[field].choices or ())
    ]
    return [Assumption(cause, offered[to][0], {field: to}, rarity=offered[to][1]) for to in others]


def _averaging(case: Case) -> Iterator[Choice]:
    if "ccfm" in case.sheet:
        averages = {f"average-{what}": (f"the average {what} method was used", 1.0) for what in ("factor", "data")}
        yield Choice(options_for(case, "method", "rounding-order", averages), 2e-4)


def _barrels_at_60(case: Case) -> Iterator[Choice]:
    """A Celsius thermometer makes 15 °C the base unless one is chosen, but barrels and gallons are sold at 60 °F."""
    if case.is_in_barrels_at_15c:
        words = "barrels and gallons are at 60 °F, although the temperature is in °C"
        yield Choice(
            [Assumption("barrels-at-60", words, case.at_base(BASES["60F"]), rarity=1.0, is_known=True)], ANY_REACH
        )


def _editions(case: Case) -> Iterator[Choice]:
    liquid = case.liquid
    if not isinstance(liquid, Oil):
        return
    oldest = options_for(case, "edition", "edition", {"1952": ("the 1952 tables were used", SELDOM + 0.5)})
    yield Choice(oldest, ANY_REACH)
    yield from _cells_of_1952(case, is_known=not oldest or case.as_known(oldest[0]).is_known)
    editions = {"1980": ("the 1980 tables were used", 1.2)}
    if case.calculation.name == "petroleum":  # no other calculation tells 2004 from 2019
        editions |= {year: (f"the {year} edition was used", 1.0) for year in ("2019", "2004")}
    elif liquid.edition in ("1980", "1952"):
        editions["2019"] = ("the 2004 or 2019 edition was used", 1.2)
    options = options_for(case, "edition", "edition", editions)
    if not liquid.commodity:
        options = [
            each._replace(
                words=f"{each.words}, for {NAMES[group].lower()}", changes={**each.changes, "commodity": group}
            )
            for each in options
            for group in ("crude", "products")
        ]
    yield Choice(options, 4e-4 if liquid.commodity else 5e-3)


def _cells_of_1952(case: Case, is_known: bool) -> Iterator[Choice]:
    """The book can be one unit from our formula. A stated factor is allowed that by the calculation itself."""
    for prefix in case.prefixes:
        name = prefix + "ctl"
        if name in case.sheet and not stated_ctl_field(case.entries, prefix):
            words = f"the printed 1952 book's {name_in_prose(name)} is one unit {{}} the formula's"
            cells = [
                Assumption("table-cell", words.format(side), {}, {name: Plus(step)}, 2.0, is_known=is_known)
                for side, step in (("below", -BOOK_SLACK), ("above", BOOK_SLACK))
            ]
            yield Choice(cells, 1.1e-4, needs={"edition": "1952"})


def _three_places(case: Case) -> Iterator[Choice]:
    """Plain on a ticket that prints its factor so. On any other it is seldom met, and one factor in ten ends in 0."""
    stated = [found.stated.number for name, found in case.stated.items() if name.endswith(_CTL_LINES) and found.stated]
    if any(places_of(factor.normalize()) > 3 for factor in stated):
        return
    options = options_for(case, "factor_places", "factor-places", {"3": ("factors were rounded to 3 places", 2.0)})
    options += options_for(case, "ctl_places", "factor-places", {"3": ("CTL was rounded to 3 places", 2.0)})
    if stated and all(places_of(factor) == 3 for factor in stated):
        yield Choice([each._replace(is_known=True) for each in options], ANY_REACH)
    else:
        yield Choice([each._replace(rarity=SELDOM + 0.5, needs_asking=True) for each in options], ANY_REACH)


def _tables(case: Case) -> Iterator[Choice]:
    liquid = case.liquid
    yield Choice(options_for(case, "factor_places", "factor-places", _PLACES), 1.6e-4)
    if not isinstance(liquid, Oil):
        rows = {"printed": (_STEPS["printed"], 1.8), "": (_STEPS["none"], 1.8)}
        yield Choice(options_for(case, "input_steps", "table-cell", rows), 1e-3)
        return
    yield Choice(
        options_for(case, "input_steps", "table-cell", {to: (words, 1.8) for to, words in _STEPS.items()}), 6e-4
    )
    if not case.plain_entries.isdisjoint(("density_temperature", "reading")):
        glass = {"yes": "applied", "no": "left out"}
        offered = {to: (f"the hydrometer's glass correction was {words}", 1.3) for to, words in glass.items()}
        yield Choice(options_for(case, "glass_correction", "glass-correction", offered), 2e-4)


def _factors(case: Case) -> Iterator[Choice]:
    options = options_for(
        case, "factor_rounding", "factor-places", {to: (words, 1.7) for to, words in _FACTORS.items()}
    )
    yield Choice(options, 1.6e-4, lambda name: name == "ccf" or (is_amount(name) and name != "iv"))
    if any(line.exact != 1 for line in case.lines_called("csw")):
        offered = {to: (f"the S&W factor was rounded to {to} places", 1.3) for to in "45"}
        options = options_for(case, "csw_places", "factor-places", offered)
        yield Choice(
            options, 6e-5, lambda name: name.endswith(_AFTER_CSW) or is_in_other_units(name) or name in DIFFERENCE_LINES
        )


def _weights(case: Case) -> Iterator[Choice]:
    in_volumes = not case.plain_entries.isdisjoint(("roof_weight", "weight", "density_in"))

    def touches(name: str) -> bool:
        return in_volumes or sort_of(name) is Sort.MASS or name.endswith(("wcf", "_percent"))

    if any(map(touches, case.stated)):
        methods = {
            to: (f"the weight in air was found by {name}", 2.4 if to == "table11" else 1.1) for to, name in _AIR.items()
        }
        yield Choice(options_for(case, "air_method", "air-method", methods), 1e-4, touches)
        densities = {to: (f"the density that was weighed with {words}", 2.0) for to, words in _WEIGHING.items()}
        yield Choice(options_for(case, "weighing_density", "air-method", densities), 1e-4, touches)


def _volumes(case: Case) -> Iterator[Choice]:
    ours = [line for line in case.sheet if sort_of(line.name) is Sort.VOLUME and not is_in_other_units(line.name)]
    if not ours:
        return
    unit, own_places = ours[-1].unit, places_of(ours[-1].number)
    stated = [found.stated for name, found in case.stated.items() if found.stated and sort_of(name) is Sort.VOLUME]
    if any((each.unit in US_VOLUMES) != (unit in US_VOLUMES) for each in stated):
        offered = {
            to: (f"barrels are at 60 °F and m³ at the metric base, {words}", 1.0) for to, words in _BARRELS.items()
        }
        options = [each._replace(is_known=True) for each in options_for(case, "barrels", "barrels-at-60", offered)]
        yield Choice(options, 6e-3, is_amount)
    figures = [each.number for each in stated if each.unit == unit]
    rarities = {places_of(figure): 0.6 for figure in figures}
    if len(figures) > 1:  # whole gallons, printed as 7593.00
        rarities.setdefault(max(places_of(figure.normalize()) for figure in figures), 1.5)
    if len(figures) < len(stated) or not figures:  # only a weight or another unit shows how they were rounded
        rarities.update({places: 2.0 for places in (0, 1, 2, 3) if abs(places - own_places) == 1})
    places = {
        str(kept): (f"volumes were kept to {kept} decimal{'' if kept == 1 else 's'}", rarity)
        for kept, rarity in sorted(rarities.items())
        if kept != own_places and kept <= 6
    }
    sizes = [abs(line.exact) for line in ours if line.exact and line.name.endswith(("gsv", "standard_volume"))]
    smallest = min(sizes, default=1.0)
    coarsest = 10.0 ** -min([own_places, *map(int, places)])
    yield Choice(options_for(case, "volume_places", "rounding-order", places), 2 * coarsest / smallest, is_amount)
    yield Choice(options_for(case, "last_digit", "rounding-order", _CUT), 2 * coarsest / smallest, is_amount)
    orders = {to: (words, 1.0) for to, words in _ROUNDING.items()}
    yield Choice(options_for(case, "volume_rounding", "rounding-order", orders), 2 * coarsest / smallest, is_amount)


def _last_digit_of_weight(case: Case) -> Iterator[Choice]:
    """An order is often for round tonnes, and its volume is worked back from them and rounded."""
    weights = [found for name, found in case.stated.items() if sort_of(name) is Sort.MASS]
    names = tuple(found.line.name for found in weights if found.ours and found.last_place <= SMALL_SHARE * found.ours)
    if names and paid_on(case.sheet):
        words = "the weight was rounded another way, by one unit of its last digit"
        yield Choice([Assumption("rounding-order", words, rarity=3.5, last_digit=names)], 1e-9, names.__contains__)


def _corrected_gauges(case: Case) -> Iterator[Choice]:
    if case.lines_called("corrected_gauge"):
        offered = {"as-read": ("the corrected gauge was rounded as the gauge was read", 1.0)}
        yield Choice(options_for(case, "gauge_rounding", "rounding-order", offered), ANY_REACH, is_amount)


def allowed_choices(case: Case, choices: Iterable[Choice]) -> list[Choice]:
    allowed = []
    for choice in choices:
        if options := [case.as_known(option) for option in choice.options if case.allows(option)]:
            allowed.append(choice._replace(options=options))
    return allowed


def choices_for(case: Case) -> list[Choice]:
    """All that this ticket leaves room for, from the coarsest to the finest."""
    coarse = (_barrels_at_60, _corrected_gauges, _editions, _three_places, _tables, _averaging)
    groups = (*coarse, _factors, _volumes, _weights, _last_digit_of_weight)
    return allowed_choices(case, (choice for group in groups for choice in group(case)))
