"""The vessel's figure against the shore's, without and with the vessel experience factor."""

from decimal import Decimal

from vcfcore.calculations.calculation import Example
from vcfcore.calculations.surveys.numbered_calculation import NumberedCalculation
from vcfcore.calculations.surveys.voyages import (
    CLAUSE,
    OPERATIONS,
    VOYAGES,
    amount_field,
    amount_like,
    vef_of_the_voyages,
)
from vcfcore.errors import InputError
from vcfcore.liquids.fields import CONVENTIONS
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.figures import places_of, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import PLACES, US_VOLUMES, Kind, Quantity
from vcfcore.standards import surveys
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.lines import DIFFERENCE_LINES
from vcfcore.worksheets.worksheet import Basis, Steps

SHIP_AND_SHORE = "Ship against shore"
VEF_AS_USED = "vef_as_used"  # can be forced like a line
_METHOD = "Vessel against shore, with the VEF after MPMS 17.9 (primary method)"
# Not from a standard: beyond these an entry is a slip.
_VEFS = Limits(0.95, 1.05, "", "vessel experience factors that this program accepts")
_LARGE_DIFFERENCE_PERCENT = 10
_MOST_PLACES = 6

COMPARISON_FIELDS = (
    amount_field("shore", "Shore figure", "The bill of lading, outturn or delivery note.", SHIP_AND_SHORE),
    Field("vef", "VEF", Kind.NUMBER, "The vessel experience factor. Empty takes it from the voyages.", SHIP_AND_SHORE),
    Field("limit", "Limit", Kind.PERCENT, "The contract's limit for a protest, such as 0.30 %.", SHIP_AND_SHORE),
    Field(
        "operation",
        "This operation",
        Kind.CHOICE,
        "Voyages that are marked as the other kind are dropped from the VEF.",
        SHIP_AND_SHORE,
        OPERATIONS,
    ),
    Field(
        "vef_places",
        "VEF decimals",
        Kind.CHOICE,
        "How a VEF that is found from voyages is rounded before use.",
        CONVENTIONS,
        {"4": "4 places", "5": "5 places"},
        str(surveys.VEF_PLACES),
        rare=True,
    ),
    Field(
        "difference_as",
        "Difference",
        Kind.CHOICE,
        "Which figure is taken from which.",
        CONVENTIONS,
        {"vessel-shore": "Vessel minus shore", "shore-vessel": "Shore minus vessel"},
        "vessel-shore",
        rare=True,
    ),
)
LINES = ("mean_ratio", "qualifying", "voyages_vef", "vef", *DIFFERENCE_LINES, "limit_verdict")


def read_vef(entries: Entries, steps: Steps) -> Decimal | None:
    """A typed VEF is used before that of the voyages."""
    if "vef" not in entries:
        return vef_of_the_voyages(entries, steps, "vef")
    of_the_voyages, typed = vef_of_the_voyages(entries, steps, "voyages_vef"), entries.checked("vef", _VEFS).number
    if of_the_voyages not in (None, typed):
        steps.notices.append(f"The voyages give a VEF of {of_the_voyages}, not the {typed} typed, which is used.")
    if surveys.is_gross_error(typed):
        steps.notices.append(f"A VEF of {typed} cannot come from ratios between 0.98 and 1.02. Check it.")
    places = min(max(places_of(typed), surveys.VEF_PLACES), _MOST_PLACES)
    return steps.factor("vef", typed, str(places), "", lambda: "As typed")


def _add_difference(
    entries: Entries, steps: Steps, names: tuple[str, str], vessel: Decimal, shore: Quantity
) -> Decimal:
    """Adds it as an amount and in percent of the shore figure, and returns the latter."""
    is_reversed = entries.choice("difference_as") == "shore-vessel"
    first, second = (shore.number, vessel) if is_reversed else (vessel, shore.number)
    places = min(max(places_of(vessel), places_of(shore.number), PLACES[shore.unit]), _MOST_PLACES)
    amount = steps.add(names[0], first - second, shore.unit, "", f"{first:f} − {second:f}".__str__, places).number
    source = f"{amount:f} / {shore.number:f} × 100"
    return steps.add(names[1], 100 * amount / shore.number, "%", "", source.__str__, surveys.PERCENT_PLACES).number


