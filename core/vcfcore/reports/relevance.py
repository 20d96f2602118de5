"""Which lines are worth showing. Every line stays in the worksheet, and any that the ticket states is shown."""

from vcfcore.calculations.amounts import OTHER_UNIT_LINES
from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.mass_meter import METERED_MASS, has_mass_readings
from vcfcore.calculations.tank_fields import SHIPS_ENTRIES
from vcfcore.calculations.tank_ticket import SHIPS_LINES
from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.liquids.fields import MASS_UNIT
from vcfcore.liquids.liquid import Liquid
from vcfcore.reports.report import Report, Row
from vcfcore.titles import REPORT_TITLES, STANDARD_TITLES
from vcfcore.worksheets.fields import Texts
from vcfcore.worksheets.lines import CLOSING, DIFFERENCE_LINES, SUMMARISED, TRANSFERRED, at_any_gauging, result_prefix
from vcfcore.worksheets.worksheet import Part, Worksheet

_DENSITIES = ("rho60", "api60", "rd60", "base_density")
_IDLE_WHEN_ZERO = ("roof", "free_water", "trim_correction", "list_correction")
_ASIDES = ("group", "fp", "line_density", "mass_vacuo", "mass_air")
_OF_A_PRESSURE = ("vapour_pressure", "cpl", "ctpl")
_BY_UNIT = {"API": "api60", "RD": "rd60"}


def idle_lines(sheet: Worksheet, liquid: Liquid) -> set[str]:
    """Those that do nothing on this ticket, or say again what another has said."""
    texts, kept = sheet.entries.texts, {liquid.density_line, "base_density", *sheet.basis.headline}
    idle = {name for name in _DENSITIES if name not in kept}
    if (
        ("nsv" in sheet or "gsvp" in sheet)
        and liquid.density_line != "base_density"
        and not texts.keys() & {"mass_unit", "stated_mass_air", "roof_weight"}
    ):
        idle.add("base_density")
    idle |= {CLOSING + name for name in DENSITY_LINES if name in idle or CLOSING + "density" not in texts}
    for side in ("", CLOSING) if "tov" in sheet else ():
        idle |= {side + name for name in _IDLE_WHEN_ZERO if side + name in sheet and not sheet[side + name].exact}
        if side + "shell_temperature" not in sheet and "shell_factor" not in texts:
            idle.add(side + "ctsh")
    if "direction" in sheet and not texts.keys() & {
        CLOSING + "density",
        CLOSING + "sw",
    }:  # NSV follows from the GSV moved
        idle |= {side + name for side in ("", CLOSING) for name in ("nsv", "mass_vacuo", "mass_air")} | {
            CLOSING + "csw"
        }
    if "acceptance" in sheet:  # which gives the limit too
        idle.add("repeatability_limit")
    return idle - {found.line.name for found in sheet.comparisons}


def idle_in_a_tank(part: Part) -> set[str]:
    """As `idle_lines`, for one tank of a survey."""
    idle = set()
    for name, line in part.lines.items():
        plain = at_any_gauging(name)
        is_nothing = plain in _IDLE_WHEN_ZERO and not line.exact
        is_one = plain in ("ctsh", "csw") and line.exact == 1
        if is_nothing or is_one or plain in ("rd60", "tcv", "transferred_gov"):
            idle.add(name)
    return idle


def idle_in_a_report(sheet: Worksheet) -> set[str]:
    """A survey's summary says the same three times where there is no water or sediment."""
    side = result_prefix(sheet)
    if not sheet.parts:
        return set()
    repeats = [
        start for total, start in SUMMARISED.items() if start and sheet[side + total].value == sheet[side + "nsv"].value
    ]
    return {start + name for start in repeats for name in OTHER_UNIT_LINES}


