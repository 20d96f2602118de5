"""A meter ticket, after MPMS 12.2. The chapter was not seen, so its conventions are settings."""

from dataclasses import replace
from decimal import Decimal

from vcfcore.calculations import ticket
from vcfcore.calculations.amounts import (
    OTHER_UNIT_LINES,
    add_other_units,
    add_weights,
    amount_fields,
    density_in_air,
    places_in_words,
)
from vcfcore.calculations.answers import COMPENSATED, COMPOSITE
from vcfcore.calculations.calculation import Calculation, Example
from vcfcore.calculations.mass_meter import METERED_MASS, has_mass_readings, work_mass_meter
from vcfcore.liquids import fields as common
from vcfcore.liquids.catalogue import LIQUID_FIELDS, for_its_liquids, read_liquid
from vcfcore.liquids.liquid import NO_PRESSURE, Factor
from vcfcore.quantities.figures import TIES_AWAY, as_decimal, brief, places_of
from vcfcore.quantities.units import UNITS, Kind, Quantity, symbol
from vcfcore.standards.measures import CUBIC_METRES, KILOGRAMS
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.fields import Field, Texts, both, is_set
from vcfcore.worksheets.worksheet import Basis, Steps

METER = "Meter"
_IN_METER_FACTOR = Factor(1.0, "", lambda: "Already in the composite meter factor")
_SOURCES = {
    "readings": ("opening", "closing"),
    "volume": ("volume",),
    "pulses": ("pulses", "k_factor"),
    "weight": ("weight",),
}


def _implied_source(texts: Texts) -> str:
    return next((name for name in ("weight", "pulses", "volume") if texts.get(name)), "readings")


def _is_metered(texts: Texts) -> bool:
    return texts.get("meter_input", "weight" if "weight" in texts else "") != "weight"


def _is_by_volume(texts: Texts) -> bool:
    return not (_BY_READINGS(texts) and has_mass_readings(texts))


def _metered(field: Field) -> Field:
    return replace(field, applies=both(field.applies, _is_metered))


_BY_READINGS = is_set("meter_input", "", "readings")
_BY_PULSES = is_set("meter_input", "", "pulses")
_READINGS = tuple(
    Field(name, label, Kind.VOLUME, help_text, METER, applies=_BY_READINGS, other_kind=Kind.MASS)
    for name, label, help_text in (
        ("opening", "Opening reading", "The register before the delivery. A mass meter's is a weight."),
        ("closing", "Closing reading", "The register after the delivery. A mass meter's is a weight."),
    )
)
_RETURN_READINGS = tuple(
    Field(name, label, Kind.MASS, help_text, METER, applies=both(_BY_READINGS, has_mass_readings), usual_unit="t")
    for name, label, help_text in (
        ("return_opening", "Return line, opening", "The totalizer of the return or loading line, before the delivery."),
        ("return_closing", "Return line, closing", "The totalizer of the return or loading line, after the delivery."),
    )
)
_SOURCE_FIELDS = (
    Field(
        "meter_input",
        "The ticket gives",
        Kind.CHOICE,
        "Where the indicated volume comes from.",
        METER,
        {"readings": "Two readings", "volume": "Indicated volume", "pulses": "Pulses", "weight": "Net weight"},
        implied=_implied_source,
    ),
    *_READINGS,
    *_RETURN_READINGS,
)
_VOLUME_FIELDS = (
    Field(
        "rollover",
        "Rolls over at",
        Kind.VOLUME,
        "Where the register returns to zero, such as 1000000. Needed only if it did.",
        METER,
        applies=_BY_READINGS,
    ),
    replace(
        common.VOLUME,
        label="Indicated volume",
        help="What the meter registered, before any factor.",
        group=METER,
        applies=is_set("meter_input", "", "volume"),
    ),
    Field("pulses", "Pulses", Kind.NUMBER, "The pulses counted during the delivery.", METER, applies=_BY_PULSES),
    Field(
        "k_factor",
        "K-factor",
        Kind.K_FACTOR,
        "Pulses per unit of volume, such as 1000 /bbl.",
        METER,
        applies=_BY_PULSES,
    ),
    Field(
        "weight",
        "Net weight",
        Kind.MASS,
        "From the scale: loaded less empty.",
        METER,
        applies=is_set("meter_input", "", "weight"),
    ),
    Field(
        "volume_unit",
        "Volume in",
        Kind.CHOICE,
        "Unless chosen, barrels for pounds and short or long tons, and m³ for kilograms and tonnes.",
        METER,
        {"": "Follows the weight"} | {unit: symbol(unit) for unit in UNITS[Kind.VOLUME]},
        applies=lambda texts: not _is_metered(texts),
    ),
    _metered(
        Field("meter_factor", "Meter factor", Kind.NUMBER, "From the last proving: true volume over indicated.", METER)
    ),
    _metered(COMPOSITE),
    _metered(COMPENSATED),
    *LIQUID_FIELDS.values(),
    _metered(replace(common.TEMPERATURE, label="Line temperature")),
    _metered(for_its_liquids(common.PRESSURE)),
    _metered(for_its_liquids(common.EQUILIBRIUM_PRESSURE)),
    ticket.SW,
    replace(common.FACTOR_PLACES, choices={**(common.FACTOR_PLACES.choices or {}), "": "Auto (4 places)"}),
    Field(
        "factor_rounding",
        "Round factors at",
        Kind.CHOICE,
        "Flow computers often multiply CTL and CPL unrounded. The base gravity is still rounded.",
        common.CONVENTIONS,
        {"each": "CTL, CPL and CCF", "ccf": "CCF only", "never": "None of them"},
        "each",
        rare=True,
    ),
    Field(
        "ctl_places",
        "CTL decimals",
        Kind.CHOICE,
        "For a CTL that is read from a three-place table, while the other factors have more.",
        common.CONVENTIONS,
        {"": "As the other factors", "3": "3 places"},
        rare=True,
    ),
    ticket.CSW_PLACES,
    *amount_fields("each", for_its_liquids(common.AIR_METHOD)),
)
_FIELDS = (*_SOURCE_FIELDS, *(replace(field, applies=both(field.applies, _is_by_volume)) for field in _VOLUME_FIELDS))


