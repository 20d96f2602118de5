"""A survey's rows. Each is worked as a tank ticket, and kept, so that a keystroke works only its own tank."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from vcfcore.calculations.amounts import barrels_per_m3
from vcfcore.calculations.surveys.empty_tanks import OF_THE_LIQUID, empty_sides, worked_allowing_for_empty
from vcfcore.calculations.surveys.fields import CHOSEN_FOR_ALL, DEFAULTS, SIDES, has_two_gaugings
from vcfcore.calculations.tank_levels import oil_is_ullaged
from vcfcore.calculations.tank_ticket import CALCULATION as TANK_TICKET
from vcfcore.errors import InputError
from vcfcore.liquids.catalogue import read_liquid
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.capacity import Tank, vessels_tank
from vcfcore.quantities.parsing import trailing_unit
from vcfcore.quantities.units import US_VOLUMES, Kind
from vcfcore.worksheets.entries import Context, Entries, Forcing
from vcfcore.worksheets.fields import STATED, Texts
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.numbered import by_member, member_name
from vcfcore.worksheets.worksheet import Part

NO_DEFAULT = "\0"  # as a tank's own entry: it has none, whatever the report's default is
_PASSED_ON = frozenset((*DEFAULTS, "decimal", "tolerance"))
_SAYS_NOTHING = frozenset(
    spelt for word in ("-", "–", "—", "nil", "empty", "dry", "n/a") for spelt in (word, word.title(), word.upper())
)
_NEEDS_NO_READING = _SAYS_NOTHING | {NO_DEFAULT, "0"}
_GAUGES = [side + name for side in SIDES for name in ("gauge", "water_gauge")]
_OF_THE_SHIP = [side + name for side in SIDES for name in ("trim", "list", "draft_aft")]
_KEPT_ROWS = 256


@dataclass(frozen=True)
class _Row:
    """All that a row's working depends on. A tank is told by its identity, for its table is long to compare."""

    prefix: str
    name: str
    grade: str
    texts: tuple[tuple[str, str], ...]
    forced: tuple[tuple[str, Forcing], ...]
    tank_id: int
    tank: Tank | None = field(compare=False)


def _liquid_at(entries: Entries, side: str) -> Liquid:
    if side and side + "density" in entries:
        sample = {name: entries.texts.get(side + name, "") for name in ("density", "density_temperature")}
        entries = entries.changed(sample | {"density_basis": ""})
    return read_liquid(entries)


def _gauged_as(entries: Entries, tank: Tank | None) -> str:
    if all(side + "gauge" not in entries or (side + "tov" in entries and not tank) for side in SIDES):
        return ""
    return "ullage" if oil_is_ullaged(entries, tank) else "innage"


def _worked(row: _Row, with_notices: bool) -> Part:
    tank = row.tank
    context = Context(lambda name: tank, forced=dict(row.forced))
    entries, steps = worked_allowing_for_empty(Entries(TANK_TICKET.fields, dict(row.texts), context))
    sides, empty = [side for side in SIDES if side + "gov" in steps.lines], empty_sides(steps)
    void = {side + line for side in empty for line in OF_THE_LIQUID}
    entries = entries.changed({STATED + name: "" for name in void if name not in steps.assumed})
    sheet, is_empty = TANK_TICKET.run(entries) if with_notices else None, len(empty) == len(sides)
    owner, way = f"Tank {row.name}", entries.texts.get("barrels", "table52")
    lines = {
        row.prefix + name: line._replace(name=row.prefix + name, owner=owner, barrels_per_m3=steps.barrels_per_m3)
        for name, line in steps.lines.items()
        if name not in void
    }
    liquid = read_liquid(entries)
    of_nothing = [said for name, said in steps.assumed.items() if name in void]
    compared = [found for found in sheet.comparisons if found.line.name not in void] if sheet else []
    return Part(
        prefix=row.prefix,
        name=row.name,
        grade=row.grade,
        entries=entries,
        lines=lines,
        comparisons=tuple(found._replace(line=lines[row.prefix + found.line.name]) for found in compared),
        notices=tuple(each for each in sheet.notices if each not in of_nothing) if sheet and not is_empty else (),
        conventions=tuple(steps.conventions),
        basis=sheet.basis if sheet else None,
        assumed={row.prefix + name: f"{owner}: {said}" for name, said in steps.assumed.items() if name not in void},
        is_empty=is_empty,
        liquid_name=liquid.name,
        base=liquid.base.key,
        barrels_per_m3={side: barrels_per_m3(_liquid_at(entries, side), way) for side in sides},
        tank=tank,
        gauged_as=_gauged_as(entries, tank),
        lacks_a_trim=steps.lacks_a_trim,
    )


@lru_cache(maxsize=_KEPT_ROWS)
def _as_typed(row: _Row) -> Part:
    return _worked(row, with_notices=True)


@lru_cache(maxsize=2 * _KEPT_ROWS)
def _as_tried(row: _Row) -> Part:
    """Kept apart, so that the search for an explanation does not push out the rows that are being typed."""
    return _worked(row, with_notices=False)


def is_only_a_name(own: Texts) -> bool:
    return own.keys() <= {"name", "grade", "tank"}


