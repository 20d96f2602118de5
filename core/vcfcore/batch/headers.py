"""What a column's header may mean."""

import re
from functools import cache

from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.quantities.units import Kind
from vcfcore.spreadsheets.numbers import header_unit
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.fields import squeezed
from vcfcore.worksheets.lines import CLOSING, label_of

IGNORE, OBSERVED, AT_BASE, BOTH_TEMPERATURES = "ignore", "observed_density", "density_at_base", "both_temperatures"
GAUGES = ("gauge", "closing_gauge", "water_gauge", "closing_water_gauge")
GAUGE_PARTS = {f"{gauge}_{part}": (gauge, part) for gauge in GAUGES for part in ("feet", "inches", "quarters")}
# What a column can be besides a field: its label, its kind, and the field that the calculation must have.
_BEYOND_FIELDS = {
    OBSERVED: ("Observed gravity or density", Kind.DENSITY, "density_temperature"),
    AT_BASE: ("Gravity or density at base", Kind.DENSITY, "density"),
    BOTH_TEMPERATURES: ("Sample and line temperature", Kind.TEMPERATURE, "density_temperature"),
} | {name: (name.replace("_", " ").capitalize(), Kind.NUMBER, "gauge") for name in GAUGE_PARTS}

_FIRST, _SECOND = "(?:open|opening|1st|first|top|high|topopen)", "(?:close|closing|2st|2nd|second|bottom|low|topclose)"
_GRAVITY, _TEMPERATURE = "(?:api)?(?:gravity|grav|gty|gvt2?|api|density|dens|sg)", "temp(?:erature|urature)?"
_VOLUME = "(?:vol|volume|qty|quantity|barrels|bbls?|gallons|gal|litres|liters)?[12]?"
_NET = "stated_transferred_nsv/stated_nsv/stated_standard_volume"
_GROSS = "stated_transferred_gsv/stated_gsv/stated_standard_volume"
# The pattern of a squeezed header, and its meanings. A / separates the names of one meaning in different
# calculations. More than one meaning makes a question.
_PATTERNS = {
    "(?:run)?ticket(?:number|no|num|id|nr)?|number|no|bol(?:number|no)?|invoice(?:no|number)?": "ticket",
    "(?:run)?(?:ticket|record|doc)?date(?:time)?|tickettime|(?:run)?(?:open|close)date|(?:begin|end)delivery": "date",
    "wellname|property(?:number)?|(?:unique)?lease(?:name|no|tank)?|shipperwell|terminal|location": "site",
    "(?:tank|meter)(?:name|no|number|id)?|tanks|tankmeter(?:wellno|id)": "equipment",
    "remark|comments?|notes?": "remarks",
    f"(?:obs|observed|actual|sample){_GRAVITY}": f"{OBSERVED}/reading",
    f"(?:converted|corrected|corr|true|base|std|standard){_GRAVITY}": f"{AT_BASE}/stated_api60",
    f"(?:{_GRAVITY}|rd)(?:vacuum|vac)?(?:at)?(?:60|15|20)(?:deg)?[fc]?": f"{AT_BASE}/stated_api60",
    "(?:deg)?api(?:gravity|grav)?|gravity|grav|sg": f"{OBSERVED}/reading {AT_BASE}",
    f"(?:obs|observed){_TEMPERATURE}": f"density_temperature temperature {BOTH_TEMPERATURES}",
    f"sample{_TEMPERATURE}": "density_temperature/temperature",
    f"(?:{_FIRST}|gauge|product|load|avg|average|line|tank|meter)?{_TEMPERATURE}|deg[fc]": "temperature",
    f"{_SECOND}{_TEMPERATURE}": "closing_temperature",
    f"(?:ambient|amb|air){_TEMPERATURE}": "ambient",
    "(?:gauge|avg|average|line|meter)?(?:press|pressure)": "pressure",
    "b?s(?:and)?w(?:percent|pct)?|sediment(?:and)?water": "sw",
    f"{_FIRST}(?:gauge|level|totalinches)|ullage|innage|level": "gauge",
    f"{_SECOND}(?:gauge|level|totalinches)": "closing_gauge",
    f"{_FIRST}bottoms?": "water_gauge",
    f"{_SECOND}bottoms?": "closing_water_gauge",
    **{
        f"{which}{what}{spelling}": f"{prefix}{gauge}_{part}"
        for which, prefix in ((_FIRST, ""), (_SECOND, CLOSING))
        for what, gauge in (("(?:level|gauge)?", "gauge"), ("(?:sw|water)", "water_gauge"))
        for spelling, part in (
            ("(?:feet|ft)", "feet"),
            ("in(?:ch|ches)?", "inches"),
            ("(?:quarters?|14in)", "quarters"),
        )
    },
    f"{_FIRST}(?:bbls|tov)": "tov",
    f"{_SECOND}(?:bbls|tov)": "closing_tov",
    "(?:open|opening|start|begin)(?:odometer|(?:meter)?reading|meter)|grossbegin|meter(?:open|start)|open": "opening",
    "(?:close|closing|end|stop)(?:odometer|reading|meter|meterreading)|grossend|meter(?:close|end)|close": "closing",
    "(?:lact)?meterfactor|c?mf": "meter_factor",
    "ctl|temp(?:erature)?(?:correction)?factor": "stated_ctl/stated_vcf",
    "vcf": "stated_vcf/stated_ctpl/stated_ctl",
    "(?:lact)?compressibilityfactor|pressurefactor": "stated_cpl",
    f"iv|(?:obs|observed|indicated){_VOLUME}|vol": "volume/tov",
    "gov": "stated_gov/volume",
    f"gsv|grossstandard{_VOLUME}": _GROSS,
    f"(?:gross|est|loaded)(?:volume)?{_VOLUME}": f"volume/tov {_GROSS}",
    f"nsv|net(?:standard|volume)?{_VOLUME}": _NET,
    f"(?:haulerreported(?:net)?|delivered){_VOLUME}": f"{IGNORE} {_NET}",
    "weight(?:in)?vacu(?:um|o)": "stated_transferred_mass_vacuo/stated_mass_vacuo",
    "weight(?:in)?air": "stated_transferred_mass_air/stated_mass_air",
    "unitprice|priceper(?:bbl|barrel|gal|gallon|m3)": "price",
}
_UNIT_IN_WORDS = {
    "barrels|bbl": "bbl",
    "gal": "gal",
    "degf$": "F",
    "degc$": "C",
    "totalinches": "in",
    "api": "API",
    "sg$|^sg|^rd": "RD",
}