def main_rows(report: Report) -> list[Row]:
    """The few lines that lead to a standard's result, and any that the ticket states."""
    has_pressure = any(row.name == "cpl" and row.exact != 1 for row in report.rows)
    asides = {*_ASIDES, *(() if has_pressure else _OF_A_PRESSURE)}
    if any(label == MASS_UNIT.label for label, _ in report.inputs):  # a weight was asked for
        asides -= {"mass_vacuo", "mass_air"}
    return [row for row in report.rows if row.verdict or not (row.is_idle or row.name in asides)]


def density_line(choices: Texts, density_unit: str) -> str:
    """The line in which a ticket gives its sample at base, or "" if the sample is at base already."""
    return _BY_UNIT.get(density_unit, "base_density") if choices.get("density_basis") == "observed" else ""


def _meters_lines(choices: Texts) -> set[str]:
    source = choices.get("meter_input")
    if source == "weight":
        return {"gsv", "nsv"}
    lines = {"ctl", "ccf", "gsv", "nsv"}
    if choices.get("liquid", "petroleum") in ("petroleum", "lpg"):
        lines.add("cpl")
    return lines if source == "volume" else lines | {"iv"}


def _tanks_lines(choices: Texts, weights: set[str]) -> set[str]:
    each = {"ctl", "gsv"}
    if choices.get("tank_input") in ("gauge", "per-inch"):
        each.add("tov")
    if choices.get("shell", "none") != "none":
        each |= {"ctsh", "gov"}
    if choices.get("roof_method", "none") != "none":
        each |= {"roof", "gov"}
    if choices.get("gauges") != "two":
        return each | {"nsv"} | weights
    return each | {CLOSING + name for name in each} | {f"transferred_{name}" for name in ("gsv", "nsv", *weights)}


def _reports_lines(choices: Texts) -> set[str]:
    """Those of a survey that stand under no tank."""
    moved = {TRANSFERRED + name for name in ("gsv", "nsv", "mass_vacuo", "mass_air")}
    return {
        "vef",
        *DIFFERENCE_LINES,
        "limit_verdict",
        *(moved if choices.get("gauges") == "two" else ()),
        "in_bbl",
        "in_long_tons",
    }


def usual_lines(calculation: Calculation, choices: Texts) -> set[str]:
    """The lines of a ticket's form. Only its choices decide them, so that nothing moves as figures are typed."""
    if calculation.name in STANDARD_TITLES:
        return {"ctl", "vcf", "standard_volume"}
    if calculation.name in REPORT_TITLES:
        return _reports_lines(choices)
    if calculation.name == "proving":
        return {"repeatability", "meter_factor", "composite_factor", "shift"}
    if calculation.name == "meter-ticket" and choices.get("meter_input") == "readings" and has_mass_readings(choices):
        return {METERED_MASS}
    lines = set(OTHER_UNIT_LINES) if choices.get("all_units") == "yes" else set()
    if choices.get("liquid") == "asphalt":
        lines.add("column")
    is_weighed = "mass_unit" in choices or choices.get("air_method", "11.5") != "11.5"
    weights = {"mass_vacuo", "mass_air"} if is_weighed else set()
    if calculation.name == "meter-ticket":
        return lines | _meters_lines(choices) | weights
    return lines | _tanks_lines(choices, weights)


def possible_lines(calculation: Calculation, choices: Texts) -> set[str]:
    """Every line that a ticket with these choices may state."""
    lines = set(calculation.lines) - {"column", METERED_MASS}
    if calculation.name not in REPORT_TITLES:
        lines -= set(OTHER_UNIT_LINES)
    if all(name.removeprefix(CLOSING) not in SHIPS_ENTRIES or text == "no" for name, text in choices.items()):
        lines -= {side + name for side in ("", CLOSING) for name in (*SHIPS_LINES, "tcv", "wcf")}
    if choices.get("liquid") != "other":
        lines -= {side + name for side in ("", CLOSING) for name in ("strength_mass", "strength_volume")}
    if choices.get("gauges") != "two":
        lines = {name for name in lines if not name.startswith((CLOSING, "transferred_", "direction"))}
    return lines - {CLOSING + "column"} | usual_lines(calculation, choices)
