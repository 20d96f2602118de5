"""The vessel experience factor from a list of voyages, with the reason for each one that is dropped."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.calculation import stated_field
from vcfcore.errors import InputError
from vcfcore.quantities.dates import day_of, is_day_first_among
from vcfcore.quantities.figures import brief, rounded
from vcfcore.quantities.units import KIND_OF, Kind, resized
from vcfcore.standards import surveys
from vcfcore.standards.surveys import Voyage
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED, Field
from vcfcore.worksheets.numbered import Repeat, by_member
from vcfcore.worksheets.worksheet import Steps

CLAUSE = "MPMS 17.9"
COUNTED = "counted"  # as a voyage's status
NO_VEF = "none"
OPERATIONS = {"": "Not said", "loading": "Loading", "discharge": "Discharge"}
_SPELLINGS = {"load": "loading", "l": "loading", "disch": "discharge", "discharging": "discharge", "d": "discharge"}
_MOST_LISTED = 60
_NOT_EXCLUDED = ("no", "n", "false", "0", "-")
_MERELY_EXCLUDED = ("yes", "y", "true", "1", "x")
_LAST_DIGIT = Decimal(1).scaleb(-surveys.RATIO_PLACES)
_UNCONFIRMED = (
    "The VEF follows inspectors' handbooks; MPMS 17.9 itself was not seen. Unconfirmed: its four places, and whether "
    "the first voyage after dry dock is to be excluded."
)


def amount_field(name: str, label: str, help_text: str, group: str = "") -> Field:
    return Field(name, label, Kind.VOLUME, help_text, group, other_kind=Kind.MASS)


VOYAGE_FIELDS = (
    Field("name", "Voyage", Kind.TEXT, "Its number, port or cargo."),
    Field("date", "Date", Kind.TEXT, "Needed only to find the latest 20 among more."),
    Field("operation", "Operation", Kind.CHOICE, "Loading or discharge.", "", OPERATIONS, former_labels=_SPELLINGS),
    amount_field("vessel", "Vessel", "The vessel's TCV, as a volume or a weight."),
    amount_field("on_board", "OBQ or ROB", "On board before loading, or remaining after discharge. It is deducted."),
    amount_field("shore", "Shore", "The bill of lading or the outturn."),
    Field("excluded", "Excluded", Kind.TEXT, "Yes or the reason, such as no shore measurement or before new tables."),
)
VOYAGES = Repeat(_MOST_LISTED, {field.name: field for field in (*VOYAGE_FIELDS, stated_field("ratio"))})


class _Listed(NamedTuple):
    prefix: str
    figures: Voyage | None  # an excluded voyage may lack one
    why_dropped: str


def _why_excluded(own: dict[str, str]) -> str:
    reason = own.get("excluded", "no")
    if reason.lower() in _NOT_EXCLUDED:
        return ""
    return "excluded" if reason.lower() in _MERELY_EXCLUDED else f"excluded: {reason}"


def amount_like(entries: Entries, name: str, unit: str) -> Decimal:
    """An entry in that unit, which must be of its kind."""
    amount = entries.amount(name)
    if KIND_OF[amount.unit] is not KIND_OF[unit]:
        raise entries.error(
            name, f"is a {KIND_OF[amount.unit].value}, but is set against a {KIND_OF[unit].value}. Type both alike."
        )
    return resized(*amount, unit)


def _figures_of(entries: Entries, prefix: str, unit: str) -> Voyage:
    vessel, shore = (amount_like(entries, prefix + name, unit) for name in ("vessel", "shore"))
    if not shore:
        raise entries.error(prefix + "shore", "must be above 0. With no shore measurement, exclude the voyage.")
    on_board = amount_like(entries, prefix + "on_board", unit) if prefix + "on_board" in entries else 0
    if on_board > vessel:
        raise entries.error(prefix + "on_board", "is more than the vessel's figure. Check both.")
    return Voyage(vessel - on_board, shore)


def _of_the_other_operation(entries: Entries, voyages: dict[int, dict[str, str]]) -> dict[int, str]:
    said = {number: own["operation"] for number, own in voyages.items() if "operation" in own}
    if "operation" not in entries and len(set(said.values())) > 1:
        raise entries.missing("operation", "Loading and discharge are kept apart, and the voyages have both.")
    wanted = entries.texts.get("operation")
    return {number: f"of {word}, not {wanted}" for number, word in said.items() if wanted not in (None, word)}


def _too_old(entries: Entries, voyages: dict[int, dict[str, str]]) -> dict[int, str]:
    """Lists run from the latest or from the earliest, so only dates can tell."""
    if len(voyages) <= surveys.MOST_VOYAGES:
        return {}
    day_first, days = is_day_first_among([own.get("date", "") for own in voyages.values()]), {}
    for number, own in voyages.items():
        day = day_of(own.get("date", ""), bool(day_first))
        if day is None or (day_first is None and day != day_of(own["date"], True)):
            remedy = "Give each its date, as in 18 Jun 2026, or remove the older ones."
            message = f"Only the latest {surveys.MOST_VOYAGES} of these {len(voyages)} voyages are used. {remedy}"
            raise InputError(f"voyage{number}_date", message, missing="date" not in own)
        days[number] = day
    older = sorted(days, key=days.__getitem__)[: -surveys.MOST_VOYAGES]
    return dict.fromkeys(older, f"older than the latest {surveys.MOST_VOYAGES}")


def _listed(entries: Entries, voyages: dict[int, dict[str, str]]) -> list[_Listed]:
    dropped = _of_the_other_operation(entries, voyages)
    dropped |= _too_old(entries, {number: own for number, own in voyages.items() if number not in dropped})
    listed, unit = [], ""
    for number, own in voyages.items():
        prefix, why = f"voyage{number}_", dropped.get(number) or _why_excluded(own)
        if why and not all(name in own and entries.amount(prefix + name).number for name in ("vessel", "shore")):
            listed.append(_Listed(prefix, None, why))
            continue
        unit = unit or entries.amount(prefix + "vessel").unit
        listed.append(_Listed(prefix, _figures_of(entries, prefix, unit), why))
    return listed


def _divided(figures: Voyage) -> str:
    return f"{brief(figures.vessel, 4)} / {brief(figures.shore, 4)}"


def _mean_ratio(steps: Steps, voyages: list[Voyage]) -> Decimal:
    total = surveys.summed(voyages)
    source = f"{_divided(total)}, the sums of {len(voyages)} voyages"
    mean = total.vessel / total.shore
    steps.add("mean_ratio", mean, "", CLAUSE, source.__str__, surveys.RATIO_PLACES)
    return mean


def _why_outside(ratio: Decimal, band: tuple[Decimal, Decimal]) -> str:
    if surveys.is_gross_error(ratio):
        return f"a gross error, outside {surveys.LOWEST_RATIO} to {surveys.HIGHEST_RATIO}"
    return "" if band[0] <= ratio <= band[1] else f"more than {brief(100 * surveys.BAND)} % from the mean"


def _qualifying(steps: Steps, listed: list[_Listed]) -> list[Voyage]:
    for prefix, figures, _ in listed:
        if figures:
            ratio = figures.vessel / figures.shore
            steps.add(prefix + "ratio", ratio, "", CLAUSE, _divided(figures).__str__, surveys.RATIO_PLACES)
    usable = [each.figures for each in listed if each.figures and not each.why_dropped]
    sound = [figures for figures in usable if not surveys.is_gross_error(figures.ratio)]
    band = surveys.band_about(_mean_ratio(steps, sound) if sound else Decimal(1))
    limits = f"The band is {rounded(band[0], surveys.RATIO_PLACES)} to {rounded(band[1], surveys.RATIO_PLACES)}"
    qualifying = []
    for prefix, figures, why in listed:
        if figures and not why:
            why = _why_outside(figures.ratio, band)
            qualifying += [] if why else [figures]
            if min(abs(figures.ratio - edge) for edge in band) < _LAST_DIGIT:
                steps.notices.append(
                    f"The ratio {figures.ratio} is at the band's edge, and is {'dropped' if why else 'counted'}. "
                    "Whether the edge counts is unconfirmed."
                )
        steps.word(prefix + "status", why or COUNTED, CLAUSE, limits.__str__)
    return qualifying


def vef_of_the_voyages(entries: Entries, steps: Steps, line: str) -> Decimal | None:
    """Adds the voyages' lines, and their VEF as `line`. None where there are none, or too few qualify."""
    voyages = by_member(entries.texts, "voyage")
    if not voyages:
        return None
    qualifying = _qualifying(steps, _listed(entries, voyages))
    steps.add("qualifying", Decimal(len(qualifying)), "", CLAUSE, f"Of {len(voyages)} listed".__str__, 0)
    if len(qualifying) < surveys.FEWEST_VOYAGES:
        steps.notices.append(f"There is no VEF from the voyages: five must qualify, and {len(qualifying)} do.")
        if STATED + line in entries:  # a report that gives one all the same is wrong
            steps.word(line, NO_VEF, CLAUSE, lambda: "Fewer than five voyages qualify")
        return None
    total, places = surveys.summed(qualifying), entries.choice("vef_places")
    steps.notices.append(_UNCONFIRMED)
    steps.conventions.append(f"VEF to {places} places")
    return steps.factor(line, total.vessel / total.shore, places, CLAUSE, _divided(total).__str__)
