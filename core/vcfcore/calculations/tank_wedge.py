"""The volume of a little liquid that lies against the aft bulkhead and does not reach the forward one."""

from decimal import Decimal

from vcfcore.calculations.tank_readings import (
    GAUGE_PLACES,
    TYPED_CORRECTIONS,
    Looked,
    Shown,
    level_in,
    refusal_of,
    tilt_in,
)
from vcfcore.quantities.attitude import LIST, TRIM
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import Quantity, resized
from vcfcore.standards import surveys
from vcfcore.worksheets.entries import Entries

_WEDGE_IS_UNCONFIRMED = (
    "The wedge formula assumes a box-shaped tank and a liquid that flows. It has one source and no printed example, "
    "so it is unconfirmed."
)


def _length_m(entries: Entries, name: str) -> Decimal:
    length = entries.amount_in(name, "m")
    if not length and name != "gauge_to_bulkhead":
        raise entries.error(name, "must be above 0. Type it from the ship's particulars.")
    return length


def _slope_of_a_wedge(entries: Entries) -> Decimal:
    trim, heel = tilt_in(entries, TRIM), tilt_in(entries, LIST)
    if trim is None:
        raise entries.missing("trim", "A wedge lies against the aft bulkhead, so it needs a trim by the stern.")
    if trim.number <= 0:
        raise refusal_of(entries, TRIM, "makes no wedge: the formula is for a trim by the stern. Use the table.")
    if heel and heel.number:
        raise entries.error("list", "cannot be used with a wedge: the formula is for a ship that is upright.")
    for name in TYPED_CORRECTIONS:
        if name in entries and entries.quantity(name).number:
            raise entries.error(name, "would correct the wedge for trim a second time. Clear it.")
    return resized(*trim, "m") / _length_m(entries, "lbp")


def as_a_wedge(entries: Entries, name: str, tank: Tank | None, as_ullage: bool) -> Looked:
    typed, slope = level_in(entries, name), _slope_of_a_wedge(entries)
    if "reference_height" not in entries and tank and tank.reference_height:
        height = resized(tank.reference_height, tank.level_unit, "m")
    else:
        height = _length_m(entries, "reference_height")
    sounding = height - resized(*typed, "m") if as_ullage else resized(*typed, "m")
    if sounding < 0:
        raise entries.error(name, f"is an ullage of more than the reference height, {brief(height, 4)} m. Check both.")
    to_bulkhead, length, breadth = (
        _length_m(entries, each) for each in ("gauge_to_bulkhead", "tank_length", "tank_breadth")
    )
    if to_bulkhead > length:
        raise entries.error("gauge_to_bulkhead", f"is more than the tank's length, {brief(length, 4)} m. Check both.")
    depth = surveys.depth_at_the_aft_bulkhead(sounding, slope, to_bulkhead, height) if sounding else sounding
    if depth < 0:
        raise entries.error(name, "gives no depth at the aft bulkhead. Check it and the distance to the bulkhead.")
    reach = surveys.wedge_length(depth, slope)
    if reach > length:
        raise entries.error(
            name,
            f"is too deep for a wedge: the liquid would reach {brief(reach, 1)} m forward in a tank "
            f"{brief(length, 2)} m long. Use the tank's table with its trim correction.",
        )
    usual_unit = "bbl" if typed.unit in ("ft", "in") else "m3"
    unit = tank.volume_unit if tank else usual_unit
    volume = Quantity(resized(surveys.wedge_volume(depth, slope, breadth), "m3", unit), unit)
    how_deep = f"{brief(sounding, 4)} + ({brief(to_bulkhead, 4)} − {brief(height, 4)} × F) × F, F = {brief(slope, 7)}"
    source = f"A wedge: {brief(depth, 6)}² × {brief(breadth, 4)} / (2 × {brief(slope, 7)}) m³"
    shown = Shown("wedge_depth", Quantity(depth, "m"), how_deep, GAUGE_PLACES["m"])
    return Looked(volume, source, notices=(_WEDGE_IS_UNCONFIRMED,), shown=(shown,))
