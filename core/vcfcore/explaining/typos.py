"""One wrong digit, or two neighbours swapped: in a figure that the ticket shows, or in one that went into it."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from vcfcore.explaining.case import Case, Recalculation
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.quantities.figures import places_of, rounded
from vcfcore.quantities.units import GRAVITY_UNITS, Quantity
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.lines import CLOSING, name_in_prose

_ENTRIES = (
    *("opening", "closing", "volume", "pulses", "meter_factor", "tov", "free_water", "weight", "prover_volume"),
    *("temperature", "density", "density_temperature", "reading", "pressure", "sw"),
    *("vessel", "shore", "vef"),
)
_CARRIED_LINES = ("ctl", "vcf", "ccf", "iv", "gov", "gsv")
# A figure that is merely a little off always has a "wrong" last digit or two. These are in units of its last place.
_LEAST_WRONG_DIGIT = 100
_LEAST_SWAP = 36
# Beyond a slip's rarity: there are hundreds of typos to try.
_DIGIT_RARITY = 4.2
_SWAP_RARITY = 3.0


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


def in_words(right: Decimal, wrong: Decimal) -> str:
    return "two digits swapped" if _is_swap(right, wrong) else "one wrong digit"


def is_telling(right: Decimal, wrong: Decimal, is_amount: bool = False) -> bool:
    """Whether a typo is too large to be a small difference that happens to look like one."""
    size = abs(wrong - right).scaleb(places_of(right))
    return size >= _LEAST_WRONG_DIGIT or (size >= _LEAST_SWAP and not is_amount and _is_swap(right, wrong))


class _Keyed(NamedTuple):
    """A figure that could have been keyed wrongly: an entry, or a line that was carried to the next."""

    name: str
    label: str
    right: Quantity
    is_line: bool

    def assumption(self, case: Case, number: Decimal) -> Assumption:
        right = self.right.number
        keying = in_words(right, number)
        words = f"{self.label} ({self.right}) was keyed as {number:f}, with {keying}"
        rarity = _SWAP_RARITY if _is_swap(right, number) else _DIGIT_RARITY
        if self.is_line:
            return Assumption("typo", words, {}, {self.name: number}, rarity, keying=keying)
        return Assumption("typo", words, {self.name: case.entries.typed(number, self.right.unit)}, rarity=rarity)


def _keyed_figures(case: Case, worked: Recalculation) -> Iterator[_Keyed]:
    for name in (each + name for each in ("", CLOSING) for name in _ENTRIES):
        if name in case.texts:
            yield _Keyed(name, f"the {entry_in_prose(case.entries, name)}", case.entries.quantity(name), False)
    for name in (each + name for each in case.prefixes for name in _CARRIED_LINES):
        if name in worked.lines and name not in case.stated:
            line = worked.lines[name]
            yield _Keyed(name, name_in_prose(name), Quantity(line.number, line.unit), True)


def entry_in_prose(entries: Entries, name: str) -> str:
    label = entries.fields[name].label.partition(",")[0]
    noun = "gravity" if entries.unit_of(name) in GRAVITY_UNITS else "density"
    return (label[0].lower() + label[1:]).replace("gravity or density", noun)


def hidden_typos(case: Case, hypothesis: Hypothesis, name: str) -> Iterator[Assumption]:
    """Typos in what went into a line. There are hundreds, so only those that should land near it are given."""
    worked = case.worked(hypothesis)
    wanted = worked.gap(name)
    for keyed in _keyed_figures(case, worked):
        right = keyed.right.number
        # The slope is taken over a step long enough for rounding not to matter.
        long_step = Decimal(10) if keyed.right.unit in ("F", "C", "API") else abs(right) / 50
        for step in (long_step, -long_step, long_step / 100, -long_step / 100) if long_step else ():
            moved = case.worked(hypothesis.with_faults(keyed.assumption(case, right + step))).compared(name)
            if moved:
                break
        else:
            continue
        slope = (wanted - moved.difference) / step
        if slope and abs(wanted / slope) > abs(step) / 4:  # again from nearer the answer, for a group may change
            step = rounded(wanted / slope, 6)
            moved = (
                case.worked(hypothesis.with_faults(keyed.assumption(case, right + step))).compared(name)
                if step
                else None
            )
            slope = (wanted - moved.difference) / step if moved else slope
        if slope:
            misses = sorted((abs(slope * (typo - right) / wanted - 1), typo) for typo in typos_of(right))
            near = [typo for miss, typo in misses[:3] if miss < Decimal("0.5") and is_telling(right, typo)]
            yield from (keyed.assumption(case, typo) for typo in near)