def _hold_against_the_limit(entries: Entries, steps: Steps, plain: Decimal, with_vef: Decimal | None) -> None:
    """With a VEF, it is the corrected difference that counts."""
    limit = entries.amount("limit", "%").number
    judged, how = (plain, "") if with_vef is None else (with_vef, " with the VEF")
    is_beyond = abs(judged) > limit
    steps.word(
        "limit_verdict", "beyond" if is_beyond else "within", "", f"{abs(judged)} %{how} against {limit} %".__str__
    )
    if is_beyond:
        steps.notices.append(
            f"A finding about the cargo, and no fault in the arithmetic: the difference{how}, {judged} %, is beyond "
            f"the limit of {limit} %."
        )
    elif abs(plain) > limit:
        steps.notices.append(
            f"The difference is within the limit of {limit} % only with the VEF. Without it, it is {plain} %."
        )


def shore_figure(entries: Entries) -> Quantity:
    shore = entries.amount("shore")
    if not shore.number:
        raise entries.error("shore", "must be above 0. Type the shore's figure, or clear it.")
    return shore


def add_comparison(entries: Entries, steps: Steps, vessel: Decimal, vef: Decimal | None) -> None:
    """`vessel` is in the unit of the shore figure."""
    shore, with_vef = shore_figure(entries), None
    plain = _add_difference(entries, steps, ("difference", "difference_percent"), vessel, shore)
    if vef is not None:
        places, source = places_of(steps.lines["difference"].number), f"{vessel:f} / {vef:f}"
        corrected = vessel / steps.as_used(vef, VEF_AS_USED)
        line = steps.add("corrected", corrected, shore.unit, CLAUSE, source.__str__, places)
        with_vef = _add_difference(entries, steps, ("corrected_difference", "corrected_percent"), line.number, shore)
    if abs(plain) > _LARGE_DIFFERENCE_PERCENT:
        steps.notices.append(f"The two figures are more than {_LARGE_DIFFERENCE_PERCENT} % apart. Check their units.")
    if "limit" in entries:
        _hold_against_the_limit(entries, steps, plain, with_vef)


def _work(entries: Entries, steps: Steps) -> Basis:
    vef = read_vef(entries, steps)
    if "qualifying" in steps.lines and entries.texts.keys().isdisjoint(("vessel", "shore")):
        return Basis(_METHOD, "", tuple(name for name in ("qualifying", "vef") if name in steps.lines))
    typed, unit = entries.amount("vessel"), shore_figure(entries).unit
    vessel = amount_like(entries, "vessel", unit)
    if typed.unit != unit:
        vessel = rounded(vessel, PLACES[unit])
    if (typed.unit in US_VOLUMES) != (unit in US_VOLUMES):
        steps.notices.append(
            "The two volumes are converted by size alone. If one is at 60 °F and the other at 15 °C, that is 0.03 to "
            "0.08 % out: type both in one unit."
        )
    add_comparison(entries, steps, vessel, vef)
    return Basis(_METHOD, "", ("difference",) if vef is None else ("difference", "corrected_difference"))


def _no_liquid(entries: Entries) -> Liquid:
    raise InputError("calculation", "ship-shore has no liquid, and so no curve. Use a standard's calculation.")


_EXAMPLE_VOYAGES_T = (
    # The vessel's figure and the shore's.
    ("29874.210", "29820.550"),
    ("24410.875", "24371.300"),
    ("31002.640", "30935.115"),
    ("18250.300", "18702.880"),
    ("27655.905", "27611.240"),
    ("30218.115", "30031.470"),
    ("22986.470", "22940.905"),
)


def _example_voyages() -> dict[str, str]:
    fields = {}
    for number, (vessel_t, shore_t) in enumerate(_EXAMPLE_VOYAGES_T, 1):
        fields[f"voyage{number}_vessel"] = f"{vessel_t} t"
        fields[f"voyage{number}_shore"] = f"{shore_t} t"
    return fields


CALCULATION = NumberedCalculation(
    "ship-shore",
    (
        amount_field("vessel", "Vessel's figure", "What the vessel measured, before the VEF.", SHIP_AND_SHORE),
        *COMPARISON_FIELDS,
    ),
    LINES,
    LINES,
    _work,
    _no_liquid,
    Example(
        "made-up voyages of a product tanker",
        {
            "vessel": "30012.480 t",
            "shore": "29941.115 t",
            "limit": "0.30 %",
            **_example_voyages(),
            "stated_vef": "1.0018",
            "stated_corrected_difference": "17.440",
        },
    ),
).repeating(voyage=VOYAGES)
