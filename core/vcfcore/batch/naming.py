"""The first step: what the headers, taken together, make of the calculation and of each column."""

import re
from collections import Counter
from itertools import islice
from statistics import median

from vcfcore.batch.layout import Layout
from vcfcore.batch.meanings import (
    AT_BASE,
    BOTH_TEMPERATURES,
    COMPOSITE,
    GAUGE_PARTS,
    GAUGES,
    IGNORE,
    IN_BATCHES,
    INCHES_IN,
    OBSERVED,
    UNIT_COLUMN,
    field_of,
    recognise,
)
from vcfcore.batch.plan import Choices, Column, Plan
from vcfcore.calculations.answers import METER_FACTS
from vcfcore.calculations.calculation import Calculation, nearest
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError, quoted
from vcfcore.formats.sheet import UNCALCULATED
from vcfcore.importing.headers import is_figure
from vcfcore.importing.vocabulary import CELL_WORDS, Label, meter_facts_in
from vcfcore.quantities.dates import DATE
from vcfcore.quantities.units import GRAVITY_UNITS, KIND_OF, UNITS, Kind, unit_named
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.fields import squeezed
from vcfcore.worksheets.lines import CLOSING

_LOGGED_VALUES = 6  # so many headers that differ only in a number are a logger's tags
_OF_A_TANK = {"tov", "free_water", "closing_tov", "closing_temperature", "closing_free_water", *GAUGES, *GAUGE_PARTS}
_OF_A_METER = {"meter_factor", COMPOSITE, "pulses"}
_OF_ONE_METHOD = {"reading": "hydrometer", "product": "aromatics", "column": "asphalt", "method": "other"}
_VOLUME_SOURCES = {"volume", "tov", "opening", "pulses", "gauge"}
# Without these, the answer is the same.
_HARMLESS = (*GAUGES, "ambient", "closing_ambient", "price", "tank")


def _is_a_choice(name: str, cell: str) -> bool:
    """ "Product" is mostly a trade name and "Method" anything at all, so their cells must be among our choices."""
    fields = [each.fields[name] for each in IN_BATCHES.values() if name in each.fields]
    try:
        return not fields or not fields[0].choices or fields[0].choose(cell.strip()) is not None
    except InputError:
        return False


def _says_too_little(label: Label, cells: list[str]) -> bool:
    """Whether the figures must say what a column is: "Custody volume", or a "Meter cal" that is no meter's name."""
    name = label.meanings[0][0] if label.meanings else ""
    if name in ("ticket", "equipment", "site", "seller", "buyer"):
        is_more_than_a_name = bool(label.unread or label.unit or "volume" in label.ideas)
        return is_more_than_a_name and any(re.search(r"[0-9][.,][0-9]{2}", cell) for cell in cells)
    return name == "volume" and label.is_doubtful and not label.ideas - {"volume", "line", "party"}


def _without_a_lone_closing(columns: list[Column]) -> None:
    """With no opening figure beside it, a "Final volume" is no closing reading."""
    has_an_opening = any(names[0] in ("opening", "tov", "gauge") for each in columns for names in each.label.meanings)
    for column in (each for each in columns if not each.is_certain and not has_an_opening):
        if column.label.ideas == {"second", "volume"}:
            column.label, column.is_unknown = column.label._replace(ideas=frozenset(), meanings=()), True


def _fact_answered_by(header: str, cells: list[str]) -> str:
    """The fact about the meter that a column of Yes and No gives, or ""."""
    facts = meter_facts_in(f"{header[:200]} yes")
    return next(
        (fact for fact in facts if facts[fact] == "yes" and all(_is_a_choice(fact, cell) for cell in cells)), ""
    )