def _from_readings(entries: Entries, steps: Steps) -> tuple[Quantity, str]:
    opening, unit = entries.amount("opening")
    if entries.amount("closing").unit in UNITS[Kind.MASS]:
        raise entries.error("closing", "is a weight, but the opening reading is a volume. Correct one of the units.")
    closing = entries.amount_in("closing", unit)
    rollover = entries.amount_in("rollover", unit) if "rollover" in entries else None
    if rollover is not None and rollover <= max(opening, closing):
        raise entries.error(
            "rollover", "is not above both readings. Type the value at which the register returns to 0."
        )
    if closing >= opening:
        return Quantity(closing - opening, unit), f"{closing:f} − {opening:f}"
    if rollover is None:
        raise entries.missing(
            "rollover",
            "The closing reading is below the opening one. If the register rolled over, type the value at which it "
            "returns to 0; otherwise check the readings.",
        )
    if set(f"{rollover:f}".replace(".", "")) == {"9"}:
        steps.notices.append("The rollover value is all nines. A register returns to 0 one count after that.")
    return Quantity(closing + rollover - opening, unit), f"{closing:f} + {rollover:f} − {opening:f}"


def _source(entries: Entries) -> str:
    texts = entries.texts
    given = [source for source, names in _SOURCES.items() if names[0] in texts or names[-1] in texts]
    if len(given) > 1:
        extra = next(name for name in _SOURCES[given[1]] if name in texts)
        raise entries.error(extra, "is a second source of the volume. Give readings, a volume, pulses or a weight.")
    return given[0] if given else texts.get("meter_input", "readings")


def _indicated(entries: Entries, steps: Steps, source: str) -> tuple[Quantity, str]:
    if source == "readings":
        return _from_readings(entries, steps)
    if source == "volume":
        return entries.amount("volume"), "As typed"
    pulses, k_factor = entries.amount("pulses").number, ticket.read_k_factor(entries)
    return Quantity(pulses / k_factor.number, k_factor.unit[1:]), f"{pulses:f} / {k_factor}"


def _meter_factor(entries: Entries, steps: Steps) -> Decimal:
    factor = Decimal(1)
    if "meter_factor" not in entries:
        steps.notices.append("No meter factor is typed, so 1.0000 is used.")
    else:
        factor = entries.checked("meter_factor", ticket.METER_FACTORS).number
    ticket.note_federal_limits(factor, steps)
    proved = "equipment" in entries and entries.context.find_proving(
        entries.texts["equipment"], entries.texts.get("date", "")
    )
    if proved and factor != (theirs := proved.composite if entries.texts.get("composite") == "yes" else proved.factor):
        steps.notices.append(
            f"This meter's proving of {proved.day} in the logbook gives a factor of {theirs}, not {factor}."
        )
    return factor


def _factors(working: ticket.TicketWorking) -> tuple[Decimal, Decimal]:
    """CTL and CPL."""
    entries, steps = working.entries, working.steps
    is_compensated = entries.texts.get("compensated") == "yes"
    pressure = NO_PRESSURE
    if not is_compensated:
        degrees, thermal = working.read_temperature()
        ctl = working.add_ctl(thermal)
        pressure = working.liquid.cpl(entries, degrees, steps)
    else:
        ctl = steps.factor("ctl", Decimal(1), working.places, "", ticket.IN_REGISTER.__str__)
        if "temperature" in entries or "pressure" in entries:
            working.degrees = working.liquid.read_temperature(entries, steps)
            pressure = working.liquid.cpl(entries, working.degrees, steps)
    if entries.texts.get("composite") == "yes":
        pressure = _IN_METER_FACTOR
    return ctl, steps.factor("cpl", pressure.unrounded, working.places, pressure.clause, pressure.describe)


