"""Which calculation a table's labels suggest, and when another is better."""

from collections.abc import Mapping, Sequence

from vcfcore.calculations.answers import METER_FACTS
from vcfcore.reading.fields import COMPOSITE, GAUGE_PARTS, GAUGES
from vcfcore.reading.layout import Choices
from vcfcore.reading.liquids import PETROLEUM
from vcfcore.reading.proposing.context import LIFETIME_TOTALIZER, SeenFigure
from vcfcore.reading.proposing.trials import Trial
from vcfcore.worksheets.fields import squeezed

METER = "meter-ticket"
TANK = "tank-ticket"
_OF_A_METER = {"meter_factor", COMPOSITE, "pulses", "return_opening"}
_OF_A_TANK = {"tov", "closing_tov", "closing_temperature", "closing_free_water", *GAUGES, *GAUGE_PARTS}
_OF_ANY_TICKET = {"sw", "liquid", "opening", "weight", "stated_nsv", "stated_sw_volume", "stated_csw", *METER_FACTS}
_GROSS_AND_NET = {"stated_transferred_gsv", "stated_transferred_nsv"}
_OF_ONE_METHOD = {"reading": "hydrometer", "product": "aromatics", "column": "asphalt", "method": "other"}


def suggested(
    figures: Sequence[SeenFigure], liquid: Mapping[str, str], said: Mapping[str, str], choices: Choices
) -> list[str]:
    """The likeliest first. It is the simplest calculation that has a place for every clear label."""
    chosen = set(map(squeezed, choices.targets))
    labels = [
        seen.label for seen in figures if not seen.label.is_doubtful and squeezed(seen.figure.label) not in chosen
    ]
    names = {label.name for label in labels if len(label.meanings) == 1}
    names |= {*choices.targets.values(), *choices.values, *said.keys() & set(METER_FACTS)}
    by_a_field = (name for sign, name in _OF_ONE_METHOD.items() if sign in names)
    simple = liquid.get("liquid") or next(by_a_field, PETROLEUM)
    has_readings = any(label.name == "opening" and label.ideas & {"meter", "reading"} for label in labels)
    if names & _OF_A_METER or has_readings or LIFETIME_TOTALIZER in labels:
        return [METER, TANK]
    if "closing_temperature" in names:
        return [TANK]
    has_stocks = "opening" in names and "pressure" not in names and any("tank" in label.ideas for label in labels)
    if names & _OF_A_TANK or has_stocks or ("free_water" in names and "sw" not in names):
        return [TANK, METER] if names & _OF_ANY_TICKET else [TANK, simple, METER]
    return [METER, TANK] if names & _OF_ANY_TICKET or names >= _GROSS_AND_NET else [simple, METER]


def is_settled(best: Trial) -> bool:
    return best.is_borne_out and bool(best.sold) and not best.missing


def is_better(other: Trial, best: Trial) -> bool:
    """A less likely calculation is taken only if the likelier one cannot account for what is sold, and it can."""
    if not best.is_workable:
        needs_a_tank = best.worked[0].unusable == "tank"  # which the user can save
        return other.is_borne_out or (other.is_workable and not other.missing and not needs_a_tank)
    if len(other.missing) != len(best.missing):
        return len(other.missing) < len(best.missing) and other.is_borne_out
    if bool(other.sold) != bool(best.sold):
        return bool(other.sold)
    return other.is_borne_out and not best.is_borne_out
