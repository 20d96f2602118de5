"""The rules that come with a problem: how it is rounded, and the constants that no table beside it gives."""

from collections.abc import Iterator
from decimal import Decimal

from vcfcore.calculations.catalogue import liquid_of
from vcfcore.quantities.figures import as_decimal, brief, places_of, rounded
from vcfcore.quantities.units import Quantity, converted, symbol
from vcfcore.standards import d4311, tank_shell
from vcfcore.standards.proving import STEELS
from vcfcore.training.problem import Problem
from vcfcore.training.tables.measurements import Measurement, measurements_of
from vcfcore.worksheets.lines import at_any_gauging, label_of

_CTL_LINES = ("ctl", "vcf", "ctlm")
_WEIGHT_PLACES = 9
_F_DEGREES_PER_C = Decimal("1.8")
_MILLION = 1e6
_OTHER_METHODS = (
    "An issuer may round the factors to four or five places, or read the nearest cell of each table. Either is an "
    "accepted method, and no slip."
)
_OF_REAL_TICKETS = (
    "This is one of our own tickets. Its issuer may round in another way, which moves only the last digits. That is "
    "no slip."
)


def _rounds_each_volume(problem: Problem) -> bool:
    return problem.sheet.entries.choice("volume_rounding") != "final"


def _rounding(problem: Problem, measurement: Measurement) -> Iterator[str]:
    texts = measurement.entries.texts
    if texts.get("input_steps") == "printed":
        yield "Read the nearest cell of each table."
    else:
        yield "Interpolate between the cells of a table."
    if factor := next((name for name in problem.asked if at_any_gauging(name) in _CTL_LINES), None):
        yield f"Round the liquid's factors to {places_of(problem.sheet[factor].number)} places."
        if not any("cpl" in name for name in problem.asked):
            yield "With no pressure, the VCF is CTL."
    if _rounds_each_volume(problem):
        yield "Round each figure with a half upward, and go on with the rounded one."
    else:
        yield "Round each figure with a half upward, but go on with the volumes unrounded."


def _of_the_sample(problem: Problem, measurement: Measurement) -> Iterator[str]:
    if "meniscus_correction" in problem.fields:
        reads = "high" if problem.sheet.entries.quantity("meniscus_correction").number < 0 else "low"
        yield f"At the top of the meniscus this hydrometer reads {reads}. The record says what to do about it."
    if not measurement.liquid.observed_table:
        return
    if measurement.entries.texts.get("glass_correction") == "yes":
        yield "The table for the sample already corrects for the hydrometer's glass."
    else:
        yield "The sample was read with a density meter, so there is no glass correction."


def _of_asphalt(problem: Problem) -> Iterator[str]:
    if "column" in problem.asked:
        _, _, _, heaviest_api = d4311.COLUMN_BOUNDS["API"]
        _, _, _, lightest_kgm3 = d4311.COLUMN_BOUNDS["kg/m3"]
        yield (
            f"Column A is for the heavier asphalt: {brief(heaviest_api)} °API or less, or {brief(lightest_kgm3)} "
            "kg/m³ or more. Column B is for the lighter."
        )


def _of_the_shell(problem: Problem, measurement: Measurement) -> Iterator[str]:
    if not any(at_any_gauging(name) == "ctsh" for name in problem.asked):
        return
    base = measurement.liquid.base
    steel = brief(tank_shell.linear_expansion(measurement.entries.choice("shell"), base.scale))
    yield (
        "The shell's temperature is (7 × liquid + air) / 8, to a whole degree. The shell factor, to 5 places, is "
        f"(1 + {steel} × (that − {base.degrees:g}))²."
    )


def weight_per_volume(problem: Problem, weight: str) -> tuple[str, Decimal]:
    """The line of the volume that a weight is found from, and what one unit of that volume weighs."""
    sheet, side = problem.sheet, weight.partition("mass_")[0]
    volume = side + "nsv" if side + "nsv" in sheet else "standard_volume"
    carried = sheet[volume].number if _rounds_each_volume(problem) else as_decimal(sheet[volume].unrounded)
    return volume, rounded(as_decimal(sheet[weight].unrounded) / (carried or 1), _WEIGHT_PLACES).normalize()


def _unit_weight_in_words(problem: Problem, line: str) -> str:
    """Empty where the ticket's own WCF is that weight."""
    sheet = problem.sheet
    volume, weight = weight_per_volume(problem, line)
    factor = line.replace("mass_air", "wcf")
    if factor != line and factor in problem.asked and sheet[factor].number == weight:
        return ""
    return f"{Quantity(Decimal(1), sheet[volume].unit)} at base is {Quantity(weight, sheet[line].unit)}"


def _of_the_weights(problem: Problem) -> Iterator[str]:
    """What holds for every tank is said once."""
    for kind in ("mass_vacuo", "mass_air"):
        lines = [name for name in problem.asked if at_any_gauging(name) == kind and not problem.is_a_total(name)]
        said = {problem.label(line): words for line in lines if (words := _unit_weight_in_words(problem, line))}
        if len(set(said.values())) == 1:
            said = {label_of(kind): next(iter(said.values()))}
        yield from (f"{label}: {words}." for label, words in said.items())


def _of_the_prover(problem: Problem) -> Iterator[str]:
    if "ctsp" not in problem.asked:
        return
    steel, base = STEELS[problem.fields["steel"]], liquid_of(problem.sheet).base
    assert steel.elasticity_psi
    cubical, elasticity, unit = steel.cubical_per_f, float(steel.elasticity_psi), "psi"
    if base.scale == "C":
        cubical *= _F_DEGREES_PER_C
        elasticity, unit = converted(elasticity, "psig", "kPa"), "kPa"
    yield f"The steel's cubical coefficient is {brief(cubical)} per {symbol(base.scale)}, from {base}."
    yield f"Its elasticity is {brief(elasticity / _MILLION, 4)} million {unit}."


def rules_for(problem: Problem, is_judged: bool = False) -> list[str]:
    """A ticket that `is_judged` is filled in already, and may have been worked by another method."""
    first = measurements_of(problem.sheet)[0]
    rules = [
        *_rounding(problem, first),
        *_of_the_sample(problem, first),
        *_of_asphalt(problem),
        *_of_the_shell(problem, first),
        *_of_the_weights(problem),
        *_of_the_prover(problem),
        *(f"Take {problem.in_prose(name)} as {problem.sheet[name].text}." for name in problem.given),
    ]
    if is_judged:
        rules.append(_OTHER_METHODS if problem.template else _OF_REAL_TICKETS)
    return rules
