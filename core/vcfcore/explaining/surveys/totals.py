"""The mistakes that are made in a report's totals and in ship against shore."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from vcfcore.calculations.surveys.fields import SIDES, SUMMED
from vcfcore.calculations.surveys.ship_shore import VEF_AS_USED
from vcfcore.calculations.surveys.survey import tanks_in_words
from vcfcore.calculations.surveys.totals import COUNTED, by_grade
from vcfcore.calculations.surveys.voyages import NO_VEF
from vcfcore.explaining.case import Recalculation
from vcfcore.explaining.causes import Assumption, Hypothesis
from vcfcore.explaining.slips import possible_slips
from vcfcore.explaining.surveys.report_case import ReportCase, lifted, merged, tank_case
from vcfcore.quantities.figures import rounded
from vcfcore.quantities.units import Quantity
from vcfcore.standards.surveys import VEF_PLACES
from vcfcore.worksheets.entries import Plus, Reciprocal
from vcfcore.worksheets.lines import (
    CLOSING,
    TRANSFERRED,
    has_a_transfer,
    name_in_prose,
    plain_name,
    prefix_of,
)
from vcfcore.worksheets.worksheet import Part

_AT_A_SIDE = {"": "before", CLOSING: "after"}
# A tank is seldom missing from one column alone, and a VEF is more often misapplied than wrongly found.
_ONE_COLUMN_RARITY = 0.3
_BAND_IGNORED_RARITY = 0.5


def _rows_of(case: ReportCase, total: str) -> list[str]:
    """The lines that a total adds. None if it is no sum."""
    line = plain_name(total)
    if total.startswith("tank") or line.removeprefix(CLOSING) not in SUMMED:
        return []
    grade = by_grade(case.sheet.parts).get(prefix_of(total))
    return [part.prefix + line for part in (grade[1] if grade else case.sheet.parts)]


def _as_printed(case: ReportCase, worked: Recalculation, names: Sequence[str]) -> Decimal | None:
    """The sum of the report's own figures for those lines, or of ours where it states none."""
    lines = [worked.lines.get(name) for name in names]
    total = Decimal(0)
    for line in lines:
        stated = case.stated[line.name].stated if line and line.name in case.stated else None
        if line is None or line.unit != (stated or line).unit or line.unit != worked.lines[names[0]].unit:
            return None
        total += stated.number if stated else line.number
    return total


def with_totals_that_follow(case: ReportCase, faults: Sequence[Assumption]) -> list[Assumption]:
    """A total that adds the rows as they are printed has no fault of its own, even if a row's was not carried on."""
    faults = list(faults)
    for name, found in case.stated.items():
        worked = case.worked(Hypothesis(faults=tuple(faults)))
        rows = _rows_of(case, name)
        if not rows or not faults or not worked.gap(name) or not found.stated:
            continue
        if found.stated.number == _as_printed(case, worked, rows):
            at = max((at for at, fault in enumerate(faults) if fault.line in rows), default=len(faults) - 1)
            faults[at] = faults[at]._replace(forced={**faults[at].forced, name: found.stated.number})
    return faults


def _missing_tanks(case: ReportCase) -> Iterator[Assumption]:
    """From every total, from those of one gauging, or from one column's alone."""
    sides = SIDES if has_a_transfer(case.sheet) else SIDES[:1]

    def size(part: Part) -> list[Decimal]:
        return [part.lines[part.prefix + side + "gsv"].number for side in sides]

    for part in case.filled:
        alike = [each.name for each in case.filled if size(each) == size(part)]
        if alike[0] != part.name:
            continue
        which = f"tank {part.name}" if len(alike) == 1 else f"one of {tanks_in_words(alike, 'tank')}"
        words = f"{which} is missing from the total"
        keys = {side: part.prefix + side + COUNTED for side in sides}
        yield Assumption("tank-omitted", words, {}, dict.fromkeys(keys.values(), Decimal(0)))
        for side in sides if len(sides) > 1 else ():
            yield Assumption("tank-omitted", f"{words} {_AT_A_SIDE[side]}", {}, {keys[side]: Decimal(0)})
        for name, found in case.stated.items():
            row = part.lines.get(part.prefix + plain_name(name))
            if row and found.difference and row.name in _rows_of(case, name) and found.difference == -row.number:
                yield Assumption("tank-omitted", words, {}, {name: Plus(-row.number)}, rarity=_ONE_COLUMN_RARITY)


