"""Works every row of a plan, and finds the causes.

A full search costs as much as hundreds of rows. So what one row has shown is tried on the others first, and in a long
file the searches that find nothing are limited.
"""

import random
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from itertools import islice

from vcfcore.batch.corrections import CORRECTED, Correction
from vcfcore.batch.plan import Plan
from vcfcore.batch.results import EmptyCells, Result, with_diagnosis
from vcfcore.calculations.answers import ANSWERS, ISSUER_USES, Owner, settings_text
from vcfcore.calculations.as_read import PROPOSED, READING_IS, UNREAD
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.causes import Diagnosis, Hypothesis
from vcfcore.explaining.diagnosis import diagnose, diagnose_later, diagnose_like, is_given_by
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.queries import METER_FACT_SETS, THE_READING
from vcfcore.files import Progress
from vcfcore.quantities.figures import shown
from vcfcore.quantities.units import Quantity
from vcfcore.reading.applying import Read
from vcfcore.reading.proposing.proposal import Proposal
from vcfcore.sharing import in_chunks
from vcfcore.storage.records import with_answer
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.settlement import money_of, paid_on
from vcfcore.worksheets.worksheet import Worksheet

_ROWS_TO_A_CHUNK = 128
_SURVEYED_ROWS = 40
_SURVEY_SEARCHES = 3  # that find nothing of use, before the survey ends
_TRIED_ON = 12  # rows, before what one row has shown is given up for the others
_ROWS_THAT_PROVE_IT = 3  # so many nets do not all fit one method, or one slip, by chance
# How many searches may find no cause. One that finds a cause counts as a part of one.
_LONG_FILE = 1000
_FRUITLESS_IN_A_SHORT_FILE = 150
_FRUITLESS_IN_A_LONG_FILE = 12
_ROWS_FOR_ANOTHER = 4000
_COST_OF_A_FRUITFUL_SEARCH = 0.2

Answers = Mapping[Owner, Mapping[str, str]]


def _with_answers(context: Context, answers: Answers) -> Context:
    """The answers that were given for this batch, over those that are saved."""

    given = {owner.key: answer for owner, answer in answers.items()}

    def find_saved(kind: str, name: str) -> Mapping[str, str]:
        saved, answer = context.find_saved(kind, name), given.get(Owner(kind, name).key)
        return with_answer(saved, answer) if answer else saved

    return context._replace(find_saved=find_saved, has_answers_for_any=True) if answers else context


