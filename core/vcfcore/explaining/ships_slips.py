"""The mistakes that are made with trim and list."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.calculations.tank_readings import AS_USED, TYPED_CORRECTIONS
from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import Assumption
from vcfcore.quantities.attitude import LIST, TRIM, Tilt
from vcfcore.quantities.figures import localised
from vcfcore.quantities.units import Quantity
from vcfcore.worksheets.entries import Times

CAUSES_ON_SHIPS = ("trim-omitted", "trim-sign")
_OPPOSITE_RARITY = 0.1  # so that entering the table on its wrong side is told first


def _the_other_way(case: Case, tilt: Tilt) -> Iterator[Assumption]:
    """The table was entered on its wrong side, which is not quite the same as the opposite correction."""
    entries, changes = case.entries, {}
    for side in case.prefixes:
        forward, aft = side + "draft_forward", side + "draft_aft"
        if side + tilt.name in entries:
            number, unit = entries.quantity(side + tilt.name)
            changes[side + tilt.name] = localised(tilt.in_words(Quantity(-number, unit)), entries.decimal_mark)
        elif tilt is TRIM and aft in entries:
            changes |= {forward: entries.texts[aft], aft: entries.texts[forward]}
    if changes:
        yield Assumption(
            "trim-sign", f"the {tilt.name} was taken with the wrong sign, as if it were the other way", changes
        )


def ships_slips(case: Case) -> Iterator[Assumption]:
    tabled = case.tank.tilt_tables if case.tank else {}
    is_typed = any(side + name in case.texts for side in case.prefixes for name in TYPED_CORRECTIONS)
    corrected = [tilt for tilt in (TRIM, LIST) if tilt in tabled or (tilt is TRIM and is_typed)]
    for tilts in [*([tilt] for tilt in corrected), *([corrected] if len(corrected) > 1 else [])]:
        keys = [side + AS_USED[tilt] for side in case.prefixes for tilt in tilts]
        shown = ("corrected_gauge", *(f"{tilt.name}_correction" for tilt in tilts))
        what = f"the correction for {' and '.join(tilt.name for tilt in tilts)}"
        nothing, opposite = dict.fromkeys(keys, Times(Decimal(0))), dict.fromkeys(keys, Times(Decimal(-1)))
        yield Assumption("trim-omitted", f"{what} was left out", {}, nothing, may_show_right=shown)
        yield Assumption("trim-sign", f"{what} was applied with the wrong sign", {}, opposite, _OPPOSITE_RARITY, shown)
    for tilt in tabled:
        yield from _the_other_way(case, tilt)