def _weights_confused(case: ReportCase) -> Iterator[Assumption]:
    totals = [name for name in case.stated if not name.startswith("tank")]
    for stated, ours in (("air", "vacuo"), ("vacuo", "air")):
        if taken := {name: name.removesuffix(stated) + ours for name in totals if name.endswith(stated)}:
            yield Assumption("air-vacuo", f"the total in {ours} was given as the weight in {stated}", stated_as=taken)


def _in_every_tank(case: ReportCase) -> Iterator[Assumption]:
    """For a report that states only its totals. The first of each cause in one tank goes with the first in the next."""
    alike: dict[tuple[str, int], list[Assumption]] = {}
    for part in case.filled:
        counts: dict[str, int] = {}
        for slip in (each for each in possible_slips(tank_case(part)) if each.cause):
            counts[slip.cause] = counts.get(slip.cause, 0) + 1
            alike.setdefault((slip.cause, counts[slip.cause]), []).append(lifted(slip, part))
    for first, *others in alike.values():
        yield merged(first, others)._replace(
            words=first.words + (", and likewise in the other tanks" if others else "")
        )


def _with_the_vef(case: ReportCase) -> Iterator[Assumption]:
    sheet = case.sheet
    if "corrected" in sheet:
        words = f"the vessel's figure was multiplied by the VEF ({sheet['vef'].text}), not divided"
        yield Assumption("vef-multiplied", words, {}, {VEF_AS_USED: Reciprocal()})
    line = "voyages_vef" if "voyages_vef" in sheet else "vef"
    if "mean_ratio" in sheet and line in sheet and isinstance(sheet[line].value, Decimal):
        words = "the voyages outside the band were not dropped from the VEF"
        yield Assumption(
            "vef-voyages",
            words,
            {},
            {line: rounded(sheet["mean_ratio"].unrounded, VEF_PLACES)},
            rarity=_BAND_IGNORED_RARITY,
        )


def slips_of_a_report(case: ReportCase) -> list[Assumption]:
    slips = [*_missing_tanks(case), *_weights_confused(case), *_with_the_vef(case)]
    states_every_tank = all(part.prefix in case.stated_of for part in case.filled)
    return slips if states_every_tank else [*slips, *_in_every_tank(case)]


def as_a_wrong_total(case: ReportCase, before: Recalculation, fault: Assumption) -> Assumption:
    """A total that is not the sum of the rows printed above it is wrong, whatever the rows are."""
    line, found = plain_name(fault.line), before.compared(fault.line) if fault.line else None
    if found and found.line.value == NO_VEF:
        words = f"a VEF is given, but only {case.sheet['qualifying'].text} voyages qualify, and five must"
        return fault._replace(cause="vef-voyages", words=words)
    terms = _rows_of(case, fault.line)
    if not fault.line.startswith("tank") and line.startswith(TRANSFERRED):
        terms = [fault.line.replace(TRANSFERRED, side) for side in SIDES]
    printed = [
        name for name in terms if name in case.stated or (name in before.lines and not before.lines[name].unrounded)
    ]
    if fault.cause not in ("", "typo") or not found or not found.stated or not terms or printed != terms:
        return fault
    ours = Quantity(found.ours_as_stated, found.stated.unit)
    words = f"the total {name_in_prose(line)} is {found.stated}, but its rows add up to {ours}"
    if line.startswith(TRANSFERRED):
        words = f"the {name_in_prose(line)} is {found.stated}, but the totals before and after give {ours}"
    if fault.keying:
        words += f", with {fault.keying}"
    return fault._replace(cause=fault.cause or "wrong-total", words=words)