class Batch:
    """`conventions` is the method that gives most of the file's tickets, if that is not ours."""

    def __init__(
        self,
        plan: Plan,
        context: Context,
        answers: Answers | None = None,
        corrections: Mapping[int, Correction] | None = None,
    ) -> None:
        self.plan, self.results, self.corrections = plan, list[Result](), dict(corrections or {})
        self._context = _with_answers(context, answers or {})
        self._said_of_the_reading = (answers or {}).get(THE_READING, {}).get(READING_IS, "")
        self._empty_cells = cache(EmptyCells)
        self._borne_out: set[Proposal] = set()  # by the file's own method
        self._line_sets: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._known: list[Hypothesis] = []  # to run through the file
        self._met: list[Hypothesis] = []  # on a few rows
        self._searched: dict[int, Diagnosis] = {}  # by row, for the few that had the full search
        self.conventions: Hypothesis | None = None
        self._proven_method: dict[str, str] = {}
        self._id = plan.listing.column_for("ticket", "tank", "equipment") or plan.listing.columns[0]

    def read(self, index: int) -> Read:
        """A method that the file has proved goes with the row, so that the row has the same outcome by itself."""
        reading, row = self.plan.locate(index)
        read = reading.read(row)
        if index in self.corrections:
            read = self.corrections[index].applied_to(read)
        if read.texts.get(READING_IS) == PROPOSED and UNREAD not in read.texts:
            if reading.proposal in self._borne_out and not read.has_unknown_product:
                del read.texts[READING_IS]
            elif self._said_of_the_reading:
                read.texts[READING_IS] = self._said_of_the_reading
        if not self._proven_method or not read.texts:
            return read
        fields = CALCULATIONS[read.calculation].fields
        method = {name: value for name, value in self._proven_method.items() if name in fields}
        return read._replace(texts=read.texts | {ISSUER_USES: settings_text(method, read.texts.get(ISSUER_USES, ""))})

    def _worked(self, read: Read) -> Worksheet:
        calculation = CALCULATIONS[read.calculation]
        sheet = calculation.run(Entries(calculation.fields, read.texts, self._context))
        trouble = self.logbook_trouble
        return sheet.with_notices([trouble]) if trouble else sheet

    @property
    def logbook_trouble(self) -> str:
        return self._context.find_trouble()

    def sheet(self, index: int) -> Worksheet:
        return self._worked(self.read(index))

    def entries(self, index: int) -> dict[str, str]:
        """The row's entries with the answers that it was checked under, for opening it by itself."""
        texts = self.read(index).texts
        if not self.results[index].lines:
            return texts
        answered = self.sheet(index).entries.texts
        return texts | {name: answered[name] for name in ANSWERS if name in answered}

    def diagnosis(self, index: int) -> Diagnosis:
        """The row's full diagnosis, for its sheet. What the file's other rows have shown still counts."""
        sheet = self.sheet(index)
        alone = diagnose(sheet)
        if alone.outcome is self.results[index].outcome:
            return alone
        return self._like_the_others(sheet) or diagnose_like(sheet, self._met) or alone

    def missing_from(self, index: int, sheet: Worksheet) -> str:
        """Why the row cannot be checked, or ""."""
        return self._empty_cells(self.plan.locate(index)[0]).missing_from(sheet)

    def diagnosis_as_listed(self, index: int, sheet: Worksheet) -> Diagnosis:
        """The one behind the row's result. No search is made that the batch had no time for."""
        result, missing = self.results[index], self.missing_from(index, sheet)
        if missing or not sheet.differences:
            return diagnose(sheet, missing)
        if index in self._searched:
            return self._searched[index]
        if not result.is_searched:
            return diagnose_later(sheet)
        found = self._like_the_others(sheet) or diagnose_like(sheet, self._met)
        return found if found and found.outcome is result.outcome else self.diagnosis(index)

    def _error(self, index: int, error: Exception, ticket: str) -> Result:
        table = self.plan.locate(index)[0].table
        message = f"Row {self.plan.place_of(index)}: {error}" if table.is_list else str(error)
        message = f"{CORRECTED}. {message}" if index in self.corrections else message
        return Result("error", message, ticket, outcome=Outcome.UNCHECKED)

    def _figures(self, sheet: Worksheet, read: Read, ticket: str, verdict: str, outcome: Outcome | None) -> Result:
        by_name = sheet.lines
        lines, final = tuple(by_name), by_name[sheet.basis.headline[-1]]
        weight = by_name.get("transferred_mass_air") or by_name.get("mass_air")
        known = (
            verdict,
            " ".join((read.remark, *sheet.notices) if read.remark else sheet.notices),
            ticket,
            self._line_sets.setdefault(lines, lines),
            "\t".join([shown(line.value) for line in by_name.values()]),
            f"{shown(final.value)} {final.unit}",
            read.sign,
            f"{weight.value} {weight.unit}" if weight else "",
        )
        paid = paid_on(sheet) if verdict == "differs" or "tolerance" in read.texts else None
        if not verdict or not paid or not paid.stated or not paid.difference:
            return Result(*known, outcome=outcome)
        difference = Quantity(read.sign * paid.difference, paid.stated.unit)
        money, currency = money_of(sheet, difference) or (None, "")
        return Result(*known, *difference, paid.percent, money, currency, outcome=outcome)

    def _like_the_others(self, sheet: Worksheet) -> Diagnosis | None:
        return diagnose_like(sheet, self._known, runs_through=True) if self._known else None

    def _result(self, index: int, examine: Callable[[Worksheet], Diagnosis | None] | None = None) -> Result:
        """`examine` is for a row that differs, and gives None to put that off."""
        ticket = self._id.cell_of(self.plan.listing.rows[index])
        try:
            read = self.read(index)
            if not read.texts:
                return Result("", read.remark, ticket, outcome=Outcome.UNCHECKED if read.is_unread else None)
            sheet = self._worked(read)
        except (InputError, FileError) as error:
            return self._error(index, error, ticket)
        missing = self.missing_from(index, sheet)
        if missing or not sheet.differences:
            found = diagnose(sheet, missing)
            if found.outcome is not Outcome.UNCHECKED:
                return self._figures(sheet, read, ticket, sheet.verdict or "", found.outcome)
            return with_diagnosis(self._figures(sheet, read, ticket, "", None), sheet, found, read.remark)
        examined = (examine or self._like_the_others)(sheet)
        result = self._figures(sheet, read, ticket, "differs", None)._replace(is_searched=examined is not None)
        return with_diagnosis(result, sheet, examined or diagnose_later(sheet), read.remark)

    def search(self, index: int) -> Hypothesis | None:
        """The full search for one row. Returns what it found, if that could hold for other rows too."""

        def examine(sheet: Worksheet) -> Diagnosis:
            self._searched[index] = diagnose(sheet)
            return self._searched[index]

        self.results[index] = self._result(index, examine)
        return _reusable(self._searched[index]) if index in self._searched else None

    def correct(self, index: int, correction: Correction | None) -> None:
        """Checks one row again, with the user's changes to it or as the file has it."""
        self.corrections.pop(index, None)
        self._searched.pop(index, None)
        if correction and correction.changed:
            self.corrections[index] = correction
        self.results[index] = self._result(index)
        if not self.results[index].is_searched:
            self.search(index)

    def _surveyed_sheets(self) -> dict[int, Worksheet]:
        count, sheets = self.plan.count, {}
        # Not at even steps, which could fall in with a pattern of the file's, such as one lease in fifty rows.
        for index in sorted(random.Random(0).sample(range(count), min(count, _SURVEYED_ROWS))):
            with suppress(InputError, FileError):
                if (read := self.read(index)).texts:
                    sheets[index] = self._worked(read)
        return {index: sheet for index, sheet in sheets.items() if sheet.verdict}

    def _confirm_readings(self, surveyed: Mapping[int, Worksheet]) -> None:
        """A reading is borne out as well where most tickets follow from it by the issuer's method."""
        follow: dict[Proposal, list[bool]] = {}
        for index, sheet in surveyed.items():
            proposal = self.plan.locate(index)[0].proposal
            fits_in_part = proposal.match and proposal.match.doubts
            if not (proposal.is_confirmed or proposal.questions or proposal.decimal_question or fits_in_part):
                is_given = sheet.verdict == "agrees" or bool(self.conventions and is_given_by(sheet, self.conventions))
                follow.setdefault(proposal, []).append(is_given)
        self._borne_out = {key for key, rows in follow.items() if len(rows) > 1 and 2 * sum(rows) > len(rows) - 1}

    def _survey(self) -> None:
        """Finds, on a few rows, the conventions and the slips that run through the file."""
        surveyed = self._surveyed_sheets()
        sheets = list(surveyed.values())
        left = [sheet for sheet in sheets if sheet.verdict == "differs"]
        most_rows, failures = max(len(sheets) - len(left), 1), 0
        while len(left) > 1 and failures < _SURVEY_SEARCHES:
            found = diagnose(left.pop(0))
            hypothesis = _reusable(found)
            if hypothesis and not hypothesis.faults and not hypothesis.facts:
                counted = [(_rows_given_by(each, sheets), each) for each in _variants(found, self.conventions)]
                rows, hypothesis = max(counted, key=lambda each: each[0])
                if rows > most_rows:
                    self.conventions, most_rows = hypothesis, rows
                runs_through = hypothesis is self.conventions
            else:
                runs_through = hypothesis is not None and 1 + _rows_given_by(hypothesis, left) >= _ROWS_THAT_PROVE_IT
            if not hypothesis or not runs_through:
                failures += 1
                continue
            self._known = sorted([hypothesis, *self._known], key=lambda each: (bool(each.faults), bool(each.facts)))
            left = [sheet for sheet in left if not is_given_by(sheet, hypothesis)]
        if self.conventions and most_rows >= _ROWS_THAT_PROVE_IT:
            self._proven_method = self.conventions.settings
        self._confirm_readings(surveyed)

    def run(self, progress: Progress) -> None:
        total, results = self.plan.count, list[Result]()
        self._survey()
        for chunk in in_chunks(self._result, total, _ROWS_TO_A_CHUNK):
            results += chunk
            progress(len(results), total)
        self.results = results
        waiting = deque(index for index, result in enumerate(results) if not result.is_searched)
        budget: float = _FRUITLESS_IN_A_SHORT_FILE
        if total >= _LONG_FILE:
            budget = _FRUITLESS_IN_A_LONG_FILE + total // _ROWS_FOR_ANOTHER
        count = len(waiting)
        while waiting and budget > 0:
            progress(count - len(waiting), count)
            index = waiting.popleft()
            hypothesis = self.search(index)
            budget -= _COST_OF_A_FRUITFUL_SEARCH if results[index].causes else 1
            if hypothesis and len(waiting) > _TRIED_ON:
                waiting = self._try_on(hypothesis, waiting, progress)
        # However little time is left, a meter that may be compensated or composite is asked about, and not accused.
        self._met += METER_FACT_SETS
        for done, index in enumerate(waiting):
            progress(done, len(waiting))
            self.results[index] = self._result(index, lambda sheet: diagnose_like(sheet, METER_FACT_SETS))

    def _try_on(self, hypothesis: Hypothesis, waiting: deque[int], progress: Progress) -> deque[int]:
        """Returns the rows that are still waiting. What fits none of the first few is not tried further."""
        left = deque[int]()
        self._met.append(hypothesis)
        for tried, index in enumerate(waiting):
            if tried == _TRIED_ON and len(left) >= tried - 1:
                return deque((*left, *islice(waiting, tried, None)))
            progress(tried, len(waiting))
            self.results[index] = self._result(index, lambda sheet: diagnose_like(sheet, [hypothesis]))
            if not self.results[index].is_searched:
                left.append(index)
        return left


def _rows_given_by(hypothesis: Hypothesis, sheets: list[Worksheet]) -> int:
    return sum(is_given_by(sheet, hypothesis) for sheet in sheets)


def _reusable(found: Diagnosis) -> Hypothesis | None:
    """The hypothesis, unless it holds figures that are this ticket's alone."""
    hypothesis = found.hypothesis
    is_general = all(fault.cause != "typo" and not fault.remainder for fault in hypothesis.faults)
    is_general &= not any(each.forced or "density" in each.changes for each in hypothesis.conventions)
    return hypothesis if found.explanations and is_general else None


def _variants(found: Diagnosis, known: Hypothesis | None) -> list[Hypothesis]:
    """One row seldom shows all of a file's conventions, so each set that fits it is also joined to those known."""
    variants = list(found.clearing or [found.hypothesis])
    if known is None:
        return variants
    for variant in list(variants):
        kept = (each for each in known.conventions if each.changes.keys().isdisjoint(variant.adoptable))
        variants.append(Hypothesis((*kept, *variant.conventions)))
    return variants
