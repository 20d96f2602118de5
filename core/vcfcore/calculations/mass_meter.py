"""A Coriolis meter's note. Its totalizers count weight in air, so it needs no density and no VCF."""

from functools import lru_cache

from vcfcore.quantities.figures import places_of
from vcfcore.quantities.parsing import trailing_unit
from vcfcore.quantities.units import PLACES, Kind, Quantity, resized
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Texts
from vcfcore.worksheets.worksheet import Basis, Steps

METERED_MASS = "metered_mass"
RETURN_READINGS = ("return_opening", "return_closing")


def has_mass_readings(texts: Texts) -> bool:
    """
    >>> has_mass_readings({"opening": "2383305.0 t"}), has_mass_readings({"opening": "125000 bbl"})
    (True, False)
    """
    reading = texts.get("opening") or texts.get("closing")
    if not reading:
        return not texts.keys().isdisjoint(RETURN_READINGS)
    return _is_weight(reading)


@lru_cache(maxsize=16)  # each field of a ticket asks whether it applies
def _is_weight(reading: str) -> bool:
    return trailing_unit(reading, Kind.MASS) is not None and trailing_unit(reading, Kind.VOLUME) is None


def _counted(entries: Entries, opening_name: str, closing_name: str, unit: str) -> tuple[Quantity, str]:
    """What one totalizer counted, and its working."""
    for name in (opening_name, closing_name):
        if entries.fields[name].kind_of(entries.texts.get(name, "")) is not Kind.MASS and name in entries:
            raise entries.error(name, "is no weight. A mass meter's readings are all weights, such as 2383305.0 t.")
    opening, closing = (resized(*entries.amount(name), unit) for name in (opening_name, closing_name))
    if closing < opening:
        raise entries.error(closing_name, "is below the opening reading. Check both readings.")
    return Quantity(closing - opening, unit), f"{closing:f} − {opening:f}"


def work_mass_meter(entries: Entries, steps: Steps) -> Basis:
    """delivered = (closing − opening) − (return closing − return opening)"""
    unit = entries.amount("opening").unit
    (delivered, _), working = _counted(entries, "opening", "closing", unit)
    typed_places = places_of(entries.amount("opening").number)
    if any(name in entries for name in RETURN_READINGS):
        (returned, _), return_working = _counted(entries, *RETURN_READINGS, unit)
        if returned > delivered:
            raise entries.error("return_closing", "returns more than was delivered. Check the four readings.")
        delivered, working = delivered - returned, f"({working}) − ({return_working})"
    steps.add(METERED_MASS, delivered, unit, "", working.__str__, max(PLACES[unit], typed_places))
    return Basis("Mass meter, in air", "", (METERED_MASS,))