def labelled_columns(layout: Layout) -> list[Column]:
    families = Counter(header.rstrip("0123456789#") for header in layout.headers)
    nothing, columns = Label(frozenset({"other"})), []
    for at, header in enumerate(layout.headers):
        is_logged = families[header.rstrip("0123456789#")] >= _LOGGED_VALUES
        cells = (
            [] if is_logged else list(islice((row[at] for row in layout.rows if at < len(row) and row[at].strip()), 20))
        )
        label, is_own = recognise(header) if cells else (nothing, False)
        is_dated = bool(cells) and (bool(DATE.match(cells[0])) or bool(re.match(r"[0-9]{1,2}:[0-9]{2}", cells[0])))
        if cells and all(unit_named(cell) for cell in cells) and not label.is_something_else and not is_own:
            label = Label(label.ideas, ((UNIT_COLUMN,),))
        elif cells and (fact := _fact_answered_by(header, cells)):
            label = Label(frozenset(), ((fact,),))
        elif "product" in label.ideas and all(_is_a_choice("commodity", cell) for cell in cells):
            label = Label(label.ideas, (("commodity",),), unread=(header,))  # doubtful, so it yields to a given one
            is_own = False
        elif label.meanings and (
            (label.meanings[0][0] != "commodity" and not _is_a_choice(label.meanings[0][0], cells[0]))
            or (is_dated and label.meanings[0][0] in ("opening", "closing"))
        ):
            label = nothing
        is_figures = 2 * sum(is_figure(cell) or cell == UNCALCULATED for cell in cells) > len(cells) and not is_dated
        if is_figures and not is_own and _says_too_little(label, cells):
            label = label._replace(ideas=label.ideas & {"thousands"}, meanings=())
        is_unknown = is_figures and not label.meanings and not label.is_something_else
        columns.append(Column(at, header, label, is_certain=is_own, is_unknown=is_unknown))
    _without_a_lone_closing(columns)
    return columns


def suggested(columns: list[Column], choices: Choices) -> Calculation:
    chosen = {squeezed(header) for header in choices.targets}
    sure = (each.label for each in columns if not each.label.is_doubtful and squeezed(each.header) not in chosen)
    seen = (
        {label.meanings[0][0] for label in sure if len(label.meanings) == 1}
        | choices.values.keys()
        | set(choices.targets.values())
    )
    is_tank_named = any("tank" in each.label.ideas for each in columns) and not any(
        each.label.ideas & {"meter", "reading"} for each in columns
    )
    if seen & _OF_A_METER:
        return CALCULATIONS["meter-ticket"]
    if seen & _OF_A_TANK or ("opening" in seen and is_tank_named and "pressure" not in seen):
        return CALCULATIONS["tank-ticket"]
    name = next((name for sign, name in _OF_ONE_METHOD.items() if sign in seen), "petroleum")
    is_ticket = seen & {"sw", "liquid", "opening", "stated_nsv", "stated_sw_volume", "weight", *METER_FACTS}
    return CALCULATIONS["meter-ticket" if is_ticket else name]


def _options(plan: Plan, column: Column, has_two_gauges: bool) -> tuple[str, ...]:
    """The header's meanings in this calculation that can have its unit."""

    def is_usable(name: str) -> bool:
        if name not in plan.targets or ("transferred" in name and not has_two_gauges and not column.is_certain):
            return False
        kind = KIND_OF.get(column.label.unit)
        return kind is None or plan.kind(name) in (kind, Kind.PRICE, Kind.TEXT) or name == STATED + "shell_temperature"

    found = (next(filter(is_usable, names), "") for names in column.label.meanings)
    return tuple(dict.fromkeys(filter(None, found)))


