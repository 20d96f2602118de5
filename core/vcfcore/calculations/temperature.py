"""The temperature and its factor: from the entry, or from the ticket's own factor where it prints no temperature."""

from vcfcore.liquids.liquid import Factor, Liquid, stated_ctl_field
from vcfcore.quantities.figures import places_of, rounded, split_number
from vcfcore.quantities.units import Quantity
from vcfcore.standards.values import root_between
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Steps

_FEWEST_PLACES = 4  # shown of a factor that was typed with fewer


def read_temperature(liquid: Liquid, entries: Entries, steps: Steps) -> tuple[float, Factor]:
    """The temperature on the base's scale, and CTL."""
    if "temperature" not in entries and (name := stated_ctl_field(entries, steps.prefix)):
        return _implied_by(name, liquid, entries, steps)
    degrees = liquid.read_temperature(entries, steps)
    return degrees, liquid.table_ctl(entries, degrees, steps)


def _implied_by(name: str, liquid: Liquid, entries: Entries, steps: Steps) -> tuple[float, Factor]:
    """Many bunker notes print a factor and no temperature. The later lines can still be checked from it."""
    parts = split_number(entries.texts[name], entries.decimal_mark)
    if parts is None or parts[1]:
        raise entries.error(name, "is not a factor. Type it as it is on the ticket, or type the temperature.")
    stated, limits = parts[0], liquid.temperatures
    degrees = root_between(lambda each: liquid.ctl(each) - float(stated), limits.low, limits.high)
    if degrees is None:
        raise entries.error(
            name, f"is not this liquid's factor anywhere from {limits.described()}. Check it, or type the temperature."
        )
    implied = Quantity(rounded(degrees, 1), liquid.base.scale)
    notice = f"There is no temperature, so the factor {stated} itself was not checked. It implies {implied}."
    steps.assumed = {**steps.assumed, name.removeprefix(STATED): notice}
    steps.notices.append(notice)
    words = f"The ticket's own, not checked. It implies {implied}"
    return degrees, Factor(float(stated), "", words.__str__, max(places_of(stated), _FEWEST_PLACES))


def places_for(ctl: Factor, convention: str) -> str:
    """How CTL is rounded before use: by the convention, unless it is the ticket's own figure."""
    return convention if ctl.printed_places is None else str(ctl.printed_places)
