"""Which lines are worth showing. Every line stays in the worksheet, and any that the ticket states is shown."""

from vcfcore.calculations.amounts import OTHER_UNIT_LINES
from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.mass_meter import METERED_MASS, has_mass_readings
from vcfcore.calculations.proving_run import RUN_LINES
from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.liquids.liquid import Liquid
from vcfcore.worksheets.fields import Texts
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.worksheet import Worksheet

_DENSITIES = ("rho60", "api60", "rd60", "base_density")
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
        idle |= {
            side + name for name in ("roof", "free_water") if side + name in sheet and not sheet[side + name].exact
        }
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


def usual_lines(calculation: Calculation, choices: Texts, density_unit: str) -> set[str]:
    """The lines of a ticket's form. Only its choices decide them, so that nothing moves as figures are typed."""
    if calculation.name == "meter-ticket" and choices.get("meter_input") == "readings" and has_mass_readings(choices):
        return {METERED_MASS}
    liquid, lines = choices.get("liquid", "petroleum"), set[str]()
    if choices.get("density_basis") == "observed":
        lines.add(_BY_UNIT.get(density_unit, "base_density"))
    if calculation.name == "proving":
        return lines | {
            *RUN_LINES,
            "repeatability",
            "uncertainty",
            "meter_factor",
            "composite_factor",
            "new_k_factor",
            "shift",
        }
    lines |= {"ctl", "gsv", "csw", "nsv"} | ({"column"} if liquid == "asphalt" else set())
    weights = (
        {"mass_vacuo", "mass_air"} if "mass_unit" in choices or choices.get("air_method", "11.5") != "11.5" else set()
    )
    others = set(OTHER_UNIT_LINES) if choices.get("all_units") == "yes" else set()
    if calculation.name == "meter-ticket":
        source = choices.get("meter_input")
        lines |= (
            {"ccf"} | ({"cpl"} if liquid in ("petroleum", "lpg") else set()) | ({"iv"} if source != "volume" else set())
        )
        return (lines - {"iv", "ctl", "cpl", "ccf"} if source == "weight" else lines) | weights | others
    each = {"ctl", "gov", "gsv"} | ({"tov"} if choices.get("tank_input") in ("gauge", "per-inch") else set())
    each |= {"ctsh"} if choices.get("shell", "none") != "none" else set()
    each |= {"roof"} if choices.get("roof_method", "none") != "none" else set()
    if choices.get("gauges") != "two":
        return lines | each | weights | others
    moved = {f"transferred_{name}" for name in ("gov", "gsv", "nsv", *weights)}
    return (lines - {"nsv"}) | each | {CLOSING + name for name in each} | moved | others
