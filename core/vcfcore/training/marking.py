"""Marks a trainee's lines. A line that follows from an earlier slip is not counted against them again."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.errors import InputError
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.liquids.fields import SAMPLE
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.training.problems import Problem
from vcfcore.worksheets.comparison import STATED, Comparison
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.worksheet import Worksheet

_FROM_ITS_TAB = "Look the factor up on this liquid's tab, with the base density and the line or tank temperature."
_TO_BASE = "Take the observed figure to base with the sample's temperature, on the crude or hydrometer tab."
HINTS = {
    "api60": _TO_BASE,
    "base_density": _TO_BASE,
    "corrected_reading": "Add the meniscus correction, with its sign, to the reading.",
    "column": "Column A is the heavier asphalt: 14.9 °API or less, or 966 kg/m³ or more.",
    "iv": "Take the opening reading from the closing one.",
    "ctl": _FROM_ITS_TAB,
    "vcf": _FROM_ITS_TAB,
    "cpl": "Look it up on this liquid's tab, with the line pressure. It is just above 1.",
    "ctpl": "CTL times CPL. With no pressure, it is CTL.",
    "ccf": "CTL times CPL times the meter factor, rounded once.",
    "ctsh": "The shell is at 7 parts liquid to 1 part air temperature. Steel grows in two directions, so square.",
    "gov": "Take off the free water, then multiply by the shell factor.",
    "gsv": "The observed volume times its factor: CCF for a meter, CTL for a tank.",
    "csw": "1 less S&W, once that is turned from a percentage into a fraction.",
    "nsv": "GSV times CSW. With no S&W, it is GSV.",
    "standard_volume": "The observed volume times the rounded factor.",
    "mass_vacuo": "The net standard volume times the density at base.",
    "mass_air": "As in vacuo, but with the density in air, which is about 1.1 kg/m³ less.",
}


class Mark(NamedTuple):
    """`result` is "right", "follows", "wrong", or "unread" for what is no answer yet."""

    result: str
    text: str


def _carried_on(entries: Entries, wrong: Comparison) -> Entries:
    name = wrong.line.name
    if wrong.stated is None:
        return entries.changed(
            {name: wrong.typed.upper()} if wrong.typed.upper() in entries.fields[name].options else {}
        )
    typed = entries.typed(*wrong.stated)
    if name == "corrected_reading":
        return entries.changed({"reading": typed, "meniscus_correction": ""})
    if name in DENSITY_LINES:
        return entries.changed(dict.fromkeys(SAMPLE, "") | {"density": typed})
    return entries.changed({}, {name: wrong.stated.number})


def _why_wrong(sheet: Worksheet) -> str:
    found = [each.text for each in diagnose(sheet).explanations if each.cause != "typo" and not each.with_convention]
    reason = found[0].partition(". That ")[0].replace("The ticket matches", "That is the result") if found else ""
    return f"Not right. {reason}." if reason else "Not right. Try the hint."


def marks_for(problem: Problem, answers: Mapping[str, str], decimal_mark: str = ".") -> dict[str, Mark]:
    """The answers are typed with the given mark. The marks' texts use a point."""
    calculation, marks = CALCULATIONS[problem.calculation], {}
    correct = theirs = calculation.read(problem.fields, Context())
    for name in (name for name in problem.asked if answers.get(name)):
        stated = {STATED + name: with_decimal_mark(answers[name], decimal_mark, ".")}
        try:
            sheet = calculation.run(correct.changed(stated))
        except InputError:
            marks[name] = Mark("unread", "That is not a figure for this line. Type only the number.")
            continue
        found = sheet.comparisons[0]
        if (
            found.stated
            and found.stated.number != found.line.value
            and places_of(found.stated.number) < places_of(found.line.number)
        ):
            marks[name] = Mark("unread", f"Give it to {places_of(found.line.number)} decimals.")
            continue
        if found.agrees:
            marks[name] = Mark("right", "Right.")
            continue
        with suppress(InputError):  # their earlier figure may be beyond the method's range
            sheet = calculation.run(theirs.changed(stated))
        if sheet.verdict == "agrees":
            marks[name] = Mark("follows", "Right, given your earlier figure.")
        else:
            marks[name], theirs = Mark("wrong", _why_wrong(sheet)), _carried_on(theirs, sheet.comparisons[0])
    return marks
