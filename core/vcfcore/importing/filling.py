"""From the figures that a page offers to the fields of one calculation. A wrong figure is worse than an empty field."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import product
from math import prod

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.importing.candidates import Candidate
from vcfcore.importing.items import Piece
from vcfcore.importing.stand_ins import worked_with_stand_ins
from vcfcore.importing.vocabulary import label_of_text, meter_facts_in
from vcfcore.quantities.figures import brief, split_number
from vcfcore.quantities.units import KIND_OF, UNITS, Kind, unit_named
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.entries import Context

_MOST_WAYS, _LARGEST_TRUCK_GAL = 150, 15_000
_SYSTEMS = {
    "us": {Kind.TEMPERATURE: "F", Kind.PRESSURE: "psig", Kind.EXPANSION: "/F"},
    "metric": {Kind.TEMPERATURE: "C", Kind.EXPANSION: "/C"},
}
_US_UNITS = {"F", "API", "bbl", "gal", "psig", "psia", "lb", "ft", "in"}
Taken = dict[str, tuple[str, Sequence[Piece]]]  # by field: its text, and where that stands


def _gauge_text(parts: Sequence[Candidate], system: str) -> str:
    """One gauge, which may stand in three columns."""
    by_part = {
        next(iter(each.label.ideas & {"quarters", "eighths"}), each.units[0]): each.item.piece.text for each in parts
    }
    if (
        all(each.item.piece.kind == "number" or "/" in each.item.piece.text[:3] for each in parts)
        and len(by_part) == len(parts)
        and {"ft", "in"} <= by_part.keys()
    ):
        fraction = next(
            (
                f" {text}/{4 if part == 'quarters' else 8}" if "/" not in text else f" {text}"
                for part, text in by_part.items()
                if part in ("quarters", "eighths") and text != "0"
            ),
            "",
        )
        return f"{by_part['ft']}' {by_part['in']}{fraction}\""
    piece, unit = parts[0].item.piece, _in_system(parts[0].units, system)
    if len({each.item.piece.text for each in parts}) > 1:
        return ""
    if piece.kind == "gauge":
        return f"{piece.text} in" if re.fullmatch(r"[0-9]+ [0-9]+/[0-9]+", piece.text) and unit == "in" else piece.text
    return f"{piece.text} {unit}" if unit else ""


def _in_system(units: Sequence[str], system: str) -> str:
    return (
        units[0] if len(units) == 1 else next((unit for unit in units if (unit in _US_UNITS) == (system == "us")), "")
    )


class Filling:
    def __init__(
        self, found: Sequence[Candidate], liquid: str, names: Taken, page: str, decimal_mark: str, context: Context
    ) -> None:
        self._liquid, self._names, self._mark, self._context = liquid, names, decimal_mark, context
        self._facts = meter_facts_in(page)
        self._found = self._without_idle_sides([each for each in found if each.meanings])
        units = {unit for each in self._found if len(each.units) == 1 for unit in each.units if unit and unit != "%"}
        units |= {
            unit
            for word in re.findall(r"(?i)\b(?:barrels|bbls?|gallons|gals?|litres|liters)\b", page)
            if (unit := unit_named(word))
        }
        self._volume_units = {unit for unit in units if KIND_OF[unit] is Kind.VOLUME}
        scales = {
            each.item.piece.unit or each.label.unit
            for each in self._found
            if "temperature" in each.name and len(each.units) == 1
        } & {"F", "C"}
        is_api = any(
            "density" in each.name and not each.units[0] and 2 < self._number(each) < 100 for each in self._found
        )
        signs = {unit in _US_UNITS for unit in scales or units} | ({True} if is_api and not scales else set())
        self._systems = ["us" if signs.pop() else "metric"] if len(signs) == 1 else ["us", "metric"]
        self.calculation = CALCULATIONS[self._suggested()]
        if self.calculation.name == "meter-ticket" and not self._named("temperature"):
            # A meter has one temperature, although it may stand in the column of the closing reading.
            self._found = [
                each._replace(meanings=(("temperature",),)) if each.name == "closing_temperature" else each
                for each in self._found
            ]

    def _number(self, candidate: Candidate) -> Decimal:
        parts = split_number(candidate.item.piece.text, self._mark)
        return parts[0] if parts else Decimal(0)

    def _without_idle_sides(self, found: list[Candidate]) -> list[Candidate]:
        """A register prints "volume start 0.0" and "gross volume finish". That is one volume, and not two readings."""
        amounts = [
            each
            for each in found
            if not each.label.ideas & {"reading", "meter"}
            and (each.name in ("opening", "closing") or "nsv" in each.name)
        ]
        firsts = [each for each in amounts if "first" in each.label.ideas]
        if any(self._number(each) for each in firsts) or any("gauge" in each.name for each in found):
            return found
        kept = [each for each in found if each not in firsts]
        for at, each in enumerate(kept):
            if each in amounts and "second" in each.label.ideas:
                label = label_of_text("net" if "nsv" in each.name else "gross volume")
                kept[at] = each._replace(label=label, meanings=label.meanings)
        return kept

    def _named(self, *names: str) -> list[Candidate]:
        return [each for each in self._found if each.name in names and each.rank < 8]

    def _suggested(self) -> str:
        has = {each.name for each in self._found if each.rank < 4}
        is_gauged = bool(has & {"gauge", "tov", "free_water"}) or (
            {"opening", "closing_temperature"} <= has and "meter_factor" not in has
        )
        is_measured_apart = (
            any(each.label.ideas & {"observed", "indicated"} for each in self._named("volume"))
            and "closing_temperature" not in has
        )
        if is_gauged and not is_measured_apart and "meter_factor" not in has:
            return "tank-ticket"
        is_metered = has & {"meter_factor", "composite_factor", "pulses", "sw"} or (
            {"opening", "closing"} <= has and not is_gauged
        )
        is_metered = is_metered or self._facts.get("compensated") == "yes"
        return "meter-ticket" if is_metered else self._liquid if self._liquid in CALCULATIONS else "petroleum"

    def _fields_for(self, candidate: Candidate) -> list[str]:
        """What it may be in this calculation, given what else the page has."""
        fields, has = self.calculation.fields, {each.name for each in self._found}
        two = self.calculation.name == "tank-ticket" and bool(has & {"closing", "closing_gauge", "closing_tov"})
        known = {*fields, "observed_density", "density_at_base", "composite_factor"}
        names = [
            next((name for name in each if name in known and (two or "transferred" not in name)), "")
            for each in candidate.meanings
        ]
        is_observed = "observed_density" in has and (
            "density_at_base" in has or any(len(each.meanings) == 1 for each in self._named("observed_density"))
        )
        has_sample = any(
            each.name == "density_temperature" and (len(each.meanings) == 1 or "temperature" in has)
            for each in self._found
        )
        if names[0] == "observed_density" and len(names) > 1:
            names = ["observed_density"] if has_sample or is_observed else ["density_at_base"]
        elif names[0] == "density_at_base" and is_observed and has_sample:
            line = (
                "api60"
                if 2 < self._number(candidate) < 120
                else "rd60"
                if candidate.units[0] == "RD"
                else "base_density"
            )
            names = [STATED + line]
        elif names[0] == "density_temperature" and len(names) > 1:
            names = names[:1] if "temperature" in has or is_observed else ["temperature"]
        elif "first" in candidate.label.ideas and names[0] == "tov":
            pass
        elif names[0] in ("volume", "tov") and (
            two or (self._reads_the_meter() and self.calculation.name == "meter-ticket")
        ):
            names = (
                ["stated_iv"]
                if len(names) == 1 and not two and candidate.rank < 2
                else []
                if any("nsv" in name for name in has)
                else names[1:]
            )
        elif names[0] in ("opening", "closing") and not self._reads_the_meter():
            names = []
        elif names[0] in ("volume", "tov") and len(names) > 1:
            is_given = (
                any(len(each.meanings) == 1 and each.rank < 2 for each in self._named("volume", "tov"))
                or "gauge" in has
            )
            names = [] if is_given and any("nsv" in name for name in has) else names[1:] if is_given else names[:1]
        elif names[0] == "stated_gov" and not has & {"tov", "gauge", "opening"}:
            names = ["tov"]
        elif names[0] == "stated_gov" and two and "first" not in candidate.label.ideas:
            names = ["stated_transferred_gov"]
        elif len(names) > 1 and "meter_factor" in has | set(names) and "factor" in candidate.label.ideas:
            names = [name for name in names if name != "meter_factor" or name not in has]
        return [
            name for name in names if name in known and (name != "observed_density" or "density_temperature" in fields)
        ]

    def _reads_the_meter(self) -> bool:
        """A totalizer beside a gross volume may count either gross or net, so it is used only with a meter factor."""
        has = {each.name for each in self._found}
        is_gross_too = any("gross" in each.label.ideas for each in self._named("volume"))
        return {"opening", "closing"} <= has and (
            bool(has & {"meter_factor", "composite_factor", "sw"}) or not is_gross_too
        )

    def _volume_unit(self, number: Decimal, system: str) -> str:
        """The page's only one; or, where it names none, barrels for US crude and gallons for a truck of fuel."""
        named = self._volume_units
        own = [each for each in named if len(named) == 1 or (each in _US_UNITS) == (system == "us")]
        if own or system != "us":
            return own[0] if len(own) == 1 else ""
        is_a_truck = self._liquid == "products" and number == int(number) and number < _LARGEST_TRUCK_GAL
        return "bbl" if self._liquid == "crude" else "gal" if is_a_truck else ""

    def _text(self, name: str, candidate: Candidate, system: str) -> str:
        """With its unit, or "" where that cannot be told."""
        piece, unit, number = candidate.item.piece, _in_system(candidate.units, system), self._number(candidate)
        field = self.calculation.fields.get(name)
        kind = Kind.DENSITY if "density" in name and not field else field.kind if field else Kind.NUMBER
        if kind is Kind.PERCENT:
            is_tenths = piece.kind == "part" or "tenths" in candidate.label.ideas
            return f"{number / 10 if is_tenths else number:f} %"
        if name == "base":
            return label_of_text(f"base {brief(number)}").base
        if kind is Kind.DENSITY and KIND_OF.get(unit) is not kind:
            is_relative = system == "us" or "grav" in candidate.words.lower()
            unit = "kg/m3" if number > 250 else "API" if number > 2 else "RD" if is_relative else "kg/L"
        elif name == "stated_base_density" and not unit and number < 2:
            unit = "kg/L"
        elif kind is Kind.EXPANSION:
            unit = {"F": "/F", "C": "/C"}.get(unit, unit)
        elif kind is Kind.PRICE:
            return f"{number:f}"
        if kind in UNITS and KIND_OF.get(unit) is not kind:
            unit = self._volume_unit(number, system) if kind is Kind.VOLUME else _SYSTEMS[system].get(kind, "")
            if not unit:
                return ""
        is_own_unit = name.startswith(STATED) and (
            unit == "API"
            or KIND_OF.get(unit) not in (Kind.MASS, Kind.DENSITY, Kind.VOLUME)
            or (len(self._volume_units) < 2 and KIND_OF[unit] is Kind.VOLUME)
            or len(candidate.units) > 1
        )
        return (
            f"{number:f}"
            if is_own_unit or (kind not in UNITS and not name.startswith(STATED))
            else f"{number:f} {unit}".rstrip()
        )

    def _settled(self, chosen: Mapping[str, Candidate], system: str) -> Taken:
        taken: Taken = dict(self._names)
        for name, candidate in chosen.items():
            if text := self._text(name, candidate, system):
                field = {
                    "observed_density": "density",
                    "density_at_base": "density",
                    "composite_factor": "meter_factor",
                }.get(name, name)
                if name != "composite_factor" or "meter_factor" not in chosen:
                    taken[field] = (text, [candidate.item.piece])
        if "composite_factor" in chosen and "meter_factor" not in chosen:
            taken["composite"] = ("yes", [])
        if at_base := chosen.get("density_at_base"):
            taken["density"] = (self._text("density_at_base", at_base, system), [at_base.item.piece])
        if at_base or "observed_density" not in chosen:
            taken.pop("density_temperature", None)
        elif "density_temperature" not in taken:
            taken["density_basis"] = ("observed", [])
        self._add_gauges(taken, system)
        self._add_the_liquid(taken, chosen, system)
        return {name: found for name, found in taken.items() if name in self.calculation.fields}

    def _add_gauges(self, taken: Taken, system: str) -> None:
        if self.calculation.name != "tank-ticket":
            return
        names = [] if "tov" in taken else ["gauge", "closing_gauge", "water_gauge", "closing_water_gauge"]
        for name in names:
            # On a run ticket the depth of BS&W only shows that it lies under the outlet.
            parts = [
                each
                for each in self._named(name)
                if "sw" not in each.label.ideas and not re.search("(?i)bottoms|btms", each.words)
            ]
            parts = [each for each in parts if "corrected" in each.label.ideas] or parts
            lines = {each.item.piece.line for each in parts if each.units == ("ft",)}
            inches = [each for each in self._found if each.units == ("in",) and each.item.piece.line in lines]
            is_cut_short = bool(inches) and not any(each in parts for each in inches)
            text = _gauge_text(parts, system) if parts and not is_cut_short else ""
            if text and (
                "water" not in name
                or (re.search("[1-9]", text) and name.replace("water_gauge", "free_water") not in taken)
            ):
                taken[name] = (
                    text.replace(self._mark, ".") if "ft," not in text else text,
                    [each.item.piece for each in parts],
                )
                if "ullage" in parts[0].label.ideas and name == "gauge":
                    taken["gauge_type"] = ("ullage", [])
        is_kept = "equipment" in taken and self._context.find_tank(taken["equipment"][0]) is not None
        if "gauge" in taken and "equipment" in taken and (is_kept or "volume_per_inch" not in taken):
            taken["tank"] = taken["equipment"]
        if "tank" in taken or "gauge" not in taken:
            taken.pop("volume_per_inch", None)
        taken.pop("ambient", None)

    def _add_the_liquid(self, taken: Taken, chosen: Mapping[str, Candidate], system: str) -> None:
        if "alpha" in taken and "density" not in taken:
            taken["commodity"] = ("special", [])
        elif self._liquid:
            taken.pop("alpha", None)
            taken["liquid" if self._liquid in CALCULATIONS else "commodity"] = (self._liquid, [])
        bases = {
            each.label.base
            for each in chosen.values()
            if each.label.base
            and len(each.units) == 1
            and "API" not in each.units
            and self._number(each) > 0
            and not ("gravity" in each.label.ideas and 2 < self._number(each) < 120)
        }
        if "base" not in taken and len(bases) == 1:
            taken["base"] = (bases.pop(), [])
        if taken.get("base", ("",))[0] == {"us": "60F", "metric": "15C"}[system]:
            del taken["base"]

    def _score(self, taken: Taken) -> tuple[bool, float]:
        """Whether it can be worked, and how well the ticket's own lines then follow from one another."""
        sheet, needed = worked_with_stand_ins(
            self.calculation, {name: text for name, (text, _) in taken.items()}, self._context
        )
        if sheet is None:
            return not any(name in taken for name in needed), 0.0
        misses = [
            abs(found.percent if found.percent is not None else found.difference)
            for found in sheet.comparisons
            if found.ours is not None
        ]
        return True, sum(
            1.0 if not miss else 0.8 if miss < 0.03 else 0.2 if miss < 2 else -1.0 for miss in misses
        ) - 0.5 * len(needed)

    def taken(self) -> Taken:
        """Each field's plainest label wins. Between equals the arithmetic decides, and if it cannot the field stays
        empty.
        """
        offers: dict[str, list[Candidate]] = defaultdict(list)
        open_ones: list[list[tuple[str, Candidate] | None]] = []
        for candidate in self._found:
            names = [] if "gauge" in candidate.name else self._fields_for(candidate)
            if len(names) == 1:
                offers[names[0]].append(candidate)
            elif names:
                open_ones.append([*((name, candidate) for name in names), None])
        sure = {}
        for name, rivals in offers.items():
            rank = min(each.rank for each in rivals)
            best = list({self._number(each): each for each in reversed(rivals) if each.rank == rank}.values())
            if len(best) == 1 and rank < 4:
                sure[name] = best[0]
            elif len(best) == 1 or not name.startswith(STATED):  # choosing among stated figures could hide an error
                open_ones.append([*((name, each) for each in best), None])
        while prod(map(len, open_ones)) > _MOST_WAYS:
            open_ones.pop()
        tried = []
        for system, *picks in product(self._systems, *open_ones):
            chosen = dict(each for each in picks if isinstance(each, tuple)) | sure
            taken = self._settled(chosen, str(system))
            tried.append((self._score(taken), taken))
        is_workable, score = max(each for each, _ in tried)
        equal = [taken for (works, each), taken in tried if works == is_workable and each >= score - 0.15]
        taken = {
            name: found
            for name, found in equal[0].items()
            if all(other.get(name, ("",))[0] == found[0] for other in equal)
        }
        return self._with_meter_facts(taken)

    def _with_meter_facts(self, taken: Taken) -> Taken:
        """A compensated meter may print its gross beside its net. The correction is then still to be checked."""
        for fact, answer in self._facts.items():
            if fact in self.calculation.fields and fact not in taken:
                said: Taken = taken | {fact: (answer, [])}
                if answer == "no" or self._score(said) >= self._score(taken):
                    taken = said
        return taken
