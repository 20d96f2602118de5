"""Whether a method that gives a ticket's figures can be believed. Of many methods tried, one will fit by luck."""

from decimal import Decimal
from enum import Enum

from vcfcore.explaining.case import Case, Recalculation, is_amount
from vcfcore.explaining.causes import OMISSIONS, Assumption, Hypothesis
from vcfcore.liquids.liquid import stated_ctl_field
from vcfcore.liquids.oil_1952 import BOOK_SLACK
from vcfcore.quantities.figures import as_decimal
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import DIFFERENCE_LINES
from vcfcore.worksheets.settlement import sold_on
from vcfcore.worksheets.worksheet import Worksheet

SMALL_SHARE = Decimal("0.0002")  # a difference within this, or the last stated digit, needs no second figure
_ROUNDING_OF_A_CELL = BOOK_SLACK / 2  # how far a 1952 factor is from the formula's by rounding alone


class Support(Enum):
    """What speaks for a method, besides the figure that the ticket is sold on."""

    NONE_NEEDED = "the difference is small, or the method is known to be the issuer's"
    SECOND_FIGURE = "a stated factor or gravity bears it out"
    NONE = "it may fit by chance"


def results_of(sheet: Worksheet) -> list[Comparison]:
    """What the ticket is sold on, or else the last figure that it states."""
    return sold_on(sheet) or list(sheet.comparisons[-1:])


def witnesses_of(case: Case) -> list[str]:
    """The stated factors and gravities. A second volume is no witness: an error runs on from one to the next."""
    results = [found.line.name for found in results_of(case.sheet)]
    return [name for name in case.stated if not is_amount(name) and name not in (*results, *DIFFERENCE_LINES)]


def is_small(found: Comparison | None) -> bool:
    if found is None or found.ours is None:
        return bool(found and found.agrees)
    return abs(found.difference) <= max(SMALL_SHARE * abs(found.ours), found.last_place)


def _comes_near(case: Case, conventions: list[Assumption]) -> bool:
    worked = case.worked(Hypothesis(tuple(conventions)))
    return all(is_small(worked.compared(found.line.name)) for found in results_of(case.sheet))


def _shows(name: str, with_it: Recalculation, without: Recalculation) -> bool:
    """Whether a stated line needs a convention, or is printed just as the convention has it, as 0.991 is."""
    if without.gap(name):
        return True
    found = with_it.compared(name)
    if found is None or found.stated is None:
        return False
    return found.stated.number == found.line.value != without.lines[name].value


def _shown_conventions(case: Case, method: Hypothesis) -> list[Assumption]:
    """Those that are known, or that a witness bears out."""
    witnesses, shown, with_all = witnesses_of(case), list(method.conventions), case.worked(method)
    for convention in reversed(method.conventions):
        others = [each for each in shown if each is not convention]
        without = case.worked(Hypothesis(tuple(others)))
        is_shown = not convention.needs_asking and any(_shows(name, with_all, without) for name in witnesses)
        if not convention.is_known and not is_shown:
            shown = others
    return shown


def _needs_the_books_allowance(case: Case, method: Hypothesis) -> bool:
    """Whether a factor fits the 1952 tables only because the book may be one unit from our formula."""
    if not any(convention.setting == {"edition": "1952"} for convention in method.unconfirmed):
        return False
    fields = [field for prefix in case.prefixes if (field := stated_ctl_field(case.entries, prefix))]
    formula_alone = case.run(method.adoptable | dict.fromkeys(fields, ""), {})
    if formula_alone is None:
        return False
    for name, found in case.stated.items():
        is_the_factor = STATED + name in fields
        if not is_the_factor or found.stated is None:
            continue
        by_formula = as_decimal(formula_alone.steps.lines[name].unrounded)
        if abs(found.stated.number - by_formula) > _ROUNDING_OF_A_CELL:
            return True
    return False


def support_for(case: Case, method: Hypothesis) -> Support:
    known = [convention for convention in method.conventions if convention.is_known]
    if _comes_near(case, []) or _comes_near(case, known):
        return Support.NONE_NEEDED
    # The allowance makes a fit by chance three times as likely, so nothing more may be assumed beside it.
    if len(method.unconfirmed) > 1 and _needs_the_books_allowance(case, method):
        return Support.NONE
    if _comes_near(case, _shown_conventions(case, method)):
        return Support.SECOND_FIGURE
    return Support.NONE


def is_in_doubt(case: Case, method: Hypothesis, slip: Hypothesis) -> bool:
    """Whether a slip that fits too makes a query of a small difference, although a common method is the likelier.

    A slip such as psia gives many of the same last digits as rounding does. So on the net alone, only a
    correction that is left out counts, and only beyond the last digit.
    """
    if any(convention.is_known for convention in method.conventions):
        return False
    if witnesses_of(case):
        return True
    is_beyond_a_digit = any(abs(found.difference) > found.last_place for found in results_of(case.sheet))
    return is_beyond_a_digit and slip.faults[0].cause in OMISSIONS


def main_convention(case: Case, method: Hypothesis) -> Assumption:
    """The setting without which the ticket's result is furthest off."""

    def miss_without(convention: Assumption) -> Decimal:
        others = tuple(each for each in method.conventions if each is not convention)
        worked = case.worked(Hypothesis(others))
        return max(abs(worked.gap(found.line.name) / (found.ours or 1)) for found in case.sheet.differences)

    return max(method.unconfirmed or method.conventions, key=miss_without)
