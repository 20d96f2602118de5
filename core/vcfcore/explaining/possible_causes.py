"""Where no cause is known: the one temperature, gravity or meter factor that would give the ticket's figures."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.explaining.case import Case
from vcfcore.explaining.causes import UNKNOWN, Assumption, Hypothesis
from vcfcore.explaining.typos import entry_in_prose
from vcfcore.quantities.figures import as_decimal, places_of, rounded
from vcfcore.quantities.units import PLACES, Quantity
from vcfcore.worksheets.lines import CLOSING

_ADJUSTABLE = ("temperature", CLOSING + "temperature", "density", "reading", "meter_factor")
# How far from the entry another figure may be, by its unit. Beyond that it would be another oil, or another day.
_FURTHEST = {"F": 30, "C": 17, "API": 10, "RD": 0.05, "kg/m3": 50, "kg/L": 0.05, "g/mL": 0.05, "lb/gal": 0.4, "": 0.02}
# A smaller gap is rounding, whatever entry would close it.
_LEAST_SHARE = Decimal("0.00005")
_LEAST_STEPS = 2
_PASSES = 8


def _solved(case: Case, hypothesis: Hypothesis, line: str, name: str) -> Decimal | None:
    """The entry that brings the line to the ticket's figure, by the secant method."""
    typed = case.entries.quantity(name)

    def miss(number: Decimal) -> Decimal | None:
        assumption = Assumption(UNKNOWN, "", {name: case.entries.typed(rounded(number, 6), typed.unit)})
        found = case.worked(hypothesis.with_faults(assumption)).compared(line)
        return found.difference if found else None

    older, newer = typed.number, typed.number + as_decimal(_FURTHEST[typed.unit] / 3)
    older_miss, newer_miss = miss(older), miss(newer)
    for _ in range(_PASSES):
        if older_miss is None or newer_miss is None or newer_miss == older_miss or not newer_miss:
            break
        older, newer = newer, newer - newer_miss * (newer - older) / (newer_miss - older_miss)
        if abs(newer - typed.number) > 2 * _FURTHEST[typed.unit]:
            return None
        older_miss, newer_miss = newer_miss, miss(newer)
    return newer if newer_miss is not None and abs(newer - typed.number) <= _FURTHEST[typed.unit] else None


def _other_entry(case: Case, others: Hypothesis, line: str, name: str) -> str:
    typed, solved = case.entries.quantity(name), _solved(case, others, line, name)
    if solved is None:
        return ""
    before, usual = case.worked(others), 1 if typed.unit == "C" else PLACES.get(typed.unit, 4)
    tries: list[tuple[bool, Decimal, int, Decimal]] = []
    for places in dict.fromkeys((min(places_of(typed.number), usual), usual)):
        for offset in (0, -1, 1):
            number = rounded(solved, places) + Decimal(offset).scaleb(-places)
            assumption = Assumption(UNKNOWN, "", {name: case.entries.typed(number, typed.unit)})
            after = case.worked(others.with_faults(assumption))
            # It must spoil no figure that is right, and correct nearly all of each one that is not.
            if all(
                after.gap(each).is_finite() and abs(after.gap(each)) <= abs(before.gap(each)) / 8
                for each in case.stated
            ):
                tries.append((not after.fits(case.stated), abs(after.gap(line)), len(tries), number))
    if not tries:
        return ""
    is_close, _, _, number = min(tries)
    result = "would come close" if is_close else "would account for it"
    return f"A {entry_in_prose(case.entries, name)} of {Quantity(number, typed.unit)} in place of {typed} {result}."


def possible_causes_of(case: Case, hypothesis: Hypothesis) -> Iterator[str]:
    """For the first fault of no known cause. The later ones of that kind must follow from the same entry."""
    unknown = next((fault for fault in hypothesis.faults if not fault.cause and fault.line), None)
    if unknown is None:
        return
    others = Hypothesis(hypothesis.conventions, tuple(fault for fault in hypothesis.faults if fault.cause))
    gap, ours = abs(case.worked(others).gap(unknown.line)), case.stated[unknown.line].ours
    if not gap.is_finite() or ours is None:
        return
    if gap <= max(_LEAST_STEPS * case.step_of(unknown.line), _LEAST_SHARE * abs(ours)):
        return
    if unknown.words:
        yield f"It would match if {unknown.words}."
    else:
        yield from (
            sentence
            for name in _ADJUSTABLE
            if name in case.texts and (sentence := _other_entry(case, others, unknown.line, name))
        )
