"""A table's proposed layout, with what is still open about it and whether the tickets confirm it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from vcfcore.calculations.calculation import DECIMAL
from vcfcore.calculations.catalogue import calculation_of_a_ticket
from vcfcore.errors import InputError, quoted
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.quantities.units import US_VOLUMES, Kind, symbol
from vcfcore.reading.applying import FindTank
from vcfcore.reading.fields import field_of, holds_figures, is_stated, targets_of
from vcfcore.reading.labels import NAMES
from vcfcore.reading.layout import Choices, Layout, Match, Use
from vcfcore.reading.liquids import PETROLEUM
from vcfcore.reading.proposing.calculations import TANK, is_better, is_settled, suggested
from vcfcore.reading.proposing.candidates import Candidate
from vcfcore.reading.proposing.choices import Said
from vcfcore.reading.proposing.constants import liquid_of, possible_constants
from vcfcore.reading.proposing.context import figures_of, is_a_proving
from vcfcore.reading.proposing.meanings import Meanings
from vcfcore.reading.proposing.names import uses_of_names
from vcfcore.reading.proposing.questions import Accounts, Question
from vcfcore.reading.proposing.trials import Trial, Trials
from vcfcore.reading.proposing.units import TableUnits
from vcfcore.reading.tables import RUNS, Table


@dataclass(eq=False)
class Proposal:
    layout: Layout
    questions: list[Question] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)  # the entries that no ticket can do without, and none has
    notes: list[str] = field(default_factory=list)  # on what was inferred
    is_confirmed: bool = False
    decimal_question: str = ""
    match: Match | None = None  # of the saved layout that it rests on


def propose(table: Table, choices: Choices, find_tank: FindTank) -> Proposal:
    return Proposal(Layout(PETROLEUM)) if table.problem else _Proposer(table, choices, find_tank).proposal()


class _Proposer:
    def __init__(self, table: Table, choices: Choices, find_tank: FindTank) -> None:
        self._table, self._choices, self._find_tank = table, choices, find_tank
        self._figures = figures_of(table, ".")
        self._mark, self._decimal_question = self._decimal_mark()
        if self._mark != ".":
            self._figures = figures_of(table, self._mark)
        self._repeats = RUNS if is_a_proving(table) else table.repeats
        self._liquid = liquid_of(self._figures, table, choices.values)

    def proposal(self) -> Proposal:
        trials, settled = self._in_the_best_calculation()
        best, accounts = trials[0], Accounts(trials, self._table, self._liquid.is_crude)
        uses = {**settled.uses, **accounts.uses}
        in_order = {figure.label: uses[figure.label] for figure in self._table.figures if figure.label in uses}
        filled = {field_of(use.field) for use in uses.values()}
        other_units = {"all_units": "yes"} if any(name.startswith("stated_in_") for name in filled) else {}
        is_plain = self._table.is_list and _has_one_meaning(trials)
        return Proposal(
            replace(settled, uses=in_order, constants=best.constants | other_units),
            accounts.questions,
            [name for name in best.missing if name not in filled],
            [*_notes_on_figures(best, accounts.questions), *self._notes_on_constants(best)],
            is_confirmed=not accounts.questions and not self._decimal_question and (best.is_exact or is_plain),
            decimal_question=self._decimal_question,
        )

    def _decimal_mark(self) -> tuple[str, str]:
        """The mark, and the question if the figures leave it open."""
        if "decimal" in self._choices.values:
            return DECIMAL.choose(self._choices.values["decimal"]), ""
        figures = [seen for seen in self._figures if seen.is_numeric and not seen.figure.is_small_print]
        figures = [seen for seen in figures if seen.label.name not in NAMES and not seen.label.is_something_else]
        values = (value for seen in figures for value in self._table.values(seen.figure))
        try:
            return decimal_mark_of(values, self._table.delimiter), ""
        except InputError as error:
            is_american = not self._table.is_list and any(seen.label.unit in US_VOLUMES for seen in figures)
            return ".", "" if is_american else str(error)

    def _in_the_best_calculation(self) -> tuple[list[Trial], Layout]:
        if self._repeats == RUNS:
            return self._trials_in("proving")
        if self._choices.calculation == "proving":
            raise InputError("calculation", "A proving has a table of runs, and none was found. Check it by itself.")
        if self._choices.calculation:
            return self._trials_in(self._choices.calculation)
        first, *others = suggested(self._figures, self._liquid.entries, self._table.said, self._choices)
        trials, settled = self._trials_in(first)
        for name in others:
            if is_settled(trials[0]):
                break
            try:
                other_trials, other_layout = self._trials_in(name)
            except InputError:  # the user has named a field that it does not have
                continue
            if is_better(other_trials[0], trials[0]):
                trials, settled = other_trials, other_layout
        return trials, settled

    def _trials_in(self, name: str) -> tuple[list[Trial], Layout]:
        """Steps 1 and 2 in one calculation: its trials, the best first, and the layout that they all start from."""
        calculation, liquid = calculation_of_a_ticket(name), self._liquid
        said = Said(self._choices, self._table, calculation)
        given = said.values_with({} if liquid.is_by_row else liquid.entries)
        names = uses_of_names(self._figures, said.uses, name == TANK, liquid.is_given)
        figures = [said.with_its_unit(seen) for seen in self._figures]
        units = TableUnits(figures, said.uses, said.system, liquid.is_crude)
        unnamed = [seen for seen in figures if seen.figure.label not in names]
        candidates = Meanings(calculation, unnamed, said.uses, units).candidates(given)
        settled = Layout(name, names, {}, self._mark, self._repeats)
        known = [seen for seen in self._figures if seen.label.is_of_a_figure]
        constants_for = partial(possible_constants, calculation, known, said=self._table.said, given=given)
        return Trials(self._table, settled, constants_for, self._find_tank).best(candidates), settled

    def _notes_on_constants(self, best: Trial) -> Iterator[str]:
        fields, told = best.calculation.fields, []
        for name, text in best.constants.items():
            if name not in (*self._choices.values, "density_basis"):
                told.append(f"{fields[name].label.lower()} {(fields[name].choices or {}).get(text, text)}")
        if told:
            yield f"From the file's own words: {'; '.join(told)}."


def _notes_on_figures(best: Trial, questions: Sequence[Question]) -> Iterator[str]:
    asked, targets = {question.label for question in questions}, targets_of(best.calculation)
    for candidate, use in best.uses.items():
        if candidate.is_chosen or candidate.label in asked or not holds_figures(best.calculation, use.field):
            continue
        seen, target = candidate.seen, targets[use.field]
        if not candidate.is_clear or len(seen.label.meanings) > 1:
            reason = ", as the tickets' figures bear out" if best.is_borne_out else ""
            yield f"{quoted(candidate.label)} is taken as “{target.label}”{reason}."
        if use.unit.lstrip("/") not in ("", "%", seen.label.unit.lstrip("/"), seen.written_unit):
            reason = "from the size of its figures" if target.kind is Kind.DENSITY else "to go with the rest"
            yield f"{quoted(candidate.label)} is read as {symbol(use.unit)}, {reason}."


def _names_one_thing(candidate: Candidate, use: Use, best: Trial) -> bool:
    """A label may name two lines that come to the same, as GSV and NSV do with no S&W."""
    if not candidate.is_clear or not is_stated(use.field):
        return candidate.is_clear
    names = [line.field.removeprefix("stated_") for line in candidate.lines]
    return all(len({each.lines[name].value for name in names if name in each.lines}) <= 1 for each in best.worked)


def _has_one_meaning(trials: Sequence[Trial]) -> bool:
    """Whether the headers alone leave one way to work the rows."""
    best = trials[0]
    whole = (each for each in trials if not each.missing and each.amounts_left_over <= best.amounts_left_over)
    if any(each.is_workable and each.results != best.results for each in whole):
        return False
    return all(_names_one_thing(candidate, use, best) for candidate, use in best.uses.items())
