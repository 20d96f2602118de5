"""One wrong digit, or two neighbours swapped: in a figure that the ticket shows, or in one that went into it."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.explaining.chance import is_more_than_chance
from vcfcore.explaining.trials import Case, Trial
from vcfcore.liquids.fields import SAMPLE
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import Quantity
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.lines import CLOSING, Sort, name_in_prose, sort_of

_ENTRIES = (
    *("opening", "closing", "volume", "pulses", "meter_factor", "tov", "free_water"),
    *("temperature", "density", "density_temperature", "reading", "pressure", "sw"),
)
_CARRIED_LINES = ("ctl", "vcf", "ccf", "iv", "gov", "gsv")
# A figure that is merely a little off always has a "wrong" last digit or two, so those are no sign of a typo.
_LEAST_TELLING = 100


class _Keyed(NamedTuple):
    """A figure that could have been keyed wrongly: an entry, or a line that was carried to the next."""

    name: str
    label: str
    right: Quantity
    is_line: bool

    def trial(self, case: Case, number: Decimal) -> Trial:
        words = f"{self.label} ({self.right}) was keyed as {number:f}, with {_in_words(self.right.number, number)}"
        if self.is_line:
            return Trial("typo", words, {}, {self.name: number})
        return Trial("typo", words, {self.name: case.entries.typed(number, self.right.unit)})


def typos_of(number: Decimal) -> set[Decimal]:
    text = f"{number:f}"
    places = [index for index, character in enumerate(text) if character.isdigit()]
    found = {text[:index] + digit + text[index + 1 :] for index in places for digit in "0123456789"}
    for left, right in pairwise(places):
        found.add(text[:left] + text[right] + text[left + 1 : right] + text[left] + text[right + 1 :])
    return {Decimal(typo) for typo in found - {text}}


def _is_swap(right: Decimal, wrong: Decimal) -> bool:
    digits = f"{right:f}".lstrip("-")
    return sorted(digits) == sorted(f"{wrong:f}".lstrip("-").zfill(len(digits)))


def _in_words(right: Decimal, wrong: Decimal) -> str:
    return "two digits swapped" if _is_swap(right, wrong) else "one wrong digit"


def _is_telling(right: Decimal, wrong: Decimal) -> bool:
    return abs(wrong - right).scaleb(places_of(right)) >= _LEAST_TELLING or _is_swap(right, wrong)


def stated_typos(case: Case) -> Iterator[Trial]:
    """The first figure that differs is ours, mistyped. It may have been copied wrongly, or carried on."""
    first = case.differences[0]
    if first.stated is None or first.ours is None or first.stated.number not in typos_of(first.ours):
        return
    name, (wrong, unit) = first.line.name, first.stated
    words = f"{name_in_prose(name)} ({first.ours:f}) was written as {wrong:f}, with {_in_words(first.ours, wrong)}"
    yield Trial("typo", words, {STATED + name: ""})
    if unit != first.line.unit or (sort_of(name) is not Sort.VOLUME and not _is_telling(first.ours, wrong)):
        return
    words += ", and carried on"
    if name in DENSITY_LINES and "density" in case.entries.fields:
        yield Trial("typo", words, dict.fromkeys(SAMPLE, "") | {"density": case.entries.typed(wrong, unit)})
    else:
        yield Trial("typo", words, {}, {name: wrong})


def _keyed_figures(case: Case) -> Iterator[_Keyed]:
    for name in (each + name for each in ("", CLOSING) for name in _ENTRIES):
        if name in case.texts:
            label = case.entries.fields[name].label.partition(",")[0]
            yield _Keyed(name, f"the {label[0].lower()}{label[1:]}", case.entries.quantity(name), False)
    for name in (each + name for each in case.prefixes for name in _CARRIED_LINES):
        if name in case.sheet and STATED + name not in case.texts:
            line = case.sheet[name]
            yield _Keyed(name, name_in_prose(name), Quantity(line.number, line.unit), True)


def _slope(case: Case, keyed: _Keyed) -> Decimal:
    """The target's change per unit of the figure, over a step long enough for rounding not to matter."""
    number = keyed.right.number
    long_step = Decimal(10) if keyed.right.unit in ("F", "C", "API") else abs(number) / 50
    for step in (long_step, -long_step, long_step / 100, -long_step / 100) if long_step else ():
        if other := case.run(keyed.trial(case, number + step)):
            return case.shift(other) / step
    return Decimal(0)


def hidden_typos(case: Case) -> Iterator[Trial]:
    """Typos in what went into the ticket. There are hundreds, so only those that should land near it are run."""
    wanted = case.target.difference
    if not wanted or not is_more_than_chance(case, [wanted] * 10):
        return
    shifts: list[Decimal] = []
    nearest = []
    for keyed in _keyed_figures(case):
        right, slope = keyed.right.number, _slope(case, keyed)
        expected = {typo: slope * (typo - right) for typo in typos_of(right) if slope and _is_telling(right, typo)}
        shifts += expected.values()
        misses = sorted((abs(shift / wanted - 1), typo) for typo, shift in expected.items())
        nearest += [(keyed, typo) for miss, typo in misses[:3] if miss < Decimal("0.4")]
    if is_more_than_chance(case, shifts):
        yield from (keyed.trial(case, typo) for keyed, typo in nearest)
