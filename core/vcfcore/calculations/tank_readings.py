"""A tank's gauge, trim and list as they are entered, and the volume that is looked up from them."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.quantities.attitude import LIST, TRIM, Tilt
from vcfcore.quantities.parsing import with_fraction
from vcfcore.quantities.units import Quantity, resized
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Steps

# Can be forced like a line, to follow a correction that was left out or given the wrong sign.
TRIM_AS_USED = "trim_as_used"
LIST_AS_USED = "list_as_used"
TYPED_CORRECTIONS = ("gauge_correction", "volume_correction")
AS_USED = {TRIM: TRIM_AS_USED, LIST: LIST_AS_USED}
GAUGE_PLACES = {"mm": 1, "cm": 2, "m": 4, "in": 3, "ft": 4}  # a tenth of a millimetre, or about that
_DRAFTS_DIFFER_M = Decimal("0.1")  # not from a standard: the marks are seldom at the perpendiculars


class Shown(NamedTuple):
    """A figure on the way from a gauge to its volume, which becomes a line."""

    line: str
    figure: Quantity
    source: str
    places: int | None = None  # those of the ticket's volumes


class Looked(NamedTuple):
    volume: Quantity
    source: str
    innage: Decimal | None = None
    is_typed: bool = False
    notices: tuple[str, ...] = ()
    shown: tuple[Shown, ...] = ()


def level_in(entries: Entries, name: str) -> Quantity:
    if name in entries and "gauge_fraction" in entries:
        entries = entries.changed({name: with_fraction(entries.texts[name], entries.texts["gauge_fraction"])})
    return entries.amount(name)


def _trim_by_the_drafts(entries: Entries) -> Quantity | None:
    if "draft_forward" not in entries and "draft_aft" not in entries:
        return None
    aft = entries.amount("draft_aft")
    return Quantity(aft.number - entries.amount_in("draft_forward", aft.unit), aft.unit)


def tilt_in(entries: Entries, tilt: Tilt) -> Quantity | None:
    """The trim or the list, or None where it is not given. A trim that is not typed comes from the drafts."""
    if tilt.name in entries:
        return entries.quantity(tilt.name)
    return _trim_by_the_drafts(entries) if tilt is TRIM else None


def check_the_attitude(entries: Entries, steps: Steps) -> None:
    """A trim or list must be readable even where the volume is typed, for it is printed."""
    trim, by_the_drafts = tilt_in(entries, TRIM), _trim_by_the_drafts(entries)
    tilt_in(entries, LIST)
    if trim and by_the_drafts and abs(resized(*trim, "m") - resized(*by_the_drafts, "m")) > _DRAFTS_DIFFER_M:
        steps.notices.append(
            f"The drafts give {TRIM.in_words(by_the_drafts)}, not the {TRIM.in_words(trim)} typed, which is used. "
            "Check both."
        )


def refusal_of(entries: Entries, tilt: Tilt, complaint: str) -> Exception:
    if tilt.name in entries:
        return entries.error(tilt.name, complaint)
    trim = tilt_in(entries, TRIM)
    assert trim
    return entries.error("draft_aft", f"gives a trim of {TRIM.in_words(trim)}, which {complaint}")
