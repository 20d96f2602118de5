"""Fills in a made-up ticket: rightly, by another method, so that it can only be queried, or with one slip."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from vcfcore.calculations.ticket import DENSITY_LINES
from vcfcore.explaining.case import is_amount
from vcfcore.explaining.causes import capitalised
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.evidence import SMALL_SHARE
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.queries import FACTS_BY_FIELD
from vcfcore.explaining.telling import listed
from vcfcore.explaining.typos import is_telling, typos_of
from vcfcore.quantities.figures import places_of
from vcfcore.quantities.units import Quantity
from vcfcore.training.judging import METHODS, Answer, PosedTicket
from vcfcore.training.made_up.dice import Dice
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS, Topic, drawn_problem
from vcfcore.training.problem import Problem
from vcfcore.training.slips import Slipped, mistyped, slips_on
from vcfcore.training.tables.book import book_of, is_as_the_tables_give
from vcfcore.training.tables.pages import figure_in
from vcfcore.worksheets.lines import Line

# As many wrong tickets as others, for it is the wrong ones that teach.
USUAL_OUTCOMES = (
    *(Outcome.DIFFERS, Outcome.DIFFERS, Outcome.DIFFERS),
    *(Outcome.AGREES, Outcome.CONVENTION, Outcome.QUERY),
)
_LARGEST_TYPO_SHARE = Decimal("0.05")  # a larger one is seen without any working
_LEAST_DIGITS_OFF = 3  # less could be a careless reading or rounding of the right figures
_LEAST_GAP_TO_A_CELL = Decimal("0.00003")  # between the nearest cell and the interpolated figure, likewise
_FACT_IS_TRUE_ONE_IN = 3
_NEAREST_CELL = "table-cell"
_METHODS_IN_FULL = {
    _NEAREST_CELL: "The nearest cell of each table was read, with no interpolation",
    "factor-places": "The factors are rounded to other places than the rules have",
}


def _unsaid_facts(dice: Dice, topic: Topic, needed: str = "") -> dict[str, str]:
    """Right tickets leave facts unsaid too, or a missing box would give a query away.

    The ticket keeps the fact that its slip, whose cause is `needed`, depends on.
    """
    unsaid = [fact for fact in topic.meter_facts if dice.is_one_in(2)]
    return {fact: "" for fact in unsaid if FACTS_BY_FIELD[fact].slip != needed}


def _how_far_off(problem: Problem, theirs: Line, words: tuple[str, str] = ("too high", "too low")) -> str:
    """Of the ticket's result, as in "the NSV is 2.10 bbl too high"."""
    final = problem.asked[-1]
    difference = theirs.number - problem.sheet[final].number
    above, below = words
    amount = Quantity(abs(difference), theirs.unit)
    return f"{problem.in_prose(final)} is {amount} {above if difference > 0 else below}"


def _is_beyond_rounding(problem: Problem, theirs: Line) -> bool:
    right = problem.sheet[problem.asked[-1]].number
    return abs(theirs.number - right) > max(SMALL_SHARE * right, Decimal(1).scaleb(-places_of(right)))


def _by_method(problem: Problem, method: str) -> Problem:
    if method == _NEAREST_CELL:
        return problem.changed({"input_steps": "printed"})
    ctl = next(name for name in problem.asked if name.endswith("ctl"))
    return problem.changed({"factor_places": "5" if places_of(problem.sheet[ctl].number) == 4 else "4"})


def _right(dice: Dice, topic: Topic, problem: Problem) -> PosedTicket | None:
    problem = problem.changed(_unsaid_facts(dice, topic))
    solution = "Every figure is right."
    if topic.meter_facts and dice.is_one_in(_FACT_IS_TRUE_ONE_IN):
        fact = FACTS_BY_FIELD[dice.one_of(topic.meter_facts)]
        problem = problem.changed({fact.field: "yes"})
        solution += f" The ticket says that {fact.words}, so its {fact.factor} is rightly 1."
    return PosedTicket(problem, problem.figures, Answer(Outcome.AGREES), solution)


def _columns_read(problem: Problem) -> list[Sequence[str]]:
    return [lookup.page.columns for lookup in book_of(problem).lookups.values()]


def _is_read_plainly_otherwise(problem: Problem, theirs: Problem) -> bool:
    read = book_of(problem).lookups
    return any(abs(theirs.sheet[line].number - problem.sheet[line].number) >= _LEAST_GAP_TO_A_CELL for line in read)


def _by_another_method(dice: Dice, topic: Topic, problem: Problem) -> PosedTicket | None:
    method, final = dice.one_of(list(METHODS)), problem.asked[-1]
    theirs = _by_method(problem, method)
    if theirs.sheet[final].value == problem.sheet[final].value or not is_as_the_tables_give(theirs):
        return None
    if _columns_read(theirs) != _columns_read(problem):
        return None  # their gravity leads to another page, which the trainee does not have
    if method == _NEAREST_CELL and not _is_read_plainly_otherwise(problem, theirs):
        return None
    if method != _NEAREST_CELL and _by_method(theirs, _NEAREST_CELL).figures == theirs.figures:
        return None  # either method could be named
    off = _how_far_off(problem, theirs.sheet[final], ("higher", "lower"))
    solution = (
        f"{_METHODS_IN_FULL[method]}. That is an accepted method, and every figure follows from it. By it, {off}."
    )
    problem = problem.changed(_unsaid_facts(dice, topic))
    return PosedTicket(problem, theirs.figures, Answer(Outcome.CONVENTION, reason=method), solution)