def _metered_gsv(entries: Entries, steps: Steps, source: str) -> tuple[ticket.TicketWorking, Quantity]:
    (indicated, unit), describe = _indicated(entries, steps, source)
    meter_factor = _meter_factor(entries, steps)
    rounding = entries.texts.get("factor_rounding", "each")
    working = ticket.TicketWorking(entries, steps, "4")
    places = working.places if rounding != "never" else "none"
    if rounding != "each":
        steps.conventions.remove(places_in_words(working.places))
        steps.conventions.append(places_in_words(places).replace("factors rounded", "only CCF rounded"))
        working.places = "none"
    is_typed = source != "pulses" and places_of(indicated) <= 9  # more places come from converting a unit
    working.keep_places_of(unit, indicated if is_typed else Decimal(0))
    iv = working.volume("iv", indicated, unit, describe.__str__, is_typed)
    ctl, cpl = _factors(working)
    ctl = steps.as_used(ctl)
    ccf = steps.factor(
        "ccf", ctl * cpl * meter_factor, places, "", lambda: f"{brief(ctl, 12)} × {brief(cpl, 12)} × {meter_factor:f}"
    )
    if "stated_ccf" in entries and not steps.forced:
        product = as_decimal(steps.lines["ctl"].unrounded) * as_decimal(steps.lines["cpl"].unrounded) * meter_factor
        steps.lines["ccf"] = steps.lines["ccf"]._replace(of_unrounded=product)
    base = working.liquid.base
    gsv = working.volume("gsv", iv * ccf, unit, lambda: f"{brief(iv, 7)} × {brief(ccf, 12)}, at {base}")
    return working, Quantity(gsv, unit)


def _weighed_gsv(entries: Entries, steps: Steps) -> tuple[ticket.TicketWorking, Quantity]:
    weight, working = entries.amount("weight"), ticket.TicketWorking(entries, steps, "4")
    if working.liquid.density_kgm3 is None:
        raise entries.missing("density", "It turns the weight into a volume.")
    unit = entries.texts.get("volume_unit") or ("m3" if weight.unit in ("kg", "t") else "bbl")
    air_kgm3 = as_decimal(density_in_air(entries, working.liquid).unrounded)
    size = KILOGRAMS[weight.unit] / CUBIC_METRES[unit]
    working.keep_places_of(unit)
    describe = f"{weight} × {brief(size, 12)} / {brief(air_kgm3, 6)} kg/m³, the density in air".__str__
    return working, Quantity(working.volume("gsv", weight.number * size / air_kgm3, unit, describe), unit)


def _work(entries: Entries, steps: Steps) -> Basis:
    source = _source(entries)
    if not _is_by_volume(entries.texts):
        return work_mass_meter(entries, steps)
    working, (gsv, unit) = _weighed_gsv(entries, steps) if source == "weight" else _metered_gsv(entries, steps, source)
    liquid, csw = working.liquid, working.csw()
    nsv = working.volume("nsv", gsv * csw, unit, lambda: f"{brief(gsv, 7)} × {csw:f}")
    gross, net = steps.lines["gsv"].number, steps.lines["nsv"].number
    working.volume("sw_volume", gross - net, unit, lambda: f"{gross:f} − {net:f}")
    add_weights(entries, steps, liquid, nsv, unit, TIES_AWAY)
    add_other_units(entries, steps, liquid, "nsv")
    kind = "Weigh" if source == "weight" else "Meter"
    return Basis(f"{kind} ticket, with {liquid.method}", liquid.tables, ("gsv", "nsv"), working.degrees)


_LINES = (
    *ticket.DENSITY_LINES,
    *("iv", "ctl", "vapour_pressure", "cpl", "ccf", "gsv", "csw", "nsv", "sw_volume", "mass_vacuo", "mass_air"),
    *OTHER_UNIT_LINES,
    METERED_MASS,
)
CALCULATION = Calculation(
    "meter-ticket",
    _FIELDS,
    _LINES,
    _LINES,
    _work,
    read_liquid,
    Example(
        "a crude meter ticket published in a public test suite",
        {
            "opening": "125000.00 bbl",
            "closing": "131250.40 bbl",
            "meter_factor": "1.0012",
            "commodity": "crude",
            "density": "32.5 API",
            "density_temperature": "75 F",
            "glass_correction": "yes",
            "temperature": "78 F",
            "pressure": "100 psig",
            "sw": "0.35 %",
            "stated_nsv": "6188.04",
        },
    ),
)