def name_columns(plan: Plan) -> None:
    chosen = {plan.column_named(header).index: target for header, target in plan.choices.targets.items()}
    names = [name for each in plan.columns for meaning in each.label.meanings for name in meaning[:2]] + list(
        chosen.values()
    )
    has_two_gauges = any(name.startswith(CLOSING) for name in names)
    for column in plan.columns:
        if (target := chosen.get(column.index)) is not None:
            if target not in plan.targets:
                raise InputError(
                    "map", f"{plan.calculation.name} has no field {quoted(target)}. {nearest(target, plan.targets)}"
                )
            column.target, column.is_certain, column.is_unknown = target, True, False
            continue
        options = _options(plan, column, has_two_gauges)
        is_sided = bool(column.label.ideas & {"first", "second"}) and not has_two_gauges and options[:1] != ("opening",)
        is_doubtful = column.label.is_doubtful or (is_sided and all(name.startswith(STATED) for name in options))
        foreign = CELL_WORDS["foreign_units"] & set(column.label.unread)
        if foreign and options and plan.units_for(options[0]) and not column.label.unit:
            column.options, units = (IGNORE,), ", ".join(plan.units_for(options[0]))
            column.question = (
                f"The column {quoted(column.header)} is in a unit that is not known. Convert it to one of: {units}."
            )
        elif len(options) == 1 and not (is_doubtful and plan.is_figure(options[0])):
            column.target = options[0] if not is_doubtful or options[0] not in plan.given else IGNORE
        elif options:
            column.options = (*options, IGNORE) if is_doubtful else options
        elif column.label.meanings and not is_doubtful:
            _ask_if_it_matters(plan, column)
    _gauges_in_parts(plan)
    _settle_by_context(plan)
    _settle_rivals(plan)


def _ask_if_it_matters(plan: Plan, column: Column) -> None:
    """The header names something that this calculation has no place for, or that cannot be in its unit."""
    name = column.label.meanings[0][-1]
    is_weight = column.label.unit in UNITS[Kind.MASS]
    if name.startswith(STATED) and column.label.unit and name in plan.targets:
        column.is_unknown = True
    elif is_weight or not (name.startswith(STATED) or name in _HARMLESS):
        column.options = (IGNORE,)
        column.question = (
            f"The column {quoted(column.header)} looks like an entry, but {plan.calculation.name} has no place for it."
        )


def _gauges_in_parts(plan: Plan) -> None:
    for gauge in GAUGES:
        parts: dict[str, Column] = {}
        for column in (each for each in plan.columns if gauge in (each.target, *each.options) and not each.is_certain):
            ideas = column.label.ideas
            part = next(
                iter(ideas & INCHES_IN.keys()),
                "quarters" if "fraction" in ideas else {"ft": "feet", "in": "inches"}.get(column.label.unit),
            )
            if part and "total" not in ideas:
                parts.setdefault(part, column)
        for part, column in parts.items() if len(parts) > 1 else ():
            column.target, column.options = f"{gauge}_{part}", ()
        for column in plan.used if len(parts) > 1 else ():
            column.target = IGNORE if column.target == gauge else column.target