def _doubtful(dice: Dice, topic: Topic, problem: Problem) -> PosedTicket | None:
    fact, final = FACTS_BY_FIELD[dice.one_of(topic.meter_facts)], problem.asked[-1]
    theirs = problem.changed({fact.field: "yes"})
    if not _is_beyond_rounding(problem, theirs.sheet[final]):
        return None
    solution = (
        f"{fact.factor} is 1, and the ticket does not say why. {fact.asked} If so, the ticket is right. If not, "
        f"{fact.factor} was left out and {_how_far_off(problem, theirs.sheet[final])}. The figures cannot decide."
    )
    problem = problem.changed(_unsaid_facts(dice, topic) | {fact.field: ""})
    return PosedTicket(problem, theirs.figures, Answer(Outcome.QUERY, reason=fact.field), solution)


def _typos(dice: Dice, problem: Problem) -> list[Slipped]:
    line = dice.one_of([name for name in problem.asked if is_amount(name)])
    right = problem.sheet[line].number
    typos = [typo for typo in sorted(typos_of(right)) if abs(typo - right) <= _LARGEST_TYPO_SHARE * right]
    typos = [typo for typo in typos if is_telling(right, typo, is_amount=True)]
    slipped = mistyped(problem, line, dice.one_of(typos)) if typos else None
    return [slipped] if slipped else []


def _can_be_traced(problem: Problem, slipped: Slipped) -> bool:
    """Whether the ticket and the tables beside it show the slip's cause."""
    changes = {name.rpartition("_")[2]: text for name, text in slipped.assumption.changes.items()}
    if changes.get("commodity") == "lubes":  # Table D is not among them
        return False
    return slipped.cause != "air-vacuo" or problem.fields.get("air_method") == "table56"


def _matters(problem: Problem, slipped: Slipped) -> bool:
    """A wrong gravity is plain to see, although it moves the result no more than rounding does."""
    final = problem.asked[-1]
    if slipped.first in DENSITY_LINES:
        return slipped.lines[final].value != problem.sheet[final].value
    return _is_beyond_rounding(problem, slipped.lines[final])


def _is_plain(problem: Problem, slipped: Slipped) -> bool:
    """Whether the first wrong figure is plainly neither the right one nor a cell beside it."""
    wrong = slipped.lines[slipped.first].value
    if isinstance(wrong, str):
        return True
    near = [problem.sheet[slipped.first].number]
    if lookup := book_of(problem).lookups.get(slipped.first):
        near += [figure_in(lookup.page, cell) for cell in lookup.cells]
    return all(abs(wrong - figure).scaleb(places_of(wrong)) >= _LEAST_DIGITS_OFF for figure in near)


def _wrong(dice: Dice, topic: Topic, problem: Problem) -> PosedTicket | None:
    cause = dice.one_of(topic.slips)
    possible = _typos(dice, problem) if cause == "typo" else slips_on(problem, cause)
    telling = [each for each in possible if _matters(problem, each) and _can_be_traced(problem, each)]
    plain = [each for each in telling if _is_plain(problem, each)]
    if not plain:
        return None
    slipped = dice.one_of(plain)
    solution = (
        f"The first wrong figure is {problem.in_prose(slipped.first)}, which should be "
        f"{problem.sheet[slipped.first].text}. {capitalised(listed([slipped.assumption]))}. So "
        f"{_how_far_off(problem, slipped.lines[problem.asked[-1]])}."
    )
    problem = problem.changed(_unsaid_facts(dice, topic, needed=cause))
    return PosedTicket(problem, slipped.figures, Answer(Outcome.DIFFERS, slipped.first, cause), solution)


_FILLED_IN: dict[Outcome, Callable[[Dice, Topic, Problem], PosedTicket | None]] = {
    Outcome.AGREES: _right,
    Outcome.CONVENTION: _by_another_method,
    Outcome.QUERY: _doubtful,
    Outcome.DIFFERS: _wrong,
}


def drawn_ticket(dice: Dice, topic: str, outcome: Outcome) -> PosedTicket:
    """The outcome is one of the topic's. Tickets are drawn until one shows it beyond doubt.

    The program must give it too. It knows more methods than a trainee is taught, and one may fit a slip by chance.
    """
    while True:
        posed = _FILLED_IN[outcome](dice, TOPICS[topic], drawn_problem(dice, topic))
        if posed and diagnose(posed.problem.checked_against(posed.figures)).outcome is outcome:
            return posed


def ticket_to_judge(topic: str, units: str, set_number: int, number: int) -> PosedTicket:
    """For Find the fault. With no topic, it is of any."""
    dice = Dice(f"Find the fault/{topic}/{set_number}/{number}", units)
    topics = [topic] if topic else JUDGED_TOPICS
    outcome = dice.one_of([each for each in USUAL_OUTCOMES if any(each in TOPICS[name].outcomes for name in topics)])
    return drawn_ticket(dice, dice.one_of([name for name in topics if outcome in TOPICS[name].outcomes]), outcome)
