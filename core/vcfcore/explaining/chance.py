"""Whether a match found among many tries means anything."""

from collections.abc import Iterable
from decimal import Decimal

from vcfcore.explaining.trials import Case
from vcfcore.worksheets.lines import Sort, sort_of

_LARGEST_CHANCE = Decimal("0.02")


def is_more_than_chance(case: Case, shifts: Iterable[Decimal]) -> bool:
    """`shifts` are what the tries do to the target.

    A difference of size d could as well have been any figure from d/2 to 2d, up or down. The share of those
    figures that some try lands on is the chance of an accident. Each further factor or density that must match too
    makes it ten times smaller; further volumes do not, since they follow from one another.
    """
    target = case.target
    size = abs(target.difference)
    if not size:
        return False
    step = target.last_place
    if "tolerance" in case.texts and target.ours:  # a try then lands on a whole window of figures
        step = max(step, min(size / 5, abs(target.ours) * case.entries.amount("tolerance", "%").number / 50))
    rivals = sum(size / 2 <= abs(shift) <= 2 * size for shift in shifts)
    others = [found.line.name for found in case.differences if found is not target]
    witnesses = sum(sort_of(name) in (Sort.FACTOR, Sort.MEASURE) and "ccf" not in name for name in others)
    return bool(rivals * step / (3 * size * 10**witnesses) <= _LARGEST_CHANCE)