def _settle_by_context(plan: Plan) -> None:
    """What the other columns make of one that could be two things."""
    has, targets = plan.given, {column.target for column in plan.used}
    may_be_observed = (
        any(OBSERVED in (each.target, *each.options) for each in plan.columns)
        or "density" in targets | plan.values.keys()
    )
    for column in plan.columns:
        options, label = column.options, column.label
        if BOTH_TEMPERATURES in options and ("density_temperature" in has or not may_be_observed):
            column.target, column.options = "temperature" if "temperature" not in has else IGNORE, ()
        elif BOTH_TEMPERATURES in options and "temperature" in has:
            column.target, column.options = "density_temperature", ()
        elif options[:2] == ("closing_density_temperature", "closing_temperature"):
            column.target, column.options = options[0] if "closing_temperature" in has else options[1], ()
        elif options[:1] in (("volume",), ("tov",)) and has & _VOLUME_SOURCES:
            column.options = (
                *(name for name in ("stated_iv", *options[1:]) if name in plan.targets and name != IGNORE),
                IGNORE,
            )
        elif column.target == "volume" and has & {"opening", "pulses"}:
            column.target = "stated_iv"
        elif (
            column.target == "tov"
            and "closing_tov" not in has
            and "closing_gauge" in has
            and "first" not in label.ideas
        ):
            column.target, column.options = IGNORE, ("stated_transferred_gov", IGNORE)
        elif column.target == "stated_gov" and not has & _VOLUME_SOURCES:
            column.target = "tov"
        elif column.target == "stated_gov" and "closing_gauge" in has and "first" not in label.ideas:
            column.target = "stated_transferred_gov"
        elif AT_BASE in (column.target, *options[1:]) and targets & {OBSERVED, "density"}:
            is_gravity = label.unit in GRAVITY_UNITS or (
                not label.unit and 2 < median(plan.numbers(column) or [0]) < 250
            )
            line = "base_density" if not is_gravity else "rd60" if label.unit == "RD" else "api60"
            column.target, column.options = STATED + line if STATED + line in plan.targets else IGNORE, ()
        elif OBSERVED in options and AT_BASE in targets:
            column.target, column.options = IGNORE, ()
        elif "stated_mass_air" in (column.target, *options) and "weight" in plan.targets and not has & _VOLUME_SOURCES:
            is_only_source = not any(each.is_unknown or "volume" in each.options for each in plan.columns)
            column.target, column.options = ("weight", ()) if is_only_source else (column.target, options)
        elif column.target == "stated_sw_volume" and "sw" not in has and any(plan.numbers(column)):
            column.target, column.options = IGNORE, ("stated_sw_volume", IGNORE)
            column.question = f"The column {quoted(column.header)} gives S&W as a volume, and none gives it in percent."
    is_gauged = any(field_of(column.target) in GAUGES for column in plan.used)
    tanks = [
        each
        for each in plan.used
        if each.target == "tank" or (each.target == "equipment" and "tank" not in plan.values)
    ]
    for column in tanks[:1] if "tank" in plan.targets else ():
        column.target = "tank" if is_gauged or column.header in plan.choices.targets else "equipment"
    for column in plan.columns if "tank" not in plan.targets and "equipment" not in plan.given else ():
        column.target = "equipment" if column.label.meanings == (("tank",),) else column.target


def are_apart(plan: Plan, one: Column, other: Column, same_is_apart: bool = False) -> bool:
    """Whether no row fills both, as with two tables of different headers."""
    last = max(one.index, other.index)
    pairs = ((row[one.index].strip(), row[other.index].strip()) for row in plan.layout.rows if last < len(row))
    return not any(first and second and not (same_is_apart and first == second) for first, second in pairs)


def _settle_rivals(plan: Plan) -> None:
    def rank(column: Column) -> tuple[bool, bool]:
        return not column.is_certain, not (field_of(column.target) in GAUGES and "corrected" in column.label.ideas)

    first: dict[str, Column] = {}
    for column in sorted((each for each in plan.used if each.target != UNIT_COLUMN), key=rank):
        target = column.target
        holder = first.setdefault(target if target in GAUGE_PARTS else field_of(target), column)
        if holder is column or are_apart(plan, holder, column):
            continue
        column.target = IGNORE
        is_restated = target.startswith(STATED) and holder.label.unit != column.label.unit
        if (
            plan.is_figure(target)
            and rank(holder) == rank(column)
            and not is_restated
            and not are_apart(plan, holder, column, True)
        ):
            column.options = (IGNORE,)
            column.question = (
                f"The columns {quoted(holder.header)} and {quoted(column.header)} are both “{plan.targets[target][0]}”."
            )
        elif rank(holder) < rank(column) and "corrected" in holder.label.ideas:
            plan.notes.append(f"{quoted(holder.header)} is used, and not {quoted(column.header)}.")
    for column in (each for each in plan.columns if each.options and not each.question):
        taken = [
            name
            for name in column.options
            if (rival := first.get(field_of(name))) and not are_apart(plan, rival, column)
        ]
        left = tuple(name for name in column.options if name not in taken)
        if (
            "temperature" in taken
            and any(OBSERVED in (each.target, *each.options) for each in plan.columns)
            and "density_temperature" not in plan.given
        ):
            left = tuple(dict.fromkeys(("density_temperature", *left)))  # a second temperature may be the sample's
        column.options = () if left in ((), (IGNORE,)) else left
