"""Where no cause fits: the one temperature, gravity or meter factor that would. That is a lead, not a cause."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.explaining.trials import Case, Trial
from vcfcore.quantities.figures import places_of, rounded
from vcfcore.quantities.units import PLACES, Quantity
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.worksheet import Worksheet

_ADJUSTABLE = ("temperature", CLOSING + "temperature", "density", "reading", "meter_factor")
_PASSES = 8


def _solved(case: Case, name: str, typed: Quantity) -> Decimal | None:
    """The entry that brings the target to the ticket's figure, by the secant method on unrounded lines."""
    target = case.target
    unrounded = {"factor_places": "none", "volume_rounding": "final", "input_steps": "none"}
    smooth = {field: text for field, text in unrounded.items() if field in case.entries.fields}

    def miss(number: Decimal) -> Decimal | None:
        other = case.run(Trial("", "", smooth | {name: case.entries.typed(rounded(number, 9), typed.unit)}))
        return None if other is None else Decimal(other[target.line.name].exact) - wanted

    if target.stated is None or target.stated.unit != target.line.unit:
        return None
    wanted = target.stated.number
    step = Decimal(2) if typed.unit in ("F", "C", "API") else typed.number / 500
    older, newer = typed.number, typed.number + step
    older_miss, newer_miss = miss(older), miss(newer)
    for _ in range(_PASSES):
        if older_miss is None or newer_miss is None:
            return None
        if newer_miss == older_miss or abs(newer_miss) < target.last_place / 10:
            break
        older, newer = newer, newer - newer_miss * (newer - older) / (newer_miss - older_miss)
        older_miss, newer_miss = newer_miss, miss(newer) if abs(newer) < 10**6 else None
    return newer if newer_miss is not None and abs(newer_miss) <= abs(target.difference) / 4 else None


def _hint(case: Case, name: str) -> str:
    typed = case.entries.quantity(name)
    solved = _solved(case, name, typed)
    if solved is None:
        return ""
    usual = 1 if typed.unit == "C" else PLACES.get(typed.unit, 4)
    differing = {found.line.name for found in case.differences}
    tries: list[tuple[Decimal, int, Decimal, Worksheet]] = []
    for places in dict.fromkeys((min(places_of(typed.number), usual), usual, usual + 1)):
        for offset in (0, -1, 1):
            number = rounded(solved, places) + Decimal(offset).scaleb(-places)
            other = case.run(Trial("", "", {name: case.entries.typed(number, typed.unit)}))
            # An entry that spoils a figure which now agrees is not the lead.
            if other and all(found.line.name in differing for found in other.differences):
                tries.append((abs(case.target.difference - case.shift(other)), len(tries), number, other))
    if not tries:
        return ""
    left, _, number, other = min(tries)
    if left > abs(case.target.difference) / 2:
        return ""
    label = (
        case.entries.fields[name]
        .label.lower()
        .replace("gravity or density", "gravity" if typed.unit in ("API", "RD") else "density")
    )
    result = "would account for it" if case.fits(other) else "would come close"
    return f"A {label} of {Quantity(number, typed.unit)} in place of {typed} {result}."


def hints_for(case: Case) -> Iterator[str]:
    if len(case.prefixes) > 1:
        same = Trial("", "", {CLOSING + "temperature": case.texts["temperature"]}, may_show_right=("ctl",))
        if case.fits(case.run(same)):
            yield "It matches if the difference in volume was corrected once, at the opening temperature."
    yield from (hint for name in _ADJUSTABLE if name in case.texts and (hint := _hint(case, name)))