def targets_of(calculation: Calculation) -> dict[str, tuple[str, Kind]]:
    """Everything that a column can be in this calculation, with its label and kind."""
    fields = calculation.fields
    beyond = {name: (label, kind) for name, (label, kind, needed) in _BEYOND_FIELDS.items() if needed in fields}
    own = {
        name: (field.label, field.kind)
        for name, field in fields.items()
        if not field.implied or name == "density_basis"
    }
    del own["decimal"]
    return {IGNORE: ("Not used", Kind.TEXT), **own, **beyond}


@cache
def _own_names() -> dict[str, str]:
    """Our field names, then our lines as stated figures, then the labels of both."""
    fields = [field for each in CALCULATIONS.values() for field in each.fields.values()]
    lines = [line for each in CALCULATIONS.values() for line in each.lines]
    names = {squeezed(label_of(line)): STATED + line for line in lines} | {
        squeezed(line): STATED + line for line in lines
    }
    names |= {squeezed(field.label): field.name for field in fields if len(field.label.split()) > 1}
    return names | {squeezed(name): name for name in (*(field.name for field in fields), *_BEYOND_FIELDS)}


@cache
def recognise(header: str) -> tuple[tuple[tuple[str, ...], ...], str, bool]:
    """The header's meanings, the unit that it names, and whether it is one of our own field names."""
    bare, unit = header_unit(header[:200])
    words = (squeezed(bare), squeezed(header[:200]))
    is_gauge_part = unit in ("ft", "in") and header[-1].isalpha() and "gauge" not in words[0]  # "Open Feet"
    for word in words[::-1] if is_gauge_part else words:
        own = _own_names().get(word, "")
        named = unit or next((said for pattern, said in _UNIT_IN_WORDS.items() if re.search(pattern, word)), "")
        if own and squeezed(own) == word:
            return ((own,),), named, True
        found = next((meanings for pattern, meanings in _PATTERNS.items() if re.fullmatch(pattern, word)), own)
        if found:
            return tuple(tuple(meaning.split("/")) for meaning in found.split()), named, False
    return (), unit, False
