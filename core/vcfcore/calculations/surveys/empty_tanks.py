"""An empty tank keeps its row, with no temperature or density. No oil is no oil whatever stands in for those."""

from collections.abc import Sequence
from typing import NamedTuple

from vcfcore.calculations.surveys.fields import CHOSEN_FOR_ALL, SIDES
from vcfcore.calculations.tank_ticket import CALCULATION as TANK_TICKET
from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.errors import InputError
from vcfcore.liquids.catalogue import LIQUID_FIELDS
from vcfcore.liquids.liquid import BASES
from vcfcore.quantities.figures import split_number
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import STATED, Texts
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.worksheet import Steps

# An empty tank has none of these lines.
OF_THE_LIQUID = (*DENSITY_LINES, "ctl", "wcf", "csw", "shell_temperature", "ctsh")
_ANY_LIQUID = dict.fromkeys(LIQUID_FIELDS, "") | {"commodity": "products", "density": "850 kg/m3", "density_in": ""}
_PRINTED_AS_ZERO = [name for side in SIDES for name in (side + "density", STATED + side + "ctl")]


class _StandIn(NamedTuple):
    sides: tuple[str, ...]  # that have to be empty
    entries: dict[str, str]


def _stand_in(texts: Texts, lacking: str) -> _StandIn | None:
    side, other = (CLOSING, "") if lacking.startswith(CLOSING) else ("", CLOSING)
    if lacking in (side + "temperature", side + "ambient"):
        base = BASES[texts.get("base", "15C")]
        return _StandIn((side,), {lacking: texts.get(other + "temperature") or f"{base.degrees:g} {base.scale}"})
    if lacking == "density" and CLOSING + "density" in texts:
        return _StandIn(("",), {name: texts.get(CLOSING + name, "") for name in ("density", "density_temperature")})
    if lacking in ("density", *CHOSEN_FOR_ALL):
        return _StandIn(SIDES, _ANY_LIQUID | {"base": texts.get("base", "")})
    return None


def empty_sides(steps: Steps) -> tuple[str, ...]:
    return tuple(side for side in SIDES if side + "gov" in steps.lines and not steps.lines[side + "gov"].unrounded)


def _is_zero(entries: Entries, name: str) -> bool:
    parts = split_number(entries.texts[name], entries.decimal_mark)
    return parts is not None and not parts[0] and entries.unit_of(name) != "API"


def _with_stand_ins_told(error: InputError, lacks: Sequence[tuple[InputError, _StandIn]]) -> InputError:
    """A refusal that a stand-in has caused, at the entry that is the user's."""
    for lack, stand_in in lacks:
        if stand_in.sides == SIDES and error.field.endswith("temperature"):
            return lack
        if stand_in.sides != SIDES and error.field in stand_in.entries:
            other = error.field.removeprefix(CLOSING) if stand_in.sides[0] else CLOSING + error.field
            return InputError(other, error.message)
    return error


def _worked_with_stand_ins(entries: Entries) -> tuple[Entries, Steps]:
    lacks: list[tuple[InputError, _StandIn]] = []
    while True:
        try:
            steps = TANK_TICKET.steps_for(entries)
            break
        except InputError as error:
            is_new = error.missing and all(error.field != earlier.field for earlier, _ in lacks)
            stand_in = _stand_in(entries.texts, error.field) if is_new else None
            if stand_in is None:
                raise _with_stand_ins_told(error, lacks) from None
            lacks.append((error, stand_in))
            entries = entries.changed(stand_in.entries)
    filled = {side for side in SIDES if side + "gov" in steps.lines} - set(empty_sides(steps))
    for lack, stand_in in lacks:
        if lack.field == "density" and stand_in.sides == SIDES and filled == {CLOSING}:
            raise entries.missing(CLOSING + "density", "The tank was empty before, so it has no density yet.")
        if not filled.isdisjoint(stand_in.sides):
            raise lack
    return entries, steps


def worked_allowing_for_empty(entries: Entries) -> tuple[Entries, Steps]:
    """The tank ticket, with the entries that it was worked from. Reports print 0 for an empty tank's density."""
    try:
        return _worked_with_stand_ins(entries)
    except InputError as refusal:
        zeros = [name for name in _PRINTED_AS_ZERO if name in entries and _is_zero(entries, name)]
        if refusal.field not in zeros:
            raise
        entries, steps = _worked_with_stand_ins(entries.changed(dict.fromkeys(zeros, "")))
        if any((CLOSING if CLOSING in name else "") not in empty_sides(steps) for name in zeros):
            raise
        return entries, steps
