"""Two hints for each line, both for a pocket calculator: what to do, and then the same with the figures put in."""

from vcfcore.quantities.figures import brief
from vcfcore.quantities.units import Quantity
from vcfcore.training.papers import paper_for
from vcfcore.training.problem import Problem
from vcfcore.training.rules import weight_per_volume
from vcfcore.training.tables.book import book_of
from vcfcore.worksheets.lines import Sort, at_any_gauging, sort_of

_BY_THE_INCH = "Turn the gauge into inches, and multiply by the volume per inch."
_BY_WEIGHT = "Multiply the standard volume by what one unit of it weighs. That is the WCF, or else the rules give it."
# For the lines that are arithmetic. The others are read from a table, which has its own advice.
ARITHMETIC = {
    "corrected_reading": "Add the amount for the meniscus to the reading, or subtract it, as the record says.",
    "column": "The rules say which densities belong to each column.",
    "iv": "Take the opening reading from the closing one. With pulses, divide them by the K-factor.",
    "tov": _BY_THE_INCH,
    "free_water": _BY_THE_INCH,
    "ctpl": "Multiply CTL by CPL. With no pressure, it is CTL.",
    "ccf": "Multiply CTL by CPL and by the meter factor, and round only once.",
    "ctsh": "Find the shell's temperature first. The rules have both steps.",
    "gov": "Take the free water from the table volume. Multiply by the shell factor, and apply any roof adjustment.",
    "gsv": "Multiply the observed volume by its factor: CCF where there is one, and otherwise CTL, or VCF.",
    "csw": "Turn the S&W from a percentage into a fraction, and take that from 1.",
    "nsv": "Multiply the gross standard volume by the S&W factor. With no S&W, it is the observed volume times VCF.",
    "sw_volume": "Take the net standard volume from the gross.",
    "tcv": "Add the free water to the gross standard volume.",
    "transferred_gov": "Take the smaller of the two gross observed volumes from the larger.",
    "transferred_gsv": "Take the smaller of the two gross standard volumes from the larger.",
    "transferred_nsv": "Multiply the gross volume moved by the S&W factor. With two samples, subtract the NSVs.",
    "standard_volume": "Multiply the observed volume by the factor.",
    "mass_vacuo": _BY_WEIGHT,
    "mass_air": _BY_WEIGHT,
    "ccfm": "Multiply CTLm by CPLm.",
    "isvm": "Multiply IV by CCFm.",
    "ctsp": "Multiply the cubical coefficient by the degrees that the prover is above its base, and add 1.",
    "cpsp": "Multiply the prover's pressure by the bore. Divide by the elasticity and by the wall, and add 1.",
    "ccfp": "Multiply CTSp, CPSp, CTLp and CPLp, and round only once.",
    "gsvp": "Multiply the prover's base volume by CCFp.",
    "meter_factor": "Divide GSVp by ISVm: what really passed, over what the meter says.",
}
_OF_A_TOTAL = "Add the tanks' figures, as they are rounded."


def advice_for(problem: Problem, line: str) -> str:
    if lookup := book_of(problem).lookups.get(line):
        return lookup.advice
    if problem.is_a_total(line):
        return _OF_A_TOTAL
    return ARITHMETIC[at_any_gauging(line)]


def _arithmetic(problem: Problem, line: str) -> str:
    sheet = problem.sheet
    if line == "nsv" and "gsv" not in problem.asked and sheet["nsv"].value == sheet["gsv"].value:
        line = "gsv"  # a bill of lading goes straight from its gross to its net
    if sort_of(line) is not Sort.MASS or problem.is_a_total(line):
        return sheet[line].formula.partition(", at ")[0].removesuffix(" + 0")
    volume, weight = weight_per_volume(problem, line)
    return f"{Quantity(sheet[volume].number, sheet[volume].unit)} × {brief(weight)}"


def working_for(problem: Problem, line: str) -> str:
    """It stops short of the rounded answer."""
    if lookup := book_of(problem).lookups.get(line):
        return lookup.working
    if line == "column":
        return f"The asphalt is of {problem.sheet.entries.quantity('density')}."
    return _arithmetic(problem, line)


def solution_rows(problem: Problem) -> list[tuple[str, str, str]]:
    """Each line's caption on the paper, its working and its answer."""
    captions = paper_for(problem).captions
    return [(captions[line], working_for(problem, line), problem.sheet[line].text) for line in problem.asked]
