"""Proposing, step 3: every figure is accounted for. It is used, or plainly something else, or it is asked about."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from vcfcore.errors import quoted
from vcfcore.formats.sheet import UNCALCULATED
from vcfcore.quantities.units import AMOUNTS, KIND_OF, Kind
from vcfcore.reading.cells import NO_RESULT
from vcfcore.reading.fields import GAUGES, field_of, is_stated, kind_of, targets_of, units_for
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.proposing.candidates import Candidate
from vcfcore.reading.proposing.likeness import is_like_an_amount, may_be_what_is_sold, repeats_another
from vcfcore.reading.proposing.meanings import COULD_BE
from vcfcore.reading.proposing.trials import Trial, tied_with
from vcfcore.reading.tables import Table

# Without these, the result is the same.
_HARMLESS = {*GAUGES, "ambient", "closing_ambient", "price", "tank", "k_factor", "volume_per_inch", "density_pressure"}
_MAY_BE_SOLD = "was not read, and may be what the ticket is sold on."
_A_FACTOR = re.compile(r"(?:0?[.,]9|1[.,]0)[0-9]{2,}")


class Question(NamedTuple):
    """`answers` are uses for the figure under `label`. One that `is_unread` leaves its tickets not checked."""

    label: str
    text: str
    answers: tuple[Use, ...] = ()
    is_unread: bool = True


class Accounts:
    """A figure that is asked about keeps its likeliest use. If it may be no part of the ticket, it is unread."""

    def __init__(self, trials: Sequence[Trial], table: Table, is_crude: bool) -> None:
        self._best, self._table, self._is_crude = trials[0], table, is_crude
        self._tied = [] if self._best.is_borne_out else tied_with(self._best, trials)
        self._calculation = self._best.calculation
        self._targets = targets_of(self._calculation)
        self._filled = {field_of(use.field) for use in self._best.uses.values()} | self._best.constants.keys()
        self.uses: dict[str, Use] = {}
        self.questions: list[Question] = []
        for candidate in self._best.candidates:
            use = self._best.uses.get(candidate)
            question = self._question_about(candidate, use)
            if question:
                self.questions.append(question)
            if not question or not question.is_unread:
                self.uses[candidate.label] = use or NOT_USED

    def _question_about(self, candidate: Candidate, use: Use | None) -> Question | None:
        if question := self._about_its_meaning(candidate):
            return question
        is_accounted_for = use or candidate.is_chosen or candidate.gives_way
        if is_accounted_for:
            return None
        return self._about_what_is_left(candidate) or self._about_what_is_passed_over(candidate)

    def _ask(
        self, candidate: Candidate, complaint: str, answers: Sequence[Use] = (), is_unread: bool = True
    ) -> Question:
        if self._table.is_list:
            subject = f"The column {quoted(candidate.label)}"
        elif len(self._table.rows) > 1:
            subject = f"The figure at {quoted(candidate.label)}"
        else:
            subject = f"The figure {quoted(candidate.seen.values[0])} at {quoted(candidate.label)}"
        return Question(candidate.label, f"{subject} {complaint}", tuple(dict.fromkeys(answers)), is_unread)

    def _in_words(self, uses: Sequence[Use]) -> str:
        labels = dict.fromkeys(
            self._targets[use.field].label for use in uses if use.field in self._targets and use != NOT_USED
        )
        return " or ".join(f"“{label}”" for label in labels)

    def _answers(self, candidate: Candidate, uses: Sequence[Use]) -> list[Use]:
        """To ignore a figure is never offered where it may be what the ticket is sold on."""
        is_a_quantity = candidate.seen.label.is_of_an_amount or any(is_stated(use.field) for use in uses)
        answers = [Use(use.field) for use in uses if use != NOT_USED]
        return answers if is_a_quantity else [*answers, NOT_USED]

    def _about_its_meaning(self, candidate: Candidate) -> Question | None:
        """Where ways that fit equally well give different results."""
        ways = [trial.uses.get(candidate, NOT_USED) for trial in (self._best, *self._tied)]
        ways = list(dict.fromkeys([*ways, *([] if self._best.is_borne_out else candidate.for_the_user)]))
        if len(ways) < 2 or all(use == NOT_USED or is_stated(use.field) for use in ways):
            return None
        if len({use.field for use in ways}) == 1:
            is_percent = kind_of(self._calculation, ways[0].field) is Kind.PERCENT
            complaint = "may hold percentages, or fractions of one." if is_percent else "has no unit that is known."
            return self._ask(candidate, complaint, ways, is_unread=False)
        if {field_of(use.field) for use in ways} == {"temperature"}:  # it only follows what the gravity is
            return None
        complaint = f"may be {self._in_words(ways)}, and the figures do not settle it."
        if NOT_USED in ways:
            return self._ask(candidate, complaint, self._answers(candidate, ways))
        return self._ask(candidate, complaint, [Use(use.field) for use in ways], is_unread=False)

    def _about_what_is_left(self, candidate: Candidate) -> Question | None:
        seen = candidate.seen
        if candidate.is_someone_elses or seen.label.is_something_else:
            return None
        if UNCALCULATED in seen.values[:3]:
            return self._ask(candidate, NO_RESULT)
        is_a_name = bool(seen.label.meanings) and not seen.label.is_of_a_figure
        is_zero = bool(seen.numbers) and not any(seen.numbers)
        if is_a_name or is_zero or not seen.is_numeric or repeats_another(candidate, self._best, self._table):
            return None
        if seen.figure.is_small_print:
            is_a_quantity = KIND_OF.get(seen.written_unit) in AMOUNTS and is_like_an_amount(candidate, self._best)
            return self._ask(candidate, "is not among the ticket's own figures.") if is_a_quantity else None
        targets = [Use(name) for meaning in seen.label.meanings for name in meaning if name in self._targets]
        if seen.is_in_thousands:
            return self._ask(
                candidate, "is in thousands. Give its figures in full, or say that it is not.", targets[:1]
            )
        if seen.is_in_a_foreign_unit:
            units = ", ".join(units_for(self._calculation, targets[0].field if targets else ""))
            complaint = f"is in a unit that is not known. Convert it to one of: {units}."
            return self._ask(candidate, complaint, self._answers(candidate, []))
        if candidate.is_clear:
            return self._about_a_clear_label(candidate, targets)
        return self._about_an_unclear_label(candidate)

    def _about_what_is_passed_over(self, candidate: Candidate) -> Question | None:
        """A last look, whatever its label seemed to say. A hauler's or an estimated quantity is expected to differ."""
        if candidate.is_someone_elses and candidate.seen.label.meanings:
            return None
        if may_be_what_is_sold(candidate, self._best) and not repeats_another(candidate, self._best, self._table):
            return self._ask(candidate, _MAY_BE_SOLD)
        return None

    def _about_a_clear_label(self, candidate: Candidate, targets: Sequence[Use]) -> Question | None:
        label = candidate.seen.label
        if any(name in _HARMLESS for meaning in label.meanings for name in meaning):
            return None
        fields = {field_of(use.field) for use in (*targets, *candidate.lines)}
        if holder := next((each for each, use in self._best.uses.items() if field_of(use.field) in fields), None):
            use = Use(self._best.uses[holder].field)
            both = f"{quoted(holder.label)} and {quoted(candidate.label)} are both {self._in_words([use])}."
            return None if holder.is_chosen else Question(candidate.label, f"{both} Say which of them counts.", (use,))
        if label.name == "stated_sw_volume":
            return self._ask(
                candidate, "gives S&W as a volume, and nothing gives it in percent.", [Use("sw"), NOT_USED]
            )
        if is_stated(label.name) and not label.is_of_an_amount and label.name != "stated_roof":
            return None  # a factor that this working does not have
        what = "a quantity" if label.is_of_an_amount else "an entry"
        complaint = f"looks like {what}, but this calculation ({self._calculation.name}) has no place for it."
        return self._ask(candidate, complaint, self._answers(candidate, candidate.lines))

    def _about_an_unclear_label(self, candidate: Candidate) -> Question | None:
        seen, uses = candidate.seen, self._entries_worth_asking(candidate)
        is_a_quantity = seen.label.is_of_an_amount or (
            not seen.label.is_of_a_figure and is_like_an_amount(candidate, self._best)
        )
        is_a_factor = not seen.is_whole and all(_A_FACTOR.fullmatch(value.strip()) for value in seen.values)
        if not (uses or is_a_quantity or is_a_factor):
            return None
        complaint = _MAY_BE_SOLD if is_a_quantity else "was not read, and may bear on the result."
        if meanings := self._in_words(uses):
            complaint = f"may be {meanings}, and the figures do not settle it."
        if is_a_quantity:
            uses += [use for use in (*candidate.lines, *candidate.witnessed) if self._is_an_open_result(use)]
        return self._ask(candidate, complaint, self._answers(candidate, uses) if uses or not is_a_quantity else [])

    def _entries_worth_asking(self, candidate: Candidate) -> list[Use]:
        """A meter factor and S&W always are, for a ticket that wrongly leaves one out is borne out without it."""
        seen, best = candidate.seen, self._best
        is_all_in_doubt = self._table.is_list and bool(best.matches) and not best.is_borne_out
        uses = [
            each.use
            for each in candidate.entries
            if not each.is_guess or is_all_in_doubt or field_of(each.use.field) in best.missing
        ]
        if not seen.label.meanings and seen.numbers and seen.label.unit in ("", "%"):
            always = ("meter_factor", "sw") if self._is_crude else ("meter_factor",)
            uses += [Use(name) for name in always if COULD_BE[name](seen) and (name == "sw" or not seen.label.unit)]
        return [use for use in uses if field_of(use.field) not in self._filled | _HARMLESS]

    def _is_an_open_result(self, use: Use) -> bool:
        return use.field.removeprefix("stated_") in self._best.result_lines and use.field not in self._filled