class _Rows:
    """What each tank's ticket is given: the report's entries, under the tank's own."""

    def __init__(self, entries: Entries) -> None:
        self._entries, texts = entries, entries.texts
        self.own = by_member(texts, "tank")
        self._sides = SIDES if has_two_gaugings(texts) else SIDES[:1]
        self._defaults = {name: text for name, text in texts.items() if name in _PASSED_ON}
        self._defaults |= {"survey_lines": "yes", "gauges": "two" if len(self._sides) > 1 else "one"}
        self._forced = by_member(entries.context.forced, "tank")

    def _first_unit(self, name: str, kind: Kind) -> str | None:
        given = (own.get(side + name) for own in (*self.own.values(), self._defaults) for side in SIDES)
        return next(filter(None, (trailing_unit(text, kind) for text in given if text)), None)

    def _base(self) -> str:
        scale = self._first_unit("temperature", Kind.TEMPERATURE)
        is_us = scale == "F" if scale else self._first_unit("tov", Kind.VOLUME) in US_VOLUMES
        return self._defaults.get("base") or ("60F" if is_us else "15C")

    def _saved_tank(self, texts: Texts, row_name: str) -> Tank | None:
        """The vessel's tank of that name, or else any other. A typed volume needs none."""
        is_gauged = not texts.keys().isdisjoint(_GAUGES) and "volume_per_inch" not in texts
        name = texts.get("tank") or (row_name if is_gauged else "")
        if not name:
            return None
        find, vessel = self._entries.context.find_tank, self._entries.texts.get("site")
        return (find(vessels_tank(vessel, name)) if vessel else None) or find(name)

    def _with_words_read(self, texts: Mapping[str, str]) -> dict[str, str]:
        """ "Nil" or a dash is no entry, and for a tank's volume it is 0. A volume of 0 needs no unit."""
        read = {name: text for name, text in texts.items() if text not in _SAYS_NOTHING and text != NO_DEFAULT}
        unit = self._first_unit("tov", Kind.VOLUME) or ("bbl" if self._base() == "60F" else "m3")
        for side in self._sides:
            is_said_empty = texts.get(side + "tov") in _SAYS_NOTHING or texts.get(side + "gauge") in _SAYS_NOTHING
            if is_said_empty and side + "gauge" not in read:
                read.setdefault(side + "tov", "0")
            read |= {name: f"0 {unit}" for name in (side + "tov", side + "free_water") if read.get(name) == "0"}
        return read

    def row(self, number: int, is_half_done: bool = False) -> _Row:
        """One that `is_half_done` is worked at its first gauging alone."""
        own = self.own[number]
        texts = (
            self._defaults
            | (dict.fromkeys((side + "tov" for side in self._sides), "0") if is_only_a_name(own) else {})
            | own
        )
        name, grade = texts.pop("name", str(number)), texts.pop("grade", self._entries.texts.get("grade", ""))
        if is_half_done:
            texts = {name: text for name, text in texts.items() if CLOSING not in name} | {"gauges": "one"}
        if not _NEEDS_NO_READING.isdisjoint(texts.values()):
            texts = self._with_words_read(texts)
        if "temperature" not in texts and "base" not in texts:
            texts["base"] = self._base()
        tank = self._saved_tank(texts, name)
        if tank:
            texts["tank"] = tank.name
        forced = tuple(self._forced.get(number, {}).items())
        return _Row(f"tank{number}_", name, grade, tuple(texts.items()), forced, id(tank), tank)

    def refusal(self, number: int, error: InputError) -> InputError:
        """At the tank's own field, unless it is the report's default that is wrong or lacking."""
        name, own = error.field, self.own[number]
        if name == "tank" and error.missing and "gauge" in own:
            remedy = "Choose the vessel, save the tank under Tools > Tanks, or type its table volume."
            return InputError(
                f"tank{number}_gauge", f"Its gauge needs a table, and none is saved under its name. {remedy}", True
            )
        if name in own or not (name in self._entries or name in CHOSEN_FOR_ALL or name in _OF_THE_SHIP):
            return InputError(member_name(f"tank{number}_", name), error.message, error.missing)
        whose = f"Tank {own.get('name', number)}: " if name in self._entries else ""
        return InputError(name, whose + error.message, error.missing, error.better_calculation)


def parts_of(entries: Entries, is_a_trial: bool) -> list[Part]:
    rows, parts = _Rows(entries), []
    if not rows.own:
        raise InputError("tank1_tov", "Its table volume or its gauge is needed. Type or paste the tanks.", missing=True)
    for number in rows.own:
        row = rows.row(number)
        try:
            parts.append((_as_tried if is_a_trial else _as_typed)(row))
        except InputError as error:
            raise rows.refusal(number, error) from None
    return parts


def parts_so_far(entries: Entries) -> list[Part]:
    """Of a survey that is still being typed: the tanks that can be worked, if only at the first gauging."""
    rows, parts = _Rows(entries), []
    for number, own in rows.own.items():
        has_an_after = any(name.startswith(CLOSING) for name in own)
        for is_half_done in (False, True) if has_an_after else (True,):
            with suppress(InputError):
                parts.append(_as_typed(rows.row(number, is_half_done)))
                break
    return parts
