"""A survey's TCV, GSV and NSV in all the usual units. Barrels and gallons are at 60 °F, and m³ at the metric base."""

from collections.abc import Sequence
from decimal import Decimal

from vcfcore.calculations.amounts import OTHER_VOLUMES, OTHER_WEIGHTS
from vcfcore.liquids.liquid import BASES
from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import US_VOLUMES, resized
from vcfcore.worksheets.lines import (
    CLOSING,
    SUMMARISED,
    result_prefix,
)
from vcfcore.worksheets.worksheet import Part, Steps, filled_or_all

SUMMARY_LINES = tuple(start + name for start in SUMMARISED.values() for name in (*OTHER_VOLUMES, *OTHER_WEIGHTS))


def mean_barrels_per_m3(parts: Sequence[Part], sides: Sequence[str]) -> Decimal | None:
    """Of the stock, or of what was moved: each tank's Table 52 factor counts by its volume. None if one has none."""
    filled = filled_or_all(parts)
    ratios = {part.barrels_per_m3[side] for part in filled for side in sides}
    if None in ratios:
        return None
    if len(ratios) == 1:
        return ratios.pop()
    barrels = cubic_metres = Decimal(0)
    for part in filled:
        for side in sides:
            line, ratio = part.lines[part.prefix + side + "gsv"], part.barrels_per_m3[side]
            assert ratio
            volume_m3 = resized(line.number, line.unit, "m3")
            if part.base == "60F":
                volume_m3 = resized(line.number, line.unit, "bbl") / ratio
            moved_m3 = volume_m3 if side == CLOSING or len(sides) == 1 else -volume_m3
            barrels, cubic_metres = barrels + moved_m3 * ratio, cubic_metres + moved_m3
    return barrels / cubic_metres if cubic_metres else filled[0].barrels_per_m3[""]


def gross_over_net(parts: Sequence[Part], sides: Sequence[str], is_by_weight: bool) -> Decimal:
    """What the GSV weighs, as a multiple of what the NSV does. Each tank counts by its own density and S&W."""
    gross = net = Decimal(0)
    for part in parts:
        for side in sides:
            gsv, nsv = (part.lines[part.prefix + side + name] for name in ("gsv", "nsv"))
            weight = part.lines.get(part.prefix + side + "mass_vacuo") if is_by_weight else None
            amount = resized(weight.number, weight.unit, "kg") if weight else resized(nsv.number, nsv.unit, "m3")
            amount = amount if side == CLOSING or len(sides) == 1 else -amount
            gross, net = gross + (amount * gsv.number / nsv.number if nsv.number else 0), net + amount
    return gross / net if net else Decimal(1)


def size_across(unit: str, base: str, wanted: str, barrels_per_m3: Decimal | None) -> Decimal | None:
    """What turns a volume at the survey's base into another unit at its own."""
    if (wanted in US_VOLUMES) == (base == "60F"):
        return resized(Decimal(1), unit, wanted)
    if barrels_per_m3 is None:
        return None
    if base == "60F":
        return resized(resized(Decimal(1), unit, "bbl") / barrels_per_m3, "m3", wanted)
    return resized(resized(Decimal(1), unit, "m3") * barrels_per_m3, "bbl", wanted)


def _add_volumes(steps: Steps, total: str, start: str, base: str, barrels_per_m3: Decimal | None) -> None:
    line = steps.lines[total]
    metric_base = "15C" if base == "60F" else base
    for name, unit in OTHER_VOLUMES.items():
        size = size_across(line.unit, base, unit, barrels_per_m3)
        at_base = BASES["60F" if unit in US_VOLUMES else metric_base]
        if size is not None:
            steps.add(
                start + name, line.number * size, unit, "", f"{line.text} × {brief(size, 9)}, at {at_base}".__str__
            )


def _add_weights(steps: Steps, side: str, start: str, gross_share: Decimal) -> None:
    for name, (where, unit) in OTHER_WEIGHTS.items():
        if weight := steps.lines.get(f"{side}mass_{where}"):
            size = resized(Decimal(1), weight.unit, unit) * gross_share
            steps.add(start + name, weight.number * size, unit, "", f"{weight.text} × {brief(size, 9)}".__str__)


def add_summary(steps: Steps, base: str, barrels_per_m3: Decimal | None, gross_share: Decimal) -> None:
    """Of what was transferred, if there are two gaugings. Free water has no known density, and is not weighed."""
    side = result_prefix(steps.lines)
    has_water = steps.lines[side + "tcv"].value != steps.lines[side + "gsv"].value
    for name, start in SUMMARISED.items():
        _add_volumes(steps, side + name, start, base, barrels_per_m3)
        if name != "tcv" or not has_water:
            _add_weights(steps, side, start, Decimal(1) if name == "nsv" else gross_share)
