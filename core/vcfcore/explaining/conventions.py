"""The accepted ways of working a ticket, and the search for a set of them that gives its figures.

The choices are made from the coarsest to the finest. A branch ends as soon as a stated line is further off than all
the choices that are left could move it.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from vcfcore.explaining.case import Case, Recalculation, is_amount
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.liquids.oil import NAMES, Oil
from vcfcore.liquids.oil_1952 import BOOK_SLACK
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import US_VOLUMES
from vcfcore.worksheets.lines import CLOSING, Sort, sort_of

_PLACES = {
    "4": ("factors were rounded to 4 places", 1.4),
    "5": ("factors were rounded to 5 places", 1.4),
    "none": ("factors were not rounded", 1.6),
    "5sig": ("factors were rounded to 5 significant figures", 2.2),
}
_ROUNDING = {"each": "each volume was rounded before the next line", "final": "volumes were chained unrounded"}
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
_PER_LINE_LEFT = 1.0
SELDOM = 4.5  # the rarity from which a convention is no likelier than a slip


class _Choice(NamedTuple):
    options: list[Assumption]
    reach: float  # the most that it moves a factor or a volume, as a share of it
    touches: Callable[[str], bool] = lambda name: name.removeprefix(CLOSING) not in _AS_TYPED


def _options(case: Case, field: str, cause: str, offered: Mapping[str, tuple[str, float]]) -> list[Assumption]:
    if field not in case.entries.fields or not case.entries.fields[field].applies_to(case.texts):
        return []
    others = [
        to for to in offered if to != case.entries.choice(field) and to in (case.entries.fields[field].choices or ())
    ]
    return [Assumption(cause, offered[to][0], {field: to}, rarity=offered[to][1]) for to in others]


def _meters(case: Case) -> Iterator[_Choice]:
    """The figures cannot show a compensated register or a composite factor, so the words say what to look for."""
    if "ccf" not in case.sheet and "ccfm" not in case.sheet:
        return
    words = "the meter's register is temperature-compensated (see that the ticket says so)"
    yield _Choice(_options(case, "compensated", "compensated", {"yes": (words, SELDOM + 1)}), math.inf)
    if "ccfm" in case.sheet:
        averages = {f"average-{what}": (f"the runs were averaged by their {what}", 1.0) for what in ("factor", "data")}
        yield _Choice(_options(case, "method", "rounding-order", averages), 2e-4)
    elif case.sheet["cpl"].exact != 1 and "meter_factor" in case.texts:
        words = "the meter factor is a composite one that already holds CPL (see that the proving says so)"
        yield _Choice(_options(case, "composite", "composite", {"yes": (words, SELDOM)}), math.inf)


def _editions(case: Case) -> Iterator[_Choice]:
    liquid = case.liquid
    if not isinstance(liquid, Oil):
        return
    editions = {"1980": ("the 1980 tables were used", 1.2), "1952": ("the 1952 tables were used", SELDOM + 0.5)}
    if case.calculation.name == "petroleum":  # no other calculation tells 2004 from 2019
        editions |= {year: (f"the {year} edition was used", 1.0) for year in ("2019", "2004")}
    elif liquid.edition in editions:
        editions["2019"] = ("the 2004 or 2019 edition was used", 1.2)
    options = _options(case, "edition", "edition", editions)
    if not liquid.commodity:
        options = [
            assumption._replace(
                words=f"{assumption.words}, for {NAMES[group].lower()}",
                changes={**assumption.changes, "commodity": group},
            )
            for assumption in options
            for group in ("crude", "products")
        ]
    yield _Choice(options, 4e-4 if liquid.commodity else 5e-3)


def _tables(case: Case) -> Iterator[_Choice]:
    liquid = case.liquid
    yield _Choice(_options(case, "factor_places", "factor-places", _PLACES), 1.6e-4)
    if not isinstance(liquid, Oil):
        rows = {"printed": (_STEPS["printed"], 1.8), "": (_STEPS["none"], 1.8)}
        yield _Choice(_options(case, "input_steps", "table-cell", rows), 1e-3)
        return
    yield _Choice(_options(case, "input_steps", "table-cell", {to: (words, 1.8) for to, words in _STEPS.items()}), 6e-4)
    if any(each + "density_temperature" in case.texts for each in case.prefixes) or "reading" in case.texts:
        glass = {"yes": "applied", "no": "left out"}
        offered = {to: (f"the hydrometer's glass correction was {words}", 1.3) for to, words in glass.items()}
        yield _Choice(_options(case, "glass_correction", "glass-correction", offered), 2e-4)
    if liquid.edition == "1952" and "ctl" in case.sheet:
        ours = case.sheet["ctl"].number
        cells = [
            Assumption(
                "table-cell", f"the printed 1952 book gives {cell}, one unit from our formula", {}, {"ctl": cell}, 2.0
            )
            for cell in (ours - BOOK_SLACK, ours + BOOK_SLACK)
        ]
        yield _Choice(cells, 1.1e-4)


def _factors(case: Case) -> Iterator[_Choice]:
    options = _options(case, "factor_rounding", "factor-places", {to: (words, 1.7) for to, words in _FACTORS.items()})
    yield _Choice(options, 1.6e-4, lambda name: name == "ccf" or (is_amount(name) and name != "iv"))
    if any(each + "csw" in case.sheet and case.sheet[each + "csw"].exact != 1 for each in case.prefixes):
        offered = {to: (f"the S&W factor was rounded to {to} places", 1.3) for to in "45"}
        options = _options(case, "csw_places", "factor-places", offered)
        yield _Choice(options, 6e-5, lambda name: name.endswith(_AFTER_CSW) or name.startswith("in_"))


def _weights(case: Case) -> Iterator[_Choice]:
    in_volumes = any(name in case.texts for name in ("roof_weight", "weight", "density_in"))

    def touches(name: str) -> bool:
        return in_volumes or sort_of(name) is Sort.MASS

    if any(map(touches, case.stated)):
        methods = {
            to: (f"the weight in air was found by {name}", 2.4 if to == "table11" else 1.1) for to, name in _AIR.items()
        }
        yield _Choice(_options(case, "air_method", "air-method", methods), 1e-4, touches)
        densities = {to: (f"the density that was weighed with {words}", 2.0) for to, words in _WEIGHING.items()}
        yield _Choice(_options(case, "weighing_density", "air-method", densities), 1e-4, touches)


def _volumes(case: Case) -> Iterator[_Choice]:
    ours = [line for line in case.sheet if sort_of(line.name) is Sort.VOLUME and not line.name.startswith("in_")]
    if not ours:
        return
    unit, own_places = ours[-1].unit, places_of(ours[-1].number)
    stated = [found.stated for name, found in case.stated.items() if found.stated and sort_of(name) is Sort.VOLUME]
    if any((each.unit in US_VOLUMES) != (unit in US_VOLUMES) for each in stated):
        offered = {
            to: (f"barrels are at 60 °F and m³ at the metric base, {words}", 1.0) for to, words in _BARRELS.items()
        }
        yield _Choice(_options(case, "barrels", "barrels-at-60", offered), 6e-3, is_amount)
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
    yield _Choice(_options(case, "volume_places", "rounding-order", places), 2 * coarsest / smallest, is_amount)
    orders = {to: (words, 1.0) for to, words in _ROUNDING.items()}
    yield _Choice(_options(case, "volume_rounding", "rounding-order", orders), 2 * coarsest / smallest, is_amount)


class Conventions:
    def __init__(self, case: Case) -> None:
        self._case = case
        groups = (_meters, _editions, _tables, _factors, _volumes, _weights)
        self._choices = [choice for group in groups for choice in group(case) if choice.options]
        self._reach = {name: self._reach_of(name) for name in case.stated}

    def _reach_of(self, name: str) -> list[float]:
        """For each choice, how far it and all later ones can move the line, in the ticket's unit."""
        sheet, found = self._case.sheet, self._case.stated[name]
        size = math.inf
        if found.ours is not None and (is_amount(name) or name.endswith(("ctl", "cpl", "ccf", "ctpl", "vcf"))):
            size = float(abs(found.ours))
            if sort_of(name) is Sort.MASS or ("roof" in sheet and sheet["roof"].exact):
                size *= 6  # a step of gravity moves these far more than it moves a factor
            if name.startswith("transferred_") and sheet["transferred_gsv"].exact:
                size *= (sheet["gsv"].exact + sheet["closing_gsv"].exact) / sheet["transferred_gsv"].exact
            if name.endswith(("sw_volume", "roof")) or name.startswith("in_") or not size:
                size = math.inf
        step = float(self._case.step_of(name))
        moves = [choice.reach * size if choice.touches(name) else 0.0 for choice in self._choices]
        moves = [0.0 if choice.reach == math.inf else move for choice, move in zip(self._choices, moves, strict=True)]
        return [rest + step if (rest := sum(moves[at:])) else 0.0 for at in range(len(moves))]

    def fitting(
        self,
        hypothesis: Hypothesis,
        names: Sequence[str],
        most: float,
        runs: int,
        margin: float = 0.0,
        seldom: bool = True,
    ) -> list[Hypothesis]:
        """The faults under each set of conventions that gives these lines, the commonest first.

        None is rarer than `most`, nor by more than `margin` than the first, and the search ends after so many `runs`.
        Without `seldom`, the conventions that are seldom met stay as the hypothesis has them.
        """
        case, found, order = self._case, list[Hypothesis](), count()
        kept = (
            () if seldom else tuple(assumption for assumption in hypothesis.conventions if assumption.rarity >= SELDOM)
        )
        taken, last_run = {name for assumption in kept for name in assumption.changes}, len(case.runs) + runs
        useful = [at for at, choice in enumerate(self._choices) if any(map(choice.touches, names))]
        start = Hypothesis(kept, hypothesis.faults)
        waiting: list[tuple[float, int, Hypothesis, int, Recalculation | None]] = [(0.0, 0, start, 0, None)]
        while waiting and len(case.runs) <= last_run:
            _, _, chosen, first, parent = heappop(waiting)
            rarity = chosen.conventions_rarity
            if rarity > most:
                continue
            worked = case.worked(chosen)
            if not worked.lines or (parent and _is_idle(parent, worked, chosen.conventions[-1])):
                continue
            gaps = [(self._reach[name], float(abs(gap))) for name in names if (gap := worked.gap(name))]
            if not gaps:
                found.append(chosen)
                most = min(most, rarity + margin)
                continue
            for at in (at for at in useful if at >= first):
                is_in_reach = all(gap <= reach[at] > 0 for reach, gap in gaps)
                for assumption in self._choices[at].options:
                    if (
                        seldom if assumption.rarity >= SELDOM else is_in_reach
                    ) and not taken & assumption.changes.keys():
                        other = Hypothesis((*chosen.conventions, assumption), chosen.faults)
                        # Fewer lines left to correct goes first, and so does a seldom convention that corrects some.
                        rank = rarity + min(assumption.rarity, 1.5) + _PER_LINE_LEFT * len(gaps)
                        heappush(waiting, (rank, next(order), other, at + 1, worked))
        return sorted(
            (each for each in found if each.conventions_rarity <= most), key=lambda each: each.conventions_rarity
        )


def _is_idle(before: Recalculation, after: Recalculation, assumption: Assumption) -> bool:
    """Whether a choice changed nothing. An edition and the places of volumes may yet do so with a later one."""
    if assumption.changes.keys() & {"edition", "volume_places"} or before.barrels_per_m3 != after.barrels_per_m3:
        return False
    lines = before.lines
    return all(
        line.value == old.value and (line.unrounded == old.unrounded or sort_of(name) in (Sort.MEASURE, Sort.WORD))
        for name, line in after.lines.items()
        if (old := lines.get(name))
    )
